//! Help for syntax errors that are habits from OCaml, or a forgotten `;`.

use sheer_source::{Cursor, Diagnostic};

use super::Parser;
use crate::syntax::token::Token::{self, Name, Operator, Reserved};

impl Parser<'_> {
    /// Adds help to the error at the current token, which is in the binding begun at `start`.
    pub(super) fn with_hints(&self, start: usize, mut error: Diagnostic) -> Diagnostic {
        if let Some(hint) = self.ocaml_hint(start) {
            error.hints = vec![hint.into()];
            return error;
        }
        // A binding that runs on into an unindented line has probably lost its `;`.
        let suspect = (start + 1..=self.position).rfind(|&position| {
            self.is_unindented(position)
                && self.token_at(position - 1) != Reserved(";")
                && matches!(
                    self.token_at(position),
                    Name(_) | Reserved("do" | "type" | "data" | "exception")
                )
        });
        match suspect {
            Some(position) => {
                error.with_label(self.lexemes[position - 1].span, "is a `;` missing here?")
            }
            None => error,
        }
    }

    /// The innermost bracket that is open at the current token.
    fn enclosing(&self, start: usize) -> Option<Token<'_>> {
        let encloses = |&position: &usize| self.brackets.closer(position) >= self.position;
        (start..self.position)
            .rfind(encloses)
            .map(|position| self.token_at(position))
    }

    /// What to write instead, if the error looks like a piece of OCaml.
    fn ocaml_hint(&self, start: usize) -> Option<&'static str> {
        let read = &self.lexemes[start..self.position];
        let has_read = |word| read.iter().any(|lexeme| lexeme.token == word);
        let has_pair = |pair: [Token; 2]| {
            (start..=self.position).any(|at| [self.token_at(at), self.token_at(at + 1)] == pair)
        };
        let comment = (start..=self.position).any(|at| {
            [self.token_at(at), self.token_at(at + 1)] == [Reserved("("), Operator("*")]
                && self.token_at(at + 2) != Reserved(")")
        });
        Some(match (self.peek(), self.enclosing(start)) {
            _ if comment => "a comment is `;; to the end of the line` or `(; in brackets ;)`",
            (Reserved("let"), _) if self.position == start => {
                "a binding needs no `let` here: write `name = ...;`"
            }
            (Reserved("->"), _) if has_read(Reserved("fun")) || has_read(Reserved("with")) => {
                "the arrow after a pattern is `=>`; `->` is for types"
            }
            _ if !self.extended => return None,
            _ if has_pair([Name("function"), Reserved("|")]) => {
                "write `fun x => match x with | ... end`"
            }
            _ if has_read(Name("when")) || self.peek() == Name("when") => {
                "a guard is written `| PATTERN if CONDITION => ...`"
            }
            (Reserved(";"), Some(Reserved("["))) => {
                "the elements of a list are separated by commas"
            }
            (Reserved(","), Some(Reserved("{"))) => {
                "the fields of a record are separated by semicolons"
            }

            (Reserved("="), _) if self.token_at(self.position.saturating_sub(2)) == Name("for") => {
                "a loop is written `for i in FIRST .. LAST do ... end`"
            }
            _ if has_read(Name("done")) && has_read(Reserved("do")) => "a loop is closed by `end`",
            (Reserved("="), _)
                if read
                    .iter()
                    .rev()
                    .take_while(|lexeme| lexeme.token != Reserved("then"))
                    .any(|lexeme| lexeme.token == Reserved("if")) =>
            {
                "equality is `==`"
            }
            (Reserved("|"), _) if self.token_at(start) == Reserved("type") => {
                "a type with constructors is defined by `data`"
            }
            (Reserved("@"), _) => "lists are joined by `List.append`",
            (Reserved(";") | Token::End, _) if self.unclosed_matches(start) => {
                "every `match` and `try` is closed by `end`"
            }
            _ if self.position > start
                && [self.peek(), self.token_at(self.position.saturating_sub(2))]
                    .contains(&Reserved("'")) =>
            {
                "a type variable has its quote only where it is introduced: `f 'a (x : a)`"
            }
            _ => return None,
        })
    }

    fn unclosed_matches(&self, start: usize) -> bool {
        let count = |word| {
            self.lexemes[start..self.position]
                .iter()
                .filter(|lexeme| lexeme.token == Reserved(word))
                .count()
        };
        count("match") + count("try") > count("end")
    }
}
