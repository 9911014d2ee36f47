//! Shapes, which only messages from the parser have.

use super::{Doc, Level, MESSAGE_BUDGET, Mode, Printer, WIDTH, render};
use crate::shapes::{Bound, Quantifier};
use crate::{Program, Type};

impl Program {
    pub(crate) fn show_shape(&self, bound: Bound) -> String {
        let arena = pretty::Arena::new();
        let mut printer = Printer::new(self, &arena, Mode::Message);
        let mut show = || {
            (printer.budget, printer.depth) = (MESSAGE_BUDGET, 0);
            render(&printer.shape(bound), WIDTH * WIDTH)
        };
        // Free variables choose their names first, so that the holes avoid them.
        show();
        show()
    }
}

impl<'a> Printer<'a> {
    /// `[holes] pattern`. The holes stay in scope.
    fn shape(&mut self, Bound(bound): Bound) -> Doc<'a> {
        let types = &self.program.types;
        let (kinds, insides): (Vec<_>, Vec<_>) = types.binders(bound).unzip();
        let pattern = types.spine(*insides.last().unwrap_or(&bound)).1[0];
        let parts = [self.enter_hidden(&kinds), self.ty(pattern, Level::Loose)];
        self.words(parts)
    }

    /// `forall (_ in shape). body`, if `ty` is marked. The body names the holes, not the variable.
    pub(super) fn marked(&mut self, ty: Type) -> Option<(Doc<'a>, Level)> {
        let sorts = [
            (Quantifier::Forall, "forall"),
            (Quantifier::Exists, "exists"),
        ];
        let unmark = |(quantifier, keyword)| Some((keyword, self.program.unmark(quantifier, ty)?));
        let (keyword, (bound, quantified)) = sorts.into_iter().find_map(unmark)?;
        let types = &self.program.types;
        let inside = types
            .binders(quantified)
            .take(types.binders(bound.0).count())
            .last();
        let head = self.text(keyword) + " (_ in " + self.shape(bound) + "). ";
        let body = self.ty(inside.map_or(quantified, |binder| binder.1), Level::Loose);
        Some((head + body, Level::Loose))
    }
}
