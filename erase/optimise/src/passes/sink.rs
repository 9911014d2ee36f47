//! Code sinking: moving work into the arms of a switch that need it.
//!
//! A pattern reads all its fields, and inlining leaves objects that only one arm needs. Nothing
//! moves past a call, where a read would keep its whole object alive, or into a loop.
//!
//! ```text
//! x = Node.1(t); switch c [0 -> b1, 1 -> b2]          switch c [0 -> b1, 1 -> b2]
//! b1: return (x)                                      b1: x = Node.1(t); return (x)
//! ```

use crate::Context;
use cranelift_entity::SecondaryMap;
use rustc_hash::{FxHashMap, FxHashSet};
use sheer_ir::analysis::{Census, Dominators, mentions};
use sheer_ir::{Atom, Effect, Exit, Func, Function, Label, Program, Statement, Var};
use std::collections::BTreeMap;
use std::mem;

/// The most switches that a statement moves past.
const MAX_MOVES: u8 = 16;
/// The most arms that get a copy of one statement.
const MAX_COPIES: usize = 4;

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    let (free, census) = (context.free_vars(program), context.census(program));
    let mut changed = false;
    for &func in context.functions(program).iter() {
        let function = program.functions[func].take();
        let (users, moves) = Default::default();
        let dominators = Dominators::of(&function);
        let mut sinker = Sinker {
            program,
            free: &free,
            census: &census,
            function,
            dominators,
            users,
            moves,
        };
        sinker.find_users();
        sinker
            .function
            .blocks
            .keys()
            .for_each(|label| sinker.block(label));
        changed |= !sinker.moves.is_empty();
        program.functions[func] = sinker.function;
    }
    changed
}

struct Sinker<'a> {
    program: &'a mut Program,
    free: &'a SecondaryMap<Func, Vec<Var>>,
    census: &'a Census,
    function: Function,
    dominators: Dominators,
    /// The blocks that use each variable.
    users: FxHashMap<Var, Vec<Label>>,
    moves: FxHashMap<Var, u8>,
}

impl Sinker<'_> {
    fn find_users(&mut self) {
        for (label, block) in &self.function.blocks {
            let captured = block
                .statements
                .iter()
                .flat_map(Statement::functions)
                .flat_map(|&func| &self.free[func]);
            for var in block.uses().chain(captured.copied()) {
                self.users.entry(var).or_default().push(label);
            }
        }
    }

    fn block(&mut self, label: Label) {
        let block = &mut self.function.blocks[label];
        if !matches!(block.exit, Exit::Switch(_)) {
            return;
        }
        let arms: FxHashSet<Label> = block.exit.successors().into_iter().collect();
        let mut needed_here: FxHashSet<Var> = block.exit.operands().filter_map(Atom::var).collect();
        let mut kept = Vec::new();
        for statement in mem::take(&mut block.statements).into_iter().rev() {
            match self.destinations(label, &statement, &arms, &needed_here) {
                Some(destinations) => self.place(statement, destinations),
                None => {
                    needed_here.extend(mentions(self.free, &statement));
                    kept.push(statement);
                }
            }
        }
        kept.reverse();
        self.function.blocks[label].statements = kept;
    }

    /// The arms that need a statement, each with the blocks that use it there, if it should move to them.
    fn destinations(
        &self,
        label: Label,
        statement: &Statement,
        arms: &FxHashSet<Label>,
        needed_here: &FxHashSet<Var>,
    ) -> Option<BTreeMap<Label, Vec<Label>>> {
        let (vars, most) = match statement {
            Statement::Let(_, op, _) if op.effect(&self.program.shapes) > Effect::Creates => {
                return None;
            }
            Statement::Let(var, ..) => (
                vec![*var],
                if self.census.is_captured(*var) {
                    1
                } else {
                    MAX_COPIES
                },
            ),
            Statement::Functions(group) => (
                group
                    .iter()
                    .map(|&func| self.program.functions[func].name)
                    .collect(),
                1,
            ),
        };
        if vars
            .iter()
            .any(|var| needed_here.contains(var) || self.moves.get(var) == Some(&MAX_MOVES))
        {
            return None;
        }
        let mut destinations: BTreeMap<Label, Vec<Label>> = BTreeMap::new();
        for &user in vars
            .iter()
            .filter_map(|var| self.users.get(var))
            .flatten()
            .filter(|&&user| user > label)
        {
            let arm = self.dominators.child_towards(label, user);
            arms.contains(&arm)
                .then(|| destinations.entry(arm).or_default().push(user))?;
        }
        (1..=most.min(arms.len() - 1))
            .contains(&destinations.len())
            .then_some(destinations)
    }

    fn place(&mut self, statement: Statement, destinations: BTreeMap<Label, Vec<Label>>) {
        let original = match &statement {
            Statement::Let(var, ..) => *var,
            Statement::Functions(group) => self.program.functions[group[0]].name,
        };
        let (moves, copied) = (
            self.moves.get(&original).map_or(1, |moves| moves + 1),
            destinations.len() > 1,
        );
        self.moves.insert(original, moves);
        for (arm, users) in destinations {
            let mut statement = statement.clone();
            if let Statement::Let(var, ..) = &mut statement
                && copied
            {
                *var = self.program.var_like(original);
                let copy = Atom::Var(*var);
                users.iter().for_each(|&user| {
                    self.function.blocks[user].substitute(|var| (var == original).then_some(copy))
                });
                self.users.insert(*var, users);
                self.moves.insert(*var, moves);
            }
            mentions(self.free, &statement)
                .for_each(|var| self.users.entry(var).or_default().push(arm));
            self.function.blocks[arm].statements.insert(0, statement);
        }
    }
}
