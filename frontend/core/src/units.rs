//! Units, of which a program in several files and languages is made.
//!
//! The front ends take turns to write into one [`Program`]. Each leaves its unit as the body, and
//! [`Program::export`] sets that aside as a package. The checker links them all:
//!
//! ```text
//! unpack [a] first = (let ... in pack [T] {x = ...} as exists a. {x : a}) in
//! unpack [b] second = (let x = first.x in ...) in
//! body
//! ```
//!
//! So units add no typing rule, and an abstract type is as safe as any existential.

use rustc_hash::FxHashMap;
use sheer_source::Span;

use crate::{
    Constructor, Data, Kind, Primitive, Program, Term, TermKind, Type, TypeNode, TypeVar, Var,
};

/// What a unit offers, as it is seen from inside.
#[derive(Clone, Debug)]
pub struct Exports {
    /// The type of the record of its values, with which its chain of bindings ends.
    pub record: Type,
    /// The types that it names. A member of a module is named as `M.t`.
    pub types: Vec<(String, Type)>,
    /// The declared types that are abstract outside. So is each type variable of its own.
    pub hidden: Vec<Data>,
}

/// What a unit offers, as it is seen from outside.
#[derive(Clone, Debug)]
pub struct Interface {
    /// The variable that holds the record of its values, in every later unit.
    pub var: Var,
    /// The type of that record.
    pub record: Type,
    /// The types that it names.
    pub types: Vec<(String, Type)>,
}

/// `unpack [hidden] var = (package : ty)`
#[derive(Clone, Debug)]
pub(crate) struct Unit {
    hidden: Vec<TypeVar>,
    var: Var,
    package: Term,
    ty: Type,
}

impl Program {
    /// Sets the body aside as a unit, which runs before any later one, and starts an empty body.
    pub fn export(&mut self, name: &str, exports: Exports) -> Interface {
        let (witnesses, hidden): (Vec<_>, Vec<_>) = self.abstractions(&exports).into_iter().unzip();
        let outside = witnesses.iter().copied().zip(self.types.vars(&hidden));
        let mut outside: FxHashMap<_, _> = outside.collect();
        let mut seen_outside = |ty| self.types.rename(ty, &mut outside);
        let record = seen_outside(exports.record);
        let types = exports.types.into_iter();
        let types: Vec<_> = types.map(|(name, ty)| (name, seen_outside(ty))).collect();
        for (name, ty) in &types {
            if let TypeNode::Var(_) = self.types[*ty] {
                let name = self.names.intern(name);
                self.abbreviations.entry(*ty).or_insert(name);
            }
        }

        let ty = self.types.exists(&hidden, record);
        if !witnesses.is_empty() {
            let last = self.after_bindings(self.body);
            let value = self.term(self[last].clone(), self.span(last));
            self.replace(
                last,
                TermKind::Pack {
                    witnesses,
                    value,
                    ty,
                },
            );
        }
        let (var, empty) = (self.fresh_var(name), self.unit(Span::NONE));
        let package = std::mem::replace(&mut self.body, empty);
        self.units.push(Unit {
            hidden,
            var,
            package,
            ty,
        });
        Interface { var, record, types }
    }

    /// Each type that a unit hides, with the variable that stands for it outside.
    fn abstractions(&mut self, exports: &Exports) -> Vec<(Type, TypeVar)> {
        let named = exports.types.iter().map(|named| named.1);
        let vars = named.chain([exports.record]);
        let mut vars: Vec<_> = vars.flat_map(|ty| self.types.free_vars(ty)).collect();
        vars.retain(|var| !self.units.iter().any(|unit| unit.hidden.contains(var)));
        let mut inside = Vec::new();
        for var in vars {
            inside.push((self.types.var(var), self.types.var_name(var)));
        }
        for &data in &exports.hidden {
            inside.push((self.types.data(data), self[data].name));
        }
        inside.sort_unstable();
        inside.dedup();
        let abstraction = |(ty, name)| {
            let kind = self.types.kind_of(ty).expect("every name has a kind");
            (ty, self.types.fresh_var(name, kind))
        };
        inside.into_iter().map(abstraction).collect()
    }

    /// Makes the body, which is no unit after all, drop the record with which it ends. That may
    /// mention types which are not to leave it.
    pub fn drop_exports(&mut self) {
        let last = self.after_bindings(self.body);
        if matches!(&self[last], TermKind::Record(fields) if !fields.is_empty()) {
            let (var, body) = (self.fresh_var("_"), self.unit(Span::NONE));
            let value = self.term(self[last].clone(), self.span(last));
            self.replace(last, TermKind::Let { var, value, body });
        }
    }

    /// Takes the interfaces of the units on trust, and drops their code. The program fails if it is run.
    pub fn trust_units(&mut self) {
        for index in 0..self.units.len() {
            let message = self.text(b"this program was checked without its imports", Span::NONE);
            let ty = self.units[index].ty;
            self.units[index].package = self.call(Primitive::Error, &[ty], &[message], Span::NONE);
        }
    }

    /// The body, under the units.
    pub(crate) fn linked(&mut self) -> Term {
        (self.units.clone().iter()).rfold(self.body, |body, unit| {
            let span = self.span(self.after_bindings(unit.package));
            self.unpack(&unit.hidden, unit.var, unit.package, body, span)
        })
    }

    /// Makes the units part of the body.
    pub(crate) fn link(&mut self) {
        self.body = self.linked();
        self.units.clear();
    }

    /// What follows the chain of bindings with which `term` starts.
    pub(crate) fn after_bindings(&self, mut term: Term) -> Term {
        while let Some(body) = self[term].scope() {
            term = body;
        }
        term
    }

    /// `rec l. <Nil | Cons element l>`, the lists that all units share.
    pub fn list_type(&mut self, element: Type) -> Type {
        let var = self.fresh_type_var("l", Kind::TYPE);
        let cases = [
            ("Nil", vec![]),
            ("Cons", vec![element, self.types.var(var)]),
        ];
        let cases =
            cases.map(|(label, fields)| Constructor::plain(self.names.intern(label), fields));
        let variant = self.types.variant(&cases);
        self.types.rec(var, variant)
    }

    /// The type of the elements, if `ty` is a [`list_type`](Self::list_type).
    pub fn list_element(&mut self, ty: Type) -> Option<Type> {
        let TypeNode::Rec(..) = self.types[ty] else {
            return None;
        };
        let variant = self.types.unfold(ty)?;
        let cons = self
            .types
            .case_of(variant, self.names.intern("Cons"))?
            .clone();
        let element = *self.types.payload(&cons, &[])?.fields.first()?;
        (self.list_type(element) == ty).then_some(element)
    }
}
