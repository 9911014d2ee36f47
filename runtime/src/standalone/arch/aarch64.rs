//! aarch64. The allocation pointer is `x21`; Cranelift keeps nothing in `x16` and `x17`.

use super::{HANDLER, REGISTERS, shared_macros};
use crate::abi::{Handler, YOUNG_MASK};
use crate::standalone::memory::PAGE;
use crate::standalone::{exceptions, foreign, frames, heap};
use core::arch::{asm, global_asm};
use core::mem::offset_of;
use core::sync::atomic::AtomicUsize;

pub mod number {
    pub const GETCWD: usize = 17;
    pub const DUP3: usize = 24;
    pub const FCNTL: usize = 25;
    pub const IOCTL: usize = 29;
    pub const MKDIRAT: usize = 34;
    pub const UNLINKAT: usize = 35;
    pub const RENAMEAT: usize = 38;
    pub const CHDIR: usize = 49;
    pub const OPENAT: usize = 56;
    pub const CLOSE: usize = 57;
    pub const PIPE2: usize = 59;
    pub const GETDENTS: usize = 61;
    pub const LSEEK: usize = 62;
    pub const READ: usize = 63;
    pub const WRITE: usize = 64;
    pub const PPOLL: usize = 73;
    pub const EXIT_GROUP: usize = 94;
    pub const CLOCK_GETTIME: usize = 113;
    pub const SIGALTSTACK: usize = 132;
    pub const SIGACTION: usize = 134;
    pub const MUNMAP: usize = 215;
    pub const CLONE: usize = 220;
    pub const EXECVE: usize = 221;
    pub const MMAP: usize = 222;
    pub const MPROTECT: usize = 226;
    pub const MADVISE: usize = 233;
    pub const WAIT4: usize = 260;
    pub const GETRANDOM: usize = 278;
    pub const MEMFD_CREATE: usize = 279;
    pub const STATX: usize = 291;
}

/// # Safety
/// The arguments must be valid for the call.
pub unsafe fn system_call(number: usize, [a, b, c, d, e, f]: [usize; 6]) -> usize {
    let result;
    // SAFETY: this is the kernel's convention, and the caller vouches for the arguments.
    unsafe {
        asm!(
            "svc 0",
            in("x8") number,
            inlateout("x0") a => result,
            in("x1") b, in("x2") c, in("x3") d, in("x4") e, in("x5") f,
            options(nostack),
        );
    }
    result
}

/// Reads a word and leaves zero there, in one step that acquires. Rust's own `swap` would ask the C
/// library which instructions there are.
pub fn take(word: &AtomicUsize) -> usize {
    let taken;
    // SAFETY: it changes only the word, and does that atomically.
    unsafe {
        asm!(
            "2: ldaxr {taken}, [{word}]",
            "stxr {failed:w}, xzr, [{word}]",
            "cbnz {failed:w}, 2b",
            word = in(reg) word, taken = out(reg) taken, failed = out(reg) _,
            options(nostack, preserves_flags),
        );
    }
    taken
}

/// Starts to bring an address into the cache.
#[inline(always)]
pub fn prefetch(address: usize) {
    // SAFETY: it is only a hint, and never faults.
    unsafe {
        asm!("prfm pldl1keep, [{}]", in(reg) address, options(nostack, nomem, preserves_flags))
    };
}

/// What the kernel tells a handler of the registers: the start of a `ucontext_t`.
#[repr(C)]
pub struct Context {
    before: [usize; 52],
    pub frame: usize,
    link: usize,
    pub stack: usize,
}

/// `adr x16, . + PAGE; ldr x17, [x16]; br x17`
pub const TRAMPOLINE: [u32; 3] = [0x1000_0010 | (PAGE as u32) << 3, 0xF940_0211, 0xD61F_0220];

/// Has the processor run a trampoline that has just been written, which lies in one cache line.
///
/// # Safety
/// The address must be mapped.
pub unsafe fn publish_code(address: usize) {
    // SAFETY: these only bring the caches up to date.
    unsafe {
        asm!(
            "dc cvau, {0}", "dsb ish", "ic ivau, {0}", "dsb ish", "isb",
            in(reg) address,
            options(nostack, preserves_flags),
        );
    }
}

