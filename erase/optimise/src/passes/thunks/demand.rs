//! Which variables some code is sure to force, before it does anything that can be seen.
//!
//! This is a backward analysis for first-order strictness, after Mycroft, "The Theory and Practice of
//! Transforming Call-by-need into Call-by-value". Every function starts as one that never returns,
//! and so forces everything, and loses variables until nothing changes.

use super::handled::handled_precisely;
use cranelift_entity::{EntitySet, SecondaryMap};
use sheer_ir::analysis::Callees;
use sheer_ir::{
    Atom, Call, Effect, Exit, Func, Function, FunctionKind, Label, Op, Program, Service, Statement,
    Var, table_for,
};
use smallvec::SmallVec;
use std::collections::VecDeque;

/// The most variables in a demand. Forgetting one only leaves it lazy.
const MAX_VARS: usize = 24;

#[derive(Clone, PartialEq, Default)]
pub enum Demand {
    /// The code fails or diverges.
    #[default]
    Everything,
    Only(SmallVec<[Var; 4]>),
}

impl Demand {
    fn nothing() -> Self {
        Self::Only(SmallVec::new())
    }

    /// Whether a variable is forced, by code that may go on to return.
    pub fn needs(&self, var: Var) -> bool {
        matches!(self, Self::Only(vars) if vars.contains(&var))
    }

    fn add(&mut self, atom: Atom) {
        if let (Self::Only(vars), Atom::Var(var)) = (self, atom)
            && !vars.contains(&var)
        {
            vars.insert(0, var);
            vars.truncate(MAX_VARS);
        }
    }

    fn retain(&mut self, keep: impl Fn(&Var) -> bool) {
        if let Self::Only(vars) = self {
            vars.retain(|var| keep(var));
        }
    }

    /// Both pieces of code run.
    fn and(mut self, other: &Self) -> Self {
        let Self::Only(vars) = other else {
            return Self::Everything;
        };
        vars.iter().for_each(|&var| self.add(var.into()));
        self
    }

    /// One of them does.
    fn or(mut self, other: &Self) -> Self {
        match (&self, other) {
            (Self::Everything, _) => return other.clone(),
            (_, Self::Only(vars)) => self.retain(|var| vars.contains(var)),
            _ => {}
        }
        self
    }

    /// The demand before `args` are passed to `params`.
    fn passing(&self, params: &[Var], args: &[Atom]) -> Self {
        let mut before = self.clone();
        before.retain(|var| !params.contains(var));
        let forced = params.iter().zip(args).filter(|pair| self.needs(*pair.0));
        forced.for_each(|(_, &arg)| before.add(arg));
        before
    }
}

pub struct Demands {
    /// The demand at the start of each block, after its parameters are bound.
    pub blocks: SecondaryMap<Func, SecondaryMap<Label, Demand>>,
    /// The thunks that are sure to be forced once they are defined.
    pub forced: EntitySet<Func>,
}

impl Demands {
    /// Analyses a program, and takes no function to force the parameters in `lazy`.
    pub fn of(program: &Program, callees: &Callees, lazy: &EntitySet<Var>) -> Self {
        let ((users, visible), order) = rayon::join(
            || {
                let users = users(program, callees);
                let visible = visible_functions(program, callees, &users);
                (users, visible)
            },
            || program.innermost_first(),
        );
        let mut analysis = Analysis {
            program,
            callees,
            lazy,
            visible,
            handled: handled_precisely(program, callees),
            found: Self {
                blocks: table_for(&program.functions),
                forced: EntitySet::new(),
            },
        };
        // First in, first out, so that a large function is not done again for each of its callees.
        let mut pending: VecDeque<Func> = order.into();
        let mut queued = EntitySet::new();
        queued.extend(pending.iter().copied());
        while let Some(func) = pending.pop_front() {
            queued.remove(func);
            if analysis.function(func) {
                pending.extend(users[func].iter().filter(|&&user| queued.insert(user)));
            }
        }
        analysis.found
    }
}

/// The functions that call each function directly, and the one that defines each thunk.
fn users(program: &Program, callees: &Callees) -> SecondaryMap<Func, Vec<Func>> {
    let mut users: SecondaryMap<Func, Vec<Func>> = table_for(&program.functions);
    for &func in &callees.functions {
        let function = &program.functions[func];
        let thunks = function
            .children()
            .filter(|&child| program.functions[child].is_thunk());
        let called = function
            .calls()
            .filter_map(|(_, call)| callees.direct(call));
        thunks.chain(called).for_each(|used| users[used].push(func));
    }
    users
}

