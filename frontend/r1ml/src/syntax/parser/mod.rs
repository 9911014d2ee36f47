//! A recursive-descent parser for both dialects. It backtracks only to recover from an error.

mod brackets;
mod expression;
mod hints;
mod item;
mod loops;
mod operator;
mod pattern;
mod phrase;
mod recovery;
mod types;

use bumpalo::Bump;
use sheer_source::{Cursor, Diagnostic, Nesting, SourceFile, Span};

use super::token::{Lexeme, Token};
use super::tree::{self, Binding, Literal, Name, Node};
use super::{Dialect, Edition, lexer};
use brackets::Brackets;
pub(super) use operator::binding_power;
pub(crate) use phrase::parse_phrase_in;
pub use phrase::{is_unfinished, parse_phrase};

type Parsed<T> = Result<T, Diagnostic>;

/// The tree of a file.
pub fn parse<'a>(arena: &'a Bump, file: &SourceFile, dialect: Dialect) -> tree::Parsed<'a> {
    parse_in(arena, file, dialect, Edition::Current)
}

pub(crate) fn parse_in<'a>(
    arena: &'a Bump,
    file: &SourceFile,
    dialect: Dialect,
    edition: Edition,
) -> tree::Parsed<'a> {
    Parser::run(arena, file, dialect, edition, Parser::file)
}

struct Parser<'a> {
    arena: &'a Bump,
    /// The file's text, and the offset of its first byte among the sources.
    text: &'a str,
    origin: u32,
    lexemes: Vec<Lexeme<'a>>,
    brackets: Brackets,
    position: usize,
    nesting: Nesting,
    /// Whether the dialect is R1ML.
    extended: bool,
    errors: Vec<Diagnostic>,
    /// While a binding that has an error is read again, the position at which it ends.
    salvaging: Option<usize>,
    /// The position of the `downto` in the head of a `for`, which is no argument.
    downto: Option<usize>,
}

impl<'a> Cursor for Parser<'a> {
    type Lexeme = Lexeme<'a>;

    fn lexemes(&self) -> &[Lexeme<'a>] {
        &self.lexemes[..self.salvaging.unwrap_or(self.lexemes.len())]
    }

    fn position(&self) -> usize {
        self.position
    }

    fn seek(&mut self, position: usize) {
        self.position = position;
    }

    fn nesting(&mut self) -> &mut Nesting {
        &mut self.nesting
    }

    fn current(&self) -> Lexeme<'a> {
        self.lexemes[self.position]
    }
}

