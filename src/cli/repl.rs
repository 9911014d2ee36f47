//! `sheer repl`.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::Ordering;

use clap::{Args, ValueEnum};
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;
use sheer::core::eval::{Ending, Host};
use sheer::{Language, ProcessHost, Session};
use signal_hook::consts::SIGINT;

use crate::eval::{conclude, limits};
use crate::interrupt::is_ignored;
use crate::messages::Format;
use crate::report::{ERROR, Status, complain, write_standard_output};

/// Less than a program has, so that a runaway recursion is soon over.
const STACK: usize = 64 << 20;

#[derive(Args)]
pub struct Repl {
    /// The language to type in [default: that of the files, or else r1ml]
    #[arg(long)]
    language: Option<Dialect>,
    /// Source files to load first, in order
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
}

#[derive(Clone, Copy, ValueEnum)]
enum Dialect {
    R1ml,
    #[value(name = "1ml")]
    OneMl,
}

impl Repl {
    pub fn execute(self) -> Result<(), Status> {
        let mut session = Session::new(self.language(), limits(STACK)?, |diagnostic, sources| {
            Format::Human.show(diagnostic, sources)
        });
        let mut host = ProcessHost::new(Vec::new());
        for file in &self.files {
            if let Err(ending) = session.load(file, &mut host) {
                return ending.map_or(Err(ERROR), conclude);
            }
        }
        if !is_ignored(SIGINT) {
            // Without the handler, Ctrl-C just keeps its usual effect.
            _ = signal_hook::flag::register(SIGINT, Arc::clone(&session.interrupt));
        }
        converse(&mut session, &mut Console::new(), &mut host)
    }

    fn language(&self) -> Language {
        let of_files = self.files.first().and_then(|file| Language::of(file));
        match self.language {
            Some(Dialect::R1ml) => Language::R1ml,
            Some(Dialect::OneMl) => Language::OneMl,
            None => of_files.unwrap_or(Language::R1ml),
        }
    }
}

fn converse(
    session: &mut Session,
    console: &mut Console,
    host: &mut ProcessHost,
) -> Result<(), Status> {
    while let Some(phrase) = console.phrase(session, host)? {
        session.interrupt.store(false, Ordering::Relaxed);
        let result = session.enter(&phrase, host);
        if console.editor.is_some() && session.interrupt.load(Ordering::Relaxed) {
            // The terminal has echoed `^C`.
            complain("");
        }
        match result {
            Ok(bindings) => write_standard_output(bindings.as_bytes())?,
            Err(None) => {}
            Err(Some(Ending::Failure(message))) => complain(message),
            Err(Some(ending)) => return conclude(ending),
        }
    }
    Ok(())
}

/// Where phrases come from: a line editor, or without a terminal the input that they read too.
struct Console {
    editor: Option<DefaultEditor>,
    history: Option<PathBuf>,
}

impl Console {
    /// History is a convenience, so a failure to read or write it is passed over.
    fn new() -> Console {
        let editor = io::stdin().is_terminal().then(DefaultEditor::new);
        let mut editor = editor.and_then(Result::ok);
        let history = std::env::home_dir().map(|home| home.join(".sheer_history"));
        if let (Some(editor), Some(history)) = (&mut editor, &history) {
            _ = editor.load_history(history);
        }
        Console { editor, history }
    }

    /// The lines up to the first that leaves nothing unfinished, or up to the end of the input.
    fn phrase(
        &mut self,
        session: &Session,
        host: &mut dyn Host,
    ) -> Result<Option<Vec<u8>>, Status> {
        let mut text = Vec::new();
        while text.trim_ascii().is_empty() || session.is_unfinished(&text) {
            if text.trim_ascii().is_empty() {
                text.clear();
            }
            match self.line(if text.is_empty() { "> " } else { "  " }, host) {
                Ok(line) => text.extend(line),
                Err(ReadlineError::Interrupted) => text.clear(),
                Err(ReadlineError::Eof) if text.is_empty() => return Ok(None),
                Err(ReadlineError::Eof) => break,
                Err(error) => {
                    complain(format!("cannot read the input: {error}"));
                    return Err(ERROR);
                }
            }
        }
        text.truncate(text.trim_ascii_end().len());
        self.remember(&text);
        Ok(Some(text))
    }

    fn line(&mut self, prompt: &str, host: &mut dyn Host) -> Result<Vec<u8>, ReadlineError> {
        match &mut self.editor {
            Some(editor) => Ok((editor.readline(prompt)? + "\n").into()),
            None => match host.read_line()? {
                line if line.is_empty() => Err(ReadlineError::Eof),
                line => Ok(line),
            },
        }
    }

    fn remember(&mut self, phrase: &[u8]) {
        if let Some(editor) = &mut self.editor {
            _ = editor.add_history_entry(String::from_utf8_lossy(phrase));
            _ = self
                .history
                .as_ref()
                .map(|path| editor.append_history(path));
        }
    }
}
