//! Types in normal form, hash-consed, so that the paper's equality (appendix A.5) is `==`.
//!
//! # The normal form
//!
//! A type is βη-normal, and has every equation that it could use (ABBREV) already applied. So
//! the only projections left are *abstract*: `x.y.b`, where the type of the variable `x` says
//! nothing about `b`. A sum binds one variable, itself, through which its fields reach each
//! other; that frees them to be sorted by label. For example:
//!
//! ```text
//! {type t as a, type u = a -> a, f : u}    is    self. {f : self.t -> self.t, t, u = self.t -> self.t}
//! ```
//!
//! Bound variables are de Bruijn indices. Every `Lambda`, `Function` and `Sum` binds one.

mod paths;
mod rewrite;

use std::ops::{Index, Range};
use std::rc::Rc;

use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::{FxHashMap, FxHashSet};
use sheer_core::{Builtin, Kind};
use sheer_source::Name;

pub use paths::Path;
pub use rewrite::Through;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Type(u32);
entity_impl!(Type, "type");

/// A variable of a term or of a type. Newer ones are greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Variable(u32);
entity_impl!(Variable, "variable");

#[derive(Clone, PartialEq, Eq, Hash)]
pub enum Node {
    Builtin(Builtin),
    Free(Variable),
    Bound(u32),
    Lambda(Kind, Type),
    Apply(Type, Type),
    Function(Type, Type),
    Sum(Fields),
    /// `p.y`, which is not a type but a longer path.
    Select(Path, Name),
    /// `p.b`
    Abstract(Path, Name),
}

/// Sorted by label.
pub type Fields = Rc<[(Name, Field)]>;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Field {
    Opaque(Kind),
    Transparent(Kind, Type),
    Value(Type),
}

impl Field {
    pub fn ty(self) -> Option<Type> {
        match self {
            Field::Opaque(_) => None,
            Field::Transparent(_, ty) | Field::Value(ty) => Some(ty),
        }
    }

    pub fn try_map<E>(self, change: impl FnOnce(Type) -> Result<Type, E>) -> Result<Field, E> {
        Ok(match self {
            Field::Opaque(_) => self,
            Field::Transparent(kind, ty) => Field::Transparent(kind, change(ty)?),
            Field::Value(ty) => Field::Value(change(ty)?),
        })
    }
}

impl Node {
    /// Each child, with the number of binders that it is under.
    pub fn children(&self) -> Vec<(Type, u32)> {
        match *self {
            Node::Builtin(_) | Node::Free(_) | Node::Bound(_) => Vec::new(),
            Node::Lambda(_, body) => vec![(body, 1)],
            Node::Apply(function, argument) => vec![(function, 0), (argument, 0)],
            Node::Function(parameter, result) => vec![(parameter, 0), (result, 1)],
            Node::Sum(ref fields) => fields.iter().filter_map(|f| Some((f.1.ty()?, 1))).collect(),
            Node::Select(path, _) | Node::Abstract(path, _) => vec![(path.0, 0)],
        }
    }
}

/// What is known of a node without walking it.
#[derive(Clone, Copy, Default)]
struct Summary {
    /// One more than the greatest index that points outside the node.
    loose: u32,
    newest: Option<Variable>,
    /// Whether it is a sum with a type field, or with an opaque one, perhaps in a sum inside it.
    has_members: bool,
    has_opaque: bool,
}

#[derive(Default)]
pub struct Types {
    nodes: PrimaryMap<Type, (Node, Summary)>,
    interned: FxHashMap<Node, Type>,
    variables: PrimaryMap<Variable, Name>,
    /// The type of each term variable, and of each longer path that has been asked about.
    of_path: FxHashMap<Path, Type>,
    /// How many nodes have been rewritten since [`Types::refuel`].
    work: u32,
}

