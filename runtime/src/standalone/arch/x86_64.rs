//! x86-64. The allocation pointer is `r15`.

use super::{HANDLER, REGISTERS, shared_macros};
use crate::abi::{Handler, YOUNG_MASK};
use crate::standalone::memory::PAGE;
use crate::standalone::{exceptions, foreign, frames, heap};
use core::arch::{asm, global_asm};
use core::mem::offset_of;
use core::sync::atomic::{AtomicUsize, Ordering};

pub mod number {
    pub const READ: usize = 0;
    pub const WRITE: usize = 1;
    pub const CLOSE: usize = 3;
    pub const LSEEK: usize = 8;
    pub const MMAP: usize = 9;
    pub const MPROTECT: usize = 10;
    pub const MUNMAP: usize = 11;
    pub const SIGACTION: usize = 13;
    pub const IOCTL: usize = 16;
    pub const MADVISE: usize = 28;
    pub const CLONE: usize = 56;
    pub const EXECVE: usize = 59;
    pub const WAIT4: usize = 61;
    pub const FCNTL: usize = 72;
    pub const GETCWD: usize = 79;
    pub const CHDIR: usize = 80;
    pub const SIGALTSTACK: usize = 131;
    pub const GETDENTS: usize = 217;
    pub const CLOCK_GETTIME: usize = 228;
    pub const EXIT_GROUP: usize = 231;
    pub const OPENAT: usize = 257;
    pub const MKDIRAT: usize = 258;
    pub const UNLINKAT: usize = 263;
    pub const RENAMEAT: usize = 264;
    pub const PPOLL: usize = 271;
    pub const DUP3: usize = 292;
    pub const PIPE2: usize = 293;
    pub const GETRANDOM: usize = 318;
    pub const MEMFD_CREATE: usize = 319;
    pub const STATX: usize = 332;
}

/// # Safety
/// The arguments must be valid for the call.
pub unsafe fn system_call(number: usize, [a, b, c, d, e, f]: [usize; 6]) -> usize {
    let result;
    // SAFETY: this is the kernel's convention, and the caller vouches for the arguments.
    unsafe {
        asm!(
            "syscall",
            inlateout("rax") number => result,
            in("rdi") a, in("rsi") b, in("rdx") c, in("r10") d, in("r8") e, in("r9") f,
            lateout("rcx") _, lateout("r11") _,
            options(nostack),
        );
    }
    result
}

/// Reads a word and leaves zero there, in one step that acquires.
pub fn take(word: &AtomicUsize) -> usize {
    word.swap(0, Ordering::Acquire)
}

/// Starts to bring an address into the cache.
#[inline(always)]
pub fn prefetch(address: usize) {
    // SAFETY: it is only a hint, and never faults.
    unsafe { asm!("prefetcht0 [{}]", in(reg) address, options(nostack, nomem, preserves_flags)) };
}

/// What the kernel tells a handler of the registers: the start of a `ucontext_t`.
#[repr(C)]
pub struct Context {
    before: [usize; 15],
    pub frame: usize,
    between: [usize; 4],
    pub stack: usize,
}

/// `lea r11, [. + PAGE]; jmp [r11]`
pub const TRAMPOLINE: [u8; 10] = {
    let [a, b, c, d] = (PAGE as u32 - 7).to_le_bytes();
    [0x4C, 0x8D, 0x1D, a, b, c, d, 0x41, 0xFF, 0x23]
};

/// Has the processor run a trampoline that has just been written. This one does by itself.
///
/// # Safety
/// The address must be mapped.
pub unsafe fn publish_code(_address: usize) {}

global_asm!(
    shared_macros!(),
    r#"
.macro sheer_call_runtime function
    mov [rip + {registers}], r15
    mov [rip + {registers} + 8], rbp
    call \function
    mov r15, [rip + {registers}]
.endm

.macro sheer_push register
    push \register
    .cfi_adjust_cfa_offset 8
    .cfi_rel_offset \register, 0
.endm

.macro sheer_open_frame
    sheer_push rbp
    mov rbp, rsp
    .cfi_def_cfa_register rbp
.endm

.macro sheer_close_frame
    pop rbp
    .cfi_def_cfa rsp, 8
    ret
.endm

.macro sheer_preserving_all function
    sheer_open_frame
    .irp register, rax, rcx, rdx, rsi, rdi, r8, r9, r10, r11
    push \register
    .endr
    sub rsp, 136
    .irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    movsd [rsp + 8 * \n], xmm\n
    .endr
    sheer_call_runtime \function
    .irp n, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15
    movsd xmm\n, [rsp + 8 * \n]
    .endr
    add rsp, 136
    .irp register, r11, r10, r9, r8, rdi, rsi, rdx, rcx, rax
    pop \register
    .endr
    sheer_close_frame
.endm

sheer_stub sheer_enter
    .irp register, rbp, rbx, r12, r13, r14, r15
    sheer_push \register
    .endr
    mov rax, rsp
    .cfi_def_cfa_register rax
    test rsi, rsi
    cmovz rsi, rsp
    and rsi, -16
    lea rsp, [rsi - 16]
    mov [rsp], rax
    .cfi_escape 0x0f, 5, 0x77, 0, 0x06, 0x23, 56   // the frame is at [rsp] + 56
sheer_continue_as sheer_enter, __morestack
    mov r15, [rip + {registers}]
    mov rbp, rdx
    call rdi
    mov [rip + {registers}], r15
    mov rsp, [rsp]
    .cfi_def_cfa rsp, 56
    .irp register, r15, r14, r13, r12, rbx, rbp
    pop \register
    .cfi_adjust_cfa_offset -8
    .endr
    ret
sheer_end __morestack

sheer_stub sheer_trampoline
    mov [rip + {entered}], r11
    jmp [r11 + 8]
sheer_end sheer_trampoline

sheer_stub sheer_collect
    sheer_preserving_all {collect}
sheer_end sheer_collect

sheer_stub sheer_remember
    sheer_push rax
    mov rax, [rdi]
    xor rax, r15
    and rax, {young_mask}
    cmp rax, 1
    je 2f
    mov rax, [rip + {remembered}]
    cmp rax, [rip + {remembered} + 8]
    je 3f
    mov [rax], rdi
    add rax, 8
    mov [rip + {remembered}], rax
2:  pop rax
    .cfi_def_cfa_offset 8
    ret
    .cfi_def_cfa_offset 16
3:  pop rax
    .cfi_def_cfa_offset 8
    .cfi_same_value rax
    sheer_preserving_all {remember}
sheer_end sheer_remember

sheer_stub sheer_safepoint
    sheer_open_frame
    sheer_call_runtime rcx
    sheer_close_frame
sheer_end sheer_safepoint

sheer_stub sheer_raise
    mov rcx, [rip + {handler}]
    test rcx, rcx
    jz 2f
    mov rax, rdi
    .cfi_remember_state
    .cfi_undefined rip
    mov rbp, [rcx + {handler_frame}]
    mov rsp, [rcx + {handler_stack}]
    jmp [rcx + {handler_code}]
    .cfi_restore_state
2:  sheer_push rbp
    sheer_call_runtime {uncaught}
sheer_end sheer_raise

sheer_stub sheer_return_barrier, {barriers}
    .cfi_def_cfa rsp, 0
    sheer_unwind_barrier 16, 6
    .nops 4
    .cfi_undefined rip
    mov r11, [rip + {barriers}]
2:  sub r11, 16
    cmp [r11], rbp
    jne 2b
    mov [rip + {barriers}], r11
    jmp [r11 + 8]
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
