//! Walking the blocks of one function, or of one inlined call.

use super::inline::{Heat, Origin, Site};
use super::{Frame, Simplifier, Source};
use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use sheer_ir::analysis::Loops;
use sheer_ir::{Atom, Atoms, Call, Effect, Exit, Function, Label, Statement, Var, table_for};
use sheer_source::with_stack;
use smallvec::SmallVec;
use std::mem;

/// The values of the variables that have several, because the block that binds them was copied.
pub type Overlay = Vec<(Var, Atom)>;

/// An unfinished block of the new function, with the values that it passes on.
#[derive(Clone)]
pub struct Edge {
    pub from: Label,
    pub args: Atoms,
    pub overlay: Overlay,
}

/// The ways into a block, of which most have one.
pub type Edges = SmallVec<[Edge; 1]>;

/// The ways out of some code that the code around it has to continue.
#[derive(Default)]
pub struct Outcome {
    pub returns: Edges,
    pub raises: Edges,
}

pub struct Walk<'a> {
    pub body: &'a Function,
    pub frame: Frame,
    pub origin: Origin,
    /// Where the code stands in the new function.
    pub site: Site,
    /// The arguments that its result is to be applied to.
    pub pending: &'a [Atom],
    pub loops: Loops,
    pub incoming: SecondaryMap<Label, Edges>,
    /// The new function's block for the head of each loop.
    pub heads: FxHashMap<Label, Label>,
    /// How large the new function was at the head of the last outermost loop.
    pub loop_start: usize,
    pub overlay: Overlay,
    pub outcome: Outcome,
}

