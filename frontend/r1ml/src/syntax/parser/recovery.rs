//! Error recovery, which keeps as much of the tree as it can.
//!
//! A top-level binding reports only its first error, and is taken to end at the next unindented
//! line that follows a `;`. It is then read again in silence, and this time an item of a record, a
//! signature or a `let` that does not parse becomes an error node among its siblings:
//!
//! ```text
//! M = {a = 1; b = 2 +; c = 3};     gives     M = {a = 1; <error>; c = 3};
//! ```

use sheer_source::{Cursor, Diagnostic};

use super::{Parsed, Parser};
use crate::syntax::token::Token;
use crate::syntax::tree::{Binding, BindingKind, Node};

impl<'a> Parser<'a> {
    /// Reports `error`, and gives what can be salvaged of the top-level binding begun at `start`.
    pub(super) fn recover(&mut self, start: usize, error: Diagnostic) -> Binding<'a> {
        let error = self.with_hints(start, error);
        self.errors.push(error);
        self.skip_to_next_binding();
        let end = self.position;
        self.salvaging = Some(end);
        self.seek(start);
        let salvaged = self.binding(true).and_then(|it| self.terminated(it));
        let is_whole = self.position == end;
        self.salvaging = None;
        self.seek(end);
        match salvaged {
            Ok(binding) if is_whole => binding,
            _ => self.error_node(start, BindingKind::Error),
        }
    }

    fn skip_to_next_binding(&mut self) {
        while self.peek() != Token::End {
            let after_semicolon = self.advance().token == Token::Reserved(";");
            let closes = matches!(self.peek(), Token::Reserved("}" | ")" | "in" | "end"));
            if after_semicolon && !closes && self.is_unindented(self.position) {
                return;
            }
        }
    }

    /// Items up to `closer`, each followed by `;` unless it is the last.
    pub(super) fn items<Kind: Copy>(
        &mut self,
        closer: &'static str,
        item: fn(&mut Self, bool) -> Parsed<Node<Kind>>,
        error: Kind,
    ) -> Parsed<&'a [Node<Kind>]> {
        if self.salvaging.is_none() {
            return self.nested(|this| this.until(";", closer, item));
        }
        let mut items = Vec::new();
        while !self.accept(closer) && !self.at_end_of_group() {
            let start = self.position;
            match self.nested(|this| item(this, true)) {
                Ok(item) if self.at_end_of_item(start, closer) => items.push(item),
                _ => {
                    while !self.at_end_of_item(start, closer) {
                        self.advance();
                    }
                    items.extend((self.position > start).then(|| self.error_node(start, error)));
                }
            }
            self.accept(";");
        }
        Ok(self.slice(&items))
    }

    fn at_end_of_group(&self) -> bool {
        matches!(self.peek(), Token::End | Token::Reserved(")" | "}" | "]"))
    }

    fn at_end_of_item(&self, start: usize, closer: &str) -> bool {
        self.peek() == Token::End
            || (self.at(";") || self.at(closer) || self.at_end_of_group())
                && !self.brackets.is_open_since(start, self.position)
    }

    pub(super) fn error_node<Kind>(&self, start: usize, kind: Kind) -> Node<Kind> {
        let span = self.since(self.lexemes[start].span);
        Node { kind, span }
    }
}
