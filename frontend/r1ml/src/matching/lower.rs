//! Turns the decision tree of a match into code.

use rustc_hash::FxHashMap;
use sheer_patterns::{Decision, Place, Plan, Step};
use sheer_source::{Span, with_stack};

use super::{Row, Rows, Test};
use crate::subtyping::{Assumptions, Mismatch, Subtyping};
use crate::term::{Form, JoinPoint, Term, Typed, Variable};
use crate::types::{Type, Types};

/// A match whose rows are typed.
pub struct Match<'a, 'm> {
    pub scrutinee: Typed<'a>,
    pub rows: &'m Rows<'a>,
    pub plan: &'m Plan<Test<'a>>,
    /// The type of each row's body.
    pub result: Type<'a>,
    /// The exception to raise if no row matches.
    pub unmatched: Term<'a>,
    pub span: Span,
}

/// An error that shows only once rows are put together.
pub enum Fault<'a> {
    /// A pattern of the first type tests a value of the second.
    Mismatch(Box<Mismatch<'a>>, Type<'a>, Type<'a>),
    /// One value is tested with the constructors of two `data` declarations.
    MixedConstructors,
}

pub(super) struct Lowering<'a, 'm> {
    pub types: &'m mut Types<'a>,
    pub assumptions: Assumptions<'a>,
    rows: &'m [Row<'a>],
    plan: &'m Plan<Test<'a>>,
    pub places: FxHashMap<Place, (Variable<'a>, Type<'a>)>,
    /// The constructors through which each place is looked at, and their type arguments.
    pub views: FxHashMap<Place, (Typed<'a>, Type<'a>, &'a [Type<'a>])>,
    step_joins: FxHashMap<Step, Variable<'a>>,
    arm_joins: FxHashMap<usize, Variable<'a>>,
    pub failure: Term<'a>,
    pub faults: Vec<Fault<'a>>,
    pub span: Span,
}

impl<'a> Match<'a, '_> {
    /// The code that picks among the rows.
    pub fn lower(
        self,
        types: &mut Types<'a>,
        assumptions: Assumptions<'a>,
    ) -> (Term<'a>, Vec<Fault<'a>>) {
        if self.rows.refines {
            return (self.lower_in_sequence(types, assumptions), Vec::new());
        }
        let rows = &self.rows.rows[..];
        let Match {
            scrutinee,
            plan,
            result,
            span,
            ..
        } = self;
        let fresh = |name| types.local(name, span).0;
        let (variable, before) = match scrutinee.term.form.get() {
            Form::Variable(variable) => (variable, None),
            _ => {
                let variable = fresh(" scrutinee");
                (variable, Some((variable, scrutinee.term)))
            }
        };
        let shared_steps = plan.joins().iter().map(|join| join.step);
        let shared_arms = (0..rows.len()).filter(|&arm| plan.uses(arm) > 1);
        let mut lowering = Lowering {
            places: FxHashMap::from_iter([(Place::SCRUTINEE, (variable, scrutinee.ty))]),
            views: FxHashMap::default(),
            step_joins: shared_steps
                .map(|step| (step, fresh("otherwise")))
                .collect(),
            arm_joins: shared_arms.map(|arm| (arm, fresh("arm"))).collect(),
            failure: types.raise(self.unmatched, result, span),
            faults: Vec::new(),
            types,
            assumptions,
            rows,
            plan,
            span,
        };
        let mut term = lowering.step(plan.start());
        let joins = lowering.join_points();
        let Lowering { types, faults, .. } = lowering;
        if !joins.is_empty() {
            term = types.term(span, Form::Join(types.slice(&joins), term, result));
        }
        (types.let_in(before.as_slice(), term), faults)
    }
}

