//! Runs the typing rules over the top level, one binding, group or method at a time.
//!
//! A module of the program is checked whole. Each binding of the library has a signature, so its
//! right side can wait until `reach` asks for it.

mod methods;
mod survey;

use cranelift_entity::SecondaryMap;
use rustc_hash::FxHashMap;
use sheer_source::Diagnostic;

pub use self::survey::Survey;
use super::rules::{Checker, Globals, Member};
use super::solve::Wanted;
use crate::declare::Instance;
use crate::resolved::{self, Binding, Signature};
use crate::symbols::{Global, Module, Role, TyCon};
use crate::syntax::ast::Entity;
use crate::typed::{Definition, Dict, Item, Local, Term, TermRef};
use crate::types::{Kind, Quantifier, Ty, Types};
use crate::{Context, Outcome, derive, foreign};

pub struct Driver<'a> {
    pub checker: Checker<'a>,
    cx: Context<'a>,
    bindings: SecondaryMap<Global, Option<Binding<'a>>>,
    /// What names each C function.
    entities: SecondaryMap<Global, Option<Entity<'a>>>,
    definitions: FxHashMap<Item, Definition<'a>>,
    pub superclasses: FxHashMap<Instance, (&'a [Local], &'a [Dict])>,
    /// The constraints that the current module has left for its end, as the monomorphism
    /// restriction allows.
    residual: Vec<Wanted<'a>>,
    errors: Vec<Diagnostic>,
}

impl<'a> Driver<'a> {
    pub fn new(cx: Context<'a>, types: Types<'a>, program: &resolved::Program<'a>) -> Self {
        let (mut globals, mut bindings, mut entities) =
            (Globals::default(), SecondaryMap::new(), SecondaryMap::new());
        for module in &program.modules {
            for &(global, signature, entity) in &module.foreigns {
                (globals.signatures[global], entities[global]) = (Some(signature), entity);
            }
            for &(global, binding) in &module.values {
                (globals.signatures[global], bindings[global]) = (binding.signature, Some(binding));
            }
        }
        Driver {
            checker: Checker::new(cx, types, globals),
            cx,
            bindings,
            entities,
            definitions: FxHashMap::default(),
            superclasses: FxHashMap::default(),
            residual: Vec::new(),
            errors: program.errors.clone(),
        }
    }

    /// Checks the program's own modules, and gives the action that it runs and the type of its result.
    pub fn check_program(
        &mut self,
        program: &resolved::Program<'a>,
    ) -> Result<(TermRef<'a>, Ty), Vec<Diagnostic>> {
        let (last, imported) = program
            .modules
            .split_last()
            .expect("there is a main module");
        for module in imported
            .iter()
            .filter(|one| !self.cx.symbols[one.id].is_library)
        {
            self.check_module(module)?;
            self.end_module(module.id);
        }
        self.check_module(last)?;
        let main = self.attempt(|checker| match program.exports {
            Some(_) => Ok((checker.terms.tuple_constructor(0), checker.fresh_meta())),
            None => main(checker, program.main),
        });
        let main = self.report(main);
        self.end_module(last.id);
        main.filter(|_| self.errors.is_empty())
            .ok_or_else(|| self.errors.clone())
    }

    /// It goes on after an error, unless that is in a signature.
    fn check_module(&mut self, module: &resolved::Module<'a>) -> Result<(), Vec<Diagnostic>> {
        self.checker.module = module.id;
        let signed = module.values.iter().filter(|one| one.1.signature.is_some());
        let ill_kinded = signed
            .clone()
            .filter_map(|one| self.checker.type_of(one.0).err());
        let ill_kinded: Vec<_> = ill_kinded.collect();
        if !ill_kinded.is_empty() {
            return Err([ill_kinded, self.errors.clone()].concat());
        }
        for places in &module.unsigned {
            self.infer_group(places.iter().map(|&at| module.values[at]));
        }
        for global in module
            .foreigns
            .iter()
            .map(|one| one.0)
            .chain(signed.map(|one| one.0))
        {
            let outcome = self.elaborate(Item::Global(global));
            self.report(outcome);
        }
        self.check_methods(module);
        Ok(())
    }

    fn end_module(&mut self, module: Module) {
        if self.errors.is_empty() {
            let outcome = self.solve_residual(module);
            self.report(outcome);
        }
    }

