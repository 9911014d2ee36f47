//! Writes an elaborated term as Core.
//!
//! By now inference is over, so each type is final, and an unknown that nothing has solved may be
//! anything: it becomes `{}`. Each binder gets a fresh Core variable every time it is written.

mod cast;
mod operation;
mod proofs;
mod records;
mod types;
mod units;

use rustc_hash::{FxHashMap, FxHashSet};
use sheer_core::{self as core, Exports, Program, Purity, TermKind};
use sheer_source::{Span, with_stack};

use crate::ast::Literal;
use crate::term::{Branch, DataDefinition, Form, Group, JoinPoint, Linkage, Term, Variable};
use crate::types::{Effect, Type, TypeVariable, Types};

/// Makes `term` the body of `program`, and gives what it exports if it is imported.
pub fn emit<'a>(
    program: Program,
    types: &mut Types<'a>,
    definitions: &FxHashMap<TypeVariable<'a>, DataDefinition<'a>>,
    linkage: &Linkage<'a>,
    term: Term<'a>,
) -> (Program, Option<Exports>) {
    let mut emitter = Emitter {
        program,
        types,
        definitions,
        translations: types::Translations::default(),
        variables: FxHashMap::default(),
        shadowed: Vec::new(),
        join_points: FxHashMap::default(),
        evidence: FxHashMap::default(),
        defined: FxHashSet::default(),
    };
    emitter.share(linkage);
    emitter.program.body = emitter.term(term);
    let exports = linkage.exported.map(|file| emitter.exports(file));
    emitter.define_data();
    (emitter.program, exports)
}

struct Emitter<'a, 'd> {
    program: Program,
    types: &'d mut Types<'a>,
    definitions: &'d FxHashMap<TypeVariable<'a>, DataDefinition<'a>>,
    translations: types::Translations<'a>,
    variables: FxHashMap<Variable<'a>, core::Var>,
    /// What the variables that are bound again meant before.
    shadowed: Vec<(Variable<'a>, core::Var)>,
    join_points: FxHashMap<Variable<'a>, core::JoinPoint>,
    /// The proof of the axiom in scope for each type variable.
    evidence: FxHashMap<TypeVariable<'a>, core::Coercion>,
    /// The abstract types that have a definition since their `new`.
    defined: FxHashSet<TypeVariable<'a>>,
}

fn purity(effect: Effect) -> Purity {
    match effect {
        Effect::Pure => Purity::Pure,
        Effect::Impure => Purity::Impure,
    }
}

fn literal(literal: Literal) -> core::Literal {
    match literal {
        Literal::Int(value) => core::Literal::Int(value),
        Literal::Float(value) => core::Literal::Float(value.to_bits()),
        Literal::Bool(value) => core::Literal::Bool(value),
        Literal::Char(byte) => core::Literal::Char(byte),
        Literal::Text(bytes) => core::Literal::Text(bytes.into()),
    }
}

impl<'a> Emitter<'a, '_> {
    fn bind(&mut self, variable: Variable<'a>) -> core::Var {
        let var = match variable.strip_prefix(' ') {
            Some(name) => self.program.fresh_temporary(name),
            None => self.program.fresh_var(*variable),
        };
        self.shadowed.extend(
            self.variables
                .insert(variable, var)
                .map(|old| (variable, old)),
        );
        var
    }

    /// Runs `work`, and then restores the variables that it has bound again.
    fn scoped<R>(&mut self, work: impl FnOnce(&mut Self) -> R) -> R {
        let mark = self.shadowed.len();
        let result = with_stack(|| work(self));
        self.variables.extend(self.shadowed.drain(mark..).rev());
        result
    }

    fn under(&mut self, variable: Variable<'a>, body: Term<'a>) -> (core::Var, core::Term) {
        self.scoped(|this| (this.bind(variable), this.term(body)))
    }

