//! Which variables are the same throughout a run, and moving their definitions into `main`.

use crate::analysis::occurrences::{Location, Occurrences};
use cranelift_entity::{EntitySet, SecondaryMap};
use rustc_hash::FxHashMap;
use sheer_ir::analysis::{Callees, Census};
use sheer_ir::{Atom, Effect, Func, Label, Op, Program, Statement, Var};
use sheer_source::with_stack;
use std::mem;

/// A point in a function: a block, and how many of its statements have run.
pub type Point = (Label, usize);

/// The start of a function.
pub const START: Point = (Label::ENTRY, 0);

pub struct Constants<'a> {
    program: &'a Program,
    callees: &'a Callees,
    census: &'a Census,
    free: &'a SecondaryMap<Func, Vec<Var>>,
    /// The point just after each variable is bound.
    pub bindings: SecondaryMap<Var, Option<(Func, Point)>>,
    /// The variables that `main` binds outside any loop.
    globals: EntitySet<Var>,
    homes: FxHashMap<Var, Option<Point>>,
    /// The functions that must stay where they are, since they will capture a new thunk.
    pinned: EntitySet<Func>,
    pub moves: Moves,
}

/// What is to be put into `main`, each after what it needs.
#[derive(Default)]
pub struct Moves {
    /// The point after each statement, and its home.
    statements: Vec<(Func, Point, Point)>,
    moved: EntitySet<Var>,
}

impl<'a> Constants<'a> {
    pub fn new(
        program: &'a Program,
        callees: &'a Callees,
        census: &'a Census,
        free: &'a SecondaryMap<Func, Vec<Var>>,
        occurrences: &Occurrences,
    ) -> Self {
        let (mut bindings, mut globals) = (SecondaryMap::new(), EntitySet::new());
        let loops = occurrences.loops(program, program.main);
        for &func in &callees.functions {
            for (label, block) in &program.functions[func].blocks {
                let is_global = func == program.main && loops.around(label).next().is_none();
                let mut bind = |var: Var, after: usize| {
                    bindings[var] = Some((func, (label, after)));
                    globals.extend(is_global.then_some(var));
                };
                block.params.iter().for_each(|&param| bind(param, 0));
                for (statement, after) in block.statements.iter().zip(1..) {
                    names(program, statement).for_each(|var| bind(var, after));
                }
            }
        }
        Self {
            program,
            callees,
            census,
            free,
            bindings,
            globals,
            homes: FxHashMap::default(),
            pinned: EntitySet::new(),
            moves: Moves::default(),
        }
    }

    /// Keeps `functions` in place, unless one is to move, and gives those that were free till now.
    pub fn pin(&mut self, mut functions: Vec<Func>) -> Option<Vec<Func>> {
        let moves = |&func: &Func| self.moves.moved.contains(self.program.functions[func].name);
        (!functions.iter().any(moves)).then_some(())?;
        self.homes = FxHashMap::default();
        functions.retain(|&func| self.pinned.insert(func));
        Some(functions)
    }

    pub fn unpin(&mut self, functions: Vec<Func>) {
        (functions.into_iter()).for_each(|func| _ = self.pinned.remove(func));
    }

    /// The first point in `main` at which a constant can be had.
    pub fn home(&mut self, atom: Atom) -> Option<Point> {
        let Atom::Var(var) = atom else {
            return Some(START);
        };
        if self.globals.contains(var) {
            return Some(self.bindings[var]?.1);
        }
        if let Some(&known) = self.homes.get(&var) {
            return known;
        }
        let home = self.needs(var).and_then(|needs| {
            let later = |home: Point, need: Var| Some(home.max(self.home(need.into())?));
            with_stack(|| needs.into_iter().try_fold(START, later))
        });
        self.homes.insert(var, home);
        home
    }

