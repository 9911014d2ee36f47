//! Making types and type variables.

use std::cell::Cell;

use bumpalo::Bump;
use rustc_hash::FxHashMap;
use sheer_core::Builtin;

use super::{
    Binder, Effect, Field, Flexible, Head, Identity, Kind, Label, Level, Node, Origin, Rigid,
    Shape, Summary, Type, TypeVariable, Unknown,
};
use crate::ast::tuple_label;

/// The table of all types.
pub struct Types<'a> {
    pub arena: &'a Bump,
    interned: FxHashMap<Shape<'a>, Type<'a>>,
    builtins: Vec<TypeVariable<'a>>,
    variable_count: u32,
    /// The clock by which axioms are dated.
    pub axioms_settled: u32,
    /// The type of the constructors of lists, once those are defined.
    pub list_constructors: Type<'a>,
    pub sites: Option<super::Sites>,
    /// The unknowns that have been given bounds. None may stay open past the end of its file.
    pub bounded: Vec<Unknown<'a>>,
}

impl<'a> Types<'a> {
    pub fn new(arena: &'a Bump) -> Self {
        let mut types = Types {
            arena,
            interned: FxHashMap::default(),
            builtins: Vec::new(),
            variable_count: 0,
            axioms_settled: 0,
            bounded: Vec::new(),
            list_constructors: allocate(arena, Shape::Error),
            sites: None,
        };
        for &builtin in Builtin::EVERY {
            let name = arena.alloc_str(&builtin.name().to_lowercase());
            let kind = types.simple_kind(builtin.arity());
            let variable = types.fresh(name, kind, 0, Origin::Builtin(builtin));
            types.builtins.push(variable);
        }
        types
    }

