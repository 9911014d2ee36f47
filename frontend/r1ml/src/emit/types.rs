//! Semantic types as Core types.
//!
//! A type as a value is `{}`, `wrap T` is `T`, and a data type is a newtype of a variant.

use rustc_hash::{FxHashMap, FxHashSet};
use sheer_core::{self as core, Purity};
use sheer_source::{Name, Span, with_stack};

use super::{Emitter, purity};
use crate::term::{INTO, OUT};
use crate::types::{Binder, Case, Effect, Head, Kind, Label, Origin, Shape, Type, TypeVariable};

#[derive(Default)]
pub struct Translations<'a> {
    types: FxHashMap<Type<'a>, core::Type>,
    pub variables: FxHashMap<TypeVariable<'a>, core::TypeVar>,
    /// The types that are shared with other units, and mention no variable.
    pub closed: FxHashMap<TypeVariable<'a>, core::Type>,
    /// Each data type, applied to the abstract types that its fields mention.
    data: FxHashMap<TypeVariable<'a>, core::Type>,
    undefined: Vec<(TypeVariable<'a>, core::Data)>,
    /// The free variables of each data type's fields, its parameters aside.
    mentions: FxHashMap<TypeVariable<'a>, Vec<TypeVariable<'a>>>,
    /// The variant that each instance of a data type unrolls to.
    unrolled: FxHashMap<core::Type, core::Type>,
    variants: FxHashMap<(Type<'a>, Vec<core::Type>), core::Type>,
}

impl<'a> Emitter<'a, '_> {
    pub(super) fn label(&mut self, label: Label<'a>) -> Name {
        self.program.names.intern(&label.in_core())
    }

    fn kind(&mut self, kind: Kind<'a>) -> core::Kind {
        kind.0.iter().rfold(core::Kind::TYPE, |result, &parameter| {
            let parameter = self.kind(parameter);
            self.program.types.kind_arrow(parameter, result)
        })
    }

    /// A new Core variable with the name and kind of `variable`.
    pub(super) fn fresh_like(&mut self, variable: TypeVariable<'a>) -> core::TypeVar {
        let kind = self.kind(variable.kind);
        let name = Some(variable.name.get()).filter(|name| !name.is_empty());
        self.program.fresh_type_var(name.unwrap_or("t"), kind)
    }

    pub(super) fn type_variable(&mut self, variable: TypeVariable<'a>) -> core::TypeVar {
        if let Some(&var) = self.translations.variables.get(&variable) {
            return var;
        }
        let var = self.fresh_like(variable);
        self.translations.variables.insert(variable, var);
        var
    }

    pub(super) fn type_variables(&mut self, variables: &[TypeVariable<'a>]) -> Vec<core::TypeVar> {
        variables
            .iter()
            .map(|&variable| self.type_variable(variable))
            .collect()
    }

    pub(super) fn all(&mut self, types: &[Type<'a>]) -> Vec<core::Type> {
        types.iter().map(|&ty| self.ty(ty)).collect()
    }

    pub(super) fn ty(&mut self, ty: Type<'a>) -> core::Type {
        let ty = self.types.resolve(ty);
        if let Some(&translation) = self.translations.types.get(&ty) {
            return translation;
        }
        let translation = with_stack(|| self.translate(ty));
        self.translations.types.insert(ty, translation);
        translation
    }

    fn translate(&mut self, ty: Type<'a>) -> core::Type {
        match ty.shape {
            Shape::Apply(Head::Free(variable), arguments) => {
                let (head, arguments) = (self.head(variable), self.all(arguments));
                self.program.types.apply(head, &arguments)
            }
            Shape::Apply(Head::Bound { .. }, _) | Shape::Bounded(..) => {
                unreachable!("binders are opened on the way in")
            }
            Shape::Unknown(_) | Shape::Singleton(_) | Shape::Error => core::Type::UNIT,
            Shape::Arrow(domain, effect, codomain) => {
                let (domain, codomain) = (self.ty(domain), self.ty(codomain));
                self.program.types.arrow(purity(effect), domain, codomain)
            }
            Shape::Record(fields) => {
                let fields: Vec<_> = fields
                    .iter()
                    .map(|field| (self.label(field.label), self.ty(field.ty)))
                    .collect();
                self.program.types.record(fields)
            }
            Shape::Wrap(contents) => self.ty(contents),
            Shape::Bind(binder, ..) => {
                let (variables, mut body) = self.types.open(ty, 0, Origin::Parameter);
                for &variable in variables.iter().rev() {
                    if let Some((_, accessors)) = self.types.accessors(variable) {
                        body = self.types.arrow(accessors, Effect::Pure, body);
                    }
                }
                let (vars, body) = (self.type_variables(variables), self.ty(body));
                match binder {
                    Binder::Implicit | Binder::Functor => self.program.types.forall(&vars, body),
                    Binder::Exists => self.program.types.exists(&vars, body),
                    Binder::Lambda => self.program.types.lambda(&vars, body),
                    Binder::Recursive => self.program.types.rec(vars[0], body),
                }
            }
            Shape::Constructors { ty, cases, .. } => {
                let (ty, variant) = (self.ty(ty), self.variant(cases));
                let mut field = |label, from, to| {
                    (
                        self.program.names.intern(label),
                        self.program.types.arrow(Purity::Pure, from, to),
                    )
                };
                let fields = [field(INTO, variant, ty), field(OUT, ty, variant)];
                self.program.types.record(fields)
            }
            Shape::Exception(fields) => {
                let payload = self.types.payload(fields);
                let payload = self.ty(payload);
                self.program.types.apply(core::Type::TAG, &[payload])
            }
        }
    }

    fn head(&mut self, variable: TypeVariable<'a>) -> core::Type {
        match variable.origin {
            Origin::Builtin(builtin) => core::Type::builtin(builtin),
            _ if let Some(&shared) = self.translations.closed.get(&variable) => shared,
            Origin::Data(span) => self.data(variable, span),
            _ => {
                let var = self.type_variable(variable);
                self.program.types.var(var)
            }
        }
    }

    fn variant(&mut self, cases: &[Case<'a>]) -> core::Type {
        let constructor = |case: &Case<'a>| {
            let payload = self.types.open_case(case, &[], 0, Origin::Parameter);
            core::Constructor {
                label: self.program.names.intern(case.name),
                hidden: self.type_variables(payload.hidden),
                equalities: payload
                    .equalities
                    .iter()
                    .map(|&(a, b)| (self.ty(a), self.ty(b)))
                    .collect(),
                fields: self.all(&payload.fields),
            }
        };
        let constructors: Vec<_> = cases.iter().map(constructor).collect();
        self.program.types.variant(&constructors)
    }

    /// The variant that `ty` unrolls to, where that is an instance of a data type.
    pub(super) fn unrolled(&mut self, ty: Type<'a>) -> core::Type {
        let Some((data, arguments)) = self.types.resolve(ty).application() else {
            unreachable!("a constructor builds a data type")
        };
        let rolled = self.ty(ty);
        if let Some(&variant) = self.translations.unrolled.get(&rolled) {
            return variant;
        }
        let definition = self.definitions[&data];
        let (vars, variant) = (
            self.type_variables(definition.parameters),
            self.variant(definition.cases),
        );
        let (function, arguments) = (
            self.program.types.lambda(&vars, variant),
            self.all(arguments),
        );
        let variant = self.program.types.apply(function, &arguments);
        self.translations.unrolled.insert(rolled, variant);
        variant
    }

    /// The variant of some `constructors` at `arguments`, which are for their implicit parameters.
    pub(super) fn variant_at(
        &mut self,
        constructors: Type<'a>,
        arguments: &[Type<'a>],
    ) -> core::Type {
        let key = (constructors, self.all(arguments));
        if let Some(&variant) = self.translations.variants.get(&key) {
            return variant;
        }
        let instance = self.types.instantiate(constructors, arguments);
        let variant = self.variant(instance.cases());
        self.translations.variants.insert(key, variant);
        variant
    }

    /// Core's data types are closed, so each takes the abstract types that it mentions first.
    fn data(&mut self, variable: TypeVariable<'a>, span: Span) -> core::Type {
        if let Some(&ty) = self.translations.data.get(&variable) {
            return ty;
        }
        let captured = self.captured(variable);
        let params =
            self.type_variables(&[&captured, self.definitions[&variable].parameters].concat());
        let arguments = self.program.types.vars(&params[..captured.len()]);
        let data = self.program.declare_data(variable.name.get(), params, span);
        self.translations.undefined.push((variable, data));
        let head = self.program.types.data(data);
        let ty = self.program.types.apply(head, &arguments);
        self.translations.data.insert(variable, ty);
        ty
    }

    /// The abstract types that the fields of `data` mention, through other data types too.
    fn captured(&mut self, data: TypeVariable<'a>) -> Vec<TypeVariable<'a>> {
        let mut seen = FxHashSet::from_iter([data]);
        let (mut pending, mut captured) = (vec![data], Vec::new());
        while let Some(variable) = pending.pop() {
            match variable.origin {
                Origin::Builtin(_) => {}
                _ if self.translations.closed.contains_key(&variable) => {}
                Origin::Data(_) => {
                    pending.extend(
                        self.mentions(variable)
                            .iter()
                            .filter(|&&next| seen.insert(next)),
                    );
                }
                _ => captured.push(variable),
            }
        }
        captured.sort_unstable_by_key(|variable| variable.number);
        // Later searches take the short cut. If nothing is captured, that holds of all that was seen.
        let known = if captured.is_empty() {
            seen
        } else {
            FxHashSet::from_iter([data])
        };
        self.translations
            .mentions
            .extend(known.into_iter().map(|data| (data, captured.clone())));
        captured
    }

    fn mentions(&mut self, data: TypeVariable<'a>) -> &[TypeVariable<'a>] {
        let definition = self.definitions[&data];
        self.translations.mentions.entry(data).or_insert_with(|| {
            let fields = definition.cases.iter().flat_map(Case::parts);
            let variables = fields.flat_map(|field| self.types.free_variables(field, 0));
            variables
                .filter(|variable| !definition.parameters.contains(variable))
                .collect()
        })
    }

    /// Gives each data type that has been mentioned its representation.
    pub(super) fn define_data(&mut self) {
        while let Some((variable, data)) = self.translations.undefined.pop() {
            let variant = self.variant(self.definitions[&variable].cases);
            self.program.define_newtype(data, variant);
        }
    }
}
