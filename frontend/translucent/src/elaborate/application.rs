//! The two eliminations, APP and EXT-V. The paper allows each only at a type without dependency:
//! a term that is not a value may give another type each time that it is evaluated.

use sheer_source::{Diagnostic, Span};

use super::avoid::Phrase;
use super::terms::Source;
use super::{Elaborator, Value};
use crate::Checking;
use crate::syntax::Word;
use crate::types::{Field, Node, Path, Type};

impl<'a> Elaborator<'a> {
    /// Rule APP. As in the paper's Fig. 4, the function is first narrowed to the argument's own
    /// type, whose equations may remove the dependency.
    pub(super) fn application(
        &mut self,
        function: Source<'a>,
        argument: Source<'a>,
        goal: Option<Type>,
        span: Span,
    ) -> Checking<Value> {
        let callee = self.infer(function)?;
        let ty = self.type_of(callee);
        let Node::Function(takes, gives) = self.types[ty] else {
            return Err(self.wrong_shape("a function", ty, function.span));
        };
        if self.types.is_closed(gives) {
            let (callee, argument) = (self.core(callee, span), self.check(argument, takes));
            let call = self.program.apply(callee, &[argument], span);
            return Ok(Value::Computed(call, gives));
        }
        let mut locals = self.locals();
        let callee = self.path_to(callee, "f", function.span, &mut locals);
        let given = self.infer(argument)?;
        let given = self.path_to(given, "it", argument.span, &mut locals);
        let coerced = self.subsume(Value::Path(given), takes, argument.span)?;
        let callee = self.path_term(callee, span);
        let call = self.program.apply(callee, &[coerced], span);
        let result = Value::Computed(call, self.types.narrow(gives, given)?);
        self.leave(Phrase::Application, locals, result, goal, span)
    }

    /// Rule EXT-V.
    pub(super) fn selection(
        &mut self,
        sum: Source<'a>,
        label: Word<'a>,
        goal: Option<Type>,
        span: Span,
    ) -> Checking<Value> {
        let (value, mut locals) = (self.infer(sum)?, self.locals());
        let (path, name) = (
            self.path_to(value, "it", sum.span, &mut locals),
            self.name(label.text),
        );
        let Some(field) = self.types.select(path, name)? else {
            return Err(self.no_field("value", path, label));
        };
        self.leave(Phrase::Selection, locals, Value::Path(field), goal, span)
    }

    pub(super) fn no_field(&self, sort: &str, sum: Path, label: Word) -> Diagnostic {
        let (ty, names) = (self.types.type_of(sum), &self.program.names);
        let title = format!("`{}` has no {sort} `{}`", self.show().ty(ty), label.text);
        let (error, fields) = (
            Diagnostic::error(title).at(label.span),
            self.types.fields(ty),
        );
        match fields.iter().find(|field| &names[field.0] == label.text) {
            Some((_, Field::Value(_))) => error.with_note("that field is a value"),
            Some(_) => error.with_note("that field is a type"),
            None => error.with_near_miss(label.text, fields.iter().map(|field| &names[field.0])),
        }
    }
}
