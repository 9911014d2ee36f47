//! Functions, `case`, clauses and guards.

use sheer_source::{Diagnostic, Span, with_stack};

use super::{Checker, Elaborated};
use crate::resolved::{self, Clause, Expr, ExprKind, Matches, PatternKind, Qualifier};
use crate::typed::{Local, Param, Pattern, Row, Term, TermRef, Written};
use crate::types::{Quantifier, Ty};
use crate::{Outcome, count, error};

/// Clauses to check.
#[derive(Clone, Copy)]
struct Choice<'a> {
    matches: Matches<'a>,
    /// Whether there is one clause, of which nothing was expected, so that rule IABS applies.
    is_inferred: bool,
    span: Span,
}

impl<'a> Checker<'a> {
    /// Rules CABS and IABS.
    pub(super) fn function(
        &mut self,
        matches: Matches<'a>,
        expected: Ty,
        span: Span,
    ) -> Elaborated<'a> {
        let choice = Choice {
            matches,
            is_inferred: matches.clauses.len() == 1 && self.types.is_meta(expected),
            span,
        };
        self.parameters(choice, &mut Vec::new(), expected)
    }

    fn parameters(
        &mut self,
        choice: Choice<'a>,
        params: &mut Vec<Local>,
        expected: Ty,
    ) -> Elaborated<'a> {
        let arity = choice
            .matches
            .clauses
            .first()
            .map_or(1, |first| first.patterns.len());
        let is_package =
            !params.is_empty() && self.types.scheme(Quantifier::Exists, expected).is_some();
        if params.len() < arity
            && is_package
            && let Some(curried) = self.curried(choice, params.len())
        {
            return self.parameters(curried, params, expected);
        }
        if params.len() == arity {
            let scrutinee = |&param: &Local| {
                (
                    self.terms.term(Term::Local(param)),
                    self.tables.locals[param].ty,
                )
            };
            let scrutinees: Vec<_> = params.iter().map(scrutinee).collect();
            return self.choose(choice, &scrutinees, expected);
        }
        self.against(expected, choice.span, &mut |checker, ty| {
            let Some((param, result)) = checker.unifier().split_arrow(ty) else {
                return Err(checker.too_many_parameters(choice.span, arity, params, ty));
            };
            let outside = checker.enter();
            checker.here.lambdas += 1;
            let param = checker.fresh_local(" x", param);
            params.push(param);
            let body = with_stack(|| checker.parameters(choice, params, result))?;
            let body = checker.close(outside, body);
            Ok(checker.terms.lambdas(&[Param::Value(param)], body))
        })
    }

    /// `f x y = e` as `f x = \y -> e`, if that is the same, so that a witness may depend on `x`.
    fn curried(&self, choice: Choice<'a>, count: usize) -> Option<Choice<'a>> {
        let &[clause] = choice.matches.clauses else {
            return None;
        };
        let (first, patterns) = clause.patterns.split_at(count);
        let is_plain = |one: &resolved::Pattern| match *one.kind {
            PatternKind::As(_, inner) => matches!(inner.kind, PatternKind::Wildcard),
            other => matches!(other, PatternKind::Wildcard),
        };
        let build = self.cx.builder(choice.span);
        let rest = build.expr(ExprKind::Function(Matches {
            clauses: build.slice(&[Clause { patterns, ..clause }]),
            ..choice.matches
        }));
        let matches = build.matches(choice.matches.what, &[build.clause(first, rest)]);
        first
            .iter()
            .all(is_plain)
            .then_some(Choice { matches, ..choice })
    }

    pub(super) fn case(
        &mut self,
        scrutinee: Option<Expr<'a>>,
        matches: Matches<'a>,
        expected: Ty,
        span: Span,
    ) -> Elaborated<'a> {
        let scrutinee = scrutinee.map(|expr| self.infer(expr)).transpose()?;
        let choice = Choice {
            matches,
            is_inferred: matches.clauses.len() == 1 && self.types.is_meta(expected),
            span,
        };
        self.choose(choice, scrutinee.as_slice(), expected)
    }

    fn choose(
        &mut self,
        choice: Choice<'a>,
        scrutinees: &[(TermRef<'a>, Ty)],
        result: Ty,
    ) -> Elaborated<'a> {
        let (terms, types): (Vec<_>, Vec<_>) = scrutinees.iter().copied().unzip();
        let row = |clause| self.row(choice, clause, &types, result);
        let rows: Vec<_> = choice
            .matches
            .clauses
            .iter()
            .map(row)
            .collect::<Outcome<_>>()?;
        let otherwise = self.no_match(choice, result);
        let term = self
            .terms
            .matching_at(&terms, &rows, otherwise, result, choice.span);
        if let (true, &Term::Match(typed)) = (choice.matches.is_written, term) {
            self.written.push(Written {
                syntax: choice.matches,
                typed,
            });
        }
        Ok(term)
    }

    fn no_match(&self, choice: Choice<'a>, ty: Ty) -> TermRef<'a> {
        let message = format!("Non-exhaustive patterns in {}", choice.matches.what);
        self.terms.term(Term::Fail(
            ty,
            self.cx.arena.alloc_str(&message),
            choice.span,
        ))
    }

    fn row(
        &mut self,
        choice: Choice<'a>,
        clause: &Clause<'a>,
        types: &[Ty],
        result: Ty,
    ) -> Outcome<Row<'a>> {
        let (outside, equations) = (self.enter(), self.here.givens.equations.count());
        let patterns = self.patterns(clause.patterns, types)?;
        let is_inferred = choice.is_inferred && self.here.givens.equations.count() == equations;
        let inner = if is_inferred {
            self.fresh_meta()
        } else {
            result
        };
        let mut body = self.block(clause.lazy, |checker| {
            checker.block(clause.wheres, |checker| checker.bodies(clause, inner))
        })?;
        if is_inferred {
            body = self.leave_lambda(choice, body, inner, result)?;
        }
        let body = self.close(outside, body);
        Ok(Row { patterns, body })
    }

    fn bodies(&mut self, clause: &Clause<'a>, result: Ty) -> Elaborated<'a> {
        let mut rows = Vec::new();
        for guarded in clause.bodies {
            let body = self.guards(guarded.guards, guarded.body, result)?;
            rows.push(Row {
                patterns: &[],
                body,
            });
        }
        Ok(match rows[..] {
            [only] => only.body,
            _ => self.terms.matching(&[], &rows, &Term::FallThrough, result),
        })
    }

    fn guards(
        &mut self,
        guards: &'a [Qualifier<'a>],
        body: Expr<'a>,
        result: Ty,
    ) -> Elaborated<'a> {
        let Some((&first, rest)) = guards.split_first() else {
            return self.check(body, result);
        };
        let rest = |checker: &mut Self| with_stack(|| checker.guards(rest, body, result));
        match first {
            Qualifier::Test(test) => {
                let (condition, yes) = (self.check_bool(test)?, rest(self)?);
                Ok(self
                    .terms
                    .term(Term::If(condition, yes, &Term::FallThrough, test.span)))
            }
            Qualifier::Let(block) => self.block(block, rest),
            Qualifier::Bind(pattern, value) => {
                let (span, (value, ty)) = (pattern.span, self.infer(value)?);
                let (pattern, body) = self.under_pattern(pattern, ty, rest)?;
                let patterns = self.terms.slice(&[pattern]);
                let row = Row { patterns, body };
                Ok(self
                    .terms
                    .matching_at(&[value], &[row], &Term::FallThrough, result, span))
            }
        }
    }

    /// Checks one pattern, and then something in its scope.
    pub(super) fn under_pattern(
        &mut self,
        pattern: resolved::Pattern<'a>,
        ty: Ty,
        inside: impl FnOnce(&mut Self) -> Elaborated<'a>,
    ) -> Outcome<(Pattern<'a>, TermRef<'a>)> {
        let outside = self.enter();
        let (patterns, body) = (self.patterns(&[pattern], &[ty])?, inside(self)?);
        Ok((patterns[0], self.close(outside, body)))
    }

    /// Rule IABS: packs the projections in the type of a lambda's body that mention its parameters.
    fn leave_lambda(
        &mut self,
        choice: Choice<'a>,
        body: TermRef<'a>,
        inner: Ty,
        result: Ty,
    ) -> Elaborated<'a> {
        let packages = self.pinned_packages(inner);
        // A clause cannot fall through from inside a package or a cast.
        let row = Row {
            patterns: &[],
            body,
        };
        let closed = self
            .terms
            .matching(&[], &[row], self.no_match(choice, inner), inner);
        if packages.is_empty() {
            let cast = self.unifier().unify(inner, result, choice.span)?;
            return Ok(self
                .terms
                .casting(if cast.is_some() { closed } else { body }, cast));
        }
        let ty = self.hiding(&packages, inner);
        let packed = self.against(ty, choice.span, &mut |checker, contents| {
            checker.coerce(closed, inner, contents, choice.span)
        })?;
        if let Some([.., (span, _)]) = self.crossings.as_deref_mut() {
            let bodies = choice.matches.clauses[0].bodies.iter();
            *span = bodies.fold(Span::NONE, |all, one| all.to(one.body.span));
        }
        self.coerce(packed, ty, result, choice.span)
    }

    fn too_many_parameters(
        &mut self,
        span: Span,
        arity: usize,
        taken: &[Local],
        rest: Ty,
    ) -> Diagnostic {
        let params: Vec<_> = taken
            .iter()
            .map(|&param| self.tables.locals[param].ty)
            .collect();
        let whole = self.types.function(&params, rest);
        let (has, room) = (count(arity, "parameter"), taken.len());
        self.cx
            .printer(&mut self.types)
            .report([whole], |[whole]| match room {
                0 => error(format!("expected `{whole}`, but this is a function"), span),
                _ => error(
                    format!("this function has {has}, but its type `{whole}` has {room}"),
                    span,
                ),
            })
    }
}
