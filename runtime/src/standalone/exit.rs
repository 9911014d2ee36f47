//! The ways out of a program. Each of them flushes the output first.

use super::output::{self, Errors};
use super::value::{Object, Value};
use super::{heap, process, system};
use crate::abi::Kind;
use core::fmt;

/// The status of a program that failed.
const FAILED: i64 = 2;

/// The status when Sheer itself is at fault.
const CRASHED: i64 = 70;

fn finish(status: i64) -> ! {
    if process::switch_setting("SHEER_STATS") {
        heap::statistics(|name, number| Errors::print(format_args!("{name}: {number}\n")));
    }
    system::exit(status)
}

#[unsafe(no_mangle)]
pub extern "C" fn sheer_exit(status: Value) -> ! {
    output::flush();
    finish(status.int())
}

pub fn fail(reason: fmt::Arguments) -> ! {
    output::flush();
    Errors::print(format_args!("{reason}\n"));
    finish(FAILED)
}

pub fn crash(reason: fmt::Arguments) -> ! {
    output::flush();
    Errors::print(format_args!("internal error, a bug in Sheer: {reason}\n"));
    system::exit(CRASHED)
}

#[cfg(not(test))]
#[panic_handler]
fn panic(panic: &core::panic::PanicInfo) -> ! {
    crash(format_args!("{}", panic.message()))
}

#[unsafe(no_mangle)]
extern "C" fn sheer_error(message: Object) -> ! {
    output::flush();
    Errors::bytes(b"error: ");
    Errors::bytes(message.bytes());
    fail(format_args!(""))
}

pub extern "C" fn uncaught(exception: Object) -> ! {
    let field = |object: Object| object.fields()[0].object().expect("a tag, or its name");
    output::flush();
    Errors::bytes(b"uncaught exception: ");
    Errors::bytes(field(field(exception)).bytes());
    let payload = exception.fields()[1];
    match payload.object() {
        None if payload == Value::UNIT => {}
        Some(record) if record.header().kind() == Kind::Block => {
            record.fields().iter().copied().for_each(show);
        }
        _ => show(payload),
    }
    fail(format_args!(""))
}

fn show(value: Value) {
    match value
        .object()
        .map(|object| (object, object.header().kind()))
    {
        None => Errors::print(format_args!(" {}", value.int())),
        Some((float, Kind::Float)) => Errors::print(format_args!(" {:?}", float.float(0))),
        Some((text, Kind::Text)) => show_text(text.bytes()),
        Some(_) => Errors::bytes(b" _"),
    }
}

fn show_text(text: &[u8]) {
    Errors::bytes(b" \"");
    for &byte in text {
        match byte {
            b'\'' | 0x80.. => Errors::bytes(&[byte]),
            _ => Errors::print(format_args!("{}", byte.escape_ascii())),
        }
    }
    Errors::bytes(b"\"");
}
