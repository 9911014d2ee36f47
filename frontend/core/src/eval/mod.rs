//! The reference interpreter: an abstract machine that runs typed Core as it stands.
//!
//! It shares no code with the compiler, which is tested against it. Its continuation is a vector
//! and its values live in a small collected heap, so nothing in it recurses on the host's stack.
//! It is safe for space: see `live.rs`.

mod atoms;
mod calls;
mod effects;
mod equal;
mod files;
mod floats;
mod heap;
mod integers;
mod live;
mod machine;
mod memory;
mod memory_files;
mod plan;
mod primitives;
mod resume;
mod session;
mod sized;
mod streams;
mod system;
mod uncaught;

use std::io;

use crate::{Checked, Integer, Literal, Operand};
pub use memory::MemoryHost;
pub use session::{Session, View};
pub use system::{Access, Channel, Descriptor, Status, System, TerminalMode};

/// The world outside a running program.
pub trait Host {
    /// Writes to standard output, perhaps into a buffer.
    fn print(&mut self, bytes: &[u8]) -> io::Result<()>;
    /// Empties the buffer of standard output.
    fn flush(&mut self) -> io::Result<()>;
    /// Writes to standard error.
    fn print_error(&mut self, bytes: &[u8]);
    /// The next line of standard input with its newline, if any; empty at the end.
    fn read_line(&mut self) -> io::Result<Vec<u8>>;
    /// The rest of standard input.
    fn read_all(&mut self) -> io::Result<Vec<u8>>;
    /// The contents of a file, or why it cannot be read.
    fn read_file(&mut self, path: &[u8]) -> Result<Vec<u8>, String>;
    /// Replaces a file, or says why it cannot.
    fn write_file(&mut self, path: &[u8], contents: &[u8]) -> Result<(), String>;
    /// Adds to the end of a file, which it creates if need be, or says why it cannot.
    ///
    /// The default rewrites the file. It cannot tell a missing file from an unreadable one, whose
    /// contents it would lose, so it fails on both.
    fn append_file(&mut self, path: &[u8], contents: &[u8]) -> Result<(), String> {
        let mut whole = self.read_file(path)?;
        whole.extend_from_slice(contents);
        self.write_file(path, &whole)
    }
    /// The arguments, without the program's name.
    fn arguments(&self) -> &[Vec<u8>];
    /// An environment variable.
    fn variable(&self, name: &[u8]) -> Option<Vec<u8>>;
    /// Seconds on a monotonic clock.
    fn clock(&mut self) -> f64;
    /// Its streams, directories and processes. Without them, the primitives on those raise `Io`.
    fn system(&mut self) -> Option<&mut dyn System> {
        None
    }
}

/// How much memory a program may use.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    /// Bytes of stack. A pending operation counts as 64.
    pub stack: usize,
    /// Bytes of live data, in the interpreter's own, roomy representation.
    pub heap: usize,
}

impl Default for Limits {
    fn default() -> Limits {
        Limits {
            stack: 1 << 30,
            heap: usize::MAX,
        }
    }
}

/// Why a program stopped.
#[derive(Debug)]
pub enum Ending {
    /// It ran to its end, which is status 0, or called `#exit`.
    Exit(i64),
    /// It failed, with this line for standard error: an uncaught exception, `#error`, a suspension
    /// that forces itself, or an exhausted stack or heap.
    Failure(Vec<u8>),
    /// Standard output could not be written.
    Output(io::Error),
}

/// How much work a run took.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Steps {
    /// How many terms were evaluated.
    pub total: u64,
    /// How many of those were forms that erasure removes.
    pub erased: u64,
}

/// What came of a run.
#[derive(Debug)]
pub struct Outcome {
    /// Why it stopped. Standard output has been flushed.
    pub ending: Ending,
    /// What it took.
    pub steps: Steps,
}

/// Runs a program.
pub fn run(checked: &Checked, host: &mut dyn Host, limits: Limits) -> Outcome {
    run_for(checked, host, limits, u64::MAX)
}

/// Runs a program that may not end. It fails at its first call after `most_steps`.
pub fn run_for(checked: &Checked, host: &mut dyn Host, limits: Limits, most_steps: u64) -> Outcome {
    let plan = plan::Plan::new(checked);
    let mut machine = machine::Machine::new(checked, &plan, host, limits);
    let ending = machine.run(most_steps).err().unwrap_or(Ending::Exit(0));
    let steps = machine.steps;
    let ending = flush(ending, host);
    Outcome { ending, steps }
}

/// Empties the buffer of a program that has stopped, which may be a failure of its own.
fn flush(ending: Ending, host: &mut dyn Host) -> Ending {
    match (ending, host.flush()) {
        (Ending::Exit(_), Err(error)) => Ending::Output(error),
        (ending, _) => ending,
    }
}

/// Runs a program whose value has the base type `ty`, and gives that value. `{}` is `None`.
pub fn literal(
    checked: &Checked,
    ty: Operand,
    host: &mut dyn Host,
) -> Result<Option<Literal>, Ending> {
    let plan = plan::Plan::new(checked);
    let mut machine = machine::Machine::new(checked, &plan, host, Limits::default());
    let value = machine.run(u64::MAX)?;
    Ok(match ty {
        Operand::Int => Some(Literal::Int(value.number())),
        Operand::Float => Some(Literal::Float(value.float().to_bits())),
        Operand::Bool => Some(Literal::Bool(value.number() != 0)),
        Operand::Char => Some(Literal::Char(value.number() as u8)),
        Operand::Text => Some(Literal::Text(machine.heap.contents(value).into())),
        Operand::Integer => {
            let number = machine.heap.whole(value).into_owned();
            Some(Literal::Integer(Integer(number.into())))
        }
        _ => (ty.width()).map(|width| Literal::Sized(width, sized::number(width, value) as u64)),
    })
}
