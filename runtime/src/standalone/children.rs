//! Running another program.

use super::failure::reported;
use super::system::{Errno, Result, processes};
use super::value::{Object, Value};
use super::{output, process, streams};
use alloc::ffi::CString;
use alloc::vec::Vec;
use core::ptr;

#[unsafe(no_mangle)]
extern "C" fn sheer_run_process(
    command: Object,
    input: Value,
    output: Value,
    errors: Value,
) -> Value {
    output::flush();
    let Some(files) = streams::for_child([input, output, errors]) else {
        return Value::UNIT;
    };
    let words = command
        .fields()
        .iter()
        .filter_map(|word| word.get().object());
    let words: Vec<Object> = words.collect();
    let name = words.first().map_or(&[][..], Object::bytes);
    Value::from_int(
        reported(name, run(&words, files))
            .unwrap_or_default()
            .into(),
    )
}

fn run(words: &[Object], files: [usize; 3]) -> Result<i32> {
    let terminated = |bytes: &[u8]| CString::new(bytes).map_err(|_| Errno::INVALID);
    let paths = paths(words.first().ok_or(Errno::INVALID)?.bytes());
    let paths: Vec<_> = paths
        .iter()
        .map(|path| terminated(path))
        .collect::<Result<_>>()?;
    let words: Vec<_> = words
        .iter()
        .map(|word| terminated(word.bytes()))
        .collect::<Result<_>>()?;
    let arguments: Vec<_> = words
        .iter()
        .map(|word| word.as_ptr())
        .chain([ptr::null()])
        .collect();
    let lists = [arguments.as_ptr(), process::environment()];
    // SAFETY: each list ends with a null, and what it points to outlives the call.
    unsafe { processes::run(paths.iter().map(CString::as_c_str), lists, files) }
}

/// Where a program of this name may be.
fn paths(name: &[u8]) -> Vec<Vec<u8>> {
    if name.is_empty() || name.contains(&b'/') {
        return Vec::from([name.to_vec()]);
    }
    let search = process::variable(b"PATH").unwrap_or(b"/bin:/usr/bin");
    let inside = |directory: &[u8]| match directory {
        [] => name.to_vec(),
        _ => [directory, b"/", name].concat(),
    };
    search.split(|&byte| byte == b':').map(inside).collect()
}
