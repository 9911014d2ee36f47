//! Standard output, buffered, and standard error.

use super::system::terminal::Settings;
use super::system::{self, Errno, STDERR, STDOUT};
use super::text::Digits;
use super::value::{Object, Value};
use super::{Global, exit, host};
use core::fmt::{self, Write};

pub const CAPACITY: usize = 64 << 10;

/// When what is written leaves its buffer. These are the modes of `#stream_set_buffering`.
#[derive(Clone, Copy)]
pub enum Buffering {
    None,
    Line,
    Block,
}

impl Buffering {
    /// A terminal sees each line as soon as it is complete.
    pub fn usual(file: usize) -> Self {
        Settings::of(file).map_or(Self::Block, |_| Self::Line)
    }

    pub fn flushes(self, bytes: &[u8]) -> bool {
        match self {
            Self::None => true,
            Self::Line => bytes.contains(&b'\n'),
            Self::Block => false,
        }
    }
}

struct Buffer {
    length: usize,
    buffering: Buffering,
    bytes: [u8; CAPACITY],
}

static BUFFER: Global<Buffer> = Global::new(Buffer {
    length: 0,
    buffering: Buffering::None,
    bytes: [0; CAPACITY],
});

pub fn start() {
    set_buffering(Buffering::usual(STDOUT));
}

pub fn set_buffering(buffering: Buffering) {
    BUFFER.with(|buffer| buffer.buffering = buffering);
}

impl Buffer {
    fn write(&mut self, bytes: &[u8]) {
        self.add(bytes);
        if self.buffering.flushes(bytes) {
            self.flush();
        }
    }

    fn add(&mut self, bytes: &[u8]) {
        if host::is_present() {
            return check(host::write(bytes));
        }
        if bytes.len() > CAPACITY - self.length {
            self.flush();
            if bytes.len() > CAPACITY {
                return write_through(bytes);
            }
        }
        self.bytes[self.length..][..bytes.len()].copy_from_slice(bytes);
        self.length += bytes.len();
    }

    fn flush(&mut self) {
        if host::is_present() {
            return check(host::flush());
        }
        // The stack can overflow on the way to the system call, and then the bytes must remain.
        write_through(&self.bytes[..self.length]);
        self.length = 0;
    }
}

fn write_through(bytes: &[u8]) {
    check(system::write_all(STDOUT, bytes));
}

/// Ends the program if a write failed.
fn check(written: system::Result<()>) {
    /// What a shell reports for a process that `SIGPIPE` ended.
    const CLOSED_PIPE: i64 = 141;
    match written {
        Ok(()) => {}
        Err(Errno::BROKEN_PIPE) => system::exit(CLOSED_PIPE),
        Err(error) => {
            exit::fail_unflushed(format_args!("cannot write the output: {error}"));
        }
    }
}

pub fn flush() {
    BUFFER.with(Buffer::flush);
}

/// Standard error. Its own failures have nowhere to be reported.
pub struct Errors;

impl Errors {
    pub fn bytes(bytes: &[u8]) {
        _ = system::write_all(STDERR, bytes);
    }

    pub fn print(message: fmt::Arguments) {
        _ = Self.write_fmt(message);
    }
}

impl Write for Errors {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        Self::bytes(text.as_bytes());
        Ok(())
    }
}

#[unsafe(no_mangle)]
pub extern "C" fn sheer_print_text(text: Object) {
    BUFFER.with(|buffer| buffer.write(text.bytes()));
}

#[unsafe(no_mangle)]
extern "C" fn sheer_print_int(n: Value) {
    BUFFER.with(|buffer| buffer.write(Digits::of(n.int()).bytes()));
}

#[unsafe(no_mangle)]
pub extern "C" fn sheer_print_error(text: Object) {
    flush();
    Errors::bytes(text.bytes());
}

#[unsafe(no_mangle)]
extern "C" fn sheer_flush() {
    flush();
}
