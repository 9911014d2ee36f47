//! Functions (ABS).

use sheer_source::{Diagnostic, Span};

use super::parameter::Layer;
use crate::ast::{Expression, ExpressionKind, Function, Node, Parameter, Pattern, Sealing};
use crate::elaborate::Elaborator;
use crate::elaborate::modules::obligations::Obligation;
use crate::elaborate::patterns::destructure::Unpacking;
use crate::symbols::{BindingId, Context, HoistId, Position};
use crate::term::{Form, Term, Typed};
use crate::types::{Binder, Effect, Origin, Shape, Type};

/// A function whose parameters and result annotation have been elaborated, but not its body.
#[derive(Clone)]
pub struct Header<'a> {
    layers: Vec<Layer<'a>>,
    unpackings: Vec<Unpacking<'a>>,
    /// Where the body stands, and the first impure thing in the parameters.
    context: Context<'a>,
    impurity: Option<Span>,
    outer_hoist: HoistId,
    result: Option<Type<'a>>,
    /// The result type that recursive calls have assumed, for want of an annotation.
    assumed_result: Option<Type<'a>>,
    /// Whether the layers' effects are laid down by an expected type.
    guided: bool,
    body: Expression<'a>,
    /// The abstract types that the body is to implement.
    obligations: Vec<Obligation<'a>>,
    span: Span,
}

