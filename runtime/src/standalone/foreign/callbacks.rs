//! Addresses that C can call a closure by.
//!
//! A pointer to a function has no room for a closure, so each closure gets a trampoline of its own.
//! A page of them is written once and then made executable. They are all alike: each finds its
//! [`Slot`] one page further on, and jumps to `sheer_trampoline`, which notes the slot in
//! [`ENTERED`] and goes on to the entry point for the callback's prototype.

use crate::standalone::Global;
use crate::standalone::arch::{self, TRAMPOLINE, sheer_trampoline};
use crate::standalone::exit::fail;
use crate::standalone::heap::Stable;
use crate::standalone::memory::{Mapping, PAGE, Vector};
use crate::standalone::system;
use crate::standalone::value::Value;
use core::mem::ManuallyDrop;
use core::ptr;

/// The stubs read the first two fields.
#[repr(C)]
pub struct Slot {
    stub: unsafe extern "C" fn(),
    entry: usize,
    closure: Stable,
    next_free: *mut Slot,
}

/// The slot of the trampoline that ran last.
pub static ENTERED: Global<*const Slot> = Global::new(ptr::null());

struct Pool {
    /// Where each page of trampolines starts.
    pages: Vector<usize>,
    /// The ends of a queue. A released slot waits its turn, so that a late call is likely to be caught.
    first_free: *mut Slot,
    last_free: *mut Slot,
}

static POOL: Global<Pool> = Global::new(Pool {
    pages: Vector::new(),
    first_free: ptr::null_mut(),
    last_free: ptr::null_mut(),
});

extern "C" fn released() -> ! {
    fail(format_args!(
        "C called a callback that has been released: a function that is an argument lasts only for that call"
    ))
}

impl Pool {
    fn grow(&mut self) {
        let code = ManuallyDrop::new(Mapping::new(2 * PAGE)).start;
        self.pages.push(code);
        for address in (code..code + PAGE).step_by(size_of::<Slot>()) {
            let slot = (address + PAGE) as *mut Slot;
            // SAFETY: both places lie in the new mapping, and a trampoline is shorter than a slot.
            unsafe {
                ptr::write(address as *mut _, TRAMPOLINE);
                arch::publish_code(address);
                slot.write(Slot {
                    stub: sheer_trampoline,
                    entry: 0,
                    closure: Stable::new(),
                    next_free: ptr::null_mut(),
                });
                self.release(slot);
            }
        }
        // SAFETY: nothing writes to the trampolines again.
        if let Err(error) = unsafe { system::make_executable(code, PAGE) } {
            fail(format_args!("cannot make a callback: {error}"));
        }
    }

    /// # Safety
    /// It must be a slot that is not in the queue.
    unsafe fn release(&mut self, slot: *mut Slot) {
        // SAFETY: slots are never unmapped, and the last of the queue is one unless it is empty.
        unsafe {
            (*slot).closure.set(Value::UNIT);
            ((*slot).entry, (*slot).next_free) = (released as *const () as usize, ptr::null_mut());
            match self.first_free.is_null() {
                true => self.first_free = slot,
                false => (*self.last_free).next_free = slot,
            }
        }
        self.last_free = slot;
    }
}

/// The closure of the callback that C has just called.
pub fn entered() -> Value {
    // SAFETY: the trampoline has left its slot there.
    ENTERED.with(|slot| unsafe { (**slot).closure.get() })
}

#[unsafe(no_mangle)]
extern "C" fn sheer_callback(entry: Value, closure: Value) -> Value {
    POOL.with(|pool| {
        if pool.first_free.is_null() {
            pool.grow();
        }
        // SAFETY: the queue is not empty.
        let slot = unsafe { &mut *pool.first_free };
        (pool.first_free, slot.entry) = (slot.next_free, entry.int() as usize);
        slot.closure.set(closure);
        Value::from_int((ptr::from_mut(slot).addr() - PAGE) as i64)
    })
}

/// The program calls this as it would a function of C's.
#[unsafe(no_mangle)]
extern "C" fn sheer_release(address: usize) {
    POOL.with(|pool| {
        let is_inside = |&page: &usize| (page..page + PAGE).contains(&address);
        let is_trampoline =
            address.is_multiple_of(size_of::<Slot>()) && pool.pages.iter().any(is_inside);
        let slot = address.wrapping_add(PAGE) as *mut Slot;
        // SAFETY: a trampoline has a slot, which holds a closure exactly when it is not in the queue.
        unsafe {
            if !is_trampoline || (*slot).closure.get().object().is_none() {
                fail(format_args!(
                    "cannot release {address:#x}: it is not a callback, or has been released"
                ));
            }
            pool.release(slot);
        }
    })
}
