//! The variables of the source, for a debugger. Only a program that will not be optimised has any.
//!
//! [`Op::Name`](crate::Op::Name) gives one its value. That, or an [`Op::Scope`](crate::Op::Scope),
//! says which is the innermost in scope from there on, and the others follow by their `outer` links.

use cranelift_entity::entity_impl;
use sheer_core::Builtin;
use sheer_source::Name;

/// A variable of the source, in one function.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Local(u32);
entity_impl!(Local, "local");

/// What a debugger is told of a variable.
#[derive(Clone, Copy, Debug)]
pub struct LocalData {
    /// Its name.
    pub name: Name,
    /// How it comes to be in its function.
    pub binder: Binder,
    /// The innermost variable of that function that is in scope where it is bound.
    pub outer: Option<Local>,
    /// The type of its value, if that is a number, a character, a boolean, text or bytes.
    pub ty: Option<Builtin>,
    /// Whether it is a suspension of that value.
    pub is_suspended: bool,
}

/// What binds a variable.
#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Binder {
    /// The function itself.
    Parameter,
    /// A term in the function's body.
    Body,
    /// Something around the function. It is in scope throughout, and is no variable's `outer`.
    Closure,
}
