//! Core's tokens, and a cursor over them, for Core and for any language that borrows its spelling.

use logos::Logos;
use sheer_source::{Cursor, Diagnostic, Nesting, SourceFile, Span, unescape, with_stack};

use crate::{INT_MAX, INT_MIN, Literal};

macro_rules! tokens {
    (keywords { $($keyword:ident $word:literal)* } symbols { $($symbol:ident $sign:literal)* }) => {
        /// A sort of token.
        #[allow(missing_docs, reason = "each is the token that it names")]
        #[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
        #[logos(skip r"[ \t\r\n\f]+")]
        #[logos(skip(r"--[^\n]*", allow_greedy = true))]
        pub enum Token {
            $(#[token($word)] $keyword,)*
            $(#[token($sign)] $symbol,)*
            #[token("_", priority = 3)]
            Underscore,
            #[regex(r"[a-z_][A-Za-z0-9_']*")]
            Lower,
            #[regex(r"[A-Z][A-Za-z0-9_']*")]
            Upper,
            #[regex(r"`([^`\\\n]|\\[^\n])*`")]
            Backquoted,
            #[regex(r"#[A-Za-z0-9_]+")]
            Hash,
            #[regex(r"-?[0-9]+")]
            Int,
            #[regex(r"-?[0-9]+(\.[0-9]+([eE][+-]?[0-9]+)?|[eE][+-]?[0-9]+)")]
            Float,
            #[regex(r"'([^'\\\n]|\\[^\n])*'")]
            Char,
            #[regex(r#""([^"\\\n]|\\[^\n])*""#)]
            Text,
            EndOfFile,
        }

        impl Token {
            /// Whether it is a reserved word.
            pub fn is_keyword(self) -> bool {
                matches!(self, $(Token::$keyword)|*)
            }

            /// How a keyword or a symbol is written.
            pub fn spelling(self) -> &'static str {
                match self {
                    $(Token::$keyword => $word,)*
                    $(Token::$symbol => $sign,)*
                    _ => "",
                }
            }
        }
    };
}

tokens! {
    keywords {
        And "and" As "as" Axiom "axiom" By "by" Cast "cast" Data "data"
        Delay "delay" Do "do" Else "else" End "end" Exists "exists" False "false"
        Forall "forall" Force "force" Fun "fun" If "if" In "in" Inject "inject"
        Is "is" Join "join" Jump "jump" Let "let" Match "match" New "new"
        Newtype "newtype" Open "open" Pack "pack" Pure "pure" Rec "rec" Roll "roll"
        Sym "sym" Then "then" True "true" Try "try" Type "type" Unpack "unpack"
        Unroll "unroll" Weaken "weaken" With "with" Witness "witness"
    }
    symbols {
        LeftParen "(" RightParen ")" LeftBracket "[" RightBracket "]"
        LeftBrace "{" RightBrace "}" LeftAngle "<" RightAngle ">"
        LeftProjection "[|" RightProjection "|]" Arrow "->" PureArrow "~>"
        FatArrow "=>" Equals "=" Tilde "~" Colon ":"
        DoubleColon "::" Semicolon ";" Comma "," Dot "."
        Bar "|" At "@"
    }
}

impl Token {
    /// The token that is the whole of `text`, if there is one.
    pub(crate) fn of(text: &str) -> Option<Token> {
        let mut lexer = Token::lexer(text);
        lexer.next()?.ok().filter(|_| lexer.slice() == text)
    }
}

/// A token in its place.
#[derive(Clone, Copy, Debug)]
pub struct Lexeme<'s> {
    /// Its sort.
    pub token: Token,
    /// How it is written.
    pub text: &'s str,
    /// Where it is written.
    pub span: Span,
}

impl Lexeme<'_> {
    pub(crate) fn inside_quotes(self) -> Result<Vec<u8>, Diagnostic> {
        unescape(&self.text[1..self.text.len() - 1]).map_err(|bad| bad.diagnostic(self.span))
    }
}

impl sheer_source::Lexeme for Lexeme<'_> {
    type Token = Token;
    const END: Token = Token::EndOfFile;

    fn token(self) -> Token {
        self.token
    }

    fn span(self) -> Span {
        self.span
    }
}

/// The tokens of some files, and a place among them.
#[derive(Debug, Default)]
pub struct Tokens<'s> {
    /// The tokens of each file, and then an [`EndOfFile`](Token::EndOfFile).
    pub lexemes: Vec<Lexeme<'s>>,
    /// How many have been taken.
    pub position: usize,
    nesting: Nesting,
}

impl<'s> Cursor for Tokens<'s> {
    type Lexeme = Lexeme<'s>;

    fn lexemes(&self) -> &[Lexeme<'s>] {
        &self.lexemes
    }

    fn position(&self) -> usize {
        self.position
    }

    fn seek(&mut self, position: usize) {
        self.position = position;
    }

    fn nesting(&mut self) -> &mut Nesting {
        &mut self.nesting
    }
}

