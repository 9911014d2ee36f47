//! The runtime of programs compiled by Sheer: a collector, start-up and I/O, without libc.
//!
//! The crate is built twice. With the `standalone` feature it is the static library that programs
//! link with. Without it, it is what the compiler depends on: the [`abi`] that both sides agree
//! on, and the first build embedded as bytes, once for each target.

#![no_std]

#[cfg(feature = "standalone")]
extern crate alloc;

pub mod abi;
#[cfg(not(feature = "standalone"))]
pub mod embedded;
#[cfg(feature = "standalone")]
mod standalone;
