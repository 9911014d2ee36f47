//! The system calls on paths, and on open files.

use super::{Errno, Result, call, number};
use core::ffi::CStr;

const CURRENT_DIRECTORY: usize = -100_isize as usize;

/// The most bytes in a path, with the zero after it.
pub const PATH_MAX: usize = 4096;

/// The flags of `open`. The first five are the modes of `#stream_open`.
#[derive(Clone, Copy, PartialEq)]
pub enum Access {
    Read = 0o2000000,
    Replace = 0o2001101,
    Append = 0o2002101,
    Update = 0o2000102,
    Create = 0o2000302,
    /// To read, without waiting for the other end if it turns out to be a pipe.
    List = 0o2004000,
}

/// Lends `action` the address of a path with a zero after it.
fn terminated(path: &[u8], action: impl FnOnce(usize) -> Result<usize>) -> Result<usize> {
    const TOO_LONG: Errno = Errno(36);
    let mut buffer = [0; PATH_MAX];
    let whole = buffer.get_mut(..=path.len()).ok_or(TOO_LONG)?;
    whole[..path.len()].copy_from_slice(path);
    let path = CStr::from_bytes_with_nul(whole).map_err(|_| Errno::INVALID)?;
    action(path.as_ptr() as usize)
}

/// Makes a call that takes a directory, a path and two numbers.
fn at(number: usize, path: &[u8], [a, b]: [usize; 2]) -> Result<usize> {
    // SAFETY: the path ends with a zero byte, and no other memory is involved.
    terminated(path, |path| unsafe {
        call(number, [CURRENT_DIRECTORY, path, a, b])
    })
}

pub fn open(path: &[u8], access: Access) -> Result<usize> {
    at(number::OPENAT, path, [access as usize, 0o666])
}

pub fn temporary() -> Result<usize> {
    const CLOSE_ON_EXEC: usize = 1;
    // SAFETY: the name ends with a zero byte.
    unsafe {
        call(
            number::MEMFD_CREATE,
            [c"stream".as_ptr() as usize, CLOSE_ON_EXEC],
        )
    }
}

pub fn seek(file: usize, offset: i64, origin: usize) -> Result<usize> {
    // SAFETY: no memory is involved.
    unsafe { call(number::LSEEK, [file, offset as usize, origin]) }
}

pub fn make_directory(path: &[u8]) -> Result<usize> {
    at(number::MKDIRAT, path, [0o777, 0])
}

pub fn remove(path: &[u8], is_directory: bool) -> Result<usize> {
    at(number::UNLINKAT, path, [usize::from(is_directory) << 9, 0])
}

pub fn rename(path: &[u8], new: &[u8]) -> Result<usize> {
    terminated(path, |path| {
        let arguments = |new| [CURRENT_DIRECTORY, path, CURRENT_DIRECTORY, new];
        // SAFETY: both paths end with a zero byte.
        terminated(new, |new| unsafe { call(number::RENAMEAT, arguments(new)) })
    })
}

pub fn change_directory(path: &[u8]) -> Result<usize> {
    // SAFETY: the path ends with a zero byte.
    terminated(path, |path| unsafe { call(number::CHDIR, [path]) })
}

pub fn current_directory(buffer: &mut [u8; PATH_MAX]) -> Result<&[u8]> {
    // SAFETY: the kernel writes within the buffer.
    let length = unsafe { call(number::GETCWD, [buffer.as_mut_ptr() as usize, PATH_MAX]) }?;
    Ok(&buffer[..length - 1])
}

/// The kernel's `statx`.
#[derive(Default)]
#[repr(C)]
pub struct Status {
    before_mode: [u32; 7],
    pub mode: u16,
    inode: u64,
    pub size: u64,
    before_modified: [u64; 8],
    pub modified: i64,
    pub modified_nanoseconds: u32,
    rest: [u64; 16],
}

pub fn status(path: &[u8]) -> Result<Status> {
    const BASIC: usize = 0x7FF;
    let mut status = Status::default();
    let into = &raw mut status as usize;
    // SAFETY: the path ends with a zero byte, and `status` is a `statx`.
    terminated(path, |path| unsafe {
        call(number::STATX, [CURRENT_DIRECTORY, path, 0, BASIC, into])
    })?;
    Ok(status)
}

/// Shows `visit` each name in an open directory.
pub fn each_name(directory: usize, mut visit: impl FnMut(&[u8])) -> Result<()> {
    let mut buffer = [0_u8; 8192];
    loop {
        let arguments = [directory, buffer.as_mut_ptr() as usize, buffer.len()];
        // SAFETY: the kernel writes within the buffer.
        let mut entries = match unsafe { call(number::GETDENTS, arguments) }? {
            0 => return Ok(()),
            length => &buffer[..length],
        };
        // An entry has its size at byte 16, and its name from byte 19.
        while let Some(&[low, high]) = entries.get(16..18) {
            let (entry, later) = entries.split_at(u16::from_ne_bytes([low, high]).into());
            visit(
                CStr::from_bytes_until_nul(&entry[19..])
                    .unwrap_or_default()
                    .to_bytes(),
            );
            entries = later;
        }
    }
}
