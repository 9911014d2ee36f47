//! Whether one suspension can be the value of another.
//!
//! If none can, the back end lets a value stand for its own suspension. `Lazy (Lazy a)` need not be
//! written anywhere for one to arise, so this looks for every way to put a `Lazy` type in the place
//! of a variable or behind a name.

use cranelift_entity::{EntityRef, EntitySet};

use crate::{Checked, Term, TermKind, Type, TypeNode};

impl Checked {
    /// Whether the value of a suspension may itself be a suspension.
    pub fn may_nest_suspensions(&self) -> bool {
        let (program, mut lazy) = (&self.program, EntitySet::new());
        // A type is made after its parts.
        for ty in (0..program.types.node_count()).map(Type::new) {
            let head = match program.types[ty] {
                TypeNode::Apply(_, argument) if lazy.contains(argument) => return true,
                TypeNode::Apply(function, _) => function,
                TypeNode::Lambda(_, body)
                | TypeNode::Forall(_, body)
                | TypeNode::Exists(_, body)
                | TypeNode::Rec(_, body) => body.0,
                _ => ty,
            };
            if head == Type::LAZY || lazy.contains(head) {
                lazy.insert(ty);
            }
        }
        let hidden = program.data_types().flat_map(|data| &data.1.representation);
        let given = self.terms().flat_map(|term| type_arguments(&program[term]));
        hidden.chain(given).any(|&ty| lazy.contains(ty))
    }

    /// Every term that the program's body reaches.
    pub fn terms(&self) -> impl Iterator<Item = Term> {
        let mut pending = vec![self.program.body];
        std::iter::from_fn(move || {
            let term = pending.pop()?;
            self.program[term].for_each_child(|child| pending.push(child));
            Some(term)
        })
    }
}

/// The types that a form puts in the place of variables.
fn type_arguments(term: &TermKind) -> &[Type] {
    match term {
        TermKind::TypeApply {
            arguments: types, ..
        }
        | TermKind::Pack {
            witnesses: types, ..
        }
        | TermKind::Constructor { types, .. }
        | TermKind::Jump { types, .. } => types,
        TermKind::Witness { ty, .. } | TermKind::Axiom { ty, .. } => std::slice::from_ref(ty),
        _ => &[],
    }
}
