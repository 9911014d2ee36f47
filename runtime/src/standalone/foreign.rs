//! Data from C, and calls from it.
//!
//! A library's program runs on its own stack, as a coroutine. `sheer_call` resumes it with a call,
//! and `sheer_next_call` hands the answer back and waits for another.

use super::arch::sheer_switch;
use super::exit::{self, fail};
use super::memory::Vector;
use super::text::{new_text, sheer_bytes_make};
use super::value::{Object, Value};
use super::{Global, process};
use core::ffi::{CStr, c_char};
use core::ptr;

struct Call {
    /// The saved stack pointers of C and of the program. Each is zero until it has one.
    stacks: [usize; 2],
    in_progress: bool,
    export: usize,
    arguments: *const Value,
    answer: Value,
    raised: bool,
    /// A text or an exception that is answered, and a zero byte.
    text: Vector<u8>,
}

static CALL: Global<Call> = Global::new(Call {
    stacks: [0; 2],
    in_progress: false,
    export: 0,
    arguments: ptr::null(),
    answer: Value::UNIT,
    raised: false,
    text: Vector::new(),
});

/// Saves the side that is running, and resumes the other, or starts it.
fn switch(from: usize, to: usize) {
    let (save, resume) = CALL.with(|call| (&raw mut call.stacks[from], call.stacks[to]));
    // SAFETY: `resume` is zero, or is what the other side saved when it last switched to this one.
    unsafe { sheer_switch(save, resume, process::start_library) }
}

/// Takes note that the program is running. It has one stack, so it cannot be entered twice.
pub fn begin() {
    if CALL.with(|call| core::mem::replace(&mut call.in_progress, true)) {
        fail(format_args!(
            "C called an exported function while the program was running"
        ));
    }
}

/// Runs an export. Its arguments and answer are words, or the bits of floats.
#[unsafe(no_mangle)]
extern "C" fn sheer_call(export: usize, arguments: *const Value) -> Value {
    begin();
    if CALL.with(|call| call.stacks[1]) == 0 {
        switch(0, 1);
    }
    CALL.with(|call| (call.export, call.arguments, call.raised) = (export, arguments, false));
    switch(0, 1);
    CALL.with(|call| {
        call.in_progress = false;
        core::mem::replace(&mut call.answer, Value::UNIT)
    })
}

/// An executable has nobody to wait for.
#[unsafe(no_mangle)]
extern "C" fn sheer_next_call() -> Value {
    if CALL.with(|call| call.stacks[0]) == 0 {
        exit::sheer_exit(Value::UNIT);
    }
    switch(1, 0);
    Value::from_int(CALL.with(|call| call.export) as i64)
}

#[unsafe(no_mangle)]
extern "C" fn sheer_call_word(index: Value) -> Value {
    // SAFETY: the entry point stored every argument that the program asks for.
    CALL.with(|call| unsafe { *call.arguments.add(index.int() as usize) })
}

#[unsafe(no_mangle)]
extern "C" fn sheer_call_float(index: Value) -> f64 {
    f64::from_bits(sheer_call_word(index).0 as u64)
}

#[unsafe(no_mangle)]
extern "C" fn sheer_answer(word: Value) {
    CALL.with(|call| call.answer = word);
}

#[unsafe(no_mangle)]
extern "C" fn sheer_answer_float(x: f64) {
    sheer_answer(Value(x.to_bits() as usize));
}

fn keep_text(write: impl FnOnce(&mut Vector<u8>)) -> Value {
    CALL.with(|Call { text, .. }| {
        text.clear();
        write(text);
        text.push(0);
        Value::from_int(text.as_ptr() as i64)
    })
}

#[unsafe(no_mangle)]
extern "C" fn sheer_answer_text(text: Object) {
    sheer_answer(keep_text(|kept| kept.extend(text.bytes())));
}

#[unsafe(no_mangle)]
extern "C" fn sheer_answer_exception(exception: Object) {
    keep_text(|kept| exit::describe(exception, kept));
    CALL.with(|call| call.raised = true);
}

#[unsafe(no_mangle)]
extern "C" fn sheer_exception() -> *const u8 {
    CALL.with(|call| {
        if call.raised {
            call.text.as_ptr()
        } else {
            ptr::null()
        }
    })
}

/// C may point into an object that it was lent, which making room would move.
#[unsafe(no_mangle)]
extern "C" fn sheer_text_from_c(address: Value) -> Object {
    static COPY: Global<Vector<u8>> = Global::new(Vector::new());
    COPY.with(|copy| {
        copy.clear();
        if address != Value::UNIT {
            // SAFETY: the declaration says that this is a string.
            copy.extend(unsafe { CStr::from_ptr(address.int() as *const c_char) }.to_bytes());
        }
        // SAFETY: the bytes lie outside the heap, and no object is used afterwards.
        unsafe { new_text(copy) }
    })
}

#[unsafe(no_mangle)]
extern "C" fn sheer_bytes_from_c(address: Value, count: Value) -> Object {
    // SAFETY: no object is in use.
    let mut bytes = unsafe { sheer_bytes_make(count) };
    if count != Value::UNIT {
        // SAFETY: the declaration says that C has this many bytes, and nothing points to the copy.
        unsafe {
            let given = core::slice::from_raw_parts(address.int() as _, count.int() as usize);
            bytes.bytes_mut().copy_from_slice(given);
        }
    }
    bytes
}

/// Writes only the bytes that changed, so that C may pass memory which cannot be written.
#[unsafe(no_mangle)]
extern "C" fn sheer_bytes_to_c(bytes: Object, address: Value) {
    for (index, &byte) in bytes.bytes().iter().enumerate() {
        // SAFETY: the bytes were copied from here.
        unsafe {
            let place = (address.int() as *mut u8).add(index);
            if place.read_volatile() != byte {
                place.write_volatile(byte);
            }
        }
    }
}
