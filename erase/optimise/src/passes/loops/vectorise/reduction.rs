//! Reductions: an integer that each iteration only adds to, or takes a minimum with. Each lane then
//! has a total of its own. Floats have none, since their sums would round differently.

use super::Obstacle;
use super::lanes::{Lanes, Widener};
use sheer_ir::kernel::{Reduction, Total};
use sheer_ir::{Arithmetic, Atom, Comparison, Op, Rep};

const CARRIED: Obstacle = "an iteration needs a value from the one before";

impl Widener<'_> {
    /// Makes the kernel total the parameter that is not an induction variable, if there is one.
    pub fn accumulator(&mut self) -> Result<Option<Reduction>, Obstacle> {
        let body = self.induction.body;
        let mut others = (0..body.params().len()).filter(|&index| body.step(index).is_none());
        let Some(index) = others.next() else {
            return Ok(None);
        };
        let total = body.params()[index].into();
        match (self.induction.program.rep(total), others.next()) {
            (Rep::Float, _) => return Err("to total floats in another order would change them"),
            (Rep::Int, None) => {}
            _ => return Err(CARRIED),
        }
        let next = body.next_values(index).next().ok_or(CARRIED)?;
        let (reduction, lanes) = match self.extremum(total, next) {
            Some((reduction, value)) => (reduction, self.widen(value)?),
            None => {
                let op = self.operator(next).ok_or(CARRIED)?;
                (
                    Reduction::Arithmetic(op),
                    self.contribution(total, op, next)?,
                )
            }
        };
        let is_sum = reduction == Reduction::Arithmetic(Arithmetic::Add);
        if !(self.is_wide() || is_sum && (lanes.is_signed || lanes.is_unsigned)) {
            return Err("its total needs more bits than its elements have");
        }
        self.kernel.total = Some(Total {
            reduction,
            vector: lanes.vector,
            is_signed: !lanes.is_unsigned,
        });
        Ok(Some(reduction))
    }

    /// Whether `next` is the less or the greater of `total` and another value.
    fn extremum(&self, total: Atom, next: Atom) -> Option<(Reduction, Atom)> {
        let body = self.induction.body;
        let (Op::Select(_), &[condition, yes, no]) = body.definition(next)? else {
            return None;
        };
        let (Op::Compare(Comparison::Less | Comparison::AtMost), &[a, b]) =
            body.definition(condition)?
        else {
            return None;
        };
        let reduction = match [yes, no] {
            arms if arms == [a, b] => Reduction::Minimum,
            arms if arms == [b, a] => Reduction::Maximum,
            _ => return None,
        };
        (a == total || b == total).then_some((reduction, if a == total { b } else { a }))
    }

    /// The operation that gives `next`, perhaps under selects.
    fn operator(&self, next: Atom) -> Option<Arithmetic> {
        use Arithmetic::{Add, And, Or, Xor};
        match self.induction.body.definition(next)? {
            (Op::Int(op @ (Add | And | Or | Xor)), _) => Some(op),
            (Op::Select(_), &[_, yes, no]) => self.operator(yes).or_else(|| self.operator(no)),
            _ => None,
        }
    }

    /// The `x` for which `next` is `total op x`. To widen anything else that needs `total` fails.
    fn contribution(&mut self, total: Atom, op: Arithmetic, next: Atom) -> Result<Lanes, Obstacle> {
        match self.induction.body.definition(next) {
            _ if next == total => self.widen(Atom::Int(Reduction::Arithmetic(op).identity())),
            Some((Op::Int(own), &[a, b])) if own == op && (a == total || b == total) => {
                self.widen(if a == total { b } else { a })
            }
            Some((Op::Select(_), &[condition, yes, no])) => {
                let yes = self.contribution(total, op, yes)?;
                let no = self.contribution(total, op, no)?;
                self.select(condition, yes, no)
            }
            _ => Err(CARRIED),
        }
    }
}
