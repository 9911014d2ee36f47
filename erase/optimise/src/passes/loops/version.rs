//! Loop versioning: making a loop's checks once, before it.
//!
//! An index that moves by a fixed stride is in bounds throughout if it is at both ends. Where all such
//! tests pass, a copy of the loop runs without those checks, and without what they kept in it that is
//! invariant. Otherwise the loop runs as it was, so a failure comes after just the same effects.
//!
//! ```text
//! b1(i): less(i, n); below(i, m); get(a, i)        if 0 <= i0 <= n - 1 < m
//!                                                  then b9(i): less(i, n); get(a, i) else b1
//! ```

use super::body::{Body, ExitTest, needs_no_test};
use super::induction::{Affine, Induction, MAX_STRIDE};
use super::preheader::{Preheader, funnel};
use super::{Branch, Loop, each_function, region};
use crate::Context;
use sheer_ir::Arithmetic::{Add, Rem, Sub};
use sheer_ir::analysis::Dominators;
use sheer_ir::{Atom, Atoms, Comparison, Exit, Function, Label, Op, Program, Statement};

/// The largest loop that is copied.
const MAX_SIZE: usize = 200;

pub struct Plan {
    preheader: Preheader,
    /// Each block whose test the copy does without, and the arm that it takes.
    assumed: Vec<(Label, Label)>,
    /// The blocks whose checks it keeps, and why.
    pub kept: Vec<(Label, &'static str)>,
}

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    each_function(program, context, |program, function, mut loops| {
        let dominators = Dominators::of(function);
        let gains = |plan: &Plan| !plan.assumed.is_empty();
        loops.retain(|shape| {
            plan(program, function, shape, &dominators).is_ok_and(|one| gains(&one))
        });
        if loops.is_empty() {
            return false;
        }
        let regions: Vec<&[Label]> = loops.iter().map(|shape| &shape.blocks[..]).collect();
        let regions = region::close(program, function, &regions);
        // Closing one loop may have renamed the invariants of another.
        for (shape, region) in loops.iter().zip(regions) {
            if let Ok(plan) = plan(program, function, shape, &dominators) {
                apply(program, function, shape, &region, plan);
            }
        }
        true
    })
}

fn apply(
    program: &mut Program,
    function: &mut Function,
    shape: &Loop,
    region: &[Label],
    plan: Plan,
) {
    let (start, hoisted) = (shape.start(function), plan.preheader.hoisted.clone());
    let copies = region::duplicate(program, function, region, hoisted);
    for (label, arm) in plan.assumed {
        function.blocks[copies[&label]].exit = Exit::Jump(copies[&arm], Atoms::new());
    }
    funnel(program, function, shape.entry, shape.head);
    let last = plan.preheader.install(function, shape.entry);
    function.blocks[last].exit = Exit::Jump(copies[&shape.head], start);
}

/// How to copy a loop, or why that cannot be done.
pub fn plan(
    program: &mut Program,
    function: &Function,
    shape: &Loop,
    dominators: &Dominators,
) -> Result<Plan, &'static str> {
    if !shape.is_innermost {
        return Err("the loop has another inside it");
    } else if shape.calls(function) || shape.defines_functions(function) {
        return Err("the loop calls or makes a function");
    } else if shape.size(function) > MAX_SIZE {
        return Err("the loop is too large to copy");
    }
    let body = Body::of(program, function, shape);
    let mut induction = Induction::of(program, &body, dominators)
        .ok_or("the loop does not count up or down to a limit that is known before it")?;
    let mut planner = Planner {
        span: induction.require_span(1),
        induction,
        dominators,
        is_certain: true,
        conditional: Vec::new(),
        assumed: Vec::new(),
        kept: Vec::new(),
    };
    shape.blocks.iter().for_each(|&label| planner.block(label));
    if planner.induction.preheader.is_hopeless {
        return Err("some check fails before the counter reaches its limit");
    }
    Ok(Plan {
        preheader: planner.induction.preheader,
        assumed: planner.assumed,
        kept: planner.kept,
    })
}

struct Planner<'a> {
    induction: Induction<'a>,
    dominators: &'a Dominators,
    span: Atom,
    /// Whether the first iteration can have left the loop, or forced anything, in no block so far.
    is_certain: bool,
    /// The arms of the branches on the counter, under which an index may have less room.
    conditional: Vec<Label>,
    assumed: Vec<(Label, Label)>,
    kept: Vec<(Label, &'static str)>,
}

