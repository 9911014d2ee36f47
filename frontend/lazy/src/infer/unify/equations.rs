//! The equations that matching a GADT's constructor gives.
//!
//! They are kept as a substitution: each rewrites a skolem or a projection that no other
//! rewrites, and none leads back to itself. Inference only notes where it used one. The proof that
//! two types are equal is made later, when both are fully known, by rewriting them to one form.
//!
//! An index that is still unknown where the constructor is matched is unified instead of refined,
//! as with the wobbly types of Peyton Jones, Vytiniotis, Weirich and Washburn.

use sheer_source::{Span, with_stack};

use super::{Unified, Unifier};
use crate::infer::scopes::Givens;
use crate::symbols::TyCon;
use crate::typed::{Equation, Proof, REWRITE_LIMIT};
use crate::types::{Level, Node, Ty};

/// A meta from outside a match, and a type that it must equal inside.
#[derive(Clone, Copy)]
pub struct Postponed<'a> {
    pub meta: Ty,
    pub ty: Ty,
    pub givens: Givens<'a>,
    pub span: Span,
}

impl<'a> Unifier<'_, 'a> {
    /// Under `a ~ Int`, a meta from outside that meets `Int` could be either. This puts the
    /// choice off, so that what follows the match can make it, and says whether it has.
    pub(super) fn postpone(&mut self, meta: Ty, level: Level, ty: Ty, span: Span) -> bool {
        let mut inner = self
            .givens
            .equations
            .take_while(|equation| equation.level > level);
        let is_doubtful = inner.any(|equation| self.types.has_part(ty, equation.ty))
            && self
                .types
                .leaf_nodes(&[ty])
                .iter()
                .all(|leaf| matches!(leaf, Node::Var(_)));
        let givens = self.givens;
        self.deferred
            .postponed
            .extend(is_doubtful.then_some(Postponed {
                meta,
                ty,
                givens,
                span,
            }));
        is_doubtful
    }

    /// Takes in that `left` is `right`. If that cannot be, the branch is dead, and learns nothing.
    pub fn assume(&mut self, left: Ty, right: Ty, proof: &'a Proof<'a>) -> Unified {
        let (left, right) = (self.types.resolve(left), self.types.resolve(right));
        let arena = self.cx.arena;
        if left == right {
            return Ok(());
        }
        if self.types.is_meta(left) || self.types.is_meta(right) {
            return self.assume_of_meta(left, right, proof);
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
        } else if self.lacks_named_head(left) || self.lacks_named_head(right) {
            return self.assume_of_applications(left, right, proof);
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
        }
        Ok(())
    }

    /// Whether Core cannot see a constructor at the head of a type: there is a variable, or one that
    /// Core spells out and that still lacks an argument.
    fn lacks_named_head(&mut self, ty: Ty) -> bool {
        match self.types.head(ty) {
            Some(TyCon::ARROW | TyCon::ST_REF) => self.types.spine(ty).1.len() < 2,
            head => head.is_none(),
        }
    }

    /// `f a ~ g b` gives `f ~ g` and `a ~ b`, unless their kinds differ.
    fn assume_of_applications(&mut self, left: Ty, right: Ty, proof: &'a Proof<'a>) -> Unified {
        let (Node::Apply(f, a), Node::Apply(g, b)) =
            (self.types.node(left), self.types.node(right))
        else {
            return Ok(());
        };
        let kinds = [a, b].map(|argument| self.types.kind_of(argument));
        let heads = [left, right].map(|ty| self.types.head(ty));
        // In Core an equality is a variant, and not an application.
        if heads.contains(&Some(TyCon::EQUAL)) || !self.types.kinds.unify(kinds[0], kinds[1]) {
            return Ok(());
        }
        self.tables.needs_matchable_kinds = true;
        let arena = self.cx.arena;
        with_stack(|| {
            self.assume(f, g, arena.alloc(Proof::Left(proof)))?;
            self.assume(a, b, arena.alloc(Proof::Right(proof)))
        })
    }

    /// A variable that the constructor hides is rewritten to the meta. Anything else solves it.
    fn assume_of_meta(&mut self, left: Ty, right: Ty, proof: &'a Proof<'a>) -> Unified {
        if self.rank(right) == Some(self.level) && self.refinement(right).is_none() {
            self.add_equation(right, left, self.cx.arena.alloc(Proof::Symmetric(proof)));
            return Ok(());
        }
        let (meta, known) = match self.types.is_meta(left) {
            true => (left, right),
            false => (right, left),
        };
        let level = self.level;
        let is_own_skolem = |this: &mut Self, leaf| this.rank(leaf) == Some(level);
        let leaves = self.types.leaves(&[known]);
        if self.rank(known).is_some() || !leaves.into_iter().any(|leaf| is_own_skolem(self, leaf)) {
            return self.unify_exactly(meta, known);
        }
        // The meta takes only the shape, with new metas for the hidden variables.
        let shape = self.with_metas_for_skolems(known);
        self.unify_exactly(meta, shape)?;
        self.assume(left, right, proof)
    }

    fn with_metas_for_skolems(&mut self, ty: Ty) -> Ty {
        let level = self.level;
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
                level: self.level,
            };
            self.givens.equations = self.givens.equations.with(self.cx.arena, equation);
        }
    }

    /// The level of a skolem or a projection. The deeper of two is the one rewritten.
    fn rank(&mut self, ty: Ty) -> Option<Level> {
        match self.types.node(ty) {
            Node::Var(var) => Some(self.types[var].level),
            Node::Projection(package, _) => {
                Some(self.scopes[self.tables.packages[package].scope].level)
            }
            _ => None,
        }
    }

    /// The equation in reach that rewrites `ty`, if one does.
    pub fn refinement(&mut self, ty: Ty) -> Option<Equation<'a>> {
        let mut equations = self.givens.equations;
        match self.types.node(ty) {
            node @ Node::Var(_) => {
                equations.find(|equation| self.types.node(equation.atom) == node)
            }
            Node::Projection(package, index) => equations.find(|equation| {
                matches!(self.types.node(equation.atom),
                    Node::Projection(other, place) if place == index && self.merge(package, other))
            }),
            _ => None,
        }
    }

    /// `ty` with its head rewritten, if an equation in reach does that.
    pub fn refined(&mut self, ty: Ty) -> Option<Ty> {
        if self.givens.equations.is_empty() {
            return None;
        }
        let (head, arguments) = self.types.spine(ty);
        let head = self.refinement(head)?.ty;
        Some(self.types.apply(head, &arguments))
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
