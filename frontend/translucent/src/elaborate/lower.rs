//! The Core of types and of paths. Equal types have equal Core, and it commutes with substitution.

use rustc_hash::FxHashMap;
use sheer_core::{self as core, Kind, Purity, Term, TermKind, TypeVar, Var};
use sheer_source::{Name, Span, with_stack};

use super::Elaborator;
use crate::Checking;
use crate::types::{Field, Node, Path, Type};

#[derive(Default)]
pub struct Lowered {
    types: FxHashMap<Type, core::Type>,
    vars: FxHashMap<Path, Var>,
    /// The variables by which sums name themselves. In Core each is the record inside the `exists`.
    insides: FxHashMap<Path, Var>,
}

impl Elaborator<'_> {
    /// A fresh term variable, here and in Core.
    pub(super) fn declare(&mut self, name: &str, ty: Type) -> (Path, Var) {
        let (var, name) = (self.program.fresh_var(name), self.name(name));
        let path = self.types.declare(name, ty);
        self.lowered.vars.insert(path, var);
        (path, var)
    }

    /// A fresh type variable, here and in Core.
    pub(super) fn declare_type(&mut self, name: &str, kind: Kind) -> (Type, TypeVar) {
        let (var, name) = (self.program.fresh_type_var(name, kind), self.name(name));
        let ty = self.types.fresh_variable(name);
        self.lowered.types.insert(ty, self.program.types.var(var));
        (ty, var)
    }

    pub(super) fn lower(&mut self, ty: Type) -> Checking<core::Type> {
        if let Some(&known) = self.lowered.types.get(&ty) {
            return Ok(known);
        }
        self.types.spend()?;
        let lowered = with_stack(|| self.lower_node(ty))?;
        self.lowered.types.insert(ty, lowered);
        Ok(lowered)
    }

    fn lower_node(&mut self, ty: Type) -> Checking<core::Type> {
        Ok(match self.types[ty] {
            Node::Builtin(builtin) => core::Type::builtin(builtin),
            Node::Apply(function, argument) => {
                let (function, argument) = (self.lower(function)?, self.lower(argument)?);
                self.program.types.apply(function, &[argument])
            }
            Node::Lambda(kind, body) => {
                let (variable, var) = self.declare_type("a", kind);
                let body = self.types.open(body, variable)?;
                let body = self.lower(body)?;
                self.program.types.lambda(&[var], body)
            }
            Node::Function(parameter, result) => {
                let (path, var) = self.declare("x", parameter);
                let result = self.types.open(result, path.0)?;
                let (parameter, result) = (self.lower(parameter)?, self.lower(result)?);
                (self.program.types).dependent_arrow(Purity::Impure, var, parameter, result)
            }
            Node::Sum(_) => self.lower_sum(ty)?,
            Node::Abstract(path, label) => self.projection(path, label)?,
            Node::Free(_) | Node::Bound(_) | Node::Select(..) => {
                unreachable!("a type variable is lowered when it is declared")
            }
        })
    }

    fn lower_sum(&mut self, ty: Type) -> Checking<core::Type> {
        let (itself, var) = self.declare("self", ty);
        self.lowered.insides.insert(itself, var);
        let mut hidden = Vec::new();
        for (label, kind) in self.opaque_fields(itself) {
            let var = self.program.types.fresh_var(label, kind);
            let member = self.types.intern(Node::Abstract(itself, label));
            (self.lowered.types).insert(member, self.program.types.var(var));
            hidden.push(var);
        }
        let mut fields = Vec::new();
        for (label, field) in self.types.fields_at(itself)? {
            if let Field::Value(ty) = field {
                fields.push((label, self.lower(ty)?));
            }
        }
        let types = &mut self.program.types;
        let record = types.record(fields);
        let record = types.dependent_record(var, record);
        Ok(types.exists(&hidden, record))
    }

    /// The opaque fields of the sum at `path`, in the order in which its `exists` binds them.
    fn opaque_fields(&self, path: Path) -> Vec<(Name, Kind)> {
        let ty = self.types.type_of(path);
        if !self.types.has_opaque(ty) {
            return Vec::new();
        }
        let opaque = |&(label, field): &(Name, Field)| match field {
            Field::Opaque(kind) => Some((label, kind)),
            _ => None,
        };
        self.types.fields(ty).iter().filter_map(opaque).collect()
    }

    /// `[| open ... open path |]`, with one `open` for each opaque field before `label`.
    fn projection(&mut self, path: Path, label: Name) -> Checking<core::Type> {
        let path = self.reach(path)?;
        let opaque = self.opaque_fields(path);
        let index = opaque.partition_point(|field| field.0 < label);
        let package = self.path_term(path, Span::NONE);
        let package = self.opened(package, index, Span::NONE);
        let package = self.program.quote(package).expect("a path can be quoted");
        Ok(self.program.types.projection(opaque[index].1, package))
    }

    /// Finds the type of `path` and of its prefixes, which substitution may have made unseen.
    fn reach(&mut self, path: Path) -> Checking<Path> {
        let Node::Select(shorter, label) = self.types[path.0] else {
            return Ok(path);
        };
        let shorter = with_stack(|| self.reach(shorter))?;
        self.types.descend(shorter, label)
    }

    fn opened(&mut self, package: Term, times: usize, span: Span) -> Term {
        (0..times).fold(package, |package, _| {
            self.program.term(TermKind::StrongOpen(package), span)
        })
    }

    /// A pure term for the value at `path`, at its declared type.
    pub(super) fn path_term(&mut self, path: Path, span: Span) -> Term {
        let Node::Select(sum, label) = self.types[path.0] else {
            return self.program.var(self.lowered.vars[&path], span);
        };
        let record = match self.lowered.insides.get(&sum) {
            Some(&inside) => self.program.var(inside, span),
            None => {
                let package = with_stack(|| self.path_term(sum, span));
                self.opened(package, self.opaque_fields(sum).len(), span)
            }
        };
        self.program.select(record, label, span)
    }

    /// The value of the sum type `ty` that has these opaque types and these pure fields.
    pub(super) fn package(
        &mut self,
        ty: Type,
        witnesses: &[core::Type],
        fields: Vec<(Name, Term)>,
        span: Span,
    ) -> Checking<Term> {
        let mut value = self.program.term(TermKind::Record(fields), span);
        if !self.types.has_opaque(ty) {
            return Ok(value);
        }
        let package = self.lower(ty)?;
        if let Some(ty) = self.program.types.instantiate(package, witnesses)
            && let core::TypeNode::DependentRecord(_) = self.program.types[ty]
        {
            value = self.program.term(TermKind::Annotate { value, ty }, span);
        }
        Ok(self.program.pack(witnesses, value, package, span))
    }
}
