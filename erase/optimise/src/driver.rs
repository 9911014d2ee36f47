//! Running the passes of a stage, and keeping the analyses in step with the program.

use crate::Pass;
use crate::context::{Changes, Context};
use crate::worklist::Worklist;
use sheer_ir::{Program, verify};

/// The most rounds in which a stage may settle.
const MAX_ROUNDS: usize = 16;
/// The round in which what was set aside is reviewed, even if other code has not settled.
const LATEST_REVIEW: usize = 12;

/// Passes that run in turn.
pub enum Stage {
    Once(&'static [Pass]),
    /// Until none changes anything, for at most so many rounds.
    Repeat(&'static [Pass], usize),
    /// Until none changes anything, each round on what the [`Worklist`] leaves. The first is the simplifier.
    Settle(&'static [Pass]),
}

pub struct Driver<'a, F> {
    program: &'a mut Program,
    context: Context,
    observe: F,
}

impl<'a, F: FnMut(&Pass, &Program)> Driver<'a, F> {
    pub fn new(program: &'a mut Program, observe: F) -> Self {
        Self {
            program,
            context: Context::default(),
            observe,
        }
    }

    pub fn stage(&mut self, stage: &Stage) {
        match *stage {
            Stage::Once(passes) => _ = self.round(passes),
            Stage::Repeat(passes, rounds) => _ = (0..rounds).all(|_| self.round(passes)),
            Stage::Settle(passes) => self.settle(passes),
        }
    }

    fn round(&mut self, passes: &[Pass]) -> bool {
        (passes.iter()).fold(false, |changed, pass| self.pass(pass) | changed)
    }

    fn settle(&mut self, passes: &[Pass]) {
        let (mut worklist, mut idle) = (Worklist::default(), 0);
        'rounds: for round in 0..MAX_ROUNDS {
            for (index, pass) in passes.iter().enumerate() {
                idle = if self.pass(pass) { 0 } else { idle + 1 };
                let is_settled = idle >= passes.len();
                if is_settled && !worklist.owes_review() {
                    break 'rounds;
                }
                // Functions move just after the simplifier, when nothing is dead and no variable is marked.
                let moved = match index {
                    1.. => false,
                    0 if worklist.owes_review() && (is_settled || round >= LATEST_REVIEW) => {
                        worklist.widen(self.program)
                    }
                    0 => worklist.narrow(self.program, &mut self.context),
                };
                if moved {
                    self.changed(Changes::Functions, "the worklist");
                    idle = 0;
                }
            }
        }
        if worklist.widen(self.program) {
            self.changed(Changes::Functions, "the worklist");
        }
    }

    /// Runs a pass, and says whether it changed anything.
    fn pass(&mut self, pass: &Pass) -> bool {
        let changed = (pass.run)(self.program, &mut self.context);
        if changed {
            self.changed(pass.changes, pass.name);
        }
        (self.observe)(pass, self.program);
        changed
    }

    fn changed(&mut self, changes: Changes, by: &str) {
        self.context.invalidate(changes);
        debug_assert_eq!(verify(self.program), Ok(()), "after {by}");
    }
}
