//! Substitution. One traversal does every kind: it handles many variables at once, visits a
//! shared node once, skips what its summary shows to be untouched, and renormalises as it rebuilds.

use rustc_hash::{FxHashMap, FxHashSet};
use sheer_source::with_stack;

use super::{Interval, Kind, Scope, Type, TypeNode, TypeVar, Types};
use crate::{Quoted, Var};

/// What a traversal does at the leaves.
enum Action<'a> {
    /// Replaces free variables by closed types or terms.
    Replace(&'a FxHashMap<Type, Type>),
    /// Replaces one closed term by another.
    Rename(Type, Type),
    /// Turns free variables into indices, counted from outside the type.
    Close(&'a FxHashMap<Type, u32>),
    /// Removes that many binders, putting these, outermost first, for their indices.
    Open(&'a [Type]),
    /// Adds to each loose index.
    Shift(u32),
}

struct Traversal<'a> {
    action: Action<'a>,
    type_vars: Interval,
    term_vars: Interval,
    done: FxHashMap<(Type, u32), Type>,
}

/// A substitution that grows and shrinks at one end, and costs nothing to get ready for each use.
#[derive(Default)]
pub(crate) struct Substitution {
    map: FxHashMap<Type, Type>,
    /// Each variable, with bounds on it and those before it.
    stack: Vec<(Type, Interval)>,
    term_vars: Option<Interval>,
}

impl Substitution {
    pub fn push(&mut self, types: &mut Types, var: TypeVar, replacement: Type) {
        let (leaf, bounds) = (types.var(var), Interval::of(var.as_u32()));
        self.map.insert(leaf, replacement);
        self.stack.push((leaf, self.bounds().hull(bounds)));
    }

    /// Adds a term variable, for good.
    pub fn push_term(&mut self, types: &mut Types, var: Var, replacement: Quoted) {
        self.map.insert(types.value(var).0, replacement.0);
        let bounds = Interval::of(var.as_u32());
        self.term_vars = Some(self.term_vars.map_or(bounds, |others| others.hull(bounds)));
    }

    pub fn depth(&self) -> usize {
        self.stack.len()
    }

    pub fn pop(&mut self) {
        if let Some((leaf, _)) = self.stack.pop() {
            self.map.remove(&leaf);
        }
    }

    pub fn apply(&self, types: &mut Types, ty: Type) -> Type {
        let mut traversal = types.traversal(Action::Replace(&self.map), []);
        traversal.type_vars = self.bounds();
        traversal.term_vars = self.term_vars.unwrap_or(Interval::EMPTY);
        types.rewrite(ty, 0, &mut traversal)
    }

    fn bounds(&self) -> Interval {
        self.stack.last().map_or(Interval::EMPTY, |last| last.1)
    }
}

impl Types {
    /// Puts a variable for each variable or declared type in `done`, which also remembers the rest.
    pub(crate) fn rename(&mut self, ty: Type, done: &mut FxHashMap<Type, Type>) -> Type {
        if let Some(&known) = done.get(&ty) {
            return known;
        }
        let node = self[ty].clone();
        let node = with_stack(|| node.map(|child, _| self.rename(child, done)));
        let replaced = self.intern(node);
        done.insert(ty, replaced);
        replaced
    }

    /// `ty` with every variable replaced by its partner, all at once.
    pub fn substitute(&mut self, ty: Type, pairs: &[(TypeVar, Type)]) -> Type {
        let map = pairs.iter().map(|&(v, to)| (self.var(v), to)).collect();
        self.replace(ty, &map)
    }

    /// `ty` with a term for a term variable.
    pub fn substitute_term(&mut self, ty: Type, var: Var, term: Quoted) -> Type {
        let map = [(self.value(var).0, term.0)].into_iter().collect();
        self.replace(ty, &map)
    }

    /// `ty` with `to` for each whole occurrence of the projected term `from`.
    pub fn replace_term(&mut self, ty: Type, from: Quoted, to: Quoted) -> Type {
        let mut traversal = self.traversal(Action::Rename(from.0, to.0), []);
        self.rewrite(ty, 0, &mut traversal)
    }

    fn replace(&mut self, ty: Type, map: &FxHashMap<Type, Type>) -> Type {
        if let Some(&forged) = map.values().find(|&&to| self.loose(to) > 0) {
            // It must not be captured: it stays loose, for the checker to find.
            return forged;
        }
        let mut traversal = self.traversal(Action::Replace(map), map.keys());
        self.rewrite(ty, 0, &mut traversal)
    }

    /// The inside of a dependent arrow or record, with `term` for its variable.
    pub fn instantiate_term(&mut self, scope: Scope, term: Quoted) -> Type {
        self.open(scope.0, &[term.0])
    }

    /// Puts `body` under binders for `leaves`, which are variables, outermost first.
    pub(crate) fn close(&mut self, leaves: &[Type], body: Type) -> Type {
        self.close_all(leaves, &[body])[0]
    }

    pub(crate) fn close_all(&mut self, leaves: &[Type], bodies: &[Type]) -> Vec<Type> {
        let indices = leaves.iter().copied().zip((0..leaves.len() as u32).rev());
        let indices = indices.collect();
        let mut traversal = self.traversal(Action::Close(&indices), leaves);
        let close = |&body: &Type| {
            // A forged index must not be captured: it stays loose, for the checker to find.
            let body = self.shift(body, leaves.len() as u32);
            self.rewrite(body, 0, &mut traversal)
        };
        bodies.iter().map(close).collect()
    }

    /// Takes `body` out from under one binder for each argument.
    pub(crate) fn open(&mut self, body: Type, arguments: &[Type]) -> Type {
        let key = (body, Box::from(arguments));
        if let Some(&opened) = self.opened.get(&key) {
            return opened;
        }
        let mut traversal = self.traversal(Action::Open(arguments), []);
        let opened = self.rewrite(body, 0, &mut traversal);
        self.opened.insert(key, opened);
        opened
    }

    fn shift(&mut self, ty: Type, by: u32) -> Type {
        let mut traversal = self.traversal(Action::Shift(by), []);
        self.rewrite(ty, 0, &mut traversal)
    }

    /// Takes `body` out from under a binder, unless it uses it.
    pub(super) fn drop_binder(&mut self, body: Type) -> Option<Type> {
        let mut seen = FxHashSet::default();
        let mut pending = vec![(body, 0)];
        while let Some((ty, depth)) = pending.pop() {
            if self.summary(ty).loose == depth + 1 {
                return None;
            }
            if self.summary(ty).loose > depth && seen.insert((ty, depth)) {
                self[ty].for_each_child(|child, binders| pending.push((child, depth + binders)));
            }
        }
        Some(self.open(body, &[Type::UNIT]))
    }

    fn traversal<'a, 'b>(
        &self,
        action: Action<'a>,
        leaves: impl IntoIterator<Item = &'b Type>,
    ) -> Traversal<'a> {
        let (mut type_vars, mut term_vars) = (Interval::EMPTY, Interval::EMPTY);
        for &leaf in leaves {
            type_vars = type_vars.hull(self.summary(leaf).type_vars);
            term_vars = term_vars.hull(self.summary(leaf).term_vars);
        }
        Traversal {
            action,
            type_vars,
            term_vars,
            done: FxHashMap::default(),
        }
    }

    fn rewrite(&mut self, ty: Type, depth: u32, traversal: &mut Traversal) -> Type {
        let summary = self.summary(ty);
        let has_vars = summary.type_vars.meets(traversal.type_vars)
            || summary.term_vars.meets(traversal.term_vars);
        let (touched, depth) = match traversal.action {
            Action::Replace(_) => (has_vars, 0),
            Action::Rename(from, to) if ty == from => return to,
            // A node is made after its parts.
            Action::Rename(from, _) => (ty > from, 0),
            Action::Close(_) => (has_vars, depth),
            Action::Open(_) | Action::Shift(_) => (summary.loose > depth, depth),
        };
        if !touched {
            return ty;
        }
        if let Some(&result) = traversal.done.get(&(ty, depth)) {
            return result;
        }
        let result = with_stack(|| self.rebuild(ty, depth, traversal));
        traversal.done.insert((ty, depth), result);
        result
    }

    fn rebuild(&mut self, ty: Type, depth: u32, traversal: &mut Traversal) -> Type {
        match (self[ty].clone(), &traversal.action) {
            (TypeNode::Var(_) | TypeNode::Value(_), Action::Replace(map)) => {
                *map.get(&ty).unwrap_or(&ty)
            }
            (TypeNode::Var(_) | TypeNode::Value(_), Action::Close(indices)) => {
                let kind = self.kind_of(ty).unwrap_or(Kind::TERM);
                let index = indices.get(&ty);
                index.map_or(ty, |index| {
                    self.intern(TypeNode::Bound(depth + index, kind))
                })
            }
            (TypeNode::Bound(index, kind), Action::Shift(by)) => {
                self.intern(TypeNode::Bound(index + by, kind))
            }
            (TypeNode::Bound(index, kind), Action::Open(arguments)) => {
                match arguments.iter().nth_back((index - depth) as usize) {
                    Some(&argument) => self.shift(argument, depth),
                    None => self.intern(TypeNode::Bound(index - arguments.len() as u32, kind)),
                }
            }
            (TypeNode::Apply(..), _) => {
                let (head, mut arguments) = self.spine(ty);
                let head = self.rewrite(head, depth, traversal);
                for argument in &mut arguments {
                    *argument = self.rewrite(*argument, depth, traversal);
                }
                self.apply(head, &arguments)
            }
            (node, _) => {
                let node =
                    node.map(|child, binders| self.rewrite(child, depth + binders, traversal));
                self.normalise(node)
            }
        }
    }
}
