//! Kinds, and their unification.

use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use sheer_source::with_stack;

use crate::symbols::TyCon;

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
    Meta,
    Same(Kind),
}

pub struct Kinds {
    nodes: PrimaryMap<Kind, KindNode>,
    pub of_tycon: SecondaryMap<TyCon, Kind>,
}

impl Default for Kinds {
    fn default() -> Kinds {
        let named = [TyCon::TYPE, TyCon::CONSTRAINT].map(KindNode::Named);
        Kinds {
            nodes: named.into_iter().chain([KindNode::Any]).collect(),
            of_tycon: SecondaryMap::with_default(Kind::TYPE),
        }
    }
}

impl Kinds {
    pub fn add(&mut self, node: KindNode) -> Kind {
        self.nodes.push(node)
    }

    pub fn fresh_meta(&mut self) -> Kind {
        self.add(KindNode::Meta)
    }

    pub fn function(&mut self, params: &[Kind], result: Kind) -> Kind {
        let arrow = |result, &param| self.add(KindNode::Arrow(param, result));
        params.iter().rfold(result, arrow)
    }

    fn find(&self, mut kind: Kind) -> Kind {
        while let KindNode::Same(other) = self.nodes[kind] {
            kind = other;
        }
        kind
    }

    /// Never [`KindNode::Same`].
    pub fn node(&self, kind: Kind) -> KindNode {
        self.nodes[self.find(kind)]
    }

    /// Makes `kind` an arrow if it can be one, and gives its two sides.
    pub fn split(&mut self, kind: Kind) -> Option<(Kind, Kind)> {
        match self.node(kind) {
            KindNode::Arrow(param, result) => Some((param, result)),
            KindNode::Meta => {
                let (param, result, kind) = (self.fresh_meta(), self.fresh_meta(), self.find(kind));
                self.nodes[kind] = KindNode::Arrow(param, result);
                Some((param, result))
            }
            _ => None,
        }
    }

    pub fn unify(&mut self, left: Kind, right: Kind) -> bool {
        use KindNode::{Any, Arrow, Meta, Named};
        let (left, right) = (self.find(left), self.find(right));
        match (self.nodes[left], self.nodes[right]) {
            _ if left == right => true,
            (Meta, _) => self.solve(left, right),
            (_, Meta) => self.solve(right, left),
            (Arrow(a, b), Arrow(c, d)) => with_stack(|| self.unify(a, c) && self.unify(b, d)),
            (Any, Named(name)) | (Named(name), Any) => name != TyCon::CONSTRAINT,
            (left, right) => left == right,
        }
    }

    fn solve(&mut self, meta: Kind, kind: Kind) -> bool {
        let is_finite = !self.occurs(meta, kind);
        if is_finite {
            self.nodes[meta] = KindNode::Same(kind);
        }
        is_finite
    }

    fn occurs(&self, meta: Kind, kind: Kind) -> bool {
        match self.node(kind) {
            KindNode::Arrow(param, result) => {
                with_stack(|| self.occurs(meta, param) || self.occurs(meta, result))
            }
            _ => self.find(kind) == meta,
        }
    }

    /// Decides that whatever is still unknown in `kind` is not an arrow.
    pub fn settle(&mut self, kind: Kind) {
        let kind = self.find(kind);
        match self.nodes[kind] {
            KindNode::Meta => self.nodes[kind] = KindNode::Same(Kind::ANY),
            KindNode::Arrow(param, result) => with_stack(|| {
                self.settle(param);
                self.settle(result);
            }),
            _ => {}
        }
    }
}
