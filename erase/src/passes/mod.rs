//! The optimiser: a list of passes over the whole program, and the order that they run in.
//!
//! Each pass keeps the invariants of [`crate::ir`], and may leave behind dead code and redexes for
//! the simplifier, which runs first in every round.

mod arity;
mod cells;
mod contify;
mod knots;
mod layout;
mod lazy;
mod modulo_cons;
mod prune;
mod rewrite;
mod simplify;
mod sink;
mod specialise;
mod unbox;
mod unroll;
mod wrappers;

pub use rewrite::stop_tail_calls;

use crate::ir::{Program, verify};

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
    KNOTS "knots" knots::run;
    LOOPS "loops" contify::loops;
    CONTIFY "contify" contify::run;
    SPECIALISE "specialise" specialise::run;
    WRAPPERS "wrappers" wrappers::run;
    EVALUATED "evaluated" lazy::evaluated::run;
    ONCE "once" lazy::once::run;
    SPECULATE "speculate" lazy::speculate::closed;
    SPECULATE_BY_FLOW "speculate-by-flow" lazy::speculate::by_flow;
    STRICTNESS "strictness" lazy::strictness::run;
    CELLS "cells" cells::run;
    PRUNE "prune" prune::run;
    UNBOX "unbox" unbox::run;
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
        SIMPLIFY, EVALUATED, ONCE, SPECULATE, STRICTNESS, LOOPS, CONTIFY, SPECIALISE, CELLS, PRUNE,
        UNBOX,
    ],
    12,
);

const SCHEDULE: &[Stage] = &[
    // Calls go first, since each that becomes known shows more of them. Every function still takes
    // words, so arities may change freely. Loops come before specialising, which they make needless.
    (
        &[
            SIMPLIFY_CURRIED,
            KNOTS,
            EVALUATED,
            ONCE,
            SPECULATE,
            STRICTNESS,
            UNCURRY,
            RAISE_ARITY,
            LOOPS,
            CONTIFY,
            SPECIALISE,
        ],
        12,
    ),
    // From here on a function that is only called directly has a signature of its own.
    (&[SIMPLIFY, WRAPPERS], 1),
    REMOVE_DATA,
    // The flow analysis is sharpest once polymorphic code has been copied, and only objects that
    // really exist are left. What it unboxes in the heap can then be unboxed in registers too.
    (&[SPECULATE_BY_FLOW, LAYOUT, REPRESENT], 1),
    REMOVE_DATA,
    // Unrolling would never settle, and sinking breaks up what the simplifier shares.
    (&[UNROLL, SIMPLIFY, PRUNE, SINK, REPRESENT], 1),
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
    fn spend(&mut self, size: usize) -> bool {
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
