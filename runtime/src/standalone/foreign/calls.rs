//! Calls from C into the program.
//!
//! The program runs on its own stack, and so does the C that it calls. When that calls back, the
//! program's new frames go on top, and the first of them links to the frame that called out. So the
//! collector steps over C's frames, and a handler in the first frames keeps exceptions from them.
//!
//! ```text
//! main ← f ← (call out) | qsort ← entry point ← sheer_call ← sheer_enter | respond ← compare
//!                ↑─────────────────────────────────────────────────────────────┘
//! ```

use super::callbacks;
use crate::abi::CALLBACK;
use crate::standalone::arch::{self, Code, HANDLER, sheer_enter, sheer_main};
use crate::standalone::exit::{self, fail};
use crate::standalone::heap::{Stable, sheer_program};
use crate::standalone::memory::Vector;
use crate::standalone::value::{Object, Value};
use crate::standalone::{Global, exceptions, host, process, stack};
use core::sync::atomic::{AtomicUsize, Ordering};
use core::{mem, ptr};

/// What a call from C would find. Any other number is the frame that has called out to C.
#[derive(Clone, Copy, PartialEq)]
#[repr(transparent)]
pub struct Turn(usize);

impl Turn {
    /// The program is running, or is in a call that was declared not to call back.
    pub const RUNNING: Self = Self(0);
    /// It is a library that has yet to run its top level.
    const UNSTARTED: Self = Self(1);
    /// It is a library with no call in progress.
    const IDLE: Self = Self(2);
    /// It has ended, and C runs what was registered with `atexit`.
    pub const EXITING: Self = Self(3);
    /// The same after a failure, when the program is in no state to run.
    pub const FAILED: Self = Self(4);

    fn frame(self) -> Option<usize> {
        (self.0 > Self::FAILED.0).then_some(self.0)
    }
}

/// Compiled code sets it around a call of C.
#[unsafe(export_name = "sheer_turn")]
static TURN: AtomicUsize = AtomicUsize::new(Turn::UNSTARTED.0);

pub fn set_turn(turn: Turn) {
    if turn == Turn::EXITING {
        HANDLER.with(|handler| *handler = 0);
    }
    TURN.store(turn.0, Ordering::Release);
}

/// The innermost call from C.
struct Call {
    closure: Value,
    /// Words, or the bits of floats and of integers that a word cannot hold. So is the answer.
    arguments: *const Value,
    answer: Value,
    has_raised: bool,
    /// What becomes of an exception.
    fate: Fate,
}

#[derive(Clone, Copy, PartialEq)]
enum Fate {
    /// C may ask for its description.
    Described,
    /// It is also raised again, when the C that the program called returns.
    Postponed,
    /// Nobody is left to ask.
    Uncaught,
}

static CALL: Global<Call> = Global::new(Call {
    closure: Value::UNIT,
    arguments: ptr::null(),
    answer: Value::UNIT,
    has_raised: false,
    fate: Fate::Described,
});

/// The last text or exception that was answered, and a zero byte.
static TEXT: Global<Vector<u8>> = Global::new(Vector::new());

/// The closure of each export, by the index of its declaration, or else an integer.
static EXPORTS: Global<Vector<Stable>> = Global::new(Vector::new());

/// The exception of a callback, until the C that called it returns. Only its printer runs meanwhile.
static POSTPONED: Global<Option<Stable>> = Global::new(None);

fn postponed() -> Option<Object> {
    POSTPONED.with(|it| *it)?.get().object()
}

fn postpone(exception: Object) {
    POSTPONED
        .with(|it| *it.get_or_insert_with(Stable::new))
        .set(exception.into());
}

/// Has an uncaught exception postponed, for `closure` to take and report.
#[unsafe(no_mangle)]
extern "C" fn sheer_on_uncaught(closure: Value) {
    static CLOSURE: Global<Option<Stable>> = Global::new(None);
    fn report(exception: Object) {
        postpone(exception);
        let closure = CLOSURE.with(|it| *it).map_or(Value::UNIT, Stable::get);
        CALL.with(|call| call.closure = closure);
        // SAFETY: a program that leaves a reporter has `respond`. The frames that raised never run
        // again, so the new ones need no link to them.
        unsafe { sheer_enter(mem::transmute::<u64, Code>(sheer_program.respond), 0, 0) };
    }
    CLOSURE
        .with(|it| *it.get_or_insert_with(Stable::new))
        .set(closure);
    exceptions::REPORTER.with(|reporter| *reporter = Some(report));
}

fn export(index: usize) -> Stable {
    EXPORTS.with(|exports| {
        (exports.len()..=index).for_each(|_| exports.push(Stable::new()));
        exports[index]
    })
}

#[unsafe(no_mangle)]
extern "C" fn sheer_export(index: Value, closure: Value) {
    export(index.int() as usize).set(closure);
}

