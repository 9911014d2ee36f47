//! Why a comparison has failed. `explain` puts it into words.

use crate::types::{Label, Type, TypeVariable};

/// Why two types do not match.
pub struct Mismatch<'a> {
    /// The innermost parts that disagree.
    pub found: Type<'a>,
    pub expected: Type<'a>,
    pub reason: Reason<'a>,
    /// The fields that lead from the types compared to the disagreement, innermost first, with
    /// each one's type on both sides.
    pub path: Vec<(Label<'a>, Type<'a>, Type<'a>)>,
    /// Whether the disagreement is inside a function or a type, rather than at the path's end.
    pub nested: bool,
    /// Whether the path goes through the result of a functor.
    pub in_result: bool,
}

#[derive(Clone, Copy)]
pub enum Reason<'a> {
    Different,
    /// The record found lacks this field.
    Missing(Label<'a>),
    /// The record found has this field too many, and must be equal.
    Surplus(Label<'a>),
    Impure,
    /// A type variable would stand for the large type found.
    Large,
    /// An unknown would contain itself.
    Infinite,
    /// An unknown would mention this variable outside its scope.
    Escape(TypeVariable<'a>),
    /// An abstract type has no field that says what it is.
    Unrooted,
    /// The comparison does not seem to end.
    Endless,
    /// The code between the types would be too large.
    Enormous,
}

pub type Matched<'a, T> = Result<T, Box<Mismatch<'a>>>;

pub fn mismatch<'a, T>(found: Type<'a>, expected: Type<'a>, reason: Reason<'a>) -> Matched<'a, T> {
    Err(Box::new(Mismatch {
        found,
        expected,
        reason,
        path: Vec::new(),
        nested: false,
        in_result: false,
    }))
}

impl<'a> Mismatch<'a> {
    pub fn in_field(
        mut self: Box<Self>,
        label: Label<'a>,
        found: Type<'a>,
        expected: Type<'a>,
    ) -> Box<Self> {
        self.path.push((label, found, expected));
        self
    }

    pub fn nest(mut self: Box<Self>) -> Box<Self> {
        self.path.clear();
        (self.nested, self.in_result) = (true, false);
        self
    }
}
