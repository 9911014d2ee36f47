//! The rules that move an annotation or a cast out of the way of a redex.
//!
//! An annotation is Montagu and Rémy's coercion, and needs no proof. A cast is FX's, and each rule
//! takes its proof apart. Both leave the same way: `E[convert u]` becomes `convert E[u]`.

use std::mem::discriminant;

use sheer_core::{
    Coercion, CoercionKind, Data, Family, Part, Payload, Term, TermKind, Type, TypeNode,
};
use sheer_source::Span;

use super::redexes::Built;
use super::{Reduction, Rule, not_covered};
use crate::Outcome;
use crate::inspect::children;
use crate::rewrite::overwrite;

impl Reduction {
    /// The rule by which a conversion of a value gets smaller, if there is one.
    pub(super) fn simplification(&self, term: Term) -> Option<Rule> {
        use TermKind::{Annotate, Cast};
        let inner = self.program[term].erased()?;
        let is_idle = |outer, inner| self.typing.type_of(outer) == self.typing.type_of(inner);
        match (&self.program[term], &self.program[inner]) {
            (Annotate { .. }, Annotate { .. }) => Some(Rule::CoerceCoerce),
            (Cast { .. }, _) if is_idle(term, inner) => Some(Rule::CastRefl),
            (Cast { .. }, Cast { .. }) => Some(Rule::CastTrans),
            (Cast { .. }, &Annotate { value, .. }) if is_idle(inner, value) => {
                Some(Rule::CoerceRefl)
            }
            _ => None,
        }
    }

    fn simplify(&mut self, term: Term, rule: Rule) {
        let inner = self.program[term].erased().expect("it is a conversion");
        match (self.program[term].clone(), self.program[inner].clone()) {
            _ if rule == Rule::CastRefl => overwrite(&mut self.program, term, inner),
            (
                TermKind::Cast {
                    coercion: second, ..
                },
                TermKind::Cast {
                    value,
                    coercion: first,
                },
            ) => {
                let coercion = self.proof(CoercionKind::Transitive(first, second));
                self.program
                    .replace(term, TermKind::Cast { value, coercion });
            }
            (_, form) => overwrite(
                &mut self.program,
                inner,
                form.erased().expect("it is a conversion"),
            ),
        }
    }

    /// Takes a step if `redex` is a conversion, or if one stands in its way.
    pub(super) fn move_conversion(&mut self, redex: Term) -> Outcome<Option<Rule>> {
        use TermKind::*;
        if let Some(rule) = self.simplification(redex) {
            self.simplify(redex, rule);
            return Ok(Some(rule));
        }
        let operand = children(&self.program, redex).first().copied();
        let Some(operand) = operand.filter(|&operand| self.converted(operand).is_some()) else {
            return Ok(None);
        };
        let [coerce, cast] = match self.program[redex] {
            Apply { .. } => [Rule::CoerceApp, Rule::AppPull],
            TypeApply { .. } => [Rule::CoerceInst, Rule::TypeAppPull],
            Select { .. } => [Rule::CoerceProj, Rule::CastProj],
            Open { .. } | StrongOpen(_) => [Rule::CoerceOpen, Rule::OpenPull],
            Unroll(_) => [Rule::CoerceUnroll, Rule::CastUnroll],
            Match { .. } => return self.push_into_constructor(operand).map(Some),
            _ => return Ok(None),
        };
        Ok(Some(match self.program[operand] {
            Cast { coercion, .. } => self.pull_cast(redex, operand, coercion).map(|()| cast)?,
            _ => self.pull_annotation(redex, operand).map(|()| coerce)?,
        }))
    }

    /// What an annotation or a cast converts.
    fn converted(&self, term: Term) -> Option<Term> {
        match self.program[term] {
            TermKind::Annotate { value, .. } | TermKind::Cast { value, .. } => Some(value),
            _ => None,
        }
    }

