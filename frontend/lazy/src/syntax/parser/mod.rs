//! A recursive-descent parser, which also applies the layout rule.
//!
//! # Layout
//!
//! No braces are inserted. A token that starts a line at or left of the innermost block's column
//! looks like [`Token::End`] to the item being parsed, and [`Parser::block`] then decides whether
//! another item follows. A block also ends at any token that its item cannot take, which is the
//! Report's `parse-error` rule.

mod classes;
mod data;
mod declaration;
mod expression;
mod module;
mod operand;
mod recovery;
mod synonyms;
mod types;

use bumpalo::Bump;
use sheer_source::{Cursor, Diagnostic, Nesting, Sources, Span};

use super::ast::{Ident, Module, Path, Salvage};
use super::build::Builder;
use super::lexer::lex;
use super::token::{Lexeme, Token};
use crate::preprocess::Text;
use crate::{Outcome, error};

/// Adds the declarations of `file` to `module`, which has these extensions beside those that it names.
pub fn parse<'a>(
    arena: &'a Bump,
    sources: &Sources,
    file: &Text,
    extensions: &[String],
    module: &mut Module<'a>,
) -> Outcome<()> {
    let given = |name: &String| Ident::at(arena.alloc_str(name), Span::NONE);
    module.extensions.extend(extensions.iter().map(given));
    let errors = module.salvage.as_mut().map(|salvage| &mut salvage.errors);
    let lexemes = lex(arena, file, &mut module.extensions, errors)?;
    let mut parser = Parser {
        arena,
        sources,
        has_pattern_synonyms: module.has_extension("PatternSynonyms"),
        lexemes,
        nesting: Nesting::default(),
        at: 0,
        indent: 0,
        item_start: 0,
        salvage: module.salvage.take(),
        has_failed: false,
    };
    let outcome = module::check_extensions(&module.extensions)
        .or_else(|error| parser.survive(error))
        .and_then(|()| parser.module(module));
    module.salvage = parser.salvage;
    outcome
}

struct Parser<'a, 'f> {
    arena: &'a Bump,
    sources: &'f Sources,
    has_pattern_synonyms: bool,
    lexemes: Vec<Lexeme<'a>>,
    at: usize,
    nesting: Nesting,
    /// The column of the innermost block, or 0 inside braces.
    indent: u32,
    /// The token that starts the current item, which layout does not hide.
    item_start: usize,
    /// See `recovery.rs`.
    salvage: Option<Salvage<'a>>,
    /// Whether the current top-level declaration has had an error.
    has_failed: bool,
}

impl<'a> Cursor for Parser<'a, '_> {
    type Lexeme = Lexeme<'a>;

    fn lexemes(&self) -> &[Lexeme<'a>] {
        &self.lexemes
    }

    fn position(&self) -> usize {
        self.at
    }

    fn seek(&mut self, position: usize) {
        self.at = position;
    }

    fn nesting(&mut self) -> &mut Nesting {
        &mut self.nesting
    }

    fn token_at(&self, position: usize) -> Token<'a> {
        let is_hidden = |next: &Lexeme| next.starts_line && next.column <= self.indent;
        match self.lexemes.get(position) {
            Some(next) if position == self.item_start || !is_hidden(next) => next.token,
            _ => Token::End,
        }
    }
}

