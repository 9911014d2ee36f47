//! A prompt's memory: the phrases so far, and the interpreter that holds their values.
//!
//! Each phrase is evaluated once, but is elaborated again for every later one. That takes little
//! time, and a phrase that is refused leaves no trace on the types of the others.

use sheer_core::Program;
use sheer_core::eval::{self, Ending, View};
use sheer_source::{Diagnostic, File, Sources};

use crate::diagnostics::outdated;
use crate::elaborate::{self, Phrase};
use crate::load::{Files, LibraryFiles};
use crate::syntax::{Dialect, Edition, is_unfinished};
use crate::{Loader, to_core};

/// Why a phrase has bound nothing.
#[derive(Debug)]
pub enum Rejection {
    /// It has these errors and warnings, and was not run.
    Refused(Vec<Diagnostic>),
    /// It was run, and stopped before its end.
    Stopped(Ending),
}

/// Phrases that are checked and run one by one, each in the scope of those before it.
pub struct Session {
    dialect: Dialect,
    phrases: Vec<Phrase>,
    library_files: LibraryFiles,
    machine: eval::Session,
}

impl Session {
    /// A session in R1ML, or else in 1ML.
    pub fn new(is_1ml: bool) -> Session {
        Session {
            dialect: if is_1ml {
                Dialect::Sequential
            } else {
                Dialect::Recursive
            },
            phrases: Vec::new(),
            library_files: LibraryFiles::default(),
            machine: eval::Session::default(),
        }
    }

    /// Whether more lines are needed to make `text` a phrase.
    pub fn is_unfinished(&self, text: &[u8]) -> bool {
        let mut sources = Sources::new();
        let file = sources.add("", text);
        file.is_ok_and(|file| is_unfinished(&sources[file], self.dialect))
    }

    /// Elaborates `file` and has it run. If it `is_typed` at the prompt, this gives its
    /// declarations with their values.
    ///
    /// `run` must check the program and pass it to the machine. Every call must have the same
    /// `sources`, and a `loader` that gives the same file as before for each import.
    pub fn enter(
        &mut self,
        sources: &mut Sources,
        file: File,
        is_typed: bool,
        loader: &mut dyn Loader,
        run: impl FnOnce(Entry, &mut eval::Session) -> Result<(), Rejection>,
    ) -> Result<String, Rejection> {
        let mut phrase = Phrase {
            file,
            typed: is_typed.then_some(self.dialect),
            edition: Edition::Current,
            stopped: false,
        };
        let mut refusal = Vec::new();
        loop {
            let arena = bumpalo::Bump::new();
            let files = Files::new(&arena, sources, loader, &mut self.library_files);
            let (mut elaborated, slots) = elaborate::phrase(&arena, files, &self.phrases, phrase);
            let program =
                to_core(&mut elaborated, |_| self.machine.foundation()).map(|core| core.0);
            let mut warnings = elaborated.diagnostics.take();
            let Some(program) = program else {
                if std::mem::replace(&mut phrase.edition, Edition::First) == Edition::First {
                    return Err(Rejection::Refused(refusal));
                }
                refusal = warnings;
                continue;
            };
            warnings.extend(outdated(refusal));
            let sources = elaborated.files.sources();
            let entry = Entry {
                program,
                slots,
                warnings,
                sources,
            };
            let result = run(entry, &mut self.machine);
            if !matches!(result, Err(Rejection::Refused(_))) {
                phrase.stopped = result.is_err();
                self.phrases.push(phrase);
            }
            result?;
            if !is_typed {
                return Ok(String::new());
            }
            let show = |record: View| elaborated.signature(file, Some(record));
            let declarations = self.machine.inspect(slots - 1, show);
            return Ok(declarations.unwrap_or_else(|error| format!(";; {}\n", error.title)));
        }
    }
}

/// A phrase that is ready to be checked and run.
pub struct Entry<'s> {
    /// Its Core.
    pub program: Program,
    /// The size of the store that it needs.
    pub slots: usize,
    /// What to say before it runs.
    pub warnings: Vec<Diagnostic>,
    /// What those point into.
    pub sources: &'s Sources,
}
