//! Finds the occurrences of an entity in all the programs of the workspace.
//!
//! An index covers one file and what that imports. So the files that may import a definition are
//! indexed too, and the indexes are joined by where their entities are written. One of them may tie
//! the entity to another, such as its declaration in a signature, whose importers then count too.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use sheer_index::{Kind, Occurrence, Query};
use sheer_source::{File, Span};

use super::workspace::Workspace;
use crate::files::{identity, sources_in};
use crate::tools::{Analysis, LIBRARY, Project, is_indexed_with, may_import};

/// How far below a file to look for its importers, if it is in none of the client's folders.
const DEPTH_WITHOUT_A_FOLDER: usize = 3;

/// A span's start, in terms that are the same in every index.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Place {
    /// The identity of its file, or the name of one of the library's.
    pub file: Rc<Path>,
    pub offset: usize,
}

impl Place {
    pub fn is_in_library(&self) -> bool {
        self.file.starts_with(LIBRARY)
    }
}

/// An index, with the identities of its files.
pub struct Program {
    pub root: PathBuf,
    pub analysis: Rc<Analysis>,
    pub files: HashMap<File, Rc<Path>>,
}

pub struct Search {
    /// The first is that of the file where the search began.
    pub programs: Vec<Program>,
    /// The entity, and all that are tied to it.
    pub family: BTreeSet<Place>,
    name: String,
}

/// An occurrence, and the program in which it was found.
pub type Found<'s> = (&'s Program, Occurrence);

impl Program {
    fn new(root: &Path, analysis: Rc<Analysis>) -> Program {
        let (sources, mut files) = (&analysis.sources, HashMap::new());
        let last = sources.file_of(Span {
            start: u32::MAX,
            end: u32::MAX,
        });
        for file in (0..=last.map_or(0, File::as_u32)).map(File::from_u32) {
            let name = Path::new(sources[file].name());
            files.insert(
                file,
                if name.starts_with(LIBRARY) {
                    name.into()
                } else {
                    identity(name).into()
                },
            );
        }
        Program {
            root: root.to_owned(),
            analysis,
            files,
        }
    }

    pub fn place(&self, span: Span) -> Option<Place> {
        let id = self.analysis.sources.file_of(span)?;
        Some(Place {
            file: self.files[&id].clone(),
            offset: self.analysis.sources[id].range(span).start,
        })
    }

    fn covers(&self, path: &Path) -> bool {
        is_indexed_with(&self.root, path) && self.files.values().any(|file| **file == *path)
    }
}

impl Search {
    /// Starts from an `occurrence` in the `analysis` of `root`, which is of that `project`.
    pub fn new(
        workspace: &Workspace,
        project: &Project,
        root: &Path,
        analysis: Rc<Analysis>,
        occurrence: Occurrence,
    ) -> Search {
        let program = Program::new(root, analysis);
        let mut search = Search {
            family: program.place(occurrence.entity).into_iter().collect(),
            name: program.analysis.sources.text(occurrence.span).into(),
            programs: vec![program],
        };
        search.close_family();
        if matches!(occurrence.kind, Kind::Parameter | Kind::TypeVariable)
            && search.family.len() == 1
        {
            return search;
        }
        let mut candidates = candidates(workspace, project, root);
        loop {
            let homes = search.family.iter().map(|place| place.file.to_path_buf());
            let importers =
                take_importers(&mut candidates, homes.chain([identity(root)]).collect());
            if importers.is_empty() {
                return search;
            }
            // The outermost come last, and their indexes often cover the others.
            for path in importers.into_iter().rev() {
                if !search.programs.iter().any(|program| program.covers(&path))
                    && let Ok(analysis) = project.analyse(&path, Query::Names)
                {
                    search.programs.push(Program::new(&path, analysis.into()));
                }
            }
            search.close_family();
        }
    }

    fn close_family(&mut self) {
        let (mut ties, mut meanings) = (Vec::new(), BTreeMap::new());
        for program in &self.programs {
            let (sources, all) = (
                &program.analysis.sources,
                &program.analysis.index.occurrences,
            );
            let places =
                |[one, other]: [Span; 2]| Some([program.place(one)?, program.place(other)?]);
            ties.extend(all.ties().iter().copied().filter_map(places));
            // A field that one index only infers may have a definition in another.
            for it in all
                .all()
                .iter()
                .filter(|it| sources.text(it.span) == self.name)
            {
                if let Some([place, entity]) = places([it.span, it.entity]) {
                    let first = meanings.entry((place, it.pun)).or_insert(entity.clone());
                    ties.push([first.clone(), entity]);
                }
            }
        }
        let mut size = 0;
        while std::mem::replace(&mut size, self.family.len()) < self.family.len() {
            let joined = ties.extract_if(.., |pair| pair.iter().any(|it| self.family.contains(it)));
            let joined: Vec<_> = joined.flatten().collect();
            self.family.extend(joined);
        }
    }

    /// The occurrences of the family, by their places. A pun may have both its halves there.
    pub fn occurrences(&self) -> BTreeMap<Place, Vec<Found<'_>>> {
        let mut all = BTreeMap::<_, Vec<_>>::new();
        for program in &self.programs {
            for &occurrence in program.analysis.index.occurrences.all() {
                if program
                    .place(occurrence.entity)
                    .is_some_and(|it| self.family.contains(&it))
                    && let Some(place) = program.place(occurrence.span)
                {
                    all.entry(place).or_default().push((program, occurrence));
                }
            }
        }
        all
    }
}

/// The text of each source file that may belong to one program with `root`, by its identity.
fn candidates(workspace: &Workspace, project: &Project, root: &Path) -> BTreeMap<PathBuf, String> {
    let mut folders: BTreeMap<_, _> = workspace
        .folders
        .iter()
        .map(|it| (identity(it), usize::MAX))
        .collect();
    if !folders
        .keys()
        .any(|folder| identity(root).starts_with(folder))
    {
        folders.insert(root.with_file_name(""), DEPTH_WITHOUT_A_FOLDER);
    }
    let saved = folders
        .iter()
        .flat_map(|(folder, &depth)| sources_in(folder, depth).flatten());
    let paths = saved
        .map(|path| identity(&path))
        .chain(workspace.documents.keys().cloned());
    let read = |path: PathBuf| {
        let text = String::from_utf8_lossy(&project.buffers.read(&path).ok()?).into_owned();
        Some((path, text))
    };
    paths.filter_map(read).collect()
}

/// Takes out the candidates that may import one of the files `reached`, however indirectly.
fn take_importers(
    candidates: &mut BTreeMap<PathBuf, String>,
    mut reached: Vec<PathBuf>,
) -> Vec<PathBuf> {
    reached.dedup();
    let (given, mut next) = (reached.len(), 0);
    while let Some(imported) = reached.get(next).cloned() {
        let importers = candidates.extract_if(.., |path, text| may_import(path, text, &imported));
        reached.extend(importers.map(|(path, _)| path));
        next += 1;
    }
    reached.split_off(given)
}