global_asm!(
    shared_macros!(),
    r#"
.macro sheer_address register, symbol
    adrp \register, \symbol
    add \register, \register, :lo12:\symbol
.endm

.macro sheer_call_runtime branch, function
    sheer_address x16, {registers}
    stp x21, x29, [x16]
    \branch \function
    sheer_address x16, {registers}
    ldr x21, [x16]
.endm

.macro sheer_each_volatile operation
    .irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 18
    \operation x\n, [sp, 8 * \n]
    .endr
    .irp n, 0, 1, 2, 3, 4, 5, 6, 7, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30, 31
    \operation d\n, [sp, 160 + 8 * \n]
    .endr
.endm

.macro sheer_each_preserved operation
    .irp n, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30
    \operation x\n, [sp, 8 * (\n - 19)]
    .endr
    .irp n, 8, 9, 10, 11, 12, 13, 14, 15
    \operation d\n, [sp, 96 + 8 * (\n - 8)]
    .endr
.endm

.macro sheer_open_frame
    stp x29, x30, [sp, -16]!
    .cfi_def_cfa_offset 16
    .cfi_offset x29, -16
    .cfi_offset x30, -8
    mov x29, sp
    .cfi_def_cfa_register x29
.endm

.macro sheer_close_frame
    ldp x29, x30, [sp], 16
    .cfi_def_cfa sp, 0
    .cfi_same_value x29
    .cfi_same_value x30
    ret
.endm

.macro sheer_preserving_all function
    sheer_open_frame
    sub sp, sp, 416
    sheer_each_volatile str
    sheer_call_runtime bl, \function
    sheer_each_volatile ldr
    mov sp, x29
    sheer_close_frame
.endm

sheer_stub sheer_enter
    sub sp, sp, 160
    .cfi_def_cfa_offset 160
    sheer_each_preserved str
    .irp n, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30
    .cfi_offset x\n, 8 * (\n - 19) - 160
    .endr
    mov x16, sp
    .cfi_def_cfa_register x16
    cmp x1, 0
    csel x1, x16, x1, eq
    sub sp, x1, 16
    str x16, [sp]
    .cfi_escape 0x0f, 6, 0x8f, 0, 0x06, 0x23, 0xa0, 0x01   // the frame is at [sp] + 160
sheer_continue_as sheer_enter, __morestack
    sheer_address x16, {registers}
    ldr x21, [x16]
    mov x29, x2
    blr x0
    sheer_address x16, {registers}
    str x21, [x16]
    ldr x16, [sp]
    mov sp, x16
    .cfi_def_cfa sp, 160
    sheer_each_preserved ldr
    add sp, sp, 160
    .cfi_def_cfa_offset 0
    ret
sheer_end __morestack

sheer_stub sheer_trampoline
    sheer_address x17, {entered}
    str x16, [x17]
    ldr x17, [x16, 8]
    br x17
sheer_end sheer_trampoline

sheer_stub sheer_collect
    sheer_preserving_all {collect}
sheer_end sheer_collect

sheer_stub sheer_remember
    ldr x16, [x0]
    eor x16, x16, x21
    and x16, x16, {young_mask}
    cmp x16, 1
    b.eq 2f
    sheer_address x16, {remembered}
    ldp x16, x17, [x16]
    cmp x16, x17
    b.eq 3f
    str x0, [x16], 8
    sheer_address x17, {remembered}
    str x16, [x17]
2:  ret
3:  sheer_preserving_all {remember}
sheer_end sheer_remember

sheer_stub sheer_safepoint
    sheer_open_frame
    sheer_call_runtime blr, x3
    sheer_close_frame
sheer_end sheer_safepoint

sheer_stub sheer_raise
    sheer_address x16, {handler}
    ldr x16, [x16]
    cbz x16, 2f
    .cfi_remember_state
    .cfi_undefined x30
    ldr x29, [x16, {handler_frame}]
    ldr x17, [x16, {handler_stack}]
    ldr x16, [x16, {handler_code}]
    mov sp, x17
    br x16
    .cfi_restore_state
2:  sheer_open_frame
    sheer_call_runtime bl, {uncaught}
sheer_end sheer_raise

sheer_stub sheer_return_barrier, {barriers}
    sheer_unwind_barrier 30, 29
    nop
    .cfi_undefined x30
    sheer_address x15, {barriers}
    ldr x14, [x15]
2:  ldp x16, x17, [x14, -16]!
    cmp x16, x29
    b.ne 2b
    str x14, [x15]
    br x17
sheer_end sheer_return_barrier
"#,
    registers = sym REGISTERS,
    handler = sym HANDLER,
    remembered = sym heap::REMEMBERED,
    barriers = sym frames::BARRIERS,
    collect = sym heap::make_room,
    remember = sym heap::remember,
    entered = sym foreign::ENTERED,
    uncaught = sym exceptions::unhandled,
    young_mask = const YOUNG_MASK as i64,
    handler_frame = const offset_of!(Handler, frame),
    handler_stack = const offset_of!(Handler, stack),
    handler_code = const offset_of!(Handler, code),
);
