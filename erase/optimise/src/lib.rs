//! The optimiser: a list of passes over the whole program, and the order that they run in.
//!
//! Each pass keeps the invariants of [`sheer_ir`], and may leave behind dead code and redexes for
//! the simplifier, which runs first in every round.

mod analysis;
mod budget;
mod builder;
mod context;
mod driver;
mod passes;
mod rewrite;
mod worklist;

pub use analysis::survivors::{Cost, Survivor, survivors};
pub use passes::loops::remarks::{REMARKS_AFTER, Remark, remarks};

use context::{Changes, Context};
use driver::Stage::{Once, Repeat, Settle};
use driver::{Driver, Stage};
use passes::*;
use sheer_ir::Program;

/// A named transformation.
#[derive(Clone, Copy)]
pub struct Pass {
    /// Its name.
    pub name: &'static str,
    /// Runs it, and says whether that changed anything.
    run: fn(&mut Program, &mut Context) -> bool,
    changes: Changes,
}

macro_rules! passes {
    ($($constant:ident $name:literal $changes:ident $run:path;)*) => {
        $(const $constant: Pass = Pass { name: $name, run: $run, changes: Changes::$changes };)*

        /// Every pass.
        pub const PASSES: &[Pass] = &[$($constant),*];
    };
}

passes! {
    SIMPLIFY_CURRIED "simplify-curried" Functions simplify::run_curried;
    SIMPLIFY "simplify" Functions simplify::run;
    UNCURRY "uncurry" Functions arity::uncurry;
    RAISE_ARITY "raise-arity" Functions arity::raise;
    BACKPATCHING "backpatching" Functions backpatching::run;
    INTRODUCE_LOOPS "introduce-loops" Bodies contify::loops;
    CONTIFY "contify" Functions contify::run;
    COMMON_FUNCTIONS "common-functions" Functions common_functions::run;
    STATIC_ARGUMENTS "static-arguments" Functions static_arguments::run;
    SPECIALISE_GROUPS "specialise-groups" Functions specialise_groups::run;
    WORKER_WRAPPER "worker-wrapper" Functions worker_wrapper::run;
    UNWRAP "unwrap" Bodies thunks::unwrap::run;
    FUSION "fusion" Functions fusion::run;
    REDUNDANT_FORCES "redundant-forces" Bodies thunks::redundant_forces::run;
    ONE_SHOT_THUNKS "one-shot-thunks" Bodies thunks::one_shot::run;
    CHEAP_EAGERNESS "cheap-eagerness" Bodies thunks::cheap_eagerness::closed;
    CHEAP_EAGERNESS_BY_FLOW "cheap-eagerness-by-flow" Bodies thunks::cheap_eagerness::by_flow;
    STRICTNESS "strictness" Bodies thunks::strictness::run;
    FULL_LAZINESS "full-laziness" Functions full_laziness::run;
    FULL_LAZINESS_LATE "full-laziness-late" Functions full_laziness::late;
    REGISTER_PROMOTION "register-promotion" Bodies register_promotion::run;
    USELESS_PARAMETERS "useless-parameters" Functions useless_parameters::run;
    SCALAR_REPLACEMENT "scalar-replacement" Bodies scalar_replacement::run;
    MONOMORPHISE "monomorphise" Functions monomorphise::run;
    POLY_EQUAL "poly-equal" Functions poly_equal::run;
    LAYOUT "layout" Bodies layout::run;
    REPRESENT "represent" Bodies layout::represent;
    LOOP_REFERENCES "loop-references" Loops loops::references::run;
    REDUNDANT_TESTS "redundant-tests" Bodies redundant_tests::run;
    SELECT "select" Loops loops::select::run;
    LOOP_INVARIANTS "loop-invariants" Loops loops::invariants::run;
    LOOP_VERSION "loop-version" Loops loops::version::run;
    VECTORISE "vectorise" Loops loops::vectorise::run;
    STRENGTH_REDUCTION "strength-reduction" Loops loops::strength::run;
    LOOP_UNROLL "loop-unroll" Loops loops::unroll::run;
    LOOP_ROTATE "loop-rotate" Loops loops::rotate::run;
    UNROLL "unroll" Functions unroll::run;
    SINK "sink" Bodies sink::run;
    MODULO_CONS "modulo-cons" Functions modulo_cons::run;
}

const REMOVE_DATA: Stage = Settle(&[
    SIMPLIFY,
    REDUNDANT_FORCES,
    ONE_SHOT_THUNKS,
    CHEAP_EAGERNESS,
    STRICTNESS,
    INTRODUCE_LOOPS,
    CONTIFY,
    STATIC_ARGUMENTS,
    REGISTER_PROMOTION,
    USELESS_PARAMETERS,
    SCALAR_REPLACEMENT,
]);

const SCHEDULE: &[Stage] = &[
    Once(&[UNWRAP]),
    // Calls go first, since each that becomes known shows more of them. Every function still takes
    // words, so arities may change freely. Loops come before specialising, which they make needless.
    // A constant call is shared as soon as inlining shows it, while it is still a call.
    Settle(&[
        SIMPLIFY_CURRIED,
        COMMON_FUNCTIONS,
        SPECIALISE_GROUPS,
        FULL_LAZINESS,
        BACKPATCHING,
        UNWRAP,
        FUSION,
        REDUNDANT_FORCES,
        ONE_SHOT_THUNKS,
        CHEAP_EAGERNESS,
        STRICTNESS,
        UNCURRY,
        RAISE_ARITY,
        INTRODUCE_LOOPS,
        CONTIFY,
        STATIC_ARGUMENTS,
    ]),
    // From here on a function that is only called directly has a signature of its own.
    Once(&[SIMPLIFY, WORKER_WRAPPER]),
    REMOVE_DATA,
    // A choice among lists is evaluated before its call only once fusion has let go of them.
    Repeat(&[FULL_LAZINESS_LATE], 3),
    // The flow analysis is sharpest once polymorphic code has been copied, and only objects that
    // really exist are left. What it unboxes in the heap can then be unboxed in registers too.
    Once(&[MONOMORPHISE, POLY_EQUAL]),
    Once(&[CHEAP_EAGERNESS_BY_FLOW, LAYOUT, REPRESENT]),
    Once(&[LOOP_REFERENCES]),
    REMOVE_DATA,
    // These make a loop's body one straight run, without checks, as the next ones need it to be.
    Once(&[
        REPRESENT,
        LOOP_INVARIANTS,
        REDUNDANT_TESTS,
        SELECT,
        LOOP_VERSION,
    ]),
    Once(&[VECTORISE, STRENGTH_REDUCTION, LOOP_UNROLL, LOOP_ROTATE]),
    // Unrolling would never settle, and sinking breaks up what the simplifier shares.
    Once(&[UNROLL, SIMPLIFY, USELESS_PARAMETERS, SINK]),
    // This one writes to objects that the others take for immutable.
    Once(&[MODULO_CONS]),
];

/// Optimises a program. `observe` sees it after each pass, with stubs for what is then set aside.
///
/// # Panics
/// With debug assertions, if a pass breaks an invariant of the IR.
pub fn optimise(program: &mut Program, observe: impl FnMut(&Pass, &Program)) {
    let mut driver = Driver::new(program, observe);
    SCHEDULE.iter().for_each(|stage| driver.stage(stage));
}
