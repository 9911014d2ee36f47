//! Generalisation of pure bindings, one recursive group at a time (PLET, PEXTENDS).

use rustc_hash::{FxHashMap, FxHashSet};
use sheer_core::BuiltinTag;
use sheer_source::{Span, with_stack};

use crate::ast::{Expression, ItemKind};
use crate::elaborate::Elaborator;
use crate::symbols::{Binding, BindingId, ScopeId, ScopeKind, State};
use crate::term::{Form, Typed};
use crate::types::{Binder, Kind, Level, Origin, Shape, Type, TypeVariable, Unknown};

/// The state of things when a binding's right side is begun.
#[derive(Clone, Copy)]
pub struct Mark {
    /// How many of its scope's bindings were open.
    pub open: usize,
    pub postponed: usize,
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
            postponed: if declared.is_some() {
                self.postponed.len()
            } else {
                self.progress.bindings[id].first_postponed
            },
            next_variable: self.types.next_number(),
        }
    }

    /// Finishes the bindings that have been opened since `start`.
    pub fn finish_group(&mut self, scope: ScopeId, start: Mark) {
        let group = self.progress.scopes[scope].open.split_off(start.open);
        let context = self.symbols[scope].context;
        let value = |binding: &Binding<'a>| Typed {
            term: binding.term,
            ty: binding.ty,
        };
        let values: Vec<_> = group.iter().map(|&id| value(&self.symbols[id])).collect();
        let general = |binding: &Binding| !binding.impure && !binding.is_include();
        let pure = group.iter().all(|&id| general(&self.symbols[id]));
        if !context.is_recursive() && !pure {
            self.limit_to_earlier_types(values[0].ty, context.level, start.next_variable);
        }
        let variables = self.generalise(&values, pure, context.level, start.postponed);
        for id in group {
            self.finish_binding(id, &variables);
            if self.symbols[scope].kind == ScopeKind::Library {
                self.program
                    .library
                    .extend(self.symbols[id].definition(false));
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

    /// Turns the unknowns in the types of `values` that are deeper than `level` into variables if
    /// `pure`, and otherwise leaves them to be solved once, later.
    fn generalise(
        &mut self,
        values: &[Typed<'a>],
        pure: bool,
        level: Level,
        postponed: usize,
    ) -> Vec<TypeVariable<'a>> {
        self.settle_postponed(postponed, level, pure);
        let mut variables = Vec::new();
        if pure && !self.awaits_include(postponed) {
            self.close_bounds(values, level);
            for value in values {
                self.introduce_variables(value.ty, level, &mut variables);
            }
        }
        values
            .iter()
            .for_each(|value| self.types.lower(value.ty, level));
        variables
    }

    /// Takes a record to have just the fields that are used, if it is passed as such a record, or
    /// if one of `values` could not take its accessors: only a function that mentions it can.
    fn close_bounds(&mut self, values: &[Typed<'a>], level: Level) {
        let mut takers: FxHashMap<Unknown<'a>, usize> = FxHashMap::default();
        for value in values {
            let unknowns = self.types.unknowns(value.ty).into_iter();
            for unknown in unknowns.filter(|it| it.level.get() > level && it.bound.get().is_some())
            {
                *takers.entry(unknown).or_default() += usize::from(value.term.arity() > 0);
            }
        }
        for (unknown, count) in takers {
            if unknown.is_passed_whole() {
                unknown.close();
            } else if let Some(fields) = unknown.bound.get().filter(|_| count < values.len()) {
                self.provenance.note_guess(fields);
                unknown.close();
            }
        }
    }

    /// Each variable comes after those that its bound mentions.
    fn introduce_variables(
        &mut self,
        ty: Type<'a>,
        level: Level,
        variables: &mut Vec<TypeVariable<'a>>,
    ) {
        for unknown in self.types.unknowns(ty) {
            if unknown.level.get() <= level || unknown.solution.get().is_some() {
                continue;
            }
            let bound = unknown.bound.get();
            bound.inspect(|&fields| {
                with_stack(|| self.introduce_variables(fields, level, variables))
            });
            let name = if bound.is_some() { "r" } else { "a" };
            let variable = self
                .types
                .fresh(name, Kind::default(), level + 1, Origin::Parameter);
            if let Some(fields) = bound {
                let fields = self.types.settle(fields);
                self.types.bound_variable(variable, fields);
            }
            unknown.solution.set(Some(self.types.variable(variable)));
            variables.push(variable);
        }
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
        let mut mentioned = FxHashSet::default();
        if let Some(oldest) = variables.first() {
            let bounds = variables
                .iter()
                .filter_map(|it| Some(it.bound.get()?.fields));
            for part in bounds.chain([ty]) {
                mentioned.extend(self.types.free_variables(part, oldest.number));
            }
        }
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
        let (arguments, none) = (self.types.variables(own), self.types.unit());
        let bounds: Vec<_> = arguments
            .iter()
            .map(|it| it.bound().unwrap_or(none))
            .collect();
        let early_uses = std::mem::take(&mut self.progress.bindings[id].early_uses);
        for early in &early_uses {
            let read = self.types.term(early.term.span, Form::Variable(variable));
            let term = self.types.type_application(read, arguments, ty);
            let term = self.types.pass_accessors(term, arguments, &bounds);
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
        self.generalise_for(expected, expression.span, |this| {
            this.infer_as(expression, expected)
        })
    }

    /// The same, for the value that `infer` gives.
    pub fn generalise_for(
        &mut self,
        expected: Type<'a>,
        span: Span,
        infer: impl FnOnce(&mut Self) -> Typed<'a>,
    ) -> Typed<'a> {
        let summary = self.types.resolve(expected).summary;
        if !summary.large && !summary.holds_types {
            return infer(self);
        }
        let (postponed, level) = (self.postponed.len(), self.context.level);
        let (mut value, impurity) = self.deeper(|this| this.observe(infer));
        self.impurity = self.impurity.or(impurity);
        self.settle_postponed(
            postponed,
            level,
            summary.polymorphic && impurity.is_none() && self.context.is_current(),
        );
        let mut before = Vec::new();
        let mut general = summary.polymorphic && impurity.is_none();
        // What can have any type at all, as `fail "..."` can, never returns, whatever its effects.
        if matches!(self.types.resolve(value.ty).shape, Shape::Unknown(unknown) if unknown.level.get() > level && unknown.bound.get().is_none())
        {
            before.push((self.types.local("_", span).0, value.term));
            let never = self.types.builtin_exception(BuiltinTag::Undefined, span);
            value.ty = self.types.unknown(level + 1);
            (value.term, general) = (self.types.raise(never, value.ty, span), true);
        }
        let variables = self.generalise(&[value], general, level, postponed);
        let term = self
            .types
            .type_lambda(self.types.slice(&variables), value.term);
        Typed {
            term: self.types.let_in(&before, term),
            ty: self.types.close(Binder::Implicit, &variables, value.ty),
        }
    }
}
