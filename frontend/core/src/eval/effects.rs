//! The primitives that reach the host.

use std::io;

use super::heap::{Value, went_wrong};
use super::machine::{Machine, Running, Stop};
use super::primitives::{int, truth};
use super::streams::OUTPUT;
use super::system::{Errno, Failure};
use super::{Ending, Host};
use crate::{BuiltinTag, Primitive};

impl Machine<'_> {
    pub fn effect(&mut self, primitive: Primitive, [a, b, c, d]: [Value; 4]) -> Running<Value> {
        use Primitive::*;
        let Machine { host, heap, .. } = self;
        Ok(match primitive {
            PrintInt => {
                let digits = heap.text(a.number().to_string());
                self.print(digits)?
            }
            PrintText => self.print(a)?,
            StreamWrite if a.number() == OUTPUT => self.print(b)?,
            PrintError | Trace => self.print_error(a)?,
            StreamWrite if a.number() == OUTPUT + 1 => self.print_error(b)?,
            Flush => written(host.flush())?,
            ReadLine => heap.text(read(&mut **host, |host| host.read_line())?),
            ReadAll => heap.text(read(&mut **host, |host| host.read_all())?),
            ArgCount => Value::Number(host.arguments().len() as i64),
            Arg => {
                let index = self.range(self.host.arguments().len(), a, 1)?.start;
                self.heap.text(&self.host.arguments()[index][..])
            }
            HasEnv => truth(host.variable(heap.contents(a)).is_some()),
            GetEnv => heap.text(host.variable(heap.contents(a)).unwrap_or_default()),
            Clock => Value::Float(host.clock()),
            TimeOfDay => Value::Float(host.system().map_or(0.0, |it| it.time_of_day())),
            RandomSeed => int(host.system().map_or(0, |it| it.random_seed() as i64)),
            IoErrno => int(self.streams.errno.into()),
            Exit => return Err(Stop::End(Box::new(Ending::Exit(a.number())))),
            _ => match self.fallible(primitive, [a, b, c, d])? {
                Ok(value) => value,
                Err(failure) => return Err(self.io_error(failure)),
            },
        })
    }

    /// The primitives that may raise `Io`.
    fn fallible(
        &mut self,
        primitive: Primitive,
        [a, b, c, d]: [Value; 4],
    ) -> Running<Result<Value, Failure>> {
        use Primitive::*;
        let flushes_output = match primitive {
            StreamRead | StreamReadLine | StreamPeek => a.number() == 0,
            StreamFlush | StreamClose | StreamSetBuffering => a.number() == OUTPUT,
            _ => primitive == RunProcess,
        };
        if flushes_output {
            written(self.host.flush())?;
        }
        Ok(match (primitive, primitive.params()) {
            (ReadFile | WriteFile | AppendFile, _) => self.on_whole_file(primitive, a, b),
            (RunProcess, _) => self.run_process(a, [b, c, d]),
            (_, [crate::Operand::Int, ..]) => self.on_stream(primitive, [a, b, c]),
            _ => self.on_path(primitive, a, b),
        })
    }

    fn on_whole_file(
        &mut self,
        primitive: Primitive,
        a: Value,
        b: Value,
    ) -> Result<Value, Failure> {
        let Machine { host, heap, .. } = self;
        let (path, done) = (heap.contents(a).to_vec(), |()| Value::UNIT);
        let result = match primitive {
            Primitive::ReadFile => host.read_file(&path).map(|contents| heap.text(contents)),
            Primitive::WriteFile => host.write_file(&path, heap.contents(b)).map(done),
            Primitive::AppendFile => host.append_file(&path, heap.contents(b)).map(done),
            _ => went_wrong(),
        };
        result.map_err(with_number).map_err(Failure::of(&path))
    }

    fn print(&mut self, text: Value) -> Running<Value> {
        let bytes = self.heap.contents(text);
        written(self.host.print(bytes))?;
        match self.streams.is_urgent(bytes) {
            true => written(self.host.flush()),
            false => Ok(Value::UNIT),
        }
    }

    fn print_error(&mut self, text: Value) -> Running<Value> {
        written(self.host.flush())?;
        self.host.print_error(self.heap.contents(text));
        Ok(Value::UNIT)
    }

    fn io_error(&mut self, failure: Failure) -> Stop {
        self.streams.errno = (failure.error.raw_os_error()).unwrap_or(Errno::InputOutput as i32);
        let message = self.heap.text(failure.message());
        self.raise(BuiltinTag::Io, message)
    }
}

/// The error that a host has put in words.
fn with_number(reason: String) -> io::Error {
    let mut known = (1..134).map(io::Error::from_raw_os_error);
    let found = known.find(|error| sheer_source::reason(error) == reason);
    found.unwrap_or_else(|| io::Error::other(reason))
}

/// Reads standard input, once any prompt has been shown.
fn read(host: &mut dyn Host, part: fn(&mut dyn Host) -> io::Result<Vec<u8>>) -> Running<Vec<u8>> {
    written(host.flush())?;
    part(host).map_err(|error| {
        Stop::failure(format!(
            "cannot read the input: {}",
            sheer_source::reason(&error)
        ))
    })
}

fn written(result: io::Result<()>) -> Running<Value> {
    result.map_err(|error| Stop::End(Box::new(Ending::Output(error))))?;
    Ok(Value::UNIT)
}
