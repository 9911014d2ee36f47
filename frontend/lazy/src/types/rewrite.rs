//! Walks over types. Each visits a shared part once, so a type costs the size of its graph.

use rustc_hash::{FxHashMap, FxHashSet};
use sheer_source::with_stack;

use super::{Meta, Node, Scheme, Ty, TyVar, Types};

/// Says what to put in place of a part, or nothing to look inside it.
type Change<'c, 'a> = &'c mut dyn FnMut(&mut Types<'a>, Ty) -> Option<Ty>;

impl<'a> Types<'a> {
    /// `ty` with some parts changed, and all that is known filled in. Ground parts are not offered.
    pub fn rewrite(&mut self, ty: Ty, change: Change<'_, 'a>) -> Ty {
        self.rewrite_part(ty, change, &mut FxHashMap::default())
    }

    fn rewrite_part(&mut self, ty: Ty, change: Change<'_, 'a>, done: &mut FxHashMap<Ty, Ty>) -> Ty {
        let ty = self.resolve(ty);
        if self.is_ground(ty) {
            return ty;
        }
        if let Some(known) = done.get(&ty).copied().or_else(|| change(self, ty)) {
            return known;
        }
        let mut part = |types: &mut Self, ty| with_stack(|| types.rewrite_part(ty, change, done));
        let result = match self.nodes[ty].0 {
            Node::Apply(function, argument) => {
                let node = Node::Apply(part(self, function), part(self, argument));
                self.intern(node)
            }
            Node::Quantified(scheme) => {
                let context: Vec<_> = scheme.context.iter().map(|&c| part(self, c)).collect();
                let body = part(self, scheme.body);
                self.quantify(scheme.quantifier, scheme.vars, &context, body)
            }
            _ => return ty,
        };
        done.insert(ty, result);
        result
    }

    /// `ty` with all that is known filled in. Two such types without quantifiers compare with `==`.
    pub fn zonk(&mut self, ty: Ty) -> Ty {
        self.rewrite(ty, &mut |_, _| None)
    }

    pub fn substitute(&mut self, ty: Ty, vars: &[TyVar], values: &[Ty]) -> Ty {
        if vars.is_empty() {
            return ty;
        }
        self.rewrite(ty, &mut |types, part| match types.nodes[part].0 {
            Node::Var(var) => Some(values[vars.iter().position(|&one| one == var)?]),
            Node::Quantified(inner) if inner.vars.iter().any(|var| vars.contains(var)) => {
                let pairs = vars.iter().zip(values);
                let visible = pairs.filter(|(var, _)| !inner.vars.contains(var));
                let (vars, values): (Vec<_>, Vec<_>) = visible.unzip();
                Some(types.substitute(part, &vars, &values))
            }
            _ => None,
        })
    }

    /// `ty` with other types for some of its variables and projections.
    pub fn rename(&mut self, ty: Ty, names: &FxHashMap<Ty, Ty>) -> Ty {
        self.rewrite(ty, &mut |_, part| names.get(&part).copied())
    }

    pub fn substitute_all(&mut self, types: &[Ty], vars: &[TyVar], values: &[Ty]) -> Vec<Ty> {
        let substitute = |&ty| self.substitute(ty, vars, values);
        types.iter().map(substitute).collect()
    }

    /// The context and the body of `scheme`, with `values` for its variables.
    pub fn instantiate(&mut self, scheme: &Scheme, values: &[Ty]) -> (Vec<Ty>, Ty) {
        let context = self.substitute_all(scheme.context, scheme.vars, values);
        (context, self.substitute(scheme.body, scheme.vars, values))
    }

    /// The variables, metas, projections and quantified parts of some types, in order, each once.
    pub fn leaves(&mut self, types: &[Ty]) -> Vec<Ty> {
        self.survey(types).0
    }

    /// How many different parts `ty` has that are not ground.
    pub fn size(&mut self, ty: Ty) -> usize {
        self.survey(&[ty]).1
    }

    fn survey(&mut self, types: &[Ty]) -> (Vec<Ty>, usize) {
        let (mut leaves, mut seen) = (Vec::new(), FxHashSet::default());
        let mut pending: Vec<_> = types.iter().rev().copied().collect();
        while let Some(ty) = pending.pop() {
            let ty = self.resolve(ty);
            if self.is_ground(ty) || !seen.insert(ty) {
                continue;
            }
            match self.nodes[ty].0 {
                Node::Apply(function, argument) => pending.extend([argument, function]),
                Node::Quantified(scheme) => {
                    leaves.push(ty);
                    pending.extend(scheme.context.iter().rev().chain([&scheme.body]));
                }
                _ => leaves.push(ty),
            }
        }
        (leaves, seen.len())
    }

    /// The nodes of the [`leaves`](Self::leaves).
    pub fn leaf_nodes(&mut self, types: &[Ty]) -> Vec<Node<'a>> {
        let leaves = self.leaves(types);
        leaves.iter().map(|&leaf| self.nodes[leaf].0).collect()
    }

    pub fn metas(&mut self, types: &[Ty]) -> Vec<Meta> {
        let meta = |node| match node {
            Node::Meta(meta) => Some(meta),
            _ => None,
        };
        self.leaf_nodes(types)
            .into_iter()
            .filter_map(meta)
            .collect()
    }

    pub fn mentions(&mut self, ty: Ty, leaf: Ty) -> bool {
        let leaf = self.resolve(leaf);
        self.leaves(&[ty]).contains(&leaf)
    }

    pub fn has_part(&mut self, ty: Ty, part: Ty) -> bool {
        let (mut pending, part, mut seen) =
            (vec![self.zonk(ty)], self.zonk(part), FxHashSet::default());
        while let Some(ty) = pending.pop() {
            if let (true, Node::Apply(function, argument)) = (seen.insert(ty), self.nodes[ty].0) {
                pending.extend([function, argument]);
            }
        }
        seen.contains(&part)
    }

    /// Whether two types are the same as they stand, up to the names of their binders.
    pub fn is_alpha_equal(&mut self, left: Ty, right: Ty) -> bool {
        if self.zonk(left) == self.zonk(right) {
            return true;
        }
        with_stack(|| match (self.node(left), self.node(right)) {
            (Node::Apply(f, a), Node::Apply(g, b)) => {
                self.is_alpha_equal(f, g) && self.is_alpha_equal(a, b)
            }
            (Node::Quantified(one), Node::Quantified(other)) if one.is_like(other) => {
                let mut kinds = one.vars.iter().zip(other.vars);
                let vars = self.vars(one.vars);
                let (context, body) = self.instantiate(other, &vars);
                let mut parts = one.context.iter().zip(context).chain([(&one.body, body)]);
                parts.all(|(&left, right)| self.is_alpha_equal(left, right))
                    && kinds.all(|(&a, &b)| self.kinds.unify(self[a].kind, self[b].kind))
            }
            _ => false,
        })
    }

    pub fn has_quantifier(&mut self, ty: Ty) -> bool {
        let is_quantified = |node: &Node| matches!(node, Node::Quantified(_));
        self.leaf_nodes(&[ty]).iter().any(is_quantified)
    }
}
