//! Terms inside types, as in the projection `[| e |]`.

use std::sync::Arc;

use sheer_source::Name;

use crate::{BuiltinTag, Data, Kind, Literal, Primitive, Purity, Type};

/// A term as it stands in a type: hash-consed, without spans, binder names, annotations or casts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Quoted(pub(crate) Type);

/// The form of a [`Quoted`] term. Each comment lists the node's parts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Form {
    /// None.
    Literal(Literal),
    /// None.
    Primitive(Primitive),
    /// None.
    Tag(BuiltinTag),
    /// None.
    Constructor(Data, Name),
    /// The variant type.
    Inject(Name),
    /// The body, under one binder.
    Fun(Purity),
    /// The body, under one binder.
    TypeFun(Kind),
    /// The function, and a term or a type.
    Apply,
    /// One for each label, as written.
    Record(Arc<[Name]>),
    /// The record.
    Select(Name),
    /// The value, and the body under the hidden types and one more binder. Without hidden types
    /// it is a `let`.
    Unpack(Arc<[Kind]>),
    /// That many values and the body, all under that many binders.
    LetRec(u32),
    /// The condition and both branches.
    If,
    /// The scrutinee, each arm under its hidden types and fields, and the default if any.
    Match(Arc<[Pattern]>),
    /// The scrutinee, each case, and the default.
    Switch(Arc<[Literal]>),
    /// The body under its type parameters and parameters, and the scope under one binder.
    Join(Arc<[Kind]>, u32),
    /// The join point, its type arguments and its arguments.
    Jump,
    /// The witness and the value.
    Pack,
    /// The package.
    Open,
    /// The suspended term.
    Delay,
    /// The suspension.
    Force,
}

/// The pattern of an arm in a [`Quoted`] term.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Pattern {
    /// The constructor's name.
    pub label: Name,
    /// The kinds of the types that it binds.
    pub hidden: Arc<[Kind]>,
    /// How many fields it binds.
    pub fields: u32,
}

impl Form {
    /// How many binders part `index` is under.
    pub(crate) fn binders(&self, index: usize) -> u32 {
        match (self, index) {
            (Form::Fun(_) | Form::TypeFun(_), _) | (Form::Join(..), 1) => 1,
            (Form::Unpack(hidden), 1) => hidden.len() as u32 + 1,
            (Form::LetRec(count), _) => *count,
            (Form::Join(types, params), _) => types.len() as u32 + params,
            (Form::Match(arms), 1..) => arms
                .get(index - 1)
                .map_or(0, |arm| arm.hidden.len() as u32 + arm.fields),
            _ => 0,
        }
    }
}
