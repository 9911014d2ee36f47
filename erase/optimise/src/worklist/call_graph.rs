//! Which functions mention which, and so which of them a change may concern.

use super::fingerprint::{Fingerprint, History};
use cranelift_entity::SecondaryMap;
use rayon::prelude::*;
use sheer_ir::analysis::{BATCH, strongly_connected};
use sheer_ir::{Block, Func, Program, Statement, Var, table_for};

/// The largest function that is kept whole, with all inside it, so that a user may copy it.
const MAX_WHOLE: usize = 400;
/// The least code that is worth a stub.
const MIN_SET_ASIDE: usize = 24;

/// The functions by their places in a list, where each comes before those that it contains.
pub struct CallGraph<'a> {
    program: &'a Program,
    places: Places,
    nodes: Vec<Node>,
    parents: Vec<usize>,
    users: Vec<Vec<usize>>,
}

/// The place of the function that a variable names.
type Places = SecondaryMap<Var, Option<u32>>;

struct Node {
    func: Func,
    is_stub: bool,
    fingerprint: Fingerprint,
    /// Its size, with the functions inside it.
    size: usize,
    /// The other functions and thunks that its own blocks name.
    mentions: Vec<usize>,
    /// The groups that it defines.
    groups: Vec<Vec<usize>>,
}

/// Where the work of the next round ends.
#[derive(Default)]
pub struct Border {
    /// The stubs that it concerns.
    pub wanted: Vec<Func>,
    /// The outermost functions that it does not, and their size.
    pub settled: Vec<Func>,
    pub settled_size: usize,
}

impl<'a> CallGraph<'a> {
    pub fn of(program: &'a Program, functions: &[Func]) -> Self {
        let mut places = table_for(&program.vars);
        for (place, &func) in (0..).zip(functions) {
            places[program.functions[func].name] = Some(place);
        }
        let nodes = (functions.par_iter().with_min_len(BATCH))
            .map(|&func| Node::of(program, &places, func))
            .collect();
        let mut graph = Self {
            program,
            places,
            nodes,
            parents: vec![0; functions.len()],
            users: vec![Vec::new(); functions.len()],
        };
        for place in (0..functions.len()).rev() {
            let node = &graph.nodes[place];
            (node.mentions.iter()).for_each(|&used| graph.users[used].push(place));
            node.children()
                .for_each(|child| graph.parents[child] = place);
            graph.nodes[place].size += (node.children())
                .map(|child| graph.nodes[child].size)
                .sum::<usize>();
        }
        graph
    }

    /// The functions that the history has not seen, with their users and what their new blocks use.
    /// It has seen them afterwards.
    pub fn around_changes(&self, history: &mut History) -> Vec<usize> {
        let (mut found, mut used) = (Vec::new(), Vec::new());
        let mut fingerprints = Vec::new();
        for (place, node) in self.nodes.iter().enumerate() {
            // One that is left with a single user may now be moved there.
            let fingerprint = node.fingerprint.and(self.users[place].len() == 1);
            if node.is_stub || history.functions.contains(&fingerprint) {
                continue;
            }
            fingerprints.push(fingerprint);
            found.push(place);
            found.extend(&self.users[place]);
            let function = &self.program.functions[node.func];
            let is_new = |block: &&Block| {
                (history.blocks).insert(Fingerprint::of(self.program, function.name, [*block]))
            };
            used.extend(named(&self.places, function.blocks.values().filter(is_new)));
        }
        history.functions.extend(fingerprints);
        found.extend(self.made_whole(used));
        found
    }

    pub fn size(&self) -> usize {
        self.nodes[0].size
    }

    /// The border around some functions.
    pub fn border(&self, places: Vec<usize>) -> Border {
        let concerned = self.with_components(places);
        let mut border = Border::default();
        for (node, _) in self.nodes.iter().zip(&concerned).filter(|pair| *pair.1) {
            border.wanted.extend(node.is_stub.then_some(node.func));
            for group in node.groups.iter().filter(|group| !concerned[group[0]]) {
                let members = group.iter().map(|&member| &self.nodes[member]);
                let size: usize = members.clone().map(|member| member.size).sum();
                if size >= MIN_SET_ASIDE {
                    let present = members.filter(|member| !member.is_stub);
                    border.settled.extend(present.map(|member| member.func));
                    border.settled_size += size;
                }
            }
        }
        border
    }

    /// Some functions, and all inside those that are small enough to copy.
    fn made_whole(&self, mut pending: Vec<usize>) -> impl Iterator<Item = usize> {
        let mut marked = vec![false; self.nodes.len()];
        while let Some(place) = pending.pop() {
            let node = &self.nodes[place];
            if !std::mem::replace(&mut marked[place], true) && node.size <= MAX_WHOLE {
                pending.extend(node.children());
            }
        }
        (0..marked.len()).filter(move |&place| marked[place])
    }

    /// Marks the components of some functions, and those of the functions around them. A group counts
    /// as one component, since whether it recurs is asked of all its members together.
    fn with_components(&self, mut pending: Vec<usize>) -> Vec<bool> {
        let mut edges: Vec<_> = self
            .nodes
            .iter()
            .map(|node| node.mentions.clone())
            .collect();
        for group in self.nodes.iter().flat_map(|node| &node.groups) {
            for (&member, &next) in group.iter().zip(group.iter().cycle().skip(1)) {
                edges[member].push(next);
            }
        }
        let components = strongly_connected(&edges);
        let mut component_of: Vec<&[usize]> = vec![&[]; edges.len()];
        for members in &components {
            (members.iter()).for_each(|&member| component_of[member] = members);
        }
        let mut marked = vec![false; edges.len()];
        while let Some(place) = pending.pop() {
            if !marked[place] {
                for &member in component_of[place] {
                    marked[member] = true;
                    pending.push(self.parents[member]);
                }
            }
        }
        marked
    }
}

/// The functions and thunks that some blocks name.
fn named<'a>(
    places: &Places,
    blocks: impl Iterator<Item = &'a Block>,
) -> impl Iterator<Item = usize> {
    (blocks.flat_map(Block::uses)).filter_map(|var| Some(places[var]? as usize))
}

impl Node {
    fn of(program: &Program, places: &Places, func: Func) -> Self {
        let function = &program.functions[func];
        let place = |var: Var| Some(places[var]? as usize);
        let mut mentions: Vec<_> = named(places, function.blocks.values()).collect();
        mentions.retain(|&other| Some(other) != place(function.name));
        mentions.sort_unstable();
        mentions.dedup();
        let members = |group: &[Func]| {
            let names = group.iter().map(|&member| program.functions[member].name);
            names.filter_map(place).collect()
        };
        let statements = function.blocks.values().flat_map(|block| &block.statements);
        let groups = statements.map(Statement::functions);
        let is_stub = function.stub().is_some();
        Self {
            func,
            is_stub,
            fingerprint: Fingerprint::of(program, function.name, function.blocks.values()),
            size: if is_stub { 0 } else { function.size() },
            mentions,
            groups: groups
                .filter(|group| !group.is_empty())
                .map(members)
                .collect(),
        }
    }

    fn children(&self) -> impl Iterator<Item = usize> {
        self.groups.iter().flatten().copied()
    }
}
