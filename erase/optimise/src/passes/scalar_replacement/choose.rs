//! Which parameters and results to open. All start open, and each that breaks a rule is closed.

use super::graph::{Graph, Node, Role, Source};
use rustc_hash::FxHashMap;
use sheer_ir::analysis::{Constructions, Partition};
use sheer_ir::{Atom, Family, Func, Program, Rep, Shape, ShapeKind, Var};
use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

/// The most values that one object becomes.
const MAX_SLOTS: usize = 10;
/// The most parameters that opening gives a function.
const MAX_PARAMS: usize = 10;
/// The most results that it gives one, which is what fits in registers.
const MAX_RESULTS: usize = 6;

/// One of the values that an object is passed as.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Slot {
    Tag,
    Field(Shape, u32),
}

pub struct Opened {
    /// The same for all the variables that flow into each other.
    pub slots: Rc<[Slot]>,
    /// Its shape, if it is also needed whole.
    pub rebuilt: Option<Shape>,
    /// The shape of the values that reach it whole, whose fields are read on the way.
    pub loaded: Option<Shape>,
}

/// What is known to reach a node.
#[derive(Clone, Copy, PartialEq)]
enum Form {
    Nothing,
    Numbers,
    One(Shape),
    Sum(Family),
    Mixed,
}

pub fn choose(
    program: &Program,
    graph: &Graph,
    constructions: &Constructions,
) -> FxHashMap<Var, Opened> {
    let count = graph.nodes.len();
    let mut chooser = Chooser {
        program,
        graph,
        constructions,
        forms: vec![Form::Nothing; count],
        owned: vec![true; count],
        open: vec![true; count],
        added: FxHashMap::default(),
    };
    chooser.settle(Chooser::update_form);
    chooser.settle(Chooser::update_owned);
    chooser.settle(Chooser::update_open);
    chooser
        .components()
        .iter()
        .flat_map(|members| chooser.open_all(members))
        .collect()
}

struct Chooser<'a> {
    program: &'a Program,
    graph: &'a Graph,
    constructions: &'a Constructions,
    forms: Vec<Form>,
    /// Nothing else holds the objects that reach it, so rebuilding one only delays its allocation.
    owned: Vec<bool>,
    open: Vec<bool>,
    /// How many parameters (`false`) and results (`true`) each function has gained.
    added: FxHashMap<(Func, bool), usize>,
}

