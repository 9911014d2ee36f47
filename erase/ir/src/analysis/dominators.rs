//! The dominator tree of a reducible graph, which can grow while it is being asked.
//!
//! In such a graph a block's parent is the common ancestor of the blocks that lead forwards to it.
//! Each node also has the skew-binary jump pointer of Myers, "An Applicative Random-Access Stack",
//! so that finding an ancestor takes logarithmic time.

use crate::{Function, Label, table_for};
use cranelift_entity::{PrimaryMap, SecondaryMap};

#[derive(Clone, Copy)]
struct Node {
    parent: Label,
    jump: Label,
    depth: u32,
}

/// The tree.
pub struct Dominators {
    nodes: PrimaryMap<Label, Node>,
}

impl Default for Dominators {
    /// The tree of an entry block alone.
    fn default() -> Self {
        let root = Node {
            parent: Label::ENTRY,
            jump: Label::ENTRY,
            depth: 0,
        };
        let nodes = [root].into_iter().collect();
        Self { nodes }
    }
}

impl Dominators {
    /// The tree of a function.
    pub fn of<S>(function: &Function<S>) -> Self {
        let mut tree = Self::default();
        let mut parents: SecondaryMap<Label, Option<Label>> = table_for(&function.blocks);
        tree.nodes.reserve_exact(function.blocks.len() - 1);
        for (label, block) in &function.blocks {
            if let Some(parent) = parents[label] {
                tree.add(parent);
            }
            for next in block
                .exit
                .successors()
                .into_iter()
                .filter(|&next| next > label)
            {
                parents[next] = Some(parents[next].map_or(label, |other| tree.meet(label, other)));
            }
        }
        tree
    }

    /// Adds the next block, as a child of `parent`.
    pub fn add(&mut self, parent: Label) -> Label {
        let above = self.nodes[parent];
        let far = self.nodes[above.jump];
        let even = above.depth - far.depth == far.depth - self.nodes[far.jump].depth;
        self.nodes.push(Node {
            parent,
            jump: if even { far.jump } else { parent },
            depth: above.depth + 1,
        })
    }

    /// The nearest block that every path to `label` passes through.
    pub fn parent(&self, label: Label) -> Option<Label> {
        (label != Label::ENTRY).then(|| self.nodes[label].parent)
    }

    /// Whether every path to `below` passes through `above`, or they are the same.
    pub fn dominates(&self, above: Label, below: Label) -> bool {
        self.ancestor(below, self.nodes[above].depth) == above
    }

    /// The child of `above` that dominates `below`, which `above` must dominate strictly.
    pub fn child_towards(&self, above: Label, below: Label) -> Label {
        self.ancestor(below, self.nodes[above].depth + 1)
    }

    /// The nearest block that dominates both.
    pub fn meet(&self, a: Label, b: Label) -> Label {
        let mut a = self.ancestor(a, self.nodes[b].depth);
        let mut b = self.ancestor(b, self.nodes[a].depth);
        while a != b {
            let (left, right) = (self.nodes[a], self.nodes[b]);
            (a, b) = match left.jump == right.jump {
                true => (left.parent, right.parent),
                false => (left.jump, right.jump),
            };
        }
        a
    }

    fn ancestor(&self, mut label: Label, depth: u32) -> Label {
        while self.nodes[label].depth > depth {
            let Node { parent, jump, .. } = self.nodes[label];
            label = if self.nodes[jump].depth >= depth {
                jump
            } else {
                parent
            };
        }
        label
    }

    /// The blocks, each followed by all that it dominates.
    pub fn preorder(&self) -> Vec<Label> {
        let mut sizes: SecondaryMap<Label, usize> = table_for(&self.nodes);
        for (label, node) in self.nodes.iter().skip(1).rev() {
            sizes[label] += 1;
            sizes[node.parent] += sizes[label];
        }
        // The place of each block's next child.
        let mut next: SecondaryMap<Label, usize> = table_for(&self.nodes);
        let mut order = vec![Label::ENTRY; self.nodes.len()];
        next[Label::ENTRY] = 1;
        for (label, node) in self.nodes.iter().skip(1) {
            let place = next[node.parent];
            (order[place], next[label]) = (label, place + 1);
            next[node.parent] += sizes[label];
        }
        order
    }
}
