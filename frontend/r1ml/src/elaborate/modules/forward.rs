//! Signatures that mention each other's types.
//!
//! ```text
//! Coin :> {type t; change : t -> Purse.t} = ...;   Purse :> {type t; top : t -> Coin.t} = ...
//! ```
//!
//! Each signature here needs the other. So while the first is being elaborated, `Coin.t` is a
//! placeholder, which is defined as soon as the signature is known.

use sheer_source::{Diagnostic, Span};

use crate::ast::{
    Expression, ExpressionKind, ItemKind, Name, Node, TypeExpression, TypeKind, spine,
};
use crate::elaborate::Elaborator;
use crate::lints;
use crate::symbols::{Binding, BindingId, Found, State};
use crate::syntax::is_capitalised;
use crate::term::Typed;
use crate::types::{Binder, Head, Kind, Label, Origin, Shape, Type, TypeVariable};

/// A placeholder for a type inside a module.
#[derive(Clone, Copy)]
pub struct Forward<'a> {
    path: &'a [Name<'a>],
    variable: TypeVariable<'a>,
}

impl<'a> Elaborator<'a> {
    /// The type `M.t arguments`, if the signature of `M` cannot be looked at yet.
    pub fn forward_reference(&mut self, expression: Expression<'a>) -> Option<Typed<'a>> {
        let (mut head, arguments) = spine(expression);
        let mut path = Vec::new();
        while let ExpressionKind::Select(record, label) = head.kind {
            path.insert(0, label);
            head = record;
        }
        let (ExpressionKind::Variable(name), Some(last)) = (head.kind, path.last()) else {
            return None;
        };
        let Found::Member(_, member) = self.candidates(&[Label::value(name)]).next()? else {
            return None;
        };
        let Binding {
            item, state, scope, ..
        } = self.symbols[member.binding];
        // An abbreviation may be the very signature that the module has. By convention, only
        // a lowercase name is a small type, which is all that a placeholder can stand for.
        let promised = self.progress.scopes[scope].open_aliases > 0 && !is_capitalised(last.text);
        match (item.kind, state) {
            (ItemKind::Seal(..), State::InHeader) | (ItemKind::Declare(..), State::InBody) => {}
            (ItemKind::Seal(..), State::Waiting) if promised => {
                self.progress.scopes[scope].promised.push(member.binding)
            }
            _ => return None,
        }
        self.note_forward(head, member, &path);
        self.lints.note_use(lints::Binder::Member(member.span));
        let variable = self.placeholder(member.binding, &path, arguments.len());
        let arena = self.types.arena;
        let arguments = arena.alloc_slice_fill_iter(arguments.iter().map(|&(argument, _)| {
            let argument = arena.alloc(Node {
                kind: TypeKind::Path(argument),
                span: argument.span,
            });
            self.small_type(argument)
        }));
        let ty = self
            .types
            .make(Shape::Apply(Head::Free(variable), arguments));
        Some(self.types.type_value(ty, expression.span))
    }

    fn placeholder(
        &mut self,
        module: BindingId,
        path: &[Name<'a>],
        arity: usize,
    ) -> TypeVariable<'a> {
        let same = |forward: &&Forward| {
            forward
                .path
                .iter()
                .map(|name| name.text)
                .eq(path.iter().map(|name| name.text))
                && forward.variable.kind.0.len() == arity
        };
        if let Some(forward) = self.progress.bindings[module].forwards.iter().find(same) {
            return forward.variable;
        }
        let Binding { name, scope, .. } = self.symbols[module];
        let written: Vec<_> = std::iter::once(&name)
            .chain(path)
            .map(|name| name.text)
            .collect();
        let written = self.types.arena.alloc_str(&written.join("."));
        let (kind, level) = (
            self.types.simple_kind(arity),
            self.symbols[scope].context.level,
        );
        let variable = self.types.fresh(written, kind, level, Origin::Forward);
        let forward = Forward {
            path: self.types.slice(path),
            variable,
        };
        self.progress.bindings[module].forwards.push(forward);
        variable
    }

    /// The type of a declaration in a signature, which may mention the thing declared.
    pub fn declaration(&mut self, id: BindingId, annotation: TypeExpression<'a>) -> Type<'a> {
        let first = self.hoist().variables.len();
        let ty = self.open_type(annotation);
        if let Some(variable) = self.hoist().variables.get(first).copied()
            && variable.name.get().is_empty()
        {
            variable.name.set(self.symbols[id].name.text);
        }
        self.settle_forwards(id, ty);
        ty
    }

    /// Defines the placeholders for the types in a module, now that it is known to be a `signature`.
    pub fn settle_forwards(&mut self, module: BindingId, signature: Type<'a>) {
        for Forward { path, variable } in
            std::mem::take(&mut self.progress.bindings[module].forwards)
        {
            let span = path[0].span.to(path[path.len() - 1].span);
            let mut value = Typed {
                term: self.types.unit_term(span),
                ty: signature,
            };
            for &label in path {
                value = self.select(value, label, Label::value(label.text));
            }
            let mut definition =
                self.deeper(|this| this.type_constructor(value, variable.kind, span));
            if self
                .types
                .free_variables(definition, variable.number)
                .contains(&variable)
            {
                let title = format!("the type `{}` is defined as itself", variable.name.get());
                let error = Diagnostic::error(title).at(span);
                definition = self
                    .fail(error.with_hint("a recursive type needs a `data` definition"))
                    .ty;
            }
            variable.definition.set(Some(definition));
        }
    }

    /// The small type that `value` yields for as many types as `kind` takes, as a lambda.
    fn type_constructor(&mut self, mut value: Typed<'a>, kind: Kind<'a>, span: Span) -> Type<'a> {
        let level = self.context.level;
        let mut parameters = Vec::new();
        for &kind in kind.0 {
            let parameter = self.types.fresh("a", kind, level, Origin::Parameter);
            parameters.push(parameter);
            let argument = self.types.variable(parameter);
            let argument = self.types.type_value(argument, span);
            value = self.apply_to_value(value, argument, span);
        }
        let mut ty = self.denotation(value, span);
        if ty.summary.large {
            let error = Diagnostic::error(
                "this signature is needed before the module that holds it is known",
            );
            ty = self
                .fail(
                    error
                        .at(span)
                        .with_hint("define the signature outside the module"),
                )
                .ty;
        }
        self.types
            .quantify(Binder::Lambda, &parameters, ty, level - 1)
    }
}
