//! The parameters of functions and of function types.

use sheer_source::Diagnostic;

use crate::ast::{Name, Parameter, Pattern, PatternKind, TypeExpression};
use crate::elaborate::Elaborator;
use crate::term::{Term, Typed, Variable};
use crate::types::{Binder, Effect, Kind, Level, Origin, Shape, Type, TypeVariable};

/// One parameter of a curried function.
#[derive(Clone, Copy)]
pub struct Layer<'a> {
    /// The level outside it.
    pub level: Level,
    pub variables: &'a [TypeVariable<'a>],
    /// Absent if the parameter is implicit.
    pub value: Option<(Variable<'a>, Type<'a>)>,
    pub effect: Effect,
}

impl<'a> Elaborator<'a> {
    /// Brings a parameter's type variables into scope, and gives its value unless it is implicit.
    pub fn parameter(&mut self, parameter: Parameter<'a>) -> (Layer<'a>, Option<Typed<'a>>) {
        let level = self.context.level;
        self.context.level += 1;
        let (variables, value) = match parameter {
            Parameter::Implicit(name, bound) => {
                let fields = bound.map(|bound| self.bound(bound));
                let variable = self.type_parameter(name);
                fields.inspect(|&fields| self.types.bound_variable(variable, fields));
                (self.types.slice(&[variable]), None)
            }
            Parameter::Explicit(pattern) => {
                let (variables, ty) = self.abstract_pattern_type(pattern);
                (variables, Some((self.parameter_variable(pattern), ty)))
            }
        };
        self.declare_parameters(variables);
        let layer = Layer {
            level,
            variables,
            value: value.map(|((variable, _), ty)| (variable, ty)),
            effect: Effect::Pure,
        };
        (layer, value.map(|((_, term), ty)| Typed { term, ty }))
    }

    /// The fields that follow `with` in `'(r with {...})`.
    fn bound(&mut self, written: TypeExpression<'a>) -> Type<'a> {
        let ty = self.small_type(written);
        let ty = self.expose(ty);
        if let Shape::Record(_) | Shape::Error = ty.shape {
            return ty;
        }
        let [ty] = self.show([ty]);
        let error = Diagnostic::error("a type variable's bound must be a record type");
        self.fail(error.with_label(written.span, format!("this is `{ty}`")))
            .ty
    }

    /// Makes `name` stand for a new type variable.
    pub fn type_parameter(&mut self, name: Name<'a>) -> TypeVariable<'a> {
        let variable = self.types.fresh(
            name.text,
            Kind::default(),
            self.context.level,
            Origin::Parameter,
        );
        let ty = self.types.variable(variable);
        let value = self.types.type_value(ty, name.span);
        self.declare_local(name.text, value);
        variable
    }

    pub fn parameter_variable(&self, mut pattern: Pattern<'a>) -> (Variable<'a>, Term<'a>) {
        while let PatternKind::Annotate(inner, _) = pattern.kind {
            pattern = inner;
        }
        let name = if let PatternKind::Variable(name) = pattern.kind {
            name
        } else {
            "_"
        };
        self.types.local(name, pattern.span)
    }

    pub fn layer_type(&mut self, layer: &Layer<'a>, result: Type<'a>) -> Type<'a> {
        let Some((variable, domain)) = layer.value else {
            return self
                .types
                .quantify(Binder::Implicit, layer.variables, result, layer.level);
        };
        let hint = if layer.variables.is_empty() || *variable == "_" {
            ""
        } else {
            *variable
        };
        let arrow = self
            .types
            .make_named(Shape::Arrow(domain, layer.effect, result), hint);
        self.types
            .quantify(Binder::Functor, layer.variables, arrow, layer.level)
    }
}
