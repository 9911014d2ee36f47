//! Rewriting one function by the plan.

use super::layout::{MAX_RAW_CAPTURES, closure_header};
use super::plan::{Environment, Plan};
use super::{Output, globals, thunks};
use crate::flat::{self, Instruction, Object};
use rustc_hash::FxHashMap;
use sheer_ir::{
    Atom, Atoms, Block, Call, Exit, Func, Label, Op, Rep, Shape, Statement, Var, atoms,
};
use sheer_runtime::abi::thunk;
use std::{iter, mem};

pub fn convert(output: &mut Output, plan: &Plan, func: Func) -> flat::Function {
    let source = &output.program.source;
    let function = &source.functions[func];
    let releases = (func == source.main).then(|| globals::releases(plan, source, function));
    let mut function = output.program.source.functions[func].take();
    let thunk = (output.program.thunks.filter(|_| function.is_thunk())).zip(Some(function.name));
    if thunk.is_some() {
        thunks::stop_tail_calls(&mut output.program.source, plan, &mut function);
    }
    let preloads = globals::preloads(plan, &function);
    let mut held: FxHashMap<Label, FxHashMap<Var, Var>> = FxHashMap::default();
    let mut converter = Converter {
        output,
        plan,
        statements: Vec::new(),
        loaded: FxHashMap::default(),
    };
    let blocks = function.blocks.into_iter().map(|(label, mut block)| {
        if label == Label::ENTRY {
            converter.enter(func, function.name, &mut block.params);
            converter.statements.extend(
                thunk
                    .into_iter()
                    .flat_map(|(shared, thunk)| thunks::enter(shared, thunk)),
            );
        }
        for &global in releases.iter().flat_map(|releases| &releases[label]) {
            converter
                .statements
                .push(Instruction::StoreGlobal(global, Atom::Unused));
        }
        let at_hand = preloads.loaders[label].and_then(|loader| held.get(&loader));
        converter.loaded = at_hand.cloned().unwrap_or_default();
        let mut block = converter.block(block, releases.is_some(), &preloads.loads[label]);
        if !preloads.loads[label].is_empty() {
            held.insert(label, mem::take(&mut converter.loaded));
        }
        thunk
            .into_iter()
            .for_each(|(shared, thunk)| thunks::update(shared, &mut block, thunk));
        block
    });
    flat::Function {
        blocks: blocks.collect(),
        name: plan.code(func),
        kind: function.kind,
        results: function.results,
        applied: None,
    }
}

struct Converter<'a> {
    output: &'a mut Output,
    plan: &'a Plan,
    statements: Vec<Instruction>,
    /// The globals that this block has at hand.
    loaded: FxHashMap<Var, Var>,
}

