//! Why a loop over an array kept a bounds check, or was not vectorised.

use super::body::Body;
use super::{Loop, vectorise, version};
use sheer_ir::analysis::Dominators;
use sheer_ir::{Comparison, Exit, Function, Op, Program, Statement, Var};

/// The pass after which loops can be explained. Later ones change their shape.
pub const REMARKS_AFTER: &str = "vectorise";

/// Something that a loop still does.
pub struct Remark {
    /// A variable that is computed each time.
    pub var: Var,
    /// What is done, and why, as a sentence.
    pub reason: String,
}

/// Explains the loops of a program as [`REMARKS_AFTER`] left it.
pub fn remarks(program: &Program) -> Vec<Remark> {
    let (mut scratch, mut remarks) = (program.clone(), Vec::new());
    for func in program.reachable() {
        let function = &program.functions[func];
        let dominators = Dominators::of(function);
        for shape in Loop::all(function).iter().filter(|one| one.is_innermost) {
            let plan = version::plan(&mut scratch, function, shape, &dominators);
            let (body, before) = (Body::of(program, function, shape), remarks.len());
            for &label in &shape.blocks {
                if let Exit::Switch(switch) = &function.blocks[label].exit
                    && let (Some(var), Some(test)) = (switch.on.var(), body.exit_test(label))
                    && test.comparison == Comparison::Below
                {
                    let kept = |plan: &version::Plan| {
                        plan.kept.iter().find(|one| one.0 == label).map(|one| one.1)
                    };
                    let why = plan.as_ref().map_or_else(|&why| Some(why), kept);
                    let why =
                        why.unwrap_or("the test of all its iterations, before the loop, failed");
                    let reason = format!("a bounds check is kept, since {why}");
                    remarks.push(Remark { var, reason });
                }
            }
            if let Some(var) = first_access(function, shape).filter(|_| remarks.len() == before) {
                let why = vectorise::plan(&mut scratch, function, shape, &dominators).err();
                let why = why.unwrap_or("few iterations were left, or its arrays overlap");
                let reason = format!("the loop is not vectorised, since {why}");
                remarks.push(Remark { var, reason });
            }
        }
    }
    remarks
}

fn first_access(function: &Function, shape: &Loop) -> Option<Var> {
    shape
        .statements(function)
        .find_map(|statement| match *statement {
            Statement::Let(var, Op::Get(_) | Op::Set(_), _) => Some(var),
            _ => None,
        })
}
