//! Walking and reordering the blocks of a function.

use super::{
    Atom, Block, Call, Exit, Func, Function, FunctionKind, Label, Op, Rep, Statement, Var, atoms,
    table_for,
};
use cranelift_entity::{EntityRef, PrimaryMap, SecondaryMap};
use smallvec::{SmallVec, smallvec};
use std::{iter, mem, slice};

/// The size of a stub, which is too large to copy.
const STUB_SIZE: usize = 1 << 20;

impl Statement {
    /// The operands, not counting those inside functions.
    #[inline]
    pub fn operands(&self) -> &[Atom] {
        match self {
            Statement::Let(_, _, args) => args,
            Statement::Functions(_) => &[],
        }
    }

    /// The functions that it defines.
    #[inline]
    pub fn functions(&self) -> &[Func] {
        match self {
            Statement::Let(..) => &[],
            Statement::Functions(group) => group,
        }
    }
}

impl Exit {
    /// The operands.
    #[inline]
    pub fn operands(&self) -> impl Iterator<Item = Atom> {
        let (first, rest): (_, &[Atom]) = match self {
            Exit::Jump(_, args) | Exit::Return(args) => (None, args),
            Exit::Switch(switch) => (Some(switch.on), &[]),
            Exit::Call(call) => (Some(call.callee), &call.args),
            Exit::Raise(exception) => (Some(*exception), &[]),
            Exit::Unreachable => (None, &[]),
        };
        first.into_iter().chain(rest.iter().copied())
    }

    /// The operands, to be changed.
    #[inline]
    pub fn operands_mut(&mut self) -> impl Iterator<Item = &mut Atom> {
        let (first, rest): (_, &mut [Atom]) = match self {
            Exit::Jump(_, args) | Exit::Return(args) => (None, args),
            Exit::Switch(switch) => (None, slice::from_mut(&mut switch.on)),
            Exit::Call(call) => (Some(&mut call.callee), &mut call.args),
            Exit::Raise(exception) => (Some(exception), &mut []),
            Exit::Unreachable => (None, &mut []),
        };
        first.into_iter().chain(rest)
    }

    /// The word that it forces, and the block that takes the value unless that is returned.
    #[inline]
    pub fn forced(&self) -> Option<(Atom, Option<Label>)> {
        match self {
            Exit::Call(call) if call.forces => Some((call.callee, call.next)),
            _ => None,
        }
    }

    /// The head of the loop that it goes back to, if it does so from the end of block `from`.
    #[inline]
    pub fn back_edge(&self, from: Label) -> Option<Label> {
        match *self {
            Exit::Jump(head, _) if head <= from => Some(head),
            _ => None,
        }
    }

    /// The blocks that may run next.
    #[inline]
    pub fn successors(&self) -> SmallVec<[Label; 4]> {
        match self {
            Exit::Jump(label, _) => smallvec![*label],
            Exit::Switch(switch) => {
                let cases = switch.cases.iter().map(|case| case.1);
                cases.chain(switch.default).collect()
            }
            Exit::Call(call) => call.next.into_iter().chain(call.handler).collect(),
            Exit::Return(_) | Exit::Raise(_) | Exit::Unreachable => SmallVec::new(),
        }
    }

    /// Replaces each successor.
    pub fn relabel(&mut self, mut new: impl FnMut(Label) -> Label) {
        let mut replace = |label: &mut Label| *label = new(*label);
        match self {
            Exit::Jump(label, _) => replace(label),
            Exit::Switch(switch) => {
                let cases = switch.cases.iter_mut().map(|case| &mut case.1);
                cases.chain(&mut switch.default).for_each(replace);
            }
            Exit::Call(call) => call
                .next
                .iter_mut()
                .chain(&mut call.handler)
                .for_each(replace),
            Exit::Return(_) | Exit::Raise(_) | Exit::Unreachable => {}
        }
    }
}

impl<S> Default for Block<S> {
    fn default() -> Self {
        Self::new(Vec::new(), Exit::Unreachable)
    }
}

impl<S> Block<S> {
    /// A block with no statements.
    pub fn new(params: Vec<Var>, exit: Exit) -> Self {
        let statements = Vec::new();
        Self {
            params,
            statements,
            exit,
        }
    }
}

impl Block {
    /// The variables that it reads, not counting those inside functions.
    #[inline]
    pub fn uses(&self) -> impl Iterator<Item = Var> {
        let statements = self
            .statements
            .iter()
            .flat_map(Statement::operands)
            .copied();
        statements.chain(self.exit.operands()).filter_map(Atom::var)
    }

    /// Its parameters and the results of its operations.
    #[inline]
    pub fn bindings(&self) -> impl Iterator<Item = Var> {
        let lets = self
            .statements
            .iter()
            .filter_map(|statement| match statement {
                Statement::Let(var, ..) => Some(*var),
                Statement::Functions(_) => None,
            });
        self.params.iter().copied().chain(lets)
    }

    /// Replaces its parameters and the results of its operations, but not their uses.
    pub fn rebind(&mut self, mut new: impl FnMut(Var) -> Var) {
        let lets = (self.statements.iter_mut()).filter_map(|statement| match statement {
            Statement::Let(var, ..) => Some(var),
            Statement::Functions(_) => None,
        });
        (self.params.iter_mut().chain(lets)).for_each(|var| *var = new(*var));
    }

    /// Replaces the variables that it reads, not counting those inside functions.
    pub fn substitute(&mut self, mut replacement: impl FnMut(Var) -> Option<Atom>) {
        let statements = self
            .statements
            .iter_mut()
            .flat_map(|statement| match statement {
                Statement::Let(_, _, args) => &mut args[..],
                Statement::Functions(_) => &mut [],
            });
        for atom in statements.chain(self.exit.operands_mut()) {
            *atom = atom.var().and_then(&mut replacement).unwrap_or(*atom);
        }
    }

