//! The code that takes a thunk through the states of [`sheer_runtime::abi::thunk`].

use super::Output;
use super::plan::Plan;
use crate::flat::{self, Instruction};
use sheer_erase::ir::{Atom, Exit, Function, Label, Op, Rep, Service, Step, Var};
use sheer_runtime::abi::{Header, Kind, thunk};

/// What follows the reading of a thunk's captures.
pub fn enter(plan: &Plan, thunk: Var) -> [Instruction; 2] {
    let black_hole = plan.black_hole.expect("a program with thunks has one");
    [
        Instruction::SetHeader(thunk.into(), thunk::RUNNING),
        Instruction::Store(thunk.into(), 0, black_hole.into()),
    ]
}

/// Stores the value that a block of a thunk returns, if it does.
pub fn update(block: &mut flat::Block, thunk: Var) {
    if let Exit::Return(results) = &block.exit {
        block.steps.extend([
            Instruction::SetHeader(thunk.into(), thunk::DONE),
            Instruction::Store(thunk.into(), 0, results[0]),
        ]);
    }
}

/// Adds the code that a thunk runs if it is forced while it is running.
pub fn add_black_hole(output: &mut Output, plan: &Plan) {
    let Some(name) = plan.black_hole else { return };
    let message = output.program.source.texts.push(b"<<loop>>"[..].into());
    let message = output.without_text(Atom::Text(message));
    let (thunk, nothing) = (output.fresh("thunk", Rep::Any), output.fresh("_", Rep::Int));
    let mut entry = flat::Block::new(vec![thunk], Exit::Unreachable);
    let fail = Op::Runtime(Service::Error);
    entry
        .steps
        .push(Instruction::Compute(nothing, fail, [message][..].into()));
    output
        .program
        .functions
        .push(flat::Function::new(name, entry));
}

/// The header of a thunk that waits. The first `floats` of its captures are raw.
pub fn header(output: &Output, thunk: &Function, captures: &[Var], floats: usize) -> Header {
    let position = match captures {
        &[record] => selected_position(output, thunk, record),
        _ => None,
    };
    let tag = position.and_then(|position| u16::try_from(position + 1).ok());
    Header::new(
        Kind::Thunk,
        tag.unwrap_or(0),
        1 + floats,
        1 + captures.len(),
    )
}

/// Where the field lies that a thunk gives or forces, if all else that it does is to force `record`.
fn selected_position(output: &Output, thunk: &Function, record: Var) -> Option<u32> {
    let (mut label, mut records, mut fields) = (Label::ENTRY, vec![record], Vec::new());
    let result = loop {
        let block = &thunk.blocks[label];
        for step in &block.steps {
            match *step {
                Step::Let(_, Op::Tag(family), _)
                    if output.program.source.shapes[family].arities.len() == 1 => {}
                Step::Let(var, Op::Field(shape, index), ref args)
                    if records.contains(&args[0].var()?)
                        && !output.program.source.shapes[shape].is_mutable() =>
                {
                    fields.push((var, output.layouts.position(shape, index)));
                }
                _ => return None,
            }
        }
        let next = match (&block.exit, block.exit.forced()) {
            (_, Some((Atom::Var(word), Some(next)))) if word == record => {
                records.push(thunk.blocks[next].params[0]);
                next
            }
            (_, Some((word, next))) if next.is_none_or(|next| only_returns(thunk, next)) => {
                break word;
            }
            (Exit::Return(results), _) => break results[0],
            (Exit::Switch(switch), _)
                if block.exit.successors().len() == 1 && switch.default.is_none() =>
            {
                switch.cases[0].1
            }
            _ => return None,
        };
        label = next;
    };
    let field = fields.into_iter().find(|field| result == field.0.into());
    field.map(|field| field.1)
}

fn only_returns(thunk: &Function, label: Label) -> bool {
    let block = &thunk.blocks[label];
    block.steps.is_empty()
        && matches!(&block.exit, Exit::Return(results) if results[0] == block.params[0].into())
}
