//! Packing, opening and projections. See "Packages" in `infer/packages.rs`.
//!
//! A package that carries dictionaries is bound as a suspension and not as a function, so that its
//! contents and its dictionaries come from one evaluation.

use sheer_core::{self as core, Binding, Purity, TermKind, Type, Var};
use sheer_source::Name;

use super::terms::place_for;
use super::{Key, Lowering, Mode, Place};
use crate::typed::{Local, Package, Packing, Scope, Term, TermRef};

/// What is bound at the start of a home.
pub enum Resident {
    Single(Var, core::Term),
    Recursive(Vec<Binding>),
}

impl<'a> Lowering<'_, 'a> {
    pub(super) fn home(&mut self, scope: Scope, body: TermRef<'a>, mode: Mode) -> core::Term {
        self.homes.push((scope, Vec::new()));
        let body = self.term_in(body, mode);
        let (_, residents) = self.homes.pop().expect("it was pushed above");
        residents.into_iter().rfold(body, |body, resident| {
            self.make(match resident {
                Resident::Single(var, value) => TermKind::Let { var, value, body },
                Resident::Recursive(bindings) => TermKind::LetRec { bindings, body },
            })
        })
    }

    fn bind_at_home(&mut self, scope: Scope, resident: Resident) {
        if let Some(home) = self.homes.iter_mut().rfind(|home| home.0 == scope) {
            home.1.push(resident);
        }
    }

    /// Binds a variable that has been moved out of its `let`, at its first use.
    pub(super) fn floated(&mut self, local: Local) -> Place {
        let (info, term) = (self.checker.locals[local], self.floated_definition(local));
        if info.scope == Scope::TOP {
            return place_for(term, self.item(Key::Floated(local), info.name));
        }
        let resident = if info.recursion.is_empty() {
            let value = self.bound(term);
            Resident::Single(self.declare(local, |var| place_for(term, var)), value)
        } else {
            Resident::Recursive(self.recursive_bindings(info.recursion))
        };
        self.bind_at_home(info.scope, resident);
        self.place(local)
    }

    pub(super) fn floated_definition(&self, local: Local) -> TermRef<'a> {
        let mut group = self.checker.bindings_with(local).iter();
        group
            .find(|one| one.0 == local)
            .expect("only a `let` floats")
            .1
    }

    fn is_shared(&self, package: Package) -> bool {
        !self.checker.packages[package].scheme.context.is_empty()
    }

    pub(super) fn package_definition(&mut self, package: Package) -> (Type, core::Term) {
        let info = self.checker.packages[package];
        if self.is_shared(package) {
            return (self.lazy(info.ty), self.suspended(info.term));
        }
        let (param, body, result) = (self.fresh("_"), self.value(info.term), self.ty(info.ty));
        (
            self.program.types.arrow(Purity::Pure, Type::UNIT, result),
            self.program
                .fun(Purity::Pure, param, Type::UNIT, body, self.span),
        )
    }

    /// A package with its first `count` quantifiers opened.
    fn opened(&mut self, package: Package, count: usize) -> core::Term {
        let package = self.checker.types.root(package);
        let info = self.checker.packages[package];
        let whole = if let Term::Local(_) = info.term {
            self.value(info.term)
        } else {
            let var = self.package_var(package);
            let function = self.var(var);
            let argument = self.program.unit(self.span);
            self.make(match self.is_shared(package) {
                true => TermKind::Force(function),
                false => TermKind::Apply { function, argument },
            })
        };
        (0..count).fold(whole, |inner, _| self.make(TermKind::StrongOpen(inner)))
    }

    fn package_var(&mut self, package: Package) -> Var {
        let home = self.checker.packages[package].home;
        if home == Scope::TOP {
            return self.item(Key::Package(package), "package");
        }
        if !self.packages.contains_key(&package) {
            let (var, (_, value)) = (self.fresh("package"), self.package_definition(package));
            self.bind_at_home(home, Resident::Single(var, value));
            self.packages.insert(package, var);
        }
        self.packages[&package]
    }

    pub(super) fn projection(&mut self, package: Package, index: usize) -> Type {
        let var = self.checker.packages[package].scheme.vars[index];
        let (kind, term) = (
            self.kind(self.checker.types[var].kind),
            self.opened(package, index),
        );
        let quoted = self
            .program
            .quote(term)
            .expect("a variable or a call can be quoted");
        self.program.types.projection(kind, quoted)
    }

    fn inside(&mut self, package: Package) -> core::Term {
        self.opened(package, self.checker.packages[package].scheme.vars.len())
    }

    pub(super) fn open(&mut self, package: Package) -> core::Term {
        let record = self.inside(package);
        if !self.is_shared(package) {
            return record;
        }
        let label = self.label("value");
        let value = self.make(TermKind::Select { record, label });
        self.make(TermKind::Force(value))
    }

    pub(super) fn packed_dictionary(&mut self, package: Package, index: usize) -> core::Term {
        let (record, label) = (self.inside(package), self.label(&format!("d{index}")));
        self.make(TermKind::Select { record, label })
    }

    /// The fields of a package that carries dictionaries, as types or as terms.
    pub(super) fn package_fields<T>(&mut self, dicts: Vec<T>, value: T) -> Vec<(Name, T)> {
        let labels = (0..dicts.len())
            .map(|index| format!("d{index}"))
            .chain(["value".into()]);
        labels
            .map(|label| self.label(&label))
            .zip(dicts.into_iter().chain([value]))
            .collect()
    }

    pub(super) fn pack(&mut self, packing: &Packing<'a>) -> core::Term {
        let contents = if packing.dicts.is_empty() {
            self.value(packing.value)
        } else {
            let dicts = packing
                .dicts
                .iter()
                .map(|&dict| self.dictionary(dict))
                .collect();
            let value = self.suspended(packing.value);
            let fields = self.package_fields(dicts, value);
            self.make(TermKind::Record(fields))
        };
        let (witnesses, ty) = (self.each_type(packing.witnesses), self.ty(packing.ty));
        self.program.pack(&witnesses, contents, ty, self.span)
    }
}
