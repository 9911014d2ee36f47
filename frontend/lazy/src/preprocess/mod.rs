//! What happens to a file before it is lexed: the prose of a literate file is dropped, and the
//! directives of the C preprocessor are carried out.
//!
//! Each step gives a [`Text`], which knows where every part of it was written.

mod condition;
mod directives;
mod literate;
mod macros;

use std::ops::Range;
use std::path::Path;

use sheer_source::{SourceFile, Span};

pub use self::directives::{cpp, is_directive};
pub use self::literate::unlit;

pub fn is_literate(path: &Path) -> bool {
    (path.extension()).is_some_and(|end| end.eq_ignore_ascii_case("lhs"))
}

/// Haskell that has been put together from pieces of files.
#[derive(Default)]
pub struct Text {
    pub string: String,
    /// Where each piece starts in the string, and what it was copied or expanded from.
    pieces: Vec<(usize, Span)>,
    /// Whether U+FFFD stands for bytes that are not UTF-8, which only a comment may hold.
    pub is_lossy: bool,
}

impl Text {
    pub fn of(file: &SourceFile, is_lossy: bool) -> Text {
        let string = file.text().to_owned();
        Text {
            pieces: vec![(0, file.span(0..string.len()))],
            string,
            is_lossy,
        }
    }

    /// Where a part of the string was written. All of a macro's expansion has the span of its use.
    pub fn span(&self, range: Range<usize>) -> Span {
        let last = range.end.saturating_sub(1).max(range.start);
        let span = self.origin(range.start).to(self.origin(last));
        match range.is_empty() {
            true => Span {
                end: span.start,
                ..span
            },
            false => span,
        }
    }

    /// The span of one byte.
    fn origin(&self, at: usize) -> Span {
        let after = self.pieces.partition_point(|piece| piece.0 <= at);
        let Some(&(start, origin)) = self.pieces[..after].last() else {
            return Span::NONE;
        };
        let end = (self.pieces.get(after)).map_or(self.string.len(), |next| next.0);
        if end - start != (origin.end - origin.start) as usize {
            return origin;
        }
        let start = origin.start + (at - start) as u32;
        Span {
            start,
            end: start + 1,
        }
    }

    fn push(&mut self, piece: &str, origin: Span) {
        if !piece.is_empty() {
            self.pieces.push((self.string.len(), origin));
            self.string += piece;
        }
    }

    /// Adds a part of one line of another text.
    fn copy(&mut self, from: &Text, range: Range<usize>) {
        self.push(&from.string[range.clone()], from.span(range));
    }

    /// The line that goes on from `start`, with its line feed.
    fn line(&self, start: usize) -> Range<usize> {
        let length = self.string[start..].find('\n');
        start..length.map_or(self.string.len(), |length| start + length + 1)
    }
}
