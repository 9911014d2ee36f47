//! Patterns, which the parser has read as expressions.

use sheer_source::{Span, with_stack};

use super::scope::LocalName;
use super::{Renamer, require_distinct};
use crate::resolved::{Binder, Block, Pattern, PatternKind};
use crate::syntax::ast::{self, Decl, ExprKind, Ident, Literal, Path};
use crate::syntax::fixity::{self, Fixity};
use crate::{Outcome, count, error, unsupported};

/// What a row of patterns has bound so far.
#[derive(Default)]
struct Bound<'a> {
    names: Vec<Ident<'a>>,
    /// Each `~p` is a variable, and then the binding of `p` to it.
    lazy: Vec<Decl<'a>>,
}

impl<'a> Renamer<'_, 'a> {
    /// A row of patterns, and the bindings of their lazy parts. The variables stay in scope.
    pub(super) fn patterns(
        &mut self,
        patterns: &[ast::Expr<'a>],
    ) -> Outcome<(&'a [Pattern<'a>], Block<'a>)> {
        let mut bound = Bound::default();
        let patterns = self.each(patterns, |this, one| this.pattern(one, &mut bound))?;
        require_distinct(bound.names)?;
        Ok((patterns, self.block(&bound.lazy)?))
    }

    fn pattern(&mut self, pattern: ast::Expr<'a>, bound: &mut Bound<'a>) -> Outcome<Pattern<'a>> {
        with_stack(|| self.pattern_form(pattern, bound))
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
                let name = ast::invent(self.arena, "lazy", span.start as usize);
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

    fn bind(&mut self, name: Ident<'a>, bound: &mut Bound<'a>) -> Binder<'a> {
        let variable = self.symbols.fresh_variable();
        let local = LocalName {
            variable,
            fixity: Fixity::DEFAULT,
            owner: None,
        };
        self.values.bind(name.name, local);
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
            ExprKind::Variable(Path::Plain("+")) => return Err(unsupported("n+k patterns", span)),
            _ => {
                let title = "only a constructor can be applied in a pattern";
                return Err(error(title, head.span));
            }
        };
        let constructor = self.data_constructor(path, span)?;
        let arity = self.symbols.constructor(constructor).arity();
        if fields.len() != arity {
            let (has, given) = (count(arity, "field"), fields.len());
            let title = format!("`{path}` has {has}, but this pattern gives it {given}");
            return Err(error(title, span));
        }
        let fields = self.each(fields, |this, one| this.pattern(one, bound))?;
        Ok(PatternKind::Constructor(constructor, fields))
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
                -number.wrapped() << 1 >> 1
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
