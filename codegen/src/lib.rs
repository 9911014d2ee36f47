//! From the untyped IR to an executable.
//!
//! [`convert`] makes closures, layouts and top-level storage explicit. [`Backend`] lowers the result
//! through Cranelift to an ELF object, and [`link`] joins that with the runtime. Only the last of
//! these touches files or processes, and none of them knows about types.

mod backend;
mod convert;
pub mod counters;
mod debug;
pub mod flat;
mod frames;
mod library;
mod link;
mod lower;
mod seal;
mod symbols;
mod target;

pub use backend::Backend;
pub use convert::convert;
pub use debug::DebugInfo;
pub use library::{BANNER, archive, header};
pub use link::{Linking, Needs, Product, included_files, link};
pub use target::Target;

use std::fmt;

/// Why no object or executable could be made.
#[derive(Debug)]
pub enum Error {
    /// The name is not that of a supported target.
    UnknownTarget(String),
    /// Sheer was built without this target's Rust standard library, so it has no runtime for it.
    NoRuntime(Target),
    /// No linker was found, or the one that was asked for could not be run.
    NoLinker(String),
    /// The linker failed, with this output.
    Link(String),
    /// A temporary file could not be written.
    Io(std::io::Error),
    /// Cranelift refused the code: it exceeds a limit, or Sheer has a bug.
    Backend(String),
}

impl Error {
    fn backend(error: impl fmt::Debug) -> Self {
        Self::Backend(format!("{error:?}"))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Error::UnknownTarget(name) => {
                let [first, second] = Target::ALL;
                write!(
                    f,
                    "unknown target `{name}`: Sheer compiles for {first} and {second}"
                )
            }
            Error::NoRuntime(target) => write!(
                f,
                "this build of Sheer has no runtime for {target}: \
                 run `rustup target add {}` and build Sheer again",
                target.triple()
            ),
            Error::NoLinker(reason) => write!(f, "no linker: {reason}"),
            Error::Link(output) => write!(f, "the linker failed:\n{output}"),
            Error::Io(error) => write!(f, "cannot write the linker's input: {error}"),
            Error::Backend(reason) => write!(f, "cannot generate code: {reason}"),
        }
    }
}

impl std::error::Error for Error {}
