//! The code that converts a value as its [`Crossing`] says.

use sheer_core::{self as core, Arm, Purity, Term, TermKind, Type};
use sheer_source::{Name, with_stack};

use super::crossing::{Crossing, Shape};
use super::{Lowering, Slot};
use crate::symbols::TyCon;
use crate::typed::Item;

/// The base's functions that it calls.
pub const CONVERSIONS: [&str; 3] = ["map", "pack", "decode"];

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Direction {
    Out,
    In,
}

use Direction::{In, Out};

impl Lowering<'_> {
    /// Converts `value`, which is pure, and is evaluated once.
    pub(super) fn cross(&mut self, direction: Direction, crossing: &Crossing, value: Term) -> Term {
        with_stack(|| match (&crossing.shape, direction) {
            (Shape::Same, _) => value,
            (Shape::Text, Out) => self.library_call("pack", &[], &[value]),
            (Shape::Text, In) => self.library_call("decode", &[], &[value]),
            (Shape::List(element), _) => {
                let (from, to) = element.sides(direction);
                let convert =
                    self.lazy_function(from, |this, it| this.cross(direction, element, it));
                self.library_call("map", &[from, to], &[convert, value])
            }
            (Shape::Tuple(tycon, _, parts), Out) => self.tuple_out(*tycon, parts, value),
            (Shape::Tuple(tycon, types, parts), In) => self.named_value(value, |this, record| {
                let mut fields = Vec::new();
                for (label, part) in this.tuple_labels(parts.len()).into_iter().zip(parts) {
                    let record = this.var(record);
                    let field = this.make(TermKind::Select { record, label });
                    fields.push(this.suspended_in(part, field));
                }
                let constructor = this.constructor(*tycon, 0, types);
                this.program.apply(constructor, &fields, this.span)
            }),
            (Shape::Forall(vars, body), _) => self.named_value(value, |this, function| {
                let (function, types) = (this.var(function), this.program.types.vars(vars));
                let instance = this.program.type_apply(function, &types, this.span);
                let instance = this.cross(direction, body, instance);
                this.program.type_fun(vars, instance, this.span)
            }),
            (Shape::Function(param, result), _) => self.named_value(value, |this, function| {
                this.wrapper(
                    direction,
                    Purity::Pure,
                    Some(param),
                    function,
                    |this, call| this.cross(direction, result, call),
                )
            }),
            (Shape::Action(param, action, result), _) => {
                self.named_value(value, |this, function| {
                    let param = param.as_deref();
                    this.wrapper(direction, Purity::Impure, param, function, |this, call| {
                        match direction {
                            Out => this.performed(call, result),
                            In => this.action_of(call, *action, result),
                        }
                    })
                })
            }
        })
    }

    /// A function that converts its argument, and gives `finish` the call of `function`.
    fn wrapper(
        &mut self,
        direction: Direction,
        purity: Purity,
        param: Option<&Crossing>,
        function: core::Var,
        finish: impl FnOnce(&mut Self, Term) -> Term,
    ) -> Term {
        let function = self.var(function);
        let call = |this: &mut Self, argument: Option<Term>| {
            let call = this.program.apply(function, argument.as_slice(), this.span);
            finish(this, call)
        };
        match (direction, param) {
            (Out, _) => {
                let var = self.fresh("x");
                let given = self.var(var);
                let argument = param.map(|param| self.suspended_in(param, given));
                let (ty, body) = (
                    param.map_or(Type::UNIT, |it| it.outside),
                    call(self, argument),
                );
                self.program.fun(purity, var, ty, body, self.span)
            }
            (In, Some(param)) => self.lazy_function(param.inside, |this, given| {
                let argument = this.cross(Out, param, given);
                call(this, Some(argument))
            }),
            (In, None) => {
                let unit = self.program.unit(self.span);
                call(self, Some(unit))
            }
        }
    }

    /// The converted result of performing `action`.
    fn performed(&mut self, action: Term, result: &Crossing) -> Term {
        let (action, unit) = (
            self.make(TermKind::Unroll(action)),
            self.program.unit(self.span),
        );
        let outcome = self.program.apply(action, &[unit], self.span);
        self.named_value(outcome, |this, outcome| {
            let outcome = this.read(Slot::Suspended(outcome));
            this.cross(Out, result, outcome)
        })
    }

    /// The action of type `ty` that makes `call`.
    fn action_of(&mut self, call: Term, ty: Type, result: &Crossing) -> Term {
        let body = self.named_value(call, |this, outcome| {
            let outcome = this.var(outcome);
            this.suspended_in(result, outcome)
        });
        let param = self.fresh("_");
        let value = (self.program).fun(Purity::Impure, param, Type::UNIT, body, self.span);
        self.make(TermKind::Roll { value, ty })
    }

    fn tuple_out(&mut self, tycon: TyCon, parts: &[Crossing], scrutinee: Term) -> Term {
        let fields: Vec<_> = parts.iter().map(|_| self.fresh("part")).collect();
        let mut record = Vec::new();
        for ((label, part), &var) in self
            .tuple_labels(parts.len())
            .into_iter()
            .zip(parts)
            .zip(&fields)
        {
            let value = self.read(Slot::Suspended(var));
            record.push((label, self.cross(Out, part, value)));
        }
        let arms = vec![Arm {
            label: self.constructor_label(tycon, 0),
            hidden: Vec::new(),
            evidence: Vec::new(),
            fields,
            body: self.make(TermKind::Record(record)),
            span: self.span,
        }];
        self.make(TermKind::Match {
            scrutinee,
            arms,
            default: None,
        })
    }

    pub(super) fn tuple_labels(&mut self, size: usize) -> Vec<Name> {
        (1..=size).map(|at| self.label(&format!("_{at}"))).collect()
    }

    /// `value`, converted and suspended.
    fn suspended_in(&mut self, crossing: &Crossing, value: Term) -> Term {
        let value = self.cross(In, crossing, value);
        self.make(TermKind::Delay(value))
    }

    fn named_value(
        &mut self,
        value: Term,
        body: impl FnOnce(&mut Self, core::Var) -> Term,
    ) -> Term {
        let var = self.fresh("crossing");
        let body = body(self, var);
        self.make(TermKind::Let { var, value, body })
    }

    /// One of X's functions, whose `body` is given the forced argument.
    fn lazy_function(&mut self, param: Type, body: impl FnOnce(&mut Self, Term) -> Term) -> Term {
        let (var, ty) = (
            self.fresh("x"),
            self.program.types.apply(Type::LAZY, &[param]),
        );
        let argument = self.read(Slot::Suspended(var));
        let body = body(self, argument);
        self.program.fun(Purity::Pure, var, ty, body, self.span)
    }

    fn library_call(&mut self, name: &str, types: &[Type], values: &[Term]) -> Term {
        let slot = self.item(Item::Global(self.cx.symbols.library(name)));
        let function = self.read(slot);
        let function = self.program.type_apply(function, types, self.span);
        let values: Vec<_> = values
            .iter()
            .map(|&it| self.make(TermKind::Delay(it)))
            .collect();
        self.program.apply(function, &values, self.span)
    }
}

impl Crossing {
    /// The types from and to which it converts.
    fn sides(&self, direction: Direction) -> (Type, Type) {
        match direction {
            Out => (self.inside, self.outside),
            In => (self.outside, self.inside),
        }
    }
}
