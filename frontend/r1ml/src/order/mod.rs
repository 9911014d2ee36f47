//! Splits each recursive scope into the smallest groups that keep its meaning, and refuses the
//! bindings that are certain to read another before it is evaluated.
//!
//! ```text
//! a = f 1;  f x = g x;  g x = f x;  b = a      becomes      let rec f and g in let a in let b
//! ```
//!
//! A function exists from the start, so it may go anywhere. Every other binding depends on the one
//! written before it, which keeps the order of evaluation.

mod early_reads;
mod groups;

use bumpalo::Bump;
use rustc_hash::FxHashMap;
use sheer_source::{Diagnostic, Span, with_stack};

use crate::term::{Block, Definition, Form, Term, Variable};

/// Fills in the groups of every block in `term`.
pub fn order<'a>(arena: &'a Bump, term: Term<'a>) -> Vec<Diagnostic> {
    let mut walk = Walk {
        arena,
        owners: FxHashMap::default(),
        blocks: Vec::new(),
        depth: Depth::default(),
        errors: Vec::new(),
    };
    walk.term(term, 0);
    walk.errors
}

/// How many functions and how many branches enclose a place.
#[derive(Clone, Copy, Default)]
struct Depth {
    functions: usize,
    branches: usize,
}

/// A mention of one of a block's definitions.
#[derive(Clone, Copy)]
struct Read {
    target: usize,
    span: Span,
    /// How many arguments it is given.
    arguments: usize,
    /// Its depth within the definition that mentions it.
    depth: Depth,
}

/// A block that is being walked.
struct Open {
    depth: Depth,
    /// The reads of each definition so far, and then those of the body.
    reads: Vec<Vec<Read>>,
}

struct Walk<'a> {
    arena: &'a Bump,
    /// The block and the definition that bind each variable.
    owners: FxHashMap<Variable<'a>, (usize, usize)>,
    blocks: Vec<Open>,
    depth: Depth,
    errors: Vec<Diagnostic>,
}

impl<'a> Walk<'a> {
    fn term(&mut self, term: Term<'a>, arguments: usize) {
        with_stack(|| match term.form.get() {
            Form::Variable(variable) | Form::File(_, variable) => {
                self.read(variable, arguments, term.span)
            }
            Form::Apply(function, argument) => {
                self.term(function, arguments + 1);
                self.term(argument, 0);
            }
            Form::Lambda(.., body) => {
                self.depth.functions += 1;
                self.term(body, 0);
                self.depth.functions -= 1;
            }
            Form::Block(block) => self.block(block),
            form if let Some(inner) = form.erased() => self.term(inner, arguments),
            form => form.for_each_child(|child, conditional| {
                self.depth.branches += usize::from(conditional);
                self.term(child, 0);
                self.depth.branches -= usize::from(conditional);
            }),
        });
    }

    fn read(&mut self, variable: Variable<'a>, arguments: usize, span: Span) {
        let Some(&(block, target)) = self.owners.get(&variable) else {
            return;
        };
        let Open { depth, reads } = &mut self.blocks[block];
        let depth = Depth {
            functions: self.depth.functions - depth.functions,
            branches: self.depth.branches - depth.branches,
        };
        if let Some(reads) = reads.last_mut() {
            reads.push(Read {
                target,
                span,
                arguments,
                depth,
            });
        }
    }

    fn block(&mut self, block: &'a Block<'a>) {
        let index = self.blocks.len();
        self.blocks.push(Open {
            depth: self.depth,
            reads: Vec::new(),
        });
        self.owners.extend(
            block
                .definitions
                .iter()
                .zip(0..)
                .map(|(definition, at)| (definition.variable, (index, at))),
        );
        for term in block
            .definitions
            .iter()
            .map(|definition| definition.term)
            .chain([block.body])
        {
            self.blocks[index].reads.push(Vec::new());
            self.term(term, 0);
        }
        for definition in block.definitions {
            self.owners.remove(&definition.variable);
        }
        let reads = self.blocks.swap_remove(index).reads;
        let arities = block
            .definitions
            .iter()
            .map(|definition| definition.term.arity())
            .collect();
        let graph = Graph {
            definitions: block.definitions,
            reads,
            arities,
        };
        self.errors.extend(graph.early_reads());
        block.groups.set(graph.groups(self.arena));
    }
}

/// The definitions of one block, and what each reads. The last reads are the body's.
struct Graph<'a> {
    definitions: &'a [Definition<'a>],
    reads: Vec<Vec<Read>>,
    arities: Vec<usize>,
}

impl Graph<'_> {
    /// Whether a definition has its turn in the order of evaluation.
    fn is_evaluated(&self, index: usize) -> bool {
        self.arities[index] == 0 && !self.definitions[index].optional
    }
}
