//! What is typed at a prompt: bindings, and expressions that stand alone.

use bumpalo::Bump;
use sheer_source::{Cursor, SourceFile};

use super::{Parsed, Parser};
use crate::syntax::quoted::BLOCK_QUOTES;
use crate::syntax::token::Token;
use crate::syntax::tree::{self, Binding, BindingKind, Expression, Node};
use crate::syntax::{Dialect, Edition};

/// The tree of a phrase. What follows its first syntax error is one error node.
pub fn parse_phrase<'a>(arena: &'a Bump, file: &SourceFile, dialect: Dialect) -> tree::Parsed<'a> {
    parse_phrase_in(arena, file, dialect, Edition::Current)
}

pub(crate) fn parse_phrase_in<'a>(
    arena: &'a Bump,
    file: &SourceFile,
    dialect: Dialect,
    edition: Edition,
) -> tree::Parsed<'a> {
    Parser::run(arena, file, dialect, edition, Parser::phrase)
}

/// Whether a phrase has no fault but that it stops too soon.
pub fn is_unfinished(file: &SourceFile, dialect: Dialect) -> bool {
    let arena = Bump::new();
    let parsed = parse_phrase(&arena, file, dialect);
    // The error is at the end, or opens a comment or a text that runs over lines.
    let text_at = |span| &file.text()[file.range(span)];
    (parsed.errors.iter()).any(|error| matches!(text_at(error.span()), "" | "(;" | BLOCK_QUOTES))
}

impl<'a> Parser<'a> {
    fn phrase(&mut self) -> Vec<Binding<'a>> {
        let mut bindings = Vec::new();
        while self.peek() != Token::End {
            let start = self.position;
            let binding = self.expression_or_binding(bindings.is_empty());
            bindings.push(binding.unwrap_or_else(|error| {
                self.errors.push(self.with_hints(start, error));
                self.seek(self.lexemes.len() - 1);
                self.error_node(start, BindingKind::Error)
            }));
        }
        bindings
    }

    /// Tries each in turn. If neither fits, the error is that of the one that got further.
    fn expression_or_binding(&mut self, first: bool) -> Parsed<Binding<'a>> {
        let start = self.position;
        // As an expression, `do r := 1` would be `(do r) := 1`.
        let as_expression = match self.at("do") {
            true => self.unexpected("an expression"),
            false => self.expression().and_then(|value| self.terminated(value)),
        };
        let as_expression = match as_expression {
            Ok(value) => return Ok(self.bare_expression(value, start)),
            Err(error) => error,
        };
        let reached = self.position;
        self.seek(start);
        match self.binding(first).and_then(|item| self.terminated(item)) {
            Err(_) if self.position <= reached => {
                self.seek(reached);
                Err(as_expression)
            }
            as_binding => as_binding,
        }
    }

    fn bare_expression(&self, value: Expression<'a>, start: usize) -> Binding<'a> {
        let mut lexemes = self.lexemes[start..self.position].iter();
        let mentions_it = lexemes.any(|lexeme| lexeme.token == Token::Name("it"));
        Node {
            kind: BindingKind::Evaluate(value, mentions_it),
            span: value.span,
        }
    }
}
