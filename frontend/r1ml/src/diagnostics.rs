//! Collects errors and warnings, so that one run reports every independent fault.

use sheer_source::{Diagnostic, Severity, Span};

/// Errors after this many are not shown.
const ERROR_LIMIT: usize = 100;

#[derive(Default)]
pub struct Diagnostics {
    reported: Vec<Diagnostic>,
    error_count: usize,
}

/// A moment in the run, after which one can ask whether anything has gone wrong.
#[derive(Clone, Copy)]
pub struct Checkpoint(usize);

impl Diagnostics {
    pub fn report(&mut self, diagnostic: Diagnostic) {
        self.error_count += usize::from(diagnostic.severity == Severity::Error);
        if !self.is_saturated() {
            self.reported.push(diagnostic);
        }
    }

    /// The errors and warnings, in the order of the source.
    pub fn take(&mut self) -> Vec<Diagnostic> {
        let mut diagnostics = std::mem::take(&mut self.reported);
        diagnostics.sort_by_key(|diagnostic| diagnostic.span().start);
        // A warning at the very place of an error is the likely cause of it.
        diagnostics.dedup_by(|later, earlier| {
            let is_cause = later.span() == earlier.span()
                && (earlier.severity, later.severity) == (Severity::Warning, Severity::Error);
            if is_cause {
                *earlier = Diagnostic {
                    hints: earlier.hints.clone(),
                    ..later.clone().with_note(&earlier.title)
                };
            }
            is_cause || later == earlier
        });
        if self.is_saturated() {
            diagnostics.push(Diagnostic::error(format!(
                "there are more errors than these {}",
                ERROR_LIMIT
            )));
        }
        diagnostics
    }

    pub fn has_errors(&self) -> bool {
        self.error_count > 0
    }

    /// Whether further reports are dropped, and so are not worth wording well.
    pub fn is_saturated(&self) -> bool {
        self.error_count > ERROR_LIMIT
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint(self.error_count)
    }

    pub fn has_errors_since(&self, checkpoint: Checkpoint) -> bool {
        self.error_count > checkpoint.0
    }

    /// The last report, if there has been an error since `checkpoint` and the last is at `span`.
    pub fn error_at(&mut self, span: Span, checkpoint: Checkpoint) -> Option<&mut Diagnostic> {
        let is_new = self.has_errors_since(checkpoint);
        (self.reported.last_mut()).filter(|last| is_new && last.span() == span)
    }

    /// Adds `hint` to the last report.
    pub fn add_hint(&mut self, hint: &str) {
        if let Some(last) = self.reported.last_mut() {
            last.hints.push(hint.into());
        }
    }
}

/// The warning for a program that only the first edition accepts, from the current one's `reports`.
pub fn outdated(reports: Vec<Diagnostic>) -> Option<Diagnostic> {
    let mut error = reports
        .into_iter()
        .find(|it| it.severity == Severity::Error)?;
    error.severity = Severity::Warning;
    Some(error.with_note(
        "the program is accepted by older rules, in which an inferred record has just the fields that are used, and `0b1` is `0 b1`",
    ))
}

impl Extend<Diagnostic> for Diagnostics {
    fn extend<I: IntoIterator<Item = Diagnostic>>(&mut self, diagnostics: I) {
        diagnostics.into_iter().for_each(|it| self.report(it));
    }
}
