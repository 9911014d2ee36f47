//! The classes of each function apart from those of its callers.
//!
//! This is let-polymorphic type inference, with classes for types and with the levels of Rémy,
//! "Extension of ML Type System with a Sorted Equational Theory on Types". The classes that only a
//! group of functions can reach are *generic*, and each use of the group has its own copy of them.
//! It only advises which functions to copy, so no layout rests on it.

use super::classes::{Classes, Mark, Node};
use super::scan::{Nodes, Scan, Solver};
use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use rustc_hash::FxHashSet;
use sheer_ir::analysis::Callees;
use sheer_ir::{Func, Label, Program, Rep, Statement, Var};
use sheer_source::with_stack;

/// The most generic classes of a group. With more, all its uses share them.
const MAX_GENERIC: usize = 256;

/// Functions that are defined together.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Group(u32);
entity_impl!(Group);

/// What is known of a group.
#[derive(Default)]
pub struct Scheme {
    /// The generic classes that its callers can see, in order.
    pub generic: Vec<Node>,
    /// Those, and the others that each call has to itself.
    pub own: Vec<Node>,
    pub members: Vec<Body>,
}

/// What is known of a function, and of any copy of it.
#[derive(Default)]
pub struct Body {
    /// The groups that it defines, in order.
    pub groups: Vec<Group>,
    pub uses: Vec<Use>,
}

/// The uses of one function with generic classes in one block.
pub struct Use {
    pub label: Label,
    pub group: Group,
    pub member: usize,
    /// The first of its copies of the generic classes.
    pub instance: Node,
}

/// The result of the analysis.
pub struct Schemes {
    pub classes: Classes,
    /// The last is `main`, alone.
    pub groups: PrimaryMap<Group, Scheme>,
}

/// A function whose group has generic classes.
#[derive(Clone)]
struct Polymorphic {
    func: Func,
    group: Group,
    member: usize,
    /// The nodes of its name, parameters and results.
    signature: Vec<Node>,
}

impl Schemes {
    pub fn of(program: &Program, callees: &Callees) -> Self {
        let mut inference = Inference {
            program,
            callees,
            classes: Classes::new(1),
            groups: PrimaryMap::new(),
            level: 0,
            nodes: SecondaryMap::new(),
            results: SecondaryMap::new(),
            polymorphic: SecondaryMap::new(),
        };
        let main = inference.group(&[program.main]);
        inference.groups[main].own = inference.classes_from(0);
        Self {
            classes: inference.classes,
            groups: inference.groups,
        }
    }
}

struct Inference<'a> {
    program: &'a Program,
    callees: &'a Callees,
    classes: Classes,
    groups: PrimaryMap<Group, Scheme>,
    level: u32,
    /// Once a function is generalised, these are the signature of its latest instance.
    nodes: SecondaryMap<Var, Node>,
    results: SecondaryMap<Func, Nodes>,
    polymorphic: SecondaryMap<Var, Option<Box<Polymorphic>>>,
}

impl<'a> Inference<'a> {
    /// A thunk has one value for all its uses, so a group with one is not generalised.
    fn group(&mut self, members: &[Func]) -> Group {
        let functions = &self.program.functions;
        let (outer, start) = (self.level, self.classes.count());
        let is_value = |&func: &Func| !functions[func].is_thunk() && func != self.program.main;
        self.level += u32::from(members.iter().all(is_value));
        members.iter().for_each(|&func| self.declare(func));
        let bodies = members.iter().map(|&func| with_stack(|| self.body(func)));
        let scheme = Scheme {
            members: bodies.collect(),
            ..Scheme::default()
        };
        let group = self.groups.push(scheme);
        if self.level > outer {
            self.generalise(group, members);
            self.groups[group].own = self.classes_from(start);
        }
        self.level = outer;
        group
    }

    /// The classes of this level, all of which were made since `start`.
    fn classes_from(&mut self, start: Node) -> Vec<Node> {
        let (nodes, classes) = (start..self.classes.count(), &mut self.classes);
        let is_own = |&node: &Node| classes.find(node) == node && classes.level(node) == self.level;
        nodes.filter(is_own).collect()
    }

