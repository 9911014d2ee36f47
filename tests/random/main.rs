//! Tests on random Core programs. `docs/testing.md` says how to run more of them.

mod calculi;
mod compare;
mod differential;
mod elements;
mod generate;
mod loops;
#[path = "../support/machine.rs"]
mod machine;
