//! Buffered reading, and standard input.

use super::exit::fail;
use super::memory::Vector;
use super::system::{self, Result, STDIN};
use super::text::new_text;
use super::value::Object;
use super::{Global, output};

/// What has been read from one file.
pub struct Reader {
    bytes: Vector<u8>,
    /// How many of them the program has had.
    taken: usize,
}

pub static INPUT: Global<Reader> = Global::new(Reader::new());

impl Reader {
    pub const fn new() -> Self {
        let bytes = Vector::new();
        Self { bytes, taken: 0 }
    }

    pub fn unread(&self) -> &[u8] {
        &self.bytes[self.taken..]
    }

    /// Reads the next part of the file, and says whether there was any.
    pub fn fill(&mut self, file: usize) -> Result<bool> {
        if file == STDIN {
            // A prompt must be seen before the program waits for the answer.
            output::flush();
        }
        if self.taken > 0 {
            let length = self.unread().len();
            self.bytes.copy_within(self.taken.., 0);
            self.bytes.truncate(length);
            self.taken = 0;
        }
        let mut part = [0; 32 << 10];
        let length = system::read(file, &mut part)?;
        self.bytes.extend(&part[..length]);
        Ok(length > 0)
    }

    pub fn fill_all(&mut self, file: usize) -> Result<()> {
        while self.fill(file)? {}
        Ok(())
    }

    /// Reads as far as the end of the next line, and gives its length.
    pub fn fill_line(&mut self, file: usize) -> Result<usize> {
        let mut searched = 0;
        loop {
            let rest = &self.unread()[searched..];
            if let Some(at) = rest.iter().position(|&byte| byte == b'\n') {
                return Ok(searched + at + 1);
            }
            searched += rest.len();
            if !self.fill(file)? {
                return Ok(searched);
            }
        }
    }

    pub fn skip(&mut self, length: usize) {
        self.taken += length;
    }

    /// # Safety
    /// As for [`new_text`].
    pub unsafe fn take(&mut self, length: usize) -> Object {
        self.skip(length);
        // SAFETY: the bytes lie outside the heap, and the caller vouches for the rest.
        unsafe { new_text(&self.bytes[self.taken - length..self.taken]) }
    }
}

/// Takes as much of standard input as `fill` says, once it has read that.
fn read(fill: impl FnOnce(&mut Reader) -> Result<usize>) -> Object {
    INPUT.with(|input| {
        let length = fill(input)
            .unwrap_or_else(|error| fail(format_args!("cannot read the input: {error}")));
        // SAFETY: no object is in use.
        unsafe { input.take(length) }
    })
}

#[unsafe(no_mangle)]
extern "C" fn sheer_read_line() -> Object {
    read(|input| input.fill_line(STDIN))
}

#[unsafe(no_mangle)]
extern "C" fn sheer_read_all() -> Object {
    read(|input| input.fill_all(STDIN).map(|()| input.unread().len()))
}
