//! The equations that matching a GADT's constructor gives.
//!
//! They are kept as a substitution: each rewrites a rigid variable or a projection that no other
//! rewrites, and none leads back to itself. Inference only notes where it used one. The proof that
//! two types are equal is made later, when both are fully known, by rewriting them to one form.
//!
//! An index that is still unknown where the constructor is matched is unified instead of refined,
//! as with the wobbly types of Peyton Jones, Vytiniotis, Weirich and Washburn.

use sheer_source::{Span, with_stack};

use super::unify::Unified;
use crate::checker::{Checker, Facts};
use crate::typed::{Equation, Proof};
use crate::types::{Level, Node, Ty};

/// How often a type is rewritten before the equations are taken to be circular. They are not when
/// they are made, but an unknown inside one may be solved afterwards.
pub const REWRITE_LIMIT: usize = 256;

/// An unknown from outside a match, and a type that it must equal inside.
#[derive(Clone, Copy)]
pub struct Postponed<'a> {
    pub unknown: Ty,
    pub ty: Ty,
    pub facts: Facts<'a>,
    pub span: Span,
}

impl<'a> Checker<'a> {
    /// Under `a ~ Int`, an unknown from outside that meets `Int` could be either. This puts the
    /// choice off, so that what follows the match can make it, and says whether it has.
    pub(super) fn postpone(&mut self, unknown: Ty, level: Level, ty: Ty, span: Span) -> bool {
        let mut inner = self
            .here
            .facts
            .equations
            .take_while(|equation| equation.level > level);
        let is_doubtful = inner.any(|equation| self.types.has_part(ty, equation.ty))
            && self
                .types
                .leaf_nodes(&[ty])
                .iter()
                .all(|leaf| matches!(leaf, Node::Var(_)));
        let facts = self.here.facts;
        self.postponed.extend(is_doubtful.then_some(Postponed {
            unknown,
            ty,
            facts,
            span,
        }));
        is_doubtful
    }

    /// Takes in that `left` is `right`. If that cannot be, the branch is dead, and learns nothing.
    pub(super) fn assume(&mut self, left: Ty, right: Ty, proof: &'a Proof<'a>) -> Unified {
        let (left, right) = (self.types.resolve(left), self.types.resolve(right));
        let arena = self.arena;
        if left == right {
            return Ok(());
        }
        if self.types.is_unknown(left) || self.types.is_unknown(right) {
            return self.assume_of_unknown(left, right, proof);
        }
        if let Some(known) = self.refinement(left) {
            let proof = Proof::Transitive(arena.alloc(Proof::Symmetric(known.proof)), proof);
            return with_stack(|| self.assume(known.ty, right, arena.alloc(proof)));
        }
        if self.refinement(right).is_some() || self.rank(right) > self.rank(left) {
            return self.assume(right, left, arena.alloc(Proof::Symmetric(proof)));
        }
        if self.rank(left).is_some() {
            self.add_equation(left, right, proof);
        } else if let Some(head) = self.types.head(left)
            && self.types.head(right) == Some(head)
        {
            let pairs = self
                .types
                .spine(left)
                .1
                .into_iter()
                .zip(self.types.spine(right).1);
            for (index, (left, right)) in pairs.enumerate() {
                let proof = arena.alloc(Proof::Argument(proof, head, index));
                with_stack(|| self.assume(left, right, proof))?;
            }
        } else if self.types.head(left).is_none() || self.types.head(right).is_none() {
            // In Core `f` may be any function on types, so `f a ~ f b` does not give `a ~ b`.
            self.here.facts.unusable = self.here.facts.unusable.with(arena, [left, right]);
        }
        Ok(())
    }

    /// A variable that the constructor hides is rewritten to the unknown. Anything else solves it.
    fn assume_of_unknown(&mut self, left: Ty, right: Ty, proof: &'a Proof<'a>) -> Unified {
        if self.rank(right) == Some(self.level()) && self.refinement(right).is_none() {
            self.add_equation(right, left, self.arena.alloc(Proof::Symmetric(proof)));
            return Ok(());
        }
        let (unknown, known) = match self.types.is_unknown(left) {
            true => (left, right),
            false => (right, left),
        };
        let level = self.level();
        let is_hidden_here = |checker: &mut Self, leaf| checker.rank(leaf) == Some(level);
        let leaves = self.types.leaves(&[known]);
        if self.rank(known).is_some() || !leaves.into_iter().any(|leaf| is_hidden_here(self, leaf))
        {
            return self.unify_exactly(unknown, known);
        }
        // The unknown takes only the shape, with new unknowns for the hidden variables.
        let shape = self.with_unknowns_for_hidden(known);
        self.unify_exactly(unknown, shape)?;
        self.assume(left, right, proof)
    }

    fn with_unknowns_for_hidden(&mut self, ty: Ty) -> Ty {
        let level = self.level();
        self.types
            .rewrite(ty, &mut |types, part| match types.node(part) {
                Node::Var(var) if types[var].level == level => {
                    Some(types.fresh_meta(types[var].name, types[var].kind, level))
                }
                _ => None,
            })
    }

    fn add_equation(&mut self, atom: Ty, ty: Ty, proof: &'a Proof<'a>) {
        let plain = self.normalise(ty);
        if !self.types.mentions(plain, atom) {
            let equation = Equation {
                atom,
                ty,
                proof,
                level: self.level(),
            };
            self.here.facts.equations = self.here.facts.equations.with(self.arena, equation);
        }
    }

    /// The level of a rigid variable or a projection. The deeper of two is the one rewritten.
    fn rank(&mut self, ty: Ty) -> Option<Level> {
        match self.types.node(ty) {
            Node::Var(var) => Some(self.types[var].level),
            Node::Hidden(package, _) => Some(self.scopes[self.packages[package].home].level),
            _ => None,
        }
    }

    /// The equation in reach that rewrites `ty`, if one does.
    pub fn refinement(&mut self, ty: Ty) -> Option<Equation<'a>> {
        let mut equations = self.here.facts.equations;
        match self.types.node(ty) {
            node @ Node::Var(_) => {
                equations.find(|equation| self.types.node(equation.atom) == node)
            }
            Node::Hidden(package, index) => equations.find(|equation| {
                matches!(self.types.node(equation.atom),
                    Node::Hidden(other, place) if place == index && self.merge(package, other))
            }),
            _ => None,
        }
    }

    /// `ty` with every equation in reach applied.
    pub fn normalise(&mut self, mut ty: Ty) -> Ty {
        for _ in 0..REWRITE_LIMIT {
            let leaves = self.types.leaves(&[ty]).into_iter();
            let steps: Vec<_> = leaves.filter_map(|leaf| self.refinement(leaf)).collect();
            if steps.is_empty() {
                break;
            }
            ty = self.types.rewrite(ty, &mut |types, part| {
                let step = steps.iter().find(|step| types.resolve(step.atom) == part)?;
                Some(step.ty)
            });
        }
        self.types.zonk(ty)
    }
}
