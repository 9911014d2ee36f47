//! Patterns. Checking one binds its variables and gives its facts, in the current scope.

use sheer_source::{Span, with_stack};

use crate::checker::Checker;
use crate::declare::require_distinct;
use crate::entities::{Sort, TyCon};
use crate::syntax::ast::{Decl, Expr, ExprKind, Ident, Literal, Path, Type};
use crate::syntax::fixity;
use crate::typed::{Assumption, Deconstruction, Local, Pattern, Proof, Term, TermRef};
use crate::types::{Kind, Node, Ty};
use crate::{Outcome, count, error, unsupported};

/// What a row of patterns has bound so far.
#[derive(Default)]
struct Bound<'a> {
    names: Vec<Ident<'a>>,
    /// Each `~p` is a variable, and then the binding of `p` to it.
    deferred: Vec<Decl<'a>>,
}

type Checked<'a> = Outcome<Pattern<'a>>;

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

    fn each_pattern(
        &mut self,
        patterns: &[Expr<'a>],
        types: &[Ty],
        bound: &mut Bound<'a>,
    ) -> Outcome<&'a [Pattern<'a>]> {
        let pairs = patterns.iter().zip(types);
        let checked = pairs.map(|(&pattern, &ty)| with_stack(|| self.pattern(pattern, ty, bound)));
        let checked = checked.collect::<Outcome<Vec<_>>>()?;
        Ok(self.slice(&checked))
    }

    fn inner(
        &mut self,
        pattern: Expr<'a>,
        ty: Ty,
        bound: &mut Bound<'a>,
    ) -> Outcome<&'a Pattern<'a>> {
        Ok(&self.each_pattern(&[pattern], &[ty], bound)?[0])
    }

    fn pattern(&mut self, pattern: Expr<'a>, ty: Ty, bound: &mut Bound<'a>) -> Checked<'a> {
        let (span, build) = (pattern.span, self.build(pattern.span));
        let simpler = match *pattern.kind {
            ExprKind::Wildcard => return Ok(Pattern::Any),
            ExprKind::Variable(Path::Plain(name)) => {
                return Ok(Pattern::Bind(
                    self.bind_variable(Ident { name, span }, ty, bound),
                    &Pattern::Any,
                ));
            }
            ExprKind::As(name, inner) => {
                let local = self.bind_variable(name, ty, bound);
                return Ok(Pattern::Bind(local, self.inner(inner, ty, bound)?));
            }
            ExprKind::Bang(inner) => return Ok(Pattern::Force(self.inner(inner, ty, bound)?)),
            ExprKind::Annotated(inner, written) => {
                return self.annotated(inner, written, ty, bound);
            }
            ExprKind::View(function, inner) => return self.view(function, inner, ty, bound),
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
            _ => return self.test(pattern, ty, bound),
        };
        with_stack(|| self.pattern(simpler, ty, bound))
    }

    fn bind_variable(&mut self, name: Ident<'a>, ty: Ty, bound: &mut Bound<'a>) -> Local {
        let local = self.fresh_local(name.name, ty);
        self.values.bind(name.name, local);
        bound.names.push(name);
        local
    }

    /// Matches `inner` against what `change` makes of the value.
    fn through(
        &mut self,
        ty: Ty,
        change: impl FnOnce(&mut Self, TermRef<'a>) -> Outcome<(TermRef<'a>, Pattern<'a>)>,
    ) -> Checked<'a> {
        let local = self.fresh_local("value", ty);
        let (term, inner) = change(self, self.term(Term::Local(local)))?;
        let view = Pattern::View(term, self.arena.alloc(inner));
        Ok(Pattern::Bind(local, self.arena.alloc(view)))
    }

    /// Matches at `actual`, which the equations may have to turn `ty` into.
    fn at_type(
        &mut self,
        ty: Ty,
        actual: Ty,
        span: Span,
        inner: impl FnOnce(&mut Self) -> Checked<'a>,
    ) -> Checked<'a> {
        match self.unify(actual, ty, span)?.map(|_| self.cast(ty, actual)) {
            None => inner(self),
            cast => self.through(ty, |checker, value| {
                Ok((checker.casting(value, cast), inner(checker)?))
            }),
        }
    }

    /// A type variable that is not in scope names whatever type stands in its place.
    fn annotated(
        &mut self,
        inner: Expr<'a>,
        written: Type<'a>,
        ty: Ty,
        bound: &mut Bound<'a>,
    ) -> Checked<'a> {
        for name in self.unbound_variables(&[written]) {
            let kind = self.types.kinds.unknown();
            let unknown = self.types.fresh_meta(name.name, kind, self.level());
            self.type_variables.bind(name.name, unknown);
        }
        let actual = self.check_kind(written, Kind::TYPE)?;
        self.at_type(ty, actual, written.span, |checker| {
            checker.pattern(inner, actual, bound)
        })
    }

    fn view(
        &mut self,
        function: Expr<'a>,
        inner: Expr<'a>,
        ty: Ty,
        bound: &mut Bound<'a>,
    ) -> Checked<'a> {
        let (build, viewed) = (self.build(function.span), self.unknown());
        let (local, outside) = (self.fresh_local("value", ty), self.enter());
        self.values.bind(" viewed", local);
        let term = self.check(build.apply(function, &[build.variable(" viewed")]), viewed)?;
        let view = Pattern::View(self.close(outside, term), self.inner(inner, viewed, bound)?);
        Ok(Pattern::Bind(local, self.arena.alloc(view)))
    }

    /// A constructor or a literal, which look at the value and so see through its quantifiers.
    fn test(&mut self, pattern: Expr<'a>, ty: Ty, bound: &mut Bound<'a>) -> Checked<'a> {
        let (span, build) = (pattern.span, self.build(pattern.span));
        if let Node::Quantified(_) = self.types.node(ty) {
            return self.through(ty, |checker, value| {
                let (term, ty) = checker.instantiate(value, ty, span)?;
                Ok((term, checker.test(pattern, ty, bound)?))
            });
        }
        if let Some(equation) = self.refinement(ty) {
            return self.at_type(ty, equation.ty, span, |checker| {
                checker.test(pattern, equation.ty, bound)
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
                    checker.pattern(empty, string, bound)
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
            ty,
            bound,
        )?;
        Ok(Pattern::Literal(value, ty, self.arena.alloc(general)))
    }

    fn constructor(
        &mut self,
        path: Path<'a>,
        fields: &[Expr<'a>],
        ty: Ty,
        span: Span,
        bound: &mut Bound<'a>,
    ) -> Checked<'a> {
        let (tycon, index, info) = self.lookup_constructor(path, span)?;
        if fields.len() != info.fields.len() {
            let (has, given) = (count(info.fields.len(), "field"), fields.len());
            return Err(error(
                format!("`{path}` has {has}, but this pattern gives it {given}"),
                span,
            ));
        }
        let arguments = self.unknowns_for(self.tycons[tycon].params);
        let actual = self.types.con(tycon, &arguments);
        self.at_type(ty, actual, span, |checker| {
            let (mut parts, types) = checker.learn(tycon, index, &arguments, span)?;
            parts.fields = checker.each_pattern(fields, &types, bound)?;
            match checker.tycons[tycon].sort {
                Sort::Newtype => checker.through(actual, |checker, value| {
                    Ok((checker.term(Term::Unwrap(value)), parts.fields[0]))
                }),
                _ => Ok(Pattern::Constructor(checker.arena.alloc(parts))),
            }
        })
    }

    /// Takes in the types, equations and dictionaries that a constructor holds, when its type
    /// has these arguments. This also gives the types of its fields.
    fn learn(
        &mut self,
        tycon: TyCon,
        index: usize,
        arguments: &[Ty],
        span: Span,
    ) -> Outcome<(Deconstruction<'a>, Vec<Ty>)> {
        let info = self.tycons[tycon].constructors[index];
        let hidden = self.rigid_for(&info.hidden(info.vars));
        let mut rigid = self.types.vars(&hidden).into_iter();
        let value = |place: &Option<usize>| place.map(|at| arguments[at]).or_else(|| rigid.next());
        let values: Vec<_> = info.places.iter().filter_map(value).collect();
        let mut assumptions = Vec::new();
        for place in info.refined() {
            self.assumption_count += 1;
            let assumption = Assumption(self.assumption_count);
            assumptions.push(assumption);
            let result = self
                .types
                .substitute(info.results[place], info.vars, &values);
            if let Err(clash) = self.assume(
                arguments[place],
                result,
                self.arena.alloc(Proof::Assumed(assumption)),
            ) {
                let found = self.types.substitute_all(info.results, info.vars, &values);
                let (ty, found) = (
                    self.types.con(tycon, arguments),
                    self.types.con(tycon, &found),
                );
                return Err(self.mismatch(span, ty, found, clash));
            }
        }
        let context = self.types.substitute_all(info.context, info.vars, &values);
        let dicts: Vec<_> = context.into_iter().map(|given| self.give(given)).collect();
        let parts = Deconstruction {
            tycon,
            index,
            hidden: self.slice(&hidden),
            assumptions: self.slice(&assumptions),
            dicts: self.slice(&dicts),
            fields: &[],
        };
        Ok((
            parts,
            self.types.substitute_all(info.fields, info.vars, &values),
        ))
    }
}
