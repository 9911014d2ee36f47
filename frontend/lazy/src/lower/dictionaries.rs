//! Dictionaries, and the selection of methods and superclasses from them.
//!
//! A function is a plain field, and any other method is suspended. A dictionary is passed strictly,
//! so one that comes out of a package, or out of itself, is passed as a *proxy*, whose methods force it.

use sheer_core::{self as core, Binding, TermKind};
use sheer_source::{Name, with_stack};

use super::{Key, Lowering, Mode, Slot};
use crate::declare::Instance;
use crate::symbols::TyCon;
use crate::typed::{Argument, Dict, Evidence, Term};
use crate::types::{Quantifier, Ty};

impl<'a> Lowering<'a> {
    pub(super) fn dictionary(&mut self, dict: Dict) -> core::Term {
        match self.typed.tables.evidence(dict) {
            Evidence::Reflexivity(ty) => self.reflexivity(ty),
            Evidence::Typeable(ty) => {
                let var = self.top_level(Key::Typeable(ty), "typeable");
                self.var(var)
            }
            Evidence::Fixpoint(local, inner) => {
                let (var, ty) = (
                    self.declare(local, Slot::Suspended),
                    self.lazy(self.typed.tables.locals[local].ty),
                );
                let value = self.dictionary(inner);
                let bindings = vec![Binding {
                    var,
                    ty,
                    value: self.make(TermKind::Delay(value)),
                }];
                let body = self.read(Slot::Suspended(var));
                self.make(TermKind::LetRec { bindings, body })
            }
            Evidence::Local(local) | Evidence::Recursion(local) => {
                self.value(self.terms.term(Term::Local(local)))
            }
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
            // The checker of Core will report it.
            Evidence::Unsolved | Evidence::Same(_) => self.program.unit(self.span),
        }
    }

    /// The name of the type that an instance is for.
    pub(super) fn owner(&mut self, instance: Instance) -> &'a str {
        (self
            .typed
            .types
            .last_head(self.cx.declarations[instance].head))
        .map_or("any", |head| self.cx.symbols[head].name.name)
    }

    pub(super) fn instance_var(&mut self, instance: Instance) -> core::Var {
        let class = self.cx.symbols[self.cx.declarations[instance].class]
            .name
            .name;
        let name = format!("{}_{}", class.to_lowercase(), self.owner(instance));
        self.top_level(Key::Dictionary(instance), &name)
    }

    /// A dictionary that can be made without forcing anything.
    pub(super) fn dictionary_argument(&mut self, dict: Dict) -> core::Term {
        match self.suspended_constraint(dict) {
            Some(constraint) => self.proxy(constraint, dict),
            None => self.dictionary(dict),
        }
    }

    /// What a dictionary proves, if it comes out of a package or is still being made.
    fn suspended_constraint(&mut self, dict: Dict) -> Option<Ty> {
        match self.typed.tables.evidence(dict) {
            Evidence::Packed(package, index) => Some(self.typed.types.contents(package).0[index]),
            Evidence::Recursion(local) => Some(self.typed.tables.locals[local].ty),
            Evidence::Cast(inner, cast) => self.suspended_constraint(inner).and(Some(cast.to)),
            Evidence::Superclass(inner, _, index) => {
                let constraint = self.suspended_constraint(inner)?;
                Some(
                    self.cx
                        .declarations
                        .superclasses_of(&mut self.typed.types, constraint)[index],
                )
            }
            _ => None,
        }
    }

    pub(super) fn proxy(&mut self, constraint: Ty, dict: Dict) -> core::Term {
        let (class, types) = self.typed.types.split_constraint(constraint);
        if class == TyCon::EQUAL {
            return self.dictionary(dict);
        }
        let (var, types, value) = (
            self.top_level(Key::Proxy(class), "proxy"),
            self.each_type(&types),
            self.dictionary(dict),
        );
        let (function, argument) = (self.var(var), self.make(TermKind::Delay(value)));
        let function = self.program.type_apply(function, &types, self.span);
        self.make(TermKind::Apply { function, argument })
    }

    pub(super) fn method(&mut self, class: TyCon, index: usize, dict: Dict) -> core::Term {
        let info = &self.cx.declarations[class];
        let ty = info.methods[index].ty;
        let field = self.select(class, info.superclasses.len() + index, dict);
        match self.is_function_type(ty) {
            true => field,
            false => self.make(TermKind::Force(field)),
        }
    }

    pub(super) fn is_function_type(&mut self, ty: Ty) -> bool {
        match self.typed.types.scheme(Quantifier::Forall, ty) {
            Some(scheme) => !scheme.context.is_empty() || self.is_function_type(scheme.body),
            None => self.typed.types.arrow(ty).is_some(),
        }
    }

    fn select(&mut self, class: TyCon, field: usize, dict: Dict) -> core::Term {
        self.note_selected(class, field);
        let (dictionary, label) = (self.dictionary(dict), self.field_label(class, field));
        let record = self.make(TermKind::Unroll(dictionary));
        self.make(TermKind::Select { record, label })
    }

    pub(super) fn field_label(&mut self, class: TyCon, field: usize) -> Name {
        let info = &self.cx.declarations[class];
        match field.checked_sub(info.superclasses.len()) {
            Some(index) => self.label(self.cx.symbols[info.methods[index].syntax.global].name.name),
            None => self.label(&format!("Super{field}")),
        }
    }
}
