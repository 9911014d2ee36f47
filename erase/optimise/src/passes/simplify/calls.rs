//! Calls and forces: moving or copying a known function's body to one, or else emitting it.

use super::inline::{Heat, Origin, Site};
use super::walk::{Edge, Outcome};
use super::{Definition, Frame, Simplified, Simplifier, Source, State};
use sheer_ir::{Atom, Atoms, Block, Call, Exit, Func, Function, MAX_ARITY, Rep, Statement};
use sheer_ir::{Var, VarData, atoms};
use std::mem;
use std::rc::Rc;

impl Simplifier<'_> {
    /// Calls an operand in a frame.
    pub(super) fn call_from(
        &mut self,
        frame: Frame,
        callee: Atom,
        args: &[Atom],
        site: Site,
    ) -> Outcome {
        let value = self.lookup(frame, callee);
        if let Definition::Function(func) = *self.definition(value)
            && let entry = &self.entries[func]
            && let State::Waiting(source) = &entry.state
            && entry.may_inline
            && (source.frame, callee) == (frame, source.body.name.into())
            && self.census(frame).count(source.body.name) == 1
            && args.len() >= entry.arity
            && self.should_move(source, site)
        {
            let (source, (now, later)) = (source.clone(), args.split_at(entry.arity));
            self.entries[func].state = State::Taken;
            self.changed = true;
            return self.walk(&source, now, later, site);
        }
        self.call(value, args, site)
    }

    pub(super) fn call(&mut self, callee: Atom, args: &[Atom], mut site: Site) -> Outcome {
        let Definition::Function(func) = *self.definition(callee) else {
            return self.emit_calls(callee, args, MAX_ARITY, site);
        };
        let arity = self.entries[func].arity;
        if args.len() < arity {
            let partial = self.partial(func, args, site);
            return self.deliver(atoms(&[partial]), site);
        }
        if let Some(callee) = self.simplified(func)
            && self.entries[func].may_inline
            && let Some(origin) = self.inlining(&callee, args, &mut site)
        {
            let source = Source {
                body: callee.body.clone(),
                frame: self.frames.push(Default::default()),
                origin,
            };
            self.changed = true;
            let (now, later) = args.split_at(arity);
            return self.walk(&source, now, later, site);
        }
        let count = if self.curried { MAX_ARITY } else { arity };
        self.emit_calls(callee, args, count, site)
    }

    /// Emits a call with at most `count` of the arguments, and then applies its result to the rest.
    fn emit_calls(&mut self, callee: Atom, args: &[Atom], count: usize, site: Site) -> Outcome {
        let (now, later) = args.split_at(count.min(args.len()));
        let mut outcome = self.emit_call(
            callee,
            now,
            Site {
                tail: site.tail && later.is_empty(),
                shared: site.shared.only_if(later.is_empty()),
                ..site
            },
        );
        if !later.is_empty()
            && let Some(edge) = outcome.returns.pop()
        {
            self.builder.current = edge.from;
            outcome.append(self.emit_calls(edge.args[0], later, MAX_ARITY, site));
        }
        outcome
    }

    fn emit_call(&mut self, callee: Atom, args: &[Atom], site: Site) -> Outcome {
        let results = match *self.definition(callee) {
            Definition::Function(func) if self.entries[func].arity == args.len() => {
                self.entries[func].results.clone()
            }
            _ => vec![Rep::Any],
        };
        self.end_with_call(
            Call::new(callee, args.into(), None, site.span),
            &results,
            site,
        )
    }

    /// Ends the current block with a call, and makes the blocks that take what it gives or raises.
    fn end_with_call(&mut self, call: Call, results: &[Rep], site: Site) -> Outcome {
        let mut receiver = |reps: &[Rep]| {
            let data = |&rep| VarData {
                name: None,
                span: site.span,
                rep,
            };
            let params: Vec<Var> = reps
                .iter()
                .map(|rep| self.program.vars.push(data(rep)))
                .collect();
            let args = atoms(&params);
            Edge {
                from: self.builder.block(self.builder.current, params),
                args,
                overlay: Vec::new(),
            }
        };
        let returns = (!site.tail).then(|| receiver(results));
        let raises = site.catching.then(|| receiver(&[Rep::Any]));
        self.builder.end(Exit::Call(Call {
            next: returns.as_ref().map(|edge| edge.from),
            handler: raises.as_ref().map(|edge| edge.from),
            account: site.account,
            shared: site.shared.only_if(!call.forces),
            ..call
        }));
        Outcome {
            returns: returns.into_iter().collect(),
            raises: raises.into_iter().collect(),
        }
    }

    /// Forces a word, and applies its value to `pending` if there are any.
    pub(super) fn force(&mut self, word: Atom, pending: &[Atom], site: Site) -> Outcome {
        let (mut value, mut outcome) = (word, Outcome::default());
        if self.program.rep(word) != Rep::Any {
            self.changed = true;
        } else {
            let tail = site.tail && pending.is_empty();
            let force = Call::force(word, None, site.span);
            outcome = self.end_with_call(force, &[Rep::Value], Site { tail, ..site });
            let Some(edge) = outcome.returns.pop() else {
                return outcome;
            };
            (self.builder.current, value) = (edge.from, edge.args[0]);
        }
        outcome.append(match pending {
            [] => self.deliver([value][..].into(), site),
            _ => self.call(value, pending, site),
        });
        outcome
    }

    /// Defines a function that takes the arguments which `func` still lacks.
    fn partial(&mut self, func: Func, given: &[Atom], site: Site) -> Var {
        let span = site.span;
        let (callee, arity) = (self.entries[func].name, self.entries[func].arity);
        let name = self.program.vars.push(VarData {
            span,
            ..self.program.vars[callee]
        });
        let data = VarData {
            name: None,
            span,
            rep: Rep::Any,
        };
        let params: Vec<Var> = (given.len()..arity)
            .map(|_| self.program.vars.push(data))
            .collect();
        let args: Atoms = given.iter().copied().chain(atoms(&params)).collect();
        let body = Function::new(
            name,
            Block::new(params, Exit::tail_call(callee.into(), args, span)),
        );
        let source = Source {
            body: Rc::new(body),
            frame: self.frames.push(Default::default()),
            origin: Origin::Copied {
                depth: site.depth,
                payer: site.account,
                for_functions: true,
            },
        };
        let partial = self.declare(source, None, Heat::Often);
        self.builder.push(Statement::Functions(vec![partial]));
        self.changed = true;
        self.entries[partial].name
    }

    /// A function's simplified form, unless it is being simplified right now.
    pub(super) fn simplified(&mut self, func: Func) -> Option<Rc<Simplified>> {
        let done = match mem::replace(&mut self.entries[func].state, State::Taken) {
            State::Taken => return None,
            State::Done(done) => done,
            State::Waiting(source) => Rc::new(self.function(func, &source)),
        };
        self.entries[func].state = State::Done(done.clone());
        Some(done)
    }
}
