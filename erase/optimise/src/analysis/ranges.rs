//! Range analysis: proving that one integer is at most another plus a constant.
//!
//! It searches on demand, as in Bodík, Gupta and Sarkar, "ABCD: Eliminating Array Bounds Checks on
//! Demand". The steps are the tests that dominate a block, the definitions of variables, and induction
//! over the parameters of a loop. Sums wrap, so a step through one first proves that it does not.

use crate::passes::loops::Branch;
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use sheer_ir::analysis::Dominators;
use sheer_ir::{Arithmetic, Atom, Comparison, Exit, Function, Label, Op, Statement, Var};
use smallvec::SmallVec;

/// The most steps in one search, and the most of a variable's latest tests that a step looks at.
const FUEL: u32 = 96;
const MAX_FACTS: usize = 12;

const LEAST: i64 = i64::MIN >> 1;
const GREATEST: i64 = i64::MAX >> 1;
/// No object is longer.
const LONGEST: i64 = 1 << 48;
const ZERO: Atom = Atom::Int(0);

/// `low <= high + slack`
#[derive(Clone, Copy)]
struct Bound {
    low: Atom,
    high: Atom,
    slack: i64,
}

/// The outcome of a test, which holds wherever `arm` dominates.
#[derive(Clone, Copy)]
struct Fact {
    arm: Label,
    comparison: Comparison,
    operands: [Atom; 2],
    holds: bool,
}

#[derive(Clone, Copy)]
enum Definition<'a> {
    Operation(Op, &'a [Atom]),
    /// The index of a parameter.
    Parameter(usize),
}

pub struct Ranges<'a> {
    function: &'a Function,
    dominators: Dominators,
    predecessors: SecondaryMap<Label, SmallVec<[Label; 2]>>,
    definitions: FxHashMap<Var, (Label, Definition<'a>)>,
    facts: FxHashMap<Var, Vec<Fact>>,
    /// What is assumed of the parameters whose arguments are being searched.
    hypotheses: Vec<(Var, Bound)>,
    /// The goals that the current one serves, which are no use to it.
    path: Vec<(Atom, Atom, Label)>,
    fuel: u32,
}

impl<'a> Ranges<'a> {
    pub fn of(function: &'a Function) -> Self {
        let mut ranges = Self {
            function,
            dominators: Dominators::of(function),
            predecessors: function.predecessors(),
            definitions: FxHashMap::default(),
            facts: FxHashMap::default(),
            hypotheses: Vec::new(),
            path: Vec::new(),
            fuel: 0,
        };
        for (label, block) in &function.blocks {
            let params = block.params.iter().enumerate();
            let params = params.map(|(index, &var)| (var, (label, Definition::Parameter(index))));
            ranges.definitions.extend(params);
            for statement in &block.statements {
                if let Statement::Let(var, op, args) = statement {
                    (ranges.definitions).insert(*var, (label, Definition::Operation(*op, args)));
                }
            }
            if let Some(branch) = Branch::of(&block.exit) {
                ranges.learn(branch);
            }
        }
        ranges
    }

    fn learn(&mut self, branch: Branch) {
        let (comparison, operands, arms) = match (self.operation(branch.on), branch.arms()) {
            (Some((Op::Compare(comparison), &[a, b])), Some(arms)) => (comparison, [a, b], arms),
            _ => {
                let operands = [branch.on, Atom::Int(branch.value)];
                (Comparison::Same, operands, [branch.equal, branch.other])
            }
        };
        for var in operands.into_iter().filter_map(Atom::var) {
            let facts = arms.into_iter().zip([true, false]);
            let fact = |(arm, holds)| Fact {
                arm,
                comparison,
                operands,
                holds,
            };
            self.facts.entry(var).or_default().extend(facts.map(fact));
        }
    }

    fn operation(&self, atom: Atom) -> Option<(Op, &'a [Atom])> {
        match self.definitions.get(&atom.var()?)?.1 {
            Definition::Operation(op, args) => Some((op, args)),
            Definition::Parameter(_) => None,
        }
    }

    /// Whether `low <= high + slack` is sure to hold in a block.
    pub fn proves(&mut self, low: Atom, high: Atom, slack: i64, at: Label) -> bool {
        self.fuel = FUEL;
        self.at_most(low, high, slack, at)
    }

