//! The primitives on streams, paths and processes.

use std::io;

use super::heap::{Value, went_wrong};
use super::machine::Machine;
use super::primitives::{int, truth};
use super::streams::system;
use super::system::{Access, Channel, Errno, Failure, Status, TerminalMode};
use crate::Primitive::{self, *};

impl Machine<'_> {
    pub fn on_stream(
        &mut self,
        primitive: Primitive,
        [a, b, c]: [Value; 3],
    ) -> Result<Value, Failure> {
        let Machine {
            host,
            heap,
            streams,
            ..
        } = self;
        let (host, done) = (&mut **host, |()| Value::UNIT);
        if primitive == StreamClose {
            return streams.close(a.number(), host).map(done);
        }
        streams.with(a.number(), |stream| match primitive {
            StreamRead if b.number() <= 0 => Err(Errno::Invalid.into()),
            StreamRead => Ok(heap.text(stream.take(host, |_| b.number() as usize)?)),
            StreamReadLine => Ok(heap.text(stream.read_line(host)?)),
            StreamPeek => Ok(int(stream
                .available(host)?
                .first()
                .map_or(-1, |&it| it.into()))),
            StreamWrite => stream.write(host, heap.contents(b)).map(done),
            StreamFlush => stream.flush(host).map(done),
            StreamSeek => Ok(int(stream.seek(host, b.number(), c.number())? as i64)),
            StreamBuffering => Ok(int(stream.buffering(host) as i64)),
            StreamSetBuffering => stream.set_buffering(host, b.number()).map(done),
            StreamIsTerminal => Ok(truth(stream.is_terminal(host))),
            StreamSetEcho => system(host)?
                .set_terminal(&stream.channel, TerminalMode::Echo, b.number() != 0)
                .map(done),
            _ => went_wrong(),
        })
    }

    pub fn on_path(&mut self, primitive: Primitive, a: Value, b: Value) -> Result<Value, Failure> {
        let path = match primitive {
            StreamTemporary => b"<temporary>".to_vec(),
            CurrentDirectory => b".".to_vec(),
            _ => self.heap.contents(a).to_vec(),
        };
        self.try_on_path(primitive, &path, b)
            .map_err(Failure::of(&path))
    }

    fn try_on_path(&mut self, primitive: Primitive, path: &[u8], b: Value) -> io::Result<Value> {
        use Access::*;
        let (system, done) = (system(self.host)?, |()| Value::UNIT);
        let mut opened = |file, access| int(self.streams.add(path, Channel::File(file), access));
        Ok(match primitive {
            StreamOpen => {
                let modes = [Read, Replace, Append, Update, Create];
                let access = *modes.get(b.number() as usize).ok_or(Errno::Invalid)?;
                opened(system.open(path, access)?, access)
            }
            StreamTemporary => opened(system.temporary()?, Update),
            FileKind => int(kind(system.status(path))?),
            FileSize => int(system.status(path)?.size as i64),
            FilePermissions => int((system.status(path)?.mode & 0o7777).into()),
            FileModified => Value::Float(system.status(path)?.modified),
            RemoveFile => done(system.remove_file(path)?),
            RenameFile => done(system.rename(path, self.heap.contents(b))?),
            MakeDirectory => done(system.make_directory(path)?),
            RemoveDirectory => done(system.remove_directory(path)?),
            ChangeDirectory => done(system.change_directory(path)?),
            CurrentDirectory => self.heap.text(system.current_directory()?),
            ListDirectory => {
                let mut names = system.list_directory(path)?;
                names.sort();
                let names = names.into_iter().map(|name| self.heap.text(name)).collect();
                Value::Array(self.heap.values(names))
            }
            _ => went_wrong(),
        })
    }

    pub fn run_process(&mut self, command: Value, streams: [Value; 3]) -> Result<Value, Failure> {
        let words = self.heap.slots(command.object()).iter();
        let command: Vec<_> = words.map(|&it| self.heap.contents(it).to_vec()).collect();
        self.streams.flush_files(self.host)?;
        for stream in streams {
            (self.streams).with(stream.number(), |stream| stream.unread(self.host))?;
        }
        let [input, output, errors] = streams.map(|stream| self.streams.get(stream.number()));
        let channels = [&input?.channel, &output?.channel, &errors?.channel];
        let name = command
            .first()
            .ok_or(Errno::Invalid)
            .map_err(Failure::of(b""))?;
        let status = system(self.host).and_then(|system| system.run_process(&command, channels));
        Ok(int(status.map_err(Failure::of(name))?.into()))
    }
}

fn kind(status: io::Result<Status>) -> io::Result<i64> {
    use io::ErrorKind::{NotADirectory, NotFound};
    match status.map(|status| status.mode & 0o170000) {
        Err(error) if matches!(error.kind(), NotFound | NotADirectory) => Ok(0),
        Err(error) => Err(error),
        Ok(0o100000) => Ok(1),
        Ok(0o040000) => Ok(2),
        Ok(_) => Ok(3),
    }
}