    fn declare(&mut self, func: Func) {
        let function = &self.program.functions[func];
        let bound = function.blocks.values().flat_map(|block| block.bindings());
        for var in bound.chain([function.name]) {
            self.nodes[var] = self.classes.add(self.level);
        }
        let results = function.results.iter();
        self.results[func] = results.map(|_| self.classes.add(self.level)).collect();
    }

    fn body(&mut self, func: Func) -> Body {
        let (blocks, mut body) = (&self.program.functions[func].blocks, Body::default());
        for statement in blocks.values().flat_map(|block| &block.statements) {
            if let Statement::Functions(members) = statement {
                body.groups.push(self.group(members));
            }
        }
        self.scan().definition(func);
        for (label, block) in blocks {
            let used = block.uses().filter(|&var| self.polymorphic[var].is_some());
            let mut used: Vec<Var> = used.collect();
            used.sort_unstable();
            used.dedup();
            let uses = used.into_iter().map(|name| self.instantiate(name, label));
            body.uses.extend(uses);
            self.scan().block(func, label);
        }
        body
    }

    fn scan(&mut self) -> Scan<'_, Self> {
        Scan {
            program: self.program,
            callees: self.callees,
            solver: self,
        }
    }

    /// The name and the parameters of a function.
    fn interface(&self, func: Func) -> impl Iterator<Item = Var> + use<'a> {
        let function = &self.program.functions[func];
        function.params().iter().copied().chain([function.name])
    }

    fn signature(&self, func: Func) -> Vec<Node> {
        let nodes = self.interface(func).map(|var| self.nodes[var]);
        nodes.chain(self.results(func)).collect()
    }

    fn generalise(&mut self, group: Group, members: &[Func]) {
        let visible = members.iter().flat_map(|&func| self.signature(func));
        let visible: Vec<Node> = visible.collect();
        let (mut pending, mut generic) = (visible.clone(), FxHashSet::default());
        while let Some(node) = pending.pop() {
            let class = self.classes.find(node);
            if self.classes.level(class) == self.level && generic.insert(class) {
                pending.extend(self.classes.slots(class).iter().map(|entry| entry.1));
            }
        }
        if generic.len() > MAX_GENERIC {
            return (visible.into_iter()).for_each(|node| self.classes.lower(node, self.level - 1));
        }
        self.groups[group].generic.extend(generic);
        self.groups[group].generic.sort_unstable();
        for (member, &func) in members.iter().enumerate() {
            self.polymorphic[self.program.functions[func].name] = Some(Box::new(Polymorphic {
                func,
                group,
                member,
                signature: self.signature(func),
            }));
        }
    }

    fn instantiate(&mut self, name: Var, label: Label) -> Use {
        let function = self.polymorphic[name]
            .as_deref()
            .expect("it was generalised");
        let (generic, interface) = (
            &self.groups[function.group].generic,
            self.interface(function.func),
        );
        let instance = self.classes.copy(generic, self.level);
        let mut signature =
            (function.signature.iter()).map(|&node| self.classes.in_copy(node, generic, instance));
        for (var, node) in interface.zip(&mut signature) {
            self.nodes[var] = node;
        }
        self.results[function.func] = signature.collect();
        Use {
            label,
            group: function.group,
            member: function.member,
            instance,
        }
    }
}

impl Solver for Inference<'_> {
    fn classes(&mut self) -> &mut Classes {
        &mut self.classes
    }

    fn node(&self, var: Var) -> Node {
        self.nodes[var]
    }

    fn results(&self, func: Func) -> Nodes {
        self.results[func].clone()
    }

    fn exception(&self) -> Node {
        0
    }

    fn value(&mut self, word: Node) -> Node {
        word
    }

    fn link(&mut self, from: Node, to: Node) {
        self.classes.unify(from, to);
    }

    fn seed(&mut self, node: Node, rep: Rep) {
        if rep == Rep::Int {
            self.classes.mark(node, Mark::Integer);
        }
    }

    fn inspect(&mut self, _: Node) {}
}
