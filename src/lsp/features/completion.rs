//! The names in scope, and the fields of a record or a module.

use lsp_types::{CompletionItem, CompletionItemKind, CompletionParams, TextEdit};
use sheer_index::{Class, Completion, Kind, Query, Token};
use sheer_source::SourceFile;

use crate::lsp::server::Reply;
use crate::lsp::workspace::Workspace;
use crate::tools;

pub fn completion(workspace: &Workspace, params: CompletionParams) -> Reply<Vec<CompletionItem>> {
    let path = workspace.path(&params.text_document_position.text_document.uri)?;
    let opened = workspace.project.open(&path)?;
    let (file, lines) = (opened.root(), workspace.lines(opened.root()));
    let cursor = lines.offset(params.text_document_position.position);
    let is_triggered = params
        .context
        .is_some_and(|it| it.trigger_character.is_some());
    let Some(start) = start_of_name(file, cursor, is_triggered) else {
        return Ok(Vec::new());
    };
    let mut names = Vec::new();
    for text in tools::completable(file, cursor) {
        let project = workspace.project.clone().with(&path, &text);
        if let Some(found) = project
            .analyse(&path, Query::Complete(cursor))?
            .index
            .completions
        {
            names = found;
            break;
        }
    }
    names.sort();
    names.dedup_by(|one, other| (&one.name, one.kind) == (&other.name, other.kind));
    let item = |Completion { name, kind, ty }| CompletionItem {
        text_edit: Some(TextEdit::new(lines.range(start..cursor), name.clone()).into()),
        sort_text: Some(format!("{}{name}", u8::from(kind != Kind::Parameter))),
        label: name,
        kind: Some(item_kind(kind)),
        detail: ty,
        ..CompletionItem::default()
    };
    Ok(names.into_iter().map(item).collect())
}

/// Where the name that ends at `cursor` starts, if a name belongs there. A dot that `is_triggered` by
/// being typed must follow what may have fields, and not end a number or an operator.
fn start_of_name(file: &SourceFile, cursor: usize, is_triggered: bool) -> Option<usize> {
    let (text, mut tokens) = (file.text(), tools::tokens(file));
    tokens.retain(|token| token.range.start < cursor);
    let Some(last) = tokens
        .pop()
        .filter(|it| !text[it.range.end.min(cursor)..cursor].contains('\n'))
    else {
        return Some(cursor);
    };
    let has_fields = |it: &Token| {
        let is_name = matches!(
            it.class,
            Class::Name | Class::Capitalised | Class::Qualifier
        );
        it.range.end == last.range.start
            && (is_name || text[it.range.clone()].ends_with([')', '}']))
    };
    let is_selection =
        text[last.range.clone()].starts_with('.') && tokens.last().is_some_and(has_fields);
    match last.class {
        Class::Comment if cursor < last.range.end || !is_before_code(&text[last.range.clone()]) => {
            None
        }
        _ if cursor > last.range.end => Some(cursor),
        Class::Name | Class::Capitalised | Class::Qualifier | Class::Keyword => {
            Some(last.range.start)
        }
        Class::Punctuation | Class::Operator if is_selection || !is_triggered => Some(cursor),
        _ => None,
    }
}

/// Whether code may follow this comment on its line: it is closed, or it is a bird track.
fn is_before_code(comment: &str) -> bool {
    comment == ">" || comment.ends_with(";)") || comment.ends_with("-}")
}

fn item_kind(kind: Kind) -> CompletionItemKind {
    match kind {
        Kind::Module => CompletionItemKind::MODULE,
        Kind::Interface => CompletionItemKind::INTERFACE,
        Kind::Type => CompletionItemKind::STRUCT,
        Kind::TypeVariable => CompletionItemKind::TYPE_PARAMETER,
        Kind::Constructor => CompletionItemKind::CONSTRUCTOR,
        Kind::Field => CompletionItemKind::FIELD,
        Kind::Method => CompletionItemKind::METHOD,
        Kind::Function => CompletionItemKind::FUNCTION,
        Kind::Value | Kind::Parameter => CompletionItemKind::VARIABLE,
    }
}
