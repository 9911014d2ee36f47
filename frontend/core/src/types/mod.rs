//! Hash-consed types.
//!
//! # Equality is identity
//!
//! Bound variables are de Bruijn indices, free ones are names, and every constructor returns a
//! βη-normal form, so equivalent types are the same node. Each node knows its kind. An ill-kinded
//! type can be built, but has no kind, is never reduced (it might have no normal form), and is
//! refused by the checker.
//!
//! # Limits
//!
//! A normal form may be vastly larger than what was written. Once the table is over a limit, each
//! β-step puts a stand-in variable for its argument. That stops the growth and keeps every kind
//! and every outer shape, so no caller need test for it. The checker then refuses the program.

mod builtin;
mod construct;
mod inspect;
mod matchable;
mod node;
mod normalise;
mod primitives;
mod substitute;

use std::ops::Index;

use cranelift_entity::{EntitySet, PrimaryMap};
use rustc_hash::FxHashMap;
use sheer_source::{Diagnostic, Name, Span};

use crate::Data;
use crate::refusal::TOO_LARGE;
pub use builtin::Builtin;
pub use node::{Case, Kind, Payload, Purity, Scope, Type, TypeNode, TypeVar};
pub(crate) use substitute::Substitution;

/// How many nodes and remembered substitutions the table may hold, and how deep a type may be.
const MOST_NODES: usize = 1 << 22;
const MOST_HEIGHT: u32 = 1 << 17;

/// The table of a program's types, kinds and type variables. Index it with a [`Type`].
#[derive(Clone, Debug)]
pub struct Types {
    nodes: PrimaryMap<Type, (TypeNode, Summary)>,
    interned: FxHashMap<TypeNode, Type>,
    /// What each body has been opened to. Every use of a constructor opens its whole variant.
    opened: FxHashMap<(Type, Box<[Type]>), Type>,
    kinds: PrimaryMap<Kind, Option<(Kind, Kind)>>,
    kind_arrows: FxHashMap<(Kind, Kind), Kind>,
    matchable_arrows: FxHashMap<(Kind, Kind), Kind>,
    matchable_kinds: EntitySet<Kind>,
    /// Each matchable synonym, with the function from its parameters to its body.
    synonyms: Vec<(Data, Type)>,
    vars: PrimaryMap<TypeVar, (Name, Kind)>,
    data_kinds: PrimaryMap<Data, Kind>,
    greatest_height: u32,
    /// See "Limits".
    stand_ins: FxHashMap<Kind, Type>,
}

/// What is known of a node without walking it.
#[derive(Clone, Copy, Debug)]
struct Summary {
    kind: Option<Kind>,
    /// One more than the greatest de Bruijn index that points outside the node.
    loose: u32,
    height: u32,
    type_vars: Interval,
    term_vars: Interval,
}

/// Bounds on the numbers of a set of variables.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Interval {
    least: u32,
    greatest: u32,
}

impl Interval {
    const EMPTY: Interval = Interval {
        least: u32::MAX,
        greatest: 0,
    };

    fn of(number: u32) -> Interval {
        Interval {
            least: number,
            greatest: number,
        }
    }

    fn hull(self, other: Interval) -> Interval {
        Interval {
            least: self.least.min(other.least),
            greatest: self.greatest.max(other.greatest),
        }
    }

    fn meets(self, other: Interval) -> bool {
        self.least <= other.greatest && other.least <= self.greatest
    }
}

impl Types {
    pub(crate) fn new() -> Types {
        let mut types = Types {
            nodes: PrimaryMap::new(),
            interned: FxHashMap::default(),
            opened: FxHashMap::default(),
            // `Kind::TYPE` and `Kind::TERM`.
            kinds: [None, None].into_iter().collect(),
            kind_arrows: FxHashMap::default(),
            matchable_arrows: FxHashMap::default(),
            matchable_kinds: EntitySet::new(),
            synonyms: Vec::new(),
            vars: PrimaryMap::new(),
            data_kinds: PrimaryMap::new(),
            greatest_height: 0,
            stand_ins: FxHashMap::default(),
        };
        // The constants of `Type`, in order.
        for &builtin in Builtin::EVERY {
            types.intern(TypeNode::Builtin(builtin));
        }
        types.record([]);
        types
    }

    /// How many distinct type nodes have been built.
    pub fn node_count(&self) -> usize {
        self.nodes.len()
    }

    /// Whether the types have outgrown their limits.
    pub(crate) fn is_exhausted(&self) -> bool {
        self.nodes.len() + self.opened.len() > MOST_NODES || self.greatest_height > MOST_HEIGHT
    }

    /// Refuses the program, at `span`, if its types have outgrown their limits.
    pub(crate) fn require_room(&self, span: Span) -> Result<(), Diagnostic> {
        if !self.is_exhausted() {
            return Ok(());
        }
        let limits = format!(
            "a program may have {MOST_NODES} nodes of types, and a type may be {MOST_HEIGHT} deep"
        );
        Err(Diagnostic::error(TOO_LARGE).at(span).with_note(limits))
    }

    /// `from -> to`
    pub fn kind_arrow(&mut self, from: Kind, to: Kind) -> Kind {
        let entry = self.kind_arrows.entry((from, to));
        *entry.or_insert_with(|| self.kinds.push(Some((from, to))))
    }

    /// The two sides of an arrow kind, matchable or not.
    pub fn split_kind(&self, kind: Kind) -> Option<(Kind, Kind)> {
        self.kinds[kind]
    }

