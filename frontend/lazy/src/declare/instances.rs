//! The instances of the whole program, and finding the one for a constraint.

use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;
use sheer_source::{Span, with_stack};

use crate::resolved::{Binding, TypeBinder};
use crate::symbols::{Module, TyCon};
use crate::types::{Node, Ty, TyVar, Types};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Instance(u32);
entity_impl!(Instance, "instance");

/// `instance forall vars. context => head`
#[derive(Clone, Copy)]
pub struct InstanceInfo<'a> {
    pub class: TyCon,
    pub vars: &'a [TyVar],
    /// The binders of `vars` that its methods see.
    pub binders: &'a [TypeBinder<'a>],
    pub context: &'a [Ty],
    /// The class, applied to its arguments.
    pub head: Ty,
    pub span: Span,
    pub module: Module,
    /// None if it is derived.
    pub methods: Option<&'a [Binding<'a>]>,
    /// Whether it is derived, and nothing but its methods can show that it may be.
    pub needs_check: bool,
}

#[derive(Default)]
pub struct Instances<'a> {
    pub all: PrimaryMap<Instance, InstanceInfo<'a>>,
    /// By their class and the constructor of their last argument, which `instance C a` lacks.
    index: FxHashMap<(TyCon, Option<TyCon>), Vec<Instance>>,
}

/// What the instances say about a constraint.
pub enum Lookup {
    /// With the types for its variables.
    Found(Instance, Vec<Ty>),
    /// The answer depends on a meta.
    Undecided,
    Absent,
    Overlap(Instance, Instance),
}

/// How well the head of an instance matches a constraint.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Match {
    No,
    Perhaps,
    Yes,
}

impl<'a> Instances<'a> {
    /// The error is the earlier instance with the same head.
    pub fn add(
        &mut self,
        types: &mut Types<'a>,
        info: InstanceInfo<'a>,
    ) -> Result<Instance, Instance> {
        let last = types.argument(info.head);
        let (key, instance) = ((info.class, types.head(last)), self.all.push(info));
        for &other in self.index.get(&key).into_iter().flatten() {
            if self.is_as_specific(types, instance, other)
                && self.is_as_specific(types, other, instance)
            {
                return Err(other);
            }
        }
        self.index.entry(key).or_default().push(instance);
        Ok(instance)
    }

    /// Where instances overlap, the most specific one is taken.
    pub fn lookup(&self, types: &mut Types<'a>, constraint: Ty) -> Lookup {
        let Some(candidates) = self.candidates(types, constraint) else {
            return Lookup::Undecided;
        };
        let mut found = Vec::new();
        for instance in candidates {
            match self.matching(types, instance, constraint) {
                (Match::Yes, values) => found.push((instance, values)),
                (Match::Perhaps, _) => return Lookup::Undecided,
                (Match::No, _) => {}
            }
        }
        let is_best = |one: &(Instance, _)| {
            (found.iter())
                .all(|other| one.0 == other.0 || self.is_as_specific(types, one.0, other.0))
        };
        match (found.iter().position(is_best), &found[..]) {
            (Some(best), _) => {
                let (instance, values) = found.swap_remove(best);
                let value = |(value, &var): (Option<Ty>, &TyVar)| {
                    value.unwrap_or_else(|| types.fresh_meta("t", types[var].kind, 0))
                };
                let values = values.into_iter().zip(self.all[instance].vars).map(value);
                Lookup::Found(instance, values.collect())
            }
            (None, [first, second, ..]) => Lookup::Overlap(first.0, second.0),
            (None, _) => Lookup::Absent,
        }
    }

    /// Those that might match, unless nothing is known of any argument.
    fn candidates(&self, types: &mut Types<'a>, constraint: Ty) -> Option<Vec<Instance>> {
        let (class, arguments) = types.split_constraint(constraint);
        let heads: Vec<_> = arguments.iter().map(|&one| types.spine(one).0).collect();
        if heads.iter().all(|&head| types.is_meta(head)) {
            return None;
        }
        let last = heads[heads.len() - 1];
        if types.is_meta(last) {
            return Some(self.of_class(class).collect());
        }
        let keys = types.head(last).map(Some).into_iter().chain([None]);
        let lists = keys.filter_map(|key| self.index.get(&(class, key)));
        Some(lists.flatten().copied().collect())
    }

    pub fn of_class(&self, class: TyCon) -> impl Iterator<Item = Instance> {
        self.all
            .keys()
            .filter(move |&one| self.all[one].class == class)
    }

    fn is_as_specific(&self, types: &mut Types<'a>, instance: Instance, than: Instance) -> bool {
        self.matching(types, than, self.all[instance].head).0 == Match::Yes
    }

    fn matching(
        &self,
        types: &mut Types<'a>,
        instance: Instance,
        constraint: Ty,
    ) -> (Match, Vec<Option<Ty>>) {
        let InstanceInfo { vars, head, .. } = self.all[instance];
        let mut values = vec![None; vars.len()];
        (
            match_type(types, head, constraint, vars, &mut values),
            values,
        )
    }
}

/// One-way matching: finds `values` for the `vars` of `pattern` that make it `ty`.
fn match_type(
    types: &mut Types,
    pattern: Ty,
    ty: Ty,
    vars: &[TyVar],
    values: &mut [Option<Ty>],
) -> Match {
    match (types.node(pattern), types.node(ty)) {
        (Node::Var(var), _) if let Some(place) = vars.iter().position(|&one| one == var) => {
            match values[place].replace(ty) {
                Some(earlier) => match_type(types, earlier, ty, &[], &mut []),
                None => Match::Yes,
            }
        }
        (left, right) if left == right && vars.is_empty() => Match::Yes,
        (Node::Con(left), Node::Con(right)) if left == right => Match::Yes,
        (Node::Apply(f, a), Node::Apply(g, b)) => with_stack(|| {
            let function = match_type(types, f, g, vars, values);
            function.min(match_type(types, a, b, vars, values))
        }),
        (Node::Meta(_), _) | (_, Node::Meta(_)) => Match::Perhaps,
        _ => Match::No,
    }
}
