//! List comprehensions. Each qualifier wraps a term that is itself a list:
//!
//! ```text
//! [e | x <- xs, p x]        generate x from xs: if p x then [e] else []
//! ```

use sheer_source::with_stack;

use super::expression::Elaborated;
use crate::checker::Checker;
use crate::syntax::ast::{Expr, Statement};
use crate::typed::{Generator, Term};
use crate::types::Ty;

impl<'a> Checker<'a> {
    pub(super) fn comprehension(
        &mut self,
        result: Expr<'a>,
        qualifiers: &'a [Statement<'a>],
        element: Ty,
    ) -> Elaborated<'a> {
        let Some((&first, rest)) = qualifiers.split_first() else {
            let result = self.check(result, element)?;
            return Ok(self.term(Term::List(element, self.slice(&[result]))));
        };
        let rest = |checker: &mut Self| with_stack(|| checker.comprehension(result, rest, element));
        match first {
            Statement::Plain(condition) => {
                let (condition, yes) = (self.check_bool(condition)?, rest(self)?);
                Ok(self.term(Term::If(
                    condition,
                    yes,
                    self.term(Term::List(element, &[])),
                )))
            }
            Statement::Let(decls, _) => self.bindings(decls, rest),
            Statement::Bind(pattern, source) => {
                let from = self.unknown();
                let list = self.types.list(from);
                let source = self.check(source, list)?;
                self.here.lambdas += 1;
                let (pattern, body) = self.under_pattern(pattern, from, rest)?;
                self.here.lambdas -= 1;
                Ok(self.term(Term::Generate(self.arena.alloc(Generator {
                    source,
                    from,
                    to: element,
                    pattern,
                    body,
                }))))
            }
        }
    }
}
