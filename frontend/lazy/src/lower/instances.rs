//! The records of instances and of proxies. A class's record has only the fields that the program
//! selects somewhere, so it grows as lowering goes on, and is written at the end. The fields are
//! numbered with the superclasses before the methods.

use rustc_hash::FxHashMap;
use sheer_core::{self as core, TermKind, Type};
use sheer_source::Name;

use super::Lowering;
use crate::entities::{Global, Instance, TyCon};
use crate::typed::{Dict, Evidence, Local, Param, Term, TermRef};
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
    pub(super) fn note_selected(&mut self, class: TyCon, field: usize) {
        let selected = self.dictionaries.selected.entry(class).or_default();
        selected.extend((!selected.contains(&field)).then_some(field));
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
