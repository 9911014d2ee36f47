//! What each variable and each field can hold, over the whole program.
//!
//! Values that can meet are unified into classes, as in Steensgaard, "Points-to Analysis in Almost
//! Linear Time", so all the code that makes or reads the objects of a class can agree on a layout.
//! A class has a *slot* for each field of each shape, so a record keeps its own fields however much
//! polymorphic code it passes through. Representations then spread along the same flows, but only
//! forwards: an integer that is passed to polymorphic code is still known to be one.
//! A thunk is in the class of its value, and that it may be a thunk spreads up to the first force.

mod classes;
mod ranges;
mod scan;
pub mod schemes;
mod spread;

pub use classes::{Classes, Mark, Node, Slot};

use cranelift_entity::{EntityRef, SecondaryMap};
use ranges::{Fits, Ranges};
use rustc_hash::{FxHashMap, FxHashSet};
use scan::{Nodes, Scan, Solver};
use sheer_ir::analysis::Callees;
use sheer_ir::{Func, Narrow, Program, Rep, Var};
use spread::integers;

/// A set of values that can meet.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Class(Node);

/// The result of the analysis. Among its nodes the variables come first, by their own numbers.
pub struct Flow {
    classes: Classes,
    results: SecondaryMap<Func, Nodes>,
    exception: Node,
    /// The value of each variable that is forced.
    values: FxHashMap<Node, Node>,
    /// The nodes whose values the runtime looks inside, and in the end all their classes.
    inspected: FxHashSet<Node>,
    reps: Vec<Option<Rep>>,
    /// The nodes that may hold a thunk. Their `reps` are those of its value.
    lazy: Vec<bool>,
    /// What is known of the size of integers, if that was asked for, and then what follows for each node.
    ranges: Option<Ranges>,
    fits: Vec<Fits>,
    /// The forward flows. They are recorded on a second scan, once the classes are settled.
    edges: Option<Vec<Vec<Node>>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Extra {
    None,
    Ranges,
    RaisedCopies,
}

impl Flow {
    /// Analyses a program.
    pub fn of(program: &Program, callees: &Callees) -> Self {
        Self::speculating(program, callees, &FxHashMap::default())
    }

    /// Analyses a program, and also the sizes of its integers.
    pub fn with_ranges(program: &Program, callees: &Callees) -> Self {
        Self::solve(program, callees, &FxHashMap::default(), Extra::Ranges)
    }

    /// Analyses a program in which any call may yet be sent to its callee's copy of a higher arity.
    pub fn while_raising(program: &Program, callees: &Callees) -> Self {
        Self::solve(program, callees, &FxHashMap::default(), Extra::RaisedCopies)
    }

    /// Analyses a program in which each of the `cheap` thunks will be a value, if its variables are.
    pub fn speculating(
        program: &Program,
        callees: &Callees,
        cheap: &FxHashMap<Func, Vec<Var>>,
    ) -> Self {
        Self::solve(program, callees, cheap, Extra::None)
    }

    fn solve(
        program: &Program,
        callees: &Callees,
        cheap: &FxHashMap<Func, Vec<Var>>,
        extra: Extra,
    ) -> Self {
        let mut classes = Classes::new(program.vars.len());
        let mut results: SecondaryMap<Func, Nodes> = SecondaryMap::new();
        for &func in &callees.functions {
            let reps = program.functions[func].results.iter();
            results[func] = reps.map(|_| classes.add(0)).collect();
        }
        let exception = classes.add(0);
        let mut flow = Self {
            classes,
            results,
            exception,
            values: FxHashMap::default(),
            inspected: FxHashSet::default(),
            reps: Vec::new(),
            lazy: Vec::new(),
            ranges: None,
            fits: Vec::new(),
            edges: None,
        };
        flow.scan(program, callees);
        if extra == Extra::RaisedCopies {
            (callees.functions.iter()).for_each(|&func| flow.tie_to_copy(program, callees, func));
        }
        let count = flow.classes.count();
        flow.ranges = (extra == Extra::Ranges).then(Ranges::default);
        (flow.reps, flow.edges) = (vec![None; count], Some(vec![Vec::new(); count]));
        flow.scan(program, callees);
        let (edges, integers) = (
            flow.edges.take().unwrap_or_default(),
            integers(program, callees),
        );
        flow.spread(&edges, &integers);
        flow.fits = flow
            .ranges
            .take()
            .map_or_else(Vec::new, |it| it.spread(&edges));
        flow.spread_thunks(program, callees, edges, &integers, cheap);
        flow.inspect_contents();
        flow
    }

    fn scan(&mut self, program: &Program, callees: &Callees) {
        let mut scan = Scan {
            program,
            callees,
            solver: self,
        };
        for &func in &callees.functions {
            scan.definition(func);
            (program.functions[func].blocks.keys()).for_each(|label| scan.block(func, label));
        }
    }

    fn tie_to_copy(&mut self, program: &Program, callees: &Callees, func: Func) {
        let original = &program.functions[func];
        if let Some(copy) = original.applied.and_then(|var| callees.named(var.into())) {
            let returned = self.results[func][0];
            let last = self.classes.slot(returned, Slot::Argument);
            let given = original
                .params()
                .iter()
                .map(|param| param.index())
                .chain([last]);
            for (node, param) in given.zip(program.functions[copy].params()) {
                self.classes.unify(node, param.index());
            }
            let result = self.classes.slot(returned, Slot::Result);
            self.classes.unify(result, self.results[copy][0]);
        }
    }

    /// The class of a variable.
    pub fn class(&mut self, var: Var) -> Class {
        Class(self.classes.find(var.index()))
    }

    /// The class of what a slot holds, and its representation, if anything is ever put there.
    pub fn contents(&mut self, class: Class, slot: Slot) -> Option<(Class, Rep)> {
        let node = self.classes.get(class.0, slot)?;
        Some((Class(self.classes.find(node)), self.rep(node)?))
    }

    /// The narrowest type that holds every integer in a slot, if there is one.
    pub fn narrowest(&self, class: Class, slot: Slot) -> Option<Narrow> {
        self.fits[self.classes.get(class.0, slot)?].narrowest()
    }

    /// The slots of a class and the class of each, unless it has objects that they do not describe.
    pub fn structure(&mut self, class: Class) -> Option<Vec<(Slot, Class)>> {
        let slots = self.classes.slots(class.0).to_vec().into_iter();
        let slots = slots.map(|(slot, node)| (slot, Class(self.classes.find(node))));
        Some(slots.collect()).filter(|_| !self.classes.has(class.0, Mark::Opaque))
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
            if !rep.is_raw() {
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
}

impl Solver for Flow {
    fn classes(&mut self) -> &mut Classes {
        &mut self.classes
    }

    fn node(&self, var: Var) -> Node {
        var.index()
    }

    fn results(&self, func: Func) -> Nodes {
        self.results[func].clone()
    }

    fn exception(&self) -> Node {
        self.exception
    }

    fn value(&mut self, word: Node) -> Node {
        let value = *(self.values.entry(word)).or_insert_with(|| self.classes.add(0));
        self.link(word, value);
        value
    }

    fn link(&mut self, from: Node, to: Node) {
        match &mut self.edges {
            Some(edges) => edges[from].push(to),
            None => self.classes.unify(from, to),
        }
    }

    fn seed(&mut self, node: Node, rep: Rep) {
        if self.edges.is_some() {
            self.widen(node, rep);
        }
    }

    fn ranges(&mut self) -> Option<&mut Ranges> {
        self.ranges.as_mut()
    }

    fn inspect(&mut self, node: Node) {
        self.inspected.insert(node);
    }
}
