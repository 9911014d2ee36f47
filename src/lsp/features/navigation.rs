//! From a name to its definition, its declaration, its implementations and its uses.

use std::collections::HashMap;

use lsp_types::{
    DocumentHighlight, DocumentHighlightKind, DocumentHighlightParams, GotoDefinitionParams,
    Location, ReferenceParams, TextDocumentPositionParams,
};
use sheer_index::{Class, Kind, Occurrence, Role, encloses};
use sheer_source::Span;

use super::Cursor;
use crate::files::identity;
use crate::lsp::server::Reply;
use crate::lsp::workspace::Workspace;
use crate::tools;

/// From a use, it goes through a signature that has one implementation. From a definition, it goes
/// to the declaration that that implements.
pub fn definition(workspace: &Workspace, params: GotoDefinitionParams) -> Reply<Vec<Location>> {
    let cursor = Cursor::new(workspace, &params.text_document_position_params)?;
    let (all, Some(occurrence)) = (&cursor.analysis.index.occurrences, cursor.occurrence()) else {
        return Ok(imported_file(workspace, &cursor).into_iter().collect());
    };
    let target = match all.binder(occurrence.entity).map(|binder| binder.role) {
        Some(Role::Declaration) => match with_role(&cursor, occurrence, Role::Definition)[..] {
            [only] => only,
            _ => occurrence.entity,
        },
        _ if occurrence.span == occurrence.entity => {
            let declared = with_role(&cursor, occurrence, Role::Declaration).into_iter();
            let mut in_signatures = declared.filter(|&span| all.binder(span).is_some());
            in_signatures.next().unwrap_or(occurrence.entity)
        }
        _ => occurrence.entity,
    };
    Ok(locations(workspace, &cursor, &[target]))
}

pub fn declaration(workspace: &Workspace, params: GotoDefinitionParams) -> Reply<Vec<Location>> {
    let cursor = Cursor::new(workspace, &params.text_document_position_params)?;
    let Some(occurrence) = cursor.occurrence() else {
        return Ok(Vec::new());
    };
    let mut targets = with_role(&cursor, occurrence, Role::Declaration);
    if targets.is_empty() || targets.contains(&occurrence.entity) {
        targets = vec![occurrence.entity];
    }
    Ok(locations(workspace, &cursor, &targets))
}

/// The definitions that match a declaration, or the instances' definitions of a method.
pub fn implementations(
    workspace: &Workspace,
    params: GotoDefinitionParams,
) -> Reply<Vec<Location>> {
    everywhere(workspace, &params.text_document_position_params, |it| {
        it.role == Role::Definition && (it.kind != Kind::Method || it.span != it.entity)
    })
}

pub fn references(workspace: &Workspace, params: ReferenceParams) -> Reply<Vec<Location>> {
    everywhere(workspace, &params.text_document_position, |occurrence| {
        params.context.include_declaration || occurrence.role == Role::Use
    })
}

pub fn highlights(
    workspace: &Workspace,
    params: DocumentHighlightParams,
) -> Reply<Vec<DocumentHighlight>> {
    let cursor = Cursor::new(workspace, &params.text_document_position_params)?;
    let (root, lines) = (
        cursor.analysis.root(),
        workspace.lines(cursor.analysis.root()),
    );
    let whole = root.span(0..root.text().len());
    let mut found = cursor
        .occurrence()
        .map_or(Vec::new(), |it| relatives(&cursor, it));
    found.retain(|it| encloses(whole, it.span));
    found.dedup_by_key(|it| it.span);
    let highlight = |occurrence: Occurrence| DocumentHighlight {
        range: lines.range(root.range(occurrence.span)),
        kind: Some(match occurrence.role {
            Role::Use => DocumentHighlightKind::READ,
            _ => DocumentHighlightKind::WRITE,
        }),
    };
    Ok(found.into_iter().map(highlight).collect())
}

/// The occurrences in the cursor's own program that must be spelled as `occurrence` is.
fn relatives(cursor: &Cursor, occurrence: Occurrence) -> Vec<Occurrence> {
    let (all, sources) = (&cursor.analysis.index.occurrences, &cursor.analysis.sources);
    let (family, name) = (all.family(occurrence.entity), sources.text(occurrence.span));
    let is_relative =
        |it: &Occurrence| family.contains(&it.entity) && sources.text(it.span) == name;
    all.all().iter().copied().filter(is_relative).collect()
}

fn with_role(cursor: &Cursor, occurrence: Occurrence, role: Role) -> Vec<Span> {
    let relatives = relatives(cursor, occurrence).into_iter();
    relatives
        .filter(|it| it.role == role)
        .map(|it| it.span)
        .collect()
}

fn locations(workspace: &Workspace, cursor: &Cursor, spans: &[Span]) -> Vec<Location> {
    let mut locator = workspace.locator(&cursor.analysis.sources);
    spans
        .iter()
        .filter_map(|&span| locator.locate(span))
        .collect()
}

fn everywhere(
    workspace: &Workspace,
    params: &TextDocumentPositionParams,
    is_wanted: impl Fn(Occurrence) -> bool,
) -> Reply<Vec<Location>> {
    let cursor = Cursor::new(workspace, params)?;
    let (Some(search), Some(occurrence)) = (cursor.search(workspace), cursor.occurrence()) else {
        return Ok(Vec::new());
    };
    if occurrence.entity == Span::NONE {
        let built_in = relatives(&cursor, occurrence)
            .into_iter()
            .filter(|&it| is_wanted(it));
        return Ok(locations(
            workspace,
            &cursor,
            &built_in.map(|it| it.span).collect::<Vec<_>>(),
        ));
    }
    let mut locators = HashMap::new();
    let found = search.occurrences().into_values().filter_map(|here| {
        let &(program, occurrence) = here.iter().find(|it| is_wanted(it.1))?;
        let locator = || workspace.locator(&program.analysis.sources);
        locators
            .entry(&program.root)
            .or_insert_with(locator)
            .locate(occurrence.span)
    });
    Ok(found.collect())
}

/// The start of the file that the path under the cursor names, if that follows `import`.
fn imported_file(workspace: &Workspace, cursor: &Cursor) -> Option<Location> {
    let (text, tokens) = (
        cursor.analysis.root().text(),
        tools::tokens(cursor.analysis.root()),
    );
    let [keyword, path] = tokens
        .array_windows()
        .find(|[_, it]| it.range.contains(&cursor.offset))?;
    let file = cursor
        .path
        .with_file_name("")
        .join(text[path.range.clone()].trim_matches('"'));
    let is_import = &text[keyword.range.clone()] == "import" && path.class == Class::Text;
    (is_import && workspace.project.buffers.read(&file).is_ok())
        .then(|| Location::new(workspace.uri(&identity(&file)), lsp_types::Range::default()))
}
