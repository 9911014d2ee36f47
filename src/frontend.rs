//! From files to checked Core. This is the one module that knows which languages there are.

use std::collections::HashMap;
use std::fs;
use std::io::Read;
use std::path::{Path, PathBuf};

use sheer_core::{Checked, Program, RefusalKind};
use sheer_lazy::Dialect;
use sheer_r1ml::Imports;
use sheer_source::{Diagnostic, File, Sources};

use crate::reason;

/// The most bytes in a source file.
const MAX_FILE: u64 = 64 << 20;

/// A source language.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Language {
    /// Core itself.
    Core,
    /// R1ML, a language of first-class recursive modules.
    R1ml,
    /// 1ML, as Rossberg published it.
    OneMl,
    /// Harper and Lillibridge's translucent sums.
    Translucent,
    /// X, a lazy subset of Haskell with inferred existential types.
    Lazy,
}

const EXTENSIONS: &[(&str, Language)] = &[
    ("fz", Language::Core),
    ("r1ml", Language::R1ml),
    ("1ml", Language::OneMl),
    ("hs", Language::Lazy),
    ("lhs", Language::Lazy),
    ("tsum", Language::Translucent),
];

impl Language {
    /// The language that a file's extension names.
    pub fn of(path: &Path) -> Option<Language> {
        let extension = path.extension()?;
        let known = EXTENSIONS
            .iter()
            .find(|known| extension.eq_ignore_ascii_case(known.0));
        known.map(|known| known.1)
    }
}

/// The program has errors, which are among the [`Frontend`]'s diagnostics.
#[derive(Clone, Copy, Debug)]
pub struct Refused;

/// How to check a program. Each option matters to only some languages.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Checking {
    /// Whether to fill in [`Frontend::signature`].
    pub signature: bool,
    /// Whether to trust the signatures of imports. Such a program fails if it is run.
    pub alone: bool,
    /// Whether to warn also of the gaps in X's matches.
    pub all_warnings: bool,
    /// How many comparisons one subtyping query of translucent sums may make.
    pub subtyping_limit: u64,
}

impl Default for Checking {
    fn default() -> Self {
        Checking {
            signature: false,
            alone: false,
            all_warnings: false,
            subtyping_limit: sheer_translucent::Options::default().subtyping_limit,
        }
    }
}

/// The files that have been read, and what there is to say about them.
#[derive(Debug, Default)]
#[non_exhaustive]
pub struct Frontend {
    /// The files, which diagnostics and spans point into.
    pub sources: Sources,
    /// The errors and warnings, in the order found.
    pub diagnostics: Vec<Diagnostic>,
    /// How to check them.
    pub options: Checking,
    /// How to read Haskell.
    pub dialect: Dialect,
    /// The program's signature, if the options ask for it.
    pub signature: String,
    /// The path of each file that was read, imports included, as it was first spelled.
    pub paths: Vec<PathBuf>,
}

impl Frontend {
    /// Reads files of one language, joins them in order, and checks the program.
    pub fn check(&mut self, paths: &[PathBuf]) -> Result<Checked, Refused> {
        if let Ok(Language::Lazy) = common_language(paths) {
            let program = self.lazy(paths)?;
            return check_elaborated(program).map_err(|error| self.refuse(error));
        }
        let mut reader = Reader::default();
        let read = |path: &PathBuf| reader.read(&mut self.sources, path);
        let files: Result<Vec<_>, _> = paths.iter().map(read).collect();
        let files = files.map_err(|error| self.refuse(error))?;
        let Checking {
            signature,
            alone,
            subtyping_limit,
            ..
        } = self.options;
        let checked = match common_language(paths).map_err(|error| self.refuse(error))? {
            Language::Core | Language::Translucent if signature => Err(Diagnostic::error(
                "only R1ML, 1ML and X programs have a signature",
            )),
            Language::Core => sheer_core::parse(&self.sources, &files).and_then(sheer_core::check),
            Language::Translucent => {
                let options = sheer_translucent::Options {
                    alone,
                    subtyping_limit,
                };
                sheer_translucent::compile(&self.sources, &files, options)
                    .and_then(check_elaborated)
            }
            Language::Lazy => unreachable!("it reads its own files"),
            Language::R1ml | Language::OneMl => {
                let imports = if alone { Imports::Trust } else { Imports::Read };
                let options = sheer_r1ml::Options { imports, signature };
                let compiled = sheer_r1ml::compile(&mut self.sources, &files, &mut reader, options);
                self.diagnostics.extend(compiled.diagnostics);
                self.signature = compiled.signature;
                check_elaborated(compiled.program.ok_or(Refused)?)
            }
        };
        self.paths.extend(reader.paths.into_values());
        self.paths.sort();
        checked.map_err(|error| self.refuse(error))
    }

