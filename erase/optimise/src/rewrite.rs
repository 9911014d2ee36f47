//! Edits that several passes make: copying a function, splicing one in, replacing variables.

use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use sheer_ir::analysis::Callees;
use sheer_ir::{
    Atom, Atoms, Block, Call, Exit, Func, Function, Label, Program, Statement, Var, atoms,
};
use sheer_source::Span;

/// What stands for each variable and function of an original in its copy.
#[derive(Default)]
pub struct Renaming {
    vars: FxHashMap<Var, Var>,
    functions: FxHashMap<Func, Func>,
}

impl Renaming {
    /// A free variable stands for itself.
    pub fn var(&self, var: Var) -> Var {
        self.vars.get(&var).copied().unwrap_or(var)
    }

    pub fn atom(&self, atom: Atom) -> Atom {
        atom.var().map_or(atom, |var| self.var(var).into())
    }

    pub fn func(&self, func: Func) -> Func {
        self.functions[&func]
    }
}

/// A copy of a function and of all inside it, with new variables. The copy has a name of its own,
/// and its recursive calls still go to the original. The caller defines it.
pub fn copy(program: &mut Program, func: Func) -> Func {
    copy_renaming(program, func, &mut Renaming::default())
}

/// The same, and adds to a renaming.
pub fn copy_renaming(program: &mut Program, func: Func, renaming: &mut Renaming) -> Func {
    let Renaming {
        vars: renamed,
        functions,
    } = renaming;
    let mut outermost = program.functions[func].clone();
    outermost.name = program.var_like(outermost.name);
    let outermost = program.functions.push(outermost);
    functions.insert(func, outermost);
    let mut pending = vec![outermost];
    while let Some(func) = pending.pop() {
        let mut function = program.functions[func].take();
        let mut rename = |program: &mut Program, var: &mut Var| {
            let new = program.var_like(*var);
            renamed.insert(std::mem::replace(var, new), new);
        };
        for block in function.blocks.values_mut() {
            block
                .params
                .iter_mut()
                .for_each(|param| rename(program, param));
            for statement in &mut block.statements {
                match statement {
                    Statement::Let(var, ..) => rename(program, var),
                    Statement::Functions(group) => {
                        for child in group {
                            let mut function = program.functions[*child].clone();
                            rename(program, &mut function.name);
                            let copy = program.functions.push(function);
                            functions.insert(std::mem::replace(child, copy), copy);
                            pending.push(*child);
                        }
                    }
                }
            }
        }
        for block in function.blocks.values_mut() {
            block.substitute(|var| renamed.get(&var).map(|&var| var.into()));
        }
        program.functions[func] = Function {
            applied: None,
            ..function
        };
    }
    outermost
}

/// The size of a function and of all inside it.
pub fn total_size(program: &Program, func: Func) -> usize {
    let functions = program.nested_from(func).into_iter();
    functions.map(|func| program.functions[func].size()).sum()
}

/// Moves the blocks of `callee` into `caller`, and returns the first. Where the callee returned it
/// now jumps to `next`, or returns from the caller. The caller must be tidied afterwards.
pub fn splice(
    program: &mut Program,
    caller: &mut Function,
    mut callee: Function,
    next: Option<Label>,
) -> Label {
    if next.is_some() {
        program.stop_tail_calls(&mut callee);
    }
    let first = caller.blocks.next_key();
    for (_, mut block) in callee.blocks {
        block
            .exit
            .relabel(|label| Label::new(first.index() + label.index()));
        if let (Exit::Return(results), Some(next)) = (&mut block.exit, next) {
            block.exit = Exit::Jump(next, std::mem::take(results));
        }
        caller.blocks.push(block);
    }
    first
}

/// Cuts a block before one of its statements with a call, whose result the rest of it takes. The
/// function must be tidied afterwards.
pub fn insert_call(
    function: &mut Function,
    (label, index): (Label, usize),
    callee: Var,
    args: Atoms,
    result: Var,
    span: Span,
) {
    let call = Call::new(callee.into(), args, Some(function.blocks.next_key()), span);
    let block = &mut function.blocks[label];
    let rest = Block {
        params: vec![result],
        statements: block.statements.split_off(index),
        exit: std::mem::replace(&mut block.exit, Exit::Call(call)),
    };
    function.blocks.push(rest);
}

/// Makes the entry an ordinary block, and puts before it one that takes `params` and passes `args`.
/// Returns the old entry's label. The function must be tidied afterwards.
pub fn precede_entry(function: &mut Function, params: Vec<Var>, args: &[Var]) -> Label {
    let head = function.blocks.next_key();
    let entry = Block::new(params, Exit::Jump(head, atoms(args)));
    let body = std::mem::replace(&mut function.blocks[Label::ENTRY], entry);
    function.blocks.push(body)
}

/// The parameters that a block's exit passes its arguments to, if they are free to change.
pub fn receivers<'a>(
    program: &'a Program,
    callees: &Callees,
    func: Func,
    label: Label,
) -> Option<&'a [Var]> {
    let blocks = &program.functions[func].blocks;
    match &blocks[label].exit {
        Exit::Jump(target, _) => Some(&blocks[*target].params),
        Exit::Call(call) => Some(program.functions[callees.private(call)?].params()),
        _ => None,
    }
}

/// Replaces variables in all of `functions`. A replacement may itself be replaced.
pub fn substitute(program: &mut Program, functions: &[Func], replacements: &FxHashMap<Var, Atom>) {
    if replacements.is_empty() {
        return;
    }
    for &func in functions {
        for block in program.functions[func].blocks.values_mut() {
            block.substitute(|var| Some(resolve(replacements, var.into())));
        }
    }
}

/// What an operand ends up as.
pub fn resolve(replacements: &FxHashMap<Var, Atom>, mut atom: Atom) -> Atom {
    while let Some(&next) = atom.var().and_then(|var| replacements.get(&var)) {
        atom = next;
    }
    atom
}

/// Defines each new function in the group of the existing one that it is paired with.
pub fn define_beside(program: &mut Program, functions: &[Func], additions: &FxHashMap<Func, Func>) {
    let all = functions.iter().chain(additions.values());
    for &func in all {
        for statement in program.functions[func]
            .blocks
            .values_mut()
            .flat_map(|block| &mut block.statements)
        {
            if let Statement::Functions(group) = statement {
                let added: Vec<Func> = group
                    .iter()
                    .filter_map(|func| additions.get(func).copied())
                    .collect();
                group.extend(added);
            }
        }
    }
}
