//! Renaming, across files. It is refused unless the program is seen to mean the same afterwards.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::Path;

use lsp_types::{
    PrepareRenameResponse, RenameParams, TextDocumentPositionParams, TextEdit, WorkspaceEdit,
};
use sheer_index::{Class, Kind, Occurrence, Pun, Query, encloses};
use sheer_source::{Severity, SourceFile, Sources, Span};

use super::Cursor;
use crate::lsp::search::{Found, Place, Search};
use crate::lsp::server::{Refusal, Reply};
use crate::lsp::workspace::Workspace;
use crate::tools::{self, Project};

pub fn prepare_rename(
    workspace: &Workspace,
    params: TextDocumentPositionParams,
) -> Reply<PrepareRenameResponse> {
    let cursor = Cursor::new(workspace, &params)?;
    let (root, occurrence) = (cursor.analysis.root(), renamable(&cursor)?);
    Ok(PrepareRenameResponse::Range(
        workspace.lines(root).range(root.range(occurrence.span)),
    ))
}

pub fn rename(workspace: &Workspace, params: RenameParams) -> Reply<WorkspaceEdit> {
    workspace.forget_analysis();
    let cursor = Cursor::new(workspace, &params.text_document_position)?;
    let occurrence = renamable(&cursor)?;
    let old = cursor.analysis.sources.text(occurrence.span);
    let new = new_name(cursor.analysis.root(), old, &params.new_name)?;
    let search = Search::new(
        workspace,
        &workspace.project,
        &cursor.path,
        cursor.analysis.clone(),
        occurrence,
    );
    if search.family.iter().any(Place::is_in_library) {
        return Err(Refusal::because(format!(
            "`{old}` must keep the name that the library has for it"
        )));
    }
    refuse_unresolved(workspace, &search, occurrence)?;
    let occurrences = search.occurrences();
    let mut files = BTreeMap::<_, Rewriting>::new();
    for (place, here) in &occurrences {
        let sources = &here[0].0.analysis.sources;
        let file = &sources[sources.file_of(here[0].1.span).expect("it has a place")];
        let rewriting = files
            .entry(&*place.file)
            .or_insert_with(|| Rewriting::of(file));
        rewriting.replace(place.offset, old, new, half(here));
    }
    verify(workspace, &search, occurrence, &files, new)?;
    let edits = |(path, rewriting): (&Path, Rewriting)| {
        (workspace.uri(path), rewriting.edits(workspace, old))
    };
    Ok(WorkspaceEdit::new(
        files.into_iter().map(edits).collect::<HashMap<_, _>>(),
    ))
}

fn renamable(cursor: &Cursor) -> Reply<Occurrence> {
    let absent = || Refusal::because("there is no name here whose definition is known");
    let (analysis, occurrence) = (&cursor.analysis, cursor.occurrence().ok_or_else(absent)?);
    let (name, all) = (
        analysis.sources.text(occurrence.span),
        &analysis.index.occurrences,
    );
    let home = analysis.sources.file_of(occurrence.entity);
    let reason = match home.map(|file| &analysis.sources[file]) {
        None => "is built in",
        Some(file) if file.name().starts_with(tools::LIBRARY) => "is defined in the library",
        Some(file) if occurrence.kind == Kind::Module && tools::case_matters(file) => {
            "is named after its file"
        }
        Some(_) if all.binder(occurrence.entity).is_none() => "is defined by a macro or a wildcard",
        Some(_) => return Ok(occurrence),
    };
    Err(Refusal::because(format!("`{name}` {reason}")))
}

/// The name that is `asked` for, if it is the same sort of token as the `old` one.
fn new_name<'n>(root: &SourceFile, old: &str, asked: &'n str) -> Reply<&'n str> {
    let class = |name: &str| {
        let mut sources = Sources::new();
        // The bird track makes it code in a literate file too.
        let file = sources
            .add(root.name(), format!("> {name}").as_bytes())
            .ok()?;
        let last = tools::tokens(&sources[file]).pop()?;
        (last.range == (2..name.len() + 2)).then_some(match last.class {
            Class::Capitalised if !tools::case_matters(root) => Class::Name,
            class => class,
        })
    };
    let bare = asked
        .trim()
        .strip_prefix('(')
        .and_then(|it| it.strip_suffix(')'));
    let new = bare.unwrap_or(asked.trim());
    let wanted = match class(old) {
        same if same == class(new) => return Ok(new),
        Some(Class::Operator) => "an operator",
        Some(Class::Capitalised) => "a name that starts with a capital",
        _ if tools::case_matters(root) => "a name that starts with a small letter",
        _ => "a name",
    };
    Err(Refusal::because(format!(
        "`{new}` is not {wanted}, as `{old}` is"
    )))
}

