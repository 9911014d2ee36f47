//! Loop vectorisation. A [`Kernel`] does most iterations of a counted loop, several at a time, and the
//! loop then does the rest.
//!
//! The body must be one straight run without checks, so versioning and if-conversion come first. Each
//! lane does just what one iteration did, so floats are neither reassociated nor fused.
//!
//! ```text
//! jump b1(0)                                     m = and(n, -4); kernel0(m, a, b); jump b1(m)
//! b1(i): less(i, n); set(a, i, get(b, i))        b1(i): less(i, n); set(a, i, get(b, i))
//! ```

mod dependences;
mod lanes;
mod reduction;

use super::body::Body;
use super::induction::{Affine, Induction};
use super::preheader::{Preheader, funnel};
use super::{Loop, each_function};
use crate::Context;
use lanes::Widener;
use sheer_ir::Arithmetic::{Add, Mul};
use sheer_ir::analysis::Dominators;
use sheer_ir::kernel::{Kernel, Reduction};
use sheer_ir::{Atom, Atoms, Comparison, Element, Exit, Function, Op, Program, Rep, Statement};

/// Why a loop is not vectorised.
pub type Obstacle = &'static str;

pub struct Plan {
    preheader: Preheader,
    /// What the loop starts with after the kernel.
    resumption: Atoms,
}

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    let mut remainders = Vec::new();
    let changed = each_function(program, context, |program, function, loops| {
        let (dominators, before) = (Dominators::of(function), remainders.len());
        for shape in &loops {
            if let Ok(plan) = plan(program, function, shape, &dominators) {
                let rest = funnel(program, function, shape.entry, shape.head);
                let last = plan.preheader.install(function, shape.entry);
                function.blocks[last].exit = Exit::Jump(rest, plan.resumption);
                remainders.extend(&function.blocks[shape.head].params);
            }
        }
        remainders.len() > before
    });
    context.remainders.extend(remainders);
    changed
}

pub fn plan(
    program: &mut Program,
    function: &Function,
    shape: &Loop,
    dominators: &Dominators,
) -> Result<Plan, Obstacle> {
    let lane_bytes = lane_bytes(function, shape)?;
    let body = Body::of(program, function, shape);
    let mut induction = Induction::of(program, &body, dominators)
        .ok_or("it does not count up or down to a limit that is known before it")?;
    if !induction.is_straight() {
        return Err("its body has a branch, a check or a call");
    } else if !induction.is_unit() {
        return Err("its counter does not move by one");
    }
    let kernel = Kernel::new(lane_bytes);
    let batch = kernel.batch().into();
    let span = induction.require_span(batch);
    let count = induction.round_down(span, batch);
    let mut widener = Widener::new(induction, kernel, count);
    (shape.statements(function)).try_for_each(|statement| widener.statement(statement))?;
    let accumulator = widener.accumulator()?;
    widener.require_independence()?;
    let (mut induction, result) = widener.finish()?;

    let mut resumption = shape.start(function);
    for (index, value) in resumption.iter_mut().enumerate() {
        *value = match (body.step(index), accumulator) {
            (Some(step), _) => {
                let moved = induction.compute(Mul, count, step);
                induction.compute(Add, *value, moved)
            }
            (None, Some(reduction)) => combine(&mut induction, reduction, *value, result),
            (None, None) => unreachable!("a parameter that has no step is the accumulator"),
        };
    }
    Ok(Plan {
        preheader: induction.preheader,
        resumption,
    })
}

/// The size of the elements that a loop reads and writes.
fn lane_bytes(function: &Function, shape: &Loop) -> Result<u32, Obstacle> {
    let elements = shape.statements(function).filter_map(|one| match *one {
        Statement::Let(_, Op::Get(element) | Op::Set(element), _) => Some(element),
        _ => None,
    });
    let elements: Vec<Element> = elements.collect();
    let bytes = elements
        .first()
        .ok_or("it reads and writes no array")?
        .stride();
    let fits = |one: &Element| one.stride() == bytes && !matches!(one, Element::Unaligned(_));
    match elements.iter().all(fits) {
        true => Ok(bytes),
        false => Err("its elements are of several sizes"),
    }
}

fn combine(induction: &mut Induction, reduction: Reduction, a: Atom, b: Atom) -> Atom {
    let Induction {
        program, preheader, ..
    } = induction;
    let (if_less, otherwise) = match reduction {
        Reduction::Arithmetic(op) => return preheader.compute(program, op, a, b),
        Reduction::Minimum => (a, b),
        Reduction::Maximum => (b, a),
    };
    let less = preheader.emit(program, Op::Compare(Comparison::Less), &[a, b]);
    preheader.emit(program, Op::Select(Rep::Int), &[less, if_less, otherwise])
}

/// An element that each iteration reads or writes.
#[derive(Clone, Copy)]
struct Access {
    element: Element,
    array: Atom,
    index: Affine,
    writes: bool,
}
