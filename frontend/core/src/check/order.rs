//! Montagu and Rémy's dependency order, which keeps `open [a]` and `witness` from making a type
//! part of itself.
//!
//! Each variable, bound term and type is a node, with an edge to whatever it mentions. A witness
//! depends on its type. An opened variable depends on everything that its package mentions, since
//! any of that may be hidden inside.
//!
//! A cycle is an error if the oldest node on it is a variable so defined. Otherwise it passes
//! through a `let rec` around the variable's binder, as in
//! `let rec f = fun n => new a in open [a] (f n)`, and there the inner call has an `a` of its own.

use petgraph::algo::kosaraju_scc;
use petgraph::graphmap::DiGraphMap;
use rustc_hash::FxHashMap;
use sheer_source::{Diagnostic, Span};

use super::{Checker, Checking};
use crate::{Term, Type, TypeVar};

/// A node of the order. Older ones are smaller.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node(u32);

#[derive(Default)]
pub struct Dependencies {
    newest: Node,
    /// The node of the innermost bound term around the one being checked.
    owner: Node,
    edges: Vec<(Node, Node)>,
    /// The variables defined by `open [a]` or `witness`, and where.
    witnessed: FxHashMap<Node, (TypeVar, Span)>,
}

impl Dependencies {
    pub fn node(&mut self) -> Node {
        self.newest.0 += 1;
        self.newest
    }

    pub fn add(&mut self, from: Node, to: Node) {
        self.edges.push((from, to));
    }

    /// Records that the term being checked mentions `node`.
    pub fn mention(&mut self, node: Node) {
        self.add(self.owner, node);
    }

    /// Records that `var`, whose node is `node`, gets its witness from `source`.
    pub fn witness(&mut self, var: TypeVar, node: Node, source: Node, span: Span) {
        self.witnessed.insert(node, (var, span));
        self.add(node, source);
        self.mention(node);
    }

    /// The nodes of some cycles whose oldest node has a witness.
    fn cycle(&mut self) -> Option<Vec<Node>> {
        let oldest = *self.witnessed.keys().min()?;
        let mut pending = vec![(oldest, std::mem::take(&mut self.edges))];
        while let Some((oldest, edges)) = pending.pop() {
            let newer = edges
                .into_iter()
                .filter(|&(from, to)| from.min(to) >= oldest);
            let graph: DiGraphMap<Node, ()> = newer.collect();
            for mut component in kosaraju_scc(&graph) {
                component.sort_unstable();
                let first = component
                    .iter()
                    .position(|node| self.witnessed.contains_key(node));
                match first {
                    Some(0) if component.len() > 1 => return Some(component),
                    Some(0) | None => {}
                    Some(first) => {
                        let edges = component.iter().flat_map(|&node| graph.edges(node));
                        let inside = edges.filter(|edge| component.binary_search(&edge.1).is_ok());
                        pending.push((component[first], inside.map(|e| (e.0, e.1)).collect()));
                    }
                }
            }
        }
        None
    }
}

impl Checker {
    /// Runs `check`, charging what it mentions to `node`.
    pub(super) fn on_behalf_of<T>(
        &mut self,
        node: Node,
        check: impl FnOnce(&mut Self) -> Checking<T>,
    ) -> Checking<T> {
        self.dependencies.mention(node);
        let outer = std::mem::replace(&mut self.dependencies.owner, node);
        let result = check(self);
        self.dependencies.owner = outer;
        result
    }

    /// Runs `check`, and also gives a node for what it mentions.
    pub(super) fn tracked<T>(
        &mut self,
        check: impl FnOnce(&mut Self) -> Checking<T>,
    ) -> Checking<(T, Node)> {
        let node = self.dependencies.node();
        Ok((self.on_behalf_of(node, check)?, node))
    }

    pub(super) fn infer_tracked(&mut self, term: Term) -> Checking<(Type, Node)> {
        self.tracked(|checker| checker.infer(term))
    }

    pub(super) fn dependency_order(&mut self) -> Checking<()> {
        let cycle = self.dependencies.cycle().unwrap_or_default();
        let definitions = cycle
            .iter()
            .filter_map(|node| self.dependencies.witnessed.get(node));
        let mut definitions: Vec<_> = definitions.copied().collect();
        definitions.sort_by_key(|&(_, span)| span);
        let Some((var, span)) = definitions.pop() else {
            return Ok(());
        };
        let through = |error: Diagnostic, &(other, span): &(TypeVar, Span)| {
            error.with_label(
                span,
                format!("through `{}`", self.program.type_var_name(other)),
            )
        };
        Err(definitions
            .iter()
            .take(3)
            .fold(self.cyclic_witness(var, span), through))
    }

    pub(super) fn cyclic_witness(&self, var: TypeVar, span: Span) -> Diagnostic {
        let name = self.program.type_var_name(var);
        Diagnostic::error(format!(
            "the witness of `{name}` depends on `{name}` itself"
        ))
        .at(span)
        .with_note("a package may hide any type that was mentioned in making it")
        .with_hint("for a recursive type, use `data`, `rec` or an `axiom`")
    }
}
