//! The definitions of a file, as a tree.

use lsp_types::{DocumentSymbol, DocumentSymbolParams, SymbolKind};
use sheer_index::{Heading, Kind};
use sheer_source::SourceFile;

use crate::lsp::positions::Lines;
use crate::lsp::server::Reply;
use crate::lsp::workspace::Workspace;

pub fn outline(workspace: &Workspace, params: DocumentSymbolParams) -> Reply<Vec<DocumentSymbol>> {
    let analysis = workspace.analysis(&workspace.path(&params.text_document.uri)?)?;
    let file = analysis.root();
    Ok(symbols(
        &analysis.index.outline,
        file,
        &workspace.lines(file),
    ))
}

fn symbols(headings: &[Heading], file: &SourceFile, lines: &Lines) -> Vec<DocumentSymbol> {
    #[allow(deprecated, reason = "the struct has no other way to be built")]
    let symbol = |heading: &Heading| DocumentSymbol {
        name: heading.name.clone(),
        kind: symbol_kind(heading.kind),
        range: lines.range(file.range(heading.extent)),
        selection_range: lines.range(file.range(heading.span)),
        children: (!heading.children.is_empty()).then(|| symbols(&heading.children, file, lines)),
        detail: None,
        tags: None,
        deprecated: None,
    };
    headings.iter().map(symbol).collect()
}

fn symbol_kind(kind: Kind) -> SymbolKind {
    match kind {
        Kind::Module => SymbolKind::MODULE,
        Kind::Interface => SymbolKind::INTERFACE,
        Kind::Type => SymbolKind::STRUCT,
        Kind::TypeVariable => SymbolKind::TYPE_PARAMETER,
        Kind::Constructor => SymbolKind::CONSTRUCTOR,
        Kind::Field => SymbolKind::FIELD,
        Kind::Method => SymbolKind::METHOD,
        Kind::Function => SymbolKind::FUNCTION,
        Kind::Value | Kind::Parameter => SymbolKind::VARIABLE,
    }
}
