//! Changing how terminals behave, and putting that right afterwards.

use std::io;
use std::mem::MaybeUninit;
use std::os::fd::{AsRawFd, OwnedFd};

use sheer_core::eval::TerminalMode;

/// Each terminal that has been changed, as it was before. Dropping this restores them.
#[derive(Default)]
pub struct Terminals(Vec<(OwnedFd, libc::termios)>);

impl Terminals {
    pub fn set(&mut self, terminal: OwnedFd, mode: TerminalMode, on: bool) -> io::Result<()> {
        let mut before = MaybeUninit::uninit();
        // SAFETY: the descriptor is open, and a call that succeeds fills the settings in.
        let before = unsafe {
            check(libc::tcgetattr(terminal.as_raw_fd(), before.as_mut_ptr()))?;
            before.assume_init()
        };
        let flag = match mode {
            TerminalMode::Canonical => libc::ICANON,
            TerminalMode::Echo => libc::ECHO,
        };
        let mut after = before;
        after.c_lflag = before.c_lflag & !flag | if on { flag } else { 0 };
        (after.c_cc[libc::VMIN], after.c_cc[libc::VTIME]) = (1, 0);
        apply(&terminal, &after)?;
        // Only the first change to a flag need be undone.
        if self.0.iter().all(|saved| saved.1.c_lflag != before.c_lflag) {
            self.0.push((terminal, before));
        }
        Ok(())
    }
}

impl Drop for Terminals {
    fn drop(&mut self) {
        for (terminal, before) in self.0.iter().rev() {
            // A terminal that has gone needs no restoring.
            _ = apply(terminal, before);
        }
    }
}

fn apply(terminal: &OwnedFd, settings: &libc::termios) -> io::Result<()> {
    // SAFETY: the descriptor is open, and the settings are only read.
    check(unsafe { libc::tcsetattr(terminal.as_raw_fd(), libc::TCSANOW, settings) })
}

fn check(result: i32) -> io::Result<()> {
    (result == 0)
        .then_some(())
        .ok_or_else(io::Error::last_os_error)
}
