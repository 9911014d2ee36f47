//! Keeps a coercion as small as the types that it is between.
//!
//! With `type t2 = {a : t1; b : t1}` and so on, a type is exponentially larger written out than
//! stored, and so would be the code that narrows it. A big coercion that is needed a second time
//! therefore becomes a function, which is defined around the whole:
//!
//! ```text
//! let narrow = fun x => ... in {a = ...; b = narrow v.b}
//! ```
//!
//! One that mentions a type bound inside the comparison cannot be moved out. Those are counted,
//! and too many are an error.

use rustc_hash::FxHashMap;

use super::coerce::Adapted;
use super::mismatch::mismatch;
use super::{Reason, Subtyping};
use crate::term::{Form, Term, Typed, Variable};
use crate::types::{Effect, Type};

/// A coercion between types of up to this size is always written in place.
const SMALL: u16 = 32;
/// How many bigger ones a comparison may build.
const LIMIT: usize = 20_000;

/// The big coercions of one comparison.
#[derive(Default)]
pub struct Coercions<'a> {
    /// The number of the first type variable that the comparison makes.
    horizon: u32,
    count: usize,
    /// The pairs of types met so far, each with its function if it has been met twice.
    known: FxHashMap<(Type<'a>, Type<'a>), Option<Variable<'a>>>,
    /// Each function comes after those that it calls.
    pub functions: Vec<(Variable<'a>, Term<'a>)>,
}

impl Coercions<'_> {
    pub fn new(horizon: u32) -> Self {
        Coercions {
            horizon,
            ..Coercions::default()
        }
    }

    fn can_move_out(&self, ty: Type) -> bool {
        !ty.summary.unsettled && ty.summary.newest < self.horizon
    }
}

impl<'a> Subtyping<'a, '_> {
    /// [`Self::adapt_afresh`], unless its code can be shared.
    pub(super) fn adapt_shared(&mut self, value: Typed<'a>, expected: Type<'a>) -> Adapted<'a> {
        let (pair, span) = ((value.ty, expected), value.term.span);
        if value.ty.summary.size.max(expected.summary.size) <= SMALL {
            return self.adapt_afresh(value, expected);
        }
        let function = match self.coercions.known.get(&pair) {
            Some(&Some(function)) => function,
            Some(None) => {
                let (parameter, term) = self.types.local(" value", span);
                let body = self.adapt_afresh(Typed { term, ..value }, expected)?;
                let Some(body) = body else { return Ok(None) };
                let lambda = Form::Lambda(parameter, value.ty, Effect::Pure, body);
                let (function, _) = self.types.local("coerce", span);
                self.coercions
                    .functions
                    .push((function, self.types.term(span, lambda)));
                self.coercions.known.insert(pair, Some(function));
                function
            }
            None => return self.adapt_in_place(value, expected),
        };
        let function = self.types.term(span, Form::Variable(function));
        Ok(Some(
            self.types.term(span, Form::Apply(function, value.term)),
        ))
    }

    fn adapt_in_place(&mut self, value: Typed<'a>, expected: Type<'a>) -> Adapted<'a> {
        let Some(term) = self.adapt_afresh(value, expected)? else {
            return Ok(None);
        };
        let coercions = &mut self.coercions;
        if coercions.can_move_out(value.ty) && coercions.can_move_out(expected) {
            coercions.known.insert((value.ty, expected), None);
        } else if coercions.count == LIMIT {
            return mismatch(value.ty, expected, Reason::Enormous);
        } else {
            coercions.count += 1;
        }
        Ok(Some(term))
    }
}
