//! `sheer fmt`, on an open document.

use lsp_types::{DocumentFormattingParams, TextEdit};
use sheer_source::Sources;

use crate::lsp::positions::Lines;
use crate::lsp::server::{Refusal, Reply};
use crate::lsp::workspace::Workspace;
use crate::tools;

/// The edit leaves out the lines at either end that stay, so that marks and the cursor there do.
pub fn formatting(workspace: &Workspace, params: DocumentFormattingParams) -> Reply<Vec<TextEdit>> {
    let path = workspace.path(&params.text_document.uri)?;
    if !tools::is_formattable(&path) {
        return Ok(Vec::new());
    }
    let bytes = workspace.project.buffers.read(&path)?;
    let new = tools::format(&mut Sources::new(), &path.to_string_lossy(), &bytes)
        .map_err(|errors| Refusal::because(format!("this cannot be formatted: {}", errors[0])))?;
    let old = String::from_utf8_lossy(&bytes);
    let start = common_length(old.split_inclusive('\n'), new.split_inclusive('\n'));
    let [old_rest, new_rest] = [&*old, &new].map(|text| text[start..].split_inclusive('\n').rev());
    let end = common_length(old_rest, new_rest);
    let range = Lines::new(&old, false, workspace.encoding).range(start..old.len() - end);
    let edit = TextEdit::new(range, new[start..new.len() - end].into());
    Ok(Vec::from_iter((old != new).then_some(edit)))
}

/// How many bytes the first lines have that are the same in both.
fn common_length<'t>(
    old: impl Iterator<Item = &'t str>,
    new: impl Iterator<Item = &'t str>,
) -> usize {
    let same = old.zip(new).take_while(|(old, new)| old == new);
    same.map(|(line, _)| line.len()).sum()
}