impl<'a> Elaborator<'a> {
    pub fn infer_function(
        &mut self,
        function: Function<'a>,
        obligations: Vec<Obligation<'a>>,
        span: Span,
    ) -> Typed<'a> {
        let header = self.header(function, None, span);
        self.function_body(
            Header {
                obligations,
                ..header
            },
            None,
        )
    }

    /// Whether `expected` says what the first parameter of `function` is.
    pub fn guides_function(&mut self, function: Function<'a>, expected: Type<'a>) -> bool {
        let mut ty = self.expose(expected);
        while let ([_, ..], body) = ty.under_implicit() {
            ty = body;
        }
        let explicit = |parameter: &Parameter| matches!(parameter, Parameter::Explicit(_));
        function.parameters.iter().all(explicit)
            && ty.bound().is_none()
            && matches!(
                ty.shape,
                Shape::Arrow(..) | Shape::Bind(Binder::Functor, ..) | Shape::Unknown(_)
            )
    }

    pub fn check_function(
        &mut self,
        function: Function<'a>,
        expected: Type<'a>,
        span: Span,
    ) -> Term<'a> {
        let header = self.header(function, Some(expected), span);
        let function = self.function_body(header, None);
        self.convert(function.term, function.ty, expected)
    }

    pub fn bound_function(&mut self, id: BindingId) -> Typed<'a> {
        match self.progress.bindings[id].header.as_deref().cloned() {
            Some(header) => self.with_self_calls(id, header.layers.clone(), |this| {
                let obligations = std::mem::take(&mut this.progress.bindings[id].obligations);
                this.function_body(
                    Header {
                        obligations,
                        ..header
                    },
                    Some(id),
                )
            }),
            None => self.erroneous(Span::NONE),
        }
    }

    pub fn header(
        &mut self,
        function: Function<'a>,
        expected: Option<Type<'a>>,
        span: Span,
    ) -> Header<'a> {
        let mut header = Header {
            layers: Vec::new(),
            unpackings: Vec::new(),
            context: self.context,
            impurity: None,
            outer_hoist: self.context.hoist,
            result: expected,
            assumed_result: None,
            guided: expected.is_some(),
            body: function.body,
            obligations: Vec::new(),
            span,
        };
        ((), header.impurity) = self.scoped(|this| {
            this.observe(|this| {
                this.parameters(function, &mut header);
                if let (ExpressionKind::Annotate(body, ty, Sealing::Opaque), None) =
                    (header.body.kind, expected)
                {
                    (header.body, header.result) = (body, Some(this.closed_type(ty)));
                }
                header.context = this.context;
            })
        });
        header
    }

    /// Enters parameters for as long as the expected type, if any, has an arrow for each.
    fn parameters(&mut self, mut function: Function<'a>, header: &mut Header<'a>) {
        if self.context.position == Position::Type {
            self.context.position = Position::InsideType;
        }
        self.context.delay += 1;
        while let [parameter, rest @ ..] = function.parameters {
            function.parameters = rest;
            let value = match (*parameter, header.result) {
                (Parameter::Explicit(pattern), Some(expected)) => {
                    Some(self.guided_parameter(pattern, expected, header))
                }
                _ => {
                    let (layer, value) = self.parameter(*parameter);
                    header.layers.push(layer);
                    value
                }
            };
            let guided_further = header
                .result
                .is_none_or(|expected| self.guides_function(function, expected));
            // The types that a pattern reveals are not in scope for the types of later parameters.
            let last = rest.is_empty()
                || !guided_further
                || matches!(*parameter, Parameter::Explicit(pattern) if self.refines(pattern));
            if last {
                self.context.level += 1;
                self.start_hoist();
            }
            if let (Parameter::Explicit(pattern), Some(value)) = (*parameter, value) {
                self.destructure_parameter(pattern, value, &mut header.unpackings);
            }
            if last && !rest.is_empty() {
                header.body = self.types.arena.alloc(Node {
                    kind: ExpressionKind::Function(function),
                    span: header.span,
                });
                return;
            }
        }
    }

    fn guided_parameter(
        &mut self,
        pattern: Pattern<'a>,
        mut expected: Type<'a>,
        header: &mut Header<'a>,
    ) -> Typed<'a> {
        let (variable, term) = self.parameter_variable(pattern);
        loop {
            let level = self.context.level;
            self.context.level += 1;
            expected = self.expose(expected);
            if let Shape::Unknown(unknown) = expected.shape {
                expected = self.subtyping().articulate_function(unknown);
            }
            let implicit = matches!(expected.shape, Shape::Bind(Binder::Implicit, ..));
            let (variables, body) = self.types.open(expected, level + 1, Origin::Parameter);
            self.declare_parameters(variables);
            if implicit {
                header.layers.push(Layer {
                    level,
                    variables,
                    value: None,
                    effect: Effect::Pure,
                });
                expected = body;
                continue;
            }
            let (ty, effect, result) = body.arrow();
            header.layers.push(Layer {
                level,
                variables,
                value: Some((variable, ty)),
                effect,
            });
            header.result = Some(result);
            return self.as_annotated(pattern, Typed { term, ty });
        }
    }

    /// The type of the function if its annotations say everything. It is taken to be impure.
    pub fn declared_type(&mut self, header: &Header<'a>) -> Option<Type<'a>> {
        let result = header.result?;
        let domains = header
            .layers
            .iter()
            .filter_map(|layer| layer.value.map(|(_, ty)| ty));
        let complete = domains
            .chain([result])
            .all(|ty| self.types.unknowns(ty).is_empty());
        complete.then(|| self.impure_type(header, result))
    }

    /// The type of the function `id` in its own recursion.
    pub fn assumed_type(&mut self, id: BindingId) -> Option<Type<'a>> {
        let result = self.recursive_result(id)?;
        let header = self.progress.bindings[id].header.clone()?;
        Some(self.impure_type(&header, result))
    }

    /// The result type of the function `id` in its own recursion.
    pub fn recursive_result(&mut self, id: BindingId) -> Option<Type<'a>> {
        let header = self.progress.bindings[id].header.as_mut()?;
        if header.result.is_none() && header.assumed_result.is_none() {
            // It may mention the parameters' types, but not those that the body makes.
            header.assumed_result = Some(self.types.unknown(header.context.level - 1));
        }
        header.result.or(header.assumed_result)
    }

    fn impure_type(&mut self, header: &Header<'a>, result: Type<'a>) -> Type<'a> {
        let mut layers = header.layers.clone();
        layers
            .last_mut()
            .into_iter()
            .for_each(|last| last.effect = Effect::Impure);
        layers
            .iter()
            .rfold(result, |result, layer| self.layer_type(layer, result))
    }

    fn function_body(&mut self, mut header: Header<'a>, binding: Option<BindingId>) -> Typed<'a> {
        let postponed = self.postponed.len();
        let (mut value, impurity) = self.within(header.context, |this| {
            this.observe(|this| {
                this.impurity = header.impurity;
                this.result(&header, binding)
            })
        });
        // A field's type may mention the function's type variables, so it is found while they are in scope.
        let is_generic = header
            .layers
            .iter()
            .any(|layer| !layer.variables.is_empty());
        if binding.is_some() && is_generic && header.context.is_current() {
            self.take_all_defaults(postponed, header.layers[0].level);
        }
        if let Some(last) = header.layers.last_mut() {
            let may_be_impure =
                last.value.is_some() && (!header.guided || last.effect == Effect::Impure);
            match impurity {
                Some(_) if may_be_impure => last.effect = Effect::Impure,
                Some(culprit) => self.report_impure(header.span, culprit, last.value.is_none()),
                None => {}
            }
        }
        for layer in header.layers.iter().rev() {
            if let Some((variable, ty)) = layer.value {
                value.term = self.types.term(
                    header.span,
                    Form::Lambda(variable, ty, layer.effect, value.term),
                );
            }
            value.term = self.types.type_lambda(layer.variables, value.term);
            value.ty = self.layer_type(layer, value.ty);
        }
        value
    }

    fn result(&mut self, header: &Header<'a>, binding: Option<BindingId>) -> Typed<'a> {
        let span = header.body.span;
        let mut value = match header.result {
            Some(ty) => Typed {
                term: self.check(header.body, ty),
                ty,
            },
            None => {
                let obligations = self.enter_function(header.obligations.clone(), &header.layers);
                self.implementation(header.body, obligations)
            }
        };
        if let Shape::Bind(Binder::Exists, ..) = value.ty.shape {
            self.perform(Effect::Impure, span);
        }
        let recursive = binding.and_then(|id| self.progress.bindings[id].header.take());
        if let Some(ty) = recursive.and_then(|header| header.assumed_result) {
            let hint =
                "a recursive function that has no result annotation has one small result type";
            value = Typed {
                term: self.fit_or(value, ty, span, hint),
                ty,
            };
        }
        value.term = self.unpack_around(&header.unpackings, value);
        self.leave_body(value, header.outer_hoist)
    }

    /// Declares the types that a body has made, and packs those that its type mentions.
    pub fn leave_body(&mut self, mut value: Typed<'a>, outer: HoistId) -> Typed<'a> {
        let made = std::mem::take(&mut self.hoist().variables);
        let mut local = self.retire_data(&made, outer);
        local.extend(&made);
        let Some(oldest) = local.iter().map(|variable| variable.number).min() else {
            return value;
        };
        let local: rustc_hash::FxHashSet<_> = local.into_iter().collect();
        let mut hidden = self.types.free_variables(value.ty, oldest);
        hidden.retain(|variable| local.contains(variable));
        let span = value.term.span;
        if !hidden.is_empty() {
            let hidden = self.types.in_root_order(&hidden, value.ty);
            let ty = self
                .types
                .quantify(Binder::Exists, hidden, value.ty, self.context.level - 1);
            let witnesses = self.types.variables(hidden);
            value = Typed {
                term: self.types.term(span, Form::Pack(witnesses, value.term, ty)),
                ty,
            };
        }
        Typed {
            term: self
                .types
                .term(span, Form::New(self.types.slice(&made), value.term)),
            ..value
        }
    }

    fn report_impure(&mut self, function: Span, culprit: Span, implicit: bool) {
        let error = match implicit {
            true => Diagnostic::error("a polymorphic value must be pure")
                .with_label(culprit, "this is impure")
                .with_hint("give it an explicit parameter, such as `()`, or one type"),
            false => Diagnostic::error("this function must be pure (`=>`), but it is not")
                .at(function)
                .with_label(culprit, "this is impure"),
        };
        self.report(error);
    }
}
