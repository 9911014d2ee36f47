//! The C library, if the program has one. `start.rs` and `hosted` each define these symbols.

use super::system::{self, Errno, Result};
use core::ffi::c_char;

unsafe extern "C" {
    safe static sheer_is_hosted: bool;
    pub safe fn sheer_host_environment() -> *const *const c_char;
    fn sheer_host_write(bytes: *const u8, count: usize) -> i32;
    safe fn sheer_host_flush() -> i32;
    safe fn sheer_host_exception() -> *mut *const u8;
    /// Returns only if there is no C library.
    pub safe fn sheer_host_exit(status: i32);
}

pub fn is_present() -> bool {
    sheer_is_hosted
}

pub fn write(bytes: &[u8]) -> Result<()> {
    // SAFETY: it reads within the slice.
    Errno::check(unsafe { sheer_host_write(bytes.as_ptr(), bytes.len()) })
}

pub fn flush() -> Result<()> {
    Errno::check(sheer_host_flush())
}

/// Sets what `sheer_exception` gives on this thread.
pub fn set_exception(description: *const u8) {
    // SAFETY: only C calls the program, so there is a C library, and this is the thread's variable.
    unsafe { *sheer_host_exception() = description };
}

/// Writes as a program without C does, and gives zero or the number of the error.
#[unsafe(no_mangle)]
unsafe extern "C" fn sheer_write_all(file: i32, bytes: *const u8, count: usize) -> i32 {
    // SAFETY: the caller has `count` bytes.
    let bytes = unsafe { core::slice::from_raw_parts(bytes, count) };
    system::write_all(file as usize, bytes).map_or_else(|error| error.0 as i32, |()| 0)
}
