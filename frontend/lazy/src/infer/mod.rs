//! Type inference, after Eisenberg, Duboc, Weirich and Lee, *Type Inference for First-Class
//! Existential Types*.
//!
//! There is one judgement, [`Checker::check`], which checks an expression against a type. To infer
//! a type is to check against an unknown. Class constraints are gathered, each with the facts in
//! whose reach it arose, and solved when a binding is generalised or the module ends.
//!
//! This file runs that over the top level. It assumes that the module has been declared.

mod application;
mod bindings;
mod comprehensions;
mod constructors;
mod defaults;
pub mod equations;
mod expression;
mod generalise;
mod hoisting;
mod matches;
mod methods;
mod packages;
mod pattern;
mod records;
mod report;
mod sameness;
mod show;
mod solve;
mod sugar;
mod unify;

use rustc_hash::FxHashMap;
use sheer_source::{Diagnostic, Span};

pub use packages::PackageInfo;
pub use solve::Wanted;

use crate::checker::Checker;
use crate::declare::signatures::is_explicit;
use crate::entities::{Definition, Global, Module, TyCon};
use crate::syntax::ast::{Binding, Ident, Path, prefix};
use crate::syntax::build::is_invented;
use crate::syntax::free;
use crate::typed::TermRef;
use crate::types::{Kind, Quantifier, Ty};
use crate::{Outcome, graph};
use generalise::Binder;

