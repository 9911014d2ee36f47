//! The simplifier: inlining, folding, known records and constructors, case of case, dead code.
//!
//! It builds a new program as it walks the old one, so one run follows a chain of calls as far as
//! they become known. A function is not simplified where it is defined, but when it is first
//! needed: to be measured for inlining, or because it is still referred to at the end. One that is
//! called once is moved to that call unsimplified, and one that is never needed costs nothing.
//!
//! ```text
//! define f     f: b0(x): y = add(x, 1); return (y)
//! p = new Pair(f, 2); g = Pair.0(p); n = Pair.1(p); tail call g(n)          return (3)
//! ```

mod builder;
mod calls;
mod constant_folding;
mod dead_code;
mod inline;
mod jump_threading;
mod locality;
mod switches;
mod walk;

use super::arity::unfinished_copies;
use crate::budget::Budget;
use crate::context::{Changes, Context};
use builder::SsaBuilder;
use cranelift_entity::{EntitySet, PrimaryMap, SecondaryMap, entity_impl};
use inline::{Heat, Origin};
use rustc_hash::FxHashMap;
use sheer_ir::analysis::Census;
use sheer_ir::{Atom, Atoms, Func, Function, Op, Program, Rep, Var, VarData, table_for};
use std::mem;
use std::rc::Rc;

/// Simplifies, and leaves a known function applied to too many arguments for `raise-arity` to see.
pub fn run_curried(program: &mut Program, context: &mut Context) -> bool {
    simplify(program, context, true)
}

/// Simplifies.
pub fn run(program: &mut Program, context: &mut Context) -> bool {
    simplify(program, context, false)
}

fn simplify(program: &mut Program, context: &mut Context, curried: bool) -> bool {
    let (census, input_values) = (Census::empty_for(program), table_for(&program.vars));
    let (vars, functions) = (program.vars.len(), program.functions.len());
    let input = Input {
        census: context.census(program),
        recursive: context.recursive(program),
        unfinished: if curried {
            unfinished_copies(program, context)
        } else {
            EntitySet::new()
        },
        vars: mem::replace(&mut program.vars, PrimaryMap::with_capacity(vars)),
        functions: mem::take(&mut program.functions)
            .into_iter()
            .map(|(_, body)| Rc::new(body))
            .collect(),
    };
    context.invalidate(Changes::Functions);
    context.streams.clear();
    let body = input.functions[program.main].clone();
    let mut simplifier = Simplifier {
        input_values,
        input,
        program,
        budget: &mut context.budget,
        curried,
        census,
        frames: [(); 2].map(|()| FxHashMap::default()).into_iter().collect(),
        definitions: SecondaryMap::with_capacity(vars),
        entries: PrimaryMap::with_capacity(functions),
        builder: SsaBuilder::default(),
        changed: false,
    };
    let main = simplifier.declare(
        Source {
            body,
            frame: Frame::INPUT,
            origin: Origin::Input,
        },
        None,
        Heat::Once,
    );
    simplifier.program.main = main;
    simplifier.simplified(main);
    simplifier.finish()
}

struct Input {
    functions: PrimaryMap<Func, Rc<Function>>,
    vars: PrimaryMap<Var, VarData>,
    census: Rc<Census>,
    recursive: Rc<EntitySet<Var>>,
    unfinished: EntitySet<Var>,
}

/// What the variables of some code stand for in the new program. The input has one frame, and so
/// has each copy of a function of the new program.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Frame(u32);
entity_impl!(Frame);

impl Frame {
    const INPUT: Self = Self(0);
    /// The new program itself, in which each variable stands for itself.
    const OUTPUT: Self = Self(1);
}

/// Code to be simplified.
#[derive(Clone)]
struct Source {
    body: Rc<Function>,
    frame: Frame,
    origin: Origin,
}

/// What a variable of the new program is known to be.
#[derive(Clone, Default)]
enum Definition {
    #[default]
    Unknown,
    Operation(Op, Atoms),
    Function(Func),
    Thunk(Func),
}

impl Definition {
    /// The function or the thunk that it is.
    fn code(&self) -> Option<Func> {
        match *self {
            Definition::Function(func) | Definition::Thunk(func) => Some(func),
            _ => None,
        }
    }
}

/// A function of the new program.
struct Entry {
    name: Var,
    arity: usize,
    results: Vec<Rep>,
    /// The first function of its group.
    group: Func,
    may_inline: bool,
    heat: Heat,
    /// A sibling referred to it while it was being simplified.
    is_awaited: bool,
    state: State,
}

enum State {
    Waiting(Source),
    /// It is being simplified, or has been moved to its one call.
    Taken,
    Done(Rc<Simplified>),
}

struct Simplified {
    body: Rc<Function>,
    /// Its free variables, each with its [`dead_code::Demand`].
    free: Vec<(Var, dead_code::Demand)>,
    /// The demand on each of its parameters.
    demands: Vec<dead_code::Demand>,
    can_return: bool,
    /// Its size, with the functions inside it.
    size: usize,
    calls_itself: bool,
    /// It refers to a sibling that was waiting for it, so inlining it unrolls a recursion.
    in_cycle: bool,
    /// It is the sibling that was waiting. Never to inline those breaks every cycle, as with the loop
    /// breakers of Peyton Jones and Marlow, "Secrets of the Glasgow Haskell Compiler Inliner".
    breaks_cycle: bool,
    /// A recursive function is defined in it.
    defines_recursion: bool,
    /// It may return a known function, or a record with one.
    returns_code: bool,
}

