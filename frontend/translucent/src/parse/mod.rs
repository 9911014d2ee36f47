//! The parser: recursive descent over Core's tokens.

mod terms;
mod types;

use bumpalo::Bump;
use rustc_hash::{FxHashMap, FxHashSet};
use sheer_core::tokens::{Lexeme, Token, Tokens};
use sheer_source::{Diagnostic, SourceFile};

use crate::Checking;
use crate::syntax::{Binding, Field, Item, Word};

/// The keywords of Core that are keywords here. The others are names.
const KEYWORDS: &[Token] = {
    use Token::*;
    &[
        As, Do, Else, False, Forall, Fun, If, In, Let, Rec, Then, True, Type,
    ]
};
/// The keywords that Core lacks.
const RESERVED: &[&str] = &["fix", "import"];

/// Whether one of Core's lexemes is a keyword here.
pub fn is_keyword(token: Token, text: &str) -> bool {
    KEYWORDS.contains(&token) || RESERVED.contains(&text)
}

/// After an error it goes on at the next item that starts a line.
pub fn file<'a>(
    file: &'a SourceFile,
    arena: &'a Bump,
    errors: &mut Vec<Diagnostic>,
) -> Vec<Item<'a>> {
    let mut tokens = Tokens::default();
    if let Err(error) = tokens.read(file) {
        errors.push(error);
        return Vec::new();
    }
    for lexeme in &mut tokens.lexemes {
        if lexeme.token.is_keyword() && !KEYWORDS.contains(&lexeme.token) {
            lexeme.token = Token::Lower;
        }
    }
    let mut parser = Parser {
        selected: selected_brackets(&tokens),
        tokens,
        arena,
    };
    let mut items = Vec::new();
    while parser.tokens.peek() != Token::EndOfFile {
        let start = parser.tokens.position;
        match parser.item() {
            Ok(item) => items.push(item),
            Err(error) => {
                errors.push(error);
                parser.tokens.position = parser.tokens.position.max(start + 1);
                parser.skip_to_item(file);
            }
        }
    }
    items
}

struct Parser<'a> {
    tokens: Tokens<'a>,
    arena: &'a Bump,
    /// The position of each opening bracket whose partner has a dot after it. In a type, such
    /// brackets hold a term.
    selected: FxHashSet<usize>,
}

fn selected_brackets(tokens: &Tokens) -> FxHashSet<usize> {
    let (mut open, mut selected) = (Vec::new(), FxHashSet::default());
    for (position, pair) in tokens.lexemes.windows(2).enumerate() {
        match pair[0].token {
            Token::LeftParen | Token::LeftBrace => open.push(position),
            Token::RightParen | Token::RightBrace => {
                selected.extend(open.pop().filter(|_| pair[1].token == Token::Dot));
            }
            _ => {}
        }
    }
    selected
}

impl<'a> AsMut<Tokens<'a>> for Parser<'a> {
    fn as_mut(&mut self) -> &mut Tokens<'a> {
        &mut self.tokens
    }
}

impl<'a> Parser<'a> {
    fn nested<T>(&mut self, parse: fn(&mut Self) -> Checking<T>) -> Checking<T> {
        Tokens::nested(self, parse)
    }

    fn item(&mut self) -> Checking<Item<'a>> {
        let span = self.tokens.here();
        if self.tokens.eat(Token::Type) {
            Ok(Item::Bind(self.name()?, self.type_binding()?))
        } else if self.tokens.eat(Token::Let) {
            let (name, value) = self.let_binding()?;
            Ok(Item::Bind(name, Binding::Value(value)))
        } else if self.tokens.eat(Token::Do) {
            Ok(Item::Bind(
                Word { text: "_", span },
                Binding::Value(self.term()?),
            ))
        } else if self.eat_reserved("import") {
            let name = self.name()?;
            self.tokens.expect(Token::Colon)?;
            Ok(Item::Import(name, self.ty()?))
        } else {
            let error = (self.tokens).expected("an item: `let`, `type`, `do` or `import`");
            Err(match self.tokens.peek() {
                Token::In => error.with_hint("to evaluate a term here, put `do` before it"),
                _ => error,
            })
        }
    }

    fn skip_to_item(&mut self, file: &SourceFile) {
        let starts_item = |lexeme: Lexeme| {
            ["let", "type", "do", "import"].contains(&lexeme.text)
                && file.text()[..file.range(lexeme.span).start].ends_with('\n')
        };
        while self.tokens.peek() != Token::EndOfFile && !starts_item(self.tokens.current()) {
            self.tokens.advance();
        }
    }

    fn eat_reserved(&mut self, word: &str) -> bool {
        self.tokens.current().text == word && self.tokens.eat(Token::Lower)
    }

    fn at_name(&self) -> bool {
        matches!(self.tokens.peek(), Token::Lower | Token::Upper)
            && !RESERVED.contains(&self.tokens.current().text)
    }

    fn word(&mut self) -> Word<'a> {
        let lexeme = self.tokens.advance();
        Word {
            text: lexeme.text,
            span: lexeme.span,
        }
    }

    fn name(&mut self) -> Checking<Word<'a>> {
        match self.at_name() {
            true => Ok(self.word()),
            false => Err(self.tokens.expected("a name")),
        }
    }

    /// A name, or `_`, which binds nothing.
    fn binder(&mut self) -> Checking<Word<'a>> {
        match self.tokens.peek() {
            Token::Underscore => Ok(self.word()),
            _ => self.name(),
        }
    }

    /// `{type? label (as variable)? content, ...}`. `content` is told whether `type` was there.
    fn fields<T: Copy>(
        &mut self,
        content: fn(&mut Self, bool) -> Checking<T>,
    ) -> Checking<&'a [Field<'a, T>]> {
        self.tokens.expect(Token::LeftBrace)?;
        let (mut fields, mut seen) = (Vec::new(), FxHashMap::default());
        while !self.tokens.eat(Token::RightBrace) {
            let is_type = self.tokens.eat(Token::Type);
            let label = self.name()?;
            if let Some(first) = seen.insert(label.text, label.span) {
                let error = Diagnostic::error(format!("the field `{}` appears twice", label.text));
                return Err(error.at(label.span).with_label(first, "first here"));
            }
            let variable = match self.tokens.eat(Token::As) {
                true => self.binder()?,
                false => label,
            };
            fields.push(Field {
                label,
                variable,
                content: content(self, is_type)?,
            });
            self.tokens.end_item(Token::Comma, Token::RightBrace)?;
        }
        Ok(self.arena.alloc_slice_copy(&fields))
    }
}
