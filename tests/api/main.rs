//! The Rust API of release 0.1.0, used item by item as a dependent crate would use it.
//!
//! The test is that this compiles. A later release may add to it, but no line here may change.
//! Enums are not matched exhaustively, since the crate says that they may gain cases.

#![allow(dead_code, reason = "the functions are there to be type-checked")]
#![allow(
    clippy::type_complexity,
    clippy::needless_lifetimes,
    clippy::extra_unused_lifetimes,
    reason = "signatures are spelled out"
)]

/// Requires a type to implement some traits.
macro_rules! implements {
    ($ty:ty: $($bounds:tt)*) => {{
        fn require<T: $($bounds)*>() {}
        require::<$ty>();
    }};
}

/// Requires an enum to have some variants without fields.
macro_rules! variants {
    ($ty:ident: $($variant:ident)*) => {
        $(let _: $ty = $ty::$variant;)*
    };
}

mod core_checking;
mod core_eval;
mod core_primitives;
mod core_terms;
mod core_tokens;
mod core_types;
mod facade;
mod source;

#[test]
fn a_diagnostic_is_a_standard_error() {
    let error: Box<dyn std::error::Error> = sheer::source::Diagnostic::error("no").into();
    assert_eq!(error.to_string(), "no");
}