    /// The value under a conversion, which must have a type of the same shape.
    fn alike(&self, conversion: Term) -> Outcome<Term> {
        let (value, types) = (
            self.converted(conversion).expect("it is one"),
            &self.program.types,
        );
        let shape = |term| match &types[types.spine(self.typing.type_of(term)).0] {
            TypeNode::DependentArrow(..) | TypeNode::Arrow(..) => None,
            TypeNode::DependentRecord(_) | TypeNode::Record(_) => Some(None),
            other => Some(Some(discriminant(other))),
        };
        match shape(conversion) == shape(value) {
            true => Ok(value),
            false => Err(not_covered(
                "an annotation between two casts",
                self.span(conversion),
            )),
        }
    }

    /// A copy of `redex` without the conversion of its first operand. `argument` converts its second.
    fn without_conversion(
        &mut self,
        redex: Term,
        operand: Term,
        argument: impl Fn(Term) -> TermKind,
    ) -> Outcome<Term> {
        let (value, span, mut form) = (
            self.alike(operand)?,
            self.span(redex),
            self.program[redex].clone(),
        );
        form.for_each_part(|part| match part {
            Part::Term(term) if *term == operand => *term = value,
            Part::Term(term) => *term = self.program.term(argument(*term), span),
            _ => {}
        });
        Ok(self.program.term(form, span))
    }

    fn pull_annotation(&mut self, redex: Term, operand: Term) -> Outcome<()> {
        let ty = match self.program.types[self.typing.type_of(self.alike(operand)?)] {
            TypeNode::Arrow(_, param, _) | TypeNode::DependentArrow(_, param, _) => param,
            _ => Type::UNIT,
        };
        let value =
            self.without_conversion(redex, operand, |value| TermKind::Annotate { value, ty })?;
        let ty = self.typing.type_of(redex);
        self.program
            .replace(redex, TermKind::Annotate { value, ty });
        Ok(())
    }

    fn pull_cast(&mut self, redex: Term, operand: Term, proof: Coercion) -> Outcome<()> {
        use CoercionKind::{Argument, Field, Instantiate, Symmetric};
        let (span, ty) = (self.span(operand), self.typing.type_of(operand));
        let head = self.program.types[self.program.types.spine(ty).0].clone();
        let part = match (self.program[redex].clone(), head) {
            (TermKind::Apply { .. }, TypeNode::Arrow(..)) => Argument(proof, 1),
            (TermKind::Select { label, .. }, TypeNode::Record(_)) => Field(proof, label),
            (TermKind::TypeApply { arguments, .. }, _) => Instantiate(proof, arguments[0]),
            (TermKind::Open { vars, .. }, _) => Instantiate(proof, self.program.types.var(vars[0])),
            (TermKind::StrongOpen(_), TypeNode::Exists(kind, _)) => {
                let package = self.program.quote(operand).expect("the program checks");
                Instantiate(proof, self.program.types.projection(kind, package))
            }
            (TermKind::Unroll(_), TypeNode::Data(data)) => {
                let representation = self.program[data].representation.expect("it is a newtype");
                let lifted = self.lift(representation, data, proof, span);
                self.program[lifted].clone()
            }
            (TermKind::Unroll(_), _) => return Err(not_covered("a cast at a `rec` type", span)),
            _ => return Err(not_covered("a cast at a dependent type", span)),
        };
        let parameter = self.proof(Argument(proof, 0));
        let coercion = self.proof(Symmetric(parameter));
        let value =
            self.without_conversion(redex, operand, |value| TermKind::Cast { value, coercion })?;
        let coercion = self.proof(part);
        self.program
            .replace(redex, TermKind::Cast { value, coercion });
        Ok(())
    }

    fn proof(&mut self, kind: CoercionKind) -> Coercion {
        self.program.coercion(kind, Span::NONE)
    }

    /// From a proof about two instances of `data`, one about a type over its parameters.
    fn lift(&mut self, ty: Type, data: Data, proof: Coercion, span: Span) -> Coercion {
        let params = self.program[data].params.clone().into_iter().zip(0..);
        let holes: Vec<_> = params
            .map(|(var, index)| (var, self.proof(CoercionKind::Argument(proof, index))))
            .collect();
        self.program.lift(ty, &holes, span)
    }