/// A word that is spelled the same may be a use, if an error or the preprocessor hides its meaning.
fn refuse_unresolved(workspace: &Workspace, search: &Search, occurrence: Occurrence) -> Reply<()> {
    let first = &search.programs[0].analysis;
    let name = first.sources.text(occurrence.span);
    let is_local =
        matches!(occurrence.kind, Kind::Parameter | Kind::TypeVariable) && search.family.len() == 1;
    let mut extents = first.index.outline.iter().map(|heading| heading.extent);
    let scope = extents.find(|&it| is_local && encloses(it, occurrence.entity));
    for program in &search.programs {
        let (sources, all) = (
            &program.analysis.sources,
            &program.analysis.index.occurrences,
        );
        let has_errors = !errors(&workspace.project, &program.root).is_empty();
        for (&id, path) in &program.files {
            if path.starts_with(tools::LIBRARY) || !tools::is_indexed_with(&program.root, path) {
                continue;
            }
            let (file, tokens) = (&sources[id], tools::tokens(&sources[id]));
            let why = match tokens.iter().any(|token| token.class == Class::Directive) {
                _ if has_errors => "has errors",
                true => "the preprocessor leaves out",
                false => continue,
            };
            let spans = tokens
                .into_iter()
                .filter(|it| it.class != Class::Comment)
                .map(|it| file.span(it.range));
            let is_unknown = |&span: &Span| {
                sources.text(span) == name
                    && all.written_at(span).is_empty()
                    && scope.is_none_or(|it| encloses(it, span))
            };
            if let Some((_, line)) = spans
                .filter(is_unknown)
                .find_map(|span| sources.line_of(span))
            {
                let place = format!("{}:{line}", file.name());
                return Err(Refusal::because(format!(
                    "the `{name}` at {place} may be a use, but is in code that {why}"
                )));
            }
        }
    }
    Ok(())
}

/// Which half of a pun is renamed, unless the whole word is.
fn half(here: &[Found]) -> Option<Pun> {
    here[0]
        .1
        .pun
        .filter(|&pun| here.iter().all(|it| it.1.pun == Some(pun)))
}

/// The changes to one file, which are made from its start to its end.
struct Rewriting<'s> {
    file: &'s SourceFile,
    replacements: Vec<(usize, String)>,
    /// The new text, up to the offset `done` of the old.
    text: String,
    done: usize,
    /// The offset in the new text of each name that was at some offset of the old.
    moved: BTreeMap<usize, usize>,
}

impl<'s> Rewriting<'s> {
    fn of(file: &'s SourceFile) -> Self {
        Rewriting {
            file,
            replacements: Vec::new(),
            text: String::new(),
            done: 0,
            moved: BTreeMap::new(),
        }
    }

    fn replace(&mut self, offset: usize, old: &str, new: &str, half: Option<Pun>) {
        let (before, after) = match half {
            Some(Pun::Label) if old != new => (String::new(), format!(" = {old}")),
            Some(Pun::Variable) if old != new => (format!("{old} = "), String::new()),
            _ => Default::default(),
        };
        let replacement = format!("{before}{new}{after}");
        self.text += &self.file.text()[self.done..offset];
        self.moved.insert(offset, self.text.len() + before.len());
        self.text += &replacement;
        self.done = offset + old.len();
        self.replacements.push((offset, replacement));
    }

    fn result(&self) -> String {
        self.text.clone() + &self.file.text()[self.done..]
    }

    fn edits(self, workspace: &Workspace, old: &str) -> Vec<TextEdit> {
        let lines = workspace.lines(self.file);
        let edit =
            |(start, text): (usize, _)| TextEdit::new(lines.range(start..start + old.len()), text);
        self.replacements.into_iter().map(edit).collect()
    }
}

/// Makes the changes to a copy of the project. There must be no new error, and the same search must
/// find just the names that were changed: one more or less has been captured.
fn verify(
    workspace: &Workspace,
    search: &Search,
    occurrence: Occurrence,
    files: &BTreeMap<&Path, Rewriting>,
    new: &str,
) -> Reply<()> {
    let edit =
        |project: Project, (path, it): (&&Path, &Rewriting)| project.with(path, &it.result());
    let project = files.iter().fold(workspace.project.clone(), edit);
    for program in &search.programs {
        let (before, after) = (
            errors(&workspace.project, &program.root),
            errors(&project, &program.root),
        );
        if after.len() > before.len() {
            let error = after
                .iter()
                .find(|it| !before.contains(it))
                .unwrap_or(&after[0]);
            return Err(Refusal::because(format!(
                "that would break the program: {error}"
            )));
        }
    }
    let first = &search.programs[0];
    let start = first.place(occurrence.span).expect("it is in the root");
    let analysis = project.analyse(&first.root, Query::Names)?;
    let offset = files[&*start.file].moved[&start.offset];
    let renamed = analysis
        .index
        .occurrences
        .at(analysis.root().span(offset..offset).start);
    let again =
        renamed.map(|it| Search::new(workspace, &project, &first.root, analysis.into(), it));
    let found: BTreeSet<_> = again
        .iter()
        .flat_map(|it| it.occurrences().into_keys())
        .collect();
    let expected = files.iter().flat_map(|(&path, rewriting)| {
        (rewriting.moved.values()).map(move |&offset| Place {
            file: path.into(),
            offset,
        })
    });
    match found == expected.collect() {
        true => Ok(()),
        false => Err(Refusal::because(format!(
            "another `{new}` is in scope, and one would hide the other"
        ))),
    }
}

fn errors(project: &Project, root: &Path) -> Vec<String> {
    let diagnostics = project.check(root).diagnostics.into_iter();
    diagnostics
        .filter(|it| it.severity == Severity::Error)
        .map(|it| it.title)
        .collect()
}
