//! Redundant forces: using a value in place of the word that was forced to get it.
//!
//! That drops a second force, keeps indirections out of new objects, and shows which thunks are cheap.
//!
//! ```text
//! force x -> b1(v); b1: define t               force x -> b1(v); b1: define t
//! t: force x -> b1(n); b1: m = add(n, 1)       t: force v -> b1(n); b1: m = add(n, 1)
//! ```

use crate::Context;
use cranelift_entity::SecondaryMap;
use sheer_ir::analysis::{Callees, Dominators};
use sheer_ir::{Atom, Exit, Func, Function, Label, Program, Rep, Var, table_for};
use sheer_source::with_stack;

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    if !program.lazy {
        return false;
    }
    let (callees, main) = (context.callees(program), program.main);
    let mut walk = Walk {
        values: table_for(&program.vars),
        program,
        callees: &callees,
        changed: false,
    };
    walk.function(main);
    walk.changed
}

struct Walk<'a> {
    program: &'a mut Program,
    callees: &'a Callees,
    /// The value of each variable that has been forced on the way here.
    values: SecondaryMap<Var, Option<Var>>,
    changed: bool,
}

impl Walk<'_> {
    fn function(&mut self, func: Func) {
        let dominators = Dominators::of(&self.program.functions[func]);
        let mut scopes: Vec<(Label, Var)> = Vec::new();
        for label in dominators.preorder() {
            while let Some((_, var)) = scopes.pop_if(|scope| !dominators.dominates(scope.0, label))
            {
                self.values[var] = None;
            }
            let blocks = &self.program.functions[func].blocks;
            if let Some(parent) = dominators.parent(label)
                && let Some((Atom::Var(var), next)) = blocks[parent].exit.forced()
                && next == Some(label)
                && self.program.vars[var].rep == Rep::Any
            {
                self.values[var] = Some(blocks[label].params[0]);
                scopes.push((label, var));
            }
            self.block(func, label);
        }
        scopes
            .into_iter()
            .for_each(|(_, var)| self.values[var] = None);
    }

    fn block(&mut self, func: Func, label: Label) {
        let kept = self.passed_to_themselves(&self.program.functions[func], label);
        let block = &mut self.program.functions[func].blocks[label];
        block.substitute(|var| {
            let value = self.values[var].filter(|_| !kept.contains(&var))?;
            self.changed = true;
            Some(value.into())
        });
        let children = block
            .statements
            .iter()
            .flat_map(|statement| statement.functions());
        for child in children.copied().collect::<Vec<_>>() {
            with_stack(|| self.function(child));
        }
    }

    /// The parameters that a block hands back unchanged. Other passes must still see that it does.
    fn passed_to_themselves(&self, function: &Function, label: Label) -> Vec<Var> {
        let (params, args) = match &function.blocks[label].exit {
            Exit::Jump(target, args) => (&function.blocks[*target].params[..], args),
            Exit::Call(call) => match self.callees.direct(call) {
                Some(callee) => (self.program.functions[callee].params(), &call.args),
                None => return Vec::new(),
            },
            _ => return Vec::new(),
        };
        let same = params
            .iter()
            .zip(args)
            .filter(|&(&param, &arg)| arg == param.into());
        same.map(|(&param, _)| param).collect()
    }
}
