//! Programs in several languages. Each import that crosses between two is a unit of one Core program.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use sheer_core::{Exports, Import, Interface, Program};
use sheer_lazy::Dialect;
use sheer_r1ml::{LoadedUnit, Loader};
use sheer_source::{Diagnostic, File, Sources, with_stack};

use crate::files::{Disk, Reader, identity};
use crate::{Language, Refused};

/// Compiles units on demand, each once, and before whatever imports it.
#[derive(Default)]
pub(crate) struct Units {
    pub reader: Reader,
    pub program: Program,
    pub dialect: Dialect,
    pub diagnostics: Vec<Diagnostic>,
    /// The paths that X has read.
    pub lazy_paths: Vec<PathBuf>,
    states: HashMap<PathBuf, State>,
    /// The R1ML unit that is being compiled, and the one that each of R1ML's files is part of.
    /// A unit goes by its first file.
    current: Option<File>,
    owners: HashMap<File, Option<File>>,
}

enum State {
    Started,
    Refused,
    Exported(Interface),
}

impl Units {
    /// Notes the files of the program itself, which nothing may import from another language.
    pub fn start(&mut self, files: &[File]) {
        for file in files {
            (self.states).insert(identity(&self.reader.paths[file]), State::Started);
            self.owners.insert(*file, None);
        }
    }

    /// Makes files of Core the body of the program, after their imports.
    pub fn core(&mut self, sources: &mut Sources, files: &[File]) -> Result<Exports, Refused> {
        let mut imports = Vec::new();
        for &file in files {
            let written = sheer_core::read_directives(sources, file);
            for Import { path, span, .. } in written.map_err(|error| self.refuse([error]))? {
                let interface = self.import(sources, &self.reader.beside(file, &path));
                let located = |error: Diagnostic| error.with_label(span, "it is imported here");
                imports.push(interface.map_err(|error| self.refuse([located(error)])));
            }
        }
        let imports: Vec<_> = imports.into_iter().collect::<Result<_, _>>()?;
        let parsed = sheer_core::parse_unit(&mut self.program, sources, files, &imports);
        parsed.map_err(|errors| self.refuse(errors))
    }

    fn import(&mut self, sources: &mut Sources, path: &Path) -> Result<Interface, Diagnostic> {
        let (key, name) = (identity(path), path.display());
        if !self.states.contains_key(&key) {
            self.states.insert(key.clone(), State::Started);
            let compiled = with_stack(|| self.compile(sources, path));
            let stem = path.file_stem().unwrap_or_default().to_string_lossy();
            let state = match compiled {
                Ok(Ok(exports)) => State::Exported(self.program.export(&stem, exports)),
                Ok(Err(Refused)) => State::Refused,
                Err(error) => {
                    self.states.remove(&key);
                    return Err(error);
                }
            };
            self.states.insert(key.clone(), state);
        }
        match &self.states[&key] {
            State::Exported(interface) => Ok(interface.clone()),
            State::Refused => Err(Diagnostic::error(format!("{name} has errors"))),
            State::Started => Err(Diagnostic::error(format!(
                "{name} is part of a cycle of imports"
            ))
            .with_note("only R1ML's files may import each other")),
        }
    }

    /// Makes a unit the body of the program. The outer error is for its importer to place.
    fn compile(
        &mut self,
        sources: &mut Sources,
        path: &Path,
    ) -> Result<Result<Exports, Refused>, Diagnostic> {
        match Language::of(path) {
            Some(Language::Core) => {
                let file = self.reader.read(sources, path)?;
                Ok(self.core(sources, &[file]))
            }
            Some(Language::R1ml | Language::OneMl) => {
                let file = self.reader.read(sources, path)?;
                self.claim(sources, file, Some(file))?;
                Ok(self.r1ml(sources, file))
            }
            Some(Language::Lazy) => {
                self.reader.buffers.read(path)?;
                Ok(self.lazy(sources, path))
            }
            _ => Err(Diagnostic::error(
                "only Core, R1ML, 1ML and X files can be imported",
            )),
        }
    }

    fn r1ml(&mut self, sources: &mut Sources, file: File) -> Result<Exports, Refused> {
        let outer = self.current.replace(file);
        let (compiled, exports) = sheer_r1ml::compile_unit(sources, file, self);
        self.current = outer;
        self.diagnostics.extend(compiled.diagnostics);
        self.program = compiled.program.ok_or(Refused)?;
        exports.ok_or(Refused)
    }

    fn lazy(&mut self, sources: &mut Sources, path: &Path) -> Result<Exports, Refused> {
        let files = &mut Disk(&self.reader.buffers, &mut self.lazy_paths);
        let compiled =
            sheer_lazy::compile_unit(sources, files, path, &self.dialect, &mut self.program);
        compiled.map_err(|errors| self.refuse(errors))
    }

    /// Makes one of R1ML's files part of a unit. In two, it would have two states and two sets of types.
    fn claim(
        &mut self,
        sources: &Sources,
        file: File,
        unit: Option<File>,
    ) -> Result<(), Diagnostic> {
        if *self.owners.entry(file).or_insert(unit) == unit {
            return Ok(());
        }
        let title = format!("{} would be part of two units", sources[file].name());
        Err(Diagnostic::error(title)
            .with_note(
                "an R1ML file that Core imports is one unit with all the R1ML that it imports",
            )
            .with_hint("import it in only one of them, and pass its values on from there"))
    }

    fn refuse(&mut self, errors: impl IntoIterator<Item = Diagnostic>) -> Refused {
        self.diagnostics.extend(errors);
        Refused
    }
}

impl Loader for Units {
    fn load(
        &mut self,
        sources: &mut Sources,
        importer: File,
        path: &str,
    ) -> Result<File, Diagnostic> {
        let file = self.reader.load(sources, importer, path)?;
        self.claim(sources, file, self.current).map(|()| file)
    }

    fn unit(
        &mut self,
        sources: &mut Sources,
        importer: File,
        path: &str,
    ) -> Option<LoadedUnit<'_>> {
        let is_foreign = matches!(
            Language::of(path.as_ref()),
            Some(Language::Core | Language::Lazy)
        );
        is_foreign.then(|| {
            let interface = self.import(sources, &self.reader.beside(importer, path))?;
            Ok((interface, &mut self.program))
        })
    }

    fn foundation(&mut self) -> Program {
        std::mem::take(&mut self.program)
    }
}
