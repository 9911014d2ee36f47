//! Turns the plan for a match into code, and its gaps into warnings.

use rustc_hash::FxHashMap;
use sheer_core::{Builtin, BuiltinTag, Primitive};
use sheer_patterns::{Case, Decision, Place, Plan, Step};
use sheer_source::{Diagnostic, Span, with_stack};

use super::constructor::is_defined;
use super::matching::{Row, Rows, Test};
use super::{Elaborator, Typed};
use crate::syntax::ast::Literal;
use crate::term::{Branch, Form, JoinPoint, OUT, Operation, Term, Variable};
use crate::types::{Label, Shape, Type, find_case};

struct Lowering<'a, 'r> {
    rows: &'r [Row<'a>],
    plan: Plan<Test<'a>>,
    places: FxHashMap<Place, (Variable<'a>, Type<'a>)>,
    /// The constructors through which each place is looked at, and their type arguments.
    views: FxHashMap<Place, (Typed<'a>, Type<'a>, &'a [Type<'a>])>,
    step_joins: FxHashMap<Step, Variable<'a>>,
    arm_joins: FxHashMap<usize, Variable<'a>>,
    failure: Term<'a>,
    span: Span,
}

impl<'a> Elaborator<'a> {
    /// The code that picks among `rows`, each of type `result`. If none matches it raises
    /// `unhandled`, or else `Match`.
    pub(super) fn decide(
        &mut self,
        scrutinee: Typed<'a>,
        rows: &Rows<'a>,
        result: Type<'a>,
        unhandled: Option<Term<'a>>,
        span: Span,
    ) -> Term<'a> {
        if rows.broken {
            return self.types.unit_term(span);
        }
        let arms = rows.rows.iter().map(|row| sheer_patterns::Arm {
            pattern: row.pattern,
            guarded: row.guard.is_some(),
        });
        let plan = rows.patterns.compile(&arms.collect::<Vec<_>>());
        let exception =
            unhandled.unwrap_or_else(|| self.builtin_exception(BuiltinTag::Match, span));
        let (variable, before) = match scrutinee.term.form.get() {
            Form::Variable(variable) => (variable, None),
            _ => {
                let (variable, _) = self.types.local("scrutinee", span);
                (variable, Some((variable, scrutinee.term)))
            }
        };
        let label = |this: &Self, name| this.types.local(name, span).0;
        let shared_arms = (0..rows.rows.len()).filter(|&arm| plan.uses(arm) > 1);
        let mut lowering = Lowering {
            rows: &rows.rows,
            places: [(Place::SCRUTINEE, (variable, scrutinee.ty))]
                .into_iter()
                .collect(),
            views: FxHashMap::default(),
            step_joins: plan
                .joins()
                .iter()
                .map(|join| (join.step, label(self, "otherwise")))
                .collect(),
            arm_joins: shared_arms.map(|arm| (arm, label(self, "arm"))).collect(),
            failure: self.raise(exception, result, span),
            plan,
            span,
        };
        let start = lowering.plan.start();
        let mut term = self.step(&mut lowering, start);
        let joins = self.join_points(&mut lowering);
        if !joins.is_empty() {
            term = self
                .types
                .term(span, Form::Join(self.types.slice(&joins), term, result));
        }
        self.warn_about_gaps(
            &lowering.plan,
            &rows.rows,
            scrutinee.ty,
            unhandled.is_none(),
            span,
        );
        self.types.let_in(before.as_slice(), term)
    }

    fn join_points(&mut self, lowering: &mut Lowering<'a, '_>) -> Vec<JoinPoint<'a>> {
        let arena = self.types.arena;
        let mut joins = Vec::new();
        // The places that a join point takes are bound by the steps that jump to it.
        for join in lowering.plan.joins().to_vec().into_iter().rev() {
            let parameters =
                arena.alloc_slice_fill_iter(join.inputs.iter().map(|place| lowering.places[place]));
            let body = self.decision(lowering, join.step);
            joins.push(JoinPoint {
                name: lowering.step_joins[&join.step],
                parameters,
                body,
            });
        }
        for (arm, row) in lowering.rows.iter().enumerate() {
            if let Some(&name) = lowering.arm_joins.get(&arm) {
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

    fn step(&mut self, lowering: &mut Lowering<'a, '_>, step: Step) -> Term<'a> {
        let Some(join) = lowering.plan.join_at(step) else {
            return with_stack(|| self.decision(lowering, step));
        };
        let arguments = join.inputs.iter().map(|place| lowering.places[place].0);
        self.jump(lowering.step_joins[&step], arguments, lowering.span)
    }

    fn decision(&mut self, lowering: &mut Lowering<'a, '_>, step: Step) -> Term<'a> {
        match lowering.plan[step].clone() {
            Decision::Fail => lowering.failure,
            Decision::Choose {
                arm,
                bindings,
                declined,
            } => {
                let row = &lowering.rows[arm];
                let bindings: Vec<_> = bindings
                    .iter()
                    .map(|&(index, place)| {
                        (
                            row.binders[index].variable,
                            self.place_as(lowering, place, row.binders[index].ty),
                        )
                    })
                    .collect();
                let mut body = match lowering.arm_joins.get(&arm) {
                    Some(&join) => self.jump(
                        join,
                        row.binders.iter().map(|binder| binder.variable),
                        row.span,
                    ),
                    None => row.body,
                };
                if let (Some(guard), Some(declined)) = (row.guard, declined) {
                    let declined = self.step(lowering, declined);
                    body = self.types.term(row.span, Form::If(guard, body, declined));
                }
                self.types.let_in(&bindings, body)
            }
            Decision::Name { name, place, next } => {
                let variable = self.name_places(lowering, &[name], &[lowering.places[&place].1])[0];
                let value = self.place_as(lowering, place, lowering.places[&name].1);
                let next = self.step(lowering, next);
                self.types.let_in(&[(variable, value)], next)
            }
            Decision::Switch {
                place,
                cases,
                default,
            } => match cases[0].test {
                Test::Record => self.project(lowering, place, &cases[0]),
                Test::Constructor(_, field) => self.case(lowering, place, field, &cases, default),
                Test::Exception(_, tag) => self.catch(lowering, place, tag, &cases[0], default),
                Test::Literal(literal) => self.compare(lowering, place, literal, &cases, default),
            },
        }
    }

    /// The value at `place`, at a type that equals its own.
    fn place_as(&mut self, lowering: &Lowering<'a, '_>, place: Place, ty: Type<'a>) -> Term<'a> {
        let (variable, own) = lowering.places[&place];
        self.expect_pattern(ty, own, lowering.span);
        self.convert(
            self.types.term(lowering.span, Form::Variable(variable)),
            own,
            ty,
        )
    }

    fn name_places(
        &mut self,
        lowering: &mut Lowering<'a, '_>,
        places: &[Place],
        types: &[Type<'a>],
    ) -> &'a [Variable<'a>] {
        self.types
            .arena
            .alloc_slice_fill_iter(places.iter().zip(types).map(|(&place, &ty)| {
                lowering
                    .places
                    .entry(place)
                    .or_insert_with(|| (self.types.local("field", lowering.span).0, ty))
                    .0
            }))
    }

    /// Binds the places of `case` to fields of `record`, and goes on.
    fn with_fields(
        &mut self,
        lowering: &mut Lowering<'a, '_>,
        case: &Case<Test<'a>>,
        record: Term<'a>,
        fields: &[(Label<'a>, Type<'a>)],
    ) -> Term<'a> {
        let types: Vec<_> = fields.iter().map(|field| field.1).collect();
        let variables = self.name_places(lowering, &case.fields, &types);
        let select = |(&variable, field): (_, &(Label<'a>, _))| {
            (variable, self.types.select(record, field.0, record.span))
        };
        let bindings: Vec<_> = variables.iter().zip(fields).map(select).collect();
        let next = self.step(lowering, case.next);
        self.types.let_in(&bindings, next)
    }

    fn project(
        &mut self,
        lowering: &mut Lowering<'a, '_>,
        place: Place,
        case: &Case<Test<'a>>,
    ) -> Term<'a> {
        let ty = self.expose(lowering.places[&place].1);
        let Shape::Record(fields) = ty.shape else {
            return lowering.failure;
        };
        let record = self.place_as(lowering, place, ty);
        let fields: Vec<_> = fields.iter().map(|field| (field.label, field.ty)).collect();
        self.with_fields(lowering, case, record, &fields)
    }

    fn case(
        &mut self,
        lowering: &mut Lowering<'a, '_>,
        place: Place,
        field: Typed<'a>,
        cases: &[Case<Test<'a>>],
        default: Option<Step>,
    ) -> Term<'a> {
        let span = lowering.span;
        let (field, ty, types) = *lowering.views.entry(place).or_insert_with(|| {
            let (ty, types) = self.data_instance(field.ty);
            (field, ty, types)
        });
        let mut scrutinee = self.place_as(lowering, place, ty);
        scrutinee = if is_defined(field.ty.under_implicit().1) {
            self.types.term(span, Form::Unroll(scrutinee))
        } else {
            self.types.conversion(field.term, types, OUT, scrutinee)
        };
        let mut branches = Vec::new();
        for case in cases {
            let Test::Constructor(constructor, _) = case.test else {
                continue;
            };
            let Some(own) = find_case(field.ty.cases(), constructor)
                .filter(|own| own.fields.len() == case.fields.len())
            else {
                let title = "these patterns mix the constructors of two `data` declarations";
                return self.fail(Diagnostic::error(title).at(span)).term;
            };
            let parts: Vec<_> = own
                .fields
                .iter()
                .map(|&part| self.types.instantiate(part, types))
                .collect();
            let fields = self.name_places(lowering, &case.fields, &parts);
            branches.push(Branch {
                constructor,
                fields,
                body: self.step(lowering, case.next),
            });
        }
        let default = default.map(|next| self.step(lowering, next));
        self.types.term(
            span,
            Form::Case(scrutinee, self.types.slice(&branches), default),
        )
    }

    fn catch(
        &mut self,
        lowering: &mut Lowering<'a, '_>,
        place: Place,
        tag: Typed<'a>,
        case: &Case<Test<'a>>,
        default: Option<Step>,
    ) -> Term<'a> {
        let span = lowering.span;
        let (Shape::Exception(types), Some(default)) = (tag.ty.shape, default) else {
            return lowering.failure;
        };
        let (payload, yes) = if let [_] = types {
            (
                self.name_places(lowering, &case.fields, types)[0],
                self.step(lowering, case.next),
            )
        } else {
            let (payload, record) = self.types.local("payload", span);
            let fields: Vec<_> = types
                .iter()
                .enumerate()
                .map(|(index, &ty)| (self.types.tuple_label(index), ty))
                .collect();
            (payload, self.with_fields(lowering, case, record, &fields))
        };
        let exn = self.types.builtin(Builtin::Exn);
        let (exception, no) = (
            self.place_as(lowering, place, exn),
            self.step(lowering, default),
        );
        self.types.term(
            span,
            Form::IfTag {
                exception,
                tag: tag.term,
                payload,
                yes,
                no,
            },
        )
    }

    fn compare(
        &mut self,
        lowering: &mut Lowering<'a, '_>,
        place: Place,
        sample: Literal<'a>,
        cases: &[Case<Test<'a>>],
        default: Option<Step>,
    ) -> Term<'a> {
        let span = lowering.span;
        let ty = self.literal(sample, span).ty;
        let value = self.place_as(lowering, place, ty);
        let mut branches = Vec::new();
        for case in cases {
            if let Test::Literal(literal) = case.test {
                branches.push((literal, self.step(lowering, case.next)));
            }
        }
        let otherwise = match default {
            Some(next) => self.step(lowering, next),
            None => branches.pop().map_or(lowering.failure, |last| last.1),
        };
        let equal = match sample {
            Literal::Bool(true) => {
                return self
                    .types
                    .term(span, Form::If(value, branches[0].1, otherwise));
            }
            Literal::Bool(false) => {
                return self
                    .types
                    .term(span, Form::If(value, otherwise, branches[0].1));
            }
            Literal::Int(_) | Literal::Char(_) => {
                return self.types.term(
                    span,
                    Form::Switch(value, self.types.slice(&branches), otherwise),
                );
            }
            Literal::Float(_) => Primitive::FEq,
            Literal::Text(_) => Primitive::TextEq,
        };
        let boolean = self.types.builtin(Builtin::Bool);
        branches
            .into_iter()
            .rfold(otherwise, |otherwise, (literal, body)| {
                let literal = self.types.term(span, Form::Literal(literal));
                let test = self.types.call(
                    Operation::Primitive(equal),
                    &[],
                    &[value, literal],
                    boolean,
                    span,
                );
                self.types.term(span, Form::If(test, body, otherwise))
            })
    }
}
