//! The store of types, which every stage from `declare` on reads and adds to. Types are
//! hash-consed, and a constraint is a type too.

mod inspect;
mod kinds;
mod rewrite;
mod show;

use std::ops::{Index, IndexMut};

use bumpalo::Bump;
use cranelift_entity::{PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;
use sheer_source::Span;

pub use kinds::{Kind, KindNode, Kinds};
pub use show::{Printer, letter};

use crate::symbols::TyCon;
pub use crate::syntax::ast::Quantifier;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Ty(u32);
entity_impl!(Ty, "ty");

/// A bound type variable, or a skolem.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TyVar(u32);
entity_impl!(TyVar, "tyvar");

/// A unification variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Meta(u32);
entity_impl!(Meta, "meta");

/// A term of existential type that has been opened. See "Packages" in `infer/unify/packages.rs`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Package(u32);
entity_impl!(Package, "package");

/// What the projections of a package know of it.
#[derive(Clone, Copy)]
pub struct Opening<'a> {
    /// The outermost layer of its existential type.
    pub scheme: &'a Scheme<'a>,
    pub span: Span,
}

/// How many scopes are around something. A meta may stand only for types that are as shallow.
pub type Level = u32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Node<'a> {
    Con(TyCon),
    Apply(Ty, Ty),
    Var(TyVar),
    Meta(Meta),
    /// The projection ⌊e⌋: one of the types that a package hides.
    Projection(Package, usize),
    Quantified(&'a Scheme<'a>),
}

/// `forall vars. context => body` or `exists vars. context /\ body`
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Scheme<'a> {
    pub quantifier: Quantifier,
    pub vars: &'a [TyVar],
    pub context: &'a [Ty],
    pub body: Ty,
}

impl Scheme<'_> {
    /// Whether both have the same quantifier, over as many variables and constraints.
    pub fn is_like(&self, other: &Scheme) -> bool {
        let shape = |one: &Scheme| (one.quantifier, one.vars.len(), one.context.len());
        shape(self) == shape(other)
    }
}

#[derive(Clone, Copy)]
pub struct VarInfo<'a> {
    pub name: &'a str,
    pub kind: Kind,
    pub level: Level,
}

