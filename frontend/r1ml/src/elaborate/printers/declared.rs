//! Finds the constructors of a type that is abstract, but that a signature declares with `data`.
//! They are a field of some module in scope.

use rustc_hash::{FxHashMap, FxHashSet};
use sheer_source::with_stack;

use super::Writer;
use super::data::Family;
use crate::symbols::{Binding, BindingId, Names, State};
use crate::term::Typed;
use crate::types::{Binder, Label, Origin, Shape, Type, TypeVariable, Types};

/// Where the program's bindings hold the constructors of each such type.
pub type Declarations<'a> = FxHashMap<TypeVariable<'a>, Vec<(BindingId, Vec<Label<'a>>)>>;

/// The declared data types in a module, each with the path to one of its constructors.
fn declared_in<'a>(
    types: &mut Types<'a>,
    module: Type<'a>,
    seen: &mut FxHashSet<Type<'a>>,
) -> Vec<(TypeVariable<'a>, Vec<Label<'a>>)> {
    let module = types.resolve(module);
    if !seen.insert(module) {
        return Vec::new();
    }
    match module.under_implicit().1.shape {
        Shape::Constructors {
            ty, defined: false, ..
        } => {
            let head = types.settle(ty).application();
            Vec::from_iter(head.map(|(head, _)| (head, Vec::new())))
        }
        Shape::Record(fields)
            if module.summary.holds_types && module.under_implicit().0.is_empty() =>
        {
            let mut found = Vec::new();
            for field in fields {
                let inner = with_stack(|| declared_in(types, field.ty, seen)).into_iter();
                found.extend(inner.map(|(head, path)| (head, [vec![field.label], path].concat())));
            }
            found
        }
        _ => Vec::new(),
    }
}

impl<'a> Writer<'a, '_> {
    fn declarations(&mut self) -> &Declarations<'a> {
        let elaborator = &mut *self.elaborator;
        elaborator.printers.declarations.get_or_insert_with(|| {
            let (mut all, bindings) = (Declarations::default(), elaborator.symbols.all_bindings());
            for (id, binding) in bindings.filter(|it| it.1.state == State::Done) {
                let seen = &mut FxHashSet::default();
                for (head, path) in declared_in(&mut elaborator.types, binding.ty, seen) {
                    all.entry(head).or_default().push((id, path));
                }
            }
            all
        })
    }

    pub(super) fn is_declared(&mut self, head: TypeVariable<'a>) -> bool {
        self.declarations().contains_key(&head)
    }

    /// A printer does not read the module that it stands in. Nor does an exception's read a later
    /// one, which would put the two on a cycle that the program does not have.
    fn may_read(&self, binding: &Binding) -> bool {
        let (item, place) = (binding.item.span, self.span);
        let is_own = |names| matches!(names, Names::Scope(scope, _) if scope == binding.scope);
        self.context.frames().any(|frame| is_own(frame.names))
            && !(item.start <= place.start && place.end <= item.end)
            && (self.may_look_ahead || item.end <= place.start)
    }

    pub(super) fn declared_family(
        &mut self,
        head: TypeVariable<'a>,
        arguments: &[Type<'a>],
    ) -> Option<Family<'a>> {
        let mut places = Vec::new();
        for frame in self.context.frames() {
            if let Names::Local(_, module) = frame.names {
                let seen = &mut FxHashSet::default();
                let found = declared_in(&mut self.elaborator.types, module.ty, seen).into_iter();
                places.extend(found.filter(|it| it.0 == head).map(|it| (module, it.1)));
            }
        }
        let mut bindings = self.declarations().get(&head).cloned().unwrap_or_default();
        bindings.retain(|it| self.may_read(&self.elaborator.symbols[it.0]));
        for (id, path) in bindings {
            places.push((self.elaborator.reference(id, self.span), path));
        }
        (places.iter()).find_map(|(module, path)| self.family_at(*module, path, arguments))
    }

    /// The family of the constructor at `path`, if a type with these arguments is of it.
    fn family_at(
        &mut self,
        mut field: Typed<'a>,
        path: &[Label<'a>],
        arguments: &[Type<'a>],
    ) -> Option<Family<'a>> {
        let types = &mut self.elaborator.types;
        for &label in path {
            field = Typed {
                term: types.select(field.term, label, self.span),
                ty: types.resolve(field.ty).field(label)?,
            };
        }
        let key = types.settle(field.ty);
        let (parameters, body) = match key.shape {
            Shape::Bind(Binder::Implicit, ..) => types.open(key, 0, Origin::Parameter),
            _ => (&[][..], key),
        };
        let Shape::Constructors { ty, cases, .. } = body.shape else {
            return None;
        };
        let fixed = arguments.len().checked_sub(parameters.len())?;
        (ty.application()?.1.get(..fixed)? == &arguments[..fixed]).then_some(Family {
            key,
            parameters,
            instance: ty,
            cases,
            conversions: Some(field.term),
        })
    }
}
