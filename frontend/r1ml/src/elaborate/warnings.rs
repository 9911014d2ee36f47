//! Tells [`lints`](crate::lints) what the program does, where that is a user's R1ML.

use sheer_source::{Diagnostic, Span, near_miss};

use super::Elaborator;
use crate::ast::{Expression, ExpressionKind as Kind, Item, ItemKind, Name};
use crate::lints::{Binder, EndedLet, PARENTHESISE};
use crate::symbols::{Found, Position, ScopeId};
use crate::syntax::is_capitalised;
use crate::term::Typed;
use crate::types::{Label, Origin, Shape, Type, is_tuple};

impl<'a> Elaborator<'a> {
    pub fn is_linted(&self, span: Span) -> bool {
        self.context.is_recursive()
            && self.context.position == Position::Term
            && !self.is_library(span)
    }

    /// The values that `scope` binds by name.
    fn own_values(&self, scope: ScopeId) -> impl Iterator<Item = Name<'a>> {
        let bindings = self.symbols[scope]
            .bindings
            .iter()
            .map(|&id| &self.symbols[id]);
        let is_value = |item: &Item| {
            matches!(
                item.kind,
                ItemKind::Bind(..) | ItemKind::Seal(..) | ItemKind::Destructure(..)
            )
        };
        bindings
            .filter(move |binding| is_value(binding.item))
            .map(|binding| binding.name)
    }

    /// Expects a use of each value that a `let` binds.
    pub fn expect_uses(&mut self, scope: ScopeId, span: Span) {
        if self.is_linted(span) {
            for name in self
                .own_values(scope)
                .filter(|it| !is_capitalised(it.text))
                .collect::<Vec<_>>()
            {
                self.lints.expect_use(Binder::Member(name.span), name);
            }
        }
    }

    /// Notes the fields of the record `scope` that its `expected` type drops.
    pub fn note_dropped_fields(&mut self, scope: ScopeId, expected: Type<'a>, span: Span) {
        let wanted = self.expose(expected).fields();
        if !self.is_linted(span) || wanted.is_empty() {
            return;
        }
        let (own, labels) = (self.own_values(scope).collect::<Vec<_>>(), || {
            wanted.iter().map(|field| field.label.text)
        });
        // A record that is written out in full may well have more fields than are asked for.
        let is_copy = self.symbols[scope]
            .bindings
            .iter()
            .any(|&id| self.symbols[id].is_include());
        for name in own {
            if wanted
                .binary_search_by_key(&Label::value(name.text), |field| field.label)
                .is_err()
                && let meant = near_miss(name.text, labels())
                && (is_copy || meant.is_some() && name.text.len() > 2)
            {
                self.lints.dropped_field(name, meant);
            }
        }
    }

    /// Warns if the `subject` at `span` keeps only some components of a tuple of type `ty`.
    pub fn check_width(&mut self, subject: &str, kept: usize, ty: Type<'a>, span: Span) {
        let fields = self.types.resolve(ty).fields();
        if 0 < kept && kept < fields.len() && is_tuple(fields) && self.is_linted(span) {
            self.lints
                .dropped_components(subject, kept, fields.len(), span);
        }
    }

    /// An expression whose value is dropped.
    pub fn discard(&mut self, expression: Expression<'a>) -> Typed<'a> {
        let value = self.infer(expression);
        let ty = self.expose(value.ty).under_implicit().1;
        let is_call = matches!(
            expression.kind,
            Kind::Apply(..) | Kind::Variable(_) | Kind::Select(..) | Kind::Pipe(..)
        );
        if let Kind::Function(_) = expression.kind {
            let warning = Diagnostic::warning("this function is never called").at(expression.span);
            self.report(
                warning.with_hint("a `;` ends a function's body; put a longer body in parentheses"),
            );
        } else if is_call && matches!(ty.shape, Shape::Arrow(..)) {
            let [ty] = self.show([value.ty]);
            let warning =
                Diagnostic::warning("this function lacks an argument, so it is never called");
            self.report(warning.with_label(expression.span, format!("it has type `{ty}`")));
        } else if ty.shape != Shape::Record(&[])
            && self.is_linted(expression.span)
            && !self.files.is_typed(expression.span)
        {
            self.discarded
                .push((value.ty, expression.span, self.context));
        }
        value
    }

    /// Warns of the discarded results, now that their types are known.
    pub fn check_discarded(&mut self) {
        for (ty, span, context) in std::mem::take(&mut self.discarded) {
            let ty = self.within(context, |this| this.expose(ty));
            // What may have any type does not return, and a module is there for its effects.
            let is_any = ty.is_bottom()
                || ty
                    .application()
                    .is_some_and(|it| it.0.origin == Origin::Parameter);
            let is_nothing = matches!(
                ty.shape,
                Shape::Record([]) | Shape::Unknown(_) | Shape::Error
            );
            if !is_any && !is_nothing && !ty.summary.holds_types {
                let [ty] = self.within(context, |this| this.show([ty]));
                self.lints.discarded(&ty, span);
            }
        }
    }

    /// Notes the `let`s that `step` ends with, unless parentheses close them.
    pub fn note_ended_lets(&mut self, step: Expression<'a>, next: Span, rest: Span) {
        let (mut part, mut names) = (step, Vec::new());
        let semicolon = Span {
            start: step.span.end,
            end: next.start.max(step.span.end),
        };
        while part.span.end == step.span.end {
            part = match part.kind {
                Kind::Let(items, body) => {
                    names.extend(items.iter().flat_map(Item::names));
                    body
                }
                Kind::If(_, yes, no) => no.unwrap_or(yes),
                _ => break,
            };
        }
        if names.is_empty() || !self.is_linted(step.span) {
            return;
        }
        let between = self.files.sources().text(semicolon);
        if between.trim_start().starts_with(';') {
            let start = semicolon.end - between.trim_start().len() as u32;
            let semicolon = Span {
                start,
                end: start + 1,
            };
            if next.start > start {
                self.lints
                    .check_layout(self.files.sources(), step.span, semicolon, next);
            }
            self.lints.ended.push(EndedLet {
                names,
                semicolon,
                rest,
            });
        }
    }

    /// Warns if `name` means what is `found` though something else is more likely meant.
    pub fn check_meaning(&mut self, name: Name<'a>, found: Found<'a>) {
        let meant = match found {
            Found::Local(_, value) => value.term.span,
            Found::Member(_, member) => {
                let warning = self.symbols.shadowing_warning(name, member, self.context);
                let warning = warning.filter(|_| self.is_linted(name.span));
                self.diagnostics.extend(warning);
                member.span
            }
        };
        if let Some((semicolon, bound)) = self.lints.ended_let(name, meant) {
            let title = format!(
                "`{0}` here is the outer one, since the `let` of `{0}` has ended",
                name.text
            );
            let warning = Diagnostic::warning(title)
                .at(name.span)
                .with_label(semicolon, "the `let` ends here");
            self.lints.note_use(Binder::Member(bound));
            self.report(warning.with_hint(PARENTHESISE));
        }
    }
}
