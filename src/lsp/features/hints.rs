//! Inlay hints, which show what a program does without saying so.

use lsp_types::{InlayHint, InlayHintParams};
use sheer_index::Hint;

use crate::lsp::server::Reply;
use crate::lsp::workspace::Workspace;

pub fn inlay_hints(workspace: &Workspace, params: InlayHintParams) -> Reply<Vec<InlayHint>> {
    let analysis = workspace.analysis(&workspace.path(&params.text_document.uri)?)?;
    let (file, lines) = (analysis.root(), workspace.lines(analysis.root()));
    // The index has the outer of two hints first. It must also be the last to end.
    let hints = analysis.index.hints.iter();
    let ends = hints
        .clone()
        .rev()
        .map(|it| (file.range(it.span).end, &it.after, it));
    let starts = hints.map(|it| (file.range(it.span).start, &it.before, it));
    let mut labels: Vec<_> = ends.chain(starts).collect();
    let wanted = lines.offsets(params.range);
    labels.retain(|(offset, label, _)| {
        !label.is_empty() && (wanted.start..=wanted.end).contains(offset)
    });
    labels.sort_by_key(|label| label.0);
    let inlay = |(offset, label, hint): (usize, &String, &Hint)| InlayHint {
        position: lines.position(offset),
        label: label.clone().into(),
        tooltip: Some(hint.explanation.clone().into()),
        kind: None,
        text_edits: None,
        padding_left: None,
        padding_right: None,
        data: None,
    };
    Ok(labels.into_iter().map(inlay).collect())
}
