//! From text to tokens (Haskell 2010, chapter 2). Layout is left to the parser.

use bumpalo::Bump;
use sheer_source::{SourceFile, Span};

use super::ast::{Ident, Literal, Number, Path};
use super::escapes::escape;
use super::token::{Lexeme, Token, is_symbol, is_word, symbol, word};
use crate::{Outcome, error};

/// The tokens of a file, which end with [`Token::End`], and the extensions that its pragmas name.
pub fn lex<'a>(arena: &'a Bump, file: &SourceFile) -> Outcome<(Vec<Lexeme<'a>>, Vec<Ident<'a>>)> {
    let mut lexer = Lexer {
        arena,
        file,
        text: arena.alloc_str(file.text()),
        at: 0,
        extensions: Vec::new(),
    };
    if lexer.text.starts_with("#!") {
        lexer.take_while(|c| c != '\n');
    }
    let (mut lexemes, mut column, mut counted) = (Vec::new(), 1, 0);
    loop {
        let previous_end = lexer.at;
        lexer.skip_blanks()?;
        let start = lexer.at;
        column = lexer.text[counted..start].chars().fold(column, advance);
        counted = start;
        let token = lexer.token()?;
        lexemes.push(Lexeme {
            token,
            span: lexer.span_from(start),
            column: if token == Token::End { 0 } else { column },
            starts_line: lexemes.is_empty() || lexer.text[previous_end..start].contains('\n'),
        });
        if token == Token::End {
            return Ok((lexemes, lexer.extensions));
        }
    }
}

fn advance(column: u32, c: char) -> u32 {
    match c {
        '\n' => 1,
        '\t' => column.next_multiple_of(8) + 1,
        _ => column + 1,
    }
}

struct Lexer<'a, 'f> {
    arena: &'a Bump,
    file: &'f SourceFile,
    text: &'a str,
    at: usize,
    extensions: Vec<Ident<'a>>,
}

