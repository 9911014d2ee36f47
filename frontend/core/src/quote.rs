//! Turns a term into the form that it has inside a type.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use sheer_source::with_stack;

use crate::{
    Arm, Binding, Family, Form, Join, JoinPoint, Kind, Pattern, Program, Quoted, Term, TermKind,
    Type, TypeNode, TypeVar, Var,
};

/// What has been quoted so far.
#[derive(Default)]
pub(crate) struct Quotations {
    terms: FxHashMap<Term, Result<Type, Term>>,
    /// The variable that stands for each join point.
    join_points: FxHashMap<JoinPoint, Var>,
}

impl Program {
    /// `term` as it stands in a projection `[| term |]`.
    ///
    /// The error is a subterm that no type may contain: one that catches or tests an exception,
    /// that loops, that is or performs an action, or that binds or defines a `new` variable.
    pub fn quote(&mut self, term: Term) -> Result<Quoted, Term> {
        Quotations::default().quote(self, term)
    }
}

impl Quotations {
    pub fn quote(&mut self, program: &mut Program, term: Term) -> Result<Quoted, Term> {
        Quoter {
            program,
            done: self,
        }
        .term(term)
        .map(Quoted)
    }
}

struct Quoter<'a> {
    program: &'a mut Program,
    done: &'a mut Quotations,
}

type Quoting = Result<Type, Term>;

