//! Core, the one typed calculus that every language compiles through.
//!
//! A front end builds a [`Program`], and [`check()`] turns it into a [`Checked`] one, which is all
//! that the interpreter and the back end accept. This crate knows no surface language and does
//! no I/O. `docs/core.md` describes the calculus.

mod build;
mod check;
mod checked;
pub mod eval;
mod parse;
mod primitive;
mod print;
mod program;
mod quote;
mod quoted;
mod term;
mod types;

pub use check::check;
pub use checked::{Checked, ConstructorLayout, FamilyLayout, RecordLayout};
pub use parse::parse;
pub use primitive::{BuiltinTag, Operand, Primitive};
pub use print::print;
pub use program::{Constructor, Data, DataDefinition, Evidence, JoinPoint, Program, Var};
pub use quoted::{Form, Pattern, Quoted};
pub use term::{
    Arm, Binding, Coercion, CoercionKind, Family, INT_MAX, INT_MIN, Join, Literal, Term, TermKind,
};
pub use types::{Builtin, Case, Kind, Payload, Purity, Scope, Type, TypeNode, TypeVar, Types};
