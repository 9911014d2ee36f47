//! Names such as `(Set Int).t`, for the types that applicative functors return.

use super::names::{Path, Segment};
use super::{Precedence, Printer};
use crate::types::{Binder, Effect, Field, Label, Origin, Projection, Shape, Type, TypeVariable};

/// Where a type is in the result of a functor whose parameter has only abstract types of its own.
#[derive(Clone)]
pub struct FunctorResult<'a> {
    pub functor: Path<'a>,
    /// The labels of the parameter's types.
    parameters: Vec<&'a str>,
    /// All the parameter's fields.
    fields: &'a [Field<'a>],
    /// The labels that lead from the result to the type.
    labels: Vec<&'a str>,
}

fn labels<'a>(path: &[Projection<'a>]) -> Vec<&'a str> {
    path.iter().map_while(Projection::label).collect()
}

impl<'a> Printer<'a, '_> {
    /// If what the current path leads to is such a functor, learns the types that it returns.
    pub(super) fn learn_functor(&mut self, ty: Type<'a>) {
        let Shape::Bind(Binder::Functor, ..) = ty.shape else {
            return;
        };
        let (variables, arrow) = self.types.open(ty, 0, Origin::Parameter);
        let (domain, Effect::Pure, _) = arrow.arrow() else {
            return;
        };
        let simple = |root: crate::types::Root<'a>| match root.path {
            Some([Projection::Field(label)]) => Some(label.text),
            _ => None,
        };
        let parameters = self.types.roots(variables, domain).into_iter().map(simple);
        let Some(parameters) = parameters.collect::<Option<Vec<_>>>() else {
            return;
        };
        let mentioned: Vec<TypeVariable> = self.types.free_variables(ty, 0);
        for root in self.types.roots(&mentioned, ty) {
            if let Some([Projection::Apply, rest @ ..]) = root.path
                && !matches!(root.variable.origin, Origin::Builtin(_))
                && !labels(rest).is_empty()
            {
                let result = FunctorResult {
                    functor: self.here.clone(),
                    parameters: parameters.clone(),
                    fields: match domain.shape {
                        Shape::Record(fields) => fields,
                        _ => &[],
                    },
                    labels: labels(rest),
                };
                self.results.entry(root.variable).or_insert(result);
            }
        }
    }

    /// `ty` as a path through an application, and the arguments to write after that.
    pub(super) fn name_by_functor(&mut self, ty: Type<'a>) -> Option<(String, &'a [Type<'a>])> {
        let (variable, arguments) = ty.application()?;
        let FunctorResult {
            functor,
            parameters,
            fields,
            labels,
        } = self.results.get(&variable)?.clone();
        let (given, rest) = arguments.split_at_checked(parameters.len())?;
        let functor = self.relative(&functor)?;
        let shown: Vec<_> = given.iter().map(|&argument| self.aside(argument)).collect();
        let module = |(shown, label): (&String, &&str)| {
            Some(shown.strip_suffix(label)?.strip_suffix('.')?.to_owned())
        };
        let modules: Vec<_> = shown.iter().zip(&parameters).map(module).collect();
        let argument = match &modules[..] {
            [Some(first), others @ ..]
                if others.iter().all(|other| other.as_ref() == Some(first)) =>
            {
                first.clone()
            }
            _ if let Some(module) = self.module_with(fields, &parameters, given) => module,
            _ => {
                let fields = parameters
                    .iter()
                    .zip(shown)
                    .map(|(label, ty)| format!("type {label} = {ty}"));
                format!("{{{}}}", fields.collect::<Vec<_>>().join("; "))
            }
        };
        Some((format!("({functor} {argument}).{}", labels.join(".")), rest))
    }

    /// For a signature, which must give a functor a whole argument: a module that has these
    /// `fields`, and these `types` at these `labels`.
    fn module_with(
        &mut self,
        fields: &[Field<'a>],
        labels: &[&'a str],
        types: &[Type<'a>],
    ) -> Option<String> {
        if self.indent.is_none() || fields.len() == labels.len() {
            return None;
        }
        let fits = |module: Type<'a>| {
            let has_type = |(&label, &ty): (&&'a str, &Type<'a>)| {
                module
                    .field(Label::value(label))
                    .is_some_and(|field| field.shape == Shape::Singleton(ty))
            };
            labels.iter().zip(types).all(has_type)
                && fields
                    .iter()
                    .all(|field| module.field(field.label).is_some())
        };
        let (path, _) = self
            .modules
            .iter()
            .find(|(_, module)| fits(*module))?
            .clone();
        self.relative(&path)
    }

    /// Whether `ty` comes from applying a functor to a module that cannot be written here.
    pub(super) fn is_nameless(&mut self, ty: Type<'a>) -> bool {
        let result = ty
            .application()
            .and_then(|(variable, _)| self.results.get(&variable));
        result.is_some_and(|result| result.fields.len() > result.parameters.len())
            && self.name_of(ty).is_none()
            && self
                .name_by_functor(ty)
                .is_some_and(|(name, _)| name.contains('{'))
    }

    /// `ty` as text, without adding it to what is being printed.
    fn aside(&mut self, ty: Type<'a>) -> String {
        let start = self.text.len();
        // What is printed around it counts towards the limit, which ends a deep nest of these.
        self.push("(F {type t = ");
        let own = self.text.len();
        self.at(Segment::Anonymous, |this| {
            this.invariant(ty, Precedence::Arrow)
        });
        let text = self.text.split_off(own);
        self.text.truncate(start);
        text
    }
}
