//! The kinds of type constructors, synonyms, and the types of data constructors.

use rustc_hash::FxHashMap;

use super::{ConstructorInfo, Declarer};
use crate::resolved::{Constructor, Data, Head, Type, TypeKind};
use crate::symbols::{ConstructorSymbol, Flavour, TyCon};
use crate::syntax::ast::invent;
use crate::types::{Kind, KindNode, Quantifier, Ty};
use crate::{Outcome, error};

impl<'a> Declarer<'a> {
    /// Gives a type its parameters and its kind, in which much may still be unknown.
    pub(super) fn head(&mut self, head: Head<'a>) -> Outcome<()> {
        let (flavour, mut kinds) = (self.symbols[head.tycon].flavour, self.kinds());
        let mut params = kinds.binder_kinds(head.params)?;
        let mut result = match (head.result_kind, flavour) {
            (Some(written), _) => kinds.kind(written)?,
            (None, Flavour::Class) => Kind::CONSTRAINT,
            (None, _) => kinds.types.kinds.fresh_meta(),
        };
        if let Some(written) = head.kind_signature {
            let params: Vec<_> = params.iter().map(|param| param.1).collect();
            let (found, expected) = (
                kinds.types.kinds.function(&params, result),
                kinds.kind(written)?,
            );
            kinds.unify(found, expected, head.name.span)?;
        }
        if !matches!(flavour, Flavour::Class | Flavour::Synonym) {
            while let KindNode::Arrow(param, rest) = self.types.kinds.node(result) {
                params.push((invent(self.arena, "p", params.len()), param));
                result = rest;
            }
            if !self.types.kinds.unify(result, Kind::TYPE) {
                let title = "the kind of a data type must end in `Type`";
                return Err(error(title, head.name.span));
            }
        }
        self.set_params(head.tycon, &params, result);
        self.table.tycons[head.tycon].binders = head.params;
        let vars = self.types.vars(self.table[head.tycon].params);
        self.variables.bind(head.params, &vars);
        Ok(())
    }

