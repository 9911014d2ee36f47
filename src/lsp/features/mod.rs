//! The requests about code. Each reads the workspace, and changes nothing.

mod colouring;
mod completion;
mod fixes;
mod formatting;
mod hints;
mod hover;
mod navigation;
mod outline;
mod rename;

use std::path::PathBuf;
use std::rc::Rc;

use lsp_types::TextDocumentPositionParams;
use sheer_index::Occurrence;

pub use self::colouring::{legend, semantic_tokens};
pub use self::completion::completion;
pub use self::fixes::quick_fixes;
pub use self::formatting::formatting;
pub use self::hints::inlay_hints;
pub use self::hover::hover;
pub use self::navigation::{declaration, definition, highlights, implementations, references};
pub use self::outline::outline;
pub use self::rename::{prepare_rename, rename};
use super::search::Search;
use super::server::Reply;
use super::workspace::Workspace;
use crate::tools::Analysis;

/// A position in a file whose names are indexed.
struct Cursor {
    path: PathBuf,
    analysis: Rc<Analysis>,
    offset: usize,
}

impl Cursor {
    fn new(workspace: &Workspace, params: &TextDocumentPositionParams) -> Reply<Cursor> {
        let path = workspace.path(&params.text_document.uri)?;
        let analysis = workspace.analysis(&path)?;
        let offset = workspace.lines(analysis.root()).offset(params.position);
        Ok(Cursor {
            path,
            analysis,
            offset,
        })
    }

    fn occurrence(&self) -> Option<Occurrence> {
        let span = self.analysis.root().span(self.offset..self.offset);
        self.analysis.index.occurrences.at(span.start)
    }

    fn search(&self, workspace: &Workspace) -> Option<Search> {
        let (project, analysis) = (&workspace.project, self.analysis.clone());
        Some(Search::new(
            workspace,
            project,
            &self.path,
            analysis,
            self.occurrence()?,
        ))
    }
}
