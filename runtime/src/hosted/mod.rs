//! What stands in for `start.rs` in a program that has a C library.
//!
//! Built with `--cfg main`, this is instead the `main` of an executable.

#![no_std]
#![cfg(target_os = "linux")]

#[cfg(not(main))]
mod library;
#[cfg(not(main))]
mod output;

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
