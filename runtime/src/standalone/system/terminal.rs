//! The settings of a terminal.

use super::{Result, call, number};

/// The kernel's `termios`.
#[derive(Clone, Copy, Default)]
#[repr(C)]
pub struct Settings {
    input_output_control: [u32; 3],
    local: u32,
    discipline: u8,
    characters: [u8; 19],
}

#[derive(Clone, Copy)]
pub enum Mode {
    /// Input waits for the end of its line.
    Canonical = 2,
    Echo = 8,
}

impl Settings {
    /// Those of a file, if it is a terminal.
    pub fn of(file: usize) -> Option<Self> {
        const TCGETS: usize = 0x5401;
        let mut settings = Self::default();
        // SAFETY: `settings` is a `termios`.
        unsafe { call(number::IOCTL, [file, TCGETS, &raw mut settings as usize]) }.ok()?;
        Some(settings)
    }

    /// The same with a mode on or off. Outside the canonical one, a read waits for one byte.
    pub fn with(mut self, mode: Mode, on: bool) -> Self {
        const TIME: usize = 5;
        const LEAST: usize = 6;
        self.local = self.local & !(mode as u32) | if on { mode as u32 } else { 0 };
        (self.characters[TIME], self.characters[LEAST]) = (0, 1);
        self
    }

    pub fn apply(&self, file: usize) -> Result<()> {
        const TCSETS: usize = 0x5402;
        // SAFETY: `self` is a `termios`.
        unsafe { call(number::IOCTL, [file, TCSETS, &raw const *self as usize]) }.map(drop)
    }
}