    /// The block that it passes its parameters on to, if that is all that it does.
    #[inline]
    pub fn forwards_to(&self) -> Option<Label> {
        match &self.exit {
            Exit::Jump(target, args)
                if self.statements.is_empty() && *args == atoms(&self.params) =>
            {
                Some(*target)
            }
            _ => None,
        }
    }

    /// A measure of its code.
    pub fn size(&self) -> usize {
        let statements = self.statements.iter().map(|statement| match statement {
            Statement::Let(_, Op::SequencePoint, _) => 0,
            Statement::Let(_, Op::Stub(_), _) => STUB_SIZE,
            _ => 1 + statement.operands().len() / 3,
        });
        let exit = match &self.exit {
            Exit::Call(call) => 2 + call.args.len(),
            Exit::Switch(switch) => switch.cases.len(),
            _ => 1,
        };
        statements.sum::<usize>() + exit
    }
}

impl Function {
    /// The functions that are defined directly in it.
    #[inline]
    pub fn children(&self) -> impl Iterator<Item = Func> {
        let statements = self.blocks.values().flat_map(|block| &block.statements);
        statements.flat_map(Statement::functions).copied()
    }

    /// Makes the call that ends `label` go on to a new block.
    pub fn continue_call(&mut self, label: Label, block: Block) {
        let next = self.blocks.push(block);
        if let Exit::Call(call) = &mut self.blocks[label].exit {
            call.next = Some(next);
        }
    }

    /// The number and the operands of its [`Op::Stub`], if it is one.
    #[inline]
    pub fn stub(&self) -> Option<(u32, &[Atom])> {
        match &self.blocks[Label::ENTRY].statements[..] {
            [Statement::Let(_, Op::Stub(number), operands)] => Some((*number, operands)),
            _ => None,
        }
    }

    /// A measure of its code, not counting the functions inside it.
    pub fn size(&self) -> usize {
        self.blocks.values().map(Block::size).sum()
    }
}

impl<S> Function<S> {
    /// A function of one block, which returns one word.
    pub fn new(name: Var, entry: Block<S>) -> Self {
        Self {
            name,
            kind: FunctionKind::Impure,
            blocks: iter::once(entry).collect(),
            results: vec![Rep::Any],
            applied: None,
        }
    }

    /// Moves the body out, and leaves a function without blocks.
    pub fn take(&mut self) -> Self {
        Self {
            blocks: mem::take(&mut self.blocks),
            results: self.results.clone(),
            ..*self
        }
    }

    /// The parameters.
    pub fn params(&self) -> &[Var] {
        &self.blocks[Label::ENTRY].params
    }

    /// Whether it is a thunk.
    pub fn is_thunk(&self) -> bool {
        self.kind == FunctionKind::Thunk
    }

    /// Whether a call is of this function, with exactly its arguments.
    pub fn is_recursive(&self, call: &Call) -> bool {
        !call.forces && call.callee == self.name.into() && call.args.len() == self.params().len()
    }

    /// Its calls, each with the block that it ends.
    pub fn calls(&self) -> impl Iterator<Item = (Label, &Call)> {
        self.blocks
            .iter()
            .filter_map(|(label, block)| match &block.exit {
                Exit::Call(call) => Some((label, call)),
                _ => None,
            })
    }

    /// Its calls, to be changed.
    pub fn calls_mut(&mut self) -> impl Iterator<Item = &mut Call> {
        self.blocks
            .values_mut()
            .filter_map(|block| match &mut block.exit {
                Exit::Call(call) => Some(call),
                _ => None,
            })
    }

    /// Whether an edge goes backwards.
    pub fn has_loop(&self) -> bool {
        let mut blocks = self.blocks.iter();
        blocks.any(|(label, block)| block.exit.back_edge(label).is_some())
    }

    /// The blocks that lead to each block, in order.
    pub fn predecessors(&self) -> SecondaryMap<Label, SmallVec<[Label; 2]>> {
        let mut predecessors: SecondaryMap<Label, SmallVec<_>> = table_for(&self.blocks);
        for (label, block) in &self.blocks {
            for successor in block.exit.successors() {
                predecessors[successor].push(label);
            }
        }
        predecessors
    }

    /// Drops the blocks that cannot be reached, and puts the rest in reverse postorder.
    pub fn tidy(&mut self) {
        if self.blocks.len() == 1 {
            return;
        }
        let successors = |label: Label| self.blocks[label].exit.successors();
        let mut seen = vec![false; self.blocks.len()];
        let mut postorder = Vec::with_capacity(self.blocks.len());
        let mut path = vec![(Label::ENTRY, successors(Label::ENTRY))];
        while let Some((label, unvisited)) = path.last_mut() {
            match unvisited.pop() {
                Some(next) if mem::replace(&mut seen[next.index()], true) => {}
                Some(next) => path.push((next, successors(next))),
                None => {
                    postorder.push(*label);
                    path.pop();
                }
            }
        }
        if postorder.iter().rev().copied().eq(self.blocks.keys()) {
            return;
        }
        let mut new_label = vec![Label::ENTRY; self.blocks.len()];
        let mut blocks = PrimaryMap::with_capacity(postorder.len());
        for &label in postorder.iter().rev() {
            new_label[label.index()] = blocks.push(mem::take(&mut self.blocks[label]));
        }
        for block in blocks.values_mut() {
            block.exit.relabel(|label| new_label[label.index()]);
        }
        self.blocks = blocks;
    }
}
