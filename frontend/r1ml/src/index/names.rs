//! From the elaborator's notes to the occurrences of the index.

use rustc_hash::FxHashSet;
use sheer_index::{Occurrence, Occurrences, Pun, Role};

use super::entities::Entities;
use super::{Definition, Facts};
use crate::ast::{ItemKind, Name};
use crate::elaborate::notes::{Mention, Target};
use crate::symbols::ScopeKind;
use crate::syntax::is_operator;
use crate::types::Site;

impl<'a> Facts<'a> {
    pub(super) fn occurrences(&mut self) -> Occurrences {
        let (mut entities, mut found) = (Entities::new(self), Vec::new());
        let mut mentions = self.notes.mentions.clone();
        mentions.retain(|mention| self.is_own(mention.name.span));
        // A pun stands for its variable. If nothing else can stand for its field, its end does.
        let is_variable =
            |it: &&Mention| matches!(it.target, Target::Local(..) | Target::Member(..));
        let variables = mentions.iter().filter(is_variable).map(|it| it.name);
        let puns: FxHashSet<_> = variables
            .filter(|&it| self.stands_alone(it))
            .map(|it| it.span)
            .collect();
        mentions.sort_by_key(|it| (puns.contains(&it.name.span), it.name.span));
        for &mention in &mentions {
            if let Some(site) = self.site(mention) {
                let mut span = mention.name.span;
                if puns.contains(&span) {
                    span.start = span.end;
                }
                entities.offer(site, span);
            }
        }
        for mention in mentions {
            found.extend(
                self.mentioned(mention, &entities)
                    .map(|it| (mention.name, it)),
            );
        }
        for definition in self.definitions() {
            if self.is_own(definition.name.span) {
                found.push((definition.name, self.defined(definition)));
            }
        }
        found.sort_by_key(|(_, occurrence)| occurrence.span);
        for same_word in found.chunk_by_mut(|one, other| one.1.span == other.1.span) {
            let first = same_word[0].1;
            if same_word.iter().all(|it| it.1.entity == first.entity) || !puns.contains(&first.span)
            {
                same_word.iter_mut().for_each(|it| it.1.pun = None);
            }
        }
        let found = found.into_iter().map(|(name, it)| (name.text, it));
        Occurrences::new(self.sources(), found, entities.ties())
    }

    fn site(&mut self, mention: Mention<'a>) -> Option<Site> {
        let (label, record) = self.selection(mention)?;
        let field = self.program.types.known_field(record, label)?;
        (field.site != Site::default()).then_some(field.site)
    }

    /// Its `pun` says which half it would be.
    fn mentioned(&mut self, mention: Mention<'a>, entities: &Entities) -> Option<Occurrence> {
        let (span, (label, ty, plain)) = (mention.name.span, self.meaning(mention)?);
        let (entity, half) = match mention.target {
            Target::Local(_, binder, _) => (binder, Pun::Variable),
            Target::Member(_, member) if member.included.is_none() => (member.span, Pun::Variable),
            Target::Member(..) => (entities.of(self.site(mention)?)?, Pun::Variable),
            _ => (entities.of(self.site(mention)?)?, Pun::Label),
        };
        let is_binder = entity == span && half == Pun::Variable;
        Some(Occurrence {
            span,
            entity,
            role: if is_binder {
                Role::Definition
            } else {
                Role::Use
            },
            kind: self.kind(label, ty, plain),
            pun: Some(half),
        })
    }

    fn defined(&mut self, definition: Definition<'a>) -> Occurrence {
        let symbols = self.program.symbols();
        let role = match symbols[definition.scope].kind {
            ScopeKind::Signature => Role::Declaration,
            _ => Role::Definition,
        };
        let half = match symbols[definition.binding].item.kind {
            ItemKind::Destructure(..) => Pun::Variable,
            _ => Pun::Label,
        };
        Occurrence {
            span: definition.name.span,
            entity: definition.name.span,
            role,
            kind: self.kind_of_definition(definition),
            pun: Some(half),
        }
    }

    /// Whether `name` is a whole field of a record, a pattern or an update, so that ` = name` may follow.
    fn stands_alone(&self, name: Name) -> bool {
        let Some(file) = self
            .sources()
            .file_of(name.span)
            .map(|file| &self.sources()[file])
        else {
            return false;
        };
        let range = file.range(name.span);
        let (before, after) = (&file.text()[..range.start], &file.text()[range.end..]);
        !is_operator(name.text)
            && ["{", ";", "with", "."]
                .iter()
                .any(|it| before.trim_end().ends_with(it))
            && after.trim_start().starts_with(['}', ';'])
    }
}
