//! Errors and warnings as data, and their rendering.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use crate::{File, Sources, Span};

/// Whether a diagnostic stops the compilation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Severity {
    /// The program is refused.
    Error,
    /// The program is accepted, but probably not as meant.
    Warning,
}

/// A place in the source, and what to say under it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Label {
    /// The place.
    pub span: Span,
    /// The words, which may be empty.
    pub message: String,
}

/// An error or a warning.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    /// Whether it stops the compilation.
    pub severity: Severity,
    /// One line that says what is wrong.
    pub title: String,
    /// The places concerned. The first is the primary one, shown as `FILE:LINE:COLUMN`.
    pub labels: Vec<Label>,
    /// Facts that explain the title.
    pub notes: Vec<String>,
    /// Ways to mend the program.
    pub hints: Vec<String>,
}

impl Diagnostic {
    /// An error with no place yet.
    pub fn error(title: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity: Severity::Error,
            title: title.into(),
            labels: Vec::new(),
            notes: Vec::new(),
            hints: Vec::new(),
        }
    }

    /// A warning with no place yet.
    pub fn warning(title: impl Into<String>) -> Diagnostic {
        Diagnostic {
            severity: Severity::Warning,
            ..Diagnostic::error(title)
        }
    }

    /// Adds a place with nothing said under it.
    pub fn at(self, span: Span) -> Diagnostic {
        self.with_label(span, "")
    }

    /// Adds a place. The first one added is the primary one.
    pub fn with_label(mut self, span: Span, message: impl Into<String>) -> Diagnostic {
        let message = message.into();
        self.labels.push(Label { span, message });
        self
    }

    /// Adds a fact that explains the title.
    pub fn with_note(mut self, note: impl Into<String>) -> Diagnostic {
        self.notes.push(note.into());
        self
    }

    /// Adds a way to mend the program.
    pub fn with_hint(mut self, hint: impl Into<String>) -> Diagnostic {
        self.hints.push(hint.into());
        self
    }

    /// Adds "did you mean", if one of the `candidates` is close to `name`.
    pub fn with_near_miss<'a>(
        self,
        name: &str,
        candidates: impl IntoIterator<Item = &'a str>,
    ) -> Diagnostic {
        match crate::near_miss(name, candidates) {
            Some(close) => self.with_hint(format!("did you mean `{close}`?")),
            None => self,
        }
    }

    /// The primary place, or [`Span::NONE`].
    pub fn span(&self) -> Span {
        self.labels.first().map_or(Span::NONE, |label| label.span)
    }

    /// The message as plain text, with source lines and no final newline.
    pub fn render(&self, sources: &Sources) -> String {
        Renderer::plain().render(&[self.group(sources)])
    }

    /// The message with colours, for a terminal.
    pub fn render_in_colour(&self, sources: &Sources) -> String {
        Renderer::styled().render(&[self.group(sources)])
    }

    fn group<'a>(&'a self, sources: &'a Sources) -> Group<'a> {
        let level = match self.severity {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
        };
        let mut files = Vec::new();
        for file in self.labels.iter().filter_map(|l| sources.file_of(l.span)) {
            if !files.contains(&file) {
                files.push(file);
            }
        }
        let origin = sources.origin(self.span());
        let origin = origin.map(|(file, line)| Origin::path(sources[file].name()).line(line));
        Group::with_title(level.primary_title(&self.title))
            .elements(origin)
            .elements(files.into_iter().map(|file| self.snippet(sources, file)))
            .elements(self.notes.iter().map(|note| Level::NOTE.message(note)))
            .elements(self.hints.iter().map(|hint| Level::HELP.message(hint)))
    }

    fn snippet<'a>(
        &'a self,
        sources: &'a Sources,
        file: File,
    ) -> Snippet<'a, annotate_snippets::Annotation<'a>> {
        let source = &sources[file];
        let mut snippet = Snippet::source(source.text()).path(source.name());
        for (index, label) in self.labels.iter().enumerate() {
            if sources.file_of(label.span) == Some(file) {
                let kind = match index {
                    0 => AnnotationKind::Primary,
                    _ => AnnotationKind::Context,
                };
                let message = Some(label.message.as_str()).filter(|text| !text.is_empty());
                snippet = snippet.annotation(kind.span(source.range(label.span)).label(message));
            }
        }
        snippet
    }
}

/// The title alone. [`Diagnostic::render`] adds the places, which need the [`Sources`].
impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&self.title)
    }
}

impl std::error::Error for Diagnostic {}

/// An error as the C library words it, without Rust's "(os error 2)".
pub fn reason(error: &std::io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_owned()
}
