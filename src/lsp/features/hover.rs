//! The type of a name, the comment above its definition, and what hides its abstract types.

use lsp_types::{Hover, HoverContents, HoverParams, MarkupContent, MarkupKind};
use sheer_index::{Class, Description, Query, Token};
use sheer_source::{Sources, Span};

use crate::lsp::server::Reply;
use crate::lsp::workspace::Workspace;
use crate::tools;

pub fn hover(workspace: &Workspace, params: HoverParams) -> Reply<Option<Hover>> {
    let params = params.text_document_position_params;
    let path = workspace.path(&params.text_document.uri)?;
    let lines = workspace.lines(workspace.project.open(&path)?.root());
    let analysis =
        (workspace.project).analyse(&path, Query::Describe(lines.offset(params.position)))?;
    let Some(description) = &analysis.index.description else {
        return Ok(None);
    };
    let value = markdown(
        workspace,
        &analysis.sources,
        description,
        tools::markdown_name(analysis.root()),
    );
    Ok(Some(Hover {
        contents: HoverContents::Markup(MarkupContent {
            kind: MarkupKind::Markdown,
            value,
        }),
        range: Some(lines.range(analysis.root().range(description.span))),
    }))
}

fn markdown(
    workspace: &Workspace,
    sources: &Sources,
    description: &Description,
    language: &str,
) -> String {
    let mut paragraphs = vec![format!("```{language}\n{}\n```", description.declaration)];
    paragraphs.extend(
        description
            .documented
            .iter()
            .find_map(|&name| comment_on(sources, name)),
    );
    let mut locator = workspace.locator(sources);
    for (sentence, span) in &description.hidden {
        paragraphs.push(match locator.locate(*span) {
            Some(place) => {
                let (uri, line) = (place.uri.as_str(), place.range.start.line + 1);
                let file = sources
                    .file_of(*span)
                    .and_then(|it| sources[it].name().rsplit('/').next());
                format!(
                    "{sentence}, at [{}:{line}]({uri}#L{line}).",
                    file.unwrap_or_default()
                )
            }
            None => format!("{sentence}."),
        });
    }
    paragraphs.join("\n\n")
}

/// The lines of comment just above the line of `name`, or else the one that ends that line. Neither is
/// about `name` if the line first defines something else.
fn comment_on(sources: &Sources, name: Span) -> Option<String> {
    let file = &sources[sources.file_of(name)?];
    let (text, start, tokens) = (file.text(), file.range(name).start, tools::tokens(file));
    let line_start = |at: usize| text[..at].rfind('\n').map_or(0, |end| end + 1);
    let on_line = |at: usize| {
        let (start, end) = (
            line_start(at),
            text[at..].find('\n').map_or(text.len(), |it| at + it),
        );
        let [first, last] =
            [start, end].map(|bound| tokens.partition_point(|it| it.range.start < bound));
        &tokens[first..last]
    };
    let spelling = |token: &Token| &text[token.range.clone()];
    let earlier = on_line(start)
        .iter()
        .take_while(|it| it.range.start < start);
    if earlier
        .skip(1)
        .any(|it| ["=", "{", "where"].contains(&spelling(it)))
    {
        return None;
    }
    let (mut comments, mut at) = (Vec::new(), line_start(start));
    while at > 0
        && let [token] = on_line(at - 1)
        && token.class == Class::Comment
    {
        comments.push(spelling(token));
        at = line_start(at - 1);
    }
    comments.retain(|line| !line.starts_with("{-#"));
    comments.reverse();
    if comments.is_empty() {
        comments.extend(
            on_line(start)
                .last()
                .filter(|it| it.class == Class::Comment)
                .map(spelling),
        );
    }
    let words: Vec<_> = comments.into_iter().map(without_marks).collect();
    Some(words.join("\n").trim().to_owned()).filter(|words| !words.is_empty())
}

/// The words of a line of comment, in any of the languages.
fn without_marks(line: &str) -> &str {
    let line = line.trim_start_matches('>').trim_start();
    let opened = [";;", "(;", "--", "{-"]
        .iter()
        .find_map(|mark| line.strip_prefix(mark));
    let words = opened.map_or(line, |rest| {
        let haddock = [" | ", " ^ ", "| ", "^ ", " "]
            .iter()
            .find_map(|mark| rest.strip_prefix(mark));
        haddock.unwrap_or(rest)
    });
    words
        .trim_end_matches(";)")
        .trim_end_matches("-}")
        .trim_end()
}
