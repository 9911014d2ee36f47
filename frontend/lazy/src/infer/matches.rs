//! Functions, `case`, clauses and guards.

use sheer_source::{Span, with_stack};

use super::expression::Elaborated;
use crate::Outcome;
use crate::checker::Checker;
use crate::coverage::Written;
use crate::declare::require_distinct;
use crate::syntax::ast::{Clause, Expr, ExprKind, Matches, Statement};
use crate::syntax::free;
use crate::typed::{Local, Match, Package, Param, Pattern, Row, Term, TermRef};
use crate::types::{Node, Quantifier, Ty};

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
            is_inferred: matches.clauses.len() == 1 && self.types.is_unknown(expected),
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
            && let Some(curried) = self.curried(choice, params.len())?
        {
            return self.parameters(curried, params, expected);
        }
        if params.len() == arity {
            let scrutinee = |&param: &Local| (self.term(Term::Local(param)), self.locals[param].ty);
            let scrutinees: Vec<_> = params.iter().map(scrutinee).collect();
            return self.choose(choice, &scrutinees, expected);
        }
        self.against(expected, choice.span, &mut |checker, ty| {
            let Some((param, result)) = checker.split_arrow(ty) else {
                return Err(checker.too_many_parameters(choice.span, arity, params, ty));
            };
            let outside = checker.enter();
            checker.here.lambdas += 1;
            let param = checker.fresh_local(" x", param);
            params.push(param);
            let body = with_stack(|| checker.parameters(choice, params, result))?;
            let body = checker.close(outside, body);
            Ok(checker.lambdas(&[Param::Value(param)], body))
        })
    }

    /// `f x y = e` as `f x = \y -> e`, if that is the same, so that a witness may depend on `x`.
    fn curried(&self, choice: Choice<'a>, count: usize) -> Outcome<Option<Choice<'a>>> {
        let &[clause] = choice.matches.clauses else {
            return Ok(None);
        };
        let (first, patterns) = clause.patterns.split_at(count);
        let is_plain = |one: &Expr| matches!(one.kind, ExprKind::Variable(_) | ExprKind::Wildcard);
        if !first.iter().all(is_plain) {
            return Ok(None);
        }
        let binders = |&pattern| free::binders(pattern, &|one| self.labels_of(one));
        require_distinct(clause.patterns.iter().flat_map(binders))?;
        let build = self.build(choice.span);
        let rest = build.expr(ExprKind::Function(Matches {
            clauses: self.slice(&[Clause { patterns, ..clause }]),
            ..choice.matches
        }));
        let matches = build.invented(choice.matches.what, &[build.clause(first, rest)]);
        Ok(Some(Choice { matches, ..choice }))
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
            is_inferred: matches.clauses.len() == 1 && self.types.is_unknown(expected),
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
        let term = self.matching(&terms, &rows, self.no_match(choice, result), result);
        if let (true, &Term::Match(typed)) = (choice.matches.is_written, term) {
            self.written.push(Written {
                syntax: choice.matches,
                typed,
                span: choice.span,
            });
        }
        Ok(term)
    }

    fn no_match(&self, choice: Choice<'a>, ty: Ty) -> TermRef<'a> {
        let message = format!("Non-exhaustive patterns in {}", choice.matches.what);
        self.term(Term::Fail(ty, self.arena.alloc_str(&message), choice.span))
    }

    pub fn matching(
        &self,
        scrutinees: &[TermRef<'a>],
        rows: &[Row<'a>],
        otherwise: TermRef<'a>,
        ty: Ty,
    ) -> TermRef<'a> {
        self.term(Term::Match(self.arena.alloc(Match {
            scrutinees: self.slice(scrutinees),
            rows: self.slice(rows),
            otherwise,
            ty,
        })))
    }

    fn row(
        &mut self,
        choice: Choice<'a>,
        clause: &Clause<'a>,
        types: &[Ty],
        result: Ty,
    ) -> Outcome<Row<'a>> {
        let (outside, equations) = (self.enter(), self.here.facts.equations.count());
        let (patterns, deferred) = self.patterns(clause.patterns, types)?;
        let is_inferred = choice.is_inferred && self.here.facts.equations.count() == equations;
        let inner = if is_inferred { self.unknown() } else { result };
        let mut body = self.bindings(deferred, |checker| {
            checker.bindings(clause.wheres, |checker| checker.bodies(clause, inner))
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
            _ => self.matching(&[], &rows, &Term::Decline, result),
        })
    }

    fn guards(
        &mut self,
        guards: &'a [Statement<'a>],
        body: Expr<'a>,
        result: Ty,
    ) -> Elaborated<'a> {
        let Some((&first, rest)) = guards.split_first() else {
            return self.check(body, result);
        };
        let rest = |checker: &mut Self| with_stack(|| checker.guards(rest, body, result));
        match first {
            Statement::Plain(condition) => {
                let (condition, yes) = (self.check_bool(condition)?, rest(self)?);
                Ok(self.term(Term::If(condition, yes, &Term::Decline)))
            }
            Statement::Let(decls, _) => self.bindings(decls, rest),
            Statement::Bind(pattern, value) => {
                let (value, ty) = self.infer(value)?;
                let (pattern, body) = self.under_pattern(pattern, ty, rest)?;
                let patterns = self.slice(&[pattern]);
                Ok(self.matching(&[value], &[Row { patterns, body }], &Term::Decline, result))
            }
        }
    }

    /// Checks one pattern, and then something in its scope.
    pub(super) fn under_pattern(
        &mut self,
        pattern: Expr<'a>,
        ty: Ty,
        inside: impl FnOnce(&mut Self) -> Elaborated<'a>,
    ) -> Outcome<(Pattern<'a>, TermRef<'a>)> {
        let outside = self.enter();
        let (patterns, deferred) = self.patterns(&[pattern], &[ty])?;
        let body = self.bindings(deferred, inside)?;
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
        // A clause cannot decline from inside a package or a cast.
        let row = Row {
            patterns: &[],
            body,
        };
        let closed = self.matching(&[], &[row], self.no_match(choice, inner), inner);
        if packages.is_empty() {
            let cast = self.unify(inner, result, choice.span)?;
            return Ok(self.casting(if cast.is_some() { closed } else { body }, cast));
        }
        let ty = self.hiding(&packages, inner);
        let packed = self.against(ty, choice.span, &mut |checker, contents| {
            checker.coerce(closed, inner, contents, choice.span)
        })?;
        self.coerce(packed, ty, result, choice.span)
    }

    /// The packages in `ty` that depend on the current scope. Those that are the same count once.
    fn pinned_packages(&mut self, ty: Ty) -> Vec<Package> {
        let mut packages = Vec::new();
        for leaf in self.types.leaf_nodes(&[ty]) {
            if let Node::Hidden(package, _) = leaf
                && self.is_pinned(package, self.level())
                && !packages.iter().any(|&other| self.merge(other, package))
            {
                packages.push(package);
            }
        }
        packages
            .into_iter()
            .map(|package| self.types.root(package))
            .collect()
    }

    /// The existential type that hides what some packages do in `ty`, with what is known of that.
    fn hiding(&mut self, packages: &[Package], ty: Ty) -> Ty {
        let (mut projections, mut vars) = (Vec::new(), Vec::new());
        for leaf in self.types.leaves(&[ty]) {
            if let Node::Hidden(package, index) = self.types.node(leaf)
                && packages.contains(&package)
            {
                let binder = self.types[self.packages[package].scheme.vars[index]];
                vars.push(self.types.fresh_var(binder.name, binder.kind, 0));
                projections.push(leaf);
            }
        }
        let mut parts = vec![ty];
        packages
            .iter()
            .for_each(|&package| parts.extend(self.contents(package).0));
        let hide = |part| {
            self.types.rewrite(part, &mut |types, leaf| {
                Some(types.var(vars[projections.iter().position(|&one| one == leaf)?]))
            })
        };
        let mut parts: Vec<_> = parts.into_iter().map(hide).collect();
        let body = parts.remove(0);
        let is_projection = |node: &Node| matches!(node, Node::Hidden(..));
        parts.retain(|&part| !self.types.leaf_nodes(&[part]).iter().any(is_projection));
        self.types.quantify(Quantifier::Exists, &vars, &parts, body)
    }
}
