//! Types and kinds.

use sheer_source::{Cursor, Span};

use super::{Parser, spells};
use crate::syntax::ast::{Binder, Path, Quantifier, Type, TypeKind};
use crate::syntax::fixity::Link;
use crate::syntax::token::Token;
use crate::{Outcome, unsupported};

impl<'a> Parser<'a, '_> {
    pub(super) fn ty(&mut self) -> Outcome<Type<'a>> {
        let start = self.here();
        let kind = self.nested(|this| this.type_kind())?;
        Ok(self.builder(start).ty(kind))
    }

    fn type_kind(&mut self) -> Outcome<TypeKind<'a>> {
        if let Some(quantifier) = self.quantifier() {
            let binders = self.quantified_binders()?;
            let body = self.ty()?;
            return Ok(match *body.kind {
                TypeKind::Quantified(inner, [], context, body) if inner == quantifier => {
                    TypeKind::Quantified(quantifier, binders, context, body)
                }
                _ => TypeKind::Quantified(quantifier, binders, &[], body),
            });
        }
        let left = self.type_chain()?;
        if self.accept("->") {
            return Ok(TypeKind::Arrow(left, self.ty()?));
        }
        let quantifier = match () {
            () if self.accept("=>") => Quantifier::Forall,
            () if self.accept("/\\") || self.accept("∧") => Quantifier::Exists,
            () => return Ok(*left.kind),
        };
        let (mut context, mut body) = (self.context(left).to_vec(), self.ty()?);
        if let TypeKind::Quantified(inner, [], more, rest) = *body.kind
            && inner == quantifier
        {
            context.extend(more);
            body = rest;
        }
        let context = self.slice(&context);
        Ok(TypeKind::Quantified(quantifier, &[], context, body))
    }

    /// `exists` is not reserved, so it is a quantifier only if binders and a dot follow.
    fn quantifier(&mut self) -> Option<Quantifier> {
        if self.accept("forall") {
            return Some(Quantifier::Forall);
        }
        let mark = self.position();
        let is_quantifier = self.accept("exists") && self.quantified_binders().is_ok();
        self.seek(mark + usize::from(is_quantifier));
        is_quantifier.then_some(Quantifier::Exists)
    }

    /// The constraints that a type before `=>` lists.
    pub(super) fn context(&self, ty: Type<'a>) -> &'a [Type<'a>] {
        match ty.spine() {
            (head, parts) if matches!(head.kind, TypeKind::Constructor(Path::Tuple(_))) => {
                self.slice(&parts)
            }
            _ => self.slice(&[ty]),
        }
    }

    pub(super) fn quantified_binders(&mut self) -> Outcome<&'a [Binder<'a>]> {
        let mut binders = Vec::new();
        while !self.accept(".") {
            let is_kinded = self.accept("(");
            if !matches!(self.peek(), Token::Variable(_)) {
                return Err(self.unexpected("a type variable or `.`"));
            }
            let (name, mut kind) = (self.ident()?, None);
            if is_kinded {
                self.expect("::")?;
                kind = Some(self.ty()?);
                self.expect(")")?;
            }
            binders.push(Binder { name, kind });
        }
        Ok(self.slice(&binders))
    }

    pub(super) fn type_chain(&mut self) -> Outcome<Type<'a>> {
        let start = self.here();
        let mut links = vec![Link::Operand(self.type_application()?)];
        while let Some(operator) = self.type_operator()? {
            links.push(Link::Operator(operator));
            links.push(Link::Operand(self.type_application()?));
        }
        Ok(match links[..] {
            [Link::Operand(only)] => only,
            _ => self.builder(start).ty(TypeKind::Chain(self.slice(&links))),
        })
    }

    fn type_operator(&mut self) -> Outcome<Option<Type<'a>>> {
        if ["/\\", "∧", "."].iter().any(|text| self.is(text)) {
            return Ok(None);
        }
        if self.is("~") {
            let span = self.advance().span;
            return Ok(Some(
                self.builder(span)
                    .ty(TypeKind::Constructor(Path::Library("~"))),
            ));
        }
        let is_promoted = self.accept("'");
        let operator = self.operator()?;
        Ok(operator.map(|(path, span)| self.builder(span).ty(type_name(path, is_promoted))))
    }

    fn type_application(&mut self) -> Outcome<Type<'a>> {
        let mut ty = self.required_type_atom()?;
        while let Some(argument) = self.type_atom()? {
            ty = self.builder(ty.span).ty(TypeKind::Apply(ty, argument));
        }
        Ok(ty)
    }

    pub(super) fn required_type_atom(&mut self) -> Outcome<Type<'a>> {
        let atom = self.nested(|this| this.type_atom())?;
        atom.ok_or_else(|| self.unexpected("a type"))
    }

    fn type_atom(&mut self) -> Outcome<Option<Type<'a>>> {
        let start = self.here();
        let is_promoted = self.is("'") && !matches!(self.peek_at(1), Token::Operator(_));
        if is_promoted {
            self.skip(1);
        }
        let kind = match self.peek() {
            Token::Variable(Path::Plain("forall")) => return Ok(None),
            Token::Variable(path @ Path::Plain(_)) | Token::Constructor(path) => {
                self.advance();
                type_name(path, is_promoted)
            }
            Token::Literal(_) => return Err(unsupported("type-level literals", start)),
            Token::Prefix(mark @ ('!' | '~')) => {
                self.advance();
                TypeKind::Marked(mark == '!', self.required_type_atom()?)
            }
            _ if self.accept("*") => TypeKind::Constructor(Path::Library("Type")),
            _ if self.accept("_") => TypeKind::Wildcard,
            _ if self.accept("(") => self.parenthesised_type(start, is_promoted)?,
            _ if self.accept("[") => self.bracketed_type(start, is_promoted)?,
            _ => return Ok(None),
        };
        Ok(Some(self.builder(start).ty(kind)))
    }

    fn parenthesised_type(&mut self, start: Span, is_promoted: bool) -> Outcome<TypeKind<'a>> {
        let operator = match self.peek() {
            Token::Reserved("->") => Some(Path::Library("->")),
            Token::Operator(path) if path.name() != "*" => Some(path),
            _ => None,
        };
        if let Some(path) = operator.filter(|_| spells(self.peek_at(1), ")")) {
            self.skip(2);
            return Ok(type_name(path, is_promoted));
        }
        if self.is(",") {
            let mut size = 1;
            while self.accept(",") {
                size += 1;
            }
            self.expect(")")?;
            return Ok(type_name(Path::Tuple(size), is_promoted));
        }
        let parts = self.listed(")", Self::kinded_type)?;
        if let [only] = parts[..] {
            return Ok(*only.kind);
        }
        let build = self.builder(start);
        let tuple = build.ty(type_name(Path::Tuple(parts.len()), is_promoted));
        Ok(*build.apply_type(tuple, &parts).kind)
    }

    fn kinded_type(&mut self) -> Outcome<Type<'a>> {
        let ty = self.ty()?;
        if !self.accept("::") {
            return Ok(ty);
        }
        let kind = self.ty()?;
        Ok(self.builder(ty.span).ty(TypeKind::Kinded(ty, kind)))
    }

    fn bracketed_type(&mut self, start: Span, is_promoted: bool) -> Outcome<TypeKind<'a>> {
        let elements = self.listed("]", Self::kinded_type)?;
        let build = self.builder(start);
        if !is_promoted && elements.len() < 2 {
            let list = build.ty(TypeKind::Constructor(Path::Library("List")));
            return Ok(*build.apply_type(list, &elements).kind);
        }
        let [nil, cons] =
            ["Nil", "Cons"].map(|name| build.ty(TypeKind::Promoted(Path::Library(name))));
        let prepend = |rest, element| build.apply_type(cons, &[element, rest]);
        Ok(*elements.into_iter().rfold(nil, prepend).kind)
    }
}

fn type_name(path: Path<'_>, is_promoted: bool) -> TypeKind<'_> {
    let is_variable = |c: char| (c.is_alphabetic() && !c.is_uppercase()) || c == '_';
    match path {
        Path::Plain(":") => TypeKind::Promoted(Path::Library("Cons")),
        Path::Plain(name) if name.starts_with(is_variable) => TypeKind::Variable(name),
        _ if is_promoted => TypeKind::Promoted(path),
        _ => TypeKind::Constructor(path),
    }
}
