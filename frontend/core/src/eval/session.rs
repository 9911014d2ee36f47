//! Runs one program after another in the same heap, for a prompt.
//!
//! Each program is a function of type `(forall a. Array a) -> {}`, and is given the session's
//! store: it reads what earlier programs left there, and writes what later ones may need. Each is
//! checked alone, so it is for the caller to read a slot at the type at which it was written.
//!
//! A closure points at its code. So each program is built on top of the last, whose terms stay
//! where they are, though its own body does not reach them.

use std::mem::{swap, take};
use std::sync::atomic::AtomicBool;
use std::sync::{Mutex, PoisonError};

use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashMap;

use super::heap::{Address, Heap, Value, Values};
use super::machine::Machine;
use super::plan::Plan;
use super::streams::Streams;
use super::{Ending, Host, Limits, MemoryHost, floats, flush, sized, uncaught};
use crate::checked::Layouts;
use crate::{Builtin, BuiltinTag, Checked, Program, Term, TermKind, Width};

/// The store is among the machine's constants, after the tags.
const STORE: usize = BuiltinTag::ALL.len();

/// How many steps the printer of an exception may take. One that holds itself would never end.
const PRINTING_STEPS: u64 = 10_000_000;

/// The exceptions that a [`View`] has been asked to show, each with its text once that is known.
type Printed = Mutex<FxHashMap<Address, Option<Vec<u8>>>>;

/// A heap, and the code of the programs that have run in it.
#[derive(Default)]
pub struct Session {
    code: Option<Checked>,
    plan: Plan,
    heap: Heap,
    streams: Streams,
    constants: Vec<Value>,
    texts: SecondaryMap<Term, Option<Value>>,
}

impl Session {
    /// What the next program must be built on. Its body may share no term with this.
    pub fn foundation(&self) -> Program {
        let last = self.code.as_ref();
        last.map_or_else(Program::new, |last| last.program.clone())
    }

    /// Applies a program to the store, which is first given `slots` places. If the program does
    /// not reach its end, as when `interrupt` is set, what it has done so far stays done.
    pub fn run(
        &mut self,
        mut checked: Checked,
        slots: usize,
        host: &mut dyn Host,
        limits: Limits,
        interrupt: &AtomicBool,
    ) -> Result<(), Ending> {
        self.plan = take(&mut self.plan).extended(&checked);
        if let Some(earlier) = self.code.take() {
            checked.layouts = joined_layouts(earlier, &checked);
        }
        let mut machine = Machine::new(self.code.insert(checked), &self.plan, host, limits);
        machine.interrupt = Some(interrupt);
        if self.constants.is_empty() {
            let store = Value::Array(machine.heap.values(Values::new()));
            machine.constants.push(store);
        } else {
            machine.heap = take(&mut self.heap);
            machine.streams = take(&mut self.streams);
            machine.constants = take(&mut self.constants);
            machine.texts = take(&mut self.texts);
        }
        let result = apply_to_store(&mut machine, slots);
        swap(&mut self.heap, &mut machine.heap);
        swap(&mut self.streams, &mut machine.streams);
        swap(&mut self.constants, &mut machine.constants);
        swap(&mut self.texts, &mut machine.texts);
        match result {
            Ok(_) => host.flush().map_err(Ending::Output),
            Err(ending) => Err(flush(ending, host)),
        }
    }

