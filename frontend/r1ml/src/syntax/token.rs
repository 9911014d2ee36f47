//! Tokens.

use super::Dialect;
use super::ast::Literal;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'a> {
    Name(&'a str),
    Operator(&'a str),
    Literal(Literal<'a>),
    /// A keyword or a piece of punctuation.
    Reserved(&'a str),
    End,
}

impl<'a> Token<'a> {
    /// The token that a word or a run of symbols spells.
    pub fn classify(text: &'a str, dialect: Dialect) -> Self {
        match text {
            "_" | "and" | "as" | "do" | "else" | "end" | "fun" | "if" | "in" | "include"
            | "let" | "local" | "or" | "primitive" | "rec" | "then" | "type" | "unwrap"
            | "with" | "wrap" | "@" | "=" | ":" | ":>" | "->" | "=>" => Token::Reserved(text),
            "data" | "exception" | "extends" | "import" | "match" | "raise" | "try" | "where"
            | "|"
                if dialect == Dialect::Recursive =>
            {
                Token::Reserved(text)
            }
            _ if super::is_operator(text) => Token::Operator(text),
            _ => Token::Name(text),
        }
    }

    /// How an error message refers to this token.
    pub fn describe(self) -> String {
        match self {
            Token::Reserved(word) if word.starts_with(char::is_alphabetic) => {
                format!("the keyword `{word}`")
            }
            Token::Name(text) | Token::Operator(text) | Token::Reserved(text) => {
                format!("`{text}`")
            }
            Token::Literal(Literal::Text(_)) => "a text".into(),
            Token::Literal(Literal::Char(_)) => "a character".into(),
            Token::Literal(_) => "a number".into(),
            Token::End => "the end of the file".into(),
        }
    }
}
