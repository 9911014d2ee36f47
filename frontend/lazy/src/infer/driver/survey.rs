//! Inference for an editor, which wants the types of as much as has one, and no errors or terms.

use sheer_source::Span;

use super::Driver;
use crate::Context;
use crate::infer::rules::{Crossing, Member};
use crate::resolved::{self, Binding};
use crate::symbols::{Global, Variable};
use crate::types::{Printer, Ty, Types};

/// What is known once the program's own modules have been checked.
pub struct Survey<'a> {
    driver: Driver<'a>,
    /// The bindings whose signatures are not types.
    ill_kinded: Vec<Global>,
}

impl<'a> Survey<'a> {
    pub fn new(cx: Context<'a>, types: Types<'a>, program: &resolved::Program<'a>) -> Self {
        let (mut driver, mut ill_kinded) = (Driver::new(cx, types, program), Vec::new());
        driver.checker.crossings = Some(Vec::new());
        let modules = program.modules.iter();
        for module in modules.filter(|module| !cx.symbols[module.id].is_library) {
            for &(global, binding) in &module.values {
                if binding.signature.is_some() && driver.checker.type_of(global).is_err() {
                    driver.give_up_on(Member::Global(global));
                    let value = cx.builder(binding.name.span).failure("it has no type");
                    driver.bindings[global] = Some(Binding { value, ..binding });
                    ill_kinded.push(global);
                }
            }
            _ = driver.check_module(module);
            _ = driver.solve_residual(module.id);
        }
        Survey { driver, ill_kinded }
    }

    pub fn type_of(&mut self, global: Global) -> Option<Ty> {
        let ty = self.driver.checker.type_of(global).ok();
        ty.filter(|_| !self.ill_kinded.contains(&global))
    }

    pub fn type_of_variable(&self, variable: Variable) -> Option<Ty> {
        self.driver.checker.type_of_variable(variable)
    }

    /// Each place where an existential is packed or opened.
    pub fn crossings(&self) -> &[(Span, Crossing<'a>)] {
        self.driver.checker.crossings.as_deref().unwrap_or_default()
    }

    pub fn types(&mut self) -> &mut Types<'a> {
        &mut self.driver.checker.types
    }

    pub fn printer(&mut self) -> Printer<'_, 'a> {
        self.driver.cx.printer(&mut self.driver.checker.types)
    }
}
