//! The proofs that cannot be had by unfolding every axiom: those that follow from a constructor's
//! equalities, and those that go round a recursive axiom.

use rustc_hash::FxHashMap;
use sheer_core::{self as core, CoercionKind};
use sheer_source::{Span, with_stack};

use super::Emitter;
use crate::term::{Axiom, Proof, Refinement};
use crate::types::{Binder, Head, Origin, Shape, Type, TypeVariable};

/// Finds the axiom for a variable, if it may be used.
pub type Lookup<'a, 'l> = &'l dyn Fn(TypeVariable<'a>) -> Option<&'a Axiom<'a>>;

/// One round of unfolding two types, in just the places where they differ.
#[derive(Default)]
struct Alignment<'a> {
    /// A stand-in for each variable, which marks the places where it is to be unfolded.
    holes: Vec<(TypeVariable<'a>, &'a Axiom<'a>)>,
    marked: FxHashMap<[Type<'a>; 2], [Type<'a>; 2]>,
}

impl<'a> Emitter<'a, '_> {
    /// Names the equalities of an arm, and proves the axioms that follow from them.
    pub(super) fn assume(&mut self, refinement: Refinement<'a>, span: Span) -> Vec<core::Evidence> {
        let evidence: Vec<_> = (0..refinement.equalities)
            .map(|_| self.program.fresh_evidence("learnt"))
            .collect();
        for &(variable, proof) in refinement.givens {
            let coercion = self.proof(proof, &evidence, span);
            self.evidence.insert(variable, coercion);
        }
        evidence
    }

    fn proof(
        &mut self,
        proof: &Proof<'a>,
        evidence: &[core::Evidence],
        span: Span,
    ) -> core::Coercion {
        let part = |this: &mut Self, proof| with_stack(|| this.proof(proof, evidence, span));
        let kind = match *proof {
            Proof::Equality(index) => CoercionKind::Evidence(evidence[index]),
            Proof::Axiom(variable, []) => return self.evidence[&variable],
            Proof::Axiom(variable, arguments) => {
                let arguments = self.all(arguments).into_iter();
                let same =
                    arguments.map(|ty| self.program.coercion(CoercionKind::Reflexive(ty), span));
                CoercionKind::Apply(self.evidence[&variable], same.collect())
            }
            Proof::Symmetric(inner) => CoercionKind::Symmetric(part(self, inner)),
            Proof::Transitive(first, second) => {
                CoercionKind::Transitive(part(self, first), part(self, second))
            }
            Proof::Field(inner, label) => CoercionKind::Field(part(self, inner), self.label(label)),
            Proof::Argument(inner, whole, index) => {
                // In Core a data type first takes the abstract types that it mentions.
                let own = whole
                    .application()
                    .map_or(0, |(_, arguments)| arguments.len());
                let whole = self.ty(whole);
                let captured = self.program.types.spine(whole).1.len() - own;
                CoercionKind::Argument(part(self, inner), (captured + index) as u32)
            }
        };
        self.program.coercion(kind, span)
    }

    /// Each of two equal types, unfolded as far as it must be to meet the other, with the steps.
    pub(super) fn align(
        &mut self,
        mut types: [Type<'a>; 2],
        axiom: Lookup<'a, '_>,
        span: Span,
    ) -> [(core::Type, Vec<core::Coercion>); 2] {
        let mut steps = [Vec::new(), Vec::new()];
        loop {
            let mut round = Alignment::default();
            let marked = self.mark(types, axiom, &mut round);
            if round.holes.is_empty() {
                let [left, right] = steps;
                return [(self.ty(types[0]), left), (self.ty(types[1]), right)];
            }
            let (holes, axioms): (Vec<_>, Vec<_>) = round.holes.into_iter().unzip();
            let proofs: Vec<_> = axioms
                .iter()
                .map(|it| self.evidence[&it.variable])
                .collect();
            let definitions: Vec<_> = axioms
                .iter()
                .filter_map(|it| it.implementation.get())
                .collect();
            for side in 0..2 {
                let function = self.types.close(Binder::Lambda, &holes, marked[side]);
                steps[side].push(self.rewriting(function, &proofs, span));
                types[side] = self.types.apply(function, &definitions);
            }
        }
    }

    /// Unfolds where `Subtyping::equate` has.
    fn mark(
        &mut self,
        pair: [Type<'a>; 2],
        axiom: Lookup<'a, '_>,
        round: &mut Alignment<'a>,
    ) -> [Type<'a>; 2] {
        let pair @ [left, right] = pair.map(|ty| self.types.resolve(ty));
        if let Some(&marked) = round.marked.get(&pair).or((left == right).then_some(&pair)) {
            return marked;
        }
        let axioms = pair.map(|ty| axiom(ty.application()?.0));
        let is_injective = matches!(axioms, [Some(a), Some(b)] if a.variable == b.variable && a.is_recursive.get());
        let [mut lefts, mut rights] = [Vec::new(), Vec::new()];
        left.shape.for_each_child(|child| lefts.push(child));
        right.shape.for_each_child(|child| rights.push(child));
        let marked = if !is_injective && axioms.iter().any(Option::is_some) {
            [0, 1].map(|side| {
                axioms[side].map_or(pair[side], |axiom| self.with_hole(pair[side], axiom, round))
            })
        } else if lefts.is_empty()
            || lefts.len() != rights.len()
            || matches!(left.shape, Shape::Singleton(_))
        {
            pair
        } else {
            let children = lefts.into_iter().zip(rights);
            let children: Vec<_> = children
                .map(|(a, b)| with_stack(|| self.mark([a, b], axiom, round)))
                .collect();
            [0, 1].map(|side| {
                let mut children = children.iter();
                let shape = self.types.map_children(pair[side].shape, |_, old| {
                    children.next().map_or(old, |it| it[side])
                });
                self.types.make(shape)
            })
        };
        round.marked.insert(pair, marked);
        marked
    }

    fn with_hole(
        &mut self,
        ty: Type<'a>,
        axiom: &'a Axiom<'a>,
        round: &mut Alignment<'a>,
    ) -> Type<'a> {
        let known = round
            .holes
            .iter()
            .find(|it| it.1.variable == axiom.variable);
        let hole = known.map(|it| it.0).unwrap_or_else(|| {
            let hole = self
                .types
                .fresh("hole", axiom.variable.kind, 0, Origin::Parameter);
            round.holes.push((hole, axiom));
            hole
        });
        let arguments = ty.application().map_or(&[][..], |it| it.1);
        self.types.make(Shape::Apply(Head::Free(hole), arguments))
    }
}
