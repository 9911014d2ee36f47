//! Desugaring: from the surface tree to the smaller [`ast`](crate::ast) that is elaborated.
//!
//! ```text
//! f x : T = a and b      becomes      f = fun x => ((if a then b else false :> bool) :> T)
//! ```
//!
//! It cannot fail, and looks at no name's meaning. What it makes up has the span of the form that
//! it stands for, less any parentheses around that.

mod expression;
mod loops;
mod pattern;
mod types;

use bumpalo::Bump;
use sheer_source::{Span, with_stack};

use crate::ast::{self, ExpressionKind, Item, ItemKind, Name, Node, Sealing, TypeKind};
use crate::syntax::Dialect;
use crate::syntax::tree::{self, BindingKind, Bound, DeclarationKind};

/// The name that an expression at the end of a phrase is given.
const IT: &str = "it";

/// The items that `bindings` stand for. Error nodes stand for none.
pub fn desugar<'a>(
    arena: &'a Bump,
    bindings: &[tree::Binding<'a>],
    dialect: Dialect,
) -> &'a [Item<'a>] {
    let extended = dialect == Dialect::Recursive;
    Desugarer { arena, extended }.bindings(bindings)
}

struct Desugarer<'a> {
    arena: &'a Bump,
    /// Whether the dialect is R1ML.
    extended: bool,
}

