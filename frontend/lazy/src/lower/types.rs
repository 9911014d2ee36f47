//! Types, kinds and data declarations.
//!
//! Every arrow in Haskell's kinds is matchable. Core is told so only if a proof needs it.

use rustc_hash::FxHashMap;
use sheer_core::{self as core, Builtin, Constructor, Purity, Type, TypeVar};
use sheer_source::{Name, with_stack};

use super::Lowering;
use crate::declare::ConstructorInfo;
use crate::machine::Machine;
use crate::symbols::{Flavour, TyCon};
use crate::types::{Kind, KindNode, Node, Quantifier, Scheme, Ty, TyVar};

/// What each type has become.
#[derive(Default)]
pub struct Translation {
    types: FxHashMap<Ty, Type>,
    pub vars: FxHashMap<TyVar, TypeVar>,
    data: FxHashMap<TyCon, core::Data>,
    /// The keys of `data`, in the order in which they were mentioned.
    mentioned: Vec<TyCon>,
}

impl<'a> Lowering<'a> {
    pub(super) fn kind(&mut self, kind: Kind) -> core::Kind {
        self.typed.types.kinds.settle(kind);
        match self.typed.types.kinds.node(kind) {
            KindNode::Arrow(param, result) => {
                let (param, result) = with_stack(|| (self.kind(param), self.kind(result)));
                match self.typed.tables.needs_matchable_kinds {
                    true => self.program.types.matchable_arrow(param, result),
                    false => self.program.types.kind_arrow(param, result),
                }
            }
            _ => core::Kind::TYPE,
        }
    }

    pub(super) fn type_var(&mut self, var: TyVar) -> TypeVar {
        if let Some(&known) = self.types.vars.get(&var) {
            return known;
        }
        let info = self.typed.types[var];
        let kind = self.kind(info.kind);
        let fresh = self.program.fresh_type_var(info.name.trim_start(), kind);
        self.types.vars.insert(var, fresh);
        fresh
    }

    pub(super) fn type_vars(&mut self, vars: &[TyVar]) -> Vec<TypeVar> {
        vars.iter().map(|&var| self.type_var(var)).collect()
    }

    pub(super) fn each_type(&mut self, types: &[Ty]) -> Vec<Type> {
        types.iter().map(|&ty| self.ty(ty)).collect()
    }

    pub(super) fn lazy(&mut self, ty: Ty) -> Type {
        let ty = self.ty(ty);
        self.program.types.apply(Type::LAZY, &[ty])
    }

    pub(super) fn label(&mut self, text: &str) -> Name {
        self.program.names.intern(text)
    }

    pub(super) fn ty(&mut self, ty: Ty) -> Type {
        let ty = self.typed.types.resolve(ty);
        if let Some(&known) = self.types.types.get(&ty) {
            return known;
        }
        let lowered = with_stack(|| self.new_type(ty));
        self.types.types.insert(ty, lowered);
        lowered
    }

    fn new_type(&mut self, ty: Ty) -> Type {
        if let Some((param, result)) = self.typed.types.arrow(ty) {
            let (param, result) = (self.lazy(param), self.ty(result));
            return self.program.types.arrow(Purity::Pure, param, result);
        }
        match self.typed.types.node(ty) {
            Node::Apply(partial, right)
                if let Node::Apply(head, left) = self.typed.types.node(partial)
                    && self.typed.types.node(head) == Node::Con(TyCon::EQUAL) =>
            {
                self.equality_type(left, right)
            }
            Node::Con(tycon) => self.named(tycon),
            Node::Apply(function, argument) => {
                let (function, argument) = (self.ty(function), self.ty(argument));
                self.program.types.apply(function, &[argument])
            }
            Node::Var(var) => {
                let var = self.type_var(var);
                self.program.types.var(var)
            }
            Node::Meta(meta) => {
                let kind = self.kind(self.typed.types[meta].kind);
                let name = self.label("a");
                self.program.types.arbitrary(kind, name)
            }
            Node::Projection(package, index) => self.projection(package, index),
            Node::Quantified(scheme) => self.quantified(scheme),
        }
    }

