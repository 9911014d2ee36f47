//! Elaboration of types and signatures (figures 7.7 to 7.9).

use sheer_core::Builtin;
use sheer_source::{Diagnostic, Span};

use crate::ast::{Expression, Name, Parameter, TypeExpression, TypeKind};
use crate::elaborate::Elaborator;
use crate::primitives;
use crate::symbols::{Context, Position, ScopeKind};
use crate::term::Typed;
use crate::types::{Binder, Effect, Head, Kind, Label, Origin, Shape, Type, TypeVariable};

impl<'a> Elaborator<'a> {
    /// A type, with an existential over the abstract types that it declares (TTOP).
    pub fn closed_type(&mut self, expression: TypeExpression<'a>) -> Type<'a> {
        let (variables, ty) = self.deeper(|this| this.collect(|this| this.open_type(expression)));
        let variables = self.types.in_root_order(&variables, ty);
        self.types
            .quantify(Binder::Exists, variables, ty, self.context.level)
    }

    /// A type that a type variable may stand for.
    pub fn small_type(&mut self, expression: TypeExpression<'a>) -> Type<'a> {
        let ty = self.closed_type(expression);
        if !ty.summary.large {
            return ty;
        }
        let error = Diagnostic::error("only a small type can stand here").at(expression.span);
        let error = self.explainer().explain_large(error, ty);
        self.fail(error).ty
    }

    /// A type, whose abstract types are hoisted.
    pub fn open_type(&mut self, expression: TypeExpression<'a>) -> Type<'a> {
        let context = Context {
            position: Position::InsideType,
            ..self.context
        };
        self.within(context, |this| match expression.kind {
            TypeKind::Path(path) => {
                (this.context.position, this.progress.bare_type) =
                    (Position::Type, Some(path.span));
                let value = this.pure_path(path);
                let ty = this.denotation(value, path.span);
                this.hoist_existential(ty, Origin::Parameter).1
            }
            TypeKind::Singleton(path) => {
                let ty = this.pure_path(path).ty;
                if this.context.is_recursive() {
                    ty
                } else {
                    this.subtyping().focus_type(ty)
                }
            }
            TypeKind::Primitive(name) => this.primitive_type(name, expression.span),
            TypeKind::Type => {
                let variable = this.hoist_variable("", Kind::default());
                let ty = this.types.variable(variable);
                this.types.singleton(ty)
            }
            TypeKind::Hole => this.unknown(),
            TypeKind::Signature(items) => {
                let first = this.hoist().variables.len();
                let (scope, _) =
                    this.observe(|this| this.elaborate_scope(ScopeKind::Signature, items));
                let signature = this.exports(scope, expression.span).ty;
                this.merge_overridden(scope, first, signature)
            }
            TypeKind::Tuple(parts) => {
                let parts: Vec<_> = parts.iter().map(|part| this.open_type(part)).collect();
                this.types.tuple(&parts)
            }
            TypeKind::Function(parameter, effect, result) => {
                this.function_type(parameter, effect, result)
            }
            TypeKind::Wrap(inner) => {
                let inner = this.closed_type(inner);
                this.types.make(Shape::Wrap(inner))
            }
            TypeKind::Refine(base, path, refinement) => this.refine(base, path, refinement),
        })
    }

    pub fn hoist_variable(&mut self, name: &'a str, kind: Kind<'a>) -> TypeVariable<'a> {
        let level = self.hoist().level;
        let variable = self.types.fresh(name, kind, level, Origin::Parameter);
        self.hoist().variables.push(variable);
        variable
    }

    /// An expression inside a type, which must be pure (TPATH, TSING).
    fn pure_path(&mut self, path: Expression<'a>) -> Typed<'a> {
        let ((_, value), impurity) = self.observe(|this| this.collect(|this| this.infer(path)));
        let Some(culprit) = impurity else {
            return value;
        };
        self.fail(
            Diagnostic::error("a type cannot depend on an impure expression")
                .with_label(
                    culprit,
                    "this may have an effect or make new types each time",
                )
                .with_hint("bind its result to a name, and use that"),
        )
    }

    /// The type that `value` is.
    pub fn denotation(&mut self, value: Typed<'a>, span: Span) -> Type<'a> {
        let ty = self.subtyping().focus_type(value.ty);
        let error = match ty.shape {
            Shape::Singleton(denoted) => return denoted,
            Shape::Error => return ty,
            Shape::Unknown(unknown) if ty.bound().is_none() => {
                let denoted = self.unknown();
                let singleton = self.types.singleton(denoted);
                self.subtyping().articulate(unknown, singleton);
                return denoted;
            }
            Shape::Bind(Binder::Functor, ..) if ty.summary.holds_types => {
                Diagnostic::error(format!(
                    "{} needs an argument to be a type",
                    self.explainer().subject(span)
                ))
                .at(span)
            }
            _ => {
                let [shown] = self.show([ty]);
                let what = if ty.summary.holds_types {
                    "this is a module".into()
                } else {
                    format!("this is a value of type `{shown}`")
                };
                let error =
                    Diagnostic::error(format!("{} is not a type", self.explainer().subject(span)))
                        .with_label(span, what);
                match ty.field(Label::value("t")) {
                    Some(_) => error.with_hint(format!(
                        "did you mean `{}.t`?",
                        self.files.sources().text(span)
                    )),
                    None => error,
                }
            }
        };
        self.fail(error).ty
    }

    fn primitive_type(&mut self, name: &str, span: Span) -> Type<'a> {
        let builtin = match name {
            "bool" => Builtin::Bool,
            "int" => Builtin::Int,
            "char" => Builtin::Char,
            "text" => Builtin::Text,
            _ if let Some(builtin) =
                primitives::plain_type(name).filter(|_| self.context.is_recursive()) =>
            {
                builtin
            }
            _ => {
                return self
                    .fail(
                        Diagnostic::error(format!("there is no primitive type {name:?}")).at(span),
                    )
                    .ty;
            }
        };
        self.types.builtin(builtin)
    }

    /// TFUNCTOR, TPFUNCTOR and TIMPLICIT
    fn function_type(
        &mut self,
        parameter: Parameter<'a>,
        effect: Effect,
        result: TypeExpression<'a>,
    ) -> Type<'a> {
        let (mut layer, value) = self.parameter(parameter);
        layer.effect = effect;
        if let (Parameter::Explicit(pattern), Some(value)) = (parameter, value) {
            let ((_, ()), impurity) = self.observe(|this| {
                this.collect(|this| this.destructure_parameter(pattern, value, &mut Vec::new()))
            });
            if let Some(culprit) = impurity {
                return self
                    .fail(
                        Diagnostic::error("a parameter in a type cannot be unwrapped").at(culprit),
                    )
                    .ty;
            }
        }
        if effect == Effect::Impure {
            let result = self.closed_type(result);
            return self.layer_type(&layer, result);
        }
        // The abstract types of a pure function's result depend on its argument's types alone.
        let (inner, result) = self.collect(|this| this.open_type(result));
        let arguments = self.types.variables(layer.variables);
        let mut lifted = Vec::new();
        for variable in &inner {
            let outer = layer.variables.iter().map(|parameter| parameter.kind);
            let kinds: Vec<_> = outer.chain(variable.kind.0.iter().copied()).collect();
            let function = self.hoist_variable(variable.name.get(), Kind(self.types.slice(&kinds)));
            lifted.push(
                self.types
                    .partial(Head::Free(function), function.kind, arguments),
            );
        }
        let result = self.types.substitute(result, &inner, &lifted);
        self.layer_type(&layer, result)
    }

    /// TWHERE
    fn refine(
        &mut self,
        base: TypeExpression<'a>,
        path: &[Name<'a>],
        refinement: TypeExpression<'a>,
    ) -> Type<'a> {
        let level = self.hoist().level;
        let (variables, ty) = self.collect(|this| {
            this.hoist().level = level;
            this.open_type(base)
        });
        let mut part = Typed {
            term: self.types.unit_term(base.span),
            ty,
        };
        for &name in path {
            part = self.select(part, name, Label::value(name.text));
        }
        let roots = self.types.roots(&variables, part.ty).into_iter();
        let refined: Vec<_> = roots
            .filter_map(|root| root.path.map(|_| root.variable))
            .collect();
        self.hoist().variables.extend(
            variables
                .iter()
                .filter(|variable| !refined.contains(variable)),
        );
        let given = Typed {
            term: self.types.unit_term(refinement.span),
            ty: self.open_type(refinement),
        };
        let (_, witnesses) = self.fit_abstract(given, &refined, part.ty, refinement.span);
        self.types.substitute(ty, &refined, witnesses)
    }
}
