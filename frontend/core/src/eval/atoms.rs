//! Variables, literals, and the other terms whose value is at hand.

use super::heap::{Address, Value, Values, went_wrong};
use super::machine::Machine;
use super::plan::{Access, Note, Operation};
use super::primitives::arithmetic;
use super::sized;
use crate::{Literal, Term, TermKind, Var};

impl Machine<'_> {
    /// The value of a term that needs no stack: a variable that is set, a literal, a function, or
    /// one step of arithmetic.
    #[inline]
    pub fn immediate(&mut self, term: Term) -> Option<Value> {
        let value = match &self.program[term] {
            TermKind::Var(_) => {
                Some(self.read(term)).filter(|value| !matches!(value, Value::Unset))?
            }
            TermKind::Literal(literal) => self.literal(term, literal),
            TermKind::Fun { .. } | TermKind::Action { .. } => self.closure(term),
            _ => self.immediate_arithmetic(term)?,
        };
        self.steps.total += 1;
        Some(value)
    }

    fn immediate_arithmetic(&mut self, term: Term) -> Option<Value> {
        let Note::Operation(number) = self.plan.notes[term] else {
            return None;
        };
        let Operation {
            head,
            operands,
            steps,
        } = &self.plan.operations[number as usize];
        let (&TermKind::Primitive(primitive), &[a, b]) = (&self.program[*head], &operands[..])
        else {
            return None;
        };
        let result = arithmetic(primitive, self.known_number(a)?, self.known_number(b)?)?;
        self.steps.total += steps.total + 2;
        self.steps.erased += steps.erased;
        Some(result)
    }

    #[inline]
    fn known_number(&self, term: Term) -> Option<i64> {
        match self.program[term] {
            TermKind::Literal(Literal::Int(number)) => Some(number),
            TermKind::Var(_) => match self.read(term) {
                Value::Number(number) => Some(number),
                _ => None,
            },
            _ => None,
        }
    }

    #[inline]
    pub fn read(&self, term: Term) -> Value {
        let Note::Var(place) = self.plan.notes[term] else {
            unreachable!("the plan places every variable")
        };
        match self.fetch(self.frame, place) {
            Value::Cell(cell) => self.heap.slots(cell)[0],
            value => value,
        }
    }

    #[inline]
    pub fn fetch(&self, frame: Address, place: Access) -> Value {
        let slots = self.heap.slots(frame);
        match place {
            Access::Local(slot) => slots[slot as usize],
            Access::Captured(index) => self.heap.slots(slots[0].object())[index as usize],
        }
    }

    /// A `fun`, an `#action` or a `delay` with its free variables.
    pub fn closure(&mut self, term: Term) -> Value {
        let Note::Frame(number) = self.plan.notes[term] else {
            went_wrong()
        };
        let captures = self.plan.frames[number as usize].captures.iter();
        let captured: Values = captures
            .map(|&place| self.fetch(self.frame, place))
            .collect();
        Value::Closure(term, self.heap.values(captured))
    }

    /// Sets a variable of a `let rec`, which closures may have captured already.
    pub fn fill(&mut self, var: Var, value: Value) {
        let cell = self.fetch(self.frame, Access::Local(self.plan.slots[var]));
        self.heap.slots_mut(cell.object())[0] = value;
    }

    #[inline]
    pub fn assign(&mut self, var: Var, value: Value) {
        self.heap.slots_mut(self.frame)[self.plan.slots[var] as usize] = value;
    }

    #[inline]
    pub fn literal(&mut self, term: Term, literal: &Literal) -> Value {
        match *literal {
            Literal::Int(number) => Value::Number(number),
            Literal::Float(bits) => Value::Float(f64::from_bits(bits)),
            Literal::Bool(truth) => Value::Number(truth.into()),
            Literal::Char(byte) => Value::Number(byte.into()),
            Literal::Sized(width, bits) => sized::value(width, bits.into()),
            Literal::Integer(ref number) => self.heap.integer((*number.0).clone()),
            Literal::Text(ref bytes) => *self.texts[term].get_or_insert_with(|| {
                let text = self.heap.text(&bytes[..]);
                self.constants.push(text);
                text
            }),
        }
    }
}
