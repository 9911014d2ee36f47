//! `sheer lsp`, as a client sees it, and `sheer fmt`.

mod client;
mod format;
mod haskell;
mod layouts;
mod neovim;
mod protocol;
mod r1ml;

#[allow(dead_code, reason = "no test here runs an executable")]
#[path = "../support/machine.rs"]
mod machine;