    fn terms(&mut self, terms: &[Term<'a>]) -> Vec<core::Term> {
        terms.iter().map(|term| self.term(term)).collect()
    }

    fn term(&mut self, term: Term<'a>) -> core::Term {
        self.scoped(|this| this.form(term.form.get(), term.span))
    }

    fn form(&mut self, form: Form<'a>, span: Span) -> core::Term {
        let kind = match form {
            Form::Variable(variable) | Form::File(_, variable) => {
                TermKind::Var(self.variables[&variable])
            }
            Form::Literal(value) => TermKind::Literal(literal(value)),
            Form::Tag(tag) => TermKind::Tag(tag),
            Form::Path(inner) => return self.term(inner),
            Form::Operation(partial) => return self.operation(partial, span),
            Form::Record(fields) | Form::Module(fields) => TermKind::Record(
                fields
                    .iter()
                    .map(|&(label, field)| (self.label(label), self.term(field)))
                    .collect(),
            ),
            Form::Select(record, label) => TermKind::Select {
                record: self.term(record),
                label: self.label(label),
            },
            Form::Access(record, ty, label) => {
                let record = self.term(record);
                return self.access(record, ty, label, span);
            }
            Form::Update(record, ty, changes) => return self.update(record, ty, changes, span),
            Form::Narrow(record, from, to) => return self.narrow(record, from, to, span),
            Form::Accessors(ty, bound) => return self.accessors(ty, bound, span),
            Form::Forwarded(path, ty) => return self.forwarded(path, ty, span),
            Form::List(elements, rest, ty) => return self.list(elements, rest, ty, span),
            Form::Lambda(variable, ty, effect, body) => {
                let (param, body) = self.under(variable, body);
                TermKind::Fun {
                    purity: purity(effect),
                    param,
                    ty: self.ty(ty),
                    body,
                }
            }
            Form::Apply(function, argument) => TermKind::Apply {
                function: self.term(function),
                argument: self.term(argument),
            },
            Form::TypeLambda(variables, body) => TermKind::TypeFun {
                vars: self.type_variables(variables),
                body: self.term(body),
            },
            Form::TypeApply(function, types) => TermKind::TypeApply {
                function: self.term(function),
                arguments: self.all(types),
            },
            Form::Let(bindings, body) => {
                let bindings: Vec<_> = bindings
                    .iter()
                    .map(|&(variable, value)| self.binding(variable, value))
                    .collect();
                let body = self.term(body);
                return self.let_all(&bindings, body, span);
            }
            Form::Block(block) => return self.block(block.groups.get(), block.body),
            Form::If(condition, yes, no) => TermKind::If {
                condition: self.term(condition),
                yes: self.term(yes),
                no: self.term(no),
            },
            Form::Case(scrutinee, branches, default) => TermKind::Match {
                scrutinee: self.term(scrutinee),
                arms: branches.iter().map(|branch| self.arm(branch)).collect(),
                default: default.map(|default| self.term(default)),
            },
            Form::Switch(scrutinee, cases, default) => TermKind::Switch {
                scrutinee: self.term(scrutinee),
                cases: cases
                    .iter()
                    .map(|&(value, body)| (literal(value), self.term(body)))
                    .collect(),
                default: self.term(default),
            },
            Form::IfTag {
                exception,
                tag,
                payload,
                yes,
                no,
            } => {
                let (payload, yes) = self.under(payload, yes);
                TermKind::IfTag {
                    exception: self.term(exception),
                    tag: self.term(tag),
                    payload,
                    yes,
                    no: self.term(no),
                }
            }
            Form::Try(body, exception, handler) => {
                let (exception, handler) = self.under(exception, handler);
                TermKind::Try {
                    body: self.term(body),
                    exception,
                    handler,
                }
            }
            Form::Join(points, scope, ty) => return self.join(points, scope, ty, span),
            Form::Jump(point, arguments) => TermKind::Jump {
                point: self.join_points[&point],
                types: Vec::new(),
                arguments: self.terms(arguments),
            },
            Form::New(variables, body) => return self.new_types(variables, body, span),
            Form::Axioms(axioms, body) => return self.axioms(axioms, body, span),
            Form::Open(variables, package, ty) => return self.open(variables, package, ty, span),
            Form::Pack(witnesses, value, ty) => TermKind::Pack {
                witnesses: self.all(witnesses),
                value: self.term(value),
                ty: self.ty(ty),
            },
            Form::Unpack(variables, variable, package, body) => {
                let (var, body) = self.under(variable, body);
                TermKind::Unpack {
                    vars: self.type_variables(variables),
                    var,
                    package: self.term(package),
                    body,
                }
            }
            Form::Convert {
                term,
                from,
                to,
                axioms,
                time,
            } => {
                let value = self.term(term);
                return self.convert(value, from, to, axioms, time);
            }
            Form::Roll(value, ty) => TermKind::Roll {
                value: self.term(value),
                ty: self.ty(ty),
            },
            Form::Unroll(value) => TermKind::Unroll(self.term(value)),
            Form::Conversions(ty) => return self.conversions(ty, span),
        };
        self.program.term(kind, span)
    }

    fn binding(&mut self, variable: Variable<'a>, value: Term<'a>) -> (core::Var, core::Term) {
        let value = self.term(value);
        (self.bind(variable), value)
    }

    fn let_all(
        &mut self,
        bindings: &[(core::Var, core::Term)],
        body: core::Term,
        span: Span,
    ) -> core::Term {
        bindings.iter().rfold(body, |body, &(var, value)| {
            self.program.let_in(var, value, body, span)
        })
    }

    fn block(&mut self, groups: &[Group<'a>], body: Term<'a>) -> core::Term {
        let mut written = Vec::new();
        for group in groups {
            let vars: Vec<_> = group
                .members
                .iter()
                .map(|member| self.bind(member.variable))
                .collect();
            let values: Vec<_> = group
                .members
                .iter()
                .map(|member| self.term(member.term))
                .collect();
            written.push((group, vars, values));
        }
        let body = self.term(body);
        written
            .into_iter()
            .rfold(body, |body, (group, vars, values)| {
                let span = group.members[0].span;
                if !group.recursive {
                    return self.program.let_in(vars[0], values[0], body, span);
                }
                let members = group.members.iter().zip(vars).zip(values);
                let bindings = members
                    .map(|((member, var), value)| core::Binding {
                        var,
                        ty: self.ty(member.ty),
                        value,
                    })
                    .collect();
                self.program.term(TermKind::LetRec { bindings, body }, span)
            })
    }

    fn arm(&mut self, branch: &Branch<'a>) -> core::Arm {
        self.scoped(|this| core::Arm {
            label: this.program.names.intern(branch.constructor),
            hidden: this.type_variables(branch.refinement.hidden),
            evidence: this.assume(branch.refinement, branch.body.span),
            fields: branch
                .fields
                .iter()
                .map(|&field| this.bind(field))
                .collect(),
            body: this.term(branch.body),
            span: branch.body.span,
        })
    }

    fn join(
        &mut self,
        points: &[JoinPoint<'a>],
        scope: Term<'a>,
        ty: Type<'a>,
        span: Span,
    ) -> core::Term {
        let result = self.ty(ty);
        let definitions: Vec<_> = points
            .iter()
            .map(|join| {
                self.scoped(|this| {
                    let point = this.program.fresh_join_point(*join.name);
                    this.join_points.insert(join.name, point);
                    let params = join
                        .parameters
                        .iter()
                        .map(|&(variable, ty)| (this.bind(variable), this.ty(ty)))
                        .collect();
                    Box::new(core::Join {
                        point,
                        type_params: Vec::new(),
                        params,
                        result,
                        body: this.term(join.body),
                    })
                })
            })
            .collect();
        let scope = self.term(scope);
        definitions.into_iter().rfold(scope, |scope, definition| {
            self.program
                .term(TermKind::Join { definition, scope }, span)
        })
    }
}
