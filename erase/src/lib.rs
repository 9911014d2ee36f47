//! From typed Core to optimised untyped code.
//!
//! [`erase`] drops the types and every form that only the checker needs. It asks of the types only whether
//! suspensions can nest, so the machine code is a function of the erased term: packing, sealing or
//! generalising a program cannot change it. [`optimise`] then removes the calls, records and
//! closures that the abstraction was made of.

pub mod analysis;
pub mod ir;
pub mod passes;
mod translate;

pub use passes::optimise;
pub use translate::{erase, erase_for};