impl<'a> Checker<'a> {
    /// Checks every binding and instance of the program, and gives the action that it runs.
    pub fn check_program(&mut self, module: Module) -> Result<TermRef<'a>, Vec<Diagnostic>> {
        let mut errors = Vec::new();
        let bindings = self.bindings_of(module);
        for &(global, _) in &bindings {
            if self.globals[global].signature.is_some()
                && let Err(error) = self.type_of(global)
            {
                errors.push(error);
                self.globals[global].signature = None;
            }
        }
        if !errors.is_empty() {
            return Err(errors);
        }
        self.infer_unsigned(module, &bindings, &mut errors);
        let signed = bindings.iter().map(|binding| binding.0);
        for global in signed
            .filter(|&g| self.globals[g].signature.is_some())
            .collect::<Vec<_>>()
        {
            errors.extend(self.attempt(module, |c| c.elaborate(global)).err());
        }
        self.check_methods(module, &mut errors);
        let main = self.attempt(module, Self::main);
        if errors.is_empty() {
            errors.extend(self.finish().err());
        }
        match main {
            Ok(main) if errors.is_empty() => return Ok(main),
            _ => errors.extend(main.err()),
        }
        errors.sort_by_key(|error| (error.span() == Span::NONE, error.span()));
        errors.dedup();
        Err(errors)
    }

    fn bindings_of(&self, module: Module) -> Vec<(Global, Binding<'a>)> {
        let own = self
            .globals
            .iter()
            .filter(|(_, info)| info.module == module);
        own.filter_map(|(global, info)| match info.definition {
            Definition::Value(binding) => Some((global, binding)),
            _ => None,
        })
        .collect()
    }

    /// Runs one top-level check, and solves what it can. After an error, nothing of it is left.
    fn attempt<T>(
        &mut self,
        module: Module,
        work: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        let earlier = std::mem::take(&mut self.wanted);
        self.postponed.clear();
        let result = self.at_top_of(module, work);
        let own = std::mem::replace(&mut self.wanted, earlier);
        let result = result?;
        self.resume_postponed(0, 0)?;
        let left = self.simplify(own)?;
        self.wanted.extend(left);
        Ok(result)
    }

    /// Infers the bindings that have no signature, each after those that it uses.
    fn infer_unsigned(
        &mut self,
        module: Module,
        all: &[(Global, Binding<'a>)],
        errors: &mut Vec<Diagnostic>,
    ) {
        let unsigned = all
            .iter()
            .filter(|(global, _)| self.globals[*global].signature.is_none());
        let (globals, bindings): (Vec<_>, Vec<_>) = unsigned.copied().unzip();
        for component in graph::components(&self.at_top_of(module, |c| c.uses(&bindings))) {
            let member = |&index: &usize| (Binder::Global(globals[index]), bindings[index]);
            let members: Vec<_> = component.members.iter().map(member).collect();
            let terms = self.attempt(module, |checker| checker.infer_group(&members, 0));
            for (place, &index) in component.members.iter().enumerate() {
                match &terms {
                    Ok(terms) => self.globals[globals[index]].term = Some(terms[place]),
                    Err(_) => self.give_up_on(globals[index]),
                }
            }
            errors.extend(terms.err());
        }
    }

    /// Gives a binding that has an error every type, so that its uses add no errors of their own.
    fn give_up_on(&mut self, global: Global) {
        let var = self.types.fresh_var("a", Kind::TYPE, 0);
        let any = self.types.var(var);
        self.globals[global].ty = Some(self.types.quantify(Quantifier::Forall, &[var], &[], any));
        self.globals[global].group = None;
    }

    /// For each binding, which of them it mentions.
    fn uses(&self, bindings: &[Binding<'a>]) -> Vec<Vec<usize>> {
        let places: FxHashMap<_, _> = bindings.iter().map(|b| b.name.name).zip(0..).collect();
        let module = self.modules[self.here.module].name;
        let mentioned = |binding: &Binding<'a>| {
            let free = free::variables(binding.value, module, &|c| self.labels_of(c));
            free.iter()
                .filter_map(|name| places.get(name).copied())
                .collect()
        };
        bindings.iter().map(mentioned).collect()
    }

    fn main(&mut self) -> Outcome<TermRef<'a>> {
        let Some(main) = self.find_global(Path::Plain("main")) else {
            let hint = "add `main :: IO ()` and its definition";
            return Err(Diagnostic::error("the program defines no `main`").with_hint(hint));
        };
        let result = self.unknown();
        let action = self.types.con(TyCon::IO, &[result]);
        let Ident { name, span } = self.globals[main].name;
        let outside = self.enter();
        let term = self.check(self.build(span).variable(name), action)?;
        Ok(self.close(outside, term))
    }

    /// Solves every constraint that is left, by defaulting if need be.
    fn finish(&mut self) -> Outcome<()> {
        self.resume_postponed(0, 0)?;
        let wanted = std::mem::take(&mut self.wanted);
        self.solve_with_defaults(wanted)?;
        self.verify_floated()
    }

    pub fn type_of(&mut self, global: Global) -> Outcome<Ty> {
        let info = &self.globals[global];
        let ty = match (info.ty, info.definition, info.signature) {
            (Some(ty), ..) => return Ok(ty),
            (_, Definition::Selector(tycon), _) => self.selector_type(tycon, info.name)?,
            (.., Some(signature)) => {
                self.at_top_of(info.module, |c| c.signature_type(signature))?
            }
            _ => {
                return Err(crate::error(
                    "this binding needs a signature",
                    info.name.span,
                ));
            }
        };
        self.globals[global].ty = Some(ty);
        Ok(ty)
    }

    /// The right side of a value, a selector or an instance's method, inferred now if need be.
    pub fn definition(&mut self, global: Global) -> Outcome<TermRef<'a>> {
        if self.globals[global].term.is_none() {
            self.at_top_of(self.globals[global].module, |c| c.elaborate(global))?;
            self.finish()?;
        }
        Ok(self.globals[global].term.expect("it has been elaborated"))
    }

    fn elaborate(&mut self, global: Global) -> Outcome<()> {
        let (ty, info) = (self.type_of(global)?, &self.globals[global]);
        let is_scoped = info.signature.is_some_and(is_explicit);
        let term = match info.definition {
            Definition::Value(binding) => self.check_signed(binding.value, ty, is_scoped)?,
            Definition::Selector(tycon) => {
                self.check_signed(self.selector(tycon, info.name), ty, false)?
            }
            Definition::Implementation(instance, index) => {
                self.implementation(instance, index, ty)?
            }
            _ => unreachable!("only values, selectors and implementations have a right side"),
        };
        self.globals[global].term = Some(term);
        Ok(())
    }

    /// The type of each top-level binding.
    pub fn signature(&mut self, module: Module) -> String {
        let mut lines = String::new();
        for (global, Binding { name, .. }) in self.bindings_of(module) {
            if let (false, Some(ty)) = (is_invented(name.name), self.globals[global].ty) {
                lines += &format!("{} :: {}\n", prefix(name.name), self.show(ty));
            }
        }
        lines
    }
}
