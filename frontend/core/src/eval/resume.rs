//! What a term does with the value of one of its parts, or with an exception.

use super::heap::{Suspension, Value, went_wrong};
use super::machine::{Machine, Pending, Running, State, Stop};
use super::plan::Note;
use crate::{Arm, Binding, Term, TermKind};

impl Machine<'_> {
    pub fn resume(&mut self, term: Term, progress: u32, value: Value) -> Running<State> {
        use TermKind::*;
        if let Note::Operation(number) = self.plan.notes[term] {
            self.operands.push(value);
            return self.continue_operation(term, number, progress as usize + 1);
        }
        let next = match self.program[term] {
            Apply { argument, .. } => return self.application(term, progress, value, argument),
            Select { .. } => {
                let field = self.heap.slots(value.object())[self.checked.index(term)];
                return Ok(State::Return(field));
            }
            Let { var, body, .. } | Unpack { var, body, .. } => {
                self.assign(var, value);
                body
            }
            LetRec { ref bindings, body } => {
                self.fill(bindings[progress as usize].var, value);
                return Ok(self.right_side(term, bindings, progress as usize + 1, body));
            }
            If { no, .. } if value.number() == 0 => no,
            If { yes, .. } => yes,
            Match {
                ref arms, default, ..
            } => self
                .choose_arm(value, arms)
                .or(default)
                .unwrap_or_else(|| went_wrong()),
            Switch {
                ref cases, default, ..
            } => {
                let mut cases = cases.iter();
                let case =
                    cases.find(|case| self.literal(term, &case.0).number() == value.number());
                case.map_or(default, |case| case.1)
            }
            Perform(_) => return self.call(value, Value::UNIT),
            Force(_) => return self.force(value),
            Delay(_) | Primitive(_) => {
                self.settle(progress as usize, Suspension::DONE, value);
                return Ok(State::Return(value));
            }
            Try { .. } => return Ok(State::Return(value)),
            _ => unreachable!("no other term waits"),
        };
        Ok(State::Evaluate(next))
    }

    /// Runs one right side of a `let rec`, or its body after the last. One that is a function
    /// has its value already, and gets an equal one.
    pub fn right_side(
        &mut self,
        term: Term,
        bindings: &[Binding],
        index: usize,
        body: Term,
    ) -> State {
        match bindings.get(index) {
            Some(binding) => self.wait(term, index, binding.value),
            None => State::Evaluate(body),
        }
    }

    /// Binds the fields of the arm for `value`, if there is one, and gives its body.
    fn choose_arm(&mut self, value: Value, arms: &[Arm]) -> Option<Term> {
        let index = match value {
            Value::Block(tag, _) => tag as usize,
            _ => value.number() as usize,
        };
        let arm = arms
            .iter()
            .find(|arm| self.checked.arm_index(arm) == index)?;
        for (index, &field) in arm.fields.iter().enumerate() {
            self.assign(field, self.heap.slots(value.object())[index]);
        }
        Some(arm.body)
    }

    /// While a suspension runs, its `delay` or `#defer` is pending and the suspension is that term's operand.
    /// One that another forces last shares that pending term, and so takes no stack.
    fn force(&mut self, suspension: Value) -> Running<State> {
        let slots = self.heap.slots_mut(suspension.object());
        match (slots[0].number(), slots[1]) {
            (Suspension::DONE, value) => Ok(State::Return(value)),
            (Suspension::RAISED, exception) => Err(Stop::Raise(exception)),
            (Suspension::FORWARDED, outer) => self.force(outer),
            (Suspension::WAITING, Value::Closure(delay, captured)) => {
                let TermKind::Delay(body) = self.program[delay] else {
                    went_wrong()
                };
                if let Some(pending) = self.stack.last()
                    && let TermKind::Delay(_) = self.program[pending.term]
                {
                    let outer = self.operands[pending.progress as usize];
                    slots.copy_from_slice(&[Value::Number(Suspension::FORWARDED), outer]);
                    self.enter(delay, captured, None)?;
                    return Ok(State::Evaluate(body));
                }
                slots.copy_from_slice(&[Value::Number(Suspension::RUNNING), Value::Unset]);
                self.operands.push(suspension);
                self.enter(delay, captured, None)?;
                Ok(self.wait(delay, self.operands.len() - 1, body))
            }
            (Suspension::WAITING, Value::Partial(defer, arguments)) => {
                slots.copy_from_slice(&[Value::Number(Suspension::RUNNING), Value::Unset]);
                self.operands.push(suspension);
                self.wait(defer, self.operands.len() - 1, defer);
                self.call(self.heap.slots(arguments)[0], Value::UNIT)
            }
            _ => Err(Stop::failure("error: <<loop>>")),
        }
    }

    /// Ends the running suspension that is operand `index`.
    fn settle(&mut self, index: usize, state: i64, value: Value) {
        let slots = self.heap.slots_mut(self.operands[index].object());
        slots.copy_from_slice(&[Value::Number(state), value]);
        self.operands.truncate(index);
    }

    /// Drops the continuation as far as the nearest handler.
    pub fn unwind(&mut self, exception: Value) -> Running<State> {
        while let Some(Pending {
            term,
            frame,
            progress,
        }) = self.stack.pop()
        {
            match self.program[term] {
                TermKind::Delay(_) | TermKind::Primitive(_) => {
                    self.settle(progress as usize, Suspension::RAISED, exception)
                }
                TermKind::Try {
                    exception: var,
                    handler,
                    ..
                } => {
                    self.frame = frame;
                    self.operands.truncate(progress as usize);
                    self.assign(var, exception);
                    return Ok(State::Evaluate(handler));
                }
                _ => {}
            }
        }
        self.report(exception)
    }
}
