//! The contraction of redexes whose operands are all values.

use sheer_core::{
    Arm, Binding, Family, Literal, Primitive, Program, Term, TermKind, Type, TypeVar, Var, check,
    eval,
};

use super::{Reduction, Rule, Stepping, Stop, not_covered};
use crate::Outcome;
use crate::inspect::{defined, spine};
use crate::rewrite::{Substitution, any_type, inline_join, overwrite, relocate};

impl Reduction {
    pub(super) fn redex(&mut self, redex: Term) -> Stepping<Rule> {
        if let Some(rule) = self.move_conversion(redex)? {
            return Ok(rule);
        }
        let definitions = defined(&self.program, redex);
        let (rule, reduct) = self.reduct(redex)?;
        overwrite(&mut self.program, redex, reduct);
        if matches!(rule, Rule::RedexIf | Rule::RedexMatch | Rule::RedexJoin) {
            self.keep_defined(redex, definitions);
        }
        Ok(rule)
    }

    fn reduct(&mut self, redex: Term) -> Stepping<(Rule, Term)> {
        use TermKind::*;
        Ok(match self.program[redex].clone() {
            Let { var, value, body } => {
                let substitution = Substitution::of_values([(var, value)]);
                (Rule::RedexLet, substitution.apply(&mut self.program, body)?)
            }
            LetRec { bindings, body } => (Rule::RedexRec, self.unfold(&bindings, body)?),
            If { condition, yes, no } => {
                let holds = self.literal(condition) == Some(sheer_core::Literal::Bool(true));
                (Rule::RedexIf, if holds { yes } else { no })
            }
            Switch {
                scrutinee,
                cases,
                default,
            } => {
                let literal = self.literal(scrutinee);
                let case = cases.iter().find(|case| Some(&case.0) == literal.as_ref());
                (Rule::RedexMatch, case.map_or(default, |case| case.1))
            }
            Match {
                scrutinee,
                arms,
                default,
            } => (Rule::RedexMatch, self.arm(scrutinee, &arms, default)?),
            Join { .. } => {
                inline_join(&mut self.program, redex)?;
                (Rule::RedexJoin, redex)
            }
            Unpack {
                vars,
                var,
                package,
                body,
            } => self.unpack(&vars, var, package, body)?,
            other => match crate::inspect::children(&self.program, redex)[..] {
                [operand, ..] => self.eliminate(redex, other, operand)?,
                [] => return Err(not_covered("this form", self.span(redex)).into()),
            },
        })
    }

    /// An elimination form around the introduction form `operand`.
    fn eliminate(&mut self, redex: Term, form: TermKind, operand: Term) -> Stepping<(Rule, Term)> {
        use TermKind::*;
        let (span, program) = (self.span(redex), &mut self.program);
        Ok(match (form, program[operand].clone()) {
            (Apply { argument, .. }, Fun { param, body, .. }) => {
                (Rule::RedexApp, program.let_in(param, argument, body, span))
            }
            (TypeApply { arguments, .. }, TypeFun { vars, body }) => {
                let substitution = Substitution::of_types(vars.into_iter().zip(arguments));
                (Rule::RedexInst, substitution.apply(program, body)?)
            }
            (Select { label, .. }, Record(fields)) => {
                let field = fields.iter().find(|field| field.0 == label);
                (Rule::RedexProj, field.expect("the program checks").1)
            }
            (Open { vars: outer, .. }, Exists { vars: inner, body }) => {
                let substitution =
                    Substitution::of_types(inner.into_iter().zip(program.types.vars(&outer)));
                (Rule::RedexOpen, substitution.apply(program, body)?)
            }
            (
                Open { vars, .. },
                Pack {
                    witnesses,
                    value,
                    ty,
                },
            ) => (
                Rule::SugarPack,
                crate::translate::witnesses(program, &vars, &witnesses, value, ty),
            ),
            (StrongOpen(_), Pack { value, .. }) => (Rule::OpenPack, value),
            (Unroll(_), Roll { value, .. }) => (Rule::RedexUnroll, value),
            _ => {
                let spine = spine(program, redex);
                let Primitive(primitive) = program[spine.head] else {
                    let title = "compiler bug: this term is not a result, and no rule reduces it";
                    return Err(sheer_source::Diagnostic::error(title).at(span).into());
                };
                (
                    Rule::RedexPrimitive,
                    self.primitive(primitive, &spine.arguments, redex)?,
                )
            }
        })
    }