/// The functions that may do something that can be seen, and then return.
fn visible_functions(
    program: &Program,
    callees: &Callees,
    users: &SecondaryMap<Func, Vec<Func>>,
) -> EntitySet<Func> {
    let acts = |&func: &Func| {
        let function = &program.functions[func];
        let mut statements = function.blocks.values().flat_map(|block| &block.statements);
        statements.any(|statement| is_visible(program, statement))
            || function
                .calls()
                .any(|(_, call)| !call.forces && callees.direct(call).is_none())
    };
    let mut pending: Vec<Func> = callees.functions.iter().copied().filter(acts).collect();
    let mut visible = EntitySet::new();
    while let Some(func) = pending.pop() {
        if program.functions[func].kind == FunctionKind::Impure && visible.insert(func) {
            pending.extend(&users[func]);
        }
    }
    visible
}

/// A write counts, since it may fill a knot that a thunk reads.
fn is_visible(program: &Program, statement: &Statement) -> bool {
    matches!(statement, Statement::Let(_, op, _)
        if op.effect(&program.shapes) == Effect::Writes && !matches!(op, Op::Runtime(Service::Error | Service::Trace)))
}

struct Analysis<'a> {
    program: &'a Program,
    callees: &'a Callees,
    lazy: &'a EntitySet<Var>,
    visible: EntitySet<Func>,
    /// The functions in which nothing may run early.
    handled: EntitySet<Func>,
    found: Demands,
}

impl Analysis<'_> {
    /// Brings a function's blocks up to date, and says whether the demand at its entry changed.
    fn function(&mut self, func: Func) -> bool {
        let (function, before) = (&self.program.functions[func], self.entry(func).clone());
        let (mut heads, mut unsettled) = (SmallVec::<[Label; 8]>::new(), true);
        self.found.blocks[func].resize(function.blocks.len());
        while std::mem::take(&mut unsettled) {
            for (label, block) in function.blocks.iter().rev() {
                heads.extend(block.exit.back_edge(label));
                let demand = self.block(func, function, label);
                let known = &mut self.found.blocks[func][label];
                let demand = known.clone().or(&demand);
                let changed = std::mem::replace(known, demand) != *known;
                unsettled |= changed && heads.contains(&label);
                heads.retain(|head| *head != label);
            }
        }
        *self.entry(func) != before
    }

    fn entry(&self, func: Func) -> &Demand {
        &self.found.blocks[func][Label::ENTRY]
    }

    fn block(&mut self, func: Func, function: &Function, label: Label) -> Demand {
        if self.handled.contains(func) {
            return Demand::nothing();
        }
        let block = &function.blocks[label];
        let mut demand = self.exit(func, function, &block.exit);
        for statement in block.statements.iter().rev() {
            match statement {
                _ if is_visible(self.program, statement) => demand = Demand::nothing(),
                Statement::Let(var, ..) => demand.retain(|other| other != var),
                Statement::Functions(group) => demand = self.define(group, demand),
            }
        }
        for &child in block.statements.iter().flat_map(Statement::functions) {
            let name = self.program.functions[child].name;
            demand.retain(|&var| var != name);
        }
        if label == Label::ENTRY {
            demand.retain(|&var| !(self.lazy.contains(var) && block.params.contains(&var)));
        }
        demand
    }

    fn define(&mut self, group: &[Func], mut demand: Demand) -> Demand {
        for &func in group {
            let function = &self.program.functions[func];
            if function.is_thunk() && demand.needs(function.name) {
                self.found.forced.insert(func);
                demand.retain(|&var| var != function.name);
                demand = demand.and(self.entry(func));
            } else {
                self.found.forced.remove(func);
            }
        }
        demand
    }

    fn exit(&self, func: Func, function: &Function, exit: &Exit) -> Demand {
        let at = |label: Label| &self.found.blocks[func][label];
        match exit {
            Exit::Jump(target, args) => at(*target).passing(&function.blocks[*target].params, args),
            Exit::Switch(_) => {
                let arms = exit.successors().into_iter();
                arms.fold(Demand::Everything, |demand, arm| demand.or(at(arm)))
            }
            // What is forced under a handler must not be forced before it is installed.
            Exit::Call(call) if call.handler.is_some() => Demand::nothing(),
            Exit::Call(call) => {
                let after = |next: Label| at(next).passing(&function.blocks[next].params, &[]);
                self.call(function, call, call.next.map_or(Demand::nothing(), after))
            }
            Exit::Raise(_) | Exit::Unreachable => Demand::Everything,
            Exit::Return(_) => Demand::nothing(),
        }
    }

    fn call(&self, caller: &Function, call: &Call, mut after: Demand) -> Demand {
        if call.forces {
            after.add(call.callee);
            return after;
        }
        let callee = self.callees.direct(call);
        if caller.kind == FunctionKind::Impure
            && callee.is_none_or(|callee| self.visible.contains(callee))
        {
            after = Demand::nothing();
        }
        let Some(callee) = callee else { return after };
        after.and(
            &self
                .entry(callee)
                .passing(self.program.functions[callee].params(), &call.args),
        )
    }
}