impl Types {
    /// The one type for a node that is already normal.
    pub fn intern(&mut self, node: Node) -> Type {
        if let Some(&ty) = self.interned.get(&node) {
            return ty;
        }
        let summary = self.summarise(&node);
        let ty = self.nodes.push((node.clone(), summary));
        self.interned.insert(node, ty);
        ty
    }

    fn summarise(&self, node: &Node) -> Summary {
        let mut summary = Summary::default();
        for (child, binders) in node.children() {
            let child = self.summary(child);
            summary.loose = summary.loose.max(child.loose.saturating_sub(binders));
            summary.newest = summary.newest.max(child.newest);
        }
        match node {
            Node::Free(variable) => summary.newest = Some(*variable),
            Node::Bound(index) => summary.loose = index + 1,
            Node::Sum(fields) => {
                for &(_, field) in fields.iter() {
                    let (members, opaque) = match field {
                        Field::Opaque(_) => (true, true),
                        Field::Transparent(..) => (true, false),
                        Field::Value(ty) => (self.has_members(ty), self.has_opaque(ty)),
                    };
                    summary.has_members |= members;
                    summary.has_opaque |= opaque;
                }
            }
            _ => {}
        }
        summary
    }

    fn summary(&self, ty: Type) -> Summary {
        self.nodes[ty].1
    }

    pub fn has_members(&self, ty: Type) -> bool {
        self.summary(ty).has_members
    }

    pub fn has_opaque(&self, ty: Type) -> bool {
        self.summary(ty).has_opaque
    }

    /// Whether `ty` uses no binder outside it.
    pub fn is_closed(&self, ty: Type) -> bool {
        self.summary(ty).loose == 0
    }

    pub fn builtin(&mut self, builtin: Builtin) -> Type {
        self.intern(Node::Builtin(builtin))
    }

    /// A sum, from fields in any order that are already under its binder.
    pub fn sum(&mut self, mut fields: Vec<(Name, Field)>) -> Type {
        fields.sort_by_key(|field| field.0);
        self.intern(Node::Sum(fields.into()))
    }

    /// The fields of a sum, under its binder. Any other type has none.
    pub fn fields(&self, ty: Type) -> Fields {
        match &self[ty] {
            Node::Sum(fields) => fields.clone(),
            _ => Fields::default(),
        }
    }

    /// The variable that will be made next.
    pub fn next_variable(&self) -> Variable {
        self.variables.next_key()
    }

    pub fn fresh_variable(&mut self, name: Name) -> Type {
        let variable = self.variables.push(name);
        self.intern(Node::Free(variable))
    }

    pub fn name(&self, variable: Variable) -> Name {
        self.variables[variable]
    }

    /// One of these variables that `ty` mentions, if there is one.
    pub fn mention(&self, ty: Type, variables: &Range<Variable>) -> Option<Variable> {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![ty]);
        while let Some(ty) = pending.pop() {
            match self.summary(ty).newest {
                Some(newest) if variables.contains(&newest) => return Some(newest),
                Some(newest) if newest >= variables.end && seen.insert(ty) => {
                    pending.extend(self[ty].children().iter().map(|child| child.0));
                }
                _ => {}
            }
        }
        None
    }

    /// Visits the parts of `body` that may use the binder around it, each with that binder's index.
    pub fn for_each_use(&self, body: Type, mut visit: impl FnMut(&Node, u32)) {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![(body, 0)]);
        while let Some((ty, depth)) = pending.pop() {
            if self.summary(ty).loose > depth && seen.insert((ty, depth)) {
                visit(&self[ty], depth);
                let children = self[ty].children().into_iter();
                pending.extend(children.map(|(child, binders)| (child, depth + binders)));
            }
        }
    }

    /// Whether `body` uses the binder around it.
    pub fn uses_binder(&self, body: Type) -> bool {
        let mut used = false;
        self.for_each_use(body, |node, depth| used |= *node == Node::Bound(depth));
        used
    }
}

impl Index<Type> for Types {
    type Output = Node;

    fn index(&self, ty: Type) -> &Node {
        &self.nodes[ty].0
    }
}
