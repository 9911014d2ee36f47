//! Entering and leaving contexts, and hoisting abstract types to their top.

use sheer_source::{Span, with_stack};

use super::Elaborator;
use crate::symbols::{Context, Frame, HoistId, Names};
use crate::term::{Form, Typed};
use crate::types::{Binder, Effect, Label, Level, Origin, Projection, Shape, Type, TypeVariable};

/// The types made in one function body or one signature.
#[derive(Default)]
pub struct Hoist<'a> {
    pub level: Level,
    pub variables: Vec<TypeVariable<'a>>,
    pub data: Vec<TypeVariable<'a>>,
}

impl<'a> Elaborator<'a> {
    /// Runs `work` in `context`.
    pub fn within<R>(&mut self, context: Context<'a>, work: impl FnOnce(&mut Self) -> R) -> R {
        let outer = std::mem::replace(&mut self.context, context);
        let result = with_stack(|| work(self));
        self.context = outer;
        result
    }

    /// Runs `work`, and undoes what it does to the context.
    pub fn scoped<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        self.within(self.context, work)
    }

    /// Runs `work` one level deeper.
    pub fn deeper<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        self.within(
            Context {
                level: self.context.level + 1,
                ..self.context
            },
            work,
        )
    }

    pub fn push_names(&mut self, names: Names<'a>) {
        self.context.environment = Some(Frame::new(
            self.types.arena,
            names,
            self.context.environment,
        ));
    }

    pub fn declare_local(&mut self, name: &'a str, value: Typed<'a>) {
        self.note_local(name, value);
        self.push_names(Names::Local(Label::value(name), value));
    }

    /// Brings the type variables of a function into scope.
    pub fn declare_parameters(&mut self, variables: &[TypeVariable<'a>]) {
        if !variables.is_empty() {
            self.context.parameters = self
                .types
                .slice(&[self.context.parameters, variables].concat());
        }
    }

    /// Starts to collect abstract types, at the current level.
    pub fn start_hoist(&mut self) {
        self.context.hoist = HoistId(self.hoists.len());
        self.hoists.push(Hoist {
            level: self.context.level,
            ..Hoist::default()
        });
    }

    pub fn hoist(&mut self) -> &mut Hoist<'a> {
        &mut self.hoists[self.context.hoist.0]
    }

    /// Runs `work`, and returns the abstract types that it makes instead of hoisting them further.
    pub fn collect<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> (Vec<TypeVariable<'a>>, R) {
        let outer = self.context.hoist;
        self.start_hoist();
        let result = work(self);
        let variables = std::mem::take(&mut self.hoist().variables);
        self.context.hoist = outer;
        (variables, result)
    }

    /// The body of `ty` if it is existential, with newly hoisted variables for its own.
    pub fn hoist_existential(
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
                .find_map(Projection::label)
            {
                root.variable.name.set(name);
            }
        }
        (variables, body)
    }

    /// The contents of `package` if its type is existential, which makes new types (APP, SEAL).
    pub fn open_package(&mut self, package: Typed<'a>, origin: Origin, span: Span) -> Typed<'a> {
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
}
