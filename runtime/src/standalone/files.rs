//! Whole files. A failure is kept for `sheer_file_error`, from which compiled code raises `Io`.

use super::Global;
use super::input::read_more;
use super::memory::Vector;
use super::system::{self, Access, Errno};
use super::text::new_text;
use super::value::{Object, Value};
use core::ffi::CStr;
use core::fmt::Write;

/// The last path that was used and, if that failed, the reason.
static REPORT: Global<Vector<u8>> = Global::new(Vector::new());

/// Opens the file at `path`, runs `action` on it and closes it. Says whether all went well.
fn with_file(
    path: Object,
    access: Access,
    action: impl FnOnce(usize) -> system::Result<()>,
) -> bool {
    REPORT.with(|report| {
        report.clear();
        report.extend(path.bytes());
        report.push(0);
        let path = CStr::from_bytes_with_nul(report).map_err(|_| Errno::INVALID);
        let file = path.and_then(|path| system::open(path, access));
        let outcome = file.and_then(|file| action(file).and(system::close(file)));
        report.pop();
        outcome.map_err(|error| write!(report, ": {error}")).is_ok()
    })
}

/// The contents, or zero.
#[unsafe(no_mangle)]
extern "C" fn sheer_read_file(path: Object) -> Value {
    let mut contents = Vector::new();
    let read = with_file(path, Access::Read, |file| {
        while read_more(file, &mut contents)? {}
        Ok(())
    });
    if read {
        // SAFETY: the bytes lie outside the heap, and no object is used afterwards.
        unsafe { new_text(&contents) }.into()
    } else {
        Value::UNIT
    }
}

/// Whether the file was written.
#[unsafe(no_mangle)]
extern "C" fn sheer_write_file(path: Object, text: Object) -> Value {
    with_file(path, Access::Replace, |file| {
        system::write_all(file, text.bytes())
    })
    .into()
}

/// Whether the text was added to the end of the file.
#[unsafe(no_mangle)]
extern "C" fn sheer_append_file(path: Object, text: Object) -> Value {
    with_file(path, Access::Append, |file| {
        system::write_all(file, text.bytes())
    })
    .into()
}

#[unsafe(no_mangle)]
extern "C" fn sheer_file_error() -> Object {
    // SAFETY: the report lies outside the heap, and no object is in use.
    REPORT.with(|report| unsafe { new_text(report) })
}
