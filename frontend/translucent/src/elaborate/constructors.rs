//! The formation of constructors (appendix A.4): from a written type to its normal form and kind.

use rustc_hash::FxHashMap;
use sheer_core::{Kind, Var};
use sheer_source::{Diagnostic, with_stack};

use super::Elaborator;
use super::scope::Meaning;
use crate::Checking;
use crate::syntax::{self, Declaration, Parameter, TYPE_ARGUMENT, TypeForm, Word};
use crate::types::{Field, Node, Path, Through, Type};

impl<'a> Elaborator<'a> {
    fn kind(&mut self, kind: syntax::Kind) -> Kind {
        let syntax::Kind::Arrow(&from, &to) = kind else {
            return Kind::TYPE;
        };
        let (from, to) = with_stack(|| (self.kind(from), self.kind(to)));
        self.program.types.kind_arrow(from, to)
    }

    pub(super) fn proper_type(&mut self, ty: &'a syntax::Type<'a>) -> Checking<Type> {
        self.of_kind(ty, Kind::TYPE)
    }

    fn of_kind(&mut self, written: &'a syntax::Type<'a>, expected: Kind) -> Checking<Type> {
        let (ty, found) = self.constructor(written)?;
        if found == expected {
            return Ok(ty);
        }
        let [expected, found] = [expected, found].map(|kind| self.program.show_kind(kind));
        let title = format!("expected a type of kind `{expected}`, but this has kind `{found}`");
        Err(Diagnostic::error(title).at(written.span))
    }

    /// The right side of `type t = ...`, whose kind may be written.
    pub(super) fn definition(
        &mut self,
        kind: Option<syntax::Kind>,
        ty: &'a syntax::Type<'a>,
    ) -> Checking<(Type, Kind)> {
        match kind.map(|kind| self.kind(kind)) {
            Some(kind) => Ok((self.of_kind(ty, kind)?, kind)),
            None => self.constructor(ty),
        }
    }

    fn constructor(&mut self, ty: &'a syntax::Type<'a>) -> Checking<(Type, Kind)> {
        self.phrase(ty.span, |this| this.constructor_form(ty))
    }

    fn constructor_form(&mut self, ty: &'a syntax::Type<'a>) -> Checking<(Type, Kind)> {
        match ty.form {
            TypeForm::Name(name) => self.scope.ty(name),
            TypeForm::Function(parameter, result) => {
                let (parameter, _) = self.parameter(parameter)?;
                let result = self.proper_type(result)?;
                Ok((self.types.function(parameter, result)?, Kind::TYPE))
            }
            TypeForm::Sum(fields) => Ok((self.sum_type(fields)?, Kind::TYPE)),
            TypeForm::Lambda(name, kind, body) => {
                let from = self.kind(kind);
                let variable = self.type_variable(name, from);
                let (body, to) = self.constructor(body)?;
                let body = self.types.close(body, variable)?;
                let kind = self.program.types.kind_arrow(from, to);
                Ok((self.types.lambda(from, body)?, kind))
            }
            TypeForm::Apply(head, argument) => {
                let (function, kind) = self.constructor(head)?;
                let Some((from, to)) = self.program.types.split_kind(kind) else {
                    let title = format!("`{}` takes no argument", self.show().ty(function));
                    return Err(Diagnostic::error(title).at(argument.span));
                };
                let argument = self.of_kind(argument, from)?;
                Ok((self.types.apply(function, argument)?, to))
            }
            TypeForm::Member(sum, label) => self.member(sum, label),
        }
    }

    fn type_variable(&mut self, name: Word<'a>, kind: Kind) -> Type {
        let variable = self.declare_type(name.text, kind).0;
        self.scope.bind(name.text, Meaning::Type(variable, kind));
        variable
    }

    /// Brings the parameter of a function, or of its type, into scope.
    pub(super) fn parameter(&mut self, parameter: Parameter<'a>) -> Checking<(Path, Var)> {
        match parameter {
            Parameter::Value(name, ty) => {
                let ty = self.proper_type(ty)?;
                let (path, var) = self.declare(name.text, ty);
                self.scope.bind(name.text, Meaning::Value(path));
                Ok((path, var))
            }
            Parameter::Type(name, kind) => {
                let kind = self.kind(kind);
                let (path, var, ty) = self.type_parameter(name.text, kind);
                self.scope.bind(name.text, Meaning::Type(ty, kind));
                Ok((path, var))
            }
        }
    }

    /// The paper's encoding of a type parameter: a variable `x : {type it}`, and the type `x.it`.
    pub(super) fn type_parameter(&mut self, name: &str, kind: Kind) -> (Path, Var, Type) {
        let label = self.name(TYPE_ARGUMENT);
        let ty = self.types.sum(vec![(label, Field::Opaque(kind))]);
        let (path, var) = self.declare(name, ty);
        self.spellings.quantified.insert(self.types.root(path));
        (path, var, self.types.intern(Node::Abstract(path, label)))
    }

    /// Rule C-TSUM.
    fn sum_type(&mut self, written: &'a [syntax::Field<'a, Declaration<'a>>]) -> Checking<Type> {
        let (mut fields, mut binds) = (Vec::new(), FxHashMap::default());
        for declaration in written {
            let (label, name) = (self.name(declaration.label.text), declaration.variable);
            let field = match declaration.content {
                Declaration::Opaque(kind) => {
                    let kind = self.kind(kind);
                    binds.insert(self.type_variable(name, kind), Through::Member(label));
                    Field::Opaque(kind)
                }
                Declaration::Transparent(kind, ty) => {
                    let (ty, kind) = self.definition(kind, ty)?;
                    self.scope.bind(name.text, Meaning::Type(ty, kind));
                    Field::Transparent(kind, ty)
                }
                Declaration::Value(ty) => {
                    let (path, _) = self.parameter(Parameter::Value(name, ty))?;
                    binds.insert(path.0, Through::Value(label));
                    Field::Value(self.types.type_of(path))
                }
            };
            fields.push((label, field));
        }
        self.types.close_sum(fields, &binds)
    }

    /// Rule C-EXT-O. A value that is not a path is transparent throughout, so its member is known.
    fn member(&mut self, sum: &'a syntax::Term<'a>, label: Word<'a>) -> Checking<(Type, Kind)> {
        if let Some(computation) = sum.computation() {
            return Err(
                Diagnostic::error("a type can be selected only from a value")
                    .with_label(computation.span, "this is not a value")
                    .with_note("it might give a different type each time that it is evaluated")
                    .with_hint("bind it to a variable, and select from that"),
            );
        }
        let value = self.infer(sum)?;
        let path = self.path_to(value, "it", sum.span, &mut self.locals());
        let name = self.name(label.text);
        let member = self.types.member(path, name)?;
        member.ok_or_else(|| self.no_field("type", path, label))
    }
}
