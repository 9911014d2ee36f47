//! The primitives that reach the host.

use std::io;

use super::heap::{Value, went_wrong};
use super::machine::{Machine, Running, Stop};
use super::primitives::truth;
use super::{Ending, Host};
use crate::{BuiltinTag, Primitive};

impl Machine<'_> {
    pub fn effect(&mut self, primitive: Primitive, a: Value, b: Value) -> Running<Value> {
        use Primitive::*;
        let Machine { host, heap, .. } = self;
        Ok(match primitive {
            PrintInt => written(host.print(a.number().to_string().as_bytes()))?,
            PrintText => written(host.print(heap.contents(a)))?,
            PrintError => {
                written(host.flush())?;
                host.print_error(heap.contents(a));
                Value::UNIT
            }
            Flush => written(host.flush())?,
            // A prompt must be seen before its answer is read.
            ReadLine => heap.text(read(&mut **host, |host| host.read_line())?),
            ReadAll => heap.text(read(&mut **host, |host| host.read_all())?),
            ReadFile => match host.read_file(heap.contents(a)) {
                Ok(contents) => heap.text(contents),
                Err(reason) => return Err(self.io_error(a, &reason)),
            },
            WriteFile => match host.write_file(heap.contents(a), heap.contents(b)) {
                Ok(()) => Value::UNIT,
                Err(reason) => return Err(self.io_error(a, &reason)),
            },
            AppendFile => match host.append_file(heap.contents(a), heap.contents(b)) {
                Ok(()) => Value::UNIT,
                Err(reason) => return Err(self.io_error(a, &reason)),
            },
            ArgCount => Value::Number(host.arguments().len() as i64),
            Arg => {
                let index = self.range(self.host.arguments().len(), a, 1)?.start;
                self.heap.text(&self.host.arguments()[index][..])
            }
            HasEnv => truth(host.variable(heap.contents(a)).is_some()),
            GetEnv => heap.text(host.variable(heap.contents(a)).unwrap_or_default()),
            Clock => Value::Float(host.clock()),
            Exit => return Err(Stop::End(Box::new(Ending::Exit(a.number())))),
            _ => went_wrong(),
        })
    }

    fn io_error(&mut self, path: Value, reason: &str) -> Stop {
        let message = [self.heap.contents(path), b": ", reason.as_bytes()].concat();
        let message = self.heap.text(message);
        self.raise(BuiltinTag::Io, message)
    }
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