    fn report<T>(&mut self, outcome: Outcome<T>) -> Option<T> {
        outcome.map_err(|error| self.errors.push(error)).ok()
    }

    /// Runs one top-level check, and solves what it can. After an error, nothing of it is left.
    fn attempt<T>(&mut self, work: impl FnOnce(&mut Checker<'a>) -> Outcome<T>) -> Outcome<T> {
        let (result, residual) = self.checker.at_top_level(work)?;
        self.residual.extend(residual);
        Ok(result)
    }

    fn solve_residual(&mut self, module: Module) -> Outcome<()> {
        let (wanted, mut solver) = (std::mem::take(&mut self.residual), self.checker.solver());
        solver.solve_all(wanted, self.cx.declarations.defaults[module])?;
        solver.unifier.verify_floated()
    }

    fn infer_group(&mut self, group: impl Iterator<Item = (Global, Binding<'a>)> + Clone) {
        let members: Vec<_> = group
            .clone()
            .map(|one| (Member::Global(one.0), one.1))
            .collect();
        let terms = self.attempt(|checker| checker.infer_group(&members, 0));
        let Some(terms) = self.report(terms) else {
            return members.iter().for_each(|member| self.give_up_on(member.0));
        };
        for ((global, _), term) in group.zip(terms) {
            let ty = self.checker.globals.types[global].expect("it has been inferred");
            self.definitions
                .insert(Item::Global(global), Definition { ty, term });
        }
    }

    /// Gives a binding that has an error every type, so that its uses add no errors of their own.
    fn give_up_on(&mut self, member: Member) {
        let types = &mut self.checker.types;
        let var = types.fresh_var("a", Kind::TYPE, 0);
        let any = types.var(var);
        let ty = types.quantify(Quantifier::Forall, &[var], &[], any);
        self.checker.set_type(member, ty, None);
    }

    /// The definition of an item, which is inferred now if it has not been.
    pub fn definition(&mut self, item: Item) -> Outcome<Definition<'a>> {
        if !self.definitions.contains_key(&item) {
            let (home, code) = match item {
                Item::Global(global) => [self.cx.symbols[global].module; 2].into(),
                Item::Implementation(instance, index) => (
                    self.cx.declarations[instance].module,
                    self.module_of_method(instance, index),
                ),
            };
            self.checker.module = home;
            self.elaborate(item)?;
            self.solve_residual(code)?;
        }
        Ok(self.definitions[&item])
    }

    fn elaborate(&mut self, item: Item) -> Outcome<()> {
        let definition = match item {
            Item::Global(global) => self.value(global)?,
            Item::Implementation(instance, index) => self.implementation(instance, index)?,
        };
        self.definitions.insert(item, definition);
        Ok(())
    }

    fn value(&mut self, global: Global) -> Outcome<Definition<'a>> {
        let (ty, symbol) = (self.checker.type_of(global)?, &self.cx.symbols[global]);
        if let Some(entity) = self.entities[global] {
            let declaration =
                foreign::declaration(self.cx, &mut self.checker.types, symbol.name, entity, ty)?;
            let term = self
                .checker
                .terms
                .term(Term::Foreign(self.cx.arena.alloc_str(&declaration), ty));
            return Ok(Definition { ty, term });
        }
        let (value, signature) = match (symbol.role, self.bindings[global]) {
            (Role::Selector(tycon), _) => (derive::selector(self.cx, tycon, symbol.name), None),
            (_, Some(binding)) => (binding.value, binding.signature),
            _ => unreachable!("only values and selectors have a right side"),
        };
        let scoped = signature.map_or(&[][..], Signature::scoped);
        let term = self.attempt(|checker| checker.check_signed(value, ty, scoped))?;
        Ok(Definition { ty, term })
    }
}

fn main<'a>(checker: &mut Checker<'a>, main: Option<Global>) -> Outcome<(TermRef<'a>, Ty)> {
    let Some(main) = main else {
        let hint = "add `main :: IO ()` and its definition";
        return Err(Diagnostic::error("the program defines no `main`").with_hint(hint));
    };
    let (result, span) = (checker.fresh_meta(), checker.cx.symbols[main].name.span);
    let action = checker.types.con(TyCon::IO, &[result]);
    Ok((
        checker.check_signed(checker.cx.builder(span).global(main), action, &[])?,
        result,
    ))
}
