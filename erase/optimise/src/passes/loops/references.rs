//! Keeping a mutable field in a register across a loop that makes no calls.
//!
//! The loop reads a new cell of its own in place of the field, and writes both, so that nothing need be
//! done where it is left. `register-promotion` then removes the cell.
//!
//! ```text
//! jump b1()                               x0 = Ref.0(r); own = new Ref(x0); jump b1()
//! b1: x = Ref.0(r); set Ref.0(r, y)       b1: x = Ref.0(own); set Ref.0(r, y); set Ref.0(own, y)
//! ```

use super::body::{Body, may_change};
use super::{Loop, each_function};
use crate::Context;
use sheer_ir::analysis::Constructions;
use sheer_ir::{Atom, Effect, Function, Op, Program, Rep, Shape, ShapeData, ShapeKind};
use sheer_ir::{Statement, Var, atoms};
use std::mem;

/// The most fields for one loop.
const MAX_KEPT: usize = 6;

/// An object, and a field of its shape.
type Cell = (Var, Shape, u32);

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    let constructions = Constructions::of(program, &context.functions(program));
    each_function(program, context, |program, function, loops| {
        let (mut done, mut changed) = (Vec::new(), false);
        for shape in loops.iter().rev() {
            let mut cells = cells(program, &constructions, function, shape);
            cells.retain(|cell| !done.contains(&cell.0));
            for cell in cells.into_iter().take(MAX_KEPT) {
                done.push(shadow(program, function, shape, cell));
                changed = true;
            }
        }
        changed
    })
}

/// The fields that a loop reads and writes, and that nothing in it writes by another name. Those that
/// it only reads are invariant.
fn cells(program: &Program, made: &Constructions, function: &Function, shape: &Loop) -> Vec<Cell> {
    let (body, mut cells) = (Body::of(program, function, shape), Vec::new());
    if body.runs_other_code {
        return cells;
    }
    let operations = || {
        shape
            .statements(function)
            .filter_map(|statement| match statement {
                Statement::Let(_, op, args) => Some((*op, args.first().copied())),
                Statement::Functions(_) => None,
            })
    };
    let are_apart = |a, b| made.get(a).is_some() && made.get(b).is_some();
    for (read, object) in operations() {
        if let (Op::Field(layout, index), Some(object @ Atom::Var(var))) = (read, object)
            && program.rep(object) == Rep::Object(layout)
            && body.is_invariant(object)
            && !body.is_repeatable(program, read)
            && !cells.contains(&(var, layout, index))
            && operations().all(|(op, other)| match (op, other) {
                _ if op.effect(&program.shapes) != Effect::Writes || !may_change(op, read) => true,
                (Op::SetField(..), Some(other)) => other == object || are_apart(other, object),
                _ => false,
            })
        {
            cells.push((var, layout, index));
        }
    }
    cells
}

/// Returns the new cell.
fn shadow(program: &mut Program, function: &mut Function, shape: &Loop, cell: Cell) -> Var {
    let (object, layout, index) = cell;
    let field = program.shapes[layout].fields[index as usize];
    let reference = program.shapes.shapes.push(ShapeData {
        name: program.shapes[Shape::REF].name,
        kind: ShapeKind::Ref,
        fields: vec![field],
    });
    let [first, own] = [field.rep, Rep::Object(reference)].map(|rep| program.var_for(object, rep));
    function.blocks[shape.entry].statements.extend([
        Statement::Let(first, Op::Field(layout, index), atoms(&[object])),
        Statement::Let(own, Op::Construct(reference), atoms(&[first])),
    ]);
    for &label in &shape.blocks {
        let statements = &mut function.blocks[label].statements;
        for statement in mem::take(statements) {
            match statement {
                Statement::Let(var, op, ref args) if args.first() == Some(&object.into()) => {
                    if op == Op::Field(layout, index) {
                        statements.push(Statement::Let(
                            var,
                            Op::Field(reference, 0),
                            atoms(&[own]),
                        ));
                        continue;
                    } else if op == Op::SetField(layout, index) {
                        let (unit, args) = (program.var_like(var), [own.into(), args[1]].into());
                        statements.push(Statement::Let(unit, Op::SetField(reference, 0), args));
                    }
                }
                _ => {}
            }
            statements.push(statement);
        }
    }
    own
}