/// The commonest methods of [`Cursor`] are also here, for callers that do not import it.
impl<'s> Tokens<'s> {
    /// Appends the tokens of `file`.
    pub fn read(&mut self, file: &'s SourceFile) -> Result<(), Diagnostic> {
        let mut end = 0;
        for (token, range) in Token::lexer(file.text()).spanned() {
            let token = token.map_err(|()| stray(file, range.start))?;
            end = range.end;
            let (text, span) = (&file.text()[range.clone()], file.span(range));
            self.lexemes.push(Lexeme { token, text, span });
        }
        self.lexemes.push(Lexeme {
            token: Token::EndOfFile,
            text: "",
            span: file.span(end..end),
        });
        Ok(())
    }

    /// Runs one level of a recursive `parser`, with room on the stack, unless that is too deep.
    pub fn nested<P: AsMut<Self>, T>(
        parser: &mut P,
        parse: impl FnOnce(&mut P) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        let span = parser.as_mut().here();
        parser.as_mut().nesting.enter(span)?;
        let parsed = with_stack(|| parse(parser));
        parser.as_mut().nesting.leave();
        parsed
    }

    /// The next token.
    pub fn current(&self) -> Lexeme<'s> {
        Cursor::current(self)
    }

    /// The sort of the next token.
    pub fn peek(&self) -> Token {
        Cursor::peek(self)
    }

    /// The sort of the token that many places after the next.
    pub fn peek_at(&self, ahead: usize) -> Token {
        Cursor::peek_at(self, ahead)
    }

    /// Takes the next token.
    pub fn advance(&mut self) -> Lexeme<'s> {
        Cursor::advance(self)
    }

    /// Takes the next token if it is `token`.
    pub fn eat(&mut self, token: Token) -> bool {
        Cursor::eat(self, token)
    }

    /// Takes the next token, which must be `token`.
    pub fn expect(&mut self, token: Token) -> Result<(), Diagnostic> {
        match self.eat(token) {
            true => Ok(()),
            false => Err(self.expected(&format!("`{}`", token.spelling()))),
        }
    }

    /// Takes the `separator` after an item of a list, unless `close` is next.
    pub fn end_item(&mut self, separator: Token, close: Token) -> Result<(), Diagnostic> {
        if self.eat(separator) || self.peek() == close {
            return Ok(());
        }
        let (separator, close) = (separator.spelling(), close.spelling());
        Err(self.expected(&format!("`{separator}` or `{close}`")))
    }

    /// The error for finding the next token in place of `what`.
    pub fn expected(&self, what: &str) -> Diagnostic {
        let Lexeme { token, text, span } = self.current();
        let found = match token {
            Token::EndOfFile => "the end of the file".to_owned(),
            Token::Text => "a text".to_owned(),
            _ if token.is_keyword() => format!("the keyword `{text}`"),
            _ => format!("`{text}`"),
        };
        Diagnostic::error(format!("expected {what}, but found {found}")).at(span)
    }

    /// The span of the next token.
    pub fn here(&self) -> Span {
        Cursor::here(self)
    }

    /// The span from `start` to the last token taken.
    pub fn since(&self, start: Span) -> Span {
        Cursor::since(self, start)
    }

    /// Whether a literal is next.
    pub fn at_literal(&self) -> bool {
        use Token::*;
        matches!(self.peek(), Int | Float | Char | Text | True | False)
    }

    /// Takes the literal that is next.
    pub fn literal(&mut self) -> Result<Literal, Diagnostic> {
        let lexeme = self.advance();
        let refuse = |title: &str| Diagnostic::error(title).at(lexeme.span);
        match lexeme.token {
            Token::Int => match lexeme.text.parse() {
                Ok(value @ INT_MIN..=INT_MAX) => Ok(Literal::Int(value)),
                _ => Err(crate::check::errors::int_out_of_range(lexeme.span)),
            },
            Token::Float => match lexeme.text.parse::<f64>() {
                Ok(value) if value.is_finite() => Ok(Literal::Float(value.to_bits())),
                _ => {
                    Err(refuse("this number is too large for a `Float`").with_hint("write `#inf`"))
                }
            },
            Token::Char => match lexeme.inside_quotes()?[..] {
                [byte] => Ok(Literal::Char(byte)),
                _ => Err(refuse("a `Char` is exactly one byte")),
            },
            Token::Text => Ok(Literal::Text(lexeme.inside_quotes()?.into())),
            token => Ok(Literal::Bool(token == Token::True)),
        }
    }
}

fn stray(file: &SourceFile, at: usize) -> Diagnostic {
    let character = file.text()[at..].chars().next().unwrap_or_default();
    let title = match character {
        '"' => "this text does not end on its line".to_owned(),
        '\'' => "this character does not end on its line".to_owned(),
        '`' => "this name does not end on its line".to_owned(),
        _ => format!("unexpected character {character:?}"),
    };
    Diagnostic::error(title).at(file.span(at..at + character.len_utf8()))
}
