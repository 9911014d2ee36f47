//! `sheer eval`.

use std::ffi::OsString;

use sheer::ProcessHost;
use sheer::core::eval::{self, Ending, Limits};

use crate::input::Input;
use crate::report::{FAILED, Status, complain, output_error};

pub fn interpret(input: &Input, arguments: Vec<OsString>) -> Result<(), Status> {
    let checked = input.check(&mut sheer::Frontend::default(), |checked, _| Ok(checked))?;
    let limits = limits(Limits::default().stack)?;
    conclude(eval::run(&checked, &mut ProcessHost::new(arguments), limits).ending)
}

/// The limits that the environment sets, with `stack` bytes unless it says otherwise.
pub fn limits(stack: usize) -> Result<Limits, Status> {
    Ok(Limits {
        stack: size_setting("SHEER_STACK_LIMIT")?.unwrap_or(stack),
        heap: size_setting("SHEER_HEAP_LIMIT")?.unwrap_or(Limits::default().heap),
    })
}

/// Says why a program stopped, unless it chose to, and gives its status.
pub fn conclude(ending: Ending) -> Result<(), Status> {
    match ending {
        Ending::Exit(0) => Ok(()),
        Ending::Exit(status) => Err(Status(status as u8)),
        Ending::Output(error) => Err(output_error(&error, FAILED)),
        Ending::Failure(message) => {
            complain(message);
            Err(FAILED)
        }
    }
}

fn size_setting(name: &str) -> Result<Option<usize>, Status> {
    let Some(text) = std::env::var_os(name).filter(|text| !text.is_empty()) else {
        return Ok(None);
    };
    let size = sheer_runtime::abi::parse_size(text.as_encoded_bytes());
    size.map(Some).ok_or_else(|| {
        complain(format!(
            "{name} is {text:?}, which is not a size such as 512M or 2G"
        ));
        FAILED
    })
}