    /// The least and the greatest that an operand can be, by its operation alone.
    fn interval(&self, atom: Atom) -> (i64, i64) {
        match (atom, self.operation(atom)) {
            (Atom::Int(number), _) => (number, number),
            (_, Some((Op::Length(_), _))) => (0, LONGEST),
            (_, Some((Op::Compare(_) | Op::IsObject, _))) => (0, 1),
            (_, Some((Op::Int(Arithmetic::And), &[_, Atom::Int(mask @ 0..)]))) => (0, mask),
            (_, Some((Op::Int(Arithmetic::Rem), &[_, Atom::Int(m @ 1..)]))) => (1 - m, m - 1),
            (_, Some((Op::Int(Arithmetic::Mod), &[_, Atom::Int(m @ 1..)]))) => (0, m - 1),
            (_, Some((Op::Get(element), _))) if let Some(narrow) = element.narrow() => {
                narrow.range().into_inner()
            }
            (_, Some((Op::Machine(op), _))) if let Some(narrow) = op.narrow_result() => {
                narrow.range().into_inner()
            }
            _ => (LEAST, GREATEST),
        }
    }

    fn at_most(&mut self, low: Atom, high: Atom, slack: i64, at: Label) -> bool {
        let is_assumed = |(_, known): &(Var, Bound)| {
            (known.low, known.high) == (low, high) && known.slack <= slack
        };
        let (lows, highs) = (self.interval(low), self.interval(high));
        if low == high {
            return slack >= 0;
        } else if lows.1 - highs.0 <= slack || self.hypotheses.iter().any(is_assumed) {
            return true;
        } else if lows.0 - highs.1 > slack || self.fuel == 0 || self.path.contains(&(low, high, at))
        {
            return false;
        }
        self.fuel -= 1;
        self.path.push((low, high, at));
        let goal = Bound { low, high, slack };
        let found = self.by_facts(goal, at)
            || self.by_definition(goal, Side::Low, at)
            || self.by_definition(goal, Side::High, at);
        self.path.pop();
        found
    }

    /// Whether a goal holds, given that its `side` is at most, or at least, `by + offset`.
    fn through(&mut self, goal: Bound, side: Side, by: Atom, offset: i64, at: Label) -> bool {
        let (low, high, slack) = match side {
            Side::Low => (by, goal.high, goal.slack.checked_sub(offset)),
            Side::High => (goal.low, by, goal.slack.checked_add(offset)),
        };
        slack.is_some_and(|slack| self.at_most(low, high, slack, at))
    }

    fn by_facts(&mut self, goal: Bound, at: Label) -> bool {
        [Side::Low, Side::High].into_iter().any(|side| {
            let atom = goal.side(side);
            let known = atom.var().and_then(|var| self.facts.get(&var));
            let known = known.map_or(&[][..], |facts| facts);
            let earlier = known.iter().rev().take(16 * MAX_FACTS);
            let facts = earlier.filter(|fact| self.dominators.dominates(fact.arm, at));
            let facts: SmallVec<[Fact; 4]> = facts.take(MAX_FACTS).copied().collect();
            facts
                .into_iter()
                .any(|fact| self.by_fact(goal, side, fact, at))
        })
    }

    fn by_fact(&mut self, goal: Bound, side: Side, fact: Fact, at: Label) -> bool {
        let is_first = fact.operands[0] == goal.side(side);
        let other = fact.operands[usize::from(is_first)];
        // Whether the test bounds this side in the direction that the goal needs, and one step that way.
        let helps = (is_first == fact.holds) == (side == Side::Low);
        let inwards = if side == Side::Low { -1 } else { 1 };
        match (fact.comparison, fact.holds) {
            (Comparison::Less, true) | (Comparison::AtMost, false) => {
                helps && self.through(goal, side, other, inwards, at)
            }
            (Comparison::AtMost, true) | (Comparison::Less, false) => {
                helps && self.through(goal, side, other, 0, at)
            }
            (Comparison::Below, true) => {
                let (by, offset) = if helps { (other, inwards) } else { (ZERO, 0) };
                (helps || is_first)
                    && self.through(goal, side, by, offset, at)
                    && self.at_most(ZERO, fact.operands[1], 0, at)
            }
            (Comparison::Same, true) => self.through(goal, side, other, 0, at),
            (Comparison::Same, false) => {
                let (low, high) = match side {
                    Side::Low => (goal.low, other),
                    Side::High => (other, goal.high),
                };
                let path = std::mem::take(&mut self.path);
                let found = self.through(goal, side, other, inwards, at)
                    && (goal.slack < 0 || (low, high) != (goal.low, goal.high))
                    && self.at_most(low, high, 0, at);
                self.path = path;
                found
            }
            _ => false,
        }
    }