    /// The kind of a type, unless it is ill-kinded.
    pub fn kind_of(&self, ty: Type) -> Option<Kind> {
        self.summary(ty).kind
    }

    /// A fresh type variable.
    pub fn fresh_var(&mut self, name: Name, kind: Kind) -> TypeVar {
        self.vars.push((name, kind))
    }

    /// The name of a type variable.
    pub fn var_name(&self, var: TypeVar) -> Name {
        self.vars[var].0
    }

    /// The kind of a type variable.
    pub fn var_kind(&self, var: TypeVar) -> Kind {
        self.vars[var].1
    }

    /// Gives a variable another kind, unless some type has mentioned it already.
    pub(crate) fn settle_kind(&mut self, var: TypeVar, kind: Kind) {
        if !self.interned.contains_key(&TypeNode::Var(var)) {
            self.vars[var].1 = kind;
        }
    }

    /// Whether `ty` has free type or term variables.
    pub(crate) fn has_vars(&self, ty: Type) -> bool {
        let summary = self.summary(ty);
        summary.type_vars.hull(summary.term_vars) != Interval::EMPTY
    }

    /// How many binders `ty` must be under for all its de Bruijn indices to be bound.
    pub(crate) fn loose(&self, ty: Type) -> u32 {
        self.summary(ty).loose
    }

    pub(crate) fn data_kind(&self, data: Data) -> Kind {
        self.data_kinds[data]
    }

    pub(crate) fn declare_data(
        &mut self,
        params: &[TypeVar],
        arrow: fn(&mut Self, Kind, Kind) -> Kind,
    ) {
        let kind = params.iter().rfold(Kind::TYPE, |result, &param| {
            arrow(self, self.var_kind(param), result)
        });
        self.data_kinds.push(kind);
    }

    fn summary(&self, ty: Type) -> &Summary {
        &self.nodes[ty].1
    }

    /// The one type for a node that is already normal.
    fn intern(&mut self, node: TypeNode) -> Type {
        if let Some(&ty) = self.interned.get(&node) {
            return ty;
        }
        let summary = self.summarise(&node);
        self.greatest_height = self.greatest_height.max(summary.height);
        let ty = self.nodes.push((node.clone(), summary));
        self.interned.insert(node, ty);
        ty
    }

    fn summarise(&mut self, node: &TypeNode) -> Summary {
        let mut summary = Summary {
            kind: self.infer_kind(node),
            loose: 0,
            height: 0,
            type_vars: Interval::EMPTY,
            term_vars: Interval::EMPTY,
        };
        match *node {
            TypeNode::Var(var) => summary.type_vars = Interval::of(var.as_u32()),
            TypeNode::Value(var) => summary.term_vars = Interval::of(var.as_u32()),
            TypeNode::Bound(index, _) => summary.loose = index + 1,
            _ => node.for_each_child(|child, binders| {
                let child = self.summary(child);
                summary.height = summary.height.max(child.height + 1);
                summary.kind = child.kind.and(summary.kind);
                summary.loose = summary.loose.max(child.loose.saturating_sub(binders));
                summary.type_vars = summary.type_vars.hull(child.type_vars);
                summary.term_vars = summary.term_vars.hull(child.term_vars);
            }),
        }
        summary
    }

    fn infer_kind(&mut self, node: &TypeNode) -> Option<Kind> {
        use TypeNode::*;
        let proper = |ty: Type| self.kind_of(ty) == Some(Kind::TYPE);
        let type_if = |holds: bool| holds.then_some(Kind::TYPE);
        match *node {
            Var(var) => Some(self.var_kind(var)),
            Builtin(builtin) => {
                Some((0..builtin.arity()).fold(Kind::TYPE, |to, _| self.kind_arrow(Kind::TYPE, to)))
            }
            Data(data) => self.data_kinds.get(data).copied(),
            Apply(function, argument) => {
                let (from, to) = self.split_kind(self.kind_of(function)?)?;
                (self.kind_of(argument)? == from).then_some(to)
            }
            Arrow(_, param, result) | DependentArrow(_, param, Scope(result)) => {
                type_if(proper(param) && proper(result))
            }
            Record(ref fields) => type_if(
                fields.is_sorted_by(|a, b| a.0 < b.0) && fields.iter().all(|&(_, ty)| proper(ty)),
            ),
            Variant(ref cases) => type_if(
                cases.is_sorted_by(|a, b| a.label < b.label)
                    && cases.iter().all(|case| self.is_well_kinded(case)),
            ),
            Lambda(kind, body) => Some(self.kind_arrow(kind, self.kind_of(body.0)?)),
            Forall(_, body) | Exists(_, body) => type_if(proper(body.0)),
            DependentRecord(body) => type_if(matches!(self[body.0], Record(_))),
            Rec(kind, body) => (self.kind_of(body.0)? == kind).then_some(kind),
            Projection(kind, _) | Bound(_, kind) => Some(kind),
            Value(_) | Quoted(..) => Some(Kind::TERM),
        }
    }

    fn is_well_kinded(&self, case: &Case) -> bool {
        let (sides, fields) = case.parts.split_at(2 * case.equalities);
        let alike = |pair: &[Type]| self.kind_of(pair[0]) == self.kind_of(pair[1]);
        let proper = |&field: &Type| self.kind_of(field) == Some(Kind::TYPE);
        sides.chunks(2).all(alike) && fields.iter().all(proper)
    }
}

impl Index<Type> for Types {
    type Output = TypeNode;

    fn index(&self, ty: Type) -> &TypeNode {
        &self.nodes[ty].0
    }
}
