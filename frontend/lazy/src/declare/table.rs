//! The types of what the top levels declare, but for values.

use std::ops::Index;

use cranelift_entity::{PrimaryMap, SecondaryMap};
use rustc_hash::FxHashSet;

use super::{Instance, InstanceInfo, Instances};
use crate::resolved::{Dependency, Method, TypeBinder};
use crate::symbols::{Flavour, Global, Module, Symbols, TyCon};
use crate::types::{Node, Quantifier, Ty, TyVar, Types};

pub struct Declarations<'a> {
    pub tycons: PrimaryMap<TyCon, TyConInfo<'a>>,
    pub instances: Instances<'a>,
    /// The types that each module's ambiguous numbers may default to.
    pub defaults: SecondaryMap<Module, &'a [Ty]>,
}

#[derive(Default)]
pub struct TyConInfo<'a> {
    pub params: &'a [TyVar],
    /// The binders of those of `params` that are written.
    pub binders: &'a [TypeBinder<'a>],
    /// What a synonym stands for.
    pub expansion: Option<Ty>,
    pub constructors: &'a [ConstructorInfo<'a>],
    /// Those of a class, over its parameters.
    pub superclasses: &'a [Ty],
    pub dependencies: &'a [Dependency<'a>],
    pub methods: &'a [MethodInfo<'a>],
}

/// A constructor, whose type is `forall vars. context => fields -> T results`.
#[derive(Clone, Copy)]
pub struct ConstructorInfo<'a> {
    pub global: Global,
    pub ty: Ty,
    pub vars: &'a [TyVar],
    pub context: &'a [Ty],
    pub fields: &'a [Ty],
    pub strict: &'a [bool],
    pub results: &'a [Ty],
    /// For each of `vars`, which of `results` it first is, unless it is existential.
    pub universals: &'a [Option<usize>],
}

#[derive(Clone, Copy)]
pub struct MethodInfo<'a> {
    pub syntax: Method<'a>,
    /// Over the parameters of its class.
    pub ty: Ty,
    /// That of its default, if that has a signature of its own.
    pub default_type: Option<Ty>,
}

impl<'a> ConstructorInfo<'a> {
    /// The places among `results` that are not a fresh variable, and so stand for an equality.
    pub fn refined(&self) -> impl Iterator<Item = usize> + use<'a> {
        let universals = self.universals;
        (0..self.results.len()).filter(move |&place| !universals.contains(&Some(place)))
    }

    /// Those of `items`, which go with `vars`, that the constructor hides.
    pub fn existentials<T: Copy>(&self, items: &[T]) -> Vec<T> {
        let pairs = items.iter().zip(self.universals);
        let hidden = pairs.filter(|(_, place)| place.is_none());
        hidden.map(|(&item, _)| item).collect()
    }

    /// Whether Haskell 98 could have declared it.
    pub fn is_vanilla(&self) -> bool {
        let hides = self.universals.contains(&None);
        !hides && self.context.is_empty() && self.refined().next().is_none()
    }
}

impl<'a> Declarations<'a> {
    pub(super) fn blank(symbols: &Symbols) -> Self {
        Declarations {
            tycons: symbols
                .tycons
                .keys()
                .map(|_| TyConInfo::default())
                .collect(),
            instances: Instances::default(),
            defaults: SecondaryMap::new(),
        }
    }

    /// The type of a method as a top-level function.
    pub fn method_type(&self, types: &mut Types<'a>, class: TyCon, index: usize) -> Ty {
        let info = &self[class];
        let params = types.vars(info.params);
        let own = types.con(class, &params);
        types.quantify(
            Quantifier::Forall,
            info.params,
            &[own],
            info.methods[index].ty,
        )
    }

    /// The type of a method where `constraint` gives the parameters of its class.
    pub fn method_at(&self, types: &mut Types<'a>, constraint: Ty, index: usize) -> Ty {
        let (class, arguments) = types.split_constraint(constraint);
        types.substitute(
            self[class].methods[index].ty,
            self[class].params,
            &arguments,
        )
    }

    /// The fields of a constructor that hides and refines nothing, where its type has these arguments.
    pub fn fields_at(types: &mut Types<'a>, info: &ConstructorInfo, arguments: &[Ty]) -> Vec<Ty> {
        let values: Vec<_> = info
            .universals
            .iter()
            .flatten()
            .map(|&at| arguments[at])
            .collect();
        types.substitute_all(info.fields, info.vars, &values)
    }

    /// What a newtype holds. If it lacks arguments, what it holds must end in them, and loses them.
    pub fn unwrapped(&self, symbols: &Symbols, types: &mut Types<'a>, ty: Ty) -> Option<Ty> {
        let tycon = types
            .head(ty)
            .filter(|&head| symbols[head].flavour == Flavour::Newtype)?;
        let given = types.spine(ty).1;
        let missing = types.skolems_for(self[tycon].params.get(given.len()..)?, 0);
        let missing = types.vars(&missing);
        let arguments = [&given[..], &missing].concat();
        let field = Self::fields_at(types, &self[tycon].constructors[0], &arguments)[0];
        missing
            .iter()
            .rev()
            .try_fold(field, |whole, &last| match types.node(whole) {
                Node::Apply(rest, argument) if argument == last && !types.mentions(rest, last) => {
                    Some(rest)
                }
                _ => None,
            })
    }

    /// What a constraint implies directly.
    pub fn superclasses_of(&self, types: &mut Types<'a>, constraint: Ty) -> Vec<Ty> {
        let (class, arguments) = types.split_constraint(constraint);
        types.substitute_all(self[class].superclasses, self[class].params, &arguments)
    }

    /// The superclasses of a class, theirs, and so on.
    pub fn ancestors(&self, types: &mut Types<'a>, class: TyCon) -> FxHashSet<TyCon> {
        let (mut seen, mut pending) = (FxHashSet::default(), vec![class]);
        while let Some(next) = pending.pop() {
            for &superclass in self[next].superclasses {
                pending.extend(types.head(superclass).filter(|&above| seen.insert(above)));
            }
        }
        seen
    }
}

impl<'a> Index<TyCon> for Declarations<'a> {
    type Output = TyConInfo<'a>;

    fn index(&self, tycon: TyCon) -> &TyConInfo<'a> {
        &self.tycons[tycon]
    }
}

impl<'a> Index<Instance> for Declarations<'a> {
    type Output = InstanceInfo<'a>;

    fn index(&self, instance: Instance) -> &InstanceInfo<'a> {
        &self.instances.all[instance]
    }
}
