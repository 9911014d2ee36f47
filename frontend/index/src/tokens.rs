//! Tokens, as far as an editor tells them apart.

use std::ops::Range;

/// A sort of token.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Class {
    /// A reserved word.
    Keyword,
    /// A name that starts with a small letter.
    Name,
    /// A name that starts with a capital.
    Capitalised,
    /// The module before a qualified name.
    Qualifier,
    /// A name made of symbols.
    Operator,
    /// A bracket, a separator or a reserved symbol.
    Punctuation,
    /// A number.
    Number,
    /// A character or a text.
    Text,
    /// A line for the preprocessor, or the name of a primitive.
    Directive,
    /// A comment, or the prose of a literate file.
    Comment,
    /// Text that is no token.
    Invalid,
}

/// A token in the text of its file.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Token {
    /// Its bytes.
    pub range: Range<usize>,
    /// Its sort.
    pub class: Class,
}

/// The `tokens` of `text`, and as comments the lines of whatever a lexer has skipped between them.
pub fn with_comments(text: &str, tokens: impl IntoIterator<Item = Token>) -> Vec<Token> {
    let (mut all, mut at) = (Vec::new(), 0);
    for token in tokens.into_iter().filter(|token| !token.range.is_empty()) {
        all.extend(comments(text, at..token.range.start));
        at = token.range.end;
        all.push(token);
    }
    all.extend(comments(text, at..text.len()));
    all
}

fn comments(text: &str, gap: Range<usize>) -> impl Iterator<Item = Token> {
    let mut end = gap.start;
    text[gap].split_inclusive('\n').filter_map(move |line| {
        end += line.len();
        let start = end - line.trim_start().len();
        (start < end).then(|| Token {
            range: start..start + line.trim().len(),
            class: Class::Comment,
        })
    })
}