impl Quoter<'_> {
    fn term(&mut self, term: Term) -> Quoting {
        if let Some(&known) = self.done.terms.get(&term) {
            return known;
        }
        // A term that contains itself finds this.
        self.done.terms.insert(term, Err(term));
        let quoted = with_stack(|| self.form(term));
        self.done.terms.insert(term, quoted);
        quoted
    }

    fn form(&mut self, term: Term) -> Quoting {
        use TermKind::*;
        match self.program[term].clone() {
            Var(var) => Ok(self.program.types.value(var).0),
            Literal(literal) => self.over(Form::Literal(literal), []),
            Primitive(primitive) => self.over(Form::Primitive(primitive), []),
            Tag(tag) => self.over(Form::Tag(tag), []),
            Constructor {
                family,
                label,
                types,
                ..
            } => {
                let head = match family {
                    Family::Data(data) => self.node(Form::Constructor(data, label), vec![]),
                    Family::Variant(variant) => self.node(Form::Inject(label), vec![variant]),
                };
                Ok(self.apply_types(head, &types))
            }
            Fun {
                purity,
                param,
                body,
                ..
            } => {
                let body = self.under(&[], &[param], body)?;
                Ok(self.node(Form::Fun(purity), vec![body]))
            }
            Apply { function, argument } => self.over(Form::Apply, [function, argument]),
            Record(fields) => {
                let labels = fields.iter().map(|field| field.0).collect();
                self.over(Form::Record(labels), fields.iter().map(|field| field.1))
            }
            Select { record, label } => self.over(Form::Select(label), [record]),
            Let { var, value, body } => self.unpack(&[], var, value, body),
            Unpack {
                vars,
                var,
                package,
                body,
            } => self.unpack(&vars, var, package, body),
            LetRec { bindings, body } => self.let_rec(&bindings, body),
            If { condition, yes, no } => self.over(Form::If, [condition, yes, no]),
            Match {
                scrutinee,
                arms,
                default,
            } => self.match_on(scrutinee, &arms, default),
            Switch {
                scrutinee,
                cases,
                default,
            } => {
                let (literals, bodies): (Vec<_>, Vec<_>) = cases.into_iter().unzip();
                let parts = [scrutinee].into_iter().chain(bodies).chain([default]);
                self.over(Form::Switch(literals.into()), parts)
            }
            Join { definition, scope } => self.join(&definition, scope),
            Jump {
                point,
                types,
                arguments,
            } => {
                let point = *self.done.join_points.get(&point).ok_or(term)?;
                let mut parts = vec![self.program.types.value(point).0];
                parts.extend(types);
                parts.extend(self.terms(arguments)?);
                Ok(self.node(Form::Jump, parts))
            }
            Delay(body) => self.over(Form::Delay, [body]),
            Force(suspension) => self.over(Form::Force, [suspension]),
            TypeFun { vars, body } => {
                let body = self.under(&vars, &[], body)?;
                let kinds = self.kinds(&vars);
                Ok(kinds
                    .iter()
                    .rfold(body, |body, &k| self.node(Form::TypeFun(k), vec![body])))
            }
            TypeApply {
                function,
                arguments,
            } => {
                let function = self.term(function)?;
                Ok(self.apply_types(function, &arguments))
            }
            Pack {
                witnesses, value, ..
            } => {
                let value = self.term(value)?;
                Ok(witnesses
                    .iter()
                    .rfold(value, |value, &w| self.node(Form::Pack, vec![w, value])))
            }
            StrongOpen(package) => self.over(Form::Open, [package]),
            Cast { value, .. }
            | Annotate { value, .. }
            | Weaken { value, .. }
            | Roll { value, .. }
            | Unroll(value) => self.term(value),
            Try { .. }
            | Foreign(_)
            | Loop { .. }
            | Action { .. }
            | Perform(_)
            | IfTag { .. }
            | New { .. }
            | Exists { .. }
            | Open { .. }
            | Witness { .. }
            | Axiom { .. } => Err(term),
        }
    }

    fn unpack(&mut self, vars: &[TypeVar], var: Var, package: Term, body: Term) -> Quoting {
        let parts = vec![self.term(package)?, self.under(vars, &[var], body)?];
        Ok(self.node(Form::Unpack(self.kinds(vars)), parts))
    }

    fn let_rec(&mut self, bindings: &[Binding], body: Term) -> Quoting {
        let leaves = bindings.iter().map(|b| self.program.types.value(b.var).0);
        let leaves: Vec<_> = leaves.collect();
        let parts = self.terms(bindings.iter().map(|binding| binding.value).chain([body]))?;
        let parts = self.program.types.close_all(&leaves, &parts);
        Ok(self.node(Form::LetRec(leaves.len() as u32), parts))
    }

    fn match_on(&mut self, scrutinee: Term, arms: &[Arm], default: Option<Term>) -> Quoting {
        let mut parts = vec![self.term(scrutinee)?];
        for arm in arms {
            parts.push(self.under(&arm.hidden, &arm.fields, arm.body)?);
        }
        parts.extend(self.terms(default)?);
        let pattern = |arm: &Arm| Pattern {
            label: arm.label,
            hidden: self.kinds(&arm.hidden),
            fields: arm.fields.len() as u32,
        };
        Ok(self.node(Form::Match(arms.iter().map(pattern).collect()), parts))
    }

    fn join(&mut self, join: &Join, scope: Term) -> Quoting {
        let params: Vec<_> = join.params.iter().map(|param| param.0).collect();
        let body = self.under(&join.type_params, &params, join.body)?;
        let point = self.program.fresh_var("point");
        self.done.join_points.insert(join.point, point);
        let scope = self.under(&[], &[point], scope)?;
        let form = Form::Join(self.kinds(&join.type_params), params.len() as u32);
        Ok(self.node(form, vec![body, scope]))
    }

    fn under(&mut self, types: &[TypeVar], vars: &[Var], body: Term) -> Quoting {
        let body = self.term(body)?;
        let mut leaves = self.program.types.vars(types);
        leaves.extend(vars.iter().map(|&var| self.program.types.value(var).0));
        Ok(self.program.types.close(&leaves, body))
    }

    fn kinds(&self, vars: &[TypeVar]) -> Arc<[Kind]> {
        vars.iter()
            .map(|&var| self.program.types.var_kind(var))
            .collect()
    }

    fn apply_types(&mut self, function: Type, arguments: &[Type]) -> Type {
        arguments.iter().fold(function, |function, &argument| {
            self.node(Form::Apply, vec![function, argument])
        })
    }

    fn terms(&mut self, terms: impl IntoIterator<Item = Term>) -> Result<Vec<Type>, Term> {
        terms.into_iter().map(|term| self.term(term)).collect()
    }

    fn over(&mut self, form: Form, parts: impl IntoIterator<Item = Term>) -> Quoting {
        let parts = self.terms(parts)?;
        Ok(self.node(form, parts))
    }

    fn node(&mut self, form: Form, parts: Vec<Type>) -> Type {
        self.program
            .types
            .normalise(TypeNode::Quoted(form, parts.into()))
    }
}
