//! Tokens.

use sheer_source::Span;

use super::ast::{Literal, Number, Path};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Token<'a> {
    /// `x`, `List.map`
    Variable(Path<'a>),
    /// `Just`, `Data.List`
    Constructor(Path<'a>),
    /// `+`, `:`, `Map.!`
    Operator(Path<'a>),
    /// A keyword or punctuation.
    Reserved(&'a str),
    /// `!`, `~` or `@`, with a gap before it and none after.
    Prefix(char),
    Literal(Literal<'a>),
    /// `1#` or `1.0##`, with the name of its type.
    Unboxed(Number<'a>, &'static str),
    /// Text that is no token, in a file that is being salvaged.
    Invalid,
    /// The end of the file. The parser also sees one wherever layout ends an item.
    End,
}

/// A token in its place.
#[derive(Clone, Copy, Debug)]
pub struct Lexeme<'a> {
    pub token: Token<'a>,
    pub span: Span,
    /// From 1, with tab stops 8 apart.
    pub column: u32,
    pub starts_line: bool,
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

/// The token for a word that starts with a small letter or `_`.
pub fn word(text: &str) -> Token<'_> {
    match text {
        "case" | "class" | "data" | "default" | "deriving" | "do" | "else" | "foreign" | "if"
        | "import" | "in" | "infix" | "infixl" | "infixr" | "instance" | "let" | "module"
        | "newtype" | "of" | "then" | "type" | "where" | "_" => Token::Reserved(text),
        _ => Token::Variable(Path::Plain(text)),
    }
}

/// The token for a run of symbols.
pub fn symbol(text: &str) -> Token<'_> {
    match text {
        ".." | "::" | "=" | "\\" | "|" | "<-" | "->" | "=>" | "@" => Token::Reserved(text),
        "∷" => Token::Reserved("::"),
        "←" => Token::Reserved("<-"),
        "→" => Token::Reserved("->"),
        "⇒" => Token::Reserved("=>"),
        "∀" => word("forall"),
        "∃" => word("exists"),
        _ => Token::Operator(Path::Plain(text)),
    }
}

pub fn is_symbol(c: char) -> bool {
    match c.is_ascii() {
        true => "!#$%&*+./<=>?@\\^|-~:".contains(c),
        false => matches!(c, '¡'..='¿' | '×' | '÷' | '\u{2190}'..='\u{2BFF}') && !is_word(c),
    }
}

pub fn is_word(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}