    fn quantified(&mut self, scheme: &Scheme) -> Type {
        let (vars, dicts) = (self.type_vars(scheme.vars), self.each_type(scheme.context));
        if scheme.quantifier == Quantifier::Forall {
            let (body, types) = (self.ty(scheme.body), &mut self.program.types);
            let body = dicts
                .into_iter()
                .rfold(body, |body, dict| types.arrow(Purity::Pure, dict, body));
            return types.forall(&vars, body);
        }
        let contents = if dicts.is_empty() {
            self.ty(scheme.body)
        } else {
            let value = self.lazy(scheme.body);
            let fields = self.package_fields(dicts, value);
            self.program.types.record(fields)
        };
        self.program.types.exists(&vars, contents)
    }

    fn named(&mut self, tycon: TyCon) -> Type {
        match tycon {
            _ if let Some(machine) = Machine::of(tycon, self.cx.int_bits) => match machine {
                Machine::Tagged => Type::INT,
                Machine::Sized(width) => Type::builtin(width.builtin()),
            },
            TyCon::INTEGER => Type::INTEGER,
            TyCon::FLOAT => Type::builtin(Builtin::Float32),
            TyCon::REAL_WORLD => Type::UNIT,
            TyCon::FROZEN => Type::FROZEN,
            TyCon::ROW => Type::ARRAY,
            TyCon::PACKED => Type::builtin(Builtin::LocalArray),
            TyCon::ST_REF => {
                let body = self.applied_lazily(tycon, Builtin::LocalRef);
                self.synonym(tycon, "STRef", body)
            }
            TyCon::SLOTS => self.of_suspensions(tycon, Builtin::LocalArray),
            TyCon::DOUBLE => Type::FLOAT,
            TyCon::BOOL => Type::BOOL,
            TyCon::TEXT => Type::TEXT,
            TyCon::BYTE => Type::CHAR,
            TyCon::BYTES => Type::BYTES,
            TyCon::REF => self.of_suspensions(tycon, Builtin::Ref),
            TyCon::EXN => Type::EXN,
            TyCon::TAG => Type::TAG,
            TyCon::ARROW => {
                let params = self.cx.declarations[tycon].params;
                let sides = self.typed.types.vars(params);
                let arrow = self.typed.types.con(tycon, &sides);
                let body = self.ty(arrow);
                self.synonym(tycon, "Function", body)
            }
            _ => {
                let data = self.data(tycon);
                self.program.types.data(data)
            }
        }
    }

    /// A constructor that a program can name, and that is `body` once it has its parameters.
    fn synonym(&mut self, tycon: TyCon, name: &str, body: Type) -> Type {
        let params = self.type_vars(self.cx.declarations[tycon].params);
        let declared = (self.typed.tables.needs_matchable_kinds)
            .then(|| (self.program).declare_synonym(name, params.clone(), body, self.span));
        match declared {
            Some(Ok(data)) => self.program.types.data(data),
            // If another unit has taken this form, the checker of Core refuses what needs it.
            _ => self.program.types.lambda(&params, body),
        }
    }

    /// A built-in type over the parameters of `tycon`, of which the last is suspended.
    fn applied_lazily(&mut self, tycon: TyCon, builtin: Builtin) -> Type {
        let mut params = self.typed.types.vars(self.cx.declarations[tycon].params);
        let last = params.pop().expect("it holds something");
        let arguments = [self.each_type(&params), vec![self.lazy(last)]].concat();
        self.program.types.apply(Type::builtin(builtin), &arguments)
    }

    fn of_suspensions(&mut self, tycon: TyCon, builtin: Builtin) -> Type {
        let (params, body) = (
            self.type_vars(self.cx.declarations[tycon].params),
            self.applied_lazily(tycon, builtin),
        );
        self.program.types.lambda(&params, body)
    }

