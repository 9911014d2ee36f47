//! Where a collection starts: the stack, the top-level values and the runtime's own words.
//!
//! For a major collection the survivors are roots too. They were alive a moment before, at the minor one.

use super::stable;
use crate::abi::Program;
use crate::standalone::arch::REGISTERS;
use crate::standalone::frames;
use crate::standalone::value::{Object, Value};
use core::cell::Cell;
use core::ops::Range;
use core::slice;

unsafe extern "C" {
    pub safe static sheer_program: Program;
}

/// Whether the compiler laid this object out, outside the heap.
pub fn is_constant(object: Object) -> bool {
    (object.address() as u64).wrapping_sub(sheer_program.constants) < sheer_program.constants_size
}

pub fn has_thunks() -> bool {
    sheer_program.has_thunks != 0
}

/// The top-level values.
pub fn globals() -> &'static [Cell<Value>] {
    let (first, count) = (sheer_program.globals, sheer_program.globals_count);
    // SAFETY: the compiler set these words aside, and they start as zero.
    unsafe { slice::from_raw_parts(first as _, count as usize) }
}

pub struct Roots<'a> {
    /// The newest frame.
    pub frame: usize,
    /// The young objects, once a minor collection has left only those that are alive.
    pub survivors: Range<usize>,
    held: &'a mut [Value],
}

impl<'a> Roots<'a> {
    pub fn new(held: &'a mut [Value]) -> Self {
        let frame = REGISTERS.with(|registers| registers.frame);
        Self {
            frame,
            survivors: 0..0,
            held,
        }
    }

    /// Visits the roots that may be young, and returns how many frames that took. Top-level values
    /// are not among them, since they are stored through the write barrier. `visit` says whether
    /// its root is still young.
    pub fn visit_new(&mut self, mut visit: impl FnMut(&mut Value) -> bool) -> usize {
        self.held.iter_mut().for_each(|root| _ = visit(root));
        stable::visit_new(&mut visit);
        frames::visit_new(self.frame, visit)
    }

    pub fn visit_all(&mut self, mut visit: impl FnMut(&mut Value)) {
        self.held.iter_mut().for_each(&mut visit);
        stable::visit_all(&mut visit);
        frames::visit_all(self.frame, &mut visit);
        let mut update = |root: &Cell<Value>| {
            let mut value = root.get();
            visit(&mut value);
            root.set(value);
        };
        globals().iter().for_each(&mut update);
        let mut address = self.survivors.start;
        while address < self.survivors.end {
            // SAFETY: the survivors lie side by side, and have not run since they were copied.
            let survivor = unsafe { Object::at(address) };
            survivor.words().iter().for_each(&mut update);
            address += survivor.size();
        }
    }
}
