//! What each variable and each field can hold, over the whole program.
//!
//! Values that can meet are unified into classes, as in Steensgaard, "Points-to Analysis in Almost
//! Linear Time", so all the code that makes or reads the objects of a class can agree on a layout.
//! A class has a *slot* for each field of each shape, so a record keeps its own fields however much
//! polymorphic code it passes through. Representations then spread along the same flows, but only
//! forwards: an integer that is passed to polymorphic code is still known to be one.
//! A thunk is in the class of its value, and that it may be a thunk spreads up to the first force.

use super::{Callees, Partition};
use crate::ir::{
    Atom, Block, Call, Comparison, Element, Exit, Func, Op, Program, Rep, Service, Shape, Step, Var,
};
use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::{FxHashMap, FxHashSet};
use std::mem;

/// A part of the values of a class.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Slot {
    /// A field of its objects of one shape.
    Field(Shape, u32),
    /// The elements of its arrays.
    Element,
    /// The first argument of its functions.
    Argument,
    /// What its functions give for one argument.
    Result,
}

/// A variable, a function's result or a slot. The variables come first, by their own numbers.
type Node = usize;

/// A set of values that can meet.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Class(Node);

/// The result of the analysis.
pub struct Flow {
    partition: Partition,
    slots: FxHashMap<Node, FxHashMap<Slot, Node>>,
    results: SecondaryMap<Func, Vec<Node>>,
    exception: Node,
    /// The value of each variable that is forced.
    values: FxHashMap<Node, Node>,
    /// The nodes whose values the runtime looks inside, and in the end all their classes.
    inspected: FxHashSet<Node>,
    reps: Vec<Option<Rep>>,
    /// The nodes that may hold a thunk. Their `reps` are those of its value.
    lazy: Vec<bool>,
    /// The forward flows. They are recorded on a second scan, once the classes are settled.
    edges: Option<Vec<Vec<Node>>>,
}

impl Flow {
    /// Analyses a program.
    pub fn of(program: &Program, callees: &Callees) -> Self {
        Self::speculating(program, callees, &FxHashMap::default())
    }

    /// Analyses a program in which each of the `cheap` thunks will be a value, if its variables are.
    pub fn speculating(
        program: &Program,
        callees: &Callees,
        cheap: &FxHashMap<Func, Vec<Var>>,
    ) -> Self {
        let mut partition = Partition::new(program.vars.len());
        let mut results: SecondaryMap<Func, Vec<Node>> = SecondaryMap::new();
        for &func in &callees.functions {
            results[func] = program.functions[func]
                .results
                .iter()
                .map(|_| partition.add())
                .collect();
        }
        let (exception, (slots, reps)) = (partition.add(), Default::default());
        let inspected = [exception].into_iter().collect();
        let mut flow = Self {
            partition,
            slots,
            results,
            exception,
            values: FxHashMap::default(),
            inspected,
            reps,
            lazy: Vec::new(),
            edges: None,
        };
        flow.scan(program, callees);
        let count = flow.partition.add();
        (flow.reps, flow.edges) = (vec![None; count], Some(vec![Vec::new(); count]));
        flow.scan(program, callees);
        let (edges, integers) = (
            flow.edges.take().unwrap_or_default(),
            integers(program, callees),
        );
        flow.spread(&edges, &integers);
        flow.spread_thunks(program, callees, edges, &integers, cheap);
        flow.inspect_contents();
        flow
    }

    /// The class of a variable.
    pub fn class(&mut self, var: Var) -> Class {
        Class(self.partition.find(var.index()))
    }

    /// The class of what a slot holds, and its representation, if anything is ever put there.
    pub fn contents(&mut self, class: Class, slot: Slot) -> Option<(Class, Rep)> {
        let node = *self.slots.get(&class.0)?.get(&slot)?;
        Some((Class(self.partition.find(node)), self.rep(node)?))
    }

    /// Whether a variable may hold a thunk.
    pub fn may_be_thunk(&self, var: Var) -> bool {
        self.lazy[var.index()]
    }

    fn rep(&self, node: Node) -> Option<Rep> {
        if self.lazy[node] {
            Some(Rep::Any)
        } else {
            self.reps[node]
        }
    }

    /// Whether the runtime compares or prints the objects of a class, and so needs their usual layout.
    pub fn is_inspected(&self, class: Class) -> bool {
        self.inspected.contains(&class.0)
    }

