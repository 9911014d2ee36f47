//! The directives of a `.fz` file, which concern files and so are read before it is parsed.

use sheer_source::{Diagnostic, File, SourceFile, Sources, Span};

use crate::tokens::{Lexeme, Token, Tokens};

/// An `#import`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Import {
    /// The path, as it is written.
    pub path: String,
    /// Where it is written.
    pub span: Span,
}

/// Tells `sources` of each `#line` in `file`, and gives its imports in order.
pub fn read_directives(sources: &mut Sources, file: File) -> Result<Vec<Import>, Diagnostic> {
    let text = sources[file].text();
    if !text.contains("#line") && !text.contains("#import") {
        return Ok(Vec::new());
    }
    let mut tokens = Tokens::default();
    let lines = read_without_lines(&mut tokens, &sources[file])?;
    let is_import = |pair: &&[Lexeme]| pair[0].text == "#import" && pair[1].token == Token::Text;
    let import = |pair: &[Lexeme]| {
        let (path, span) = (file_name(pair[1])?, pair[1].span);
        Ok(Import { path, span })
    };
    let imports = tokens.lexemes.windows(2).filter(is_import).map(import);
    let imports = imports.collect();
    let mut origin = None;
    for Line { number, name, span } in lines {
        origin = name
            .map(|name| sources.named(&name))
            .transpose()?
            .or(origin);
        if origin.is_none() && number > 0 {
            let error = Diagnostic::error("the first `#line` of a file must name its source");
            return Err(error.at(span).with_hint(LINE_SYNTAX));
        }
        sources.set_origin(span, origin.filter(|_| number > 0).map(|it| (it, number)));
    }
    imports
}

const LINE_SYNTAX: &str = "write it as `#line 40 \"source.toy\"`";

/// `#line number "name"`
pub(crate) struct Line {
    number: usize,
    name: Option<String>,
    span: Span,
}

/// Appends the tokens of `file`, but for those of each `#line`, which may stand between any two.
pub(crate) fn read_without_lines<'s>(
    tokens: &mut Tokens<'s>,
    file: &'s SourceFile,
) -> Result<Vec<Line>, Diagnostic> {
    let first = tokens.lexemes.len();
    tokens.read(file)?;
    let mut rest = tokens.lexemes.split_off(first).into_iter().peekable();
    let mut lines = Vec::new();
    while let Some(lexeme @ Lexeme { span, .. }) = rest.next() {
        if lexeme.text != "#line" {
            tokens.lexemes.push(lexeme);
            continue;
        }
        let number = rest.next().and_then(|next| next.text.parse::<u32>().ok());
        let number = number.ok_or_else(|| {
            let error = Diagnostic::error("`#line` needs the number of a line");
            error.at(span).with_hint(LINE_SYNTAX)
        })? as usize;
        let is_name = |next: &Lexeme| {
            next.token == Token::Text && !file.text()[file.range(span.to(next.span))].contains('\n')
        };
        let name = rest.next_if(is_name).map(file_name).transpose()?;
        lines.push(Line { number, name, span });
    }
    Ok(lines)
}

fn file_name(lexeme: Lexeme) -> Result<String, Diagnostic> {
    let name = String::from_utf8(lexeme.inside_quotes()?).ok();
    let name = name.filter(|name| !name.is_empty() && !name.contains('\0'));
    name.ok_or_else(|| {
        let error = Diagnostic::error("this is not the name of a file").at(lexeme.span);
        error.with_note("a name is UTF-8, is not empty, and has no zero byte")
    })
}
