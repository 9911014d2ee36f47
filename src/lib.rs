//! Sheer, a native compiler for calculi with existential types.
//!
//! This crate joins the stages and does their I/O. To compile a language of your own, build a
//! [`core::Program`] and give it to [`core::check()`] and then to [`compile()`].

mod compile;
mod frontend;
mod host;
mod output;
mod session;

pub use compile::{Options, Stage, compile, compile_with_progress};
pub use frontend::{Frontend, Language, Refused};
pub use host::ProcessHost;
pub use output::{reason, write_atomically};
pub use session::Session;
pub use sheer_codegen::{DebugInfo, Linking, Target};
pub use sheer_core as core;
pub use sheer_fzip as fzip;
pub use sheer_r1ml as r1ml;
pub use sheer_source as source;
pub use sheer_translucent as translucent;
