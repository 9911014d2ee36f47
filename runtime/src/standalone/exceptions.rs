//! Exceptions as text, and the end of a program that does not catch one.
//!
//! The runtime knows no types, so it shows little of a payload. A program whose tags have printers
//! leaves a [`REPORTER`], which runs them.

use super::Global;
use super::exit::fail_with;
use super::memory::Vector;
use super::text::new_text;
use super::value::{Object, Value};
use crate::abi::Kind;
use core::fmt::Write;

/// Ends the program with `sheer_uncaught`. It is run at most once.
pub static REPORTER: Global<Option<fn(Object)>> = Global::new(None);

/// Where a raise goes that finds no handler.
pub extern "C" fn unhandled(exception: Object) -> ! {
    if let Some(report) = REPORTER.with(Option::take) {
        report(exception);
    }
    let mut message = Vector::new();
    describe(exception, &mut message);
    uncaught(&message)
}

/// Ends the program with the description of an exception.
pub fn uncaught(message: &[u8]) -> ! {
    fail_with(b"uncaught exception: ", message)
}

#[unsafe(no_mangle)]
extern "C" fn sheer_uncaught(message: Object) -> ! {
    uncaught(message.bytes())
}

#[unsafe(no_mangle)]
extern "C" fn sheer_exn_to_text(exception: Object) -> Object {
    static MESSAGE: Global<Vector<u8>> = Global::new(Vector::new());
    MESSAGE.with(|message| {
        message.clear();
        describe(exception, message);
        // SAFETY: the message lies outside the heap, and no object is used afterwards.
        unsafe { new_text(message) }
    })
}

/// Writes an exception's name, and its payload to the depth of one record.
pub fn describe(exception: Object, out: &mut Vector<u8>) {
    let field = |object: Object| object.field(0).object().expect("a tag, or its name");
    out.extend(field(field(exception)).bytes());
    let payload = exception.field(1);
    match payload.object() {
        None if payload == Value::UNIT => {}
        Some(record) if record.header().kind() == Kind::Block => {
            record
                .fields()
                .iter()
                .for_each(|field| show(field.get(), out));
        }
        _ => show(payload, out),
    }
}

fn show(value: Value, out: &mut Vector<u8>) {
    match value.object().map(|object| (object, object.float())) {
        None => _ = write!(out, " {}", value.int()),
        Some((_, Some(float))) => _ = write!(out, " {float:?}"),
        Some((text, _)) if text.header().kind() == Kind::Text => show_text(text.bytes(), out),
        Some(_) => out.extend(b" _"),
    }
}

fn show_text(text: &[u8], out: &mut Vector<u8>) {
    out.extend(b" \"");
    for &byte in text {
        match byte {
            b'\'' | 0x80.. => out.push(byte),
            _ => byte.escape_ascii().for_each(|byte| out.push(byte)),
        }
    }
    out.push(b'"');
}
