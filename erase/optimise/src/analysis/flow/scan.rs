//! Reading the program: which values meet, and which way they flow.

use super::{Flow, Node, Slot};
use cranelift_entity::EntityRef;
use rustc_hash::FxHashMap;
use sheer_ir::analysis::Callees;
use sheer_ir::{Atom, Call, Element, Exit, Func, Op, Program, Rep, Service, Statement, Var};
use std::mem;

impl Flow {
    pub(super) fn scan(&mut self, program: &Program, callees: &Callees) {
        for &func in &callees.functions {
            let function = &program.functions[func];
            if function.is_thunk() {
                self.link(self.results[func][0], function.name.index());
            } else {
                self.seed(function.name.index(), Rep::Pointer);
            }
            if callees.escapes(func) && !function.is_thunk() {
                let mut applied = function.name.index();
                for (index, param) in function.params().iter().enumerate() {
                    if index > 0 {
                        self.seed(applied, Rep::Pointer);
                    }
                    let argument = self.slot(applied, Slot::Argument);
                    self.link(argument, param.index());
                    applied = self.slot(applied, Slot::Result);
                }
                self.link(self.results[func][0], applied);
            }
            for block in function.blocks.values() {
                for statement in &block.statements {
                    if let Statement::Let(var, op, args) = statement {
                        self.operation(program, var.index(), *op, args);
                    }
                }
                self.exit(program, callees, func, &block.exit);
            }
        }
    }

    fn operation(&mut self, program: &Program, result: Node, op: Op, args: &[Atom]) {
        let object = args.first().and_then(|arg| arg.var()).map(Var::index);
        match (op, object) {
            (Op::Construct(shape), _) => {
                for (index, &field) in (0..).zip(args) {
                    self.store(program, field, result, Slot::Field(shape, index));
                }
            }
            (Op::MakeArray(_), _) if args[0] != Atom::Int(0) => {
                self.store(program, args[1], result, Slot::Element)
            }
            (Op::SetField(shape, index), Some(object)) => {
                self.store(program, args[1], object, Slot::Field(shape, index))
            }
            (Op::Set(Element::Word), Some(object)) => {
                self.store(program, args[2], object, Slot::Element)
            }
            (Op::Field(shape, index), Some(object)) => {
                self.load(object, Slot::Field(shape, index), result)
            }
            (Op::Get(Element::Word), Some(object)) => self.load(object, Slot::Element, result),
            (Op::Runtime(Service::Equal | Service::AnswerException), _) => self
                .inspected
                .extend(args.iter().filter_map(|arg| Some(arg.var()?.index()))),
            _ => {}
        }
        if !matches!(op, Op::Field(..) | Op::Get(Element::Word)) {
            self.seed(result, op.result(&program.shapes));
        }
    }

    fn exit(&mut self, program: &Program, callees: &Callees, func: Func, exit: &Exit) {
        let params = |label| nodes(&program.functions[func].blocks[label].params);
        match exit {
            Exit::Jump(target, args) => self.pass(program, args, &params(*target)),
            Exit::Return(results) => self.pass(program, results, &self.results[func].clone()),
            Exit::Raise(exception) => self.pass(program, &[*exception], &[self.exception]),
            Exit::Call(call) if call.forces => {
                let receivers = call.next.map_or_else(|| self.results[func].clone(), params);
                match call.callee.var().map(|var| var.index()) {
                    Some(word) => {
                        let value = *self
                            .values
                            .entry(word)
                            .or_insert_with(|| self.partition.add());
                        self.link(word, value);
                        receivers
                            .into_iter()
                            .for_each(|receiver| self.link(value, receiver));
                    }
                    None => self.pass(program, &[call.callee], &receivers),
                }
            }
            Exit::Call(call) => {
                let receivers = call.next.map_or_else(|| self.results[func].clone(), params);
                let results = self.call(program, callees, call);
                results
                    .into_iter()
                    .zip(receivers)
                    .for_each(|(result, receiver)| self.link(result, receiver));
            }
            Exit::Switch(_) | Exit::Unreachable => {}
        }
        if let Exit::Call(call) = exit
            && let Some(handler) = call.handler
        {
            self.link(self.exception, params(handler)[0]);
        }
    }

    /// Passes the arguments of a call, and returns its results.
    fn call(&mut self, program: &Program, callees: &Callees, call: &Call) -> Vec<Node> {
        if let Some(callee) = callees.direct(call) {
            self.pass(
                program,
                &call.args,
                &nodes(program.functions[callee].params()),
            );
            return self.results[callee].clone();
        }
        let apply = |callee: Var| {
            call.args.iter().fold(callee.index(), |applied, &arg| {
                self.store(program, arg, applied, Slot::Argument);
                self.slot(applied, Slot::Result)
            })
        };
        call.callee.var().map(apply).into_iter().collect()
    }

    fn pass(&mut self, program: &Program, values: &[Atom], targets: &[Node]) {
        for (&value, &target) in values.iter().zip(targets) {
            match (value, program.rep(value)) {
                (Atom::Var(var), Rep::Object(_) | Rep::Pointer | Rep::Value | Rep::Any) => {
                    self.link(var.index(), target)
                }
                (_, rep) => _ = self.seed(target, rep),
            }
        }
    }

    fn store(&mut self, program: &Program, value: Atom, object: Node, slot: Slot) {
        let slot = self.slot(object, slot);
        self.pass(program, &[value], &[slot]);
    }

    fn load(&mut self, object: Node, slot: Slot, result: Node) {
        let slot = self.slot(object, slot);
        self.link(slot, result);
    }

    fn slot(&mut self, node: Node, slot: Slot) -> Node {
        let slots = self.slots.entry(self.partition.find(node)).or_default();
        *slots.entry(slot).or_insert_with(|| self.partition.add())
    }

    pub(super) fn seed(&mut self, node: Node, rep: Rep) -> bool {
        let Some(known) = self.reps.get_mut(node) else {
            return false;
        };
        let joined = Some(known.map_or(rep, |known| known.join(rep)));
        mem::replace(known, joined) != joined
    }

    fn link(&mut self, from: Node, to: Node) {
        if let Some(edges) = &mut self.edges {
            return edges[from].push(to);
        }
        let mut pending = vec![(from, to)];
        while let Some((a, b)) = pending.pop() {
            let (a, b) = (self.partition.find(a), self.partition.find(b));
            let size = |node| self.slots.get(&node).map_or(0, FxHashMap::len);
            let (small, large) = if size(a) < size(b) { (a, b) } else { (b, a) };
            if a != b {
                self.partition.merge(large, small);
                for (slot, node) in self.slots.remove(&small).unwrap_or_default() {
                    pending.push((
                        *self
                            .slots
                            .entry(large)
                            .or_default()
                            .entry(slot)
                            .or_insert(node),
                        node,
                    ));
                }
            }
        }
    }
}

fn nodes(vars: &[Var]) -> Vec<Node> {
    vars.iter().map(|var| var.index()).collect()
}
