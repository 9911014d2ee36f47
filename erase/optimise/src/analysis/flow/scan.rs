//! Reading the program: which values meet, and which way they flow.

use super::classes::{Classes, Mark, Node, Slot};
use super::ranges::{Fits, Ranges};
use sheer_ir::analysis::Callees;
use sheer_ir::{
    Arithmetic, Atom, Call, Element, Exit, Func, Label, Op, Program, Rep, Service, Statement, Var,
};
use smallvec::SmallVec;

pub type Nodes = SmallVec<[Node; 2]>;

/// What takes the constraints.
pub trait Solver {
    fn classes(&mut self) -> &mut Classes;
    fn node(&self, var: Var) -> Node;
    fn results(&self, func: Func) -> Nodes;
    /// Where all exceptions meet.
    fn exception(&self) -> Node;
    /// What forcing a word gives.
    fn value(&mut self, word: Node) -> Node;
    /// Values flow from one node to another.
    fn link(&mut self, from: Node, to: Node);
    /// Values of some representation start at a node.
    fn seed(&mut self, node: Node, rep: Rep);
    /// The runtime looks inside a node's values.
    fn inspect(&mut self, node: Node);
    /// What takes the facts about the size of integers, if they are wanted.
    fn ranges(&mut self) -> Option<&mut Ranges> {
        None
    }
}

pub struct Scan<'a, S> {
    pub program: &'a Program,
    pub callees: &'a Callees,
    pub solver: &'a mut S,
}

