//! Useless and invariant parameters, and returns that never happen.
//!
//! ```text
//! b1(i, n, count): c = add(count, 1)          b1(i): ...; jump b1(j)
//!     ...; jump b1(j, n, c)
//! ```

use crate::Context;
use crate::rewrite::{receivers, resolve, substitute};
use cranelift_entity::{EntitySet, SecondaryMap};
use rustc_hash::FxHashMap;
use sheer_ir::analysis::Callees;
use sheer_ir::{Atom, Atoms, Block, Effect, Exit, Func, Label, Program, Statement, Var, table_for};

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    let callees = context.callees(program);
    let cut = cut_after_endless_calls(program, &callees);
    let callees = if cut {
        Callees::of(program).into()
    } else {
        callees
    };
    let flows = Flows::of(program, &callees);
    let replacements = flows.invariants();
    substitute(program, &callees.functions, &replacements);
    let needed = needed(program, &callees, &flows, &replacements);
    let dropped = |var: Var| !flows.sources[var].is_empty() && !needed.contains(var);
    if !flows.params.iter().any(|&(param, _)| dropped(param)) {
        return cut;
    }
    for &func in &callees.functions {
        for label in program.functions[func].blocks.keys() {
            let params = receivers(program, &callees, func, label).map(<[Var]>::to_vec);
            if let (Exit::Jump(_, args) | Exit::Call(sheer_ir::Call { args, .. }), Some(params)) =
                (&mut program.functions[func].blocks[label].exit, params)
            {
                let mut params = params.into_iter();
                args.retain(|_| params.next().is_some_and(|param| !dropped(param)));
            }
        }
    }
    for &func in &callees.functions {
        for block in program.functions[func].blocks.values_mut() {
            block.params.retain(|&param| !dropped(param));
            block.statements.retain(
                |statement| !matches!(statement, Statement::Let(var, ..) if !needed.contains(*var)),
            );
        }
    }
    true
}

/// The arguments of every parameter that is free to change.
struct Flows {
    /// Each such parameter, and whether it is a block's and not a function's.
    params: Vec<(Var, bool)>,
    sources: SecondaryMap<Var, Atoms>,
}

impl Flows {
    fn of(program: &Program, callees: &Callees) -> Self {
        let mut flows = Self {
            params: Vec::new(),
            sources: table_for(&program.vars),
        };
        for &func in &callees.functions {
            for (label, block) in &program.functions[func].blocks {
                let is_jump = matches!(block.exit, Exit::Jump(..));
                let args = block.exit.operands().skip(usize::from(!is_jump));
                for (&param, arg) in receivers(program, callees, func, label)
                    .unwrap_or_default()
                    .iter()
                    .zip(args)
                {
                    if flows.sources[param].is_empty() {
                        flows.params.push((param, is_jump));
                    }
                    flows.sources[param].push(arg);
                }
            }
        }
        flows
    }

    /// The parameters that only ever get one value. In a reducible graph, repeating this finds them
    /// all (Aycock and Horspool, "Simple Generation of Static Single-Assignment Form"). A variable
    /// need not be in scope where a function is defined, so a function's must get a constant.
    fn invariants(&self) -> FxHashMap<Var, Atom> {
        const MAX_ROUNDS: usize = 8;
        let mut found = FxHashMap::default();
        for _ in 0..MAX_ROUNDS {
            let before = found.len();
            for &(param, of_block) in &self.params {
                let sources = self.sources[param]
                    .iter()
                    .map(|&source| resolve(&found, source));
                let mut others = sources.filter(|&source| source != param.into());
                if let Some(value) = others
                    .next()
                    .filter(|value| of_block || value.var().is_none())
                    && others.all(|other| other == value)
                {
                    found.entry(param).or_insert(value);
                }
            }
            if found.len() == before {
                break;
            }
        }
        found
    }
}

/// The variables that some effect, choice or result depends on.
fn needed(
    program: &Program,
    callees: &Callees,
    flows: &Flows,
    replacements: &FxHashMap<Var, Atom>,
) -> EntitySet<Var> {
    let mut operands: SecondaryMap<Var, &[Atom]> = table_for(&program.vars);
    let mut pending: Vec<Atom> = Vec::new();
    for &func in &callees.functions {
        for (label, block) in &program.functions[func].blocks {
            for statement in &block.statements {
                if let Statement::Let(var, op, args) = statement {
                    operands[*var] = args;
                    pending.extend(
                        (op.effect(&program.shapes) == Effect::Writes).then_some(Atom::Var(*var)),
                    );
                }
            }
            if receivers(program, callees, func, label).is_none() {
                pending.extend(block.exit.operands());
            }
        }
    }
    let mut needed = EntitySet::new();
    while let Some(atom) = pending.pop() {
        if let Some(var) = resolve(replacements, atom)
            .var()
            .filter(|&var| needed.insert(var))
        {
            pending.extend(operands[var].iter().chain(&flows.sources[var]));
        }
    }
    needed
}

/// Marks as unreachable what follows a call of a function that never returns. Between two such
/// functions a tail call stays one, since they may be a loop.
fn cut_after_endless_calls(program: &mut Program, callees: &Callees) -> bool {
    let returning = returning_functions(program, callees);
    let mut changed = false;
    for &func in &callees.functions {
        let function = &program.functions[func];
        let ends = |next: Label| {
            function.blocks[next].statements.is_empty()
                && matches!(function.blocks[next].exit, Exit::Unreachable)
        };
        let endless = function.calls().filter_map(|(label, call)| {
            let callee = callees
                .direct(call)
                .filter(|&callee| !returning.contains(callee))?;
            call.next
                .map_or(returning.contains(func), |next| !ends(next))
                .then_some((label, callee))
        });
        let endless: Vec<_> = endless.collect();
        for &(label, callee) in &endless {
            let (name, reps) = (
                program.functions[callee].name,
                program.functions[callee].results.clone(),
            );
            let results = reps
                .into_iter()
                .map(|rep| program.var_for(name, rep))
                .collect();
            program.functions[func].continue_call(label, Block::new(results, Exit::Unreachable));
        }
        if !endless.is_empty() {
            program.functions[func].tidy();
            changed = true;
        }
    }
    changed
}

fn returning_functions(program: &Program, callees: &Callees) -> EntitySet<Func> {
    let mut tail_callers: SecondaryMap<Func, Vec<Func>> = table_for(&program.functions);
    let mut pending = Vec::new();
    for &func in &callees.functions {
        for block in program.functions[func].blocks.values() {
            match &block.exit {
                Exit::Call(call) if call.next.is_none() => match callees.direct(call) {
                    Some(callee) => tail_callers[callee].push(func),
                    None => pending.push(func),
                },
                Exit::Return(_) => pending.push(func),
                _ => {}
            }
        }
    }
    let mut returning = EntitySet::new();
    while let Some(func) = pending.pop() {
        if returning.insert(func) {
            pending.append(&mut tail_callers[func]);
        }
    }
    returning
}
