//! The C preprocessor, in the traditional mode that GHC runs it in: a directive starts in the first
//! column, `/**/` joins two words, and `#` and `##` mean nothing inside a macro.

use sheer_source::{Span, with_stack};

use super::macros::{Macros, Piece, next_piece, split_name};
use super::{Text, condition};
use crate::{Outcome, error};

const DIRECTIVES: &[&str] = &[
    "define", "elif", "else", "endif", "error", "if", "ifdef", "ifndef", "include", "line",
    "pragma", "undef", "warning",
];

/// X answers as GHC 9.0.2 does, since that is the Haskell that it reads.
const PREDEFINED: &[&str] = &[
    "__SHEER__ 1",
    "__GLASGOW_HASKELL__ 900",
    "linux_HOST_OS 1",
    "MIN_VERSION_GLASGOW_HASKELL(a,b,c,d) ((a)*10000+(b)*100+(c) <= 90002)",
    "MIN_VERSION_array(a,b,c) ((a)*10000+(b)*100+(c) <= 504)",
    "MIN_VERSION_base(a,b,c) ((a)*10000+(b)*100+(c) <= 41501)",
    "MIN_VERSION_containers(a,b,c) ((a)*10000+(b)*100+(c) <= 604)",
    "MIN_VERSION_deepseq(a,b,c) ((a)*10000+(b)*100+(c) <= 10405)",
    "MIN_VERSION_mtl(a,b,c) ((a)*10000+(b)*100+(c) <= 20202)",
    "MIN_VERSION_transformers(a,b,c) ((a)*10000+(b)*100+(c) <= 506)",
];

/// How deep `#include`s may nest, and how many one module may have.
const DEPTH_LIMIT: usize = 200;
const INCLUDE_LIMIT: usize = 10_000;

/// Gives the text of the file that the `#include` at a span names.
pub type Includes<'i> = &'i mut dyn FnMut(&str, Span) -> Outcome<Text>;

pub fn is_directive(line: &str) -> bool {
    let name = line.strip_prefix('#').map(|rest| split_name(rest).0);
    name.is_some_and(|name| DIRECTIVES.contains(&name))
}

/// Each of the `definitions` is `NAME` or `NAME=VALUE`.
pub fn cpp(text: &Text, definitions: &[String], includes: Includes) -> Outcome<Text> {
    let mut preprocessor = Preprocessor {
        macros: Macros::default(),
        includes,
        include_count: 0,
        output: Text::default(),
    };
    for definition in PREDEFINED {
        preprocessor.macros.define(definition, Span::NONE)?;
    }
    for definition in definitions {
        let (name, value) = definition.split_once('=').unwrap_or((definition, "1"));
        (preprocessor.macros).define(&format!("{name} {value}"), Span::NONE)?;
    }
    preprocessor.file(text, 0)?;
    Ok(preprocessor.output)
}

struct Preprocessor<'i> {
    macros: Macros,
    includes: Includes<'i>,
    include_count: usize,
    output: Text,
}

/// An `#if` whose `#endif` is still to come.
struct Conditional {
    span: Span,
    is_active: bool,
    /// Whether no later branch may be taken.
    is_settled: bool,
    has_else: bool,
}

