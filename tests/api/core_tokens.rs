//! `sheer::core::tokens`.

use std::fmt::Debug;

use logos::Logos;
use sheer::core::Literal;
use sheer::core::tokens::{Lexeme, Token, Tokens};
use sheer::source::{Diagnostic, SourceFile, Span};

fn the_lexeme<'a>() {
    implements! { Lexeme<'static>: Clone + Copy + Debug + Send + Sync }
    let _ = |token: Token, text: &'a str, span: Span| Lexeme { token, text, span };
}

fn the_token() {
    implements! { Token: Clone + Copy + Debug + Eq + Logos<'static> + PartialEq + Send + Sync }
    variants! { Token:
        And As Axiom By Cast Data Delay Do Else End Exists False Forall Force Fun If In Inject
        Is Join Jump Let Match New Newtype Open Pack Pure Rec Roll Sym Then True Try Type Unpack
        Unroll Weaken With Witness LeftParen RightParen LeftBracket RightBracket LeftBrace
        RightBrace LeftAngle RightAngle LeftProjection RightProjection Arrow PureArrow FatArrow
        Equals Tilde Colon DoubleColon Semicolon Comma Dot Bar At Underscore Lower Upper
        Backquoted Hash Int Float Char Text EndOfFile
    }
    let _: fn(Token) -> bool = Token::is_keyword;
    let _: fn(Token) -> &'static str = Token::spelling;
}

fn the_tokens<'a>() {
    implements! { Tokens<'static>: Debug + Default + Send + Sync }
    let _: fn(Tokens<'a>) -> Vec<Lexeme<'a>> = |it| it.lexemes;
    let _: fn(Tokens<'a>) -> usize = |it| it.position;
    let _: fn(&'a mut Tokens<'a>, &'a SourceFile) -> Result<(), Diagnostic> = Tokens::read;
    let _: fn(&'a Tokens<'a>) -> Lexeme<'a> = Tokens::current;
    let _: fn(&Tokens<'a>) -> Token = Tokens::peek;
    let _: fn(&Tokens<'a>, usize) -> Token = Tokens::peek_at;
    let _: fn(&'a mut Tokens<'a>) -> Lexeme<'a> = Tokens::advance;
    let _: fn(&mut Tokens<'a>, Token) -> bool = Tokens::eat;
    let _: fn(&mut Tokens<'a>, Token) -> Result<(), Diagnostic> = Tokens::expect;
    let _: fn(&mut Tokens<'a>, Token, Token) -> Result<(), Diagnostic> = Tokens::end_item;
    let _: fn(&Tokens<'a>, &str) -> Diagnostic = Tokens::expected;
    let _: fn(&Tokens<'a>) -> Span = Tokens::here;
    let _: fn(&Tokens<'a>, Span) -> Span = Tokens::since;
    let _: fn(&Tokens<'a>) -> bool = Tokens::at_literal;
    let _: fn(&mut Tokens<'a>) -> Result<Literal, Diagnostic> = Tokens::literal;
    fn nested_of<'a, P: AsMut<Tokens<'a>>, T>(
        parser: &mut P,
        parse: impl FnOnce(&mut P) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        Tokens::nested(parser, parse)
    }
}
