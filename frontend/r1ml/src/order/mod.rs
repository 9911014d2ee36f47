//! Splits each recursive scope into the smallest groups that keep its meaning, and refuses the
//! bindings that are certain to read another before it is evaluated.
//!
//! ```text
//! a = f 1;  f x = g x;  g x = f x;  b = a      becomes      let rec f and g in let a in let b
//! ```
//!
//! A function exists from the start, so it may go anywhere. Every other binding depends on the one
//! written before it, which keeps the order of evaluation. Two sorts of early read are mended and not
//! refused: `knots` ties those of modules of functions, and `fields` reorders a record's pure fields.

mod early_calls;
mod early_reads;
mod fields;
mod groups;
mod knots;
use rustc_hash::FxHashMap;
use sheer_source::{Diagnostic, Span, with_stack};

use crate::term::{Block, Definition, Form, Term, Variable};
use crate::types::Types;

/// Fills in the groups of every block in `term`.
pub fn order<'a>(types: &mut Types<'a>, term: Term<'a>) -> Vec<Diagnostic> {
    let mut walk = Walk {
        types,
        owners: FxHashMap::default(),
        blocks: Vec::new(),
        depth: Depth::default(),
        errors: Vec::new(),
    };
    walk.term(term, 0, None);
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
struct Read<'a> {
    target: usize,
    /// The mention, with the selections from it.
    path: Term<'a>,
    /// Whether that is called.
    is_called: bool,
    span: Span,
    /// How many arguments it is given.
    arguments: usize,
    /// Its depth within the definition that mentions it.
    depth: Depth,
}

/// A block that is being walked.
struct Open<'a> {
    depth: Depth,
    /// The reads of each definition so far, and then those of the body.
    reads: Vec<Vec<Read<'a>>>,
}

struct Walk<'a, 't> {
    types: &'t mut Types<'a>,
    /// The block and the definition that bind each variable.
    owners: FxHashMap<Variable<'a>, (usize, usize)>,
    blocks: Vec<Open<'a>>,
    depth: Depth,
    errors: Vec<Diagnostic>,
}

impl<'a> Walk<'a, '_> {
    /// `within` is the path that `term` starts, if it starts one, and whether that is called.
    fn term(&mut self, term: Term<'a>, arguments: usize, within: Option<(Term<'a>, bool)>) {
        let path = within.unwrap_or((term, arguments > 0));
        with_stack(|| match term.form.get() {
            Form::Variable(variable) | Form::File(_, variable) => {
                self.read(variable, arguments, path, term.span)
            }
            Form::Apply(function, argument) => {
                self.term(function, arguments + 1, None);
                self.term(argument, 0, None);
            }
            Form::Lambda(.., body) | Form::Forwarded(body, _) => {
                self.depth.functions += 1;
                self.term(body, 0, None);
                self.depth.functions -= 1;
            }
            Form::Block(block) => self.block(block),
            Form::Select(record, _) => self.term(record, 0, Some(path)),
            Form::Path(inner) | Form::Convert { term: inner, .. } | Form::Let([], inner) => {
                self.term(inner, arguments, Some(path))
            }
            form if let Some(inner) = form.erased() => self.term(inner, arguments, None),
            form => form.for_each_child(|child, conditional| {
                self.depth.branches += usize::from(conditional);
                self.term(child, 0, None);
                self.depth.branches -= usize::from(conditional);
            }),
        });
    }

    fn read(
        &mut self,
        variable: Variable<'a>,
        arguments: usize,
        (path, is_called): (Term<'a>, bool),
        span: Span,
    ) {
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
                path,
                is_called,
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
            self.term(term, 0, None);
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
        let mut graph = Graph {
            definitions: block.definitions.to_vec(),
            reads,
            arities,
        };
        let mut errors = graph.early_reads();
        if !errors.is_empty() {
            graph.reorder_fields();
            let has_knots = graph.tie_knots(self.types);
            errors = graph.early_reads();
            if has_knots && errors.is_empty() {
                errors.extend(graph.early_call());
            }
        }
        self.errors.append(&mut errors);
        block.groups.set(graph.groups(self.types.arena));
    }
}

/// The definitions of one block, and what each reads. The last reads are the body's.
struct Graph<'a> {
    definitions: Vec<Definition<'a>>,
    reads: Vec<Vec<Read<'a>>>,
    arities: Vec<usize>,
}

impl Graph<'_> {
    /// Whether a definition has its turn in the order of evaluation.
    fn is_evaluated(&self, index: usize) -> bool {
        self.arities[index] == 0 && !self.definitions[index].optional
    }
}