/// Runs an export, or the callback that has just been entered, by way of the program's `respond`.
#[unsafe(no_mangle)]
extern "C" fn sheer_call(index: usize, arguments: *const Value, respond: Code) -> Value {
    let mut turn = Turn(arch::take(&TURN));
    match turn {
        Turn::RUNNING => sheer_overlap(),
        Turn::FAILED => {
            set_turn(turn);
            return Value::UNIT;
        }
        Turn::UNSTARTED => {
            process::prepare();
            // SAFETY: the heap and the stack are ready, and the stack is empty.
            unsafe { sheer_enter(sheer_main, stack::top(), 0) };
            turn = Turn::IDLE;
        }
        _ => {}
    }
    let (closure, fate) = match (index, turn) {
        (CALLBACK, Turn::IDLE) => (callbacks::entered(), Fate::Described),
        (CALLBACK, Turn::EXITING) => (callbacks::entered(), Fate::Uncaught),
        (CALLBACK, _) => (callbacks::entered(), Fate::Postponed),
        _ => (export(index).get(), Fate::Described),
    };
    let answer = run(closure, arguments, fate, || {
        let stack = if turn == Turn::IDLE { stack::top() } else { 0 };
        // SAFETY: an idle program's stack is empty. Any other waits in C, below this frame or on
        // another thread, with its frames as the collector expects them.
        unsafe { sheer_enter(respond, stack, turn.frame().unwrap_or(0)) }
    });
    host::set_exception(answer.map_or_else(|| TEXT.with(|text| text.as_ptr()), |_| ptr::null()));
    TURN.store(turn.0, Ordering::Release);
    answer.unwrap_or(Value::UNIT)
}

/// The answer to a call, unless it ends with the exception that [`TEXT`] describes.
fn run(closure: Value, arguments: *const Value, fate: Fate, enter: impl FnOnce()) -> Option<Value> {
    if postponed().is_some() {
        return None;
    }
    if closure.object().is_none() {
        keep_text(|text| text.extend(b"Undefined"));
        return None;
    }
    let call = Call {
        closure,
        arguments,
        answer: Value::UNIT,
        has_raised: false,
        fate,
    };
    let outer = CALL.with(|current| mem::replace(current, call));
    enter();
    let call = CALL.with(|current| mem::replace(current, outer));
    if call.has_raised && fate == Fate::Uncaught {
        report_described();
    }
    (!call.has_raised).then_some(call.answer)
}

/// Ends the program with the exception that [`TEXT`] describes.
fn report_described() -> ! {
    TEXT.with(|text| exceptions::uncaught(&text[..text.len() - 1]))
}

#[unsafe(no_mangle)]
extern "C" fn sheer_overlap() -> ! {
    fail(format_args!(
        "C called the program while it was running: from another thread, from a signal handler, or from a function declared as a leaf"
    ))
}

/// Runs when the process exits, or when a library is unloaded.
#[unsafe(no_mangle)]
extern "C" fn sheer_unload() {
    let turn = Turn(TURN.load(Ordering::Acquire));
    if ![Turn::RUNNING, Turn::UNSTARTED, Turn::FAILED].contains(&turn) {
        if postponed().is_some() {
            report_described();
        }
        // The stream is C's, and so is the decision of what a failure means.
        _ = host::flush();
        exit::run_epilogue();
    }
}

#[unsafe(no_mangle)]
extern "C" fn sheer_call_closure() -> Value {
    CALL.with(|call| call.closure)
}

#[unsafe(no_mangle)]
extern "C" fn sheer_call_word(index: Value) -> Value {
    // SAFETY: the entry point stored every argument that the program asks for.
    CALL.with(|call| unsafe { *call.arguments.add(index.int() as usize) })
}

#[unsafe(no_mangle)]
extern "C" fn sheer_call_bits(index: Value) -> u64 {
    sheer_call_word(index).0 as u64
}

#[unsafe(no_mangle)]
extern "C" fn sheer_call_float(index: Value) -> f64 {
    f64::from_bits(sheer_call_bits(index))
}

#[unsafe(no_mangle)]
extern "C" fn sheer_answer(word: Value) {
    CALL.with(|call| call.answer = word);
}

#[unsafe(no_mangle)]
extern "C" fn sheer_answer_bits(bits: u64) {
    sheer_answer(Value(bits as usize));
}

#[unsafe(no_mangle)]
extern "C" fn sheer_answer_float(x: f64) {
    sheer_answer_bits(x.to_bits());
}

fn keep_text(write: impl FnOnce(&mut Vector<u8>)) -> Value {
    TEXT.with(|text| {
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

/// The program may go on to answer a better description, as a text.
#[unsafe(no_mangle)]
extern "C" fn sheer_answer_exception(exception: Object) {
    keep_text(|kept| exceptions::describe(exception, kept));
    CALL.with(|call| call.has_raised = true);
    if CALL.with(|call| call.fate) == Fate::Postponed {
        postpone(exception);
    }
}

#[unsafe(no_mangle)]
extern "C" fn sheer_has_postponed() -> Value {
    postponed().is_some().into()
}

#[unsafe(no_mangle)]
extern "C" fn sheer_take_postponed() -> Object {
    let exception = postponed().expect("the program has asked first");
    POSTPONED.with(|it| it.inspect(|place| place.set(Value::UNIT)));
    exception
}
