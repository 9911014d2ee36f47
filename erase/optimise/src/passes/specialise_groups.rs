//! Specialising mutually recursive functions for the dictionaries, or functions, that they hand round.
//!
//! None of such a group can be inlined, and its parameters are static only for the group as a whole.
//! So a call from outside gets its own copy of the group, with the arguments in their place.
//!
//! ```text
//! eval(d, e): ... call exec(d, s)          define eval', exec'      eval'(e): ... monad ... call exec'(s)
//! exec(d, s): ... call eval(d, e)          call eval'(program)      exec'(s): ... monad ... call eval'(e)
//! call eval(monad, program)
//! ```

use crate::Context;
use crate::analysis::known_code::KnownCode;
use crate::analysis::occurrences::Location;
use crate::budget::Gain;
use crate::rewrite::{copy, substitute, total_size};
use cranelift_entity::EntitySet;
use rustc_hash::FxHashMap;
use sheer_ir::analysis::Callees;
use sheer_ir::{Atom, Call, Exit, Func, Label, Program, Statement, Var};

/// The most code that is copied for one call.
const MAX_COPIED: usize = 12_000;
/// How far down in records a function is looked for. A dictionary may have only superclasses.
const MAX_DEPTH: usize = 3;
/// In how many fields of each.
const MAX_FIELDS: usize = 16;

/// The functions that a call reaches in its callee's group, and what their static parameters hold.
struct Specialisation {
    members: Vec<Func>,
    known: FxHashMap<Var, Atom>,
}

struct Groups<'a> {
    callees: &'a Callees,
    /// For each function of a group of several, the first.
    leaders: FxHashMap<Func, Func>,
}

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    let callees = context.callees(program);
    let groups = Groups::of(program, &callees);
    let entries = groups.entries(program);
    if entries.is_empty() {
        return false;
    }
    let code = KnownCode::of(program, &callees, MAX_FIELDS);
    let mut changed = false;
    for (func, label) in entries {
        let Exit::Call(mut call) = program.functions[func].blocks[label].exit.clone() else {
            unreachable!("an entry is a call");
        };
        let is_code = |atom| code.is_in(program, atom, MAX_DEPTH);
        if let Some(plan) = groups.specialisation(program, &call, is_code)
            && let size = (plan.members.iter().map(|&one| total_size(program, one))).sum()
            && size <= MAX_COPIED
            && (context.budget).spend(&mut call.account, Gain::Specialises, size)
        {
            let copies = groups.carry_out(program, &plan, &mut call);
            let block = &mut program.functions[func].blocks[label];
            block.statements.push(Statement::Functions(copies));
            block.exit = Exit::Call(call);
            changed = true;
        }
    }
    changed
}

impl<'a> Groups<'a> {
    /// A function and its copies of a higher arity are one function, for `static-arguments`.
    fn of(program: &Program, callees: &'a Callees) -> Self {
        let mut leaders = FxHashMap::default();
        let blocks =
            (callees.functions.iter()).flat_map(|&func| program.functions[func].blocks.values());
        for group in blocks
            .flat_map(|block| &block.statements)
            .map(Statement::functions)
        {
            let is_last = |func: &&Func| {
                let function = &program.functions[**func];
                function.applied.is_none() && !function.is_thunk()
            };
            if group.len() > 1 && group.iter().filter(is_last).count() > 1 {
                leaders.extend(group.iter().map(|&func| (func, group[0])));
            }
        }
        Self { callees, leaders }
    }

    /// The function of a group to which a call gives all its arguments, and the first of that group.
    fn callee(&self, program: &Program, call: &Call) -> Option<(Func, Func)> {
        let callee = self.callees.named(call.callee).filter(|_| !call.forces)?;
        let leader = *self.leaders.get(&callee)?;
        (program.functions[callee].params().len() <= call.args.len()).then_some((callee, leader))
    }

    /// The calls into each group from outside it.
    fn entries(&self, program: &Program) -> Vec<Location> {
        let (mut entries, mut pending) = (Vec::new(), vec![(program.main, Vec::new())]);
        while let Some((func, mut around)) = pending.pop().filter(|_| !self.leaders.is_empty()) {
            around.extend(self.leaders.get(&func).copied());
            let function = &program.functions[func];
            let enters = |call| {
                self.callee(program, call)
                    .is_some_and(|(_, leader)| !around.contains(&leader))
            };
            let calls = function.calls().filter(|&(_, call)| enters(call));
            entries.extend(calls.map(|(label, _)| (func, label)));
            pending.extend(function.children().map(|child| (child, around.clone())));
        }
        entries
    }

