//! The strongly connected components of a block, each after those that it needs.

use bumpalo::Bump;
use petgraph::algo::kosaraju_scc;
use petgraph::graph::{DiGraph, NodeIndex};
use petgraph::visit::DfsPostOrder;

use super::Graph;
use crate::term::Group;

impl<'a> Graph<'a> {
    /// The groups that are needed. Where dependencies leave a choice, they are in the order written.
    pub fn groups(&self, arena: &'a Bump) -> &'a [Group<'a>] {
        let graph = self.dependencies();
        let mut components = kosaraju_scc(&graph);
        let mut component_of = vec![0; graph.node_count()];
        for (component, members) in components.iter().enumerate() {
            members
                .iter()
                .for_each(|member| component_of[member.index()] = component);
        }
        let mut unfinished: Vec<_> = components.iter().map(Vec::len).collect();

        let count = self.definitions.len();
        let required = (0..count).filter(|&index| !self.definitions[index].optional);
        let (mut search, mut groups) = (DfsPostOrder::empty(&graph), Vec::new());
        for root in required.chain(self.reads[count].iter().map(|read| read.target)) {
            search.move_to(NodeIndex::new(root));
            while let Some(finished) = search.next(&graph) {
                let component = component_of[finished.index()];
                unfinished[component] -= 1;
                if unfinished[component] == 0 {
                    groups.push(self.group(&mut components[component], arena));
                }
            }
        }
        arena.alloc_slice_copy(&groups)
    }

    /// A definition needs what it reads, and if it is evaluated, the one evaluated before it.
    fn dependencies(&self) -> DiGraph<(), ()> {
        let mut graph = DiGraph::new();
        let nodes: Vec<_> = self
            .definitions
            .iter()
            .map(|_| graph.add_node(()))
            .collect();
        let mut last_evaluated = None;
        for (index, &node) in nodes.iter().enumerate() {
            let previous = self
                .is_evaluated(index)
                .then(|| last_evaluated.replace(node));
            let read = self.reads[index].iter().map(|read| nodes[read.target]);
            for needed in previous.flatten().into_iter().chain(read) {
                graph.add_edge(node, needed, ());
            }
        }
        graph
    }

    fn group(&self, members: &mut [NodeIndex], arena: &'a Bump) -> Group<'a> {
        members.sort_unstable();
        let first = members[0].index();
        let definitions = members
            .iter()
            .map(|member| self.definitions[member.index()]);
        Group {
            members: arena.alloc_slice_fill_iter(definitions),
            recursive: members.len() > 1 || self.reads[first].iter().any(|it| it.target == first),
        }
    }
}
