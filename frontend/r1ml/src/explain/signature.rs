//! The signature of a file, as `--signature` and the prompt print it.

use rustc_hash::FxHashMap;
use sheer_source::{Diagnostic, File, Span, with_stack};

use super::Explainer;
use crate::ast::{Expression, ExpressionKind, Item, ItemKind};
use crate::show::Alias;
use crate::symbols::{Scope, ScopeId};
use crate::syntax::is_capitalised;
use crate::types::{Label, Shape, Type};

impl<'a> Explainer<'a, '_> {
    /// The signature of the `file` with this `scope`, whose type is `ty`.
    pub fn show_declarations(
        &mut self,
        file: File,
        scope: ScopeId,
        ty: Type<'a>,
        values: FxHashMap<Label<'a>, String>,
    ) -> Result<String, Diagnostic> {
        let mut aliases = Vec::new();
        for (label, member) in self.symbols[scope].members() {
            let binding = &self.symbols[member.binding];
            let ItemKind::Bind(_, value) = binding.item.kind else {
                continue;
            };
            let is_import = matches!(value.kind, ExpressionKind::Import(_));
            let text = self.files.sources().text(value.span);
            let is_module =
                binding.ty.summary.holds_types && matches!(binding.ty.shape, Shape::Record(_));
            if is_import
                || is_module
                    && !binding.impure
                    && self.symbols[scope].context.is_recursive()
                    && is_module_path(value)
                    && (!text.contains('{') || !text.contains('\n'))
            {
                aliases.push(Alias {
                    name: label.text,
                    written: self.written(value),
                    is_import,
                });
            }
        }
        let printed = self.printer_for(Some(file)).signature(ty, aliases, values);
        printed.map_err(|name| {
            let Scope {
                names, included, ..
            } = &self.symbols[scope];
            let label = Label::value(name);
            let member = names.get(&label).or(included.get(&label));
            Diagnostic::error(format!("the type of `{name}` is too large to print"))
                .at(member.map_or(Span::NONE, |member| member.span))
                .with_hint("name its parts with `type`, or seal it")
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
            _ => self.files.sources().text(path.span).into(),
        })
    }
}

/// Whether `expression` is made of the names of modules, as `Set Int` is, and plain arguments.
fn is_module_path(expression: Expression) -> bool {
    with_stack(|| match expression.kind {
        ExpressionKind::Variable(name) => is_capitalised(name),
        ExpressionKind::Select(module, name) => is_capitalised(name.text) && is_module_path(module),
        ExpressionKind::Apply(functor, argument) => {
            is_module_path(functor) && (is_module_path(argument) || is_plain_structure(argument))
        }
        _ => false,
    })
}

/// Whether `expression` is a structure of types, names, literals and functions. Such a one is still
/// pure inside a signature, which forgets the purity of ordinary functions.
fn is_plain_structure(expression: Expression) -> bool {
    use ExpressionKind::*;
    let is_plain = |item: &Item| match item.kind {
        ItemKind::Alias(..) => true,
        ItemKind::Bind(_, value) => match value.kind {
            Select(module, _) => is_module_path(module),
            kind => matches!(kind, Variable(_) | Literal(_) | Function(_)),
        },
        _ => false,
    };
    matches!(expression.kind, Structure(items) if items.iter().all(is_plain))
}
