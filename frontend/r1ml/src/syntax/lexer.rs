//! Splits a source file into tokens and comments.

use bumpalo::Bump;
use sheer_source::{Diagnostic, SourceFile, Span, unescape};

use super::Dialect;
use super::token::{Lexeme, Token};
use super::tree::{Comment, CommentKind, Literal};

/// The magnitude of the least `int`, which only a negative literal may have.
pub const INT_LIMIT: i64 = 1 << 62;

type Lexed<T> = Result<T, Diagnostic>;

/// A file, split up.
pub struct Tokenized<'a> {
    pub text: &'a str,
    /// The last is [`Token::End`].
    pub lexemes: Vec<Lexeme<'a>>,
    pub comments: Vec<Comment>,
    /// What is wrong with the first [`Token::Invalid`].
    pub error: Option<Diagnostic>,
}

pub fn tokenize<'a>(arena: &'a Bump, file: &SourceFile, dialect: Dialect) -> Tokenized<'a> {
    let text = arena.alloc_str(file.text());
    let mut lexer = Lexer {
        arena,
        file,
        text,
        dialect,
        offset: 0,
        after_dot: false,
    };
    let (mut lexemes, mut comments, mut error) = (Vec::new(), Vec::new(), None);
    loop {
        lexer.skip_while(|byte| matches!(byte, b' ' | b'\t' | b'\r' | b'\n'));
        let start = lexer.offset;
        let token = match lexer.comment() {
            Ok(Some(kind)) => {
                let span = lexer.since(start);
                comments.push(Comment { kind, span });
                continue;
            }
            Ok(None) => lexer.token(),
            Err(unclosed) => Err(unclosed),
        };
        let token = token.unwrap_or_else(|fault| {
            error.get_or_insert(fault);
            lexer.offset = text.ceil_char_boundary(lexer.offset);
            Token::Invalid
        });
        lexer.after_dot = token == Token::Reserved(".");
        let span = lexer.since(start);
        lexemes.push(Lexeme { token, span });
        if token == Token::End {
            return Tokenized {
                text,
                lexemes,
                comments,
                error,
            };
        }
    }
}

pub fn is_symbol(byte: u8) -> bool {
    b"+-*/\\^~=<>!?@#$%&|:`".contains(&byte)
}

/// The first operator in a run of symbols. In `r:=!r` and `x*-1` the run holds two.
fn without_prefix_operator(run: &str) -> &str {
    match (run.trim_end_matches('!'), run.strip_suffix('-')) {
        (_, Some(first @ ("=" | "=>" | ":=" | "==" | "<>" | "<=" | ">=" | "+" | "*" | "/"))) => {
            first
        }
        ("", _) => "!",
        (first, _) => first,
    }
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'\''
}

struct Lexer<'a, 'f> {
    arena: &'a Bump,
    file: &'f SourceFile,
    text: &'a str,
    dialect: Dialect,
    offset: usize,
    after_dot: bool,
}

