//! Revisiting only what changed.
//!
//! Most of a large program settles in the first rounds of a stage, and a little of it takes many more.
//! So a round works on the components of the call graph that the last one changed, and on their
//! neighbours. The other functions are set aside, and stubs take their places. A pass sees a smaller
//! program, in which it must only leave the body of a stub as it is.
//!
//! A stub hides some chances, such as to change the signature of a function that it calls. So when
//! nothing else changes, one more round is over the whole program, and what that starts is followed up.

mod call_graph;
mod fingerprint;
mod shelf;

use crate::Context;
use crate::passes::thunks;
use call_graph::CallGraph;
use fingerprint::History;
use sheer_ir::Program;
use shelf::Shelf;

/// Nothing is set aside until one part in so many has settled. Less would not repay the review.
const MIN_SHARE: usize = 3;

/// The part of a program that a stage is still at work on.
#[derive(Default)]
pub struct Worklist {
    history: History,
    shelf: Shelf,
    /// Whether all that was set aside has been put back once.
    reviewed: bool,
}

impl Worklist {
    /// Whether the stage must go on even if its passes change nothing.
    pub fn owes_review(&self) -> bool {
        !(self.reviewed || self.shelf.is_empty())
    }

    /// Leaves in the program what has changed since the last time, and its neighbours. Says whether it
    /// moved any function.
    pub fn narrow(&mut self, program: &mut Program, context: &mut Context) -> bool {
        if self.shelf.is_empty() && thunks::need_whole(program, context) {
            return false;
        }
        let graph = CallGraph::of(program, &context.functions(program));
        let concerned = graph.around_changes(&mut self.history);
        if concerned.is_empty() {
            return self.owes_review() && self.widen(program);
        }
        let border = graph.border(concerned);
        if self.shelf.is_empty() && border.settled_size < graph.size() / MIN_SHARE {
            return false;
        }
        self.shelf.set_aside(program, &border.settled);
        self.shelf.put_back(program, &border.wanted);
        !(border.wanted.is_empty() && border.settled.is_empty())
    }

    /// Puts everything back, and says whether there was anything.
    pub fn widen(&mut self, program: &mut Program) -> bool {
        if self.shelf.is_empty() {
            return false;
        }
        std::mem::take(&mut self.shelf).put_back(program, &program.reachable());
        self.reviewed = true;
        true
    }
}