    /// What a program has written to a slot of the store.
    pub fn slot(&self, index: usize) -> View<'_> {
        let (heap, value) = (&self.heap, self.constants[STORE]);
        let printed = None;
        View {
            heap,
            value,
            printed,
        }
        .part(index)
    }

    /// Shows `look` a slot, in which exceptions are shown by the printers of their tags. Those cannot
    /// run while it looks, so if it has met any, it is called again once they have.
    pub fn inspect<R>(&mut self, index: usize, mut look: impl FnMut(View) -> R) -> R {
        let mut printed = Printed::default();
        loop {
            let result = look(View {
                printed: Some(&printed),
                ..self.slot(index)
            });
            let mut is_complete = true;
            let texts = printed.get_mut().unwrap_or_else(PoisonError::into_inner);
            for (&exception, text) in texts.iter_mut().filter(|it| it.1.is_none()) {
                *text = self.print(Value::Exn(exception));
                text.get_or_insert_with(|| uncaught::show(&self.heap, Value::Exn(exception)));
                is_complete = false;
            }
            if is_complete {
                return result;
            }
        }
    }

    /// What the printer of an exception in the store makes of it, unless that fails.
    fn print(&mut self, exception: Value) -> Option<Vec<u8>> {
        let (printer, payload) = uncaught::printer(&self.heap, exception)?;
        let (code, mut host) = (self.code.as_ref()?, MemoryHost::default());
        let mut machine = Machine::new(code, &self.plan, &mut host, Limits::default());
        machine.most_steps = PRINTING_STEPS;
        machine.heap = take(&mut self.heap);
        machine.constants = take(&mut self.constants);
        machine.texts = take(&mut self.texts);
        let start = machine.call(printer, payload);
        let text = machine.run_from(start).ok();
        (self.heap, self.constants, self.texts) = (machine.heap, machine.constants, machine.texts);
        Some(self.heap.contents(text?).to_vec())
    }
}

fn apply_to_store(machine: &mut Machine, slots: usize) -> Result<Value, Ending> {
    let mut values = Values::from_slice(machine.heap.slots(machine.constants[STORE].object()));
    values.resize(slots, Value::Unset);
    machine.constants[STORE] = Value::Array(machine.heap.values(values));
    // The function is closed, so it is made and called without a look at the frame.
    let function = machine.closure(machine.program.body);
    let start = machine.call(function, machine.constants[STORE]);
    machine.run_from(start)
}

/// The layouts for the terms of `earlier`, and for those that `later` has added.
fn joined_layouts(earlier: Checked, later: &Checked) -> Layouts {
    let (mut all, new) = (earlier.layouts, &later.layouts);
    for term in (earlier.program.terms.len()..later.program.terms.len()).map(Term::new) {
        let before = match later.program[term] {
            TermKind::Record(_) | TermKind::Select { .. } => all.records.len(),
            _ => all.families.len(),
        };
        all.of_term[term] = new.of_term[term] + before as u32;
        all.place[term] = new.place[term];
        all.of_child[term] = new.of_child[term];
    }
    all.records.extend_from_slice(&new.records);
    all.families.extend_from_slice(&new.families);
    all
}

/// A value in a [`Session`]. Its type says which methods apply, and the others panic.
#[derive(Clone, Copy)]
pub struct View<'a> {
    heap: &'a Heap,
    value: Value,
    printed: Option<&'a Printed>,
}

impl<'a> View<'a> {
    /// An `Int`, a `Char` or a `Bool`, or the index of a constructor in its family.
    pub fn number(self) -> i64 {
        match self.value {
            Value::Block(tag, _) => tag.into(),
            value => value.number(),
        }
    }

    /// A `Float`.
    pub fn float(self) -> f64 {
        self.value.float()
    }

    /// The decimal digits of an `Integer`, a `Float32` or a machine integer, if `ty` is one of those.
    pub fn digits(self, ty: Builtin) -> Option<String> {
        let width = Width::ALL.into_iter().find(|width| width.builtin() == ty);
        match ty {
            Builtin::Integer => Some(self.heap.whole(self.value).to_string()),
            Builtin::Float32 => Some(format!("{:?}", floats::single(self.value))),
            _ => Some(sized::number(width?, self.value).to_string()),
        }
    }

    /// The contents of a `Text` or a `Bytes`.
    pub fn bytes(self) -> &'a [u8] {
        self.heap.contents(self.value)
    }

    /// An `Exn`, as a message shows it.
    pub fn exception(self) -> Vec<u8> {
        let has_printer = uncaught::printer(self.heap, self.value).is_some();
        let text = self.printed.filter(|_| has_printer).and_then(|printed| {
            let mut printed = printed.lock().unwrap_or_else(PoisonError::into_inner);
            printed.entry(self.value.object()).or_default().clone()
        });
        text.unwrap_or_else(|| uncaught::show(self.heap, self.value))
    }

    /// The length of an `Array`.
    pub fn length(self) -> usize {
        self.heap.slots(self.value.object()).len()
    }

    /// A field of a record or a constructor, an element of an `Array`, or at 0 what a `Ref` holds.
    pub fn part(self, index: usize) -> View<'a> {
        let value = self.heap.slots(self.value.object())[index];
        View { value, ..self }
    }
}
