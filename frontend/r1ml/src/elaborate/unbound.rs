//! Errors about names: those that mean nothing, and those that lead in a circle.

use super::binding::{Binding, BindingId, State};
use super::context::{Names, Position};
use super::{Elaborator, Typed};
use crate::syntax::ast::{ItemKind, Name};
use crate::syntax::is_capitalised;
use sheer_source::{Diagnostic, Span};

fn annotation_hint(name: &str) -> String {
    format!("give it a signature: `{name} :> SIGNATURE = ...` or `{name} : TYPE = ...`")
}

impl<'a> Elaborator<'a> {
    /// The names in scope that are constructors, or those that are not.
    fn visible_names(&self, constructors: bool) -> Vec<&'a str> {
        let mut labels = Vec::new();
        for frame in self.context.frames() {
            match frame.names {
                Names::Local(label, _) => labels.push(label),
                Names::Scope(scope, _) => {
                    let scope = &self.scopes[scope.0];
                    labels.extend(scope.names.keys().chain(scope.included.keys()));
                }
            }
        }
        labels
            .iter()
            .filter(|label| label.is_constructor || !constructors)
            .map(|label| label.text)
            .collect()
    }

    pub(super) fn report_unbound(&mut self, name: Name<'a>, constructor: bool) -> Typed<'a> {
        let after_error = || {
            self.context.frames().any(|frame| {
                let Names::Scope(scope, _) = frame.names else {
                    return false;
                };
                self.scopes[scope.0]
                    .bindings
                    .iter()
                    .map(|id| &self.bindings[id.0])
                    .any(|binding| {
                        binding.is_include()
                            && binding.state == State::Done
                            && binding.ty.is_error()
                    })
            })
        };
        if self.has_said_enough() || after_error() {
            return self.erroneous(name.span);
        }
        let what = match self.context.position {
            _ if constructor => "the constructor ",
            Position::Type if !is_capitalised(name.text) => "the type ",
            _ => "",
        };
        let mut error =
            Diagnostic::error(format!("{what}`{}` is not defined", name.text)).at(name.span);
        if let Some(hint) = habit(name.text).filter(|_| self.context.is_recursive()) {
            return self.fail(error.with_hint(hint));
        }
        if self.context.position == Position::Type && name.text.len() == 1 && what == "the type " {
            error = error.with_hint(format!(
                "a type variable is introduced before it is used: `f '{0} (x : {0})`",
                name.text
            ));
        }
        let alike = |other: &&str| {
            is_capitalised(other) == is_capitalised(name.text)
                || other.eq_ignore_ascii_case(name.text)
        };
        self.fail(error.with_near_miss(
            name.text,
            self.visible_names(constructor).into_iter().filter(alike),
        ))
    }

    pub(super) fn report_self_reference(&mut self, id: BindingId, name: Name<'a>) -> Typed<'a> {
        let definition = self.binding(id).name.span;
        let error = Diagnostic::error(format!("`{}` is used in its own definition", name.text))
            .at(name.span)
            .with_label(
                definition,
                "only a function or an annotated binding sees itself",
            );
        self.fail(error.with_hint(annotation_hint(name.text)))
    }

    /// A reference to a binding whose type is needed to find that very type.
    pub(super) fn report_cycle(&mut self, id: BindingId, span: Span) -> Typed<'a> {
        let Binding {
            name, item, state, ..
        } = *self.binding(id);
        let text = name.text;
        let error = match item.kind {
            ItemKind::Alias(..) | ItemKind::Declare(..) => {
                Diagnostic::error(format!("the type `{text}` is defined in terms of itself"))
                    .with_hint("a recursive type needs a `data` definition on its cycle")
            }
            _ if state == State::InHeader => Diagnostic::error(format!(
                "the annotation of `{text}` depends on `{text}` itself"
            ))
            .with_hint("give a signature to each module on the cycle"),
            _ => Diagnostic::error(format!(
                "`{text}` is part of a cycle, so it needs a signature"
            ))
            .with_hint(annotation_hint(text)),
        };
        self.fail(
            error
                .with_label(span, "it is needed here")
                .with_label(name.span, "to define this"),
        )
    }
}

/// What to write for a name that OCaml has.
fn habit(name: &str) -> Option<&'static str> {
    Some(match name {
        "&&" => "write `and`",
        "||" => "write `or`",
        "^" => "texts are joined by `++`",
        "!=" => "write `<>`",
        "mod" => "the remainder is `%`",
        "<-" => "a reference is set by `:=`, and an array's slot by `Array.set`",
        "of" => "a constructor's fields follow its name: `data t = Pair int text`",
        "string" => "write `text`",
        "String" => "write `Text`",
        "option" => "write `opt`, before its argument: `opt int`",
        "unit" => "write `()`",
        "failwith" => "write `fail`",
        "begin" => "group expressions with parentheses",
        _ => return None,
    })
}
