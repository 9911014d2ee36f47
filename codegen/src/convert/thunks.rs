//! The code that takes a thunk through the states of [`sheer_runtime::abi::thunk`].

use super::Output;
use super::plan::Plan;
use crate::flat::{self, Instruction, Thunks};
use cranelift_entity::{EntitySet, SecondaryMap};
use sheer_ir::analysis::{Callees, Selector};
use sheer_ir::{Atom, Block, Call, Exit, Func, Function, Label, Op, Program, Rep, Service};
use sheer_ir::{Switch, Var, atoms};
use sheer_runtime::abi::thunk::{self, Outcome};
use sheer_runtime::abi::{Header, Kind};

/// The functions that may end by forcing a word, themselves or in what they call last.
pub fn tail_forcing(program: &Program, callees: &Callees) -> EntitySet<Func> {
    let mut callers: SecondaryMap<Func, Vec<Func>> = SecondaryMap::new();
    let mut pending = Vec::new();
    for &func in callees.functions.iter().filter(|_| program.lazy) {
        let calls = program.functions[func].calls().map(|(_, call)| call);
        for call in calls.filter(|call| call.next.is_none()) {
            match callees.direct(call) {
                Some(callee) => callers[callee].push(func),
                None => pending.push(func),
            }
        }
    }
    let mut found = EntitySet::new();
    while let Some(func) = pending.pop() {
        if found.insert(func) {
            pending.append(&mut callers[func]);
        }
    }
    found
}

/// Makes a thunk wait for the results of its tail calls, so that it can store them. Where one may be
/// another thunk, it forces that as its last act.
pub fn stop_tail_calls(program: &mut Program, plan: &Plan, thunk: &mut Function) {
    let tail_calls = thunk.calls().filter(|(_, call)| call.next.is_none());
    let tail_calls: Vec<(Label, Call)> = tail_calls.map(|(at, call)| (at, call.clone())).collect();
    for (label, call) in tail_calls {
        let value = program.var_for(thunk.name, thunk.results[0]);
        let last = Block::new(vec![value], Exit::Return(atoms(&[value])));
        let callee = plan.callees.direct(&call);
        if callee.is_some_and(|callee| !plan.tail_forcing.contains(callee)) {
            thunk.continue_call(label, last);
            continue;
        }
        let mut force = Call::force(call.callee, Some(thunk.blocks.push(last)), call.span);
        force.args.push(thunk.name.into());
        if call.forces {
            thunk.blocks[label].exit = Exit::Call(force);
        } else {
            let result = program.var_for(thunk.name, Rep::Any);
            force.callee = result.into();
            thunk.continue_call(label, Block::new(vec![result], Exit::Call(force)));
        }
    }
    thunk.tidy();
}

/// What follows the reading of a thunk's captures.
pub fn enter(shared: Thunks, thunk: Var) -> [Instruction; 2] {
    [
        Instruction::SetHeader(thunk.into(), thunk::RUNNING),
        Instruction::Store(thunk.into(), 0, shared.entered.into()),
    ]
}

/// Stores what a block of a thunk returns or raises. A raise further in looks for the thunk among the
/// roots of its frame, so it is kept there even on a path that cannot return.
pub fn update(shared: Thunks, block: &mut flat::Block, thunk: Var) {
    let thunk = Atom::Var(thunk);
    match &block.exit {
        Exit::Return(results) => block.statements.extend([
            Instruction::SetHeader(thunk, thunk::DONE),
            Instruction::Store(thunk, 0, results[0]),
        ]),
        _ if !shared.can_fail => {}
        // What was left in the field could pass for a young pointer that the barrier has seen.
        Exit::Raise(exception) => block.statements.extend([
            Instruction::SetHeader(thunk, thunk::FAILED),
            Instruction::Store(thunk, 1, Atom::Unused),
            Instruction::Store(thunk, 1, *exception),
        ]),
        _ => block.statements.push(Instruction::KeepAlive(thunk)),
    }
}

