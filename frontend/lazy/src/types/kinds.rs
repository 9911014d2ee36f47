//! Kinds, and their unification.

use cranelift_entity::{PrimaryMap, entity_impl};
use sheer_source::with_stack;

use crate::entities::TyCon;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Kind(u32);
entity_impl!(Kind, "kind");

impl Kind {
    pub const TYPE: Kind = Kind(0);
    pub const CONSTRAINT: Kind = Kind(1);
    pub const ANY: Kind = Kind(2);
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum KindNode {
    /// `Type`, `Constraint`, or a promoted data type, whose arguments are not recorded.
    Named(TyCon),
    /// A kind variable, which stands for any kind but an arrow. Core has `Type` for them all.
    Any,
    Arrow(Kind, Kind),
    Unknown,
    Same(Kind),
}

pub struct Kinds(PrimaryMap<Kind, KindNode>);

impl Default for Kinds {
    fn default() -> Kinds {
        let named = [TyCon::TYPE, TyCon::CONSTRAINT].map(KindNode::Named);
        Kinds(named.into_iter().chain([KindNode::Any]).collect())
    }
}

impl Kinds {
    pub fn add(&mut self, node: KindNode) -> Kind {
        self.0.push(node)
    }

    pub fn unknown(&mut self) -> Kind {
        self.add(KindNode::Unknown)
    }

    pub fn function(&mut self, params: &[Kind], result: Kind) -> Kind {
        let arrow = |result, &param| self.add(KindNode::Arrow(param, result));
        params.iter().rfold(result, arrow)
    }

    fn find(&self, mut kind: Kind) -> Kind {
        while let KindNode::Same(other) = self.0[kind] {
            kind = other;
        }
        kind
    }

    /// Never [`KindNode::Same`].
    pub fn node(&self, kind: Kind) -> KindNode {
        self.0[self.find(kind)]
    }

    /// Makes `kind` an arrow if it can be one, and gives its two sides.
    pub fn split(&mut self, kind: Kind) -> Option<(Kind, Kind)> {
        match self.node(kind) {
            KindNode::Arrow(param, result) => Some((param, result)),
            KindNode::Unknown => {
                let (param, result, kind) = (self.unknown(), self.unknown(), self.find(kind));
                self.0[kind] = KindNode::Arrow(param, result);
                Some((param, result))
            }
            _ => None,
        }
    }

    pub fn unify(&mut self, left: Kind, right: Kind) -> bool {
        use KindNode::{Any, Arrow, Named, Unknown};
        let (left, right) = (self.find(left), self.find(right));
        match (self.0[left], self.0[right]) {
            _ if left == right => true,
            (Unknown, _) => self.solve(left, right),
            (_, Unknown) => self.solve(right, left),
            (Arrow(a, b), Arrow(c, d)) => with_stack(|| self.unify(a, c) && self.unify(b, d)),
            (Any, Named(name)) | (Named(name), Any) => name != TyCon::CONSTRAINT,
            (left, right) => left == right,
        }
    }

    fn solve(&mut self, unknown: Kind, kind: Kind) -> bool {
        let is_finite = !self.occurs(unknown, kind);
        if is_finite {
            self.0[unknown] = KindNode::Same(kind);
        }
        is_finite
    }

    fn occurs(&self, unknown: Kind, kind: Kind) -> bool {
        match self.node(kind) {
            KindNode::Arrow(param, result) => {
                with_stack(|| self.occurs(unknown, param) || self.occurs(unknown, result))
            }
            _ => self.find(kind) == unknown,
        }
    }

    /// Decides that whatever is still unknown in `kind` is not an arrow.
    pub fn settle(&mut self, kind: Kind) {
        let kind = self.find(kind);
        match self.0[kind] {
            KindNode::Unknown => self.0[kind] = KindNode::Same(Kind::ANY),
            KindNode::Arrow(param, result) => with_stack(|| {
                self.settle(param);
                self.settle(result);
            }),
            _ => {}
        }
    }
}
