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

use sheer_source::Span;

use crate::ast::{Expression, ExpressionKind};
use crate::elaborate::Elaborator;
use crate::elaborate::expressions::parameter::Layer;
use crate::symbols::{BindingId, Context, Found};
use crate::term::{Form, Typed, Variable};
use crate::types::{Effect, Label, Type, TypeVariable};

/// A function whose body is being elaborated.
pub struct Recursion<'a> {
    binding: BindingId,
    layers: Vec<Layer<'a>>,
    /// The uses in its body, whose terms are yet to be filled in.
    uses: Vec<(Typed<'a>, Context<'a>)>,
}

impl<'a> Elaborator<'a> {
    /// Elaborates the `function` that `binding` names, and completes its uses of itself.
    pub fn with_self_calls(
        &mut self,
        binding: BindingId,
        layers: Vec<Layer<'a>>,
        function: impl FnOnce(&mut Self) -> Typed<'a>,
    ) -> Typed<'a> {
        let is_generic = layers.iter().any(|layer| !layer.variables.is_empty());
        let ends_explicitly = layers.last().is_some_and(|layer| layer.value.is_some());
        if !is_generic || !ends_explicitly || self.symbols[binding].declared.is_some() {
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
    pub fn self_call(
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
        self.note_variable(callee, Label::value);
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

    /// The type variables of such functions, if another use has assumed a type for one of them.
    pub fn recursion_parameters(&self) -> Vec<TypeVariable<'a>> {
        let is_assumed = |it: &Recursion| self.progress.bindings[it.binding].assumed.is_some();
        if !self.recursions.iter().any(is_assumed) {
            return Vec::new();
        }
        let layers = self.recursions.iter().flat_map(|it| &it.layers);
        layers.flat_map(|layer| layer.variables).copied().collect()
    }

    fn recursion_named(&self, callee: Expression<'a>) -> Option<usize> {
        let ExpressionKind::Variable(name) = callee.kind else {
            return None;
        };
        let has_name = |recursion: &Recursion| self.symbols[recursion.binding].name.text == name;
        let index = self.recursions.iter().rposition(has_name)?;
        let id = self.recursions[index].binding;
        let binding = &self.symbols[id];
        let labels = [Label::value(name), Label::constructor(name)];
        let is_meant = matches!(self.candidates(&labels).next()?, Found::Member(_, member) if member.binding == id);
        let is_inside = self.progress.scopes[binding.scope].active == Some(id);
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
        let unknowns = self.subtyping().unknowns(implicit.len());
        self.types.substitute(ty, &implicit, unknowns)
    }
}
