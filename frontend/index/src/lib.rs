//! What a front end tells an editor about a program, in terms that every language shares.
//!
//! A front end makes an [`Index`] only when it is asked to, and then goes on past any error. The
//! index says what each name means. Types are worded only for the one place that a [`Query`] names.
//!
//! This crate knows no language and no protocol, and does no I/O.

mod occurrences;
mod tokens;

use sheer_source::Span;

pub use occurrences::{Occurrence, Occurrences, Pun, Role, spelling};
pub use tokens::{Class, Token, with_comments};

/// What to find out beside the meanings of names. An offset is in the text of the root file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Query {
    /// Nothing more.
    Names,
    /// The [`Description`] of what is at this offset.
    Describe(usize),
    /// The names that could stand in place of the one at this offset.
    Complete(usize),
}

/// A word to put where a name has yet to be typed, so that the code around it parses.
pub const PLACEHOLDER: &str = "sheer'cursor";

/// What is known of a root file and of those that it imports, but for the library.
#[derive(Debug, Default)]
pub struct Index {
    /// Each name that means something.
    pub occurrences: Occurrences,
    /// The definitions of the root file, in the order written.
    pub outline: Vec<Heading>,
    /// What the root file does without saying so.
    pub hints: Vec<Hint>,
    /// The answer to [`Query::Describe`].
    pub description: Option<Description>,
    /// The answer to [`Query::Complete`], unless the code around that place is too broken.
    pub completions: Option<Vec<Completion>>,
}

/// What sort of thing a name means.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Kind {
    /// A module or a functor.
    Module,
    /// A signature or a class.
    Interface,
    /// A type or a type constructor.
    Type,
    /// A type variable.
    TypeVariable,
    /// A constructor or an exception.
    Constructor,
    /// A field of a record.
    Field,
    /// A method of a class.
    Method,
    /// A binding that is a function.
    Function,
    /// Any other binding.
    Value,
    /// A variable of a pattern.
    Parameter,
}

/// An entry of a file's outline.
#[derive(Clone, Debug)]
pub struct Heading {
    /// What it is called.
    pub name: String,
    /// What it defines.
    pub kind: Kind,
    /// Where its name is written.
    pub span: Span,
    /// The whole definition.
    pub extent: Span,
    /// The definitions inside it.
    pub children: Vec<Heading>,
}

/// Text to show around a phrase, which the program does not say.
#[derive(Clone, Debug)]
pub struct Hint {
    /// The phrase.
    pub span: Span,
    /// What goes before it, if anything does.
    pub before: String,
    /// What goes after it, if anything does.
    pub after: String,
    /// What that means, in a sentence.
    pub explanation: String,
}

/// What a name is.
#[derive(Clone, Debug)]
pub struct Description {
    /// Where the name is written.
    pub span: Span,
    /// Its declaration, in the language and the names of that place.
    pub declaration: String,
    /// The abstract types in that, each with a sentence on it and the phrase that hides it.
    pub hidden: Vec<(String, Span)>,
    /// The names that a comment on it may stand above, best first.
    pub documented: Vec<Span>,
}

/// A name that could be typed.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Completion {
    /// The name.
    pub name: String,
    /// What it means.
    pub kind: Kind,
    /// Its type, if that is known.
    pub ty: Option<String>,
}

/// Whether `offset` is in `span`, or just after it.
pub fn touches(span: Span, offset: u32) -> bool {
    (span.start..=span.end).contains(&offset)
}

/// Whether all of `inner` is in `outer`.
pub fn encloses(outer: Span, inner: Span) -> bool {
    outer.start <= inner.start && inner.end <= outer.end
}