impl Preprocessor<'_> {
    fn file(&mut self, text: &Text, depth: usize) -> Outcome<()> {
        let (mut at, mut open) = (0, Vec::<Conditional>::new());
        self.output.is_lossy |= text.is_lossy;
        while at < text.string.len() {
            let line = text.line(at);
            if is_directive(&text.string[line.clone()]) {
                let (directive, length) = logical_line(&text.string[at + 1..]);
                let span = text.span(at..at + text.string[line].trim_end().len());
                self.directive(&directive, span, &mut open, depth)?;
                at += 1 + length;
            } else if open.last().is_none_or(|innermost| innermost.is_active) {
                at = self.code(text, at)?;
            } else {
                at = line.end;
            }
        }
        match open.last() {
            Some(unclosed) => Err(error("this has no `#endif`", unclosed.span)),
            None => Ok(()),
        }
    }

    /// Copies a line with its macros expanded, and gives the start of the next.
    fn code(&mut self, text: &Text, mut at: usize) -> Outcome<usize> {
        let mut copied = at;
        while at < text.string.len() {
            let rest = &text.string[at..];
            let (piece, length) = next_piece(rest);
            let replacement = match piece {
                Piece::Comment => Some((String::new(), length)),
                Piece::Name => self.macros.expand_use(rest, text.span(at..at + length))?,
                Piece::Other => None,
            };
            let Some((replacement, length)) = replacement else {
                at += length;
                match rest.starts_with('\n') {
                    true => break,
                    false => continue,
                }
            };
            self.output.copy(text, copied..at);
            self.output.push(&replacement, text.span(at..at + length));
            at += length;
            copied = at;
        }
        self.output.copy(text, copied..at);
        if !self.output.string.ends_with('\n') {
            self.output.push("\n", text.span(at - 1..at));
        }
        Ok(at)
    }

    fn directive(
        &mut self,
        line: &str,
        span: Span,
        open: &mut Vec<Conditional>,
        depth: usize,
    ) -> Outcome<()> {
        let (name, rest) = split_name(line);
        let is_active = open.last().is_none_or(|innermost| innermost.is_active);
        match name {
            "if" | "ifdef" | "ifndef" => {
                let holds = is_active && self.holds(name, rest, span)?;
                open.push(Conditional {
                    span,
                    is_active: holds,
                    is_settled: holds || !is_active,
                    has_else: false,
                });
            }
            "elif" | "else" => {
                let innermost = open.last_mut().filter(|innermost| !innermost.has_else);
                let innermost = innermost.ok_or_else(|| error("this has no `#if`", span))?;
                innermost.has_else = name == "else";
                innermost.is_active = !innermost.is_settled && self.holds(name, rest, span)?;
                innermost.is_settled |= innermost.is_active;
            }
            "endif" => _ = open.pop().ok_or_else(|| error("this has no `#if`", span))?,
            _ if !is_active => {}
            "define" => self.macros.define(rest, span)?,
            "undef" => self.macros.undefine(split_name(rest).0),
            "include" => self.include(rest, span, depth)?,
            "error" => return Err(error(format!("#error {}", rest.trim()), span)),
            _ => {}
        }
        Ok(())
    }

    fn holds(&mut self, directive: &str, test: &str, span: Span) -> Outcome<bool> {
        match (directive, split_name(test).0) {
            ("else", _) => Ok(true),
            ("if" | "elif", _) => condition::holds(test, &mut self.macros, span),
            (_, "") => Err(error("expected the name of a macro", span)),
            (_, name) => Ok(self.macros.is_defined(name) == (directive == "ifdef")),
        }
    }

    fn include(&mut self, operand: &str, span: Span, depth: usize) -> Outcome<()> {
        let operand = match operand.trim() {
            quoted if quoted.starts_with(['"', '<']) => quoted.to_owned(),
            other => self.macros.expand(other, span)?,
        };
        let quoted = operand.trim().strip_prefix(['"', '<']);
        let Some((name, _)) = quoted.and_then(|rest| rest.split_once(['"', '>'])) else {
            return Err(error("expected the name of a file, in quotes", span));
        };
        self.include_count += 1;
        if depth == DEPTH_LIMIT || self.include_count > INCLUDE_LIMIT {
            return Err(error(format!("{name} is included without end"), span));
        }
        let text = (self.includes)(name, span)?;
        with_stack(|| self.file(&text, depth + 1))
    }
}

/// A directive without its line continuations, and its length with them.
fn logical_line(text: &str) -> (String, usize) {
    let (mut line, mut at) = (String::new(), 0);
    while at < text.len() {
        let rest = &text[at..];
        if rest.starts_with('\n') {
            return (line, at + 1);
        } else if rest.starts_with("\\\n") {
            at += 2;
            continue;
        }
        let (piece, length) = next_piece(rest);
        line += match piece {
            Piece::Comment => "/**/",
            _ => &rest[..length],
        };
        at += length;
    }
    (line, at)
}
