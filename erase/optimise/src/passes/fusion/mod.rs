//! Fusion: a function that walks a lazy list is merged with the code that makes the list.
//!
//! The consumer is cut where it forces the list, and the variables that are live there are its
//! *state*. The producer is copied, to take that state. Where it returned a cell, it now runs the
//! consumer's code for that cell, and the rest of the list is a function of the state and no longer a
//! thunk. This is the fixed point promotion of Ohori and Sasano, "Lightweight Fusion by Fixed Point
//! Promotion". Everything is evaluated when it was before, and no more often.
//!
//! ```text
//! sum(n, xs): force xs; Cons(x, r) -> sum(n + x, r)       step(n, x, k): k(n + x)
//! from(i): define t: from(i + 1); return Cons(i, t)       from'(i, n): define k(m): from'(i + 1, m)
//! define t: from(1); sum(0, t)                                         step(n, i, k)
//! ```
//!
//! The simplifier makes one function of the pieces. That may be a consumer or a producer again, so a
//! pipeline melts over several rounds. Until they end, other passes leave consumers as they are.

mod consumer;
mod producer;
mod rewrite;
mod twins;

use crate::Context;
use crate::analysis::occurrences::{Location, Occurrences};
use crate::analysis::streams::Streams;
use crate::budget::Gain;
use crate::rewrite::{copy, total_size};
use consumer::Consumer;
use cranelift_entity::{EntityRef, EntitySet};
use producer::Producer;
use sheer_ir::analysis::{Callees, Census, Constructions};
use sheer_ir::{Atom, Call, Exit, Func, Program, Statement, Var};

/// The most code that is copied for one fusion.
const MAX_COPIED: usize = 400;
/// The same where the list ends with an unknown one, as in most code that only joins texts.
const MAX_COPIED_IF_OPEN: usize = 120;
/// The most cells of a producer that does not recur, whose consumer is in effect unrolled.
const MAX_UNROLLED: usize = 4;
/// The most functions that may hand a list on to its consumer.
const MAX_WRAPPERS: usize = 3;
/// What a copy costs its account for each unit of size, so that recursion is soon stopped.
const PRICE: usize = 4;

/// The program as the pass found it.
struct Facts<'a> {
    callees: &'a Callees,
    census: &'a Census,
    constructions: Constructions,
    occurrences: Occurrences,
    streams: Streams,
    recursive: &'a EntitySet<Var>,
    /// The functions that have changed since, and so must wait for the next round.
    stale: EntitySet<Func>,
}

/// What to do at a call.
enum Plan {
    Fuse(Box<(Consumer, Producer)>),
    /// The callee only passes the list on. Once it is inlined, the consumer will be in sight.
    Inline(Func),
}

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    if !program.lazy {
        return false;
    }
    let (census, callees) = (&*context.census(program), &*context.callees(program));
    let recursive = &*context.recursive(program);
    let (streams, (occurrences, constructions)) = rayon::join(
        || Streams::of(program, callees),
        || {
            let constructions = Constructions::of(program, &callees.functions);
            (Occurrences::of(program, callees), constructions)
        },
    );
    let mut facts = Facts {
        callees,
        census,
        constructions,
        occurrences,
        streams,
        recursive,
        stale: EntitySet::new(),
    };
    let first_new = program.vars.len();
    for &func in callees.functions.iter().rev() {
        for label in program.functions[func].blocks.keys() {
            if let Some((plan, cost)) = facts.plan(program, (func, label))
                && let Exit::Call(call) = &mut program.functions[func].blocks[label].exit
                && (context.budget).spend(&mut call.account, Gain::Specialises, PRICE * cost)
            {
                facts.carry_out(program, (func, label), plan);
                facts.stale.insert(func);
            }
        }
    }
    context.streams = facts.streams.parameters();
    (context.streams).extend((first_new..program.vars.len()).map(Var::new));
    !facts.stale.is_empty()
}

impl Facts<'_> {
    /// What to do at the end of a block, and how much code that copies.
    fn plan(&self, program: &Program, site: Location) -> Option<(Plan, usize)> {
        let Exit::Call(call) = &program.functions[site.0].blocks[site.1].exit else {
            return None;
        };
        let callee = self.callees.direct(call)?;
        let mut pairs = program.functions[callee].params().iter().zip(&call.args);
        pairs.find_map(|(&param, &list)| self.plan_for(program, site, callee, param, list))
    }

    fn plan_for(
        &self,
        program: &Program,
        site: Location,
        callee: Func,
        param: Var,
        list: Atom,
    ) -> Option<(Plan, usize)> {
        if self.callees.thunk(list).is_none() && self.constructions.get(list).is_none() {
            return None;
        }
        let passed_on = |&param: &Var| {
            (self.streams.sole_receiver(param)).filter(|_| self.census.count(param) == 1)
        };
        let mut params = std::iter::successors(Some(param), passed_on).take(1 + MAX_WRAPPERS);
        let walked = params.find(|&param| self.streams.walker(param).is_some())?;
        let (walker, links) = self.streams.walker(walked)?;
        if (self.occurrences.enclosing(site.0)).any(|outer| outer == callee || outer == walker) {
            return None;
        }
        let producer = Producer::of(self, program, site, list, links)?;
        let consumer = Consumer::of(self, program, walker, walked, links)?;
        let is_private = self.census.count(program.functions[walker].name) == consumer.mentions + 1;
        let copies = usize::from(!is_private) + usize::from(producer.is_open);
        let twins = match consumer.returns.is_empty() {
            true => 0,
            false => twins::size(self, program, &producer)?,
        };
        let cost = producer.copied + twins + copies * consumer.size;
        let is_worth_it = match (producer.recurs, producer.is_open) {
            (true, false) => cost <= MAX_COPIED,
            (true, true) => cost <= MAX_COPIED_IF_OPEN,
            (false, false) => {
                producer.cells.len() <= MAX_UNROLLED
                    && cost + producer.cells.len().saturating_sub(1) * consumer.size
                        <= MAX_COPIED_IF_OPEN
            }
            (false, true) => false,
        };
        match walked == param {
            _ if !is_worth_it => None,
            true => Some((Plan::Fuse((consumer, producer).into()), cost)),
            false => {
                let size = total_size(program, callee);
                (size <= MAX_COPIED && !self.recursive.contains(program.functions[callee].name))
                    .then_some((Plan::Inline(callee), size))
            }
        }
    }

    fn carry_out(&self, program: &mut Program, (func, label): Location, plan: Plan) {
        let Exit::Call(call) = program.functions[func].blocks[label].exit.clone() else {
            unreachable!("a plan is for a call");
        };
        let (groups, call) = match plan {
            Plan::Fuse(pair) => rewrite::fuse(program, self, &pair.0, &pair.1, call),
            Plan::Inline(wrapper) => {
                let copy = copy(program, wrapper);
                let callee = program.functions[copy].name.into();
                (vec![vec![copy]], Call { callee, ..call })
            }
        };
        for &outermost in groups.iter().flatten() {
            for inner in program.nested_from(outermost) {
                (program.functions[inner].calls_mut()).for_each(|own| own.account = call.account);
            }
        }
        let block = &mut program.functions[func].blocks[label];
        (block.statements).extend(groups.into_iter().map(Statement::Functions));
        block.exit = Exit::Call(call);
    }
}
