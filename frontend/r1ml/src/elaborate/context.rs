//! What surrounds the construct being elaborated.

use bumpalo::Bump;
use sheer_source::{Span, with_stack};

use super::binding::BindingId;
use super::scope::ScopeId;
use super::{Elaborator, Typed};
use crate::syntax::Dialect;
use crate::term::{Axioms, Form};
use crate::types::{Binder, Effect, Label, Level, Origin, Shape, Step, Type, TypeVariable};

/// A binding that is referred to before its turn is elaborated in its own context, so contexts
/// are small values that can be kept and entered again.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub environment: Option<&'a Frame<'a>>,
    pub level: Level,
    /// Where new abstract types are declared.
    pub hoist: HoistId,
    pub axioms: Option<&'a Axioms<'a>>,
    /// The type variables of the enclosing functions.
    pub parameters: &'a [TypeVariable<'a>],
    /// How many function bodies enclose this place.
    pub delay: u32,
    pub position: Position,
    pub dialect: Dialect,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Term,
    /// Somewhere inside a type, where nothing is evaluated.
    InsideType,
    /// Where a type is expected.
    Type,
}

pub struct Frame<'a> {
    pub names: Names<'a>,
    pub outer: Option<&'a Frame<'a>>,
    /// How many frames are outside it.
    pub depth: u32,
}

impl<'a> Frame<'a> {
    pub fn new(arena: &'a Bump, names: Names<'a>, outer: Option<&'a Frame<'a>>) -> &'a Self {
        arena.alloc(Frame {
            names,
            outer,
            depth: outer.map_or(0, |outer| outer.depth + 1),
        })
    }
}

#[derive(Clone, Copy)]
pub enum Names<'a> {
    /// A parameter, a pattern's variable or a built-in name. The term's span is where it is bound.
    Local(Label<'a>, Typed<'a>),
    /// A scope, seen from inside one of its bindings or from after them all.
    Scope(ScopeId, Option<BindingId>),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct HoistId(pub usize);

/// The types made in one function body or one signature.
#[derive(Default)]
pub struct Hoist<'a> {
    pub level: Level,
    pub variables: Vec<TypeVariable<'a>>,
    pub data: Vec<TypeVariable<'a>>,
}

impl<'a> Context<'a> {
    pub fn frames(self) -> impl Iterator<Item = &'a Frame<'a>> {
        std::iter::successors(self.environment, |frame| frame.outer)
    }

    pub fn is_recursive(self) -> bool {
        self.dialect == Dialect::Recursive
    }
}

impl<'a> Elaborator<'a> {
    /// Runs `work` in `context`.
    pub(super) fn within<R>(
        &mut self,
        context: Context<'a>,
        work: impl FnOnce(&mut Self) -> R,
    ) -> R {
        let outer = std::mem::replace(&mut self.context, context);
        let result = with_stack(|| work(self));
        self.context = outer;
        result
    }

    /// Runs `work`, and undoes what it does to the context.
    pub(super) fn scoped<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        self.within(self.context, work)
    }

    /// Runs `work` one level deeper.
    pub(super) fn deeper<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        self.within(
            Context {
                level: self.context.level + 1,
                ..self.context
            },
            work,
        )
    }

    pub(super) fn push_names(&mut self, names: Names<'a>) {
        self.context.environment = Some(Frame::new(
            self.types.arena,
            names,
            self.context.environment,
        ));
    }

    pub(super) fn declare_local(&mut self, name: &'a str, value: Typed<'a>) {
        self.push_names(Names::Local(Label::value(name), value));
    }

    /// Brings the type variables of a function into scope.
    pub(super) fn declare_parameters(&mut self, variables: &[TypeVariable<'a>]) {
        if !variables.is_empty() {
            self.context.parameters = self
                .types
                .slice(&[self.context.parameters, variables].concat());
        }
    }

    /// Starts to collect abstract types, at the current level.
    pub(super) fn start_hoist(&mut self) {
        self.context.hoist = HoistId(self.hoists.len());
        self.hoists.push(Hoist {
            level: self.context.level,
            ..Hoist::default()
        });
    }

    pub(super) fn hoist(&mut self) -> &mut Hoist<'a> {
        &mut self.hoists[self.context.hoist.0]
    }

    /// Runs `work`, and returns the abstract types that it makes instead of hoisting them further.
    pub(super) fn collect<R>(
        &mut self,
        work: impl FnOnce(&mut Self) -> R,
    ) -> (Vec<TypeVariable<'a>>, R) {
        let outer = self.context.hoist;
        self.start_hoist();
        let result = work(self);
        let variables = std::mem::take(&mut self.hoist().variables);
        self.context.hoist = outer;
        (variables, result)
    }

    /// The body of `ty` if it is existential, with newly hoisted variables for its own.
    pub(super) fn hoist_existential(
        &mut self,
        ty: Type<'a>,
        origin: Origin,
    ) -> (&'a [TypeVariable<'a>], Type<'a>) {
        if !matches!(ty.shape, Shape::Bind(Binder::Exists, ..)) {
            return (&[], ty);
        }
        let level = self.hoist().level;
        let (variables, body) = self.types.open(ty, level, origin);
        self.hoist().variables.extend(variables);
        for root in self.types.roots(variables, body) {
            if let Some(name) = root
                .path
                .unwrap_or_default()
                .iter()
                .rev()
                .find_map(Step::label)
            {
                root.variable.name.set(name);
            }
        }
        (variables, body)
    }

    /// The contents of `package` if its type is existential, which makes new types (APP, SEAL).
    pub(super) fn open_package(
        &mut self,
        package: Typed<'a>,
        origin: Origin,
        span: Span,
    ) -> Typed<'a> {
        let (variables, ty) = self.hoist_existential(package.ty, origin);
        if variables.is_empty() {
            return package;
        }
        self.perform(Effect::Impure, span);
        Typed {
            term: self
                .types
                .term(span, Form::Open(variables, package.term, package.ty)),
            ty,
        }
    }

    /// Binds `variables` in `body`. The unknowns in it can no longer be solved with them, nor with
    /// anything else deeper than `level`.
    pub(super) fn quantify(
        &mut self,
        binder: Binder,
        variables: &[TypeVariable<'a>],
        body: Type<'a>,
        level: Level,
    ) -> Type<'a> {
        self.types.lower(body, level);
        self.types.close(binder, variables, body)
    }

    /// Applies `value` to unknowns for as long as it is an implicit function, and looks through
    /// the axioms in scope, so that its type shows what kind of thing it is (FTOP, FFORALL).
    pub(super) fn focus(&mut self, mut value: Typed<'a>) -> Typed<'a> {
        loop {
            let ty = self.expose(value.ty);
            let term = self.convert(value.term, value.ty, ty);
            let (kinds, body) = ty.under_implicit();
            if kinds.is_empty() {
                return Typed { term, ty };
            }
            let arguments = self.unknowns(kinds.len());
            let ty = self.types.instantiate(body, arguments);
            value = Typed {
                term: self.types.type_application(term, arguments, ty),
                ty,
            };
        }
    }

    pub(super) fn unknowns(&mut self, count: usize) -> &'a [Type<'a>] {
        self.types
            .arena
            .alloc_slice_fill_with(count, |_| self.unknown())
    }
}
