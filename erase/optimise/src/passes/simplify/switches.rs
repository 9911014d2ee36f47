//! Switches: taking the arm that is known, and dropping those that cannot be taken.

use super::walk::{Edge, Walk};
use super::{Definition, Simplifier};
use sheer_ir::{Arithmetic, Atom, Atoms, Label, Op, Switch};

/// The most numbers that are searched, for each case, among those already ruled out.
const MAX_EXCLUDED: usize = 64;

impl Simplifier<'_> {
    pub(super) fn switch(&mut self, walk: &mut Walk, switch: &Switch) {
        let mut switch = self.narrowed(self.lookup(walk.frame, switch.on), switch);
        if switch.cases.len() + switch.default.iter().len() <= 1 {
            self.changed = true;
            let only = switch.cases.first().map(|case| case.1).or(switch.default);
            return (only.into_iter())
                .for_each(|target| walk.forward(target, [self.edge(Atoms::new())]));
        }
        let targets = switch.cases.iter_mut().map(|case| &mut case.1);
        for target in targets.chain(&mut switch.default) {
            let from = self.builder.block(self.builder.current, Vec::new());
            let edge = Edge {
                from,
                ..self.edge(Atoms::new())
            };
            walk.forward(std::mem::replace(target, from), [edge]);
        }
        self.builder.switch(switch);
    }

    /// A switch on a value of the new program, with only the arms that it can take from here.
    fn narrowed(&self, mut on: Atom, switch: &Switch) -> Switch {
        let mut flipped = 0;
        while let Definition::Operation(Op::Int(Arithmetic::Xor), args) = self.definition(on)
            && let Atom::Int(bits) = args[1]
        {
            (on, flipped) = (args[0], flipped ^ bits);
        }
        let only = |default: Option<Label>| Switch {
            on,
            cases: Vec::new(),
            default,
        };
        let var = match (self.builder.number(on, self.builder.current), on) {
            (Some(number), _) => return only(switch.target(number ^ flipped)),
            (None, Atom::Var(var)) => var,
            (None, _) => return only(switch.cases.first().map(|case| case.1).or(switch.default)),
        };
        let excluded = self.builder.excluded(var);
        let excluded = &excluded[..excluded.len().min(MAX_EXCLUDED)];
        let cases = switch
            .cases
            .iter()
            .map(|&(n, target)| (n ^ flipped, target));
        let mut cases: Vec<_> = cases.filter(|case| !excluded.contains(&case.0)).collect();
        let mut default = switch.default;
        if let Definition::Operation(Op::Tag(family), _) = self.definition(on)
            && let count = self.program.shapes[*family].arities.len()
            && count <= MAX_EXCLUDED.min(excluded.len() + cases.len() + 1)
        {
            let is_left = |n: &i64| !excluded.contains(n) && cases.iter().all(|case| case.0 != *n);
            if let left @ ([] | [_]) = &(0..count as i64).filter(is_left).collect::<Vec<_>>()[..] {
                cases.extend(left.first().copied().zip(default.take()));
            }
        }
        Switch { on, cases, default }
    }
}
