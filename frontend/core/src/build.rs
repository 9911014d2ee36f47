//! Shorthands for elaborators. Those that take a list do nothing when it is empty.

use sheer_source::{Name, Span};

use crate::{
    Arm, Coercion, CoercionKind, Constructor, Evidence, Family, Literal, Primitive, Program,
    Purity, Term, TermKind, Type, TypeVar, Var,
};

const PROOF: &str = "Proof";

impl Program {
    /// `var`
    pub fn var(&mut self, var: Var, span: Span) -> Term {
        self.term(TermKind::Var(var), span)
    }

    /// `{}`
    pub fn unit(&mut self, span: Span) -> Term {
        self.term(TermKind::Record(Vec::new()), span)
    }

    /// `42`
    pub fn int(&mut self, value: i64, span: Span) -> Term {
        self.term(TermKind::Literal(Literal::Int(value)), span)
    }

    /// `"bytes"`
    pub fn text(&mut self, bytes: &[u8], span: Span) -> Term {
        self.term(TermKind::Literal(Literal::Text(bytes.into())), span)
    }

    /// `fun (param : ty) => body`
    pub fn fun(&mut self, purity: Purity, param: Var, ty: Type, body: Term, span: Span) -> Term {
        self.term(
            TermKind::Fun {
                purity,
                param,
                ty,
                body,
            },
            span,
        )
    }

    /// `function arguments`
    pub fn apply(&mut self, function: Term, arguments: &[Term], span: Span) -> Term {
        arguments.iter().fold(function, |function, &argument| {
            self.term(TermKind::Apply { function, argument }, span)
        })
    }

    /// `#primitive [types] arguments`
    pub fn call(
        &mut self,
        primitive: Primitive,
        types: &[Type],
        arguments: &[Term],
        span: Span,
    ) -> Term {
        let function = self.term(TermKind::Primitive(primitive), span);
        let function = self.type_apply(function, types, span);
        self.apply(function, arguments, span)
    }

    /// `record.label`
    pub fn select(&mut self, record: Term, label: Name, span: Span) -> Term {
        self.term(TermKind::Select { record, label }, span)
    }

    /// `let var = value in body`
    pub fn let_in(&mut self, var: Var, value: Term, body: Term, span: Span) -> Term {
        self.term(TermKind::Let { var, value, body }, span)
    }

    /// `fun [vars] => body`
    pub fn type_fun(&mut self, vars: &[TypeVar], body: Term, span: Span) -> Term {
        self.wrap(vars, body, span, |vars| TermKind::TypeFun { vars, body })
    }

    /// `function [arguments]`
    pub fn type_apply(&mut self, function: Term, arguments: &[Type], span: Span) -> Term {
        self.wrap(arguments, function, span, |arguments| TermKind::TypeApply {
            function,
            arguments,
        })
    }

    /// `pack [witnesses] value as ty`
    pub fn pack(&mut self, witnesses: &[Type], value: Term, ty: Type, span: Span) -> Term {
        self.wrap(witnesses, value, span, |witnesses| TermKind::Pack {
            witnesses,
            value,
            ty,
        })
    }

    /// `unpack [vars] var = package in body`, or a `let` if there are no `vars`.
    pub fn unpack(
        &mut self,
        vars: &[TypeVar],
        var: Var,
        package: Term,
        body: Term,
        span: Span,
    ) -> Term {
        if vars.is_empty() {
            return self.let_in(var, package, body, span);
        }
        let vars = vars.to_vec();
        self.term(
            TermKind::Unpack {
                vars,
                var,
                package,
                body,
            },
            span,
        )
    }

    /// `new vars in body`
    pub fn new_in(&mut self, vars: &[TypeVar], body: Term, span: Span) -> Term {
        self.wrap(vars, body, span, |vars| TermKind::New { vars, body })
    }

    /// `cast value by coercion`
    pub fn cast(&mut self, value: Term, coercion: Coercion, span: Span) -> Term {
        self.term(TermKind::Cast { value, coercion }, span)
    }

    /// From a proof of `A ~ B` for each hole, the proof of `shape[A/hole] ~ shape[B/hole]`.
    ///
    /// A hole is any type variable, in scope or not. So with `c : a ~ Int`, lifting `a -> a` over
    /// `(a, c)` proves `a -> a ~ Int -> Int`.
    pub fn lift(&mut self, shape: Type, holes: &[(TypeVar, Coercion)], span: Span) -> Coercion {
        let (vars, proofs): (Vec<_>, Vec<_>) = holes.iter().copied().unzip();
        let function = self.types.lambda(&vars, shape);
        let function = self.coercion(CoercionKind::Reflexive(function), span);
        if proofs.is_empty() {
            return function;
        }
        self.coercion(CoercionKind::Apply(function, proofs), span)
    }

    /// `<Proof (A ~ B) ...>`. A parameter of this type brings equalities to a join point or a
    /// function, and the optimiser drops it.
    pub fn proof_type(&mut self, equalities: &[(Type, Type)]) -> Type {
        let case = Constructor {
            equalities: equalities.to_vec(),
            ..Constructor::plain(self.names.intern(PROOF), Vec::new())
        };
        self.types.variant(&[case])
    }

    /// The value of a [`proof_type`](Self::proof_type), from a coercion for each equality.
    pub fn proof(&mut self, ty: Type, evidence: Vec<Coercion>, span: Span) -> Term {
        let constructor = TermKind::Constructor {
            family: Family::Variant(ty),
            label: self.names.intern(PROOF),
            types: Vec::new(),
            evidence,
        };
        self.term(constructor, span)
    }

    /// `body`, in which `evidence` names the equalities of `proof`. It stays in tail position.
    pub fn assume(&mut self, proof: Term, evidence: Vec<Evidence>, body: Term, span: Span) -> Term {
        let arms = vec![Arm {
            label: self.names.intern(PROOF),
            hidden: Vec::new(),
            evidence,
            fields: Vec::new(),
            body,
            span,
        }];
        let (scrutinee, default) = (proof, None);
        self.term(
            TermKind::Match {
                scrutinee,
                arms,
                default,
            },
            span,
        )
    }

    fn wrap<T: Copy>(
        &mut self,
        list: &[T],
        inner: Term,
        span: Span,
        form: impl FnOnce(Vec<T>) -> TermKind,
    ) -> Term {
        match list {
            [] => inner,
            _ => self.term(form(list.to_vec()), span),
        }
    }
}
