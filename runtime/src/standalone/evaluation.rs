//! The rarer changes of state of a thunk that has been entered. [`crate::abi::thunk`] describes them.

use super::arch::{HANDLER, REGISTERS};
use super::value::{Object, Value};
use super::{frames, heap};
use crate::abi::thunk::{DONE, FAILED, FORWARDED, Outcome, RUNNING};
use crate::abi::{Handler, Header, Kind};

/// Whether a function that returns to `address` may leave its last force to the thunk there.
#[unsafe(no_mangle)]
extern "C" fn sheer_awaits_thunk(address: usize) -> Value {
    frames::awaits_thunk(address).into()
}

/// Makes a running thunk share the outcome of another, whose code the caller then jumps to.
#[unsafe(no_mangle)]
extern "C" fn sheer_forward(thunk: Object, other: Object) {
    // Forwarding to a thunk that is running could close a cycle, and its code will report that.
    let was_entered = other.field(0) == thunk.field(0);
    if !was_entered || outcome(other).0 != RUNNING {
        finish(thunk, FORWARDED, other.into());
    }
}

/// Gives a thunk that was entered, and those that it is forwarded through, the outcome of the last.
#[unsafe(no_mangle)]
extern "C" fn sheer_settle(mut thunk: Object) -> Value {
    let (state, contents) = outcome(thunk);
    while state != RUNNING && thunk.header() == FORWARDED {
        let next = thunk.field(1).object();
        finish(thunk, state, contents);
        let Some(next) = next else { break };
        thunk = next;
    }
    Value::from_int(match state {
        DONE => Outcome::Done,
        FAILED => Outcome::Failed,
        _ => Outcome::Running,
    } as i64)
}

/// Leaves an exception in each thunk that it is about to end, and gives it back.
#[unsafe(no_mangle)]
extern "C" fn sheer_fail_thunks(exception: Value) -> Value {
    // SAFETY: a handler is unlinked before its frame ends.
    let handler = unsafe { (HANDLER.with(|address| *address) as *const Handler).as_ref() };
    if let Some(handler) = handler {
        let top = REGISTERS.with(|registers| registers.frame);
        frames::visit_above(top, handler.frame as usize, |root| {
            if let Some(thunk) = root.object().filter(|root| root.header() == RUNNING) {
                finish(thunk, FAILED, exception);
            }
        });
    }
    exception
}

/// The state of the thunk that one is forwarded to in the end, and its value or exception.
fn outcome(thunk: Object) -> (Header, Value) {
    let mut word = Value::from(thunk);
    while let Some(thunk) = (word.object()).filter(|word| word.header().kind() == Kind::Thunk) {
        match thunk.header() {
            FORWARDED => word = thunk.field(1),
            DONE => return (DONE, thunk.field(0)),
            state => return (state, thunk.field(1)),
        }
    }
    (DONE, word)
}

fn finish(thunk: Object, state: Header, contents: Value) {
    let index = state.fields() - 1;
    if thunk.header() == RUNNING {
        // What was left there could pass for a young pointer that the barrier has seen.
        thunk.set_field(index, Value::UNIT);
    }
    thunk.set_header(state);
    heap::write(thunk, index, contents);
}
