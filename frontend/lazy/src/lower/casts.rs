//! Proves a cast by rewriting both its types to the form that no equation changes.
//!
//! The dictionary of `a ~ b` is a variant whose one case carries the equality. A cast that needs it
//! matches on it.

use sheer_core::{self as core, Arm, Coercion, CoercionKind, Constructor, Family, TermKind};
use sheer_source::with_stack;

use super::Lowering;
use crate::symbols::TyCon;
use crate::typed::{Cast, Chain, Equation, Proof, REWRITE_LIMIT};
use crate::types::Ty;

const REFLEXIVITY: &str = "Refl";

impl<'a> Lowering<'a> {
    pub(super) fn cast(&mut self, mut value: core::Term, cast: &Cast<'a>) -> core::Term {
        if self.ty(cast.from) == self.ty(cast.to) {
            return value;
        }
        let mut steps = self.rewriting(cast.from, cast.equations);
        for step in self.rewriting(cast.to, cast.equations).into_iter().rev() {
            steps.push(self.coercion(CoercionKind::Symmetric(step)));
        }
        for step in steps {
            value = self.program.cast(value, step, self.span);
        }
        for (dict, evidence) in std::mem::take(&mut self.equalities) {
            let arm = Arm {
                label: self.label(REFLEXIVITY),
                hidden: Vec::new(),
                evidence: vec![evidence],
                fields: Vec::new(),
                body: value,
                span: self.span,
            };
            let scrutinee = self.dictionary(dict);
            value = self.make(TermKind::Match {
                scrutinee,
                arms: vec![arm],
                default: None,
            });
        }
        value
    }

    pub(super) fn equality_type(&mut self, left: Ty, right: Ty) -> core::Type {
        let equalities = vec![(self.ty(left), self.ty(right))];
        let case = Constructor {
            equalities,
            ..Constructor::plain(self.label(REFLEXIVITY), Vec::new())
        };
        self.program.types.variant(&[case])
    }

    /// The dictionary of `ty ~ ty`.
    pub(super) fn reflexivity(&mut self, ty: Ty) -> core::Term {
        let (family, ty) = (Family::Variant(self.equality_type(ty, ty)), self.ty(ty));
        let (label, evidence) = (
            self.label(REFLEXIVITY),
            vec![self.coercion(CoercionKind::Reflexive(ty))],
        );
        self.make(TermKind::Constructor {
            family,
            label,
            types: Vec::new(),
            evidence,
        })
    }

    fn coercion(&mut self, kind: CoercionKind) -> Coercion {
        self.program.coercion(kind, self.span)
    }

    /// The steps from `ty` to its normal form. Each rewrites all that it can at once.
    fn rewriting(&mut self, mut ty: Ty, equations: Chain<'a, Equation<'a>>) -> Vec<Coercion> {
        let mut steps = Vec::new();
        while steps.len() < REWRITE_LIMIT {
            let (mut holes, mut proofs, mut results) = (Vec::new(), Vec::new(), Vec::new());
            for leaf in self.typed.types.leaves(&[ty]) {
                let types = &mut self.typed.types;
                if let Some(equation) = { equations }.find(|one| types.resolve(one.atom) == leaf) {
                    let kind = self.typed.types.kind_of(leaf);
                    let hole = self.typed.types.fresh_var("hole", kind, 0);
                    holes.push((leaf, hole));
                    proofs.push((self.type_var(hole), self.proof(equation.proof)));
                    results.push(equation.ty);
                }
            }
            if holes.is_empty() {
                break;
            }
            let shape = self.typed.types.rewrite(ty, &mut |types, part| {
                holes
                    .iter()
                    .find(|hole| hole.0 == part)
                    .map(|hole| types.var(hole.1))
            });
            let holes: Vec<_> = holes.into_iter().map(|hole| hole.1).collect();
            ty = self.typed.types.substitute(shape, &holes, &results);
            let shape = self.ty(shape);
            steps.push(self.program.lift(shape, &proofs, self.span));
        }
        steps
    }

    fn proof(&mut self, proof: &Proof) -> Coercion {
        let kind = with_stack(|| match *proof {
            Proof::Assumed(assumption) => match self.assumptions.get(&assumption) {
                Some(&evidence) => CoercionKind::Evidence(evidence),
                // The checker of Core will report it.
                None => CoercionKind::Evidence(self.program.fresh_evidence("lost")),
            },
            Proof::Given(dict) => {
                let evidence = self.program.fresh_evidence("c");
                self.equalities.push((dict, evidence));
                CoercionKind::Evidence(evidence)
            }
            Proof::Symmetric(inner) => CoercionKind::Symmetric(self.proof(inner)),
            Proof::Transitive(first, second) => {
                CoercionKind::Transitive(self.proof(first), self.proof(second))
            }
            Proof::Argument(inner, TyCon::ARROW, index @ 0)
            | Proof::Argument(inner, TyCon::ST_REF, index @ 1) => {
                let suspensions = CoercionKind::Argument(self.proof(inner), index as u32);
                CoercionKind::Argument(self.coercion(suspensions), 0)
            }
            Proof::Argument(inner, _, index) => {
                CoercionKind::Argument(self.proof(inner), index as u32)
            }
            Proof::Left(inner) => CoercionKind::Field(self.proof(inner), self.label("left")),
            Proof::Right(inner) => CoercionKind::Field(self.proof(inner), self.label("right")),
        });
        self.coercion(kind)
    }
}
