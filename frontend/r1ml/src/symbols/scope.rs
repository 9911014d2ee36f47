//! Scopes, and entering names in them.

use cranelift_entity::entity_impl;
use rustc_hash::FxHashMap;
use sheer_source::{Diagnostic, Span};

use super::{Binding, BindingId, Context, Role, Symbols};
use crate::ast::{Item, ItemKind, Name};
use crate::diagnostics::Diagnostics;
use crate::term::Definition;
use crate::types::{Label, Type, Types};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ScopeId(u32);
entity_impl!(ScopeId);

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ScopeKind {
    Let,
    Record,
    Signature,
    File,
    /// The top of the library, of which only the bindings that are used are elaborated.
    Library,
}

/// Where a scope's name comes from.
#[derive(Clone, Copy)]
pub struct Member<'a> {
    pub binding: BindingId,
    /// If the binding is an `include`, the type of the field that it brings.
    pub included: Option<Type<'a>>,
    /// Its place among the scope's names.
    pub order: usize,
    pub span: Span,
}

pub struct Scope<'a> {
    pub kind: ScopeKind,
    /// What surrounds the scope.
    pub context: Context<'a>,
    pub bindings: Vec<BindingId>,
    pub names: FxHashMap<Label<'a>, Member<'a>>,
    /// What `include` brings. The scope's own names override it.
    pub included: FxHashMap<Label<'a>, Member<'a>>,
    name_count: usize,
}

impl<'a> Scope<'a> {
    /// The visible names, in the order written.
    pub fn members(&self) -> Vec<(Label<'a>, Member<'a>)> {
        let included = self
            .included
            .iter()
            .filter(|(label, _)| !self.names.contains_key(label));
        let mut members: Vec<_> = self
            .names
            .iter()
            .chain(included)
            .map(|(&l, &m)| (l, m))
            .collect();
        members.sort_unstable_by_key(|(_, member)| member.order);
        members
    }
}

impl<'a> Symbols<'a> {
    /// A scope with no bindings yet, which stands in `context`.
    pub fn add_scope(&mut self, kind: ScopeKind, context: Context<'a>) -> ScopeId {
        self.scopes.push(Scope {
            kind,
            context,
            bindings: Vec::new(),
            names: FxHashMap::default(),
            included: FxHashMap::default(),
            name_count: 0,
        })
    }

    /// Has the abstract types that the rest of `scope` makes declared in `hoist`.
    pub fn move_hoist(&mut self, scope: ScopeId, hoist: super::HoistId) {
        self.scopes[scope].context.hoist = hoist;
    }

    /// Adds the bindings that `item` makes, but not yet their names.
    pub fn add_bindings(
        &mut self,
        types: &mut Types<'a>,
        scope: ScopeId,
        item: &'a Item<'a>,
    ) -> Vec<BindingId> {
        let whole = self.bindings.next_key();
        let mut roles = vec![Role::Whole];
        match item.kind {
            ItemKind::Data(_) => roles.push(Role::Constructors(whole)),
            ItemKind::Destructure(pattern, _) => {
                let mut names = pattern.variables();
                // The pattern itself reports a variable that it binds twice.
                names.sort_by_key(|name| name.text);
                names.dedup_by_key(|name| name.text);
                names.sort_by_key(|name| name.span);
                roles.extend(names.into_iter().map(|name| Role::Part(whole, name)));
            }
            _ => {}
        }
        let add = |role| self.bindings.push(Binding::new(types, scope, item, role));
        let added: Vec<_> = roles.into_iter().map(add).collect();
        self.scopes[scope].bindings.extend(&added);
        added
    }

    /// Makes the names that the binding itself spells visible in its scope.
    pub fn enter_names(&mut self, id: BindingId, diagnostics: &mut Diagnostics) {
        let Binding {
            item, role, name, ..
        } = self[id];
        let mut enter = |name: Name<'a>, label: fn(&'a str) -> Label<'a>| {
            diagnostics.extend(self.enter(id, label(name.text), None, name.span).err());
        };
        match (item.kind, role) {
            (ItemKind::Data(data), Role::Constructors(_)) => {
                data.constructors
                    .iter()
                    .for_each(|case| enter(case.name, Label::constructor));
            }
            (ItemKind::Exception(_), _) => enter(name, Label::constructor),
            _ if name.text == "_" => {}
            _ => enter(name, Label::value),
        }
    }

    /// Makes `label` mean the binding, or its field of the type `included`.
    pub fn enter(
        &mut self,
        binding: BindingId,
        label: Label<'a>,
        included: Option<Type<'a>>,
        span: Span,
    ) -> Result<(), Diagnostic> {
        let scope = &mut self.scopes[self.bindings[binding].scope];
        let member = Member {
            binding,
            included,
            order: scope.name_count,
            span,
        };
        scope.name_count += 1;
        let recursive = scope.context.is_recursive();
        let earlier = match included {
            None if recursive => scope.names.insert(label, member),
            Some(_) if recursive => {
                let latest = scope.included.entry(label).or_insert(member);
                if latest.binding < binding {
                    *latest = member;
                }
                None
            }
            _ => scope
                .names
                .insert(label, member)
                .filter(|_| scope.kind == ScopeKind::Signature),
        };
        let Some(earlier) = earlier else {
            return Ok(());
        };
        scope.names.insert(label, earlier);
        Err(bound_twice(label, scope.kind, earlier.span, span))
    }

    /// Whether an `include` of the scope has an error, so that not all its names are known.
    pub fn lacks_names(&self, scope: ScopeId) -> bool {
        let mut bindings = self[scope].bindings.iter().map(|&id| &self[id]);
        bindings.any(|it| it.is_include() && it.state == super::State::Done && it.ty.is_error())
    }

    /// The code of a finished scope's bindings.
    pub fn definitions(&self, scope: ScopeId) -> Vec<Definition<'a>> {
        let bindings = self[scope].bindings.iter();
        // One that hides a variable may have been taken for that, so an early read of it is refused.
        let may_move = |id| self[scope].kind == ScopeKind::Record && !self.hides_variable(id);
        bindings
            .filter_map(|&id| self[id].definition(may_move(id)))
            .collect()
    }
}

fn bound_twice(label: Label, kind: ScopeKind, first: Span, second: Span) -> Diagnostic {
    let error = |verb: &str| {
        Diagnostic::error(format!("`{}` is {verb} twice", label.text))
            .at(second)
            .with_label(first, format!("it is first {verb} here"))
    };
    let rule = "a name is visible in its whole file, record or `let`, so it has one meaning there";
    match kind {
        ScopeKind::Signature => error("declared"),
        ScopeKind::Let => error("bound")
            .with_note(rule)
            .with_hint("to bind it anew, start another `let`"),
        _ => error("bound").with_note(rule),
    }
}
