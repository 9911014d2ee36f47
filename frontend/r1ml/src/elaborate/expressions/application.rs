//! Function application (APP).

use sheer_source::Span;

use crate::ast::{Expression, ExpressionKind, Parameter, TypeKind, spine};
use crate::elaborate::Elaborator;
use crate::term::{Form, Operation, Term, Typed};
use crate::types::{Binder, Effect, Origin, Shape, Type, TypeVariable};

#[derive(Clone, Copy)]
enum Argument<'a> {
    Written(Expression<'a>),
    Elaborated(Typed<'a>),
}

impl Argument<'_> {
    fn span(self) -> Span {
        match self {
            Argument::Written(expression) => expression.span,
            Argument::Elaborated(value) => value.term.span,
        }
    }
}

impl<'a> Elaborator<'a> {
    pub fn application(&mut self, call: Expression<'a>, expected: Option<Type<'a>>) -> Typed<'a> {
        let (head, arguments) = spine(call);
        let mut function = self
            .self_call(head, &arguments)
            .unwrap_or_else(|| self.infer(head));
        if let [(operands, span)] = arguments[..]
            && self.is_equality(function)
        {
            return self.equality(function, operands, span);
        }
        if let [(operands, span)] = arguments[..]
            && let (Some(comparison), ExpressionKind::Tuple(operands @ [_, _])) =
                (self.comparison(function), operands.kind)
        {
            return self.overloaded(comparison, operands, span);
        }
        if let Some(expected) = expected {
            function = self.focus(function);
            self.guide_constructor(function, arguments.len(), expected);
        }
        let mut postponed = Vec::new();
        for (index, &(argument, span)) in arguments.iter().enumerate() {
            function = self.focus(function);
            let argument = if self.can_wait(argument, function.ty, arguments.len() - index - 1) {
                // Any form that is no path will do until the real one is known.
                let term = self.types.term(argument.span, Form::Unroll(function.term));
                let slot = Typed {
                    term,
                    ty: function.ty.arrow().0,
                };
                postponed.push((argument, slot));
                Argument::Elaborated(slot)
            } else {
                Argument::Written(argument)
            };
            let (errors, callee) = (self.diagnostics.checkpoint(), function.ty);
            function = self.apply(function, argument, span);
            if let Argument::Written(argument) = argument
                && self.diagnostics.error_at(argument.span, errors).is_some()
            {
                self.explain_argument(argument, callee);
                // What is made of a wrong argument would only be wrong again.
                function.ty = self.types.error();
            }
        }
        self.provenance
            .note_if_global(call, &self.symbols, self.context);

