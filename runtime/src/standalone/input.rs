//! Standard input, buffered.

use super::exit::fail;
use super::memory::Vector;
use super::system::{self, STDIN};
use super::text::new_text;
use super::value::Object;
use super::{Global, output};

/// Appends the next part of a file to `bytes`, and says whether there was any.
pub fn read_more(file: usize, bytes: &mut Vector<u8>) -> system::Result<bool> {
    let mut part = [0; 32 << 10];
    let length = system::read(file, &mut part)?;
    bytes.extend(&part[..length]);
    Ok(length > 0)
}

struct Input {
    bytes: Vector<u8>,
    /// How many of them the program has had.
    taken: usize,
}

static INPUT: Global<Input> = Global::new(Input {
    bytes: Vector::new(),
    taken: 0,
});

impl Input {
    fn unread(&self) -> &[u8] {
        &self.bytes[self.taken..]
    }

    fn fill(&mut self) -> bool {
        // A prompt must be seen before the program waits for the answer.
        output::flush();
        if self.taken > 0 {
            let length = self.unread().len();
            self.bytes.copy_within(self.taken.., 0);
            self.bytes.truncate(length);
            self.taken = 0;
        }
        read_more(STDIN, &mut self.bytes)
            .unwrap_or_else(|error| fail(format_args!("cannot read the input: {error}")))
    }

    fn take(&mut self, length: usize) -> Object {
        // SAFETY: the bytes lie outside the heap, and no object is used afterwards.
        let text = unsafe { new_text(&self.unread()[..length]) };
        self.taken += length;
        text
    }
}

#[unsafe(no_mangle)]
extern "C" fn sheer_read_line() -> Object {
    INPUT.with(|input| {
        let mut searched = 0;
        loop {
            let rest = &input.unread()[searched..];
            if let Some(at) = rest.iter().position(|&byte| byte == b'\n') {
                return input.take(searched + at + 1);
            }
            searched += rest.len();
            if !input.fill() {
                return input.take(searched);
            }
        }
    })
}

#[unsafe(no_mangle)]
extern "C" fn sheer_read_all() -> Object {
    INPUT.with(|input| {
        while input.fill() {}
        input.take(input.unread().len())
    })
}