    fn lazy(&mut self, paths: &[PathBuf]) -> Result<Program, Refused> {
        let [main] = paths else {
            let refusal =
                Diagnostic::error("an X program is named by the one file of its main module");
            return Err(self
                .refuse(refusal.with_hint("the others are found beside it, or with `-i FOLDER`")));
        };
        let options = sheer_lazy::Options {
            extent: sheer_lazy::Extent::Reached,
            signature: self.options.signature,
            warnings: self.options.all_warnings,
            dialect: self.dialect.clone(),
        };
        let compiled = sheer_lazy::compile(
            &mut self.sources,
            &mut Disk(&mut self.paths),
            main,
            &options,
        );
        self.paths.sort();
        self.paths.dedup();
        let compiled = compiled.map_err(|errors| {
            self.diagnostics.extend(errors);
            Refused
        })?;
        self.diagnostics.extend(compiled.warnings);
        self.signature = compiled.signature;
        Ok(compiled.program)
    }

    fn refuse(&mut self, error: Diagnostic) -> Refused {
        self.diagnostics.push(error);
        Refused
    }
}

/// Checks what a front end has made of a program that it accepts.
pub(crate) fn check_elaborated(program: Program) -> Result<Checked, Diagnostic> {
    sheer_core::check_or_classify(program).map_err(|refusal| {
        let mut error = refusal.diagnostic;
        if refusal.kind == RefusalKind::BeyondLimits {
            return error;
        }
        error.title = format!("compiler bug: the elaborated program is not valid Core: {error}");
        error.with_note("the fault is Sheer's and not this program's; please report it")
    })
}

/// Reads each source file once, however its path is spelled.
#[derive(Default)]
pub(crate) struct Reader {
    pub files: HashMap<PathBuf, File>,
    pub paths: HashMap<File, PathBuf>,
}

impl Reader {
    pub fn read(&mut self, sources: &mut Sources, path: &Path) -> Result<File, Diagnostic> {
        let identity = path.canonicalize().unwrap_or_else(|_| path.to_owned());
        if let Some(&file) = self.files.get(&identity) {
            return Ok(file);
        }
        let file = sources.add(&path.to_string_lossy(), &read_source(path)?)?;
        self.files.insert(identity, file);
        self.paths.insert(file, path.to_owned());
        Ok(file)
    }
}

fn read_source(path: &Path) -> Result<Vec<u8>, Diagnostic> {
    let (name, mut bytes) = (path.display(), Vec::new());
    let read =
        fs::File::open(path).and_then(|file| file.take(MAX_FILE + 1).read_to_end(&mut bytes));
    read.map_err(|error| Diagnostic::error(format!("cannot read {name}: {}", reason(&error))))?;
    if bytes.len() as u64 > MAX_FILE {
        let title = format!(
            "{name} is larger than {} MiB, the limit for a source file",
            MAX_FILE >> 20
        );
        return Err(Diagnostic::error(title));
    }
    Ok(bytes)
}

/// Lends X the files on disk, and notes the path of each that it reads.
struct Disk<'p>(&'p mut Vec<PathBuf>);

impl sheer_lazy::Files for Disk<'_> {
    fn exists(&self, path: &Path) -> bool {
        path.is_file()
    }

    fn read(&mut self, path: &Path) -> Result<Vec<u8>, Diagnostic> {
        read_source(path).inspect(|_| self.0.push(path.to_owned()))
    }
}

impl sheer_r1ml::Loader for Reader {
    fn load(
        &mut self,
        sources: &mut Sources,
        importer: File,
        path: &str,
    ) -> Result<File, Diagnostic> {
        let path = self.paths[&importer].with_file_name("").join(path);
        match Language::of(&path) {
            Some(Language::R1ml | Language::OneMl) => self.read(sources, &path),
            _ => Err(Diagnostic::error(
                "only .r1ml and .1ml files can be imported",
            )),
        }
    }
}

fn common_language(paths: &[PathBuf]) -> Result<Language, Diagnostic> {
    let mut common = None;
    for path in paths {
        let language = Language::of(path).ok_or_else(|| unknown_language(path))?;
        if *common.get_or_insert(language) != language {
            let (first, other) = (paths[0].display(), path.display());
            return Err(Diagnostic::error(format!(
                "{first} and {other} are in different languages"
            )));
        }
    }
    common.ok_or_else(|| Diagnostic::error("there is no file to read"))
}

fn unknown_language(path: &Path) -> Diagnostic {
    let known: Vec<_> = EXTENSIONS
        .iter()
        .map(|known| format!(".{}", known.0))
        .collect();
    Diagnostic::error(format!("cannot tell the language of {}", path.display()))
        .with_note(format!("the extension chooses it: {}", known.join(", ")))
}
