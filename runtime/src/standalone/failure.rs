//! The last failure of an operation on a file. Compiled code asks after each, and raises `Io`.

use super::Global;
use super::memory::Vector;
use super::system::{Errno, Result};
use super::text::new_text;
use super::value::{Object, Value};
use core::fmt::Write;

struct Failure {
    is_new: bool,
    errno: Errno,
    message: Vector<u8>,
}

static FAILURE: Global<Failure> = Global::new(Failure {
    is_new: false,
    errno: Errno(0),
    message: Vector::new(),
});

/// What an operation on the thing with this name gave, or else nothing, once its failure is noted.
pub fn reported<T>(name: &[u8], result: Result<T>) -> Option<T> {
    let note = |errno| {
        FAILURE.with(|failure| {
            (failure.is_new, failure.errno) = (true, errno);
            failure.message.clear();
            failure.message.extend(name);
            _ = write!(failure.message, ": {errno}");
        })
    };
    result.map_err(note).ok()
}

/// Lends `action` the message, "NAME: reason".
pub fn with_message<R>(action: impl FnOnce(&[u8]) -> R) -> R {
    FAILURE.with(|failure| action(&failure.message))
}

#[unsafe(no_mangle)]
extern "C" fn sheer_io_failed() -> Value {
    FAILURE
        .with(|failure| core::mem::take(&mut failure.is_new))
        .into()
}

#[unsafe(no_mangle)]
extern "C" fn sheer_io_errno() -> Value {
    Value::from_int(FAILURE.with(|failure| failure.errno.0) as i64)
}

#[unsafe(no_mangle)]
extern "C" fn sheer_file_error() -> Object {
    // SAFETY: the message lies outside the heap, and no object is in use.
    with_message(|message| unsafe { new_text(message) })
}
