//! From text to a syntax tree.

pub mod ast;
mod build;
mod escapes;
pub mod fixity;
pub mod free;
mod lexer;
mod parser;
mod token;

pub use parser::parse;
