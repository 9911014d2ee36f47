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
mod recipe;
mod rewrite;
mod wholes;

use crate::Context;
use crate::analysis::occurrences::{Location, Occurrences};
use constants::{Constants, Point};
use recipe::{Recipe, Sources, Tracer};
use sheer_ir::analysis::Callees;
use sheer_ir::{Exit, Func, Function, FunctionKind, Label, Program, Sharing};

/// The call on one path, and where its thunk goes if it needs only constants.
struct Variant {
    /// The block that jumps to the join, or else that of the call.
    from: Location,
    recipe: Recipe,
    home: Option<Point>,
}

struct Plan {
    site: Location,
    /// The block among whose parameters are the inputs that are not constants. It may lie in a function
    /// around the site.
    join: Option<Location>,
    variants: Vec<Variant>,
}

/// Leaves the choices inside a whole to [`late`], which may keep just the result of that.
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
        sources: Sources::new(program, &callees, &census),
        wholes: wholes::of(program, &callees),
    };
    let start = (program.main, Label::ENTRY);
    let plans: Vec<Plan> = (sites.into_iter())
        .filter(|&site| !occurrences.at_most_once(program, &callees, start, &[site]))
        .filter_map(|site| planner.plan(site))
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

/// Turns each whole into shared calls, and shares those when it is run again.
pub fn late(program: &mut Program, context: &mut Context) -> bool {
    program.lazy && (wholes::open(program, context) || run(program, context))
}

fn shared_calls(program: &Program, callees: &Callees) -> Vec<Location> {
    let mut found = Vec::new();
    for &func in &callees.functions {
        for (label, call) in program.functions[func].calls() {
            if call.shared == Sharing::Always
                && let Some(callee) = callees.direct(call)
                && let Function { kind, results, .. } = &program.functions[callee]
                && *kind == FunctionKind::Pure
                && !(results.is_empty() || results.iter().any(|rep| rep.is_raw()))
            {
                found.push((func, label));
            }
        }
    }
    found
}

struct Planner<'a> {
    program: &'a Program,
    constants: Constants<'a>,
    occurrences: &'a Occurrences,
    sources: Sources<'a>,
    wholes: Vec<Func>,
}

impl Planner<'_> {
    fn plan(&mut self, site: Location) -> Option<Plan> {
        let pinned = (self.constants).pin(self.occurrences.enclosing(site.0).collect())?;
        let plan = self.plan_in_place(site);
        if plan.is_none() {
            self.constants.unpin(pinned);
        }
        plan
    }

    fn plan_in_place(&mut self, site @ (func, _): Location) -> Option<Plan> {
        let traced = Tracer::new(&self.sources, &mut self.constants).trace(site);
        let join = self.constants.join(&traced.inputs);
        let is_whole = |outer| self.wholes.binary_search(&outer).is_ok();
        let mut variants = match join {
            Some(_) if self.occurrences.enclosing(func).any(is_whole) => return None,
            Some((owner, join)) if owner == self.program.main && traced.home.0 >= join => {
                return None;
            }
            Some(join) => self.branches(site, join, &traced.recipe)?,
            None if !traced.inputs.is_empty() => return None,
            None => vec![Variant {
                from: site,
                recipe: traced.recipe,
                home: Some(traced.home),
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
        let mut given = constant.flat_map(|one| one.recipe.given()).peekable();
        given.peek()?;
        given.for_each(|atom| self.constants.hoist(atom));
        Some(Plan {
            site,
            join,
            variants,
        })
    }

    /// The call as it would be before each jump to a block, unless that is entered in another way.
    fn branches(
        &mut self,
        site: Location,
        (owner, join): Location,
        common: &Recipe,
    ) -> Option<Vec<Variant>> {
        let (blocks, mut variants) = (&self.program.functions[owner].blocks, Vec::new());
        for (from, block) in blocks {
            let passed = match &block.exit {
                Exit::Jump(target, passed) if *target == join => passed,
                _ => continue,
            };
            (from < join).then_some(())?;
            let params = blocks[join].params.iter().copied();
            let passed = params.zip(passed.iter().copied()).collect();
            let tracer = Tracer::new(&self.sources, &mut self.constants);
            let traced = tracer.given(&passed).trace(site);
            let (recipe, home) = match traced.inputs.is_empty() {
                true => (traced.recipe, Some(traced.home)),
                false => (common.with(&passed), None),
            };
            variants.push(Variant {
                from: (owner, from),
                recipe,
                home,
            });
        }
        Some(variants)
    }
}
