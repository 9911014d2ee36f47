//! The printers of data types. Each takes those of its parameters:
//!
//! ```text
//! data box a = Full a     gives     fun [a] (print : a -> doc) (Full x) => Show.apply "Full" [print x]
//! ```

use rustc_hash::FxHashSet;

use super::{Available, Writer};
use crate::term::{Branch, Definition, Form, OUT, Refinement, Term, Typed, Variable};
use crate::types::{Binder, Case, Effect, Head, Origin, Shape, Type, TypeVariable};

/// A type whose constructors are known.
#[derive(Clone, Copy)]
pub struct Family<'a> {
    /// What its printer is remembered by.
    pub key: Type<'a>,
    pub parameters: &'a [TypeVariable<'a>],
    /// The type applied to them. They are its last arguments.
    pub instance: Type<'a>,
    pub cases: &'a [Case<'a>],
    /// If it is declared in a signature, the value that its constructors share.
    pub conversions: Option<Term<'a>>,
}

impl<'a> Writer<'a, '_> {
    pub(super) fn family(&mut self, ty: Type<'a>) -> Option<Family<'a>> {
        let (head, arguments) = ty.application()?;
        let definition = match head.origin {
            Origin::Builtin(_) => return None,
            Origin::Data(_) => self.elaborator.data[&head],
            _ => return self.declared_family(head, arguments),
        };
        let types = &mut self.elaborator.types;
        let parameters = types.variables(definition.parameters);
        let instance = types.make(Shape::Apply(Head::Free(head), parameters));
        (!definition.cases.is_empty()).then_some(Family {
            key: instance,
            parameters: definition.parameters,
            instance,
            cases: definition.cases,
            conversions: None,
        })
    }

    /// The printer for `ty`, which is of that family.
    pub(super) fn data_instance(
        &mut self,
        family: Family<'a>,
        ty: Type<'a>,
        available: &mut Available<'a>,
    ) -> Typed<'a> {
        let arguments = ty.application().map_or(&[][..], |it| it.1);
        let arguments = &arguments[arguments.len() - family.parameters.len()..];
        let printer = Form::Variable(self.data_printer(family));
        let mut term = self.elaborator.types.term(self.span, printer);
        if !arguments.is_empty() {
            let instance = Form::TypeApply(term, arguments);
            term = self.elaborator.types.term(self.span, instance);
        }
        let shown = self.shown_parameters(family);
        for (&argument, _) in arguments.iter().zip(shown).filter(|it| it.1) {
            let applied = Form::Apply(term, self.printer(argument, available).term);
            term = self.elaborator.types.term(self.span, applied);
        }
        let ty = (self.elaborator.types).arrow(ty, Effect::Impure, self.document);
        Typed { term, ty }
    }

    /// The type variables that the fields mention.
    fn mentioned(&mut self, cases: &[Case<'a>]) -> Vec<TypeVariable<'a>> {
        let fields = cases.iter().flat_map(|case| case.fields);
        fields
            .flat_map(|&ty| self.elaborator.types.free_variables(ty, 0))
            .collect()
    }

    /// Whether each parameter is a type that a field mentions.
    fn shown_parameters(&mut self, family: Family<'a>) -> Vec<bool> {
        let mentioned = self.mentioned(family.cases);
        let is_shown = |it: &TypeVariable<'a>| it.kind.0.is_empty() && mentioned.contains(it);
        family.parameters.iter().map(is_shown).collect()
    }

    /// Whether one printer can serve the whole program: the type is the same everywhere, and leads
    /// to none whose constructors are reached through a module.
    fn is_shared(&mut self, family: Family<'a>) -> bool {
        let data = family.instance.application().map(|it| it.0);
        if family.conversions.is_some() || data.is_some_and(|it| it.level.get() > 0) {
            return false;
        }
        let (mut pending, mut seen) = (self.mentioned(family.cases), FxHashSet::default());
        while let Some(variable) = pending.pop() {
            match self.elaborator.data.get(&variable).copied() {
                _ if !seen.insert(variable) => {}
                Some(definition) => pending.extend(self.mentioned(definition.cases)),
                None if self.is_declared(variable) => return false,
                None => {}
            }
        }
        true
    }

    fn data_printer(&mut self, family: Family<'a>) -> Variable<'a> {
        let shared = &self.elaborator.printers.shared;
        if let Some(&known) = shared.get(&family.key).or(self.local.get(&family.key)) {
            return known;
        }
        let variable = self.elaborator.types.local(" print", self.span).0;
        let is_shared = self.is_shared(family);
        match is_shared {
            true => self.elaborator.printers.shared.insert(family.key, variable),
            false => self.local.insert(family.key, variable),
        };
        let (opaque, context) = (self.opaque, self.context);
        if is_shared {
            self.context = self.elaborator.context;
        }
        let Typed { term, ty } = self.data_function(family);
        (self.opaque, self.context) = (opaque, context);
        let home = match is_shared {
            true => &mut self.elaborator.program.library,
            false => &mut self.definitions,
        };
        home.push(Definition {
            variable,
            ty,
            term,
            span: self.span,
            optional: true,
            movable: false,
        });
        variable
    }

    fn data_function(&mut self, family: Family<'a>) -> Typed<'a> {
        let shown = self.shown_parameters(family);
        let types = &mut self.elaborator.types;
        let fresh =
            |it: &TypeVariable<'a>| types.fresh(it.name.get(), it.kind, 0, Origin::Parameter);
        let variables: Vec<_> = family.parameters.iter().map(fresh).collect();
        let (variables, arguments) = (types.slice(&variables), types.variables(&variables));
        let instance = types.substitute(family.instance, family.parameters, arguments);
        let (mut available, mut parameters) = (Available::default(), Vec::new());
        for (&argument, _) in arguments.iter().zip(shown).filter(|it| it.1) {
            let (parameter, term) = types.local(" print", self.span);
            let ty = types.arrow(argument, Effect::Impure, self.document);
            available.known.insert(argument, Typed { term, ty });
            parameters.push((parameter, ty));
        }
        let mut function = self.function(instance, Available::default(), |this, value, _| {
            let branch = |case| this.branch(case, family.parameters, arguments, available.clone());
            let branches: Vec<_> = family.cases.iter().map(branch).collect();
            let types = &mut this.elaborator.types;
            let scrutinee = match family.conversions {
                Some(conversions) => types.conversion(conversions, arguments, OUT, value.term),
                None => types.term(this.span, Form::Unroll(value.term)),
            };
            let case = Form::Case(scrutinee, types.slice(&branches), None);
            Typed {
                term: types.term(this.span, case),
                ty: this.document,
            }
        });
        for (parameter, ty) in parameters.into_iter().rev() {
            function = self.lambda(parameter, ty, Effect::Pure, function);
        }
        let types = &mut self.elaborator.types;
        Typed {
            term: types.type_lambda(variables, function.term),
            ty: types.close(Binder::Implicit, variables, function.ty),
        }
    }

    fn branch(
        &mut self,
        case: &Case<'a>,
        parameters: &[TypeVariable<'a>],
        arguments: &[Type<'a>],
        mut available: Available<'a>,
    ) -> Branch<'a> {
        let types = &mut self.elaborator.types;
        let payload = types.open_case(case, &[], 0, Origin::Hidden(self.span));
        let field = |ty| {
            let (variable, term) = types.local(" field", self.span);
            (
                variable,
                Typed {
                    term,
                    ty: types.substitute(ty, parameters, arguments),
                },
            )
        };
        let (variables, fields): (Vec<_>, Vec<_>) = payload.fields.into_iter().map(field).unzip();
        let document = self.application(case.name, &fields, &mut available);
        Branch {
            constructor: case.name,
            refinement: Refinement {
                hidden: payload.hidden,
                equalities: payload.equalities.len(),
                givens: &[],
            },
            fields: self.elaborator.types.slice(&variables),
            body: self
                .elaborator
                .types
                .let_in(&available.bindings, document.term),
        }
    }
}
