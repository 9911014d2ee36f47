//! The types that inference works with. They are hash-consed, and a constraint is a type too.

mod kinds;
mod rewrite;

use std::ops::{Index, IndexMut};

use bumpalo::Bump;
use cranelift_entity::{PrimaryMap, SecondaryMap, entity_impl};
use rustc_hash::FxHashMap;

pub use kinds::{Kind, KindNode, Kinds};

use crate::entities::TyCon;
pub use crate::syntax::ast::Quantifier;
use crate::typed::Package;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Ty(u32);
entity_impl!(Ty, "ty");

/// A bound or a rigid type variable.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TyVar(u32);
entity_impl!(TyVar, "tyvar");

/// A type that unification has yet to find.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Meta(u32);
entity_impl!(Meta, "meta");

/// How many scopes are around something. An unknown may stand only for types that are as shallow.
pub type Level = u32;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Node<'a> {
    Con(TyCon),
    Apply(Ty, Ty),
    Var(TyVar),
    Meta(Meta),
    /// The projection ⌊e⌋: one of the types that a package hides.
    Hidden(Package, usize),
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

#[derive(Clone, Copy)]
pub struct Variable<'a> {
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
    vars: PrimaryMap<TyVar, Variable<'a>>,
    metas: PrimaryMap<Meta, (Variable<'a>, Option<Ty>)>,
    /// For a package that was found to be the same as another, that other.
    merged: SecondaryMap<Package, Option<Package>>,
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
            merged: SecondaryMap::new(),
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
        self.vars.push(Variable { name, kind, level })
    }

    pub fn var(&mut self, var: TyVar) -> Ty {
        self.intern(Node::Var(var))
    }

    pub fn vars(&mut self, vars: &[TyVar]) -> Vec<Ty> {
        vars.iter().map(|&var| self.var(var)).collect()
    }

    pub fn fresh_meta(&mut self, name: &'a str, kind: Kind, level: Level) -> Ty {
        let meta = self.metas.push((Variable { name, kind, level }, None));
        self.nodes.push((Node::Meta(meta), false))
    }

    pub fn solve(&mut self, meta: Meta, solution: Ty) {
        self.metas[meta].1 = Some(solution);
    }

    pub fn merge(&mut self, package: Package, into: Package) {
        self.merged[package] = Some(into);
    }

    /// The package that stands for all those found to be the same as this one.
    pub fn root(&self, mut package: Package) -> Package {
        while let Some(other) = self.merged[package] {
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
            Node::Hidden(package, index) => self.intern(Node::Hidden(self.root(package), index)),
            _ => ty,
        }
    }

    pub fn node(&mut self, ty: Ty) -> Node<'a> {
        let ty = self.resolve(ty);
        self.nodes[ty].0
    }

    pub fn is_unknown(&mut self, ty: Ty) -> bool {
        matches!(self.node(ty), Node::Meta(_))
    }

    pub fn scheme(&mut self, by: Quantifier, ty: Ty) -> Option<&'a Scheme<'a>> {
        match self.node(ty) {
            Node::Quantified(scheme) if scheme.quantifier == by => Some(scheme),
            _ => None,
        }
    }

    /// The head and the arguments of an application.
    pub fn spine(&mut self, mut ty: Ty) -> (Ty, Vec<Ty>) {
        let mut arguments = Vec::new();
        while let Node::Apply(function, argument) = self.node(ty) {
            arguments.push(argument);
            ty = function;
        }
        arguments.reverse();
        (self.resolve(ty), arguments)
    }

    /// The constructor at the head of `ty`, if there is one.
    pub fn head(&mut self, mut ty: Ty) -> Option<TyCon> {
        loop {
            match self.node(ty) {
                Node::Apply(function, _) => ty = function,
                Node::Con(tycon) => return Some(tycon),
                _ => return None,
            }
        }
    }

    /// The last argument of a type that is known to have one: `a` of `[a]`, or of `Show a`.
    pub fn argument(&mut self, ty: Ty) -> Ty {
        match self.node(ty) {
            Node::Apply(_, argument) => argument,
            _ => unreachable!("the type is an application"),
        }
    }

    pub fn arrow(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        if let Node::Apply(partial, result) = self.node(ty)
            && let Node::Apply(head, param) = self.node(partial)
            && self.node(head) == Node::Con(TyCon::ARROW)
        {
            return Some((param, result));
        }
        None
    }
}

impl<'a> Index<TyVar> for Types<'a> {
    type Output = Variable<'a>;

    fn index(&self, var: TyVar) -> &Variable<'a> {
        &self.vars[var]
    }
}

impl<'a> Index<Meta> for Types<'a> {
    type Output = Variable<'a>;

    fn index(&self, meta: Meta) -> &Variable<'a> {
        &self.metas[meta].0
    }
}

impl IndexMut<Meta> for Types<'_> {
    fn index_mut(&mut self, meta: Meta) -> &mut Self::Output {
        &mut self.metas[meta].0
    }
}
