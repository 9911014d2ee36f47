//! Splits a source file into tokens and comments.

use bumpalo::Bump;
use sheer_source::{Diagnostic, SourceFile, Span};

use super::quoted::OpenText;
use super::token::{Lexeme, Token};
use super::tree::{Comment, CommentKind, Literal};
use super::{Dialect, Edition};

/// The magnitude of the least `int`, which only a negative literal may have.
pub const INT_LIMIT: i64 = 1 << 62;

pub type Lexed<T> = Result<T, Diagnostic>;

/// A file, split up.
pub struct Tokenized<'a> {
    pub text: &'a str,
    /// The last is [`Token::End`].
    pub lexemes: Vec<Lexeme<'a>>,
    pub comments: Vec<Comment>,
    /// What is wrong with the first [`Token::Invalid`].
    pub error: Option<Diagnostic>,
}

pub fn tokenize<'a>(
    arena: &'a Bump,
    file: &SourceFile,
    dialect: Dialect,
    edition: Edition,
) -> Tokenized<'a> {
    let text = arena.alloc_str(file.text());
    let mut lexer = Lexer {
        arena,
        file,
        text,
        dialect,
        edition,
        offset: 0,
        after_dot: false,
        open_texts: Vec::new(),
    };
    let (mut lexemes, mut comments, mut error) = (Vec::new(), Vec::new(), None);
    loop {
        let after_hole = lexemes
            .last()
            .is_some_and(|last: &Lexeme| last.token == Token::Reserved("}"));
        let resumed = lexer
            .open_texts
            .pop_if(|text| after_hole && text.braces == 0);
        if resumed.is_none() {
            let in_hole = !lexer.open_texts.is_empty();
            lexer.skip_while(|byte| {
                matches!(byte, b' ' | b'\t' | b'\r') || byte == b'\n' && !in_hole
            });
        }
        let start = lexer.offset;
        let token = match resumed {
            Some(text) => lexer.fragment(text),
            None => match lexer.comment() {
                Ok(Some(kind)) => {
                    let span = lexer.since(start);
                    comments.push(Comment { kind, span });
                    continue;
                }
                Ok(None) => lexer.token(),
                Err(unclosed) => Err(unclosed),
            },
        };
        let token = token.unwrap_or_else(|fault| {
            error.get_or_insert(fault);
            lexer.open_texts.clear();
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

pub(super) struct Lexer<'a, 'f> {
    pub arena: &'a Bump,
    pub file: &'f SourceFile,
    pub text: &'a str,
    pub dialect: Dialect,
    edition: Edition,
    pub offset: usize,
    after_dot: bool,
    /// The texts in whose holes this place is.
    pub open_texts: Vec<OpenText<'a>>,
}

impl<'a> Lexer<'a, '_> {
    pub fn rest(&self) -> &'a [u8] {
        &self.text.as_bytes()[self.offset..]
    }

    fn since(&self, start: usize) -> Span {
        let end = self.text.ceil_char_boundary(self.offset);
        self.file.span(start..end)
    }

    pub fn fail<T>(&self, start: usize, message: impl Into<String>) -> Lexed<T> {
        Err(Diagnostic::error(message).at(self.since(start)))
    }

    pub fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) {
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
            [] | [b'\n', ..] if !self.open_texts.is_empty() => {
                return self.fail(start, "a hole in a text must be closed by `}` on its line");
            }
            [] => return Ok(Token::End),
            [b'0'..=b'9', ..] => return self.number().map(Token::Literal),
            [b'"', ..] => return self.text(),
            [b'.', b'.', b'<', ..] if extended => return Ok(self.punctuation(3)),
            [b'.', b'.', ..] if extended => return Ok(self.punctuation(2)),
            [b'\'', b'\\' | 0x80.., ..] | [b'\'', _, b'\'', ..] => return self.character(),
            [
                b'(' | b')' | b'{' | b'}' | b'[' | b']' | b',' | b';' | b'.' | b'\'',
                ..,
            ] => return Ok(self.punctuation(1)),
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

    fn punctuation(&mut self, width: usize) -> Token<'a> {
        let text = &self.text[self.offset..][..width];
        self.offset += width;
        match (text, self.open_texts.last_mut()) {
            ("{", Some(open)) => open.braces += 1,
            ("}", Some(open)) => open.braces -= 1,
            _ => {}
        }
        Token::Reserved(text)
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
        if let [b'0', b'b', b'0' | b'1', ..] = self.rest()
            && self.edition == Edition::Current
        {
            self.skip_while(is_word);
            return match self.text[start + 2..self.offset].trim_matches(['0', '1', '_']) {
                "" => self.integer(start, start + 2, 2),
                _ => self.fail(start, "the digits after `0b` are 0 and 1"),
            };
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
}
