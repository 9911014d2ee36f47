//! Calls, and which of them to inline.

use super::walk::{Edge, Outcome};
use super::{Definition, Frame, Simplified, Simplifier, Source, State};
use sheer_ir::{
    Atom, Atoms, Block, Call, Exit, Func, Function, MAX_ARITY, Op, Rep, Statement, Var, VarData,
    atoms,
};
use sheer_source::Span;
use std::mem;
use std::rc::Rc;

/// A body of this size is no larger than a call, and is inlined whatever is left of the budget.
const TINY: usize = 8;
/// Inlined in any function.
const SMALL: usize = 20;
/// Inlined in a loop or a recursive function.
const MEDIUM: usize = 64;
/// What may be copied for each call inside the callee that becomes direct.
const PER_CALL: usize = 120;
/// Inlined if it returns functions, which its caller can then see.
const MAKER: usize = 300;
/// Inlined if it makes functions from known ones: that is how a functor is specialised.
const LARGE: usize = 4000;
/// A function stops taking in large bodies at this size, since allocating its registers gets slow.
const FULL: usize = 3000;
/// The most copies that are made one inside another.
const MAX_DEPTH: usize = 24;

/// How often some code is likely to run.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Heat {
    /// At the top level.
    Once,
    /// In a function.
    Often,
    /// In a loop or a recursive function.
    Hot,
}

impl Heat {
    fn limit(self) -> usize {
        match self {
            Heat::Once => 0,
            Heat::Often => SMALL,
            Heat::Hot => MEDIUM,
        }
    }
}

/// Where some code stands in the new function.
#[derive(Clone, Copy)]
pub struct Site {
    /// Its results are the new function's.
    pub tail: bool,
    /// The new function catches what it raises.
    pub catching: bool,
    pub heat: Heat,
    pub span: Span,
}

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
            && !(site.catching && self.is_lazy(source.frame, &source.body))
            && (self.builder.size + source.body.size() <= FULL
                || site.heat == Heat::Once && source.body.size() <= MEDIUM)
        {
            let (source, (now, later)) = (source.clone(), args.split_at(entry.arity));
            self.entries[func].state = State::Taken;
            self.changed = true;
            return self.walk(&source, now, later, site);
        }
        self.call(value, args, site)
    }

    pub(super) fn call(&mut self, callee: Atom, args: &[Atom], site: Site) -> Outcome {
        let Definition::Function(func) = *self.definition(callee) else {
            return self.emit_calls(callee, args, MAX_ARITY, site);
        };
        let arity = self.entries[func].arity;
        if args.len() < arity {
            let partial = self.partial(func, args, site.span);
            return self.deliver(atoms(&[partial]), site);
        }
        let (now, later) = args.split_at(arity);
        match self.simplified(func).filter(|callee| {
            self.entries[func].may_inline && self.should_inline(callee, args, site)
        }) {
            Some(callee) => {
                let source = Source {
                    body: callee.body.clone(),
                    frame: self.frames.push(Default::default()),
                };
                self.changed = true;
                self.depth += 1;
                let outcome = self.walk(&source, now, later, site);
                self.depth -= 1;
                outcome
            }
            None => self.emit_calls(
                callee,
                args,
                if self.curried { MAX_ARITY } else { arity },
                site,
            ),
        }
    }

    fn should_inline(&mut self, callee: &Simplified, args: &[Atom], site: Site) -> bool {
        if callee.calls_itself || self.depth >= MAX_DEPTH {
            return false;
        }
        if site.catching && self.is_lazy(Frame::OUTPUT, &callee.body) {
            return false;
        }
        if callee.size <= TINY + args.len() && self.depth < MAX_DEPTH / 3 {
            return true;
        }
        let code = || {
            args.iter()
                .zip(&callee.demands)
                .filter(|&(&arg, _)| self.holds_code(arg))
        };
        let made_direct: usize = code().map(|(_, &demand)| usize::from(demand)).sum();
        let limit = match (site.heat, callee.returns_code) {
            _ if !callee.can_return => 0,
            _ if callee.in_cycle => MEDIUM.min(site.heat.limit()),
            (_, true) if code().next().is_some() => LARGE,
            (_, true) => MAKER,
            _ if made_direct > 0 => LARGE.min(MEDIUM + made_direct * PER_CALL),
            _ if self.builder.size >= FULL => 0,
            (heat, _) => heat.limit(),
        };
        callee.size <= limit && self.budget.spend(callee.size)
    }

    /// Whether a body makes or forces thunks. Under a handler none of that could be done early, so
    /// there it is better off in a function of its own.
    fn is_lazy(&self, frame: Frame, body: &Function) -> bool {
        body.calls().any(|(_, call)| call.forces)
            || (body.children()).any(|child| self.body(frame, child).is_thunk())
    }

    /// Whether an operand is a known function, or an object with one a few fields down.
    pub(super) fn holds_code(&self, atom: Atom) -> bool {
        self.holds_code_within(atom, 3)
    }

    fn holds_code_within(&self, atom: Atom, depth: usize) -> bool {
        match self.definition(atom) {
            Definition::Function(_) => true,
            Definition::Operation(Op::Construct(shape), fields) if depth > 0 => {
                !self.program.shapes[*shape].is_mutable()
                    && fields
                        .iter()
                        .take(64)
                        .any(|&field| self.holds_code_within(field, depth - 1))
            }
            _ => false,
        }
    }

    /// Emits a call with at most `count` of the arguments, and then applies its result to the rest.
    fn emit_calls(&mut self, callee: Atom, args: &[Atom], count: usize, site: Site) -> Outcome {
        let (now, later) = args.split_at(count.min(args.len()));
        let mut outcome = self.emit_call(
            callee,
            now,
            Site {
                tail: site.tail && later.is_empty(),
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
    fn partial(&mut self, func: Func, given: &[Atom], span: Span) -> Var {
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
        };
        let partial = self.declare(source, None);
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
