//! What the runtime takes from the C library, and the little that it offers to C and to programs.

unsafe extern "C" {
    static environ: *const *const u8;
    safe fn __errno_location() -> *mut i32;
    safe fn exit(status: i32) -> !;
    safe fn sheer_host_exception() -> *mut *const u8;
    fn sheer_unload();
}

#[unsafe(no_mangle)]
static sheer_is_hosted: bool = true;

#[used]
#[unsafe(link_section = ".fini_array")]
static UNLOAD: unsafe extern "C" fn() = sheer_unload;

#[unsafe(no_mangle)]
unsafe extern "C" fn sheer_host_environment() -> *const *const u8 {
    // SAFETY: the C library has set it.
    unsafe { environ }
}

#[unsafe(no_mangle)]
extern "C" fn sheer_host_exit(status: i32) {
    exit(status)
}

#[unsafe(no_mangle)]
pub extern "C" fn sheer_errno() -> i32 {
    // SAFETY: this is the thread's `errno`.
    unsafe { *__errno_location() }
}

#[unsafe(no_mangle)]
pub extern "C" fn sheer_set_errno(number: i32) {
    // SAFETY: this is the thread's `errno`.
    unsafe { *__errno_location() = number };
}

#[unsafe(no_mangle)]
extern "C" fn sheer_exception() -> *const u8 {
    // SAFETY: this is the thread's variable.
    unsafe { *sheer_host_exception() }
}

// Each thread has one last exception, whichever library raised it: the symbol is weak, so all the
// libraries of a program share it. Rust has no stable way to declare such a variable.
core::arch::global_asm!(
    ".pushsection .tbss.sheer_last_exception, \"awT\", @nobits",
    ".weak sheer_last_exception",
    ".type sheer_last_exception, @tls_object",
    ".size sheer_last_exception, 8",
    ".p2align 3",
    "sheer_last_exception: .zero 8",
    ".popsection",
    ".globl sheer_host_exception",
    ".type sheer_host_exception, @function",
    "sheer_host_exception:",
    #[cfg(target_arch = "x86_64")]
    "mov rax, qword ptr [rip + sheer_last_exception@GOTTPOFF]
     add rax, qword ptr fs:[0]",
    #[cfg(target_arch = "aarch64")]
    "adrp x0, :gottprel:sheer_last_exception
     ldr x0, [x0, :gottprel_lo12:sheer_last_exception]
     mrs x1, tpidr_el0
     add x0, x0, x1",
    "ret",
);

// `core` names this symbol, but nothing unwinds.
core::arch::global_asm!(".weak rust_eh_personality", "rust_eh_personality: ret");
