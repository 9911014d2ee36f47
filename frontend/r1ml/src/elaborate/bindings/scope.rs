//! Files, records, signatures and `let`s (LET, EXTENDS, TEXTENDS).
//!
//! In R1ML every name of a scope is entered before any binding is elaborated, and a binding is
//! elaborated when it is first needed. In 1ML each name is entered after its binding.

use sheer_source::Span;

use crate::ast::Item;
use crate::elaborate::Elaborator;
use crate::elaborate::modules::obligations::Obligation;
use crate::symbols::{Binding, BindingId, Context, Frame, Names, Position, ScopeId, ScopeKind};
use crate::term::Term;
use crate::types::{Shape, in_written_order};

impl<'a> Elaborator<'a> {
    /// Makes a scope, and in R1ML enters the names of `items`.
    pub fn start_scope(&mut self, kind: ScopeKind, items: &'a [Item<'a>]) -> ScopeId {
        let mut context = self.context;
        if context.position == Position::Type {
            context.position = Position::InsideType;
        }
        let id = self.symbols.add_scope(kind, context);
        self.note_scope(id);
        if context.is_recursive() {
            for item in items {
                for binding in self.symbols.add_bindings(&mut self.types, id, item) {
                    self.symbols.enter_names(binding, &mut self.diagnostics);
                }
            }
        }
        id
    }

    /// The environment after all the bindings of `scope`.
    pub fn view(&self, scope: ScopeId) -> Option<&'a Frame<'a>> {
        let outer = self.symbols[scope].context.environment;
        Some(Frame::new(
            self.types.arena,
            Names::Scope(scope, None),
            outer,
        ))
    }

    pub fn elaborate_scope(&mut self, kind: ScopeKind, items: &'a [Item<'a>]) -> ScopeId {
        let id = self.start_scope(kind, items);
        self.open_scope(id, items, Vec::new());
        self.finish_scope(id);
        id
    }

    /// Elaborates what must come first: in R1ML the includes and what meets `obligations`, and in
    /// 1ML everything. The other bindings can then be referred to.
    pub fn open_scope(
        &mut self,
        id: ScopeId,
        items: &'a [Item<'a>],
        obligations: Vec<Obligation<'a>>,
    ) {
        if self.context.is_recursive() {
            let bindings = self.symbols[id].bindings.iter().rev();
            let is_include = |&&id: &&BindingId| self.symbols[id].is_include();
            self.progress.scopes[id].includes = bindings.filter(is_include).copied().collect();
            self.assign_obligations(id, &obligations);
            while let Some(include) = self.progress.scopes[id].includes.pop() {
                self.enter_included(include);
            }
            self.meet_obligations(id, obligations);
        } else {
            for item in items {
                for binding in self.symbols.add_bindings(&mut self.types, id, item) {
                    self.define(binding);
                    self.symbols.enter_names(binding, &mut self.diagnostics);
                    if self.symbols[binding].is_include() {
                        self.enter_included(binding);
                    }
                }
            }
        }
    }

    pub fn finish_scope(&mut self, id: ScopeId) {
        for binding in self.symbols[id].bindings.clone() {
            self.define(binding);
        }
        self.impurity = self.impurity.or(self.progress.scopes[id].impurity);
    }

    /// The `let` whose bindings are `scope`. Its `body` must finish the scope, unless that is done.
    pub fn let_in(
        &mut self,
        scope: ScopeId,
        span: Span,
        body: impl FnOnce(&mut Self) -> Term<'a>,
    ) -> Term<'a> {
        let context = Context {
            environment: self.view(scope),
            ..self.context
        };
        let body = self.within(context, body);
        self.expect_uses(scope, span);
        self.types.block(&self.symbols.definitions(scope), body)
    }

    /// Elaborates an `include`, and enters the names that it brings.
    pub fn enter_included(&mut self, id: BindingId) {
        self.define(id);
        let Binding { item, ty, .. } = self.symbols[id];
        if let Shape::Record(fields) = self.types.resolve(ty).shape {
            for field in in_written_order(fields) {
                let entered = self
                    .symbols
                    .enter(id, field.label, Some(field.ty), item.span);
                self.diagnostics.extend(entered.err());
            }
        }
    }

    /// Includes are elaborated first, in order, and what one needs may need a name from a later
    /// one. This enters the next include of an enclosing scope, if there is one.
    pub fn include_ahead(&mut self) -> bool {
        let next = self.context.frames().find_map(|frame| match frame.names {
            Names::Scope(scope, _) => self.progress.scopes[scope].includes.pop(),
            Names::Local(..) => None,
        });
        next.inspect(|&include| self.enter_included(include))
            .is_some()
    }
}
