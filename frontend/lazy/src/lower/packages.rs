//! Packing, opening and projections. See "Packages" in `infer/unify/packages.rs`.
//!
//! A package that carries dictionaries is bound as a suspension and not as a function, so that its
//! contents and its dictionaries come from one evaluation.

use sheer_core::{self as core, Binding, Purity, TermKind, Type, Var};
use sheer_source::Name;

use super::terms::slot_for;
use super::{Key, Lowering, Mode, Slot};
use crate::typed::{Cast, Local, Packing, Scope, Term, TermRef};
use crate::types::Package;

/// What is bound at the start of a scope.
pub enum FloatBind {
    Single(Var, core::Term),
    Recursive(Vec<Binding>),
}

impl<'a> Lowering<'a> {
    pub(super) fn scoped(&mut self, scope: Scope, body: TermRef<'a>, mode: Mode) -> core::Term {
        self.floats.push((scope, Vec::new()));
        let body = self.term_in(body, mode);
        let (_, floats) = self.floats.pop().expect("it was pushed above");
        floats.into_iter().rfold(body, |body, float| {
            self.make(match float {
                FloatBind::Single(var, value) => TermKind::Let { var, value, body },
                FloatBind::Recursive(bindings) => TermKind::LetRec { bindings, body },
            })
        })
    }

    fn float_to(&mut self, scope: Scope, float: FloatBind) {
        if let Some((_, floats)) = self.floats.iter_mut().rfind(|one| one.0 == scope) {
            floats.push(float);
        }
    }

    /// Binds a variable that has been moved out of its `let`, at its first use.
    pub(super) fn floated(&mut self, local: Local) -> Slot {
        let (info, term) = (
            self.typed.tables.locals[local],
            self.floated_definition(local),
        );
        if info.scope == Scope::TOP {
            return slot_for(term, self.top_level(Key::Floated(local), info.name));
        }
        let float = if info.recursion.is_empty() {
            let value = self.bound(term);
            FloatBind::Single(self.declare(local, |var| slot_for(term, var)), value)
        } else {
            FloatBind::Recursive(self.recursive_bindings(info.recursion))
        };
        self.float_to(info.scope, float);
        self.slot(local)
    }

    pub(super) fn floated_definition(&self, local: Local) -> TermRef<'a> {
        let mut group = self.typed.tables.bindings_with(self.cx.arena, local).iter();
        group
            .find(|one| one.0 == local)
            .expect("only a `let` floats")
            .1
    }

    fn is_shared(&self, package: Package) -> bool {
        !self.typed.types[package].scheme.context.is_empty()
    }

    pub(super) fn package_definition(&mut self, package: Package) -> (Type, core::Term) {
        let info = self.typed.tables.packages[package];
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
        let package = self.typed.types.root(package);
        let info = self.typed.tables.packages[package];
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
        let scope = self.typed.tables.packages[package].scope;
        if scope == Scope::TOP {
            return self.top_level(Key::Package(package), "package");
        }
        if !self.packages.contains_key(&package) {
            let (var, (_, value)) = (self.fresh("package"), self.package_definition(package));
            self.float_to(scope, FloatBind::Single(var, value));
            self.packages.insert(package, var);
        }
        self.packages[&package]
    }

    pub(super) fn projection(&mut self, package: Package, index: usize) -> Type {
        let var = self.typed.types[package].scheme.vars[index];
        let (kind, term) = (
            self.kind(self.typed.types[var].kind),
            self.opened(package, index),
        );
        let quoted = self
            .program
            .quote(term)
            .expect("a variable or a call can be quoted");
        self.program.types.projection(kind, quoted)
    }

    fn inside(&mut self, package: Package) -> core::Term {
        self.opened(package, self.typed.types[package].scheme.vars.len())
    }

    /// A package that was opened under equations may have become one with a package that was not.
    pub(super) fn open(&mut self, package: Package) -> core::Term {
        let (value, root) = (self.contents(package), self.typed.types.root(package));
        let equations = self.typed.tables.packages[package].equations;
        if root == package || equations.is_empty() {
            return value;
        }
        let [from, to] = [root, package].map(|one| self.typed.types.contents(one).1);
        self.cast(
            value,
            &Cast {
                from,
                to,
                equations,
            },
        )
    }

    fn contents(&mut self, package: Package) -> core::Term {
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
