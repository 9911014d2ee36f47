//! Opening and packing existential types. See "Packages" in `unify/packages.rs`.

use sheer_source::Span;

use super::Checker;
use crate::typed::{Atom, PackageInfo, Packing, Scope, Term, TermRef};
use crate::types::{Node, Opening, Package, Quantifier, Scheme, Ty};

/// What is done to an expression of the program, with no syntax to show it.
#[derive(Clone, Copy)]
pub enum Crossing<'a> {
    /// It has this existential type, and is opened as that package.
    Open(Ty, Package),
    /// It is packed to have this existential type, which hides those witnesses.
    Pack(Ty, &'a [Ty]),
}

impl<'a> Checker<'a> {
    fn cross(&mut self, span: Span, crossing: Crossing<'a>) {
        if let Some(crossings) = &mut self.crossings {
            crossings.push((span, crossing));
        }
    }

    /// Rule IEXIST: the contents of `term`, whose type `ty` is that `scheme`.
    pub(super) fn open(
        &mut self,
        term: TermRef<'a>,
        ty: Ty,
        scheme: &'a Scheme<'a>,
        span: Span,
    ) -> (TermRef<'a>, Ty) {
        let opening = Opening { scheme, span };
        let package = match *term {
            Term::Local(local) if let Some(known) = self.locals[local].package => known,
            Term::Local(local) => {
                let package =
                    self.fresh_package(term, ty, opening, self.tables.locals[local].scope);
                *self.locals[local].package.insert(package)
            }
            _ => {
                self.scopes[self.here.scope].has_floats = true;
                self.fresh_package(term, ty, opening, self.here.scope)
            }
        };
        self.cross(span, Crossing::Open(ty, package));
        (
            self.terms.term(Term::Open(package)),
            self.types.contents(package).1,
        )
    }

    fn fresh_package(
        &mut self,
        term: TermRef<'a>,
        ty: Ty,
        opening: Opening<'a>,
        scope: Scope,
    ) -> Package {
        let inner = self.inner_types(term, ty);
        self.tables.packages.push(PackageInfo {
            term,
            ty,
            inner,
            equations: self.here.givens.equations,
            scope,
        });
        self.types.fresh_package(opening)
    }

    fn inner_types(&mut self, term: TermRef<'a>, ty: Ty) -> &'a [Ty] {
        let mut types = vec![ty];
        for atom in term.atoms() {
            match atom {
                Atom::Type(ty) => types.push(ty),
                Atom::Package(package) => types.extend(self.tables.packages[package].inner),
                _ => {}
            }
        }
        let mut leaves = self.types.leaves(&types);
        leaves
            .retain(|&leaf| matches!(self.types.node(leaf), Node::Meta(_) | Node::Projection(..)));
        self.terms.slice(&leaves)
    }

    /// The existential half of rule GEN: guesses the witnesses of `ty`. This gives the type of the
    /// contents, and a packing that lacks only them.
    pub(super) fn start_packing(
        &mut self,
        ty: Ty,
        scheme: &Scheme,
        span: Span,
    ) -> (Ty, Packing<'a>) {
        let witnesses = self.types.metas_for(scheme.vars, self.level());
        let (context, body) = self.types.instantiate(scheme, &witnesses);
        let dicts: Vec<_> = context
            .into_iter()
            .map(|one| self.want(one, span))
            .collect();
        let packing = Packing {
            ty,
            witnesses: self.terms.slice(&witnesses),
            dicts: self.terms.slice(&dicts),
            value: &Term::FallThrough,
        };
        self.cross(span, Crossing::Pack(ty, packing.witnesses));
        (body, packing)
    }

    pub(super) fn pack(&self, packing: Packing<'a>, value: TermRef<'a>) -> TermRef<'a> {
        self.terms.term(Term::Pack(
            self.cx.arena.alloc(Packing { value, ..packing }),
        ))
    }

    /// The packages in `ty` that depend on the current scope. Those that are the same count once.
    pub(super) fn pinned_packages(&mut self, ty: Ty) -> Vec<Package> {
        let (mut packages, level) = (Vec::new(), self.level());
        for leaf in self.types.leaf_nodes(&[ty]) {
            if let Node::Projection(package, _) = leaf
                && self.unifier().is_pinned(package, level)
                && !packages
                    .iter()
                    .any(|&other| self.unifier().merge(other, package))
            {
                packages.push(package);
            }
        }
        packages
            .into_iter()
            .map(|package| self.types.root(package))
            .collect()
    }

    /// The existential type that hides what some packages do in `ty`, with what is known of that.
    pub(super) fn hiding(&mut self, packages: &[Package], ty: Ty) -> Ty {
        let (mut projections, mut vars) = (Vec::new(), Vec::new());
        for leaf in self.types.leaves(&[ty]) {
            if let Node::Projection(package, index) = self.types.node(leaf)
                && packages.contains(&package)
            {
                let binder = self.types[self.types[package].scheme.vars[index]];
                vars.push(self.types.fresh_var(binder.name, binder.kind, 0));
                projections.push(leaf);
            }
        }
        let mut parts = vec![ty];
        packages
            .iter()
            .for_each(|&package| parts.extend(self.types.contents(package).0));
        let hide = |part| {
            self.types.rewrite(part, &mut |types, leaf| {
                Some(types.var(vars[projections.iter().position(|&one| one == leaf)?]))
            })
        };
        let mut parts: Vec<_> = parts.into_iter().map(hide).collect();
        let body = parts.remove(0);
        let is_projection = |node: &Node| matches!(node, Node::Projection(..));
        parts.retain(|&part| !self.types.leaf_nodes(&[part]).iter().any(is_projection));
        self.types.quantify(Quantifier::Exists, &vars, &parts, body)
    }
}
