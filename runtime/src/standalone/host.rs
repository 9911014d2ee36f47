//! The C library, if the program has one. `start.rs` and `hosted.rs` each define these symbols.

use super::system::{Errno, Result};
use core::ffi::c_char;

unsafe extern "C" {
    safe static sheer_is_hosted: bool;
    pub safe fn sheer_host_environment() -> *const *const c_char;
    fn sheer_host_write(bytes: *const u8, count: usize) -> i32;
    safe fn sheer_host_flush() -> i32;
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
