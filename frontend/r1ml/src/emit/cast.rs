//! Abstract types: their declarations, their axioms, and the casts that use those.

use sheer_core::{self as core, CoercionKind, TermKind};
use sheer_source::Span;

use super::Emitter;
use super::proofs::Lookup;
use crate::term::{Axiom, Axioms, Term};
use crate::types::{Binder, Origin, Type, TypeVariable};

impl<'a> Emitter<'a, '_> {
    fn axiom(
        &mut self,
        evidence: core::Evidence,
        variable: TypeVariable<'a>,
        ty: core::Type,
        body: core::Term,
        span: Span,
    ) -> core::Term {
        self.defined.insert(variable);
        let var = self.type_variable(variable);
        self.program.term(
            TermKind::Axiom {
                evidence,
                var,
                ty,
                body,
            },
            span,
        )
    }

    /// A type of the kind of `variable`, for when it does not matter which.
    fn arbitrary(&mut self, variable: TypeVariable<'a>) -> core::Type {
        let parameters = variable
            .kind
            .0
            .iter()
            .map(|&kind| self.types.fresh("a", kind, 0, Origin::Parameter));
        let parameters: Vec<_> = parameters.collect();
        let vars = self.type_variables(&parameters);
        self.program.types.lambda(&vars, core::Type::UNIT)
    }

    pub(super) fn new_types(
        &mut self,
        variables: &[TypeVariable<'a>],
        body: Term<'a>,
        span: Span,
    ) -> core::Term {
        let mut body = self.term(body);
        // The definition may have been in an arm that is never reached.
        for &variable in variables {
            if !self.defined.contains(&variable) {
                let (evidence, ty) = (
                    self.program.fresh_evidence("unused"),
                    self.arbitrary(variable),
                );
                body = self.axiom(evidence, variable, ty, body, span);
            }
            self.defined.remove(&variable);
        }
        let vars = self.type_variables(variables);
        self.program.new_in(&vars, body, span)
    }

    pub(super) fn axioms(
        &mut self,
        axioms: &[Axiom<'a>],
        body: Term<'a>,
        span: Span,
    ) -> core::Term {
        let mut names = Vec::new();
        for &Axiom { variable, .. } in axioms {
            let name = self
                .program
                .fresh_evidence(&format!("{}_is", variable.name.get()));
            self.evidence.insert(
                variable,
                self.program.coercion(CoercionKind::Evidence(name), span),
            );
            names.push(name);
        }
        let body = self.term(body);
        axioms.iter().zip(names).rfold(body, |body, (axiom, name)| {
            let ty = match axiom.implementation.get() {
                Some(implementation) => self.ty(implementation),
                None => self.arbitrary(axiom.variable),
            };
            self.axiom(name, axiom.variable, ty, body, span)
        })
    }

    /// `unpack [c] x = package in axiom a ~ c in cast x`, where `a` is hoisted.
    pub(super) fn open(
        &mut self,
        variables: &[TypeVariable<'a>],
        package: Term<'a>,
        existential: Type<'a>,
        span: Span,
    ) -> core::Term {
        let package = self.term(package);
        let evidence: Vec<_> = variables
            .iter()
            .map(|_| self.program.fresh_evidence("opened"))
            .collect();
        let proof = |&name| self.program.coercion(CoercionKind::Evidence(name), span);
        let proofs: Vec<_> = evidence.iter().map(proof).collect();
        let proof = self.rewriting(existential, &proofs, span);
        let back = self.program.coercion(CoercionKind::Symmetric(proof), span);
        let var = self.program.fresh_temporary("contents");
        let contents = self.program.var(var, span);
        let mut body = self.program.cast(contents, back, span);
        let hidden: Vec<_> = variables
            .iter()
            .map(|&variable| self.fresh_like(variable))
            .collect();
        for ((&variable, &evidence), &hidden) in variables.iter().zip(&evidence).zip(&hidden) {
            let hidden = self.program.types.var(hidden);
            body = self.axiom(evidence, variable, hidden, body, span);
        }
        self.program.unpack(&hidden, var, package, body, span)
    }

    /// Given a type that binds one variable for each `a ~ T` in `evidence`, the proof that its body
    /// at the `a`s equals its body at the `T`s. Any other mention of an `a` stays as it is.
    pub(super) fn rewriting(
        &mut self,
        binder: Type<'a>,
        evidence: &[core::Coercion],
        span: Span,
    ) -> core::Coercion {
        let (holes, shape) = self.types.open(binder, 0, Origin::Parameter);
        let (holes, shape) = (self.type_variables(holes), self.ty(shape));
        let proofs: Vec<_> = holes.into_iter().zip(evidence.iter().copied()).collect();
        self.program.lift(shape, &proofs, span)
    }

    /// `ty` with every axiom unfolded, and the steps that prove it so, unless one is recursive.
    fn unfold(
        &mut self,
        mut ty: Type<'a>,
        axiom: Lookup<'a, '_>,
        span: Span,
    ) -> Option<(core::Type, Vec<core::Coercion>)> {
        let mut steps = Vec::new();
        loop {
            let settled = |variable| Some((variable, axiom(variable)?.implementation.get()?));
            let (variables, implementations): (Vec<_>, Vec<_>) = self
                .types
                .free_variables(ty, 0)
                .into_iter()
                .filter_map(settled)
                .unzip();
            if variables.is_empty() {
                return Some((self.ty(ty), steps));
            }
            if variables
                .iter()
                .filter_map(|&it| axiom(it))
                .any(|it| it.is_recursive.get())
            {
                return None;
            }
            let evidence: Vec<_> = variables
                .iter()
                .map(|variable| self.evidence[variable])
                .collect();
            let function = self.types.close(Binder::Lambda, &variables, ty);
            steps.push(self.rewriting(function, &evidence, span));
            ty = self.types.apply(function, &implementations);
        }
    }

    /// Unfolds the axioms in the type of `value`, forgets purity, and folds them up again.
    pub(super) fn convert(
        &mut self,
        mut value: core::Term,
        from: Type<'a>,
        to: Type<'a>,
        axioms: Option<&'a Axioms<'a>>,
        time: u32,
    ) -> core::Term {
        if self.ty(from) == self.ty(to) {
            return value;
        }
        let span = self.program.span(value);
        let settled = |variable| {
            let (axiom, _) = axioms?.find(variable)?;
            (axiom.time.get() <= time && axiom.implementation.get().is_some()).then_some(axiom)
        };
        let [(source, unfolding), (ty, folding)] =
            match [from, to].map(|ty| self.unfold(ty, &settled, span)) {
                [Some(source), Some(target)] => [source, target],
                _ => self.align([from, to], &settled, span),
            };
        for step in unfolding {
            value = self.program.cast(value, step, span);
        }
        if source != ty {
            value = self.program.term(TermKind::Weaken { value, ty }, span);
        }
        folding.into_iter().rfold(value, |value, step| {
            let back = self.program.coercion(CoercionKind::Symmetric(step), span);
            self.program.cast(value, back, span)
        })
    }
}
