//! Recognising a consumer: a function that forces a list in one place, only takes the cell apart, and
//! gives the rest to itself at most once. Instead of forcing the list it may give itself all of it,
//! and instead of going on it may return the cell, as `dropWhile` does.

use super::Facts;
use crate::analysis::occurrences::Location;
use crate::analysis::streams::Link;
use cranelift_entity::EntitySet;
use sheer_ir::{Atom, Call, Exit, Func, Function, Label, Op, Program, Statement, Var};

/// The most variables in a state.
const MAX_STATE: usize = 10;

pub struct Consumer {
    pub func: Func,
    /// The parameter that is the list.
    pub list: Var,
    /// The block that forces it, and the one that takes the cell.
    pub force: Label,
    pub resume: Label,
    /// The variables that hold the rest, and the list itself.
    pub rests: Vec<Var>,
    /// The blocks that return the cell.
    pub returns: Vec<Label>,
    /// Which parameters each call on the rest passes on unchanged.
    pub fixed: Vec<bool>,
    /// The other variables that are live at the force.
    pub state: Vec<Var>,
    pub size: usize,
    /// How often it calls itself on the rest.
    pub mentions: u32,
}

impl Consumer {
    pub(super) fn of(
        facts: &Facts,
        program: &Program,
        func: Func,
        list: Var,
        links: &[Link],
    ) -> Option<Self> {
        let (function, nest) = (&program.functions[func], program.nested_from(func));
        let (force, call) = (function.calls()).find(|(_, call)| call.callee == list.into())?;
        let resume = call
            .next
            .filter(|_| call.forces && call.handler.is_none())?;
        if facts.occurrences.loops(program, func).repeats(force)
            || nest.iter().any(|&inner| facts.stale.contains(inner))
        {
            return None;
        }
        let cell = function.blocks[resume].params[0];
        let returns = returns(function, cell);
        let (mut rests, reads) = rests(function, cell, links);
        (reads + returns.len() == facts.census.count(cell) as usize).then_some(())?;
        rests.push(list);
        let params = function.params();
        let mut consumer = Self {
            func,
            list,
            force,
            resume,
            rests,
            returns,
            fixed: vec![true; params.len()],
            state: Vec::new(),
            size: nest.iter().map(|&one| program.functions[one].size()).sum(),
            mentions: 0,
        };
        let (mut on_list, mut on_rest): (Vec<Location>, Vec<Location>) = Default::default();
        for &inner in &nest {
            for (label, call) in program.functions[inner].calls() {
                if consumer.goes_on(function, call, &consumer.rests) {
                    let pairs = consumer.fixed.iter_mut().zip(params).zip(&call.args);
                    pairs.for_each(|((fixed, &param), &arg)| *fixed &= arg == param.into());
                    match consumer.goes_on(function, call, &[list]) {
                        true => on_list.push((inner, label)),
                        false => on_rest.push((inner, label)),
                    }
                }
            }
        }
        consumer.mentions = (on_list.len() + on_rest.len()) as u32;
        on_list.push((func, force));
        let counts = consumer.rests.iter().map(|&rest| facts.census.count(rest));
        let once = |binder, uses: &[Location]| {
            (facts.occurrences).at_most_once(program, facts.callees, (func, binder), uses)
        };
        let recurs = !on_rest.is_empty();
        on_rest.extend(consumer.returns.iter().map(|&label| (func, label)));
        if !recurs
            || counts.sum::<u32>() != consumer.mentions + 1
            || !(once(Label::ENTRY, &on_list) && once(resume, &on_rest))
        {
            return None;
        }
        consumer.state = consumer.live_at_force(program);
        let is_plain = |&var: &Var| {
            !program.vars[var].rep.is_raw() && facts.callees.named(var.into()).is_none()
        };
        let state = &consumer.state;
        (state.len() <= MAX_STATE && state.iter().all(is_plain)).then_some(consumer)
    }

    /// Whether a call is of the consumer, which is `function`, on one of `rests`.
    pub fn goes_on(&self, function: &Function, call: &Call, rests: &[Var]) -> bool {
        let mut pairs = function.params().iter().zip(&call.args);
        function.is_recursive(call)
            && pairs.any(|(&param, arg)| {
                param == self.list && arg.var().is_some_and(|arg| rests.contains(&arg))
            })
    }

    fn live_at_force(&self, program: &Program) -> Vec<Var> {
        let function = &program.functions[self.func];
        let (mut after, mut bound, mut used) = (EntitySet::new(), Vec::new(), Vec::new());
        after.insert(self.resume);
        for (label, block) in &function.blocks {
            let children = block.statements.iter().flat_map(Statement::functions);
            if after.contains(label) {
                after.extend(block.exit.successors());
                let nested = children.flat_map(|&child| program.nested_from(child));
                let blocks = nested.flat_map(|inner| program.functions[inner].blocks.values());
                used.extend(blocks.chain([block]).flat_map(|block| block.uses()));
            } else {
                bound.extend(block.bindings());
                bound.extend(children.map(|&child| program.functions[child].name));
            }
        }
        used.sort_unstable();
        let is_fixed = |var: &Var| {
            let mut params = function.params().iter().zip(&self.fixed);
            params.any(|(param, &fixed)| param == var && fixed)
        };
        bound.retain(|var| used.binary_search(var).is_ok() && !is_fixed(var));
        bound
    }
}

fn returns(function: &Function, cell: Var) -> Vec<Label> {
    let returns =
        |exit: &Exit| matches!(exit, Exit::Return(results) if results[..] == [cell.into()]);
    let labels = function.blocks.keys();
    labels
        .filter(|&label| returns(&function.blocks[label].exit))
        .collect()
}

/// The variables that are read from the links of a cell, and how often it is read in all.
fn rests(function: &Function, cell: Var, links: &[Link]) -> (Vec<Var>, usize) {
    let (mut rests, mut reads) = (Vec::new(), 0);
    for statement in function.blocks.values().flat_map(|block| &block.statements) {
        if let Statement::Let(var, op @ (Op::Tag(_) | Op::Field(..)), args) = statement
            && args[0] == Atom::Var(cell)
        {
            reads += 1;
            if matches!(*op, Op::Field(shape, index) if links.contains(&(shape, index))) {
                rests.push(*var);
            }
        }
    }
    (rests, reads)
}
