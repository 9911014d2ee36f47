//! Putting off Ctrl-C while there are temporary files to remove.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::{flag, low_level};

/// While this lives, a request to stop is only noted. Dropping it carries the request out.
pub struct Deferral {
    signal: Arc<AtomicUsize>,
    ended: Arc<AtomicBool>,
}

impl Deferral {
    /// If a handler cannot be installed, its signal just keeps its usual effect.
    pub fn new() -> Deferral {
        let (signal, ended) = (Arc::<AtomicUsize>::default(), Arc::<AtomicBool>::default());
        for number in [SIGINT, SIGTERM]
            .into_iter()
            .filter(|&number| !is_ignored(number))
        {
            _ = flag::register_conditional_default(number, Arc::clone(&ended));
            _ = flag::register_usize(number, Arc::clone(&signal), number as usize);
        }
        Deferral { signal, ended }
    }

    pub fn is_interrupted(&self) -> bool {
        self.signal.load(Ordering::SeqCst) != 0
    }
}

impl Drop for Deferral {
    fn drop(&mut self) {
        self.ended.store(true, Ordering::SeqCst);
        if self.is_interrupted() {
            _ = low_level::emulate_default_handler(self.signal.load(Ordering::SeqCst) as i32);
        }
    }
}

/// A shell starts a job in the background with `SIGINT` ignored, and so it must stay.
pub fn is_ignored(signal: i32) -> bool {
    // SAFETY: zeros are a valid `sigaction`, and without a new action the call only reads.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &raw mut action) == 0
            && action.sa_sigaction == libc::SIG_IGN
    }
}
