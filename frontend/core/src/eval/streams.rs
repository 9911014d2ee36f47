//! The open streams, and their buffers.

use std::collections::BTreeMap;
use std::io::{self, SeekFrom};

use super::Host;
use super::system::{Access, Channel, Errno, Failure, System, TerminalMode};

const CAPACITY: usize = 64 << 10;

pub const OUTPUT: i64 = 1;

/// The modes of `#stream_set_buffering`, in the order of their numbers.
#[derive(Clone, Copy, PartialEq)]
pub enum Buffering {
    None,
    Line,
    Block,
}

pub struct Streams {
    open: BTreeMap<i64, Stream>,
    /// The next number. None is used twice.
    next: i64,
    /// The number of the last failure.
    pub errno: i32,
}

pub struct Stream {
    name: Vec<u8>,
    pub channel: Channel,
    access: Access,
    /// The mode that the program has asked for.
    buffering: Option<Buffering>,
    /// What has been read from a file, and how much of that the program has had.
    ahead: Vec<u8>,
    taken: usize,
    unwritten: Vec<u8>,
}

pub fn system(host: &mut dyn Host) -> io::Result<&mut dyn System> {
    host.system().ok_or(Errno::Unsupported.into())
}

impl Default for Streams {
    fn default() -> Streams {
        let (open, next, errno) = Default::default();
        let mut streams = Streams { open, next, errno };
        streams.add(b"<stdin>", Channel::Input, Access::Read);
        streams.add(b"<stdout>", Channel::Output, Access::Append);
        streams.add(b"<stderr>", Channel::Errors, Access::Append);
        streams
    }
}

impl Streams {
    pub fn add(&mut self, name: &[u8], channel: Channel, access: Access) -> i64 {
        let (name, (buffering, ahead, taken, unwritten)) = (name.to_vec(), Default::default());
        let stream = Stream {
            name,
            channel,
            access,
            buffering,
            ahead,
            taken,
            unwritten,
        };
        self.open.insert(self.next, stream);
        self.next += 1;
        self.next - 1
    }

    pub fn get(&self, number: i64) -> Result<&Stream, Failure> {
        self.open.get(&number).ok_or_else(|| not_open(number))
    }

    /// Does something to a stream, and names the stream if that fails.
    pub fn with<T>(
        &mut self,
        number: i64,
        action: impl FnOnce(&mut Stream) -> io::Result<T>,
    ) -> Result<T, Failure> {
        let stream = self.open.get_mut(&number).ok_or_else(|| not_open(number))?;
        action(stream).map_err(Failure::of(&stream.name))
    }

    /// The standard streams stay open.
    pub fn close(&mut self, number: i64, host: &mut dyn Host) -> Result<(), Failure> {
        let flushed = self.with(number, |stream| stream.flush(host));
        if let Channel::File(_) = self.get(number)?.channel {
            self.open.remove(&number);
        }
        flushed
    }

    /// Flushes them all, and gives the first failure.
    pub fn flush_files(&mut self, host: &mut dyn Host) -> Result<(), Failure> {
        let flush = |stream: &mut Stream| stream.flush(host).map_err(Failure::of(&stream.name));
        self.open.values_mut().map(flush).fold(Ok(()), Result::and)
    }

    /// Whether standard output is to be flushed after these bytes, though its host might not.
    pub fn is_urgent(&self, bytes: &[u8]) -> bool {
        (self.open[&OUTPUT].buffering).is_some_and(|mode| mode.flushes(bytes))
    }
}

fn not_open(number: i64) -> Failure {
    Failure::of(format!("stream {number}").as_bytes())(Errno::BadStream)
}

impl Buffering {
    fn flushes(self, bytes: &[u8]) -> bool {
        self == Buffering::None || self == Buffering::Line && bytes.contains(&b'\n')
    }
}

impl Stream {
    /// What can be read without waiting again, which is nothing only at the end.
    pub fn available<'a>(&'a mut self, host: &'a mut dyn Host) -> io::Result<&'a [u8]> {
        if let Access::Replace | Access::Append = self.access {
            return Err(Errno::BadStream.into());
        }
        self.flush(host)?;
        let Channel::File(file) = &mut self.channel else {
            return system(host)?.input().fill_buf();
        };
        if self.taken == self.ahead.len() {
            let mut part = vec![0; CAPACITY];
            let length = system(host)?.read(file, &mut part)?;
            part.truncate(length);
            (self.ahead, self.taken) = (part, 0);
        }
        Ok(&self.ahead[self.taken..])
    }

