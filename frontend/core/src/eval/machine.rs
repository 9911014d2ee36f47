//! The machine's state and its main loop.

use std::sync::atomic::{AtomicBool, Ordering};

use cranelift_entity::SecondaryMap;
use smallvec::smallvec;

use super::heap::{Address, Heap, Suspension, Value};
use super::plan::{Note, Plan};
use super::streams::Streams;
use super::{Ending, Host, Limits, Steps};
use crate::{BuiltinTag, Checked, Program, Term, TermKind};

/// What a pending operation counts as against the stack limit.
pub const PENDING_BYTES: usize = 64;

pub struct Machine<'a> {
    pub checked: &'a Checked,
    pub program: &'a Program,
    pub plan: &'a Plan,
    pub host: &'a mut dyn Host,
    pub streams: Streams,
    pub limits: Limits,
    pub heap: Heap,
    /// The frame of the term being evaluated.
    pub frame: Address,
    /// The continuation, innermost last.
    pub stack: Vec<Pending>,
    /// The values that pending terms have computed so far.
    pub operands: Vec<Value>,
    /// The built-in tags, and then the text literals that have been evaluated.
    pub constants: Vec<Value>,
    pub texts: SecondaryMap<Term, Option<Value>>,
    pub steps: Steps,
    pub most_steps: u64,
    /// Once this is set, the program fails at its next call.
    pub interrupt: Option<&'a AtomicBool>,
    /// How many terms the last collection looked at.
    looked_at: usize,
    /// Whether all that is left to run is the printer of an uncaught exception.
    pub is_reporting: bool,
}

/// A term that waits for the value of one of its parts.
#[derive(Clone, Copy)]
pub struct Pending {
    pub term: Term,
    pub frame: Address,
    /// How far it has got. For a `try` or a `delay`, how many operands there were.
    pub progress: u32,
}

/// What the machine does next.
#[derive(Clone, Copy)]
pub enum State {
    Evaluate(Term),
    Return(Value),
}

/// An interruption of the normal flow.
pub enum Stop {
    Raise(Value),
    End(Box<Ending>),
}

pub type Running<T> = Result<T, Stop>;

impl Stop {
    pub fn failure(message: impl Into<Vec<u8>>) -> Stop {
        Stop::End(Box::new(Ending::Failure(message.into())))
    }

    pub fn stack_overflow(limits: Limits) -> Stop {
        Stop::failure(format!(
            "stack overflow: the recursion needs more than {} bytes (SHEER_STACK_LIMIT sets the limit)",
            limits.stack
        ))
    }

    pub fn out_of_memory(limits: Limits) -> Stop {
        Stop::failure(match limits.heap {
            usize::MAX => "out of memory: the system has no more".to_owned(),
            limit => format!(
                "out of memory: the live data needs more than the {limit} bytes that SHEER_HEAP_LIMIT allows"
            ),
        })
    }
}

