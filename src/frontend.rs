//! From files to checked Core. This module, `units` and `tools` alone know which languages there are.

use std::path::{Path, PathBuf};

use sheer_core::{Checked, Program, Refusal, RefusalKind};
use sheer_lazy::Dialect;
use sheer_r1ml::Imports;
use sheer_source::{Diagnostic, File, Sources};

use crate::files::{Buffers, Disk};
use crate::units::Units;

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
    pub(crate) buffers: Buffers,
}

impl Frontend {
    /// Reads files of one language, joins them in order, and checks the program.
    pub fn check(&mut self, paths: &[PathBuf]) -> Result<Checked, Refused> {
        if let Ok(Language::Lazy) = common_language(paths) {
            let program = self.lazy(paths)?;
            return check_elaborated(program).map_err(|error| self.refuse(error));
        }
        let mut units = Units::default();
        units.dialect.clone_from(&self.dialect);
        units.reader.buffers.clone_from(&self.buffers);
        let read = |path: &PathBuf| units.reader.read(&mut self.sources, path);
        let files: Result<Vec<_>, _> = paths.iter().map(read).collect();
        let files = files.map_err(|error| self.refuse(error))?;
        let language = common_language(paths).map_err(|error| self.refuse(error))?;
        units.start(&files);
        let earlier = self.diagnostics.len();
        let program = self.elaborate(language, &files, &mut units);
        (self.diagnostics).splice(earlier..earlier, units.diagnostics);
        self.paths
            .extend(units.reader.paths.into_values().chain(units.lazy_paths));
        self.paths.sort();
        let mut program = program?;
        if self.options.alone {
            program.trust_units();
        }
        sheer_core::check_all(program).map_err(|refusals| {
            let errors: Vec<_> = refusals
                .into_iter()
                .map(|it| self.blame(language, it))
                .collect();
            self.diagnostics.extend(errors);
            Refused
        })
    }

    fn elaborate(
        &mut self,
        language: Language,
        files: &[File],
        units: &mut Units,
    ) -> Result<Program, Refused> {
        let Checking {
            signature,
            alone,
            subtyping_limit,
            ..
        } = self.options;
        match language {
            Language::Core | Language::Translucent if signature => Err(self.refuse(
                Diagnostic::error("only R1ML, 1ML and X programs have a signature"),
            )),
            Language::Core => {
                units.core(&mut self.sources, files)?;
                units.program.drop_exports();
                Ok(std::mem::take(&mut units.program))
            }
            Language::Translucent => {
                let options = sheer_translucent::Options {
                    alone,
                    subtyping_limit,
                };
                sheer_translucent::compile_or_report(&self.sources, files, options).map_err(
                    |errors| {
                        self.diagnostics.extend(errors);
                        Refused
                    },
                )
            }
            Language::Lazy => unreachable!("it reads its own files"),
            Language::R1ml | Language::OneMl => {
                let imports = if alone { Imports::Trust } else { Imports::Read };
                let options = sheer_r1ml::Options { imports, signature };
                let compiled = sheer_r1ml::compile(&mut self.sources, files, units, options);
                self.diagnostics.extend(compiled.diagnostics);
                self.signature = compiled.signature;
                compiled.program.ok_or(Refused)
            }
        }
    }

    /// What Core's checker refuses is the program's fault where it was written in Core, and else ours.
    fn blame(&self, main: Language, refusal: Refusal) -> Diagnostic {
        let file = self.sources.file_of(refusal.diagnostic.span());
        let language = file.and_then(|file| Language::of(self.sources[file].name().as_ref()));
        match language.unwrap_or(main) {
            Language::Core => refusal.diagnostic,
            _ => elaboration_error(refusal),
        }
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
            &mut Disk(&self.buffers, &mut self.paths),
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
    sheer_core::check_or_classify(program).map_err(elaboration_error)
}

fn elaboration_error(refusal: Refusal) -> Diagnostic {
    let mut error = refusal.diagnostic;
    if refusal.kind == RefusalKind::BeyondLimits {
        return error;
    }
    error.title = format!("compiler bug: the elaborated program is not valid Core: {error}");
    error.with_note("the fault is Sheer's and not this program's; please report it")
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
