//! What a thunk must do to make a call in another place: the call, and the steps that make its arguments.

use super::constants::{Constants, Point, START};
use crate::analysis::occurrences::Location;
use rustc_hash::FxHashMap;
use sheer_ir::analysis::{Callees, Census};
use sheer_ir::{Atom, Effect, Func, Op, Program, Rep};
use sheer_ir::{ShapeKind, Statement, Var};

/// The most steps that are copied.
const MAX_STEPS: usize = 16;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operand {
    Given(Atom),
    /// The result with this index, among those of all the steps.
    Made(usize),
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Action {
    Force,
    /// Calls its first operand.
    Call,
    Compute(Op),
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Step {
    pub action: Action,
    pub operands: Vec<Operand>,
    /// The last step leaves these out.
    pub results: Vec<Rep>,
}

/// The last step is the call.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Recipe {
    pub steps: Vec<Step>,
}

impl Recipe {
    pub fn given(&self) -> impl Iterator<Item = Atom> {
        let operands = self.steps.iter().flat_map(|step| &step.operands);
        operands.filter_map(|operand| match *operand {
            Operand::Given(atom) => Some(atom),
            Operand::Made(_) => None,
        })
    }

    /// The same, with some variables replaced.
    pub fn with(&self, replacements: &FxHashMap<Var, Atom>) -> Self {
        let mut recipe = self.clone();
        for operand in recipe.steps.iter_mut().flat_map(|step| &mut step.operands) {
            if let Operand::Given(Atom::Var(var)) = operand
                && let Some(&atom) = replacements.get(var)
            {
                *operand = Operand::Given(atom);
            }
        }
        recipe
    }
}

/// Where values come from. A step is named by the point after it, at which its results are bound.
pub struct Sources<'a> {
    program: &'a Program,
    census: &'a Census,
    /// For each block that takes the result of a force, the word that was forced.
    forced: FxHashMap<Location, Atom>,
}

/// A step as it stands in the program.
struct Source {
    action: Action,
    operands: Vec<Atom>,
    results: Vec<Var>,
}

impl<'a> Sources<'a> {
    pub fn new(program: &'a Program, callees: &Callees, census: &'a Census) -> Self {
        let forces = callees.functions.iter().flat_map(|&func| {
            program.functions[func]
                .blocks
                .values()
                .filter_map(move |block| {
                    let (word, next) = block.exit.forced()?;
                    Some(((func, next?), word))
                })
        });
        Self {
            program,
            census,
            forced: forces.collect(),
        }
    }

    fn step(&self, func: Func, (label, after): Point) -> Option<Source> {
        let block = &self.program.functions[func].blocks[label];
        let Some(index) = after.checked_sub(1) else {
            return Some(Source {
                action: Action::Force,
                operands: vec![*self.forced.get(&(func, label))?],
                results: block.params.clone(),
            });
        };
        match &block.statements[index] {
            Statement::Let(var, op, args) if self.is_free(*var, *op) => Some(Source {
                action: Action::Compute(*op),
                operands: args.to_vec(),
                results: vec![*var],
            }),
            _ => None,
        }
    }

    /// Whether an operation may be done anywhere. An object with a second use could be made to grow.
    fn is_free(&self, var: Var, op: Op) -> bool {
        let shapes = &self.program.shapes;
        match (op, op.effect(shapes)) {
            (Op::Field(shape, _), Effect::Guarded) => match shapes[shape].kind {
                ShapeKind::Constructor(family, _) => shapes[family].arities.len() == 1,
                kind => matches!(kind, ShapeKind::Record | ShapeKind::Box),
            },
            (Op::Construct(_), Effect::None) => self.census.count(var) == 1,
            (_, effect) => effect == Effect::None,
        }
    }
}

/// A recipe, and what it needs.
pub struct Traced {
    pub recipe: Recipe,
    /// Where all its constants can be had.
    pub home: Point,
    /// The other variables that it is given.
    pub inputs: Vec<Var>,
}

/// Follows the arguments of a call back, through forces and operations, to constants.
pub struct Tracer<'t, 'a> {
    sources: &'t Sources<'a>,
    constants: &'t mut Constants<'a>,
    passed: Option<&'t FxHashMap<Var, Atom>>,
    /// The results of the steps so far.
    made: Vec<Var>,
    copied: usize,
    traced: Traced,
}

impl<'t, 'a> Tracer<'t, 'a> {
    pub fn new(sources: &'t Sources<'a>, constants: &'t mut Constants<'a>) -> Self {
        Self {
            sources,
            constants,
            passed: None,
            made: Vec::new(),
            copied: 0,
            traced: Traced {
                recipe: Recipe::default(),
                home: START,
                inputs: Vec::new(),
            },
        }
    }

    /// Follows the parameters of a block too, along one jump.
    pub fn given(self, passed: &'t FxHashMap<Var, Atom>) -> Self {
        Self {
            passed: Some(passed),
            ..self
        }
    }

    /// What some operands come from, beside constants.
    pub fn inputs(mut self, atoms: &[Atom]) -> Vec<Var> {
        atoms.iter().for_each(|&atom| _ = self.operand(atom));
        self.traced.inputs
    }

    pub fn trace(mut self, (func, label): Location) -> Traced {
        let exit = &self.sources.program.functions[func].blocks[label].exit;
        self.push(Source {
            action: Action::Call,
            operands: exit.operands().collect(),
            results: Vec::new(),
        });
        self.traced
    }

    fn push(&mut self, source: Source) {
        let vars = &self.sources.program.vars;
        let step = Step {
            action: source.action,
            operands: source
                .operands
                .iter()
                .map(|&one| self.operand(one))
                .collect(),
            results: source.results.iter().map(|&var| vars[var].rep).collect(),
        };
        self.traced.recipe.steps.push(step);
        self.made.extend(source.results);
    }

    fn operand(&mut self, atom: Atom) -> Operand {
        let var = match (self.constants.home(atom), atom) {
            (None, Atom::Var(var)) => var,
            (home, _) => {
                self.traced.home = self.traced.home.max(home.unwrap_or(START));
                return Operand::Given(atom);
            }
        };
        if let Some(index) = self.made.iter().position(|&made| made == var) {
            return Operand::Made(index);
        } else if let Some(&atom) = self.passed.and_then(|passed| passed.get(&var)) {
            return self.operand(atom);
        }
        let binding = self.constants.bindings[var];
        match binding.and_then(|(func, point)| self.sources.step(func, point)) {
            Some(source) if self.copied < MAX_STEPS => {
                self.copied += 1;
                self.push(source);
                Operand::Made(self.made.len() - 1)
            }
            _ => {
                self.traced.inputs.push(var);
                Operand::Given(atom)
            }
        }
    }
}
