//! Making terms. These methods live with the types because they share their arena.

use super::{Block, Definition, Form, Operation, Partial, Term, TermNode, Typed, Variable};
use crate::types::{Effect, Identity, Label, Type, TypeVariable, Types};
use sheer_source::Span;
use std::cell::Cell;

impl<'a> Types<'a> {
    pub fn term(&self, span: Span, form: Form<'a>) -> Term<'a> {
        self.arena.alloc(TermNode {
            form: Cell::new(form),
            span,
        })
    }

    pub fn unit_term(&self, span: Span) -> Term<'a> {
        self.term(span, Form::Record(&[]))
    }

    /// A fresh variable, and a term that reads it. A space before its name hides it from debuggers.
    pub fn local(&self, name: &'a str, span: Span) -> (Variable<'a>, Term<'a>) {
        let variable = Identity(&*self.arena.alloc(name));
        (variable, self.term(span, Form::Variable(variable)))
    }

    pub fn let_in(&self, bindings: &[(Variable<'a>, Term<'a>)], body: Term<'a>) -> Term<'a> {
        match bindings {
            [] => body,
            _ => self.term(body.span, Form::Let(self.slice(bindings), body)),
        }
    }

    /// A path to the value of `term`, which is added to `bindings` unless it is one already.
    pub fn share(&self, term: Term<'a>, bindings: &mut Vec<(Variable<'a>, Term<'a>)>) -> Term<'a> {
        if term.is_path() {
            return term;
        }
        let (variable, path) = self.local(" value", term.span);
        bindings.push((variable, term));
        path
    }

    pub fn block(&self, definitions: &[Definition<'a>], body: Term<'a>) -> Term<'a> {
        let block = Block {
            definitions: self.slice(definitions),
            body,
            groups: Cell::new(&[]),
        };
        self.term(body.span, Form::Block(self.arena.alloc(block)))
    }

    pub fn select(&self, record: Term<'a>, label: Label<'a>, span: Span) -> Term<'a> {
        if let Form::Module(fields) | Form::File(fields, _) = record.form.get()
            && let Ok(index) = fields.binary_search_by_key(&label, |field| field.0)
        {
            return self.copy(fields[index].1, span);
        }
        self.term(span, Form::Select(record, label))
    }

    /// A field of `record`, whose type has it or is bound to.
    pub fn access(&self, record: Typed<'a>, label: Label<'a>, span: Span) -> Term<'a> {
        match record.ty.bound() {
            Some(_) => self.term(span, Form::Access(record.term, record.ty, label)),
            None => self.select(record.term, label, span),
        }
    }

    /// Passes `function` the accessors of each of `types` that has one of the `bounds`.
    pub fn pass_accessors(
        &self,
        function: Term<'a>,
        types: &[Type<'a>],
        bounds: &[Type<'a>],
    ) -> Term<'a> {
        let bounded = types
            .iter()
            .zip(bounds)
            .filter(|(_, bound)| !bound.fields().is_empty());
        bounded.fold(function, |function, (&ty, &bound)| {
            let accessors = self.term(function.span, Form::Accessors(ty, bound));
            self.term(function.span, Form::Apply(function, accessors))
        })
    }

    /// Another occurrence of a path.
    pub fn copy(&self, path: Term<'a>, span: Span) -> Term<'a> {
        self.term(span, path.form.get())
    }

    /// An operation of type `ty` that has none of its `arity` arguments yet.
    pub fn operation(
        &self,
        operation: Operation<'a>,
        arity: usize,
        ty: Type<'a>,
        span: Span,
    ) -> Term<'a> {
        let partial = Partial {
            operation,
            types: &[],
            arguments: &[],
            missing: arity,
            ty,
        };
        self.term(span, Form::Operation(self.arena.alloc(partial)))
    }

    /// A primitive with all its arguments, whose result has type `ty`.
    pub fn call(
        &self,
        operation: Operation<'a>,
        types: &[Type<'a>],
        arguments: &[Term<'a>],
        ty: Type<'a>,
        span: Span,
    ) -> Term<'a> {
        let (types, arguments) = (self.slice(types), self.slice(arguments));
        let partial = Partial {
            operation,
            types,
            arguments,
            missing: 0,
            ty,
        };
        self.term(span, Form::Operation(self.arena.alloc(partial)))
    }

    /// `function argument`, whose type is `ty`.
    pub fn application(
        &self,
        function: Term<'a>,
        argument: Term<'a>,
        ty: Type<'a>,
        span: Span,
    ) -> Term<'a> {
        match function.form.get() {
            Form::Operation(&partial) if partial.missing > 0 => {
                let arguments = self.slice(&[partial.arguments, &[argument]].concat());
                let partial = Partial {
                    arguments,
                    missing: partial.missing - 1,
                    ty,
                    ..partial
                };
                self.term(span, Form::Operation(self.arena.alloc(partial)))
            }
            _ => self.term(span, Form::Apply(function, argument)),
        }
    }

    /// `function [types]`, whose type is `ty`.
    pub fn type_application(
        &self,
        function: Term<'a>,
        types: &'a [Type<'a>],
        ty: Type<'a>,
    ) -> Term<'a> {
        match function.form.get() {
            _ if types.is_empty() => function,
            Form::Operation(&partial)
                if partial.arguments.is_empty() && partial.types.is_empty() =>
            {
                let partial = Partial {
                    types,
                    ty,
                    ..partial
                };
                self.term(function.span, Form::Operation(self.arena.alloc(partial)))
            }
            _ => self.term(function.span, Form::TypeApply(function, types)),
        }
    }

    /// Applies one of a data type's `conversions`, at `types`, to `value`.
    pub fn conversion(
        &self,
        conversions: Term<'a>,
        types: &'a [Type<'a>],
        which: &'a str,
        value: Term<'a>,
    ) -> Term<'a> {
        let instance = match types {
            [] => conversions,
            _ => self.term(value.span, Form::TypeApply(conversions, types)),
        };
        self.term(
            value.span,
            Form::Apply(
                self.select(instance, Label::value(which), value.span),
                value,
            ),
        )
    }

    /// A function of `variables`, and then of the accessors of those that are bounded.
    pub fn type_lambda(
        &mut self,
        variables: &'a [TypeVariable<'a>],
        mut body: Term<'a>,
    ) -> Term<'a> {
        for &variable in variables.iter().rev() {
            if let Some((parameter, ty)) = self.accessors(variable) {
                body = self.term(body.span, Form::Lambda(parameter, ty, Effect::Pure, body));
            }
        }
        match variables {
            [] => body,
            _ => self.term(body.span, Form::TypeLambda(variables, body)),
        }
    }
}