    fn by_definition(&mut self, goal: Bound, side: Side, at: Label) -> bool {
        let Some(var) = goal.side(side).var() else {
            return false;
        };
        match self.definitions.get(&var) {
            Some(&(label, Definition::Parameter(index))) => self.by_cases(goal, side, label, index),
            Some(&(_, Definition::Operation(Op::Select(_), &[_, yes, no]))) => {
                self.through(goal, side, yes, 0, at) && self.through(goal, side, no, 0, at)
            }
            Some(&(_, Definition::Operation(Op::Int(op), &[a, b]))) => {
                self.by_arithmetic(goal, side, op, [a, b], at)
            }
            _ => false,
        }
    }

    fn by_arithmetic(
        &mut self,
        goal: Bound,
        side: Side,
        op: Arithmetic,
        [a, b]: [Atom; 2],
        at: Label,
    ) -> bool {
        use Arithmetic::*;
        let natural = |this: &mut Self, atom| this.at_most(ZERO, atom, 0, at);
        let positive = |this: &mut Self, atom| this.at_most(ZERO, atom, -1, at);
        let small =
            |this: &mut Self, atom, most| natural(this, atom) && this.at_most(atom, ZERO, most, at);
        match (op, side, b) {
            (Add | Sub, _, Atom::Int(n)) => {
                let n = if op == Add { n } else { -n };
                // To wrap makes a greater sum less, and a lesser one greater.
                self.through(goal, side, a, n, at)
                    && match side {
                        Side::Low => n >= 0 || self.at_most(Atom::Int(LEAST), a, n, at),
                        Side::High => n <= 0 || self.at_most(a, Atom::Int(GREATEST), -n, at),
                    }
            }
            (Add, Side::High, _) => {
                (self.through(goal, side, a, 0, at) || self.through(goal, side, b, 0, at))
                    && [a, b].into_iter().all(|one| small(self, one, GREATEST / 2))
            }
            (Mul, Side::High, _) => {
                self.through(goal, side, ZERO, 0, at)
                    && [a, b].into_iter().all(|one| small(self, one, 1 << 30))
            }
            (Sub, Side::Low, _) => {
                self.through(goal, side, a, 0, at) && natural(self, b) && natural(self, a)
            }
            (Sub, Side::High, _) => {
                let least = self.interval(goal.low).1.saturating_sub(goal.slack);
                (0..=1).contains(&least) && self.at_most(b, a, -least, at) && natural(self, b)
            }
            (And, _, _) => [a, b].into_iter().any(|one| {
                let by = if side == Side::Low { one } else { ZERO };
                self.through(goal, side, by, 0, at) && natural(self, one)
            }),
            (Rem | Mod, Side::Low, _) => self.through(goal, side, b, -1, at) && positive(self, b),
            (Rem | Shr, Side::High, _) => self.through(goal, side, ZERO, 0, at) && natural(self, a),
            (Mod, Side::High, _) => self.through(goal, side, ZERO, 0, at) && positive(self, b),
            (Div | FloorDiv, Side::High, _) => {
                self.through(goal, side, ZERO, 0, at) && natural(self, a) && positive(self, b)
            }
            (Div | FloorDiv | Shr, Side::Low, _) => {
                self.through(goal, side, a, 0, at)
                    && natural(self, a)
                    && (op == Shr || positive(self, b))
            }
            _ => false,
        }
    }

    /// A goal holds of a parameter if it does of each argument, where the other side is the same then.
    fn by_cases(&mut self, goal: Bound, side: Side, label: Label, index: usize) -> bool {
        let other = goal.side(if side == Side::Low {
            Side::High
        } else {
            Side::Low
        });
        let binder = other.var().and_then(|var| self.definitions.get(&var));
        let param = self.function.blocks[label].params[index];
        let sources = self.predecessors[label].clone();
        let jumps = |&source: &Label| matches!(self.function.blocks[source].exit, Exit::Jump(..));
        if binder
            .is_some_and(|binder| binder.0 == label || !self.dominators.dominates(binder.0, label))
            || self
                .hypotheses
                .iter()
                .filter(|known| known.0 == param)
                .count()
                > 1
            || !sources.first().is_some_and(jumps)
        {
            return false;
        }
        self.hypotheses.push((param, goal));
        let found = sources.into_iter().all(|source| {
            let argument = self.function.blocks[source].exit.operands().nth(index);
            argument.is_some_and(|argument| self.through(goal, side, argument, 0, source))
        });
        self.hypotheses.pop();
        found
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Side {
    Low,
    High,
}

impl Bound {
    fn side(self, side: Side) -> Atom {
        match side {
            Side::Low => self.low,
            Side::High => self.high,
        }
    }
}
