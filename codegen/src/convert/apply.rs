//! Calls of closures whose arity is not the number of arguments.
//!
//! A call through a closure compares the two and, if they differ, goes to the applier for that many
//! arguments instead. With too many, the applier calls the closure and applies the result to the
//! rest. With too few, it makes a partial application: a closure of one argument less, which holds
//! the first argument. This is the eval/apply of Marlow and Peyton Jones, "Making a Fast Curry".
//! Only the functions that the program can need are made.

use super::Output;
use super::layout::closure_header;
use crate::flat::{Block, Constant, Function, Instruction, Object};
use sheer_ir::{Atom, Call, Exit, Func, Label, MAX_ARITY, Rep, Switch, Var, atoms};
use sheer_runtime::abi::Kind;
use smallvec::smallvec;

pub fn add_appliers(output: &mut Output) {
    let program = &output.program;
    let calls = program
        .functions
        .values()
        .flat_map(|function| function.calls());
    let indirect = calls.filter(|(_, call)| !call.forces && program.code(call.callee).is_none());
    let Some(most_arguments) = indirect.map(|(_, call)| call.args.len()).max() else {
        return;
    };
    let most_parameters = closures(output).map(|closure| usize::from(closure.header.tag()));
    let most_parameters = most_parameters.max().unwrap_or(1).min(MAX_ARITY);
    let partials: Vec<Var> = (1..most_parameters)
        .map(|arity| partial(output, arity))
        .collect();
    output.program.appliers = vec![None, Some(apply_one(output, &partials))];
    for count in 2..=most_arguments.max(most_parameters) {
        let applier = apply_many(output, count);
        output.program.appliers.push(Some(applier));
    }
}

fn closures(output: &Output) -> impl Iterator<Item = &Object> {
    let constants = output
        .program
        .constants
        .iter()
        .filter_map(|constant| match constant {
            Constant::Object(object) => Some(object),
            Constant::Text(..) => None,
        });
    let blocks = output
        .program
        .functions
        .values()
        .flat_map(|function| function.blocks.values());
    let allocated =
        blocks
            .flat_map(|block| &block.statements)
            .flat_map(|statement| match statement {
                Instruction::Allocate(objects) => &objects[..],
                _ => &[],
            });
    constants
        .chain(allocated)
        .filter(|object| object.header.kind() == Kind::Closure)
}

/// A function with no body yet, its arguments and its closure.
fn begin(output: &mut Output, name: &str, arity: usize) -> (Function, Vec<Var>, Var) {
    let name = output.fresh(&format!("{name}{arity}"), Rep::Pointer);
    output.name_code(name, output.program.functions.len());
    let args: Vec<Var> = (0..arity).map(|_| output.fresh("x", Rep::Any)).collect();
    let closure = output.fresh("f", Rep::Pointer);
    let params = args.iter().copied().chain([closure]).collect();
    (
        Function::new(name, Block::new(params, Exit::Unreachable)),
        args,
        closure,
    )
}

/// The code of a partial application that still takes `arity` arguments.
fn partial(output: &mut Output, arity: usize) -> Var {
    let (mut function, mut args, closure) = begin(output, "partial", arity);
    let (callee, first) = (output.fresh("f", Rep::Pointer), output.fresh("x", Rep::Any));
    args.insert(0, first);
    let entry = &mut function.blocks[Label::ENTRY];
    entry.statements = vec![
        Instruction::Load(callee, closure.into(), 1),
        Instruction::Load(first, closure.into(), 2),
    ];
    entry.exit = Exit::tail_call(callee.into(), atoms(&args), Default::default());
    let name = function.name;
    output.program.functions.push(function);
    name
}

fn apply_one(output: &mut Output, partials: &[Var]) -> Func {
    let (mut function, args, closure) = begin(output, "apply", 1);
    let cases = partials.iter().zip(1..).map(|(&code, arity)| {
        let var = output.fresh("partial", Rep::Pointer);
        let fields = atoms(&[code, closure, args[0]]);
        let object = Object {
            var,
            header: closure_header(arity, 0, 2),
            fields,
        };
        let mut block = Block::new(Vec::new(), Exit::Return(smallvec![var.into()]));
        block.statements.push(Instruction::Allocate(vec![object]));
        (arity as i64 + 1, function.blocks.push(block))
    });
    let cases = cases.collect();
    dispatch(output, function, closure, cases, None)
}

fn apply_many(output: &mut Output, count: usize) -> Func {
    let (mut function, args, closure) = begin(output, "apply", count);
    let mut split_at = |taken: usize| {
        let result = output.fresh("f", Rep::Any);
        let rest = Exit::tail_call(result.into(), atoms(&args[taken..]), Default::default());
        let next = function.blocks.push(Block::new(vec![result], rest));
        let call = Call::new(
            closure.into(),
            atoms(&args[..taken]),
            Some(next),
            Default::default(),
        );
        function
            .blocks
            .push(Block::new(Vec::new(), Exit::Call(call)))
    };
    let cases = (2..count)
        .map(|arity| (arity as i64, split_at(arity)))
        .collect();
    let one_at_a_time = split_at(1);
    dispatch(output, function, closure, cases, Some(one_at_a_time))
}

/// Finishes an applier with a choice by the closure's arity.
fn dispatch(
    output: &mut Output,
    mut function: Function,
    closure: Var,
    cases: Vec<(i64, Label)>,
    default: Option<Label>,
) -> Func {
    let arity = output.fresh("arity", Rep::Int);
    let entry = &mut function.blocks[Label::ENTRY];
    entry
        .statements
        .push(Instruction::Arity(arity, closure.into()));
    entry.exit = Exit::Switch(Switch {
        on: Atom::Var(arity),
        cases,
        default,
    });
    function.tidy();
    output.program.functions.push(function)
}
