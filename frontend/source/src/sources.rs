//! The table of source files, and positions in them.

use std::collections::BTreeMap;
use std::ops::{Index, Range};
use std::sync::OnceLock;

use cranelift_entity::{PrimaryMap, entity_impl};

use crate::Diagnostic;

/// A range of bytes in one of the [`Sources`]. All files share one space of offsets.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    /// The offset of the first byte.
    pub start: u32,
    /// The offset after the last byte.
    pub end: u32,
}

impl Span {
    /// The span of something that was written nowhere.
    pub const NONE: Span = Span { start: 0, end: 0 };

    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Span {
        match (self, other) {
            (Span::NONE, only) | (only, Span::NONE) => only,
            _ => Span {
                start: self.start.min(other.start),
                end: self.end.max(other.end),
            },
        }
    }
}

/// A file in the [`Sources`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct File(u32);
entity_impl!(File, "file");

/// The name and decoded text of a file.
#[derive(Clone, Debug)]
pub struct SourceFile {
    name: String,
    text: String,
    start: u32,
    /// Where each line starts in the text, once that has been asked.
    lines: OnceLock<Vec<usize>>,
}

impl SourceFile {
    /// The name that messages give this file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The text, without a byte-order mark and with LF line ends.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The span of a range of [`text`](Self::text).
    pub fn span(&self, range: Range<usize>) -> Span {
        Span {
            start: self.start + range.start as u32,
            end: self.start + range.end as u32,
        }
    }

    /// The part of `span` that lies in this file, as a range of [`text`](Self::text).
    pub fn range(&self, span: Span) -> Range<usize> {
        let offset = |at: u32| {
            let at = at.saturating_sub(self.start) as usize;
            self.text.floor_char_boundary(at)
        };
        offset(span.start)..offset(span.end.max(span.start))
    }
}

/// Where a span starts, as people count.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location {
    /// The file.
    pub file: File,
    /// The line, from 1.
    pub line: usize,
    /// The column in characters, from 1.
    pub column: usize,
}

/// Every file of one compilation.
#[derive(Clone, Debug, Default)]
pub struct Sources {
    files: PrimaryMap<File, SourceFile>,
    /// The line that generated the text from each offset on, if any did.
    origins: BTreeMap<u32, Option<(File, usize)>>,
    /// The files that are known only by name, as origins.
    named: BTreeMap<String, File>,
}

impl Sources {
    /// An empty table.
    pub fn new() -> Sources {
        Sources::default()
    }

    /// Decodes `bytes` as UTF-8, with or without a byte-order mark, with LF, CRLF or CR.
    pub fn add(&mut self, name: &str, bytes: &[u8]) -> Result<File, Diagnostic> {
        if let Some(encoding) = wide_encoding(bytes) {
            let title = format!("{name} is encoded as {encoding}");
            return Err(Diagnostic::error(title).with_hint("save it as UTF-8"));
        }
        let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
        // Offset 0 is for `Span::NONE`, and a gap gives the end of each file an offset of its own.
        let last = self.files.values().next_back();
        let start = last.map_or(0, |file| file.start as usize + file.text.len()) + 1;
        // Otherwise a file whose lines end with CR alone could be read as one comment.
        let line_end = if bytes.contains(&b'\n') { "\r\n" } else { "\r" };
        let text = String::from_utf8_lossy(bytes).replace(line_end, "\n");
        if start + text.len() >= u32::MAX as usize {
            let title = format!("{name} takes the program past 4 GiB of source");
            return Err(Diagnostic::error(title));
        }
        let (name, start) = (name.to_owned(), start as u32);
        let file = self.files.push(SourceFile {
            name,
            text,
            start,
            lines: OnceLock::new(),
        });
        match std::str::from_utf8(bytes) {
            Ok(_) => Ok(file),
            Err(error) => Err(not_utf8(&self[file], bytes, error.valid_up_to())),
        }
    }

    /// A file with no text, for generated text to name as its origin. One name gives one file.
    pub fn named(&mut self, name: &str) -> Result<File, Diagnostic> {
        if let Some(&file) = self.named.get(name) {
            return Ok(file);
        }
        let file = self.add(name, b"")?;
        self.named.insert(name.to_owned(), file);
        Ok(file)
    }

