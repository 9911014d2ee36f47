//! One-shot thunks: one that is forced at most once, and used in no other way, becomes a function.
//!
//! The simplifier then moves its body to where it is forced.
//!
//! ```text
//! define t; switch c [1 -> b1, 0 -> b2]        define t; switch c [1 -> b1, 0 -> b2]
//! b1: force t -> b3                            b1: call t(0) -> b3
//! ```

use super::{UNIT, unsuspend};
use crate::Context;
use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::FxHashSet;
use sheer_ir::analysis::{Callees, Census, Loops, Selector, components};
use sheer_ir::{Exit, Func, Function, Label, Program, Statement};
use std::cell::OnceCell;
use std::mem;

/// The most blocks between two forces that are searched for a path from one to the other.
const MAX_APART: usize = 256;
/// The most thunks, one inside another, between a definition and a force.
const MAX_NESTING: usize = 64;

type Location = (Func, Label);

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    if !program.lazy {
        return false;
    }
    let (callees, census) = (context.callees(program), context.census(program));
    let split = split_groups(program, context);
    let survey = Survey::of(program, &callees);
    let mut chosen = callees.functions.clone();
    chosen.retain(|&func| {
        let forces = &survey.forces[func];
        !forces.is_empty()
            && forces.len() == census.count(program.functions[func].name) as usize
            && survey.at_most_once(func)
            && !survey.would_hold_record(func, &census)
    });
    let forces = survey.forces;
    for &thunk in &chosen {
        unsuspend(program, thunk);
        for &(func, label) in &forces[thunk] {
            if let Exit::Call(call) = &mut program.functions[func].blocks[label].exit {
                call.forces = false;
                call.args.push(UNIT);
            }
        }
    }
    split || !chosen.is_empty()
}

/// Defines apart the members of a group that do not need each other, if any of them is a thunk.
fn split_groups(program: &mut Program, context: &mut Context) -> bool {
    let (functions, mut changed) = (context.functions(program), false);
    let is_mixed = |program: &Program, group: &[Func]| {
        group.len() > 1 && group.iter().any(|&one| program.functions[one].is_thunk())
    };
    let free = context.free_vars(program);
    for &func in functions.iter() {
        for label in program.functions[func].blocks.keys() {
            let statements = program.functions[func].blocks[label].statements.iter();
            if !statements
                .map(Statement::functions)
                .any(|group| is_mixed(program, group))
            {
                continue;
            }
            let mut statements = Vec::new();
            for statement in mem::take(&mut program.functions[func].blocks[label].statements) {
                let group = statement.functions();
                if is_mixed(program, group) {
                    let parts = components(program, &free, group);
                    changed |= parts.len() > 1;
                    statements.extend(parts.into_iter().map(Statement::Functions));
                } else {
                    statements.push(statement);
                }
            }
            program.functions[func].blocks[label].statements = statements;
        }
    }
    changed
}

struct Survey<'a> {
    program: &'a Program,
    loops: SecondaryMap<Func, OnceCell<Loops>>,
    definitions: SecondaryMap<Func, Location>,
    forces: SecondaryMap<Func, Vec<Location>>,
}

impl<'a> Survey<'a> {
    fn of(program: &'a Program, callees: &Callees) -> Self {
        let mut survey = Self {
            program,
            loops: SecondaryMap::new(),
            definitions: SecondaryMap::with_default((program.main, Label::ENTRY)),
            forces: SecondaryMap::new(),
        };
        survey.loops.resize(program.functions.len());
        for &func in &callees.functions {
            for (label, block) in &program.functions[func].blocks {
                let children = block.statements.iter().flat_map(Statement::functions);
                children.for_each(|&child| survey.definitions[child] = (func, label));
                if let Some(thunk) = block.exit.forced().and_then(|force| callees.thunk(force.0)) {
                    survey.forces[thunk].push((func, label));
                }
            }
        }
        survey
    }

    fn loops(&self, func: Func) -> &Loops {
        self.loops[func].get_or_init(|| Loops::of(&self.program.functions[func]))
    }

    fn at_most_once(&self, thunk: Func) -> bool {
        let (func, defined_in) = self.definitions[thunk];
        let innermost = |label| self.loops(func).around(label).next();
        match self.forces[thunk][..] {
            [only] => self
                .seen_from(func, only, thunk)
                .is_some_and(|label| innermost(label) == innermost(defined_in)),
            ref several => {
                several
                    .iter()
                    .all(|place| place.0 == func && innermost(place.1) == innermost(defined_in))
                    && are_alternatives(&self.program.functions[func], several)
            }
        }
    }

    /// Whether a thunk is a selector that is forced in another. Moved there, it would be out of the
    /// collector's sight, and keep alive the fields that the rest of the program is consuming.
    fn would_hold_record(&self, thunk: Func, census: &Census) -> bool {
        let (owner, _) = self.definitions[thunk];
        self.forces[thunk][0].0 != owner
            && Selector::of(self.program, &self.program.functions[thunk])
                .is_some_and(|selector| census.count(selector.record) > 1)
    }

    /// The block of `outer` that a place runs at most once for: it lies there, or in other thunks
    /// than `thunk` that are defined there.
    fn seen_from(&self, outer: Func, mut place: Location, thunk: Func) -> Option<Label> {
        for _ in 0..MAX_NESTING {
            let (func, label) = place;
            if func == outer {
                return Some(label);
            }
            if func == thunk
                || !self.program.functions[func].is_thunk()
                || self.loops(func).repeats(label)
            {
                return None;
            }
            place = self.definitions[func];
        }
        None
    }
}

/// Whether no forward path leads from one of the places, which are in order, to another.
fn are_alternatives(function: &Function, places: &[Location]) -> bool {
    let (first, last) = (places[0].1.index(), places[places.len() - 1].1.index());
    let mut after = FxHashSet::default();
    last - first <= MAX_APART
        && (first..=last).map(Label::new).all(|label| {
            let (forces, follows) = (
                places.iter().any(|place| place.1 == label),
                after.contains(&label),
            );
            if forces || follows {
                after.extend(function.blocks[label].exit.successors());
            }
            !(forces && follows)
        })
}
