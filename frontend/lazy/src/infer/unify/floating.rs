//! Floats packages, and the `let`s that they mention, outwards. See "Packages" in `packages.rs`.

use rustc_hash::FxHashSet;
use sheer_source::{Span, with_stack};

use super::{Mismatch, Unified, Unifier};
use crate::typed::{Atom, Dict, Evidence, Local, Scope, TermRef};
use crate::types::{Level, Node, Package, Ty};
use crate::{Outcome, error};

/// A term that has floated from one level to another.
pub struct Float<'a> {
    term: TermRef<'a>,
    from: Level,
    to: Level,
    span: Span,
}

impl<'a> Unifier<'_, 'a> {
    pub fn package_level(&self, package: Package) -> Level {
        self.scopes[self.tables.packages[package].scope].level
    }

    /// Floats a package out to `level`.
    pub fn float_package(&mut self, package: Package, level: Level) -> Unified {
        let package = self.types.root(package);
        let (info, from) = (self.tables.packages[package], self.package_level(package));
        if from <= level {
            return Ok(());
        }
        let lifted = with_stack(|| self.lift_term(info.term, info.ty, from, level));
        lifted.map_err(|pin| Mismatch::Pinned(package, pin))?;
        let target = self.scopes.ancestor(info.scope, level);
        self.tables.packages[package].scope = target;
        self.scopes[target].has_floats = true;
        let (term, to, span) = (info.term, level, self.types[package].span);
        self.deferred.floated.push(Float {
            term,
            from,
            to,
            span,
        });
        Ok(())
    }

    /// Floats a variable out to `level`, which only a `let` allows.
    fn float_local(&mut self, local: Local, level: Level) -> Result<(), Option<Local>> {
        let info = self.tables.locals[local];
        // A definition stands just outside the scope of its `let`, until it floats to the start of one.
        let from = self.scopes[info.scope].level - Level::from(!info.is_floated);
        let (group, target) = (
            self.tables.bindings_with(self.cx.arena, local),
            self.scopes.ancestor(info.scope, level),
        );
        if group.is_empty() {
            return Err(Some(local));
        }
        // The variables move first, so that their definitions find them in place.
        self.settle(group, target, true);
        for &(member, definition) in group {
            with_stack(|| self.lift_term(definition, self.tables.locals[member].ty, from, level))
                .inspect_err(|_| self.settle(group, info.scope, info.is_floated))?;
        }
        self.scopes[target].has_floats = true;
        let (to, span) = (level, Span::NONE);
        let moved = group.iter().map(|&(_, term)| Float {
            term,
            from,
            to,
            span,
        });
        self.deferred.floated.extend(moved);
        Ok(())
    }

    fn settle(&mut self, group: &[(Local, TermRef<'a>)], scope: Scope, is_floated: bool) {
        for &(member, _) in group {
            (
                self.tables.locals[member].scope,
                self.tables.locals[member].is_floated,
            ) = (scope, is_floated);
        }
    }

    /// Moves out to `to` all that a term mentions between there and `from`, where it stands.
    /// What is deeper is bound inside it. The error is the variable that stands in the way, if any.
    fn lift_term(
        &mut self,
        term: TermRef<'a>,
        ty: Ty,
        from: Level,
        to: Level,
    ) -> Result<(), Option<Local>> {
        let mut atoms = term.atoms();
        atoms.push(Atom::Type(ty));
        self.lift_atoms(atoms, from, to)
    }

    fn lift_atoms(
        &mut self,
        mut atoms: Vec<Atom<'a>>,
        from: Level,
        to: Level,
    ) -> Result<(), Option<Local>> {
        let is_passed = |level| to < level && level <= from;
        atoms.reverse();
        while let Some(atom) = atoms.pop() {
            match atom {
                Atom::Local(local)
                    if is_passed(self.scopes[self.tables.locals[local].scope].level) =>
                {
                    self.float_local(local, to)?;
                }
                Atom::Package(package) => match self.package_level(self.types.root(package)) {
                    level if level > from => {
                        atoms.extend(self.tables.packages[self.types.root(package)].term.atoms())
                    }
                    _ => self.float_package(package, to).map_err(pin)?,
                },
                Atom::Type(ty) => {
                    for leaf in self.types.leaves(&[ty]) {
                        if self.leaf_level(leaf) <= from {
                            self.lift(leaf, to).map_err(pin)?;
                        }
                    }
                }
                Atom::Recursion(group) if to == 0 && self.tables.groups[group].is_none() => {
                    return Err(None);
                }
                Atom::Dict(dict) => atoms.extend(self.evidence_atoms(dict)),
                Atom::Cast(level) if is_passed(level) => return Err(None),
                _ => {}
            }
        }
        Ok(())
    }

    pub fn leaf_level(&mut self, leaf: Ty) -> Level {
        match self.types.node(leaf) {
            Node::Meta(meta) => self.types[meta].level,
            Node::Var(var) => self.types[var].level,
            Node::Projection(package, _) => self.package_level(package),
            _ => 0,
        }
    }

    fn evidence_atoms(&self, dict: Dict) -> Vec<Atom<'a>> {
        match self.tables.dicts[dict] {
            Evidence::Unsolved | Evidence::Recursion(_) => Vec::new(),
            Evidence::Reflexivity(ty) | Evidence::Typeable(ty) => vec![Atom::Type(ty)],
            Evidence::Same(inner)
            | Evidence::Superclass(inner, ..)
            | Evidence::Fixpoint(_, inner) => vec![Atom::Dict(inner)],
            Evidence::Local(local) => vec![Atom::Local(local)],
            Evidence::Instance(_, _, dicts) => dicts.iter().map(|&one| Atom::Dict(one)).collect(),
            Evidence::Packed(package, _) => vec![Atom::Package(package)],
            Evidence::Cast(inner, cast) => {
                let level = cast.equations.take(1).map(|one| Atom::Cast(one.level));
                level.chain([Atom::Dict(inner)]).collect()
            }
        }
    }

    /// A term was moved before its metas and dictionaries were solved, so this looks again.
    pub fn verify_floated(&mut self) -> Outcome<()> {
        while let Some(Float {
            term,
            from,
            to,
            span,
        }) = self.deferred.floated.pop()
        {
            if self.lift_atoms(term.atoms(), from, to).is_err() {
                let span =
                    self.deferred
                        .floated
                        .iter()
                        .rev()
                        .fold(span, |span, other| match span {
                            Span::NONE => other.span,
                            _ => span,
                        });
                let title =
                    "the type hidden here would outlive a type or a constraint that it depends on";
                return Err(error(title, span));
            }
        }
        Ok(())
    }

    /// Whether a package mentions a parameter or a pattern's variable at `level` or deeper.
    pub fn is_pinned(&self, package: Package, level: Level) -> bool {
        let is_near = |scope| (level..=self.level).contains(&self.scopes[scope].level);
        let (mut atoms, mut seen) = (vec![Atom::Package(package)], FxHashSet::default());
        while let Some(atom) = atoms.pop() {
            match atom {
                Atom::Package(inner) if self.package_level(self.types.root(inner)) >= level => {
                    atoms.extend(self.tables.packages[self.types.root(inner)].term.atoms())
                }
                Atom::Local(local)
                    if is_near(self.tables.locals[local].scope) && seen.insert(local) =>
                {
                    match self.tables.bindings_with(self.cx.arena, local) {
                        [] => return true,
                        group => atoms.extend(group.iter().flat_map(|one| one.1.atoms())),
                    }
                }
                _ => {}
            }
        }
        false
    }
}

fn pin(mismatch: Mismatch) -> Option<Local> {
    match mismatch {
        Mismatch::Pinned(_, local) => local,
        _ => None,
    }
}