impl<'a> Desugarer<'a> {
    fn node<Kind>(&self, span: Span, kind: Kind) -> &'a Node<Kind> {
        self.arena.alloc(Node { kind, span })
    }

    fn slice<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }

    fn each<T: Copy, U>(&self, items: &[T], desugar: impl Fn(&Self, T) -> U) -> &'a [U] {
        let desugared = items.iter().map(|&item| desugar(self, item));
        self.arena.alloc_slice_fill_iter(desugared)
    }

    fn bindings(&self, bindings: &[tree::Binding<'a>]) -> &'a [Item<'a>] {
        let item = |(index, binding)| self.binding(binding, index + 1 == bindings.len());
        let items: Vec<_> = with_stack(|| bindings.iter().enumerate().filter_map(item).collect());
        self.slice(&items)
    }

    fn binding(&self, binding: &tree::Binding<'a>, is_last: bool) -> Option<Item<'a>> {
        let span = binding.span;
        let kind = match binding.kind {
            BindingKind::Pun(name) => ItemKind::Bind(name, self.variable(name)),
            BindingKind::Value {
                name,
                parameters,
                annotation,
                body,
            } => self.value(name, parameters, annotation, self.expression(body), span),
            BindingKind::Type(name, parameters, ty) => {
                let parameters = self.type_parameters(parameters);
                ItemKind::Alias(name, self.function(span, parameters, self.type_value(ty)))
            }
            BindingKind::Destructure(pattern, value) => {
                ItemKind::Destructure(self.pattern(pattern), self.expression(value))
            }
            BindingKind::Do(effect) => ItemKind::Do(self.expression(effect)),
            BindingKind::Include(module) => ItemKind::Include(self.expression(module)),
            BindingKind::Local(hidden, shown) => {
                self.local(self.bindings(hidden), self.bindings(shown), span)
            }
            BindingKind::Data(data) => ItemKind::Data(self.data(data)),
            BindingKind::Exception(constructor) => {
                ItemKind::Exception(self.constructor(constructor))
            }
            BindingKind::Evaluate(value, mentions_it) => {
                return Some(self.evaluation(self.expression(value), mentions_it, is_last));
            }
            BindingKind::Error => return None,
        };
        Some(Node { kind, span })
    }

    /// `name parameters : annotation = body`
    fn value(
        &self,
        name: Name<'a>,
        parameters: &[tree::Parameter<'a>],
        annotation: Option<tree::Annotation<'a>>,
        mut body: ast::Expression<'a>,
        span: Span,
    ) -> ItemKind<'a> {
        if let Some(annotation) = annotation {
            let ty = self.ty(annotation.ty);
            if self.extended && parameters.is_empty() {
                return ItemKind::Seal(name, ty, body);
            }
            let sealing = self.sealing(annotation, self.extended);
            body = self.node(body.span, ExpressionKind::Annotate(body, ty, sealing));
        }
        ItemKind::Bind(name, self.function(span, self.parameters(parameters), body))
    }

    /// What `annotation` does to abstract types, in a place where even `:` `hides` them or not.
    fn sealing(&self, annotation: tree::Annotation<'a>, hides: bool) -> Sealing {
        match annotation.seals {
            true if !self.extended => Sealing::Generative,
            false if !hides => Sealing::Transparent,
            _ => Sealing::Opaque,
        }
    }

    /// `include let hidden in {shown}`
    fn local(&self, hidden: &'a [Item<'a>], shown: &'a [Item<'a>], span: Span) -> ItemKind<'a> {
        let shown = self.node(span, ExpressionKind::Structure(shown));
        ItemKind::Include(self.node(span, ExpressionKind::Let(hidden, shown)))
    }

    /// `it = value` at the end of a phrase, and `do value` before that.
    fn evaluation(&self, value: ast::Expression<'a>, mentions_it: bool, is_last: bool) -> Item<'a> {
        let span = value.span;
        let bind = |text, value| {
            let kind = ItemKind::Bind(Name { text, span }, value);
            Node { kind, span }
        };
        let kind = if !is_last {
            ItemKind::Do(value)
        } else if !mentions_it {
            bind(IT, value).kind
        } else {
            // A function named `it` would see itself, and not the earlier one.
            let text = "the expression";
            let it = bind(IT, self.variable(Name { text, span }));
            self.local(self.slice(&[bind(text, value)]), self.slice(&[it]), span)
        };
        Node { kind, span }
    }

    fn declarations(&self, declarations: &[tree::Declaration<'a>]) -> &'a [Item<'a>] {
        let items = declarations.iter().filter_map(|it| self.declaration(it));
        self.slice(&with_stack(|| items.collect::<Vec<_>>()))
    }

    fn declaration(&self, declaration: &tree::Declaration<'a>) -> Option<Item<'a>> {
        let span = declaration.span;
        let kind = match declaration.kind {
            DeclarationKind::Named(name, specification) => {
                let result = match specification.bound {
                    Bound::AnyType => self.node(name.span, TypeKind::Type),
                    Bound::IsType(ty) => self.singleton(self.type_value(ty)),
                    Bound::Is(value) => self.singleton(self.expression(value)),
                    Bound::Has(ty) => self.ty(ty),
                };
                ItemKind::Declare(name, self.pure_arrows(specification.parameters, result))
            }
            DeclarationKind::Include(signature) => ItemKind::Extend(self.ty(signature)),
            DeclarationKind::Local(hidden, shown) => {
                let shown = self.node(span, TypeKind::Signature(self.declarations(shown)));
                let shown = self.node(span, ExpressionKind::Type(shown));
                let local = self.node(span, ExpressionKind::Let(self.bindings(hidden), shown));
                ItemKind::Extend(self.node(span, TypeKind::Path(local)))
            }
            DeclarationKind::Data(data) => ItemKind::Data(self.data(data)),
            DeclarationKind::Exception(constructor) => {
                ItemKind::Exception(self.constructor(constructor))
            }
            DeclarationKind::Error => return None,
        };
        Some(Node { kind, span })
    }

    fn data(&self, data: tree::Data<'a>) -> ast::Data<'a> {
        ast::Data {
            name: data.name,
            parameters: self.type_parameters(data.parameters),
            constructors: self.each(data.constructors, Self::constructor),
        }
    }

    fn constructor(&self, constructor: tree::Constructor<'a>) -> ast::Constructor<'a> {
        let (mut parameters, mut fields) =
            (constructor.parameters.to_vec(), constructor.fields.to_vec());
        let mut result = constructor.signature;
        while let Some(signature) = result {
            result = Some(match signature.kind {
                tree::TypeKind::Arrow(field, _, rest) => {
                    fields.push(field);
                    rest
                }
                tree::TypeKind::Dependent(parameter @ tree::Parameter::Implicit(..), _, rest) => {
                    parameters.push(parameter);
                    rest
                }
                _ => break,
            });
        }
        let fields = self.each(&fields, |this, field| match this.ty(field) {
            &Node {
                kind: kind @ TypeKind::Path(path),
                ..
            } => this.node(path.span, kind),
            other => other,
        });
        ast::Constructor {
            name: constructor.name,
            parameters: self.parameters(&parameters),
            fields,
            result: result.map(|result| self.ty(result)),
        }
    }
}
