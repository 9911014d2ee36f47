//! Whether an argument is worth specialising for: a known function, or a record with one in it.

use sheer_ir::analysis::{Callees, Constructions};
use sheer_ir::{Atom, Program, ShapeKind};

pub struct KnownCode<'a> {
    callees: &'a Callees,
    constructions: Constructions,
    /// How many fields of each record are looked at.
    width: usize,
}

impl<'a> KnownCode<'a> {
    pub fn of(program: &Program, callees: &'a Callees, width: usize) -> Self {
        Self {
            callees,
            constructions: Constructions::of(program, &callees.functions),
            width,
        }
    }

    /// Whether an operand is a known function, or has one at most `depth` records down.
    pub fn is_in(&self, program: &Program, atom: Atom, depth: usize) -> bool {
        let in_field = |&field: &Atom| self.is_in(program, field, depth - 1);
        self.callees.named(atom).is_some()
            || depth > 0
                && self.constructions.get(atom).is_some_and(|made| {
                    program.shapes[made.shape].kind == ShapeKind::Record
                        && made.fields.iter().take(self.width).any(in_field)
                })
    }
}
