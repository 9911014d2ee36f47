//! A *whole* is a function that the front end has put around a term which is one of a few constants.
//!
//! By now strictness has moved the choice to its start, and any loops have been inlined after that.
//! All that follows the choice becomes a function again, and the call of that is shared.
//!
//! ```text
//! b1: jump b3(few)      b2: jump b3(many)        b1: jump b3(few)      b2: jump b3(many)
//! b3(xs): ...sort, and then show...              b3(xs): define f; tail shared call f(xs)
//! ```

use super::constants::Constants;
use super::recipe::{Sources, Tracer};
use crate::Context;
use crate::analysis::occurrences::{Location, Occurrences};
use crate::rewrite::copy;
use cranelift_entity::EntitySet;
use rustc_hash::{FxHashMap, FxHashSet};
use sheer_ir::analysis::Callees;
use sheer_ir::{Atom, Block, Call, Exit, Func, Label, Program, Sharing, Statement, Var, atoms};

/// The most joins of one function that are tried.
const MAX_JOINS: usize = 8;

/// In order.
pub fn of(program: &Program, callees: &Callees) -> Vec<Func> {
    let calls = (callees.functions.iter()).flat_map(|&func| program.functions[func].calls());
    let calls = calls.filter(|(_, call)| call.shared == Sharing::Whole);
    let mut wholes: Vec<Func> = calls.filter_map(|(_, call)| callees.direct(call)).collect();
    wholes.sort_unstable();
    wholes.dedup();
    wholes
}

/// Leaves only ordinary shared calls, and says whether there was any other.
pub fn open(program: &mut Program, context: &mut Context) -> bool {
    let callees = context.callees(program);
    let wholes = of(program, &callees);
    if wholes.is_empty() {
        return false;
    }
    let (census, free) = (context.census(program), context.free_vars(program));
    let occurrences = Occurrences::of(program, &callees);
    let mut finder = Finder {
        program,
        callees: &callees,
        sources: Sources::new(program, &callees, &census),
        constants: Constants::new(program, &callees, &census, &free, &occurrences),
    };
    let cut = |&func: &Func| {
        let cut = finder.inside(func);
        let cut = cut.or_else(|| finder.before(&occurrences.entries[func], &free[func]))?;
        Some((func, cut))
    };
    let mut cuts: FxHashMap<Func, Cut> = wholes.iter().filter_map(cut).collect();
    for &func in &callees.functions {
        let is_whole = wholes.binary_search(&func).is_ok();
        for call in program.functions[func].calls_mut() {
            if call.shared == Sharing::Whole || (is_whole && call.next.is_none() && !call.forces) {
                call.shared = Sharing::Always;
            }
        }
    }
    for func in program.innermost_first() {
        match cuts.remove(&func) {
            Some(Cut::Inside(join, needs)) => outline(program, func, join, needs),
            Some(Cut::Before(site, needs)) => lift(program, func, site, needs),
            None => {}
        }
    }
    true
}

/// Where the choice of a whole ends, and the data that the rest takes from before that.
enum Cut {
    Inside(Label, Vec<Var>),
    /// The choice is made before its one call.
    Before(Location, Vec<Var>),
}

struct Finder<'a> {
    program: &'a Program,
    callees: &'a Callees,
    sources: Sources<'a>,
    constants: Constants<'a>,
}

