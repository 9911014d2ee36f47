//! 1ML's `rec`, for values and for types.

use sheer_source::{Diagnostic, Span};

use crate::ast::{Expression, Pattern};
use crate::elaborate::Elaborator;
use crate::symbols::Position;
use crate::term::{Definition, Form, Term, Typed};
use crate::types::{Binder, Effect, Level, Shape, Type, TypeVariable};

impl<'a> Elaborator<'a> {
    /// `rec P => E`, which is a recursive type if `P` has abstract types, and else a recursive value.
    pub fn recursion(
        &mut self,
        pattern: Pattern<'a>,
        body: Expression<'a>,
        span: Span,
    ) -> Typed<'a> {
        let (variables, ty) = self.abstract_pattern_type(pattern);
        let (variable, itself) = self.parameter_variable(pattern);
        let mut unpackings = Vec::new();
        let (value, impurity) = self.scoped(|this| {
            this.observe(|this| {
                this.destructure_parameter(pattern, Typed { term: itself, ty }, &mut unpackings);
                if !variables.is_empty() {
                    return this.type_recursion(variables, ty, body);
                }
                let term = this.check(body, ty);
                let term = this.unpack_around(&unpackings, Typed { term, ty });
                let definition = Definition {
                    variable,
                    ty,
                    term,
                    span,
                    optional: false,
                    movable: false,
                };
                Typed {
                    term: this.types.block(&[definition], itself),
                    ty,
                }
            })
        });
        if let Some(culprit) = impurity {
            self.report(
                Diagnostic::error("the body of `rec` must be pure")
                    .with_label(culprit, "this is impure"),
            );
        }
        value
    }

    /// `rec P => E` where `P` has the type `signature`, whose abstract types are `variables`.
    fn type_recursion(
        &mut self,
        variables: &[TypeVariable<'a>],
        signature: Type<'a>,
        body: Expression<'a>,
    ) -> Typed<'a> {
        let span = body.span;
        self.context.position = Position::InsideType;
        let value = self.infer(body);
        // Renamed, since the body mentions the variables that are to be read off it.
        let closed = self.types.close(Binder::Exists, variables, signature);
        let (renamed, wanted) = self.subtyping().open_if(Binder::Exists, closed);
        let (_, bodies) = self.fit_abstract(value, renamed, wanted, span);
        let solutions = match (variables, bodies) {
            ([variable], [body]) if variable.kind.0.is_empty() => {
                // An unknown in the body must not be solved with the variable once it is bound.
                variable.level.set(Level::MAX);
                vec![self.types.close(Binder::Recursive, variables, *body)]
            }
            // 1ML cannot roll or unroll any other recursive type, so those are simply new.
            _ => variables
                .iter()
                .map(|variable| self.opaque_type(variable.name.get(), variable.kind, span))
                .collect(),
        };
        let ty = self.types.substitute(signature, variables, &solutions);
        match self.materialise(ty, span) {
            Some(term) => Typed { term, ty },
            None => self.fail(
                Diagnostic::error("`rec` over abstract types can only define types").at(span),
            ),
        }
    }

    /// The one value of `ty`, if that is a type of types.
    pub fn materialise(&mut self, ty: Type<'a>, span: Span) -> Option<Term<'a>> {
        let (variables, body) = self.subtyping().open_if(Binder::Functor, ty);
        let form = match body.shape {
            Shape::Singleton(_) | Shape::Error => Form::Record(&[]),
            Shape::Arrow(domain, Effect::Pure, codomain) => {
                let result = self.materialise(codomain, span)?;
                Form::Lambda(self.types.local("_", span).0, domain, Effect::Pure, result)
            }
            Shape::Record(fields) => {
                let fields = fields
                    .iter()
                    .map(|field| Some((field.label, self.materialise(field.ty, span)?)));
                let fields = fields.collect::<Option<Vec<_>>>()?;
                Form::Record(self.types.slice(&fields))
            }
            _ => return None,
        };
        Some(
            self.types
                .type_lambda(variables, self.types.term(span, form)),
        )
    }
}
