//! The shapes that expressions, types, patterns and items share.

use sheer_source::Span;

use super::gaps::Gap;
use super::{Doc, INDENT, Printer};
use crate::syntax::token::Token;
use crate::syntax::tree::Binding;

/// How wide the elements of a list may be for several to share a line.
const SHORT_ELEMENT: usize = 36;

/// How to print each of some phrases.
pub type Print<'a, T> = fn(&mut Printer<'a>, T) -> Doc<'a>;

/// What separates some phrases, and whether it also ends the last when each has a line of its own.
#[derive(Clone, Copy)]
pub struct Separator(&'static str, bool);

impl Separator {
    pub const COMMA: Separator = Separator(",", false);
    pub const SEMICOLON: Separator = Separator(";", false);
    pub const TERMINATOR: Separator = Separator(";", true);
}

impl<'a> Printer<'a> {
    /// A keyword, and the space after it.
    pub(super) fn keyword(&mut self) -> Doc<'a> {
        self.token() + self.space()
    }

    /// A space, and the sign after it.
    pub(super) fn sign(&mut self) -> Doc<'a> {
        self.space() + self.token()
    }

    /// What follows a sign such as `=`: on its line if it all fits or if it `hugs`, as a phrase that
    /// starts with an opening bracket can, and otherwise below.
    pub(super) fn after_sign(
        &mut self,
        hugs: bool,
        print: impl FnOnce(&mut Self) -> Doc<'a>,
    ) -> Doc<'a> {
        match hugs {
            true => self.space() + print(self),
            false => (self.line() + print(self)).nest(INDENT).group(),
        }
    }

    /// `print` between two keywords, such as `if` and `then`.
    pub(super) fn between_keywords(&mut self, print: impl FnOnce(&mut Self) -> Doc<'a>) -> Doc<'a> {
        let (first, inside) = (self.token(), self.line() + print(self));
        (first + self.indented(inside, Gap::Line) + self.token()).group()
    }

    /// `inside` and the comments after it, indented, and then the gap before what closes it.
    pub(super) fn indented(&mut self, inside: Doc<'a>, gap: Gap) -> Doc<'a> {
        let (comments, space) = self.split_gap(gap);
        (inside + comments).nest(INDENT) + space
    }

    /// Some phrases after what opens them, up to what closes them, which is `padding` away.
    /// They are part of the caller's group.
    pub(super) fn block<T: Copy>(
        &mut self,
        phrases: impl IntoIterator<Item = T>,
        Separator(separator, ends_last): Separator,
        padding: Gap,
        print: Print<'a, T>,
    ) -> Doc<'a> {
        let mut phrases = phrases.into_iter();
        let Some(first) = phrases.next() else {
            return self.indented(
                self.nil(),
                if padding == Gap::Soft {
                    Gap::Tight
                } else {
                    Gap::Line
                },
            );
        };
        let mut inside = self.as_written() + self.gap(padding) + print(self, first);
        for phrase in phrases {
            inside += self.separator(separator) + self.gap(Gap::Paragraph) + print(self, phrase);
        }
        let last = self.separator(separator);
        if ends_last {
            inside += last.flat_alt(self.nil());
        }
        self.indented(inside, padding)
    }

    /// Some phrases between brackets, on one line or each on its own.
    pub(super) fn bracketed<T: Copy>(
        &mut self,
        phrases: impl IntoIterator<Item = T>,
        separator: Separator,
        print: Print<'a, T>,
    ) -> Doc<'a> {
        (self.token() + self.block(phrases, separator, Gap::Soft, print) + self.token()).group()
    }

    /// A list. Short elements fill their lines, and keep the rows that the author has made of them.
    pub(super) fn list<T: Copy>(
        &mut self,
        elements: &[T],
        span: fn(T) -> Span,
        print: Print<'a, T>,
    ) -> Doc<'a> {
        let is_short = |&element: &T| {
            let span = span(element);
            self.is_within(
                SHORT_ELEMENT,
                span,
                Span {
                    start: span.end,
                    ..span
                },
            )
        };
        let [first, rest @ ..] = elements else {
            return self.bracketed([], Separator::COMMA, print);
        };
        if !elements.iter().all(is_short) {
            return self.bracketed(elements.iter().copied(), Separator::COMMA, print);
        }
        let opener = self.token();
        let mut inside = self.as_written() + self.gap(Gap::Soft) + print(self, *first);
        for &element in rest {
            inside += self.separator(",");
            inside += (self.as_written() + self.gap(Gap::Paragraph) + print(self, element)).group();
        }
        self.skip(",");
        (opener + self.indented(inside, Gap::Soft) + self.token()).group()
    }

    /// `(phrase)`, with its later lines indented by so much more.
    pub(super) fn parenthesised(
        &mut self,
        indent: isize,
        print: impl FnOnce(&mut Self) -> Doc<'a>,
    ) -> Doc<'a> {
        self.token() + self.tight() + print(self).nest(indent) + self.tight() + self.token()
    }

    /// `let bindings in`
    pub(super) fn let_head(&mut self, bindings: &'a [Binding<'a>]) -> Doc<'a> {
        let keyword = self.token();
        let block = self.block(bindings, Separator::SEMICOLON, Gap::Line, Self::binding);
        (keyword + block + self.token()).group()
    }

    /// A phrase that goes on the current line if all of it fits there, and otherwise on the next.
    pub(super) fn filled(
        &mut self,
        indent: isize,
        print: impl FnOnce(&mut Self) -> Doc<'a>,
    ) -> Doc<'a> {
        (self.line() + print(self)).nest(indent).group()
    }

    /// The `|` before an arm or a constructor, which the first may lack.
    pub(super) fn bar(&mut self) -> Doc<'a> {
        match self.next().token {
            Token::Reserved("|") => self.keyword(),
            _ => self.text("| "),
        }
    }
}
