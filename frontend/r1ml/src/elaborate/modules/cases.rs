//! The declaration of one constructor, which may hide types and say which instance it builds.
//!
//! A variable that stands alone among the result's arguments is that parameter. Any other argument
//! becomes an equality, and any other variable is hidden:
//!
//! ```text
//! data vec a n = Cons 'b 'm : b -> vec b m -> vec b (succ m)      hides m, and says that n ~ succ m
//! ```

use sheer_source::Diagnostic;

use crate::ast::{Constructor, Name, Parameter, TypeExpression};
use crate::elaborate::Elaborator;
use crate::types::{Binder, Case, Head, Shape, Type, TypeVariable};

impl<'a> Elaborator<'a> {
    /// A case of the data type that is `instance` at its `parameters`, which have these `names`.
    pub fn case(
        &mut self,
        constructor: &Constructor<'a>,
        position: u32,
        names: &[Name<'a>],
        parameters: &[TypeVariable<'a>],
        instance: Type<'a>,
    ) -> Case<'a> {
        // A signature stands alone, so it has variables of its own for the parameters.
        let repeated = names.iter().filter(|_| constructor.result.is_some());
        let mut own: Vec<_> = repeated.map(|&name| self.type_parameter(name)).collect();
        for &parameter in constructor.parameters {
            if let Parameter::Implicit(name, bound) = parameter {
                own.push(self.type_parameter(name));
                let error = |bound: TypeExpression| {
                    Diagnostic::error("a constructor's type variable cannot have a bound")
                        .at(bound.span)
                };
                self.diagnostics.extend(bound.map(error));
            }
        }
        let fields = self.constructor_fields(constructor);
        let arguments = constructor
            .result
            .map(|result| self.result_arguments(result, parameters.len(), instance));
        let (mut universal, mut replacements, mut parts) = (Vec::new(), Vec::new(), Vec::new());
        for (&parameter, &argument) in self
            .types
            .variables(parameters)
            .iter()
            .zip(arguments.unwrap_or_default())
        {
            match argument.application() {
                Some((variable, []))
                    if own.contains(&variable) && !universal.contains(&variable) =>
                {
                    universal.push(variable);
                    replacements.push(parameter);
                }
                _ => parts.extend([parameter, argument]),
            }
        }
        let equalities = parts.len();
        parts.extend(fields);
        if own.is_empty() && equalities == 0 {
            return Case::plain(constructor.name.text, position, fields);
        }
        // In the order in which they are met, so that equal cases are written alike.
        let mut hidden = Vec::new();
        for part in &mut parts {
            *part = self.types.substitute(*part, &universal, &replacements);
            self.types.search(
                *part,
                |_| true,
                |shape| {
                    if let Shape::Apply(Head::Free(variable), _) = shape
                        && own.contains(&variable)
                        && !hidden.contains(&variable)
                    {
                        hidden.push(variable);
                    }
                },
            );
        }
        let parts = parts
            .into_iter()
            .map(|part| self.types.close(Binder::Lambda, &hidden, part));
        let parts: Vec<_> = parts.collect();
        let (equalities, fields) = self.types.slice(&parts).split_at(equalities);
        Case {
            hidden: hidden.len(),
            equalities,
            ..Case::plain(constructor.name.text, position, fields)
        }
    }

    /// The last `count` arguments of `result`, which must otherwise be `instance`.
    fn result_arguments(
        &mut self,
        result: TypeExpression<'a>,
        count: usize,
        instance: Type<'a>,
    ) -> &'a [Type<'a>] {
        let ty = self.full_type(result);
        let ty = self.types.settle(ty);
        let split = |ty: Type<'a>| {
            let (head, arguments) = ty.application()?;
            let (enclosing, own) = arguments.split_at(arguments.len().checked_sub(count)?);
            Some(((head, enclosing), own))
        };
        match (split(ty), split(instance)) {
            (Some((found, own)), Some((wanted, _))) if found == wanted => return own,
            _ if ty.summary.erroneous => {}
            _ => {
                let [found, wanted] = self.show([ty, instance]);
                let error = Diagnostic::error(format!(
                    "a constructor of `{wanted}` cannot build `{found}`"
                ));
                self.report(error.at(result.span));
            }
        }
        &[]
    }

    pub fn constructor_fields(&mut self, constructor: &Constructor<'a>) -> &'a [Type<'a>] {
        let arena = self.types.arena;
        arena.alloc_slice_fill_iter(constructor.fields.iter().map(|field| self.full_type(field)))
    }

    fn full_type(&mut self, written: TypeExpression<'a>) -> Type<'a> {
        let ty = self.small_type(written);
        if self.types.unknowns(ty).is_empty() {
            return ty;
        }
        let error = Diagnostic::error("the type of a constructor's field must be given in full");
        self.fail(error.at(written.span)).ty
    }
}
