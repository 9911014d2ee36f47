//! Which narrow types can hold all the integers that reach each node.
//!
//! No arithmetic is followed. A range starts at a constant, a comparison, a mask or an operation of
//! a narrow type, and spreads along the flows, so each node changes at most six times.

use super::Node;
use sheer_ir::{Arithmetic, Atom, Element, IntegerOp, MachineOp, Narrow, Op};
use std::ops::RangeInclusive;

/// A set of narrow types, as bits in the order of [`Narrow::ALL`].
#[derive(Clone, Copy, PartialEq)]
pub struct Fits(u8);

impl Fits {
    const ANY: Self = Self(u8::MAX);
    const NONE: Self = Self(0);

    pub fn range(values: RangeInclusive<i64>) -> Self {
        let holds = |narrow: &Narrow| {
            narrow.range().contains(values.start()) && narrow.range().contains(values.end())
        };
        let types = Narrow::ALL.into_iter().filter(holds);
        Self(types.map(|narrow| 1 << narrow as u8).sum())
    }

    /// Those that hold whatever an operation gives.
    pub fn result(op: Op, args: &[Atom]) -> Self {
        use IntegerOp::{Eq, Le, Lt};
        let narrow = match (op, args) {
            (Op::Compare(_) | Op::Machine(MachineOp::Compare(_)), _)
            | (Op::Integer(Eq | Lt | Le), _) => return Self::range(0..=1),
            (Op::Int(Arithmetic::And), &[_, Atom::Int(mask @ 0..)]) => {
                return Self::range(0..=mask);
            }
            (Op::Get(Element::Byte | Element::Char), _) => Some(Narrow::U8),
            (Op::Get(Element::Unaligned(narrow)), _) => narrow,
            (Op::Machine(op), _) => op.narrow_result(),
            _ => None,
        };
        narrow.map_or(Self::NONE, |narrow| Self::range(narrow.range()))
    }

    pub fn narrowest(self) -> Option<Narrow> {
        Narrow::ALL.get(self.0.trailing_zeros() as usize).copied()
    }
}

#[derive(Default)]
pub struct Ranges {
    /// Where each range starts.
    pub sources: Vec<(Node, Fits)>,
    /// The flows out of variables that hold only integers, which join no classes.
    pub copies: Vec<(Node, Node)>,
}

impl Ranges {
    /// The set for each node, given the other flows.
    pub fn spread(mut self, edges: &[Vec<Node>]) -> Vec<Fits> {
        let mut fits = vec![Fits::ANY; edges.len()];
        self.copies.sort_unstable();
        while let Some((node, Fits(types))) = self.sources.pop() {
            if fits[node].0 & !types != 0 {
                fits[node].0 &= types;
                let first = self.copies.partition_point(|copy| copy.0 < node);
                let copies = self.copies[first..].iter().take_while(|it| it.0 == node);
                let targets = edges[node].iter().chain(copies.map(|copy| &copy.1));
                (self.sources).extend(targets.map(|&target| (target, fits[node])));
            }
        }
        fits
    }
}
