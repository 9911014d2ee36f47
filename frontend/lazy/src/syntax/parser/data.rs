//! The declarations of data types and synonyms.

use sheer_source::Cursor;

use super::{Parser, is_constructor, unqualified};
use crate::syntax::ast::{Binder, Constructor, Data, Head, Ident, Module, Path, Type, TypeKind};
use crate::syntax::fixity::Link;

use crate::{Outcome, error, unsupported};

impl<'a> Parser<'a, '_> {
    /// An optional context, and what follows it.
    pub(super) fn after_context(&mut self) -> Outcome<(&'a [Type<'a>], Type<'a>)> {
        let first = self.type_chain()?;
        match self.accept("=>") {
            true => Ok((self.context(first), self.type_chain()?)),
            false => Ok((&[], first)),
        }
    }

    /// A constructor with its arguments, written before them or between two of them.
    fn applied_name(&self, ty: Type<'a>) -> Outcome<(Ident<'a>, Vec<Type<'a>>)> {
        let (head, arguments) = match *ty.kind {
            TypeKind::Chain(
                &[
                    Link::Operand(left),
                    Link::Operator(head),
                    Link::Operand(right),
                ],
            ) => (head, vec![left, right]),
            _ => ty.spine(),
        };
        match *head.kind {
            TypeKind::Constructor(path) => Ok((unqualified(path, head.span)?, arguments)),
            _ => Err(error(
                "expected a name that starts with a capital",
                head.span,
            )),
        }
    }

    pub(super) fn head(&self, ty: Type<'a>) -> Outcome<Head<'a>> {
        let (name, arguments) = self.applied_name(ty)?;
        let params: Outcome<Vec<_>> = arguments.into_iter().map(binder).collect();
        let params = self.slice(&params?);
        Ok(Head { name, params })
    }

    fn refuse_family(&self) -> Outcome<()> {
        match self.is("family") || self.is("instance") {
            true => Err(unsupported("type families", self.here())),
            false => Ok(()),
        }
    }

    pub(super) fn synonym(&mut self, module: &mut Module<'a>) -> Outcome<()> {
        self.refuse_family()?;
        if self.is("role") {
            return Err(unsupported("role annotations", self.here()));
        }
        let left = self.type_chain()?;
        let head = self.head(left)?;
        if head.params.is_empty() && self.accept("::") {
            module.kind_signatures.push((head.name, self.ty()?));
        } else {
            self.expect("=")?;
            module.synonyms.push((head, self.ty()?));
        }
        Ok(())
    }

    pub(super) fn data(&mut self, is_newtype: bool) -> Outcome<Data<'a>> {
        self.refuse_family()?;
        let (context, left) = self.after_context()?;

        let head = self.head(left)?;
        let kind = self.accept("::").then(|| self.ty()).transpose()?;
        let (mut constructors, mut deriving) = (Vec::new(), Vec::new());
        if self.accept("=") {
            constructors = self.separated_by("|", Self::constructor)?;
        } else if self.accept("where") {
            let rows = self.block(|parser| match parser.is("deriving") {
                true => parser.deriving(&mut deriving).map(|()| Vec::new()),
                false => parser.gadt_constructors(),
            })?;
            constructors = rows.concat();
        }
        self.deriving(&mut deriving)?;
        Ok(Data {
            context,
            head,
            kind,
            is_newtype,
            constructors: self.slice(&constructors),
            deriving: self.slice(&deriving),
        })
    }

    fn constructor(&mut self) -> Outcome<Constructor<'a>> {
        let binders = match self.accept("forall") {
            true => self.quantified_binders()?,
            false => &[],
        };
        let (context, body) = self.after_context()?;
        let (name, mut fields) = self.applied_name(body)?;
        if !is_constructor(Path::Plain(name.name)) {
            return Err(error("a constructor operator starts with `:`", name.span));
        }
        let mut labels = Vec::new();
        if fields.is_empty() && self.accept("{") {
            (labels, fields) = self.record_fields()?;
        }
        Ok(Constructor {
            name,
            binders,
            context,
            fields: self.slice(&fields),
            labels: self.slice(&labels),
            result: None,
            is_infix: matches!(body.kind, TypeKind::Chain(_)),
        })
    }

    fn record_fields(&mut self) -> Outcome<(Vec<Ident<'a>>, Vec<Type<'a>>)> {
        let rows = self.indented(0, |parser| {
            parser.listed("}", |parser| {
                let labels = parser.separated_by(",", Self::ident)?;
                parser.expect("::")?;
                let ty = parser.ty()?;
                Ok(labels.into_iter().map(move |label| (label, ty)))
            })
        })?;
        Ok(rows.into_iter().flatten().unzip())
    }

    fn gadt_constructors(&mut self) -> Outcome<Vec<Constructor<'a>>> {
        let names = self.separated_by(",", Self::ident)?;
        self.expect("::")?;
        let binders = match self.accept("forall") {
            true => self.quantified_binders()?,
            false => &[],
        };
        let (mut context, mut labels, mut fields) = (&[][..], Vec::new(), Vec::new());
        let mark = self.position();
        match self.type_chain() {
            Ok(first) if self.accept("=>") => context = self.context(first),
            _ => self.seek(mark),
        }
        if self.accept("{") {
            (labels, fields) = self.record_fields()?;
            self.expect("->")?;
        }
        let mut result = self.ty()?;
        while let TypeKind::Arrow(field, rest) = *result.kind {
            fields.push(field);
            result = rest;
        }
        let constructor = |name: Ident<'a>| Constructor {
            name,
            binders,
            context,
            fields: self.slice(&fields),
            labels: self.slice(&labels),
            result: Some(result),
            is_infix: name.name.starts_with(':') && fields.len() == 2 && labels.is_empty(),
        };
        Ok(names.into_iter().map(constructor).collect())
    }
}

fn binder(ty: Type<'_>) -> Outcome<Binder<'_>> {
    let (variable, kind) = match *ty.kind {
        TypeKind::Kinded(variable, kind) => (variable, Some(kind)),
        _ => (ty, None),
    };
    let TypeKind::Variable(name) = *variable.kind else {
        return Err(error("expected a type variable", ty.span));
    };
    let span = variable.span;
    let name = Ident { name, span };
    Ok(Binder { name, kind })
}
