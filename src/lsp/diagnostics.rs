//! Keeps the client's diagnostics up to date.
//!
//! Each open document is checked with what it imports, and a file's diagnostics are those that any
//! such check finds in it. The document that has changed is checked and published first.

use std::collections::{BTreeMap, BTreeSet, VecDeque};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};

use lsp_types::{DiagnosticRelatedInformation, DiagnosticSeverity, PublishDiagnosticsParams};
use sheer_source::{Diagnostic, Label, Severity};

use super::server::compiler_bug;
use super::workspace::{Locator, Workspace};
use crate::Language;
use crate::files::identity;
use crate::tools::{Check, LIBRARY};

/// Diagnostics, by the identities of their files.
type ByFile = BTreeMap<PathBuf, Vec<lsp_types::Diagnostic>>;

#[derive(Default)]
pub struct Checks {
    /// The open documents that wait for a check, the most urgent first.
    stale: VecDeque<PathBuf>,
    /// What the check of each of the others has found.
    fresh: BTreeMap<PathBuf, Findings>,
    /// What the client shows, and whether it may have to be told more.
    published: ByFile,
    is_behind: bool,
}

struct Findings {
    read: Vec<PathBuf>,
    diagnostics: ByFile,
}

impl Checks {
    /// Notes that the file with this identity has changed, or that any may have.
    pub fn invalidate(&mut self, workspace: &Workspace, changed: Option<&Path>) {
        // An error may be that the file did not exist.
        self.fresh.retain(|key, findings| {
            let is_unread =
                |changed| key != changed && !findings.read.iter().any(|it| it == changed);
            changed.is_some_and(is_unread) && findings.diagnostics.is_empty()
        });
        let is_checked = |key: &&PathBuf| {
            let path = &workspace.documents[*key].path;
            Language::of(path).is_some()
                && !workspace.is_library(path)
                && !self.fresh.contains_key(*key)
        };
        let mut stale: Vec<_> = workspace
            .documents
            .keys()
            .filter(is_checked)
            .cloned()
            .collect();
        stale.sort_by_key(|key| Some(key.as_path()) != changed);
        (self.stale, self.is_behind) = (stale.into(), true);
    }

    /// Runs the most urgent check and gives what is news, unless there is nothing to do.
    pub fn step(&mut self, workspace: &Workspace) -> Option<Vec<PublishDiagnosticsParams>> {
        if !self.is_behind {
            return None;
        }
        let checked = self.stale.pop_front();
        if let Some(key) = &checked {
            self.fresh.insert(key.clone(), check(workspace, key));
        }
        self.is_behind = !self.stale.is_empty();
        let mut files: BTreeSet<_> = checked.iter().cloned().collect();
        if !self.is_behind {
            let found = self.fresh.values().flat_map(|it| it.diagnostics.keys());
            files.extend(found.chain(self.published.keys()).cloned());
        }
        let news = files.into_iter().filter_map(|key| {
            let diagnostics = self.current(&key);
            let shown = self.published.remove(&key).unwrap_or_default();
            if !diagnostics.is_empty() {
                self.published.insert(key.clone(), diagnostics.clone());
            }
            let version = workspace.documents.get(&key).map(|it| it.version);
            (shown != diagnostics || checked.as_ref() == Some(&key))
                .then(|| PublishDiagnosticsParams::new(workspace.uri(&key), diagnostics, version))
        });
        Some(news.collect())
    }

    /// Two checks may call the types in one error by different names, so its place tells it apart.
    fn current(&self, key: &Path) -> Vec<lsp_types::Diagnostic> {
        let mut all: Vec<lsp_types::Diagnostic> = Vec::new();
        for findings in self.fresh.get(key).into_iter().chain(self.fresh.values()) {
            let earlier: Vec<_> = all.iter().map(|it| (it.range, it.severity)).collect();
            let found = findings.diagnostics.get(key).into_iter().flatten();
            all.extend(
                found
                    .filter(|it| !earlier.contains(&(it.range, it.severity)))
                    .cloned(),
            );
        }
        all
    }
}

fn check(workspace: &Workspace, key: &Path) -> Findings {
    let run = AssertUnwindSafe(|| workspace.project.check(&workspace.documents[key].path));
    let check = catch_unwind(run).unwrap_or_else(|panic| Check {
        diagnostics: vec![
            Diagnostic::error(compiler_bug(&*panic))
                .with_note("the fault is Sheer's and not this program's; please report it"),
        ],
        ..Check::default()
    });
    let (mut locator, mut diagnostics) = (workspace.locator(&check.sources), ByFile::new());
    for diagnostic in &check.diagnostics {
        let place = place(&check, diagnostic);
        let file = place.as_ref().map_or(key, |place| &place.0).to_owned();
        let converted = convert(&mut locator, diagnostic, place.map(|place| place.1));
        diagnostics.entry(file).or_default().push(converted);
    }
    Findings {
        read: check.paths,
        diagnostics,
    }
}

/// The first label that is in a file of the program's own, and the identity of that.
pub fn place<'d>(check: &Check, diagnostic: &'d Diagnostic) -> Option<(PathBuf, &'d Label)> {
    diagnostic.labels.iter().find_map(|label| {
        let file = &check.sources[check.sources.file_of(label.span)?];
        (!file.name().starts_with(LIBRARY)).then(|| (identity(file.name().as_ref()), label))
    })
}

/// One that has no `primary` label stands at the start of its file.
pub fn convert(
    locator: &mut Locator,
    diagnostic: &Diagnostic,
    primary: Option<&Label>,
) -> lsp_types::Diagnostic {
    let mut lines = vec![diagnostic.title.clone()];
    lines.extend(
        primary
            .map(|it| it.message.clone())
            .filter(|it| !it.is_empty()),
    );
    lines.extend(diagnostic.notes.iter().map(|note| format!("note: {note}")));
    lines.extend(diagnostic.hints.iter().map(|hint| format!("help: {hint}")));
    let others = diagnostic.labels.iter().filter(|&it| Some(it) != primary);
    let related: Vec<_> = others
        .filter_map(|Label { span, message }| {
            let message = if message.is_empty() {
                "also here"
            } else {
                message
            }
            .into();
            let location = locator.locate(*span)?;
            Some(DiagnosticRelatedInformation { location, message })
        })
        .collect();
    let location = primary.and_then(|label| locator.locate(label.span));
    lsp_types::Diagnostic {
        range: location.map(|it| it.range).unwrap_or_default(),
        severity: Some(match diagnostic.severity {
            Severity::Error => DiagnosticSeverity::ERROR,
            Severity::Warning => DiagnosticSeverity::WARNING,
        }),
        source: Some("sheer".into()),
        message: lines.join("\n"),
        related_information: (!related.is_empty()).then_some(related),
        ..lsp_types::Diagnostic::default()
    }
}
