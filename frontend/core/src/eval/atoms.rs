//! Variables, literals, and the other terms whose value is at hand.

use super::heap::Value;
use super::machine::Machine;
use super::plan::{Note, Operation};
use super::primitives::arithmetic;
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
            TermKind::Fun { .. } => Value::Closure(term, self.frame),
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
        let Note::Var(mut hops, slot) = self.plan.notes[term] else {
            unreachable!("the plan places every variable")
        };
        let mut slots = self.heap.slots(self.frame);
        while hops > 0 {
            (slots, hops) = (self.heap.slots(slots[0].object()), hops - 1);
        }
        slots[slot as usize]
    }

    #[inline]
    pub fn assign(&mut self, var: Var, value: Value) {
        self.heap.slots_mut(self.frame)[self.plan.places[var].slot as usize] = value;
    }

    #[inline]
    pub fn literal(&mut self, term: Term, literal: &Literal) -> Value {
        match *literal {
            Literal::Int(number) => Value::Number(number),
            Literal::Float(bits) => Value::Float(f64::from_bits(bits)),
            Literal::Bool(truth) => Value::Number(truth.into()),
            Literal::Char(byte) => Value::Number(byte.into()),
            Literal::Text(ref bytes) => *self.texts[term].get_or_insert_with(|| {
                let text = self.heap.text(&bytes[..]);
                self.constants.push(text);
                text
            }),
        }
    }
}
