//! Connected components, of graphs whose nodes are numbered from zero.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};

/// Disjoint sets, of which more can be added, and whose caller chooses each representative.
#[derive(Default)]
pub struct Partition {
    parents: Vec<u32>,
}

impl Partition {
    /// The nodes below `count`, each on its own.
    pub fn new(count: usize) -> Self {
        let parents = (0..count as u32).collect();
        Self { parents }
    }

    /// A new node, on its own.
    pub fn add(&mut self) -> usize {
        self.parents.push(self.parents.len() as u32);
        self.parents.len() - 1
    }

    /// The node that stands for a node's set.
    pub fn find(&mut self, mut node: usize) -> usize {
        while self.parents[node] as usize != node {
            self.parents[node] = self.parents[self.parents[node] as usize];
            node = self.parents[node] as usize;
        }
        node
    }

    /// Merges two sets into one that `keep`'s representative stands for.
    pub fn merge(&mut self, keep: usize, other: usize) {
        let (keep, other) = (self.find(keep), self.find(other));
        self.parents[other] = keep as u32;
    }
}

/// The strongly connected components, each after those that it has edges to. Of petgraph's two
/// algorithms this is the one that does not recurse.
pub fn strongly_connected(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    if let [_] = edges {
        return vec![vec![0]];
    }
    // It lists unrelated nodes from the last to the first, so they are numbered backwards.
    let backwards = |node: usize| edges.len() - 1 - node;
    let mut graph: DiGraph<(), ()> = DiGraph::new();
    edges.iter().for_each(|_| _ = graph.add_node(()));
    for (from, targets) in edges.iter().enumerate() {
        for &to in targets {
            let [from, to] = [from, to].map(|node| NodeIndex::new(backwards(node)));
            graph.add_edge(from, to, ());
        }
    }
    let in_order = |component: Vec<NodeIndex>| {
        let nodes = component.into_iter().map(|node| backwards(node.index()));
        let mut nodes: Vec<usize> = nodes.collect();
        nodes.sort_unstable();
        nodes
    };
    kosaraju_scc(&graph).into_iter().map(in_order).collect()
}

#[cfg(test)]
mod tests {
    use super::strongly_connected;

    #[test]
    fn components_come_after_what_they_need() {
        let edges = [vec![1], vec![2, 3], vec![1], vec![], vec![4, 0]];
        assert_eq!(
            strongly_connected(&edges),
            [vec![3], vec![1, 2], vec![0], vec![4]]
        );
    }
}
