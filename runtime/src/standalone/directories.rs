//! Directories.

use super::arrays::sheer_array_make;
use super::failure::reported;
use super::files::with_file;
use super::heap;
use super::system::files::{self, Access, PATH_MAX};
use super::text::{make_text, new_text};
use super::value::{Object, Value};
use alloc::vec::Vec;

#[unsafe(no_mangle)]
extern "C" fn sheer_make_directory(path: Object) {
    reported(path.bytes(), files::make_directory(path.bytes()));
}

#[unsafe(no_mangle)]
extern "C" fn sheer_remove_directory(path: Object) {
    reported(path.bytes(), files::remove(path.bytes(), true));
}

#[unsafe(no_mangle)]
extern "C" fn sheer_change_directory(path: Object) {
    reported(path.bytes(), files::change_directory(path.bytes()));
}

#[unsafe(no_mangle)]
extern "C" fn sheer_current_directory() -> Object {
    let mut buffer = [0; PATH_MAX];
    let path = reported(b".", files::current_directory(&mut buffer));
    // SAFETY: the bytes lie outside the heap, and no object is in use.
    unsafe { new_text(path.unwrap_or_default()) }
}

#[unsafe(no_mangle)]
extern "C" fn sheer_list_directory(path: Object) -> Object {
    let mut names = Vec::new();
    let keep = |name: &[u8]| names.extend((!matches!(name, b"." | b"..")).then(|| name.to_vec()));
    with_file(path, Access::List, |directory| {
        files::each_name(directory, keep)
    });
    names.sort_unstable();
    // SAFETY: the path is not used again.
    let mut array = unsafe { sheer_array_make(Value::from_int(names.len() as i64), Value::UNIT) };
    for (index, name) in names.iter().enumerate() {
        let held = [array.into()];
        let fill = |text: &mut [u8], [moved]: [Object; 1]| {
            text.copy_from_slice(name);
            array = moved;
        };
        // SAFETY: the array is held.
        let text = unsafe { make_text(name.len(), held, fill) };
        heap::write(array, index, text.into());
    }
    array
}
