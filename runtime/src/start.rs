//! What a C library would supply: the entry point and the `mem*` functions.
//!
//! This is an object of its own, so that a program which has a C library can link the rest of the
//! runtime without it. `no_builtins` stops the compiler from turning these loops into calls to
//! themselves.

#![no_std]
#![no_builtins]
#![cfg(target_os = "linux")]

// The kernel leaves a count, the arguments, a null, the environment and a null.
#[cfg(target_arch = "x86_64")]
core::arch::global_asm!(
    ".globl _start",
    "_start:",
    "mov rdi, [rsp]",
    "lea rsi, [rsp + 8]",
    "lea rdx, [rsi + 8 * rdi + 8]",
    "call sheer_start"
);

#[cfg(target_arch = "aarch64")]
core::arch::global_asm!(
    ".globl _start",
    "_start:",
    "ldr x0, [sp]",
    "add x1, sp, 8",
    "add x2, x1, x0, lsl 3",
    "add x2, x2, 8",
    "bl sheer_start"
);

#[unsafe(no_mangle)]
static sheer_is_hosted: bool = false;

// The rest of what `hosted` defines. Only the last is ever called.
core::arch::global_asm!(
    ".irp name, environment, write, flush, exception, exit",
    ".globl sheer_host_\\name",
    "sheer_host_\\name:",
    ".endr",
    "ret"
);

/// What one instruction moves.
#[cfg(target_arch = "x86_64")]
type Chunk = core::arch::x86_64::__m128i;
#[cfg(target_arch = "aarch64")]
type Chunk = u128;
const CHUNK: usize = size_of::<Chunk>();

/// Copies upwards.
#[unsafe(no_mangle)]
unsafe extern "C" fn memcpy(to: *mut u8, from: *const u8, length: usize) -> *mut u8 {
    let mut at = 0;
    // SAFETY: both ranges hold `length` bytes, and every access ends within `length`.
    unsafe {
        while length - at >= 4 * CHUNK {
            for index in 0..4 {
                let chunk = from.add(at).cast::<Chunk>().add(index).read_unaligned();
                to.add(at).cast::<Chunk>().add(index).write_unaligned(chunk);
            }
            at += 4 * CHUNK;
        }
        while length - at >= CHUNK {
            let chunk = from.add(at).cast::<Chunk>().read_unaligned();
            to.add(at).cast::<Chunk>().write_unaligned(chunk);
            at += CHUNK;
        }
        while at < length {
            *to.add(at) = *from.add(at);
            at += 1;
        }
    }
    to
}

#[unsafe(no_mangle)]
unsafe extern "C" fn memmove(to: *mut u8, from: *const u8, length: usize) -> *mut u8 {
    // SAFETY: both ranges hold `length` bytes, and each direction reads a byte before writing it.
    unsafe {
        if to.addr().wrapping_sub(from.addr()) >= length {
            return memcpy(to, from, length);
        }
        let mut at = length;
        while at >= CHUNK {
            at -= CHUNK;
            let chunk = from.add(at).cast::<Chunk>().read_unaligned();
            to.add(at).cast::<Chunk>().write_unaligned(chunk);
        }
        for at in (0..at).rev() {
            *to.add(at) = *from.add(at);
        }
    }
    to
}

#[unsafe(no_mangle)]
unsafe extern "C" fn memset(to: *mut u8, byte: i32, length: usize) -> *mut u8 {
    for at in 0..length {
        // SAFETY: the range holds `length` bytes.
        unsafe { *to.add(at) = byte as u8 };
    }
    to
}

#[unsafe(no_mangle)]
unsafe extern "C" fn memcmp(left: *const u8, right: *const u8, length: usize) -> i32 {
    for at in 0..length {
        // SAFETY: both ranges hold `length` bytes.
        let difference = unsafe { i32::from(*left.add(at)) - i32::from(*right.add(at)) };
        if difference != 0 {
            return difference;
        }
    }
    0
}

#[unsafe(no_mangle)]
unsafe extern "C" fn bcmp(left: *const u8, right: *const u8, length: usize) -> i32 {
    // SAFETY: the two functions ask the same of their callers.
    unsafe { memcmp(left, right, length) }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn strlen(text: *const u8) -> usize {
    let mut length = 0;
    // SAFETY: the text ends with a zero byte.
    while unsafe { *text.add(length) } != 0 {
        length += 1;
    }
    length
}

/// `core` names this symbol, but nothing unwinds.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}
