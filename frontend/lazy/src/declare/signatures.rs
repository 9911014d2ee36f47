//! From written types to [`Ty`], with kind inference. Synonyms are expanded on the way.

use sheer_source::{Span, with_stack};

use super::require_distinct;
use crate::checker::Checker;
use crate::entities::{Expansion, Sort, TyCon};
use crate::syntax::ast::{Binder, Ident, Path, Type, TypeKind};
use crate::syntax::fixity::{self, Fixity, Operators};
use crate::syntax::free;
use crate::types::{Kind, KindNode, Node, Quantifier, Ty, TyVar};
use crate::{Outcome, count, error, unsupported};

impl<'a> Checker<'a> {
    /// A signature, quantified over the variables that are not in scope.
    pub fn signature_type(&mut self, ty: Type<'a>) -> Outcome<Ty> {
        let mark = self.type_variables.mark();
        let vars = match is_explicit(ty) {
            true => Vec::new(),
            false => self.bind_free_variables(&[ty]),
        };
        let body = self.check_kind(ty, Kind::TYPE)?;
        self.type_variables.restore(mark);
        Ok(match self.types.scheme(Quantifier::Forall, body) {
            Some(inner) if inner.vars.is_empty() => {
                (self.types).quantify(Quantifier::Forall, &vars, inner.context, inner.body)
            }
            _ => self.types.quantify(Quantifier::Forall, &vars, &[], body),
        })
    }

