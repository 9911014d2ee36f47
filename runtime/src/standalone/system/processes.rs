//! The system calls that run another program.

use super::{Errno, Result, call, close, exit, number, read, write_all};
use core::ffi::{CStr, c_char};

/// Runs the first of `paths` that can be run, with `files` for its standard streams, and waits for
/// it. Gives its status, or the negated signal that ended it.
///
/// # Safety
/// `arguments` and `environment` must be as `execve` takes them.
pub unsafe fn run<'a>(
    paths: impl Iterator<Item = &'a CStr>,
    [arguments, environment]: [*const *const c_char; 2],
    files: [usize; 3],
) -> Result<i32> {
    const CLOSE_ON_EXEC: usize = 0o2000000;
    const SIGCHLD: usize = 17;
    let mut pipe = [0_u32; 2];
    // SAFETY: the kernel writes two descriptors.
    unsafe { call(number::PIPE2, [&raw mut pipe as usize, CLOSE_ON_EXEC]) }?;
    let [reader, writer] = pipe.map(|end| end as usize);
    // SAFETY: the child has a copy of all memory.
    let child = unsafe { call(number::CLONE, [SIGCHLD]) };
    if child == Ok(0) {
        // SAFETY: the caller vouches for the two lists.
        let error = redirect(files)
            .err()
            .unwrap_or_else(|| unsafe { execute(paths, arguments, environment) });
        _ = write_all(writer, &[error.0 as u8]);
        exit(127);
    }
    // The pipe closes without a byte once the program has started.
    let mut error = [0];
    let heard = close(writer)
        .and(read(reader, &mut error))
        .and(close(reader));
    let status = wait(child?)?;
    heard.and(Errno::check(error[0].into())).map(|()| status)
}

fn redirect(files: [usize; 3]) -> Result<()> {
    const DUPLICATE_CLOSE_ON_EXEC: usize = 1030;
    // Each is copied out of the way first, since one may be in another's place.
    // SAFETY: no memory is involved.
    let copies =
        files.map(|file| unsafe { call(number::FCNTL, [file, DUPLICATE_CLOSE_ON_EXEC, 3]) });
    for (place, copy) in copies.into_iter().enumerate() {
        // SAFETY: no memory is involved.
        unsafe { call(number::DUP3, [copy?, place]) }?;
    }
    Ok(())
}

/// Returns only with the reason that no path could be run.
///
/// # Safety
/// As for [`run`].
unsafe fn execute<'a>(
    paths: impl Iterator<Item = &'a CStr>,
    arguments: *const *const c_char,
    environment: *const *const c_char,
) -> Errno {
    let mut reason = Errno::MISSING;
    for path in paths {
        let all = [
            path.as_ptr() as usize,
            arguments as usize,
            environment as usize,
        ];
        // SAFETY: the path ends with a zero byte, and the caller vouches for the rest.
        match unsafe { call(number::EXECVE, all) } {
            Ok(_) | Err(Errno::MISSING | Errno::NOT_DIRECTORY) => {}
            Err(Errno::FORBIDDEN) => reason = Errno::FORBIDDEN,
            Err(other) => return other,
        }
    }
    reason
}

fn wait(child: usize) -> Result<i32> {
    let mut status = 0_i32;
    // SAFETY: the kernel writes one `int`.
    unsafe { call(number::WAIT4, [child, &raw mut status as usize]) }?;
    Ok(match status & 0x7F {
        0 => status >> 8 & 0xFF,
        signal => -signal,
    })
}
