//! The tokens of a file, as an editor tells them apart.

use sheer_index::{Class, with_comments};
use sheer_source::SourceFile;

use super::lexer::tokenize;
use super::token::Token;
use super::tree::Literal;
use super::{Arena, Dialect, Edition, is_capitalised};

/// The tokens and comments of a file, whatever errors it has. Its name gives its dialect.
pub fn tokens(file: &SourceFile) -> Vec<sheer_index::Token> {
    let arena = Arena::new();
    let lexemes = tokenize(
        &arena,
        file,
        Dialect::of_file(file.name()),
        Edition::Current,
    )
    .lexemes;
    let precedes_do = |at: usize| {
        let mut rest = lexemes[at..].iter().map(|lexeme| lexeme.token);
        rest.find(|token| matches!(token, Token::Reserved("do" | ";")))
            == Some(Token::Reserved("do"))
    };
    let tokens = lexemes
        .iter()
        .enumerate()
        .map(|(at, lexeme)| sheer_index::Token {
            range: file.range(lexeme.span),
            class: match lexeme.token {
                Token::Name("for" | "while" | "downto") if precedes_do(at) => Class::Keyword,
                token => classify(token),
            },
        });
    with_comments(file.text(), tokens)
}

fn classify(token: Token) -> Class {
    match token {
        Token::Name(name) if is_capitalised(name) => Class::Capitalised,
        Token::Name(_) => Class::Name,
        Token::Operator(_) => Class::Operator,
        Token::Literal(Literal::Int(_) | Literal::Float(_)) => Class::Number,
        Token::Literal(_) | Token::Fragment(_) => Class::Text,
        Token::Reserved(word) if word.starts_with(char::is_alphabetic) => Class::Keyword,
        Token::Reserved(_) => Class::Punctuation,
        Token::Invalid | Token::End => Class::Invalid,
    }
}