impl<'a> Lowering<'a, '_> {
    pub fn subtyping(&mut self) -> Subtyping<'a, '_> {
        Subtyping::new(self.types, self.assumptions)
    }

    fn join_points(&mut self) -> Vec<JoinPoint<'a>> {
        let arena = self.types.arena;
        let mut joins = Vec::new();
        // The places that a join point takes are bound by the steps that jump to it.
        for join in self.plan.joins().iter().rev() {
            let parameters =
                arena.alloc_slice_fill_iter(join.inputs.iter().map(|place| self.places[place]));
            let body = self.decision(join.step);
            joins.push(JoinPoint {
                name: self.step_joins[&join.step],
                parameters,
                body,
            });
        }
        for (arm, row) in self.rows.iter().enumerate() {
            if let Some(&name) = self.arm_joins.get(&arm) {
                let parameters = arena.alloc_slice_fill_iter(
                    row.binders
                        .iter()
                        .map(|binder| (binder.variable, binder.ty)),
                );
                joins.push(JoinPoint {
                    name,
                    parameters,
                    body: row.body,
                });
            }
        }
        joins.reverse();
        joins
    }

    fn jump(
        &self,
        target: Variable<'a>,
        arguments: impl ExactSizeIterator<Item = Variable<'a>>,
        span: Span,
    ) -> Term<'a> {
        let arguments = arguments.map(|variable| self.types.term(span, Form::Variable(variable)));
        self.types.term(
            span,
            Form::Jump(target, self.types.arena.alloc_slice_fill_iter(arguments)),
        )
    }

    pub fn step(&mut self, step: Step) -> Term<'a> {
        let Some(join) = self.plan.join_at(step) else {
            return with_stack(|| self.decision(step));
        };
        let arguments = join.inputs.iter().map(|place| self.places[place].0);
        self.jump(self.step_joins[&step], arguments, self.span)
    }

    fn decision(&mut self, step: Step) -> Term<'a> {
        match self.plan[step].clone() {
            Decision::Fail => self.failure,
            Decision::Choose {
                arm,
                bindings,
                declined,
            } => {
                let row = &self.rows[arm];
                let bindings: Vec<_> = bindings
                    .iter()
                    .map(|&(index, place)| {
                        (
                            row.binders[index].variable,
                            self.place_as(place, row.binders[index].ty),
                        )
                    })
                    .collect();
                let mut body = match self.arm_joins.get(&arm) {
                    Some(&join) => self.jump(
                        join,
                        row.binders.iter().map(|binder| binder.variable),
                        row.span,
                    ),
                    None => row.body,
                };
                if let (Some(guard), Some(declined)) = (row.guard, declined) {
                    let declined = self.step(declined);
                    body = self.types.term(row.span, Form::If(guard, body, declined));
                }
                self.types.let_in(&bindings, body)
            }
            Decision::Name { name, place, next } => {
                let variable = self.name_places(&[name], &[self.places[&place].1])[0];
                let value = self.place_as(place, self.places[&name].1);
                let next = self.step(next);
                self.types.let_in(&[(variable, value)], next)
            }
            Decision::Switch {
                place,
                cases,
                default,
            } => match cases[0].test {
                Test::Record(labels) => self.project(place, labels, &cases[0]),
                Test::Contents => unreachable!("such a match is lowered in sequence"),
                Test::Constructor(_, field) => self.case(place, field, &cases, default),
                Test::Exception(_, tag) => self.catch(place, tag, &cases[0], default),
                Test::Literal(literal) => self.compare(place, literal, &cases, default),
            },
        }
    }

    /// The value at `place`, at a type that equals its own.
    pub fn place_as(&mut self, place: Place, ty: Type<'a>) -> Term<'a> {
        let (variable, own) = self.places[&place];
        if let Err(mismatch) = self.subtyping().unify(ty, own) {
            self.faults.push(Fault::Mismatch(mismatch, ty, own));
        }
        let read = self.types.term(self.span, Form::Variable(variable));
        self.subtyping().convert(read, own, ty)
    }

    pub fn name_places(&mut self, places: &[Place], types: &[Type<'a>]) -> &'a [Variable<'a>] {
        self.types
            .arena
            .alloc_slice_fill_iter(places.iter().zip(types).map(|(&place, &ty)| {
                self.places
                    .entry(place)
                    .or_insert_with(|| (self.types.local(" field", self.span).0, ty))
                    .0
            }))
    }
}
