//! Whether two packages are the same expression, and so hide the same types.
//!
//! Their terms are compared with every type written out, since a type chooses instances. What the
//! terms bind is compared by its place: variables, type variables, and the packages inside them.
//!
//! ```text
//! mk @Int (/\a. \x -> x)   is   mk @Int (/\b. \y -> y)   but not   mk @Char (/\a. \x -> x)
//! ```

use rustc_hash::FxHashMap;

use super::{Unified, Unifier};
use crate::typed::{Atom, Local, Param, Term, TermRef};
use crate::types::{Level, Node, Package, Ty, TyVar};

/// How many atoms a package may have once its `let`s are unfolded.
const UNFOLDING_LIMIT: usize = 1 << 16;

/// The first thing that tells two terms apart.
pub enum Difference {
    Variables(Local, Local),
    Types(Ty, Ty),
    Form,
}

/// For each of two terms, the skolems that stand for those which only its inside can mention.
type Renamings = [FxHashMap<Ty, Ty>; 2];

impl<'a> Unifier<'_, 'a> {
    /// Unifies the types in two packages, if they are alike otherwise.
    pub(super) fn compare(&mut self, pair: [Package; 2], unfold: bool) -> Result<(), Difference> {
        let outlines = pair.map(|package| self.outline(self.tables.packages[package].term, unfold));
        let [Some(left), Some(right)] = outlines else {
            return Err(Difference::Form);
        };
        if left.len() != right.len() {
            return Err(Difference::Form);
        }
        let atoms: Vec<_> = left.into_iter().zip(right).collect();
        atoms.iter().copied().try_for_each(compare_forms)?;
        let mut renamings = self.rename_inner_packages(pair, &atoms);
        for atoms in atoms {
            match atoms {
                (Atom::TypeBinder(left), Atom::TypeBinder(right)) => {
                    let skolem = self.stand_in(left);
                    renamings[0].insert(self.types.var(left), skolem);
                    renamings[1].insert(self.types.var(right), skolem);
                }
                (Atom::Type(left), Atom::Type(right)) => {
                    let [one, other] = [(left, &renamings[0]), (right, &renamings[1])]
                        .map(|(ty, names)| self.types.rename(ty, names));
                    self.unify_under(pair[1], one, other)
                        .map_err(|_| Difference::Types(left, right))?;
                }
                _ => {}
            }
        }
        Ok(())
    }

    /// Unifies up to the equations that were in reach where a package was opened.
    pub(super) fn unify_under(&mut self, package: Package, one: Ty, other: Ty) -> Unified {
        self.unify_exactly(one, other).or_else(|_| {
            let outer = std::mem::replace(
                &mut self.givens.equations,
                self.tables.packages[package].equations,
            );
            let [one, other] = [one, other].map(|ty| self.normalise(ty));
            self.givens.equations = outer;
            self.unify_exactly(one, other)
        })
    }

    /// Gives one name to the projections of packages that are at one place inside the `outer` two.
    fn rename_inner_packages(&mut self, outer: [Package; 2], atoms: &[(Atom, Atom)]) -> Renamings {
        let mut renamings = Renamings::default();
        for &atoms in atoms {
            if let (Atom::Package(left), Atom::Package(right)) = atoms
                && (self.package_level(left) > self.package_level(outer[0])
                    || self.package_level(right) > self.package_level(outer[1]))
            {
                for (index, &var) in self.types[left].scheme.vars.iter().enumerate() {
                    let [left, right] =
                        [left, right].map(|one| self.types.intern(Node::Projection(one, index)));
                    let known = renamings[0].get(&left).or(renamings[1].get(&right));
                    let skolem = known.copied().unwrap_or_else(|| self.stand_in(var));
                    renamings[0].insert(left, skolem);
                    renamings[1].insert(right, skolem);
                }
            }
        }
        renamings
    }

    /// A new skolem like `var`, which no meta may stand for.
    fn stand_in(&mut self, var: TyVar) -> Ty {
        let info = self.types[var];
        let fresh = self.types.fresh_var(info.name, info.kind, Level::MAX);
        self.types.var(fresh)
    }

    /// The atoms by which a term is compared: binders are numbered, and evidence is left out.
    /// To `unfold` is to put the definition of a `let` in the place of its variable, at its types.
    fn outline(&mut self, term: TermRef<'a>, unfold: bool) -> Option<Vec<Atom<'a>>> {
        let (mut pending, mut outline, mut arguments) =
            (term.flattened(unfold), Vec::new(), FxHashMap::default());
        let (mut numbers, mut binders) = (FxHashMap::default(), 0);
        pending.reverse();
        for _ in 0..pending.len() + UNFOLDING_LIMIT {
            let Some(atom) = pending.pop() else {
                return Some(outline);
            };
            let inside = match atom {
                Atom::Package(package) => {
                    let root = self.types.root(package);
                    outline.push(Atom::Package(root));
                    self.tables.packages[root].term
                }
                Atom::Local(local) if let Some(&number) = numbers.get(&local) => {
                    outline.push(Atom::Form("bound", number));
                    continue;
                }
                Atom::Local(local)
                    if unfold && let Some(term) = self.tables.locals[local].definition =>
                {
                    self.instantiated(term, &mut pending, &mut arguments)
                }
                Atom::Type(ty) => {
                    outline.push(Atom::Type(self.types.rename(ty, &arguments)));
                    continue;
                }
                Atom::Binder(local) => {
                    binders += 1;
                    numbers.insert(local, binders);
                    outline.push(Atom::Form("binder", binders));
                    continue;
                }
                Atom::Dict(_) | Atom::Cast(_) | Atom::Recursion(_) => continue,
                _ => {
                    outline.push(atom);
                    continue;
                }
            };
            pending.extend(inside.flattened(unfold).into_iter().rev());
        }
        None
    }

    /// A definition without the abstractions that the next of the `pending` atoms are given to.
    fn instantiated(
        &mut self,
        mut term: TermRef<'a>,
        pending: &mut Vec<Atom<'a>>,
        arguments: &mut FxHashMap<Ty, Ty>,
    ) -> TermRef<'a> {
        while let Term::Lambda(param, body) = *term {
            match (param, pending.last()) {
                (Param::Type(var), Some(&Atom::Type(ty))) => {
                    let ty = self.types.rename(ty, arguments);
                    arguments.insert(self.types.var(var), ty);
                }
                (Param::Strict(_), Some(Atom::Dict(_))) => {}
                _ => break,
            }
            pending.pop();
            term = body;
        }
        term
    }
}

/// Compares two atoms of outlines in all but their types.
fn compare_forms(atoms: (Atom, Atom)) -> Result<(), Difference> {
    match atoms {
        (Atom::Type(_), Atom::Type(_))
        | (Atom::TypeBinder(_), Atom::TypeBinder(_))
        | (Atom::Package(_), Atom::Package(_)) => Ok(()),
        (left, right) if left == right => Ok(()),
        (Atom::Local(left), Atom::Local(right)) => Err(Difference::Variables(left, right)),
        _ => Err(Difference::Form),
    }
}