/// Names the code that all thunks share. It comes after the program's own functions.
pub fn declare_shared(output: &mut Output, plan: &Plan) {
    let source = &output.program.source;
    if !source.lazy {
        return;
    }
    let catches = |&func: &Func| {
        source.functions[func]
            .calls()
            .any(|(_, call)| call.handler.is_some())
    };
    let can_fail = plan.callees.functions.iter().any(catches);
    let [entered, tail_force] =
        ["entered", "tail_force"].map(|name| output.fresh(name, Rep::Pointer));
    output.name_code(entered, plan.callees.functions.len());
    output.name_code(tail_force, plan.callees.functions.len() + 1);
    output.program.thunks = Some(Thunks {
        entered,
        tail_force,
        can_fail,
    });
}

pub fn define_shared(output: &mut Output) {
    if let Some(shared) = output.program.thunks {
        let functions = [entered(output, shared), tail_force(output, shared)];
        for function in functions {
            output.program.functions.push(function);
        }
    }
}

/// The code that a thunk runs if it is forced again, and is not done.
fn entered(output: &mut Output, shared: Thunks) -> flat::Function {
    let message = output.program.source.texts.push(b"<<loop>>"[..].into());
    let message = [output.without_text(Atom::Text(message))][..].into();
    let [outcome, nothing] = ["outcome", "_"].map(|name| output.fresh(name, Rep::Int));
    let [thunk, value, exception] =
        ["thunk", "value", "exception"].map(|name| output.fresh(name, Rep::Any));
    let mut function =
        flat::Function::new(shared.entered, Block::new(vec![thunk], Exit::Unreachable));
    let arms = [
        (
            Outcome::Done,
            Instruction::Load(value, thunk.into(), 0),
            Exit::Return(atoms(&[value])),
        ),
        (
            Outcome::Failed,
            Instruction::Load(exception, thunk.into(), 1),
            Exit::Raise(exception.into()),
        ),
        (
            Outcome::Running,
            Instruction::Compute(nothing, Op::Runtime(Service::Error), message),
            Exit::Unreachable,
        ),
    ];
    let cases = arms.map(|(outcome, statement, exit)| {
        let mut block = Block::new(Vec::new(), exit);
        block.statements.push(statement);
        (outcome as i64, function.blocks.push(block))
    });
    let entry = &mut function.blocks[Label::ENTRY];
    entry.statements = vec![Instruction::Settle(outcome, thunk.into())];
    entry.exit = Exit::Switch(Switch {
        on: outcome.into(),
        cases: cases.into(),
        default: None,
    });
    function
}

/// The end of a tail force: it leaves a thunk for the one that awaits it, or else enters it.
fn tail_force(output: &mut Output, shared: Thunks) -> flat::Function {
    let (thunk, awaited) = (
        output.fresh("thunk", Rep::Any),
        output.fresh("awaited", Rep::Int),
    );
    let mut function = flat::Function::new(
        shared.tail_force,
        Block::new(vec![thunk], Exit::Unreachable),
    );
    let force = Call::force(thunk.into(), None, Default::default());
    let [yes, no] = [Exit::Return(atoms(&[thunk])), Exit::Call(force)]
        .map(|exit| function.blocks.push(Block::new(Vec::new(), exit)));
    let entry = &mut function.blocks[Label::ENTRY];
    entry.statements = vec![Instruction::IsAwaited(awaited)];
    entry.exit = Exit::branch(awaited.into(), yes, no);
    function
}

/// The header of a thunk that waits, with so many `fields`. The first `floats` of its captures are raw.
pub fn header(
    output: &Output,
    thunk: &Function,
    captures: &[Var],
    floats: usize,
    fields: usize,
) -> Header {
    let selector = match captures {
        [_] => Selector::of(&output.program.source, thunk),
        _ => None,
    };
    let position = selector.map(|one| output.layouts.position(one.shape, one.index));
    let tag = position.and_then(|position| u16::try_from(position + 1).ok());
    let tag = tag.filter(|&tag| tag != thunk::FORWARDED.tag());
    Header::new(Kind::Thunk, tag.unwrap_or(0), 1 + floats, fields)
}
