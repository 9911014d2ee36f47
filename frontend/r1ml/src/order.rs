//! Splits each recursive scope into the smallest groups that keep its meaning, and refuses the
//! bindings that are certain to read another before it is evaluated.
//!
//! ```text
//! a = f 1;  f x = g x;  g x = f x;  b = a      becomes      let rec f and g in let a in let b
//! ```
//!
//! A function exists from the start, so it may go anywhere. Every other binding depends on the one
//! written before it, which keeps the order of evaluation.

use bumpalo::Bump;
use rustc_hash::FxHashMap;
use sheer_source::{Diagnostic, Span, with_stack};

use crate::term::{Block, Definition, Form, Group, Term, Variable};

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
        block
            .groups
            .set(self.arena.alloc_slice_copy(&graph.groups(self.arena)));
    }
}

struct Graph<'a> {
    definitions: &'a [Definition<'a>],
    reads: Vec<Vec<Read>>,
    arities: Vec<usize>,
}

/// The state of Tarjan's algorithm.
struct Components {
    /// The evaluated definition that is written before each evaluated one.
    previous: Vec<Option<usize>>,
    /// Where each definition is on the stack, `usize::MAX` once it has left it.
    places: Vec<Option<usize>>,
    stack: Vec<usize>,
    found: Vec<Vec<usize>>,
}

impl<'a> Graph<'a> {
    /// Whether a definition has its turn in the order of evaluation.
    fn is_evaluated(&self, index: usize) -> bool {
        self.arities[index] == 0 && !self.definitions[index].optional
    }

    fn groups(&self, arena: &'a Bump) -> Vec<Group<'a>> {
        let count = self.definitions.len();
        let mut last = None;
        let previous = (0..count).map(|index| {
            if self.is_evaluated(index) {
                last.replace(index)
            } else {
                None
            }
        });
        let mut components = Components {
            previous: previous.collect(),
            places: vec![None; count],
            stack: Vec::new(),
            found: Vec::new(),
        };
        let needed = (0..count).filter(|&index| !self.definitions[index].optional);
        for index in needed.chain(self.reads[count].iter().map(|read| read.target)) {
            self.visit(index, &mut components);
        }
        let group = |mut members: Vec<usize>| {
            members.sort_unstable();
            let recursive = members.len() > 1
                || self.reads[members[0]]
                    .iter()
                    .any(|read| read.target == members[0]);
            Group {
                members: arena
                    .alloc_slice_fill_iter(members.iter().map(|&index| self.definitions[index])),
                recursive,
            }
        };
        components.found.into_iter().map(group).collect()
    }

    /// The lowest place on the stack that `index` reaches.
    fn visit(&self, index: usize, components: &mut Components) -> usize {
        if let Some(place) = components.places[index] {
            return place;
        }
        let place = components.stack.len();
        components.places[index] = Some(place);
        components.stack.push(index);
        let successors = components.previous[index]
            .into_iter()
            .chain(self.reads[index].iter().map(|read| read.target));
        let lowest = with_stack(|| {
            successors.fold(place, |lowest, next| {
                lowest.min(self.visit(next, components))
            })
        });
        if lowest < place {
            return lowest;
        }
        let members = components.stack.split_off(place);
        members
            .iter()
            .for_each(|&member| components.places[member] = Some(usize::MAX));
        components.found.push(members);
        usize::MAX
    }

    fn early_reads(&self) -> Vec<Diagnostic> {
        let mut memo = vec![None; self.definitions.len()];
        let mut errors = Vec::new();
        for index in (0..self.definitions.len()).filter(|&index| self.is_evaluated(index)) {
            let at_once = self.reads[index]
                .iter()
                .filter(|read| read.depth.functions == 0);
            let mut reached =
                at_once.filter_map(|&read| Some((read, self.latest(read, &mut memo)?)));
            if let Some((written, read)) = reached.find(|(_, read)| read.target >= index) {
                errors.push(self.report(index, written, read));
            }
        }
        errors
    }

    /// Of the evaluated definitions that `read` is certain to need, the read of the last.
    fn latest(&self, read: Read, memo: &mut [Option<Option<Read>>]) -> Option<Read> {
        let arity = self.arities[read.target];
        if self.is_evaluated(read.target) {
            return Some(read);
        }
        if arity == 0 || read.arguments < arity {
            return None;
        }
        if let Some(known) = memo[read.target] {
            return known;
        }
        memo[read.target] = Some(None);
        let certain = self.reads[read.target]
            .iter()
            .filter(|read| read.depth.functions == arity && read.depth.branches == 0);
        let latest = with_stack(|| {
            certain
                .filter_map(|&read| self.latest(read, memo))
                .max_by_key(|read| read.target)
        });
        memo[read.target] = Some(latest);
        latest
    }

    fn report(&self, reader: usize, written: Read, read: Read) -> Diagnostic {
        let target = &self.definitions[read.target];
        let mut error = Diagnostic::error(format!(
            "`{}` is read before it is evaluated",
            *target.variable
        ));
        error = if written.target == read.target {
            error.at(read.span)
        } else {
            error
                .with_label(written.span, "this call")
                .with_label(read.span, "reads it here")
        };
        if read.target == reader {
            return error
                .with_note("it is needed to compute itself; only a function may refer to itself");
        }
        error
            .with_label(
                Span {
                    end: target.span.start + 1,
                    ..target.span
                },
                "it is not evaluated until here",
            )
            .with_note("bindings are evaluated in the order written")
    }
}
