//! Tokens.

use sheer_source::Span;

use super::Dialect;
use super::tree::Literal;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'a> {
    Name(&'a str),
    Operator(&'a str),
    Literal(Literal<'a>),
    /// The part of a text that comes before a hole.
    Fragment(&'a [u8]),
    /// A keyword or a piece of punctuation.
    Reserved(&'a str),
    /// Text that is no token.
    Invalid,
    End,
}

#[derive(Clone, Copy, Debug)]
pub struct Lexeme<'a> {
    pub token: Token<'a>,
    pub span: Span,
}

impl<'a> sheer_source::Lexeme for Lexeme<'a> {
    type Token = Token<'a>;
    const END: Token<'a> = Token::End;

    fn token(self) -> Token<'a> {
        self.token
    }

    fn span(self) -> Span {
        self.span
    }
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
            Token::Literal(Literal::Text(_)) | Token::Fragment(_) => "a text".into(),
            Token::Literal(Literal::Char(_)) => "a character".into(),
            Token::Literal(_) => "a number".into(),
            Token::Invalid => "something that is no token".into(),
            Token::End => "the end of the file".into(),
        }
    }
}
