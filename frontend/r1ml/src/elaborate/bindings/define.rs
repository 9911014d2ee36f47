//! Elaborates each binding when it is first needed (figure 7.6).
//!
//! A binding with annotations has a header, which is elaborated apart from its right side and is
//! all that a reference needs. Without them a reference needs the right side, and references that
//! lead in a circle make a recursive group, which is found as in Tarjan's algorithm.

use sheer_source::{Diagnostic, Span};

use super::BindingProgress;
use crate::ast::{Expression, ExpressionKind, ItemKind, TypeExpression};
use crate::elaborate::Elaborator;
use crate::elaborate::expressions::Goal;
use crate::symbols::{Binding, BindingId, Context, Names, Role, ScopeKind, State};
use crate::term::{Form, Typed};
use crate::types::{Effect, Label, Origin, Shape};

impl<'a> Elaborator<'a> {
    /// Runs `work` where the binding stands, and charges its effects to the binding.
    fn inside_binding<R>(&mut self, id: BindingId, work: impl FnOnce(&mut Self) -> R) -> R {
        let scope = self.symbols[id].scope;
        let outer = self.symbols[scope].context;
        let generalised = self.symbols[scope].kind != ScopeKind::Signature;
        let context = Context {
            level: outer.level + u32::from(generalised),
            ..outer
        };
        let (result, impurity) = self.within(context, |this| {
            this.push_names(Names::Scope(scope, Some(id)));
            this.observe(work)
        });
        self.symbols[id].impure |= impurity.is_some();
        self.progress.scopes[scope].impurity = self.progress.scopes[scope].impurity.or(impurity);
        result
    }

    /// Elaborates what the binding's annotations say of it (LWHITEDECL).
    pub fn elaborate_header(&mut self, id: BindingId) {
        if self.symbols[id].state != State::Waiting {
            return;
        }
        self.symbols[id].state = State::InHeader;
        self.progress.bindings[id].first_postponed = self.postponed.len();
        self.inside_binding(id, |this| match this.symbols[id].item.kind {
            ItemKind::Seal(_, ty, value) => this.seal_header(id, ty, value),
            ItemKind::Bind(_, value) if let ExpressionKind::Function(function) = value.kind => {
                let header = this.header(function, None, value.span);
                this.symbols[id].declared = this.declared_type(&header);
                this.progress.bindings[id].header = Some(Box::new(header));
            }
            _ => {}
        });
        self.symbols[id].state = State::HeaderKnown;
    }

    fn seal_header(
        &mut self,
        id: BindingId,
        annotation: TypeExpression<'a>,
        value: Expression<'a>,
    ) {
        let signature = self.closed_type(annotation);
        let name = self.symbols[id].name;
        let (sealed, ty) = self.hoist_existential(signature, Origin::Sealed(name.span));
        self.settle_forwards(id, ty);
        if !sealed.is_empty() {
            self.provenance.note_annotation(ty, annotation.span);
        }
        let complete = self.types.unknowns(ty).is_empty();
        let scope = self.symbols[id].scope;
        self.symbols[id].declared = complete.then_some(ty);
        (
            self.progress.bindings[id].sealed,
            self.progress.bindings[id].assumed,
        ) = (sealed, Some(ty));
        if let ExpressionKind::Import(path) = value.kind
            && complete
            && self.symbols[scope].kind == ScopeKind::File
        {
            let term = self.defer_import(path, sealed, ty, value.span);
            let binding = &mut self.symbols[id];
            (binding.term, binding.inlined) = (term, true);
        }
    }

    /// Elaborates the binding unless that has begun, and finishes its group if that is complete.
    pub fn define(&mut self, id: BindingId) {
        self.elaborate_header(id);
        if self.symbols[id].state != State::HeaderKnown {
            return;
        }
        let scope = self.symbols[id].scope;
        let start = self.mark(id);
        self.progress.scopes[scope].open.push(id);
        let caller = self.progress.scopes[scope].active.replace(id);
        (self.symbols[id].state, self.progress.bindings[id].low_link) = (State::InBody, start.open);

        let aliases = self.progress.scopes[scope].open_aliases;
        let is_alias = matches!(self.symbols[id].item.kind, ItemKind::Alias(..));
        self.progress.scopes[scope].open_aliases = if is_alias { aliases + 1 } else { 0 };
        let Typed { term, ty } = self.inside_binding(id, |this| this.right_side(id));
        self.progress.scopes[scope].open_aliases = aliases;

        let binding = &mut self.symbols[id];
        (binding.term, binding.ty, binding.state) = (term, ty, State::BodyKnown);
        // What the rest of a record refers to may belong to this group.
        if self.awaits_include(start.postponed) {
            self.resume_postponed(start.postponed);
        }
        let complete = self.progress.bindings[id].low_link == start.open;
        self.progress.scopes[scope].active = caller;
        if complete {
            self.finish_group(scope, start);
        } else {
            self.depend_on(id);
        }
        if aliases == 0 {
            for promised in std::mem::take(&mut self.progress.scopes[scope].promised) {
                self.elaborate_header(promised);
            }
        }
    }

