//! In a module that is being salvaged, a phrase that cannot be resolved gives way to one that fits
//! anywhere, so that the names around it still get their meanings.

use sheer_source::Diagnostic;

use super::Renamer;
use super::pattern::Bound;
use crate::Outcome;
use crate::resolved::{Expr, Pattern, PatternKind};
use crate::syntax::{ast, free};

impl<'a> Renamer<'_, 'a> {
    /// Fails with `error` unless the renamer is to go on.
    pub(super) fn survive(&self, error: Diagnostic) -> Outcome<()> {
        self.syntax.salvage.as_ref().map(drop).ok_or(error)
    }

    pub(super) fn salvage_expr(&self, error: Diagnostic, expr: ast::Expr) -> Outcome<Expr<'a>> {
        self.survive(error)?;
        Ok(self.build(expr.span).failure("this has an error"))
    }

    /// A pattern for any value, which binds the same variables at any types.
    pub(super) fn salvage_pattern(
        &mut self,
        error: Diagnostic,
        pattern: ast::Expr<'a>,
        bound: &mut Bound<'a>,
    ) -> Outcome<Pattern<'a>> {
        let anything = self.salvage_expr(error, pattern)?;
        let names = free::binders(pattern, &|path| self.top.labels(self.symbols, path));
        let binders: Vec<_> = names.iter().map(|&name| self.bind(name, bound)).collect();
        self.tuple(2);
        let build = self.build(pattern.span);
        let pair = |rest, binder| build.tuple_pattern(&[build.bind(binder), rest]);
        let parts = binders.into_iter().fold(build.wildcard(), pair);
        Ok(build.pattern(PatternKind::View(anything, parts)))
    }
}
