//! The optimiser: a list of passes over the whole program, and the order that they run in.
//!
//! Each pass keeps the invariants of [`sheer_ir`], and may leave behind dead code and redexes for
//! the simplifier, which runs first in every round.

mod analysis;
mod passes;
mod rewrite;

pub use analysis::survivors::{Cost, Survivor, survivors};

use passes::*;
use sheer_ir::{Program, verify};

/// A named transformation.
#[derive(Clone, Copy)]
pub struct Pass {
    /// Its name.
    pub name: &'static str,
    /// Runs it, and says whether that changed anything worth another round.
    pub run: fn(&mut Program, &mut Budget) -> bool,
}

macro_rules! passes {
    ($($constant:ident $name:literal $run:path;)*) => {
        $(const $constant: Pass = Pass { name: $name, run: $run };)*

        /// Every pass.
        pub const PASSES: &[Pass] = &[$($constant),*];
    };
}

passes! {
    SIMPLIFY_CURRIED "simplify-curried" simplify::run_curried;
    SIMPLIFY "simplify" simplify::run;
    UNCURRY "uncurry" arity::uncurry;
    RAISE_ARITY "raise-arity" arity::raise;
    BACKPATCHING "backpatching" backpatching::run;
    INTRODUCE_LOOPS "introduce-loops" contify::loops;
    CONTIFY "contify" contify::run;
    STATIC_ARGUMENTS "static-arguments" static_arguments::run;
    WORKER_WRAPPER "worker-wrapper" worker_wrapper::run;
    UNWRAP "unwrap" thunks::unwrap::run;
    REDUNDANT_FORCES "redundant-forces" thunks::redundant_forces::run;
    ONE_SHOT_THUNKS "one-shot-thunks" thunks::one_shot::run;
    CHEAP_EAGERNESS "cheap-eagerness" thunks::cheap_eagerness::closed;
    CHEAP_EAGERNESS_BY_FLOW "cheap-eagerness-by-flow" thunks::cheap_eagerness::by_flow;
    STRICTNESS "strictness" thunks::strictness::run;
    REGISTER_PROMOTION "register-promotion" register_promotion::run;
    USELESS_PARAMETERS "useless-parameters" useless_parameters::run;
    SCALAR_REPLACEMENT "scalar-replacement" scalar_replacement::run;
    LAYOUT "layout" layout::run;
    REPRESENT "represent" layout::represent;
    UNROLL "unroll" unroll::run;
    SINK "sink" sink::run;
    MODULO_CONS "modulo-cons" modulo_cons::run;
}

/// Passes that run in turn until none of them changes anything, at most so many times.
type Stage = (&'static [Pass], usize);

const REMOVE_DATA: Stage = (
    &[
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
    ],
    12,
);

const SCHEDULE: &[Stage] = &[
    (&[UNWRAP], 1),
    // Calls go first, since each that becomes known shows more of them. Every function still takes
    // words, so arities may change freely. Loops come before specialising, which they make needless.
    (
        &[
            SIMPLIFY_CURRIED,
            BACKPATCHING,
            UNWRAP,
            REDUNDANT_FORCES,
            ONE_SHOT_THUNKS,
            CHEAP_EAGERNESS,
            STRICTNESS,
            UNCURRY,
            RAISE_ARITY,
            INTRODUCE_LOOPS,
            CONTIFY,
            STATIC_ARGUMENTS,
        ],
        12,
    ),
    // From here on a function that is only called directly has a signature of its own.
    (&[SIMPLIFY, WORKER_WRAPPER], 1),
    REMOVE_DATA,
    // The flow analysis is sharpest once polymorphic code has been copied, and only objects that
    // really exist are left. What it unboxes in the heap can then be unboxed in registers too.
    (&[CHEAP_EAGERNESS_BY_FLOW, LAYOUT, REPRESENT], 1),
    REMOVE_DATA,
    // Unrolling would never settle, and sinking breaks up what the simplifier shares.
    (&[UNROLL, SIMPLIFY, USELESS_PARAMETERS, SINK, REPRESENT], 1),
    // This one writes to objects that the others take for immutable.
    (&[MODULO_CONS], 1),
];

/// How much code the passes may still copy. It keeps code size and build time near-linear.
pub struct Budget {
    remaining: isize,
}

impl Budget {
    /// The budget for a program: a constant, and a multiple of its size.
    pub fn new(program: &Program) -> Self {
        Self {
            remaining: 10_000 + 2 * program.size() as isize,
        }
    }

    /// Takes `size` from the budget, if it has that much.
    pub(crate) fn spend(&mut self, size: usize) -> bool {
        let enough = self.remaining >= size as isize;
        self.remaining -= if enough { size as isize } else { 0 };
        enough
    }
}

/// Optimises a program. `observe` sees it after each pass.
///
/// # Panics
/// With debug assertions, if a pass breaks an invariant of the IR.
pub fn optimise(program: &mut Program, mut observe: impl FnMut(&Pass, &Program)) {
    let mut budget = Budget::new(program);
    for &(passes, rounds) in SCHEDULE {
        for _ in 0..rounds {
            let mut changed = false;
            for pass in passes {
                if (pass.run)(program, &mut budget) {
                    changed = true;
                    debug_assert_eq!(verify(program), Ok(()), "after {}", pass.name);
                }
                observe(pass, program);
            }
            if !changed {
                break;
            }
        }
    }
}
