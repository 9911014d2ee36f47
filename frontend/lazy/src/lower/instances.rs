//! The records of instances and of proxies. A class's record has only the fields that the program
//! selects somewhere, so it grows as lowering goes on, and is written at the end. The fields are
//! numbered with the superclasses before the methods.

use rustc_hash::FxHashMap;
use sheer_core::{self as core, TermKind, Type};
use sheer_source::Name;

use super::Lowering;
use crate::declare::Instance;
use crate::symbols::TyCon;
use crate::typed::{Evidence, Local, Param, Term, TermRef};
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
    Typeable(Ty),
}

impl<'a> Lowering<'a> {
    pub(super) fn note_selected(&mut self, class: TyCon, field: usize) {
        let selected = self.dictionaries.selected.entry(class).or_default();
        selected.extend((!selected.contains(&field)).then_some(field));
    }

    pub(super) fn mention_instance(&mut self, instance: Instance) {
        let class = self.cx.declarations[instance].class;
        let info = &self.cx.declarations[class];
        (0..info.superclasses.len() + info.methods.len())
            .for_each(|field| self.note_selected(class, field));
        self.instance_var(instance);
    }

    pub(super) fn start_dictionary(&mut self, instance: Instance) -> (Type, core::Term) {
        let info = &self.cx.declarations[instance];
        let (class, vars, context) = (info.class, info.vars, info.context);
        let constraint = info.head;
        let ty = self
            .typed
            .types
            .quantify(Quantifier::Forall, vars, context, constraint);
        self.span = info.span;
        if context.is_empty() {
            let ancestors = self.cx.declarations.ancestors(&mut self.typed.types, class);
            self.top.set_rank(1 + ancestors.len());
        }
        let params = self.instance_params(instance);
        (
            self.ty(ty),
            self.start_record(&params, constraint, Source::Instance(instance)),
        )
    }

    fn instance_params(&mut self, instance: Instance) -> Vec<Param> {
        let dicts = self.typed.superclasses[&instance]
            .0
            .iter()
            .map(|&dict| Param::Strict(dict));
        self.cx.declarations[instance]
            .vars
            .iter()
            .map(|&var| Param::Type(var))
            .chain(dicts)
            .collect()
    }

    pub(super) fn start_proxy(&mut self, class: TyCon) -> (Type, core::Term) {
        let (vars, types) = (self.cx.declarations[class].params, &mut self.typed.types);
        let param = types.vars(vars);
        let constraint = types.con(class, &param);
        let function = types.function(&[constraint], constraint);
        let ty = types.quantify(Quantifier::Forall, vars, &[], function);
        let local = self.typed.fresh_local(" dictionary", constraint);
        let params = self.class_params(class, Param::Value(local));
        (
            self.ty(ty),
            self.start_record(&params, constraint, Source::Proxy(local)),
        )
    }

    pub(super) fn start_typeable(&mut self, ty: Ty) -> (Type, core::Term) {
        let constraint = self
            .typed
            .types
            .con(self.cx.symbols.library_type("Typeable"), &[ty]);
        (
            self.ty(constraint),
            self.start_record(&[], constraint, Source::Typeable(ty)),
        )
    }

    fn class_params(&self, class: TyCon, dictionary: Param) -> Vec<Param> {
        let types = self.cx.declarations[class]
            .params
            .iter()
            .copied()
            .map(Param::Type);
        types.chain([dictionary]).collect()
    }

    fn start_record(&mut self, params: &[Param], constraint: Ty, source: Source) -> core::Term {
        let (class, hole) = (
            self.typed.types.split_constraint(constraint).0,
            self.program.unit(self.span),
        );
        self.dictionaries.records.push(Record {
            class,
            source,
            item: self.top.current,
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
            (self.top.current, self.span) = (item, self.program.span(hole));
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
        let info = &self.cx.declarations[class];
        match (field.checked_sub(info.superclasses.len()), source) {
            (_, Source::Typeable(ty)) => self.type_tag(ty),
            (None, Source::Instance(instance)) => {
                let dict = self.typed.superclasses[&instance].1[field];
                self.dictionary(dict)
            }
            (None, Source::Proxy(local)) => {
                let (constraint, own) = (
                    info.superclasses[field],
                    self.typed.tables.dicts.push(Evidence::Local(local)),
                );
                let dict = self
                    .typed
                    .tables
                    .dicts
                    .push(Evidence::Superclass(own, class, field));
                self.proxy(constraint, dict)
            }
            (Some(index), Source::Instance(instance)) => {
                let head = self.cx.declarations[instance].head;
                let ty = self
                    .cx
                    .declarations
                    .method_at(&mut self.typed.types, head, index);
                let (function, params) = (
                    Term::Implementation(instance, index),
                    self.instance_params(instance),
                );
                self.method_field(function, &params, info.methods[index].ty, ty)
            }
            (Some(index), Source::Proxy(local)) => {
                let (method, params) = (
                    info.methods[index],
                    self.class_params(class, Param::Strict(local)),
                );
                self.method_field(
                    Term::Global(method.syntax.global),
                    &params,
                    method.ty,
                    method.ty,
                )
            }
        }
    }

    /// The field for `function`, given these parameters. Making it does none of the method's work.
    fn method_field(
        &mut self,
        function: Term<'a>,
        params: &[Param],
        declared: Ty,
        ty: Ty,
    ) -> core::Term {
        let arguments: Vec<_> = params
            .iter()
            .map(|&param| self.typed.passing(param))
            .collect();
        let term = self.terms.apply(self.terms.term(function), &arguments);
        if !self.is_function_type(declared) {
            return self.suspended(term);
        }
        if self.typed.is_partial(term) {
            return self.value(term);
        }
        let local = self.typed.fresh_local(" method", ty);
        let expanded = self.expand(self.terms.term(Term::Local(local)), ty);
        self.value(self.terms.term(Term::Let(local, term, expanded)))
    }

    /// A function that evaluates `function`, of type `ty`, only when it has an argument.
    fn expand(&mut self, function: TermRef<'a>, ty: Ty) -> TermRef<'a> {
        let (mut params, mut ty) = (Vec::new(), ty);
        while params.iter().all(|param| matches!(param, Param::Type(_))) {
            if let Some(scheme) = self.typed.types.scheme(Quantifier::Forall, ty) {
                params.extend(scheme.vars.iter().map(|&var| Param::Type(var)));
                params.extend(
                    scheme
                        .context
                        .iter()
                        .map(|&one| Param::Strict(self.typed.fresh_local(" dictionary", one))),
                );
                ty = scheme.body;
            } else {
                let (param, _) = self.typed.types.arrow(ty).expect("it is a function's type");
                params.push(Param::Value(self.typed.fresh_local(" x", param)));
            }
        }
        let arguments: Vec<_> = params
            .iter()
            .map(|&param| self.typed.passing(param))
            .collect();
        self.terms
            .lambdas(&params, self.terms.apply(function, &arguments))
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
            let info = &self.cx.declarations[class];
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
