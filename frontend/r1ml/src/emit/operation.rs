//! Primitives and constructors, which Core wants applied to all their arguments.

use sheer_core::{self as core, CoercionKind, Family, Primitive, TermKind};
use sheer_source::Span;

use super::Emitter;
use crate::primitives::{self, Order};
use crate::term::{CONS, Form, INTO, Instance, NIL, OUT, Operation, Partial, Term};
use crate::types::{Effect, Label, Origin, Shape, Type};

/// How many cells of a list are written as one nested term.
const LIST_CHUNK: usize = 32;

type Bindings = Vec<(core::Var, core::Term)>;

impl<'a> Emitter<'a, '_> {
    pub(super) fn operation(&mut self, partial: &Partial<'a>, span: Span) -> core::Term {
        let Partial {
            operation,
            types,
            arguments,
            missing,
            ty,
        } = *partial;
        if missing > 0 || !ty.under_implicit().0.is_empty() {
            let expanded = self.expand(partial, span);
            return self.term(expanded);
        }
        let mut before = Vec::new();
        let (core_types, operands) = (
            self.all(types),
            self.operands(operation, arguments, &mut before),
        );
        let term = match operation {
            Operation::Primitive(primitive) | Operation::Tupled(primitive) => {
                self.program.call(primitive, &core_types, &operands, span)
            }
            Operation::Foreign(declaration) => {
                let foreign: core::Foreign = declaration.parse().expect("it was elaborated");
                let function = self.program.term(TermKind::Foreign(foreign.into()), span);
                self.program.apply(function, &operands, span)
            }
            Operation::Fail => {
                let tag = self
                    .program
                    .term(TermKind::Tag(core::BuiltinTag::Fail), span);
                let exception = self.program.call(
                    Primitive::Exn,
                    &[core::Type::TEXT],
                    &[tag, operands[0]],
                    span,
                );
                self.program
                    .call(Primitive::Raise, &core_types, &[exception], span)
            }
            Operation::Negate => {
                let zero = self.program.int(0, span);
                self.program
                    .call(Primitive::Sub, &[], &[zero, operands[0]], span)
            }
            Operation::Equal(wanted) => self.equality(wanted, core_types[0], operands, span),
            Operation::Compare(primitive) => self.comparison(primitive, types[0], &operands, span),
            Operation::Show => unreachable!("each use of `show` has a printer of its own"),
            Operation::Construct(name, instance) => {
                let (_, hidden) = self.instance(instance, types);
                self.construct(name, &hidden, &operands, ty, span)
            }
            Operation::Inject(name, instance, conversions, constructors) => {
                let (arguments, hidden) = self.instance(instance, types);
                let variant = self.variant_at(constructors, &arguments);
                let value = self.inject(name, &hidden, &operands, variant, span);
                let (conversions, arguments) = (self.term(conversions), self.all(&arguments));
                let instance = self.program.type_apply(conversions, &arguments, span);
                let label = self.program.names.intern(INTO);
                let into = self.program.select(instance, label, span);
                self.program.apply(into, &[value], span)
            }
            Operation::Exception(tag, payload) => {
                let (tag, payload_type) = (self.term(tag), self.ty(payload));
                let payload = match operands[..] {
                    [only] => only,
                    _ => {
                        let fields = operands
                            .iter()
                            .enumerate()
                            .map(|(index, &part)| (self.label(self.types.tuple_label(index)), part))
                            .collect();
                        self.program.term(TermKind::Record(fields), span)
                    }
                };
                self.program
                    .call(Primitive::Exn, &[payload_type], &[tag, payload], span)
            }
        };
        self.let_all(&before, term, span)
    }

    /// A function that takes the next argument of `partial`, after those it has are evaluated.
    fn expand(&mut self, partial: &Partial<'a>, span: Span) -> Term<'a> {
        let mut before = Vec::new();
        let arguments: Vec<_> = partial
            .arguments
            .iter()
            .map(|argument| self.types.share(argument, &mut before))
            .collect();
        let partial = self.types.arena.alloc(Partial {
            arguments: self.types.slice(&arguments),
            ..*partial
        });
        let operation = self.types.term(span, Form::Operation(partial));
        let function = if let Shape::Arrow(domain, effect, codomain) = partial.ty.shape {
            let (parameter, argument) = self.types.local(" operand", span);
            let body = self.types.application(operation, argument, codomain, span);
            self.types
                .term(span, Form::Lambda(parameter, domain, effect, body))
        } else {
            let (variables, body) = self.types.open(partial.ty, 0, Origin::Parameter);
            let types = self.types.variables(variables);
            let instance = self.types.type_application(operation, types, body);
            self.types.type_lambda(variables, instance)
        };
        self.types.let_in(&before, function)
    }

    fn operands(
        &mut self,
        operation: Operation<'a>,
        arguments: &[Term<'a>],
        before: &mut Bindings,
    ) -> Vec<core::Term> {
        let count = match operation {
            Operation::Tupled(primitive) if primitive.arity() > 1 => primitive.arity(),
            Operation::Equal(_) => 2,
            _ => return self.terms(arguments),
        };
        let labels: Vec<_> = (0..count)
            .map(|index| self.types.tuple_label(index))
            .collect();
        if let Form::Record(fields) = arguments[0].form.get()
            && fields
                .iter()
                .map(|field| field.0)
                .eq(labels.iter().copied())
        {
            return fields.iter().map(|field| self.term(field.1)).collect();
        }
        let (var, span) = (self.program.fresh_temporary("operands"), arguments[0].span);
        before.push((var, self.term(arguments[0])));
        labels
            .into_iter()
            .map(|label| {
                let (tuple, label) = (self.program.var(var, span), self.label(label));
                self.program.select(tuple, label, span)
            })
            .collect()
    }

    /// `==` or `<>`, by the cheapest primitive for `ty`.
    fn equality(
        &mut self,
        wanted: bool,
        ty: core::Type,
        mut operands: Vec<core::Term>,
        span: Span,
    ) -> core::Term {
        if ty == core::Type::CHAR {
            operands = operands
                .into_iter()
                .map(|byte| self.program.call(Primitive::CharToInt, &[], &[byte], span))
                .collect();
        }
        let condition = match ty {
            core::Type::INT | core::Type::CHAR => {
                return self.program.call(
                    if wanted { Primitive::Eq } else { Primitive::Ne },
                    &[],
                    &operands,
                    span,
                );
            }
            core::Type::FLOAT => self.program.call(Primitive::FEq, &[], &operands, span),
            core::Type::TEXT => self.program.call(Primitive::TextEq, &[], &operands, span),
            _ => self.program.call(Primitive::Equal, &[ty], &operands, span),
        };
        if wanted {
            return condition;
        }
        let [yes, no] = [false, true].map(|value| {
            self.program
                .term(TermKind::Literal(core::Literal::Bool(value)), span)
        });
        self.program.term(TermKind::If { condition, yes, no }, span)
    }

    /// `<` or its like on values of type `ty`, given the primitive that does it for `int`s.
    fn comparison(
        &mut self,
        primitive: Primitive,
        ty: Type<'a>,
        operands: &[core::Term],
        span: Span,
    ) -> core::Term {
        let order = ty.application().and_then(|(head, _)| match head.origin {
            Origin::Builtin(builtin) => primitives::order(builtin),
            _ => None,
        });
        let mut call =
            |primitive, operands: &[core::Term]| self.program.call(primitive, &[], operands, span);
        let operands = match order.expect("the type is ordered") {
            Order::Int => operands.to_vec(),
            Order::Key(key) => operands.iter().map(|&it| call(key, &[it])).collect(),
            Order::Sign(compare) => vec![call(compare, operands), self.program.int(0, span)],
            Order::Own { less, at_most, key } => {
                let mut before = Vec::new();
                let keys: Vec<_> = operands
                    .iter()
                    .map(|&it| key.map_or(it, |key| call(key, &[it])))
                    .collect();
                let mut operands: Vec<_> = keys
                    .into_iter()
                    .map(|it| self.named("operand", it, &mut before))
                    .collect();
                if let Primitive::Gt | Primitive::Ge = primitive {
                    operands.reverse();
                }
                let test = if let Primitive::Lt | Primitive::Gt = primitive {
                    less
                } else {
                    at_most
                };
                let test = self.program.call(test, &[], &operands, span);
                return self.let_all(&before, test, span);
            }
        };
        self.program.call(primitive, &[], &operands, span)
    }

    /// The arguments of a data type and what its case hides, from those of the constructor.
    fn instance(
        &mut self,
        instance: Option<&Instance<'a>>,
        types: &[Type<'a>],
    ) -> (Vec<Type<'a>>, Vec<Type<'a>>) {
        let mut at = |lambdas: &[Type<'a>]| {
            lambdas
                .iter()
                .map(|&it| self.types.apply(it, types))
                .collect()
        };
        instance.map_or((types.to_vec(), Vec::new()), |it| {
            (at(it.arguments), at(it.hidden))
        })
    }

    fn inject(
        &mut self,
        name: &str,
        hidden: &[Type<'a>],
        fields: &[core::Term],
        variant: core::Type,
        span: Span,
    ) -> core::Term {
        let (label, types) = (self.program.names.intern(name), self.all(hidden));
        let case = self
            .program
            .types
            .case_of(variant, label)
            .filter(|case| case.equalities > 0)
            .cloned();
        let payload = case.and_then(|case| self.program.types.payload(&case, &types));
        // A constructor builds only the instances at which its equalities are trivial.
        let equalities = payload.into_iter().flat_map(|payload| payload.equalities);
        let evidence =
            equalities.map(|(ty, _)| self.program.coercion(CoercionKind::Reflexive(ty), span));
        let constructor = TermKind::Constructor {
            family: Family::Variant(variant),
            label,
            evidence: evidence.collect(),
            types,
        };
        let constructor = self.program.term(constructor, span);
        self.program.apply(constructor, fields, span)
    }

    fn construct(
        &mut self,
        name: &str,
        hidden: &[Type<'a>],
        fields: &[core::Term],
        ty: Type<'a>,
        span: Span,
    ) -> core::Term {
        let variant = self.unrolled(ty);
        let roll = TermKind::Roll {
            value: self.inject(name, hidden, fields, variant, span),
            ty: self.ty(ty),
        };
        self.program.term(roll, span)
    }

    /// A list. A long one is built a chunk at a time, so that the term is not as deep as it is long.
    pub(super) fn list(
        &mut self,
        elements: &[Term<'a>],
        rest: Option<Term<'a>>,
        ty: Type<'a>,
        span: Span,
    ) -> core::Term {
        let mut before = Vec::new();
        let mut values = self.terms(elements);
        if elements.len() > LIST_CHUNK {
            for (value, _) in values
                .iter_mut()
                .zip(elements)
                .filter(|(_, element)| !element.is_path())
            {
                *value = self.named("element", *value, &mut before);
            }
        }
        let mut list = match rest {
            Some(rest) => self.term(rest),
            None => self.construct(NIL, &[], &[], ty, span),
        };
        for (count, &value) in values.iter().rev().enumerate() {
            if count > 0 && count % LIST_CHUNK == 0 {
                list = self.named("rest", list, &mut before);
            }
            list = self.construct(CONS, &[], &[value, list], ty, span);
        }
        self.let_all(&before, list, span)
    }

    fn named(&mut self, name: &str, value: core::Term, before: &mut Bindings) -> core::Term {
        let var = self.program.fresh_temporary(name);
        before.push((var, value));
        self.program.var(var, self.program.span(value))
    }

    /// The functions into and out of a data type, both of which do nothing at run time.
    pub(super) fn conversions(&mut self, constructors: Type<'a>, span: Span) -> core::Term {
        let (variables, body) = self.types.open(constructors, 0, Origin::Parameter);
        let Shape::Constructors { ty, .. } = body.shape else {
            unreachable!("only a `data` has conversions")
        };
        let (variant, rolled) = (self.unrolled(ty), self.ty(ty));
        let fields = [(INTO, variant), (OUT, rolled)].map(|(label, domain)| {
            let param = self.program.fresh_temporary("value");
            let value = self.program.var(param, span);
            let body = if label == INTO {
                TermKind::Roll { value, ty: rolled }
            } else {
                TermKind::Unroll(value)
            };
            let body = self.program.term(body, span);
            (
                self.label(Label::value(label)),
                self.program
                    .fun(super::purity(Effect::Pure), param, domain, body, span),
            )
        });
        let (vars, record) = (
            self.type_variables(variables),
            self.program.term(TermKind::Record(fields.into()), span),
        );
        self.program.type_fun(&vars, record, span)
    }
}
