//! Entering a block, by one edge or by several.
//!
//! With one edge, the block goes on where that edge ends. With several, a small block that ends in
//! a switch is copied for each edge that decides the switch. That is case of case, or jump
//! threading. The copies bind the same variables to different values, so the edges that leave them
//! carry an overlay, and a later merge makes a parameter for each value that its edges differ on.

use super::Simplifier;
use super::walk::{Edge, Edges, Overlay, Walk};
use sheer_ir::{Atom, Atoms, Block, Exit, Label, Statement, Var, atoms};

/// The most statements in a block that is copied to decide its switch.
const MAX_THREADED: usize = 8;

/// The most variables in an overlay that may still grow.
const MAX_OVERLAY: usize = 16;

impl Simplifier<'_> {
    pub(super) fn visit(&mut self, walk: &mut Walk, label: Label, mut edges: Edges) {
        let census = self.census(walk.frame);
        for edge in &mut edges {
            edge.overlay
                .retain(|&(var, _)| census.last_use(var) >= Some(label));
        }
        let mut copied = false;
        if edges.len() > 1 && self.may_copy(walk, label, &edges) {
            let block = &walk.body.blocks[label];
            let (alone, together): (Edges, _) = edges
                .into_iter()
                .partition(|edge| self.gains(walk, block, edge));
            (copied, edges) = (!alone.is_empty(), together);
            self.changed |= copied && matches!(block.exit, Exit::Switch(_));
            alone
                .into_iter()
                .for_each(|edge| self.block(walk, label, edge, true));
        }
        let edge = if edges.len() > 1 {
            Some(self.merge(walk, label, &edges))
        } else {
            edges.pop()
        };
        if let Some(mut edge) = edge {
            if walk.loops.is_head(label) {
                edge = self.enter_loop(walk, label, edge);
            }
            self.block(walk, label, edge, copied);
        }
    }

    fn block(&mut self, walk: &mut Walk, label: Label, edge: Edge, copied: bool) {
        let (frame, block) = (walk.frame, &walk.body.blocks[label]);
        self.builder.current = edge.from;
        let params = block.params.iter().copied().zip(edge.args);
        for (var, value) in edge.overlay.iter().copied().chain(params) {
            self.bind(frame, var, value);
        }
        self.statements(walk, label);
        walk.overlay = edge.overlay;
        if copied {
            let outliving = block
                .bindings()
                .filter(|&var| self.census(frame).last_use(var) > Some(label));
            walk.overlay
                .extend(outliving.map(|var| (var, self.lookup(frame, var.into()))));
        }
        self.exit(walk, label);
    }

    /// Nested functions are simplified later, when an overlay is gone, so they must not need one.
    fn may_copy(&self, walk: &Walk, label: Label, edges: &[Edge]) -> bool {
        let block = &walk.body.blocks[label];
        let small = match block.exit {
            Exit::Switch(_) => block.statements.len() <= MAX_THREADED,
            Exit::Jump(..) => block.statements.is_empty(),
            Exit::Return(_) => block.statements.is_empty() && walk.pending.is_empty(),
            _ => false,
        };
        small
            && !walk.loops.is_head(label)
            && block
                .statements
                .iter()
                .all(|statement| statement.functions().is_empty())
            && !block
                .bindings()
                .any(|var| self.census(walk.frame).is_captured(var))
            && edges.iter().all(|edge| edge.overlay.len() <= MAX_OVERLAY)
    }

    /// Whether an edge is better off with a copy of the block.
    fn gains(&self, walk: &Walk, block: &Block, edge: &Edge) -> bool {
        let Exit::Switch(switch) = &block.exit else {
            return true;
        };
        let params = block.params.iter().copied().zip(edge.args.iter().copied());
        let known = edge.overlay.iter().copied().chain(params);
        let mut values: Vec<(Var, Option<Atom>)> =
            known.map(|(var, value)| (var, Some(value))).collect();
        let value = |values: &[(Var, Option<Atom>)], atom: Atom| {
            let local = values.iter().find(|entry| atom == entry.0.into());
            local.map_or_else(|| Some(self.lookup(walk.frame, atom)), |entry| entry.1)
        };
        for statement in &block.statements {
            if let Statement::Let(var, op, args) = statement {
                let args: Option<Atoms> = args.iter().map(|&arg| value(&values, arg)).collect();
                values.push((*var, args.and_then(|args| self.fold(*op, &args, edge.from))));
            }
        }
        value(&values, switch.on).is_some_and(|on| self.builder.number(on, edge.from).is_some())
    }

    fn merge(&mut self, walk: &Walk, label: Label, edges: &[Edge]) -> Edge {
        let find =
            |edge: &Edge, var: Var| Some(edge.overlay.iter().find(|entry| entry.0 == var)?.1);
        let mut passed: Vec<Atoms> = vec![Atoms::new(); edges.len()];
        let mut params = Vec::new();
        let mut unify = |this: &mut Self, var: Var, values: Atoms| {
            if values.iter().all(|&value| value == values[0]) {
                return values[0];
            }
            passed
                .iter_mut()
                .zip(values)
                .for_each(|(args, value)| args.push(value));
            params.push(this.renew(walk.frame, var));
            params[params.len() - 1].into()
        };
        let mut args = Atoms::new();
        for (index, &var) in walk.body.blocks[label].params.iter().enumerate() {
            args.push(unify(
                self,
                var,
                edges.iter().map(|edge| edge.args[index]).collect(),
            ));
        }
        let mut overlay = Overlay::new();
        for &(var, _) in &edges[0].overlay {
            if let Some(values) = edges.iter().map(|edge| find(edge, var)).collect() {
                overlay.push((var, unify(self, var, values)));
            }
        }
        let meet = |dominator, edge: &Edge| self.builder.dominators.meet(dominator, edge.from);
        let from = self
            .builder
            .block(edges.iter().fold(edges[0].from, meet), params);
        for (edge, args) in edges.iter().zip(passed) {
            self.builder.blocks[edge.from].exit = Exit::Jump(from, args);
        }
        Edge {
            from,
            args,
            overlay,
        }
    }

    fn enter_loop(&mut self, walk: &mut Walk, label: Label, edge: Edge) -> Edge {
        let params = walk.body.blocks[label].params.iter();
        let params: Vec<Var> = params.map(|&param| self.renew(walk.frame, param)).collect();
        let args = atoms(&params);
        let head = self.builder.block(edge.from, params);
        self.builder.blocks[edge.from].exit = Exit::Jump(head, edge.args);
        walk.heads.insert(label, head);
        if walk.loops.around(label).nth(1).is_none() {
            walk.loop_start = self.builder.size;
        }
        Edge {
            from: head,
            args,
            overlay: edge.overlay,
        }
    }
}
