//! Local state: actions, which may touch the cells and arrays of one region and nothing else.
//!
//! `#run` has the type of `runST` in Launchbury and Peyton Jones, "Lazy Functional State Threads",
//! and the rules here are what make `Action s` as abstract as their monad. `docs/core.md` has the
//! argument.

use sheer_source::{Diagnostic, Span};

use super::{Checker, Checking};
use crate::{Kind, Term, Type};

impl Checker {
    pub(super) fn action(&mut self, region: Type, body: Term, span: Span) -> Checking<Type> {
        let region = self.written_at(Kind::TYPE, region, span)?;
        let (result, _) = self.enclosed(body, Some(region), "#action", span)?;
        Ok(self.program.types.apply(Type::ACTION, &[region, result]))
    }

    pub(super) fn perform(&mut self, action: Term, span: Span) -> Checking<Type> {
        let ty = self.infer(action)?;
        let (head, arguments) = self.program.types.spine(ty);
        let (Type::ACTION, &[_, result]) = (head, &arguments[..]) else {
            return Err(self.wrong_shape(action, "an action", ty));
        };
        let Some(region) = self.region else {
            return Err(
                Diagnostic::error("`#perform` must stand in the body of an `#action`")
                    .at(span)
                    .with_note("no `fun`, `fun [a]` or `delay` may come between the two"),
            );
        };
        let expected = self.program.types.apply(Type::ACTION, &[region, result]);
        self.same_type(action, expected, ty)
            .map_err(|error| error.with_note("an action performs only those of its own region"))?;
        self.effect.get_or_insert(span);
        Ok(result)
    }

    /// Takes note of an effect that no region confines.
    pub(super) fn impure(&mut self, span: Span) -> Checking<()> {
        self.effect.get_or_insert(span);
        match self.region {
            None => Ok(()),
            Some(_) => Err(Diagnostic::error(
                "an `#action` must be pure, but for what it performs",
            )
            .with_label(span, "this is impure")),
        }
    }
}
