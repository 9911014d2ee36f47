//! Errors about names: those that mean nothing, and those that lead in a circle.

use sheer_source::{Diagnostic, Span};

use super::Explainer;
use super::mismatch::field_name;
use crate::ast::{ItemKind, Name};
use crate::symbols::{Binding, BindingId, Names, Position, State};
use crate::syntax::is_capitalised;
use crate::term::Typed;
use crate::types::{Binder, Label, Shape};

fn annotation_hint(name: &str) -> String {
    format!("give it a signature: `{name} :> SIGNATURE = ...` or `{name} : TYPE = ...`")
}

impl<'a> Explainer<'a, '_> {
    /// The names in scope that are constructors, or those that are not.
    fn visible_names(&self, constructors: bool) -> Vec<&'a str> {
        let mut labels = Vec::new();
        for frame in self.context.frames() {
            match frame.names {
                Names::Local(label, _) => labels.push(label),
                Names::Scope(scope, _) => {
                    let scope = &self.symbols[scope];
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

    /// The error for a name that means nothing, unless an earlier error may be the cause.
    pub fn unbound(&self, name: Name<'a>, constructor: bool) -> Option<Diagnostic> {
        let after_error = || {
            (self.context.frames()).any(|frame| matches!(frame.names, Names::Scope(scope, _) if self.symbols.lacks_names(scope)))
        };
        if self.is_terse || after_error() {
            return None;
        }
        let what = match self.context.position {
            _ if constructor => "the constructor ",
            Position::Type if !is_capitalised(name.text) => "the type ",
            _ => "",
        };
        let mut error =
            Diagnostic::error(format!("{what}`{}` is not defined", name.text)).at(name.span);
        if let Some(hint) = ocaml_hint(name.text).filter(|_| self.context.is_recursive()) {
            return Some(error.with_hint(hint));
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
        Some(error.with_near_miss(
            name.text,
            self.visible_names(constructor).into_iter().filter(alike),
        ))
    }

    pub fn self_reference(&self, id: BindingId, name: Name<'a>) -> Diagnostic {
        let definition = self.symbols[id].name.span;
        let error = Diagnostic::error(format!("`{}` is used in its own definition", name.text))
            .at(name.span)
            .with_label(
                definition,
                "only a function or an annotated binding sees itself",
            );
        error.with_hint(annotation_hint(name.text))
    }

    /// The error for selecting `name` from a `record` that lacks it.
    pub fn missing_field(&mut self, record: Typed<'a>, name: Name<'a>) -> Diagnostic {
        let subject = match record.term.span {
            Span::NONE => "the value matched".into(),
            span => self.subject(span),
        };
        let [ty] = self.show([record.ty]);
        let field = field_name(Label::value(name.text));
        let error = Diagnostic::error(format!("{subject} has no {field}")).at(name.span);
        match record.ty.shape {
            _ if let Some(bound) = record.ty.bound() => {
                let [bound] = self.show([bound]);
                error.with_note(format!("it is only known to have `{bound}`"))
            }
            Shape::Record(fields) => {
                let error =
                    error.with_near_miss(name.text, fields.iter().map(|field| field.label.text));
                let is_said = record.ty.summary.holds_types || !error.hints.is_empty();
                if is_said {
                    error
                } else {
                    self.explain_guess(error.with_note(format!("its type is `{ty}`")), record.ty)
                }
            }
            Shape::Arrow(..) | Shape::Bind(Binder::Functor, ..) => {
                error.with_note("it is a function, and must be applied first")
            }
            Shape::Singleton(_) => {
                error.with_note("it is a type or a signature, not a record or a module")
            }
            _ => self.explain_abstract(
                error.with_note(format!("its type is `{ty}`, not a record")),
                record.ty,
            ),
        }
    }

    /// The error for `name`, which is to be a type but means the function at `hider`.
    pub fn hidden_type(hider: Span, name: Name) -> Diagnostic {
        Diagnostic::error(format!(
            "the function `{0}` hides the type `{0}`",
            name.text
        ))
        .with_label(name.span, "a type is needed here")
        .with_label(hider, "but this is what the name means")
        .with_hint("types and values share their names; rename one of the two")
    }

    /// A reference to a binding whose type is needed to find that very type.
    pub fn cycle(&self, id: BindingId, span: Span) -> Diagnostic {
        let Binding {
            name, item, state, ..
        } = self.symbols[id];
        let text = name.text;
        if let Some((hider, written)) = self.provenance.tried_as_type
            && self.symbols[hider].is_function()
            && state == State::InHeader
        {
            return Self::hidden_type(self.symbols[hider].name.span, written);
        }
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
        error
            .with_label(span, "it is needed here")
            .with_label(name.span, "to define this")
    }
}

/// What to write for a name that OCaml has.
fn ocaml_hint(name: &str) -> Option<&'static str> {
    Some(match name {
        "&&" => "write `and`",
        "||" => "write `or`",
        "^" => "texts are joined by `++`",
        "!=" => "write `<>`",
        "mod" => "the remainder is `%`",
        "<-" => "a reference is set by `:=`, and an array's slot by `array.[index] := value`",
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
