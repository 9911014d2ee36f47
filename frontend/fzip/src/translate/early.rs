//! Bindings whose types mention a variable before it is defined.
//!
//! The paper's calculus cannot give a variable a type that mentions `a` before `a` is opened, so it
//! puts `{}` for any earlier `a`. Core can. Such a variable is made polymorphic in `a`, and each
//! use says what `a` has come to mean by then:
//!
//! ```text
//! new a in let f = fun (x : a) => x in let m = open [a] p in f m
//! let f = fun [a] (x : a) => x in unpack [a] m = p in f [a] m
//! ```
//!
//! Only a pure term can be made polymorphic.

use sheer_core::{Binding, Term, TermKind, TypeVar, Var};
use sheer_source::Diagnostic;

use super::close::Closer;
use super::no_system_f;
use crate::Outcome;
use crate::rewrite::{overwrite, relocate};

impl Closer<'_> {
    /// `let var = value`, where `value` defines nothing.
    pub fn binding(&mut self, var: Var, value: Term) -> Outcome<()> {
        let early = self.names.early(self.program, self.typing.type_of(value));
        if !early.is_empty() && !self.typing.is_pure(value) {
            return Err(self.too_early(
                early[0],
                value,
                "is not pure, so it cannot be made polymorphic",
            ));
        }
        self.generalise(&early, |closer| closer.polymorphic(&early, value))?;
        self.generalised.insert(var, early);
        Ok(())
    }

    /// Runs `translate` with each of `early` meaning itself.
    fn generalise(
        &mut self,
        early: &[TypeVar],
        translate: impl FnOnce(&mut Self) -> Outcome<()>,
    ) -> Outcome<()> {
        let hidden: Vec<_> = early
            .iter()
            .filter_map(|var| self.names.undefined.remove_entry(var))
            .collect();
        translate(self)?;
        self.names.undefined.extend(hidden);
        Ok(())
    }

    fn polymorphic(&mut self, early: &[TypeVar], value: Term) -> Outcome<()> {
        self.term(value)?;
        let body = relocate(self.program, value);
        let function = self.program.type_fun(early, body, self.program.span(value));
        overwrite(self.program, value, function);
        Ok(())
    }

    pub fn recursive(&mut self, bindings: &mut [Binding]) -> Outcome<()> {
        let mut early: Vec<_> = bindings
            .iter()
            .flat_map(|b| self.names.early(self.program, b.ty))
            .collect();
        early.sort_unstable();
        early.dedup();
        let is_function = |b: &&Binding| {
            matches!(
                self.program[self.program.skip_erased(b.value)],
                TermKind::Fun { .. }
            )
        };
        if let (Some(&var), Some(other)) =
            (early.first(), bindings.iter().find(|b| !is_function(b)))
        {
            return Err(self.too_early(var, other.value, "is recursive and not a function"));
        }
        self.generalised
            .extend(bindings.iter().map(|binding| (binding.var, early.clone())));
        self.generalise(&early, |closer| {
            for binding in bindings {
                closer.polymorphic(&early, binding.value)?;
                let ty = closer.names.translate(closer.program, binding.ty);
                binding.ty = closer.program.types.forall(&early, ty);
            }
            Ok(())
        })
    }

    /// An operand whose parts are bound over a definition.
    pub fn scrutinee(&mut self, operand: Term) -> Outcome<()> {
        match self
            .names
            .early(self.program, self.typing.type_of(operand))
            .first()
        {
            Some(&early) => Err(self.too_early(early, operand, "is taken apart")),
            None => self.term(operand),
        }
    }

    pub fn too_early(&self, var: TypeVar, term: Term, fault: &str) -> Diagnostic {
        let name = self.program.type_var_name(var);
        let why = format!("its type mentions `{name}` before `{name}` is defined, and it {fault}");
        no_system_f(&why, self.program.span(term))
    }
}
