//! The terms of existential types. Each acts on a shape's holes all at once, which is the paper's
//! "simultaneous opening". A shape without holes gives its "scopeless type definition".

use sheer_source::Span;

use super::shapes::{Binder, BinderSite, Group};
use super::{Parsed, Parser, Token};
use crate::shapes::{Quantifier, Shape, Sugar};
use crate::{Term, TermKind, Type, TypeVar, Var};

/// The external name, the internal name and the definition of one plain `witness`.
type Equation = (TypeVar, TypeVar, Type);

impl Parser<'_> {
    /// `pack [types] value as type`
    pub(super) fn pack(&mut self) -> Parsed<Term> {
        let start = self.advance().span;
        let witnesses = self.type_arguments()?;
        if witnesses.is_empty() {
            return Err(self.expected("`[`"));
        }
        let (value, ty) = (self.term()?, self.annotation(Token::As)?);
        let span = self.since(start);
        let (mut rest, mut ty, mut layers) = (&witnesses[..], ty, Vec::new());
        while let [first, later @ ..] = rest
            && !self.program.marks.is_empty()
        {
            let (types, bound, package) = match self.program.unmark(Quantifier::Exists, ty) {
                Some((bound, package)) => {
                    (self.program.fit(*first, bound, span)?, Some(bound), package)
                }
                None => (vec![*first], None, ty),
            };
            let Some(contents) = self.program.types.instantiate(package, &types) else {
                break;
            };
            layers.push((types, bound, package));
            (rest, ty) = (later, contents);
        }
        let innermost = self.program.pack(rest, value, ty, span);
        Ok(layers
            .into_iter()
            .rfold(innermost, |value, (types, bound, package)| {
                let value = self.program.pack(&types, value, package, span);
                self.sugared(
                    value,
                    bound.map(|bound| Sugar::Mark(Quantifier::Exists, bound)),
                )
            }))
    }

    /// `unpack [groups] var = package in body`, or a `let` if there are no groups.
    pub(super) fn unpack(
        &mut self,
        groups: &[Group],
        var: Var,
        package: Term,
        body: Term,
        span: Span,
    ) -> Term {
        let Some((first, rest)) = groups.split_first() else {
            return self.program.let_in(var, package, body, span);
        };
        let (var, body) = rest.iter().rfold((var, body), |(var, body), group| {
            let outer = self.program.fresh_var("package");
            let package = self.program.var(outer, span);
            (
                outer,
                self.unpack(std::slice::from_ref(group), var, package, body, span),
            )
        });
        let package = self.sugared(package, first.bound.map(Sugar::Unmark));
        self.program.unpack(&first.vars, var, package, body, span)
    }

    /// `open [vars] package`, or without them the strong `open`.
    pub(super) fn open(&mut self) -> Parsed<Term> {
        let (start, mut binders) = (self.advance().span, Vec::new());
        while self.eat(Token::LeftBracket) {
            let first = binders.len();
            while binders.len() == first || self.eat(Token::Comma) || self.at_name() {
                let (var, definition) = (self.resolve()?, None);
                binders.push(Binder { var, definition });
            }
            self.expect(Token::RightBracket)?;
        }
        let (package, span) = (self.term()?, self.since(start));
        if binders.is_empty() {
            return Ok(self.program.term(TermKind::StrongOpen(package), span));
        }
        Ok(self.quantifiers(&binders).into_iter().fold(
            package,
            |package, Group { vars, bound }| {
                let package = self.sugared(package, bound.map(Sugar::Unmark));
                match vars.is_empty() {
                    true => package,
                    false => self.program.term(TermKind::Open { vars, package }, span),
                }
            },
        ))
    }

    /// `exists binders => body`, where `(a = T)` is `a => witness [a] (_ = T)`.
    pub(super) fn exists(&mut self) -> Parsed<Term> {
        let start = self.advance().span;
        let (binders, mut equations) = (self.binders(BinderSite::Exists)?, Vec::new());
        for binder in &binders {
            if let Some((ty, span)) = binder.definition {
                equations.extend(self.equations(binder.var, ty, span)?);
            }
        }
        let head = self.since(start);
        self.expect(Token::FatArrow)?;
        let body = self.term()?;
        let body = self.witnesses(&equations, body, head);
        Ok(self
            .quantifiers(&binders)
            .into_iter()
            .rfold(body, |body, Group { vars, bound }| {
                let package = match vars.is_empty() {
                    true => body,
                    false => self.program.term(TermKind::Exists { vars, body }, head),
                };
                self.sugared(
                    package,
                    bound.map(|bound| Sugar::Mark(Quantifier::Exists, bound)),
                )
            }))
    }

    /// `witness [b] (a = type) in body`
    pub(super) fn witness(&mut self) -> Parsed<Term> {
        let start = self.advance().span;
        self.expect(Token::LeftBracket)?;
        let external = self.resolve()?;
        self.expect(Token::RightBracket)?;
        self.expect(Token::LeftParen)?;
        let name = self.name()?;
        self.expect(Token::Equals)?;
        let (first, ty) = (self.here(), self.any_type()?);
        let mut equations = self.equations(external, ty, self.since(first))?;
        self.expect(Token::RightParen)?;
        let head = self.since(start);
        self.expect(Token::In)?;
        let internal = self.bind_type_var(name, self.program.types.var_kind(external));
        match self.shapes.of_var.get(&external).cloned() {
            None => equations[0].1 = internal,
            Some(outside) => {
                let renaming = equations
                    .iter()
                    .map(|&(from, to, _)| (from, self.program.types.var(to)));
                let renaming: Vec<_> = renaming.collect();
                let inside = Shape {
                    holes: equations.iter().map(|equation| equation.1).collect(),
                    pattern: self.program.types.substitute(outside.pattern, &renaming),
                };
                self.shapes.of_var.insert(internal, inside);
            }
        }
        let body = self.term()?;
        Ok(self.witnesses(&equations, body, head))
    }

    /// The equations that define `var` as `ty`: one for each hole, if it has a shape.
    fn equations(&mut self, var: TypeVar, ty: Type, span: Span) -> Parsed<Vec<Equation>> {
        let program = &mut self.program;
        program.expect_kind(ty, program.types.var_kind(var), span)?;
        let (externals, types) = match self.shapes.of_var.get(&var) {
            Some(shape) => {
                let bound = shape.closed(&mut program.types);
                (shape.holes.clone(), program.fit(ty, bound, span)?)
            }
            None => (vec![var], vec![ty]),
        };
        let types_of = &mut program.types;
        let equation = |(external, ty)| {
            let internal =
                types_of.fresh_var(types_of.var_name(external), types_of.var_kind(external));
            (external, internal, ty)
        };
        Ok(externals.into_iter().zip(types).map(equation).collect())
    }

    fn witnesses(&mut self, equations: &[Equation], body: Term, span: Span) -> Term {
        equations
            .iter()
            .rfold(body, |body, &(external, internal, ty)| {
                self.program.term(
                    TermKind::Witness {
                        external,
                        internal,
                        ty,
                        body,
                    },
                    span,
                )
            })
    }
}
