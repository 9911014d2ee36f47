//! Instrumentation for profiling: a counter at each allocation and each indirect call.
//!
//! It comes after every pass that decides what is allocated or called, so the counts are those of
//! the program as it runs without them.
//!
//! ```text
//! allocate p = Block(x, y)      allocate p = Block(x, y); counter0 += 24
//! call f(p)                     counter1 += 1; call f(p)
//! ```

use crate::flat::{Block, Global, Instruction, Program};
use sheer_ir::{Atom, Exit, Func, Label, Op, Var};
use sheer_runtime::abi::WORD;
use sheer_source::Span;

/// What a counter counts.
#[derive(Clone, Copy, Debug)]
pub enum Event {
    /// The bytes of the objects that compiled code makes for this variable.
    Object(Var),
    /// The bytes of the arrays, text, bytes or integers that the runtime makes for an operation.
    Operation(Op),
    /// The calls through the closure in this variable.
    IndirectCall(Var),
    /// The times that this variable is computed.
    Watched(Var),
}

/// A place that has a counter.
#[derive(Clone, Copy, Debug)]
pub struct Site {
    /// What it counts.
    pub event: Event,
    /// The term that it comes from.
    pub span: Span,
    /// The function and the block that hold it.
    pub block: (Func, Label),
}

/// Adds counters to a program that has none, and gives their sites in the order of their indices.
pub fn instrument(program: &mut Program, watched: &[Var]) -> Vec<Site> {
    let mut functions = std::mem::take(&mut program.functions);
    let mut sites = Vec::new();
    for (func, function) in &mut functions {
        for (label, block) in &mut function.blocks {
            instrument_block(program, block, watched, |event, span| {
                let index = program.raw_globals + sites.len() as u32;
                sites.push(Site {
                    event,
                    span,
                    block: (func, label),
                });
                Global {
                    scanned: false,
                    index,
                }
            });
        }
    }
    program.functions = functions;
    program.counters = sites.len() as u32;
    program.raw_globals += program.counters;
    sites
}

fn instrument_block(
    program: &Program,
    block: &mut Block,
    watched: &[Var],
    mut counter: impl FnMut(Event, Span) -> Global,
) {
    let span_of = |var: Var| program.source.vars[var].span;
    let mut count = |event, span, amount| Instruction::Count(counter(event, span), amount);
    for statement in std::mem::take(&mut block.statements) {
        let counts: Vec<_> = match statement {
            Instruction::Allocate(ref objects) => (objects.iter())
                .map(|object| {
                    let size = Atom::Int(((1 + object.fields.len()) * WORD) as i64);
                    count(Event::Object(object.var), span_of(object.var), size)
                })
                .collect(),
            Instruction::Compute(var, op, _) if statement.asks_for_object() => {
                vec![count(Event::Operation(op), span_of(var), var.into())]
            }
            Instruction::Compute(var, ..) if watched.contains(&var) => {
                vec![count(Event::Watched(var), span_of(var), Atom::Int(1))]
            }
            _ => Vec::new(),
        };
        block.statements.push(statement);
        block.statements.extend(counts);
    }
    if let Exit::Call(call) = &block.exit
        && let Some(callee) = call.callee.var()
        && !call.forces
        && program.code(call.callee).is_none()
    {
        block
            .statements
            .push(count(Event::IndirectCall(callee), call.span, Atom::Int(1)));
    }
}
