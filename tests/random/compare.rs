//! Running one source text in every way, and comparing each with the interpreter.

use std::os::unix::process::ExitStatusExt;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::{Command, Output};

use sheer::core::Checked;
use sheer::core::eval::{self, Ending, Limits, MemoryHost};
use sheer::source::Sources;
use sheer::{Options, Stage};

use crate::generate::DECLARATIONS;
use crate::machine::Machine;

/// What a run shows.
#[derive(PartialEq, Debug)]
pub struct Behaviour {
    pub output: String,
    pub errors: String,
    pub status: i32,
}

/// A way to compile and run.
#[derive(Clone, Copy)]
pub struct Way<'a> {
    pub machine: &'a Machine,
    pub optimise: bool,
}

pub fn check(items: &str) -> Checked {
    let (text, mut sources) = (format!("{DECLARATIONS}{items}"), Sources::default());
    let file = sources.add("random.fz", text.as_bytes());
    let checked = file.and_then(|file| sheer::core::check(sheer::core::parse(&sources, &[file])?));
    checked.unwrap_or_else(|error| panic!("the generator is wrong: {}", error.render(&sources)))
}

/// What the interpreter does, unless the program takes too long or needs itself.
pub fn interpret(checked: &Checked, most_steps: u64) -> Option<Behaviour> {
    let (mut host, stack, heap) = (MemoryHost::default(), 1 << 20, 16 << 20);
    let outcome = eval::run_for(checked, &mut host, Limits { stack, heap }, most_steps);
    let (status, errors) = match outcome.ending {
        Ending::Exit(status) => (status as i32, String::new()),
        Ending::Failure(message) => (2, text(&message)),
        Ending::Output(error) => unreachable!("memory can be written: {error}"),
    };
    let ends = errors.is_empty() || errors.starts_with("uncaught") || errors.starts_with("error");
    let output = text(&host.output);
    (ends && !errors.contains("<<loop>>")).then_some(Behaviour {
        output,
        errors,
        status,
    })
}

pub fn text(bytes: &[u8]) -> String {
    let lines = bytes.strip_suffix(b"\n").unwrap_or(bytes);
    lines.escape_ascii().to_string().replace("\\n", "\n")
}

impl Way<'_> {
    /// How this way differs from `expected`. A lazy program may report any of its failures.
    pub fn difference(self, checked: &Checked, expected: &Behaviour, lazy: bool) -> Option<String> {
        let mut options = Options::default();
        (options.target, options.optimise) = (Some(self.machine.target), self.optimise);
        let way = format!("{} at -O{}", self.machine.target, u8::from(self.optimise));
        let compile = || sheer::compile(checked, Stage::Exe, &options).unwrap();
        let Ok(executable) = catch_unwind(AssertUnwindSafe(compile)) else {
            return Some(format!("{way} does not compile"));
        };
        ["0", "1"].into_iter().find_map(|stress| {
            let mut actual = behaviour(&self.run(&executable, stress));
            if lazy && actual.status == 2 {
                actual.errors.clone_from(&expected.errors);
            }
            (actual != *expected).then(|| {
                format!(
                    "{way}, with SHEER_GC_STRESS={stress}, gives\n{actual:?}\nand not\n{expected:?}"
                )
            })
        })
    }

    /// Another thread's child may hold the file open for a moment, and `timeout` then says 126.
    fn run(self, executable: &[u8], stress: &str) -> Output {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("program");
        sheer::write_atomically(&path, executable, 0o700).unwrap();
        let program = self.machine.command(&path);
        let mut command = Command::new("timeout");
        command.arg("20").arg(program.get_program());
        command
            .args(program.get_args())
            .env("SHEER_GC_STRESS", stress)
            .env("SHEER_GC_VERIFY", "1");
        let mut outputs = std::iter::repeat_with(|| command.output().unwrap()).take(100);
        let started = outputs.find(|output| output.status.code() != Some(126));
        started.expect("the program can be started")
    }
}

fn behaviour(output: &Output) -> Behaviour {
    Behaviour {
        output: text(&output.stdout),
        errors: text(&output.stderr),
        status: (output.status.code()).unwrap_or_else(|| -output.status.signal().unwrap_or(0)),
    }
}
