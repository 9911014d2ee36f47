//! One open stream. The standard ones use the buffers of [`input`] and [`output`].

use crate::standalone::input::{self, Reader};
use crate::standalone::memory::Vector;
use crate::standalone::output::{self, Buffering, CAPACITY};
use crate::standalone::system::files::{self, Access};
use crate::standalone::system::terminal::{Mode, Settings};
use crate::standalone::system::{self, Errno, Result, STDERR, STDIN, STDOUT};
use crate::standalone::value::Object;
use alloc::vec::Vec;

pub struct Stream {
    pub number: usize,
    pub name: Vec<u8>,
    pub file: usize,
    access: Access,
    pub buffering: Buffering,
    reader: Reader,
    unwritten: Vector<u8>,
    /// How its terminal was, if the program has changed that.
    original: Option<Settings>,
}

impl Stream {
    pub fn new(number: usize, name: &[u8], file: usize, access: Access) -> Self {
        Self {
            number,
            name: name.to_vec(),
            file,
            access,
            buffering: if number == STDERR {
                Buffering::None
            } else {
                Buffering::usual(file)
            },
            reader: Reader::new(),
            unwritten: Vector::new(),
            original: None,
        }
    }

    pub fn is_standard(&self) -> bool {
        self.number <= STDERR
    }

    fn can_read(&self) -> bool {
        !matches!(self.access, Access::Replace | Access::Append)
    }

    /// Lends `action` the stream's reader and its file.
    pub fn read<T>(&mut self, action: impl FnOnce(&mut Reader, usize) -> Result<T>) -> Result<T> {
        match self.number {
            _ if !self.can_read() => Err(Errno::BAD_STREAM),
            STDIN => input::INPUT.with(|reader| action(reader, STDIN)),
            _ => self
                .flush()
                .and_then(|()| action(&mut self.reader, self.file)),
        }
    }

    pub fn write(&mut self, text: Object) -> Result<()> {
        match self.number {
            _ if self.access == Access::Read => return Err(Errno::BAD_STREAM),
            STDOUT => output::sheer_print_text(text),
            STDERR => output::sheer_print_error(text),
            _ => return self.write_to_file(text.bytes()),
        }
        Ok(())
    }

    fn write_to_file(&mut self, bytes: &[u8]) -> Result<()> {
        self.unread()?;
        if self.unwritten.len() + bytes.len() > CAPACITY {
            self.flush()?;
            if bytes.len() > CAPACITY {
                return system::write_all(self.file, bytes);
            }
        }
        self.unwritten.extend(bytes);
        match self.buffering.flushes(bytes) {
            true => self.flush(),
            false => Ok(()),
        }
    }

    /// What could not be written is dropped, so that its failure is reported once.
    pub fn flush(&mut self) -> Result<()> {
        if self.number == STDOUT {
            output::flush();
        }
        let written = system::write_all(self.file, &self.unwritten);
        self.unwritten.clear();
        written
    }

    /// Gives a file back what was read ahead, so that its position is the program's.
    pub fn unread(&mut self) -> Result<()> {
        const FROM_HERE: usize = 1;
        if let ahead @ 1.. = self.reader.unread().len() {
            files::seek(self.file, -(ahead as i64), FROM_HERE)?;
            self.reader.skip(ahead);
        }
        Ok(())
    }

    pub fn seek(&mut self, offset: i64, origin: i64) -> Result<usize> {
        match origin {
            _ if self.is_standard() => Err(Errno::CANNOT_SEEK),
            0..=2 => {
                self.flush()?;
                self.unread()?;
                files::seek(self.file, offset, origin as usize)
            }
            _ => Err(Errno::INVALID),
        }
    }

    pub fn set_buffering(&mut self, mode: i64) -> Result<()> {
        let modes = [Buffering::None, Buffering::Line, Buffering::Block];
        self.buffering = *modes.get(mode as usize).ok_or(Errno::INVALID)?;
        if self.number == STDOUT {
            output::set_buffering(self.buffering);
        }
        self.flush()?;
        match self.can_read() {
            true => self.set_terminal(Mode::Canonical, mode != 0),
            false => Ok(()),
        }
    }

    /// Does nothing unless it is a terminal.
    pub fn set_terminal(&mut self, mode: Mode, on: bool) -> Result<()> {
        Settings::of(self.file).map_or(Ok(()), |settings| {
            self.original.get_or_insert(settings);
            settings.with(mode, on).apply(self.file)
        })
    }

    pub fn restore_terminal(&mut self) {
        if let Some(settings) = self.original.take() {
            // A terminal that has gone needs no restoring.
            _ = settings.apply(self.file);
        }
    }
}
