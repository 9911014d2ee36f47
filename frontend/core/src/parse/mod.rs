//! The parser of `.fz` files: recursive descent that resolves names and checks kinds as it goes.

mod bindings;
mod branches;
mod coercions;
mod existentials;
mod items;
mod joins;
mod numbers;
mod scope;
mod shapes;
mod terms;
mod types;
mod units;

use std::ops::{Deref, DerefMut};

use rustc_hash::FxHashMap;
use sheer_source::{Cursor, Diagnostic, File, Name, Sources, Span};

use crate::check::MOST_ERRORS;
use crate::directives::read_without_lines;
use crate::tokens::{Lexeme, Token, Tokens};
use crate::{Data, Exports, Interface, JoinPoint, Program, TermKind, Type, TypeVar};
use scope::Scopes;

type Parsed<T> = Result<T, Diagnostic>;

/// Parses files of Core, joined in order, into one program. It has yet to be checked.
pub fn parse(sources: &Sources, files: &[File]) -> Result<Program, Diagnostic> {
    let mut program = Program::new();
    let parsed = parse_unit(&mut program, sources, files, &[]);
    parsed.map_err(|mut errors| errors.remove(0))?;
    program.drop_exports();
    Ok(program)
}

/// Parses files as the body of a `program` that holds their imports, or gives the independent errors.
/// `imports` has the interface of each that [`read_directives`](crate::read_directives) found.
pub fn parse_unit(
    program: &mut Program,
    sources: &Sources,
    files: &[File],
    imports: &[Interface],
) -> Result<Exports, Vec<Diagnostic>> {
    let earlier_terms = program.terms.len();
    let mut parser = Parser {
        program: std::mem::take(program),
        ..Parser::default()
    };
    parser.units.imports = imports.iter();
    let parsed = parser.files(sources, files);
    let exports = match parsed {
        Ok(exports) if parser.unbound.is_empty() => {
            parser.drop_shapes(earlier_terms).map(|()| exports)
        }
        _ => Err(parser.unbound.into_iter().chain(parsed.err()).collect()),
    };
    *program = parser.program;
    exports
}

#[derive(Default)]
struct Parser<'s> {
    tokens: Tokens<'s>,
    program: Program,
    scopes: Scopes,
    shapes: shapes::Shapes<'s>,
    units: units::Units<'s>,
    /// The errors for names in terms that stand for nothing.
    unbound: Vec<Diagnostic>,
    type_names: FxHashMap<&'s str, Type>,
    /// The latest data type that has each constructor.
    constructors: FxHashMap<Name, Data>,
    /// From the position of a name bound by `let rec` to that of the next in its group.
    next_binding: FxHashMap<usize, usize>,
    /// The type parameters of each join point that carries equalities, and the type of its proof.
    proofs: FxHashMap<JoinPoint, (Vec<TypeVar>, Type)>,
    /// Whether this is inside `[| |]`, where annotations may be left out.
    in_projection: bool,
}

impl<'s> Deref for Parser<'s> {
    type Target = Tokens<'s>;

    fn deref(&self) -> &Tokens<'s> {
        &self.tokens
    }
}

impl DerefMut for Parser<'_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.tokens
    }
}

impl<'s> AsMut<Tokens<'s>> for Parser<'s> {
    fn as_mut(&mut self) -> &mut Tokens<'s> {
        &mut self.tokens
    }
}

impl<'s> Parser<'s> {
    fn files(&mut self, sources: &'s Sources, files: &[File]) -> Parsed<Exports> {
        for &file in files {
            read_without_lines(&mut self.tokens, &sources[file])?;
        }
        self.link_recursive_bindings();
        self.items()
    }

    /// Notes an error in the name of a term, and gives a stand-in so that parsing can go on.
    fn unbound(&mut self, error: Diagnostic) -> Parsed<TermKind> {
        if self.in_projection || self.unbound.len() + 1 >= MOST_ERRORS {
            return Err(error);
        }
        if !self.unbound.iter().any(|known| known.title == error.title) {
            self.unbound.push(error);
        }
        Ok(TermKind::Record(Vec::new()))
    }

    /// Call it once in every cycle of functions whose depth follows the nesting of the input.
    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        let start = self.here();
        let parsed = Tokens::nested(self, parse);
        if self.tokens.nesting().is_exceeded() {
            return parsed;
        }
        self.program
            .types
            .require_room(self.since(start))
            .and(parsed)
    }

    /// Items between separators, and then `close`. There may be none.
    fn separated<T>(
        &mut self,
        separator: Token,
        close: Token,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while !self.eat(close) {
            items.push(item(self)?);
            self.end_item(separator, close)?;
        }
        Ok(items)
    }

    /// The items of every `open ..., ... close` in a row.
    fn groups<T>(
        &mut self,
        open: Token,
        close: Token,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = Vec::new();
        while self.eat(open) {
            if self.peek() == close {
                item(self)?;
            }
            items.extend(self.separated(Token::Comma, close, &mut item)?);
        }
        Ok(items)
    }

    fn at_name(&self) -> bool {
        matches!(
            self.peek(),
            Token::Lower | Token::Backquoted | Token::Underscore
        )
    }

    /// The name of a variable of any sort.
    fn name(&mut self) -> Parsed<Name> {
        match self.at_name() {
            true => self.word(),
            false => Err(self.expected("a name that starts with a small letter")),
        }
    }

    /// The label of a field or a constructor, which may be any word.
    fn label(&mut self) -> Parsed<Name> {
        match self.at_name() || self.peek() == Token::Upper || self.peek().is_keyword() {
            true => self.word(),
            false => Err(self.expected("a label")),
        }
    }

    fn word(&mut self) -> Parsed<Name> {
        let lexeme = self.advance();
        if lexeme.token != Token::Backquoted {
            return Ok(self.program.names.intern(lexeme.text));
        }
        let text = String::from_utf8(lexeme.inside_quotes()?)
            .map_err(|_| Diagnostic::error("a name must be UTF-8").at(lexeme.span))?;
        Ok(self.program.names.intern(&text))
    }

    /// Refuses the second of two equal labels.
    fn distinct(&self, what: &str, labels: impl IntoIterator<Item = (Name, Span)>) -> Parsed<()> {
        let mut seen = FxHashMap::default();
        for (label, span) in labels {
            if let Some(first) = seen.insert(label, span) {
                let title = format!("the {what} `{}` appears twice", &self.program.names[label]);
                return Err(Diagnostic::error(title)
                    .at(span)
                    .with_label(first, "first here"));
            }
        }
        Ok(())
    }
}
