//! Whole files, and what is known of them.

use super::failure::reported;
use super::input::Reader;
use super::system::files::{self, Access, Status};
use super::system::{self, Errno, Result};
use super::text::new_text;
use super::value::{Object, Value};

/// Opens the file at `path`, runs `action` on it and closes it.
pub fn with_file(path: Object, access: Access, action: impl FnOnce(usize) -> Result<()>) {
    let file = files::open(path.bytes(), access);
    reported(
        path.bytes(),
        file.and_then(|file| action(file).and(system::close(file))),
    );
}

#[unsafe(no_mangle)]
extern "C" fn sheer_read_file(path: Object) -> Object {
    let mut reader = Reader::new();
    with_file(path, Access::Read, |file| reader.fill_all(file));
    // SAFETY: the bytes lie outside the heap, and no object is used afterwards.
    unsafe { new_text(reader.unread()) }
}

#[unsafe(no_mangle)]
extern "C" fn sheer_write_file(path: Object, text: Object) {
    with_file(path, Access::Replace, |file| {
        system::write_all(file, text.bytes())
    });
}

#[unsafe(no_mangle)]
extern "C" fn sheer_append_file(path: Object, text: Object) {
    with_file(path, Access::Append, |file| {
        system::write_all(file, text.bytes())
    });
}

#[unsafe(no_mangle)]
extern "C" fn sheer_remove_file(path: Object) {
    reported(path.bytes(), files::remove(path.bytes(), false));
}

#[unsafe(no_mangle)]
extern "C" fn sheer_rename_file(path: Object, new: Object) {
    reported(path.bytes(), files::rename(path.bytes(), new.bytes()));
}

fn status(path: Object) -> Status {
    reported(path.bytes(), files::status(path.bytes())).unwrap_or_default()
}

#[unsafe(no_mangle)]
extern "C" fn sheer_file_kind(path: Object) -> Value {
    let kind = match files::status(path.bytes()).map(|status| status.mode & 0o170000) {
        Err(Errno::MISSING | Errno::NOT_DIRECTORY) => Ok(0),
        Err(error) => Err(error),
        Ok(0o100000) => Ok(1),
        Ok(0o040000) => Ok(2),
        Ok(_) => Ok(3),
    };
    Value::from_int(reported(path.bytes(), kind).unwrap_or_default())
}

#[unsafe(no_mangle)]
extern "C" fn sheer_file_size(path: Object) -> Value {
    Value::from_int(status(path).size as i64)
}

#[unsafe(no_mangle)]
extern "C" fn sheer_file_permissions(path: Object) -> Value {
    Value::from_int((status(path).mode & 0o7777).into())
}

#[unsafe(no_mangle)]
extern "C" fn sheer_file_modified(path: Object) -> f64 {
    let status = status(path);
    status.modified as f64 + f64::from(status.modified_nanoseconds) * 1e-9
}