    /// Those variables of some types that are not in scope.
    pub fn unbound_variables(&self, types: &[Type<'a>]) -> Vec<Ident<'a>> {
        let mut names = free::type_variables(types);
        names.retain(|name| self.type_variables.get(name.name).is_none());
        names
    }

    pub(super) fn bind_free_variables(&mut self, types: &[Type<'a>]) -> Vec<TyVar> {
        let names = self.unbound_variables(types);
        let bind = |name: Ident<'a>| {
            let kind = self.types.kinds.unknown();
            self.bind_type_variable(name.name, kind)
        };
        names.into_iter().map(bind).collect()
    }

    fn bind_type_variable(&mut self, name: &'a str, kind: Kind) -> TyVar {
        let var = self.types.fresh_var(name, kind, 0);
        self.bring_into_scope(&[var]);
        var
    }

    pub fn bring_into_scope(&mut self, vars: &[TyVar]) {
        for &var in vars {
            let ty = self.types.var(var);
            self.type_variables.bind(self.types[var].name, ty);
        }
    }

    pub(super) fn binder_kinds(&mut self, binders: &[Binder<'a>]) -> Outcome<Vec<(&'a str, Kind)>> {
        require_distinct(binders.iter().map(|binder| binder.name))?;
        let kind = |binder: &Binder<'a>| match binder.kind {
            Some(written) => Ok((binder.name.name, self.kind(written)?)),
            None => Ok((binder.name.name, self.types.kinds.unknown())),
        };
        binders.iter().map(kind).collect()
    }

    pub(super) fn bind_binders(&mut self, binders: &[Binder<'a>]) -> Outcome<Vec<TyVar>> {
        let kinds = self.binder_kinds(binders)?.into_iter();
        Ok(kinds
            .map(|(name, kind)| self.bind_type_variable(name, kind))
            .collect())
    }

    /// A type, read as a kind.
    pub(super) fn kind(&mut self, written: Type<'a>) -> Outcome<Kind> {
        let node = match *written.spine().0.kind {
            TypeKind::Arrow(param, result) => with_stack(|| -> Outcome<_> {
                Ok(KindNode::Arrow(self.kind(param)?, self.kind(result)?))
            })?,
            TypeKind::Variable(_) => KindNode::Any,
            TypeKind::Constructor(path) => {
                let tycon = self.lookup_type(path, written.span)?;
                match self.tycons[tycon].sort {
                    Sort::Synonym(_) => KindNode::Any,
                    _ => KindNode::Named(tycon),
                }
            }
            TypeKind::Strict(inner) | TypeKind::Quantified(Quantifier::Forall, _, [], inner) => {
                return with_stack(|| self.kind(inner));
            }
            _ => return Err(error("this is not a kind", written.span)),
        };
        Ok(self.types.kinds.add(node))
    }

    pub fn check_kinds(&mut self, types: &[Type<'a>], expected: Kind) -> Outcome<Vec<Ty>> {
        types
            .iter()
            .map(|&ty| self.check_kind(ty, expected))
            .collect()
    }

    pub fn check_kind(&mut self, written: Type<'a>, expected: Kind) -> Outcome<Ty> {
        let (ty, found) = with_stack(|| self.infer_kind(written))?;
        match self.types.kinds.unify(found, expected) {
            true => Ok(ty),
            false => Err(self.wrong_kind(written.span, expected, found)),
        }
    }

    fn infer_kind(&mut self, written: Type<'a>) -> Outcome<(Ty, Kind)> {
        let (head, arguments) = written.spine();
        let (mut ty, mut kind, taken) = match *head.kind {
            TypeKind::Constructor(path) | TypeKind::Promoted(path) => {
                let is_ticked = matches!(head.kind, TypeKind::Promoted(_));
                let tycon = self.type_or_promoted(path, is_ticked, head.span)?;
                self.named_type(tycon, &arguments, written.span)?
            }
            _ => self.other_type(head).map(|(ty, kind)| (ty, kind, 0))?,
        };
        for &argument in &arguments[taken..] {
            let Some((param, result)) = self.types.kinds.split(kind) else {
                let title = format!(
                    "`{}` is given too many arguments",
                    self.sources.text(head.span)
                );
                return Err(error(title, argument.span));
            };
            let argument = self.check_kind(argument, param)?;
            (ty, kind) = (self.types.apply(ty, &[argument]), result);
        }
        Ok((ty, kind))
    }

    fn type_or_promoted(&mut self, path: Path<'a>, is_ticked: bool, span: Span) -> Outcome<TyCon> {
        match is_ticked || (self.find_type(path).is_none() && self.find_global(path).is_some()) {
            true => self.promote(path, span),
            false => self.lookup_type(path, span),
        }
    }

    /// A named type, its kind, and how many arguments it has taken, as a synonym does.
    fn named_type(
        &mut self,
        tycon: TyCon,
        arguments: &[Type<'a>],
        span: Span,
    ) -> Outcome<(Ty, Kind, usize)> {
        let info = &self.tycons[tycon];
        let (params, mut kind) = (info.params, info.kind);
        if !matches!(info.sort, Sort::Synonym(_)) {
            return Ok((self.types.con(tycon, &[]), kind, 0));
        }
        if arguments.len() < params.len() {
            let (name, needed) = (info.name.name, count(params.len(), "argument"));
            return Err(error(format!("the synonym `{name}` needs {needed}"), span));
        }
        let (body, mut values) = (self.expansion(tycon)?, Vec::new());
        for &argument in &arguments[..params.len()] {
            let (param, result) = self.types.kinds.split(kind).expect("it has that parameter");
            values.push(self.check_kind(argument, param)?);
            kind = result;
        }
        Ok((
            self.types.substitute(body, params, &values),
            kind,
            params.len(),
        ))
    }

    pub(super) fn expansion(&mut self, synonym: TyCon) -> Outcome<Ty> {
        let info = &mut self.tycons[synonym];
        let written = match info.sort {
            Sort::Synonym(Expansion::Known(ty)) => return Ok(ty),
            Sort::Synonym(Expansion::Written(written)) => written,
            _ => {
                let title = format!("the synonym `{}` is defined by itself", info.name.name);
                return Err(error(title, info.name.span).with_hint("use a `newtype`"));
            }
        };
        info.sort = Sort::Synonym(Expansion::InProgress);
        let (module, params, mut kind) = (info.module, info.params, info.kind);
        for _ in params {
            kind = self
                .types
                .kinds
                .split(kind)
                .expect("it has that parameter")
                .1;
        }
        let ty = self.at_top_of(module, |checker| {
            checker.bring_into_scope(params);
            checker.check_kind(written, kind)
        })?;
        self.tycons[synonym].sort = Sort::Synonym(Expansion::Known(ty));
        Ok(ty)
    }

    fn other_type(&mut self, written: Type<'a>) -> Outcome<(Ty, Kind)> {
        let span = written.span;
        match *written.kind {
            TypeKind::Variable(name) => match self.type_variables.get(name) {
                Some(ty) => Ok((ty, self.kind_of(ty))),
                None => Err(error(
                    format!("the type variable `{name}` is not in scope"),
                    span,
                )),
            },
            TypeKind::Arrow(param, result) => {
                let sides = self.check_kinds(&[param, result], Kind::TYPE)?;
                Ok((self.types.con(TyCon::ARROW, &sides), Kind::TYPE))
            }
            TypeKind::Chain(links) => {
                let resolved = fixity::resolve(links, self)?;
                self.infer_kind(resolved)
            }
            TypeKind::Quantified(quantifier, binders, context, body) => Ok((
                self.quantified(quantifier, binders, context, body)?,
                Kind::TYPE,
            )),
            TypeKind::Kinded(inner, kind) => {
                let kind = self.kind(kind)?;
                Ok((self.check_kind(inner, kind)?, kind))
            }
            TypeKind::Strict(_) => Err(error("only a constructor's field can be strict", span)),
            _ => Err(unsupported("partial type signatures", span)),
        }
    }

    fn quantified(
        &mut self,
        quantifier: Quantifier,
        binders: &[Binder<'a>],
        context: &[Type<'a>],
        body: Type<'a>,
    ) -> Outcome<Ty> {
        let mark = self.type_variables.mark();
        let mut vars = self.bind_binders(binders)?;
        let mut context = self.constraints(context)?;
        let mut body = self.check_kind(body, Kind::TYPE)?;
        self.type_variables.restore(mark);
        if quantifier == Quantifier::Exists {
            // In one canonical row, the order in which they were written cannot matter.
            if let Some(inner) = self.types.scheme(quantifier, body) {
                vars.extend(inner.vars);
                context.extend(inner.context);
                body = inner.body;
            }
            let order = self.types.leaf_nodes(&[&[body], &context[..]].concat());
            let place = |&var: &TyVar| order.iter().position(|&leaf| leaf == Node::Var(var));
            vars.retain(|var| place(var).is_some());
            vars.sort_by_key(place);
        }
        Ok(self.types.quantify(quantifier, &vars, &context, body))
    }

    pub(super) fn constraints(&mut self, context: &[Type<'a>]) -> Outcome<Vec<Ty>> {
        let constraint = |&written: &Type<'a>| {
            let ty = self.check_kind(written, Kind::CONSTRAINT)?;
            match self.types.head(ty) {
                Some(_) => Ok(ty),
                None => Err(unsupported("constraint variables", written.span)),
            }
        };
        context.iter().map(constraint).collect()
    }

    pub fn kind_of(&mut self, ty: Ty) -> Kind {
        match self.types.node(ty) {
            Node::Con(tycon) => self.tycons[tycon].kind,
            Node::Var(var) => self.types[var].kind,
            Node::Meta(meta) => self.types[meta].kind,
            Node::Hidden(package, index) => {
                self.types[self.packages[package].scheme.vars[index]].kind
            }
            Node::Quantified(_) => Kind::TYPE,
            Node::Apply(function, _) => {
                let function = with_stack(|| self.kind_of(function));
                self.types
                    .kinds
                    .split(function)
                    .map_or(Kind::ANY, |sides| sides.1)
            }
        }
    }
}

/// Whether a signature starts with `forall`, so that its variables reach into the binding.
pub fn is_explicit(ty: Type) -> bool {
    matches!(
        ty.kind,
        TypeKind::Quantified(Quantifier::Forall, [_, ..], ..)
    )
}

impl<'a> Operators<Type<'a>> for Checker<'a> {
    fn fixity(&mut self, operator: Type<'a>) -> Outcome<(Fixity, Span)> {
        let fixity = match *operator.kind {
            TypeKind::Constructor(path) | TypeKind::Promoted(path) => {
                let is_ticked = matches!(operator.kind, TypeKind::Promoted(_));
                let tycon = self.type_or_promoted(path, is_ticked, operator.span)?;
                self.tycons[tycon].fixity
            }
            _ => Fixity::DEFAULT,
        };
        Ok((fixity, operator.span))
    }

    fn binary(&mut self, operator: Type<'a>, left: Type<'a>, right: Type<'a>) -> Type<'a> {
        self.build(left.span.to(right.span))
            .apply_type(operator, &[left, right])
    }

    fn negate(&mut self, _: Span, _: Type<'a>) -> Type<'a> {
        unreachable!("a type has no prefix minus")
    }
}
