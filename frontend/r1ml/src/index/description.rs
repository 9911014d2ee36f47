//! What a name is, in the words of a signature.

use sheer_index::{Description, Kind, Occurrence, Occurrences, Pun, encloses};
use sheer_source::Span;

use super::Facts;
use crate::ast::{ItemKind, Name};
use crate::elaborate::notes::Target;
use crate::symbols::Context;
use crate::types::{Label, Type};

/// How many lines of a declaration are shown.
const MOST_LINES: usize = 40;

impl<'a> Facts<'a> {
    pub(super) fn describe(
        &mut self,
        all: &Occurrences,
        occurrence: Occurrence,
    ) -> Option<Description> {
        let (label, ty, context) = self.subject(occurrence)?;
        let declaration = match self.written(occurrence.entity) {
            Some(text) => text,
            None if occurrence.kind == Kind::TypeVariable => format!("type {}", label.text),
            None => self
                .program
                .explainer_at(context)
                .show_declaration(label, ty),
        };
        let mut lines = declaration.lines();
        let mut shown: Vec<_> = lines.by_ref().take(MOST_LINES).collect();
        shown.extend(lines.next().map(|_| "  ..."));
        let hidden = match occurrence.kind {
            Kind::Module | Kind::Interface => Vec::new(),
            _ => self.program.explainer_at(context).hidden_types(ty),
        };
        Some(Description {
            span: occurrence.span,
            declaration: shown.join("\n"),
            hidden,
            documented: self.documented(all, occurrence),
        })
    }

    /// The label and the type of what stands at `occurrence`, and the context there.
    fn subject(&mut self, occurrence: Occurrence) -> Option<(Label<'a>, Type<'a>, Context<'a>)> {
        let text = self.sources().text(occurrence.span).to_owned();
        let is_here = |name: Name| name.text == text && encloses(name.span, occurrence.span);
        if occurrence.pun != Some(Pun::Variable)
            && let Some(definition) = self.definitions().into_iter().find(|it| is_here(it.name))
        {
            let ty = self.type_of_binding(definition.binding)?;
            return Some((definition.label, ty, self.after(definition.scope)));
        }
        let mut mentions = self.notes.mentions.clone();
        mentions.retain(|it| is_here(it.name) && !matches!(it.target, Target::Unbound));
        mentions.into_iter().rev().find_map(|mention| {
            let (label, ty, _) = self.meaning(mention)?;
            Some((label, ty, mention.context))
        })
    }

    /// The definition at `entity` as it is written, if that is of a type or a constructor.
    fn written(&self, entity: Span) -> Option<String> {
        let definition = self
            .definitions()
            .into_iter()
            .find(|it| it.name.span == entity)?;
        let item = self.program.symbols()[definition.binding].item;
        if !matches!(
            item.kind,
            ItemKind::Alias(..) | ItemKind::Data(_) | ItemKind::Exception(_)
        ) {
            return None;
        }
        let indent = self.sources().locate(item.span)?.column - 1;
        let unindented = |line: &'_ str| {
            let spaces = line.len() - line.trim_start_matches([' ', '\t']).len();
            line[spaces.min(indent)..].to_owned()
        };
        let lines: Vec<_> = self
            .sources()
            .text(item.span)
            .lines()
            .map(unindented)
            .collect();
        Some(lines.join("\n"))
    }

    /// A declaration in a signature and its one implementation may share a comment.
    fn documented(&self, all: &Occurrences, occurrence: Occurrence) -> Vec<Span> {
        match (occurrence.kind, all.family(occurrence.entity)) {
            (Kind::Parameter | Kind::TypeVariable, _) => Vec::new(),
            (_, family) if family.len() <= 2 => family,
            _ => vec![occurrence.entity],
        }
    }
}