    fn right_side(&mut self, id: BindingId) -> Typed<'a> {
        let Binding {
            item,
            role,
            name,
            scope,
            ..
        } = self.symbols[id];
        let declaration = self.symbols[scope].kind == ScopeKind::Signature;
        let value = match (item.kind, role) {
            (_, Role::Part(whole, _)) => {
                let whole = self.reference(whole, name.span);
                self.select(whole, name, Label::value(name.text))
            }
            (ItemKind::Data(data), Role::Constructors(ty)) => {
                self.constructors(data, ty, declaration)
            }
            (ItemKind::Data(data), _) => self.data_type(data, declaration),
            (ItemKind::Exception(constructor), _) => self.exception(constructor, declaration),
            (ItemKind::Seal(_, _, value), _) => return self.sealed_right_side(id, value),
            (ItemKind::Bind(..), _) if self.progress.bindings[id].header.is_some() => {
                return self.bound_function(id);
            }
            (ItemKind::Bind(_, value) | ItemKind::Alias(_, value), _) => {
                let obligations = std::mem::take(&mut self.progress.bindings[id].obligations);
                self.implementation(value, obligations)
            }
            (ItemKind::Do(effect), _) => self.discard(effect),
            (ItemKind::Destructure(pattern, value), _) => self.destructure_binding(pattern, value),
            (ItemKind::Include(module), _) => {
                let included = match std::mem::take(&mut self.progress.bindings[id].obligations) {
                    obligations if obligations.is_empty() => self.infer_module(module),
                    obligations => self.implementation(module, obligations),
                };
                let included = self.focus(included);
                match included.ty.shape {
                    Shape::Unknown(_) if self.progress.scopes[scope].may_wait => Typed {
                        term: self.types.term(module.span, Form::Let(&[], included.term)),
                        ..included
                    },
                    _ => self.includable(included, module.span),
                }
            }
            (ItemKind::Extend(signature), _) => {
                let included = Typed {
                    ty: self.open_type(signature),
                    term: self.symbols[id].term,
                };
                self.includable(included, signature.span)
            }
            (ItemKind::Declare(_, ty), _) => Typed {
                ty: self.declaration(id, ty),
                term: self.symbols[id].term,
            },
        };
        // LWHITE'
        match self.progress.bindings[id].assumed {
            Some(ty) => Typed {
                term: self.fit(value, ty, name.span),
                ty,
            },
            None => value,
        }
    }

    /// VALANN
    fn sealed_right_side(&mut self, id: BindingId, value: Expression<'a>) -> Typed<'a> {
        let Binding {
            inlined,
            term,
            ty,
            name,
            ..
        } = self.symbols[id];
        let BindingProgress {
            sealed, assumed, ..
        } = self.progress.bindings[id];
        let ty = assumed.unwrap_or(ty);
        let term = match sealed {
            _ if inlined => term,
            [] => self.check(value, ty),
            _ => {
                self.perform(Effect::Impure, name.span);
                self.elaborate(value, &mut Goal::Seal(sealed, ty))
            }
        };
        Typed { term, ty }
    }

    pub fn includable(&mut self, module: Typed<'a>, span: Span) -> Typed<'a> {
        let mut module = self.focus(module);
        if let Shape::Unknown(unknown) = module.ty.shape
            && unknown.is_passed_whole()
        {
            unknown.close();
            module.ty = self.types.resolve(module.ty);
        }
        if let Shape::Record(_) | Shape::Error = module.ty.shape {
            return module;
        }
        let [ty] = self.show([module.ty]);
        let error = Diagnostic::error("only a record or its signature can be included");
        let error = error.with_label(span, format!("here the type is `{ty}`"));
        self.fail(match module.ty.shape {
            shape if matches!(shape, Shape::Unknown(_)) || module.ty.bound().is_some() => error
                .with_hint("all its fields must be known; annotate it, or change a field with `{record with field = value}`"),
            _ => error,
        })
    }
}
