//! Sheer, a native compiler for calculi with existential types.
//!
//! This crate joins the stages and does their I/O. To compile a language of your own, build a
//! [`core::Program`] and give it to [`core::check()`] and then to [`compile()`].
//!
//! What is documented here keeps working in later releases, which may add cases to its enums.

mod compile;
mod files;
mod frontend;
mod host;
mod lsp;
mod output;
mod session;
mod tools;
mod units;

pub use compile::{Options, Stage, compile};
pub use frontend::{Checking, Frontend, Language, Refused};
pub use host::ProcessHost;
pub use sheer_codegen::{DebugInfo, Linking, Target};
pub use sheer_core as core;
pub use sheer_source as source;

// For the command line, and no part of the API.
pub use sheer_lazy::{Dialect, IntBits};
#[doc(hidden)]
pub use {
    compile::compile_with_progress, files::read_source, files::sources_in, host::Patient,
    lsp::serve, output::follow_links, output::write_atomically, session::Session,
    sheer_source::reason, tools::format, tools::is_formattable,
};
