//! The system calls of Linux that the runtime uses.

mod errno;
pub mod files;
pub mod processes;
pub mod terminal;

pub use errno::{Errno, Result};

use super::arch::{Context, number, system_call};

pub const STDIN: usize = 0;
pub const STDOUT: usize = 1;
pub const STDERR: usize = 2;

/// Makes a call, again if a signal interrupts it.
///
/// # Safety
/// The arguments must be valid for the call.
unsafe fn call<const N: usize>(number: usize, given: [usize; N]) -> Result<usize> {
    let mut arguments = [0; 6];
    arguments[..N].copy_from_slice(&given);
    loop {
        // SAFETY: the caller vouches for the arguments.
        let result = unsafe { system_call(number, arguments) };
        match Errno(result.wrapping_neg()) {
            Errno::INTERRUPTED => {}
            error @ Errno(1..4096) => return Err(error),
            _ => return Ok(result),
        }
    }
}

/// Reads or writes once, waiting for `event` if the file was left non-blocking.
///
/// # Safety
/// The buffer must be valid for the call.
unsafe fn transfer(number: usize, event: u64, arguments: [usize; 3]) -> Result<usize> {
    loop {
        // SAFETY: the caller vouches for the buffer.
        match unsafe { call(number, arguments) } {
            Err(Errno::WOULD_BLOCK) => {}
            result => return result,
        }
        let mut request = arguments[0] as u64 | event << 32;
        // SAFETY: `request` is one `pollfd`.
        unsafe { call(number::PPOLL, [&raw mut request as usize, 1]) }?;
    }
}

pub fn read(file: usize, buffer: &mut [u8]) -> Result<usize> {
    const POLLIN: u64 = 1;
    let arguments = [file, buffer.as_mut_ptr() as usize, buffer.len()];
    // SAFETY: the kernel writes within the slice.
    unsafe { transfer(number::READ, POLLIN, arguments) }
}

pub fn write_all(file: usize, mut bytes: &[u8]) -> Result<()> {
    const POLLOUT: u64 = 4;
    while !bytes.is_empty() {
        let arguments = [file, bytes.as_ptr() as usize, bytes.len()];
        // SAFETY: the kernel reads within the slice.
        let written = unsafe { transfer(number::WRITE, POLLOUT, arguments) }?;
        bytes = &bytes[written..];
    }
    Ok(())
}

pub fn close(file: usize) -> Result<()> {
    // SAFETY: no memory is involved.
    unsafe { call(number::CLOSE, [file]) }.map(drop)
}

/// Seconds on the monotonic clock.
pub fn clock() -> f64 {
    seconds(1)
}

pub fn time_of_day() -> f64 {
    seconds(0)
}

fn seconds(clock: usize) -> f64 {
    let mut time = [0_i64; 2];
    // SAFETY: `time` is a `timespec`. Neither clock can fail.
    _ = unsafe { call(number::CLOCK_GETTIME, [clock, &raw mut time as usize]) };
    time[0] as f64 + time[1] as f64 * 1e-9
}

pub fn random() -> Result<i64> {
    let mut bits = 0_i64;
    // SAFETY: the kernel writes eight bytes.
    unsafe { call(number::GETRANDOM, [&raw mut bits as usize, 8]) }.map(|_| bits)
}

pub fn exit(status: i64) -> ! {
    loop {
        // SAFETY: no memory is involved.
        _ = unsafe { call(number::EXIT_GROUP, [status as usize]) };
    }
}

/// Maps zeroed memory that is committed as it is touched, at `hint` if that place is free.
pub fn map(hint: usize, size: usize) -> Result<usize> {
    const READ_WRITE: usize = 3;
    const PRIVATE_ANONYMOUS_NORESERVE: usize = 0x4022;
    let arguments = [
        hint,
        size,
        READ_WRITE,
        PRIVATE_ANONYMOUS_NORESERVE,
        usize::MAX,
    ];
    // SAFETY: without `MAP_FIXED` no existing mapping is replaced.
    unsafe { call(number::MMAP, arguments) }
}

/// # Safety
/// Nothing may use the range afterwards.
pub unsafe fn unmap(start: usize, size: usize) {
    // SAFETY: the caller has given the range up. A failure only leaves it mapped.
    _ = unsafe { call(number::MUNMAP, [start, size]) };
}

/// Makes every access to a range fault.
///
/// # Safety
/// Nothing may use the range afterwards.
pub unsafe fn forbid(start: usize, size: usize) -> Result<()> {
    // SAFETY: the caller has given the range up.
    unsafe { call(number::MPROTECT, [start, size, 0]) }.map(drop)
}

/// # Safety
/// Nothing may write to the range afterwards.
pub unsafe fn make_executable(start: usize, size: usize) -> Result<()> {
    const READ_EXECUTE: usize = 5;
    // SAFETY: the caller has given writing up.
    unsafe { call(number::MPROTECT, [start, size, READ_EXECUTE]) }.map(drop)
}

#[derive(Clone, Copy)]
pub enum Advice {
    Discard = 4,
    HugePages = 14,
}

/// # Safety
/// Nothing may rely on the contents of a discarded range.
pub unsafe fn advise(start: usize, size: usize, advice: Advice) {
    // SAFETY: the caller has given the contents up. Advice may be ignored.
    _ = unsafe { call(number::MADVISE, [start, size, advice as usize]) };
}

/// What the kernel tells a handler about a fault: the start of a `siginfo_t`.
#[repr(C)]
pub struct Fault {
    numbers: [i32; 4],
    pub address: usize,
}

/// Runs `handler` on `stack` at the first segmentation fault. It must not return.
pub fn on_fault(
    handler: extern "C" fn(i32, &Fault, &Context) -> !,
    stack: (usize, usize),
) -> Result<()> {
    const SIGSEGV: usize = 11;
    // x86-64 insists on a restorer, although this handler never needs one.
    const SIGINFO_RESTORER_ONSTACK_RESETHAND: usize = 0x8C00_0004;
    let stack = [stack.0, 0, stack.1];
    let handler = handler as usize;
    let action = [handler, SIGINFO_RESTORER_ONSTACK_RESETHAND, handler, 0];
    // SAFETY: the arrays are a `stack_t` and the kernel's `sigaction`.
    unsafe {
        call(number::SIGALTSTACK, [&raw const stack as usize])?;
        call(
            number::SIGACTION,
            [SIGSEGV, &raw const action as usize, 0, 8],
        )
        .map(drop)
    }
}