    /// Writes the representations on a program's variables and results.
    pub fn annotate(&self, program: &mut Program, callees: &Callees) {
        let refine = |rep: &mut Rep, node: Node| {
            if *rep != Rep::Float {
                *rep = self.rep(node).unwrap_or(Rep::Int);
            }
        };
        program
            .vars
            .iter_mut()
            .for_each(|(var, data)| refine(&mut data.rep, var.index()));
        for &func in &callees.functions {
            let results = program.functions[func].results.iter_mut();
            results
                .zip(&self.results[func])
                .for_each(|(rep, &node)| refine(rep, node));
        }
    }

    fn scan(&mut self, program: &Program, callees: &Callees) {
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
                for step in &block.steps {
                    if let Step::Let(var, op, args) = step {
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
                call.handler
                    .into_iter()
                    .for_each(|handler| self.link(self.exception, params(handler)[0]));
            }
            Exit::Switch(_) | Exit::Unreachable => {}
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

    fn seed(&mut self, node: Node, rep: Rep) -> bool {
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

    fn spread(&mut self, edges: &[Vec<Node>], integers: &FxHashSet<Node>) {
        integers
            .iter()
            .for_each(|&node| self.reps[node] = Some(Rep::Int));
        let mut pending: Vec<Node> = (0..edges.len()).collect();
        while let Some(node) = pending.pop() {
            if let Some(rep) = self.reps[node] {
                let targets = edges[node]
                    .iter()
                    .filter(|target| !integers.contains(target));
                pending.extend(targets.filter(|&&target| self.seed(target, rep)));
            }
        }
    }

    fn spread_thunks(
        &mut self,
        program: &Program,
        callees: &Callees,
        mut edges: Vec<Vec<Node>>,
        integers: &FxHashSet<Node>,
        cheap: &FxHashMap<Func, Vec<Var>>,
    ) {
        let mut pending = Vec::new();
        let mut evaluated = vec![false; edges.len()];
        for &thunk in callees
            .functions
            .iter()
            .filter(|&&func| program.functions[func].is_thunk())
        {
            let name = program.functions[thunk].name.index();
            match cheap.get(&thunk) {
                Some(vars) => vars.iter().for_each(|var| edges[var.index()].push(name)),
                None => pending.push(name),
            }
            evaluated[self.results[thunk][0]] = true;
        }
        let values = program
            .vars
            .iter()
            .filter(|var| var.1.rep != Rep::Any)
            .map(|var| var.0.index());
        let known = integers.iter().chain(self.values.values()).copied();
        values.chain(known).for_each(|node| evaluated[node] = true);
        self.lazy = vec![false; edges.len()];
        while let Some(node) = pending.pop() {
            if !evaluated[node] && !mem::replace(&mut self.lazy[node], true) {
                pending.append(&mut edges[node]);
            }
        }
    }

    fn inspect_contents(&mut self) {
        let mut pending: Vec<Node> = self.inspected.drain().collect();
        while let Some(node) = pending.pop() {
            let class = self.partition.find(node);
            if self.inspected.insert(class) {
                let slots = self.slots.get(&class).into_iter().flatten();
                let data =
                    slots.filter(|(slot, _)| matches!(slot, Slot::Field(..) | Slot::Element));
                pending.extend(data.map(|(_, &node)| node));
            }
        }
    }
}

fn nodes(vars: &[Var]) -> Vec<Node> {
    vars.iter().map(|var| var.index()).collect()
}

/// The variables that are known to be integers already, or that their own blocks compute with. A
/// checked program does that only with integers, whatever else the flows seem to allow.
fn integers(program: &Program, callees: &Callees) -> FxHashSet<Node> {
    let mut found = FxHashSet::default();
    let blocks = callees
        .functions
        .iter()
        .flat_map(|&func| program.functions[func].blocks.values());
    for block @ Block { steps, .. } in blocks {
        let operands = steps.iter().flat_map(|step| match step {
            Step::Let(
                _,
                Op::Int(_) | Op::Compare(Comparison::Less | Comparison::AtMost | Comparison::Below),
                args,
            ) => &args[..],
            _ => &[],
        });
        let computed: FxHashSet<Var> = operands.filter_map(|operand| operand.var()).collect();
        let is_integer = |var: &Var| computed.contains(var) || program.vars[*var].rep == Rep::Int;
        found.extend(block.bindings().filter(is_integer).map(Var::index));
    }
    found
}
