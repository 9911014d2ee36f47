//! Reading and settling the axioms of the enclosing seals (RAXIOM).
//!
//! Inside a seal, an abstract type equals its implementation. An axiom is open until that is known.
//! It may be recursive, as in `M.t ~ box M.t`, if the cycle goes through a data type or an abstract one.

use sheer_source::Span;

use super::Subtyping;
use crate::term::{Axiom, Form, Term};
use crate::types::{Level, Origin, Shape, Type, TypeVariable};

impl<'a> Subtyping<'a, '_> {
    /// The implementation of `ty`, if it is an abstract type inside its own seal (RAXIOM).
    pub(super) fn unfold(&mut self, ty: Type<'a>) -> Option<Type<'a>> {
        let (variable, arguments) = ty.application()?;
        let implementation = self.axiom(variable)?.implementation.get()?;
        Some(self.types.apply(implementation, arguments))
    }

    fn axiom(&self, variable: TypeVariable<'a>) -> Option<&'a Axiom<'a>> {
        if let Origin::Builtin(_) | Origin::Data(_) = variable.origin {
            return None;
        }
        Some(self.assumptions.axioms?.find(variable)?.0)
    }

    pub(super) fn is_recursive_type(&self, ty: Type<'a>) -> bool {
        let axiom = ty
            .application()
            .and_then(|(variable, _)| self.axiom(variable));
        axiom.is_some_and(|axiom| axiom.is_recursive.get())
    }

    /// `ty` with its outermost layer as concrete as it is known to be here.
    pub fn expose(&mut self, mut ty: Type<'a>) -> Type<'a> {
        loop {
            ty = self.types.resolve(ty);
            match self.unfold(ty) {
                Some(implementation) => ty = implementation,
                None => return ty,
            }
        }
    }

    /// `term` at the type `to`, which differs from `from` at most by axioms and lost purity.
    pub fn convert(&mut self, term: Term<'a>, from: Type<'a>, to: Type<'a>) -> Term<'a> {
        let (from, to) = (self.types.resolve(from), self.types.resolve(to));
        let axioms = self.assumptions.axioms;
        if from == to || axioms.is_none() && !from.summary.large && !to.summary.large {
            return term;
        }
        self.types.term(
            term.span,
            Form::Convert {
                term,
                from,
                to,
                axioms,
                time: self.types.axioms_settled,
            },
        )
    }

    pub fn open_axiom(&self, variable: TypeVariable<'a>) -> Option<&'a Axiom<'a>> {
        let (axiom, _) = self.assumptions.axioms?.find(variable)?;
        (axiom.time.get() == u32::MAX).then_some(axiom)
    }

    /// Whether `ty` is an abstract type whose axiom was open and now says that it is `other`.
    pub(super) fn try_to_implement(&mut self, ty: Type<'a>, other: Type<'a>) -> bool {
        let Some((variable, [])) = ty.application() else {
            return false;
        };
        self.open_axiom(variable).is_some()
            && !other.summary.large
            && self.settle_axiom(variable, other)
    }

    /// Settles an axiom, unless that would make an unguarded cycle or take a type out of its scope.
    pub fn settle_axiom(&mut self, variable: TypeVariable<'a>, implementation: Type<'a>) -> bool {
        let Some((axiom, seal)) = self.assumptions.axioms.and_then(|seal| seal.find(variable))
        else {
            return false;
        };
        let is_recursive = self.leads_to(implementation, variable);
        if is_recursive && self.is_unguarded(implementation, variable)
            || self
                .admit(implementation, None, seal.level, u32::MAX)
                .is_some()
        {
            return false;
        }
        // No unknown may close the cycle later.
        for unknown in self.types.unknowns(implementation) {
            unknown
                .horizon
                .set(unknown.horizon.get().min(variable.number));
        }
        self.types.axioms_settled += 1;
        axiom.time.set(self.types.axioms_settled);
        axiom.implementation.set(Some(implementation));
        axiom.is_recursive.set(is_recursive);
        true
    }

    /// `ty` for an unknown of `level`, if that is outside a seal whose abstract types `ty` mentions.
    /// They are replaced by their definitions, unless those are themselves made inside the seal.
    /// So are the types that a pattern has both revealed and defined.
    pub(super) fn seen_from(&mut self, level: Level, ty: Type<'a>) -> Option<Type<'a>> {
        let seals = self.assumptions.axioms.filter(|seal| level < seal.level)?;
        let variables = self.types.free_variables(ty, 0);
        let definition = |variable| {
            let (axiom, seal) = seals
                .find(variable)
                .filter(|(_, seal)| level < seal.level)?;
            let definition = axiom.implementation.get()?;
            let parts = self.types.free_variables(definition, variable.number);
            let stays = match seal.seal {
                Some(span) => parts.iter().any(|&part| is_made_in(span, part)),
                None => variable.level.get() <= level,
            };
            (!stays && !axiom.is_recursive.get()).then_some((variable, definition))
        };
        let (known, definitions): (Vec<_>, Vec<_>) =
            variables.into_iter().filter_map(definition).unzip();
        (!known.is_empty()).then(|| self.types.substitute(ty, &known, &definitions))
    }

    /// Whether unfolding the axioms in `ty` can reach `target`.
    pub(super) fn leads_to(&mut self, ty: Type<'a>, target: TypeVariable<'a>) -> bool {
        let mut pending = vec![ty];
        let mut seen = rustc_hash::FxHashSet::default();
        while let Some(ty) = pending.pop() {
            for variable in self.types.free_variables(ty, 0) {
                let axiom = self.assumptions.axioms.and_then(|seal| seal.find(variable));
                if seen.insert(variable) {
                    pending.extend(axiom.and_then(|(axiom, _)| axiom.implementation.get()));
                }
            }
        }
        seen.contains(&target)
    }

    /// Whether it can do so outside the arguments of every declared data type and abstract type.
    fn is_unguarded(&mut self, ty: Type<'a>, target: TypeVariable<'a>) -> bool {
        let (mut pending, mut seen) = (vec![ty], rustc_hash::FxHashSet::default());
        while let Some(ty) = pending.pop() {
            let ty = self.types.resolve(ty);
            if !seen.insert(ty) {
                continue;
            }
            match (ty.application(), ty.shape) {
                (Some((variable, _)), _) if variable == target => return true,
                _ if let Some(definition) = self.unfold(ty) => pending.push(definition),
                (Some((variable, _)), _) if self.is_guard(variable) => {}
                (_, Shape::Bind(..)) => pending.push(self.types.open(ty, 0, Origin::Parameter).1),
                (_, shape) => shape.for_each_child(|child| pending.push(child)),
            }
        }
        false
    }

    fn is_guard(&self, variable: TypeVariable<'a>) -> bool {
        let is_built_in = matches!(
            variable.origin,
            Origin::Builtin(_) | Origin::Data(Span::NONE)
        );
        !is_built_in && self.axiom(variable).is_none()
    }
}

fn is_made_in(region: Span, variable: TypeVariable) -> bool {
    use Origin::*;
    matches!(variable.origin, Data(span) | Sealed(span) | Applied(span) | Unwrapped(span)
        if region.start <= span.start && span.end <= region.end)
}
