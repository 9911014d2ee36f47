//! The code that takes a thunk through the states of [`sheer_runtime::abi::thunk`].

use super::Output;
use super::plan::Plan;
use crate::flat::{self, Instruction};
use sheer_ir::analysis::Selector;
use sheer_ir::{Atom, Exit, Function, Op, Rep, Service, Var};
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
        block.statements.extend([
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
        .statements
        .push(Instruction::Compute(nothing, fail, [message][..].into()));
    output
        .program
        .functions
        .push(flat::Function::new(name, entry));
}

/// The header of a thunk that waits. The first `floats` of its captures are raw.
pub fn header(output: &Output, thunk: &Function, captures: &[Var], floats: usize) -> Header {
    let selector = match captures {
        [_] => Selector::of(&output.program.source, thunk),
        _ => None,
    };
    let position = selector.map(|one| output.layouts.position(one.shape, one.index));
    let tag = position.and_then(|position| u16::try_from(position + 1).ok());
    Header::new(
        Kind::Thunk,
        tag.unwrap_or(0),
        1 + floats,
        1 + captures.len(),
    )
}
