//! From written types to [`Ty`], with kind inference. Synonyms are expanded on the way.

use cranelift_entity::SecondaryMap;
use sheer_source::{Sources, Span, with_stack};

use super::Declarations;
use crate::resolved::{Signature, Type, TypeBinder, TypeKind};
use crate::symbols::{Flavour, Symbols, TyCon, Variable};
use crate::types::{Kind, KindNode, Node, Printer, Quantifier, Ty, TyVar, Types};
use crate::{Outcome, count, error, unsupported};

/// What each written type variable stands for, since its binder was last passed.
#[derive(Default)]
pub struct TypeVariables(SecondaryMap<Variable, Option<Ty>>);

impl TypeVariables {
    pub fn bind(&mut self, binders: &[TypeBinder], types: &[Ty]) {
        for (binder, &ty) in binders.iter().zip(types) {
            self.0[binder.variable] = Some(ty);
        }
    }
}

pub struct KindChecker<'k, 'a> {
    pub sources: &'k Sources,
    pub symbols: &'k Symbols<'a>,
    pub declarations: &'k Declarations<'a>,
    pub types: &'k mut Types<'a>,
    pub variables: &'k mut TypeVariables,
}

impl<'a> KindChecker<'_, 'a> {
    /// The type of a signature, quantified over its implicit variables.
    pub fn signature(&mut self, signature: Signature<'a>) -> Outcome<Ty> {
        let vars = self.bind(signature.implicit)?;
        let body = self.check(signature.ty, Kind::TYPE)?;
        let (context, body) = match self.types.scheme(Quantifier::Forall, body) {
            Some(inner) if inner.vars.is_empty() => (inner.context, inner.body),
            _ => (&[][..], body),
        };
        Ok(self
            .types
            .quantify(Quantifier::Forall, &vars, context, body))
    }

    pub(super) fn binder_kinds(
        &mut self,
        binders: &[TypeBinder<'a>],
    ) -> Outcome<Vec<(&'a str, Kind)>> {
        let kind = |binder: &TypeBinder<'a>| match binder.kind {
            Some(written) => Ok((binder.name, self.kind(written)?)),
            None => Ok((binder.name, self.types.kinds.fresh_meta())),
        };
        binders.iter().map(kind).collect()
    }

    /// A new variable for each binder.
    pub(super) fn bind(&mut self, binders: &[TypeBinder<'a>]) -> Outcome<Vec<TyVar>> {
        let kinds = self.binder_kinds(binders)?.into_iter();
        let vars: Vec<_> = kinds
            .map(|(name, kind)| self.types.fresh_var(name, kind, 0))
            .collect();
        self.variables.bind(binders, &self.types.vars(&vars));
        Ok(vars)
    }

    /// A type, read as a kind.
    pub(super) fn kind(&mut self, written: Type<'a>) -> Outcome<Kind> {
        let node = match *written.spine().0.kind {
            TypeKind::Arrow(param, result) => {
                with_stack(|| Outcome::Ok(KindNode::Arrow(self.kind(param)?, self.kind(result)?)))?
            }
            TypeKind::Variable(_) | TypeKind::Wildcard => KindNode::Any,
            TypeKind::Constructor(tycon) => match self.symbols[tycon].flavour {
                Flavour::Synonym => KindNode::Any,
                _ => KindNode::Named(tycon),
            },
            TypeKind::Quantified(Quantifier::Forall, _, [], inner) => {
                return with_stack(|| self.kind(inner));
            }
            _ => return Err(error("this is not a kind", written.span)),
        };
        Ok(self.types.kinds.add(node))
    }

    pub fn check(&mut self, written: Type<'a>, expected: Kind) -> Outcome<Ty> {
        let (ty, found) = with_stack(|| self.infer(written))?;
        self.unify(found, expected, written.span).map(|()| ty)
    }

    pub(super) fn check_all(&mut self, types: &[Type<'a>], expected: Kind) -> Outcome<Vec<Ty>> {
        types.iter().map(|&ty| self.check(ty, expected)).collect()
    }

    pub(super) fn unify(&mut self, found: Kind, expected: Kind, span: Span) -> Outcome<()> {
        if self.types.kinds.unify(found, expected) {
            return Ok(());
        }
        let printer = Printer::new(self.sources, self.symbols, self.types);
        let [expected, found] = [expected, found].map(|kind| printer.show_kind(kind));
        let text = printer.excerpt(span);
        let title = format!("`{text}` has the kind `{found}`, but `{expected}` is expected");
        Err(match found.ends_with(&format!("-> {expected}")) {
            true => error(title, span).with_hint("it lacks an argument"),
            false => error(title, span),
        })
    }

    fn infer(&mut self, written: Type<'a>) -> Outcome<(Ty, Kind)> {
        let (head, arguments) = written.spine();
        let (mut ty, mut kind, taken) = match *head.kind {
            TypeKind::Constructor(TyCon::EQUAL) if let [left, right] = arguments[..] => {
                let (left, kind) = with_stack(|| self.infer(left))?;
                let sides = [left, self.check(right, kind)?];
                return Ok((self.types.con(TyCon::EQUAL, &sides), Kind::CONSTRAINT));
            }
            TypeKind::Constructor(tycon) => self.named(tycon, &arguments, written.span)?,
            _ => self.unnamed(head).map(|(ty, kind)| (ty, kind, 0))?,
        };
        for &argument in &arguments[taken..] {
            let Some((param, result)) = self.types.kinds.split(kind) else {
                let title = format!(
                    "`{}` is given too many arguments",
                    self.sources.text(head.span)
                );
                return Err(error(title, argument.span));
            };
            let argument = self.check(argument, param)?;
            (ty, kind) = (self.types.apply(ty, &[argument]), result);
        }
        Ok((ty, kind))
    }

    /// A named type, its kind, and how many arguments it has taken, as a synonym does.
    fn named(
        &mut self,
        tycon: TyCon,
        arguments: &[Type<'a>],
        span: Span,
    ) -> Outcome<(Ty, Kind, usize)> {
        let (params, mut kind) = (
            self.declarations[tycon].params,
            self.types.kinds.of_tycon[tycon],
        );
        let Some(expansion) = self.declarations[tycon].expansion else {
            return Ok((self.types.con(tycon, &[]), kind, 0));
        };
        if arguments.len() < params.len() {
            let (name, needed) = (
                self.symbols[tycon].name.name,
                count(params.len(), "argument"),
            );
            return Err(error(format!("the synonym `{name}` needs {needed}"), span));
        }
        let mut values = Vec::new();
        for &argument in &arguments[..params.len()] {
            let (param, result) = self.types.kinds.split(kind).expect("it has that parameter");
            values.push(self.check(argument, param)?);
            kind = result;
        }
        let ty = self.types.substitute(expansion, params, &values);
        Ok((ty, kind, params.len()))
    }

    fn unnamed(&mut self, written: Type<'a>) -> Outcome<(Ty, Kind)> {
        match *written.kind {
            TypeKind::Variable(variable) => {
                let ty = self.variables.0[variable].expect("its binder has been passed");
                Ok((ty, self.types.kind_of(ty)))
            }
            TypeKind::Arrow(param, result) => {
                let sides = self.check_all(&[param, result], Kind::TYPE)?;
                Ok((self.types.con(TyCon::ARROW, &sides), Kind::TYPE))
            }
            TypeKind::Quantified(quantifier, binders, context, body) => {
                let ty = self.quantified(quantifier, binders, context, body)?;
                Ok((ty, Kind::TYPE))
            }
            TypeKind::Kinded(inner, kind) => {
                let kind = self.kind(kind)?;
                Ok((self.check(inner, kind)?, kind))
            }
            _ => Err(unsupported("partial type signatures", written.span)),
        }
    }

    fn quantified(
        &mut self,
        quantifier: Quantifier,
        binders: &[TypeBinder<'a>],
        context: &[Type<'a>],
        body: Type<'a>,
    ) -> Outcome<Ty> {
        let mut vars = self.bind(binders)?;
        let mut context = self.constraints(context)?;
        let mut body = self.check(body, Kind::TYPE)?;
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

    pub(super) fn constraint(&mut self, written: Type<'a>) -> Outcome<Ty> {
        let ty = self.check(written, Kind::CONSTRAINT)?;
        match self.types.head(ty) {
            Some(_) => Ok(ty),
            None => Err(unsupported("constraint variables", written.span)),
        }
    }

    pub(super) fn constraints(&mut self, context: &[Type<'a>]) -> Outcome<Vec<Ty>> {
        let mut all = Vec::new();
        for &written in context {
            let mut pending = vec![self.constraint(written)?];
            while let Some(next) = pending.pop() {
                match self.types.head(next) {
                    Some(TyCon::CONJUNCTION) => {
                        pending.extend(self.types.spine(next).1.iter().rev())
                    }
                    Some(_) => all.push(next),
                    None => return Err(unsupported("constraint variables", written.span)),
                }
            }
        }
        Ok(all)
    }
}
