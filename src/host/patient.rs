//! Streams that wait, though they were left non-blocking, and that a signal does not cut short.

use std::io::{self, BufRead, ErrorKind, Read, Write};
use std::os::fd::{AsFd, AsRawFd};

/// Reads or writes as a compiled program does: it waits until it can, and then tries again.
pub struct Patient<T>(pub T);

impl<T: AsFd> Patient<T> {
    fn retry<R>(
        &mut self,
        events: libc::c_short,
        mut attempt: impl FnMut(&mut T) -> io::Result<R>,
    ) -> io::Result<R> {
        loop {
            match attempt(&mut self.0) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) if error.kind() == ErrorKind::WouldBlock => {
                    let (fd, revents) = (self.0.as_fd().as_raw_fd(), 0);
                    let mut request = libc::pollfd {
                        fd,
                        events,
                        revents,
                    };
                    // SAFETY: it is one request. If waiting fails, the next attempt finds out why.
                    unsafe { libc::poll(&raw mut request, 1, -1) };
                }
                result => return result,
            }
        }
    }
}

impl<T: AsFd + Read> Read for Patient<T> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.retry(libc::POLLIN, |inner| inner.read(buffer))
    }
}

impl<T: AsFd + BufRead> BufRead for Patient<T> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        // At the end of a terminal's input, asking again would wait for more.
        match self.retry(libc::POLLIN, |inner| inner.fill_buf().map(<[u8]>::len))? {
            0 => Ok(&[]),
            _ => self.0.fill_buf(),
        }
    }

    fn consume(&mut self, amount: usize) {
        self.0.consume(amount);
    }
}

impl<T: AsFd + Write> Write for Patient<T> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.retry(libc::POLLOUT, |inner| inner.write(bytes))
    }

    fn flush(&mut self) -> io::Result<()> {
        self.retry(libc::POLLOUT, T::flush)
    }
}
