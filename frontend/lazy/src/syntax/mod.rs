//! From text to a syntax tree.

pub mod ast;
mod build;
mod escapes;
pub mod fixity;
pub mod free;
mod highlight;
mod lexer;
mod numbers;
mod parser;
mod token;
mod top_level;

pub use highlight::tokens;
pub use lexer::Needs;
pub use parser::parse;
