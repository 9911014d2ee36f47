//! Carrying facts along the flows: representations, thunks, and what the runtime looks inside.

use super::{Flow, Node, Slot};
use cranelift_entity::EntityRef;
use rustc_hash::{FxHashMap, FxHashSet};
use sheer_ir::analysis::Callees;
use sheer_ir::{Block, Comparison, Func, Op, Program, Rep, Statement, Var};
use std::mem;

impl Flow {
    pub(super) fn spread(&mut self, edges: &[Vec<Node>], integers: &FxHashSet<Node>) {
        integers
            .iter()
            .for_each(|&node| self.reps[node] = Some(Rep::Int));
        let mut pending: Vec<Node> = (0..edges.len()).collect();
        while let Some(node) = pending.pop() {
            if let Some(rep) = self.reps[node] {
                let targets = edges[node]
                    .iter()
                    .filter(|target| !integers.contains(target));
                pending.extend(targets.filter(|&&target| self.widen(target, rep)));
            }
        }
    }

    /// Lets a node hold a representation too, and says whether that is news.
    pub(super) fn widen(&mut self, node: Node, rep: Rep) -> bool {
        let known = &mut self.reps[node];
        let joined = Some(known.map_or(rep, |known| known.join(rep)));
        mem::replace(known, joined) != joined
    }

    pub(super) fn spread_thunks(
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

    /// A comparison goes to any depth. An exception is shown only as far as the fields of its payload.
    pub(super) fn inspect_contents(&mut self) {
        let mut pending: Vec<Node> = self.inspected.drain().collect();
        while let Some(node) = pending.pop() {
            let class = self.classes.find(node);
            if self.inspected.insert(class) {
                pending.extend(self.parts(class));
            }
        }
        let mut shown = vec![self.exception];
        for _ in 0..3 {
            let classes: Vec<Node> = shown.iter().map(|&node| self.classes.find(node)).collect();
            shown = classes
                .iter()
                .flat_map(|&class| self.parts(class))
                .collect();
            self.inspected.extend(classes);
        }
    }

    /// The fields and elements of a class.
    fn parts(&self, class: Node) -> impl Iterator<Item = Node> {
        let slots = self.classes.slots(class).iter();
        let data = slots.filter(|(slot, _)| matches!(slot, Slot::Field(..) | Slot::Element));
        data.map(|&(_, node)| node)
    }
}

/// The variables that are known to be integers already, or that their own blocks compute with. A
/// checked program does that only with integers, whatever else the flows seem to allow.
pub(super) fn integers(program: &Program, callees: &Callees) -> FxHashSet<Node> {
    let mut found = FxHashSet::default();
    let blocks = callees
        .functions
        .iter()
        .flat_map(|&func| program.functions[func].blocks.values());
    for block @ Block { statements, .. } in blocks {
        let operands = statements.iter().flat_map(|statement| match statement {
            Statement::Let(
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