pub struct Types<'a> {
    arena: &'a Bump,
    pub kinds: Kinds,
    /// Each node, and whether it was made of constructors alone.
    nodes: PrimaryMap<Ty, (Node<'a>, bool)>,
    interned: FxHashMap<Node<'a>, Ty>,
    vars: PrimaryMap<TyVar, VarInfo<'a>>,
    metas: PrimaryMap<Meta, (VarInfo<'a>, Option<Ty>)>,
    /// With the other package, for one that was found to be the same as another.
    packages: PrimaryMap<Package, (Opening<'a>, Option<Package>)>,
    /// How many metas have been solved.
    pub solutions: usize,
}

impl<'a> Types<'a> {
    pub fn new(arena: &'a Bump) -> Self {
        Types {
            arena,
            kinds: Kinds::default(),
            nodes: PrimaryMap::new(),
            interned: FxHashMap::default(),
            vars: PrimaryMap::new(),
            metas: PrimaryMap::new(),
            packages: PrimaryMap::new(),
            solutions: 0,
        }
    }

    pub fn intern(&mut self, node: Node<'a>) -> Ty {
        let is_ground = match node {
            Node::Con(_) => true,
            Node::Apply(function, argument) => self.is_ground(function) && self.is_ground(argument),
            _ => false,
        };
        let nodes = &mut self.nodes;
        let add = || nodes.push((node, is_ground));
        *self.interned.entry(node).or_insert_with(add)
    }

    fn is_ground(&self, ty: Ty) -> bool {
        self.nodes[ty].1
    }

    pub fn con(&mut self, tycon: TyCon, arguments: &[Ty]) -> Ty {
        let head = self.intern(Node::Con(tycon));
        self.apply(head, arguments)
    }

    pub fn apply(&mut self, function: Ty, arguments: &[Ty]) -> Ty {
        let apply = |function, &argument| self.intern(Node::Apply(function, argument));
        arguments.iter().fold(function, apply)
    }

    pub fn function(&mut self, params: &[Ty], result: Ty) -> Ty {
        let arrow = |result, &param| self.con(TyCon::ARROW, &[param, result]);
        params.iter().rfold(result, arrow)
    }

    pub fn list(&mut self, element: Ty) -> Ty {
        self.con(TyCon::LIST, &[element])
    }

    /// Just `body` if there is nothing to quantify.
    pub fn quantify(&mut self, by: Quantifier, vars: &[TyVar], context: &[Ty], body: Ty) -> Ty {
        if vars.is_empty() && context.is_empty() {
            return body;
        }
        self.intern(Node::Quantified(self.arena.alloc(Scheme {
            quantifier: by,
            vars: self.arena.alloc_slice_copy(vars),
            context: self.arena.alloc_slice_copy(context),
            body,
        })))
    }

    pub fn fresh_var(&mut self, name: &'a str, kind: Kind, level: Level) -> TyVar {
        self.vars.push(VarInfo { name, kind, level })
    }

    pub fn var(&mut self, var: TyVar) -> Ty {
        self.intern(Node::Var(var))
    }

    pub fn vars(&mut self, vars: &[TyVar]) -> Vec<Ty> {
        vars.iter().map(|&var| self.var(var)).collect()
    }

    pub fn fresh_meta(&mut self, name: &'a str, kind: Kind, level: Level) -> Ty {
        let meta = self.metas.push((VarInfo { name, kind, level }, None));
        self.nodes.push((Node::Meta(meta), false))
    }

    pub fn skolems_for(&mut self, vars: &[TyVar], level: Level) -> Vec<TyVar> {
        let skolem = |&var: &TyVar| self.fresh_var(self[var].name, self[var].kind, level);
        vars.iter().map(skolem).collect()
    }

    pub fn metas_for(&mut self, vars: &[TyVar], level: Level) -> Vec<Ty> {
        let meta = |&var: &TyVar| self.fresh_meta(self[var].name, self[var].kind, level);
        vars.iter().map(meta).collect()
    }

    pub fn solve(&mut self, meta: Meta, solution: Ty) {
        self.metas[meta].1 = Some(solution);
        self.solutions += 1;
    }

    pub fn fresh_package(&mut self, opening: Opening<'a>) -> Package {
        self.packages.push((opening, None))
    }

    /// The constraints that a package carries, and the type of its contents.
    pub fn contents(&mut self, package: Package) -> (Vec<Ty>, Ty) {
        let scheme = self[package].scheme;
        let projection = |index| self.intern(Node::Projection(package, index));
        let hidden: Vec<_> = (0..scheme.vars.len()).map(projection).collect();
        self.instantiate(scheme, &hidden)
    }

    pub fn merge(&mut self, package: Package, into: Package) {
        self.packages[package].1 = Some(into);
    }

    /// The package that stands for all those found to be the same as this one.
    pub fn root(&self, mut package: Package) -> Package {
        while let Some(other) = self.packages[package].1 {
            package = other;
        }
        package
    }

    /// `ty` with what is known of its outermost layer filled in.
    pub fn resolve(&mut self, start: Ty) -> Ty {
        let mut ty = start;
        while let Node::Meta(meta) = self.nodes[ty].0
            && let Some(solution) = self.metas[meta].1
        {
            ty = solution;
        }
        let mut on_the_way = start;
        while let Node::Meta(meta) = self.nodes[on_the_way].0
            && on_the_way != ty
        {
            on_the_way = self.metas[meta].1.replace(ty).unwrap_or(ty);
        }
        match self.nodes[ty].0 {
            Node::Projection(package, index) => {
                self.intern(Node::Projection(self.root(package), index))
            }
            _ => ty,
        }
    }

    pub fn node(&mut self, ty: Ty) -> Node<'a> {
        let ty = self.resolve(ty);
        self.nodes[ty].0
    }
}

impl<'a> Index<TyVar> for Types<'a> {
    type Output = VarInfo<'a>;

    fn index(&self, var: TyVar) -> &VarInfo<'a> {
        &self.vars[var]
    }
}

impl<'a> Index<Meta> for Types<'a> {
    type Output = VarInfo<'a>;

    fn index(&self, meta: Meta) -> &VarInfo<'a> {
        &self.metas[meta].0
    }
}

impl IndexMut<Meta> for Types<'_> {
    fn index_mut(&mut self, meta: Meta) -> &mut Self::Output {
        &mut self.metas[meta].0
    }
}

impl<'a> Index<Package> for Types<'a> {
    type Output = Opening<'a>;

    fn index(&self, package: Package) -> &Opening<'a> {
        &self.packages[package].0
    }
}
