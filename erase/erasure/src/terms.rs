//! Terms other than applications, `let rec` and suspensions.

use super::builder::Destination;
use super::{Eraser, Meaning, Shared};
use sheer_core::{Arm, Join, Literal, Purity, Term, TermKind};
use sheer_ir::{
    Atom, Atoms, Binder, Call, Comparison, Exit, Func, FunctionKind, Label, MAX_ARITY, Op, Rep,
    Service, Shape, Statement, Switch, Var,
};
use sheer_source::{Name, with_stack};
use std::mem;

impl Eraser<'_> {
    /// Emits a term, and returns its value.
    pub(super) fn value(&mut self, term: Term) -> Atom {
        self.within(term, |this, term| match &this.core[term] {
            TermKind::Var(var) => match this.meanings[*var] {
                Meaning::Value(value) => {
                    this.name_if_captured(*var);
                    value
                }
                Meaning::Thunk(thunk) => this.suspension(thunk),
                Meaning::Knot(knot) => this.read_knot(knot),
            },
            TermKind::Literal(literal) => this.literal(literal),
            TermKind::Tag(tag) => this.builtin_tag(*tag),
            TermKind::Fun { .. } | TermKind::Action { .. } => {
                let name = this.function_name(term);
                let func = this.lambda(name, term);
                this.push(Statement::Functions(vec![func]));
                name.into()
            }
            TermKind::Apply { .. }
            | TermKind::Perform(_)
            | TermKind::Primitive(_)
            | TermKind::Foreign(_)
            | TermKind::Constructor { .. } => {
                let application = this.application(term);
                this.result_of(application)
            }
            TermKind::Record(fields) => this.record(term, fields),
            TermKind::Select { record, .. } => {
                let record = this.value(*record);
                let field = Op::Field(this.record_shape(term), this.checked.index(term) as u32);
                this.emit(field, &[record])
            }
            TermKind::Delay(body) => this.delay(*body),
            TermKind::Force(suspension) => this.force(*suspension),
            _ => this.merged(|this, destination| this.tail(term, destination)),
        })
    }

    /// Emits a term, and sends its value to `destination`.
    pub(super) fn tail(&mut self, term: Term, destination: Destination) {
        self.within(term, |this, term| match &this.core[term] {
            TermKind::Apply { .. } | TermKind::Perform(_) => {
                let application = this.application(term);
                this.finish_with(application, destination);
            }
            TermKind::Force(suspension) if destination == Destination::Return => {
                let word = this.unwrapped(*suspension);
                this.end(Exit::Call(Call::force(word, None, this.span)));
            }
            TermKind::If { condition, yes, no } => {
                let condition = this.value(*condition);
                this.unless(condition, |this| this.tail(*no, destination));
                this.tail(*yes, destination);
            }
            TermKind::Match {
                scrutinee,
                arms,
                default,
            } => {
                let scrutinee = this.value(*scrutinee);
                this.match_on(term, scrutinee, arms, *default, destination);
            }
            TermKind::Switch {
                scrutinee,
                cases,
                default,
            } => {
                let scrutinee = this.value(*scrutinee);
                let values = cases.iter().map(|(literal, _)| number(literal));
                let labels = this.switch(scrutinee, values, true);
                let bodies = cases.iter().map(|case| case.1).chain([*default]);
                for (label, body) in labels.into_iter().zip(bodies) {
                    this.builder.current = label;
                    this.tail(body, destination);
                }
            }
            TermKind::Join { definition, scope } | TermKind::Loop { definition, scope } => {
                this.join(definition, *scope, destination)
            }
            TermKind::Jump {
                point, arguments, ..
            } => {
                let args = arguments
                    .iter()
                    .map(|&argument| this.value(argument))
                    .collect();
                this.end(Exit::Jump(this.join_points[*point], args));
            }
            TermKind::Try {
                body,
                exception,
                handler,
            } => {
                let caught = this.parameter(*exception);
                this.caught.insert(caught);
                let label = this.builder.block(vec![caught]);
                let value = this.catching(label, |this| this.value(*body));
                this.deliver(value, destination);
                this.builder.current = label;
                this.name(*exception, Binder::Body);
                this.tail(*handler, destination);
            }
            TermKind::IfTag {
                exception,
                tag,
                payload,
                yes,
                no,
            } => {
                let (exception, tag) = (this.value(*exception), this.value(*tag));
                let actual = this.emit(Op::Field(Shape::EXCEPTION, 0), &[exception]);
                let same = this.emit(Op::Compare(Comparison::Same), &[actual, tag]);
                this.unless(same, |this| this.tail(*no, destination));
                let value = this.emit(Op::Field(Shape::EXCEPTION, 1), &[exception]);
                this.bind(*payload, value);
                this.name(*payload, Binder::Body);
                this.tail(*yes, destination);
            }
            _ => {
                let value = this.value(term);
                this.deliver(value, destination);
            }
        });
    }

    /// Emits the bindings that a term starts with, and runs `rest` on what they are bound in.
    fn within<R>(&mut self, mut term: Term, rest: impl FnOnce(&mut Self, Term) -> R) -> R {
        with_stack(|| {
            let scope = self.builder.scope.innermost;
            loop {
                term = self.core.skip_erased(term);
                term = match &self.core[term] {
                    // `let x = e in x` is `e`, so that unpacking and casting a call leave it a tail call.
                    TermKind::Let { var, value, body }
                    | TermKind::Unpack {
                        var,
                        package: value,
                        body,
                        ..
                    } if matches!(self.core[self.core.skip_erased(*body)], TermKind::Var(only) if only == *var) => {
                        *value
                    }
                    TermKind::Let { var, value, body }
                    | TermKind::Unpack {
                        var,
                        package: value,
                        body,
                        ..
                    } => {
                        let value = self.value(*value);
                        self.bind(*var, value);
                        self.name(*var, Binder::Body);
                        *body
                    }
                    TermKind::LetRec { bindings, body } => {
                        self.recursive_group(bindings);
                        *body
                    }
                    _ => break,
                };
            }
            let outer = mem::replace(&mut self.span, self.core.span(term));
            let result = rest(self, term);
            (self.span, self.builder.scope.innermost) = (outer, scope);
            result
        })
    }

    fn literal(&mut self, literal: &Literal) -> Atom {
        match literal {
            Literal::Float(bits) => self.emit(Op::Construct(Shape::FLOAT), &[Atom::Float(*bits)]),
            Literal::Text(bytes) => self.text(bytes),
            Literal::Sized(width, bits) => self.sized_literal(*width, *bits),
            Literal::Integer(number) => number.to_int().map(Atom::Int).unwrap_or_else(|| {
                let digits = self.text(number.to_string().as_bytes());
                self.shared(Shared::Integer(digits), |_, var| {
                    Statement::Let(
                        var,
                        Op::Runtime(Service::TextToInteger),
                        [digits][..].into(),
                    )
                })
            }),
            _ => Atom::Int(number(literal)),
        }
    }

    /// The parameters of a `fun` and of those that are directly its body, and the body of the last.
    /// An action is a function whose parameter has no name.
    fn uncurried(&self, mut term: Term) -> (Vec<Option<sheer_core::Var>>, Term, FunctionKind) {
        let (mut params, mut kind) = (Vec::new(), FunctionKind::Impure);
        while params.len() < MAX_ARITY {
            let (purity, param, body) = match self.core[self.core.skip_erased(term)] {
                TermKind::Fun {
                    purity,
                    param,
                    body,
                    ..
                } => (purity, Some(param), body),
                TermKind::Action { body, .. } => (Purity::Impure, None, body),
                _ => break,
            };
            params.push(param);
            term = body;
            kind = match purity {
                Purity::Pure => FunctionKind::Pure,
                Purity::Impure => FunctionKind::Impure,
            };
        }
        (params, term, kind)
    }

    /// A variable to stand for a `fun` or a `delay`.
    pub(super) fn function_name(&mut self, term: Term) -> Var {
        let arity = self.uncurried(term).0.len();
        let name = self.fresh(if arity == 0 { Rep::Any } else { Rep::Pointer });
        self.program.vars[name].span = self.core.span(term);
        self.arities[name] = arity;
        name
    }

    /// Makes the function for a `fun` or a `delay`. The caller defines it.
    pub(super) fn lambda(&mut self, name: Var, term: Term) -> Func {
        if let TermKind::Delay(body) = self.core[self.core.skip_erased(term)] {
            return self.thunk(name, body);
        }
        let (params, body, kind) = self.uncurried(term);
        let parameter = |param| match param {
            Some(param) => self.parameter(param),
            None => self.fresh(Rep::Any),
        };
        let vars = params.iter().copied().map(parameter).collect();
        self.function(name, kind, vars, |this| {
            (params.into_iter().flatten()).for_each(|var| this.name(var, Binder::Parameter));
            this.tail(body, Destination::Return)
        })
    }

    fn record(&mut self, term: Term, fields: &[(Name, Term)]) -> Atom {
        if fields.is_empty() {
            return Atom::Int(0);
        }
        let mut values = Atoms::from_elem(Atom::Unused, fields.len());
        for &(_, field) in fields {
            values[self.checked.field_index(field)] = self.value(field);
        }
        let shape = self.record_shape(term);
        self.emit(Op::Construct(shape), &values)
    }

    /// Ends the block with a switch, and returns a block for each value and then for the default.
    pub(super) fn switch(
        &mut self,
        on: Atom,
        values: impl Iterator<Item = i64>,
        open: bool,
    ) -> Vec<Label> {
        let cases = values
            .map(|value| (value, self.builder.block(Vec::new())))
            .collect();
        let default = open.then(|| self.builder.block(Vec::new()));
        let exit = Exit::Switch(Switch { on, cases, default });
        let labels = exit.successors().to_vec();
        self.end(exit);
        labels
    }

    fn match_on(
        &mut self,
        term: Term,
        value: Atom,
        arms: &[Arm],
        default: Option<Term>,
        destination: Destination,
    ) {
        let family = self.family(term);
        let tag = self.emit(Op::Tag(family), &[value]);
        let checked = self.checked;
        let indices = arms.iter().map(|arm| checked.arm_index(arm) as i64);
        let default = default.filter(|_| arms.len() < checked.family(term).constructors.len());
        let labels = self.switch(tag, indices, default.is_some());
        for (arm, &label) in arms.iter().zip(&labels) {
            self.builder.current = label;
            for (index, &var) in arm.fields.iter().enumerate() {
                let shape = self.constructor_shape(term, checked.arm_index(arm));
                let field = self.emit(Op::Field(shape, index as u32), &[value]);
                self.bind(var, field);
            }
            self.scoped(|this| {
                (arm.fields.iter()).for_each(|&var| this.name(var, Binder::Body));
                this.tail(arm.body, destination);
            });
        }
        if let Some(default) = default {
            self.builder.current = labels[arms.len()];
            self.tail(default, destination);
        }
    }

    fn join(&mut self, definition: &Join, scope: Term, destination: Destination) {
        let params = definition
            .params
            .iter()
            .map(|param| self.parameter(param.0));
        let params = params.collect();
        let label = self.builder.block(params);
        self.join_points[definition.point] = label;
        self.tail(scope, destination);
        self.builder.current = label;
        (definition.params.iter()).for_each(|param| self.name(param.0, Binder::Body));
        self.tail(definition.body, destination);
    }
}

/// The integer that stands for a literal.
fn number(literal: &Literal) -> i64 {
    match *literal {
        Literal::Int(n) => n,
        Literal::Bool(truth) => truth.into(),
        Literal::Char(byte) => byte.into(),
        _ => unreachable!("the checker allows no match on the others"),
    }
}
