//! Writing through C's `stdout`, so that C's output and the program's keep their order.
//!
//! When a write is interrupted or would block, glibc reports an error and drops what it had buffered.
//! So it is only given what fits its buffer, and the runtime, which waits and retries, empties that.

use crate::library::{sheer_errno, sheer_set_errno};
use core::ffi::c_void;

/// How glibc's `FILE` starts. Its macros have compiled these fields into every program.
#[repr(C)]
struct Stream {
    flags: u32,
    reading: [usize; 3],
    write_start: usize,
    write_next: usize,
    write_end: usize,
    buffer_start: usize,
    buffer_end: usize,
}

const GLIBC_MAGIC: u32 = 0xFBAD;
const LINE_BUFFERED: u32 = 0x200;

unsafe extern "C" {
    static stdout: *mut Stream;
    fn flockfile(stream: *mut Stream);
    fn funlockfile(stream: *mut Stream);
    fn fileno(stream: *mut Stream) -> i32;
    fn fflush(stream: *mut Stream) -> i32;
    fn fwrite_unlocked(bytes: *const u8, size: usize, count: usize, to: *mut Stream) -> usize;
    fn __fpurge(stream: *mut Stream);
    fn memchr(bytes: *const c_void, byte: i32, count: usize) -> *mut c_void;
    fn sheer_write_all(file: i32, bytes: *const u8, count: usize) -> i32;
}

/// C's `stdout`, locked. Its methods give zero or the number of an error.
struct Output {
    stream: *mut Stream,
    /// What C last left in `errno`, which printing must not change.
    errno: i32,
}

impl Output {
    fn lock() -> Self {
        // SAFETY: `stdout` is a stream.
        let stream = unsafe {
            flockfile(stdout);
            stdout
        };
        let errno = sheer_errno();
        Self { stream, errno }
    }

    /// Its fields, if it is glibc's.
    fn fields(&self) -> Option<&Stream> {
        // SAFETY: a `FILE` starts with its flags in musl too, and the lock keeps it from changing.
        unsafe { ((*self.stream).flags >> 16 == GLIBC_MAGIC).then(|| &*self.stream) }
    }

    /// The file that the runtime may write to in its place.
    fn file(&self) -> Option<i32> {
        // SAFETY: it is a stream.
        let file = self.fields().map(|_| unsafe { fileno(self.stream) });
        file.filter(|&file| file >= 0)
    }

    /// Whether it can take these bytes without a system call.
    fn has_room(&self, bytes: &[u8]) -> bool {
        // SAFETY: `memchr` reads within the slice.
        let ends_line = || unsafe { !memchr(bytes.as_ptr().cast(), 10, bytes.len()).is_null() };
        self.fields().is_some_and(|it| {
            bytes.len() < it.buffer_end.saturating_sub(it.write_next)
                && (it.flags & LINE_BUFFERED == 0 || !ends_line())
        })
    }

    fn buffer(&mut self, bytes: &[u8]) -> i32 {
        // SAFETY: it reads within the slice, and the stream is locked.
        let count = unsafe { fwrite_unlocked(bytes.as_ptr(), 1, bytes.len(), self.stream) };
        if count == bytes.len() {
            0
        } else {
            sheer_errno()
        }
    }

    /// Writes out and discards what is buffered.
    fn drain(&mut self, file: i32) -> i32 {
        let (start, end) = (self.fields()).map_or((0, 0), |it| (it.write_start, it.write_next));
        if start == end {
            return 0;
        }
        // SAFETY: the stream is locked, and these are the bytes that it has yet to write.
        unsafe {
            let error = sheer_write_all(file, start as *const u8, end - start);
            __fpurge(self.stream);
            error
        }
    }

    fn write(&mut self, bytes: &[u8]) -> i32 {
        if self.has_room(bytes) {
            return self.buffer(bytes);
        }
        let Some(file) = self.file() else {
            return self.buffer(bytes);
        };
        if self.fields().is_some_and(|it| it.buffer_start == 0) {
            // The first byte makes it choose a buffer.
            self.buffer(b" ");
            // SAFETY: it is a stream.
            unsafe { __fpurge(self.stream) };
        }
        match self.drain(file) {
            0 if self.has_room(bytes) => self.buffer(bytes),
            // SAFETY: it reads within the slice.
            0 => unsafe { sheer_write_all(file, bytes.as_ptr(), bytes.len()) },
            error => error,
        }
    }

    fn flush(&mut self) -> i32 {
        match self.file() {
            Some(file) => self.drain(file),
            // SAFETY: it is a stream.
            None if unsafe { fflush(self.stream) } == 0 => 0,
            None => sheer_errno(),
        }
    }
}

impl Drop for Output {
    fn drop(&mut self) {
        sheer_set_errno(self.errno);
        // SAFETY: this value has the lock.
        unsafe { funlockfile(self.stream) };
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn sheer_host_write(bytes: *const u8, count: usize) -> i32 {
    // SAFETY: the caller has `count` bytes.
    Output::lock().write(unsafe { core::slice::from_raw_parts(bytes, count) })
}

#[unsafe(no_mangle)]
extern "C" fn sheer_host_flush() -> i32 {
    Output::lock().flush()
}