        for (argument, slot) in postponed {
            slot.term.form.set(self.check(argument, slot.ty).form.get());
        }
        function
    }

    /// Whether `argument` is a function that is better checked after the `later` arguments of
    /// `callee`, as in `List.map (fun p => ...) points`: they may say what its parameters are, and
    /// its result says nothing of them.
    fn can_wait(&mut self, argument: Expression<'a>, callee: Type<'a>, later: usize) -> bool {
        let (ExpressionKind::Function(function), Shape::Arrow(mut result, _, mut rest)) =
            (argument.kind, callee.shape)
        else {
            return false;
        };
        let is_plain = |parameter: &Parameter| matches!(parameter, Parameter::Explicit(pattern) if !pattern.has_annotation());
        if later == 0
            || !self.context.is_recursive()
            || result.summary.large
            || !function.parameters.iter().all(is_plain)
        {
            return false;
        }
        for _ in function.parameters {
            result = self.types.resolve(result).arrow().2;
        }
        let decided = self.types.unknowns(result);
        (0..later).all(|_| {
            let Shape::Arrow(domain, _, codomain) = self.types.resolve(rest).shape else {
                return false;
            };
            rest = codomain;
            self.types
                .unknowns(domain)
                .iter()
                .all(|unknown| !decided.contains(unknown))
        })
    }

    /// Lets the type expected of a constructor's result say what its fields should be.
    fn guide_constructor(&mut self, constructor: Typed<'a>, count: usize, expected: Type<'a>) {
        let Form::Operation(partial) = constructor.term.form.get() else {
            return;
        };
        if matches!(
            partial.operation,
            Operation::Construct(..) | Operation::Inject(..)
        ) && partial.missing == count
        {
            let result = (0..count).fold(constructor.ty, |ty, _| ty.arrow().2);
            let head = |ty: Type<'a>| ty.application().map(|(variable, _)| variable);
            if head(result) == head(expected) {
                // If they differ, checking the result will say so.
                let _ = self.subtyping().unify(result, expected);
            }
        }
    }

    /// `argument |> function`, which is evaluated from left to right like everything else.
    pub fn pipe(
        &mut self,
        argument: Expression<'a>,
        function: Expression<'a>,
        span: Span,
    ) -> Typed<'a> {
        let argument = self.infer(argument);
        let mut before = Vec::new();
        let argument = Typed {
            term: self.types.share(argument.term, &mut before),
            ..argument
        };
        let function = self.infer(function);
        let result = self.apply_to_value(function, argument, span);
        Typed {
            term: self.types.let_in(&before, result.term),
            ..result
        }
    }

    pub fn apply_to_value(
        &mut self,
        function: Typed<'a>,
        argument: Typed<'a>,
        span: Span,
    ) -> Typed<'a> {
        self.apply(function, Argument::Elaborated(argument), span)
    }

    pub fn apply_to_expression(
        &mut self,
        function: Typed<'a>,
        argument: Expression<'a>,
        span: Span,
    ) -> Typed<'a> {
        self.apply(function, Argument::Written(argument), span)
    }

    fn apply(&mut self, function: Typed<'a>, argument: Argument<'a>, span: Span) -> Typed<'a> {
        let mut function = self.focus(function);
        if let (Shape::Unknown(unknown), None) = (function.ty.shape, function.ty.bound()) {
            function.ty = self.subtyping().articulate_function(unknown);
        }
        let (callee, argument, arrow) = match function.ty.shape {
            Shape::Arrow(domain, ..) => (function.term, self.pass(argument, domain), function.ty),
            Shape::Bind(Binder::Functor, _, body) => {
                let (argument, types) = self.pass_types(argument, function.ty);
                let arrow = self.types.instantiate(body, types);
                (
                    self.types.type_application(function.term, types, arrow),
                    argument,
                    arrow,
                )
            }
            Shape::Error => {
                // The argument may have errors of its own.
                self.pass(argument, function.ty);
                return self.erroneous(span);
            }
            _ => return self.report_not_a_function(function, argument.span()),
        };
        let (_, effect, ty) = arrow.arrow();
        self.perform(effect, span);
        if effect == Effect::Pure && ty.summary.holds_types && matches!(ty.shape, Shape::Record(_))
        {
            self.provenance.note_application(span, ty);
        }
        let term = self.types.application(callee, argument, ty, span);
        self.open_package(Typed { term, ty }, Origin::Applied(span), span)
    }

    fn pass(&mut self, argument: Argument<'a>, domain: Type<'a>) -> Term<'a> {
        match argument {
            Argument::Elaborated(value) => self.fit(value, domain, value.term.span),
            // Inside a type, `F ()` is read as taking the type `()`.
            Argument::Written(unit)
                if let (ExpressionKind::Type(ty), Shape::Record([])) =
                    (unit.kind, domain.shape)
                    && let TypeKind::Tuple([]) | TypeKind::Signature([]) = ty.kind =>
            {
                self.types.unit_term(unit.span)
            }
            Argument::Written(expression) => self.check(expression, domain),
        }
    }

    /// The argument of a function whose parameter has abstract types, and what it makes of them.
    fn pass_types(
        &mut self,
        argument: Argument<'a>,
        functor: Type<'a>,
    ) -> (Term<'a>, &'a [Type<'a>]) {
        let (variables, arrow) = self.subtyping().open_if(Binder::Functor, functor);
        let domain = arrow.arrow().0;
        if let Shape::Singleton(_) = domain.shape {
            self.progress.bare_type = Some(argument.span());
        }
        let (value, span) = match argument {
            Argument::Elaborated(value) => (value, value.term.span),
            Argument::Written(expression) => (self.infer_for(expression, domain), expression.span),
        };
        self.fit_abstract(value, variables, domain, span)
    }

    /// Makes `value` an `expected`, for some meaning of the abstract types `variables` in that.
    pub fn fit_abstract(
        &mut self,
        value: Typed<'a>,
        variables: &[TypeVariable<'a>],
        expected: Type<'a>,
        span: Span,
    ) -> (Term<'a>, &'a [Type<'a>]) {
        let fitted = self
            .subtyping()
            .witnesses(variables, value.ty, expected)
            .and_then(|witnesses| {
                let instance = self.types.substitute(expected, variables, witnesses);
                Ok((self.subtyping().coerce(value, instance)?, witnesses))
            });
        fitted.unwrap_or_else(|mismatch| {
            let error = self.types.error();
            let signature = self.types.close(Binder::Exists, variables, expected);
            (
                self.or_report(Err(mismatch), value, signature, span),
                self.types
                    .arena
                    .alloc_slice_fill_copy(variables.len(), error),
            )
        })
    }
}
