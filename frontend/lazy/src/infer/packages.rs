//! Opening and packing existential types.
//!
//! # Packages
//!
//! Opening `e : exists a. T` gives it the type `T` with the projection ⌊e⌋ for `a` (rule IEXIST).
//! The projection names a [`Package`], which holds the elaborated `e`. In Core the package is bound
//! once, at the start of the scope that is its *home*, and types mention that binding:
//!
//! ```text
//! key (safe True)        let p = pure fun (_ : {}) => safe True in key [[| p {} |]] (open p {})
//! ```
//!
//! It is bound as a function, so it is evaluated just where and as often as `e` was written.
//!
//! - A home starts as the scope in which `e` stands, and moves outwards when a type further out
//!   comes to mention the package. It cannot pass the binder of a variable in `e`, unless that is a
//!   `let`, which then moves too. That does the work of the substitution in rule LET.
//! - Two packages become one when unification needs them to, if their terms are the same up to the
//!   names of binders and the unfolding of `let`s. `sameness.rs` decides that.

use rustc_hash::FxHashSet;
use sheer_source::{Span, with_stack};

use crate::checker::Checker;
use crate::typed::{Atom, Package, Packing, Scope, Term, TermRef};
use crate::types::{Node, Scheme, Ty};

#[derive(Clone, Copy)]
pub struct PackageInfo<'a> {
    pub term: TermRef<'a>,
    /// Its existential type, and that type's outermost layer.
    pub ty: Ty,
    pub scheme: &'a Scheme<'a>,
    /// The unknowns and projections in the types inside its term, as they were when it was opened.
    pub inner: &'a [Ty],
    pub home: Scope,
    pub span: Span,
}

impl<'a> Checker<'a> {
    /// Rule IEXIST: the contents of `term`, whose type `ty` is that `scheme`.
    pub(super) fn open(
        &mut self,
        term: TermRef<'a>,
        ty: Ty,
        scheme: &'a Scheme<'a>,
        span: Span,
    ) -> (TermRef<'a>, Ty) {
        let mut info = PackageInfo {
            term,
            ty,
            scheme,
            inner: self.inner_types(term, ty),
            home: self.here.scope,
            span,
        };
        let package = if let Term::Local(local) = *term {
            info.home = self.locals[local].scope;
            let packages = &mut self.packages;
            *self.locals[local]
                .package
                .get_or_insert_with(|| packages.push(info))
        } else {
            self.scopes[info.home].is_home = true;
            self.packages.push(info)
        };
        (self.term(Term::Open(package)), self.contents(package).1)
    }

    fn inner_types(&mut self, term: TermRef<'a>, ty: Ty) -> &'a [Ty] {
        let mut types = vec![ty];
        for atom in term.atoms() {
            match atom {
                Atom::Type(ty) => types.push(ty),
                Atom::Package(package) => types.extend(self.packages[package].inner),
                _ => {}
            }
        }
        let mut leaves = self.types.leaves(&types);
        leaves.retain(|&leaf| matches!(self.types.node(leaf), Node::Meta(_) | Node::Hidden(..)));
        self.slice(&leaves)
    }

    /// The occurs check: whether `unknown` is among some leaves, or inside a package that they name.
    pub(super) fn occurs(&mut self, unknown: Ty, leaves: &[Ty]) -> bool {
        let (mut pending, mut seen) = (leaves.to_vec(), FxHashSet::default());
        while let Some(leaf) = pending.pop() {
            match self.types.node(leaf) {
                _ if leaf == unknown => return true,
                Node::Hidden(package, _) if seen.insert(package) => {
                    pending.extend(self.types.leaves(self.packages[package].inner));
                }
                _ => {}
            }
        }
        false
    }

    /// The constraints that a package carries, and the type of its contents.
    pub fn contents(&mut self, package: Package) -> (Vec<Ty>, Ty) {
        let scheme = self.packages[package].scheme;
        let projection = |index| self.types.intern(Node::Hidden(package, index));
        let hidden: Vec<_> = (0..scheme.vars.len()).map(projection).collect();
        self.types.instantiate(scheme, &hidden)
    }

    /// The existential half of rule GEN: guesses the witnesses of `ty`. This gives the type of the
    /// contents, and a packing that lacks only them.
    pub(super) fn start_packing(
        &mut self,
        ty: Ty,
        scheme: &Scheme,
        span: Span,
    ) -> (Ty, Packing<'a>) {
        let witnesses = self.unknowns_for(scheme.vars);
        let (context, body) = self.types.instantiate(scheme, &witnesses);
        let dicts: Vec<_> = context
            .into_iter()
            .map(|one| self.want(one, span))
            .collect();
        let packing = Packing {
            ty,
            witnesses: self.slice(&witnesses),
            dicts: self.slice(&dicts),
            value: &Term::Decline,
        };
        (body, packing)
    }

    pub(super) fn pack(&self, packing: Packing<'a>, value: TermRef<'a>) -> TermRef<'a> {
        self.term(Term::Pack(self.arena.alloc(Packing { value, ..packing })))
    }

    /// Makes two packages one, if their terms are the same.
    pub(super) fn merge(&mut self, one: Package, other: Package) -> bool {
        let mut pair = [one, other].map(|package| self.types.root(package));
        if pair[0] == pair[1] {
            return true;
        }
        pair.sort_by_key(|&package| self.home_level(package));
        let [kept, lost] = pair.map(|package| self.packages[package]);
        let is_same = with_stack(|| {
            [false, true]
                .into_iter()
                .any(|unfold| self.compare(pair, unfold).is_ok())
                && self.unify_exactly(kept.ty, lost.ty).is_ok()
        });
        let mut common = [
            kept.home,
            self.ancestor(lost.home, self.scopes[kept.home].level),
        ];
        while common[0] != common[1] {
            common = common.map(|scope| self.scopes[scope].parent);
        }
        let is_merged = is_same && self.hoist(pair[0], self.scopes[common[0]].level).is_ok();
        if is_merged && self.types.root(pair[0]) != self.types.root(pair[1]) {
            self.types.merge(pair[1], pair[0]);
        }
        is_merged
    }
}
