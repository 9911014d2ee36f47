//! Classes of values that can meet, and their unification.

use sheer_ir::Shape;
use sheer_ir::analysis::Partition;
use std::mem;

/// A variable, a function's result or a slot.
pub type Node = usize;

/// A part of the values of a class.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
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

/// Something that is true of a class if it is true of any member.
#[derive(Clone, Copy)]
pub enum Mark {
    Integer = 1,
    /// An object without slots, such as text.
    Opaque = 2,
    /// An operand of `equal`.
    Compared = 4,
}

#[derive(Clone, Default)]
struct ClassData {
    /// In order.
    slots: Vec<(Slot, Node)>,
    /// How many functions lie around the outermost place from which it can be reached.
    level: u32,
    marks: u8,
}

/// Each class is known by the node that [`Self::find`] gives for it.
pub struct Classes {
    partition: Partition,
    data: Vec<ClassData>,
}

impl Classes {
    /// The nodes below `count`, each on its own.
    pub fn new(count: usize) -> Self {
        Self {
            partition: Partition::new(count),
            data: vec![ClassData::default(); count],
        }
    }

    /// How many nodes there are.
    pub fn count(&self) -> usize {
        self.data.len()
    }

    pub fn add(&mut self, level: u32) -> Node {
        self.data.push(ClassData {
            level,
            ..ClassData::default()
        });
        self.partition.add()
    }

    pub fn find(&mut self, node: Node) -> Node {
        self.partition.find(node)
    }

    pub fn slots(&self, class: Node) -> &[(Slot, Node)] {
        &self.data[class].slots
    }

    pub fn level(&self, class: Node) -> u32 {
        self.data[class].level
    }

    pub fn has(&self, class: Node, mark: Mark) -> bool {
        self.data[class].marks & mark as u8 != 0
    }

    pub fn mark(&mut self, node: Node, mark: Mark) {
        let class = self.find(node);
        self.data[class].marks |= mark as u8;
    }

    /// A slot of a class, if the program uses it.
    pub fn get(&self, class: Node, slot: Slot) -> Option<Node> {
        Some(self.slots(class)[self.search(class, slot).ok()?].1)
    }

    /// A slot of a node's class.
    pub fn slot(&mut self, node: Node, slot: Slot) -> Node {
        let class = self.find(node);
        let index = self.search(class, slot).unwrap_or_else(|index| {
            let new = self.add(self.level(class));
            self.data[class].slots.insert(index, (slot, new));
            index
        });
        self.slots(class)[index].1
    }

    fn search(&self, class: Node, slot: Slot) -> Result<usize, usize> {
        (self.slots(class)).binary_search_by_key(&slot, |entry| entry.0)
    }

    /// Merges two classes, and with them the slots that both have.
    pub fn unify(&mut self, a: Node, b: Node) {
        let (mut next, mut pending) = (Some((a, b)), Vec::new());
        while let Some((a, b)) = next {
            let (mut small, mut large) = (self.find(a), self.find(b));
            if self.slots(small).len() >= self.slots(large).len() {
                mem::swap(&mut small, &mut large);
            }
            if small != large {
                self.lower(small, self.level(large));
                self.lower(large, self.level(small));
                self.partition.merge(large, small);
                let ClassData { slots, marks, .. } = mem::take(&mut self.data[small]);
                self.data[large].marks |= marks;
                for (slot, node) in slots {
                    match self.search(large, slot) {
                        Ok(index) => pending.push((self.slots(large)[index].1, node)),
                        Err(index) => self.data[large].slots.insert(index, (slot, node)),
                    }
                }
            }
            next = pending.pop();
        }
    }

    /// Records that a node, and all that it holds, can be reached from `level`.
    pub fn lower(&mut self, node: Node, level: u32) {
        let (mut next, mut pending) = (Some(node), Vec::new());
        while let Some(node) = next {
            let class = self.find(node);
            if self.level(class) > level {
                self.data[class].level = level;
                pending.extend(self.slots(class).iter().map(|entry| entry.1));
            }
            next = pending.pop();
        }
    }

    /// Makes a copy of some classes, which are in order, and returns the first. The others follow it.
    pub fn copy(&mut self, classes: &[Node], level: u32) -> Node {
        let first = self.count();
        for &class in classes {
            let mut data = self.data[class].clone();
            for (_, node) in &mut data.slots {
                *node = self.in_copy(*node, classes, first);
            }
            let copy = self.add(level);
            self.data[copy] = ClassData { level, ..data };
        }
        first
    }

    /// What stands for a node in the copy of `classes` that starts at `first`.
    pub fn in_copy(&mut self, node: Node, classes: &[Node], first: Node) -> Node {
        let index = classes.binary_search(&self.find(node));
        index.map_or(node, |index| first + index)
    }
}
