//! The expressions and patterns that need no parentheses to be an argument.

use sheer_source::{Cursor, Span};

use super::{Parser, spells};
use crate::syntax::ast::{Expr, ExprKind, Field, Ident, Literal, Path, TypeKind, invent};
use crate::syntax::fixity::Link;
use crate::syntax::token::Token;
use crate::{Outcome, unsupported};

impl<'a> Parser<'a, '_> {
    pub(super) fn required_operand(&mut self) -> Outcome<Expr<'a>> {
        let operand = self.nested(|this| this.operand())?;
        operand.map_or_else(|| self.lacks_expression(), Ok)
    }

    pub(super) fn operand(&mut self) -> Outcome<Option<Expr<'a>>> {
        let (start, token) = (self.here(), self.peek());
        if !starts_operand(token) {
            return Ok(None);
        }
        self.advance();
        let kind = match token {
            Token::Variable(Path::Plain(name)) if self.accept("@") => {
                ExprKind::As(Ident { name, span: start }, self.required_operand()?)
            }
            Token::Variable(path) => ExprKind::Variable(path),
            Token::Constructor(path) => ExprKind::Constructor(path),
            Token::Literal(literal) => ExprKind::Literal(literal),
            Token::Unboxed(number, ty) => {
                let build = self.builder(start);
                let literal = build.expr(ExprKind::Literal(Literal::Number(number)));
                ExprKind::Annotated(literal, build.ty(TypeKind::Constructor(Path::Library(ty))))
            }
            Token::Prefix('!') => ExprKind::Bang(self.required_operand()?),
            Token::Prefix(_) => ExprKind::Lazy(self.required_operand()?),
            Token::Reserved("(") => self.parenthesised(start)?,
            Token::Reserved("[") => self.bracketed(start)?,
            _ => ExprKind::Wildcard,
        };
        let mut operand = self.builder(start).expr(kind);
        while self.accept("{") {
            let record = self.indented(0, |parser| parser.record(operand))?;
            operand = self.builder(start).expr(record);
        }
        Ok(Some(operand))
    }

    fn record(&mut self, record: Expr<'a>) -> Outcome<ExprKind<'a>> {
        let fields = self.listed("}", |parser| match parser.accept("..") {
            true => Ok(None),
            false => parser.field().map(Some),
        })?;
        let has_rest = fields.iter().any(Option::is_none);
        let fields: Vec<_> = fields.into_iter().flatten().collect();
        Ok(ExprKind::Record(record, self.slice(&fields), has_rest))
    }

    fn field(&mut self) -> Outcome<Field<'a>> {
        let (label, span) = self.path()?;
        let value = match self.accept("=") {
            true => self.component()?,
            false => self.builder(span).variable(label.name()),
        };
        Ok(Field { label, span, value })
    }

    /// An expression, or a view pattern.
    fn component(&mut self) -> Outcome<Expr<'a>> {
        let expr = self.expr()?;
        self.view(expr)
    }

    fn view(&mut self, expr: Expr<'a>) -> Outcome<Expr<'a>> {
        if !self.accept("->") {
            return Ok(expr);
        }
        let pattern = self.nested(|this| this.component())?;
        Ok(self.builder(expr.span).expr(ExprKind::View(expr, pattern)))
    }

    fn parenthesised(&mut self, start: Span) -> Outcome<ExprKind<'a>> {
        if self.accept(")") {
            return Ok(ExprKind::Constructor(Path::Tuple(0)));
        }
        if self.is(",") {
            return self.tuple(start, None);
        }
        let (inside, mut links) = (self.here(), Vec::new());
        let is_negation = self.is("-") && !spells(self.peek_at(1), ")");
        let is_symbolic = !self.is("`");
        if !is_negation && let Some((path, span)) = self.operator()? {
            let operator = self.named(path, span);
            if is_symbolic && self.accept(")") {
                return Ok(*operator.kind);
            }
            links.push(Link::Operator(operator));
        }
        self.links(&mut links)?;
        match links[..] {
            [Link::Operator(first), .., Link::Operator(_)] if self.is_hash(first) => {
                return Err(unsupported("unboxed tuples", start));
            }
            [Link::Operator(_), .., Link::Operator(_)] => {
                return Err(self.unexpected("an expression"));
            }
            [Link::Operator(_), ..] | [.., Link::Operator(_)] => {
                self.expect(")")?;
                return Ok(ExprKind::Section(self.slice(&links)));
            }
            _ => {}
        }
        let first = self.annotation(self.joined(inside, &links))?;
        let first = self.view(first)?;
        match self.accept(")") {
            true => Ok(ExprKind::Parenthesised(first)),
            false => self.tuple(start, Some(first)),
        }
    }

    fn is_hash(&self, operator: Expr<'a>) -> bool {
        matches!(operator.kind, ExprKind::Variable(Path::Plain("#")))
    }

    /// The rest of a tuple. If it lacks components, it is a function of them.
    fn tuple(&mut self, start: Span, first: Option<Expr<'a>>) -> Outcome<ExprKind<'a>> {
        let mut parts = vec![first];
        while self.accept(",") {
            let is_absent = self.is(",") || self.is(")");
            parts.push((!is_absent).then(|| self.component()).transpose()?);
        }
        self.expect(")")?;
        if parts.iter().all(Option::is_none) {
            return Ok(ExprKind::Constructor(Path::Tuple(parts.len())));
        }
        let build = self.builder(start);
        let given: Vec<_> = parts.iter().flatten().copied().collect();
        if given.len() == parts.len() {
            return Ok(*build.tuple(&given).kind);
        }
        let name = |index| build.variable(invent(self.arena, "part", index));
        let mut order: Vec<_> = (0..parts.len()).collect();
        let tuple = build.tuple(&order.iter().map(|&i| name(i)).collect::<Vec<_>>());
        order.sort_by_key(|&index| parts[index].is_none());
        let params: Vec<_> = order.into_iter().map(name).collect();
        Ok(*build.apply(build.lambda(&params, tuple), &given).kind)
    }

    fn bracketed(&mut self, start: Span) -> Outcome<ExprKind<'a>> {
        if self.accept("]") {
            return Ok(ExprKind::List(&[]));
        }
        let mut elements = self.separated_by(",", Self::component)?;
        if elements.len() == 1 && self.accept("|") {
            let qualifiers = self.statements()?;
            if self.is("|") {
                return Err(unsupported("parallel comprehensions", self.here()));
            }
            self.expect("]")?;
            return Ok(ExprKind::Comprehension(elements[0], qualifiers));
        }
        if elements.len() > 2 || !self.accept("..") {
            self.expect("]")?;
            return Ok(ExprKind::List(self.slice(&elements)));
        }
        let function = match (elements.len(), self.is("]")) {
            (1, true) => "enumFrom",
            (1, false) => "enumFromTo",
            (_, true) => "enumFromThen",
            (_, false) => "enumFromThenTo",
        };
        if !self.is("]") {
            elements.push(self.expr()?);
        }
        self.expect("]")?;
        Ok(*self.builder(start).call(function, &elements).kind)
    }
}

fn starts_operand(token: Token) -> bool {
    matches!(
        token,
        Token::Variable(_)
            | Token::Constructor(_)
            | Token::Literal(_)
            | Token::Unboxed(..)
            | Token::Prefix('!' | '~')
            | Token::Reserved("(" | "[" | "_")
    )
}
