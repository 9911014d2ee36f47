//! Sections and `do` blocks (Haskell 2010, sections 3.5 and 3.14).

use sheer_source::Span;

use super::Renamer;
use crate::resolved::{Block, Clause, Expr, ExprKind, Pattern, PatternKind, Qualifier, Sugar};
use crate::syntax::ast::{self, Statement};
use crate::syntax::fixity::{self, Link};
use crate::{Outcome, error};

impl<'a> Renamer<'_, 'a> {
    /// `(a +)` is `(+) a`, and `(+ b)` is `\x -> x + b`, with `b` evaluated at most once.
    pub(super) fn section(
        &mut self,
        links: &[Link<ast::Expr<'a>>],
        span: Span,
    ) -> Outcome<Expr<'a>> {
        let kind = &ast::ExprKind::Wildcard;
        let hole = Link::Operand(ast::Expr { kind, span });
        let (whole, missing) = match links[0] {
            Link::Operator(_) => ([&[hole], links].concat(), 0),
            _ => ([links, &[hole]].concat(), 1),
        };
        let (operator, given) = match *fixity::resolve(&whole, self)?.kind {
            ast::ExprKind::Apply(operator, sides)
                if matches!(sides[missing].kind, ast::ExprKind::Wildcard) =>
            {
                (self.expr(operator)?, self.expr(sides[1 - missing])?)
            }
            _ => {
                let note = "the section's operator must bind less tightly than any beside it";
                let title = "the operand of this section needs parentheses";
                return Err(error(title, span).with_note(note));
            }
        };
        let build = self.build(span);
        Ok(match given.bare().kind {
            _ if missing == 1 => build.apply(operator, &[given]),
            ExprKind::Local(_)
            | ExprKind::Global(_)
            | ExprKind::Constructor(_)
            | ExprKind::Literal(_) => {
                let left = build.fresh(" left");
                build.lambda(
                    &[left],
                    build.apply(operator, &[build.variable(left), given]),
                )
            }
            _ => build.call("rightSection", &[operator, given]),
        })
    }

    /// A `do` block. It takes no more stack for being long.
    pub(super) fn statements(&mut self, statements: &[Statement<'a>]) -> Outcome<Expr<'a>> {
        let Some((&Statement::Plain(last), earlier)) = statements.split_last() else {
            unreachable!("a block ends with an expression");
        };
        let steps = self.each(earlier, Self::qualifier)?;
        let mut rest = self.expr(last)?;
        for (&(step, lazy), statement) in steps.iter().zip(earlier).rev() {
            rest = self.build(rest.span).expansion(Sugar::Do, rest);
            rest = self.sequence(step, lazy, rest, statement.span());
        }
        Ok(rest)
    }

    fn sequence(
        &self,
        first: Qualifier<'a>,
        lazy: Block<'a>,
        rest: Expr<'a>,
        span: Span,
    ) -> Expr<'a> {
        let build = self.build(span);
        match first {
            Qualifier::Test(action) => build.call(">>", &[action, rest]),
            Qualifier::Let(block) => build.expr(ExprKind::Let(block, rest)),
            Qualifier::Bind(pattern, action) => {
                let success = build.clause(&[pattern], rest);
                let mut clauses = vec![Clause { lazy, ..success }];
                if self.is_failable(pattern) {
                    let words = "Pattern match failure in do expression at ";
                    let failure = build.call("fail", &[build.expr(ExprKind::Location(words))]);
                    clauses.push(build.clause(&[build.wildcard()], failure));
                }
                build.call(">>=", &[action, build.function("do block", &clauses)])
            }
        }
    }

    fn is_failable(&self, pattern: Pattern<'a>) -> bool {
        let is_alone = |global| {
            self.symbols[self.symbols.owner(global).0]
                .constructors
                .len()
                == 1
        };
        let mut pending = vec![pattern];
        while let Some(pattern) = pending.pop() {
            match *pattern.kind {
                PatternKind::Wildcard => {}
                PatternKind::Annotated(inner, _)
                | PatternKind::As(_, inner)
                | PatternKind::Bang(inner)
                | PatternKind::View(_, inner) => pending.push(inner),
                PatternKind::Constructor(global, parts) if is_alone(global) => {
                    pending.extend(parts)
                }
                _ => return true,
            }
        }
        false
    }
}
