//! Start-up, and what the process was started with: arguments, environment and stack.

use super::exit::{self, fail};
use super::memory::{KIB, MIB, Mapping, PAGE};
use super::system::{self, Fault};
use super::text::new_text;
use super::value::{Object, Value};
use super::{Global, arch, heap, output};
use core::ffi::{CStr, c_char};
use core::slice;

const DEFAULT_STACK: usize = 1024 * MIB;
const SMALLEST_STACK: usize = 128 * KIB;
const FAULT_STACK: usize = 128 * KIB;

/// Compiled code probes every page of a large frame, and the runtime's frames are smaller than this.
const GUARD: usize = 2 * PAGE;

struct Process {
    arguments: &'static [*const c_char],
    environment: &'static [*const c_char],
    /// From the bottom up: the fault handler's stack, the guard, and the program's stack.
    stack: Mapping,
}

static PROCESS: Global<Process> = Global::new(Process {
    arguments: &[],
    environment: &[],
    stack: Mapping::EMPTY,
});

/// Runs the program, given the stack that the kernel prepared.
#[unsafe(no_mangle)]
unsafe extern "C" fn sheer_start(initial: *const *const c_char) -> ! {
    // SAFETY: the kernel leaves a count, the arguments, a null, the environment and a null.
    PROCESS.with(|process| unsafe {
        let count = (*initial).addr();
        let environment = initial.add(count + 2);
        let variables = (0..).take_while(|&i| !(*environment.add(i)).is_null());
        process.arguments = slice::from_raw_parts(initial.add(2), count.saturating_sub(1));
        process.environment = slice::from_raw_parts(environment, variables.count());
    });
    output::start();
    let limit = size_setting("SHEER_HEAP_LIMIT").unwrap_or(usize::MAX);
    heap::start(
        limit,
        switch_setting("SHEER_GC_STRESS"),
        switch_setting("SHEER_GC_VERIFY"),
    );
    let top = make_stack(size_setting("SHEER_STACK_LIMIT").unwrap_or(DEFAULT_STACK));
    // SAFETY: the heap and the stack are ready.
    unsafe { arch::sheer_enter(top) }
}

fn make_stack(size: usize) -> usize {
    let below = FAULT_STACK + GUARD;
    let wanted = size.max(SMALLEST_STACK).saturating_add(below);
    let stack = Mapping::between(below + SMALLEST_STACK, wanted);
    // SAFETY: the guard is part of the new mapping.
    let guarded = unsafe { system::forbid(stack.start + FAULT_STACK, GUARD) };
    if let Err(error) = guarded.and(system::on_fault(on_fault, (stack.start, FAULT_STACK))) {
        fail(format_args!("cannot guard the stack: {error}"));
    }
    let top = stack.end();
    stack.prefer_huge_pages(stack.start + below..top.saturating_sub(2 * MIB));
    PROCESS.with(|process| process.stack = stack);
    top
}

extern "C" fn on_fault(_signal: i32, fault: &Fault) -> ! {
    let (start, end) = PROCESS.with(|process| (process.stack.start, process.stack.end()));
    let guard = start + FAULT_STACK..start + FAULT_STACK + GUARD;
    if !guard.contains(&fault.address) {
        exit::crash(format_args!("invalid access at {:#x}", fault.address));
    }
    fail(format_args!(
        "stack overflow: the recursion needs more than {} bytes (SHEER_STACK_LIMIT sets the limit)",
        end - guard.end
    ))
}

/// Gives back the stack well below `frame`, and returns how much is in use above it.
pub fn trim_stack(frame: usize) -> usize {
    PROCESS.with(|Process { stack, .. }| {
        stack.discard(stack.start + FAULT_STACK + GUARD..frame.saturating_sub(4 * MIB));
        stack.end() - frame
    })
}

fn bytes_of(text: *const c_char) -> &'static [u8] {
    // SAFETY: arguments and variables end with a zero byte, and last as long as the process.
    unsafe { CStr::from_ptr(text) }.to_bytes()
}

fn variable(name: &[u8]) -> Option<&'static [u8]> {
    let entries = PROCESS.with(|process| process.environment);
    let value = |&entry| bytes_of(entry).strip_prefix(name)?.strip_prefix(b"=");
    entries
        .iter()
        .find_map(value)
        .filter(|_| !name.contains(&b'='))
}

pub fn switch_setting(name: &str) -> bool {
    !matches!(variable(name.as_bytes()), None | Some(b"" | b"0"))
}

fn size_setting(name: &str) -> Option<usize> {
    let text = variable(name.as_bytes()).filter(|text| !text.is_empty())?;
    crate::abi::parse_size(text).or_else(|| {
        let text = text.escape_ascii();
        fail(format_args!(
            "{name} is \"{text}\", which is not a size such as 512M or 2G"
        ))
    })
}

#[unsafe(no_mangle)]
extern "C" fn sheer_arg_count() -> Value {
    Value::from_int(PROCESS.with(|process| process.arguments.len()) as i64)
}

#[unsafe(no_mangle)]
extern "C" fn sheer_arg(index: Value) -> Object {
    new_text(bytes_of(
        PROCESS.with(|process| process.arguments[index.int() as usize]),
    ))
}

#[unsafe(no_mangle)]
extern "C" fn sheer_has_env(name: Object) -> Value {
    variable(name.bytes()).is_some().into()
}

#[unsafe(no_mangle)]
extern "C" fn sheer_get_env(name: Object) -> Object {
    new_text(variable(name.bytes()).unwrap_or_default())
}

#[unsafe(no_mangle)]
extern "C" fn sheer_clock() -> f64 {
    system::clock()
}