struct Simplifier<'a> {
    input: Input,
    input_values: SecondaryMap<Var, Option<Atom>>,
    /// The new program. Its functions are filled in at the end.
    program: &'a mut Program,
    budget: &'a mut Budget,
    curried: bool,
    /// The uses in the functions of the new program that are done.
    census: Census,
    frames: PrimaryMap<Frame, FxHashMap<Var, Atom>>,
    definitions: SecondaryMap<Var, Definition>,
    entries: PrimaryMap<Func, Entry>,
    builder: SsaBuilder,
    changed: bool,
}

impl Simplifier<'_> {
    fn finish(self) -> bool {
        let functions = self
            .entries
            .into_iter()
            .map(|(_, entry)| match entry.state {
                State::Done(done) => {
                    Rc::unwrap_or_clone(Rc::into_inner(done).expect("no copy is under way").body)
                }
                State::Waiting(_) | State::Taken => Function::new(entry.name, Default::default()),
            });
        self.program.functions = functions.collect();
        locality::restore(self.program);
        // Another core can free the old program.
        let old = self.input.functions.into_iter();
        let old: Vec<_> = old.filter_map(|(_, body)| Rc::into_inner(body)).collect();
        rayon::spawn(move || drop((old, self.definitions)));
        self.changed
    }

    /// The counts of uses for code in a frame.
    fn census(&self, frame: Frame) -> &Census {
        if frame == Frame::INPUT {
            &self.input.census
        } else {
            &self.census
        }
    }

    /// What an operand stands for. A copy's free variables already belong to the new program.
    fn lookup(&self, frame: Frame, atom: Atom) -> Atom {
        match atom {
            Atom::Var(var) if frame == Frame::INPUT => {
                self.input_values[var].expect("it is in scope")
            }
            Atom::Var(var) => self.frames[frame].get(&var).copied().unwrap_or(atom),
            _ => atom,
        }
    }

    fn lookup_all(&self, frame: Frame, atoms: &[Atom]) -> Atoms {
        atoms.iter().map(|&atom| self.lookup(frame, atom)).collect()
    }

    fn bind(&mut self, frame: Frame, var: Var, value: Atom) {
        if let Atom::Var(new) = value
            && self.program.vars[new].name.is_none()
        {
            self.program.vars[new].name = self.data(frame, var).name;
        }
        if frame == Frame::INPUT {
            self.input_values[var] = Some(value);
        } else {
            self.frames[frame].insert(var, value);
        }
    }

    fn data(&self, frame: Frame, var: Var) -> VarData {
        if frame == Frame::INPUT {
            self.input.vars[var]
        } else {
            self.program.vars[var]
        }
    }

    /// A variable of the new program in the likeness of one in a frame.
    fn renew(&mut self, frame: Frame, var: Var) -> Var {
        self.program.vars.push(self.data(frame, var))
    }

    fn definition(&self, atom: Atom) -> &Definition {
        atom.var()
            .map_or(&Definition::Unknown, |var| &self.definitions[var])
    }

    /// Gives a function its name in the new program, and leaves its body for later. A thunk is as hot
    /// as the code that defines it.
    fn declare(&mut self, source: Source, group: Option<Func>, around: Heat) -> Func {
        let is_recursive = match source.frame {
            Frame::INPUT => self.input.recursive.contains(source.body.name),
            _ => (self.definitions[source.body.name].code())
                .is_some_and(|original| self.entries[original].heat == Heat::Hot),
        };
        let heat = match () {
            _ if is_recursive => Heat::Hot,
            _ if source.body.is_thunk() || self.entries.is_empty() => around,
            _ => Heat::Often,
        };
        let (func, name) = (
            self.entries.next_key(),
            self.renew(source.frame, source.body.name),
        );
        self.bind(source.frame, source.body.name, name.into());
        self.definitions[name] = match source.body.is_thunk() {
            true => Definition::Thunk(func),
            false => Definition::Function(func),
        };
        let is_unfinished =
            source.frame == Frame::INPUT && self.input.unfinished.contains(source.body.name);
        self.entries.push(Entry {
            name,
            arity: source.body.params().len(),
            results: source.body.results.clone(),
            group: group.unwrap_or(func),
            may_inline: !is_unfinished,
            heat,
            is_awaited: false,
            state: State::Waiting(source),
        })
    }

    /// The body of a function that code in `frame` defines.
    fn body(&self, frame: Frame, func: Func) -> Rc<Function> {
        if frame == Frame::INPUT {
            return self.input.functions[func].clone();
        }
        match &self.entries[func].state {
            State::Done(done) => done.body.clone(),
            _ => unreachable!("what a simplified function defines is simplified"),
        }
    }
}