impl<'a> Parser<'a, '_> {
    /// A builder for what reaches from `start` to the last token taken.
    fn builder(&self, start: Span) -> Builder<'a> {
        Builder {
            arena: self.arena,
            span: self.since(start),
        }
    }

    fn slice<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }

    /// Whether the next token is spelled so, be it reserved, an operator or a variable.
    fn is(&self, text: &str) -> bool {
        spells(self.peek(), text)
    }

    fn accept(&mut self, text: &str) -> bool {
        let is_next = self.is(text);
        if is_next {
            self.skip(1);
        }
        is_next
    }

    fn expect(&mut self, text: &str) -> Outcome<()> {
        match self.accept(text) {
            true => Ok(()),
            false => self.lacks(&format!("`{text}`")),
        }
    }

    /// Takes a keyword such as `else`, which may start a line of the enclosing block.
    fn expect_continuation(&mut self, keyword: &str) -> Outcome<()> {
        if self.is(";") && spells(self.peek_at(1), keyword) {
            self.advance();
        }
        let next = self.current();
        if next.column == self.indent && spells(next.token, keyword) {
            self.item_start = self.position();
        }
        self.expect(keyword)
    }

    fn unexpected(&self, wanted: &str) -> Diagnostic {
        let next = self.current();
        let text = self.sources.text(next.span);
        let last = self.previous().span;
        match (self.peek(), next.token) {
            (_, Token::End) => error(format!("expected {wanted}, but the file ends"), last),
            (Token::End, _) => error(format!("expected {wanted} after this"), last).with_label(
                next.span,
                "this is not indented enough to continue what comes before",
            ),
            _ => error(format!("expected {wanted}, but found `{text}`"), next.span),
        }
    }

    /// Runs `inside` with layout measured from `indent`.
    fn indented<T>(&mut self, indent: u32, inside: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.indent, indent);
        let result = inside(self);
        self.indent = outer;
        result
    }

    /// Items between braces, or laid out in a column.
    fn block<T>(&mut self, item: impl FnMut(&mut Self) -> Outcome<T>) -> Outcome<Vec<T>> {
        self.block_from(self.indent + 1, item)
    }

    /// The same, where the column must be at least `least`.
    fn block_from<T>(
        &mut self,
        least: u32,
        mut item: impl FnMut(&mut Self) -> Outcome<T>,
    ) -> Outcome<Vec<T>> {
        let first = self.current();
        if spells(first.token, "{") {
            self.advance();
            return self.indented(0, |parser| {
                let items = parser.items(&mut item)?;
                parser.expect("}").map(|()| items)
            });
        }
        if first.column < least {
            return Ok(Vec::new());
        }
        self.indented(first.column, |parser| parser.items(&mut item))
    }

    fn items<T>(&mut self, item: &mut impl FnMut(&mut Self) -> Outcome<T>) -> Outcome<Vec<T>> {
        let (mut items, mut is_separated) = (Vec::new(), true);
        loop {
            let next = self.current();
            if next.starts_line && next.column < self.indent {
                return Ok(items);
            }
            is_separated |= next.starts_line && next.column == self.indent;
            if spells(next.token, ";") {
                self.advance();
                is_separated = true;
            } else if is_separated && may_start_item(next.token) {
                self.item_start = self.position();
                items.extend(self.item_or_skip(item)?);
                is_separated = false;
            } else {
                return Ok(items);
            }
        }
    }

    /// One or more items with `separator` between them.
    fn separated_by<T>(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> Outcome<T>,
    ) -> Outcome<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.accept(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Any number of items with commas between them, and then `close`.
    fn listed<T>(
        &mut self,
        close: &str,
        item: impl FnMut(&mut Self) -> Outcome<T>,
    ) -> Outcome<Vec<T>> {
        if self.accept(close) {
            return Ok(Vec::new());
        }
        let items = self.separated_by(",", item)?;
        self.expect(close).map(|()| items)
    }

    /// `(op)`, if that is next.
    fn operator_in_parentheses(&mut self) -> Option<Path<'a>> {
        match (self.is("("), self.peek_at(1), spells(self.peek_at(2), ")")) {
            (true, Token::Operator(path), true) => {
                self.skip(3);
                Some(path)
            }
            _ => None,
        }
    }

    /// A variable, a constructor or an operator in parentheses.
    fn path(&mut self) -> Outcome<(Path<'a>, Span)> {
        let start = self.here();
        if let Token::Variable(path) | Token::Constructor(path) = self.peek() {
            return Ok((path, self.advance().span));
        }
        match self.operator_in_parentheses() {
            Some(path) => Ok((path, self.since(start))),
            None => Err(self.unexpected("a name")),
        }
    }

    fn ident(&mut self) -> Outcome<Ident<'a>> {
        let (path, span) = self.path()?;
        unqualified(path, span)
    }

    /// `+` or `` `f` ``, if that is next.
    fn operator(&mut self) -> Outcome<Option<(Path<'a>, Span)>> {
        let start = self.here();
        if let Token::Operator(path) = self.peek() {
            return Ok(Some((path, self.advance().span)));
        }
        if !self.accept("`") {
            return Ok(None);
        }
        let (path, _) = self.path()?;
        self.expect("`")?;
        Ok(Some((path, self.since(start))))
    }
}

fn spells(token: Token, text: &str) -> bool {
    matches!(
        token,
        Token::Reserved(found)
        | Token::Operator(Path::Plain(found))
        | Token::Variable(Path::Plain(found)) if found == text
    )
}

fn may_start_item(token: Token) -> bool {
    match token {
        Token::Reserved(
            "where" | "then" | "else" | "of" | "in" | ")" | "]" | "}" | "," | "`" | "|" | "=",
        ) => false,
        Token::Operator(path) => path == Path::Plain("-"),
        other => other != Token::End,
    }
}

fn is_constructor(path: Path) -> bool {
    path.name()
        .starts_with(|c: char| c.is_uppercase() || c == ':')
}

fn unqualified(path: Path<'_>, span: Span) -> Outcome<Ident<'_>> {
    match path {
        Path::Plain(name) => Ok(Ident { name, span }),
        _ => Err(error(format!("`{path}` cannot be defined here"), span)),
    }
}
