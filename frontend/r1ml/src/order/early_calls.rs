//! Finds a call that is certain to go through a knot before the module at its end is evaluated.
//!
//! The block is evaluated abstractly. Only functions and records have values, and no branch is taken.

use rustc_hash::FxHashMap;
use sheer_source::{Diagnostic, Span, with_stack};

use super::Graph;
use crate::term::{Definition, Form, Term, Variable};
use crate::types::Label;

/// How many calls are followed from one definition, and how deep.
const CALL_LIMIT: usize = 2000;
const DEPTH_LIMIT: usize = 50;

type FrameId = usize;

#[derive(Clone)]
enum Value<'a> {
    Unknown,
    /// A definition of the block whose turn has not come.
    Unevaluated(Span),
    /// A function, or anything else that has no effect and is evaluated where it is used.
    Closure(Term<'a>, FrameId),
    Record(std::rc::Rc<FxHashMap<Label<'a>, Value<'a>>>),
    /// A part of a forwarded module, which its path is read for when it is called.
    Forwarded(Term<'a>, FrameId, Vec<Label<'a>>),
}

#[derive(Default)]
struct Frame<'a> {
    values: FxHashMap<Variable<'a>, Value<'a>>,
    outer: Option<FrameId>,
}

#[derive(Default)]
struct Machine<'a> {
    frames: Vec<Frame<'a>>,
    /// The calls in progress, outermost first, and how many have been made.
    calls: Vec<Span>,
    call_count: usize,
}

type Outcome<'a> = Result<Value<'a>, Diagnostic>;

impl Graph<'_> {
    pub fn early_call(&self) -> Option<Diagnostic> {
        let mut machine = Machine::default();
        let frame = machine.enter(&self.definitions, None);
        let evaluated = (0..self.definitions.len()).filter(|&index| self.is_evaluated(index));
        evaluated
            .map(|index| self.definitions[index])
            .find_map(|definition| {
                machine.call_count = 0;
                machine
                    .define(definition.variable, definition.term, frame)
                    .err()
            })
    }
}

impl<'a> Machine<'a> {
    fn enter(&mut self, definitions: &[Definition<'a>], outer: Option<FrameId>) -> FrameId {
        let frame = self.frames.len();
        let value = |it: &Definition<'a>| match it.term.arity() {
            0 if outer.is_none() && !it.optional => (it.variable, Value::Unevaluated(it.span)),
            0 => (it.variable, Value::Unknown),
            _ => (it.variable, Value::Closure(it.term, frame)),
        };
        let values = definitions.iter().map(value).collect();
        self.frames.push(Frame { values, outer });
        frame
    }

    fn define(
        &mut self,
        variable: Variable<'a>,
        term: Term<'a>,
        frame: FrameId,
    ) -> Result<(), Diagnostic> {
        let value = with_stack(|| self.evaluate(term, frame))?;
        self.frames[frame].values.insert(variable, value);
        Ok(())
    }

    fn evaluate(&mut self, term: Term<'a>, frame: FrameId) -> Outcome<'a> {
        let mut part = |term| with_stack(|| self.evaluate(term, frame));
        Ok(match term.skip_erased().form.get() {
            Form::Variable(variable) => return self.read(variable, frame, term.span),
            Form::Lambda(..) => Value::Closure(term, frame),
            Form::Forwarded(path, _) => Value::Forwarded(path, frame, Vec::new()),
            Form::Select(record, label) | Form::Access(record, _, label) => {
                select(part(record)?, label)
            }
            Form::Open(_, package, _) => part(package)?,
            Form::Record(fields) | Form::Module(fields) => {
                let fields = fields
                    .iter()
                    .map(|&(label, field)| Ok((label, part(field)?)));
                Value::Record(
                    fields
                        .collect::<Result<FxHashMap<_, _>, Diagnostic>>()?
                        .into(),
                )
            }
            Form::Apply(function, argument) => {
                let (function, argument) = (part(function)?, part(argument)?);
                return self.call(function, argument, term.span);
            }
            Form::Let(bindings, body) => {
                let inner = self.enter(&[], Some(frame));
                bindings
                    .iter()
                    .try_for_each(|&(variable, value)| self.define(variable, value, inner))?;
                return with_stack(|| self.evaluate(body, inner));
            }
            Form::Block(block) => {
                let inner = self.enter(block.definitions, Some(frame));
                let mut members = block.groups.get().iter().flat_map(|group| group.members);
                members.try_for_each(|it| self.define(it.variable, it.term, inner))?;
                return with_stack(|| self.evaluate(block.body, inner));
            }
            form => {
                let mut certain = Vec::new();
                form.for_each_child(|child, conditional| {
                    certain.extend((!conditional).then_some(child))
                });
                certain
                    .into_iter()
                    .try_for_each(|child| part(child).map(drop))?;
                Value::Unknown
            }
        })
    }

    fn read(&self, variable: Variable<'a>, frame: FrameId, span: Span) -> Outcome<'a> {
        let mut frames = std::iter::successors(Some(frame), |&frame| self.frames[frame].outer);
        let value = frames.find_map(|frame| self.frames[frame].values.get(&variable));
        let Some(&Value::Unevaluated(definition)) = value else {
            return Ok(value.cloned().unwrap_or(Value::Unknown));
        };
        let mut error =
            Diagnostic::error(format!("`{}` is called before it is evaluated", *variable));
        error = error.with_label(self.calls.first().copied().unwrap_or(span), "this needs it");
        if let [_, .., innermost] = self.calls[..] {
            error = error.with_label(innermost, "the call is here");
        }
        let start = Span {
            end: definition.start + 1,
            ..definition
        };
        Err(error.with_label(start, "it is not evaluated until here"))
    }

    fn call(&mut self, function: Value<'a>, argument: Value<'a>, span: Span) -> Outcome<'a> {
        self.call_count += 1;
        if self.call_count > CALL_LIMIT || self.calls.len() > DEPTH_LIMIT {
            return Ok(Value::Unknown);
        }
        self.calls.push(span);
        let result = match function {
            Value::Closure(term, frame)
                if let Form::Lambda(parameter, .., body) = term.skip_erased().form.get() =>
            {
                let inner = self.enter(&[], Some(frame));
                self.frames[inner].values.insert(parameter, argument);
                self.evaluate(body, inner)?
            }
            Value::Forwarded(path, frame, labels) => {
                let function = labels.into_iter().fold(self.evaluate(path, frame)?, select);
                self.call(function, argument, span)?
            }
            _ => Value::Unknown,
        };
        self.calls.pop();
        Ok(result)
    }
}

fn select<'a>(record: Value<'a>, label: Label<'a>) -> Value<'a> {
    match record {
        Value::Record(fields) => fields.get(&label).cloned().unwrap_or(Value::Unknown),
        Value::Forwarded(path, frame, labels) => {
            Value::Forwarded(path, frame, [labels, vec![label]].concat())
        }
        _ => Value::Unknown,
    }
}
