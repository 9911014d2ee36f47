//! What stands in for `start.rs` in a program that has a C library.
//!
//! The runtime's output then goes through C's `stdout`, so that the two keep their order. Built with
//! `--cfg main`, this is instead the `main` of an executable.

#![no_std]
#![cfg(target_os = "linux")]

#[cfg(main)]
core::arch::global_asm!(
    ".globl main",
    ".type main, @function",
    "main:",
    #[cfg(target_arch = "x86_64")]
    "jmp sheer_start",
    #[cfg(target_arch = "aarch64")]
    "b sheer_start",
);

#[cfg(not(main))]
mod host {
    use core::ffi::c_void;

    unsafe extern "C" {
        static stdout: *mut c_void;
        static environ: *const *const u8;
        fn fwrite(bytes: *const u8, size: usize, count: usize, file: *mut c_void) -> usize;
        fn fflush(file: *mut c_void) -> i32;
        fn __errno_location() -> *const i32;
        safe fn exit(status: i32) -> !;
    }

    #[unsafe(no_mangle)]
    unsafe extern "C" fn sheer_host_environment() -> *const *const u8 {
        // SAFETY: the C library has set it.
        unsafe { environ }
    }

    #[unsafe(no_mangle)]
    static sheer_is_hosted: bool = true;

    #[unsafe(no_mangle)]
    unsafe extern "C" fn sheer_host_write(bytes: *const u8, count: usize) -> i32 {
        // SAFETY: the caller has `count` bytes.
        unsafe {
            if fwrite(bytes, 1, count, stdout) == count {
                0
            } else {
                *__errno_location()
            }
        }
    }

    #[unsafe(no_mangle)]
    extern "C" fn sheer_host_flush() -> i32 {
        // SAFETY: `stdout` is a stream.
        unsafe {
            if fflush(stdout) == 0 {
                0
            } else {
                *__errno_location()
            }
        }
    }

    #[unsafe(no_mangle)]
    extern "C" fn sheer_host_exit(status: i32) {
        exit(status)
    }

    // `core` names this symbol, but nothing unwinds. It gives way to another Rust library's.
    core::arch::global_asm!(".weak rust_eh_personality", "rust_eh_personality: ret");
}
