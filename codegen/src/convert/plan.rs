//! Closure analysis and lambda lifting: where each value lives, and how each function reaches
//! those that it captured.
//!
//! A function never captures what it can get otherwise: a constant, a top-level value, or another
//! function that needs no closure. If nothing is left, its closure is a constant. If a few things
//! are and all its calls are direct, they become parameters (Johnsson, "Lambda Lifting"). Otherwise
//! it has a flat closure of exactly what it uses, its siblings included, so that a small closure
//! never keeps a large one's data alive.
//!
//! A thunk always has a closure on the heap. A program with thunks keeps no pointer in a global,
//! where a lazy list would stay alive from its first cell to however far it had been consumed.

use super::Output;
use super::layout::closure_header;
use crate::flat::{Constant, Global, Object};
use cranelift_entity::{EntitySet, SecondaryMap};
use sheer_ir::analysis::{Callees, Loops, components, free_vars};
use sheer_ir::{Atom, Atoms, Block, Func, Function, Op, Statement, Var};
use smallvec::smallvec;

/// The most parameters that lifting may add to a function.
const MAX_LIFTED: usize = 8;
/// The same in a program with thunks, each of which must hold them all to make a call.
const MAX_LIFTED_LAZY: usize = 4;

#[derive(Clone)]
pub enum Environment {
    /// It takes these after its own parameters, and has no closure.
    Lifted(Vec<Var>),
    /// It takes its closure last, and finds these there. The raw floats come first.
    Closure(Vec<Var>),
}

pub struct Plan {
    pub callees: Callees,
    pub free: SecondaryMap<Func, Vec<Var>>,
    pub environments: SecondaryMap<Func, Environment>,
    /// The variable for each function's code.
    pub code: SecondaryMap<Func, Option<Var>>,
    pub globals: SecondaryMap<Var, Option<Global>>,
    /// The functions that may end by forcing a word.
    pub tail_forcing: EntitySet<Func>,
    /// What the functions directly inside `main` capture.
    captured_from_main: EntitySet<Var>,
}

impl Plan {
    pub fn new(output: &mut Output) -> Self {
        let source = &output.program.source;
        let (main, free) = (source.main, free_vars(source));
        let captured = source.functions[main]
            .children()
            .flat_map(|child| &free[child]);
        let callees = Callees::of(source);
        let mut plan = Self {
            tail_forcing: super::thunks::tail_forcing(source, &callees),
            callees,
            environments: SecondaryMap::with_default(Environment::Lifted(Vec::new())),
            code: SecondaryMap::new(),
            globals: SecondaryMap::new(),
            captured_from_main: EntitySet::new(),
            free: SecondaryMap::new(),
        };
        plan.captured_from_main.extend(captured.copied());
        plan.free = free;
        let functions = plan.callees.functions.clone();
        for (index, &func) in functions.iter().enumerate() {
            let source = &mut output.program.source;
            let code = source.var_like(source.functions[func].name);
            output.name_code(code, index);
            plan.code[func] = Some(code);
        }
        for func in functions {
            let function = output.program.source.functions[func].take();
            plan.function(output, &function, func == main);
            output.program.source.functions[func] = function;
        }
        plan
    }

    pub fn code(&self, func: Func) -> Var {
        self.code[func].expect("every function that can be reached has code")
    }

    fn function(&mut self, output: &mut Output, function: &Function, is_main: bool) {
        let loops = is_main.then(|| Loops::of(function));
        for (label, block) in &function.blocks {
            let once = loops.as_ref().is_some_and(|loops| !loops.repeats(label));
            self.block(output, block, once);
        }
    }

    /// Plans a block. Only one that runs `once` in the whole program can have top-level values.
    fn block(&mut self, output: &mut Output, block: &Block, once: bool) {
        for &param in &block.params {
            self.offer_global(output, param, once);
        }
        for statement in &block.statements {
            match statement {
                Statement::Let(var, op, args) => {
                    offer_constant(output, *var, *op, args, once);
                    self.offer_global(output, *var, once);
                }
                Statement::Functions(group) => {
                    for component in components(&output.program.source, &self.free, group) {
                        self.component(output, &component, once);
                    }
                }
            }
        }
    }

    fn offer_global(&mut self, output: &mut Output, var: Var, once: bool) {
        let program = &output.program;
        let may_grow = program.source.lazy && program.is_root(var);
        if once
            && !may_grow
            && self.captured_from_main.contains(var)
            && program.symbols[var].is_none()
        {
            self.globals[var] = Some(output.new_global(var));
        }
    }

    fn component(&mut self, output: &mut Output, members: &[Func], once: bool) {
        // The members are still taken for functions that need nothing, so they drop out here.
        let outer = self.needed(output, members.iter().flat_map(|&func| &self.free[func]));
        let private = !members.iter().any(|&func| self.callees.escapes(func));
        let source = &output.program.source;
        let most = if source.lazy {
            MAX_LIFTED_LAZY
        } else {
            MAX_LIFTED
        };
        if outer.is_empty()
            && !members
                .iter()
                .any(|&func| source.functions[func].is_thunk())
        {
            for &func in members.iter().filter(|&&func| self.callees.escapes(func)) {
                let function = &output.program.source.functions[func];
                output.add_constant(Constant::Object(Object {
                    var: function.name,
                    header: closure_header(function.params().len(), 0, 0),
                    fields: smallvec![self.code(func).into()],
                }));
                self.environments[func] = Environment::Closure(Vec::new());
            }
        } else if private && outer.len() <= most {
            for &func in members {
                self.environments[func] = Environment::Lifted(outer.clone());
            }
        } else {
            self.closures(output, members, once);
        }
    }

    fn closures(&mut self, output: &mut Output, members: &[Func], once: bool) {
        for &func in members {
            self.environments[func] = Environment::Closure(Vec::new());
            self.offer_global(output, output.program.source.functions[func].name, once);
        }
        let source = &output.program.source;
        for &func in members {
            let others = self.free[func]
                .iter()
                .filter(|&&var| var != source.functions[func].name);
            let mut captures = self.needed(output, others);
            captures.sort_by_key(|&var| !source.vars[var].rep.is_raw());
            self.environments[func] = Environment::Closure(captures);
        }
    }

    /// What a function must be handed in order to use these variables.
    fn needed<'a>(&self, output: &Output, vars: impl Iterator<Item = &'a Var>) -> Vec<Var> {
        let mut needed = Vec::new();
        for &var in vars {
            match self
                .callees
                .named(var.into())
                .map(|func| &self.environments[func])
            {
                Some(Environment::Lifted(vars)) => needed.extend(vars),
                _ if self.globals[var].is_some() || output.program.symbols[var].is_some() => {}
                _ => needed.push(var),
            }
        }
        needed.sort_unstable();
        needed.dedup();
        needed
    }
}

/// Lays an object out at compile time, if its fields are constant and nobody can tell.
fn offer_constant(output: &mut Output, var: Var, op: Op, args: &[Atom], once: bool) {
    let Op::Construct(shape) = op else { return };
    let program = &output.program;
    let data = &program.source.shapes[shape];
    let constant = |arg: &Atom| arg.var().is_none_or(|var| program.symbols[var].is_some());
    if !data.is_mutable() && (once || !data.has_identity()) && args.iter().all(constant) {
        let args: Atoms = args.iter().map(|&arg| output.without_text(arg)).collect();
        output.add_constant(Constant::Object(output.layouts.object(var, shape, &args)));
    }
}
