//! Core's tokens.

use logos::Logos;
use sheer_source::{Diagnostic, SourceFile, Span};

macro_rules! tokens {
    (keywords { $($keyword:ident $word:literal)* } symbols { $($symbol:ident $sign:literal)* }) => {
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
    pub fn of(text: &str) -> Option<Token> {
        let mut lexer = Token::lexer(text);
        lexer.next()?.ok().filter(|_| lexer.slice() == text)
    }
}

/// A token in its place.
#[derive(Clone, Copy)]
pub struct Lexeme<'s> {
    pub token: Token,
    pub text: &'s str,
    pub span: Span,
}

/// Appends the tokens of `file`, and an `EndOfFile` just after the last of them.
pub fn lex<'s>(file: &'s SourceFile, lexemes: &mut Vec<Lexeme<'s>>) -> Result<(), Diagnostic> {
    let mut end = 0;
    for (token, range) in Token::lexer(file.text()).spanned() {
        let token = token.map_err(|()| stray(file, range.start))?;
        end = range.end;
        let (text, span) = (&file.text()[range.clone()], file.span(range));
        lexemes.push(Lexeme { token, text, span });
    }
    lexemes.push(Lexeme {
        token: Token::EndOfFile,
        text: "",
        span: file.span(end..end),
    });
    Ok(())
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
