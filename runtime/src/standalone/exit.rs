//! The ways out of a program. Each of them flushes the output first.

use super::foreign::{self, Turn};
use super::output::{self, Errors};
use super::value::{Object, Value};
use super::{Global, heap, host, process, system, trace};
use core::fmt;

/// The status of a program that failed.
const FAILED: i64 = 2;

/// The status when Sheer itself is at fault.
const CRASHED: i64 = 70;

fn print_counters() {
    let program = &heap::sheer_program;
    // SAFETY: the compiler set this many words aside, and the program has stopped.
    let counters: &[u64] = unsafe {
        core::slice::from_raw_parts(program.counters as _, program.counters_count as usize)
    };
    for (index, count) in counters.iter().enumerate().filter(|it| *it.1 > 0) {
        Errors::print(format_args!("counter_{index}: {count}\n"));
    }
}

/// What a program that has used streams must do last. It says whether all went well. Being set only
/// by such a program, it is not linked into any other.
pub static EPILOGUE: Global<Option<fn() -> bool>> = Global::new(None);

/// Says whether all went well. If so it may be run again, since C may yet call the program.
pub fn run_epilogue() -> bool {
    let epilogue = EPILOGUE.with(Option::take);
    let went_well = epilogue.is_none_or(|epilogue| epilogue());
    EPILOGUE.with(|again| *again = epilogue.filter(|_| went_well));
    went_well
}

/// Ends the process, and leaves C's handlers to find `turn` if they call the program.
fn finish(mut status: i64, turn: Turn) -> ! {
    static IS_EXITING: Global<bool> = Global::new(false);
    if !run_epilogue() {
        status = FAILED;
    }
    if process::switch_setting("SHEER_STATS") {
        heap::statistics(|name, number| Errors::print(format_args!("{name}: {number}\n")));
        print_counters();
    }
    foreign::set_turn(turn);
    if !IS_EXITING.with(|it| core::mem::replace(it, true)) {
        host::sheer_host_exit(status as i32);
    }
    system::exit(status)
}

#[unsafe(no_mangle)]
pub extern "C" fn sheer_exit(status: Value) -> ! {
    output::flush();
    finish(status.int(), Turn::EXITING)
}

/// Ends a program whose failure has been reported.
pub fn failed() -> ! {
    finish(FAILED, Turn::FAILED)
}

pub fn fail(reason: fmt::Arguments) -> ! {
    output::flush();
    fail_unflushed(reason)
}

pub fn fail_unflushed(reason: fmt::Arguments) -> ! {
    Errors::print(format_args!("{reason}\n"));
    failed()
}

pub fn crash(reason: fmt::Arguments) -> ! {
    output::flush();
    let culprit = if host::is_present() {
        "Sheer or in C code"
    } else {
        "Sheer"
    };
    Errors::print(format_args!(
        "internal error, a bug in {culprit}: {reason}\n"
    ));
    system::exit(CRASHED)
}

#[cfg(not(test))]
#[panic_handler]
fn panic(panic: &core::panic::PanicInfo) -> ! {
    crash(format_args!("{}", panic.message()))
}

#[unsafe(no_mangle)]
extern "C" fn sheer_error(message: Object) -> ! {
    fail_with(b"error: ", message.bytes())
}

pub fn fail_with(heading: &[u8], message: &[u8]) -> ! {
    output::flush();
    for part in [heading, message, b"\n"] {
        Errors::bytes(part);
    }
    trace::report();
    failed()
}
