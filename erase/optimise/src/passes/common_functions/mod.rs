//! Sharing equal specialisations: common subexpression elimination for recursive functions.
//!
//! Two applications of a functor, or two uses of an overloaded function, often give the same code. If
//! that needs only top-level values, one copy moves to where the last of those is bound, and serves
//! for all. A function that is not recursive is left to the inliner.
//!
//! ```text
//! f: define go1; tail call go1(x)            main: define go1, f, g
//! g: define go2; tail call go2(y)            f: tail call go1(x)     g: tail call go1(y)
//! ```

mod key;

use crate::Context;
use crate::rewrite::substitute;
use cranelift_entity::{EntitySet, SecondaryMap};
use key::Key;
use rustc_hash::FxHashMap;
use sheer_ir::{Atom, Func, Label, Program, Statement, Var, table_for};
use sheer_source::with_stack;
use std::mem;

/// A block of `main`, and how many of its statements come before.
type Position = (Label, usize);

/// A group that could be defined at the top level.
struct Closed {
    group: Vec<Func>,
    /// The earliest place for it.
    position: Position,
    /// The others that it mentions, which come before it.
    needs: Vec<usize>,
    moves: bool,
}

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    let recursive = &*context.recursive(program);
    let mut search = Search {
        program,
        recursive,
        top_level: table_for(&program.vars),
        closed: Vec::new(),
        first: FxHashMap::default(),
        replacements: FxHashMap::default(),
    };
    search.function(program.main);
    let (mut closed, replacements) = (search.closed, search.replacements);
    if replacements.is_empty() {
        return false;
    }
    for index in (0..closed.len()).rev() {
        for need in mem::take(&mut closed[index].needs) {
            closed[need].moves |= closed[index].moves;
        }
    }
    closed.retain(|closed| closed.moves);
    rearrange(program, closed, &replacements);
    substitute(program, &program.reachable(), &replacements);
    true
}

struct Search<'a> {
    program: &'a Program,
    recursive: &'a EntitySet<Var>,
    /// From where on each variable is, or could be, in scope in `main`. A closed group has an index.
    top_level: SecondaryMap<Var, Option<(Position, Option<usize>)>>,
    closed: Vec<Closed>,
    first: FxHashMap<Key, usize>,
    replacements: FxHashMap<Var, Atom>,
}

impl Search<'_> {
    fn function(&mut self, func: Func) {
        let program = self.program;
        for (label, block) in &program.functions[func].blocks {
            let after = |count| (func == program.main).then_some(((label, count), None));
            block
                .params
                .iter()
                .for_each(|&param| self.top_level[param] = after(0));
            for (count, statement) in (1..).zip(&block.statements) {
                match statement {
                    Statement::Let(var, ..) => self.top_level[*var] = after(count),
                    Statement::Functions(group) => {
                        let closed = with_stack(|| self.group(group));
                        let closed = closed.map(|index| (self.closed[index].position, Some(index)));
                        for &member in group {
                            self.top_level[program.functions[member].name] =
                                closed.or(after(count));
                        }
                    }
                }
            }
        }
    }

    /// Searches a group and what it defines, and returns its index if it is closed and no repeat.
    fn group(&mut self, group: &[Func]) -> Option<usize> {
        let functions = &self.program.functions;
        let is_candidate = |&func: &Func| {
            !functions[func].is_thunk() && self.recursive.contains(functions[func].name)
        };
        let key = (!group.is_empty() && group.iter().all(is_candidate))
            .then(|| Key::of(self.program, group, &self.replacements));
        if let Some(&index) = key.as_ref().and_then(|key| self.first.get(key)) {
            let first = &mut self.closed[index];
            first.moves = true;
            let names = |(&repeat, &kept): (&Func, &Func)| {
                (functions[repeat].name, functions[kept].name.into())
            };
            self.replacements
                .extend(group.iter().zip(&first.group).map(names));
            return None;
        }
        group.iter().for_each(|&func| self.function(func));
        let key = key?;
        self.closed.push(self.close(group, &key)?);
        self.first.insert(key, self.closed.len() - 1);
        Some(self.closed.len() - 1)
    }

    fn close(&self, group: &[Func], key: &Key) -> Option<Closed> {
        let (mut position, mut needs) = ((Label::ENTRY, 0), Vec::new());
        for var in key.free_vars() {
            let (after, closed) = self.top_level[var]?;
            position = position.max(after);
            needs.extend(closed);
        }
        Some(Closed {
            group: group.to_vec(),
            position,
            needs,
            moves: false,
        })
    }
}

/// Drops the repeats, and defines the groups that move at their positions.
fn rearrange(program: &mut Program, moving: Vec<Closed>, replacements: &FxHashMap<Var, Atom>) {
    let (mut leaving, functions) = (EntitySet::new(), program.reachable());
    leaving.extend(moving.iter().map(|closed| closed.group[0]));
    let is_repeat = |&&func: &&Func| replacements.contains_key(&program.functions[func].name);
    leaving.extend(functions.iter().filter(is_repeat).copied());
    let mut arrivals: FxHashMap<Position, Vec<Statement>> = FxHashMap::default();
    for closed in moving {
        arrivals
            .entry(closed.position)
            .or_default()
            .push(Statement::Functions(closed.group));
    }
    for func in functions {
        for (label, block) in program.functions[func].blocks.iter_mut() {
            let mut arrive = |count| match func == program.main {
                true => arrivals.remove(&(label, count)).unwrap_or_default(),
                false => Vec::new(),
            };
            let statements = mem::replace(&mut block.statements, arrive(0));
            for (count, statement) in (1..).zip(statements) {
                let leaves = statement
                    .functions()
                    .first()
                    .is_some_and(|&first| leaving.contains(first));
                block.statements.extend((!leaves).then_some(statement));
                block.statements.extend(arrive(count));
            }
        }
    }
}
