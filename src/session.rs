//! R1ML or 1ML a phrase at a time: the files, the checker and the host of a prompt.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use sheer_core::eval::{self, Ending, Host, Limits};
use sheer_r1ml::{Entry, Loader, Rejection};
use sheer_source::{Diagnostic, File, Sources};

use crate::Language;
use crate::files::Reader;
use crate::frontend::check_elaborated;

/// What a prompt has been told so far. Each phrase sees the bindings of those that succeeded.
pub struct Session {
    /// The running phrase stops once this is set. It is for the caller to clear it.
    pub interrupt: Arc<AtomicBool>,
    language: Language,
    phrases: sheer_r1ml::Session,
    count: usize,
    sources: Sources,
    imports: Imports,
    limits: Limits,
    report: fn(&Diagnostic, &Sources),
}

impl Session {
    /// A session in 1ML if that is the `language`, and otherwise in R1ML. Its errors and warnings
    /// go to `report`.
    pub fn new(language: Language, limits: Limits, report: fn(&Diagnostic, &Sources)) -> Session {
        let is_1ml = language == Language::OneMl;
        Session {
            interrupt: Arc::default(),
            language: if is_1ml { language } else { Language::R1ml },
            phrases: sheer_r1ml::Session::new(is_1ml),
            count: 0,
            sources: Sources::new(),
            imports: Imports::default(),
            limits,
            report,
        }
    }

    /// Whether more lines are needed to make `text` a phrase.
    pub fn is_unfinished(&self, text: &[u8]) -> bool {
        self.phrases.is_unfinished(text)
    }

    /// Runs a phrase, and gives its bindings with their types and values. Otherwise it tells how
    /// the phrase stopped, unless it was refused.
    pub fn enter(&mut self, text: &[u8], host: &mut dyn Host) -> Result<String, Option<Ending>> {
        self.count += 1;
        let file = self.sources.add(&format!("<phrase {}>", self.count), text);
        let file = file.map_err(|error| self.refuse(&[error]))?;
        // Its imports are relative to the working folder.
        self.imports.reader.paths.insert(file, PathBuf::new());
        self.evaluate(file, true, host)
    }

    /// Runs a file as if it were one phrase.
    pub fn load(&mut self, path: &Path, host: &mut dyn Host) -> Result<(), Option<Ending>> {
        let file = if Language::of(path) == Some(self.language) {
            self.imports.reader.read(&mut self.sources, path)
        } else {
            let title = format!("{} is not in the language of the prompt", path.display());
            Err(Diagnostic::error(title).with_note("it loads either .r1ml files or .1ml files"))
        };
        let file = file.map_err(|error| self.refuse(&[error]))?;
        self.evaluate(file, false, host).map(drop)
    }

    fn evaluate(
        &mut self,
        file: File,
        is_typed: bool,
        host: &mut dyn Host,
    ) -> Result<String, Option<Ending>> {
        let run = |entry: Entry, machine: &mut eval::Session| {
            for warning in &entry.warnings {
                (self.report)(warning, entry.sources);
            }
            let checked = check_elaborated(entry.program)
                .map_err(|refusal| Rejection::Refused(vec![refusal]))?;
            let ran = machine.run(checked, entry.slots, host, self.limits, &self.interrupt);
            ran.map_err(Rejection::Stopped)
        };
        let loaded = self.imports.reader.files.clone();
        let result =
            (self.phrases).enter(&mut self.sources, file, is_typed, &mut self.imports, run);
        result.map_err(|rejection| {
            // The user may mend a file and import it again.
            self.imports.reader.files = loaded;
            match rejection {
                Rejection::Refused(errors) => self.refuse(&errors),
                Rejection::Stopped(ending) => Some(ending),
            }
        })
    }

    fn refuse(&self, errors: &[Diagnostic]) -> Option<Ending> {
        for error in errors {
            (self.report)(error, &self.sources);
        }
        None
    }
}

/// Gives an import the file that it first found, whatever has become of that since.
#[derive(Default)]
struct Imports {
    reader: Reader,
    found: HashMap<(File, String), File>,
}

impl Loader for Imports {
    fn load(
        &mut self,
        sources: &mut Sources,
        importer: File,
        path: &str,
    ) -> Result<File, Diagnostic> {
        let key = (importer, path.to_owned());
        if let Some(&file) = self.found.get(&key) {
            return Ok(file);
        }
        let file = self.reader.load(sources, importer, path)?;
        self.found.insert(key, file);
        Ok(file)
    }
}
