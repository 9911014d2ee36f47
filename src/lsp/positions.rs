//! Between offsets in a text and the protocol's lines and characters.

use std::ops::Range;

use line_index::{LineCol, LineIndex, TextSize, WideEncoding, WideLineCol};
use lsp_types::{Position, PositionEncodingKind};

use crate::tools::BYTE_ORDER_MARK;

/// What the characters of a position count. It is bytes if there is no wide encoding.
#[derive(Clone, Copy)]
pub struct Encoding(Option<WideEncoding>);

impl Encoding {
    const ALL: [Encoding; 3] = [
        Encoding(None),
        Encoding(Some(WideEncoding::Utf16)),
        Encoding(Some(WideEncoding::Utf32)),
    ];

    /// The first that the client offers, or else the one that every client has.
    pub fn choose(offered: &[PositionEncodingKind]) -> Encoding {
        let known = |kind| Encoding::ALL.into_iter().find(|it| &it.kind() == kind);
        (offered.iter().find_map(known)).unwrap_or(Encoding(Some(WideEncoding::Utf16)))
    }

    pub fn kind(self) -> PositionEncodingKind {
        match self.0 {
            None => PositionEncodingKind::UTF8,
            Some(WideEncoding::Utf32) => PositionEncodingKind::UTF32,
            Some(_) => PositionEncodingKind::UTF16,
        }
    }
}

/// The lines of one text, which end with LF, CRLF or CR.
pub struct Lines {
    /// With LF for each CR that ends a line, and with the mark.
    text: String,
    /// How many bytes the client has before the text.
    mark: usize,
    index: LineIndex,
    encoding: Encoding,
}

impl Lines {
    /// If the client's text `has_mark`, that is counted in positions though it is not in `text`.
    pub fn new(text: &str, has_mark: bool, encoding: Encoding) -> Lines {
        let mark = if has_mark { BYTE_ORDER_MARK } else { "" };
        let pieces: Vec<_> = text
            .split("\r\n")
            .map(|it| it.replace('\r', "\n"))
            .collect();
        let text = mark.to_owned() + &pieces.join("\r\n");
        Lines {
            index: LineIndex::new(&text),
            mark: mark.len(),
            text,
            encoding,
        }
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = self.text.floor_char_boundary(offset + self.mark);
        let narrow = self.index.line_col(TextSize::new(offset as u32));
        let wide = self
            .encoding
            .0
            .and_then(|it| self.index.to_wide(it, narrow));
        Position::new(narrow.line, wide.map_or(narrow.col, |wide| wide.col))
    }

    pub fn range(&self, range: Range<usize>) -> lsp_types::Range {
        lsp_types::Range::new(self.position(range.start), self.position(range.end))
    }

    /// A position beyond its line is at the end of that, and one beyond the text at the end of it.
    pub fn offset(&self, Position { line, character }: Position) -> usize {
        let Some(whole) = self.index.line(line).map(Range::<usize>::from) else {
            return self.text.len() - self.mark;
        };
        let length = self.text[whole.clone()]
            .trim_end_matches(['\n', '\r'])
            .len();
        let col = character.min(length as u32);
        let narrow = match self.encoding.0 {
            Some(encoding) => self.index.to_utf8(encoding, WideLineCol { line, col }),
            None => Some(LineCol { line, col }),
        };
        let column = narrow.map_or(length, |narrow| length.min(narrow.col as usize));
        (self.text.floor_char_boundary(whole.start + column)).saturating_sub(self.mark)
    }

    pub fn offsets(&self, range: lsp_types::Range) -> Range<usize> {
        let start = self.offset(range.start);
        start..self.offset(range.end).max(start)
    }
}
