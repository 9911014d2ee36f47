//! Where the last exception was raised. Only a program built with `-g` records that.

use super::arch::REGISTERS;
use super::output::Errors;
use super::value::Value;
use super::{Global, frames};
use core::ffi::CStr;
use core::slice;

/// The return addresses of the innermost calls, as distances from `sheer_main`, and then zeros.
static CALLS: Global<[u32; 8]> = Global::new([0; 8]);

unsafe extern "C" {
    static sheer_places: u32;
}

#[unsafe(no_mangle)]
extern "C" fn sheer_trace() -> Value {
    let mut recorded = [0; 8];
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
    let places = CALLS.with(|calls| *calls).into_iter().filter_map(place);
    for (index, place) in places.enumerate() {
        Errors::bytes(if index == 0 {
            b"  raised at "
        } else {
            b"  called from "
        });
        Errors::bytes(place.to_bytes());
        Errors::bytes(b"\n");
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
