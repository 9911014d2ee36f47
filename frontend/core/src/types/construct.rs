//! Building types. A binder is built by naming the free variables that it closes.

use sheer_source::Name;

use super::{Case, Kind, Purity, Scope, Type, TypeNode, TypeVar, Types};
use crate::{Constructor, Data, Quoted, Var};

impl Types {
    /// `var`
    pub fn var(&mut self, var: TypeVar) -> Type {
        self.intern(TypeNode::Var(var))
    }

    /// Each variable as a type.
    pub fn vars(&mut self, vars: &[TypeVar]) -> Vec<Type> {
        vars.iter().map(|&var| self.var(var)).collect()
    }

    /// A declared type, without its arguments.
    pub fn data(&mut self, data: Data) -> Type {
        self.intern(TypeNode::Data(data))
    }

    /// `param -> result` or `param ~> result`
    pub fn arrow(&mut self, purity: Purity, param: Type, result: Type) -> Type {
        self.intern(TypeNode::Arrow(purity, param, result))
    }

    /// `params -> result`, curried, with impure arrows.
    pub fn function(&mut self, params: &[Type], result: Type) -> Type {
        params.iter().rfold(result, |result, &param| {
            self.arrow(Purity::Impure, param, result)
        })
    }

    /// `{l : T, ...}`, from fields in any order. A repeated label makes it ill-kinded.
    pub fn record(&mut self, fields: impl IntoIterator<Item = (Name, Type)>) -> Type {
        let mut fields: Vec<_> = fields.into_iter().collect();
        fields.sort_unstable();
        self.intern(TypeNode::Record(fields.into()))
    }

    /// `<C A | ...>`, from cases in any order. A repeated label makes it ill-kinded.
    pub fn variant(&mut self, constructors: &[Constructor]) -> Type {
        let mut cases: Vec<_> = constructors.iter().map(|c| self.case(c)).collect();
        cases.sort_by_key(|case| case.label);
        self.intern(TypeNode::Variant(cases.into()))
    }

    fn case(&mut self, constructor: &Constructor) -> Case {
        let sides = constructor.equalities.iter().flat_map(|&(a, b)| [a, b]);
        let parts: Vec<_> = sides.chain(constructor.fields.iter().copied()).collect();
        let hidden = self.vars(&constructor.hidden);
        Case {
            label: constructor.label,
            hidden: constructor
                .hidden
                .iter()
                .map(|&v| self.var_kind(v))
                .collect(),
            equalities: constructor.equalities.len(),
            parts: self.close_all(&hidden, &parts).into(),
        }
    }

    /// `fun vars => body`
    pub fn lambda(&mut self, vars: &[TypeVar], body: Type) -> Type {
        self.bind(vars, body, TypeNode::Lambda)
    }

    /// `forall vars. body`
    pub fn forall(&mut self, vars: &[TypeVar], body: Type) -> Type {
        self.bind(vars, body, TypeNode::Forall)
    }

    /// `exists vars. body`
    pub fn exists(&mut self, vars: &[TypeVar], body: Type) -> Type {
        self.bind(vars, body, TypeNode::Exists)
    }

    /// `rec var. body`, where `body` has the kind of `var`.
    pub fn rec(&mut self, var: TypeVar, body: Type) -> Type {
        self.bind(&[var], body, TypeNode::Rec)
    }

    /// Some closed type of a kind: `{}`, a function that gives it, or `rec a. a` if it is matchable.
    pub fn arbitrary(&mut self, mut kind: Kind, name: Name) -> Type {
        let mut params = Vec::new();
        while let Some((from, to)) = self.split_kind(kind).filter(|_| !self.is_matchable(kind)) {
            params.push(self.fresh_var(name, from));
            kind = to;
        }
        let mut body = Type::UNIT;
        if self.is_matchable(kind) {
            let var = self.fresh_var(name, kind);
            body = self.var(var);
            body = self.rec(var, body);
        }
        self.lambda(&params, body)
    }

    fn bind(&mut self, vars: &[TypeVar], body: Type, binder: fn(Kind, Scope) -> TypeNode) -> Type {
        let leaves = self.vars(vars);
        let body = self.close(&leaves, body);
        vars.iter().rfold(body, |body, &var| {
            self.normalise(binder(self.var_kind(var), Scope(body)))
        })
    }

    /// `(var : param) -> result`, which is a plain arrow if `result` does not mention `var`.
    pub fn dependent_arrow(&mut self, purity: Purity, var: Var, param: Type, result: Type) -> Type {
        let leaf = self.value(var).0;
        let result = Scope(self.close(&[leaf], result));
        self.normalise(TypeNode::DependentArrow(purity, param, result))
    }

    /// `{var => fields}`, which is the record type `fields` if that does not mention `var`.
    pub fn dependent_record(&mut self, var: Var, fields: Type) -> Type {
        let leaf = self.value(var).0;
        let fields = Scope(self.close(&[leaf], fields));
        self.normalise(TypeNode::DependentRecord(fields))
    }

    /// `[| package |]`, the hidden type of kind `kind`.
    pub fn projection(&mut self, kind: Kind, package: Quoted) -> Type {
        self.normalise(TypeNode::Projection(kind, package))
    }

    /// A term variable, as it stands in a type.
    pub fn value(&mut self, var: Var) -> Quoted {
        Quoted(self.intern(TypeNode::Value(var)))
    }
}