    /// Says which file and line the text was generated from, starting at `from` and up to the next
    /// such place in its file. With no `origin`, the text stands for itself again.
    pub fn set_origin(&mut self, from: Span, origin: Option<(File, usize)>) {
        self.origins.insert(from.start, origin);
    }

    /// The file and line that `span` was generated from.
    pub fn origin(&self, span: Span) -> Option<(File, usize)> {
        let start = self[self.file_of(span)?].start;
        *self.origins.range(start..=span.start).next_back()?.1
    }

    /// The file in which `span` starts.
    pub fn file_of(&self, span: Span) -> Option<File> {
        let files = self.files.values().as_slice();
        let after = files.partition_point(|file| file.start <= span.start);
        Some(File::from_u32(after.checked_sub(1)? as u32))
    }

    /// The text that `span` covers.
    pub fn text(&self, span: Span) -> &str {
        self.file_of(span)
            .map_or("", |file| &self[file].text[self[file].range(span)])
    }

    /// The file and line in which `span` starts, or its [`origin`](Self::origin).
    pub fn line_of(&self, span: Span) -> Option<(File, usize)> {
        if let Some(origin) = self.origin(span) {
            return Some(origin);
        }
        let file = self.file_of(span)?;
        let ends = self[file].text.match_indices('\n').map(|(at, _)| at + 1);
        let starts = self[file]
            .lines
            .get_or_init(|| [0].into_iter().chain(ends).collect());
        let offset = self[file].range(span).start;
        Some((file, starts.partition_point(|&start| start <= offset)))
    }

    /// The line and column at which `span` starts. An origin is a whole line, at column 1.
    pub fn locate(&self, span: Span) -> Option<Location> {
        let (file, line) = self.line_of(span)?;
        let before = &self[file].text[..self[file].range(span).start];
        let column = before.chars().rev().take_while(|&c| c != '\n').count() + 1;
        Some(Location { file, line, column })
    }
}

impl Index<File> for Sources {
    type Output = SourceFile;

    fn index(&self, file: File) -> &SourceFile {
        &self.files[file]
    }
}

/// Recognises UTF-16 and UTF-32 by their mark, or by the zero bytes beside ASCII characters.
fn wide_encoding(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => Some("UTF-32"),
        [0xFF, 0xFE, ..] | [0xFE, 0xFF, ..] => Some("UTF-16"),
        [1..=127, 0, 1..=127, 0, ..] | [0, 1..=127, 0, 1..=127, ..] => Some("UTF-16"),
        _ => None,
    }
}

fn not_utf8(file: &SourceFile, bytes: &[u8], valid: usize) -> Diagnostic {
    let dropped = bytes[..valid].windows(2).filter(|w| w == b"\r\n").count();
    let at = valid - dropped;
    let span = file.span(at..at + char::REPLACEMENT_CHARACTER.len_utf8());
    Diagnostic::error("this file is not valid UTF-8")
        .with_label(span, format!("the byte 0x{:02X}", bytes[valid]))
        .with_hint("if it is Latin-1 or Windows-1252, save it as UTF-8")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn marks_and_carriage_returns_are_dropped() {
        let mut sources = Sources::new();
        sources.add("first", b"one").unwrap();
        let file = sources
            .add("second", b"\xEF\xBB\xBFa\r\n\xC3\xA9b")
            .unwrap();
        assert_eq!(sources[file].text(), "a\n\u{e9}b");
        let span = sources[file].span(4..5);
        assert_eq!(sources.text(span), "b");
        let (line, column) = (2, 2);
        assert_eq!(sources.locate(span), Some(Location { file, line, column }));
        assert_eq!(sources.locate(Span::NONE), None);
        let file = sources.add("third", b"-- a\rb\r").unwrap();
        assert_eq!(sources[file].text(), "-- a\nb\n");
    }

    #[test]
    fn other_encodings_are_named() {
        let mut sources = Sources::new();
        let mut refusal = |bytes: &[u8]| sources.add("f", bytes).unwrap_err().render(&sources);
        assert!(refusal(b"\xFF\xFEa\0").contains("UTF-16"));
        assert!(refusal(b"d\0o\0").contains("UTF-16"));
        let latin = refusal(b"a\r\ncaf\xE9");
        assert!(latin.contains("f:2:4") && latin.contains("Latin-1"));
    }
}
