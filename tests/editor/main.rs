//! `sheer lsp`, as a client sees it.

mod client;
mod haskell;
mod neovim;
mod protocol;
mod r1ml;

#[allow(dead_code, reason = "no test here runs an executable")]
#[path = "../support/machine.rs"]
mod machine;
