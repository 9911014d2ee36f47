//! The loop nesting forest of a function.

use crate::{Function, Label};
use cranelift_entity::{EntitySet, SecondaryMap};

/// Which blocks head loops, and which lie in them.
#[derive(Clone, Default)]
pub struct Loops {
    heads: EntitySet<Label>,
    /// The head of the innermost loop around each block, not counting a loop that it heads.
    enclosing: SecondaryMap<Label, Option<Label>>,
}

impl Loops {
    /// The natural loops, each found from the back edges to its head.
    pub fn of<S>(function: &Function<S>) -> Self {
        let mut loops = Self::default();
        for (label, block) in &function.blocks {
            loops.heads.extend(block.exit.back_edge(label));
        }
        if loops.heads.is_empty() {
            return loops;
        }
        let predecessors = function.predecessors();
        let heads: Vec<Label> = loops.heads.iter().collect();
        for &head in heads.iter().rev() {
            let mut pending: Vec<Label> = predecessors[head].to_vec();
            while let Some(mut label) = pending.pop() {
                while let Some(inner) = loops.enclosing[label] {
                    label = inner;
                }
                if label > head {
                    loops.enclosing[label] = Some(head);
                    pending.extend(predecessors[label].iter().filter(|&&source| source < label));
                }
            }
        }
        loops
    }

    /// Whether an edge goes back to a block.
    #[inline]
    pub fn is_head(&self, label: Label) -> bool {
        self.heads.contains(label)
    }

    /// Whether a block may run more than once in one call.
    #[inline]
    pub fn repeats(&self, label: Label) -> bool {
        self.is_head(label) || self.enclosing[label].is_some()
    }

    /// The heads of the loops that a block lies in, from the innermost out.
    pub fn around(&self, label: Label) -> impl Iterator<Item = Label> {
        let first = if self.is_head(label) {
            Some(label)
        } else {
            self.enclosing[label]
        };
        std::iter::successors(first, |&head| self.enclosing[head])
    }
}
