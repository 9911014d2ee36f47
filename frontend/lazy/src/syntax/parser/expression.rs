//! Chains of operators, applications, and the expressions that start with a keyword.

use sheer_source::{Cursor, Span};

use super::{Parser, is_constructor};
use crate::syntax::ast::{Clause, Expr, ExprKind, Guarded, Path, Statement};
use crate::syntax::build::Builder;
use crate::syntax::fixity::Link;
use crate::syntax::token::Token;
use crate::{Outcome, error};

impl<'a> Parser<'a, '_> {
    pub(super) fn expr(&mut self) -> Outcome<Expr<'a>> {
        let expr = self.chain()?;
        self.annotation(expr)
    }

    pub(super) fn annotation(&mut self, expr: Expr<'a>) -> Outcome<Expr<'a>> {
        if !self.accept("::") {
            return Ok(expr);
        }
        let ty = self.ty()?;
        Ok(self.builder(expr.span).expr(ExprKind::Annotated(expr, ty)))
    }

    pub(super) fn chain(&mut self) -> Outcome<Expr<'a>> {
        let (start, mut links) = (self.here(), Vec::new());
        self.links(&mut links)?;
        if let Some(Link::Operator(_)) = links.last() {
            links.push(Link::Operand(self.lacks_expression()?));
        }
        Ok(self.joined(start, &links))
    }

    pub(super) fn joined(&self, start: Span, links: &[Link<Expr<'a>>]) -> Expr<'a> {
        match *links {
            [Link::Operand(only)] => only,
            _ => self.builder(start).expr(ExprKind::Chain(self.slice(links))),
        }
    }

    /// Operands and operators. The last is an operator only if a `)` follows.
    pub(super) fn links(&mut self, links: &mut Vec<Link<Expr<'a>>>) -> Outcome<()> {
        loop {
            if self.is("-") {
                links.push(Link::Minus(self.advance().span));
            }
            links.push(Link::Operand(self.nested(|this| this.application())?));
            match self.operator()? {
                Some((path, span)) => links.push(Link::Operator(self.named(path, span))),
                None => return Ok(()),
            }
            if self.is(")") {
                return Ok(());
            }
        }
    }

    pub(super) fn named(&self, path: Path<'a>, span: Span) -> Expr<'a> {
        let arena = self.arena;
        Builder { arena, span }.expr(match path {
            Path::Plain(":") | Path::Qualified(_, ":") => {
                ExprKind::Constructor(Path::Library("Cons"))
            }
            _ if is_constructor(path) => ExprKind::Constructor(path),
            _ => ExprKind::Variable(path),
        })
    }

    fn application(&mut self) -> Outcome<Expr<'a>> {
        if let Some(form) = self.keyword_form()? {
            return Ok(form);
        }
        let function = self.required_operand()?;
        let mut arguments = Vec::new();
        while let Some(argument) = self.argument()? {
            arguments.push(argument);
        }
        Ok(self.builder(function.span).apply(function, &arguments))
    }

    fn argument(&mut self) -> Outcome<Option<Expr<'a>>> {
        if self.peek() == Token::Prefix('@') {
            let start = self.advance().span;
            let ty = self.required_type_atom()?;
            return Ok(Some(self.builder(start).expr(ExprKind::TypeArgument(ty))));
        }
        match self.peek() {
            Token::Reserved("do" | "\\" | "case") => self.keyword_form(),
            _ => self.operand(),
        }
    }

    fn keyword_form(&mut self) -> Outcome<Option<Expr<'a>>> {
        let form = match self.peek() {
            Token::Reserved("\\") => Self::lambda,
            Token::Reserved("let") => Self::let_in,
            Token::Reserved("if") => Self::conditional,
            Token::Reserved("case") => Self::case,
            Token::Reserved("do") => Self::do_block,
            _ => return Ok(None),
        };
        let start = self.advance().span;
        self.nested(|this| form(this, start)).map(Some)
    }

    fn lambda(&mut self, start: Span) -> Outcome<Expr<'a>> {
        if self.accept("case") {
            let clauses = self.block(Self::alternative)?;
            let build = self.builder(start);
            return Ok(build.expr(ExprKind::Function(build.written("case", &clauses))));
        }
        let mut patterns = vec![self.required_operand()?];
        while let Some(pattern) = self.operand()? {
            patterns.push(pattern);
        }
        self.expect("->")?;
        let body = self.expr()?;
        Ok(self.builder(start).lambda(&patterns, body))
    }

    fn let_in(&mut self, start: Span) -> Outcome<Expr<'a>> {
        let decls = self.decls()?;
        self.expect_continuation("in")?;
        let body = self.expr()?;
        Ok(self.builder(start).expr(ExprKind::Let(decls, body)))
    }

    fn conditional(&mut self, start: Span) -> Outcome<Expr<'a>> {
        let has_braces = self.accept("{");
        if has_braces || self.is("|") {
            // The guards of a multi-way `if` are laid out like a block.
            let column = if has_braces { 1 } else { self.current().column };
            let bodies = self.indented(column - 1, |parser| parser.bodies("->"))?;
            if has_braces {
                self.expect("}")?;
            }
            let build = self.builder(start);
            let clause = Clause {
                patterns: &[],
                bodies,
                wheres: &[],
                span: build.span,
            };
            let matches = build.written("multi-way if", &[clause]);
            return Ok(build.expr(ExprKind::Case(None, matches)));
        }
        let condition = self.expr()?;
        self.expect_continuation("then")?;
        let yes = self.expr()?;
        self.expect_continuation("else")?;
        let no = self.expr()?;
        Ok(self.builder(start).expr(ExprKind::If(condition, yes, no)))
    }

    fn case(&mut self, start: Span) -> Outcome<Expr<'a>> {
        let scrutinee = self.expr()?;
        self.expect("of")?;
        let clauses = self.block(Self::alternative)?;
        let build = self.builder(start);
        let matches = build.written("case", &clauses);
        Ok(build.expr(ExprKind::Case(Some(scrutinee), matches)))
    }

    fn alternative(&mut self) -> Outcome<Clause<'a>> {
        let pattern = self.chain()?;
        self.clause(pattern.span, &[pattern], "->")
    }

    /// What follows the patterns of a clause.
    pub(super) fn clause(
        &mut self,
        start: Span,
        patterns: &[Expr<'a>],
        sign: &str,
    ) -> Outcome<Clause<'a>> {
        Ok(Clause {
            patterns: self.slice(patterns),
            bodies: self.bodies(sign)?,
            wheres: self.where_block()?,
            span: self.since(start),
        })
    }

    fn bodies(&mut self, sign: &str) -> Outcome<&'a [Guarded<'a>]> {
        let mut bodies = Vec::new();
        loop {
            let guards = match self.accept("|") {
                true => self.statements()?,
                false => &[],
            };
            self.expect(sign)?;
            let body = self.expr_or_skip()?;
            bodies.push(Guarded { guards, body });
            if guards.is_empty() || !self.is("|") {
                return Ok(self.slice(&bodies));
            }
        }
    }

    fn do_block(&mut self, start: Span) -> Outcome<Expr<'a>> {
        // As in GHC, it need not be indented further than the block around it.
        let mut statements = self.block_from(self.indent.max(2), Self::statement)?;
        if !matches!(statements.last(), Some(Statement::Plain(_))) {
            let span = statements.last().map_or(start, Statement::span);
            self.survive(error("a `do` block must end with an expression", span))?;
            statements.push(Statement::Plain(self.stand_in()));
        }
        let statements = self.slice(&statements);
        Ok(self.builder(start).expr(ExprKind::Do(statements)))
    }

    pub(super) fn statements(&mut self) -> Outcome<&'a [Statement<'a>]> {
        let statements = self.separated_by(",", Self::statement)?;
        Ok(self.slice(&statements))
    }

    fn statement(&mut self) -> Outcome<Statement<'a>> {
        let start = self.here();
        if self.accept("let") {
            let decls = self.decls()?;
            if self.current().token != Token::Reserved("in") {
                return Ok(Statement::Let(decls, self.since(start)));
            }
            self.expect_continuation("in")?;
            let body = self.expr()?;
            let whole = self.builder(start).expr(ExprKind::Let(decls, body));
            return Ok(Statement::Plain(whole));
        }
        let expr = self.expr()?;
        if self.accept("<-") {
            return Ok(Statement::Bind(expr, self.expr()?));
        }
        Ok(Statement::Plain(expr))
    }
}
