//! Finds what a module makes of a signature's abstract types.
//!
//! The paper finds them while it subtypes (SFORGET), which needs each type's declaration to be
//! visited before its uses. Reading them all off first, as in Rossberg, Russo and Dreyer, *F-ing
//! Modules*, lets the declarations come in any order.

use super::mismatch::mismatch;
use super::{Matched, Mismatch, Reason, Subtyping};
use crate::types::{Binder, Effect, Projection, Root, Shape, Type, TypeVariable};

impl<'a> Subtyping<'a, '_> {
    /// The types for `variables` with which `found` may match `expected`.
    pub fn witnesses(
        &mut self,
        variables: &[TypeVariable<'a>],
        found: Type<'a>,
        expected: Type<'a>,
    ) -> Matched<'a, &'a [Type<'a>]> {
        let roots = self.types.roots(variables, expected);
        let witnesses = roots
            .into_iter()
            .map(|root| self.witness(root, found, expected));
        let witnesses = witnesses.collect::<Matched<Vec<_>>>()?;
        Ok(self.types.slice(&witnesses))
    }

    pub fn witness(
        &mut self,
        root: Root<'a>,
        found: Type<'a>,
        expected: Type<'a>,
    ) -> Matched<'a, Type<'a>> {
        match root.path {
            Some(path) => self.follow(path, found, expected),
            None if self.is_recursive() && root.variable.kind.0.is_empty() => Ok(self.unknown()),
            None => mismatch(found, expected, Reason::Unrooted),
        }
    }

    /// The type in `found` at the end of `path`, as a function of the parameters on the way.
    pub fn follow(
        &mut self,
        path: &[Projection<'a>],
        found: Type<'a>,
        expected: Type<'a>,
    ) -> Matched<'a, Type<'a>> {
        let level = self.assumptions.level;
        let mut parameters = Vec::new();
        let body = self.deeper(|this| this.descend(path, found, expected, &mut parameters))?;
        Ok(self
            .types
            .quantify(Binder::Lambda, &parameters, body, level))
    }

    fn descend(
        &mut self,
        path: &[Projection<'a>],
        found: Type<'a>,
        expected: Type<'a>,
        parameters: &mut Vec<TypeVariable<'a>>,
    ) -> Matched<'a, Type<'a>> {
        let expected = self.types.resolve(expected);
        if let [Projection::Instantiate, rest @ ..] = path {
            let (variables, body) = self.open_if(Binder::Implicit, expected);
            parameters.extend(variables);
            // An implicit functor's types depend on its parameters, as an explicit one's do.
            let found = match self.expose(found).under_implicit() {
                (kinds, own) if kinds.len() == variables.len() => {
                    let arguments = self.types.variables(variables);
                    self.types.instantiate(own, arguments)
                }
                _ => found,
            };
            return self.descend(rest, found, body, parameters);
        }
        let found = self.focus_type(found);
        match (path, found.shape) {
            ([Projection::Field(label), rest @ ..], Shape::Record(_) | Shape::Error) => {
                let part = if found.is_error() {
                    Some(found)
                } else {
                    found.field(*label)
                };
                let (Some(part), Some(wanted)) = (part, expected.field(*label)) else {
                    return mismatch(found, expected, Reason::Missing(*label));
                };
                let witness = self.descend(rest, part, wanted, parameters);
                witness.map_err(|error| error.in_field(*label, part, wanted))
            }
            (
                [Projection::Apply, rest @ ..],
                Shape::Arrow(..) | Shape::Bind(Binder::Functor, ..) | Shape::Error,
            ) => {
                let (variables, arrow) = self.open_if(Binder::Functor, expected);
                parameters.extend(variables);
                let (given, _, wanted) = arrow.arrow();
                let (_, instance) = self
                    .instantiate_functor(found, given)
                    .map_err(Mismatch::nest)?;
                match instance.arrow() {
                    (_, Effect::Impure, _) => mismatch(found, expected, Reason::Impure),
                    (.., result) => self
                        .descend(rest, result, wanted, parameters)
                        .map_err(|error| self.in_result(error, variables, arrow)),
                }
            }
            ([], Shape::Singleton(ty)) if ty.summary.large => mismatch(ty, expected, Reason::Large),
            ([], Shape::Singleton(ty)) => Ok(ty),
            ([], Shape::Error) => Ok(found),
            ([], Shape::Unknown(unknown)) if found.bound().is_none() => {
                let ty = self.unknown();
                let singleton = self.types.singleton(ty);
                self.articulate(unknown, singleton);
                Ok(ty)
            }
            _ => mismatch(found, expected, Reason::Different),
        }
    }

    /// A mismatch in the result of `arrow`, whose parameter has the abstract types `variables`.
    /// If that result is a module, the message is about its field.
    pub(super) fn in_result(
        &mut self,
        mut error: Box<Mismatch<'a>>,
        variables: &[TypeVariable<'a>],
        arrow: Type<'a>,
    ) -> Box<Mismatch<'a>> {
        let (domain, _, result) = arrow.arrow();
        for root in self.types.roots(variables, domain) {
            let labels = root
                .path
                .unwrap_or_default()
                .iter()
                .filter_map(Projection::label);
            let path: Vec<_> = [arrow.hint.get()]
                .into_iter()
                .filter(|name| !name.is_empty())
                .chain(labels)
                .collect();
            if !path.is_empty() {
                root.variable
                    .name
                    .set(self.types.arena.alloc_str(&path.join(".")));
            }
        }
        error.in_result = true;
        if result.summary.holds_types && !error.path.is_empty() {
            error
        } else {
            error.nest()
        }
    }

    /// The type arguments that `function` takes for an argument of type `given`, and the arrow
    /// that it then is.
    pub(super) fn instantiate_functor(
        &mut self,
        function: Type<'a>,
        given: Type<'a>,
    ) -> Matched<'a, (&'a [Type<'a>], Type<'a>)> {
        let Shape::Bind(Binder::Functor, _, body) = function.shape else {
            return Ok((&[], function));
        };
        let (variables, arrow) = self.open_if(Binder::Functor, function);
        let arguments = self.witnesses(variables, given, arrow.arrow().0)?;
        Ok((arguments, self.types.instantiate(body, arguments)))
    }
}
