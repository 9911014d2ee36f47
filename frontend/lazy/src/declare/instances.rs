//! The instances of the whole program, and finding the one for a constraint.

use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;
use sheer_source::{Span, with_stack};

use crate::resolved::{Binding, Dependency, TypeBinder};
use crate::symbols::{Module, Symbols, TyCon};
use crate::types::{Level, Node, Ty, TyVar, Types};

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
    pub body: Body<'a>,
    /// Whether it is derived, and nothing but its methods can show that it may be.
    pub needs_check: bool,
}

/// Where the methods of an instance come from, when they are not the defaults of its class.
#[derive(Clone, Copy)]
pub enum Body<'a> {
    Written(&'a [Binding<'a>]),
    /// From the constructors of its type.
    Stock,
    /// From the instance for this type, which has the same representation.
    Coerced(Ty),
}

/// Where a constraint arose.
#[derive(Clone, Copy)]
pub struct Viewpoint<'a> {
    pub symbols: &'a Symbols<'a>,
    pub module: Module,
    /// That of the metas for the variables that only an instance's context mentions.
    pub level: Level,
}

#[derive(Default)]
pub struct Instances<'a> {
    pub all: PrimaryMap<Instance, InstanceInfo<'a>>,
    /// By their class and the constructor of their last argument, which `instance C a` lacks.
    index: FxHashMap<(TyCon, Option<TyCon>), Vec<Instance>>,
    by_class: FxHashMap<TyCon, Vec<Instance>>,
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
    /// Also gives the earlier instances with the same head.
    pub fn add(
        &mut self,
        types: &mut Types<'a>,
        info: InstanceInfo<'a>,
    ) -> (Instance, Vec<Instance>) {
        let (key, instance) = (
            (info.class, types.last_head(info.head)),
            self.all.push(info),
        );
        let mut duplicates = self.index.get(&key).cloned().unwrap_or_default();
        duplicates.retain(|&other| {
            self.is_as_specific(types, instance, other)
                && self.is_as_specific(types, other, instance)
        });
        self.index.entry(key).or_default().push(instance);
        self.by_class.entry(info.class).or_default().push(instance);
        (instance, duplicates)
    }

    /// Where instances overlap, the most specific is taken, and of two alike the program's own.
    pub fn lookup(&self, types: &mut Types<'a>, constraint: Ty, from: Viewpoint) -> Lookup {
        let Some(candidates) = self.candidates(types, constraint, from) else {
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
        let is_library = |instance: Instance| from.symbols[self.all[instance].module].is_library;
        let mut beats = |one, other| {
            self.is_as_specific(types, one, other)
                && (!self.is_as_specific(types, other, one)
                    || (is_library(other) && !is_library(one)))
        };
        let is_best = |one: &(Instance, _)| {
            found
                .iter()
                .all(|other| one.0 == other.0 || beats(one.0, other.0))
        };
        match (found.iter().position(is_best), &found[..]) {
            (Some(best), _) => {
                let (instance, values) = found.swap_remove(best);
                Lookup::Found(instance, self.complete(types, instance, values, from.level))
            }
            (None, [first, second, ..]) => Lookup::Overlap(first.0, second.0),
            (None, _) => Lookup::Absent,
        }
    }

    /// The arguments that an instance has, if its determining ones match and the others are news.
    pub fn improvement(
        &self,
        types: &mut Types<'a>,
        constraint: Ty,
        dependency: Dependency,
        from: Viewpoint,
    ) -> Option<Vec<Ty>> {
        let arguments = types.spine(constraint).1;
        self.candidates(types, constraint, from)?
            .into_iter()
            .find_map(|instance| {
                let InstanceInfo { vars, head, .. } = self.all[instance];
                let (patterns, mut values) = (types.spine(head).1, vec![None; vars.len()]);
                let mut all_match = |places: &[usize], values: &mut [Option<Ty>]| {
                    places.iter().all(|&at| {
                        match_type(types, patterns[at], arguments[at], vars, values) == Match::Yes
                    })
                };
                if !all_match(dependency.determining, &mut values)
                    || all_match(dependency.determined, &mut values.clone())
                {
                    return None;
                }
                let values = self.complete(types, instance, values, from.level);
                Some(types.substitute_all(&patterns, vars, &values))
            })
    }

    /// A meta for each variable of an instance that matching has not found.
    fn complete(
        &self,
        types: &mut Types<'a>,
        instance: Instance,
        values: Vec<Option<Ty>>,
        level: Level,
    ) -> Vec<Ty> {
        let value = |(value, &var): (Option<Ty>, &TyVar)| {
            value.unwrap_or_else(|| types.fresh_meta("t", types[var].kind, level))
        };
        values
            .into_iter()
            .zip(self.all[instance].vars)
            .map(value)
            .collect()
    }

    /// Those that might match, unless nothing is known of any argument.
    fn candidates(
        &self,
        types: &mut Types<'a>,
        constraint: Ty,
        from: Viewpoint,
    ) -> Option<Vec<Instance>> {
        let (class, arguments) = types.split_constraint(constraint);
        let heads: Vec<_> = arguments.iter().map(|&one| types.spine(one).0).collect();
        let lists = match heads.last() {
            Some(_) if heads.iter().all(|&head| types.is_meta(head)) => return None,
            Some(&last) if !types.is_meta(last) => {
                let specific = types
                    .head(last)
                    .and_then(|head| self.index.get(&(class, Some(head))));
                [specific, self.index.get(&(class, None))]
            }
            _ => [self.by_class.get(&class), None],
        };
        let is_seen = |&one: &Instance| {
            from.symbols[from.module]
                .sees
                .contains(self.all[one].module)
        };
        Some(
            lists
                .into_iter()
                .flatten()
                .flatten()
                .copied()
                .filter(is_seen)
                .collect(),
        )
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
