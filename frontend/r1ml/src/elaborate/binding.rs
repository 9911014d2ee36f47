//! Elaborates each binding when it is first needed (figure 7.6).
//!
//! A binding with annotations has a header, which is elaborated apart from its right side and is
//! all that a reference needs. Without them a reference needs the right side, and references that
//! lead in a circle make a recursive group, which is found as in Tarjan's algorithm.

use sheer_source::{Diagnostic, Span};

use super::context::{Context, Frame, Names};
use super::expression::Goal;
use super::forward::Forward;
use super::function::Header;
use super::scope::{ScopeId, ScopeKind};
use super::seal::Obligation;
use super::{Elaborator, Typed};
use crate::syntax::ast::{Expression, ExpressionKind, Item, ItemKind, Name, TypeExpression};
use crate::term::{Definition, Term, Variable};
use crate::types::{Effect, Label, Origin, Shape, Type, TypeVariable, Types};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct BindingId(pub usize);

/// Which part of its item a binding is.
#[derive(Clone, Copy)]
pub enum Role<'a> {
    Whole,
    /// The constructors of the data type that the other binding names.
    Constructors(BindingId),
    /// One variable of the pattern that the other binding matches.
    Part(BindingId, Name<'a>),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum State {
    Waiting,
    InHeader,
    HeaderKnown,
    InBody,
    /// Its right side is elaborated, but others in its recursive group are not.
    BodyKnown,
    Done,
}

pub struct Binding<'a> {
    pub scope: ScopeId,
    pub item: &'a Item<'a>,
    pub role: Role<'a>,
    pub name: Name<'a>,
    pub variable: Variable<'a>,
    pub state: State,
    pub term: Term<'a>,
    pub ty: Type<'a>,
    /// Whether `term` is a path that stands in for every reference.
    pub inlined: bool,
    pub impure: bool,
    /// Its type according to its annotations, if they say everything.
    pub declared: Option<Type<'a>>,
    /// The type that references from inside its own group have assumed.
    pub assumed: Option<Type<'a>>,
    pub header: Option<Box<Header<'a>>>,
    /// The abstract types that its annotation makes.
    pub sealed: &'a [TypeVariable<'a>],
    pub obligations: Vec<Obligation<'a>>,
    pub forwards: Vec<Forward<'a>>,
    /// References made before it was done, each with the type at which it was made.
    pub early_uses: Vec<Typed<'a>>,
    /// The earliest place in its scope's open bindings that it reaches.
    pub reach: usize,
    /// How many selections were waiting when its header was begun.
    pub first_selection: usize,
}

impl<'a> Binding<'a> {
    pub fn new(types: &mut Types<'a>, scope: ScopeId, item: &'a Item<'a>, role: Role<'a>) -> Self {
        use ItemKind::*;
        let name = match (item.kind, role) {
            (_, Role::Part(_, name)) => name,
            (Bind(name, _) | Alias(name, _) | Seal(name, ..) | Declare(name, _), _) => name,
            (Data(data), _) => data.name,
            (Exception(constructor), _) => constructor.name,
            _ => Name {
                text: "_",
                span: item.span,
            },
        };
        let (variable, term) = types.local(name.text, name.span);
        Binding {
            scope,
            item,
            role,
            name,
            variable,
            state: State::Waiting,
            term,
            ty: types.error(),
            inlined: false,
            impure: false,
            declared: None,
            assumed: None,
            header: None,
            sealed: &[],
            obligations: Vec::new(),
            forwards: Vec::new(),
            early_uses: Vec::new(),
            reach: usize::MAX,
            first_selection: 0,
        }
    }

    pub fn is_include(&self) -> bool {
        matches!(self.item.kind, ItemKind::Include(_) | ItemKind::Extend(_))
    }

    /// Whether its right side may mean it by its name.
    pub fn sees_itself(&self) -> bool {
        match self.item.kind {
            ItemKind::Bind(_, value) => matches!(value.kind, ExpressionKind::Function(_)),
            ItemKind::Alias(..) | ItemKind::Declare(..) | ItemKind::Destructure(..) => false,
            _ => true,
        }
    }
}

