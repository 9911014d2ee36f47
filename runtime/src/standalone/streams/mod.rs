//! The table of open streams, and the primitives on them.

mod stream;

use super::failure::{self, reported};
use super::input::Reader;
use super::output::Errors;
use super::system::files::{self, Access};
use super::system::terminal::{Mode, Settings};
use super::system::{self, Errno, Result, STDERR, STDIN, STDOUT};
use super::text::{Digits, new_text};
use super::value::{Object, Value};
use super::{Global, exit};
use alloc::vec::Vec;
use stream::Stream;

struct Table {
    /// In the order of their numbers.
    open: Vec<Stream>,
    /// The next number. None is used twice, so a closed stream cannot be taken for another.
    next: usize,
}

static TABLE: Global<Table> = Global::new(Table {
    open: Vec::new(),
    next: 0,
});

fn with_table<R>(action: impl FnOnce(&mut Table) -> R) -> R {
    TABLE.with(|table| {
        if table.next == 0 {
            table.add(b"<stdin>", STDIN, Access::Read);
            table.add(b"<stdout>", STDOUT, Access::Append);
            table.add(b"<stderr>", STDERR, Access::Append);
            // Seeing only one value, LLVM would call it directly, and so link it into every program.
            let finish = core::hint::black_box(finish as fn() -> bool);
            exit::EPILOGUE.with(|epilogue| *epilogue = Some(finish));
        }
        action(table)
    })
}

impl Table {
    fn add(&mut self, name: &[u8], file: usize, access: Access) -> usize {
        self.open.push(Stream::new(self.next, name, file, access));
        self.next += 1;
        self.next - 1
    }

    fn find(&self, number: Value) -> Option<usize> {
        let found = (self.open).binary_search_by_key(&number.int(), |stream| stream.number as i64);
        found.ok().or_else(|| {
            let name = [b"stream ", Digits::of(number.int()).bytes()].concat();
            reported(&name, Err(Errno::BAD_STREAM))
        })
    }

    /// Flushes every file, and says whether all went well.
    fn flush_files(&mut self) -> bool {
        let files = self.open.iter_mut().filter(|stream| !stream.is_standard());
        let failures = files
            .rev()
            .filter_map(|it| Some((it.flush().err()?, &it.name)));
        let first = failures.reduce(|_, earlier| earlier);
        first.is_none_or(|(error, name)| reported::<()>(name, Err(error)).is_some())
    }
}

fn finish() -> bool {
    with_table(|table| {
        table
            .open
            .iter_mut()
            .rev()
            .for_each(Stream::restore_terminal);
        let is_written = table.flush_files();
        if !is_written {
            failure::with_message(|it| [b"cannot write ", it, b"\n"].map(Errors::bytes));
        }
        is_written
    })
}

/// Does something to a stream, and reports its failure.
fn on<T>(number: Value, action: impl FnOnce(&mut Stream) -> Result<T>) -> Option<T> {
    with_table(|table| {
        let stream = table.find(number).map(|index| &mut table.open[index])?;
        let result = action(stream);
        reported(&stream.name, result)
    })
}

fn int(number: Option<usize>) -> Value {
    Value::from_int(number.unwrap_or_default() as i64)
}

/// The files of some streams, each at the position that the program has reached.
pub fn for_child(numbers: [Value; 3]) -> Option<[usize; 3]> {
    with_table(Table::flush_files).then_some(())?;
    let file = |number| on(number, |stream| stream.unread().map(|()| stream.file));
    Some([file(numbers[0])?, file(numbers[1])?, file(numbers[2])?])
}

fn opened(name: &[u8], file: Result<(usize, Access)>) -> Value {
    int(reported(name, file)
        .map(|(file, access)| with_table(|table| table.add(name, file, access))))
}

#[unsafe(no_mangle)]
extern "C" fn sheer_stream_open(path: Object, mode: Value) -> Value {
    use Access::*;
    let modes = [Read, Replace, Append, Update, Create];
    let access = modes.get(mode.int() as usize).ok_or(Errno::INVALID);
    opened(
        path.bytes(),
        access.and_then(|&access| Ok((files::open(path.bytes(), access)?, access))),
    )
}

#[unsafe(no_mangle)]
extern "C" fn sheer_stream_temporary() -> Value {
    opened(
        b"<temporary>",
        files::temporary().map(|file| (file, Access::Update)),
    )
}

/// The standard streams stay open.
#[unsafe(no_mangle)]
extern "C" fn sheer_stream_close(number: Value) {
    if (0..=STDERR as i64).contains(&number.int()) {
        return sheer_stream_flush(number);
    }
    if let Some(mut stream) = with_table(|table| Some(table.open.remove(table.find(number)?))) {
        stream.restore_terminal();
        let closed = stream.flush().and(system::close(stream.file));
        reported(&stream.name, closed);
    }
}

/// Takes as much of a stream as `fill` says, once it has read that.
fn text(number: Value, fill: impl FnOnce(&mut Reader, usize) -> Result<usize>) -> Object {
    // SAFETY: no object is in use.
    let take =
        |reader: &mut Reader, file| fill(reader, file).map(|length| unsafe { reader.take(length) });
    // SAFETY: no object is in use.
    on(number, |stream| stream.read(take)).unwrap_or_else(|| unsafe { new_text(b"") })
}

/// What can be read without waiting again, which is nothing only at the end.
fn available(reader: &mut Reader, file: usize) -> Result<&[u8]> {
    if reader.unread().is_empty() {
        reader.fill(file)?;
    }
    Ok(reader.unread())
}

#[unsafe(no_mangle)]
extern "C" fn sheer_stream_read(number: Value, most: Value) -> Object {
    text(number, |reader, file| match most.int() {
        ..=0 => Err(Errno::INVALID),
        most => Ok(available(reader, file)?.len().min(most as usize)),
    })
}

#[unsafe(no_mangle)]
extern "C" fn sheer_stream_read_line(number: Value) -> Object {
    text(number, Reader::fill_line)
}

#[unsafe(no_mangle)]
extern "C" fn sheer_stream_peek(number: Value) -> Value {
    let first = |reader: &mut Reader, file| Ok(available(reader, file)?.first().copied());
    Value::from_int(
        on(number, |stream| stream.read(first))
            .flatten()
            .map_or(-1, i64::from),
    )
}

#[unsafe(no_mangle)]
extern "C" fn sheer_stream_write(number: Value, text: Object) {
    on(number, |stream| stream.write(text));
}

#[unsafe(no_mangle)]
extern "C" fn sheer_stream_flush(number: Value) {
    on(number, Stream::flush);
}

#[unsafe(no_mangle)]
extern "C" fn sheer_stream_seek(number: Value, offset: Value, origin: Value) -> Value {
    int(on(number, |stream| stream.seek(offset.int(), origin.int())))
}

#[unsafe(no_mangle)]
extern "C" fn sheer_stream_buffering(number: Value) -> Value {
    int(on(number, |stream| Ok(stream.buffering as usize)))
}

#[unsafe(no_mangle)]
extern "C" fn sheer_stream_set_buffering(number: Value, mode: Value) {
    on(number, |stream| stream.set_buffering(mode.int()));
}

#[unsafe(no_mangle)]
extern "C" fn sheer_stream_is_terminal(number: Value) -> Value {
    (on(number, |stream| Ok(Settings::of(stream.file)))
        .flatten()
        .is_some())
    .into()
}

#[unsafe(no_mangle)]
extern "C" fn sheer_stream_set_echo(number: Value, echoes: Value) {
    on(number, |stream| {
        stream.set_terminal(Mode::Echo, echoes == true.into())
    });
}
