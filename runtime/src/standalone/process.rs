//! Start-up, and what the process was started with: its arguments and environment.

use super::exit::{self, fail};
use super::foreign::{self, Turn};
use super::output::Errors;
use super::system::{self, Fault};
use super::text::new_text;
use super::value::{Object, Value};
use super::{Global, arch, heap, host, output, stack, trace};
use core::ffi::{CStr, c_char};
use core::{ptr, slice};

struct Process {
    arguments: &'static [*const c_char],
    environment: *const *const c_char,
}

static PROCESS: Global<Process> = Global::new(Process {
    arguments: &[],
    environment: ptr::null(),
});

/// Runs an executable, given what C's `main` is.
#[unsafe(no_mangle)]
unsafe extern "C" fn sheer_start(
    count: i32,
    arguments: *const *const c_char,
    environment: *const *const c_char,
) -> ! {
    PROCESS.with(|process| {
        // SAFETY: there are `count` arguments, and a null after them.
        process.arguments =
            unsafe { slice::from_raw_parts(arguments.add(1), count.max(1) as usize - 1) };
        process.environment = environment;
    });
    foreign::set_turn(Turn::RUNNING);
    prepare();
    if let Err(error) = system::on_fault(on_fault, (stack::top(), stack::FOR_FAULTS)) {
        fail(format_args!("cannot guard the stack: {error}"));
    }
    // SAFETY: the heap and the stack are ready.
    unsafe { arch::sheer_enter(arch::sheer_main, stack::top(), 0) };
    exit::sheer_exit(Value::UNIT)
}

/// Makes the heap and the stack. A library does no more, since the signals are its host's.
pub fn prepare() {
    output::start();
    let limit = size_setting("SHEER_HEAP_LIMIT").unwrap_or(usize::MAX);
    heap::start(
        limit,
        switch_setting("SHEER_GC_STRESS"),
        switch_setting("SHEER_GC_VERIFY"),
        switch_setting("SHEER_STATS"),
    );
    stack::make(size_setting("SHEER_STACK_LIMIT"));
}

extern "C" fn on_fault(_signal: i32, fault: &Fault, context: &arch::Context) -> ! {
    if !stack::is_guard(fault.address) {
        exit::crash(format_args!("invalid access at {:#x}", fault.address));
    }
    let extent = stack::extent();
    output::flush();
    Errors::print(format_args!(
        "stack overflow: the recursion needs more than {} bytes (SHEER_STACK_LIMIT sets the limit)\n",
        extent.len()
    ));
    trace::report_overflow(context.frame, context.stack.max(extent.start)..extent.end);
    exit::failed()
}

fn bytes_of(text: *const c_char) -> &'static [u8] {
    // SAFETY: arguments and variables end with a zero byte, and last as long as the process.
    unsafe { CStr::from_ptr(text) }.to_bytes()
}

pub fn environment() -> *const *const c_char {
    match host::is_present() {
        true => host::sheer_host_environment(),
        false => PROCESS.with(|process| process.environment),
    }
}

pub fn variable(name: &[u8]) -> Option<&'static [u8]> {
    let first = environment();
    // SAFETY: the entries end with a null, unless C has cleared them all.
    let entry = |index| (!first.is_null()).then(|| unsafe { *first.add(index) });
    let mut entries = (0..).map_while(|index| entry(index).filter(|entry| !entry.is_null()));
    let value = |entry| bytes_of(entry).strip_prefix(name)?.strip_prefix(b"=");
    entries.find_map(value).filter(|_| !name.contains(&b'='))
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
    let argument = PROCESS.with(|process| process.arguments[index.int() as usize]);
    // SAFETY: the bytes lie outside the heap, and no object is used afterwards.
    unsafe { new_text(bytes_of(argument)) }
}

#[unsafe(no_mangle)]
extern "C" fn sheer_has_env(name: Object) -> Value {
    variable(name.bytes()).is_some().into()
}

#[unsafe(no_mangle)]
extern "C" fn sheer_get_env(name: Object) -> Object {
    // SAFETY: the bytes lie outside the heap, and no object is used afterwards.
    unsafe { new_text(variable(name.bytes()).unwrap_or_default()) }
}

#[unsafe(no_mangle)]
extern "C" fn sheer_clock() -> f64 {
    system::clock()
}

#[unsafe(no_mangle)]
extern "C" fn sheer_time_of_day() -> f64 {
    system::time_of_day()
}

#[unsafe(no_mangle)]
extern "C" fn sheer_random_seed() -> Value {
    let seed =
        system::random().unwrap_or_else(|error| fail(format_args!("no random seed: {error}")));
    Value::from_int(seed)
}
