//! Full laziness: a shared call whose arguments turn out to be constants is made at most once.
//!
//! It becomes a thunk in `main`, after Peyton Jones, Partain and Santos, "Let-floating: Moving Bindings
//! to Give Faster Programs". If the arguments come from branches that meet, each branch passes a thunk
//! of its own. The result is kept for good, so the front end says which calls may be shared.
//!
//! ```text
//! b1: jump b3(board)                   main: define t     t: call play(board)
//! b2: jump b3(other)                   b1: jump b3(board, t)
//! b3(b): call play(b)                  b2: define u; jump b3(other, u)     u: call play(other)
//!                                      b3(b, result): force result
//! ```

mod constants;
mod rewrite;

use crate::Context;
use crate::analysis::occurrences::{Location, Occurrences};
use constants::{Constants, Point};
use rustc_hash::FxHashMap;
use sheer_ir::analysis::Callees;
use sheer_ir::{Atom, Call, Exit, Function, FunctionKind, Label, Program, Var};

/// An argument, as a thunk can have it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Operand {
    Given(Atom),
    /// The value of this word.
    Forced(Atom),
}

impl Operand {
    fn atom(self) -> Atom {
        let (Operand::Given(atom) | Operand::Forced(atom)) = self;
        atom
    }
}

/// The arguments of the call on one path, and where its thunk goes if they are constants.
struct Variant {
    /// The block that jumps to the join, or else that of the call.
    from: Label,
    args: Vec<Operand>,
    home: Option<Point>,
}

struct Plan {
    site: Location,
    /// The block among whose parameters are the arguments that are not constants.
    join: Option<Label>,
    variants: Vec<Variant>,
}

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    if !program.lazy {
        return false;
    }
    let callees = context.callees(program);
    let sites = shared_calls(program, &callees);
    if sites.is_empty() {
        return false;
    }
    let (census, free) = (context.census(program), context.free_vars(program));
    let occurrences = Occurrences::of(program, &callees);
    let mut planner = Planner {
        program,
        constants: Constants::new(program, &callees, &census, &free, &occurrences),
        occurrences: &occurrences,
        forced: forced_words(program, &callees),
    };
    let start = (program.main, Label::ENTRY);
    let plans: Vec<Plan> = (sites.into_iter())
        .filter(|&(site, _)| !occurrences.at_most_once(program, &callees, start, &[site]))
        .filter_map(|(site, call)| planner.plan(site, call))
        .collect();
    let moves = planner.constants.moves;
    let mut thunks = Vec::new();
    for plan in &plans {
        rewrite::share(program, plan, &mut thunks);
    }
    moves.carry_out(program, thunks);
    (plans.iter()).for_each(|plan| program.functions[plan.site.0].tidy());
    !plans.is_empty()
}

fn shared_calls<'p>(program: &'p Program, callees: &Callees) -> Vec<(Location, &'p Call)> {
    let mut found = Vec::new();
    for &func in &callees.functions {
        for (label, call) in program.functions[func].calls() {
            if call.shared
                && let Some(callee) = callees.direct(call)
                && let Function { kind, results, .. } = &program.functions[callee]
                && *kind == FunctionKind::Pure
                && !(results.is_empty() || results.iter().any(|rep| rep.is_raw()))
            {
                found.push(((func, label), call));
            }
        }
    }
    found
}

/// For each result of a force, the word that was forced.
fn forced_words(program: &Program, callees: &Callees) -> FxHashMap<Var, Atom> {
    let functions = (callees.functions.iter()).map(|&func| &program.functions[func]);
    let forces = functions.flat_map(|function| {
        function.blocks.values().filter_map(|block| {
            let (word, next) = block.exit.forced()?;
            Some((function.blocks[next?].params[0], word))
        })
    });
    forces.collect()
}

struct Planner<'a> {
    program: &'a Program,
    constants: Constants<'a>,
    occurrences: &'a Occurrences,
    forced: FxHashMap<Var, Atom>,
}

impl Planner<'_> {
    fn plan(&mut self, site: Location, call: &Call) -> Option<Plan> {
        let pinned = (self.constants).pin(self.occurrences.enclosing(site.0).collect())?;
        let plan = self.plan_in_place(site, call);
        if plan.is_none() {
            self.constants.unpin(pinned);
        }
        plan
    }

    fn plan_in_place(&mut self, site @ (func, label): Location, call: &Call) -> Option<Plan> {
        let mut home = self.constants.home(call.callee)?;
        let (mut join, mut args) = (None, Vec::new());
        for &arg in &call.args {
            if let Some((operand, its_home)) = self.constant(arg) {
                home = home.max(its_home);
                args.push(operand);
                continue;
            }
            let (owner, (block, after)) = self.constants.bindings[arg.var()?]?;
            (owner == func && after == 0 && *join.get_or_insert(block) == block).then_some(())?;
            args.push(Operand::Given(arg));
        }
        let mut variants = match join {
            Some(join) if func == self.program.main && home.0 >= join => return None,
            Some(join) => self.branches((func, join), &args, home)?,
            None => vec![Variant {
                from: label,
                args,
                home: Some(home),
            }],
        };
        // A function cannot use a thunk that is defined after it, as one that calls it would be.
        let outermost = self.occurrences.enclosing(func).filter_map(|outer| {
            let (owner, point) = self.constants.bindings[self.program.functions[outer].name]?;
            (owner == self.program.main).then_some(point)
        });
        if let Some(limit) = outermost.last() {
            (variants.iter_mut()).for_each(|one| one.home = one.home.filter(|&home| home < limit));
        }
        let constant = variants.iter().filter(|variant| variant.home.is_some());
        let mut operands = constant.flat_map(|variant| &variant.args).peekable();
        operands.peek()?;
        operands.for_each(|operand| self.constants.hoist(operand.atom()));
        self.constants.hoist(call.callee);
        Some(Plan {
            site,
            join,
            variants,
        })
    }

    /// The call as it would be before each jump to a block, unless that is entered in another way.
    fn branches(
        &mut self,
        (func, join): Location,
        args: &[Operand],
        home: Point,
    ) -> Option<Vec<Variant>> {
        let (blocks, mut variants) = (&self.program.functions[func].blocks, Vec::new());
        for (from, block) in blocks {
            let passed = match &block.exit {
                Exit::Jump(target, passed) if *target == join => passed,
                _ => continue,
            };
            (from < join).then_some(())?;
            let (mut args, mut home) = (args.to_vec(), Some(home));
            for arg in &mut args {
                let mut params = blocks[join].params.iter();
                if let Some(index) = params.position(|&param| arg.atom() == param.into()) {
                    let (operand, its_home) = self.constant(passed[index]).unzip();
                    *arg = operand.unwrap_or(Operand::Given(passed[index]));
                    home = home.zip(its_home).map(|(one, other)| one.max(other));
                }
            }
            variants.push(Variant { from, args, home });
        }
        Some(variants)
    }

    fn constant(&mut self, atom: Atom) -> Option<(Operand, Point)> {
        if let Some(home) = self.constants.home(atom) {
            return Some((Operand::Given(atom), home));
        }
        let word = *self.forced.get(&atom.var()?)?;
        Some((Operand::Forced(word), self.constants.home(word)?))
    }
}
