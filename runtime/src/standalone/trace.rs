//! Where the last exception was raised, or the stack ran out. Only a program built with `-g` records that.

use super::arch::REGISTERS;
use super::output::Errors;
use super::value::Value;
use super::{Global, frames};
use crate::abi::WORD;
use core::ffi::CStr;
use core::ops::Range;
use core::slice;

/// How many calls are shown.
const DEPTH: usize = 8;

/// The return addresses of the innermost calls, as distances from `sheer_main`, and then zeros.
static CALLS: Global<[u32; DEPTH]> = Global::new([0; DEPTH]);

unsafe extern "C" {
    static sheer_places: u32;
}

#[unsafe(no_mangle)]
extern "C" fn sheer_trace() -> Value {
    let mut recorded = [0; DEPTH];
    let (top, mut places) = (
        REGISTERS.with(|registers| registers.frame),
        recorded.iter_mut(),
    );
    frames::each_call(top, |_, address| {
        places.next().map(|place| *place = frames::key(address))
    });
    CALLS.with(|calls| *calls = recorded);
    Value::UNIT
}

pub fn report() {
    print(b"  raised at ", CALLS.with(|calls| *calls));
}

/// Reports the innermost calls when a fault has stopped the program with `stack` in use. The runtime
/// and C need keep no frame pointer, so unless `frame` is one, the newest frame is searched for.
pub fn report_overflow(frame: usize, stack: Range<usize>) {
    const MAX_SEARCHED: usize = 1 << 15;
    let calls = |top| frames::guess_calls(top, &stack).map(frames::key);
    let is_frame = |&top: &usize| calls(top).next().and_then(place).is_some();
    let searched = stack.clone().step_by(WORD).take(MAX_SEARCHED);
    if let Some(top) = [frame].into_iter().chain(searched).find(is_frame) {
        print(b"  in the call at ", calls(top).take(DEPTH));
    }
}

fn print(heading: &[u8], calls: impl IntoIterator<Item = u32>) {
    for (index, place) in calls.into_iter().filter_map(place).enumerate() {
        let heading = if index == 0 {
            heading
        } else {
            b"  called from "
        };
        for part in [heading, place.to_bytes(), b"\n"] {
            Errors::bytes(part);
        }
    }
}

fn place(key: u32) -> Option<&'static CStr> {
    // SAFETY: the compiler wrote the table in the format of `abi::places`.
    unsafe {
        let table = &raw const sheer_places;
        let pairs = slice::from_raw_parts(table.add(1).cast::<[u32; 2]>(), *table as usize);
        let [_, text] = pairs.iter().find(|pair| pair[0] == key)?;
        Some(CStr::from_ptr(
            pairs.as_ptr_range().end.byte_add(*text as usize).cast(),
        ))
    }
}
