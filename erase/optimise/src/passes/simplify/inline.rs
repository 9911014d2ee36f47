//! Which calls to inline. Each is judged by itself: by how hot it is, by the size of its callee, and
//! by how many calls in there its arguments would make direct.

use super::{Definition, Frame, Simplified, Simplifier, Source};
use crate::budget::Gain;
use sheer_ir::{Account, Atom, Function, Op, Sharing};
use sheer_source::Span;

/// A body of this size is no larger than a call, and is inlined for nothing.
const TINY: usize = 8;
/// Inlined in any function.
const SMALL: usize = 20;
/// Inlined in a loop or a recursive function.
const MEDIUM: usize = 64;
/// What may be copied for each call inside the callee that becomes direct.
const PER_CALL: usize = 120;
/// Inlined if it returns functions, which its caller can then see.
const MAKER: usize = 300;
/// Inlined if it makes functions from known ones: that is how a functor is specialised.
const LARGE: usize = 4000;
/// The same at the top level, where the copy is made once and its unused functions are dropped.
const HUGE: usize = 100_000;
/// A loop or a function stops taking in bodies at this size, since allocating its registers gets slow.
const FULL: usize = 3000;
/// The most copies that are made one inside another.
const MAX_DEPTH: usize = 24;

/// How often some code is likely to run.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Heat {
    /// At the top level.
    Once,
    /// In a function.
    Often,
    /// In a loop or a recursive function.
    Hot,
}

impl Heat {
    fn limit(self) -> usize {
        match self {
            Heat::Once => 0,
            Heat::Often => SMALL,
            Heat::Hot => MEDIUM,
        }
    }
}

/// How some code came to be where it is.
#[derive(Clone, Copy)]
pub enum Origin {
    /// It was there, and its calls keep their accounts.
    Input,
    Copied {
        /// How many copies, one inside another, led to it.
        depth: usize,
        /// The account of the call that it was copied to.
        payer: Option<Account>,
        /// Whether that also pays for the calls in the functions that the code defines. Those of a
        /// functor that is applied at the top level pay for themselves, as if they were written there.
        for_functions: bool,
    },
}

impl Origin {
    /// The origin of the functions that code of this origin defines.
    pub fn of_functions(self) -> Self {
        match self {
            Origin::Copied {
                for_functions: false,
                ..
            } => Origin::Copied {
                depth: 0,
                payer: None,
                for_functions: true,
            },
            other => other,
        }
    }
}

/// Where some code stands in the new function.
#[derive(Clone, Copy)]
pub struct Site {
    /// Its results are the new function's.
    pub tail: bool,
    /// The new function catches what it raises.
    pub catching: bool,
    pub heat: Heat,
    /// How large the new function was at the head of the outermost loop around it, if there is one.
    pub loop_start: Option<usize>,
    /// How many copies, one inside another, led to it.
    pub depth: usize,
    pub account: Option<Account>,
    /// That of the call whose result is its result.
    pub shared: Sharing,
    pub span: Span,
}

impl Simplifier<'_> {
    /// Whether to move a function to the one call that it has.
    pub(super) fn should_move(&self, callee: &Source, site: Site) -> bool {
        callee.body.size() <= self.room(site)
            && site.shared != Sharing::Whole
            && !(site.catching && self.is_lazy(callee.frame, &callee.body))
    }

    /// The origin of a copy of `callee` at a site, if that is worth making and has been paid for.
    pub(super) fn inlining(
        &mut self,
        callee: &Simplified,
        args: &[Atom],
        site: &mut Site,
    ) -> Option<Origin> {
        if callee.calls_itself || site.depth >= MAX_DEPTH || site.shared == Sharing::Whole {
            return None;
        }
        let is_functor = callee.returns_code && site.heat == Heat::Once;
        let (gain, cost) = match callee.size {
            size if size <= TINY + args.len() && site.depth < MAX_DEPTH / 3 => (Gain::SavesCall, 0),
            _ if !callee.can_return => return None,
            size if size <= self.specialising_limit(callee, args, site.heat) => match is_functor {
                true => (
                    Gain::Specialises,
                    callee.body.size() + size / (HUGE / LARGE),
                ),
                false => (Gain::Specialises, size),
            },
            // To copy a recursion saves only the call that starts it.
            _ if callee.breaks_cycle || callee.defines_recursion => return None,
            size if size <= site.heat.limit().min(self.room(*site)) => (Gain::SavesCall, size),
            _ => return None,
        };
        let paid = !(site.catching && self.is_lazy(Frame::OUTPUT, &callee.body))
            && self.budget.spend(&mut site.account, gain, cost);
        paid.then_some(Origin::Copied {
            depth: site.depth + 1,
            payer: site.account,
            for_functions: !is_functor,
        })
    }

    /// The largest that a callee may be, for the functions that it is given or that it returns.
    fn specialising_limit(&self, callee: &Simplified, args: &[Atom], heat: Heat) -> usize {
        let code = || (args.iter().zip(&callee.demands)).filter(|&(&arg, _)| self.holds_code(arg));
        let made_direct: usize = code().map(|(_, &demand)| usize::from(demand)).sum();
        match (callee.returns_code, code().next().is_some()) {
            (false, _) if callee.breaks_cycle => 0,
            _ if callee.in_cycle => 0,
            (true, true) if heat == Heat::Once => HUGE,
            (true, true) => LARGE,
            (true, false) => MAKER,
            _ if made_direct > 0 => LARGE.min(MEDIUM + made_direct * PER_CALL),
            _ => 0,
        }
    }

    /// How much more the loop or function around a site can take. The top level is cut into pieces
    /// later, so there each call has all the room, however much code came before it.
    fn room(&self, site: Site) -> usize {
        match site.loop_start {
            None if site.heat == Heat::Once && self.builder.is_main => FULL,
            start => FULL.saturating_sub(self.builder.size - start.unwrap_or(0)),
        }
    }

    /// Whether a body makes or forces thunks. Under a handler none of that could be done early, so
    /// there it is better off in a function of its own.
    fn is_lazy(&self, frame: Frame, body: &Function) -> bool {
        body.calls().any(|(_, call)| call.forces)
            || (body.children()).any(|child| self.body(frame, child).is_thunk())
    }

    /// Whether an operand is a known function, or an object with one a few fields down.
    pub(super) fn holds_code(&self, atom: Atom) -> bool {
        self.holds_code_within(atom, 3)
    }

    fn holds_code_within(&self, atom: Atom, depth: usize) -> bool {
        match self.definition(atom) {
            Definition::Function(_) => true,
            Definition::Operation(Op::Construct(shape), fields) if depth > 0 => {
                !self.program.shapes[*shape].is_mutable()
                    && fields
                        .iter()
                        .take(64)
                        .any(|&field| self.holds_code_within(field, depth - 1))
            }
            _ => false,
        }
    }
}
