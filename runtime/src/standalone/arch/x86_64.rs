//! x86-64. The allocation pointer is `r15`.

use super::{HANDLER, REGISTERS};
use crate::abi::{Handler, YOUNG_MASK};
use crate::standalone::{exit, frames, heap};
use core::arch::{asm, global_asm};
use core::mem::offset_of;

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

/// Starts to bring an address into the cache.
#[inline(always)]
pub fn prefetch(address: usize) {
    // SAFETY: it is only a hint, and never faults.
    unsafe { asm!("prefetcht0 [{}]", in(reg) address, options(nostack, nomem, preserves_flags)) };
}

global_asm!(
    r#"
.macro sheer_stub name
    .globl \name
    .type \name, @function
    .p2align 4
\name:
.endm

.macro sheer_call_runtime function
    mov [rip + {registers}], r15
    mov [rip + {registers} + 8], rbp
    call \function
    mov r15, [rip + {registers}]
.endm

.macro sheer_preserving_all function
    push rbp
    mov rbp, rsp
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
    .irp register, r11, r10, r9, r8, rdi, rsi, rdx, rcx, rax, rbp
    pop \register
    .endr
    ret
.endm

sheer_stub sheer_enter
    mov rsp, rdi
    mov r15, [rip + {registers}]
    xor ebp, ebp
    call sheer_main
    xor edi, edi
    sheer_call_runtime {exit}

sheer_stub sheer_switch
    .irp register, rbp, rbx, r12, r13, r14, r15
    push \register
    .endr
    mov [rdi], rsp
    test rsi, rsi
    jz 2f
    mov rsp, rsi
    .irp register, r15, r14, r13, r12, rbx, rbp
    pop \register
    .endr
    ret
2:  jmp rdx

sheer_stub sheer_collect
    sheer_preserving_all {collect}

sheer_stub sheer_remember
    push rax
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
    ret
3:  pop rax
    sheer_preserving_all {remember}

sheer_stub sheer_safepoint
    push rbp
    mov rbp, rsp
    sheer_call_runtime rcx
    pop rbp
    ret

sheer_stub sheer_raise
    mov rcx, [rip + {handler}]
    test rcx, rcx
    jz 2f
    mov rax, rdi
    mov rbp, [rcx + {handler_frame}]
    mov rsp, [rcx + {handler_stack}]
    jmp [rcx + {handler_code}]
2:  push rbp
    sheer_call_runtime {uncaught}

sheer_stub sheer_return_barrier
    mov r11, [rip + {barriers}]
2:  sub r11, 16
    cmp [r11], rbp
    jne 2b
    mov [rip + {barriers}], r11
    jmp [r11 + 8]
"#,
    registers = sym REGISTERS,
    handler = sym HANDLER,
    remembered = sym heap::REMEMBERED,
    barriers = sym frames::BARRIERS,
    collect = sym heap::make_room,
    remember = sym heap::remember,
    exit = sym exit::sheer_exit,
    uncaught = sym exit::uncaught,
    young_mask = const YOUNG_MASK as i64,
    handler_frame = const offset_of!(Handler, frame),
    handler_stack = const offset_of!(Handler, stack),
    handler_code = const offset_of!(Handler, code),
);
