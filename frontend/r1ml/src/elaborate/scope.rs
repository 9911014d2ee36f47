//! Files, records, signatures and `let`s (LET, EXTENDS, TEXTENDS).
//!
//! In R1ML every name of a scope is entered before any binding is elaborated, and a binding is
//! elaborated when it is first needed. In 1ML each name is entered after its binding.

use std::ops::Range;

use rustc_hash::FxHashMap;
use sheer_source::{Diagnostic, Span};

use super::Elaborator;
use super::binding::{Binding, BindingId, Role};
use super::context::{Context, Names, Position};
use super::seal::Obligation;
use crate::syntax::ast::{Item, ItemKind, Name};
use crate::term::Definition;
use crate::types::{Label, Shape, Type, in_written_order};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct ScopeId(pub usize);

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
    /// The includes that have yet to be elaborated, last first.
    pub includes: Vec<BindingId>,
    pub name_count: usize,
    /// The bindings whose recursive group is not complete, and the one being elaborated.
    pub open: Vec<BindingId>,
    pub active: Option<BindingId>,
    /// How many of its type abbreviations are being elaborated, one for the sake of another.
    pub open_aliases: usize,
    /// The bindings to whose types those abbreviations have made forward references.
    pub promised: Vec<BindingId>,
    pub impurity: Option<Span>,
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

impl<'a> Elaborator<'a> {
    pub(super) fn scope(&mut self, id: ScopeId) -> &mut Scope<'a> {
        &mut self.scopes[id.0]
    }

    /// Makes a scope, and in R1ML enters the names of `items`.
    pub(super) fn start_scope(&mut self, kind: ScopeKind, items: &'a [Item<'a>]) -> ScopeId {
        let id = ScopeId(self.scopes.len());
        let mut context = self.context;
        if context.position == Position::Type {
            context.position = Position::InsideType;
        }
        self.scopes.push(Scope {
            kind,
            context,
            bindings: Vec::new(),
            names: FxHashMap::default(),
            included: FxHashMap::default(),
            includes: Vec::new(),
            name_count: 0,
            open: Vec::new(),
            active: None,
            open_aliases: 0,
            promised: Vec::new(),
            impurity: None,
        });
        if context.is_recursive() {
            for item in items {
                self.add_bindings(id, item)
                    .for_each(|index| self.enter_names(BindingId(index)));
            }
        }
        id
    }

    /// Elaborates all of `items`, beginning with those that meet `obligations`.
    pub(super) fn elaborate_scope(
        &mut self,
        kind: ScopeKind,
        items: &'a [Item<'a>],
        obligations: Vec<Obligation<'a>>,
    ) -> ScopeId {
        let id = self.start_scope(kind, items);
        if self.context.is_recursive() {
            let bindings = self.scope(id).bindings.clone();
            self.assign_obligations(id, &obligations);
            let is_include = |id: &&BindingId| self.bindings[id.0].is_include();
            self.scopes[id.0].includes =
                bindings.iter().rev().filter(is_include).copied().collect();
            while let Some(include) = self.scope(id).includes.pop() {
                self.enter_included(include);
            }
            self.meet_obligations(id, obligations);
            bindings.iter().for_each(|&binding| self.define(binding));
        } else {
            for item in items {
                for binding in self.add_bindings(id, item).map(BindingId) {
                    self.define(binding);
                    self.enter_names(binding);
                    if self.binding(binding).is_include() {
                        self.enter_included(binding);
                    }
                }
            }
        }
        self.impurity = self.impurity.or(self.scopes[id.0].impurity);
        id
    }

    fn add_bindings(&mut self, scope: ScopeId, item: &'a Item<'a>) -> Range<usize> {
        let first = self.bindings.len();
        let whole = BindingId(first);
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
        for role in roles {
            self.scopes[scope.0]
                .bindings
                .push(BindingId(self.bindings.len()));
            self.bindings
                .push(Binding::new(&mut self.types, scope, item, role));
        }
        first..self.bindings.len()
    }

    fn enter_names(&mut self, id: BindingId) {
        let Binding {
            item, role, name, ..
        } = *self.binding(id);
        let mut enter = |name: Name<'a>, label: fn(&'a str) -> Label<'a>| {
            self.enter(id, label(name.text), None, name.span);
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

    /// Elaborates an `include`, and enters the names that it brings.
    fn enter_included(&mut self, id: BindingId) {
        self.define(id);
        let Binding { item, ty, .. } = *self.binding(id);
        if let Shape::Record(fields) = ty.shape {
            for field in in_written_order(fields) {
                self.enter(id, field.label, Some(field.ty), item.span);
            }
        }
    }

    /// Includes are elaborated first, in order, and what one needs may need a name from a later
    /// one. This enters the next include of an enclosing scope, if there is one.
    pub(super) fn include_ahead(&mut self) -> bool {
        let next = self.context.frames().find_map(|frame| match frame.names {
            Names::Scope(scope, _) => self.scopes[scope.0].includes.pop(),
            Names::Local(..) => None,
        });
        next.inspect(|&include| self.enter_included(include))
            .is_some()
    }

    fn enter(
        &mut self,
        binding: BindingId,
        label: Label<'a>,
        included: Option<Type<'a>>,
        span: Span,
    ) {
        let scope = &mut self.scopes[self.bindings[binding.0].scope.0];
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
                if latest.binding.0 < binding.0 {
                    *latest = member;
                }
                None
            }
            _ => scope
                .names
                .insert(label, member)
                .filter(|_| scope.kind == ScopeKind::Signature),
        };
        if let Some(earlier) = earlier {
            scope.names.insert(label, earlier);
            let verb = if scope.kind == ScopeKind::Signature {
                "declared"
            } else {
                "bound"
            };
            let error = Diagnostic::error(format!("`{}` is {verb} twice", label.text))
                .at(span)
                .with_label(earlier.span, format!("it is first {verb} here"));
            let rule =
                "a name is visible in its whole file, record or `let`, so it has one meaning there";
            let is_binding = scope.kind != ScopeKind::Signature;
            let error = if is_binding {
                error.with_note(rule)
            } else {
                error
            };
            let is_let = scope.kind == ScopeKind::Let;
            self.report(if is_let {
                error.with_hint("to bind it anew, start another `let`")
            } else {
                error
            });
        }
    }

    /// The code of a finished scope's bindings.
    pub(super) fn definitions(&self, scope: ScopeId) -> Vec<Definition<'a>> {
        let bindings = self.scopes[scope.0].bindings.iter();
        bindings
            .filter_map(|&binding| self.definition(binding))
            .collect()
    }
}