    pub fn slice<T: Copy>(&self, items: &[T]) -> &'a [T] {
        self.arena.alloc_slice_copy(items)
    }

    /// The kind of a constructor that takes `arity` ordinary types.
    pub fn simple_kind(&self, arity: usize) -> Kind<'a> {
        Kind(self.arena.alloc_slice_fill_default(arity))
    }

    /// The number that the next variable will have.
    pub fn next_number(&self) -> u32 {
        self.variable_count + 1
    }

    pub fn fresh(
        &mut self,
        name: &'a str,
        kind: Kind<'a>,
        level: Level,
        origin: Origin,
    ) -> TypeVariable<'a> {
        self.variable_count += 1;
        Identity(self.arena.alloc(Rigid {
            number: self.variable_count,
            name: Cell::new(name),
            kind,
            level: Cell::new(level),
            origin,
            definition: Cell::new(None),
            bound: Cell::new(None),
        }))
    }

    pub fn unknown(&mut self, level: Level) -> Type<'a> {
        let unknown = Identity(self.arena.alloc(Flexible {
            solution: Cell::new(None),
            level: Cell::new(level),
            horizon: Cell::new(u32::MAX),
            bound: Cell::new(None),
            passed_as: Cell::new(0),
        }));
        allocate(self.arena, Shape::Unknown(unknown))
    }

    pub fn make(&mut self, shape: Shape<'a>) -> Type<'a> {
        if let Some(&ty) = self.interned.get(&shape) {
            return ty;
        }
        let ty = allocate(self.arena, shape);
        self.interned.insert(shape, ty);
        ty
    }

    /// As [`Self::make`], remembering what the user called the thing that it binds.
    pub fn make_named(&mut self, shape: Shape<'a>, hint: &'a str) -> Type<'a> {
        let ty = self.make(shape);
        if ty.hint.get().is_empty() {
            ty.hint.set(hint);
        }
        ty
    }

    pub fn error(&mut self) -> Type<'a> {
        self.make(Shape::Error)
    }

    pub fn unit(&mut self) -> Type<'a> {
        self.make(Shape::Record(&[]))
    }

    /// A built-in type, or a built-in constructor as a lambda.
    pub fn builtin(&mut self, builtin: Builtin) -> Type<'a> {
        self.variable(self.builtins[builtin as usize])
    }

    pub fn arrow(&mut self, domain: Type<'a>, effect: Effect, codomain: Type<'a>) -> Type<'a> {
        self.make(Shape::Arrow(domain, effect, codomain))
    }

    /// A curried function whose last arrow has `effect`.
    pub fn curried(&mut self, domains: &[Type<'a>], effect: Effect, result: Type<'a>) -> Type<'a> {
        let step =
            |(codomain, effect), &domain| (self.arrow(domain, effect, codomain), Effect::Pure);
        domains.iter().rfold((result, effect), step).0
    }

    pub fn singleton(&mut self, ty: Type<'a>) -> Type<'a> {
        self.make(Shape::Singleton(ty))
    }

    /// A record, from fields with distinct labels in the order written.
    pub fn record(&mut self, fields: impl IntoIterator<Item = (Label<'a>, Type<'a>)>) -> Type<'a> {
        let numbered = fields.into_iter().zip(0..);
        let mut fields: Vec<_> = numbered
            .map(|((label, ty), position)| Field {
                label,
                position,
                site: self.fresh_site(label),
                ty,
            })
            .collect();
        fields.sort_unstable_by_key(|field| field.label);
        self.make(Shape::Record(self.slice(&fields)))
    }

    pub fn tuple_label(&self, index: usize) -> Label<'a> {
        Label::value(tuple_label(self.arena, index))
    }

    pub fn tuple(&mut self, parts: &[Type<'a>]) -> Type<'a> {
        let labels: Vec<_> = (0..parts.len())
            .map(|index| self.tuple_label(index))
            .collect();
        self.record(labels.into_iter().zip(parts.iter().copied()))
    }

    /// The one type that carries `parts`: a tuple, unless there is just one.
    pub fn payload(&mut self, parts: &[Type<'a>]) -> Type<'a> {
        if let [only] = parts {
            *only
        } else {
            self.tuple(parts)
        }
    }

    pub fn list_type(&mut self, element: Type<'a>) -> Type<'a> {
        match self.list_constructors.under_implicit().1.shape {
            Shape::Constructors { ty, .. } => self.instantiate(ty, &[element]),
            _ => self.error(),
        }
    }

    /// The type of the elements, if `ty` is a list.
    pub fn list_element(&mut self, ty: Type<'a>) -> Option<Type<'a>> {
        let (_, &[element]) = ty.application()? else {
            return None;
        };
        (self.list_type(element) == ty).then_some(element)
    }

    /// A variable as a type, which is a lambda if it has parameters.
    pub fn variable(&mut self, variable: TypeVariable<'a>) -> Type<'a> {
        self.partial(Head::Free(variable), variable.kind, &[])
    }

    pub fn variables(&mut self, variables: &[TypeVariable<'a>]) -> &'a [Type<'a>] {
        self.arena
            .alloc_slice_fill_iter(variables.iter().map(|&variable| self.variable(variable)))
    }

    /// `head` applied to the first of its arguments, as a lambda over the rest.
    pub fn partial(&mut self, head: Head<'a>, kind: Kind<'a>, given: &[Type<'a>]) -> Type<'a> {
        let rest = &kind.0[given.len()..];
        if rest.is_empty() {
            return self.make(Shape::Apply(head, self.slice(given)));
        }
        let head = match head {
            Head::Bound { depth, index } => Head::Bound {
                depth: depth + 1,
                index,
            },
            free => free,
        };
        let mut arguments = given.to_vec();
        for (&kind, index) in rest.iter().zip(0..) {
            arguments.push(self.partial(Head::Bound { depth: 0, index }, kind, &[]));
        }
        let body = self.make(Shape::Apply(head, self.slice(&arguments)));
        self.make(Shape::Bind(Binder::Lambda, rest, body))
    }

    /// Follows solved unknowns and settled forward references at the top of `ty`.
    pub fn resolve(&mut self, start: Type<'a>) -> Type<'a> {
        let mut ty = start;
        loop {
            ty = match ty.shape {
                Shape::Unknown(unknown) if let Some(solution) = unknown.solution.get() => solution,
                Shape::Apply(Head::Free(variable), arguments)
                    if let Some(definition) = variable.definition.get() =>
                {
                    self.apply(definition, arguments)
                }
                _ => break,
            };
        }
        let mut link = start;
        while let (true, Shape::Unknown(unknown)) = (link != ty, link.shape) {
            link = unknown.solution.replace(Some(ty)).unwrap_or(ty);
        }
        ty
    }
}

fn allocate<'a>(arena: &'a Bump, shape: Shape<'a>) -> Type<'a> {
    Identity(arena.alloc(Node {
        shape,
        hint: Cell::new(""),
        summary: summarise(shape),
    }))
}

fn summarise(shape: Shape) -> Summary {
    let mut summary = Summary {
        size: 1,
        ..Summary::default()
    };
    shape.for_each_child(|child| {
        let child = child.summary;
        summary.unsettled |= child.unsettled;
        summary.large |= child.large;
        summary.polymorphic |= child.polymorphic;
        summary.holds_types |= child.holds_types;
        summary.erroneous |= child.erroneous;
        summary.size = summary.size.saturating_add(child.size);
        summary.loose = summary.loose.max(child.loose);
        summary.newest = summary.newest.max(child.newest);
        summary.level = summary.level.max(child.level);
    });
    match shape {
        Shape::Apply(Head::Free(variable), _) => {
            summary.unsettled |= variable.origin == Origin::Forward;
            summary.holds_types = false;
            summary.newest = summary.newest.max(variable.number);
            summary.level = summary.level.max(variable.level.get());
        }
        Shape::Apply(Head::Bound { depth, .. }, _) => summary.loose = summary.loose.max(depth + 1),
        Shape::Unknown(_) => summary.unsettled = true,
        Shape::Arrow(_, effect, codomain) => {
            summary.large |= effect == Effect::Pure;
            summary.holds_types = codomain.summary.holds_types;
        }
        Shape::Singleton(_) => summary.holds_types = true,
        Shape::Wrap(_) => {
            (summary.large, summary.polymorphic, summary.holds_types) = (false, false, false);
        }
        Shape::Bind(binder, ..) => {
            summary.loose = summary.loose.saturating_sub(1);
            summary.large |= !matches!(binder, Binder::Lambda | Binder::Recursive);
            summary.polymorphic |= binder == Binder::Implicit;
        }
        Shape::Constructors { .. } => summary.large = true,
        Shape::Error => summary.erroneous = true,
        Shape::Record(_) | Shape::Exception(_) | Shape::Bounded(..) => {}
    }
    summary
}
