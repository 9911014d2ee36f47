//! Patterns. Checking one binds its variables and gives its facts, in the current scope.

use sheer_source::{Span, with_stack};

use crate::checker::Checker;
use crate::declare::require_distinct;
use crate::entities::TyCon;
use crate::syntax::ast::{Decl, Expr, ExprKind, Ident, Literal, Path, Type};
use crate::syntax::fixity;
use crate::typed::{Local, Pattern, Term, TermRef};
use crate::types::{Kind, Node, Ty};
use crate::{Outcome, error, unsupported};

/// What a row of patterns has bound so far.
#[derive(Default)]
pub(super) struct Bound<'a> {
    names: Vec<Ident<'a>>,
    /// Each `~p` is a variable, and then the binding of `p` to it.
    deferred: Vec<Decl<'a>>,
}

pub(super) type Checked<'a> = Outcome<Pattern<'a>>;

/// The value that a pattern is matched against.
#[derive(Clone, Copy)]
pub(super) struct Subject {
    ty: Ty,
    /// The variable of an as-pattern around it. A value has only one, so that it is one package.
    local: Option<Local>,
}

impl From<Ty> for Subject {
    fn from(ty: Ty) -> Subject {
        Subject { ty, local: None }
    }
}

impl<'a> Checker<'a> {
    /// The patterns, and the bindings that their lazy parts leave for the body.
    pub(super) fn patterns(
        &mut self,
        patterns: &[Expr<'a>],
        types: &[Ty],
    ) -> Outcome<(&'a [Pattern<'a>], &'a [Decl<'a>])> {
        let mut bound = Bound::default();
        let checked = self.each_pattern(patterns, types, &mut bound)?;
        require_distinct(bound.names)?;
        if self.scopes[self.here.scope].is_home {
            return Err(unsupported(
                "view patterns that open an existential",
                patterns[0].span,
            ));
        }
        Ok((checked, self.slice(&bound.deferred)))
    }

    pub(super) fn each_pattern(
        &mut self,
        patterns: &[Expr<'a>],
        types: &[Ty],
        bound: &mut Bound<'a>,
    ) -> Outcome<&'a [Pattern<'a>]> {
        let pairs = patterns.iter().zip(types);
        let checked =
            pairs.map(|(&pattern, &ty)| with_stack(|| self.pattern(pattern, ty.into(), bound)));
        let checked = checked.collect::<Outcome<Vec<_>>>()?;
        Ok(self.slice(&checked))
    }

    fn inner(
        &mut self,
        pattern: Expr<'a>,
        subject: Subject,
        bound: &mut Bound<'a>,
    ) -> Outcome<&'a Pattern<'a>> {
        let checked = with_stack(|| self.pattern(pattern, subject, bound))?;
        Ok(self.arena.alloc(checked))
    }

    fn pattern(
        &mut self,
        pattern: Expr<'a>,
        subject: Subject,
        bound: &mut Bound<'a>,
    ) -> Checked<'a> {
        let (span, build) = (pattern.span, self.build(pattern.span));
        let simpler = match *pattern.kind {
            ExprKind::Wildcard => return Ok(Pattern::Any),
            ExprKind::Variable(Path::Plain(name)) => {
                let anything = build.expr(ExprKind::Wildcard);
                return self.named(Ident { name, span }, anything, subject, bound);
            }
            ExprKind::As(name, inner) => return self.named(name, inner, subject, bound),
            ExprKind::Bang(inner) => return Ok(Pattern::Force(self.inner(inner, subject, bound)?)),
            ExprKind::Annotated(inner, written) => {
                return self.annotated(inner, written, subject, bound);
            }
            ExprKind::View(function, inner) => return self.view(function, inner, subject, bound),
            ExprKind::Parenthesised(inner) => inner,
            ExprKind::Chain(links) => fixity::resolve(links, self)?,
            ExprKind::Lazy(inner) => {
                let whole = build.variable(build.invent("lazy", span.start as usize));
                bound.deferred.push(Decl::Pattern(inner, whole));
                whole
            }
            ExprKind::List(elements) => {
                let cons = |rest, &first| build.construct(Path::Library("Cons"), &[first, rest]);
                elements
                    .iter()
                    .rfold(build.construct(Path::Library("Nil"), &[]), cons)
            }
            ExprKind::Literal(Literal::String(codes @ [_, ..])) => {
                let char = |&code| build.expr(ExprKind::Literal(Literal::Char(code)));
                build.expr(ExprKind::List(
                    build.slice(&codes.iter().map(char).collect::<Vec<_>>()),
                ))
            }
            ExprKind::Record(constructor, fields, has_rest) => {
                self.record_pattern(constructor, fields, has_rest)?
            }
            _ => return self.test(pattern, subject, bound),
        };
        with_stack(|| self.pattern(simpler, subject, bound))
    }

    /// `name@inner`
    fn named(
        &mut self,
        name: Ident<'a>,
        inner: Expr<'a>,
        mut subject: Subject,
        bound: &mut Bound<'a>,
    ) -> Checked<'a> {
        bound.names.push(name);
        if let Some(local) = subject.local {
            self.values.bind(name.name, local);
            return self.inner(inner, subject, bound).copied();
        }
        let local = *subject.local.insert(self.bind_local(name, subject.ty));
        Ok(Pattern::Bind(local, self.inner(inner, subject, bound)?))
    }

    /// Matches the pattern that `change` gives against the term that it makes of the value.
    pub(super) fn through(
        &mut self,
        subject: Subject,
        change: impl FnOnce(&mut Self, Local) -> Outcome<(TermRef<'a>, Pattern<'a>)>,
    ) -> Checked<'a> {
        let local = (subject.local).unwrap_or_else(|| self.fresh_local(" value", subject.ty));
        let (term, inner) = change(self, local)?;
        let view = Pattern::View(term, self.arena.alloc(inner));
        Ok(match subject.local {
            Some(_) => view,
            None => Pattern::Bind(local, self.arena.alloc(view)),
        })
    }

    /// Matches at `actual`, which the equations may have to turn `ty` into.
    pub(super) fn at_type(
        &mut self,
        ty: Ty,
        actual: Ty,
        span: Span,
        inner: impl FnOnce(&mut Self) -> Checked<'a>,
    ) -> Checked<'a> {
        match self.unify(actual, ty, span)?.map(|_| self.cast(ty, actual)) {
            None => inner(self),
            cast => self.through(ty.into(), |checker, value| {
                let value = checker.term(Term::Local(value));
                Ok((checker.casting(value, cast), inner(checker)?))
            }),
        }
    }

    /// A type variable that is not in scope names whatever type stands in its place.
    fn annotated(
        &mut self,
        inner: Expr<'a>,
        written: Type<'a>,
        subject: Subject,
        bound: &mut Bound<'a>,
    ) -> Checked<'a> {
        for name in self.unbound_variables(&[written]) {
            let kind = self.types.kinds.unknown();
            let unknown = self.types.fresh_meta(name.name, kind, self.level());
            self.type_variables.bind(name.name, unknown);
        }
        let actual = self.check_kind(written, Kind::TYPE)?;
        if self.unify(actual, subject.ty, written.span)?.is_none() {
            return self.pattern(inner, subject, bound);
        }
        self.at_type(subject.ty, actual, written.span, |checker| {
            checker.pattern(inner, actual.into(), bound)
        })
    }

    fn view(
        &mut self,
        function: Expr<'a>,
        inner: Expr<'a>,
        subject: Subject,
        bound: &mut Bound<'a>,
    ) -> Checked<'a> {
        let (build, viewed) = (self.build(function.span), self.unknown());
        self.through(subject, |checker, value| {
            let outside = checker.enter();
            checker.values.bind(" viewed", value);
            let call = build.apply(function, &[build.variable(" viewed")]);
            let term = checker.check(call, viewed)?;
            let term = checker.close(outside, term);
            Ok((term, *checker.inner(inner, viewed.into(), bound)?))
        })
    }

    /// A constructor or a literal, which look at the value and so see through its quantifiers.
    fn test(&mut self, pattern: Expr<'a>, subject: Subject, bound: &mut Bound<'a>) -> Checked<'a> {
        let (ty, span, build) = (subject.ty, pattern.span, self.build(pattern.span));
        if let Node::Quantified(_) = self.types.node(ty) {
            return self.through(subject, |checker, value| {
                let value = checker.term(Term::Local(value));
                let (term, ty) = checker.instantiate(value, ty, span)?;
                Ok((term, checker.test(pattern, ty.into(), bound)?))
            });
        }
        if let Some(equation) = self.refinement(ty) {
            return self.at_type(ty, equation.ty, span, |checker| {
                checker.test(pattern, equation.ty.into(), bound)
            });
        }
        match *pattern.kind {
            ExprKind::Constructor(path) => self.constructor(path, &[], ty, span, bound),
            ExprKind::Apply(head, fields) => match *head.bare().kind {
                ExprKind::Constructor(path) => self.constructor(path, fields, ty, span, bound),
                ExprKind::Variable(Path::Plain("+")) => Err(unsupported("n+k patterns", span)),
                _ => Err(error(
                    "only a constructor can be applied in a pattern",
                    head.span,
                )),
            },
            ExprKind::Literal(Literal::String(_)) => {
                let char = self.types.con(TyCon::CHAR, &[]);
                let (string, empty) = (self.types.list(char), build.expr(ExprKind::List(&[])));
                self.at_type(ty, string, span, |checker| {
                    checker.pattern(empty, string.into(), bound)
                })
            }
            ExprKind::Literal(Literal::Char(code)) => {
                let char = self.types.con(TyCon::CHAR, &[]);
                self.at_type(ty, char, span, |_| {
                    Ok(Pattern::Literal(code.into(), char, &Pattern::Any))
                })
            }
            ExprKind::Literal(Literal::Number(number)) => {
                self.number(pattern, number.wrapped(), ty, bound)
            }
            ExprKind::Negate(operand)
                if let ExprKind::Literal(Literal::Number(number)) = *operand.kind =>
            {
                self.number(pattern, -number.wrapped() << 1 >> 1, ty, bound)
            }
            ExprKind::TypeArgument(_) => Err(unsupported("type arguments in patterns", span)),
            _ => Err(error(
                "this is an expression, and a pattern belongs here",
                span,
            )),
        }
    }

    fn number(
        &mut self,
        literal: Expr<'a>,
        value: i64,
        ty: Ty,
        bound: &mut Bound<'a>,
    ) -> Checked<'a> {
        let build = self.build(literal.span);
        let candidate = build.variable(" candidate");
        let equals = build.lambda(&[candidate], build.call("==", &[candidate, literal]));
        let general = self.view(
            equals,
            build.construct(Path::Library("True"), &[]),
            ty.into(),
            bound,
        )?;
        Ok(Pattern::Literal(value, ty, self.arena.alloc(general)))
    }
}
