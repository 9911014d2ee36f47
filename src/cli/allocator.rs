//! The compiler's own allocator.

use libmimalloc_sys::{mi_option_set_default, mi_option_t};

/// The optimiser makes and walks many small vectors, and this keeps each function's close together.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// `mi_option_purge_delay` of `mimalloc.h`, which the crate does not name.
const PURGE_DELAY: mi_option_t = 15;

/// Keeps freed pages for half a minute. By default they go back to the system after a second, which for
/// a large program is just before the optimiser's next round needs them again.
pub fn keep_freed_memory() {
    // SAFETY: options may be set while there is one thread, and `main` calls this first.
    unsafe { mi_option_set_default(PURGE_DELAY, 30_000) }
}