impl Chooser<'_> {
    /// Updates every node, and the neighbours of each that changes, until none does.
    fn settle(&mut self, update: fn(&mut Self, usize) -> bool) {
        let count = self.graph.nodes.len();
        let (mut pending, mut queued): (std::collections::VecDeque<_>, _) =
            ((0..count).collect(), vec![true; count]);
        while let Some(index) = pending.pop_front() {
            queued[index] = false;
            if update(self, index) {
                let node = &self.graph.nodes[index];
                let sources = node
                    .sources
                    .iter()
                    .filter_map(|source| self.graph.index(source.value));
                let neighbours = sources.chain(node.targets.iter().copied());
                pending.extend(
                    neighbours.filter(|&other| !std::mem::replace(&mut queued[other], true)),
                );
            }
        }
    }

    fn made(&self, value: Atom) -> Option<Shape> {
        let shape = self.constructions.get(value)?.shape;
        (!self.program.shapes[shape].has_identity()).then_some(shape)
    }

    fn update_form(&mut self, index: usize) -> bool {
        let of = |source: &Source| match (source.value, self.graph.index(source.value)) {
            (Atom::Int(_), _) => Form::Numbers,
            (_, Some(other)) => self.forms[other],
            (value, None) => self.made(value).map_or(Form::Nothing, Form::One),
        };
        let form = self.graph.nodes[index]
            .sources
            .iter()
            .map(of)
            .fold(Form::Nothing, |a, b| self.join(a, b));
        std::mem::replace(&mut self.forms[index], form) != form
    }

    fn join(&self, a: Form, b: Form) -> Form {
        let widen = |form| match form {
            Form::One(shape) => match self.program.shapes[shape].kind {
                ShapeKind::Constructor(family, _) => Form::Sum(family),
                _ => Form::Mixed,
            },
            other => other,
        };
        match (a, b) {
            (Form::Nothing, only) | (only, Form::Nothing) => only,
            _ if a == b => a,
            (Form::Numbers, other) | (other, Form::Numbers) => widen(other),
            _ if widen(a) == widen(b) => widen(a),
            _ => Form::Mixed,
        }
    }

    fn update_owned(&mut self, index: usize) -> bool {
        let handed_over = |source: &Source| {
            source.sole
                || source.returned
                    && self
                        .graph
                        .index(source.value)
                        .is_some_and(|other| self.owned[other])
        };
        let owned = self.graph.nodes[index].sources.iter().all(handed_over);
        std::mem::replace(&mut self.owned[index], owned) != owned
    }

    fn update_open(&mut self, index: usize) -> bool {
        let closes = self.open[index] && !self.may_open(index);
        self.open[index] &= !closes;
        closes
    }

    fn shape(&self, index: usize) -> Option<Shape> {
        match self.forms[index] {
            Form::One(shape) => Some(shape),
            _ => None,
        }
    }

    fn escapes(&self, node: &Node) -> bool {
        node.escapes || node.targets.iter().any(|&target| !self.open[target])
    }

    /// Whether a source is an object whose fields are not at hand.
    fn is_whole(&self, source: &Source) -> bool {
        match self.graph.index(source.value) {
            Some(other) => !self.open[other],
            None => {
                !matches!(source.value, Atom::Int(_) | Atom::Unused)
                    && self.made(source.value).is_none()
            }
        }
    }

    fn may_open(&self, index: usize) -> bool {
        let (node, shape) = (&self.graph.nodes[index], self.shape(index));
        let can_rebuild =
            shape.is_some_and(|shape| Rep::Object(shape).unboxed().is_some() || self.owned[index]);
        let can_load = |source: &Source| {
            let reps = [source.value, node.var.into()].map(|atom| self.program.rep(atom));
            let sure = |shape| node.certain == Some(shape) || reps.contains(&Rep::Object(shape));
            !source.returned
                && source.value.var().is_some()
                && self.constructions.get(source.value).is_none()
                && shape.is_some_and(sure)
        };
        let lacks_receiver =
            |&target: &usize| !self.open[target] && self.graph.nodes[target].role == Role::Receiver;
        self.forms[index] != Form::Mixed
            && (can_rebuild || !self.escapes(node))
            && !node.targets.iter().any(lacks_receiver)
            && node
                .sources
                .iter()
                .filter(|source| self.is_whole(source))
                .all(can_load)
    }

    /// The open nodes, grouped by the flows between them. Each group is opened whole or not at all.
    fn components(&self) -> Vec<Vec<usize>> {
        let open = || (0..self.open.len()).filter(|&index| self.open[index]);
        let mut partition = Partition::new(self.open.len());
        for index in open() {
            let targets = self.graph.nodes[index]
                .targets
                .iter()
                .filter(|&&target| self.open[target]);
            targets.for_each(|&target| partition.merge(index, target));
        }
        let mut components: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
        open().for_each(|index| {
            components
                .entry(partition.find(index))
                .or_default()
                .push(index)
        });
        components.into_values().collect()
    }

    fn open_all(&mut self, members: &[usize]) -> Vec<(Var, Opened)> {
        let nodes = || {
            members
                .iter()
                .map(|&index| (index, &self.graph.nodes[index]))
        };
        let sources = nodes().flat_map(|(_, node)| &node.sources);
        let made: BTreeSet<Shape> = sources
            .filter_map(|source| self.made(source.value))
            .collect();
        let mut slots: BTreeSet<Slot> =
            nodes().flat_map(|(_, node)| &node.reads).copied().collect();
        if made.is_empty() || slots.is_empty() {
            return Vec::new();
        }
        let rebuilt = |index, node| self.shape(index).filter(|_| self.escapes(node));
        for shape in nodes().filter_map(|(index, node)| rebuilt(index, node)) {
            let fields = self.program.shapes[shape].fields.len().min(MAX_SLOTS + 1);
            slots.extend((0..fields as u32).map(|index| Slot::Field(shape, index)));
        }
        let slots: Rc<[Slot]> = slots.into_iter().collect();
        let open = |(index, node): (usize, &'_ Node)| {
            let rebuilt = self.shape(index).filter(|_| self.escapes(node));
            (
                node.var,
                Opened {
                    slots: slots.clone(),
                    rebuilt,
                    loaded: self.shape(index),
                },
            )
        };
        let opened = nodes().map(open).collect();
        if self.reserve(members, slots.len()) {
            opened
        } else {
            Vec::new()
        }
    }

    /// Makes room in the signatures for `width` values in place of each member, if there is enough.
    fn reserve(&mut self, members: &[usize], width: usize) -> bool {
        let mut wanted: FxHashMap<(Func, bool), usize> = FxHashMap::default();
        for &index in members {
            let key = match self.graph.nodes[index].role {
                Role::Param(func) => (func, false),
                Role::Result(func) => (func, true),
                Role::BlockParam | Role::Receiver => continue,
            };
            *wanted
                .entry(key)
                .or_insert_with(|| self.added.get(&key).copied().unwrap_or(0)) += width - 1;
        }
        let fits = |(&(func, is_result), &added): (&(Func, bool), &usize)| {
            let function = &self.program.functions[func];
            let (count, most) = if is_result {
                (function.results.len(), MAX_RESULTS)
            } else {
                (function.params().len(), MAX_PARAMS)
            };
            added == 0 || count + added <= most
        };
        let enough = width <= MAX_SLOTS && wanted.iter().all(fits);
        if enough {
            self.added.extend(wanted);
        }
        enough
    }
}
