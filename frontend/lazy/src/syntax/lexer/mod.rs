//! From text to tokens (Haskell 2010, chapter 2). Layout is left to the parser.

mod literals;

use bumpalo::Bump;
use sheer_source::{Diagnostic, Span};

use super::ast::{Ident, Path};
use super::token::{Lexeme, Token, is_symbol, is_word, symbol, word};
use crate::preprocess::{Text, is_directive};
use crate::{Outcome, error};

/// The modules that a program imports only to use names with `#`.
const MAGIC_MODULES: &[&str] = &["GHC.Base", "GHC.Exts", "GHC.Prim"];

/// The tokens of a file, which end with [`Token::End`]. It adds the extensions that pragmas name.
/// If there is a list for `errors`, it goes on after each.
pub fn lex<'a>(
    arena: &'a Bump,
    file: &Text,
    extensions: &mut Vec<Ident<'a>>,
    mut errors: Option<&mut Vec<Diagnostic>>,
) -> Outcome<Vec<Lexeme<'a>>> {
    let mut survive = |error| match &mut errors {
        Some(errors) => {
            errors.push(error);
            Ok(())
        }
        None => Err(error),
    };
    let mut lexer = Lexer::new(arena, file, arena.alloc_str(&file.string), extensions);
    let (mut lexemes, mut column, mut counted) = (Vec::new(), 1, 0);
    loop {
        let previous_end = lexer.at;
        lexer.skip_blanks().or_else(&mut survive)?;
        let start = lexer.at;
        column = lexer.text[counted..start].chars().fold(column, advance);
        counted = start;
        let token = match lexer.token() {
            Ok(token) => token,
            Err(error) => {
                survive(error)?;
                lexer.at = lexer.text.ceil_char_boundary(lexer.at.max(start + 1));
                Token::Invalid
            }
        };
        lexemes.push(Lexeme {
            token,
            span: lexer.span_from(start),
            column: if token == Token::End { 0 } else { column },
            starts_line: lexemes.is_empty() || lexer.text[previous_end..start].contains('\n'),
        });
        if token == Token::End {
            return Ok(lexemes);
        }
    }
}

/// A sign that a file needs the preprocessor.
#[derive(Clone, Copy)]
pub enum Needs {
    /// A pragma before its first token names `CPP`.
    Pragma,
    /// A line outside its comments is a directive.
    Directive,
}

impl Needs {
    pub fn is_met(self, file: &Text) -> bool {
        let (arena, mut extensions) = (Bump::new(), Vec::new());
        let mut lexer = Lexer::new(&arena, file, &file.string, &mut extensions);
        while lexer.skip_blanks().is_ok() {
            if let Needs::Pragma = self {
                return lexer.extensions.iter().any(|one| one.name == "CPP");
            }
            if (lexer.at == 0 || lexer.text[..lexer.at].ends_with('\n'))
                && is_directive(lexer.rest())
            {
                return true;
            }
            if matches!(lexer.token(), Ok(Token::End) | Err(_)) {
                break;
            }
        }
        false
    }
}

/// The extension that a flag of GHC's stands for.
fn extension_of_flag(flag: &str) -> Option<&str> {
    match flag {
        "-cpp" => Some("CPP"),
        "-fno-full-laziness" => Some("NoFullLaziness"),
        _ => None,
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
    file: &'f Text,
    text: &'a str,
    at: usize,
    extensions: &'f mut Vec<Ident<'a>>,
    has_magic_hash: bool,
}

impl<'a, 'f> Lexer<'a, 'f> {
    fn new(
        arena: &'a Bump,
        file: &'f Text,
        text: &'a str,
        extensions: &'f mut Vec<Ident<'a>>,
    ) -> Self {
        let at = match text.starts_with("#!") {
            true => text.find('\n').unwrap_or(text.len()),
            false => 0,
        };
        let has_magic_hash = extensions.iter().any(|one| one.name == "MagicHash");
        Lexer {
            arena,
            file,
            text,
            at,
            extensions,
            has_magic_hash,
        }
    }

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
        let (kind, span) = (
            words.next().filter(|_| text.starts_with("{-#")),
            self.span_from(start),
        );
        let is = |word: &str| kind.is_some_and(|kind| kind.eq_ignore_ascii_case(word));
        if is("OPTIONS_GHC") || is("OPTIONS") {
            self.extensions.extend(
                text.split_whitespace()
                    .filter_map(extension_of_flag)
                    .map(|name| Ident { name, span }),
            );
        } else if is("LANGUAGE") {
            self.extensions
                .extend(words.map(|name| Ident { name, span }));
            self.has_magic_hash |= self.extensions.iter().any(|one| one.name == "MagicHash");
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
            '0'..='9' => self.number()?,
            char::REPLACEMENT_CHARACTER if self.file.is_lossy => return Err(self.not_utf8()),
            _ if first.is_uppercase() => self.qualified(),
            _ if is_word(first) => word(self.name()),
            _ if is_symbol(first) => self.operator(first),
            _ => {
                let span = self.file.span(self.at..self.at + first.len_utf8());
                let title = format!("the character {first:?} means nothing here");
                return Err(error(title, span));
            }
        })
    }

    fn not_utf8(&self) -> Diagnostic {
        let span = self
            .file
            .span(self.at..self.at + char::REPLACEMENT_CHARACTER.len_utf8());
        error("this file is not valid UTF-8", span)
            .with_hint("if it is Latin-1 or Windows-1252, save it as UTF-8")
    }

    fn name(&mut self) -> &'a str {
        let start = self.at;
        self.take_while(is_word);
        self.hashes();
        &self.text[start..self.at]
    }

    /// Takes what `MagicHash` lets a name or a literal end with, and counts it.
    fn hashes(&mut self) -> usize {
        match self.has_magic_hash {
            true => self.take_while(|c| c == '#').len(),
            false => 0,
        }
    }

    /// As in GHC, the spaces around `!`, `~` and `@` decide what they mean.
    fn operator(&mut self, first: char) -> Token<'a> {
        let before = &self.text[..self.at];
        let follows_operand =
            before.ends_with(|c| is_word(c) || ")]}\"".contains(c)) && !before.ends_with("-}");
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
        let mut path = Path::Plain(self.name());
        while let (Some('.'), Some(next)) = (self.peek(0), self.peek(1)) {
            let (module, dot) = (&self.text[start..self.at], self.at);
            self.at += 1;
            if next.is_uppercase() {
                path = Path::Qualified(module, self.name());
            } else if is_symbol(next) {
                return Token::Operator(Path::Qualified(module, self.take_while(is_symbol)));
            } else if (next.is_alphabetic() || next == '_')
                && let Token::Variable(Path::Plain(name)) = word(self.name())
            {
                return Token::Variable(Path::Qualified(module, name));
            } else {
                self.at = dot;
                break;
            }
        }
        self.has_magic_hash |= MAGIC_MODULES.contains(&&self.text[start..self.at]);
        Token::Constructor(path)
    }
}
