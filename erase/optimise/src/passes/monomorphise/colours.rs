//! What must be the same in two classes for them to meet at no cost.

use crate::analysis::flow::{Classes, Mark, Node, Slot};
use rustc_hash::{FxBuildHasher, FxHashMap};
use sheer_ir::{ShapeKind, Shapes};
use std::hash::{BuildHasher, Hash};

/// Sets, as Bloom filters: a collision only makes two uses of a function share a copy.
#[derive(Clone, Copy, Default, PartialEq)]
pub struct Colour {
    /// The boxes in the class itself.
    boxes: u64,
    /// The slots that can be reached from it and need hold no pointer.
    raw: u64,
    /// All the slots that can be reached from it.
    slots: u64,
}

fn bit(member: impl Hash) -> u64 {
    1 << (FxBuildHasher.hash_one(member) % 61)
}

pub struct Colours<'a> {
    classes: Classes,
    shapes: &'a Shapes,
    colours: Vec<Colour>,
}

impl<'a> Colours<'a> {
    pub fn new(classes: Classes, shapes: &'a Shapes) -> Self {
        Self {
            colours: vec![Colour::default(); classes.count()],
            classes,
            shapes,
        }
    }

    /// What matters to a function about the copy of its generic classes that starts at `instance`.
    pub fn of_instance(&mut self, generic: &[Node], instance: Node) -> Vec<Colour> {
        let colour = |(node, &class): (Node, &Node)| {
            let colour = self.colours[self.classes.find(node)];
            match self.classes.has(class, Mark::Compared) {
                true => colour,
                false => Colour { slots: 0, ..colour },
            }
        };
        (instance..).zip(generic).map(colour).collect()
    }

    /// Colours a function's own classes, given its generic ones. Those of the code around it are done.
    pub fn paint(&mut self, own: &[Node], generic: &[Node], given: &[Colour]) {
        own.iter()
            .for_each(|&class| self.colours[class] = Colour::default());
        for (&class, &colour) in generic.iter().zip(given) {
            self.colours[class] = colour;
        }
        let mut holders: FxHashMap<Node, Vec<(Node, Slot)>> = FxHashMap::default();
        let mut pending = Vec::new();
        for &class in own {
            if self.classes.has(class, Mark::Opaque) {
                self.colours[class].slots |= bit("opaque");
            }
            for index in 0..self.classes.slots(class).len() {
                let (slot, contents) = self.classes.slots(class)[index];
                if matches!(slot, Slot::Field(shape, _) if self.shapes[shape].kind == ShapeKind::Box)
                {
                    self.colours[class].boxes |= bit(slot);
                }
                let contents = self.classes.find(contents);
                holders.entry(contents).or_default().push((class, slot));
                pending.push((class, slot, contents));
            }
        }
        while let Some((class, slot, contents)) = pending.pop() {
            if self.absorb(class, slot, contents) {
                let holders = holders.get(&class).into_iter().flatten();
                pending.extend(holders.map(|&(holder, slot)| (holder, slot, class)));
            }
        }
    }

    /// Adds to a class's colour what one of its slots holds, and says whether that is news.
    fn absorb(&mut self, class: Node, slot: Slot, contents: Node) -> bool {
        let (before, inside) = (self.colours[class], self.colours[contents]);
        let is_raw = inside.boxes != 0 || slot == Slot::Element && self.holds_integers(contents);
        let colour = &mut self.colours[class];
        colour.raw |= inside.raw | if is_raw { bit((slot, inside.boxes)) } else { 0 };
        colour.slots |= inside.slots | bit(slot);
        *colour != before
    }

    /// An array of integers needs no write barrier.
    fn holds_integers(&self, class: Node) -> bool {
        self.classes.has(class, Mark::Integer)
            && !self.classes.has(class, Mark::Opaque)
            && self.classes.slots(class).is_empty()
    }
}
