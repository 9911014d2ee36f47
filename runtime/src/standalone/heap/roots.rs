//! Where a collection starts: the stack, the top-level values and the runtime's own words.

use crate::abi::Program;
use crate::standalone::arch::REGISTERS;
use crate::standalone::frames;
use crate::standalone::value::{Object, Value};
use core::slice;

unsafe extern "C" {
    safe static sheer_program: Program;
}

/// Whether the compiler laid this object out, outside the heap.
pub fn is_constant(object: Object) -> bool {
    (object.address() as u64).wrapping_sub(sheer_program.constants) < sheer_program.constants_size
}

pub fn has_thunks() -> bool {
    sheer_program.has_thunks != 0
}

pub struct Roots<'a> {
    /// The newest frame.
    pub frame: usize,
    held: &'a mut [Value],
}

impl<'a> Roots<'a> {
    pub fn new(held: &'a mut [Value]) -> Self {
        let frame = REGISTERS.with(|registers| registers.frame);
        Self { frame, held }
    }

    /// Visits the roots that may be young, and returns how many frames that took. Top-level values
    /// are not among them, since they are stored through the write barrier.
    pub fn visit_new(&mut self, mut visit: impl FnMut(&mut Value)) -> usize {
        self.held.iter_mut().for_each(&mut visit);
        frames::visit_new(self.frame, visit)
    }

    pub fn visit_all(&mut self, mut visit: impl FnMut(&mut Value)) {
        let (first, count) = (sheer_program.globals, sheer_program.globals_count);
        // SAFETY: the compiler set these words aside, and they start as zero.
        let globals = unsafe { slice::from_raw_parts_mut(first as *mut Value, count as usize) };
        self.held.iter_mut().chain(globals).for_each(&mut visit);
        frames::visit_all(self.frame, visit);
    }
}