impl<'a> Parser<'a> {
    fn run(
        arena: &'a Bump,
        file: &SourceFile,
        dialect: Dialect,
        edition: Edition,
        top_level: impl FnOnce(&mut Self) -> Vec<Binding<'a>>,
    ) -> tree::Parsed<'a> {
        let lexed = lexer::tokenize(arena, file, dialect, edition);
        let mut parser = Parser {
            arena,
            text: lexed.text,
            origin: file.span(0..0).start,
            brackets: Brackets::of(&lexed.lexemes),
            lexemes: lexed.lexemes,
            position: 0,
            nesting: Nesting::default(),
            extended: dialect == Dialect::Recursive,
            errors: Vec::new(),
            salvaging: None,
            downto: None,
        };
        let bindings = top_level(&mut parser);
        tree::Parsed {
            bindings: parser.slice(&bindings),
            comments: lexed.comments,
            errors: lexed.error.map_or(parser.errors, |error| vec![error]),
        }
    }

    fn file(&mut self) -> Vec<Binding<'a>> {
        let mut bindings = Vec::new();
        let mut first = true;
        while self.peek() != Token::End {
            let start = self.position;
            let binding = self.binding(first).and_then(|it| self.terminated(it));
            first &= binding.is_err();
            bindings.push(binding.unwrap_or_else(|error| self.recover(start, error)));
        }
        bindings
    }

    /// Expects what ends an item at the top level.
    fn terminated<T>(&mut self, item: T) -> Parsed<T> {
        if self.peek() == Token::End || self.accept(";") {
            Ok(item)
        } else {
            self.unexpected("`;`")
        }
    }

    /// Whether the token at `position` stands in the first column of a later line.
    fn is_unindented(&self, position: usize) -> bool {
        let offset = self.lexemes[position].span.start - self.origin;
        self.text[..offset as usize].ends_with('\n')
    }

    /// The positions from here to the end of the item, each group in brackets counted once.
    fn positions_ahead(&self) -> impl Iterator<Item = usize> {
        let next = |&position: &usize| Some(self.brackets.closer(position) + 1);
        std::iter::successors(Some(self.position), next).take_while(|&position| {
            !matches!(
                self.token_at(position),
                Token::End | Token::Reserved(";" | "," | ")" | "]" | "}")
            )
        })
    }

    fn at(&self, reserved: &str) -> bool {
        self.peek() == Token::Reserved(reserved)
    }

    fn accept(&mut self, reserved: &'static str) -> bool {
        self.eat(Token::Reserved(reserved))
    }

    fn expect(&mut self, reserved: &'static str) -> Parsed<()> {
        if self.accept(reserved) {
            Ok(())
        } else {
            self.unexpected(&format!("`{reserved}`"))
        }
    }

    /// Expects the token that ends the construct begun at `opener`.
    fn close(&mut self, reserved: &'static str, opener: Span) -> Parsed<()> {
        self.expect(reserved)
            .map_err(|error| error.with_label(opener, "to go with this"))
    }

    fn unexpected<T>(&self, wanted: &str) -> Parsed<T> {
        let message = format!("expected {wanted}, found {}", self.peek().describe());
        Err(Diagnostic::error(message).at(self.here()))
    }

    fn slice<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }

    /// A node that runs from `start` to the last token read.
    fn finish<Kind>(&self, start: Span, kind: Kind) -> &'a Node<Kind> {
        let span = self.since(start);
        self.arena.alloc(Node { kind, span })
    }

    /// One or more of something, with `separator` between them.
    fn several<T: Copy>(
        &mut self,
        separator: &'static str,
        element: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<&'a [T]> {
        let elements = self.separated(Token::Reserved(separator), element)?;
        Ok(self.slice(&elements))
    }

    /// Any number of something up to `closer`, each followed by `separator` unless it is the last.
    fn until<T: Copy>(
        &mut self,
        separator: &'static str,
        closer: &'static str,
        mut element: impl FnMut(&mut Self, bool) -> Parsed<T>,
    ) -> Parsed<&'a [T]> {
        let opener = self.previous().span;
        let mut elements = Vec::new();
        while !self.accept(closer) {
            elements.push(element(self, elements.is_empty())?);
            if !self.accept(separator) && !self.at(closer) {
                return self
                    .unexpected(&format!("`{separator}` or `{closer}`"))
                    .map_err(|error| error.with_label(opener, "to go with this"));
            }
        }
        Ok(self.slice(&elements))
    }

    /// The name that starts `distance` tokens ahead, and how many tokens spell it.
    fn name_ahead(&self, distance: usize) -> Option<(&'a str, usize)> {
        match self.peek_at(distance) {
            Token::Name(text) => Some((text, 1)),
            Token::Reserved("(") => match [1, 2].map(|more| self.peek_at(distance + more)) {
                [Token::Operator(text), Token::Reserved(")")] => Some((text, 3)),
                _ => None,
            },
            _ => None,
        }
    }

    fn at_name(&self) -> bool {
        self.name_ahead(0).is_some()
    }

    fn take_name(&mut self, text: &'a str, width: usize) -> Name<'a> {
        let start = self.here();
        self.skip(width);
        Name {
            text,
            span: self.since(start),
        }
    }

    fn name(&mut self) -> Parsed<Name<'a>> {
        match self.name_ahead(0) {
            Some((text, width)) => Ok(self.take_name(text, width)),
            None => self.unexpected("a name"),
        }
    }

    /// A name or `_`.
    fn binder(&mut self) -> Parsed<Name<'a>> {
        if self.at("_") {
            Ok(self.take_name("_", 1))
        } else {
            self.name()
        }
    }

    fn label(&mut self) -> Parsed<Name<'a>> {
        match self.peek() {
            Token::Operator(text) => Ok(self.take_name(text, 1)),
            Token::Literal(Literal::Int(index)) => {
                Ok(self.take_name(self.arena.alloc_str(&format!("_{index}")), 1))
            }
            _ => self.name(),
        }
    }

    fn quoted_name(&mut self) -> Parsed<&'a str> {
        let Token::Literal(Literal::Text(bytes)) = self.peek() else {
            return self.unexpected("a name in double quotes");
        };
        self.advance();
        Ok(self.arena.alloc_str(&String::from_utf8_lossy(bytes)))
    }

    /// A literal, which in R1ML may start with a minus sign.
    fn literal(&mut self) -> Parsed<Option<Literal<'a>>> {
        let (literal, width) = match (self.peek(), self.peek_at(1)) {
            (Token::Literal(Literal::Int(lexer::INT_LIMIT)), _) => {
                let message = "this number does not fit in an `int`, which has 63 bits";
                return Err(Diagnostic::error(message).at(self.here()));
            }
            (Token::Literal(literal), _) => (literal, 1),
            _ if !self.extended => return Ok(None),
            (Token::Operator("-"), Token::Literal(Literal::Int(n))) => (Literal::Int(-n), 2),
            (Token::Operator("-" | "-."), Token::Literal(Literal::Float(x))) => {
                (Literal::Float(-x), 2)
            }
            _ => return Ok(None),
        };
        self.skip(width);
        Ok(Some(literal))
    }
}
