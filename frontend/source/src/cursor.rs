//! The token cursor under every recursive-descent parser.

use crate::{Diagnostic, Nesting, Span, with_stack};

/// A token in its place.
pub trait Lexeme: Copy {
    /// What a parser compares.
    type Token: Copy + PartialEq;
    /// The token that ends a file.
    const END: Self::Token;

    /// The token.
    fn token(self) -> Self::Token;

    /// Where it is written.
    fn span(self) -> Span;
}

/// The tokens that a [`Cursor`] moves over.
pub type TokenOf<C> = <<C as Cursor>::Lexeme as Lexeme>::Token;

/// A position among lexemes, the last of which is [`Lexeme::END`].
///
/// A parser implements it itself, so that [`nested`](Self::nested) and
/// [`separated`](Self::separated) can hand the whole parser to their argument.
pub trait Cursor: Sized {
    /// What it moves over.
    type Lexeme: Lexeme;

    /// All the lexemes.
    fn lexemes(&self) -> &[Self::Lexeme];

    /// How many have been taken.
    fn position(&self) -> usize;

    /// Makes the lexeme at `position` the next.
    fn seek(&mut self, position: usize);

    /// How many phrases enclose the next lexeme.
    fn nesting(&mut self) -> &mut Nesting;

    /// The token at `position`. All lookahead goes through here, so a language with a layout rule
    /// can hide tokens by overriding it.
    fn token_at(&self, position: usize) -> TokenOf<Self> {
        let lexeme = self.lexemes().get(position);
        lexeme.map_or(Self::Lexeme::END, |lexeme| lexeme.token())
    }

    /// The next lexeme.
    fn current(&self) -> Self::Lexeme {
        self.lexemes()[self.position()]
    }

    /// The last lexeme taken, or the first if none has been.
    fn previous(&self) -> Self::Lexeme {
        self.lexemes()[self.position().saturating_sub(1)]
    }

    /// The next token.
    fn peek(&self) -> TokenOf<Self> {
        self.peek_at(0)
    }

    /// The token that many places after the next.
    fn peek_at(&self, ahead: usize) -> TokenOf<Self> {
        self.token_at(self.position() + ahead)
    }

    /// Takes `count` lexemes.
    fn skip(&mut self, count: usize) {
        self.seek(self.position() + count);
    }

    /// Takes the next lexeme.
    fn advance(&mut self) -> Self::Lexeme {
        self.skip(1);
        self.previous()
    }

    /// Takes the next lexeme if it is `token`.
    fn eat(&mut self, token: TokenOf<Self>) -> bool {
        let found = self.peek() == token;
        // Not `skip(usize::from(found))`, which rustc 1.95 miscompiles before a branch on `found`.
        if found {
            self.skip(1);
        }
        found
    }

    /// The span of the next lexeme.
    fn here(&self) -> Span {
        self.current().span()
    }

    /// The span from `start` to the last lexeme taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.previous().span())
    }

    /// Parses a phrase inside another, with room on the stack, unless that is too deep. Every
    /// cycle of a parser's functions must go through here.
    fn nested<T>(
        &mut self,
        parse: impl FnOnce(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let span = self.here();
        self.nesting().enter(span)?;
        let phrase = with_stack(|| parse(self));
        self.nesting().leave();
        phrase
    }

    /// One or more items with `separator` between them.
    fn separated<T>(
        &mut self,
        separator: TokenOf<Self>,
        mut item: impl FnMut(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<Vec<T>, Diagnostic> {
        let mut items = vec![item(self)?];
        while self.eat(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }
}