    /// Rebuilds the constructor under the innermost conversion at its new type, and converts its fields.
    fn push_into_constructor(&mut self, mut conversion: Term) -> Outcome<Rule> {
        while let Some(inner) = self
            .converted(conversion)
            .filter(|&inner| self.converted(inner).is_some())
        {
            conversion = inner;
        }
        let (span, value) = (self.span(conversion), self.alike(conversion)?);
        let mut built = self.built(value).expect("the program checks");
        let target = self.typing.type_of(conversion);
        let (head, mut types) = self.program.types.spine(target);
        let family = match self.program.types[head] {
            TypeNode::Data(data) => Family::Data(data),
            _ => Family::Variant(target),
        };
        let rule = match (self.program[conversion].clone(), family) {
            (TermKind::Cast { coercion, .. }, Family::Data(data)) => {
                self.cast_fields(&mut built, data, coercion, span)
            }
            (TermKind::Cast { .. }, _) => {
                return Err(not_covered("a cast at a variant type", span));
            }
            _ => self.annotate_fields(&mut built, [self.typing.type_of(value), target], span)?,
        };
        types.extend(built.hidden);
        let (label, evidence) = (built.label, built.evidence);
        let head = self.program.term(
            TermKind::Constructor {
                family,
                label,
                types,
                evidence,
            },
            span,
        );
        let rebuilt = self.program.apply(head, &built.fields, span);
        overwrite(&mut self.program, conversion, rebuilt);
        Ok(rule)
    }

    fn annotate_fields(
        &mut self,
        built: &mut Built,
        types: [Type; 2],
        span: Span,
    ) -> Outcome<Rule> {
        let [from, to] = types.map(|ty| self.payload(ty, built));
        if from.equalities != to.equalities {
            return Err(not_covered(
                "an annotation that changes what a constructor proves",
                span,
            ));
        }
        for (field, ty) in built.fields.iter_mut().zip(to.fields) {
            *field = self
                .program
                .term(TermKind::Annotate { value: *field, ty }, span);
        }
        Ok(Rule::CoerceMatch)
    }

    /// The rule KPUSH of Sulzmann, Chakravarty, Peyton Jones and Donnelly's System FC.
    fn cast_fields(&mut self, built: &mut Built, data: Data, proof: Coercion, span: Span) -> Rule {
        let (head, params) = (
            self.program.types.data(data),
            self.program[data].params.clone(),
        );
        let params = self.program.types.vars(&params);
        let generic = self.program.types.apply(head, &params);
        let payload = self.payload(generic, built);
        for (field, ty) in built.fields.iter_mut().zip(payload.fields) {
            let coercion = self.lift(ty, data, proof, span);
            *field = self.program.cast(*field, coercion, span);
        }
        for (evidence, (left, right)) in built.evidence.iter_mut().zip(payload.equalities) {
            let [left, right] = [left, right].map(|side| self.lift(side, data, proof, span));
            let back = self.proof(CoercionKind::Symmetric(left));
            let across = self.proof(CoercionKind::Transitive(back, *evidence));
            *evidence = self.proof(CoercionKind::Transitive(across, right));
        }
        Rule::CastMatch
    }

    /// What a constructor of the data or variant type `ty` holds.
    fn payload(&mut self, ty: Type, built: &Built) -> Payload {
        let (head, arguments) = self.program.types.spine(ty);
        let variant = match self.program.types[head] {
            TypeNode::Data(data) => {
                let definition = self.program[data].clone();
                let cases = self.program.types.variant(&definition.constructors);
                let pairs: Vec<_> = definition.params.into_iter().zip(arguments).collect();
                self.program.types.substitute(cases, &pairs)
            }
            _ => ty,
        };
        let types = &mut self.program.types;
        let case = types.case_of(variant, built.label).cloned();
        case.and_then(|case| types.payload(&case, &built.hidden))
            .expect("the program checks")
    }
}
