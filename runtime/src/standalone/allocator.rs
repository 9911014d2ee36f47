//! Rust's allocator, for the scratch space of large integers and for the table of streams.
//!
//! A block's size is a power of two. A small one goes back to a list of its size, and a large one
//! has a mapping of its own.

use super::Global;
use super::memory::{MIB, Mapping, PAGE};
use core::alloc::{GlobalAlloc, Layout};
use core::mem::ManuallyDrop;
use core::ptr;

/// The size of the largest block that is kept.
const LARGEST: usize = 4 * MIB;

/// The first free block of each size. Each starts with the address of the next.
static FREE: Global<[*mut u8; LARGEST.ilog2() as usize + 1]> = Global::new([ptr::null_mut(); _]);

struct Allocator;

#[global_allocator]
static ALLOCATOR: Allocator = Allocator;

fn block_size(layout: Layout) -> usize {
    layout
        .size()
        .max(layout.align())
        .max(16)
        .next_power_of_two()
}

/// # Safety
/// The block must be of that size, and not in use.
unsafe fn release(block: *mut u8, size: usize) {
    FREE.with(|free| {
        let first = &mut free[size.ilog2() as usize];
        // SAFETY: the block has room for an address, and the caller has given it up.
        unsafe { block.cast::<*mut u8>().write(*first) };
        *first = block;
    });
}

// SAFETY: a block lies at a multiple of its size from the start of a mapping, and nothing here asks
// for more alignment than a page has. A block is handed out again only after it has come back.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        let size = block_size(layout);
        let reused = FREE.with(|free| {
            let first = free
                .get_mut(size.ilog2() as usize)
                .filter(|it| !it.is_null())?;
            // SAFETY: a free block starts with the address of the next.
            Some(core::mem::replace(first, unsafe {
                first.cast::<*mut u8>().read()
            }))
        });
        reused.unwrap_or_else(|| {
            let start = ManuallyDrop::new(Mapping::new(size)).start as *mut u8;
            for offset in (size..PAGE).step_by(size) {
                // SAFETY: a mapping has at least a page, and only its first block is taken.
                unsafe { release(start.add(offset), size) };
            }
            start
        })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        match block_size(layout) {
            // SAFETY: the caller has given the block up.
            size @ ..=LARGEST => unsafe { release(block, size) },
            size => drop(Mapping {
                start: block as usize,
                size,
            }),
        }
    }
}
