//! Gives the printer the names in scope, so that messages call types what the user does.

use super::Elaborator;
use super::binding::State;
use super::context::Names;
use super::scope::ScopeId;
use crate::show::{Alias, Printer};
use crate::syntax::ast::{Expression, ExpressionKind, ItemKind};
use crate::syntax::is_capitalised;
use crate::types::{Label, Shape, Type};
use rustc_hash::{FxHashMap, FxHashSet};
use sheer_source::{Span, with_stack};

impl<'a> Elaborator<'a> {
    /// The names in scope that lead to types, outermost first.
    fn known_names(&self) -> Vec<(&'a str, Type<'a>)> {
        let mut names = Vec::new();
        for frame in self
            .context
            .frames()
            .take_while(|_| !self.has_said_enough())
        {
            match frame.names {
                Names::Local(label, value) => names.push((label.text, value.ty)),
                Names::Scope(scope, _) => {
                    let members = self.scopes[scope.0].members().into_iter().rev();
                    names.extend(members.filter_map(|(label, member)| {
                        let binding = &self.bindings[member.binding.0];
                        let known = (binding.state == State::Done).then_some(binding.ty);
                        Some((label.text, member.included.or(known).or(binding.declared)?))
                    }));
                }
            }
        }
        let mut seen = FxHashSet::default();
        names.retain(|(name, ty)| ty.summary.holds_types && seen.insert(*name));
        names.reverse();
        names
    }

    pub(super) fn printer(&mut self) -> Printer<'a, '_> {
        let mut names = self.known_names();
        let patient = !self.has_said_enough();
        for &(span, ty) in self.applications.iter().rev().take_while(|_| patient) {
            let written = self.sources.text(span);
            if written.len() < 60 && !written.contains('\n') {
                names.push((self.types.arena.alloc_str(&format!("({written})")), ty));
            }
        }
        let mut printer = Printer::new(&mut self.types);
        names
            .into_iter()
            .for_each(|(name, ty)| printer.learn(name, ty));
        printer
    }

    /// Types as they would be written here.
    pub(super) fn show<const N: usize>(&mut self, types: [Type<'a>; N]) -> [String; N] {
        let mut printer = self.printer();
        types.map(|ty| printer.message(ty, false))
    }

    /// How a message refers to the expression at `span`.
    pub(super) fn subject(&self, span: Span) -> String {
        let text = self.sources.text(span);
        let balanced = text.matches('(').count() == text.matches(')').count();
        if (1..=40).contains(&text.len()) && !text.contains('\n') && balanced {
            format!("`{text}`")
        } else {
            "this".into()
        }
    }

    /// The annotation that spells `ty`, if it is short.
    pub(super) fn annotation_text(&self, ty: Type<'a>) -> Option<String> {
        let text = self.sources.text(*self.annotations.get(&ty)?);
        (text.len() <= 60 && !text.contains('\n')).then(|| text.into())
    }

    /// The signature of the file with this `scope`, whose type is `ty`.
    pub(super) fn show_declarations(
        &mut self,
        scope: ScopeId,
        ty: Type<'a>,
        values: FxHashMap<Label<'a>, String>,
    ) -> String {
        let mut aliases = Vec::new();
        for (label, member) in self.scopes[scope.0].members() {
            let binding = &self.bindings[member.binding.0];
            let ItemKind::Bind(_, value) = binding.item.kind else {
                continue;
            };
            let is_import = matches!(value.kind, ExpressionKind::Import(_));
            let is_module =
                binding.ty.summary.holds_types && matches!(binding.ty.shape, Shape::Record(_));
            if is_import
                || is_module
                    && !binding.impure
                    && self.scopes[scope.0].context.is_recursive()
                    && is_module_path(value)
            {
                aliases.push(Alias {
                    name: label.text,
                    written: self.written(value),
                    is_import,
                });
            }
        }
        self.within(self.scopes[scope.0].context, |this| {
            this.printer().signature(ty, aliases, values)
        })
    }

    /// An import or a module path as text. Spans leave out enclosing parentheses.
    fn written(&self, path: Expression<'a>) -> String {
        let enclosed = |inner: Expression<'a>| match inner.kind {
            ExpressionKind::Apply(..) => format!("({})", self.written(inner)),
            _ => self.written(inner),
        };
        with_stack(|| match path.kind {
            ExpressionKind::Select(module, name) => format!("{}.{}", enclosed(module), name.text),
            ExpressionKind::Apply(functor, argument) => {
                format!("{} {}", self.written(functor), enclosed(argument))
            }
            _ => self.sources.text(path.span).into(),
        })
    }
}

/// Whether `expression` is made of the names of modules alone, as `Set Int` is.
fn is_module_path(expression: Expression) -> bool {
    with_stack(|| match expression.kind {
        ExpressionKind::Variable(name) => is_capitalised(name),
        ExpressionKind::Select(module, name) => is_capitalised(name.text) && is_module_path(module),
        ExpressionKind::Apply(functor, argument) => {
            is_module_path(functor) && is_module_path(argument)
        }
        _ => false,
    })
}
