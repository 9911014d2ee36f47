//! The paths by which types are known.

use rustc_hash::FxHashSet;
use sheer_core::Builtin;
use sheer_source::with_stack;

use super::Printer;
use crate::syntax::is_operator;
use crate::types::{
    Binder, Effect, Origin, Projection, Shape, Type, TypeVariable, in_written_order, is_tuple,
};

/// How deep in modules to look for a name.
const SEARCH_DEPTH: usize = 4;
/// The size above which even a tuple or a function type is called by its abbreviation.
const WORTH_ABBREVIATING: u16 = 16;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Key<'a> {
    Abbreviation(Type<'a>),
    /// A variable, and those of its arguments that the path does not take.
    Constructor(TypeVariable<'a>, &'a [Type<'a>]),
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Segment<'a> {
    Field(&'a str),
    Apply,
    Anonymous,
    /// Starts a path that is not among the declarations being printed.
    Outside,
}

pub type Path<'a> = Vec<Segment<'a>>;

/// `a` to `z`, and then `a1` and so on.
pub fn letter(index: usize) -> String {
    let letter = char::from(b'a' + (index % 26) as u8);
    if index < 26 {
        letter.into()
    } else {
        format!("{letter}{}", index / 26)
    }
}

/// A name as it is written when it stands alone.
pub fn standalone(name: &str) -> String {
    if is_operator(name) {
        format!("({name})")
    } else {
        name.into()
    }
}

/// Whether `path` starts with the text of an application, such as `(Set Int)`.
pub fn is_application(path: &[Segment]) -> bool {
    matches!(path, [Segment::Field(name), ..] if name.starts_with('('))
}

/// How many of its last arguments a type with this path is written with.
fn trailing_applications(path: &[Segment]) -> usize {
    path.iter()
        .rev()
        .take_while(|&&segment| segment == Segment::Apply)
        .count()
}

impl<'a> Printer<'a, '_> {
    /// Learns the types that `name`, of type `ty`, leads to. Of two paths, the shorter is kept.
    pub fn learn(&mut self, name: &'a str, ty: Type<'a>) {
        if ty.summary.holds_types {
            let ty = self.types.settle(ty);
            if self.indent.is_none() {
                self.outside.insert(name, ty);
            }
            self.at(Segment::Field(name), |this| {
                if matches!(ty.shape, Shape::Record(_)) && !is_application(&this.here) {
                    this.modules.push((this.here.clone(), ty));
                }
                this.explore(ty, &mut FxHashSet::default())
            });
        }
    }

    /// Learns the results of the functors in the parameter at the current path, whose type is `ty`.
    pub(super) fn learn_functors(&mut self, ty: Type<'a>) {
        let Shape::Record(fields) = ty.shape else {
            return self.learn_functor(ty);
        };
        for field in fields.iter().filter(|field| field.ty.summary.holds_types) {
            self.at(Segment::Field(field.label.text), |this| {
                this.learn_functor(field.ty)
            });
        }
    }

    fn explore(&mut self, ty: Type<'a>, seen: &mut FxHashSet<Type<'a>>) {
        match ty.shape {
            Shape::Record(fields) if self.here.len() < SEARCH_DEPTH && seen.insert(ty) => {
                for field in in_written_order(fields)
                    .into_iter()
                    .filter(|field| field.ty.summary.holds_types)
                {
                    self.at(Segment::Field(field.label.text), |this| {
                        this.explore(field.ty, seen)
                    });
                }
            }
            _ => self.learn_here(ty),
        }
    }

    /// Gives the current path to the type or type constructor whose own type is `ty`.
    pub(super) fn learn_here(&mut self, ty: Type<'a>) {
        let Some((parameters, denoted)) = self.type_definition(ty) else {
            return self.learn_functor(ty);
        };
        let parameters = self.types.variables(&parameters);
        let key = match (denoted.application(), denoted.shape) {
            (Some((variable, arguments)), _) => {
                let Some(fixed) = arguments.strip_suffix(parameters) else {
                    return;
                };
                let is_plain = matches!(variable.origin, Origin::Builtin(_) | Origin::Data(_))
                    && !fixed.is_empty();
                if matches!(variable.origin, Origin::Builtin(_))
                    || is_plain && variable.name.get() != self.last_label()
                {
                    return;
                }
                Key::Constructor(variable, fixed)
            }
            _ if !parameters.is_empty() => return,
            (_, Shape::Record(fields)) if !is_tuple(fields) => Key::Abbreviation(denoted),
            (_, Shape::Bind(Binder::Exists, _, body))
                if matches!(body.shape, Shape::Singleton(_)) =>
            {
                return;
            }
            (_, Shape::Bind(..) | Shape::Wrap(_)) => Key::Abbreviation(denoted),
            _ if denoted.summary.size > WORTH_ABBREVIATING => Key::Abbreviation(denoted),
            _ => return,
        };
        let mut path = self.here.clone();
        path.extend(parameters.iter().map(|_| Segment::Apply));
        let cost = |path: &Path| {
            let renamed = matches!(key, Key::Constructor(variable, _) if !path.contains(&Segment::Field(variable.name.get())));
            let length = path
                .iter()
                .filter(|&&segment| segment != Segment::Outside)
                .count();
            // In a signature, any path through modules alone is better than an application.
            let mut steps = path[..path.len() - trailing_applications(path)].iter();
            let is_indirect = is_application(path)
                || steps.any(|step| matches!(step, Segment::Apply | Segment::Anonymous));
            (
                renamed,
                is_indirect && self.indent.is_some(),
                length,
                is_application(path),
            )
        };
        let is_declared =
            matches!(key, Key::Constructor(variable, _) if self.declared.contains(&variable));
        if self
            .names
            .get(&key)
            .is_none_or(|known| !is_declared && cost(&path) < cost(known))
        {
            self.names.insert(key, path);
        }
    }

    /// Has `ty` written in full, if the abbreviation that it is known by ends with `label`.
    pub fn spell_out(&mut self, ty: Type<'a>, label: &'a str) {
        let key = Key::Abbreviation(self.types.settle(ty));
        if self.names.get(&key).and_then(|path| path.last()) == Some(&Segment::Field(label)) {
            self.names.remove(&key);
        }
    }

    fn last_label(&self) -> &'a str {
        if let Some(Segment::Field(label)) = self.here.last() {
            label
        } else {
            ""
        }
    }

    /// If a value of type `ty` is a type, or a function from types to one: its parameters and that type.
    pub(super) fn type_definition(
        &mut self,
        mut ty: Type<'a>,
    ) -> Option<(Vec<TypeVariable<'a>>, Type<'a>)> {
        let mut parameters = Vec::new();
        while let Shape::Bind(Binder::Functor, [kind], arrow) = ty.shape {
            let (domain, Effect::Pure, _) = arrow.arrow() else {
                return None;
            };
            if !matches!(domain.shape, Shape::Singleton(_)) || !kind.0.is_empty() {
                return None;
            }
            let (variables, opened) = self.types.open(ty, 0, Origin::Parameter);
            variables[0].name.set(arrow.hint.get());
            parameters.push(variables[0]);
            ty = opened.arrow().2;
        }
        if let Shape::Singleton(denoted) = ty.shape {
            Some((parameters, denoted))
        } else {
            None
        }
    }

    /// Names each of `variables` after its root in `ty`, which is what the current path leads to.
    pub(super) fn declare(&mut self, variables: &[TypeVariable<'a>], ty: Type<'a>) {
        for root in self.types.roots(variables, ty) {
            let Some(steps) = root.path else { continue };
            let mut path = self.here.clone();
            path.extend(steps.iter().filter_map(|step| match step {
                Projection::Field(label) => Some(Segment::Field(label.text)),
                Projection::Apply => Some(Segment::Apply),
                Projection::Instantiate => None,
            }));
            self.declared.insert(root.variable);
            self.names
                .insert(Key::Constructor(root.variable, &[]), path);
        }
    }

    /// Whether the current path is the root of the variable that `ty` applies.
    pub(super) fn is_declared_here(&self, ty: Type<'a>) -> bool {
        ty.application().is_some_and(|(variable, _)| {
            self.declared.contains(&variable)
                && self.names.get(&Key::Constructor(variable, &[])) == Some(&self.here)
        })
    }

    /// A name for a parameter: `wanted` if that is free, else `stem` or a letter.
    pub(super) fn fresh_name(&mut self, wanted: &'a str, stem: &str) -> &'a str {
        let numbered = (0..).map(|index| match (stem, index) {
            ("", _) => letter(index),
            (_, 0) => stem.into(),
            _ => format!("{stem}{index}"),
        });
        let numbered = numbered.map(|name| &*self.types.arena.alloc_str(&name));
        let is_free = |name: &&'a str| {
            !name.is_empty() && !self.parameters.contains(name) && !self.would_hide(name)
        };
        let name = std::iter::once(wanted)
            .chain(numbered)
            .find(is_free)
            .unwrap_or_default();
        self.parameters.push(name);
        name
    }

    pub(super) fn name_parameters(&mut self, variables: &[TypeVariable<'a>]) -> Vec<&'a str> {
        variables
            .iter()
            .map(|&variable| {
                variable.name.set(self.fresh_name(variable.name.get(), ""));
                variable.name.get()
            })
            .collect()
    }

    /// What to call `ty`, and the arguments to write after that.
    pub(super) fn name_of(&mut self, ty: Type<'a>) -> Option<(String, &'a [Type<'a>])> {
        let Some((variable, arguments)) = ty.application() else {
            let path = self.names.get(&Key::Abbreviation(ty))?.clone();
            return Some((self.relative(&path)?, &[]));
        };
        (0..=arguments.len()).rev().find_map(|fixed| {
            let path = self
                .names
                .get(&Key::Constructor(variable, &arguments[..fixed]))?
                .clone();
            let written = trailing_applications(&path).min(arguments.len());
            Some((
                self.relative(&path)?,
                &arguments[arguments.len() - written..],
            ))
        })
    }

    /// The name of a type constructor that is passed as an argument.
    pub(super) fn constructor_name(&mut self, lambda: Type<'a>) -> Option<String> {
        let (variables, body) = with_stack(|| self.types.open(lambda, 0, Origin::Parameter));
        let (name, arguments) = self.name_of(body).or_else(|| self.bare_name(body))?;
        (arguments == self.types.variables(variables)).then_some(name)
    }

    /// The last resort, for a variable to which no path leads.
    pub(super) fn bare_name(&mut self, ty: Type<'a>) -> Option<(String, &'a [Type<'a>])> {
        let (variable, arguments) = ty.application()?;
        let name = match (variable.name.get(), variable.origin) {
            ("", _) => return None,
            (_, Origin::Builtin(Builtin::Bytes)) => self.unhidden("Bytes", None) + ".t",
            (_, Origin::Builtin(builtin))
                if !Builtin::ALL.contains(&builtin) && builtin.arity() == 0 =>
            {
                self.unhidden(builtin.name(), None) + ".t"
            }
            (name, Origin::Builtin(_)) => self.unhidden(name, None),
            (name, Origin::Hidden(_)) => name.into(),
            (name, _) => standalone(name),
        };
        Some((name, arguments))
    }

    /// `path` as it is written here, unless it goes through something that has no name.
    pub(super) fn relative(&mut self, path: &[Segment<'a>]) -> Option<String> {
        let path = &path[..path.len() - trailing_applications(path)];
        let shared = path.iter().zip(&self.here).take_while(|(a, b)| a == b);
        let shared = shared.count().min(path.len().checked_sub(1)?);
        let (depth, rest) = match path {
            [Segment::Outside, rest @ ..] => (None, rest),
            _ => (Some(shared), &path[shared..]),
        };
        let labels = rest.iter().map(|segment| match *segment {
            Segment::Field(label) => Some(label),
            _ => None,
        });
        let labels = labels.collect::<Option<Vec<_>>>()?;
        let (&first, others) = labels.split_first()?;
        if is_application(path) && self.is_captured(first) {
            return None;
        }
        let first = self.unhidden(first, depth);
        Some(
            others
                .iter()
                .fold(first, |path, label| path + "." + &standalone(label)),
        )
    }
}
