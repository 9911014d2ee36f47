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
    // The tokens that are awaited, the next one last, each with what to write in its absence.
    let mut awaited: Vec<(&str, &str)> = Vec::new();
    for token in tokens(file) {
        let is_reserved = matches!(token.class, Class::Keyword | Class::Punctuation);
        if !is_reserved || !range.contains(&token.range.start) {
            continue;
        }
        let (word, next) = (&file.text()[token.range], awaited.last().map(|it| it.0));
        let steps: &[_] = match word {
            _ if next == Some(word) => {
                awaited.pop();
                continue;
            }
            "(" => &[(")", ")")],
            "[" => &[("]", "]")],
            "{" => &[("}", "}")],
            "let" => &[("in", " in ()")],
            "local" => &[("in", " in"), ("end", " end")],
            "if" if next != Some("=>") => &[("then", " then () else ()")],
            "match" | "try" => &[("with", " with _ => ()"), ("end", " end")],
            "|" if next == Some("end") => &[("=>", " => ()")],
            "for" => &[("in", " in []"), ("do", " do"), ("end", " end")],
            "while" => &[("do", " do"), ("end", " end")],
            _ => &[],
        };
        awaited.extend(steps.iter().rev());
    }
    awaited.iter().rev().map(|step| step.1).collect()
}
