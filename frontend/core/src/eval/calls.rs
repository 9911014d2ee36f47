//! Applying functions, and the terms that act on a row of operands.

use smallvec::smallvec;

use super::heap::{Address, Suspension, Value, Values, went_wrong};
use super::machine::{Machine, Running, State, Stop};
use super::plan::{Note, arity};
use super::uncaught;
use crate::{Join, JoinPoint, Primitive, Term, TermKind};

impl<'a> Machine<'a> {
    /// Resumes an application with the value of its function (progress 0) or of its argument.
    #[inline]
    pub fn application(
        &mut self,
        term: Term,
        progress: u32,
        value: Value,
        argument: Term,
    ) -> Running<State> {
        if progress > 0 {
            let function = self.operands.pop().unwrap_or_else(|| went_wrong());
            return self.call(function, value);
        }
        match self.immediate(argument) {
            Some(argument) => self.call(value, argument),
            None => {
                self.operands.push(value);
                Ok(self.wait(term, 1, argument))
            }
        }
    }

    /// Nothing is left pending, so every tail call runs in constant stack.
    pub fn call(&mut self, function: Value, argument: Value) -> Running<State> {
        match function {
            Value::Closure(fun, captured) => {
                let (body, argument) = match self.program[fun] {
                    TermKind::Fun { body, .. } => (body, Some(argument)),
                    TermKind::Action { body, .. } => (body, None),
                    _ => went_wrong(),
                };
                self.enter(fun, captured, argument)?;
                Ok(self
                    .immediate(body)
                    .map_or(State::Evaluate(body), State::Return))
            }
            Value::Partial(head, earlier) => {
                let mut arguments = Values::from_slice(self.heap.slots(earlier));
                arguments.push(argument);
                self.partial(head, arguments)
            }
            _ => went_wrong(),
        }
    }

    /// Moves to a fresh frame for a `fun` or a `delay`.
    #[inline]
    pub fn enter(&mut self, term: Term, captured: Address, argument: Option<Value>) -> Running<()> {
        let Note::Frame(number) = self.plan.notes[term] else {
            went_wrong()
        };
        let mut slots: Values = match self.plan.frames[number as usize].size as usize {
            ..=3 => Values::from_buf([Value::Unset; 3]),
            size => smallvec![Value::Unset; size],
        };
        slots[0] = Value::Frame(captured);
        if let Some(argument) = argument {
            slots[1] = argument;
        }
        self.frame = self.heap.values(slots);
        self.safepoint()
    }

    /// A primitive or a constructor with these arguments, which may be all that it takes.
    pub fn partial(&mut self, head: Term, arguments: Values) -> Running<State> {
        if Some(arguments.len()) < arity(self.checked, head) {
            return Ok(State::Return(Value::Partial(
                head,
                self.heap.values(arguments),
            )));
        }
        self.operands.extend_from_slice(&arguments);
        self.act(head, arguments.len())
    }

    #[inline]
    pub fn start_operation(&mut self, term: Term, number: u32) -> Running<State> {
        let steps = self.plan.operations[number as usize].steps;
        self.steps.total += steps.total;
        self.steps.erased += steps.erased;
        self.continue_operation(term, number, 0)
    }

    pub fn continue_operation(
        &mut self,
        term: Term,
        number: u32,
        mut done: usize,
    ) -> Running<State> {
        let operation = &self.plan.operations[number as usize];
        while let Some(&operand) = operation.operands.get(done) {
            match self.immediate(operand) {
                Some(value) => self.operands.push(value),
                None => return Ok(self.wait(term, done, operand)),
            }
            done += 1;
        }
        self.act(operation.head, done)
    }

    /// Does what `head` does to the last `count` operands, and drops them.
    #[inline]
    fn act(&mut self, head: Term, count: usize) -> Running<State> {
        let base = self.operands.len() - count;
        let state = match self.program[head] {
            TermKind::Primitive(Primitive::Defer) => {
                let function = self.heap.values(smallvec![self.operands[base]]);
                let slots = smallvec![
                    Value::Number(Suspension::WAITING),
                    Value::Partial(head, function)
                ];
                State::Return(Value::Lazy(self.heap.values(slots)))
            }
            TermKind::Primitive(Primitive::Run | Primitive::RunGlobally) => {
                let action = self.operands.pop().unwrap_or_else(|| went_wrong());
                return self.call(action, Value::UNIT);
            }
            TermKind::Primitive(Primitive::ExnToText)
                if let Some((printer, payload)) =
                    uncaught::printer(&self.heap, self.operands[base]) =>
            {
                self.operands.truncate(base);
                return self.call(printer, payload);
            }
            TermKind::Primitive(primitive) => {
                let mut arguments = [Value::Unset; 6];
                arguments[..count].copy_from_slice(&self.operands[base..]);
                State::Return(self.primitive(primitive.unconfined(), &arguments)?)
            }
            TermKind::Foreign(ref foreign) if foreign.defines_symbol() => {
                State::Return(Value::UNIT)
            }
            TermKind::Foreign(ref foreign) => {
                let name = match foreign.entity {
                    crate::Entity::Pointer => foreign.prototype(),
                    _ => &foreign.name,
                };
                let message = format!(
                    "the interpreter cannot call the C function `{name}`: compile the program"
                );
                return Err(Stop::failure(message.into_bytes()));
            }
            TermKind::Constructor { .. } => {
                let fields = Values::from_slice(&self.operands[base..]);
                State::Return(self.block(self.checked.index(head), fields))
            }
            TermKind::Record(ref written) => {
                let mut fields: Values = smallvec![Value::Unset; count];
                for (field, &value) in written.iter().zip(&self.operands[base..]) {
                    fields[self.checked.field_index(field.1)] = value;
                }
                State::Return(self.block(0, fields))
            }
            TermKind::Jump { point, .. } => {
                let definition = self.join(point);
                for (index, &(param, _)) in definition.params.iter().enumerate() {
                    self.assign(param, self.operands[base + index]);
                }
                self.operands.truncate(base);
                return self.arrive(point);
            }
            TermKind::IfTag {
                payload, yes, no, ..
            } => {
                let exception = self.heap.slots(self.operands[base].object());
                let matches = exception[0].object() == self.operands[base + 1].object();
                self.assign(payload, exception[1]);
                State::Evaluate(if matches { yes } else { no })
            }
            _ => unreachable!("no other term is an operation"),
        };
        self.operands.truncate(base);
        Ok(state)
    }

    /// Starts the body of a join point. A loop may call nothing, so each round is a safepoint.
    fn arrive(&mut self, point: JoinPoint) -> Running<State> {
        let body = self.join(point).body;
        if let Some(term) = self.plan.joins[point]
            && let TermKind::Loop { .. } = self.program[term]
        {
            self.wait(term, 0, body);
            self.safepoint()?;
            self.stack.pop();
        }
        Ok(State::Evaluate(body))
    }

    pub fn join(&self, point: JoinPoint) -> &'a Join {
        match self.plan.joins[point].map(|join| &self.program[join]) {
            Some(TermKind::Join { definition, .. } | TermKind::Loop { definition, .. }) => {
                definition
            }
            _ => went_wrong(),
        }
    }

    fn block(&mut self, tag: usize, fields: Values) -> Value {
        match fields.is_empty() {
            true => Value::Number(tag as i64),
            false => Value::Block(tag as u32, self.heap.values(fields)),
        }
    }
}
