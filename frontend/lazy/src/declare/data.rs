//! Data types, their constructors and fields, tuples, and promotion.

use rustc_hash::FxHashMap;
use sheer_source::Span;

use super::require_distinct;
use crate::checker::Checker;
use crate::entities::{ConstructorInfo, Definition, Global, Module, Sort, TyCon};
use crate::syntax::ast::{self, Data, Head, Ident, Path, Type, TypeKind};
use crate::types::{Kind, KindNode, Quantifier, Ty, TyVar};
use crate::{Outcome, error};

impl<'a> Checker<'a> {
    /// Gives a type its parameters and its kind, in which much may still be unknown.
    pub(super) fn declare_head(
        &mut self,
        tycon: TyCon,
        head: Head<'a>,
        data: Option<&Data<'a>>,
        kind_signatures: &[(Ident<'a>, Type<'a>)],
    ) -> Outcome<()> {
        let mut params = self.binder_kinds(head.params)?;
        let mut result = match (data.and_then(|data| data.kind), self.tycons[tycon].sort) {
            (Some(written), _) => self.kind(written)?,
            (None, Sort::Class) => Kind::CONSTRAINT,
            (None, _) => self.types.kinds.unknown(),
        };
        if let Some(&(_, written)) = kind_signatures.iter().find(|s| s.0.name == head.name.name) {
            let kinds: Vec<_> = params.iter().map(|param| param.1).collect();
            let (found, expected) = (
                self.types.kinds.function(&kinds, result),
                self.kind(written)?,
            );
            if !self.types.kinds.unify(found, expected) {
                return Err(self.wrong_kind(head.name.span, expected, found));
            }
        }
        if data.is_some() {
            while let KindNode::Arrow(param, rest) = self.types.kinds.node(result) {
                params.push((self.build(head.name.span).invent("p", params.len()), param));
                result = rest;
            }
            if !self.types.kinds.unify(result, Kind::TYPE) {
                return Err(error(
                    "the kind of a data type must end in `Type`",
                    head.name.span,
                ));
            }
        }
        self.take_params(tycon, &params, result);
        Ok(())
    }

