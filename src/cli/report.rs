//! Exit statuses, and the two standard streams.

use std::io::{self, Write};

use sheer::{Patient, reason};

/// An exit status. Whatever there was to say has been said.
pub struct Status(pub u8);

/// The program is refused, or a file cannot be read or written.
pub const ERROR: Status = Status(1);
/// The command line is wrong.
pub const WRONG_CALL: Status = Status(2);
/// The program failed while it ran.
pub const FAILED: Status = Status(2);
/// What a shell reports for a process that `SIGPIPE` ended.
pub const CLOSED_PIPE: Status = Status(141);

pub fn write_standard_output(text: &[u8]) -> Result<(), Status> {
    let mut stdout = Patient(io::stdout().lock());
    let written = stdout.write_all(text).and_then(|()| stdout.flush());
    written.map_err(|error| output_error(&error, ERROR))
}

/// Prints the help or the version that was asked for, or else what is wrong with the call.
pub fn reply_to_call(reply: &clap::Error) -> Result<(), Status> {
    if reply.use_stderr() {
        _ = reply.print();
        return Err(WRONG_CALL);
    }
    let printed = reply.print().and_then(|()| io::stdout().flush());
    printed.map_err(|error| output_error(&error, ERROR))
}

/// A closed pipe ends the process quietly. Any other failure to write is reported.
pub fn output_error(error: &io::Error, status: Status) -> Status {
    if error.kind() == io::ErrorKind::BrokenPipe {
        return CLOSED_PIPE;
    }
    complain(format!("cannot write the output: {}", reason(error)));
    status
}

/// Writes a line to standard error, whose own failure has nowhere to be reported.
pub fn complain(message: impl AsRef<[u8]>) {
    _ = Patient(io::stderr()).write_all(&[message.as_ref(), b"\n"].concat());
}
