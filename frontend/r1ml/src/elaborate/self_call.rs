//! Recursive calls of a function that has type parameters, but whose type is partly inferred.
//!
//! ```text
//! copy 'a (xs : list a) = match xs with | [] => [] | x :: rest => x :: copy rest end
//! ```
//!
//! To assume `'a => list a -> ?r` for the inner `copy` would keep `?r` from mentioning `a`. So the
//! use is given an instance, `list ?b -> ?r`, and is checked against the function's type once that
//! is known. The recursion may thus be polymorphic in the variables that only annotations mention.
//!
//! A parameter's abstract types may be constructors, for which no unknown can stand. They are
//! instantiated with themselves, if the call passes that very parameter on.

use super::binding::BindingId;
use super::context::Context;
use super::lookup::Found;
use super::parameter::Layer;
use super::{Elaborator, Typed};
use crate::syntax::ast::{Expression, ExpressionKind};
use crate::term::{Form, Variable};
use crate::types::{Effect, Label, Type, TypeVariable};
use sheer_source::Span;

/// A function whose body is being elaborated.
pub struct Recursion<'a> {
    binding: BindingId,
    layers: Vec<Layer<'a>>,
    /// The uses in its body, whose terms are yet to be filled in.
    uses: Vec<(Typed<'a>, Context<'a>)>,
}

impl<'a> Elaborator<'a> {
    /// Elaborates the `function` that `binding` names, and completes its uses of itself.
    pub(super) fn with_self_calls(
        &mut self,
        binding: BindingId,
        layers: Vec<Layer<'a>>,
        function: impl FnOnce(&mut Self) -> Typed<'a>,
    ) -> Typed<'a> {
        let is_generic = layers.iter().any(|layer| !layer.variables.is_empty());
        let ends_explicitly = layers.last().is_some_and(|layer| layer.value.is_some());
        if !is_generic || !ends_explicitly || self.binding(binding).declared.is_some() {
            return function(self);
        }
        self.recursions.push(Recursion {
            binding,
            layers,
            uses: Vec::new(),
        });
        let function = function(self);
        let uses = self.recursions.pop().map(|recursion| recursion.uses);
        for (instance, context) in uses.unwrap_or_default() {
            let span = instance.term.span;
            let whole = self.early_use(binding, function.ty, span);
            let note = "a function that calls itself at another type needs full annotations";
            let term = self.within(context, |this| this.fit_or(whole, instance.ty, span, note));
            instance.term.form.set(term.form.get());
        }
        function
    }

    /// `callee` at an instance of its type, if it names such a function from inside its body.
    pub(super) fn self_call(
        &mut self,
        callee: Expression<'a>,
        arguments: &[(Expression<'a>, Span)],
    ) -> Option<Typed<'a>> {
        let index = self.recursion_named(callee)?;
        let Recursion {
            binding,
            ref layers,
            ..
        } = self.recursions[index];
        let layers = layers.clone();
        if !self.passes_on_types(&layers, arguments) {
            return None;
        }
        let result = self.recursive_result(binding)?;
        let ty = self.instance(&layers, result);
        let term = self.types.unit_term(callee.span);
        self.recursions[index]
            .uses
            .push((Typed { term, ty }, self.context));
        Some(Typed {
            term: self.types.term(callee.span, Form::Path(term)),
            ty,
        })
    }

    /// Whether `variable` belongs to such a function, for which another use has assumed a type.
    pub(super) fn is_recursion_parameter(&self, variable: TypeVariable<'a>) -> bool {
        let is_assumed =
            |recursion: &Recursion| self.bindings[recursion.binding.0].assumed.is_some();
        let mut layers = self
            .recursions
            .iter()
            .flat_map(|recursion| &recursion.layers);
        self.recursions.iter().any(is_assumed)
            && layers.any(|layer| layer.variables.contains(&variable))
    }

    fn recursion_named(&self, callee: Expression<'a>) -> Option<usize> {
        let ExpressionKind::Variable(name) = callee.kind else {
            return None;
        };
        let has_name = |recursion: &Recursion| self.bindings[recursion.binding.0].name.text == name;
        let index = self.recursions.iter().rposition(has_name)?;
        let id = self.recursions[index].binding;
        let binding = &self.bindings[id.0];
        let labels = [Label::value(name), Label::constructor(name)];
        let is_meant = matches!(self.candidates(&labels).next()?, Found::Member(_, member) if member.binding == id);
        let is_inside = self.scopes[binding.scope.0].active == Some(id);
        (is_meant && is_inside).then_some(index)
    }

    /// Whether each parameter that has abstract types is its own argument.
    fn passes_on_types(&self, layers: &[Layer<'a>], arguments: &[(Expression<'a>, Span)]) -> bool {
        let mut arguments = arguments.iter().map(|argument| argument.0);
        layers.iter().all(|layer| {
            let Some((parameter, _)) = layer.value else {
                return true;
            };
            let argument = arguments.next();
            layer.variables.is_empty()
                || argument.is_some_and(|argument| self.reads(argument, parameter))
        })
    }

    fn reads(&self, expression: Expression<'a>, parameter: Variable<'a>) -> bool {
        let ExpressionKind::Variable(name) = expression.kind else {
            return false;
        };
        matches!(self.candidates(&[Label::value(name)]).next(), Some(Found::Local(_, value))
            if matches!(value.term.form.get(), Form::Variable(variable) if variable == parameter))
    }

    /// The function's type without its quantifiers, and with unknowns for its implicit parameters.
    fn instance(&mut self, layers: &[Layer<'a>], result: Type<'a>) -> Type<'a> {
        let (mut domains, mut implicit) = (Vec::new(), Vec::new());
        for layer in layers {
            match layer.value {
                Some((_, domain)) => domains.push(domain),
                None => implicit.extend(layer.variables),
            }
        }
        let ty = self.types.curried(&domains, Effect::Impure, result);
        let unknowns = self.unknowns(implicit.len());
        self.types.substitute(ty, &implicit, unknowns)
    }
}
