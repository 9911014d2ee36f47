//! Dependency order.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

/// Nodes that all reach each other.
pub struct Component {
    /// In increasing order.
    pub members: Vec<usize>,
    pub is_recursive: bool,
}

/// The strongly connected components, each after those that it has edges to.
pub fn components(edges: &[Vec<usize>]) -> Vec<Component> {
    let mut graph = DiGraph::<(), ()>::with_capacity(edges.len(), 0);
    for _ in edges {
        graph.add_node(());
    }
    // Numbered backwards, nodes that do not depend on each other come out in their own order.
    let flip = |node: usize| edges.len() - 1 - node;
    for (from, targets) in edges.iter().enumerate() {
        for &to in targets {
            graph.add_edge(NodeIndex::new(flip(from)), NodeIndex::new(flip(to)), ());
        }
    }
    let component = |nodes: Vec<NodeIndex>| {
        let mut members: Vec<_> = nodes.iter().map(|node| flip(node.index())).collect();
        members.sort_unstable();
        Component {
            is_recursive: members.len() > 1 || edges[members[0]].contains(&members[0]),
            members,
        }
    };
    kosaraju_scc(&graph).into_iter().map(component).collect()
}
