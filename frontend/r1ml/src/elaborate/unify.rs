//! Type equality, which solves unknowns and looks through axioms (figures 7.10, 7.23 and 7.24).

use sheer_source::with_stack;

use super::Elaborator;
use super::sharing::Coercions;
use crate::term::{Form, Term};
use crate::types::{Case, Field, Head, Label, Level, Origin, Shape, Type, TypeVariable, Unknown};

/// Why two types do not match.
pub struct Mismatch<'a> {
    /// The innermost parts that disagree.
    pub found: Type<'a>,
    pub expected: Type<'a>,
    pub reason: Reason<'a>,
    /// The fields that lead from the types compared to the disagreement, innermost first, with
    /// each one's type on both sides.
    pub path: Vec<(Label<'a>, Type<'a>, Type<'a>)>,
    /// Whether the disagreement is inside a function or a type, rather than at the path's end.
    pub nested: bool,
    /// Whether the path goes through the result of a functor.
    pub in_result: bool,
}

#[derive(Clone, Copy)]
pub enum Reason<'a> {
    Different,
    /// The record found lacks this field.
    Missing(Label<'a>),
    /// The record found has this field too many, and must be equal.
    Surplus(Label<'a>),
    Impure,
    /// A type variable would stand for the large type found.
    Large,
    /// An unknown would contain itself.
    Infinite,
    /// An unknown would mention this variable outside its scope.
    Escape(TypeVariable<'a>),
    /// An abstract type has no field that says what it is.
    Unrooted,
    /// The comparison does not seem to end.
    Endless,
    /// The code between the types would be too large.
    Enormous,
}

pub type Matched<'a, T> = Result<T, Box<Mismatch<'a>>>;

pub fn mismatch<'a, T>(found: Type<'a>, expected: Type<'a>, reason: Reason<'a>) -> Matched<'a, T> {
    Err(Box::new(Mismatch {
        found,
        expected,
        reason,
        path: Vec::new(),
        nested: false,
        in_result: false,
    }))
}

impl<'a> Mismatch<'a> {
    pub fn in_field(
        mut self: Box<Self>,
        label: Label<'a>,
        found: Type<'a>,
        expected: Type<'a>,
    ) -> Box<Self> {
        self.path.push((label, found, expected));
        self
    }

    pub fn nest(mut self: Box<Self>) -> Box<Self> {
        self.path.clear();
        (self.nested, self.in_result) = (true, false);
        self
    }
}

impl<'a> Elaborator<'a> {
    /// The implementation of `ty`, if it is an abstract type inside its own seal (RAXIOM).
    fn unfold(&mut self, ty: Type<'a>) -> Option<Type<'a>> {
        let (variable, arguments) = ty.application()?;
        let Origin::Sealed(_) = variable.origin else {
            return None;
        };
        let implementation = self
            .context
            .axioms?
            .find(variable)?
            .0
            .implementation
            .get()?;
        Some(self.types.apply(implementation, arguments))
    }

    /// `ty` with its outermost layer as concrete as it is known to be here.
    pub(super) fn expose(&mut self, mut ty: Type<'a>) -> Type<'a> {
        loop {
            ty = self.types.resolve(ty);
            match self.unfold(ty) {
                Some(implementation) => ty = implementation,
                None => return ty,
            }
        }
    }

    /// `term` at the type `to`, which differs from `from` at most by axioms and lost purity.
    pub(super) fn convert(&mut self, term: Term<'a>, from: Type<'a>, to: Type<'a>) -> Term<'a> {
        let (from, to) = (self.types.resolve(from), self.types.resolve(to));
        let axioms = self.context.axioms;
        if from == to || axioms.is_none() && !from.summary.large && !to.summary.large {
            return term;
        }
        self.types.term(
            term.span,
            Form::Convert {
                term,
                from,
                to,
                axioms,
                time: self.time,
            },
        )
    }

    /// Makes two types equal.
    pub(super) fn unify(&mut self, found: Type<'a>, expected: Type<'a>) -> Matched<'a, ()> {
        self.start_comparison();
        self.equate(found, expected)
    }

    pub(super) fn start_comparison(&mut self) {
        self.unwrappings = 0;
        self.coercions = Coercions::new(self.types.next_number());
        for pairs in [&mut self.equal, &mut self.convertible] {
            pairs.clear();
            pairs.shrink_to(64);
        }
    }

    /// [`Self::unify`], as part of a larger comparison.
    pub(super) fn equate(&mut self, found: Type<'a>, expected: Type<'a>) -> Matched<'a, ()> {
        let (found, expected) = (self.types.resolve(found), self.types.resolve(expected));
        match (found.shape, expected.shape) {
            _ if found == expected => return Ok(()),
            (Shape::Unknown(unknown), _) => return self.solve(unknown, found, expected),
            (_, Shape::Unknown(unknown)) => return self.solve(unknown, expected, found),
            (Shape::Error, _) | (_, Shape::Error) => return Ok(()),
            _ if self.equal.contains(&(found, expected)) => return Ok(()),
            _ => {}
        }
        with_stack(|| match (self.unfold(found), self.unfold(expected)) {
            (None, None) => self.equate_shapes(found, expected),
            (left, right) => self.equate(left.unwrap_or(found), right.unwrap_or(expected)),
        })?;
        self.equal.insert((found, expected));
        Ok(())
    }

    fn equate_shapes(&mut self, found: Type<'a>, expected: Type<'a>) -> Matched<'a, ()> {
        use Shape::*;
        let inside = match (found.shape, expected.shape) {
            (Record(left), Record(right)) => {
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
            (Bind(binder, kinds, _), Bind(other, other_kinds, right))
                if binder == other && kinds == other_kinds =>
            {
                let (variables, left) = self.types.open(found, Level::MAX, Origin::Parameter);
                let arguments = self.types.variables(variables);
                let right = self.types.instantiate(right, arguments);
                self.equate(left, right)
            }
            (
                Constructors { ty, cases, .. },
                Constructors {
                    ty: other,
                    cases: others,
                    ..
                },
            ) if same_constructors(cases, others) => self.equate(ty, other).and_then(|()| {
                cases
                    .iter()
                    .zip(others)
                    .try_for_each(|(a, b)| self.equate_all(a.fields, b.fields))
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
    pub(super) fn articulate(&mut self, unknown: Unknown<'a>, shape: Type<'a>) -> Type<'a> {
        self.admit(shape, None, unknown.level.get(), unknown.horizon.get());
        unknown.solution.set(Some(shape));
        shape
    }
}

fn same_constructors(left: &[Case], right: &[Case]) -> bool {
    let alike = |(a, b): (&Case, &Case)| a.name == b.name && a.fields.len() == b.fields.len();
    left.len() == right.len() && left.iter().zip(right).all(alike)
}