    pub(super) fn data(&mut self, tycon: TyCon) -> core::Data {
        if let Some(&known) = self.types.data.get(&tycon) {
            return known;
        }
        let written = self.cx.symbols[tycon].name;
        let (name, span) = (self.core_name(tycon, written.name), written.span);
        let params = self.type_vars(self.cx.declarations[tycon].params);
        let data = match self.typed.tables.needs_matchable_kinds {
            true => self.program.declare_matchable(&name, params, span),
            false => self.program.declare_data(&name, params, span),
        };
        self.types.data.insert(tycon, data);
        self.types.mentioned.push(tycon);
        data
    }

    fn core_name(&self, tycon: TyCon, name: &str) -> String {
        let info = &self.cx.declarations[tycon];
        match (self.cx.symbols[tycon].flavour, info.params.len()) {
            (Flavour::Tuple, 0) => "Unit".into(),
            (Flavour::Tuple, size) => format!("Tuple{size}"),
            _ => name.into(),
        }
    }

    pub(super) fn constructor_label(&mut self, tycon: TyCon, index: usize) -> Name {
        let global = self.cx.declarations[tycon].constructors[index].global;
        self.label(&self.core_name(tycon, self.cx.symbols[global].name.name))
    }

    /// Gives every type that has been mentioned its definition, which may mention more.
    pub(super) fn define_data(&mut self) {
        let mut done = 0;
        while let Some(&tycon) = self.types.mentioned.get(done) {
            let (data, info) = (self.types.data[&tycon], &self.cx.declarations[tycon]);
            let (flavour, constructors) = (self.cx.symbols[tycon].flavour, info.constructors);
            if let Some(representation) = self.representation(tycon, flavour) {
                self.program.define_newtype(data, representation);
            } else {
                let case = |(index, info)| self.case(tycon, index, info);
                let cases = constructors.iter().enumerate().map(case).collect();
                self.program.define_data(data, cases);
            }
            done += 1;
        }
    }

    fn representation(&mut self, tycon: TyCon, flavour: Flavour) -> Option<Type> {
        match flavour {
            Flavour::Class => Some(self.dictionary_type(tycon)),
            Flavour::Newtype => {
                let info = self.cx.declarations[tycon].constructors[0];
                let field = self.over_params(tycon, &info, info.fields)[0];
                Some(self.ty(field))
            }
            _ if tycon == TyCon::ST => Some(self.applied_lazily(tycon, Builtin::Action)),
            _ if tycon == TyCon::IO => {
                let result = self.typed.types.var(self.cx.declarations[tycon].params[0]);
                let result = self.lazy(result);
                Some(self.program.types.function(&[Type::UNIT], result))
            }
            _ => None,
        }
    }

    /// Types of a constructor, with the parameters of `tycon` for the variables that it shows.
    fn over_params(&mut self, tycon: TyCon, info: &ConstructorInfo, types: &[Ty]) -> Vec<Ty> {
        let params = self.cx.declarations[tycon].params;
        let shown = |(&var, place): (&TyVar, &Option<usize>)| place.map_or(var, |at| params[at]);
        let values: Vec<_> = info.vars.iter().zip(info.universals).map(shown).collect();
        let values = self.typed.types.vars(&values);
        self.typed.types.substitute_all(types, info.vars, &values)
    }

    fn case(&mut self, tycon: TyCon, index: usize, info: &ConstructorInfo) -> Constructor {
        let params = self.typed.types.vars(self.cx.declarations[tycon].params);
        let results = self.over_params(tycon, info, info.results);
        let equalities = info
            .refined()
            .map(|at| (self.ty(params[at]), self.ty(results[at])))
            .collect();
        let dicts = self.over_params(tycon, info, info.context);
        let mut fields = self.each_type(&dicts);
        for (field, &is_strict) in self
            .over_params(tycon, info, info.fields)
            .into_iter()
            .zip(info.strict)
        {
            fields.push(if is_strict {
                self.ty(field)
            } else {
                self.lazy(field)
            });
        }
        Constructor {
            label: self.constructor_label(tycon, index),
            hidden: self.type_vars(&info.existentials(info.vars)),
            equalities,
            fields,
        }
    }
}
