//! What goes between two tokens: white space, and the comments that the author put there.

use pretty::DocAllocator;
use sheer_source::Span;

use super::{Doc, INDENT, Printer};
use crate::syntax::lexer::is_symbol;
use crate::syntax::quoted::BLOCK_QUOTES;
use crate::syntax::token::Token;
use crate::syntax::tree::{CommentKind, Literal};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Gap {
    /// Nothing, unless the two would then be read as one.
    Tight,
    Space,
    /// Nothing, or a new line if its group is broken.
    Soft,
    /// A space, or a new line if its group is broken.
    Line,
    /// The same, or a blank line if the author left one.
    Paragraph,
    /// A new line, or a blank one if the author left one.
    Hard,
}

impl<'a> Printer<'a> {
    pub(super) fn gap(&mut self, gap: Gap) -> Doc<'a> {
        let (comments, space) = self.split_gap(gap);
        match gap {
            Gap::Tight | Gap::Space => (comments + space).nest(INDENT),
            _ => comments + space,
        }
    }

    pub(super) fn tight(&mut self) -> Doc<'a> {
        self.gap(Gap::Tight)
    }

    pub(super) fn space(&mut self) -> Doc<'a> {
        self.gap(Gap::Space)
    }

    pub(super) fn line(&mut self) -> Doc<'a> {
        self.gap(Gap::Line)
    }

    /// The comments before the next token, and the white space between them and it.
    pub(super) fn split_gap(&mut self, gap: Gap) -> (Doc<'a>, Doc<'a>) {
        let next = self.next().span;
        let count = self
            .comments
            .partition_point(|it| it.span.start < next.start);
        let (comments, rest) = self.comments.split_at(count);
        let mut keeps_blank_lines = matches!(gap, Gap::Paragraph | Gap::Hard);
        // Whether the last comment must end its line, and whether it is on a line of comments alone.
        let (mut document, mut ends_line, mut is_apart) = (self.nil(), false, false);
        for comment in comments {
            let (text, is_first) = (self.spelling(comment.span).trim_end(), self.offset == 0);
            let starts_line = ends_line || self.has_line_end_before(comment.span);
            (ends_line, is_apart) = (
                comment.kind != CommentKind::Block,
                is_apart || starts_line || is_first,
            );
            document += match () {
                () if is_first => self.nil(),
                () if starts_line => self.new_line(keeps_blank_lines, comment.span),
                () if ends_line => self.unmeasured("  "),
                () if self.file.text()[..self.offset].ends_with(['(', '[', '{']) => self.nil(),
                () => self.text(" "),
            };
            document += match ends_line || is_apart {
                true => self.unmeasured(text),
                false => self.lines_of_text(text),
            };
            (self.offset, keeps_blank_lines) = (
                self.file.range(comment.span).end,
                keeps_blank_lines || is_apart,
            );
        }
        self.comments = rest;
        let is_closer = matches!(
            self.next().token,
            Token::Reserved(")" | "]" | "}") | Token::End
        );
        let is_hard = ends_line || is_apart && (is_closer || self.has_line_end_before(next));
        let space = match gap {
            _ if self.offset == 0 => self.nil(),
            _ if is_hard => self.new_line(keeps_blank_lines && !is_closer, next),
            _ if is_apart => self.text(" "),
            Gap::Hard => self.new_line(!is_closer, next),
            Gap::Paragraph if self.has_blank_line_before(next) => self.new_line(true, next),
            Gap::Line | Gap::Paragraph => self.documents.line(),
            Gap::Soft if count > 0 && !is_closer => self.documents.line(),
            Gap::Soft => self.documents.line_(),
            Gap::Tight if (count == 0 || is_closer) && !self.would_fuse() => self.nil(),
            Gap::Tight | Gap::Space => self.text(" "),
        };
        (document, space)
    }

    /// Nothing, but it breaks the groups around it if the author has started a line with the next token.
    pub(super) fn as_written(&self) -> Doc<'a> {
        match self.is_broken_here() {
            true => self.break_groups(),
            false => self.nil(),
        }
    }

    pub(super) fn is_broken_here(&self) -> bool {
        self.has_line_end_before(self.next().span)
    }

    fn break_groups(&self) -> Doc<'a> {
        self.nil().flat_alt(self.documents.fail())
    }

    /// The text from what was last printed up to `span`. It may hold separators.
    fn text_before(&self, span: Span) -> &'a str {
        &self.file.text()[self.offset..self.file.range(span).start.max(self.offset)]
    }

    fn has_line_end_before(&self, span: Span) -> bool {
        self.text_before(span).contains('\n')
    }

    fn has_blank_line_before(&self, span: Span) -> bool {
        let lines: Vec<_> = self.text_before(span).split('\n').collect();
        matches!(&lines[..], [_, whole @ .., _] if whole.iter().any(|it| it.trim().is_empty()))
    }

    fn new_line(&self, keeps_blank_line: bool, next: Span) -> Doc<'a> {
        match keeps_blank_line && self.has_blank_line_before(next) {
            true => self.unmeasured("\n") + self.documents.hardline(),
            false => self.documents.hardline(),
        }
    }

    /// Text that does not count towards the width of its line, since no break could help it.
    fn unmeasured(&self, text: &'a str) -> Doc<'a> {
        let text = self.documents.alloc(pretty::Doc::BorrowedText(text));
        pretty::DocBuilder(self.documents, pretty::Doc::RenderLen(0, text).into())
    }

    /// A token or a comment. The lines of a text move with its margin, and those of a comment stay.
    pub(super) fn lines_of_text(&self, text: &'a str) -> Doc<'a> {
        let (Some((first, _)), Some((_, last))) = (text.split_once('\n'), text.rsplit_once('\n'))
        else {
            return self.text(text);
        };
        if first.trim_end() != BLOCK_QUOTES || last.trim_start() != BLOCK_QUOTES {
            return self.text(first) + self.break_groups() + self.unmeasured(&text[first.len()..]);
        }
        let margin = &last[..last.len() - BLOCK_QUOTES.len()];
        let lines = text
            .split('\n')
            .skip(1)
            .map(|line| match line.strip_prefix(margin) {
                Some("") | None => self.unmeasured("\n"),
                Some(rest) => self.documents.hardline() + self.unmeasured(rest),
            });
        self.text(BLOCK_QUOTES) + self.documents.concat(lines).nest(INDENT)
    }

    /// Whether the last token and the next would be read as others with nothing between them.
    fn would_fuse(&self) -> bool {
        let (before, next) = (
            &self.lexemes[..self.position],
            self.spelling(self.next().span).as_bytes(),
        );
        match (before.last().map(|last| last.token), next) {
            (Some(Token::Reserved("'")), [_, b'\'', ..]) => true,
            (Some(Token::Operator(_) | Token::Reserved("@")), &[first, ..]) => {
                first == b'.' || is_symbol(first)
            }
            (Some(Token::Literal(Literal::Int(_) | Literal::Float(_))), [b'.', ..]) => {
                !matches!(before, [.., dot, _] if dot.token == Token::Reserved("."))
            }
            _ => false,
        }
    }

    /// The tokens up to the end of `span`, which is a name, a literal or some such short phrase.
    pub(super) fn words(&mut self, span: Span) -> Doc<'a> {
        let mut document = self.token();
        while self.next().token != Token::End && self.next().span.start < span.end {
            let gap = match (self.lexemes[self.position - 1].token, self.next().token) {
                (Token::Reserved("(" | "'" | "."), _) | (_, Token::Reserved(")" | ".")) => {
                    Gap::Tight
                }
                (Token::Operator("-"), Token::Literal(_)) => Gap::Tight,
                _ => Gap::Space,
            };
            document += self.gap(gap) + self.token();
        }
        document
    }
}
