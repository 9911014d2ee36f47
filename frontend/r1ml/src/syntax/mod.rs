//! From text to a [`tree`] of what was written, for both dialects.
//!
//! Parsing always gives a tree. Nothing is expanded or dropped, so tools such as a formatter can
//! stand on it. This module knows nothing of names' meanings or of types.
//!
//! ```
//! use sheer_r1ml::syntax::tree::BindingKind;
//! use sheer_r1ml::syntax::{Arena, Dialect, parse};
//!
//! let mut sources = sheer_source::Sources::new();
//! let file = sources.add("a.r1ml", b"x = ;\ny = 2; ;; two").unwrap();
//! let arena = Arena::new();
//! let parsed = parse(&arena, &sources[file], Dialect::Recursive);
//! assert_eq!(parsed.errors[0].title, "expected an expression, found `;`");
//! assert!(matches!(parsed.bindings[0].kind, BindingKind::Error));
//! assert_eq!(sources.text(parsed.bindings[1].span), "y = 2");
//! assert_eq!(sources.text(parsed.comments[0].span), ";; two");
//! ```

mod format;
mod highlight;
mod lexer;
mod parser;
mod quoted;
mod token;
pub mod tree;

/// Where trees live, so that dropping a deep one does not recurse.
pub use bumpalo::Bump as Arena;
pub use format::format;
pub use highlight::tokens;
pub use parser::{is_unfinished, parse, parse_phrase};
pub(crate) use parser::{parse_in, parse_phrase_in};

/// The rules by which a program is read. The few that only the first can accept get a warning.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Edition {
    /// `0b1` is `0 b1`, an inferred record has just the fields that are used, and a seal starts
    /// at the end of a `let`.
    First,
    #[default]
    Current,
}

/// The two languages that share this front end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// R1ML: recursive scopes, data types, patterns, exceptions and imports.
    Recursive,
    /// 1ML as Rossberg published it: each binding sees only those before it.
    Sequential,
}

impl Dialect {
    /// The dialect of the file with this name.
    pub fn of_file(name: &str) -> Dialect {
        match name.ends_with(".1ml") {
            true => Dialect::Sequential,
            false => Dialect::Recursive,
        }
    }
}

/// Whether `name` is spelled like a constructor.
pub fn is_capitalised(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_uppercase())
}

/// Whether `name` is an operator, which needs parentheses to stand alone.
pub fn is_operator(name: &str) -> bool {
    name.bytes().next().is_some_and(lexer::is_symbol)
}
