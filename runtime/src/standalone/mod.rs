//! The library that compiled programs link with.
//!
//! A program runs on one thread at a time, and the runtime calls into it only when C does. Each exported
//! function takes and returns words in the C convention; those that allocate are reached through
//! `sheer_safepoint`, which records where the program stopped.

mod allocator;
mod arch;
mod arrays;
mod children;
mod digits;
mod directories;
mod equal;
mod evaluation;
mod exceptions;
mod exit;
mod failure;
mod files;
mod foreign;
mod frames;
mod heap;
mod host;
mod input;
mod integer;
mod math;
mod memory;
mod output;
mod process;
mod stack;
mod streams;
mod system;
mod text;
mod trace;
mod value;

use core::cell::UnsafeCell;

/// State that lasts as long as the process.
#[repr(transparent)]
struct Global<T>(UnsafeCell<T>);

// SAFETY: there is one thread.
unsafe impl<T> Sync for Global<T> {}

impl<T> Global<T> {
    const fn new(value: T) -> Self {
        Self(UnsafeCell::new(value))
    }

    /// Lends the state to `action`, which must not ask for it again unless it never returns.
    fn with<R>(&self, action: impl FnOnce(&mut T) -> R) -> R {
        // SAFETY: there is one thread, and no action that returns re-enters its own state.
        action(unsafe { &mut *self.0.get() })
    }
}
