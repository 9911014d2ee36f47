//! What differs between processors: system calls, and the stubs that compiled code calls.
//!
//! Each target defines these in assembly:
//!
//! | Stub | Convention | Job |
//! |---|---|---|
//! | `sheer_enter(code, stack, frame)` | C | calls compiled code as if from `frame`, on `stack` unless that is zero |
//! | `sheer_trampoline` | jumped to | goes on from a callback's trampoline to its entry point |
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
use crate::abi::Registers;

/// Compiled code stores them itself before it calls C that may call back.
#[unsafe(export_name = "sheer_registers")]
pub static REGISTERS: Global<Registers> = Global::new(Registers { next: 0, frame: 0 });

/// The address of the innermost [`crate::abi::Handler`], or zero.
#[unsafe(export_name = "sheer_handler")]
pub static HANDLER: Global<usize> = Global::new(0);

/// A compiled function without parameters, which only `sheer_enter` may call.
pub type Code = unsafe extern "C" fn();

unsafe extern "C" {
    pub fn sheer_main();
    pub fn sheer_enter(code: Code, stack: usize, frame: usize);
    pub fn sheer_trampoline();
    pub fn sheer_return_barrier();
}

// What the stubs of both targets are written with. Each has an unwind table, and a section of its
// own, so that a program links only what the stubs that it calls need.
//
// gdb follows a backtrace onto a stack at lower addresses only from a function called `__morestack`,
// so that is the local name of the part of `sheer_enter` that is on the program's stack.
//
// The table of the return barrier is a DWARF expression. It finds `BARRIERS` by the word before the stub,
// and takes the return address from the newest entry whose frame is this one.
macro_rules! shared_macros {
    () => {
        r#"
.macro sheer_stub name, before
    .pushsection .text.\name, "ax", @progbits
    .p2align 4
    .ifnb \before
    .quad \before - .
    .endif
    .globl \name
    .type \name, @function
\name:
    .cfi_startproc
.endm

.macro sheer_end name
    .cfi_endproc
    .size \name, . - \name
    .popsection
.endm

.macro sheer_continue_as from, name
    .size \from, . - \from
    .type \name, @function
\name:
.endm

.macro sheer_unwind_barrier return_address, frame
    .cfi_escape 0x16, \return_address, 19   // DW_CFA_val_expression
    .cfi_escape 0x70 + \return_address, 0x74   // breg -12: the word before the stub
    .cfi_escape 0x12, 0x06, 0x22, 0x06   // dup, deref, plus, deref: the top of the list
    .cfi_escape 0x40, 0x1c, 0x12, 0x06   // lit16, minus, dup, deref: the next entry's frame
    .cfi_escape 0x70 + \frame, 0, 0x2e, 0x28, 0xf6, 0xff   // breg 0, ne, bra -10
    .cfi_escape 0x23, 8, 0x06   // plus_uconst 8, deref: its return address
.endm
"#
    };
}
use shared_macros;
