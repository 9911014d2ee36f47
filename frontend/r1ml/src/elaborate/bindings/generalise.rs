//! Generalisation of pure bindings, one recursive group at a time (PLET, PEXTENDS).

use rustc_hash::FxHashSet;
use sheer_core::BuiltinTag;

use crate::ast::{Expression, ItemKind};
use crate::elaborate::Elaborator;
use crate::symbols::{Binding, BindingId, ScopeId, ScopeKind, State};
use crate::term::{Form, Typed};
use crate::types::{Binder, Kind, Level, Origin, Shape, Type, TypeVariable};

/// The state of things when a binding's right side is begun.
#[derive(Clone, Copy)]
pub struct Mark {
    /// How many of its scope's bindings were open.
    pub open: usize,
    selections: usize,
    next_variable: u32,
}

impl<'a> Elaborator<'a> {
    pub fn mark(&mut self, id: BindingId) -> Mark {
        let Binding {
            scope, declared, ..
        } = self.symbols[id];
        Mark {
            open: self.progress.scopes[scope].open.len(),
            // A header that declares everything may be long past, and has left nothing waiting.
            selections: if declared.is_some() {
                self.selections.len()
            } else {
                self.progress.bindings[id].first_selection
            },
            next_variable: self.types.next_number(),
        }
    }

    /// Finishes the bindings that have been opened since `start`.
    pub fn finish_group(&mut self, scope: ScopeId, start: Mark) {
        let group = self.progress.scopes[scope].open.split_off(start.open);
        let context = self.symbols[scope].context;
        let types: Vec<_> = group.iter().map(|&id| self.symbols[id].ty).collect();
        let general = |binding: &Binding| !binding.impure && !binding.is_include();
        let pure = group.iter().all(|&id| general(&self.symbols[id]));
        if !context.is_recursive() && !pure {
            self.limit_to_earlier_types(types[0], context.level, start.next_variable);
        }
        let variables = self.generalise(&types, pure, context.level, start.selections);
        for id in group {
            self.finish_binding(id, &variables);
            if self.symbols[scope].kind == ScopeKind::Library {
                self.program.library.extend(self.symbols[id].definition());
            }
        }
    }

    /// 1ML hoists nothing, so an unknown cannot be solved with a type made after it.
    fn limit_to_earlier_types(&mut self, ty: Type<'a>, level: Level, horizon: u32) {
        for unknown in self.types.unknowns(ty) {
            if unknown.level.get() > level && unknown.horizon.get() == u32::MAX {
                unknown.horizon.set(horizon);
            }
        }
    }

    /// Turns the unknowns in `types` that are deeper than `level` into variables if `pure`, and
    /// otherwise leaves them to be solved once, later.
    fn generalise(
        &mut self,
        types: &[Type<'a>],
        pure: bool,
        level: Level,
        selections: usize,
    ) -> Vec<TypeVariable<'a>> {
        self.resolve_selections(selections, level, pure);
        let mut variables = Vec::new();
        for &ty in types {
            for unknown in self.types.unknowns(ty) {
                if pure && unknown.level.get() > level {
                    let variable =
                        self.types
                            .fresh("a", Kind::default(), level + 1, Origin::Parameter);
                    unknown.solution.set(Some(self.types.variable(variable)));
                    variables.push(variable);
                }
                unknown.level.set(unknown.level.get().min(level));
            }
        }
        variables
    }

    /// Quantifies a binding over those of its group's `variables` that its type mentions.
    fn finish_binding(&mut self, id: BindingId, variables: &[TypeVariable<'a>]) {
        let Binding {
            mut term,
            ty,
            variable,
            item,
            ..
        } = self.symbols[id];
        let ty = self.types.settle(ty);
        let mentioned: FxHashSet<_> = match variables.first() {
            Some(oldest) => self
                .types
                .free_variables(ty, oldest.number)
                .into_iter()
                .collect(),
            None => FxHashSet::default(),
        };
        let (own, others): (Vec<_>, Vec<_>) = variables.iter().partition(|v| mentioned.contains(v));
        let own = self.types.slice(&own);
        if !others.is_empty() {
            // Its code may mention them all the same, and any type will do for them.
            let units = vec![self.types.unit(); others.len()];
            let abstracted = self.types.type_lambda(self.types.slice(&others), term);
            term = self.types.term(
                term.span,
                Form::TypeApply(abstracted, self.types.slice(&units)),
            );
        }
        let arguments = self.types.variables(own);
        let early_uses = std::mem::take(&mut self.progress.bindings[id].early_uses);
        for early in &early_uses {
            let read = self.types.term(early.term.span, Form::Variable(variable));
            let term = self.types.type_application(read, arguments, ty);
            early.term.form.set(Form::Convert {
                term,
                from: ty,
                to: early.ty,
                axioms: None,
                time: 0,
            });
        }
        let term = self.types.type_lambda(own, term);
        let ty = self.types.close(Binder::Implicit, own, ty);
        let constant =
            matches!(term.form.get(), Form::File(..) | Form::Operation(_)) && term.is_path();
        let binding = &mut self.symbols[id];
        binding.inlined |=
            constant && early_uses.is_empty() && !matches!(item.kind, ItemKind::Do(_));
        (binding.term, binding.ty, binding.state) = (term, ty, State::Done);
    }

    /// Infers the type of an expression that is then to match `expected`, generalising it as a
    /// binding would be if that is polymorphic.
    pub fn infer_for(&mut self, expression: Expression<'a>, expected: Type<'a>) -> Typed<'a> {
        let summary = self.types.resolve(expected).summary;
        if !summary.large && !summary.holds_types {
            return self.infer_as(expression, expected);
        }
        let (selections, level) = (self.selections.len(), self.context.level);
        let (mut value, impurity) =
            self.deeper(|this| this.observe(|this| this.infer_as(expression, expected)));
        self.impurity = self.impurity.or(impurity);
        self.resolve_selections(selections, level, false);
        let mut before = Vec::new();
        let mut general = summary.polymorphic && impurity.is_none();
        // What can have any type at all, as `fail "..."` can, never returns, whatever its effects.
        if matches!(self.types.resolve(value.ty).shape, Shape::Unknown(unknown) if unknown.level.get() > level)
        {
            before.push((self.types.local("_", expression.span).0, value.term));
            let never = self
                .types
                .builtin_exception(BuiltinTag::Undefined, expression.span);
            value.ty = self.types.unknown(level + 1);
            (value.term, general) = (self.types.raise(never, value.ty, expression.span), true);
        }
        let variables = self.generalise(&[value.ty], general, level, selections);
        let term = self
            .types
            .type_lambda(self.types.slice(&variables), value.term);
        Typed {
            term: self.types.let_in(&before, term),
            ty: self.types.close(Binder::Implicit, &variables, value.ty),
        }
    }
}
