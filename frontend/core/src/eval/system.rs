//! What a host must supply for streams, directories and processes.
//!
//! The interpreter numbers and buffers the streams itself. An error should carry Linux's number
//! for it, which is what `#io_errno` gives.

use std::any::Any;
use std::io::{self, BufRead, SeekFrom};

/// An open file, in whatever form its host likes. Dropping it closes it.
pub type Descriptor = Box<dyn Any + Send + Sync>;

/// What a stream reads or writes.
pub enum Channel {
    /// Standard input.
    Input,
    /// Standard output.
    Output,
    /// Standard error.
    Errors,
    /// A file that the host has opened.
    File(Descriptor),
}

/// The modes of `#stream_open`, in the order of their numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Access {
    /// To read a file that exists.
    Read,
    /// To write a file, emptied or made.
    Replace,
    /// To write at the end of a file, made if it is missing.
    Append,
    /// To read and write a file, made if it is missing.
    Update,
    /// To read and write a file that does not yet exist.
    Create,
}

/// A part of a terminal's behaviour, which is on unless a program turns it off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TerminalMode {
    /// Input waits for the end of its line.
    Canonical,
    /// What is typed is shown.
    Echo,
}

/// What is known of a path.
#[derive(Clone, Copy, Debug)]
pub struct Status {
    /// Its type and permissions, as in POSIX's `st_mode`.
    pub mode: u32,
    /// Its size in bytes.
    pub size: u64,
    /// The time of day of its last change.
    pub modified: f64,
}

/// The rest of the world outside a program. Each method serves the primitive of a like name.
#[allow(missing_docs, reason = "the primitives say what these do")]
pub trait System {
    /// Standard input, with the buffer that [`Host::read_line`](super::Host::read_line) uses.
    fn input(&mut self) -> &mut dyn BufRead;
    fn open(&mut self, path: &[u8], access: Access) -> io::Result<Descriptor>;
    fn temporary(&mut self) -> io::Result<Descriptor>;
    fn read(&mut self, file: &mut Descriptor, buffer: &mut [u8]) -> io::Result<usize>;
    fn write(&mut self, file: &mut Descriptor, bytes: &[u8]) -> io::Result<()>;
    fn seek(&mut self, file: &mut Descriptor, to: SeekFrom) -> io::Result<u64>;
    fn is_terminal(&mut self, channel: &Channel) -> bool;
    /// Does nothing unless the channel is a terminal.
    fn set_terminal(&mut self, channel: &Channel, mode: TerminalMode, on: bool) -> io::Result<()>;
    fn status(&mut self, path: &[u8]) -> io::Result<Status>;
    fn remove_file(&mut self, path: &[u8]) -> io::Result<()>;
    fn rename(&mut self, path: &[u8], new: &[u8]) -> io::Result<()>;
    fn make_directory(&mut self, path: &[u8]) -> io::Result<()>;
    fn remove_directory(&mut self, path: &[u8]) -> io::Result<()>;
    /// The names in any order, without `.` and `..`.
    fn list_directory(&mut self, path: &[u8]) -> io::Result<Vec<Vec<u8>>>;
    fn current_directory(&mut self) -> io::Result<Vec<u8>>;
    fn change_directory(&mut self, path: &[u8]) -> io::Result<()>;
    /// Runs a command that has at least its name. A signal that ends it is given negated.
    fn run_process(&mut self, command: &[Vec<u8>], channels: [&Channel; 3]) -> io::Result<i32>;
    fn time_of_day(&mut self) -> f64;
    fn random_seed(&mut self) -> u64;
}

/// The errors that the interpreter reports by itself, by their numbers on Linux.
#[derive(Clone, Copy)]
pub(super) enum Errno {
    NotPermitted = 1,
    Missing = 2,
    InputOutput = 5,
    BadStream = 9,
    Exists = 17,
    NotDirectory = 20,
    IsDirectory = 21,
    Invalid = 22,
    TooLarge = 27,
    CannotSeek = 29,
    Unsupported = 38,
    NotEmpty = 39,
}

impl From<Errno> for io::Error {
    fn from(errno: Errno) -> io::Error {
        io::Error::from_raw_os_error(errno as i32)
    }
}

/// Why an operation on the thing with this name did not succeed.
pub(super) struct Failure {
    pub name: Vec<u8>,
    pub error: io::Error,
}

impl Failure {
    pub fn of<E: Into<io::Error>>(name: &[u8]) -> impl FnOnce(E) -> Failure {
        move |error| {
            let (name, error) = (name.to_vec(), error.into());
            // Rust has words of its own for a path with a zero byte.
            let is_invalid = error.kind() == io::ErrorKind::InvalidInput;
            let error = if is_invalid {
                Errno::Invalid.into()
            } else {
                error
            };
            Failure { name, error }
        }
    }

    /// `NAME: reason`
    pub fn message(&self) -> Vec<u8> {
        [
            &self.name[..],
            b": ",
            sheer_source::reason(&self.error).as_bytes(),
        ]
        .concat()
    }
}