impl<'a> Machine<'a> {
    pub fn new(
        checked: &'a Checked,
        plan: &'a Plan,
        host: &'a mut dyn Host,
        limits: Limits,
    ) -> Machine<'a> {
        let mut heap = Heap::default();
        let tags = BuiltinTag::ALL.map(|tag| {
            let name = Value::Text(heap.bytes(tag.name().into()));
            Value::Tag(heap.values(smallvec![name, Value::UNIT]))
        });
        Machine {
            checked,
            program: checked.program(),
            plan,
            host,
            streams: Streams::default(),
            limits,
            frame: heap.values(smallvec![Value::Unset; plan.frames[0].size as usize]),
            heap,
            stack: Vec::new(),
            operands: Vec::new(),
            constants: tags.into(),
            texts: SecondaryMap::new(),
            steps: Steps::default(),
            most_steps: u64::MAX,
            interrupt: None,
            looked_at: 0,
            is_reporting: false,
        }
    }

    pub fn run(&mut self, most_steps: u64) -> Result<Value, Ending> {
        self.most_steps = most_steps;
        self.run_from(Ok(State::Evaluate(self.program.body)))
    }

    /// Runs to the end, and leaves nothing in the buffer of any file.
    pub fn run_from(&mut self, start: Running<State>) -> Result<Value, Ending> {
        let result = self.reduce(start);
        match (&result, self.streams.flush_files(self.host)) {
            (Ok(_) | Err(Ending::Exit(_)), Err(failure)) => Err(Ending::Failure(
                [b"cannot write ", &failure.message()[..]].concat(),
            )),
            _ => result,
        }
    }

    fn reduce(&mut self, mut next: Running<State>) -> Result<Value, Ending> {
        loop {
            next = match next {
                Ok(State::Evaluate(term)) => self.evaluate(term),
                Ok(State::Return(value)) => match self.stack.pop() {
                    Some(pending) => {
                        self.frame = pending.frame;
                        self.resume(pending.term, pending.progress, value)
                    }
                    None if self.is_reporting => {
                        Err(super::uncaught::failure(self.heap.contents(value)))
                    }
                    None => return Ok(value),
                },
                Err(Stop::Raise(exception)) => self.unwind(exception),
                Err(Stop::End(ending)) => return Err(*ending),
            };
        }
    }

    /// Checks the limits, and collects if that is due. No value may be held outside the machine.
    #[inline]
    pub fn safepoint(&mut self) -> Running<()> {
        if self.stack.len() * PENDING_BYTES > self.limits.stack {
            return Err(Stop::stack_overflow(self.limits));
        }
        if self.steps.total > self.most_steps {
            return Err(Stop::failure("the program has used up its steps"));
        }
        if self
            .interrupt
            .is_some_and(|flag| flag.load(Ordering::Relaxed))
        {
            return Err(Stop::failure("interrupted"));
        }
        if self
            .heap
            .is_due((self.stack.len() + self.looked_at) * PENDING_BYTES)
        {
            self.looked_at = self.collect();
            if self.heap.live > self.limits.heap {
                return Err(Stop::out_of_memory(self.limits));
            }
        }
        Ok(())
    }

    fn evaluate(&mut self, term: Term) -> Running<State> {
        use TermKind::*;
        self.steps.total += 1;
        if let Note::Operation(number) = self.plan.notes[term] {
            return self.start_operation(term, number);
        }
        let value = match self.program[term] {
            Var(_) => match self.read(term) {
                Value::Unset => return Err(self.raise(BuiltinTag::Undefined, Value::UNIT)),
                value => value,
            },
            Literal(ref literal) => self.literal(term, literal),
            Tag(tag) => self.constants[tag as usize],
            Primitive(_) | Foreign(_) | Constructor { .. } => {
                return self.partial(term, smallvec![]);
            }
            Fun { .. } | Action { .. } => self.closure(term),
            Delay(_) => {
                let slots = smallvec![Value::Number(Suspension::WAITING), self.closure(term)];
                Value::Lazy(self.heap.values(slots))
            }
            Apply {
                function: first, ..
            }
            | Select { record: first, .. }
            | Let { value: first, .. }
            | Unpack { package: first, .. }
            | If {
                condition: first, ..
            }
            | Match {
                scrutinee: first, ..
            }
            | Switch {
                scrutinee: first, ..
            }
            | Perform(first)
            | Force(first) => {
                return match self.immediate(first) {
                    Some(value) => self.resume(term, 0, value),
                    None => Ok(self.wait(term, 0, first)),
                };
            }
            LetRec { ref bindings, body } => {
                for binding in bindings {
                    let cell = self.heap.values(smallvec![Value::Unset]);
                    self.assign(binding.var, Value::Cell(cell));
                }
                for binding in bindings {
                    if let Some(function) = self.as_function(binding.value) {
                        let closure = self.closure(function);
                        self.fill(binding.var, closure);
                    }
                }
                return Ok(self.right_side(term, bindings, 0, body));
            }
            Join { scope, .. } | Loop { scope, .. } => return Ok(State::Evaluate(scope)),
            Try { body, .. } => return Ok(self.wait(term, self.operands.len(), body)),
            ref erased => {
                self.steps.erased += 1;
                return Ok(State::Evaluate(
                    erased.erased().expect("the rest are operations"),
                ));
            }
        };
        Ok(State::Return(value))
    }

    /// Evaluates `part`, and then resumes `term`.
    #[inline]
    pub fn wait(&mut self, term: Term, progress: usize, part: Term) -> State {
        let (frame, progress) = (self.frame, progress as u32);
        self.stack.push(Pending {
            term,
            frame,
            progress,
        });
        State::Evaluate(part)
    }

    /// The `fun` that `term` is under its erased forms, if it is one.
    pub fn as_function(&self, term: Term) -> Option<Term> {
        let inner = self.program.skip_erased(term);
        matches!(self.program[inner], TermKind::Fun { .. }).then_some(inner)
    }

    pub fn raise(&mut self, tag: BuiltinTag, payload: Value) -> Stop {
        let tag = self.constants[tag as usize];
        Stop::Raise(Value::Exn(self.heap.values(smallvec![tag, payload])))
    }
}