impl<'a> Lexer<'a, '_> {
    fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.offset..]
    }

    fn since(&self, start: usize) -> Span {
        let end = self.text.ceil_char_boundary(self.offset);
        self.file.span(start..end)
    }

    fn fail<T>(&self, start: usize, message: impl Into<String>) -> Lexed<T> {
        Err(Diagnostic::error(message).at(self.since(start)))
    }

    fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) {
        self.offset += self.rest().iter().take_while(|&&byte| wanted(byte)).count();
    }

    fn comment(&mut self) -> Lexed<Option<CommentKind>> {
        Ok(Some(match self.rest() {
            [b';', b';', b';', b';', ..] => {
                self.offset = self.text.len();
                CommentKind::Rest
            }
            [b';', b';', ..] => {
                self.skip_while(|byte| byte != b'\n');
                CommentKind::Line
            }
            [b'(', b';', ..] => {
                self.skip_block_comment()?;
                CommentKind::Block
            }
            _ => return Ok(None),
        }))
    }

    fn skip_block_comment(&mut self) -> Lexed<()> {
        let start = self.offset;
        let mut depth = 0;
        loop {
            let (change, width) = match self.rest() {
                [b'(', b';', ..] => (1, 2),
                [b';', b')', ..] => (-1, 2),
                [_, ..] => (0, 1),
                [] => {
                    let error = Diagnostic::error("this comment is never closed with `;)`");
                    return Err(error.at(self.file.span(start..start + 2)));
                }
            };
            depth += change;
            self.offset += width;
            if depth == 0 {
                return Ok(());
            }
        }
    }

    fn token(&mut self) -> Lexed<Token<'a>> {
        let start = self.offset;
        let extended = self.dialect == Dialect::Recursive;
        match self.rest() {
            [] => return Ok(Token::End),
            [b'0'..=b'9', ..] => return self.number().map(Token::Literal),
            [b'"', ..] => return Ok(Token::Literal(Literal::Text(self.quoted(b'"')?))),
            [b'\'', b'\\' | 0x80.., ..] | [b'\'', _, b'\'', ..] => return self.character(),
            [
                b'(' | b')' | b'{' | b'}' | b'[' | b']' | b',' | b';' | b'.' | b'\'',
                ..,
            ] => {
                self.offset += 1;
                return Ok(Token::Reserved(&self.text[start..self.offset]));
            }
            [b'+' | b'-' | b'*' | b'/' | b'<' | b'>', b'.', ..] if extended => self.offset += 2,
            [b'<' | b'>', b'=', b'.', ..] if extended => self.offset += 3,
            &[first, ..] if is_symbol(first) => {
                self.skip_while(is_symbol);
                if extended {
                    self.offset =
                        start + without_prefix_operator(&self.text[start..self.offset]).len();
                }
            }
            &[first, ..] if is_word(first) => self.skip_while(is_word),
            _ => {
                let found = self.text[start..].chars().next().unwrap_or_default();
                self.offset += 1;
                return self.fail(start, format!("unexpected character {found:?}"));
            }
        }
        Ok(Token::classify(
            &self.text[start..self.offset],
            self.dialect,
        ))
    }

    fn number(&mut self) -> Lexed<Literal<'a>> {
        let start = self.offset;
        // In `pair.1.2` the digits are labels.
        if self.dialect == Dialect::Sequential || self.after_dot {
            self.skip_while(|byte| byte.is_ascii_digit());
            return self.integer(start, start, 10);
        }
        if let [b'0', b'x', ..] = self.rest() {
            self.offset += 2;
            self.skip_while(|byte| byte.is_ascii_hexdigit() || byte == b'_');
            return self.integer(start, start + 2, 16);
        }
        self.skip_digits(0);
        let whole = self.offset;
        if let [b'.', b'0'..=b'9', ..] = self.rest() {
            self.skip_digits(1);
        }
        if let [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] =
            self.rest()
        {
            self.skip_digits(2);
        }
        if self.offset == whole {
            return self.integer(start, start, 10);
        }
        match self.text[start..self.offset].replace('_', "").parse() {
            Ok(value) => Ok(Literal::Float(value)),
            Err(_) => self.fail(start, "this is not a number"),
        }
    }

    fn skip_digits(&mut self, prefix: usize) {
        self.offset += prefix;
        self.skip_while(|byte| byte.is_ascii_digit() || byte == b'_');
    }

    fn integer(&self, start: usize, digits: usize, radix: u32) -> Lexed<Literal<'a>> {
        match i64::from_str_radix(&self.text[digits..self.offset].replace('_', ""), radix) {
            Ok(value) if value <= INT_LIMIT => Ok(Literal::Int(value)),
            _ if digits == self.offset => self.fail(start, "expected digits after `0x`"),
            _ => self.fail(
                start,
                "this number does not fit in an `int`, which has 63 bits",
            ),
        }
    }

    fn character(&mut self) -> Lexed<Token<'a>> {
        let start = self.offset;
        if self.rest().starts_with(b"'''") {
            self.offset += 3;
            return Ok(Token::Literal(Literal::Char(b'\'')));
        }
        match self.quoted(b'\'')? {
            &[byte] => Ok(Token::Literal(Literal::Char(byte))),
            _ => self.fail(
                start,
                "a `char` is one byte; write anything longer as a text",
            ),
        }
    }

    fn quoted(&mut self, quote: u8) -> Lexed<&'a [u8]> {
        let start = self.offset;
        self.offset += 1;
        loop {
            match self.rest() {
                [] | [b'\n', ..] => {
                    return self.fail(start, "this quote is not closed on its line");
                }
                [b'\\', _, ..] => self.offset += 2,
                &[byte, ..] if byte == quote => break,
                _ => self.offset += 1,
            }
        }
        self.offset += 1;
        match unescape(&self.text[start + 1..self.offset - 1]) {
            Ok(bytes) => Ok(self.arena.alloc_slice_copy(&bytes)),
            Err(escape) => Err(escape.diagnostic(self.since(start))),
        }
    }
}
