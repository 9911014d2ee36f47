//! Makes half-typed code parse, so that the names in scope at the cursor can be found.
//!
//! ```text
//! f x = match g (List.          becomes          f x = match g (List.placeholder) with _ => () end;
//! ```

use sheer_index::{Class, PLACEHOLDER};
use sheer_source::SourceFile;

use crate::syntax::tokens;

/// Texts that are `file` up to `cursor`, and then a placeholder for a name. Each changes more of the
/// rest than the one before.
pub fn completable(file: &SourceFile, cursor: usize) -> Vec<String> {
    let (before, after) = file.text().split_at(cursor);
    let next_line = after.find('\n').map_or("", |end| &after[end..]);
    let starts_item = |&at: &usize| {
        let line = &after[at + 1..];
        line.starts_with(char::is_alphabetic)
            && !line.starts_with("in ")
            && !line.starts_with("end")
    };
    let next_item = after
        .match_indices('\n')
        .map(|line| line.0)
        .find(starts_item);
    let line_start = before.rfind('\n').map_or(0, |end| end + 1);
    let on_line = closers(file, line_start..cursor);
    let endings = [
        after.to_owned(),
        format!("{on_line};{next_line}"),
        format!("{on_line}{next_line}"),
        format!(
            "{};{}",
            closers(file, 0..cursor),
            next_item.map_or("", |at| &after[at..])
        ),
    ];
    endings
        .map(|rest| format!("{before}{PLACEHOLDER}{rest}"))
        .into()
}

/// What finishes the phrases that start in `range` and are still open at its end.
fn closers(file: &SourceFile, range: std::ops::Range<usize>) -> String {
    // Each with the token that ends or continues it.
    let mut open: Vec<(&str, &str)> = Vec::new();
    for token in tokens(file) {
        let is_reserved = matches!(token.class, Class::Keyword | Class::Punctuation);
        if !is_reserved || !range.contains(&token.range.start) {
            continue;
        }
        let word = &file.text()[token.range];
        if let Some(at) = open.iter().rposition(|phrase| phrase.0 == word) {
            open.truncate(at);
        }
        open.extend(match word {
            "(" => Some((")", ")")),
            "[" => Some(("]", "]")),
            "{" => Some(("}", "}")),
            "let" => Some(("in", " in ()")),
            "if" if open.last().is_none_or(|phrase| phrase.0 != "=>") => {
                Some(("then", " then () else ()"))
            }
            "match" | "try" => Some(("with", " with _ => () end")),
            "with" if !file.name().ends_with(".1ml") => Some(("end", " end")),
            "|" if open.last().is_some_and(|phrase| phrase.0 == "end") => Some(("=>", " => ()")),
            _ => None,
        });
    }
    open.iter().rev().map(|phrase| phrase.1).collect()
}
