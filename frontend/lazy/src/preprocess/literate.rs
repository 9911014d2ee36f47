//! Literate files (Haskell 2010, section 10.4), with bird tracks or with LaTeX's `code` environment.

use sheer_source::Diagnostic;

use super::{Text, is_directive};
use crate::error;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Line {
    BirdTrack,
    Prose,
    /// A blank line, a directive, or a part of a `code` environment.
    Other,
}

/// The code of a literate file with its directives, and its first error. Every token keeps its column.
pub fn unlit(file: &Text) -> (Text, Option<Diagnostic>) {
    let mut fault = None;
    let mut code = Text {
        is_lossy: file.is_lossy,
        ..Text::default()
    };
    let (mut at, mut before, mut environment, mut is_continued) = (0, Line::Other, None, false);
    while at < file.string.len() {
        let range = file.line(at);
        let (line, span) = (&file.string[range.clone()], file.span(range.clone()));
        let mut this = Line::Other;
        at = range.end;
        if environment.is_some() {
            match line.starts_with("\\end{code}") {
                true => environment = None,
                false => code.copy(file, range),
            }
        } else if let Some(rest) = line.strip_prefix('>') {
            code.push(&format!(" {rest}"), span);
            this = Line::BirdTrack;
        } else if is_continued || is_directive(line) {
            code.copy(file, range);
            is_continued = line.ends_with("\\\n");
        } else if line.trim() == "\\begin{code}" {
            environment = Some(span);
        } else if line.trim() == "\\end{code}" {
            fault.get_or_insert(error("this ends code that was never begun", span));
        } else if !line.trim().is_empty() && !line.starts_with('#') {
            this = Line::Prose;
        }
        if let (Line::BirdTrack, Line::Prose) | (Line::Prose, Line::BirdTrack) = (before, this) {
            let hint = "part them with a blank line, or start both with `>`";
            let title = "a line of code is next to a line of prose";
            fault.get_or_insert(error(title, span).with_hint(hint));
        }
        before = this;
    }
    let unclosed = environment.map(|span| error("this code has no `\\end{code}`", span));
    (code, fault.or(unclosed))
}
