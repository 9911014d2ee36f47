//! Patterns. Checking one binds its variables and adds its givens, in the current scope.

use sheer_source::{Span, with_stack};

use super::Checker;
use crate::declare::ConstructorInfo;
use crate::resolved::{self, Binder, Expr, PatternKind, Signature};
use crate::symbols::{Flavour, Global, TyCon};
use crate::typed::{Assumption, Deconstruction, Local, Pattern, Proof, Term, TermRef};
use crate::types::{Kind, Node, Ty};
use crate::{Outcome, unsupported};

type Checked<'a> = Outcome<Pattern<'a>>;

/// The value that a pattern is matched against.
#[derive(Clone, Copy)]
struct Subject {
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
    pub(super) fn patterns(
        &mut self,
        patterns: &[resolved::Pattern<'a>],
        types: &[Ty],
    ) -> Outcome<&'a [Pattern<'a>]> {
        let checked = self.each_pattern(patterns, types)?;
        if self.scopes[self.here.scope].has_floats {
            return Err(unsupported(
                "view patterns that open an existential",
                patterns[0].span,
            ));
        }
        Ok(checked)
    }

    fn each_pattern(
        &mut self,
        patterns: &[resolved::Pattern<'a>],
        types: &[Ty],
    ) -> Outcome<&'a [Pattern<'a>]> {
        let pairs = patterns.iter().zip(types);
        let checked: Outcome<Vec<_>> = pairs
            .map(|(&one, &ty)| self.pattern(one, ty.into()))
            .collect();
        Ok(self.terms.slice(&checked?))
    }

    fn pattern(&mut self, pattern: resolved::Pattern<'a>, subject: Subject) -> Checked<'a> {
        with_stack(|| match *pattern.kind {
            PatternKind::Wildcard => Ok(Pattern::Any),
            PatternKind::As(binder, inner) => self.named(binder, inner, subject),
            PatternKind::Bang(inner) => Ok(Pattern::Force(
                self.cx.arena.alloc(self.pattern(inner, subject)?),
            )),
            PatternKind::Annotated(inner, signature) => self.annotated(inner, signature, subject),
            PatternKind::View(function, inner) => self.view(function, inner, subject),
            _ => self.test(pattern, subject),
        })
    }

    /// `binder@inner`
    fn named(
        &mut self,
        binder: Binder<'a>,
        inner: resolved::Pattern<'a>,
        mut subject: Subject,
    ) -> Checked<'a> {
        if subject.local.is_some() {
            self.variables[binder.variable] = subject.local;
            return self.pattern(inner, subject);
        }
        let local = *subject.local.insert(self.bind_local(binder, subject.ty));
        Ok(Pattern::Bind(
            local,
            self.cx.arena.alloc(self.pattern(inner, subject)?),
        ))
    }

