//! Data types.
//!
//! `data tree a = Leaf | Node ...` binds the type `tree`, and one field for each constructor.
//! Those fields all hold the same value: the functions between `tree a` and the variant of its
//! cases. That is what a signature's `data` asks for, and how an abstract one is built and matched.
//!
//! A definition inside a function takes the function's type variables as its first arguments, so
//! a pure functor's data types are the same whenever its arguments' types are.

use rustc_hash::FxHashSet;
use sheer_source::{Diagnostic, Span};

use crate::ast::{Data, Name, Parameter, PatternKind, TypeKind};
use crate::elaborate::Elaborator;
use crate::symbols::{BindingId, HoistId, Position};
use crate::term::{CONS, DataDefinition, Form, NIL, Typed};
use crate::types::{Binder, Case, Effect, Head, Kind, Origin, Shape, Type, TypeVariable};

/// The name of a data type's parameter, if it is an ordinary type.
fn parameter_name<'a>(parameter: &Parameter<'a>) -> Result<Name<'a>, Span> {
    let pattern = match *parameter {
        Parameter::Explicit(pattern) => pattern,
        Parameter::Implicit(name, _) => return Err(name.span),
    };
    match pattern.kind {
        PatternKind::Annotate(inner, ty) if matches!(ty.kind, TypeKind::Type) => match inner.kind {
            PatternKind::Variable(text) => Ok(Name {
                text,
                span: inner.span,
            }),
            _ => Ok(Name {
                text: "_",
                span: inner.span,
            }),
        },
        _ => Err(pattern.span),
    }
}

impl<'a> Elaborator<'a> {
    /// The binding of a data type's name, in a signature if this is a `declaration`.
    pub fn data_type(&mut self, data: Data<'a>, declaration: bool) -> Typed<'a> {
        let Name { text, span } = data.name;
        if let Some(span) = data
            .parameters
            .iter()
            .find_map(|parameter| parameter_name(parameter).err())
        {
            let error =
                Diagnostic::error("a data type's parameter is a name that stands for a type")
                    .at(span);
            return self.fail(
                error.with_hint(
                    "to depend on a module or a type constructor, define it in a functor",
                ),
            );
        }
        let kind = self.types.simple_kind(data.parameters.len());
        let constructor = if declaration {
            let variable = self.hoist_variable(text, kind);
            self.types.variable(variable)
        } else if self.context.position == Position::Term {
            self.opaque_type(text, kind, span)
        } else {
            return self
                .fail(Diagnostic::error("a data type cannot be defined inside a type").at(span));
        };
        self.type_function(constructor, span)
    }

    /// A type constructor as a value: a pure function from types to a type.
    pub fn type_function(&mut self, constructor: Type<'a>, span: Span) -> Typed<'a> {
        let (parameters, body) = self.subtyping().open_if(Binder::Lambda, constructor);
        let mut ty = self.types.singleton(body);
        for &parameter in parameters.iter().rev() {
            let domain = self.types.variable(parameter);
            let domain = self.types.singleton(domain);
            let arrow = self.types.arrow(domain, Effect::Pure, ty);
            ty = self.types.close(Binder::Functor, &[parameter], arrow);
        }
        Typed {
            term: self
                .materialise(ty, span)
                .unwrap_or(self.types.unit_term(span)),
            ty,
        }
    }

    /// A new data type with no constructors yet, applied to the type variables in scope.
    pub fn opaque_type(&mut self, name: &'a str, own: Kind<'a>, span: Span) -> Type<'a> {
        let enclosing = self.context.parameters;
        let kinds: Vec<_> = enclosing
            .iter()
            .map(|variable| variable.kind)
            .chain(own.0.iter().copied())
            .collect();
        let (kind, level) = (Kind(self.types.slice(&kinds)), self.hoist().level);
        let variable = self.types.fresh(name, kind, level, Origin::Data(span));
        self.hoist().data.push(variable);
        let constructor = self.types.variable(variable);
        let (parameters, _) = self.subtyping().open_if(Binder::Lambda, constructor);
        self.data.insert(
            variable,
            DataDefinition {
                parameters,
                cases: &[],
            },
        );
        let arguments = self.types.variables(enclosing);
        self.types.partial(Head::Free(variable), kind, arguments)
    }

    /// The value that a data type's constructors share. `named` binds the type.
    pub fn constructors(
        &mut self,
        data: Data<'a>,
        named: BindingId,
        declaration: bool,
    ) -> Typed<'a> {
        let span = data.name.span;
        let mut applied = self.reference(named, span);
        let level = self.context.level;
        self.context.level += 1;
        let names: Vec<_> = data
            .parameters
            .iter()
            .filter_map(|it| parameter_name(it).ok())
            .collect();
        let mut parameters = Vec::new();
        for &name in &names {
            parameters.push(self.type_parameter(name));
            let argument = self.types.variable(parameters[parameters.len() - 1]);
            let argument = self.types.type_value(argument, span);
            applied = self.apply_to_value(applied, argument, span);
        }
        let ty = self.denotation(applied, span);
        let Some((variable, _)) = ty.application() else {
            return self.erroneous(span);
        };
        let mut cases: Vec<_> = data
            .constructors
            .iter()
            .zip(0..)
            .map(|(constructor, position)| {
                self.scoped(|this| this.case(constructor, position, &names, &parameters, ty))
            })
            .collect();
        cases.sort_by_key(|case| case.name);
        cases.dedup_by_key(|case| case.name);
        let cases = self.types.slice(&cases);
        if !declaration {
            let parameters = self
                .types
                .slice(&[self.context.parameters, &parameters].concat());
            self.data
                .insert(variable, DataDefinition { parameters, cases });
        }
        let ty = self.types.make(Shape::Constructors {
            ty,
            cases,
            defined: !declaration,
        });
        let ty = self
            .types
            .quantify(Binder::Implicit, &parameters, ty, level);
        Typed {
            term: self.types.term(span, Form::Conversions(ty)),
            ty,
        }
    }

