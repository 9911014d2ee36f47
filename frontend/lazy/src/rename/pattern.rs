//! Patterns, which the parser has read as expressions.

use bumpalo::Bump;
use sheer_index::Kind;
use sheer_source::{Span, with_stack};

use super::scope::LocalName;
use super::{Meaning, Renamer, require_distinct};
use crate::resolved::{Binder, Block, Pattern, PatternKind};
use crate::symbols::PatternSynonym;
use crate::syntax::ast::{self, Decl, ExprKind, Ident, Literal, Path};
use crate::syntax::fixity::{self, Fixity};
use crate::{Outcome, count, error, unsupported};

/// What a row of patterns has bound so far.
#[derive(Default)]
pub(super) struct Bound<'a> {
    pub names: Vec<Ident<'a>>,
    /// Each `~p` is a variable, and then the binding of `p` to it.
    lazy: Vec<Decl<'a>>,
}

/// What a pattern means under `Strict`, if `is_strict`: `p` is `!p`, and `~p` is `p`.
pub fn strictened<'a>(arena: &'a Bump, pattern: ast::Expr<'a>, is_strict: bool) -> ast::Expr<'a> {
    match *pattern.bare().kind {
        _ if !is_strict => pattern,
        ExprKind::Lazy(inner) => inner,
        _ => ast::Builder::at(arena, pattern.span).expr(ExprKind::Bang(pattern)),
    }
}

