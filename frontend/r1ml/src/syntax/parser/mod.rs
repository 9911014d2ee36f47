//! A recursive-descent parser for both dialects. It never backtracks in a file.

mod expression;
mod item;
mod operator;
mod pattern;
mod phrase;
mod slips;
mod types;

use bumpalo::Bump;
use sheer_core::Nesting;
use sheer_source::{Diagnostic, SourceFile, Span};

use super::ast::{Item, Literal, Name, Node};
use super::token::Token;
use super::{Dialect, lexer};
pub use phrase::{is_unfinished, parse_phrase};

type Parsed<T> = Result<T, Diagnostic>;

/// The bindings of a file, or the first syntax error in each binding that has one.
pub fn parse<'a>(
    arena: &'a Bump,
    file: &SourceFile,
    dialect: Dialect,
) -> Result<&'a [Item<'a>], Vec<Diagnostic>> {
    let parser = Parser::new(arena, file, dialect).map_err(|error| vec![error])?;
    parser.file()
}

/// For each token, the last token of the bracketed group that it opens, or else itself.
fn match_brackets(tokens: &[(Token, Span)]) -> Vec<usize> {
    let mut closers: Vec<usize> = (0..tokens.len()).collect();
    let mut open = Vec::new();
    for (index, (token, _)) in tokens.iter().enumerate() {
        match token {
            Token::Reserved("(" | "{" | "[") => open.push(index),
            Token::Reserved(")" | "}" | "]") => closers[open.pop().unwrap_or(index)] = index,
            _ => {}
        }
    }
    closers
}

/// For each token, whether it stands in the first column.
fn unindented(file: &SourceFile, tokens: &[(Token, Span)]) -> Vec<bool> {
    let starts_line = |span| file.text()[..file.range(span).start].ends_with('\n');
    tokens.iter().map(|token| starts_line(token.1)).collect()
}

struct Parser<'a> {
    arena: &'a Bump,
    unindented: Vec<bool>,
    tokens: Vec<(Token<'a>, Span)>,
    closers: Vec<usize>,
    position: usize,
    nesting: Nesting,
    /// Whether the dialect is R1ML.
    extended: bool,
}

impl<'a> Parser<'a> {
    fn new(arena: &'a Bump, file: &SourceFile, dialect: Dialect) -> Parsed<Self> {
        let tokens = lexer::tokenize(arena, file, dialect)?;
        Ok(Parser {
            arena,
            unindented: unindented(file, &tokens),
            closers: match_brackets(&tokens),
            tokens,
            position: 0,
            nesting: Nesting::default(),
            extended: dialect == Dialect::Recursive,
        })
    }