    pub(super) fn take_params(&mut self, tycon: TyCon, params: &[(&'a str, Kind)], result: Kind) {
        let var = |&(name, kind)| self.types.fresh_var(name, kind, 0);
        let vars: Vec<_> = params.iter().map(var).collect();
        let kinds: Vec<_> = params.iter().map(|param| param.1).collect();
        self.tycons[tycon].params = self.slice(&vars);
        self.tycons[tycon].kind = self.types.kinds.function(&kinds, result);
    }

    pub(super) fn name_constructors(&mut self, tycon: TyCon, data: &Data<'a>) -> Outcome<()> {
        if data.is_newtype {
            self.tycons[tycon].sort = Sort::Newtype;
        }
        if data.is_newtype && !matches!(data.constructors, [only] if only.fields.len() == 1) {
            let title = "a `newtype` has one constructor, with one field";
            return Err(error(title, data.head.name.span));
        }
        for (index, syntax) in data.constructors.iter().enumerate() {
            let global = self.name_global(syntax.name, Definition::Constructor(tycon, index))?;
            self.tycons[tycon]
                .constructors
                .push(untyped(global, Some(syntax)));
            require_distinct(syntax.labels.iter().copied())?;
            for &label in syntax.labels {
                let earlier = self.modules[self.here.module]
                    .defined
                    .values
                    .get(label.name);
                let definition = earlier.map(|&global| self.globals[global].definition);
                if !matches!(definition, Some(Definition::Selector(owner)) if owner == tycon) {
                    self.name_global(label, Definition::Selector(tycon))?;
                }
            }
        }
        Ok(())
    }

    pub(super) fn declare_constructors(&mut self, tycon: TyCon) -> Outcome<()> {
        for index in 0..self.tycons[tycon].constructors.len() {
            let syntax = self.tycons[tycon].constructors[index].syntax;
            let syntax = syntax.expect("a declared constructor has syntax");
            let mark = self.type_variables.mark();
            self.declare_constructor(tycon, index, syntax)?;
            self.type_variables.restore(mark);
            let info = self.tycons[tycon].constructors[index];
            let is_newtype = matches!(self.tycons[tycon].sort, Sort::Newtype);
            if is_newtype && (!info.is_plain() || info.strict[0]) {
                let title = "a `newtype` cannot hide a type, carry a constraint or be strict";
                return Err(error(title, syntax.name.span));
            }
        }
        self.require_one_type_for_each_field(tycon)
    }

    /// Fields that are declared with variables of their own are compared by their selector, if it is used.
    fn require_one_type_for_each_field(&mut self, tycon: TyCon) -> Outcome<()> {
        let (params, mut first) = (self.tycons[tycon].params, FxHashMap::default());
        for info in self.tycons[tycon].constructors.clone() {
            for (label, &ty) in info
                .labels()
                .iter()
                .zip(info.fields)
                .filter(|_| info.vars == params)
            {
                let (earlier, span) = *first.entry(label.name).or_insert((ty, label.span));
                if self.unify_exactly(earlier, ty).is_err() {
                    let title = format!("the field `{}` has two different types", label.name);
                    return Err(error(title, label.span).at(span));
                }
            }
        }
        Ok(())
    }

    fn declare_constructor(
        &mut self,
        tycon: TyCon,
        index: usize,
        syntax: &ast::Constructor<'a>,
    ) -> Outcome<()> {
        let params = self.tycons[tycon].params;
        let mut vars = Vec::new();
        match syntax.result {
            None => {
                self.bring_into_scope(params);
                vars.extend(params);
            }
            Some(result) if syntax.binders.is_empty() => {
                vars =
                    self.bind_free_variables(&[syntax.context, syntax.fields, &[result]].concat());
            }
            Some(_) => {}
        }
        vars.extend(self.bind_binders(syntax.binders)?);
        let context = self.constraints(syntax.context)?;
        let all_strict = self.modules[self.here.module]
            .extensions
            .contains(&"StrictData")
            && !matches!(self.tycons[tycon].sort, Sort::Newtype);
        let field = |&field: &Type<'a>| match *field.kind {
            TypeKind::Strict(inner) => (inner, true),
            _ => (field, all_strict),
        };
        let (fields, strict): (Vec<_>, Vec<_>) = syntax.fields.iter().map(field).unzip();
        let fields = self.check_kinds(&fields, Kind::TYPE)?;
        let results = match syntax.result {
            None => self.types.vars(params),
            Some(written) => {
                let result = self.check_kind(written, Kind::TYPE)?;
                if self.types.head(result) != Some(tycon) {
                    let (name, owner) = (syntax.name.name, self.tycons[tycon].name.name);
                    return Err(error(
                        format!("`{name}` must build a `{owner}`"),
                        written.span,
                    ));
                }
                self.types.spine(result).1
            }
        };
        self.tycons[tycon].constructors[index].strict = self.slice(&strict);
        self.type_constructor(tycon, index, &vars, [&context, &fields, &results]);
        Ok(())
    }

    fn type_constructor(&mut self, tycon: TyCon, index: usize, vars: &[TyVar], parts: [&[Ty]; 3]) {
        let [context, fields, results] = parts.map(|part| self.slice(part));
        let place = |var: Ty| results.iter().position(|&result| result == var);
        let places: Vec<_> = self.types.vars(vars).into_iter().map(place).collect();
        let info = ConstructorInfo {
            vars: self.slice(vars),
            context,
            fields,
            results,
            places: self.slice(&places),
            ..self.tycons[tycon].constructors[index]
        };
        self.tycons[tycon].constructors[index] = info;
        let result = self.types.con(tycon, results);
        let function = self.types.function(fields, result);
        let ty = self
            .types
            .quantify(Quantifier::Forall, vars, context, function);
        self.globals[info.global].ty = Some(ty);
    }

    /// The type of the tuples of one size, which is declared when it is first needed.
    pub fn tuple(&mut self, size: usize) -> TyCon {
        if let Some(&known) = self.tuples.get(&size) {
            return known;
        }
        let name = Ident {
            name: self.arena.alloc_str(&Path::Tuple(size).to_string()),
            span: Span::NONE,
        };
        let tycon = self.add_type(name, Sort::Tuple);
        self.tycons[tycon].module = Module::BASE;
        self.take_params(tycon, &vec![("a", Kind::TYPE); size], Kind::TYPE);
        let global = self.add_global(name, Definition::Constructor(tycon, 0));
        let strict = self.slice(&vec![false; size]);
        self.tycons[tycon].constructors.push(ConstructorInfo {
            strict,
            ..untyped(global, None)
        });
        let vars = self.tycons[tycon].params;
        let fields = self.types.vars(vars);
        self.type_constructor(tycon, 0, vars, [&[], &fields, &fields]);
        self.tuples.insert(size, tycon);
        tycon
    }

    /// A constructor as a type, whose kind is the constructor's type.
    pub(super) fn promote(&mut self, path: Path<'a>, span: Span) -> Outcome<TyCon> {
        let (owner, _, info) = self.lookup_constructor(path, span)?;
        if let Some(&known) = self.promoted.get(&info.global) {
            return Ok(known);
        }
        let params = self.at_top_of(self.tycons[owner].module, |checker| match info.syntax {
            Some(syntax) => syntax
                .fields
                .iter()
                .map(|&f| Ok(("a", checker.kind(f)?)))
                .collect(),
            None => Outcome::Ok(vec![("a", Kind::ANY); info.fields.len()]),
        })?;
        let tycon = self.add_type(self.globals[info.global].name, Sort::Promoted);
        let result = self.types.kinds.add(KindNode::Named(owner));
        self.take_params(tycon, &params, result);
        self.tycons[tycon].fixity = self.globals[info.global].fixity;
        self.promoted.insert(info.global, tycon);
        Ok(tycon)
    }
}

fn untyped<'a>(global: Global, syntax: Option<&'a ast::Constructor<'a>>) -> ConstructorInfo<'a> {
    ConstructorInfo {
        global,
        syntax,
        vars: &[],
        context: &[],
        fields: &[],
        strict: &[],
        results: &[],
        places: &[],
    }
}
