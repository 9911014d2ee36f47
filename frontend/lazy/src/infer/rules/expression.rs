//! Checking an expression against a type.

use sheer_source::{Span, with_stack};

use super::{Checker, Elaborated};
use crate::resolved::{Expr, ExprKind, Qualifier, TypeBinder};
use crate::symbols::TyCon;
use crate::syntax::ast::Literal;
use crate::typed::{Generator, Param, Term, TermRef};
use crate::types::{Quantifier, Scheme, Ty};
use crate::{Outcome, error};

impl<'a> Checker<'a> {
    /// Rule GEN. An expected existential passes into branches, so that each picks its own witness.
    pub fn check(&mut self, expr: Expr<'a>, expected: Ty) -> Elaborated<'a> {
        let outside = self.here;
        let checked = with_stack(|| match self.types.scheme(Quantifier::Forall, expected) {
            Some(scheme) => self.skolemise(scheme, |checker, _, body| checker.check(expr, body)),
            None => self.check_rho(expr, expected),
        });
        if checked.is_err() && self.crossings.is_some() {
            self.here = outside;
            return Ok(self.terms.term(Term::Fail(expected, "", expr.span)));
        }
        checked
    }

    /// Checks against a type that has no outer `forall`.
    fn check_rho(&mut self, expr: Expr<'a>, expected: Ty) -> Elaborated<'a> {
        let span = expr.span;
        match *expr.kind {
            ExprKind::Expansion(..) => self.check_rho(expr.expanded(), expected),
            ExprKind::Let(block, body) => {
                self.block(block, |checker| checker.check(body, expected))
            }
            ExprKind::If(condition, yes, no) => {
                let condition = self.check_bool(condition)?;
                let (yes, no) = (self.check(yes, expected)?, self.check(no, expected)?);
                Ok(self.terms.term(Term::If(condition, yes, no, span)))
            }
            ExprKind::Case(scrutinee, matches) => self.case(scrutinee, matches, expected, span),
            ExprKind::Failure(message) => Ok(self.terms.term(Term::Fail(expected, message, span))),
            ExprKind::Location(words) => Ok(self.terms.term(Term::Location(words, span))),
            ExprKind::Unopened(variable) if self.types.is_meta(expected) => {
                let (term, ty) = self.use_variable(variable);
                self.coerce(term, ty, expected, span)
            }
            ExprKind::Function(matches) => self.function(matches, expected, span),
            ExprKind::Literal(_) | ExprKind::List(_) | ExprKind::Comprehension(..) => {
                self.against(expected, span, &mut |checker, ty| checker.data(expr, ty))
            }
            ExprKind::Local(_)
            | ExprKind::Unopened(_)
            | ExprKind::Global(_)
            | ExprKind::Constructor(_)
            | ExprKind::Apply(..)
            | ExprKind::Annotated(..) => self.application(expr, expected),
            ExprKind::TypeArgument(_) => Err(error("a type argument must follow a function", span)),
        }
    }

    pub(super) fn infer(&mut self, expr: Expr<'a>) -> Outcome<(TermRef<'a>, Ty)> {
        let ty = self.fresh_meta();
        Ok((self.check(expr, ty)?, ty))
    }

    pub(super) fn check_bool(&mut self, expr: Expr<'a>) -> Elaborated<'a> {
        let bool = self.types.con(TyCon::BOOL, &[]);
        self.check(expr, bool)
    }

    /// Checks against a signature, whose outer variables `expr` knows by the `scoped` binders.
    pub fn check_signed(
        &mut self,
        expr: Expr<'a>,
        ty: Ty,
        scoped: &[TypeBinder],
    ) -> Elaborated<'a> {
        let Some(scheme) = self.types.scheme(Quantifier::Forall, ty) else {
            let (outside, term) = (self.enter(), self.check(expr, ty)?);
            return Ok(self.close(outside, term));
        };
        self.skolemise(scheme, |checker, skolems, body| {
            checker.type_variables.bind(scoped, skolems);
            checker.check(expr, body)
        })
    }

    /// Abstracts over the variables and the dictionaries of `scheme`. `inside` gets the skolems
    /// and the body.
    pub fn skolemise(
        &mut self,
        scheme: &Scheme,
        inside: impl FnOnce(&mut Self, &[Ty], Ty) -> Elaborated<'a>,
    ) -> Elaborated<'a> {
        let outside = self.enter();
        let vars = self.types.skolems_for(scheme.vars, self.level());
        let skolems = self.types.vars(&vars);
        let (context, body) = self.types.instantiate(scheme, &skolems);
        self.here.lambdas += u32::from(!context.is_empty());
        let mut params: Vec<_> = vars.into_iter().map(Param::Type).collect();
        params.extend(
            context
                .into_iter()
                .map(|given| Param::Strict(self.give(given))),
        );
        let term = inside(self, &skolems, body)?;
        let term = self.close(outside, term);
        Ok(self.terms.lambdas(&params, term))
    }

    /// Takes the quantifiers and refinements off `expected`, and checks against what is left.
    pub(super) fn against(
        &mut self,
        expected: Ty,
        span: Span,
        inside: &mut dyn FnMut(&mut Self, Ty) -> Elaborated<'a>,
    ) -> Elaborated<'a> {
        if let Some(scheme) = self.types.scheme(Quantifier::Forall, expected) {
            self.skolemise(scheme, |checker, _, body| {
                checker.against(body, span, inside)
            })
        } else if let Some(scheme) = self.types.scheme(Quantifier::Exists, expected) {
            let (body, packing) = self.start_packing(expected, scheme, span);
            let value = self.against(body, span, inside)?;
            Ok(self.pack(packing, value))
        } else if let Some(refined) = self.unifier().refined(expected) {
            let term = self.against(refined, span, inside)?;
            Ok(self.terms.casting(term, self.cast(refined, expected)))
        } else {
            inside(self, expected)
        }
    }

