//! The function that the runtime enters to run a closure: for a call from C, or an uncaught exception.

use super::Output;
use crate::flat::{Block, Function, Instruction};
use sheer_ir::{Atom, Atoms, Call, Exit, Label, Op, Rep, Service};

pub fn add_respond(output: &mut Output) {
    let source = &output.program.source;
    if !source.has_printers && !source.foreign.iter().any(|it| it.exported) {
        return;
    }
    let name = output.fresh("respond", Rep::Pointer);
    let [closure, nothing] = ["closure", "_"].map(|name| output.fresh(name, Rep::Any));
    let mut function = Function::new(name, Block::new(Vec::new(), Exit::Unreachable));
    function.results.clear();
    // This frame stays, so that an unwinder finds the runtime's just above it.
    let last = Block::new(vec![nothing], Exit::Return(Atoms::new()));
    let (next, args) = (function.blocks.push(last), [Atom::Int(0)][..].into());
    let fetch = Op::Runtime(Service::CallClosure);
    let entry = &mut function.blocks[Label::ENTRY];
    entry.statements = vec![Instruction::Compute(closure, fetch, Atoms::new())];
    let call = Call::new(closure.into(), args, Some(next), Default::default());
    entry.exit = Exit::Call(call);
    output.name_code(name, output.program.functions.len());
    output.program.respond = Some(output.program.functions.push(function));
}
