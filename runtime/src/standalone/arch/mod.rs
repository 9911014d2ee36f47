//! What differs between processors: system calls, and the stubs that compiled code calls.
//!
//! Each target defines these in assembly:
//!
//! | Stub | Convention | Job |
//! |---|---|---|
//! | `sheer_enter(stack)` | C | runs the program on its own stack, then exits |
//! | `sheer_switch(save, resume, start)` | C | saves this stack, and resumes another or, given zero, calls `start` |
//! | `sheer_collect(words)` | preserves all | makes room for an allocation that has overrun the nursery |
//! | `sheer_remember(slot)` | preserves all | records an old slot that is about to point to a young object |
//! | `sheer_safepoint(a, b, c, f)` | C | calls `f(a, b, c)`, which may allocate |
//! | `sheer_raise(exception)` | C | jumps to the innermost handler |
//! | `sheer_return_barrier` | returned to | see [`super::frames`] |

#[cfg(target_arch = "aarch64")]
mod aarch64;
#[cfg(target_arch = "x86_64")]
mod x86_64;

#[cfg(target_arch = "aarch64")]
pub use aarch64::*;
#[cfg(target_arch = "x86_64")]
pub use x86_64::*;

use super::Global;

/// The program's registers while the runtime runs.
#[repr(C)]
pub struct Registers {
    /// The allocation pointer.
    pub next: usize,
    /// The frame pointer of the stub that the program called.
    pub frame: usize,
}

pub static REGISTERS: Global<Registers> = Global::new(Registers { next: 0, frame: 0 });

/// The address of the innermost [`crate::abi::Handler`], or zero.
#[unsafe(export_name = "sheer_handler")]
pub static HANDLER: Global<usize> = Global::new(0);

unsafe extern "C" {
    pub fn sheer_enter(stack: usize) -> !;
    pub fn sheer_switch(save: *mut usize, resume: usize, start: extern "C" fn() -> !);
    pub fn sheer_return_barrier();
}
