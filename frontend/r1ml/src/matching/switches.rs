//! The code for one test of a decision tree: on a record, a constructor, an exception or a literal.

use sheer_core::{Builtin, Primitive};
use sheer_patterns::{Case, Place, Step};

use super::lower::Lowering;
use super::{Fault, Test};
use crate::ast::Literal;
use crate::subtyping::Subtyping;
use crate::term::{Branch, Form, OUT, Operation, Term, Typed, is_defined};
use crate::types::{Label, Shape, find_case};

impl<'a> Lowering<'a, '_> {
    /// Binds the places of `case` to those of the fields that `record` has, and goes on.
    fn with_fields(
        &mut self,
        case: &Case<Test<'a>>,
        record: Typed<'a>,
        labels: &[Label<'a>],
    ) -> Term<'a> {
        let mut bindings = Vec::new();
        for (&place, &label) in case.fields.iter().zip(labels) {
            if let Some(ty) = record.ty.known_field(label) {
                let variable = self.name_places(&[place], &[ty])[0];
                bindings.push((variable, self.types.access(record, label, record.term.span)));
            }
        }
        let next = self.step(case.next);
        self.types.let_in(&bindings, next)
    }

    pub fn project(
        &mut self,
        place: Place,
        labels: &[Label<'a>],
        case: &Case<Test<'a>>,
    ) -> Term<'a> {
        let ty = self.places[&place].1;
        let ty = self.subtyping().expose(ty);
        let term = self.place_as(place, ty);
        self.with_fields(case, Typed { term, ty }, labels)
    }

    pub fn case(
        &mut self,
        place: Place,
        field: Typed<'a>,
        cases: &[Case<Test<'a>>],
        default: Option<Step>,
    ) -> Term<'a> {
        let span = self.span;
        let (field, ty, types) = *self.views.entry(place).or_insert_with(|| {
            let (ty, types) = Subtyping::new(self.types, self.assumptions).data_instance(field.ty);
            (field, ty, types)
        });
        let mut scrutinee = self.place_as(place, ty);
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
                .filter(|own| own.fields.len() == case.fields.len() && own.is_plain())
            else {
                self.faults.push(Fault::MixedConstructors);
                return self.failure;
            };
            let parts: Vec<_> = own
                .fields
                .iter()
                .map(|&part| self.types.instantiate(part, types))
                .collect();
            let fields = self.name_places(&case.fields, &parts);
            branches.push(Branch {
                constructor,
                refinement: Default::default(),
                fields,
                body: self.step(case.next),
            });
        }
        let default = default.map(|next| self.step(next));
        self.types.term(
            span,
            Form::Case(scrutinee, self.types.slice(&branches), default),
        )
    }

    pub fn catch(
        &mut self,
        place: Place,
        tag: Typed<'a>,
        case: &Case<Test<'a>>,
        default: Option<Step>,
    ) -> Term<'a> {
        let span = self.span;
        let (Shape::Exception(types), Some(default)) = (tag.ty.shape, default) else {
            return self.failure;
        };
        let (payload, yes) = if let [_] = types {
            (
                self.name_places(&case.fields, types)[0],
                self.step(case.next),
            )
        } else {
            let ((payload, term), ty) =
                (self.types.local(" payload", span), self.types.tuple(types));
            let labels: Vec<_> = (0..types.len())
                .map(|index| self.types.tuple_label(index))
                .collect();
            (payload, self.with_fields(case, Typed { term, ty }, &labels))
        };
        let exn = self.types.builtin(Builtin::Exn);
        let (exception, no) = (self.place_as(place, exn), self.step(default));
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

    pub fn compare(
        &mut self,
        place: Place,
        sample: Literal<'a>,
        cases: &[Case<Test<'a>>],
        default: Option<Step>,
    ) -> Term<'a> {
        let span = self.span;
        let ty = self.types.literal(sample, span).ty;
        let value = self.place_as(place, ty);
        let mut branches = Vec::new();
        for case in cases {
            if let Test::Literal(literal) = case.test {
                branches.push((literal, self.step(case.next)));
            }
        }
        let otherwise = match default {
            Some(next) => self.step(next),
            None => branches.pop().map_or(self.failure, |last| last.1),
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
