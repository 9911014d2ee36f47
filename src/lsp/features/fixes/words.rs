//! The fixes that change, add or drop one word.

use sheer_index::Token;

use super::{Fault, Fix, quoted};

/// How some hints start, the token that each is about, and what to write for it. The token is at the
/// fault, or else the last such before it.
const REPLACEMENTS: &[(&str, &str, &str)] = &[
    ("the arrow after a pattern is `=>`", "->", "=>"),
    ("the elements of a list are separated by commas", ";", ","),
    (
        "the fields of a record are separated by semicolons",
        ",",
        ";",
    ),
    ("equality is `==`", "=", "=="),
    ("the remainder is `%`", "mod", "%"),
    ("texts are joined by `++`", "^", "++"),
    (
        "a type with constructors is defined by `data`",
        "type",
        "data",
    ),
    ("a binding needs no `let` here", "let", ""),
];

impl Fault<'_> {
    /// A name that is misspelt, or is another language's.
    pub(super) fn other_name(&self, hint: &str) -> Option<Fix> {
        let inside = || {
            self.tokens
                .iter()
                .filter(|it| self.range.contains(&it.range.start))
        };
        let title = &self.diagnostic.title;
        let (range, new) = if let Some(words) = hint.strip_prefix("should `") {
            let (typo, new) = words.strip_suffix("`?")?.split_once("` be `")?;
            (
                inside().find(|it| self.spelling(it) == typo)?.range.clone(),
                new,
            )
        } else {
            let new = quoted(hint, "did you mean ", "?").or_else(|| quoted(hint, "write ", ""))?;
            let is_blamed = |it: &&Token| {
                ['`', '.']
                    .iter()
                    .any(|c| title.contains(&format!("{c}{}`", self.spelling(it))))
            };
            match new.contains(' ') {
                true => return None,
                false if new.contains('.') && new.starts_with(char::is_alphabetic) => {
                    (self.range.clone(), new)
                }
                false => (inside().find(is_blamed)?.range.clone(), new),
            }
        };
        let title = format!("Change `{}` to `{new}`", &self.file.text()[range.clone()]);
        Some(Fix::new(title, range, new))
    }

    pub(super) fn other_token(&self, hint: &str) -> Option<Fix> {
        let &(_, old, new) = REPLACEMENTS.iter().find(|it| hint.starts_with(it.0))?;
        let candidates = self.tokens.get(..=self.before().len())?;
        let at = candidates.iter().rposition(|it| self.spelling(it) == old)?;
        let range = self.tokens[at].range.clone();
        Some(match new {
            "" => Fix::new(
                format!("Remove `{old}`"),
                range.start..self.tokens.get(at + 1)?.range.start,
                new,
            ),
            _ => Fix::new(format!("Change `{old}` to `{new}`"), range, new),
        })
    }

    pub(super) fn missing_do(&self, hint: &str) -> Option<Fix> {
        let ends_item = |it: &Token| [";", "{", "let"].contains(&self.spelling(it));
        let first = self
            .before()
            .iter()
            .rposition(ends_item)
            .map_or(0, |at| at + 1);
        let start = self.tokens.get(first)?.range.start;
        (hint.ends_with("write `do` before it"))
            .then(|| Fix::new("Insert `do`".into(), start..start, "do "))
    }

    pub(super) fn missing_semicolon(&self) -> Option<Fix> {
        let mut labels = self.diagnostic.labels.iter();
        let label = labels.find(|label| label.message == "is a `;` missing here?")?;
        let end = self.file.range(label.span).end;
        Some(Fix::new("Insert `;`".into(), end..end, ";"))
    }
}