impl<S: Solver> Scan<'_, S> {
    /// Connects a function's name with its parameters and results.
    pub fn definition(&mut self, func: Func) {
        let function = &self.program.functions[func];
        let mut applied = self.solver.node(function.name);
        if !function.is_thunk() {
            self.solver.seed(applied, Rep::Pointer);
        }
        if self.callees.escapes(func) {
            for &param in function.params() {
                self.solver.seed(applied, Rep::Pointer);
                self.load(applied, Slot::Argument, self.solver.node(param));
                applied = self.solver.classes().slot(applied, Slot::Result);
            }
            self.solver.link(self.solver.results(func)[0], applied);
        }
    }

    pub fn block(&mut self, func: Func, label: Label) {
        let block = &self.program.functions[func].blocks[label];
        for statement in &block.statements {
            if let Statement::Let(var, op, args) = statement {
                self.operation(self.solver.node(*var), *op, args);
            }
        }
        self.exit(func, &block.exit);
    }

    fn operation(&mut self, result: Node, op: Op, args: &[Atom]) {
        let object = args.first().and_then(|&arg| self.node(arg));
        let rep = op.result(&self.program.shapes);
        match (op, object) {
            (Op::Construct(shape), _) => {
                for (index, &field) in (0..).zip(args) {
                    self.store(field, result, Slot::Field(shape, index));
                }
            }
            (Op::MakeArray(_), _) if args[0] == Atom::Int(0) => {
                self.solver.classes().slot(result, Slot::Element);
            }
            (Op::MakeArray(_), _) => self.store(args[1], result, Slot::Element),
            (Op::SetField(shape, index), Some(object)) => {
                self.store(args[1], object, Slot::Field(shape, index))
            }
            (Op::Set(Element::Word), Some(object)) => self.store(args[2], object, Slot::Element),
            (Op::Field(shape, index), Some(object)) => {
                self.load(object, Slot::Field(shape, index), result)
            }
            (Op::Get(Element::Word), Some(object)) => self.load(object, Slot::Element, result),
            (Op::Copy(_), Some(target)) => {
                let source = self.node(args[2]).unwrap_or(target);
                self.solver.classes().unify(source, target)
            }
            (Op::Runtime(Service::ListDirectory), _) => {
                let names = self.solver.classes().slot(result, Slot::Element);
                self.solver.classes().mark(names, Mark::Opaque);
                self.solver.seed(names, Rep::Pointer);
            }
            (Op::Runtime(Service::Equal), _) => self.compare(args),
            (Op::Runtime(Service::RunProcess), Some(object)) => self.solver.inspect(object),
            (Op::Runtime(Service::AnswerException | Service::ExnToText), _) => {
                self.solver.classes().mark(result, Mark::Opaque);
                self.pass(args, &[self.solver.exception()]);
                object.into_iter().for_each(|it| self.solver.inspect(it));
            }
            (Op::Runtime(Service::TakePostponed), _) => {
                self.solver.link(self.solver.exception(), result)
            }
            _ if is_object(rep) => self.solver.classes().mark(result, Mark::Opaque),
            _ => {}
        }
        if !matches!(op, Op::Field(..) | Op::Get(Element::Word)) {
            self.solver.seed(result, rep);
            self.bound(result, op, args);
        }
    }

    fn bound(&mut self, result: Node, op: Op, args: &[Atom]) {
        // Negating a boolean keeps to any range.
        let negated = match (op, args) {
            (Op::Int(Arithmetic::Xor), &[operand, Atom::Int(1)]) => self.node(operand),
            _ => None,
        };
        match (self.solver.ranges(), negated) {
            (Some(ranges), Some(operand)) => ranges.copies.push((operand, result)),
            (Some(ranges), None) => ranges.sources.push((result, Fits::result(op, args))),
            (None, _) => {}
        }
    }

    fn compare(&mut self, operands: &[Atom]) {
        let nodes: Nodes = operands.iter().filter_map(|&one| self.node(one)).collect();
        for &node in &nodes {
            self.solver.classes().unify(node, nodes[0]);
            self.solver.classes().mark(node, Mark::Compared);
            self.solver.inspect(node);
        }
    }

    fn exit(&mut self, func: Func, exit: &Exit) {
        match exit {
            Exit::Jump(target, args) => self.pass(args, &self.params(func, *target)),
            Exit::Return(results) => self.pass(results, &self.solver.results(func)),
            Exit::Raise(exception) => self.pass(&[*exception], &[self.solver.exception()]),
            Exit::Call(call) => {
                let receivers = match call.next {
                    Some(next) => self.params(func, next),
                    None => self.solver.results(func),
                };
                self.call(call, &receivers);
                if let Some(handler) = call.handler {
                    (self.solver).link(self.solver.exception(), self.params(func, handler)[0]);
                }
            }
            Exit::Switch(_) | Exit::Unreachable => {}
        }
    }

    fn call(&mut self, call: &Call, receivers: &[Node]) {
        let results = match (self.callees.direct(call), self.node(call.callee)) {
            (Some(callee), _) => {
                self.pass(&call.args, &self.params(callee, Label::ENTRY));
                self.solver.results(callee)
            }
            (None, Some(word)) if call.forces => [self.solver.value(word)][..].into(),
            (None, Some(mut applied)) => {
                for &arg in &call.args {
                    self.store(arg, applied, Slot::Argument);
                    applied = self.solver.classes().slot(applied, Slot::Result);
                }
                [applied][..].into()
            }
            (None, None) if call.forces => return self.pass(&[call.callee], receivers),
            (None, None) => return,
        };
        for (result, &receiver) in results.into_iter().zip(receivers) {
            self.solver.link(result, receiver);
        }
    }

    fn pass(&mut self, values: &[Atom], targets: &[Node]) {
        for (&value, &target) in values.iter().zip(targets) {
            match (self.node(value), self.program.rep(value)) {
                (Some(node), rep) if is_object(rep) => self.solver.link(node, target),
                (node, rep) => {
                    match (self.solver.ranges(), node, value) {
                        (Some(ranges), Some(node), _) => ranges.copies.push((node, target)),
                        (Some(ranges), _, Atom::Int(n)) => {
                            ranges.sources.push((target, Fits::range(n..=n)))
                        }
                        _ => {}
                    }
                    if is_object(rep) {
                        self.solver.classes().mark(target, Mark::Opaque);
                    }
                    self.solver.seed(target, rep)
                }
            }
        }
    }

    fn store(&mut self, value: Atom, object: Node, slot: Slot) {
        let slot = self.solver.classes().slot(object, slot);
        self.pass(&[value], &[slot]);
    }

    fn load(&mut self, object: Node, slot: Slot, result: Node) {
        let slot = self.solver.classes().slot(object, slot);
        self.solver.link(slot, result);
    }

    fn node(&self, atom: Atom) -> Option<Node> {
        Some(self.solver.node(atom.var()?))
    }

    fn params(&self, func: Func, label: Label) -> Nodes {
        let params = self.program.functions[func].blocks[label].params.iter();
        params.map(|&param| self.solver.node(param)).collect()
    }
}

/// Whether a word of some representation may be an object.
fn is_object(rep: Rep) -> bool {
    matches!(rep, Rep::Object(_) | Rep::Pointer | Rep::Value | Rep::Any)
}