    /// Matches the pattern that `change` gives against the term that it makes of the value.
    fn through(
        &mut self,
        subject: Subject,
        change: impl FnOnce(&mut Self, Local) -> Outcome<(TermRef<'a>, Pattern<'a>)>,
    ) -> Checked<'a> {
        let local = (subject.local).unwrap_or_else(|| self.fresh_local(" value", subject.ty));
        let (term, inner) = change(self, local)?;
        let view = Pattern::View(term, self.cx.arena.alloc(inner));
        Ok(match subject.local {
            Some(_) => view,
            None => Pattern::Bind(local, self.cx.arena.alloc(view)),
        })
    }

    /// Matches at `actual`, which the equations may have to turn `ty` into.
    fn at_type(
        &mut self,
        ty: Ty,
        actual: Ty,
        span: Span,
        inner: impl FnOnce(&mut Self) -> Checked<'a>,
    ) -> Checked<'a> {
        match self
            .unifier()
            .unify(actual, ty, span)?
            .and_then(|_| self.cast(ty, actual))
        {
            None => inner(self),
            cast => self.through(ty.into(), |checker, value| {
                let value = checker.terms.term(Term::Local(value));
                Ok((checker.terms.casting(value, cast), inner(checker)?))
            }),
        }
    }

    fn annotated(
        &mut self,
        inner: resolved::Pattern<'a>,
        signature: Signature<'a>,
        subject: Subject,
    ) -> Checked<'a> {
        for &binder in signature.implicit {
            let kind = self.types.kinds.fresh_meta();
            let meta = self.types.fresh_meta(binder.name, kind, self.level());
            self.type_variables.bind(&[binder], &[meta]);
        }
        let (actual, span) = (
            self.kinds().check(signature.ty, Kind::TYPE)?,
            signature.ty.span,
        );
        if self.unifier().unify(actual, subject.ty, span)?.is_none() {
            return self.pattern(inner, subject);
        }
        self.at_type(subject.ty, actual, span, |checker| {
            checker.pattern(inner, actual.into())
        })
    }

    fn view(
        &mut self,
        function: Expr<'a>,
        inner: resolved::Pattern<'a>,
        subject: Subject,
    ) -> Checked<'a> {
        let (build, result) = (self.cx.builder(function.span), self.fresh_meta());
        self.through(subject, |checker, value| {
            let (outside, viewed) = (checker.enter(), build.fresh(" viewed"));
            checker.variables[viewed.variable] = Some(value);
            let term = checker.check(build.apply(function, &[build.variable(viewed)]), result)?;
            let term = checker.close(outside, term);
            Ok((term, checker.pattern(inner, result.into())?))
        })
    }

    /// A constructor or a literal, which look at the value and so see through its quantifiers.
    fn test(&mut self, pattern: resolved::Pattern<'a>, subject: Subject) -> Checked<'a> {
        let (ty, span) = (subject.ty, pattern.span);
        if let Node::Quantified(_) = self.types.node(ty) {
            return self.through(subject, |checker, value| {
                let (term, ty) = checker.instantiate(checker.terms.local(value), ty, span)?;
                Ok((term, checker.test(pattern, ty.into())?))
            });
        }
        if let Some(refined) = self.unifier().refined(ty) {
            return self.at_type(ty, refined, span, |checker| {
                checker.test(pattern, refined.into())
            });
        }
        let char = self.types.con(TyCon::CHAR, &[]);
        match *pattern.kind {
            PatternKind::Constructor(global, fields) => self.constructor(global, fields, ty, span),
            PatternKind::EmptyString => {
                let (string, nil) = (self.types.list(char), self.cx.symbols.library("Nil"));
                self.at_type(ty, string, span, |checker| {
                    checker.constructor(nil, &[], string, span)
                })
            }
            PatternKind::Char(code) => self.at_type(ty, char, span, |_| {
                Ok(Pattern::Literal(code.into(), char, &Pattern::Any))
            }),
            PatternKind::Number(value, general) => {
                let (general, unused) = (
                    self.pattern(general, ty.into())?,
                    64 - self.cx.int_bits as u8,
                );
                Ok(Pattern::Literal(
                    value << unused >> unused,
                    ty,
                    self.cx.arena.alloc(general),
                ))
            }
            _ => unreachable!("no other pattern is a test"),
        }
    }

    fn constructor(
        &mut self,
        global: Global,
        fields: &[resolved::Pattern<'a>],
        ty: Ty,
        span: Span,
    ) -> Checked<'a> {
        let (tycon, index) = self.cx.symbols.owner(global);
        let owner = &self.cx.declarations[tycon];
        let arguments = self.types.metas_for(owner.params, self.level());
        let actual = self.types.con(tycon, &arguments);
        self.at_type(ty, actual, span, |checker| {
            let (mut parts, types) = checker.learn(&owner.constructors[index], &arguments, span)?;
            parts.fields = checker.each_pattern(fields, &types)?;
            if checker.cx.symbols[tycon].flavour != Flavour::Newtype {
                return Ok(Pattern::Constructor(checker.cx.arena.alloc(parts)));
            }
            checker.through(actual.into(), |Checker { terms, .. }, value| {
                Ok((
                    terms.term(Term::Unwrap(terms.local(value))),
                    parts.fields[0],
                ))
            })
        })
    }

    /// Takes in the skolems, equations and dictionaries that a constructor holds, when its type
    /// has these arguments. This also gives the types of its fields.
    fn learn(
        &mut self,
        info: &ConstructorInfo,
        arguments: &[Ty],
        span: Span,
    ) -> Outcome<(Deconstruction<'a>, Vec<Ty>)> {
        let (tycon, index) = self.cx.symbols.owner(info.global);
        let skolems = (self.types).skolems_for(&info.existentials(info.vars), self.level());
        let mut hidden = self.types.vars(&skolems).into_iter();
        let value = |place: &Option<usize>| place.map(|at| arguments[at]).or_else(|| hidden.next());
        let values: Vec<_> = info.universals.iter().filter_map(value).collect();
        let mut assumptions = Vec::new();
        for place in info.refined() {
            self.assumption_count += 1;
            assumptions.push(Assumption(self.assumption_count));
            let proof = self
                .cx
                .arena
                .alloc(Proof::Assumed(Assumption(self.assumption_count)));
            let (results, mut unifier) = (
                self.types.substitute_all(info.results, info.vars, &values),
                self.unifier(),
            );
            if let Err(mismatch) = unifier.assume(arguments[place], results[place], proof) {
                let [expected, found] =
                    [arguments, &results].map(|all| unifier.types.con(tycon, all));
                return Err(unifier.mismatch(span, expected, found, mismatch));
            }
            self.here.givens = unifier.givens;
        }
        let context = self.types.substitute_all(info.context, info.vars, &values);
        let dicts: Vec<_> = context.into_iter().map(|given| self.give(given)).collect();
        let parts = Deconstruction {
            tycon,
            index,
            skolems: self.terms.slice(&skolems),
            assumptions: self.terms.slice(&assumptions),
            dicts: self.terms.slice(&dicts),
            fields: &[],
        };
        Ok((
            parts,
            self.types.substitute_all(info.fields, info.vars, &values),
        ))
    }
}
