//! If-conversion: in a loop, a branch that only chooses between numbers becomes a select.
//!
//! Such a branch is a minimum, a count or a clamp, which depends on the data and is often mispredicted.
//! Without it the body may be one straight run, which can be unrolled or vectorised.
//!
//! ```text
//! switch c [1 -> b2, 0 -> b3]                      y = add(x, 1); z = select(c, y, x)
//! b2: y = add(x, 1); jump b4(y)   b3: jump b4(x)
//! ```

use super::body::Body;
use super::{Branch, each_function};
use crate::Context;
use crate::rewrite::substitute;
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use sheer_ir::{Arithmetic, Atom, Atoms, Comparison, Effect, Exit, FloatOp, Function, Label, Op};
use sheer_ir::{Program, Rep, Statement, Var};
use std::mem;

/// The most operations in the two arms together, and the most values that they choose.
const MAX_SPECULATED: usize = 4;
const MAX_CHOSEN: usize = 3;

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    let mut values = FxHashMap::default();
    let changed = each_function(program, context, |program, function, loops| {
        let mut arrivals: SecondaryMap<Label, usize> = SecondaryMap::new();
        let exits = function.blocks.values().map(|block| &block.exit);
        (exits.flat_map(Exit::successors)).for_each(|target| arrivals[target] += 1);
        let mut branches = Vec::new();
        for shape in loops.iter().filter(|shape| shape.is_innermost) {
            let body = Body::of(program, function, shape);
            branches.extend(shape.blocks.iter().rev().filter_map(|&label| {
                let branch = Branch::of(&function.blocks[label].exit)?;
                let varies = !body.is_invariant(branch.on);
                let op = body.definition(branch.on).map(|definition| definition.0);
                let is_boolean = matches!(op, Some(Op::Compare(_)));
                (varies && !matches!(op, Some(Op::Tag(_)))).then_some((label, branch, is_boolean))
            }));
        }
        let convert = |&(label, branch, is_boolean): &(Label, Branch, bool)| {
            let Some(join) = diamond(program, function, branch) else {
                return false;
            };
            flatten(program, function, (label, branch, is_boolean), join);
            arrivals[join] -= 1;
            if arrivals[join] == 1 {
                absorb(function, label, join, &mut values);
            }
            true
        };
        branches.iter().map(convert).filter(|&done| done).count() > 0
    });
    substitute(program, &context.functions(program), &values);
    changed
}

/// The block that both arms jump to, if they are cheap enough to run both.
fn diamond(program: &Program, function: &Function, branch: Branch) -> Option<Label> {
    let [yes, no] = [branch.equal, branch.other].map(|arm| &function.blocks[arm]);
    let (Exit::Jump(join, left), Exit::Jump(other, right)) = (&yes.exit, &no.exit) else {
        return None;
    };
    let is_cheap = |statement: &Statement| match *statement {
        Statement::Let(_, Op::Construct(_) | Op::Runtime(_) | Op::FloatToInt, _) => false,
        Statement::Let(_, Op::Float(FloatOp::Div | FloatOp::Sqrt), _) => false,
        Statement::Let(_, op, _) => op.effect(&program.shapes) == Effect::None,
        Statement::Functions(_) => false,
    };
    let statements = || yes.statements.iter().chain(&no.statements);
    let chosen = || left.iter().zip(right).filter(|(a, b)| a != b);
    let is_number = |&atom: &Atom| program.rep(atom) == Rep::Int || program.rep(atom).is_raw();
    let is_worth_it = join == other
        && statements().count() <= MAX_SPECULATED
        && statements().all(is_cheap)
        && chosen().count() <= MAX_CHOSEN
        && chosen().all(|(a, b)| is_number(a) && is_number(b));
    is_worth_it.then_some(*join)
}

fn flatten(program: &mut Program, function: &mut Function, at: (Label, Branch, bool), join: Label) {
    let (label, branch, is_boolean) = at;
    let like: Var = branch.on.var().expect("it varies");
    let (mut statements, mut condition) = (Vec::new(), branch.on);
    let emit = |program: &mut Program, statements: &mut Vec<Statement>, op: Op, args: &[Atom]| {
        let var = program.var_for(like, op.result(&program.shapes));
        statements.push(Statement::Let(var, op, args.into()));
        Atom::Var(var)
    };
    let arms = branch.arms().filter(|_| is_boolean).unwrap_or_else(|| {
        let operands = [branch.on, Atom::Int(branch.value)];
        condition = emit(
            program,
            &mut statements,
            Op::Compare(Comparison::Same),
            &operands,
        );
        [branch.equal, branch.other]
    });
    let [yes, no] = arms.map(|arm| mem::take(&mut function.blocks[arm]));
    statements.extend(yes.statements.into_iter().chain(no.statements));
    let mut args = Atoms::new();
    for (a, b) in yes.exit.operands().zip(no.exit.operands()) {
        args.push(match (a, b) {
            _ if a == b => a,
            (Atom::Int(1), Atom::Int(0)) => condition,
            (Atom::Int(0), Atom::Int(1)) => emit(
                program,
                &mut statements,
                Op::Int(Arithmetic::Xor),
                &[condition, Atom::Int(1)],
            ),
            _ => emit(
                program,
                &mut statements,
                Op::Select(program.rep(a)),
                &[condition, a, b],
            ),
        });
    }
    function.blocks[label].statements.extend(statements);
    function.blocks[label].exit = Exit::Jump(join, args);
}

/// Appends a block to the only one that jumps to it, and notes what its parameters are.
fn absorb(function: &mut Function, label: Label, join: Label, values: &mut FxHashMap<Var, Atom>) {
    let joined = mem::take(&mut function.blocks[join]);
    let block = &mut function.blocks[label];
    values.extend(joined.params.into_iter().zip(block.exit.operands()));
    block.statements.extend(joined.statements);
    block.exit = joined.exit;
}
