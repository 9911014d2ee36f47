//! Where a signature declares each of its abstract types.
//!
//! In `{type t; M : {type u a}}`, the root of the first variable is the field `t`, and that of the
//! second is reached by the field `M`, the field `u` and an application. Matching a module against
//! the signature reads each variable's meaning off the same path in the module.

use rustc_hash::{FxHashMap, FxHashSet};
use sheer_source::with_stack;

use super::{Binder, Effect, Label, Origin, Shape, Type, TypeVariable, Types, in_written_order};

/// One step of a path into a signature.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Projection<'a> {
    Field(Label<'a>),
    /// To the result of a pure function.
    Apply,
    /// Under an implicit quantifier.
    Instantiate,
}

impl<'a> Projection<'a> {
    /// The name of the field, if this step is to one.
    pub fn label(&self) -> Option<&'a str> {
        if let Projection::Field(label) = self {
            Some(label.text)
        } else {
            None
        }
    }
}

/// A variable, and the path to its declaration if it has one.
#[derive(Clone, Copy)]
pub struct Root<'a> {
    pub variable: TypeVariable<'a>,
    pub path: Option<&'a [Projection<'a>]>,
}

#[derive(Default)]
struct Search<'a> {
    paths: FxHashMap<TypeVariable<'a>, Option<&'a [Projection<'a>]>>,
    oldest: u32,
    seen: FxHashSet<(Type<'a>, usize)>,
    path: Vec<Projection<'a>>,
    parameters: Vec<Type<'a>>,
}

impl<'a> Types<'a> {
    /// The root of each of `variables` in `ty`.
    pub fn roots(&mut self, variables: &[TypeVariable<'a>], ty: Type<'a>) -> Vec<Root<'a>> {
        let Some(oldest) = variables.iter().map(|variable| variable.number).min() else {
            return Vec::new();
        };
        let paths = variables.iter().map(|&variable| (variable, None)).collect();
        let mut search = Search {
            paths,
            oldest,
            ..Search::default()
        };
        self.find_roots(ty, &mut search);
        variables
            .iter()
            .map(|&variable| Root {
                variable,
                path: search.paths[&variable],
            })
            .collect()
    }

    /// `variables` in the order of their roots' paths, so that signatures that differ only in the
    /// order of their declarations quantify alike.
    pub fn in_root_order(
        &mut self,
        variables: &[TypeVariable<'a>],
        ty: Type<'a>,
    ) -> &'a [TypeVariable<'a>] {
        if variables.len() < 2 {
            return self.slice(variables);
        }
        let mut roots = self.roots(variables, ty);
        roots.sort_by_key(|root| (root.path.is_none(), root.path));
        self.arena
            .alloc_slice_fill_iter(roots.iter().map(|root| root.variable))
    }

    fn find_roots(&mut self, ty: Type<'a>, search: &mut Search<'a>) {
        let ty = self.resolve(ty);
        let recent = ty.summary.unsettled || ty.summary.newest >= search.oldest;
        if !ty.summary.holds_types || !recent || !search.seen.insert((ty, search.parameters.len()))
        {
            return;
        }
        match ty.shape {
            Shape::Singleton(inner) => {
                if let Some((variable, arguments)) = self.settle(inner).application()
                    && arguments == search.parameters
                    && let Some(path @ None) = search.paths.get_mut(&variable)
                {
                    *path = Some(self.slice(&search.path));
                }
            }
            Shape::Record(fields) => {
                for field in in_written_order(fields) {
                    self.descend(Projection::Field(field.label), field.ty, search);
                }
            }
            Shape::Arrow(_, Effect::Pure, codomain) => {
                self.descend(Projection::Apply, codomain, search)
            }
            Shape::Bind(binder @ (Binder::Functor | Binder::Implicit), ..) => {
                let (variables, body) = self.open(ty, 0, Origin::Parameter);
                let outer = search.parameters.len();
                search.parameters.extend(self.variables(variables));
                match binder {
                    Binder::Functor => self.find_roots(body, search),
                    _ => self.descend(Projection::Instantiate, body, search),
                }
                search.parameters.truncate(outer);
            }
            _ => {}
        }
    }

    fn descend(&mut self, step: Projection<'a>, ty: Type<'a>, search: &mut Search<'a>) {
        search.path.push(step);
        with_stack(|| self.find_roots(ty, search));
        search.path.pop();
    }
}