impl Converter<'_> {
    /// Binds what the function captured.
    fn enter(&mut self, func: Func, name: Var, params: &mut Vec<Var>) {
        let captures = match &self.plan.environments[func] {
            Environment::Lifted(vars) => return params.extend(vars),
            Environment::Closure(captures) => captures,
        };
        let program = &mut self.output.program;
        let is_constant = program.symbols[name].is_some();
        let closure = if is_constant {
            program.source.var_like(name)
        } else {
            name
        };
        params.push(closure);
        for (index, &var) in captures.iter().enumerate() {
            let position = 1 + index as u32;
            if self.is_boxed(index, var) {
                let boxed = self.output.program.source.var_for(var, Rep::Pointer);
                self.statements
                    .push(Instruction::Load(boxed, closure.into(), position));
                self.statements
                    .push(Instruction::Load(var, boxed.into(), 0));
            } else {
                self.statements
                    .push(Instruction::Load(var, closure.into(), position));
            }
        }
    }

    fn is_raw(&self, var: Var) -> bool {
        self.output.program.source.vars[var].rep.is_raw()
    }

    fn is_boxed(&self, index: usize, capture: Var) -> bool {
        index >= MAX_RAW_CAPTURES && self.is_raw(capture)
    }

    fn block(
        &mut self,
        Block {
            params,
            statements,
            mut exit,
        }: Block,
        in_main: bool,
        preloads: &[Var],
    ) -> flat::Block {
        if in_main {
            params.iter().for_each(|&param| self.publish(param));
        }
        for statement in statements {
            match statement {
                Statement::Let(var, op, args) => self.operation(var, op, &args),
                Statement::Functions(group) => self.closures(&group),
            }
        }
        preloads
            .iter()
            .for_each(|&var| _ = self.operand(var.into()));
        if let Exit::Call(call) = &mut exit {
            self.make_direct(call);
        }
        exit.operands_mut()
            .for_each(|atom| *atom = self.operand(*atom));
        let mut statements = mem::take(&mut self.statements);
        if let Exit::Switch(switch) = &exit {
            put_last(&mut statements, switch.on);
        }
        flat::Block {
            params,
            statements,
            exit,
        }
    }

    fn operand(&mut self, atom: Atom) -> Atom {
        let Some((var, global)) = atom
            .var()
            .and_then(|var| Some((var, self.plan.globals[var]?)))
        else {
            return self.output.without_text(atom);
        };
        let loaded = self.loaded.entry(var).or_insert_with(|| {
            let copy = self.output.program.source.var_like(var);
            self.statements.push(Instruction::LoadGlobal(copy, global));
            copy
        });
        Atom::Var(*loaded)
    }

    /// Stores a variable that has just been bound, if it is a top-level value.
    fn publish(&mut self, var: Var) {
        if let Some(global) = self.plan.globals[var] {
            self.statements
                .push(Instruction::StoreGlobal(global, var.into()));
            self.loaded.insert(var, var);
        }
    }

    fn operation(&mut self, var: Var, op: Op, args: &[Atom]) {
        if self.output.program.symbols[var].is_some() || op == Op::SequencePoint {
            return;
        }
        let args: Atoms = args.iter().map(|&arg| self.operand(arg)).collect();
        let layouts = &self.output.layouts;
        self.statements.push(match op {
            Op::Construct(shape) => Instruction::Allocate(vec![layouts.object(var, shape, &args)]),
            Op::Field(shape, index) => {
                Instruction::Load(var, args[0], layouts.position(shape, index))
            }
            Op::SetField(shape, index) => {
                Instruction::Store(args[0], layouts.position(shape, index), args[1])
            }
            _ => Instruction::Compute(var, op, args),
        });
        self.publish(var);
    }

    fn closures(&mut self, group: &[Func]) {
        let mut objects = Vec::new();
        for &func in group {
            let var = self.output.program.source.functions[func].name;
            if let Environment::Closure(captures) = &self.plan.environments[func]
                && self.output.program.symbols[var].is_none()
            {
                self.closure(func, captures, &mut objects);
            }
        }
        let vars: Vec<Var> = objects.iter().map(|object| object.var).collect();
        if !objects.is_empty() {
            self.statements.push(Instruction::Allocate(objects));
        }
        vars.into_iter().for_each(|var| self.publish(var));
    }

    fn closure(&mut self, func: Func, captures: &[Var], objects: &mut Vec<Object>) {
        let mut fields: Atoms = iter::once(self.plan.code(func).into()).collect();
        for (index, &var) in captures.iter().enumerate() {
            if self.is_boxed(index, var) {
                let boxed = self.output.program.source.var_for(var, Rep::Pointer);
                objects.push(
                    self.output
                        .layouts
                        .object(boxed, Shape::FLOAT, &[var.into()]),
                );
                fields.push(boxed.into());
            } else {
                fields.push(var.into());
            }
        }
        let raw = captures
            .iter()
            .filter(|&&var| self.is_raw(var))
            .count()
            .min(MAX_RAW_CAPTURES);
        // A function is converted after the one that defines it, so it is still whole.
        let function = &self.output.program.source.functions[func];
        let words = captures.len() - raw;
        if function.is_thunk() {
            fields.resize(fields.len().max(thunk::RUNNING.fields()), Atom::Unused);
        }
        objects.push(Object {
            var: function.name,
            header: match function.is_thunk() {
                true => thunks::header(self.output, function, captures, raw, fields.len()),
                false => closure_header(function.params().len(), raw, words),
            },
            fields,
        });
    }

    fn make_direct(&self, call: &mut Call) {
        if let Some(func) = self.plan.callees.direct(call) {
            match &self.plan.environments[func] {
                Environment::Lifted(vars) => call.args.extend(atoms(vars)),
                Environment::Closure(_) => call.args.push(call.callee),
            }
            call.callee = self.plan.code(func).into();
        }
    }
}

/// Moves the reading of a constructor's index next to the switch on it, where the two are fused.
fn put_last(statements: &mut [Instruction], tag: Atom) {
    let mut later = statements
        .iter()
        .rev()
        .take_while(|statement| !statement.operands().contains(&tag));
    let reads = |statement: &Instruction| matches!(statement, Instruction::Compute(var, Op::Tag(_), _) if tag == (*var).into());
    if let Some(distance) = later.position(reads) {
        let at = statements.len() - 1 - distance;
        statements[at..].rotate_left(1);
    }
}
