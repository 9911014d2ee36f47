//! What follows from the equalities that a constructor carries.
//!
//! Each is taken apart under arrows, records and data types, down to axioms for variables:
//!
//! ```text
//! (a, list b) ~ (int, c)      gives      a ~ int  and  c ~ list b
//! ```
//!
//! What does not come to that is not used: an equation of an unknown, of an abstract type that has
//! arguments, or of a variable with a type that contains it.

use sheer_source::with_stack;

use super::Subtyping;
use crate::term::{Axiom, Axioms, Proof, Refinement};
use crate::types::{Origin, Payload, Shape, Type, TypeVariable};

type Givens<'a> = Vec<(TypeVariable<'a>, &'a Proof<'a>)>;

impl<'a> Subtyping<'a, '_> {
    /// What matching `payload` says, and the axioms in scope after it, unless it cannot match.
    pub fn refine(
        mut self,
        payload: &Payload<'a>,
    ) -> Option<(Refinement<'a>, Option<&'a Axioms<'a>>)> {
        let mut givens = Givens::new();
        for (index, &(left, right)) in payload.equalities.iter().enumerate() {
            self.assume(left, right, self.proof(Proof::Equality(index)), &mut givens)?;
        }
        let refinement = Refinement {
            hidden: payload.hidden,
            equalities: payload.equalities.len(),
            givens: self.types.slice(&givens),
        };
        Some((refinement, self.assumptions.axioms))
    }

    fn proof(&self, proof: Proof<'a>) -> &'a Proof<'a> {
        self.types.arena.alloc(proof)
    }

    /// Gives nothing if the two types are certainly different.
    fn assume(
        &mut self,
        left: Type<'a>,
        right: Type<'a>,
        proof: &'a Proof<'a>,
        givens: &mut Givens<'a>,
    ) -> Option<()> {
        let (left, right) = (self.types.resolve(left), self.types.resolve(right));
        if left == right {
            return Some(());
        }
        let backwards = self.proof(Proof::Symmetric(proof));
        let mut sides = [(left, right, proof), (right, left, backwards)];
        // The newer of two variables is the one to be defined.
        sides.sort_by_key(|side| std::cmp::Reverse(side.0.summary.newest));
        for (this, other, proof) in sides {
            if let Some((variable, arguments)) = this.application()
                && !self.is_recursive_type(this)
                && let Some(definition) = self.unfold(this)
            {
                let folding = self.proof(Proof::Symmetric(
                    self.proof(Proof::Axiom(variable, arguments)),
                ));
                return self.assume(
                    definition,
                    other,
                    self.proof(Proof::Transitive(folding, proof)),
                    givens,
                );
            }
        }
        for (this, other, proof) in sides {
            if let Some((variable, [])) = this.application()
                && self.may_define(variable, other)
            {
                self.define(variable, other);
                givens.push((variable, proof));
                return Some(());
            }
        }
        with_stack(|| self.decompose(left, right, proof, givens))
    }

    fn decompose(
        &mut self,
        left: Type<'a>,
        right: Type<'a>,
        proof: &'a Proof<'a>,
        givens: &mut Givens<'a>,
    ) -> Option<()> {
        let parts = match (left.shape, right.shape) {
            _ if !is_injective(left) || !is_injective(right) => return Some(()),
            (Shape::Apply(head, lefts), Shape::Apply(other, rights)) if head == other => {
                lefts.iter().copied().zip(rights.iter().copied()).collect()
            }
            (Shape::Arrow(a, _, b), Shape::Arrow(c, _, d)) => vec![(a, c), (b, d)],
            (Shape::Record(fields), Shape::Record(others)) if fields.len() == others.len() => {
                return fields.iter().try_for_each(|field| {
                    let proof = self.proof(Proof::Field(proof, field.label));
                    self.assume(field.ty, right.field(field.label)?, proof, givens)
                });
            }
            _ => return None,
        };
        parts
            .into_iter()
            .enumerate()
            .try_for_each(|(index, (a, b))| {
                self.assume(
                    a,
                    b,
                    self.proof(Proof::Argument(proof, left, index)),
                    givens,
                )
            })
    }

    fn may_define(&mut self, variable: TypeVariable<'a>, ty: Type<'a>) -> bool {
        !matches!(
            variable.origin,
            Origin::Builtin(_) | Origin::Data(_) | Origin::Forward
        ) && variable.bound.get().is_none()
            && (self.assumptions.axioms).is_none_or(|axioms| axioms.find(variable).is_none())
            && self.types.unknowns(ty).is_empty()
            && !self.leads_to(ty, variable)
    }

    fn define(&mut self, variable: TypeVariable<'a>, ty: Type<'a>) {
        let axiom = Axiom::open(variable);
        axiom.implementation.set(Some(ty));
        axiom.time.set(0);
        let arena = self.types.arena;
        self.assumptions.axioms = Some(arena.alloc(Axioms {
            axioms: arena.alloc([axiom]),
            level: self.assumptions.level,
            seal: None,
            outer: self.assumptions.axioms,
        }));
    }
}

/// Whether `ty` equals only types with the same outermost layer and equal parts.
fn is_injective(ty: Type) -> bool {
    match ty.application() {
        Some((head, _)) => matches!(head.origin, Origin::Builtin(_) | Origin::Data(_)),
        None => matches!(ty.shape, Shape::Arrow(..) | Shape::Record(_)),
    }
}
