//! From text to a syntax tree, for both dialects.

pub mod ast;
mod lexer;
mod parser;
mod token;

pub use parser::{is_unfinished, parse, parse_phrase};

/// The two languages that share this front end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dialect {
    /// R1ML: recursive scopes, data types, patterns, exceptions and imports.
    Recursive,
    /// 1ML as Rossberg published it: each binding sees only those before it.
    Sequential,
}

/// Whether `name` is spelled like a constructor.
pub fn is_capitalised(name: &str) -> bool {
    name.starts_with(|first: char| first.is_ascii_uppercase())
}

/// Whether `name` is an operator, which needs parentheses to stand alone.
pub fn is_operator(name: &str) -> bool {
    name.bytes().next().is_some_and(lexer::is_symbol)
}
