//! What each variable and each field can hold, over the whole program.
//!
//! Values that can meet are unified into classes, as in Steensgaard, "Points-to Analysis in Almost
//! Linear Time", so all the code that makes or reads the objects of a class can agree on a layout.
//! A class has a *slot* for each field of each shape, so a record keeps its own fields however much
//! polymorphic code it passes through. Representations then spread along the same flows, but only
//! forwards: an integer that is passed to polymorphic code is still known to be one.
//! A thunk is in the class of its value, and that it may be a thunk spreads up to the first force.

mod scan;
mod spread;

use cranelift_entity::{EntityRef, SecondaryMap};
use rustc_hash::{FxHashMap, FxHashSet};
use sheer_ir::analysis::{Callees, Partition};
use sheer_ir::{Func, Program, Rep, Shape, Var};
use spread::integers;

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
}
