//! Connected components, of graphs whose nodes are numbered from zero.

/// Disjoint sets, with path halving.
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

/// The strongly connected components, each after those that it has edges to.
///
/// This is the algorithm of Tarjan, "Depth-First Search and Linear Graph Algorithms", with its
/// recursion turned into a loop.
pub fn strongly_connected(edges: &[Vec<usize>]) -> Vec<Vec<usize>> {
    const UNSEEN: usize = 0;
    const FINISHED: usize = usize::MAX;
    let mut lowest = vec![UNSEEN; edges.len()];
    let (mut components, mut open, mut path) = (Vec::new(), Vec::new(), Vec::new());
    for root in 0..edges.len() {
        let mut entering = (lowest[root] == UNSEEN).then_some(root);
        loop {
            if let Some(node) = entering.take() {
                open.push(node);
                lowest[node] = open.len();
                path.push((node, open.len(), 0));
            }
            let Some(&mut (node, depth, ref mut edge)) = path.last_mut() else {
                break;
            };
            match edges[node].get(*edge) {
                Some(&next) if lowest[next] == UNSEEN => entering = Some(next),
                Some(&next) => (lowest[node], *edge) = (lowest[node].min(lowest[next]), *edge + 1),
                None => {
                    path.pop();
                    if lowest[node] == depth {
                        let component = open.split_off(depth - 1);
                        component.iter().for_each(|&node| lowest[node] = FINISHED);
                        components.push(component);
                    }
                }
            }
        }
    }
    components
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
