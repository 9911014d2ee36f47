//! Dictionaries. A class's record has only the fields that the program selects somewhere, so it
//! grows as lowering goes on, and is written at the end. Superclasses come before methods.
//!
//! A function is a plain field, and any other method is suspended. A dictionary is passed strictly,
//! so one that comes out of a package is passed as a *proxy*, whose methods force the package.

use rustc_hash::FxHashMap;
use sheer_core::{self as core, TermKind, Type};
use sheer_source::{Name, with_stack};

use super::resolve::evidence;
use super::{Key, Lowering, Mode};
use crate::entities::{Global, Instance, TyCon};
use crate::typed::{Argument, Dict, Evidence, Local, Param, Term, TermRef};
use crate::types::{Quantifier, Ty};

#[derive(Default)]
pub struct Dictionaries {
    /// The fields of each class, in the order in which they were first selected.
    selected: FxHashMap<TyCon, Vec<usize>>,
    records: Vec<Record>,
}

struct Record {
    class: TyCon,
    source: Source,
    item: usize,
    hole: core::Term,
    fields: Vec<(Name, core::Term)>,
}

#[derive(Clone, Copy)]
enum Source {
    Instance(Instance),
    /// From the dictionary that is suspended in this variable.
    Proxy(Local),
}

impl<'a> Lowering<'_, 'a> {
    pub(super) fn dictionary(&mut self, dict: Dict) -> core::Term {
        match evidence(self.checker, dict) {
            Evidence::Local(local) => self.value(self.checker.term(Term::Local(local))),
            Evidence::Instance(instance, types, dicts) => {
                let var = self.instance_var(instance);
                let function = self.var(var);
                let types = types.iter().map(|&ty| Argument::Type(ty));
                let arguments: Vec<_> = types
                    .chain(dicts.iter().map(|&one| Argument::Dict(one)))
                    .collect();
                with_stack(|| self.applied(function, &arguments, Mode::Evaluate))
            }
            Evidence::Superclass(inner, class, index) => self.select(class, index, inner),
            Evidence::Packed(package, index) => self.packed_dictionary(package, index),
            Evidence::Cast(inner, cast) => {
                let value = self.dictionary(inner);
                self.cast(value, cast)
            }
            // Only after a fault in the library, which is reported.
            Evidence::Unsolved | Evidence::Same(_) => self.program.unit(self.span),
        }
    }

    fn instance_var(&mut self, instance: Instance) -> core::Var {
        let (info, tycons) = (&self.checker.instances[instance], &self.checker.tycons);
        let owner = self
            .checker
            .types
            .head(info.ty)
            .map_or("any", |head| tycons[head].name.name);
        let name = format!("{}_{owner}", tycons[info.class].name.name.to_lowercase());
        self.item(Key::Dictionary(instance), &name)
    }

    /// A dictionary that can be made without forcing anything.
    pub(super) fn dictionary_argument(&mut self, dict: Dict) -> core::Term {
        match self.packed_constraint(dict) {
            Some(constraint) => self.proxy(constraint, dict),
            None => self.dictionary(dict),
        }
    }

    /// What a dictionary proves, if it comes out of a package.
    fn packed_constraint(&mut self, dict: Dict) -> Option<Ty> {
        match evidence(self.checker, dict) {
            Evidence::Packed(package, index) => Some(self.checker.contents(package).0[index]),
            Evidence::Cast(inner, cast) => self.packed_constraint(inner).and(Some(cast.to)),
            Evidence::Superclass(inner, class, index) => {
                let constraint = self.packed_constraint(inner)?;
                Some(self.superclass_of(class, index, constraint))
            }
            _ => None,
        }
    }

    fn superclass_of(&mut self, class: TyCon, index: usize, constraint: Ty) -> Ty {
        let (ty, info) = (
            self.checker.types.argument(constraint),
            &self.checker.tycons[class],
        );
        self.checker
            .types
            .substitute(info.superclasses[index], info.params, &[ty])
    }

    fn proxy(&mut self, constraint: Ty, dict: Dict) -> core::Term {
        let (class, ty) = self.checker.split_constraint(constraint);
        let (var, ty, value) = (
            self.item(Key::Proxy(class), "proxy"),
            self.ty(ty),
            self.dictionary(dict),
        );
        let (function, argument) = (self.var(var), self.make(TermKind::Delay(value)));
        let function = self.program.type_apply(function, &[ty], self.span);
        self.make(TermKind::Apply { function, argument })
    }

    pub(super) fn method(&mut self, class: TyCon, index: usize, dict: Dict) -> core::Term {
        let info = &self.checker.tycons[class];
        let ty = info.methods[index].ty;
        let field = self.select(class, info.superclasses.len() + index, dict);
        match self.is_function_type(ty) {
            true => field,
            false => self.make(TermKind::Force(field)),
        }
    }

    fn is_function_type(&mut self, ty: Ty) -> bool {
        match self.checker.types.scheme(Quantifier::Forall, ty) {
            Some(scheme) => !scheme.context.is_empty() || self.is_function_type(scheme.body),
            None => self.checker.types.arrow(ty).is_some(),
        }
    }

    fn select(&mut self, class: TyCon, field: usize, dict: Dict) -> core::Term {
        self.note_selected(class, field);
        let (dictionary, label) = (self.dictionary(dict), self.field_label(class, field));
        let record = self.make(TermKind::Unroll(dictionary));
        self.make(TermKind::Select { record, label })
    }

    fn note_selected(&mut self, class: TyCon, field: usize) {
        let selected = self.dictionaries.selected.entry(class).or_default();
        selected.extend((!selected.contains(&field)).then_some(field));
    }

    fn field_label(&mut self, class: TyCon, field: usize) -> Name {
        let info = &self.checker.tycons[class];
        match field.checked_sub(info.superclasses.len()) {
            Some(index) => self.label(self.checker.globals[info.methods[index].global].name.name),
            None => self.label(&format!("Super{field}")),
        }
    }

    pub(super) fn mention_instance(&mut self, instance: Instance) {
        let class = self.checker.instances[instance].class;
        let info = &self.checker.tycons[class];
        (0..info.superclasses.len() + info.methods.len())
            .for_each(|field| self.note_selected(class, field));
        self.instance_var(instance);
    }

    pub(super) fn start_dictionary(&mut self, instance: Instance) -> (Type, core::Term) {
        let info = &self.checker.instances[instance];
        let (class, vars, context) = (info.class, info.vars, info.context);
        let constraint = self.checker.types.con(class, &[info.ty]);
        let ty = self
            .checker
            .types
            .quantify(Quantifier::Forall, vars, context, constraint);
        self.span = info.span;
        if context.is_empty() {
            self.items[self.current].rank = 1 + self.checker.ancestors(class).len();
        }
        let params = self.instance_params(instance);
        (
            self.ty(ty),
            self.start_record(&params, constraint, Source::Instance(instance)),
        )
    }

    fn instance_params(&mut self, instance: Instance) -> Vec<Param> {
        let dicts = self
            .superclasses(instance)
            .0
            .iter()
            .map(|&dict| Param::Strict(dict));
        self.checker.instances[instance]
            .vars
            .iter()
            .map(|&var| Param::Type(var))
            .chain(dicts)
            .collect()
    }

    fn superclasses(&mut self, instance: Instance) -> (&'a [Local], &'a [Dict]) {
        self.checker.superclasses(instance).unwrap_or_else(|error| {
            self.resolver.fault.get_or_insert(error);
            self.checker.instances[instance]
                .superclasses
                .unwrap_or_default()
        })
    }

    pub(super) fn start_proxy(&mut self, class: TyCon) -> (Type, core::Term) {
        let (vars, types) = (self.checker.tycons[class].params, &mut self.checker.types);
        let param = types.vars(vars);
        let constraint = types.con(class, &param);
        let function = types.function(&[constraint], constraint);
        let ty = types.quantify(Quantifier::Forall, vars, &[], function);
        let local = self.checker.fresh_local("dictionary", constraint);
        let params = [Param::Type(vars[0]), Param::Value(local)];
        (
            self.ty(ty),
            self.start_record(&params, constraint, Source::Proxy(local)),
        )
    }

    fn start_record(&mut self, params: &[Param], constraint: Ty, source: Source) -> core::Term {
        let (class, hole) = (
            self.checker.split_constraint(constraint).0,
            self.program.unit(self.span),
        );
        self.dictionaries.records.push(Record {
            class,
            source,
            item: self.current,
            hole,
            fields: Vec::new(),
        });
        let ty = self.ty(constraint);
        self.function(params, |lowering| {
            lowering.make(TermKind::Roll { value: hole, ty })
        })
    }

    /// Gives each record the fields that it lacks, and says whether any did.
    pub(super) fn extend_dictionaries(&mut self) -> bool {
        let mut has_grown = false;
        for at in 0..self.dictionaries.records.len() {
            let Record {
                class,
                source,
                item,
                hole,
                ..
            } = self.dictionaries.records[at];
            (self.current, self.span) = (item, self.program.span(hole));
            let next = |all: &Dictionaries| {
                all.selected
                    .get(&class)?
                    .get(all.records[at].fields.len())
                    .copied()
            };
            while let Some(field) = next(&self.dictionaries) {
                let field = (
                    self.field_label(class, field),
                    self.field(class, field, source),
                );
                self.dictionaries.records[at].fields.push(field);
                has_grown = true;
            }
        }
        has_grown
    }

    fn field(&mut self, class: TyCon, field: usize, source: Source) -> core::Term {
        let info = &self.checker.tycons[class];
        match (field.checked_sub(info.superclasses.len()), source) {
            (None, Source::Instance(instance)) => {
                let dict = self.superclasses(instance).1[field];
                self.dictionary(dict)
            }
            (None, Source::Proxy(local)) => {
                let (constraint, own) = (
                    info.superclasses[field],
                    self.checker.dicts.push(Evidence::Local(local)),
                );
                let dict = self
                    .checker
                    .dicts
                    .push(Evidence::Superclass(own, class, field));
                self.proxy(constraint, dict)
            }
            (Some(index), Source::Instance(instance)) => {
                let (declared, at) = (info.methods[index].ty, self.checker.instances[instance].ty);
                let ty = self.checker.types.substitute(declared, info.params, &[at]);
                let (function, params) = (
                    self.checker.implementation_of(instance, index),
                    self.instance_params(instance),
                );
                self.method_field(function, &params, declared, ty)
            }
            (Some(index), Source::Proxy(local)) => {
                let (method, params) = (
                    info.methods[index],
                    [Param::Type(info.params[0]), Param::Strict(local)],
                );
                self.method_field(method.global, &params, method.ty, method.ty)
            }
        }
    }

    /// The field for `function`, given these parameters. Making it does none of the method's work.
    fn method_field(
        &mut self,
        function: Global,
        params: &[Param],
        declared: Ty,
        ty: Ty,
    ) -> core::Term {
        let arguments: Vec<_> = params
            .iter()
            .map(|&param| self.checker.passing(param))
            .collect();
        let term = self
            .checker
            .apply(self.checker.term(Term::Global(function)), &arguments);
        if !self.is_function_type(declared) {
            return self.suspended(term);
        }
        if self.resolver.is_partial(self.checker, term) {
            return self.value(term);
        }
        let local = self.checker.fresh_local("method", ty);
        let expanded = self.expand(self.checker.term(Term::Local(local)), ty);
        self.value(self.checker.term(Term::Let(local, term, expanded)))
    }

    /// A function that evaluates `function`, of type `ty`, only when it has an argument.
    fn expand(&mut self, function: TermRef<'a>, ty: Ty) -> TermRef<'a> {
        let (checker, mut params, mut ty) = (&mut *self.checker, Vec::new(), ty);
        while params.iter().all(|param| matches!(param, Param::Type(_))) {
            if let Some(scheme) = checker.types.scheme(Quantifier::Forall, ty) {
                params.extend(scheme.vars.iter().map(|&var| Param::Type(var)));
                params.extend(
                    scheme
                        .context
                        .iter()
                        .map(|&one| Param::Strict(checker.fresh_local("dictionary", one))),
                );
                ty = scheme.body;
            } else {
                let (param, _) = checker.types.arrow(ty).expect("it is a function's type");
                params.push(Param::Value(checker.fresh_local("x", param)));
            }
        }
        let arguments: Vec<_> = params.iter().map(|&param| checker.passing(param)).collect();
        checker.lambdas(&params, checker.apply(function, &arguments))
    }

    pub(super) fn finish_dictionaries(&mut self) {
        for record in self.dictionaries.records.drain(..) {
            self.program
                .replace(record.hole, TermKind::Record(record.fields));
        }
    }

    pub(super) fn dictionary_type(&mut self, class: TyCon) -> Type {
        let mut fields = Vec::new();
        for field in self
            .dictionaries
            .selected
            .get(&class)
            .cloned()
            .unwrap_or_default()
        {
            let info = &self.checker.tycons[class];
            let ty = match field
                .checked_sub(info.superclasses.len())
                .map(|index| info.methods[index].ty)
            {
                None => self.ty(info.superclasses[field]),
                Some(ty) if self.is_function_type(ty) => self.ty(ty),
                Some(ty) => self.lazy(ty),
            };
            fields.push((self.field_label(class, field), ty));
        }
        self.program.types.record(fields)
    }
}