impl Planner<'_> {
    fn block(&mut self, label: Label) {
        let (body, dominators) = (self.induction.body, self.dominators);
        let mut latches = body.shape.latches.iter();
        let is_reached = self.is_certain && latches.all(|&end| dominators.dominates(label, end));
        let block = &body.function.blocks[label];
        (block.statements.iter()).for_each(|statement| self.hoist(statement, is_reached));
        match body.exit_test(label) {
            _ if label == self.induction.counter.guard => {}
            Some(test) => match self.assume(label, test) {
                Ok(()) => self.assumed.push((label, test.stay)),
                Err(reason) => {
                    self.kept
                        .extend(body.is_check(test).then_some((label, reason)));
                    self.is_certain = false;
                }
            },
            None => {
                let stays = |&next: &Label| body.shape.contains(next);
                self.is_certain &= !matches!(block.exit, Exit::Call(_))
                    && block.exit.successors().iter().all(stays);
                if let Some(branch) = Branch::of(&block.exit).filter(|&one| self.is_on_counter(one))
                {
                    self.conditional.extend([branch.equal, branch.other]);
                }
            }
        }
    }

    fn is_on_counter(&mut self, branch: Branch) -> bool {
        let operands = match self.induction.body.definition(branch.on) {
            Some((Op::Compare(_), operands)) => operands,
            _ => std::slice::from_ref(&branch.on),
        };
        (operands.iter()).all(|&operand| self.induction.affine(operand).is_some())
    }

    /// What the first iteration is sure to reach can be done at once, after the same tests.
    fn hoist(&mut self, statement: &Statement, is_reached: bool) {
        let Induction {
            program,
            body,
            preheader,
            ..
        } = &mut self.induction;
        let Statement::Let(var, op, args) = statement else {
            return;
        };
        let args = preheader.invariants(body, args);
        let Some(args) = args.filter(|_| body.is_repeatable(program, *op)) else {
            return;
        };
        if !is_reached && !needs_no_test(program, *op, &args) {
            let Op::Length(_) = op else { return };
            let is_object = preheader.emit(program, Op::IsObject, &args);
            preheader.require(is_object, true);
        }
        preheader.hoist(program, *var, *op, args);
    }

    /// Makes the preheader require that a test passes in every iteration.
    fn assume(&mut self, label: Label, test: ExitTest) -> Result<(), &'static str> {
        let (
            body,
            ExitTest {
                comparison, holds, ..
            },
        ) = (self.induction.body, test);
        if (self.conditional.iter()).any(|&arm| self.dominators.dominates(arm, label)) {
            return Err("only some values of the counter lead to it");
        }
        let preheader = &mut self.induction.preheader;
        let (moving, fixed) = match test.operands.map(|one| preheader.invariant(body, one)) {
            [Some(a), Some(b)] => {
                preheader.compare(self.induction.program, comparison, [a, b], holds);
                return Ok(());
            }
            [None, Some(fixed)] => (0, fixed),
            [Some(fixed), None] => (1, fixed),
            [None, None] => return Err("the array, or its length, may change in the loop"),
        };
        let is_order = matches!(
            comparison,
            Comparison::Below | Comparison::Less | Comparison::AtMost
        );
        let index = self.induction.affine(test.operands[moving]);
        let index = index.filter(|_| is_order && body.is_check(test));
        let index = index.ok_or("its operand does not move with the counter by a fixed stride")?;
        let [low, high] = self.ends(label, index, comparison);
        // The numbers that pass are an interval, which reaches to one end of the order.
        let worst = if holds == (moving == 0) { high } else { low };
        let operands = if moving == 0 {
            [worst, fixed]
        } else {
            [fixed, worst]
        };
        (self.induction.preheader).compare(self.induction.program, comparison, operands, holds);
        Ok(())
    }

    /// The least and the greatest that an index is in a block, given that it does not wrap on the way.
    fn ends(&mut self, label: Label, index: Affine, order: Comparison) -> [Atom; 2] {
        let distance = self.last_distance(label);
        let mut ends = [
            self.induction.first(index),
            self.induction.at(index, distance),
        ];
        let Induction {
            program, preheader, ..
        } = &mut self.induction;
        let size = match index.stride {
            Atom::Int(stride @ ..0) => {
                ends.reverse();
                Atom::Int(-stride)
            }
            stride => stride,
        };
        preheader.within(program, size, 0, MAX_STRIDE);
        let less = match order {
            Comparison::Below => order,
            _ => Comparison::Less,
        };
        preheader.compare(program, less, [ends[1], ends[0]], false);
        ends
    }

    /// The greatest distance at which a block can run.
    fn last_distance(&mut self, label: Label) -> Atom {
        let (step, stay) = (self.induction.counter.step, self.induction.counter.stay);
        let mut last = self.induction.compute(Sub, self.span, Atom::Int(1));
        if let Atom::Int(_) = step {
            let beyond = self.induction.compute(Rem, last, step);
            last = self.induction.compute(Sub, last, beyond);
        }
        match self.dominators.dominates(stay, label) {
            true => last,
            false => self.induction.compute(Add, last, step),
        }
    }
}
