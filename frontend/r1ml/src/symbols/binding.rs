//! Bindings, and what a reference needs to know of each.

use cranelift_entity::entity_impl;

use super::ScopeId;
use crate::ast::{ExpressionKind, Item, ItemKind, Name};
use crate::term::{Definition, Term, Variable};
use crate::types::{Type, Types};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct BindingId(u32);
entity_impl!(BindingId);

/// Which part of its item a binding is.
#[derive(Clone, Copy)]
pub enum Role<'a> {
    Whole,
    /// The constructors of the data type that the other binding names.
    Constructors(BindingId),
    /// One variable of the pattern that the other binding matches.
    Part(BindingId, Name<'a>),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum State {
    Waiting,
    InHeader,
    HeaderKnown,
    InBody,
    /// Its right side is elaborated, but others in its recursive group are not.
    BodyKnown,
    Done,
}

pub struct Binding<'a> {
    pub scope: ScopeId,
    pub item: &'a Item<'a>,
    pub role: Role<'a>,
    pub name: Name<'a>,
    pub variable: Variable<'a>,
    pub state: State,
    pub term: Term<'a>,
    pub ty: Type<'a>,
    /// Whether `term` is a path that stands in for every reference.
    pub inlined: bool,
    pub impure: bool,
    /// Its type according to its annotations, if they say everything.
    pub declared: Option<Type<'a>>,
}

impl<'a> Binding<'a> {
    pub fn new(types: &mut Types<'a>, scope: ScopeId, item: &'a Item<'a>, role: Role<'a>) -> Self {
        use ItemKind::*;
        let name = match (item.kind, role) {
            (_, Role::Part(_, name)) => name,
            (Bind(name, _) | Alias(name, _) | Seal(name, ..) | Declare(name, _), _) => name,
            (Data(data), _) => data.name,
            (Exception(constructor), _) => constructor.name,
            _ => Name {
                text: "_",
                span: item.span,
            },
        };
        let (variable, term) = types.local(name.text, name.span);
        Binding {
            scope,
            item,
            role,
            name,
            variable,
            state: State::Waiting,
            term,
            ty: types.error(),
            inlined: false,
            impure: false,
            declared: None,
        }
    }

    pub fn is_include(&self) -> bool {
        matches!(self.item.kind, ItemKind::Include(_) | ItemKind::Extend(_))
    }

    /// Whether it is `x = x`.
    pub fn is_pun(&self) -> bool {
        matches!(self.item.kind, ItemKind::Bind(name, value) if matches!(value.kind, ExpressionKind::Variable(text) if text == name.text))
    }

    pub fn is_function(&self) -> bool {
        matches!(self.item.kind, ItemKind::Bind(_, value) if matches!(value.kind, ExpressionKind::Function(_)))
    }

    /// Whether its right side may mean it by its name.
    pub fn sees_itself(&self) -> bool {
        match self.item.kind {
            ItemKind::Bind(_, value) => matches!(value.kind, ExpressionKind::Function(_)),
            ItemKind::Alias(..) | ItemKind::Declare(..) | ItemKind::Destructure(..) => false,
            _ => true,
        }
    }

    /// The code of a finished binding, unless its references have no need of it.
    pub fn definition(&self, may_move: bool) -> Option<Definition<'a>> {
        let Binding {
            variable,
            ty,
            term,
            item,
            inlined,
            ..
        } = *self;
        let optional = match item.kind {
            ItemKind::Data(_) => true,
            ItemKind::Alias(..) => !self.impure,
            _ => false,
        };
        (!inlined).then_some(Definition {
            variable,
            ty,
            term,
            span: item.span,
            optional,
            movable: may_move && !self.impure,
        })
    }
}
