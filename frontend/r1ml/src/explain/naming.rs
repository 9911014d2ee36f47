//! Gives the printer the names in scope, so that messages call types what the user does.

use rustc_hash::FxHashSet;
use sheer_source::{File, Span};

use super::Explainer;
use super::provenance::{Application, LONGEST_NAME};
use crate::show::Printer;
use crate::symbols::{Names, State};
use crate::types::Type;

impl<'a> Explainer<'a, '_> {
    /// The names in scope that lead to types, outermost first.
    fn known_names(&self) -> Vec<(&'a str, Type<'a>)> {
        let mut names = Vec::new();
        for frame in self.context.frames().take_while(|_| !self.is_terse) {
            match frame.names {
                Names::Local(label, value) => names.push((label.text, value.ty)),
                Names::Scope(scope, _) => {
                    let members = self.symbols[scope].members().into_iter().rev();
                    names.extend(members.filter_map(|(label, member)| {
                        let binding = &self.symbols[member.binding];
                        let known = (binding.state == State::Done).then_some(binding.ty);
                        Some((label.text, member.included.or(known).or(binding.declared)?))
                    }));
                }
            }
        }
        let mut seen = FxHashSet::default();
        names.retain(|(name, ty)| ty.summary.holds_types && seen.insert(*name));
        names.reverse();
        names
    }

    pub(super) fn printer(&mut self) -> Printer<'a, '_> {
        self.printer_for(None)
    }

    /// A printer for a message, or for the signature of a `file`.
    pub(super) fn printer_for(&mut self, file: Option<File>) -> Printer<'a, '_> {
        let mut names = self.known_names();
        let patient = !self.is_terse;
        for &Application {
            span,
            ty,
            is_global,
        } in self
            .provenance
            .applications
            .iter()
            .rev()
            .take_while(|_| patient)
        {
            let written = self.files.sources().text(span);
            let in_scope =
                file.is_none() || is_global && self.files.sources().file_of(span) == file;
            if in_scope && written.len() < LONGEST_NAME && !written.contains('\n') {
                names.push((self.types.arena.alloc_str(&format!("({written})")), ty));
            }
        }
        let mut printer = Printer::new(self.types);
        names
            .into_iter()
            .for_each(|(name, ty)| printer.learn(name, ty));
        printer
    }

    /// Types as they would be written here.
    pub fn show<const N: usize>(&mut self, types: [Type<'a>; N]) -> [String; N] {
        let mut printer = self.printer();
        types.map(|ty| printer.message(ty, false))
    }

    /// How a message refers to the expression at `span`.
    pub fn subject(&self, span: Span) -> String {
        let text = self.files.sources().text(span);
        let balanced = text.matches('(').count() == text.matches(')').count();
        if (1..=40).contains(&text.len()) && !text.contains('\n') && balanced {
            format!("`{text}`")
        } else {
            "this".into()
        }
    }

    /// The annotation that spells `ty`, if it is short.
    pub(super) fn annotation_text(&self, ty: Type<'a>) -> Option<String> {
        let text = self
            .files
            .sources()
            .text(*self.provenance.annotations.get(&ty)?);
        (text.len() <= LONGEST_NAME && !text.contains('\n')).then(|| text.into())
    }
}