    fn file(mut self) -> Result<&'a [Item<'a>], Vec<Diagnostic>> {
        let mut items = Vec::new();
        let mut errors = Vec::new();
        while self.peek() != Token::End {
            let start = self.position;
            let item = self
                .binding(items.is_empty())
                .and_then(|item| self.terminated(item));
            match item {
                Ok(item) => items.push(item),
                Err(error) => {
                    errors.push(self.diagnose(start, error));
                    self.recover();
                }
            }
        }
        if errors.is_empty() {
            Ok(self.slice(&items))
        } else {
            Err(errors)
        }
    }

    /// Expects what ends an item at the top level.
    fn terminated<T>(&mut self, item: T) -> Parsed<T> {
        if self.peek() == Token::End || self.accept(";") {
            Ok(item)
        } else {
            self.unexpected("`;`")
        }
    }

    /// Skips to the next unindented line that follows a `;`.
    fn recover(&mut self) {
        while self.peek() != Token::End {
            let semicolon = self.at(";");
            self.position += 1;
            let closes = matches!(self.peek(), Token::Reserved("}" | ")" | "in" | "end"));
            if semicolon && !closes && self.unindented[self.position] {
                return;
            }
        }
    }

    fn token_at(&self, position: usize) -> Token<'a> {
        self.tokens
            .get(position)
            .map_or(Token::End, |token| token.0)
    }

    fn peek(&self) -> Token<'a> {
        self.token_at(self.position)
    }

    fn ahead(&self, distance: usize) -> Token<'a> {
        self.token_at(self.position + distance)
    }

    /// Parses a phrase inside another. Every cycle of the parser goes through here.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.nesting.enter(self.span())?;
        let phrase = sheer_source::with_stack(|| parse(self));
        self.nesting.leave();
        phrase
    }

    fn span(&self) -> Span {
        self.tokens[self.position].1
    }

    /// The span from `start` to the end of the last token read.
    fn since(&self, start: Span) -> Span {
        start.to(self.tokens[self.position - 1].1)
    }

    fn at(&self, reserved: &str) -> bool {
        self.peek() == Token::Reserved(reserved)
    }

    fn accept(&mut self, reserved: &str) -> bool {
        let found = self.at(reserved);
        if found {
            self.position += 1;
        }
        found
    }

    fn expect(&mut self, reserved: &str) -> Parsed<()> {
        if self.accept(reserved) {
            Ok(())
        } else {
            self.unexpected(&format!("`{reserved}`"))
        }
    }

    /// Expects the token that ends the construct begun at `opener`.
    fn close(&mut self, reserved: &str, opener: Span) -> Parsed<()> {
        self.expect(reserved)
            .map_err(|error| error.with_label(opener, "to go with this"))
    }

    fn unexpected<T>(&self, wanted: &str) -> Parsed<T> {
        let message = format!("expected {wanted}, found {}", self.peek().describe());
        Err(Diagnostic::error(message).at(self.span()))
    }

    fn slice<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }

    fn node<Kind>(&self, span: Span, kind: Kind) -> &'a Node<Kind> {
        self.arena.alloc(Node { kind, span })
    }

    /// A node that runs from `start` to the last token read.
    fn finish<Kind>(&self, start: Span, kind: Kind) -> &'a Node<Kind> {
        self.node(self.since(start), kind)
    }

    /// One or more of something, with `separator` between them.
    fn separated<T>(
        &mut self,
        separator: &str,
        mut element: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut elements = vec![element(self)?];
        while self.accept(separator) {
            elements.push(element(self)?);
        }
        Ok(elements)
    }

    /// Any number of something up to `closer`, each followed by `separator` unless it is the last.
    fn until<T: Copy>(
        &mut self,
        separator: &str,
        closer: &str,
        mut element: impl FnMut(&mut Self, bool) -> Parsed<T>,
    ) -> Parsed<&'a [T]> {
        let opener = self.tokens[self.position - 1].1;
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
        match (
            self.ahead(distance),
            self.ahead(distance + 1),
            self.ahead(distance + 2),
        ) {
            (Token::Name(text), ..) => Some((text, 1)),
            (Token::Reserved("("), Token::Operator(text), Token::Reserved(")")) => Some((text, 3)),
            _ => None,
        }
    }

    fn at_name(&self) -> bool {
        self.name_ahead(0).is_some()
    }

    fn take_name(&mut self, text: &'a str, width: usize) -> Name<'a> {
        let start = self.span();
        self.position += width;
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
    fn head(&mut self) -> Parsed<Name<'a>> {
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
        self.position += 1;
        Ok(self.arena.alloc_str(&String::from_utf8_lossy(bytes)))
    }

    /// A literal, which in R1ML may start with a minus sign.
    fn literal(&mut self) -> Parsed<Option<Literal<'a>>> {
        let (literal, width) = match (self.peek(), self.ahead(1)) {
            (Token::Literal(Literal::Int(lexer::INT_LIMIT)), _) => {
                let message = "this number does not fit in an `int`, which has 63 bits";
                return Err(Diagnostic::error(message).at(self.span()));
            }
            (Token::Literal(literal), _) => (literal, 1),
            _ if !self.extended => return Ok(None),
            (Token::Operator("-"), Token::Literal(Literal::Int(n))) => (Literal::Int(-n), 2),
            (Token::Operator("-" | "-."), Token::Literal(Literal::Float(x))) => {
                (Literal::Float(-x), 2)
            }
            _ => return Ok(None),
        };
        self.position += width;
        Ok(Some(literal))
    }
}
