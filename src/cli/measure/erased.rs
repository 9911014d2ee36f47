//! Counting the forms of Core that erasure drops.

use serde::Serialize;
use sheer::core::{Program, TermKind};

/// A form that binds or supplies several types counts once for each.
#[derive(Default, Serialize)]
pub struct Erased {
    pub type_abstractions: usize,
    pub type_applications: usize,
    /// `pack`, `exists` and `witness`.
    pub packs: usize,
    /// `unpack`, and both kinds of `open`.
    pub opens: usize,
    /// `cast`, `roll`, `unroll`, `weaken` and annotations.
    pub casts: usize,
    /// `new` and `axiom`.
    pub type_definitions: usize,
}

pub fn count(program: &Program) -> Erased {
    let mut erased = Erased::default();
    let mut pending = vec![program.body];
    while let Some(term) = pending.pop() {
        program[term].for_each_child(|child| pending.push(child));
        match &program[term] {
            TermKind::TypeFun { vars, .. } => erased.type_abstractions += vars.len(),
            TermKind::TypeApply {
                arguments: types, ..
            }
            | TermKind::Constructor { types, .. } => {
                erased.type_applications += types.len();
            }
            TermKind::Pack { witnesses, .. } => erased.packs += witnesses.len(),
            TermKind::Exists { vars, .. } => erased.packs += vars.len(),
            TermKind::Witness { .. } => erased.packs += 1,
            TermKind::Unpack { vars, .. } | TermKind::Open { vars, .. } => {
                erased.opens += vars.len()
            }
            TermKind::StrongOpen(_) => erased.opens += 1,
            TermKind::New { vars, .. } => erased.type_definitions += vars.len(),
            TermKind::Axiom { .. } => erased.type_definitions += 1,
            other => erased.casts += usize::from(other.erased().is_some()),
        }
    }
    erased
}
