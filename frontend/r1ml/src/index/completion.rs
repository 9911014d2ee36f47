//! The names that could stand at the cursor: those in scope, or the fields of a record.

use std::collections::BTreeMap;

use sheer_index::{Completion, Kind, PLACEHOLDER, touches};

use super::Facts;
use crate::elaborate::notes::Mention;
use crate::symbols::{Context, Names, Position};
use crate::syntax::is_operator;
use crate::types::{Label, Type};

/// Each name, with its type and what it is if that type says no more.
type Candidates<'a> = BTreeMap<Label<'a>, (Type<'a>, Kind)>;

impl<'a> Facts<'a> {
    pub(super) fn completions(&mut self, cursor: u32) -> Option<Vec<Completion>> {
        let is_here =
            |it: &&Mention| it.name.text.contains(PLACEHOLDER) && touches(it.name.span, cursor);
        let mention = *self.notes.mentions.iter().find(is_here)?;
        let candidates = match self.selection(mention) {
            Some((_, record)) => {
                let fields = self.program.types.known_fields(record).iter();
                fields.map(|it| (it.label, (it.ty, Kind::Field))).collect()
            }
            None => self.visible(mention.context, cursor),
        };
        let (mut completions, mut types) = (Vec::new(), Vec::new());
        for (label, (ty, plain)) in candidates {
            let (name, kind) = (label.text, self.kind(label, ty, plain));
            let leads_to_types = ty.summary.holds_types || kind == Kind::Module;
            let suits = mention.context.position != Position::Type || leads_to_types;
            if suits && !is_operator(name) && !name.contains(PLACEHOLDER) {
                let name = name
                    .strip_prefix('_')
                    .filter(|_| label.is_position())
                    .unwrap_or(name);
                completions.push(Completion {
                    name: name.into(),
                    kind,
                    ty: None,
                });
                types.push(ty);
            }
        }
        let shown = self.program.explainer_at(mention.context).show_each(&types);
        for (completion, ty) in completions.iter_mut().zip(shown) {
            let is_value = matches!(
                completion.kind,
                Kind::Function | Kind::Value | Kind::Field | Kind::Parameter
            );
            completion.ty = is_value.then_some(ty);
        }
        Some(completions)
    }

    fn visible(&self, context: Context<'a>, cursor: u32) -> Candidates<'a> {
        let mut visible = Candidates::new();
        let mut add = |label: Label<'a>, ty: Type<'a>, kind| {
            // In a type, a value does not hide a type of the same name.
            if context.position != Position::Type
                || !context.is_recursive()
                || ty.summary.holds_types
            {
                visible.entry(label).or_insert((ty, kind));
            }
        };
        for frame in context.frames() {
            match frame.names {
                Names::Local(label, value) if self.is_own(value.term.span) => {
                    add(label, value.ty, Kind::Parameter);
                }
                Names::Local(label, value) => add(label, value.ty, Kind::Value),
                Names::Scope(scope, _) => {
                    for (label, member) in self.program.symbols()[scope].members() {
                        let end = self.program.symbols()[member.binding].item.span.end;
                        let is_ahead =
                            !context.is_recursive() && self.is_own(member.span) && end >= cursor;
                        let ty = member.included.or(self.type_of_binding(member.binding));
                        if let (Some(ty), false) = (ty, is_ahead) {
                            add(label, ty, self.plain_kind(scope));
                        }
                    }
                }
            }
        }
        visible
    }
}
