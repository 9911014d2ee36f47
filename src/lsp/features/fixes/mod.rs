//! Quick fixes, for the hints that have one right edit.
//!
//! A hint is words, so each rule here knows one by its wording and guesses the edit. It is offered
//! only if a check of the edited text no longer finds the error.

mod haskell;
mod words;

use std::collections::HashMap;
use std::ops::Range;
use std::path::Path;

use lsp_types::{CodeAction, CodeActionKind, CodeActionParams, TextEdit, WorkspaceEdit};
use sheer_index::{Class, Token};
use sheer_source::{Diagnostic, File, SourceFile};

use crate::files::identity;
use crate::lsp::diagnostics::{convert, place};
use crate::lsp::server::Reply;
use crate::lsp::workspace::Workspace;
use crate::tools::{self, Check};

/// A diagnostic in its file.
struct Fault<'f> {
    diagnostic: &'f Diagnostic,
    file: &'f SourceFile,
    /// Those of the file, without comments.
    tokens: &'f [Token],
    /// That of its primary label.
    range: Range<usize>,
}

struct Fix {
    title: String,
    range: Range<usize>,
    text: String,
}

pub fn quick_fixes(workspace: &Workspace, params: CodeActionParams) -> Reply<Vec<CodeAction>> {
    let (uri, path) = (
        &params.text_document.uri,
        workspace.path(&params.text_document.uri)?,
    );
    let (opened, check) = (
        workspace.project.open(&path)?,
        workspace.project.check(&path),
    );
    let (file, lines) = (opened.root(), workspace.lines(opened.root()));
    let (wanted, mut tokens, mut actions) =
        (lines.offsets(params.range), tools::tokens(file), Vec::new());
    tokens.retain(|token| token.class != Class::Comment);
    for diagnostic in &check.diagnostics {
        let Some((_, label)) = place(&check, diagnostic).filter(|it| it.0 == identity(&path))
        else {
            continue;
        };
        let range = file.range(label.span);
        if range.end < wanted.start || wanted.end < range.start {
            continue;
        }
        let mends = |fix: &Fix| {
            let mut text = file.text().to_owned();
            text.replace_range(fix.range.clone(), &fix.text);
            let after = workspace.project.clone().with(&path, &text).check(&path);
            !fix.leaves(diagnostic, &range, &after, &path)
        };
        let fault = Fault {
            diagnostic,
            file,
            tokens: &tokens,
            range: range.clone(),
        };
        let Some(fix) = fault.fixes().into_iter().find(mends) else {
            continue;
        };
        let edit = TextEdit::new(
            lines.range(fix.range),
            workspace.with_line_ends(file, &fix.text),
        );
        let diagnostic = convert(
            &mut workspace.locator(&check.sources),
            diagnostic,
            Some(label),
        );
        actions.push(CodeAction {
            title: fix.title,
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![diagnostic]),
            edit: Some(WorkspaceEdit::new(HashMap::from([(
                uri.clone(),
                vec![edit],
            )]))),
            is_preferred: Some(true),
            ..CodeAction::default()
        });
    }
    Ok(actions)
}

impl Fix {
    fn new(title: String, range: Range<usize>, text: impl Into<String>) -> Fix {
        let text = text.into();
        Fix { title, range, text }
    }

    /// Whether the check `after` this fix still has the `error` that was at `range` in the file at `path`.
    fn leaves(&self, error: &Diagnostic, range: &Range<usize>, after: &Check, path: &Path) -> bool {
        let start = match self.range.end <= range.start {
            true => range.start + self.text.len() - self.range.len(),
            false => range.start,
        };
        let mut same = after
            .diagnostics
            .iter()
            .filter(|it| it.title == error.title);
        same.any(|it| {
            // The file that is checked is the first of its sources.
            let root = &after.sources[File::from_u32(0)];
            place(after, it).is_some_and(|(key, label)| {
                key == identity(path) && root.range(label.span).start == start
            })
        })
    }
}

impl Fault<'_> {
    /// The edits that its hints may mean, the likeliest first.
    fn fixes(&self) -> Vec<Fix> {
        let mut fixes = Vec::from_iter(self.missing_semicolon());
        for hint in &self.diagnostic.hints {
            fixes.extend(self.other_name(hint));
            fixes.extend(self.other_token(hint));
            fixes.extend(self.missing_do(hint));
            fixes.extend(self.missing_import(hint));
            fixes.extend(self.missing_constraint(hint));
        }
        fixes
    }

    fn spelling(&self, token: &Token) -> &str {
        &self.file.text()[token.range.clone()]
    }

    /// The tokens that start before the fault's place.
    fn before(&self) -> &[Token] {
        &self.tokens[..self
            .tokens
            .partition_point(|it| it.range.start < self.range.start)]
    }

    fn line_start(&self, offset: usize) -> usize {
        self.file.text()[..offset]
            .rfind('\n')
            .map_or(0, |end| end + 1)
    }

    /// Whether only indentation comes before `token` on its line, or a bird track.
    fn starts_line(&self, token: &Token) -> bool {
        let indent = &self.file.text()[self.line_start(token.range.start)..token.range.start];
        indent.trim_start_matches('>').trim().is_empty()
    }
}

/// The code that `hint` quotes, if these words are all that is around it.
fn quoted<'h>(hint: &'h str, before: &str, after: &str) -> Option<&'h str> {
    let code = hint.strip_prefix(before)?.strip_suffix(after)?;
    code.strip_prefix('`')?
        .strip_suffix('`')
        .filter(|code| !code.contains('`'))
}