impl Simplifier<'_> {
    /// Appends the code of `source` to the current block.
    pub(super) fn walk(
        &mut self,
        source: &Source,
        args: &[Atom],
        pending: &[Atom],
        site: Site,
    ) -> Outcome {
        let mut walk = Walk {
            body: &source.body,
            frame: source.frame,
            origin: source.origin,
            loop_start: 0,
            site,
            pending,
            loops: Loops::of(&source.body),
            incoming: table_for(&source.body.blocks),
            heads: FxHashMap::default(),
            overlay: Overlay::new(),
            outcome: Outcome::default(),
        };
        walk.incoming[Label::ENTRY].push(self.edge(args.into()));
        with_stack(|| {
            for label in source.body.blocks.keys() {
                let edges = mem::take(&mut walk.incoming[label]);
                self.visit(&mut walk, label, edges);
            }
        });
        walk.outcome
    }

    /// An edge from the current block.
    pub(super) fn edge(&self, args: Atoms) -> Edge {
        Edge {
            from: self.builder.current,
            args,
            overlay: Overlay::new(),
        }
    }

    pub(super) fn statements(&mut self, walk: &Walk, label: Label) {
        let (frame, origin) = (walk.frame, walk.origin.of_functions());
        for statement in &walk.body.blocks[label].statements {
            match statement {
                Statement::Let(var, op, args) => {
                    let value = self.operation(frame, *var, *op, self.lookup_all(frame, args));
                    self.bind(frame, *var, value);
                }
                Statement::Functions(group) => {
                    let first = Some(self.entries.next_key());
                    let declare = |&func| {
                        self.declare(
                            Source {
                                body: self.body(frame, func),
                                frame,
                                origin,
                            },
                            first,
                            walk.site_at(label).heat,
                        )
                    };
                    let group = group.iter().map(declare).collect();
                    self.builder.push(Statement::Functions(group));
                }
            }
        }
    }

    pub(super) fn exit(&mut self, walk: &mut Walk, label: Label) {
        let (frame, site) = (walk.frame, walk.site_at(label));
        match &walk.body.blocks[label].exit {
            Exit::Jump(target, args) => {
                let args = self.lookup_all(frame, args);
                match walk.heads.get(target) {
                    Some(&head) => self.builder.end(Exit::Jump(head, args)),
                    None => walk.forward(*target, [self.edge(args)]),
                }
            }
            Exit::Switch(switch) => self.switch(walk, switch),
            Exit::Call(call) => self.call_exit(walk, call, site),
            Exit::Return(results) if walk.pending.is_empty() => {
                let outcome = self.deliver(self.lookup_all(frame, results), site);
                walk.outcome.append(outcome);
            }
            Exit::Return(results) => {
                let outcome = self.call_from(frame, results[0], walk.pending, site);
                walk.outcome.append(outcome);
            }
            Exit::Raise(exception) if site.catching => {
                walk.outcome
                    .raises
                    .push(self.edge(self.lookup_all(frame, &[*exception])));
            }
            Exit::Raise(exception) => self
                .builder
                .end(Exit::Raise(self.lookup(frame, *exception))),
            Exit::Unreachable => {}
        }
    }

    /// Returns values from a site.
    pub(super) fn deliver(&mut self, results: Atoms, site: Site) -> Outcome {
        let mut outcome = Outcome::default();
        if site.tail {
            self.builder.end(Exit::Return(results));
        } else {
            outcome.returns.push(self.edge(results));
        }
        outcome
    }

    fn call_exit(&mut self, walk: &mut Walk, first: &Call, site: Site) {
        let frame = walk.frame;
        let (mut call, mut args) = (first, self.lookup_all(frame, &first.args));
        while let Some((between, second)) = self.applied_at_once(walk, call) {
            self.statements(walk, between);
            args.extend(self.lookup_all(frame, &second.args));
            call = second;
        }
        if call.next.is_none() {
            args.extend_from_slice(walk.pending);
        }
        let site = Site {
            tail: site.tail && call.next.is_none(),
            catching: site.catching || call.handler.is_some(),
            account: match walk.origin {
                Origin::Input => first.account,
                Origin::Copied { payer, .. } => payer,
            },
            shared: call.shared.max(site.shared.only_if(call.next.is_none())),
            span: first.span,
            ..site
        };
        let Outcome { returns, raises } = match first.forces {
            true => self.force(self.lookup(frame, first.callee), &args, site),
            false => self.call_from(frame, first.callee, &args, site),
        };
        match call.next {
            Some(next) => walk.forward(next, returns),
            None => walk.outcome.returns.extend(returns),
        }
        match call.handler {
            Some(handler) => walk.forward(handler, raises),
            None => walk.outcome.raises.extend(raises),
        }
    }

    /// The call that applies the result of `call`, if the two can be made one.
    fn applied_at_once<'a>(&self, walk: &Walk<'a>, call: &Call) -> Option<(Label, &'a Call)> {
        let block = &walk.body.blocks[call.next?];
        let (&[result], Exit::Call(second)) = (&block.params[..], &block.exit) else {
            return None;
        };
        let can_go_first = |statement: &Statement| match statement {
            Statement::Let(_, op, _) => op.effect(&self.program.shapes) == Effect::None,
            Statement::Functions(_) => true,
        };
        // Under a handler, each call has a block of its own that only jumps there.
        let catcher = |call: &Call| {
            call.handler
                .map(|pad| walk.body.blocks[pad].forwards_to().unwrap_or(pad))
        };
        let only_applied =
            second.callee == result.into() && self.census(walk.frame).count(result) == 1;
        let mergeable = only_applied
            && !(call.forces || second.forces)
            && catcher(call) == catcher(second)
            && block.statements.iter().all(can_go_first);
        mergeable.then_some((call.next?, second))
    }
}

impl Walk<'_> {
    /// Where a block of the code stands in the new function.
    fn site_at(&self, label: Label) -> Site {
        let mut site = self.site;
        if let Origin::Copied { depth, .. } = self.origin {
            site.depth = depth;
        }
        if self.loops.repeats(label) {
            site.heat = Heat::Hot;
            site.loop_start = site.loop_start.or(Some(self.loop_start));
        }
        site
    }

    pub(super) fn forward(&mut self, target: Label, edges: impl IntoIterator<Item = Edge>) {
        let overlay = &self.overlay;
        self.incoming[target].extend(edges.into_iter().map(|edge| Edge {
            overlay: overlay.clone(),
            ..edge
        }));
    }
}

impl Outcome {
    pub fn append(&mut self, other: Self) {
        self.returns.extend(other.returns);
        self.raises.extend(other.raises);
    }
}