    /// A literal, a list or a comprehension.
    fn data(&mut self, expr: Expr<'a>, expected: Ty) -> Elaborated<'a> {
        let span = expr.span;
        if let ExprKind::Literal(literal) = *expr.kind {
            return self.literal(literal, expected, span);
        }
        let element = self.fresh_meta();
        let list = self.types.list(element);
        let cast = self.unifier().unify(list, expected, span)?;
        let term = match *expr.kind {
            ExprKind::Comprehension(result, qualifiers) => {
                self.comprehension(result, qualifiers, element)?
            }
            ExprKind::List(elements) => {
                let terms = elements.iter().map(|&one| self.check(one, element));
                let terms = terms.collect::<Outcome<Vec<_>>>()?;
                self.terms
                    .term(Term::List(element, self.terms.slice(&terms)))
            }
            _ => unreachable!("only literals, lists and comprehensions come here"),
        };
        Ok(self.terms.casting(term, cast))
    }

    fn literal(&mut self, literal: Literal<'a>, expected: Ty, span: Span) -> Elaborated<'a> {
        let char = self.types.con(TyCon::CHAR, &[]);
        let ty = match literal {
            Literal::Char(_) => char,
            Literal::String(_) => self.types.list(char),
            Literal::Number(number) => {
                let class = if number.exponent.is_some() {
                    "Fractional"
                } else {
                    "Num"
                };
                let constraint = self
                    .types
                    .con(self.cx.symbols.library_type(class), &[expected]);
                let dict = self.want(constraint, span);
                return Ok(self.terms.term(Term::Number(number, expected, dict)));
            }
        };
        self.coerce(self.terms.term(Term::Literal(literal)), ty, expected, span)
    }

    /// Each qualifier wraps a term that is itself a list, so that `[e | x <- xs, p x]` is
    /// `generate x from xs: if p x then [e] else []`.
    fn comprehension(
        &mut self,
        result: Expr<'a>,
        qualifiers: &'a [Qualifier<'a>],
        element: Ty,
    ) -> Elaborated<'a> {
        let Some((&first, rest)) = qualifiers.split_first() else {
            let result = self.check(result, element)?;
            return Ok(self
                .terms
                .term(Term::List(element, self.terms.slice(&[result]))));
        };
        let rest = |checker: &mut Self| with_stack(|| checker.comprehension(result, rest, element));
        match first {
            Qualifier::Test(condition) => {
                let (condition, yes) = (self.check_bool(condition)?, rest(self)?);
                Ok(self.terms.conditional(
                    condition,
                    yes,
                    self.terms.term(Term::List(element, &[])),
                ))
            }
            Qualifier::Let(block) => self.block(block, rest),
            Qualifier::Bind(pattern, source) => {
                let from = self.fresh_meta();
                let list = self.types.list(from);
                let source = self.check(source, list)?;
                self.here.lambdas += 1;
                let (pattern, body) = self.under_pattern(pattern, from, rest)?;
                self.here.lambdas -= 1;
                Ok(self
                    .terms
                    .term(Term::Generate(self.cx.arena.alloc(Generator {
                        source,
                        from,
                        to: element,
                        pattern,
                        body,
                    }))))
            }
        }
    }
}
