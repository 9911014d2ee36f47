//! Checking an expression against a type.

use sheer_source::{Span, with_stack};

use crate::checker::Checker;
use crate::entities::TyCon;
use crate::syntax::ast::{Expr, ExprKind, Literal};
use crate::typed::{Param, Term, TermRef};
use crate::types::{Quantifier, Scheme, Ty, TyVar};
use crate::{Outcome, error};

pub type Elaborated<'a> = Outcome<TermRef<'a>>;

impl<'a> Checker<'a> {
    /// Rule GEN. An expected existential passes into branches, so that each picks its own witness.
    pub fn check(&mut self, expr: Expr<'a>, expected: Ty) -> Elaborated<'a> {
        let term = self.check_form(expr, expected)?;
        if let Term::Apply(..) | Term::If(..) | Term::Match(_) = term
            && expr.span != Span::NONE
        {
            self.spans.entry(term).or_insert(expr.span);
        }
        Ok(term)
    }

    fn check_form(&mut self, expr: Expr<'a>, expected: Ty) -> Elaborated<'a> {
        with_stack(|| {
            if let Some(scheme) = self.types.scheme(Quantifier::Forall, expected) {
                return self.skolemise(scheme, false, |checker, body| checker.check(expr, body));
            }
            let expr = self.plain(expr)?;
            match *expr.kind {
                ExprKind::Let(decls, body) => {
                    self.bindings(decls, |checker| checker.check(body, expected))
                }
                ExprKind::If(condition, yes, no) => {
                    let condition = self.check_bool(condition)?;
                    let (yes, no) = (self.check(yes, expected)?, self.check(no, expected)?);
                    Ok(self.term(Term::If(condition, yes, no)))
                }
                ExprKind::Case(scrutinee, matches) => {
                    self.case(scrutinee, matches, expected, expr.span)
                }
                ExprKind::Missing(message) => {
                    Ok(self.term(Term::Fail(expected, message, expr.span)))
                }
                ExprKind::Location(words) => Ok(self.term(Term::Location(words, expr.span))),
                ExprKind::Unopened(name) => match self.values.get(name) {
                    Some(local) if self.types.is_unknown(expected) => {
                        let (term, ty) = self.use_local(local);
                        self.coerce(term, ty, expected, expr.span)
                    }
                    _ => self.check(self.build(expr.span).variable(name), expected),
                },
                ExprKind::Function(matches) => self.function(matches, expected, expr.span),
                ExprKind::Literal(_) | ExprKind::List(_) | ExprKind::Comprehension(..) => self
                    .against(expected, expr.span, &mut |checker, ty| {
                        checker.data(expr, ty)
                    }),
                ExprKind::Variable(_)
                | ExprKind::Constructor(_)
                | ExprKind::Apply(..)
                | ExprKind::Annotated(..) => self.application(expr, expected),
                ExprKind::TypeArgument(_) => {
                    Err(error("a type argument must follow a function", expr.span))
                }
                _ => Err(error(
                    "this is a pattern, and an expression belongs here",
                    expr.span,
                )),
            }
        })
    }

    pub(super) fn infer(&mut self, expr: Expr<'a>) -> Outcome<(TermRef<'a>, Ty)> {
        let ty = self.unknown();
        Ok((self.check(expr, ty)?, ty))
    }

    pub(super) fn check_bool(&mut self, expr: Expr<'a>) -> Elaborated<'a> {
        let bool = self.types.con(TyCon::BOOL, &[]);
        self.check(expr, bool)
    }

    /// Checks against a signature, whose variables reach into `expr` if `is_scoped`.
    pub(super) fn check_signed(
        &mut self,
        expr: Expr<'a>,
        ty: Ty,
        is_scoped: bool,
    ) -> Elaborated<'a> {
        match self.types.scheme(Quantifier::Forall, ty) {
            Some(scheme) => {
                self.skolemise(scheme, is_scoped, |checker, body| checker.check(expr, body))
            }
            None => {
                let outside = self.enter();
                let term = self.check(expr, ty)?;
                Ok(self.close(outside, term))
            }
        }
    }

    /// Abstracts over the variables and the dictionaries of `scheme`, and checks its body.
    pub(super) fn skolemise(
        &mut self,
        scheme: &Scheme,
        is_scoped: bool,
        inside: impl FnOnce(&mut Self, Ty) -> Elaborated<'a>,
    ) -> Elaborated<'a> {
        let outside = self.enter();
        let vars = self.rigid_for(scheme.vars);
        if is_scoped {
            self.bring_into_scope(&vars);
        }
        let values = self.types.vars(&vars);
        let (context, body) = self.types.instantiate(scheme, &values);
        self.here.lambdas += u32::from(!context.is_empty());
        let mut params: Vec<_> = vars.into_iter().map(Param::Type).collect();
        params.extend(
            context
                .into_iter()
                .map(|given| Param::Strict(self.give(given))),
        );
        let term = inside(self, body)?;
        let term = self.close(outside, term);
        Ok(self.lambdas(&params, term))
    }

    pub(super) fn rigid_for(&mut self, vars: &[TyVar]) -> Vec<TyVar> {
        let (level, types) = (self.level(), &mut self.types);
        vars.iter()
            .map(|&var| types.fresh_var(types[var].name, types[var].kind, level))
            .collect()
    }

    pub(super) fn unknowns_for(&mut self, vars: &[TyVar]) -> Vec<Ty> {
        let (level, types) = (self.level(), &mut self.types);
        vars.iter()
            .map(|&var| types.fresh_meta(types[var].name, types[var].kind, level))
            .collect()
    }

    /// Takes the quantifiers and refinements off `expected`, and checks against what is left.
    pub(super) fn against(
        &mut self,
        expected: Ty,
        span: Span,
        inside: &mut dyn FnMut(&mut Self, Ty) -> Elaborated<'a>,
    ) -> Elaborated<'a> {
        if let Some(scheme) = self.types.scheme(Quantifier::Forall, expected) {
            self.skolemise(scheme, false, |checker, body| {
                checker.against(body, span, inside)
            })
        } else if let Some(scheme) = self.types.scheme(Quantifier::Exists, expected) {
            let (body, packing) = self.start_packing(expected, scheme, span);
            let value = self.against(body, span, inside)?;
            Ok(self.pack(packing, value))
        } else if let Some(equation) = self.refinement(expected) {
            let term = self.against(equation.ty, span, inside)?;
            Ok(self.casting(term, Some(self.cast(equation.ty, expected))))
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
        let element = self.unknown();
        let list = self.types.list(element);
        let cast = self.unify(list, expected, span)?;
        let term = match *expr.kind {
            ExprKind::Comprehension(result, qualifiers) => {
                self.comprehension(result, qualifiers, element)?
            }
            ExprKind::List(elements) => {
                let terms = elements.iter().map(|&one| self.check(one, element));
                let terms = terms.collect::<Outcome<Vec<_>>>()?;
                self.term(Term::List(element, self.slice(&terms)))
            }
            _ => unreachable!("only literals, lists and comprehensions come here"),
        };
        Ok(self.casting(term, cast))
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
                let constraint = self.types.con(self.library_type(class), &[expected]);
                let dict = self.want(constraint, span);
                return Ok(self.term(Term::Number(number, expected, dict)));
            }
        };
        self.coerce(self.term(Term::Literal(literal)), ty, expected, span)
    }
}
