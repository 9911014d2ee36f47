//! The tokens of a file as it is written, before the preprocessor has chosen among its lines.

use bumpalo::Bump;
use sheer_index::{Class, with_comments};
use sheer_source::SourceFile;

use super::ast::{Literal, Path};
use super::lexer::lex;
use super::token::Token;
use crate::preprocess::{Text, is_directive, is_literate, unlit};

/// The tokens and comments of a file, whatever errors it has.
pub fn tokens(file: &SourceFile) -> Vec<sheer_index::Token> {
    let (arena, text, mut code) = (Bump::new(), file.text(), Text::of(file, false));
    if is_literate(file.name().as_ref()) {
        code = unlit(&code).0;
    }
    let lexemes = lex(&arena, &code, &mut Vec::new(), Some(&mut Vec::new()));
    let (mut tokens, mut end, mut is_import) = (Vec::new(), 0, false);
    for lexeme in lexemes.unwrap_or_default() {
        let mut range = file.range(lexeme.span);
        if range.start < end {
            continue;
        }
        if lexeme.starts_line {
            is_import = lexeme.token == Token::Reserved("import");
        }
        let mut class = classify(lexeme.token, is_import);
        if is_import && class == Class::Capitalised && text[..end].ends_with(" as") {
            class = Class::Qualifier;
        }
        if lexeme.column == 1 && is_directive(&text[range.start..]) {
            range.end = range.start + directive_length(&text[range.start..]);
            class = Class::Directive;
        } else if let Token::Variable(path) | Token::Constructor(path) | Token::Operator(path) =
            lexeme.token
            && let Path::Qualified(module, _) = path
        {
            let (start, dot) = (range.start, range.start + module.len());
            for (range, class) in [
                (start..dot, Class::Qualifier),
                (dot..dot + 1, Class::Punctuation),
            ] {
                tokens.push(sheer_index::Token { range, class });
            }
            range.start = dot + 1;
        }
        end = range.end;
        tokens.push(sheer_index::Token { range, class });
    }
    with_comments(text, tokens)
}

fn classify(token: Token, is_import: bool) -> Class {
    match token {
        Token::Variable(Path::Plain("forall" | "exists")) => Class::Keyword,
        Token::Variable(Path::Plain("qualified" | "as" | "hiding")) if is_import => Class::Keyword,
        Token::Variable(_) => Class::Name,
        Token::Constructor(_) => Class::Capitalised,
        Token::Operator(_) | Token::Prefix(_) => Class::Operator,
        Token::Reserved(word) if word.starts_with(char::is_alphabetic) => Class::Keyword,
        Token::Reserved(_) => Class::Punctuation,
        Token::Literal(Literal::Number(_)) | Token::Unboxed(..) => Class::Number,
        Token::Literal(_) => Class::Text,
        Token::Invalid | Token::End => Class::Invalid,
    }
}

/// A directive ends with the first line that does not end in a backslash.
fn directive_length(text: &str) -> usize {
    let mut ends = text.match_indices('\n').map(|(at, _)| at);
    (ends.find(|&at| !text[..at].ends_with('\\'))).unwrap_or(text.len())
}
