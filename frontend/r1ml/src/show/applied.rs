//! Names such as `(Set Int).t`, for the types that applicative functors return.

use super::names::{Path, Segment};
use super::{Precedence, Printer};
use crate::types::{Binder, Effect, Origin, Shape, Step, Type, TypeVariable};

/// Where a type is in the result of a functor whose parameter has only abstract types of its own.
#[derive(Clone)]
pub struct FunctorResult<'a> {
    functor: Path<'a>,
    /// The labels of the parameter's types.
    parameters: Vec<&'a str>,
    /// The labels that lead from the result to the type.
    labels: Vec<&'a str>,
}

fn labels<'a>(path: &[Step<'a>]) -> Vec<&'a str> {
    path.iter().map_while(Step::label).collect()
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
            Some([Step::Field(label)]) => Some(label.text),
            _ => None,
        };
        let parameters = self.types.roots(variables, domain).into_iter().map(simple);
        let Some(parameters) = parameters.collect::<Option<Vec<_>>>() else {
            return;
        };
        let mentioned: Vec<TypeVariable> = self.types.free_variables(ty, 0);
        for root in self.types.roots(&mentioned, ty) {
            if let Some([Step::Apply, rest @ ..]) = root.path
                && !matches!(root.variable.origin, Origin::Builtin(_))
                && !labels(rest).is_empty()
            {
                let result = FunctorResult {
                    functor: self.here.clone(),
                    parameters: parameters.clone(),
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
