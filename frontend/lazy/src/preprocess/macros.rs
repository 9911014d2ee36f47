//! Macros and their expansion.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use sheer_source::{Span, with_stack};

use crate::{Outcome, error};

/// How many bytes the macros of one module may read and write. A few lines can double that at each step.
const WORK_LIMIT: usize = 32 << 20;

struct Macro {
    /// None if it is used without parentheses.
    params: Option<Vec<String>>,
    body: String,
}

#[derive(Default)]
pub struct Macros {
    defined: FxHashMap<String, Rc<Macro>>,
    work: usize,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Piece {
    Name,
    Comment,
    Other,
}

/// What some text starts with, and its length. Names and literals are Haskell's, so `x'` is one name.
pub fn next_piece(text: &str) -> (Piece, usize) {
    let literal = match text.as_bytes() {
        [b'/', b'*', ..] if let Some(end) = text[2..].find("*/") => {
            return (Piece::Comment, end + 4);
        }
        [b'\'', b'\\', 0..0x80, b'\'', ..] => 4,
        [b'\'', b' '..=b'~', b'\'', ..] => 3,
        [b'"', ..] => string_length(text.as_bytes()).unwrap_or(1),
        _ if !text.starts_with('\'') && text.starts_with(is_name) => {
            return (Piece::Name, name_length(text));
        }
        _ => text.ceil_char_boundary(1),
    };
    (Piece::Other, literal)
}

fn is_name(c: char) -> bool {
    c.is_alphanumeric() || c == '_' || c == '\''
}

fn name_length(text: &str) -> usize {
    text.find(|c| !is_name(c)).unwrap_or(text.len())
}

/// The name that comes first, which may be empty, and what follows it.
pub fn split_name(text: &str) -> (&str, &str) {
    let text = text.trim_start_matches([' ', '\t']);
    text.split_at(name_length(text))
}

/// That of a string that ends on its line.
fn string_length(bytes: &[u8]) -> Option<usize> {
    let mut at = 1;
    loop {
        at += match bytes.get(at..)? {
            [b'"', ..] => return Some(at + 1),
            [] | [b'\n', ..] | [b'\\', b'\n', ..] => return None,
            [b'\\', ..] => 2,
            _ => 1,
        };
    }
}

impl Macros {
    /// Reads what follows `#define`.
    pub fn define(&mut self, definition: &str, span: Span) -> Outcome<()> {
        let (name, mut body) = split_name(definition);
        if name.is_empty() {
            return Err(error("expected the name of a macro", span));
        }
        let mut params = None;
        if let Some(rest) = body.strip_prefix('(') {
            let unclosed = || error(format!("the parameters of `{name}` have no `)`"), span);
            let (list, rest) = rest.split_once(')').ok_or_else(unclosed)?;
            let names = list.split(',').map(|param| param.trim().to_owned());
            (params, body) = (Some(names.collect()), rest);
        }
        let body = body.trim().to_owned();
        (self.defined).insert(name.to_owned(), Rc::new(Macro { params, body }));
        Ok(())
    }

    pub fn undefine(&mut self, name: &str) {
        self.defined.remove(name);
    }

    pub fn is_defined(&self, name: &str) -> bool {
        self.defined.contains_key(name)
    }

    /// `text` with its macros expanded and its comments dropped.
    pub fn expand(&mut self, text: &str, span: Span) -> Outcome<String> {
        self.spend(text.len(), span)?;
        let (mut expanded, mut at) = (String::new(), 0);
        while at < text.len() {
            let (piece, mut length) = next_piece(&text[at..]);
            match piece {
                Piece::Comment => {}
                Piece::Name if let Some(found) = self.expand_use(&text[at..], span)? => {
                    expanded += &found.0;
                    length = found.1;
                }
                _ => expanded += &text[at..at + length],
            }
            at += length;
        }
        self.spend(expanded.len(), span).map(|()| expanded)
    }

    /// If `text` starts with a use of a macro, its expansion and the length of the use.
    pub fn expand_use(&mut self, text: &str, span: Span) -> Outcome<Option<(String, usize)>> {
        let (name, rest) = split_name(text);
        let Some(found) = self.defined.get(name).cloned() else {
            return Ok(None);
        };
        let (mut values, mut length) = (Vec::new(), name.len());
        let params = found.params.as_deref().unwrap_or_default();
        if found.params.is_some() {
            let Some(inside) = rest.trim_start_matches([' ', '\t']).strip_prefix('(') else {
                return Ok(None);
            };
            let unclosed = || error(format!("the arguments of `{name}` have no `)`"), span);
            let (given, after) = arguments(inside).ok_or_else(unclosed)?;
            if given.len() != params.len() {
                let (takes, given) = (crate::count(params.len(), "argument"), given.len());
                let title = format!("the macro `{name}` takes {takes}, but is given {given}");
                return Err(error(title, span));
            }
            for argument in given {
                values.push(with_stack(|| self.expand(argument, span))?.replace('\n', " "));
            }
            length = text.len() - after.len();
        }
        let body = self.substitute(&found.body, params, &values, span)?;
        // A macro is not expanded inside itself.
        self.defined.remove(name);
        let expansion = with_stack(|| self.expand(&body, span));
        self.defined.insert(name.to_owned(), found);
        Ok(Some((expansion?, length)))
    }

    /// A parameter is replaced inside a string too.
    fn substitute(
        &mut self,
        mut body: &str,
        params: &[String],
        values: &[String],
        span: Span,
    ) -> Outcome<String> {
        let mut result = String::new();
        while !body.is_empty() {
            let (piece, rest) = body.split_at(name_length(body).max(body.ceil_char_boundary(1)));
            let place = params.iter().position(|param| param == piece);
            let piece = place.map_or(piece, |place| &values[place]);
            self.spend(piece.len(), span)?;
            result += piece;
            body = rest;
        }
        Ok(result)
    }

    fn spend(&mut self, bytes: usize, span: Span) -> Outcome<()> {
        self.work += bytes + 1;
        match self.work > WORK_LIMIT {
            true => Err(error("the expansion of this macro is too large", span)),
            false => Ok(()),
        }
    }
}

/// The arguments that follow a `(`, and the text after their `)`.
fn arguments(text: &str) -> Option<(Vec<&str>, &str)> {
    let (mut found, mut start, mut at, mut depth) = (Vec::new(), 0, 0, 0);
    loop {
        match (text.as_bytes().get(at)?, depth) {
            (separator @ (b',' | b')'), 0) => {
                found.push(&text[start..at]);
                start = at + 1;
                if *separator == b')' {
                    return Some((found, &text[start..]));
                }
            }
            (b'(', _) => depth += 1,
            (b')', _) => depth -= 1,
            _ => {}
        }
        at += next_piece(&text[at..]).1;
    }
}
