//! Abbreviations for shared types, without which the text could be exponentially longer than the
//! program.
//!
//! A large node with two parents becomes a `type` item whose parameters are the node's free
//! variables. A node that mentions a term variable cannot, and is written out each time.

use rustc_hash::{FxHashMap, FxHashSet};
use sheer_source::with_stack;

use super::{Doc, Level, Printer};
use crate::{Kind, Type, TypeNode};

#[derive(Default)]
pub struct Sharing {
    /// The types that terms and declarations write, in order.
    pub roots: Vec<Type>,
    pub surveyed: FxHashSet<Type>,
    parents: FxHashMap<Type, usize>,
    sizes: FxHashMap<Type, usize>,
    pub abbreviations: FxHashMap<Type, Abbreviation>,
    /// The abbreviated types, each after those that it uses.
    order: Vec<Type>,
}

#[derive(Clone)]
pub struct Abbreviation {
    pub name: String,
    pub params: Vec<Leaf>,
}

/// A variable that is free in a node.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Leaf {
    Free(crate::TypeVar),
    Loose(u32, Kind),
}

impl<'a> Printer<'a> {
    /// Chooses the abbreviations, and gives their definitions.
    pub(super) fn abbreviations(&mut self) -> Vec<Doc<'a>> {
        let roots = std::mem::take(&mut self.sharing.roots);
        let mut pending = roots.clone();
        while let Some(ty) = pending.pop() {
            let parents = self.sharing.parents.entry(ty).or_default();
            *parents += 1;
            if *parents == 1 {
                pending.extend(self.children(ty).iter().map(|child| child.0));
            }
        }
        for root in roots {
            self.size(root);
        }
        let order = std::mem::take(&mut self.sharing.order);
        order.into_iter().map(|ty| self.definition(ty)).collect()
    }

    /// The children of a node as it is printed, each with the number of binders that it is under.
    fn children(&self, ty: Type) -> Vec<(Type, u32)> {
        let mut children = Vec::new();
        match &self.program.types[ty] {
            TypeNode::Apply(..) => {
                let (head, arguments) = self.program.types.spine(ty);
                children.extend([head].into_iter().chain(arguments).map(|part| (part, 0)));
            }
            TypeNode::Record(fields) => {
                children.extend(
                    self.by_label(fields, |field| field.0)
                        .iter()
                        .map(|field| (field.1, 0)),
                );
            }
            TypeNode::Variant(cases) => {
                for case in self.by_label(cases, |case| case.label) {
                    children.extend(
                        case.parts
                            .iter()
                            .map(|&part| (part, case.hidden.len() as u32)),
                    );
                }
            }
            node => node.for_each_child(|child, binders| children.push((child, binders))),
        }
        children
    }

    /// How many nodes one use of `ty` prints, once it is decided whether to abbreviate it.
    fn size(&mut self, ty: Type) -> usize {
        if let Some(&size) = self.sharing.sizes.get(&ty) {
            return size;
        }
        let children = self.children(ty).into_iter();
        let mut size = with_stack(|| {
            children.fold(1, |sum: usize, child| {
                sum.saturating_add(self.size(child.0))
            })
        });
        let is_type = self.program.types.kind_of(ty) != Some(Kind::TERM);
        if size > 8
            && is_type
            && self.sharing.parents[&ty] > 1
            && let Some(params) = self.leaves(ty).filter(|params| size > 8 + 2 * params.len())
        {
            size = 1 + params.len();
            let name = self
                .naming
                .type_name(&format!("T{}", self.sharing.order.len() + 1));
            self.sharing
                .abbreviations
                .insert(ty, Abbreviation { name, params });
            self.sharing.order.push(ty);
        }
        self.sharing.sizes.insert(ty, size);
        size
    }

    /// The free variables of `ty` in the order printed, unless one is a term variable.
    fn leaves(&self, ty: Type) -> Option<Vec<Leaf>> {
        let types = &self.program.types;
        let (mut leaves, mut found) = (Vec::new(), FxHashSet::default());
        let (mut seen, mut pending) = (FxHashSet::default(), vec![(ty, 0)]);
        while let Some((ty, depth)) = pending.pop() {
            if !(types.has_vars(ty) || types.loose(ty) > depth) || !seen.insert((ty, depth)) {
                continue;
            }
            let here = match (&types[ty], self.sharing.abbreviations.get(&ty)) {
                (_, Some(abbreviation)) => &abbreviation.params[..],
                (TypeNode::Value(_) | TypeNode::Bound(_, Kind::TERM), _) => return None,
                (&TypeNode::Var(var), _) => &[Leaf::Free(var)],
                (&TypeNode::Bound(index, kind), _) => &[Leaf::Loose(index, kind)],
                _ => {
                    let children = self.children(ty).into_iter().rev();
                    pending.extend(children.map(|(child, binders)| (child, depth + binders)));
                    continue;
                }
            };
            let outside = here.iter().filter_map(|&leaf| match leaf {
                Leaf::Loose(index, kind) => Some(Leaf::Loose(index.checked_sub(depth)?, kind)),
                free => Some(free),
            });
            leaves.extend(outside.filter(|&leaf| found.insert(leaf)));
        }
        Some(leaves)
    }

    fn definition(&mut self, ty: Type) -> Doc<'a> {
        let Abbreviation { name, params } = self.sharing.abbreviations[&ty].clone();
        self.depth = self.program.types.loose(ty);
        let mut head = vec![self.text("type"), self.text(name)];
        for param in params {
            let kind = match param {
                Leaf::Free(var) => self.program.types.var_kind(var),
                Leaf::Loose(_, kind) => kind,
            };
            let name = self.leaf(param);
            head.push(self.bind(name, kind));
        }
        let doc = self.hanging(self.words(head) + " =", |printer| printer.type_node(ty).0);
        self.depth = 0;
        doc
    }

    /// A use of the abbreviation for `ty`, if it has one.
    pub(super) fn abbreviated(&mut self, ty: Type) -> Option<(Doc<'a>, Level)> {
        let Abbreviation { name, params } = self.sharing.abbreviations.get(&ty)?.clone();
        let level = if params.is_empty() {
            Level::Atom
        } else {
            Level::Application
        };
        let mut parts = vec![self.text(name)];
        parts.extend(params.into_iter().map(|param| self.leaf(param)));
        Some((self.words(parts), level))
    }

    pub(super) fn leaf(&mut self, leaf: Leaf) -> Doc<'a> {
        match leaf {
            Leaf::Free(var) => self.type_var(var),
            Leaf::Loose(index, _) => self.bound(self.depth.saturating_sub(index + 1)),
        }
    }
}
