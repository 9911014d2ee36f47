//! Why a system call failed.

use core::fmt;

/// An error number.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Errno(pub usize);

impl Errno {
    pub const MISSING: Self = Self(2);
    pub const INTERRUPTED: Self = Self(4);
    pub const BAD_STREAM: Self = Self(9);
    pub const WOULD_BLOCK: Self = Self(11);
    pub const FORBIDDEN: Self = Self(13);
    pub const NOT_DIRECTORY: Self = Self(20);
    pub const INVALID: Self = Self(22);
    pub const CANNOT_SEEK: Self = Self(29);
    pub const BROKEN_PIPE: Self = Self(32);

    /// From zero or an error number.
    pub fn check(number: i32) -> Result<()> {
        if number == 0 {
            Ok(())
        } else {
            Err(Self(number as usize))
        }
    }
}

impl fmt::Display for Errno {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self.0 {
            1 => "Operation not permitted",
            2 => "No such file or directory",
            5 => "Input/output error",
            6 => "No such device or address",
            7 => "Argument list too long",
            8 => "Exec format error",
            9 => "Bad file descriptor",
            11 => "Resource temporarily unavailable",
            12 => "Cannot allocate memory",
            13 => "Permission denied",
            16 => "Device or resource busy",
            17 => "File exists",
            18 => "Invalid cross-device link",
            20 => "Not a directory",
            21 => "Is a directory",
            22 => "Invalid argument",
            24 => "Too many open files",
            26 => "Text file busy",
            27 => "File too large",
            28 => "No space left on device",
            29 => "Illegal seek",
            30 => "Read-only file system",
            32 => "Broken pipe",
            36 => "File name too long",
            39 => "Directory not empty",
            40 => "Too many levels of symbolic links",
            122 => "Disk quota exceeded",
            other => return write!(f, "System error {other}"),
        })
    }
}

pub type Result<T> = core::result::Result<T, Errno>;