    pub(super) fn set_params(&mut self, tycon: TyCon, params: &[(&'a str, Kind)], result: Kind) {
        let var = |&(name, kind)| self.types.fresh_var(name, kind, 0);
        let vars: Vec<_> = params.iter().map(var).collect();
        let kinds: Vec<_> = params.iter().map(|param| param.1).collect();
        self.table.tycons[tycon].params = self.slice(&vars);
        self.types.kinds.of_tycon[tycon] = self.types.kinds.function(&kinds, result);
    }

    /// The kind of a promoted constructor is its type.
    pub(super) fn promoted(&mut self, tycon: TyCon) -> Outcome<()> {
        let Flavour::Promoted(owner, index) = self.symbols[tycon].flavour else {
            unreachable!("it is listed as promoted");
        };
        let fields = self.constructors[&owner][index].fields.iter();
        let params: Outcome<Vec<_>> = fields
            .map(|&ty| Ok(("a", self.kinds().kind(ty)?)))
            .collect();
        let result = self.types.kinds.add(KindNode::Named(owner));
        self.set_params(tycon, &params?, result);
        Ok(())
    }

    pub(super) fn synonym(&mut self, tycon: TyCon, written: Type<'a>) -> Outcome<()> {
        let kinds = &mut self.types.kinds;
        let mut kind = kinds.of_tycon[tycon];
        for _ in self.table[tycon].params {
            kind = kinds.split(kind).expect("it has that parameter").1;
        }
        let (head, parts) = written.spine();
        let is_conjunction = self.flavour(head) == Some(Flavour::Tuple)
            && parts
                .first()
                .is_some_and(|first| self.flavour(first.spine().0) == Some(Flavour::Class));
        let expansion = if is_conjunction {
            self.kinds().unify(Kind::CONSTRAINT, kind, written.span)?;
            let parts = self.kinds().constraints(&parts)?.into_iter();
            let both = |left, right| self.types.con(TyCon::CONJUNCTION, &[left, right]);
            parts.reduce(both).expect("it has a first")
        } else {
            self.kinds().check(written, kind)?
        };
        self.table.tycons[tycon].expansion = Some(expansion);
        Ok(())
    }

    /// That of a name, or of what it is a synonym for.
    fn flavour(&mut self, written: Type<'a>) -> Option<Flavour> {
        let TypeKind::Constructor(tycon) = *written.kind else {
            return None;
        };
        let meant = self.table[tycon]
            .expansion
            .map_or(Some(tycon), |ty| self.types.head(ty));
        Some(self.symbols[meant?].flavour)
    }

    pub(super) fn data(&mut self, data: &Data<'a>) -> Outcome<()> {
        let (tycon, mut constructors) = (data.head.tycon, Vec::new());
        self.kinds().constraints(data.context)?;
        for (syntax, &symbol) in data
            .constructors
            .iter()
            .zip(&self.symbols[tycon].constructors)
        {
            let info = self.constructor(tycon, syntax, symbol)?;
            if self.symbols[tycon].flavour == Flavour::Newtype
                && (!info.is_vanilla() || info.strict[0])
            {
                let title = "a `newtype` cannot hide a type, carry a constraint or be strict";
                return Err(error(title, self.symbols[info.global].name.span));
            }
            constructors.push(info);
        }
        self.table.tycons[tycon].constructors = self.slice(&constructors);
        self.require_one_type_for_each_field(tycon)
    }

    /// Fields that are declared with variables of their own are compared by their selector, if it is used.
    fn require_one_type_for_each_field(&mut self, tycon: TyCon) -> Outcome<()> {
        let (owner, mut first) = (&self.table[tycon], FxHashMap::default());
        for info in owner
            .constructors
            .iter()
            .filter(|info| info.vars == owner.params)
        {
            let labels = self.symbols.constructor(info.global).labels;
            for (label, &ty) in labels.iter().zip(info.fields) {
                let (earlier, span) = *first.entry(label.name).or_insert((ty, label.span));
                if !self.types.is_alpha_equal(earlier, ty) {
                    let title = format!("the field `{}` has two different types", label.name);
                    return Err(error(title, label.span).at(span));
                }
            }
        }
        Ok(())
    }

    fn constructor(
        &mut self,
        tycon: TyCon,
        syntax: &Constructor<'a>,
        symbol: ConstructorSymbol<'a>,
    ) -> Outcome<ConstructorInfo<'a>> {
        let (params, mut kinds) = (self.table[tycon].params, self.kinds());
        let own = kinds.bind(syntax.binders)?;
        let context = kinds.constraints(syntax.context)?;
        let fields = kinds.check_all(syntax.fields, Kind::TYPE)?;
        let (vars, results) = match syntax.result {
            None => ([params, &own].concat(), self.types.vars(params)),
            Some(written) => (own, self.indices(tycon, symbol, written)?),
        };
        let place = |var: Ty| results.iter().position(|&result| result == var);
        let universals: Vec<_> = self.types.vars(&vars).into_iter().map(place).collect();
        let result = self.types.con(tycon, &results);
        let function = self.types.function(&fields, result);
        Ok(ConstructorInfo {
            global: symbol.global,
            ty: (self.types).quantify(Quantifier::Forall, &vars, &context, function),
            vars: self.slice(&vars),
            context: self.slice(&context),
            fields: self.slice(&fields),
            strict: symbol.strict,
            results: self.slice(&results),
            universals: self.slice(&universals),
        })
    }

    /// The arguments of `tycon` in the result of a GADT's constructor.
    fn indices(
        &mut self,
        tycon: TyCon,
        symbol: ConstructorSymbol,
        written: Type<'a>,
    ) -> Outcome<Vec<Ty>> {
        let result = self.kinds().check(written, Kind::TYPE)?;
        if self.types.head(result) != Some(tycon) {
            let (name, owner) = (self.symbols[symbol.global].name, self.symbols[tycon].name);
            let title = format!("`{}` must build a `{}`", name.name, owner.name);
            return Err(error(title, written.span));
        }
        Ok(self.types.spine(result).1)
    }
}