impl<'a> Lexer<'a, '_> {
    fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    fn peek(&self, ahead: usize) -> Option<char> {
        self.rest().chars().nth(ahead)
    }

    fn span_from(&self, start: usize) -> Span {
        self.file.span(start..self.at)
    }

    fn take(&mut self, length: usize) -> &'a str {
        self.at += length;
        &self.text[self.at - length..self.at]
    }

    fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        self.take(rest.find(|c| !wanted(c)).unwrap_or(rest.len()))
    }

    fn skip_blanks(&mut self) -> Outcome<()> {
        loop {
            self.take_while(char::is_whitespace);
            let rest = self.rest();
            if rest.starts_with("--") && !rest.trim_start_matches('-').starts_with(is_symbol) {
                self.take_while(|c| c != '\n');
            } else if rest.starts_with("{-") {
                self.comment()?;
            } else {
                return Ok(());
            }
        }
    }

    fn comment(&mut self) -> Outcome<()> {
        let (start, mut depth) = (self.at, 0);
        loop {
            match self.text.as_bytes()[self.at..] {
                [b'{', b'-', ..] => (depth, self.at) = (depth + 1, self.at + 2),
                [b'-', b'}', ..] => (depth, self.at) = (depth - 1, self.at + 2),
                [] => {
                    let opening = self.file.span(start..start + 2);
                    return Err(error("this comment is never closed", opening));
                }
                _ => self.at += 1,
            }
            if depth == 0 {
                self.pragma(start);
                return Ok(());
            }
        }
    }

    fn pragma(&mut self, start: usize) {
        let text = &self.text[start..self.at];
        let mut words = text.split(|c| !is_word(c)).filter(|word| !word.is_empty());
        let is_language = |word: &str| word.eq_ignore_ascii_case("LANGUAGE");
        if text.starts_with("{-#") && words.next().is_some_and(is_language) {
            let span = self.span_from(start);
            self.extensions
                .extend(words.map(|name| Ident { name, span }));
        }
    }

    fn token(&mut self) -> Outcome<Token<'a>> {
        let Some(first) = self.peek(0) else {
            return Ok(Token::End);
        };
        Ok(match first {
            '(' | ')' | '[' | ']' | '{' | '}' | ',' | ';' | '`' => Token::Reserved(self.take(1)),
            '"' => Token::Literal(self.string()?),
            '\'' => self.quote()?,
            '0'..='9' => Token::Literal(Literal::Number(self.number()?)),
            _ if first.is_uppercase() => self.qualified(),
            _ if is_word(first) => word(self.take_while(is_word)),
            _ if is_symbol(first) => self.operator(first),
            _ => {
                let span = self.file.span(self.at..self.at + first.len_utf8());
                let title = format!("the character {first:?} means nothing here");
                return Err(error(title, span));
            }
        })
    }

    /// As in GHC, the spaces around `!`, `~` and `@` decide what they mean.
    fn operator(&mut self, first: char) -> Token<'a> {
        let follows_operand = self.text[..self.at].ends_with(|c| is_word(c) || ")]}\"".contains(c));
        if follows_operand && (self.rest().starts_with("@~") || self.rest().starts_with("@!")) {
            return Token::Reserved(self.take(1));
        }
        let text = self.take_while(is_symbol);
        let precedes_operand = self
            .rest()
            .starts_with(|c| is_word(c) || "([\"".contains(c));
        match text {
            "!" | "~" | "@" if precedes_operand && !follows_operand => Token::Prefix(first),
            _ => symbol(text),
        }
    }

    /// A constructor, or any name with a module before it.
    fn qualified(&mut self) -> Token<'a> {
        let start = self.at;
        let mut path = Path::Plain(self.take_while(is_word));
        while let (Some('.'), Some(next)) = (self.peek(0), self.peek(1)) {
            let (module, dot) = (&self.text[start..self.at], self.at);
            self.at += 1;
            if next.is_uppercase() {
                path = Path::Qualified(module, self.take_while(is_word));
            } else if is_symbol(next) {
                return Token::Operator(Path::Qualified(module, self.take_while(is_symbol)));
            } else if (next.is_alphabetic() || next == '_')
                && let Token::Variable(Path::Plain(name)) = word(self.take_while(is_word))
            {
                return Token::Variable(Path::Qualified(module, name));
            } else {
                self.at = dot;
                break;
            }
        }
        Token::Constructor(path)
    }

    fn digits(&mut self, radix: u32) -> String {
        let run = self.rest().split(|c: char| !c.is_digit(radix) && c != '_');
        let run = run.into_iter().next().unwrap_or_default();
        self.take(run.trim_end_matches('_').len()).replace('_', "")
    }

    fn number(&mut self) -> Outcome<Number<'a>> {
        let start = self.at;
        let radix = match (self.peek(0), self.peek(1), self.peek(2)) {
            (Some('0'), Some('x' | 'X'), Some(digit)) if digit.is_ascii_hexdigit() => 16,
            (Some('0'), Some('o' | 'O'), Some('0'..='7')) => 8,
            (Some('0'), Some('b' | 'B'), Some('0' | '1')) => 2,
            _ => 10,
        };
        self.at += if radix == 10 { 0 } else { 2 };
        let (mut digits, mut exponent) = (self.digits(radix), None);
        if let (10, Some('.'), Some('0'..='9')) = (radix, self.peek(0), self.peek(1)) {
            self.at += 1;
            let fraction = self.digits(10);
            exponent = Some(-(fraction.len() as i64));
            digits += &fraction;
        }
        let sign = usize::from(matches!(self.peek(1), Some('+' | '-')));
        if let (10, Some('e' | 'E'), Some('0'..='9')) = (radix, self.peek(0), self.peek(1 + sign)) {
            let written = self.take(1 + sign)[1..].to_owned() + &self.digits(10);
            let too_large = |_| error("this exponent is too large", self.span_from(start));
            let written: i32 = written.parse().map_err(too_large)?;
            exponent = Some(exponent.unwrap_or(0) + i64::from(written));
        }
        Ok(Number {
            digits: self.arena.alloc_str(&digits),
            radix,
            exponent,
        })
    }

    /// A character, or the tick that promotes a constructor.
    fn quote(&mut self) -> Outcome<Token<'a>> {
        let start = self.at;
        let is_tick = |c: char| c.is_uppercase() || "[(:".contains(c);
        if self.peek(1).is_some_and(is_tick) && self.peek(2) != Some('\'') {
            return Ok(Token::Reserved(self.take(1)));
        }
        self.at += 1;
        match (self.character(start)?, self.peek(0)) {
            (Some(code), Some('\'')) => {
                self.at += 1;
                Ok(Token::Literal(Literal::Char(code)))
            }
            _ => Err(error(
                "a character literal holds one character, and a string takes double quotes",
                self.span_from(start),
            )),
        }
    }

    fn string(&mut self) -> Outcome<Literal<'a>> {
        let (start, mut codes) = (self.at, Vec::new());
        self.at += 1;
        while self.peek(0) != Some('"') {
            codes.extend(self.character(start)?);
        }
        self.at += 1;
        Ok(Literal::String(self.arena.alloc_slice_copy(&codes)))
    }

    /// One character or escape of the literal that opens at `start`.
    fn character(&mut self, start: usize) -> Outcome<Option<u32>> {
        match self.peek(0) {
            None | Some('\n') => Err(error("this literal is never closed", self.span_from(start))),
            Some('\\') => {
                self.at += 1;
                let unknown = || error("this is not an escape", self.span_from(self.at - 1));
                let (code, length) = escape(self.rest()).ok_or_else(unknown)?;
                self.at += length;
                Ok(code)
            }
            Some(plain) => {
                self.at += plain.len_utf8();
                Ok(Some(plain.into()))
            }
        }
    }
}
