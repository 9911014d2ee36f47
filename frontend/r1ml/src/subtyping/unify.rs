//! Type equality, which solves unknowns and looks through axioms (figures 7.10, 7.23 and 7.24).

use sheer_source::with_stack;

use super::mismatch::mismatch;
use super::{Matched, Mismatch, Reason, Subtyping};
use crate::types::{Case, Field, Head, Level, Origin, Shape, Type, TypeVariable, Unknown};

/// How many recursive axioms may be unfolded one inside another. Only unequal types need more.
const UNFOLDING_LIMIT: usize = 100;

impl<'a> Subtyping<'a, '_> {
    /// Makes two types equal.
    pub fn unify(mut self, found: Type<'a>, expected: Type<'a>) -> Matched<'a, ()> {
        self.equate(found, expected)
    }

    /// [`Self::unify`], as part of a larger comparison.
    pub(super) fn equate(&mut self, found: Type<'a>, expected: Type<'a>) -> Matched<'a, ()> {
        let (found, expected) = (self.types.resolve(found), self.types.resolve(expected));
        match (found.shape, expected.shape) {
            _ if found == expected => return Ok(()),
            (_, Shape::Unknown(unknown))
                if unknown.bound.get().is_none() && found.bound().is_some() =>
            {
                return self.solve(unknown, expected, found);
            }
            (Shape::Unknown(unknown), _) => return self.solve(unknown, found, expected),
            (_, Shape::Unknown(unknown)) => return self.solve(unknown, expected, found),
            (Shape::Error, _) | (_, Shape::Error) => return Ok(()),
            _ if self.equal.contains(&(found, expected)) => return Ok(()),
            _ => {}
        }
        let recurs = usize::from(self.is_recursive_type(found) | self.is_recursive_type(expected));
        let head = |ty: Type<'a>| ty.application().map(|(variable, _)| variable);
        self.unfoldings += recurs;
        let outcome = with_stack(|| match (self.unfold(found), self.unfold(expected)) {
            _ if self.unfoldings > UNFOLDING_LIMIT => mismatch(found, expected, Reason::Different),
            _ if recurs > 0 && head(found) == head(expected) => self.equate_shapes(found, expected),
            (None, None) => self.equate_shapes(found, expected),
            (left, right) => self.equate(left.unwrap_or(found), right.unwrap_or(expected)),
        });
        self.unfoldings -= recurs;
        outcome?;
        self.equal.insert((found, expected));
        Ok(())
    }

    fn equate_shapes(&mut self, found: Type<'a>, expected: Type<'a>) -> Matched<'a, ()> {
        use Shape::*;
        let inside = match (found.shape, expected.shape) {
            (Record(left), Record(right)) => {
                self.types.tie_sites(found, expected);
                return self.equate_fields(found, expected, left, right);
            }
            (Apply(head, left), Apply(other, right)) if head == other => {
                self.equate_all(left, right)
            }
            (Exception(left), Exception(right)) if left.len() == right.len() => {
                self.equate_all(left, right)
            }
            (Arrow(a, effect, b), Arrow(c, other, d)) if effect == other => {
                self.equate_all(&[a, b], &[c, d])
            }
            (Singleton(left), Singleton(right)) | (Wrap(left), Wrap(right)) => {
                self.equate(left, right)
            }
            (Bind(binder, kinds, left), Bind(other, other_kinds, right))
                if binder == other && kinds == other_kinds =>
            {
                let (variables, _) = self.types.open(found, Level::MAX, Origin::Parameter);
                let arguments = self.types.variables(variables);
                let [left, right] =
                    [left, right].map(|body| self.types.instantiate(body, arguments));
                self.equate(left, right)
            }
            (Bounded(bounds, left), Bounded(others, right)) => {
                (self.equate_all(bounds, others)).and_then(|()| self.equate(left, right))
            }
            (
                Constructors { ty, cases, .. },
                Constructors {
                    ty: other,
                    cases: others,
                    ..
                },
            ) if same_constructors(cases, others) => self.equate(ty, other).and_then(|()| {
                let mut parts = cases
                    .iter()
                    .flat_map(Case::parts)
                    .zip(others.iter().flat_map(Case::parts));
                parts.try_for_each(|(a, b)| self.equate(a, b))
            }),
            _ if self.try_to_implement(found, expected) => Ok(()),
            _ if self.try_to_implement(expected, found) => Ok(()),
            _ => return mismatch(found, expected, Reason::Different),
        };
        inside.map_err(Mismatch::nest)
    }

    fn equate_all(&mut self, found: &[Type<'a>], expected: &[Type<'a>]) -> Matched<'a, ()> {
        found
            .iter()
            .zip(expected)
            .try_for_each(|(&left, &right)| self.equate(left, right))
    }

    fn equate_fields(
        &mut self,
        found: Type<'a>,
        expected: Type<'a>,
        left: &[Field<'a>],
        right: &[Field<'a>],
    ) -> Matched<'a, ()> {
        if let Some(field) = right
            .iter()
            .find(|field| found.field(field.label).is_none())
        {
            return mismatch(found, expected, Reason::Missing(field.label));
        }
        if let Some(field) = left
            .iter()
            .find(|field| expected.field(field.label).is_none())
        {
            return mismatch(found, expected, Reason::Surplus(field.label));
        }
        left.iter().zip(right).try_for_each(|(a, b)| {
            self.equate(a.ty, b.ty)
                .map_err(|error| error.in_field(a.label, a.ty, b.ty))
        })
    }

    /// Solves `unknown`, whose type is `itself`, with `solution` (UINSTANTIATEL).
    fn solve(
        &mut self,
        unknown: Unknown<'a>,
        itself: Type<'a>,
        solution: Type<'a>,
    ) -> Matched<'a, ()> {
        if solution.summary.large {
            return mismatch(solution, itself, Reason::Large);
        }
        if let Some(definition) = self.seen_from(unknown.level.get(), solution) {
            return self.equate(itself, definition);
        }
        match unknown.bound.get() {
            Some(bound) => self.solve_bounded(unknown, itself, bound, solution),
            None => self.assign(unknown, itself, solution),
        }
    }

    pub(super) fn assign(
        &mut self,
        unknown: Unknown<'a>,
        itself: Type<'a>,
        solution: Type<'a>,
    ) -> Matched<'a, ()> {
        if let Some(reason) = self.admit(
            solution,
            Some(unknown),
            unknown.level.get(),
            unknown.horizon.get(),
        ) {
            return mismatch(solution, itself, reason);
        }
        unknown.solution.set(Some(solution));
        Ok(())
    }

    /// Why `ty` cannot stand at `level` as the solution of `owner`, if it cannot. Its unknowns are
    /// held to the same limits from now on.
    pub(super) fn admit(
        &mut self,
        ty: Type<'a>,
        owner: Option<Unknown<'a>>,
        level: Level,
        horizon: u32,
    ) -> Option<Reason<'a>> {
        let escapes = |variable: TypeVariable| {
            let made = matches!(
                variable.origin,
                Origin::Sealed(_) | Origin::Applied(_) | Origin::Unwrapped(_)
            );
            variable.level.get() > level || made && variable.number >= horizon
        };
        let mut objection = None;
        self.types.search(
            ty,
            |summary| summary.level > level || summary.newest >= horizon,
            |shape| match shape {
                Shape::Unknown(unknown) if Some(unknown) == owner => {
                    objection = Some(Reason::Infinite)
                }
                Shape::Unknown(unknown) => {
                    unknown.level.set(unknown.level.get().min(level));
                    unknown.horizon.set(unknown.horizon.get().min(horizon));
                }
                Shape::Apply(Head::Free(variable), _) if escapes(variable) => {
                    objection = Some(Reason::Escape(variable));
                }
                _ => {}
            },
        );
        objection
    }

    /// Solves `unknown` with `shape`, a type made of fresh unknowns (figure 7.20).
    pub fn articulate(&mut self, unknown: Unknown<'a>, shape: Type<'a>) -> Type<'a> {
        self.admit(shape, None, unknown.level.get(), unknown.horizon.get());
        unknown.solution.set(Some(shape));
        shape
    }
}

fn same_constructors(left: &[Case], right: &[Case]) -> bool {
    let outline = |case: &Case| (case.hidden, case.equalities.len(), case.fields.len());
    let alike = |(a, b): (&Case, &Case)| a.name == b.name && outline(a) == outline(b);
    left.len() == right.len() && left.iter().zip(right).all(alike)
}