    /// Takes each parameter for static until some call shows that it is not.
    fn specialisation(
        &self,
        program: &Program,
        entry: &Call,
        is_code: impl Fn(Atom) -> bool,
    ) -> Option<Specialisation> {
        let (first, leader) = self.callee(program, entry)?;
        let pairs = program.functions[first].params().iter().zip(&entry.args);
        let given = pairs.filter(|pair| is_code(*pair.1));
        let mut known: FxHashMap<Var, Atom> = given.map(|(&param, &arg)| (param, arg)).collect();
        let (mut members, mut reached, mut pending) = (vec![first], EntitySet::new(), vec![first]);
        reached.insert(first);
        while let Some(member) = pending.pop().filter(|_| !known.is_empty()) {
            let nest = program.nested_from(member).into_iter();
            for (_, call) in nest.flat_map(|inner| program.functions[inner].calls()) {
                let Some((callee, _)) = self.callee(program, call).filter(|one| one.1 == leader)
                else {
                    continue;
                };
                let is_new = reached.insert(callee);
                let mut is_changed = is_new;
                for (&param, arg) in program.functions[callee].params().iter().zip(&call.args) {
                    let value = arg.var().and_then(|arg| known.get(&arg)).copied();
                    if is_new {
                        known.extend(value.map(|value| (param, value)));
                    } else if known.get(&param).copied() != value {
                        is_changed |= known.remove(&param).is_some();
                    }
                }
                members.extend(is_new.then_some(callee));
                pending.extend(is_changed.then_some(callee));
            }
        }
        // A function cannot do without parameters.
        let keeps_one = |&member: &Func| {
            let mut params = program.functions[member].params().iter();
            params.any(|param| !known.contains_key(param))
        };
        (!known.is_empty() && members.iter().all(keeps_one))
            .then_some(Specialisation { members, known })
    }

    /// Returns the copies, to which it sends `entry`.
    fn carry_out(
        &self,
        program: &mut Program,
        plan: &Specialisation,
        entry: &mut Call,
    ) -> Vec<Func> {
        let copies: Vec<Func> = plan.members.iter().map(|&one| copy(program, one)).collect();
        let mut targets: FxHashMap<Func, (Var, Vec<bool>)> = FxHashMap::default();
        for (&member, &copy) in plan.members.iter().zip(&copies) {
            let values = program.functions[member]
                .params()
                .iter()
                .map(|param| plan.known.get(param));
            let pairs = program.functions[copy].params().iter().zip(values.clone());
            let fixed: FxHashMap<Var, Atom> = pairs
                .filter_map(|(&param, value)| Some((param, *value?)))
                .collect();
            targets.insert(
                member,
                (
                    program.functions[copy].name,
                    values.map(|value| value.is_some()).collect(),
                ),
            );
            let params = &mut program.functions[copy].blocks[Label::ENTRY].params;
            params.retain(|param| !fixed.contains_key(param));
            substitute(program, &program.nested_from(copy), &fixed);
        }
        let redirect = |call: &mut Call| {
            let target = self
                .callees
                .named(call.callee)
                .and_then(|callee| targets.get(&callee));
            if let Some((name, fixed)) = target.filter(|target| target.1.len() <= call.args.len()) {
                let mut fixed = fixed.iter();
                call.args.retain(|_| fixed.next() != Some(&true));
                call.callee = (*name).into();
            }
        };
        let payer = entry.account;
        for inner in copies
            .iter()
            .flat_map(|&copy| program.nested_from(copy))
            .collect::<Vec<_>>()
        {
            for call in program.functions[inner].calls_mut() {
                redirect(call);
                // Its calls pay for themselves, as in a functor, unless they could copy a group again.
                let callee = self.callees.named(call.callee);
                call.account = payer
                    .filter(|_| callee.is_some_and(|callee| self.leaders.contains_key(&callee)));
            }
        }
        redirect(entry);
        copies
    }
}