    fn unpack(
        &mut self,
        vars: &[TypeVar],
        var: Var,
        package: Term,
        body: Term,
    ) -> Outcome<(Rule, Term)> {
        let (span, program) = (self.span(package), &mut self.program);
        let (first, rest) = vars.split_at(vars.len().min(1));
        if let TermKind::Pack {
            witnesses, value, ..
        } = program[package].clone()
        {
            let body = Substitution::of_types(first.iter().copied().zip(witnesses))
                .apply(program, body)?;
            return Ok((
                Rule::RedexUnpack,
                program.unpack(rest, var, value, body, span),
            ));
        }
        let opened = program.term(
            TermKind::Open {
                vars: first.to_vec(),
                package,
            },
            span,
        );
        let body = program.unpack(rest, var, opened, body, span);
        Ok((Rule::SugarUnpack, program.new_in(first, body, span)))
    }

    /// Each `f` of the group becomes `let rec ... in f`, and that in turn becomes `f`'s right side.
    fn unfold(&mut self, bindings: &[Binding], body: Term) -> Outcome<Term> {
        let (span, program) = (self.span(body), &mut self.program);
        let folded = |binding: &Binding| {
            let (bindings, body) = (bindings.to_vec(), program.var(binding.var, span));
            (
                binding.var,
                program.term(TermKind::LetRec { bindings, body }, span),
            )
        };
        let substitution = Substitution::of_values(bindings.iter().map(folded));
        let is_body =
            |binding: &&Binding| matches!(program[body], TermKind::Var(var) if var == binding.var);
        match bindings.iter().find(is_body) {
            Some(binding) => substitution.copy(program, binding.value),
            None => substitution.apply(program, body),
        }
    }

    fn arm(&mut self, scrutinee: Term, arms: &[Arm], default: Option<Term>) -> Outcome<Term> {
        let built = self.built(scrutinee).expect("the program checks");
        let Some(arm) = arms.iter().find(|arm| arm.label == built.label) else {
            return Ok(default.expect("the match is exhaustive"));
        };
        let mut substitution = Substitution::of_types(arm.hidden.iter().copied().zip(built.hidden));
        substitution
            .proofs
            .extend(arm.evidence.iter().copied().zip(built.evidence));
        substitution
            .values
            .extend(arm.fields.iter().copied().zip(built.fields));
        substitution.apply(&mut self.program, arm.body)
    }

    /// The parts of a constructor with all its arguments.
    pub(super) fn built(&self, term: Term) -> Option<Built> {
        let spine = spine(&self.program, term);
        let TermKind::Constructor {
            family,
            label,
            mut types,
            evidence,
        } = self.program[spine.head].clone()
        else {
            return None;
        };
        types.extend(spine.types);
        let params = match family {
            Family::Data(data) => self.program[data].params.len(),
            Family::Variant(_) => 0,
        };
        Some(Built {
            label,
            hidden: types.split_off(params),
            evidence,
            fields: spine.arguments,
        })
    }

    /// The literal under the conversions of a value of a base type. `{}` has none.
    fn literal(&self, value: Term) -> Option<Literal> {
        match &self.program[self.program.skip_erased(value)] {
            TermKind::Literal(literal) => Some(literal.clone()),
            _ => None,
        }
    }

    /// The reference interpreter says what a primitive does.
    fn primitive(
        &mut self,
        primitive: Primitive,
        arguments: &[Term],
        redex: Term,
    ) -> Stepping<Term> {
        let (span, mut call) = (self.span(redex), Program::new());
        let form = |literal: Option<Literal>| {
            literal.map_or(TermKind::Record(Vec::new()), TermKind::Literal)
        };
        let arguments = arguments
            .iter()
            .map(|&value| call.term(form(self.literal(value)), span));
        let arguments: Vec<_> = arguments.collect();
        call.body = call.call(primitive, &[], &arguments, span);
        let result = eval::literal(&check(call)?, primitive.result(), &mut self.host);
        Ok(self.program.term(form(result.map_err(Stop::Failed)?), span))
    }

    /// An `axiom` may be on one branch only. If that branch is dropped, any other will do.
    fn keep_defined(&mut self, term: Term, before: Vec<TypeVar>) {
        let (span, program) = (self.span(term), &mut self.program);
        let after = defined(program, term);
        for var in before.into_iter().filter(|var| !after.contains(var)) {
            let axiom = TermKind::Axiom {
                evidence: program.fresh_evidence("unused"),
                var,
                ty: any_type(program, program.types.var_kind(var)),
                body: relocate(program, term),
            };
            let axiom = program.term(axiom, span);
            overwrite(program, term, axiom);
        }
    }
}

pub struct Built {
    pub label: sheer_source::Name,
    pub hidden: Vec<Type>,
    pub evidence: Vec<sheer_core::Coercion>,
    pub fields: Vec<Term>,
}