impl<'a> Elaborator<'a> {
    pub(super) fn binding(&mut self, id: BindingId) -> &mut Binding<'a> {
        &mut self.bindings[id.0]
    }

    /// The environment after all the bindings of `scope`.
    pub(super) fn view(&self, scope: ScopeId) -> Option<&'a Frame<'a>> {
        let outer = self.scopes[scope.0].context.environment;
        Some(Frame::new(
            self.types.arena,
            Names::Scope(scope, None),
            outer,
        ))
    }

    /// Runs `work` where the binding stands, and charges its effects to the binding.
    fn inside_binding<R>(&mut self, id: BindingId, work: impl FnOnce(&mut Self) -> R) -> R {
        let scope = self.binding(id).scope;
        let outer = self.scope(scope).context;
        let generalised = self.scope(scope).kind != ScopeKind::Signature;
        let context = Context {
            level: outer.level + u32::from(generalised),
            ..outer
        };
        let (result, impurity) = self.within(context, |this| {
            this.push_names(Names::Scope(scope, Some(id)));
            this.observe(work)
        });
        self.binding(id).impure |= impurity.is_some();
        self.scope(scope).impurity = self.scope(scope).impurity.or(impurity);
        result
    }

    /// Elaborates what the binding's annotations say of it (LWHITEDECL).
    pub(super) fn elaborate_header(&mut self, id: BindingId) {
        if self.binding(id).state != State::Waiting {
            return;
        }
        self.binding(id).state = State::InHeader;
        self.binding(id).first_selection = self.selections.len();
        self.inside_binding(id, |this| match this.binding(id).item.kind {
            ItemKind::Seal(_, ty, value) => this.seal_header(id, ty, value),
            ItemKind::Bind(_, value) if let ExpressionKind::Function(function) = value.kind => {
                let header = this.header(function, None, value.span);
                this.binding(id).declared = this.declared_type(&header);
                this.binding(id).header = Some(Box::new(header));
            }
            _ => {}
        });
        self.binding(id).state = State::HeaderKnown;
    }

    fn seal_header(
        &mut self,
        id: BindingId,
        annotation: TypeExpression<'a>,
        value: Expression<'a>,
    ) {
        let signature = self.closed_type(annotation);
        let name = self.binding(id).name;
        let (sealed, ty) = self.hoist_existential(signature, Origin::Sealed(name.span));
        self.settle_forwards(id, ty);
        if !sealed.is_empty() {
            self.annotations.insert(ty, annotation.span);
        }
        let complete = self.types.unknowns(ty).is_empty();
        let scope = self.binding(id).scope;
        let binding = self.binding(id);
        (binding.sealed, binding.assumed, binding.declared) =
            (sealed, Some(ty), complete.then_some(ty));
        if let ExpressionKind::Import(path) = value.kind
            && complete
            && self.scope(scope).kind == ScopeKind::File
        {
            let term = self.defer_import(path, sealed, ty, value.span);
            let binding = self.binding(id);
            (binding.term, binding.inlined) = (term, true);
        }
    }

    /// Elaborates the binding unless that has begun, and finishes its group if that is complete.
    pub(super) fn define(&mut self, id: BindingId) {
        self.elaborate_header(id);
        if self.binding(id).state != State::HeaderKnown {
            return;
        }
        let scope = self.binding(id).scope;
        let start = self.mark(id);
        self.scope(scope).open.push(id);
        let caller = self.scope(scope).active.replace(id);
        (self.binding(id).state, self.binding(id).reach) = (State::InBody, start.open);

        let aliases = self.scope(scope).open_aliases;
        let is_alias = matches!(self.binding(id).item.kind, ItemKind::Alias(..));
        self.scope(scope).open_aliases = if is_alias { aliases + 1 } else { 0 };
        let Typed { term, ty } = self.inside_binding(id, |this| this.right_side(id));
        self.scope(scope).open_aliases = aliases;

        let binding = self.binding(id);
        (binding.term, binding.ty, binding.state) = (term, ty, State::BodyKnown);
        let complete = binding.reach == start.open;
        self.scope(scope).active = caller;
        if complete {
            self.finish_group(scope, start);
        } else {
            self.depend_on(id);
        }
        if aliases == 0 {
            for promised in std::mem::take(&mut self.scope(scope).promised) {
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
        } = *self.binding(id);
        let declaration = self.scope(scope).kind == ScopeKind::Signature;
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
            (ItemKind::Bind(..), _) if self.binding(id).header.is_some() => {
                return self.bound_function(id);
            }
            (ItemKind::Bind(_, value), _) if let ExpressionKind::Structure(items) = value.kind => {
                let obligations = std::mem::take(&mut self.binding(id).obligations);
                self.structure(items, obligations, value.span)
            }
            (ItemKind::Bind(_, value) | ItemKind::Alias(_, value), _) => self.infer(value),
            (ItemKind::Do(effect), _) => self.discard(effect),
            (ItemKind::Destructure(pattern, value), _) => self.destructure_binding(pattern, value),
            (ItemKind::Include(module), _) => {
                let included = self.infer_module(module);
                self.includable(included, module.span)
            }
            (ItemKind::Extend(signature), _) => {
                let included = Typed {
                    ty: self.open_type(signature),
                    term: self.binding(id).term,
                };
                self.includable(included, signature.span)
            }
            (ItemKind::Declare(_, ty), _) => Typed {
                ty: self.declaration(id, ty),
                term: self.binding(id).term,
            },
        };
        // LWHITE'
        match self.binding(id).assumed {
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
            sealed,
            assumed,
            inlined,
            term,
            ty,
            name,
            ..
        } = *self.binding(id);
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

    fn includable(&mut self, module: Typed<'a>, span: Span) -> Typed<'a> {
        let module = self.focus(module);
        if let Shape::Record(_) | Shape::Error = module.ty.shape {
            return module;
        }
        let [ty] = self.show([module.ty]);
        let error = Diagnostic::error("only a record or its signature can be included");
        let error = error.with_label(span, format!("here the type is `{ty}`"));
        self.fail(match module.ty.shape {
            Shape::Unknown(_) => {
                error.with_hint("its fields must be known by here; annotate it with its type")
            }
            _ => error,
        })
    }

    /// The code of a finished binding, unless its references have no need of it.
    pub(super) fn definition(&self, id: BindingId) -> Option<Definition<'a>> {
        let Binding {
            variable,
            ty,
            term,
            item,
            inlined,
            ..
        } = self.bindings[id.0];
        let optional = match item.kind {
            ItemKind::Data(_) => true,
            ItemKind::Alias(..) => !self.bindings[id.0].impure,
            _ => false,
        };
        (!inlined).then_some(Definition {
            variable,
            ty,
            term,
            span: item.span,
            optional,
        })
    }
}
