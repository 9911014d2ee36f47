//! What is typed at a prompt: bindings, and expressions that stand alone.

use bumpalo::Bump;
use sheer_source::{Diagnostic, SourceFile};

use super::{Parsed, Parser};
use crate::syntax::Dialect;
use crate::syntax::ast::{Expression, ExpressionKind, Item, ItemKind, Name, Node};
use crate::syntax::token::Token;

/// The name that an expression at the end of a phrase is given.
const IT: &str = "it";

/// The bindings of a phrase, or its first syntax error.
pub fn parse_phrase<'a>(
    arena: &'a Bump,
    file: &SourceFile,
    dialect: Dialect,
) -> Result<&'a [Item<'a>], Vec<Diagnostic>> {
    let items = Parser::new(arena, file, dialect).and_then(|mut parser| parser.phrase());
    items.map_err(|error| vec![error])
}

/// Whether a phrase has no fault but that it stops too soon.
pub fn is_unfinished(file: &SourceFile, dialect: Dialect) -> bool {
    let arena = Bump::new();
    match Parser::new(&arena, file, dialect) {
        Ok(mut parser) => parser.phrase().is_err() && parser.peek() == Token::End,
        // The one thing that the lexer lets run over lines is a comment.
        Err(error) => &file.text()[file.range(error.span())] == "(;",
    }
}

impl<'a> Parser<'a> {
    fn phrase(&mut self) -> Parsed<&'a [Item<'a>]> {
        let mut items = Vec::new();
        while self.peek() != Token::End {
            items.push(self.expression_or_binding(items.is_empty())?);
        }
        Ok(self.slice(&items))
    }

    /// Tries each in turn. If neither fits, the error is that of the one that got further.
    fn expression_or_binding(&mut self, first: bool) -> Parsed<Item<'a>> {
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
        let reached = std::mem::replace(&mut self.position, start);
        match self.binding(first).and_then(|item| self.terminated(item)) {
            Ok(item) => Ok(item),
            Err(error) if self.position > reached => Err(self.diagnose(start, error)),
            Err(_) => {
                self.position = reached;
                Err(self.diagnose(start, as_expression))
            }
        }
    }

    /// `it = value` at the end of a phrase, and `do value` before that.
    fn bare_expression(&self, value: Expression<'a>, start: usize) -> Item<'a> {
        let span = value.span;
        let bind = |text, value| {
            let kind = ItemKind::Bind(Name { text, span }, value);
            Node { kind, span }
        };
        let mut tokens = self.tokens[start..self.position].iter();
        let kind = if self.peek() != Token::End {
            ItemKind::Do(value)
        } else if tokens.all(|token| token.0 != Token::Name(IT)) {
            bind(IT, value).kind
        } else {
            // A function named `it` would see itself, and not the earlier one.
            let text = "the expression";
            let it = bind(IT, self.variable(Name { text, span }));
            let shown = self.node(span, ExpressionKind::Structure(self.slice(&[it])));
            let hidden = self.slice(&[bind(text, value)]);
            ItemKind::Include(self.node(span, ExpressionKind::Let(hidden, shown)))
        };
        Node { kind, span }
    }
}