    /// At the end of a body that has `made` abstract types, returns its data types that mention
    /// them: those are new on each call too. The others move to the `outer` body.
    pub fn retire_data(
        &mut self,
        made: &[TypeVariable<'a>],
        outer: HoistId,
    ) -> Vec<TypeVariable<'a>> {
        let mut applicative = std::mem::take(&mut self.hoist().data);
        let mut generative = Vec::new();
        if let Some(oldest) = made
            .iter()
            .chain(&applicative)
            .map(|variable| variable.number)
            .min()
            && !applicative.is_empty()
        {
            let mut local: FxHashSet<_> = made.iter().copied().collect();
            while let Some(index) = applicative.iter().position(|data| {
                let mut fields = self.data[data].cases.iter().flat_map(Case::parts);
                fields.any(|ty| {
                    self.types
                        .free_variables(ty, oldest)
                        .iter()
                        .any(|v| local.contains(v))
                })
            }) {
                local.insert(applicative[index]);
                generative.push(applicative.swap_remove(index));
            }
        }
        let outer = &mut self.hoists[outer.0];
        applicative
            .iter()
            .for_each(|data| data.level.set(outer.level));
        outer.data.extend(applicative);
        generative
    }

    /// Defines the built-in `list`, and returns it as a type constructor.
    pub fn define_list(&mut self) -> Type<'a> {
        let list = self.opaque_type("list", self.types.simple_kind(1), Span::NONE);
        let (parameters, ty) = self.subtyping().open_if(Binder::Lambda, list);
        let element = self.types.variable(parameters[0]);
        let cons = Case::plain(CONS, 1, self.types.slice(&[element, ty]));
        let cases = self.types.slice(&[cons, Case::plain(NIL, 0, &[])]);
        if let Some((variable, _)) = ty.application() {
            self.data
                .insert(variable, DataDefinition { parameters, cases });
        }
        let constructors = self.types.make(Shape::Constructors {
            ty,
            cases,
            defined: true,
        });
        self.types.list_constructors = self.types.close(Binder::Implicit, parameters, constructors);
        list
    }
}
