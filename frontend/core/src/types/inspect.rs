//! Taking types apart.

use std::mem::discriminant;

use rustc_hash::FxHashSet;
use sheer_source::Name;

use super::{Case, Interval, Kind, Payload, Type, TypeNode, TypeVar, Types};
use crate::Var;

impl Types {
    /// The head of an application and its arguments. Any other type is its own head.
    pub fn spine(&self, mut ty: Type) -> (Type, Vec<Type>) {
        let mut arguments = Vec::new();
        while let TypeNode::Apply(function, argument) = self[ty] {
            arguments.push(argument);
            ty = function;
        }
        arguments.reverse();
        (ty, arguments)
    }

    /// The type of a field of a plain record type.
    pub fn field(&self, record: Type, label: Name) -> Option<Type> {
        let TypeNode::Record(fields) = &self[record] else {
            return None;
        };
        let index = fields.binary_search_by_key(&label, |field| field.0).ok()?;
        Some(fields[index].1)
    }

    /// A case of a variant type.
    pub fn case_of(&self, variant: Type, label: Name) -> Option<&Case> {
        let TypeNode::Variant(cases) = &self[variant] else {
            return None;
        };
        let index = cases.binary_search_by_key(&label, |case| case.label).ok()?;
        Some(&cases[index])
    }

    /// What a case holds, unless `hidden` has the wrong length or kinds.
    pub fn payload(&mut self, case: &Case, hidden: &[Type]) -> Option<Payload> {
        let kinds = hidden.iter().map(|&ty| self.kind_of(ty));
        if !kinds.eq(case.hidden.iter().copied().map(Some)) {
            return None;
        }
        let mut sides: Vec<_> = case.parts.iter().map(|&p| self.open(p, hidden)).collect();
        let fields = sides.split_off(2 * case.equalities);
        let equalities = sides.chunks(2).map(|pair| (pair[0], pair[1])).collect();
        Some(Payload { equalities, fields })
    }

    /// The kind and the inside of each binder in the run of `forall`, of `exists`, of `rec` or of
    /// `fun` with which `ty` starts.
    pub(crate) fn binders(&self, ty: Type) -> impl Iterator<Item = (Kind, Type)> {
        use TypeNode::{Exists, Forall, Lambda, Rec};
        let sort = discriminant(&self[ty]);
        let step = move |ty: Type| match self[ty] {
            _ if discriminant(&self[ty]) != sort => None,
            Forall(kind, body) | Exists(kind, body) | Lambda(kind, body) | Rec(kind, body) => {
                Some((kind, body.0))
            }
            _ => None,
        };
        std::iter::successors(step(ty), move |&(_, body)| step(body))
    }

    /// Removes one leading `forall` (or `exists`, `rec` or `fun`, all alike) for each argument,
    /// in one pass. Gives nothing if there are too few, or an argument has the wrong kind.
    pub fn instantiate(&mut self, ty: Type, arguments: &[Type]) -> Option<Type> {
        let mut body = ty;
        let mut binders = self.binders(ty);
        for &argument in arguments {
            let (kind, inside) = binders.next()?;
            body = (self.kind_of(argument)? == kind).then_some(inside)?;
        }
        drop(binders);
        Some(self.open(body, arguments))
    }

    /// One unfolding of a `rec` type applied to arguments: what `unroll` gives and `roll` takes.
    pub fn unfold(&mut self, ty: Type) -> Option<Type> {
        let (head, arguments) = self.spine(ty);
        let TypeNode::Rec(_, body) = self[head] else {
            return None;
        };
        let unfolded = self.open(body.0, &[head]);
        Some(self.apply(unfolded, &arguments))
    }

    /// The free type variables of `ty`, each once.
    pub fn free_vars(&self, ty: Type) -> Vec<TypeVar> {
        let everything = Interval {
            least: 0,
            greatest: u32::MAX - 1,
        };
        self.vars_within(ty, everything)
    }

    /// The free term variables of `ty`, each once.
    pub fn free_values(&self, ty: Type) -> Vec<Var> {
        let (mut found, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![ty]);
        while let Some(ty) = pending.pop() {
            if self.summary(ty).term_vars != Interval::EMPTY && seen.insert(ty) {
                match &self[ty] {
                    TypeNode::Value(var) => found.push(*var),
                    node => node.for_each_child(|child, _| pending.push(child)),
                }
            }
        }
        found
    }

    /// Whether `var` is free in `ty`.
    pub fn mentions(&self, ty: Type, var: TypeVar) -> bool {
        self.vars_within(ty, Interval::of(var.as_u32()))
            .contains(&var)
    }

    fn vars_within(&self, ty: Type, interval: Interval) -> Vec<TypeVar> {
        let (mut found, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), vec![ty]);
        while let Some(ty) = pending.pop() {
            if self.summary(ty).type_vars.meets(interval) && seen.insert(ty) {
                match &self[ty] {
                    TypeNode::Var(var) => found.push(*var),
                    node => node.for_each_child(|child, _| pending.push(child)),
                }
            }
        }
        found
    }

    /// The smallest part of `ty` that has no kind, or else `ty`.
    pub(crate) fn ill_formed_part(&self, mut ty: Type) -> Type {
        loop {
            let mut culprit = None;
            self[ty].for_each_child(|child, _| {
                culprit = culprit.or(self.kind_of(child).is_none().then_some(child));
            });
            match culprit {
                Some(child) => ty = child,
                None => return ty,
            }
        }
    }

    /// The children of two nodes, in pairs, if the nodes differ in nothing else.
    pub(crate) fn paired_children(&self, left: Type, right: Type) -> Option<Vec<(Type, Type)>> {
        let hollow = |ty: Type| {
            let mut children = Vec::new();
            let shell = self[ty].map(|child, _| {
                children.push(child);
                Type::UNIT
            });
            (shell, children)
        };
        let (left, right) = (hollow(left), hollow(right));
        (left.0 == right.0).then(|| left.1.into_iter().zip(right.1).collect())
    }
}
