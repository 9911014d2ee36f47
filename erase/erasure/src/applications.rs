//! Applications of functions, primitives and constructors.

use super::builder::Destination;
use super::primitives::ZERO;
use super::{Eraser, Meaning};
use sheer_core::{Primitive, Sharing, Term, TermKind};
use sheer_ir::{Atom, Atoms, Call, Exit, MAX_ARITY, Op, Rep, Var, atoms};
use sheer_source::with_stack;

/// A function and arguments that it has yet to be applied to. With none, it is simply a value.
pub struct Application {
    callee: Atom,
    args: Atoms,
    shared: Sharing,
}

impl Eraser<'_> {
    /// Emits all of `f a b c` but the last call.
    ///
    /// `f a` runs before `b` is evaluated, so `b` joins the same call only if nobody can tell.
    pub(super) fn application(&mut self, term: Term) -> Application {
        let (head, mut arguments) = self.spine(term);
        let callee = match self.operator_arity(head) {
            Some(arity) => {
                let given = arguments.split_off(arguments.len().saturating_sub(arity));
                let given = given
                    .iter()
                    .rev()
                    .map(|&term| self.argument(term))
                    .collect();
                self.operator(head, arity, given)
            }
            None => self.value(head),
        };
        let mut pending = Application {
            callee,
            args: Atoms::new(),
            shared: Sharing::Never,
        };
        for argument in arguments.into_iter().rev() {
            let waits = pending
                .callee
                .var()
                .is_some_and(|var| pending.args.len() < self.arities[var]);
            if pending.args.len() == MAX_ARITY
                || !(waits || argument.is_none_or(|term| self.is_inert(term)))
            {
                let callee = self.result_of(pending);
                pending = Application {
                    callee,
                    args: Atoms::new(),
                    shared: Sharing::Never,
                };
            }
            pending.args.push(self.argument(argument));
        }
        pending.shared = self.core.sharing(term);
        pending
    }

    /// A head and its arguments, the last first. To perform or run an action is to apply it to nothing.
    fn spine(&self, mut head: Term) -> (Term, Vec<Option<Term>>) {
        let core = self.core;
        let is_run = |term| {
            matches!(
                core[core.skip_erased(term)],
                TermKind::Primitive(Primitive::Run | Primitive::RunGlobally)
            )
        };
        let mut arguments = Vec::new();
        loop {
            let (function, argument) = match core[head] {
                TermKind::Perform(action) => (action, None),
                TermKind::Apply { function, argument } if is_run(function) => (argument, None),
                TermKind::Apply { function, argument } => (function, Some(argument)),
                _ => return (head, arguments),
            };
            arguments.push(argument);
            head = core.skip_erased(function);
        }
    }

    fn argument(&mut self, term: Option<Term>) -> Atom {
        term.map_or(ZERO, |term| self.value(term))
    }

    fn as_call(&self, application: Application) -> Call {
        Call {
            shared: application.shared,
            ..Call::new(application.callee, application.args, None, self.span)
        }
    }

    pub(super) fn result_of(&mut self, application: Application) -> Atom {
        if application.args.is_empty() {
            application.callee
        } else {
            self.result(self.as_call(application), Rep::Any)
        }
    }

    pub(super) fn finish_with(&mut self, application: Application, destination: Destination) {
        if destination == Destination::Return && !application.args.is_empty() {
            self.end(Exit::Call(self.as_call(application)));
        } else {
            let value = self.result_of(application);
            self.deliver(value, destination);
        }
    }

    /// Whether a term is a value or a path, whose evaluation can neither fail nor be seen.
    fn is_inert(&self, mut term: Term) -> bool {
        loop {
            match self.core[self.core.skip_erased(term)] {
                TermKind::Select { record, .. } => term = record,
                TermKind::Var(var) => return !matches!(self.meanings[var], Meaning::Knot(_)),
                TermKind::Literal(_) | TermKind::Fun { .. } | TermKind::Delay(_) => return true,
                TermKind::Primitive(_) | TermKind::Constructor { .. } => return true,
                _ => return false,
            }
        }
    }

    /// How many arguments a primitive or a constructor takes.
    fn operator_arity(&self, head: Term) -> Option<usize> {
        match self.core[head] {
            TermKind::Primitive(primitive) => {
                Some(primitive.arity() + usize::from(primitive.is_action()))
            }
            TermKind::Foreign(ref foreign) => Some(foreign.arity()),
            TermKind::Constructor { .. } => {
                Some(self.checked.family(head).constructors[self.checked.index(head)].arity)
            }
            _ => None,
        }
    }

    /// A primitive or a constructor applied to `given`, or a function that takes the rest.
    fn operator(&mut self, head: Term, arity: usize, mut given: Atoms) -> Atom {
        if given.len() < arity {
            let missing = (arity - given.len()).min(MAX_ARITY);
            let params: Vec<Var> = (0..missing).map(|_| self.fresh(Rep::Any)).collect();
            given.extend(atoms(&params));
            return self.closure(params, |this| {
                let value = with_stack(|| this.operator(head, arity, given));
                this.deliver(value, Destination::Return);
            });
        }
        match &self.core[head] {
            TermKind::Primitive(primitive) => return self.primitive(*primitive, &given),
            TermKind::Foreign(foreign) => return self.foreign(foreign, &given),
            _ => {}
        }
        let index = self.checked.index(head);
        if arity == 0 {
            return Atom::Int(index as i64);
        }
        let shape = self.constructor_shape(head, index);
        self.emit(Op::Construct(shape), &given)
    }
}