    /// Takes as many of the available bytes as `length` chooses.
    pub fn take(
        &mut self,
        host: &mut dyn Host,
        length: impl FnOnce(&[u8]) -> usize,
    ) -> io::Result<Vec<u8>> {
        let available = self.available(host)?;
        let bytes = available[..length(available).min(available.len())].to_vec();
        match self.channel {
            Channel::File(_) => self.taken += bytes.len(),
            _ => system(host)?.input().consume(bytes.len()),
        }
        Ok(bytes)
    }

    pub fn read_line(&mut self, host: &mut dyn Host) -> io::Result<Vec<u8>> {
        let first_line = |bytes: &[u8]| {
            let mut lines = bytes.split_inclusive(|&byte| byte == b'\n');
            lines.next().map_or(0, <[u8]>::len)
        };
        let mut line = Vec::new();
        loop {
            let part = self.take(host, first_line)?;
            line.extend_from_slice(&part);
            if let None | Some(b'\n') = part.last() {
                return Ok(line);
            }
        }
    }

    /// Writes to a file. The machine itself writes to standard output and standard error.
    pub fn write(&mut self, host: &mut dyn Host, bytes: &[u8]) -> io::Result<()> {
        if self.access == Access::Read {
            return Err(Errno::BadStream.into());
        }
        self.unread(host)?;
        self.unwritten.extend_from_slice(bytes);
        match self.unwritten.len() >= CAPACITY || self.buffering(host).flushes(bytes) {
            true => self.flush(host),
            false => Ok(()),
        }
    }

    pub fn flush(&mut self, host: &mut dyn Host) -> io::Result<()> {
        match &mut self.channel {
            Channel::File(file) if !self.unwritten.is_empty() => {
                system(host)?.write(file, &std::mem::take(&mut self.unwritten))
            }
            _ => Ok(()),
        }
    }

    /// Gives a file back what was read ahead, so that its position is the program's.
    pub fn unread(&mut self, host: &mut dyn Host) -> io::Result<()> {
        if let (Channel::File(file), ahead @ 1..) =
            (&mut self.channel, self.ahead.len() - self.taken)
        {
            system(host)?.seek(file, SeekFrom::Current(-(ahead as i64)))?;
            self.taken = self.ahead.len();
        }
        Ok(())
    }

    pub fn seek(&mut self, host: &mut dyn Host, offset: i64, origin: i64) -> io::Result<u64> {
        self.flush(host)?;
        self.unread(host)?;
        let Channel::File(file) = &mut self.channel else {
            return Err(Errno::CannotSeek.into());
        };
        let to = match (origin, offset) {
            (0, 0..) => SeekFrom::Start(offset as u64),
            (1, _) => SeekFrom::Current(offset),
            (2, _) => SeekFrom::End(offset),
            _ => return Err(Errno::Invalid.into()),
        };
        system(host)?.seek(file, to)
    }

    pub fn is_terminal(&self, host: &mut dyn Host) -> bool {
        (host.system()).is_some_and(|system| system.is_terminal(&self.channel))
    }

    pub fn buffering(&mut self, host: &mut dyn Host) -> Buffering {
        let usual = || match self.channel {
            Channel::Errors => Buffering::None,
            _ if self.is_terminal(host) => Buffering::Line,
            _ => Buffering::Block,
        };
        *self.buffering.insert(self.buffering.unwrap_or_else(usual))
    }

    pub fn set_buffering(&mut self, host: &mut dyn Host, mode: i64) -> io::Result<()> {
        let modes = [Buffering::None, Buffering::Line, Buffering::Block];
        self.buffering = Some(*modes.get(mode as usize).ok_or(Errno::Invalid)?);
        self.flush(host)?;
        match self.access {
            Access::Replace | Access::Append => Ok(()),
            _ => system(host)?.set_terminal(&self.channel, TerminalMode::Canonical, mode != 0),
        }
    }
}
