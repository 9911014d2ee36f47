//! Gives the printer the names in scope, so that messages call types what the user does.

use super::Elaborator;
use super::binding::State;
use super::context::Names;
use super::lookup::Found;
use super::scope::{Scope, ScopeId, ScopeKind};
use crate::show::{Alias, Printer};
use crate::syntax::ast::{Expression, ExpressionKind, Item, ItemKind, TypeKind};
use crate::syntax::is_capitalised;
use crate::types::{Label, Shape, Type};
use rustc_hash::{FxHashMap, FxHashSet};
use sheer_source::{Diagnostic, File, Span, with_stack};

/// The most text that may stand for a type.
const LONGEST_NAME: usize = 60;

/// A pure application that yields types, and by whose text they can be named.
#[derive(Clone, Copy)]
pub struct Application<'a> {
    pub span: Span,
    pub ty: Type<'a>,
    /// Whether that text means the same at the top of its file.
    pub is_global: bool,
}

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

    /// If `call` has just been kept as an [`Application`], says whether it is global.
    pub(super) fn note_if_global(&mut self, call: Expression<'a>) {
        let Some(index) = self.applications.len().checked_sub(1) else {
            return;
        };
        if self.applications[index].span == call.span
            && self.sources.text(call.span).len() < LONGEST_NAME
        {
            let frame = self.context.frames().next().map(|frame| frame.names);
            let at_top = matches!(frame, Some(Names::Scope(scope, _)) if self.is_top(scope));
            self.applications[index].is_global = at_top || self.is_global(call);
        }
    }

    fn is_top(&self, scope: ScopeId) -> bool {
        matches!(
            self.scopes[scope.0].kind,
            ScopeKind::File | ScopeKind::Library
        )
    }

    /// Whether `expression` is made of names that are bound at the top of a file.
    fn is_global(&self, expression: Expression<'a>) -> bool {
        match expression.kind {
            ExpressionKind::Variable(name) => matches!(self.candidates(&[Label::value(name)]).next(),
                Some(Found::Member(_, member)) if self.is_top(self.bindings[member.binding.0].scope)),
            ExpressionKind::Select(module, _) => self.is_global(module),
            ExpressionKind::Apply(functor, argument) => self.is_global(functor) && self.is_global(argument),
            ExpressionKind::Type(ty) => matches!(ty.kind, TypeKind::Path(path) if self.is_global(path)),
            ExpressionKind::Structure(items) => items.iter().all(|item| {
                matches!(item.kind, ItemKind::Bind(_, value) | ItemKind::Alias(_, value) if self.is_global(value))
            }),
            ExpressionKind::Literal(_) | ExpressionKind::Tuple([]) => true,
            _ => false,
        }
    }

    pub(super) fn printer(&mut self) -> Printer<'a, '_> {
        self.printer_for(None)
    }

    /// A printer for a message, or for the signature of a `file`.
    fn printer_for(&mut self, file: Option<File>) -> Printer<'a, '_> {
        let mut names = self.known_names();
        let patient = !self.has_said_enough();
        for &Application {
            span,
            ty,
            is_global,
        } in self.applications.iter().rev().take_while(|_| patient)
        {
            let written = self.sources.text(span);
            let in_scope = file.is_none() || is_global && self.sources.file_of(span) == file;
            if in_scope && written.len() < LONGEST_NAME && !written.contains('\n') {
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
        (text.len() <= LONGEST_NAME && !text.contains('\n')).then(|| text.into())
    }

    /// The signature of the `file` with this `scope`, whose type is `ty`.
    pub(super) fn show_declarations(
        &mut self,
        file: File,
        scope: ScopeId,
        ty: Type<'a>,
        values: FxHashMap<Label<'a>, String>,
    ) -> Result<String, Diagnostic> {
        let mut aliases = Vec::new();
        for (label, member) in self.scopes[scope.0].members() {
            let binding = &self.bindings[member.binding.0];
            let ItemKind::Bind(_, value) = binding.item.kind else {
                continue;
            };
            let is_import = matches!(value.kind, ExpressionKind::Import(_));
            let text = self.sources.text(value.span);
            let is_module =
                binding.ty.summary.holds_types && matches!(binding.ty.shape, Shape::Record(_));
            if is_import
                || is_module
                    && !binding.impure
                    && self.scopes[scope.0].context.is_recursive()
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
        let printed = self.within(self.scopes[scope.0].context, |this| {
            this.printer_for(Some(file)).signature(ty, aliases, values)
        });
        printed.map_err(|name| {
            let Scope {
                names, included, ..
            } = &self.scopes[scope.0];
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
            _ => self.sources.text(path.span).into(),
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
