//! Replacing a call by the force of a thunk that makes it.

use super::Plan;
use super::constants::Point;
use super::recipe::{Action, Operand, Recipe};
use rustc_hash::FxHashMap;
use sheer_ir::{
    Atoms, Block, Call, Exit, Field, Func, Function, FunctionKind, Label, Op, Program, Rep, Shape,
    ShapeData, ShapeKind, Statement, Var, VarData, atoms,
};

/// Carries out a plan, and adds to the thunks that `main` is to define. The caller tidies.
pub fn share(program: &mut Program, plan: &Plan, constants: &mut Vec<(Point, Func)>) {
    let (func, label) = plan.site;
    let Exit::Call(call) = program.functions[func].blocks[label].exit.clone() else {
        unreachable!("a plan is for a call");
    };
    let function = &program.functions[func];
    let reps: Vec<Rep> = match call.next {
        Some(next) => (function.blocks[next].params.iter())
            .map(|&param| program.vars[param].rep)
            .collect(),
        None => function.results.clone(),
    };
    // A thunk returns one result, and never a suspension. So the results are kept in a box.
    let shape = program.shapes.shapes.push(ShapeData {
        name: program.names.intern("Shared"),
        kind: ShapeKind::Record,
        fields: vec![Field::WORD; reps.len()],
    });
    let mut made: FxHashMap<&Recipe, Func> = FxHashMap::default();
    let mut suspension = fresh(program, &call, Rep::Any);
    for variant in &plan.variants {
        let mut make = || thunk(program, &call, &variant.recipe, shape);
        let thunk = match variant.home {
            Some(home) => *made.entry(&variant.recipe).or_insert_with(|| {
                let thunk = make();
                constants.push((home, thunk));
                thunk
            }),
            None => make(),
        };
        let name = program.functions[thunk].name;
        let block = &mut program.functions[variant.from.0].blocks[variant.from.1];
        if variant.home.is_none() {
            block.statements.push(Statement::Functions(vec![thunk]));
        }
        match &mut block.exit {
            Exit::Jump(_, args) => args.push(name.into()),
            _ => suspension = name,
        }
    }
    let boxed = fresh(program, &call, Rep::Value);
    let results: Vec<Var> = reps.iter().map(|&rep| fresh(program, &call, rep)).collect();
    let exit = match call.next {
        Some(next) => Exit::Jump(next, atoms(&results)),
        None => Exit::Return(atoms(&results)),
    };
    let mut unbox = Block::new(vec![boxed], exit);
    let read = |(&var, index)| Statement::Let(var, Op::Field(shape, index), atoms(&[boxed]));
    unbox.statements.extend(results.iter().zip(0..).map(read));
    let blocks = &mut program.functions[func].blocks;
    let force = Call::force(suspension.into(), Some(blocks.push(unbox)), call.span);
    blocks[label].exit = Exit::Call(Call {
        handler: call.handler,
        ..force
    });
    if let Some((owner, join)) = plan.join {
        program.functions[owner].blocks[join]
            .params
            .push(suspension);
    }
}

/// A thunk that follows a recipe in the place of `call`, and boxes the results.
fn thunk(program: &mut Program, call: &Call, recipe: &Recipe, shape: Shape) -> Func {
    let mut thunk = Function::new(fresh(program, call, Rep::Any), Block::default());
    thunk.kind = FunctionKind::Thunk;
    let (mut last, mut made, mut results) = (Label::ENTRY, Vec::<Var>::new(), Vec::new());
    let fields = vec![Rep::Any; program.shapes[shape].fields.len()];
    for step in &recipe.steps {
        let atom = |&operand: &Operand| match operand {
            Operand::Given(atom) => atom,
            Operand::Made(index) => made[index].into(),
        };
        let operands: Atoms = step.operands.iter().map(atom).collect();
        let reps = if step.results.is_empty() {
            &fields
        } else {
            &step.results
        };
        results = reps.iter().map(|&rep| fresh(program, call, rep)).collect();
        made.extend(&results);
        if let Action::Compute(op) = step.action {
            (thunk.blocks[last].statements).push(Statement::Let(results[0], op, operands));
            continue;
        }
        let next = (thunk.blocks).push(Block::new(results.clone(), Exit::Unreachable));
        thunk.blocks[std::mem::replace(&mut last, next)].exit = Exit::Call(Call {
            forces: step.action == Action::Force,
            account: call.account,
            ..Call::new(operands[0], operands[1..].into(), Some(next), call.span)
        });
    }
    let boxed = fresh(program, call, Rep::Object(shape));
    let block = &mut thunk.blocks[last];
    (block.statements).push(Statement::Let(boxed, Op::Construct(shape), atoms(&results)));
    block.exit = Exit::Return(atoms(&[boxed]));
    program.functions.push(thunk)
}

fn fresh(program: &mut Program, call: &Call, rep: Rep) -> Var {
    program.vars.push(VarData {
        name: None,
        span: call.span,
        rep,
    })
}