impl Finder<'_> {
    /// The first choice after which all else is constant.
    fn inside(&mut self, func: Func) -> Option<Cut> {
        self.choices(func)
            .into_iter()
            .take(MAX_JOINS)
            .find_map(|join| {
                let needs = live_at(self.program, func, join)?;
                (self.inputs(&atoms(&needs)).is_empty())
                    .then(|| Cut::Inside(join, self.data(&needs)))
            })
    }

    fn before(&mut self, calls: &[Location], captured: &[Var]) -> Option<Cut> {
        let (&[site], inputs) = (calls, self.inputs(&atoms(captured))) else {
            return None;
        };
        let (owner, join) = self.constants.join(&inputs)?;
        (self.choices(owner).contains(&join)).then(|| Cut::Before(site, self.data(captured)))
    }

    /// The blocks to which some branch passes only constants, in order.
    fn choices(&mut self, func: Func) -> Vec<Label> {
        let mut joins = Vec::new();
        for (from, block) in &self.program.functions[func].blocks {
            if let Exit::Jump(join, args) = &block.exit
                && from < *join
                && !args.is_empty()
                && self.inputs(args).is_empty()
            {
                joins.push(*join);
            }
        }
        joins.sort_unstable();
        joins.dedup();
        joins
    }

    fn inputs(&mut self, atoms: &[Atom]) -> Vec<Var> {
        Tracer::new(&self.sources, &mut self.constants).inputs(atoms)
    }

    /// A function is better captured than passed, since its calls stay direct.
    fn data(&self, vars: &[Var]) -> Vec<Var> {
        let is_data = |&var: &Var| self.callees.named(var.into()).is_none();
        vars.iter().copied().filter(is_data).collect()
    }
}

/// What the code from a block on takes from before it, unless that code goes back there.
fn live_at(program: &Program, func: Func, start: Label) -> Option<Vec<Var>> {
    let (mut reached, mut bound, mut used) = (EntitySet::new(), FxHashSet::default(), Vec::new());
    reached.insert(start);
    for (label, block) in &program.functions[func].blocks {
        if !reached.contains(label) {
            continue;
        }
        for next in block.exit.successors() {
            (next > label || reached.contains(next)).then(|| reached.insert(next))?;
        }
        let children = block.statements.iter().flat_map(Statement::functions);
        let nested: Vec<Func> = children
            .flat_map(|&child| program.nested_from(child))
            .collect();
        let functions = nested.iter().map(|&inner| &program.functions[inner]);
        bound.extend(functions.clone().map(|function| function.name));
        for block in functions
            .flat_map(|function| function.blocks.values())
            .chain([block])
        {
            bound.extend(block.bindings());
            used.extend(block.uses());
        }
    }
    used.sort_unstable();
    used.dedup();
    used.retain(|var| !bound.contains(var));
    Some(used)
}

/// Makes the code from `join` on a function of its parameters and of `needs`.
fn outline(program: &mut Program, func: Func, join: Label, needs: Vec<Var>) {
    let mut rest = program.functions[func].clone();
    let (span, own) = (
        program.vars[rest.name].span,
        rest.blocks[join].params.clone(),
    );
    let mut params: Vec<Var> = own.iter().map(|&var| program.var_like(var)).collect();
    let start = Exit::Jump(join, atoms(&params));
    params.extend(&needs);
    rest.blocks[Label::ENTRY] = Block::new(params, start);
    rest.tidy();
    let rest = program.functions.push(rest);
    let rest = copy(program, rest);
    let args = atoms(&[own, needs].concat());
    let call = Call::new(program.functions[rest].name.into(), args, None, span);
    let block = &mut program.functions[func].blocks[join];
    block.statements = vec![Statement::Functions(vec![rest])];
    block.exit = Exit::Call(Call {
        shared: Sharing::Always,
        ..call
    });
    program.functions[func].tidy();
}

/// Sends a call to a copy of its callee, which takes `needs` in the place of capturing them.
fn lift(program: &mut Program, callee: Func, (func, label): Location, needs: Vec<Var>) {
    let mut lifted = program.functions[callee].clone();
    lifted.blocks[Label::ENTRY].params.extend(&needs);
    let lifted = program.functions.push(lifted);
    let lifted = copy(program, lifted);
    let name = program.functions[lifted].name;
    let block = &mut program.functions[func].blocks[label];
    block.statements.push(Statement::Functions(vec![lifted]));
    if let Exit::Call(call) = &mut block.exit {
        call.callee = name.into();
        call.args.extend(atoms(&needs));
    }
}
