//! Scalar replacement: passing objects as their fields, to blocks and functions and back.
//!
//! A parameter or result is *opened* if the objects that reach it are made nearby and are only taken
//! apart. It becomes one value for each field that is read and, for a data type, the constructor's
//! index. Fields of the other constructors are padded. Nested objects take one round for each level.
//!
//! ```text
//! p = new Pair(a, b); jump b1(p)                  jump b1(b)
//! b1(q): y = Pair.1(q)                            b1(y):
//! ```
//!
//! This never adds an allocation, except that a float may be boxed again where it escapes.

mod choose;
mod graph;

use crate::Context;
use crate::rewrite::substitute;
use choose::{Opened, Slot};
use cranelift_entity::SecondaryMap;
use graph::Graph;
use rustc_hash::FxHashMap;
use sheer_ir::analysis::{Callees, Constructions};
use sheer_ir::{
    Atom, Atoms, Block, Exit, Func, Function, Label, Op, Program, Rep, Shape, ShapeKind, Statement,
    Var, atoms, table_for,
};
use std::mem;

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    let (census, callees) = (context.census(program), context.callees(program));
    let constructions = Constructions::of(program, &callees.functions);
    let graph = Graph::of(program, &callees, &census, &constructions);
    let opened = choose::choose(program, &graph, &constructions);
    if opened.is_empty() {
        return false;
    }
    let mut params: SecondaryMap<Func, Vec<Var>> = table_for(&program.functions);
    callees
        .functions
        .iter()
        .for_each(|&func| params[func] = program.functions[func].params().to_vec());
    let mut rewriter = Rewriter {
        program,
        callees: &callees,
        constructions,
        opened: &opened,
        params,
        results: graph.results,
        parts: FxHashMap::default(),
        replacements: FxHashMap::default(),
    };
    callees
        .functions
        .iter()
        .for_each(|&func| rewriter.function(func));
    let replacements = rewriter.replacements;
    substitute(program, &callees.functions, &replacements);
    true
}

struct Rewriter<'a> {
    program: &'a mut Program,
    callees: &'a Callees,
    constructions: Constructions,
    opened: &'a FxHashMap<Var, Opened>,
    /// Each function's parameters and results, as they were.
    params: SecondaryMap<Func, Vec<Var>>,
    results: SecondaryMap<Func, Vec<Var>>,
    /// The variables for the slots of each opened variable.
    parts: FxHashMap<Var, Vec<Var>>,
    replacements: FxHashMap<Var, Atom>,
}

