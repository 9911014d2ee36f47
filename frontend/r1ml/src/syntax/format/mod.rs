//! The formatter.
//!
//! It chooses the space between tokens, and whether a last `;` or a first `|` is written. It changes
//! nothing else: parentheses, spellings and comments stay.
//!
//! A phrase goes on one line if it fits, as in Wadler's *A Prettier Printer*. But a record, a `match`,
//! a `let` or the like that the author has begun to break stays broken, and a blank line between two
//! items stays too.
//!
//! The tree says where the phrases are, and [`Printer`] takes each token from the text as it comes.
//! So a rule names no token: it calls `token` for each, and `gap` between each two.

mod expression;
mod gaps;
mod item;
mod layout;
mod operator;
mod pattern;
mod types;

use pretty::DocAllocator;
use sheer_source::{Diagnostic, SourceFile, Sources, Span, with_stack};

use super::lexer::{Tokenized, tokenize};
use super::token::{Lexeme, Token};
use super::tree::Comment;
use super::{Arena, Dialect, Edition, parse};

/// How long a line may be, but for a comment or a text that makes it longer.
const WIDTH: usize = 100;
const INDENT: isize = 2;
/// How deep phrases may nest. Each level may indent every line inside it.
const MOST_NESTING: usize = 1000;

type Doc<'a> = pretty::DocBuilder<'a, pretty::Arena<'a>>;

/// The text of `file` in the one style, or else its syntax errors.
pub fn format(file: &SourceFile, dialect: Dialect) -> Result<String, Vec<Diagnostic>> {
    let (arena, documents) = (Arena::new(), pretty::Arena::new());
    let parsed = parse(&arena, file, dialect);
    if !parsed.errors.is_empty() {
        return Err(parsed.errors);
    }
    let tokenized = tokenize(&arena, file, dialect, Edition::Current);
    let mut printer = Printer {
        documents: &documents,
        file,
        dialect,
        lexemes: &tokenized.lexemes,
        comments: &tokenized.comments,
        position: 0,
        offset: 0,
        depth: 0,
        too_deep: None,
    };
    let document = printer.file(parsed.bindings);
    if let Some(span) = printer.too_deep {
        let error = Diagnostic::error("this is nested too deeply to be formatted").at(span);
        return Err(vec![
            error.with_note(format!("the limit is {MOST_NESTING} levels")),
        ]);
    }
    let text = document.pretty(WIDTH).to_string();
    match says_the_same(&text, &tokenized, dialect) {
        true => Ok(text),
        false => Err(vec![
            Diagnostic::error(format!(
                "compiler bug: formatting would change {}",
                file.name()
            ))
            .with_note("the fault is Sheer's and not this program's; please report it"),
        ]),
    }
}

/// Whether `text` parses, and has the tokens and as many comments as the `original`.
fn says_the_same(text: &str, original: &Tokenized, dialect: Dialect) -> bool {
    fn essential<'t>(all: &'t Tokenized) -> impl Iterator<Item = Token<'t>> {
        let tokens = all.lexemes.iter().map(|lexeme| lexeme.token);
        tokens.filter(|&token| !is_separator(token))
    }
    let (arena, mut sources) = (Arena::new(), Sources::new());
    sources.add("", text.as_bytes()).is_ok_and(|file| {
        let again = tokenize(&arena, &sources[file], dialect, Edition::Current);
        essential(&again).eq(essential(original))
            && again.comments.len() == original.comments.len()
            && parse(&arena, &sources[file], dialect).errors.is_empty()
    })
}

/// The tokens of which formatting may add or drop one.
fn is_separator(token: Token) -> bool {
    matches!(token, Token::Reserved(";" | "," | "|"))
}

/// Goes through the tokens and comments of a file once, in order.
struct Printer<'a> {
    documents: &'a pretty::Arena<'a>,
    file: &'a SourceFile,
    dialect: Dialect,
    lexemes: &'a [Lexeme<'a>],
    /// Those that have yet to be printed.
    comments: &'a [Comment],
    /// How many lexemes have been taken.
    position: usize,
    /// Where the last lexeme or comment that has been printed ends in the text.
    offset: usize,
    depth: usize,
    too_deep: Option<Span>,
}

impl<'a> Printer<'a> {
    fn nil(&self) -> Doc<'a> {
        self.documents.nil()
    }

    fn text(&self, text: &'a str) -> Doc<'a> {
        self.documents.text(text)
    }

    fn next(&self) -> Lexeme<'a> {
        self.lexemes[self.position.min(self.lexemes.len() - 1)]
    }

    fn spelling(&self, span: Span) -> &'a str {
        &self.file.text()[self.file.range(span)]
    }

    /// The next token, as it is written.
    fn token(&mut self) -> Doc<'a> {
        self.verbatim(self.next().span)
    }

    /// The tokens and comments of `span`, as they are written.
    fn verbatim(&mut self, span: Span) -> Doc<'a> {
        while self.next().token != Token::End && self.next().span.start < span.end {
            self.position += 1;
        }
        let inside = self.comments.partition_point(|it| it.span.start < span.end);
        (self.comments, self.offset) = (&self.comments[inside..], self.file.range(span).end);
        self.lines_of_text(self.spelling(span))
    }

    /// Passes over a separator if it is next. Its comments join those of the following gap.
    fn skip(&mut self, separator: &str) {
        if self.next().token == Token::Reserved(separator) {
            self.position += 1;
        }
    }

    /// A separator, whether or not the author wrote it.
    fn separator(&mut self, separator: &'static str) -> Doc<'a> {
        self.skip(separator);
        self.text(separator)
    }

    /// Whether the tokens from the start of `first` to the start of `last` take at most `width`
    /// columns. That does not depend on how they were laid out.
    fn is_within(&self, width: usize, first: Span, last: Span) -> bool {
        let start = self
            .lexemes
            .partition_point(|it| it.span.start < first.start);
        let lexemes = self.lexemes[start..].iter();
        let between = lexemes.take_while(|it| it.span.start < last.start);
        let widths = between.filter(|it| !is_separator(it.token)).map(|it| {
            let first_line = self.spelling(it.span).lines().next().unwrap_or_default();
            first_line.trim_end().len() + usize::from(!matches!(it.token, Token::Reserved(_)))
        });
        widths
            .into_iter()
            .try_fold(width, usize::checked_sub)
            .is_some()
    }

    /// Prints a phrase inside another, unless that is too deep.
    fn nested(&mut self, span: Span, print: impl FnOnce(&mut Self) -> Doc<'a>) -> Doc<'a> {
        if self.depth >= MOST_NESTING {
            self.too_deep.get_or_insert(span);
            return self.nil();
        }
        self.depth += 1;
        let document = with_stack(|| print(self));
        self.depth -= 1;
        document
    }
}
