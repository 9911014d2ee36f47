//! Characters and texts, which may run over several lines and have holes.
//!
//! ```text
//! "at \{x} now"     is the tokens     Fragment("at ")  {  x  }  Text(" now")
//! ```

use sheer_source::{Diagnostic, unescape};

use super::Dialect;
use super::lexer::{Lexed, Lexer};
use super::token::Token;
use super::tree::Literal;

/// What opens and closes a text of several lines.
pub const BLOCK_QUOTES: &str = "\"\"\"";

/// A text whose end has not been reached.
#[derive(Clone, Copy)]
pub struct OpenText<'a> {
    start: usize,
    /// If it has several lines: the margin of its closing quotes, and where their line starts.
    block: Option<(&'a str, usize)>,
    /// How many braces are open in its current hole.
    pub braces: usize,
}

impl<'a> Lexer<'a, '_> {
    pub(super) fn character(&mut self) -> Lexed<Token<'a>> {
        let start = self.offset;
        if self.rest().starts_with(b"'''") {
            self.offset += 3;
            return Ok(Token::Literal(Literal::Char(b'\'')));
        }
        self.offset += 1;
        match self.up_to_quote(b'\'', start)?[..] {
            [byte] => Ok(Token::Literal(Literal::Char(byte))),
            _ => self.fail(
                start,
                "a `char` is one byte; write anything longer as a text",
            ),
        }
    }

    pub(super) fn text(&mut self) -> Lexed<Token<'a>> {
        let start = self.offset;
        let after = self.text[start..].strip_prefix(BLOCK_QUOTES);
        let lines = after.and_then(|rest| rest.trim_start_matches([' ', '\t']).strip_prefix('\n'));
        let block = match lines.filter(|_| self.dialect == Dialect::Recursive) {
            Some(lines) => Some(self.open_block(lines)?),
            None => {
                self.offset += 1;
                None
            }
        };
        self.fragment(OpenText {
            start,
            block,
            braces: 0,
        })
    }

    /// Moves to the first of `lines`, and finds the closing quotes among them.
    fn open_block(&mut self, lines: &'a str) -> Lexed<(&'a str, usize)> {
        let opener = self
            .file
            .span(self.offset..self.offset + BLOCK_QUOTES.len());
        self.offset = self.text.len() - lines.len();
        let mut line_start = self.offset;
        for line in lines.split_inclusive('\n') {
            let rest = line.trim_start_matches([' ', '\t']);
            if rest.starts_with(BLOCK_QUOTES) {
                return Ok((&line[..line.len() - rest.len()], line_start));
            }
            line_start += line.len();
        }
        self.offset = self.text.len();
        let title = "this text is never closed by a line that starts with `\"\"\"`";
        Err(Diagnostic::error(title).at(opener))
    }

    /// The text from here to its next hole, or to its end.
    pub(super) fn fragment(&mut self, open: OpenText<'a>) -> Lexed<Token<'a>> {
        let bytes = match open.block {
            Some((margin, end)) => self.lines(margin, end)?,
            None => self.up_to_quote(b'"', open.start)?,
        };
        let bytes = self.arena.alloc_slice_copy(&bytes);
        if self.text[..self.offset].ends_with('"') {
            return Ok(Token::Literal(Literal::Text(bytes)));
        }
        self.open_texts.push(open);
        Ok(Token::Fragment(bytes))
    }

    /// Reads past the closing `quote`, or past the backslash of a hole.
    fn up_to_quote(&mut self, quote: u8, opener: usize) -> Lexed<Vec<u8>> {
        let start = self.offset;
        let has_holes = quote == b'"' && self.dialect == Dialect::Recursive;
        loop {
            match self.rest() {
                [] | [b'\n', ..] => {
                    return self.fail(opener, "this quote is not closed on its line");
                }
                [b'\\', b'{', ..] if has_holes => break,
                [b'\\', _, ..] => self.offset += 2,
                &[byte, ..] if byte == quote => break,
                _ => self.offset += 1,
            }
        }
        self.offset += 1;
        self.unescaped(start, self.offset - 1)
    }

    /// Reads past the closing quotes on the line that starts at `end`, or past the backslash of a hole.
    fn lines(&mut self, margin: &str, end: usize) -> Lexed<Vec<u8>> {
        let mut bytes = Vec::new();
        while self.offset < end {
            if self.text[..self.offset].ends_with('\n') {
                self.skip_margin(margin)?;
            }
            let start = self.offset;
            while let rest @ [first, ..] = self.rest()
                && *first != b'\n'
                && !rest.starts_with(b"\\{")
            {
                self.offset += if rest.starts_with(b"\\\\") { 2 } else { 1 };
            }
            let is_hole = self.rest().starts_with(b"\\{");
            self.offset += 1;
            bytes.extend(self.unescaped(start, self.offset - 1)?);
            if is_hole {
                return Ok(bytes);
            }
            bytes.extend((self.offset < end).then_some(b'\n'));
        }
        self.offset = end + margin.len() + BLOCK_QUOTES.len();
        Ok(bytes)
    }

    fn skip_margin(&mut self, margin: &str) -> Lexed<()> {
        let start = self.offset;
        if self.text[start..].starts_with(margin) {
            self.offset += margin.len();
            return Ok(());
        }
        self.skip_while(|byte| matches!(byte, b' ' | b'\t'));
        if self.rest().starts_with(b"\n") {
            return Ok(());
        }
        self.offset += 1;
        self.fail(
            start,
            "each line of a text must start with the indentation of its closing `\"\"\"`",
        )
    }

    fn unescaped(&self, start: usize, end: usize) -> Lexed<Vec<u8>> {
        let before = self.text.floor_char_boundary(start - 1);
        unescape(&self.text[start..end])
            .map_err(|escape| escape.diagnostic(self.file.span(before..end)))
    }
}
