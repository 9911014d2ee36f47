//! Expressions, clauses and guards.

use sheer_source::{Span, with_stack};

use super::{Meaning, Renamer};
use crate::resolved::{Block, Clause, Expr, ExprKind, Guarded, Matches, Qualifier, Sugar};
use crate::symbols::{Global, Role};
use crate::syntax::ast::{self, Literal, Path, Statement};
use crate::syntax::fixity::{self, Fixity, Operators};
use crate::{Outcome, error};

impl<'a> Renamer<'_, 'a> {
    pub(super) fn expr(&mut self, expr: ast::Expr<'a>) -> Outcome<Expr<'a>> {
        self.look_around(expr);
        with_stack(|| self.form(expr)).or_else(|error| self.salvage_expr(error, expr))
    }

    fn form(&mut self, expr: ast::Expr<'a>) -> Outcome<Expr<'a>> {
        use ast::ExprKind as Written;
        let span = expr.span;
        let kind = match *expr.kind {
            Written::Variable(path) => return self.variable(path, span),
            Written::Constructor(path) => return self.constructor_or_builder(path, span),
            Written::Literal(literal @ Literal::String(_))
                if self.syntax.has_extension("OverloadedStrings") =>
            {
                let build = self.build(span);
                return Ok(build.call("fromString", &[build.expr(ExprKind::Literal(literal))]));
            }
            Written::Literal(literal) => ExprKind::Literal(literal),
            Written::Apply(function, arguments) => {
                ExprKind::Apply(self.expr(function)?, self.each(arguments, Self::expr)?)
            }
            Written::TypeArgument(ty) => ExprKind::TypeArgument(self.ty(ty)?),
            Written::Chain(links) => {
                let tree = fixity::resolve(links, self)?;
                return self.expr(tree);
            }
            Written::Negate(operand) => {
                let operand = self.expr(operand)?;
                return Ok(self.build(span).call("negate", &[operand]));
            }
            Written::Section(links) => {
                ExprKind::Expansion(Sugar::Section, self.section(links, span)?)
            }
            Written::Parenthesised(inner) => {
                ExprKind::Expansion(Sugar::Parentheses, self.expr(inner)?)
            }
            Written::Function(matches) => ExprKind::Function(self.matches(matches)?),
            Written::Case(scrutinee, matches) => {
                let scrutinee = scrutinee.map(|value| self.expr(value)).transpose()?;
                ExprKind::Case(scrutinee, self.matches(matches)?)
            }
            Written::Let(decls, body) => self
                .scoped(|this| Outcome::Ok(ExprKind::Let(this.block(decls)?, this.expr(body)?)))?,
            Written::If(test, yes, no) => {
                ExprKind::If(self.expr(test)?, self.expr(yes)?, self.expr(no)?)
            }
            Written::Do(statements) => {
                ExprKind::Expansion(Sugar::Do, self.scoped(|this| this.statements(statements))?)
            }
            Written::List(elements) => ExprKind::List(self.each(elements, Self::expr)?),
            Written::Comprehension(body, guards) => {
                let Guarded { guards, body } = self.guarded(ast::Guarded { guards, body })?;
                ExprKind::Comprehension(body, guards)
            }
            Written::Annotated(inner, ty) => {
                let signature = self.signature(ty)?;
                let inner = self.under_signature(Some(signature), |this| this.expr(inner))?;
                ExprKind::Annotated(inner, signature)
            }
            Written::Record(head, fields, has_rest) => {
                return self.record(head, fields, has_rest, span);
            }
            Written::Wildcard
            | Written::As(..)
            | Written::Lazy(_)
            | Written::Bang(_)
            | Written::View(..) => {
                let title = "this is a pattern, and an expression belongs here";
                return Err(error(title, span));
            }
        };
        Ok(self.build(span).expr(kind))
    }

    pub(super) fn variable(&mut self, path: Path<'a>, span: Span) -> Outcome<Expr<'a>> {
        let kind = if let Path::Plain(name) = path
            && let Some(local) = self.values.get(name)
        {
            if let Some(owner) = local.owner {
                self.dependencies.note(owner);
            }
            self.mention(path, span, Meaning::Local(local.variable));
            ExprKind::Local(local.variable)
        } else {
            let global = self.global(path, span)?;
            self.dependencies.globals.push(global);
            ExprKind::Global(global)
        };
        Ok(self.build(span).expr(kind))
    }

    fn constructor_or_builder(&mut self, path: Path<'a>, span: Span) -> Outcome<Expr<'a>> {
        let global = self.global(path, span)?;
        match self.symbols.pattern_synonyms.get(&global) {
            Some(synonym) if synonym.is_bidirectional => self.dependencies.globals.push(global),
            Some(_) => {
                return Err(error(
                    format!("`{path}` can only be used as a pattern"),
                    span,
                ));
            }
            None => {}
        }
        Ok(self.build(span).global(global))
    }

    pub(super) fn global(&mut self, path: Path<'a>, span: Span) -> Outcome<Global> {
        if let Path::Tuple(size) = path {
            self.tuple(size);
            return Ok(self.symbols.tuple_constructor(size));
        }
        let global = (self.top).value(self.symbols, path, span, self.values.names())?;
        self.mention(path, span, Meaning::Global(global));
        Ok(global)
    }

    pub(super) fn data_constructor(&mut self, path: Path<'a>, span: Span) -> Outcome<Global> {
        let global = self.global(path, span)?;
        match self.symbols[global].role {
            Role::Constructor(..) => Ok(global),
            _ => Err(error(format!("`{path}` is not a constructor"), span)),
        }
    }

    fn matches(&mut self, matches: ast::Matches<'a>) -> Outcome<Matches<'a>> {
        Ok(Matches {
            clauses: self.each(matches.clauses, Self::clause)?,
            what: matches.what,
            is_written: matches.is_written,
        })
    }

    fn clause(&mut self, clause: ast::Clause<'a>) -> Outcome<Clause<'a>> {
        self.scoped(|this| {
            let (patterns, lazy) = this.patterns(clause.patterns)?;
            Ok(Clause {
                patterns,
                lazy,
                wheres: this.block(clause.wheres)?,
                bodies: this.each(clause.bodies, Self::guarded)?,
                span: clause.span,
            })
        })
    }

    /// `pattern -> body`
    pub(super) fn simple_clause(
        &mut self,
        pattern: ast::Expr<'a>,
        body: impl FnOnce(&mut Self) -> Outcome<Expr<'a>>,
    ) -> Outcome<Clause<'a>> {
        self.scoped(|this| {
            let ((patterns, lazy), body) = (this.patterns(&[pattern])?, body(this)?);
            let clause = this.build(pattern.span).clause(patterns, body);
            Ok(Clause { lazy, ..clause })
        })
    }

    fn guarded(&mut self, guarded: ast::Guarded<'a>) -> Outcome<Guarded<'a>> {
        self.scoped(|this| {
            let mut guards = Vec::new();
            for &statement in guarded.guards {
                let (qualifier, lazy) = this.qualifier(statement)?;
                guards.push(qualifier);
                guards.extend((!lazy.groups.is_empty()).then_some(Qualifier::Let(lazy)));
            }
            let (guards, body) = (this.slice(&guards), this.expr(guarded.body)?);
            Ok(Guarded { guards, body })
        })
    }

    /// A statement, and what its lazy patterns bind. Its variables stay in scope.
    pub(super) fn qualifier(
        &mut self,
        statement: Statement<'a>,
    ) -> Outcome<(Qualifier<'a>, Block<'a>)> {
        Ok(match statement {
            Statement::Plain(expr) => (Qualifier::Test(self.expr(expr)?), Block::default()),
            Statement::Let(decls, _) => (Qualifier::Let(self.block(decls)?), Block::default()),
            Statement::Bind(pattern, value) => {
                let (value, (patterns, lazy)) = (self.expr(value)?, self.patterns(&[pattern])?);
                (Qualifier::Bind(patterns[0], value), lazy)
            }
        })
    }
}

impl<'a> Operators<ast::Expr<'a>> for Renamer<'_, 'a> {
    fn fixity(&mut self, operator: ast::Expr<'a>) -> Outcome<(Fixity, Span)> {
        use ast::ExprKind::{Constructor, Variable};
        let fixity = match *operator.kind {
            Variable(Path::Plain(name)) if let Some(local) = self.values.get(name) => local.fixity,
            Variable(path) | Constructor(path) => match self.global(path, operator.span) {
                Ok(global) => self.symbols[global].fixity,
                Err(error) => self.survive(error).map(|()| Fixity::DEFAULT)?,
            },
            _ => unreachable!("an operator is a name"),
        };
        Ok((fixity, operator.span))
    }

    fn binary(&mut self, operator: ast::Expr<'a>, sides: [ast::Expr<'a>; 2]) -> ast::Expr<'a> {
        ast::Builder::at(self.arena, sides[0].span.to(sides[1].span)).apply(operator, &sides)
    }

    fn negate(&mut self, minus: Span, operand: ast::Expr<'a>) -> ast::Expr<'a> {
        ast::Builder::at(self.arena, minus.to(operand.span)).expr(ast::ExprKind::Negate(operand))
    }
}