impl Rewriter<'_> {
    fn function(&mut self, func: Func) {
        let mut function = self.program.functions[func].take();
        let params: Vec<Vec<Var>> = function
            .blocks
            .values()
            .map(|block| block.params.clone())
            .collect();
        for label in function.blocks.keys() {
            let Block {
                statements, exit, ..
            } = mem::take(&mut function.blocks[label]);
            let mut block = self.receive(&params[label.as_u32() as usize]);
            block.statements.extend(
                statements
                    .into_iter()
                    .filter(|statement| !self.is_resolved(statement)),
            );
            block.exit = exit;
            let callee = match &block.exit {
                Exit::Call(call) => self.callees.private(call),
                _ => None,
            };
            let receivers = match &block.exit {
                Exit::Jump(target, _) => params[target.as_u32() as usize].clone(),
                Exit::Return(_) => self.results[func].clone(),
                _ => callee.map_or(Vec::new(), |callee| self.params[callee].clone()),
            };
            let is_tail = block.exit.successors().is_empty();
            self.send(&mut block, &receivers);
            function.blocks[label] = block;
            if let Some(callee) = callee.filter(|_| is_tail) {
                self.match_results(func, callee, &mut function, label);
            }
        }
        if !self.results[func].is_empty() {
            let results = self.receive(&self.results[func].clone()).params;
            function.results = results
                .into_iter()
                .map(|var| self.program.vars[var].rep)
                .collect();
        }
        function.tidy();
        self.program.functions[func] = function;
    }

    /// A block that takes `vars`, the opened ones by their slots, and rebuilds those that escape.
    fn receive(&mut self, vars: &[Var]) -> Block {
        let mut block = Block::default();
        for &var in vars {
            let Some(opened) = self.opened.get(&var) else {
                block.params.push(var);
                continue;
            };
            let parts = self.fresh_parts(var, opened);
            if let Some(shape) = opened.rebuilt {
                block
                    .statements
                    .push(self.rebuild(var, shape, opened, &parts));
            }
            block.params.extend(&parts);
            self.parts.insert(var, parts);
        }
        block
    }

    fn fresh_parts(&mut self, var: Var, opened: &Opened) -> Vec<Var> {
        let parts = opened
            .slots
            .iter()
            .map(|&slot| self.program.var_for(var, self.rep(slot)));
        parts.collect()
    }

    fn rep(&self, slot: Slot) -> Rep {
        match slot {
            Slot::Tag => Rep::Int,
            Slot::Field(shape, index) => Op::Field(shape, index).result(&self.program.shapes),
        }
    }

    fn rebuild(&mut self, var: Var, shape: Shape, opened: &Opened, parts: &[Var]) -> Statement {
        let own = opened
            .slots
            .iter()
            .zip(parts)
            .filter(|(slot, _)| matches!(slot, Slot::Field(of, _) if *of == shape));
        self.program.vars[var].rep = Rep::Object(shape);
        Statement::Let(
            var,
            Op::Construct(shape),
            own.map(|(_, &part)| part.into()).collect(),
        )
    }

    /// Whether a statement reads an opened variable, and so is replaced by one of its slots.
    fn is_resolved(&mut self, statement: &Statement) -> bool {
        let (var, slot, object) = match statement {
            Statement::Let(var, Op::Field(shape, index), args) => {
                (*var, Slot::Field(*shape, *index), args[0])
            }
            Statement::Let(var, Op::Tag(_), args) => (*var, Slot::Tag, args[0]),
            _ => return false,
        };
        let value = self.part(object, slot);
        value
            .map(|value| self.replacements.insert(var, value))
            .is_some()
    }

    /// A slot of an opened variable. Its binding has been rewritten, since that dominates its uses.
    fn part(&self, atom: Atom, slot: Slot) -> Option<Atom> {
        let var = atom.var()?;
        let place = self
            .opened
            .get(&var)?
            .slots
            .iter()
            .position(|&other| other == slot);
        Some(place.map_or(self.rep(slot).filler(), |place| {
            self.parts[&var][place].into()
        }))
    }

    /// Rewrites the arguments that a block's exit passes to `receivers`.
    fn send(&mut self, block: &mut Block, receivers: &[Var]) {
        let (Exit::Jump(_, args) | Exit::Return(args) | Exit::Call(sheer_ir::Call { args, .. })) =
            &mut block.exit
        else {
            return;
        };
        if receivers.is_empty() {
            return;
        }
        for (arg, receiver) in mem::take(args).into_iter().zip(receivers) {
            match self.opened.get(receiver) {
                None => args.push(arg),
                Some(opened) => args.extend(
                    opened
                        .slots
                        .iter()
                        .map(|&slot| self.extract(arg, slot, opened, &mut block.statements)),
                ),
            }
        }
    }

    /// One slot of a value that is passed to an opened receiver.
    fn extract(
        &mut self,
        value: Atom,
        slot: Slot,
        receiver: &Opened,
        statements: &mut Vec<Statement>,
    ) -> Atom {
        if let Some(part) = self.part(value, slot) {
            return part;
        }
        let made = self.constructions.get(value);
        let shape = made
            .map(|made| made.shape)
            .or(receiver.loaded.filter(|_| value.var().is_some()));
        match (slot, shape, value) {
            (Slot::Tag, Some(shape), _) => match self.program.shapes[shape].kind {
                ShapeKind::Constructor(_, index) => Atom::Int(index.into()),
                _ => Atom::Int(0),
            },
            (Slot::Tag, None, Atom::Int(_)) => value,
            (Slot::Field(of, index), Some(shape), Atom::Var(var)) if of == shape => match made {
                Some(made) => made.fields[index as usize],
                None => {
                    let field = self.program.var_for(var, self.rep(slot));
                    statements.push(Statement::Let(field, Op::Field(of, index), atoms(&[var])));
                    field.into()
                }
            },
            _ => self.rep(slot).filler(),
        }
    }

    /// Follows a tail call with the rebuilding of the results that only its callee has opened.
    /// Such a callee never tail-calls back here, so the stack stays bounded.
    fn match_results(&mut self, func: Func, callee: Func, function: &mut Function, label: Label) {
        let opened = self.opened;
        let kept_open = |index: usize| {
            self.results[func]
                .get(index)
                .is_some_and(|own| opened.contains_key(own))
        };
        let results: Vec<(Var, bool)> = self.results[callee]
            .iter()
            .copied()
            .zip((0..).map(kept_open))
            .collect();
        if results
            .iter()
            .all(|(result, kept)| opened.contains_key(result) == *kept)
        {
            return;
        }
        let (mut block, mut returned) = (Block::default(), Atoms::new());
        for (result, kept) in results {
            let whole = self.program.var_like(result);
            let parts = opened
                .get(&result)
                .map_or(vec![whole], |opened| self.fresh_parts(result, opened));
            match opened
                .get(&result)
                .and_then(|opened| Some((opened, opened.rebuilt?)))
                .filter(|_| !kept)
            {
                Some((opened, shape)) => {
                    block
                        .statements
                        .push(self.rebuild(whole, shape, opened, &parts));
                    returned.push(whole.into());
                }
                None => returned.extend(atoms(&parts)),
            }
            block.params.extend(parts);
        }
        block.exit = Exit::Return(returned);
        function.continue_call(label, block);
    }
}
