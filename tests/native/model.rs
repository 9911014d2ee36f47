//! The collector against a model: a graph in a vector, in which nothing ever moves or dies.

use std::fmt::Write;
use std::fs::{self, File};

use fastrand::Rng;

use crate::project::{Project, Run};

struct Node {
    name: usize,
    children: Vec<usize>,
    mutable: bool,
}

/// Makes up orders for `mutator.r1ml`, and works out what it must print.
struct Model {
    rng: Rng,
    nodes: Vec<Node>,
    slots: [usize; 8],
    orders: String,
    output: String,
}

impl Model {
    fn run(seed: u64, lines: usize) -> Model {
        let mut model = Model {
            rng: Rng::with_seed(seed),
            nodes: Vec::new(),
            slots: [0; 8],
            orders: String::new(),
            output: String::new(),
        };
        model.add(0, vec![0], false);
        (0..lines).for_each(|_| model.step());
        model
    }

    fn add(&mut self, name: usize, children: Vec<usize>, mutable: bool) -> usize {
        self.nodes.push(Node {
            name,
            children,
            mutable,
        });
        self.nodes.len() - 1
    }

    fn child(&self, node: usize, index: usize) -> usize {
        let children = &self.nodes[node].children;
        children[index % children.len()]
    }

    fn store(&mut self, node: usize, index: usize, value: usize) {
        let Node {
            children, mutable, ..
        } = &mut self.nodes[node];
        if *mutable {
            let length = children.len();
            children[index % length] = value;
        }
    }

    fn step(&mut self) {
        let [order, a, b, c] = [14, 8, 8, 100_000].map(|limit| self.rng.usize(..limit));
        let order = if order == 7 && self.rng.bool() {
            5
        } else {
            order
        };
        writeln!(self.orders, "{order} {a} {b} {c}").unwrap();
        let (first, second) = (self.slots[a], self.slots[b]);
        self.slots[a] = match order {
            0 => self.add(c, vec![second], true),
            1 => self.add(c, vec![second, self.slots[c % 8]], false),
            2 => self.add(
                c,
                vec![second; if c % 8 == 0 { 40_000 } else { 1 + c % 50 }],
                true,
            ),
            3 => self.add(c, vec![second], false),
            4 => self.child(second, c),
            5 => return self.store(first, c, second),
            6 => {
                let cell = self.add(c, vec![second], true);
                return self.store(self.child(first, c), c, cell);
            }
            7 => {
                (0..10).for_each(|_| self.step());
                second
            }
            _ => return self.walk(first, c),
        };
    }

    fn walk(&mut self, mut node: usize, path: usize) {
        for step in 0..8 {
            write!(self.output, "{} ", self.nodes[node].name).unwrap();
            node = self.child(node, path >> step);
        }
        self.output.push('\n');
    }
}

#[test]
fn a_graph_that_is_changed_at_random_stays_as_its_model_says() {
    let project = Project::r1ml(include_str!("mutator.r1ml"));
    let mut seeds = 0..;
    for level in ["-O0", "-O1"] {
        project.on_each_target(&[level], |command| {
            for (stress, lines) in [("0", 5000), ("1", 40)] {
                let model = Model::run(seeds.next().unwrap(), lines);
                fs::write(project.path("orders"), model.orders).unwrap();
                command.stdin(File::open(project.path("orders")).unwrap());
                let run = Run::of(
                    command
                        .env("SHEER_GC_STRESS", stress)
                        .env("SHEER_GC_VERIFY", "1"),
                );
                assert!(
                    run.output == model.output,
                    "before the seed {}",
                    seeds.start
                );
                assert!(run.count("major_collections") > 0);
            }
        });
    }
}
