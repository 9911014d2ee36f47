//! The forms that are defined by translation, which is done one layer at a time.

use sheer_source::Span;

use crate::checker::Checker;
use crate::syntax::ast::{Expr, ExprKind, Path, Statement};
use crate::syntax::fixity::{self, Fixity, Link, Operators};
use crate::{Outcome, error};

impl<'a> Checker<'a> {
    /// `expr` with its outermost layer in a form that has a typing rule of its own.
    pub(super) fn plain(&mut self, mut expr: Expr<'a>) -> Outcome<Expr<'a>> {
        loop {
            let build = self.build(expr.span);
            expr = match *expr.kind {
                ExprKind::Parenthesised(inner) => inner,
                ExprKind::Chain(links) => fixity::resolve(links, self)?,
                ExprKind::Negate(operand) => build.call("negate", &[operand]),
                ExprKind::Section(links) => self.section(links, expr.span)?,
                ExprKind::Do(statements) => self.statements(statements),
                ExprKind::Record(record, fields, has_rest) => {
                    self.record(record, fields, has_rest, expr.span)?
                }
                _ => return Ok(expr),
            };
        }
    }

    /// `(a +)` is `(+) a`, and `(+ b)` is `\x -> x + b`, with `b` evaluated at most once.
    fn section(&mut self, links: &[Link<Expr<'a>>], span: Span) -> Outcome<Expr<'a>> {
        let build = self.build(span);
        let (left, right) = (build.variable(" left"), build.variable(" right"));
        let whole = match links[0] {
            Link::Operator(_) => [&[Link::Operand(left)], links].concat(),
            _ => [links, &[Link::Operand(right)]].concat(),
        };
        let is = |one: Expr, other: Expr| std::ptr::eq(one.kind, other.kind);
        match *fixity::resolve(&whole, self)?.kind {
            ExprKind::Apply(operator, &[given, hole]) if is(hole, right) => {
                Ok(build.apply(operator, &[given]))
            }
            ExprKind::Apply(operator, &[hole, given]) if is(hole, left) => {
                Ok(match given.bare().kind {
                    ExprKind::Variable(_) | ExprKind::Constructor(_) | ExprKind::Literal(_) => {
                        build.lambda(&[left], build.apply(operator, &[left, given]))
                    }
                    _ => build.call("rightSection", &[operator, given]),
                })
            }
            _ => Err(error("the operand of this section needs parentheses", span)
                .with_note("the section's operator must bind less tightly than any beside it")),
        }
    }

    /// The first statement of a `do` block, joined to the rest.
    fn statements(&mut self, statements: &'a [Statement<'a>]) -> Expr<'a> {
        let (first, rest) = match statements {
            [Statement::Plain(last)] => return *last,
            _ => statements
                .split_first()
                .expect("a block ends with an expression"),
        };
        let rest = self
            .build(rest.first().map_or(Span::NONE, span_of))
            .expr(ExprKind::Do(rest));
        let build = self.build(span_of(first));
        match *first {
            Statement::Plain(action) => build.call(">>", &[action, rest]),
            Statement::Let(decls, _) => build.expr(ExprKind::Let(decls, rest)),
            Statement::Bind(pattern, action) => {
                let mut clauses = vec![build.clause(&[pattern], rest)];
                if self.may_fail(pattern) {
                    let message = build.expr(ExprKind::Location(
                        "Pattern match failure in do expression at ",
                    ));
                    let failure = build.call("fail", &[message]);
                    clauses.push(build.clause(&[build.expr(ExprKind::Wildcard)], failure));
                }
                build.call(">>=", &[action, build.function("do block", &clauses)])
            }
        }
    }

    fn may_fail(&mut self, pattern: Expr<'a>) -> bool {
        let mut pending = vec![pattern];
        while let Some(pattern) = pending.pop() {
            match *pattern.kind {
                ExprKind::Variable(_) | ExprKind::Wildcard | ExprKind::Lazy(_) => {}
                ExprKind::Parenthesised(inner)
                | ExprKind::Annotated(inner, _)
                | ExprKind::As(_, inner)
                | ExprKind::Bang(inner)
                | ExprKind::View(_, inner) => pending.push(inner),
                ExprKind::Apply(head, parts) => pending.extend(parts.iter().chain([&head])),
                ExprKind::Record(head, fields, _) => {
                    pending.extend(fields.iter().map(|field| field.value).chain([head]));
                }
                ExprKind::Chain(links) => pending.extend(fixity::resolve(links, self).ok()),
                ExprKind::Constructor(path) if self.is_only_constructor(path, pattern.span) => {}
                _ => return true,
            }
        }
        false
    }

    fn is_only_constructor(&mut self, path: Path<'a>, span: Span) -> bool {
        let found = self.lookup_constructor(path, span);
        found.map_or(true, |(tycon, ..)| {
            self.tycons[tycon].constructors.len() == 1
        })
    }
}

fn span_of(statement: &Statement) -> Span {
    match *statement {
        Statement::Bind(pattern, value) => pattern.span.to(value.span),
        Statement::Let(_, span) => span,
        Statement::Plain(expr) => expr.span,
    }
}

impl<'a> Operators<Expr<'a>> for Checker<'a> {
    fn fixity(&mut self, operator: Expr<'a>) -> Outcome<(Fixity, Span)> {
        let fixity = match *operator.kind {
            ExprKind::Variable(Path::Plain(name)) if let Some(local) = self.values.get(name) => {
                self.locals[local].fixity
            }
            ExprKind::Variable(path) | ExprKind::Constructor(path) => {
                let global = self.lookup_global(path, operator.span)?;
                self.globals[global].fixity
            }
            _ => unreachable!("an operator is a name"),
        };
        Ok((fixity, operator.span))
    }

    fn binary(&mut self, operator: Expr<'a>, left: Expr<'a>, right: Expr<'a>) -> Expr<'a> {
        self.build(left.span.to(right.span))
            .apply(operator, &[left, right])
    }

    fn negate(&mut self, minus: Span, operand: Expr<'a>) -> Expr<'a> {
        self.build(minus.to(operand.span))
            .expr(ExprKind::Negate(operand))
    }
}