impl<'a> Renamer<'_, 'a> {
    /// A row of patterns, and the bindings of their lazy parts. The variables stay in scope.
    pub(super) fn patterns(
        &mut self,
        patterns: &[ast::Expr<'a>],
    ) -> Outcome<(&'a [Pattern<'a>], Block<'a>)> {
        let (mut bound, is_strict) = (Bound::default(), self.syntax.has_extension("Strict"));
        let patterns = self.each(patterns, |this, one| {
            this.pattern(strictened(this.arena, one, is_strict), &mut bound)
        })?;
        require_distinct(bound.names)?;
        Ok((patterns, self.block_of(&bound.lazy, false)?))
    }

    fn pattern(&mut self, pattern: ast::Expr<'a>, bound: &mut Bound<'a>) -> Outcome<Pattern<'a>> {
        let earlier = bound.names.len();
        with_stack(|| self.pattern_form(pattern, bound)).or_else(|error| {
            bound.names.truncate(earlier);
            self.salvage_pattern(error, pattern, bound)
        })
    }

    fn pattern_form(
        &mut self,
        pattern: ast::Expr<'a>,
        bound: &mut Bound<'a>,
    ) -> Outcome<Pattern<'a>> {
        let span = pattern.span;
        let kind = match *pattern.kind {
            ExprKind::Wildcard => PatternKind::Wildcard,
            ExprKind::Variable(Path::Plain(name)) => {
                let binder = self.bind(Ident { name, span }, bound);
                return Ok(self.build(span).bind(binder));
            }
            ExprKind::As(name, inner) => {
                PatternKind::As(self.bind(name, bound), self.pattern(inner, bound)?)
            }
            ExprKind::Bang(inner) => PatternKind::Bang(self.pattern(inner, bound)?),
            ExprKind::Lazy(inner) => {
                let name = ast::invent(self.arena, "lazy", bound.lazy.len());
                let whole = ast::Builder::at(self.arena, span).variable(name);
                bound.lazy.push(Decl::Pattern(inner, whole));
                return self.pattern(whole, bound);
            }
            ExprKind::Annotated(inner, ty) => {
                let signature = self.pattern_signature(ty)?;
                PatternKind::Annotated(self.pattern(inner, bound)?, signature)
            }
            ExprKind::View(function, inner) => {
                PatternKind::View(self.expr(function)?, self.pattern(inner, bound)?)
            }
            ExprKind::Parenthesised(inner) => return self.pattern(inner, bound),
            ExprKind::Chain(links) => {
                let tree = fixity::resolve(links, self)?;
                return self.pattern(tree, bound);
            }
            ExprKind::List(elements) => {
                let elements = self.each(elements, |this, one| this.pattern(one, bound))?;
                return Ok(self.list_pattern(elements, span));
            }
            ExprKind::Constructor(_) => self.constructor_pattern(pattern, &[], span, bound)?,
            ExprKind::Apply(head, fields) => self.constructor_pattern(head, fields, span, bound)?,
            ExprKind::Record(head, fields, has_rest) => {
                let fields = self.positional_patterns(head, fields, has_rest)?;
                let kind = self.constructor_pattern(head, &fields, head.span, bound)?;
                return Ok(self.build(head.span).pattern(kind));
            }
            _ => return self.literal_pattern(pattern),
        };
        Ok(self.build(span).pattern(kind))
    }

    pub(super) fn bind(&mut self, name: Ident<'a>, bound: &mut Bound<'a>) -> Binder<'a> {
        let variable = self.symbols.fresh_variable();
        let local = LocalName {
            variable,
            fixity: Fixity::DEFAULT,
            owner: None,
        };
        self.values.bind(name.name, local);
        self.mention_binder(name, variable, Kind::Parameter);
        bound.names.push(name);
        Binder { variable, name }
    }

    fn constructor_pattern(
        &mut self,
        head: ast::Expr<'a>,
        fields: &[ast::Expr<'a>],
        span: Span,
        bound: &mut Bound<'a>,
    ) -> Outcome<PatternKind<'a>> {
        let path = match *head.bare().kind {
            ExprKind::Constructor(path) => path,
            ExprKind::Variable(Path::Plain("+")) if let &[n, k] = fields => {
                return self.n_plus_k(n, k, span, bound);
            }
            _ => {
                let title = "only a constructor can be applied in a pattern";
                return Err(error(title, head.span));
            }
        };
        let constructor = self.global(path, span)?;
        self.mention(path, head.bare().span, Meaning::Global(constructor));
        let synonym = self.symbols.pattern_synonyms.get(&constructor).copied();
        let arity = match synonym {
            Some(synonym) => synonym.arity,
            None => self
                .data_constructor(path, span)
                .map(|global| self.symbols.constructor(global).arity())?,
        };
        if fields.len() != arity {
            let (has, given) = (count(arity, "field"), fields.len());
            let title = format!("`{path}` has {has}, but this pattern gives it {given}");
            return Err(error(title, span));
        }
        let fields = self.each(fields, |this, one| this.pattern(one, bound))?;
        let Some(PatternSynonym { matcher, .. }) = synonym else {
            return Ok(PatternKind::Constructor(constructor, fields));
        };
        self.dependencies.globals.push(matcher);
        if arity != 1 {
            self.tuple(arity);
        }
        let build = self.build(span);
        Ok(build.view_of_just(
            build.global(matcher),
            match *fields {
                [only] => only,
                _ => build.tuple_pattern(fields),
            },
        ))
    }

    /// Haskell 98, section 3.17.2.
    fn n_plus_k(
        &mut self,
        n: ast::Expr<'a>,
        k: ast::Expr<'a>,
        span: Span,
        bound: &mut Bound<'a>,
    ) -> Outcome<PatternKind<'a>> {
        if !self.syntax.has_extension("NPlusKPatterns") && !self.syntax.has_extension("Haskell98") {
            return Err(error(
                "an n+k pattern needs the extension `NPlusKPatterns`",
                span,
            ));
        }
        let (ExprKind::Variable(_), ExprKind::Literal(Literal::Number(_))) = (n.kind, k.kind)
        else {
            return Err(error("an n+k pattern adds a number to a variable", span));
        };
        let (k, n, build) = (self.expr(k)?, self.pattern(n, bound)?, self.build(span));
        Ok(build.view_of_just(build.call("withoutAddend", &[k]), n))
    }

    fn list_pattern(&self, elements: &[Pattern<'a>], span: Span) -> Pattern<'a> {
        let [nil, cons] = ["Nil", "Cons"].map(|name| self.symbols.library(name));
        let build = self.build(span);
        let prepend = |rest, &first| build.deconstruct(cons, &[first, rest]);
        elements.iter().rfold(build.deconstruct(nil, &[]), prepend)
    }

    fn literal_pattern(&mut self, pattern: ast::Expr<'a>) -> Outcome<Pattern<'a>> {
        let (span, build) = (pattern.span, self.build(pattern.span));
        let char = |&code: &u32| build.pattern(PatternKind::Char(code));
        let value = match *pattern.kind {
            ExprKind::Literal(Literal::Char(code)) => return Ok(char(&code)),
            ExprKind::Literal(Literal::String(_))
                if self.syntax.has_extension("OverloadedStrings") =>
            {
                let literal = self.expr(pattern)?;
                return Ok(self.build(span).equal_to(literal));
            }
            ExprKind::Literal(Literal::String([])) => {
                return Ok(build.pattern(PatternKind::EmptyString));
            }
            ExprKind::Literal(Literal::String(codes)) => {
                let elements: Vec<_> = codes.iter().map(char).collect();
                return Ok(self.list_pattern(&elements, span));
            }
            ExprKind::Literal(Literal::Number(number)) => number.wrapped(),
            ExprKind::Negate(operand)
                if let ExprKind::Literal(Literal::Number(number)) = *operand.kind =>
            {
                number.wrapped().wrapping_neg()
            }
            ExprKind::Negate(operand) if let ExprKind::Annotated(number, _) = *operand.kind => {
                return self.literal_pattern(
                    ast::Builder::at(self.arena, span).expr(ExprKind::Negate(number)),
                );
            }
            ExprKind::TypeArgument(_) => {
                return Err(unsupported("type arguments in patterns", span));
            }
            _ => {
                let title = "this is an expression, and a pattern belongs here";
                return Err(error(title, span));
            }
        };
        let literal = self.expr(pattern)?;
        Ok(self.build(span).number_pattern(literal, value))
    }
}