    /// What the statement that binds a variable needs, if it may move. No object or thunk moves that
    /// has a second use, which could make it grow.
    fn needs(&self, var: Var) -> Option<Vec<Var>> {
        let (program, statement) = (self.program, self.statement(var)?);
        let is_private = self.census.count(var) == 1;
        let is_thunk = |&func: &Func| program.functions[func].is_thunk();
        match statement {
            Statement::Let(_, op, args) => {
                let may_move = op.effect(&program.shapes) == Effect::None
                    && (is_private || !matches!(op, Op::Construct(_)));
                may_move.then(|| args.iter().filter_map(|arg| arg.var()).collect())
            }
            Statement::Functions(group) if group.iter().any(|&one| self.pinned.contains(one)) => {
                None
            }
            Statement::Functions(group) if group.iter().any(is_thunk) => {
                (is_private && group.len() == 1).then(|| self.free[group[0]].clone())
            }
            Statement::Functions(group) => {
                let captured = group.iter().flat_map(|&func| &self.free[func]);
                let mut needs: Vec<Var> = captured.copied().collect();
                needs.retain(|&need| self.bindings[need] != self.bindings[var]);
                let is_code = |&need: &Var| {
                    self.globals.contains(need) || self.callees.named(need.into()).is_some()
                };
                needs.iter().all(is_code).then_some(needs)
            }
        }
    }

    /// The block that has all of some variables as parameters, if there are any.
    pub fn join(&self, vars: &[Var]) -> Option<Location> {
        let block = |&var: &Var| match self.bindings[var]? {
            (func, (label, 0)) => Some((func, label)),
            _ => None,
        };
        block(vars.first()?).filter(|&join| vars.iter().all(|var| block(var) == Some(join)))
    }

    fn statement(&self, var: Var) -> Option<&'a Statement> {
        let (func, (label, after)) = self.bindings[var]?;
        Some(&self.program.functions[func].blocks[label].statements[after.checked_sub(1)?])
    }

    /// Arranges for a constant to be in scope at its home.
    pub fn hoist(&mut self, atom: Atom) {
        if let Atom::Var(var) = atom
            && !(self.globals.contains(var) || self.moves.moved.contains(var))
            && let (Some((func, point)), Some(home)) = (self.bindings[var], self.home(atom))
            && let (Some(statement), Some(needs)) = (self.statement(var), self.needs(var))
        {
            self.moves.moved.extend(names(self.program, statement));
            with_stack(|| needs.into_iter().for_each(|need| self.hoist(need.into())));
            self.moves.statements.push((func, point, home));
        }
    }
}

impl Moves {
    /// Moves the statements, and defines `thunks` after them. No statement may have shifted.
    pub fn carry_out(self, program: &mut Program, thunks: Vec<(Point, Func)>) {
        let mut arrivals = Vec::new();
        for &(func, (label, after), home) in &self.statements {
            let statement = &mut program.functions[func].blocks[label].statements[after - 1];
            let gap = Statement::Functions(Vec::new());
            arrivals.push((home, mem::replace(statement, gap)));
        }
        let define = |(home, thunk)| (home, Statement::Functions(vec![thunk]));
        arrivals.extend(thunks.into_iter().map(define));
        arrivals.sort_by_key(|arrival| arrival.0);
        let blocks = &mut program.functions[program.main].blocks;
        for ((label, index), statement) in arrivals.into_iter().rev() {
            blocks[label].statements.insert(index, statement);
        }
        for (func, (label, _), _) in self.statements {
            (program.functions[func].blocks[label].statements).retain(names_anything);
        }
    }
}

fn names_anything(statement: &Statement) -> bool {
    !matches!(statement, Statement::Functions(group) if group.is_empty())
}

/// The variables that a statement binds.
fn names(program: &Program, statement: &Statement) -> impl Iterator<Item = Var> {
    let bound = match statement {
        Statement::Let(var, ..) => Some(*var),
        Statement::Functions(_) => None,
    };
    let functions = statement.functions().iter();
    (functions.map(|&func| program.functions[func].name)).chain(bound)
}
