//! Types, kinds and signatures, and the scopes of type variables.

use sheer_index::Kind;
use sheer_source::{Span, with_stack};

use super::{Meaning, Renamer, require_distinct};
use crate::resolved::{Signature, Type, TypeBinder, TypeKind};
use crate::symbols::{ConstructorSymbol, Flavour, Module, Role, TyCon};
use crate::syntax::ast::{self, Ident, Path, Quantifier};
use crate::syntax::fixity::{self, Fixity, Operators};
use crate::syntax::free;
use crate::{Outcome, error};

impl<'a> Renamer<'_, 'a> {
    /// Unless it starts with `forall`, it quantifies the variables that are not in scope.
    pub(super) fn signature(&mut self, ty: ast::Type<'a>) -> Outcome<Signature<'a>> {
        self.scoped(|this| match ty.kind {
            ast::TypeKind::Quantified(Quantifier::Forall, [_, ..], ..) => {
                let (implicit, ty) = (&[], this.ty(ty)?);
                Ok(Signature { implicit, ty })
            }
            _ => this.pattern_signature(ty),
        })
    }

    /// The variables that were not in scope stay there.
    pub(super) fn pattern_signature(&mut self, ty: ast::Type<'a>) -> Outcome<Signature<'a>> {
        let (implicit, ty) = (self.bind_implicit(&[ty]), self.ty(ty)?);
        Ok(Signature { implicit, ty })
    }

    /// Runs `inside` with the scoped type variables of a signature.
    pub(super) fn under_signature<T>(
        &mut self,
        signature: Option<Signature<'a>>,
        inside: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.scoped(|this| {
            this.bring_into_scope(signature.map_or(&[], Signature::scoped));
            inside(this)
        })
    }

    pub(super) fn bring_into_scope(&mut self, binders: &[TypeBinder<'a>]) {
        for &binder in binders {
            self.type_variables.bind(binder.name, binder);
        }
    }

    /// Binds those variables of some types that are not in scope.
    pub(super) fn bind_implicit(&mut self, types: &[ast::Type<'a>]) -> &'a [TypeBinder<'a>] {
        let mut names = free::type_variables(types);
        names.retain(|name| self.type_variables.get(name).is_none());
        let binders = names.iter().map(|name| self.type_binder(name, None));
        let binders = self.arena.alloc_slice_fill_iter(binders);
        self.bring_into_scope(binders);
        binders
    }

    pub(super) fn bind_explicit(
        &mut self,
        binders: &[ast::Binder<'a>],
    ) -> Outcome<&'a [TypeBinder<'a>]> {
        require_distinct(binders.iter().map(|binder| binder.name))?;
        let binders = self.each(binders, |this, binder| {
            let kind = binder.kind.map(|kind| this.kind(kind)).transpose()?;
            let bound = this.type_binder(binder.name.name, kind);
            this.mention_binder(binder.name, bound.variable, Kind::TypeVariable);
            Ok(bound)
        })?;
        self.bring_into_scope(binders);
        Ok(binders)
    }

    pub(super) fn type_binder(&self, name: &'a str, kind: Option<Type<'a>>) -> TypeBinder<'a> {
        let variable = self.symbols.fresh_variable();
        TypeBinder {
            variable,
            name,
            kind,
        }
    }

    pub(super) fn ty(&mut self, ty: ast::Type<'a>) -> Outcome<Type<'a>> {
        self.look_around_type(ty);
        let kind = with_stack(|| self.type_form(ty))
            .or_else(|error| self.survive(error).map(|()| TypeKind::Wildcard))?;
        Ok(self.build(ty.span).ty(kind))
    }

    fn type_form(&mut self, ty: ast::Type<'a>) -> Outcome<TypeKind<'a>> {
        use ast::TypeKind as Written;
        Ok(match *ty.kind {
            Written::Variable(name) => {
                let absent = || {
                    error(
                        format!("the type variable `{name}` is not in scope"),
                        ty.span,
                    )
                };
                let variable = self.type_variables.get(name).ok_or_else(absent)?.variable;
                self.mention(Path::Plain(name), ty.span, Meaning::TypeVariable(variable));
                TypeKind::Variable(variable)
            }
            Written::Constructor(path) => TypeKind::Constructor(self.tycon(path, ty.span)?),
            Written::Promoted(path) => TypeKind::Constructor(self.promote(path, ty.span)?),
            Written::Apply(left, right) => TypeKind::Apply(self.ty(left)?, self.ty(right)?),
            Written::Arrow(left, right) => TypeKind::Arrow(self.ty(left)?, self.ty(right)?),
            Written::Chain(links) => {
                let tree = fixity::resolve(links, self)?;
                self.type_form(tree)?
            }
            Written::Quantified(quantifier, binders, context, body) => self.scoped(|this| {
                let (binders, context) =
                    (this.bind_explicit(binders)?, this.each(context, Self::ty)?);
                Outcome::Ok(TypeKind::Quantified(
                    quantifier,
                    binders,
                    context,
                    this.ty(body)?,
                ))
            })?,
            Written::Kinded(inner, kind) => TypeKind::Kinded(self.ty(inner)?, self.kind(kind)?),
            Written::Wildcard => TypeKind::Wildcard,
            Written::Marked(..) => {
                return Err(error("only a constructor's field can be strict", ty.span));
            }
        })
    }

    /// A kind keeps only its arrows and the heads between them.
    pub(super) fn kind(&mut self, written: ast::Type<'a>) -> Outcome<Type<'a>> {
        use ast::TypeKind as Written;
        if self.mentions.is_some() {
            for argument in written.spine().1 {
                _ = with_stack(|| self.kind(argument));
            }
        }
        let kind = match *written.spine().0.kind {
            Written::Arrow(param, result) => {
                with_stack(|| Outcome::Ok(TypeKind::Arrow(self.kind(param)?, self.kind(result)?)))?
            }
            Written::Variable(_) => TypeKind::Wildcard,
            Written::Constructor(Path::Tuple(size)) => TypeKind::Constructor(self.tuple(size)),
            Written::Constructor(path) => {
                let tycon = self.top.ty(self.symbols, path, written.span)?;
                self.mention(path, written.spine().0.span, Meaning::Type(tycon));
                TypeKind::Constructor(tycon)
            }
            Written::Marked(_, inner) | Written::Quantified(Quantifier::Forall, _, [], inner) => {
                return with_stack(|| self.kind(inner));
            }
            _ => return Err(error("this is not a kind", written.span)),
        };
        Ok(self.build(written.span).ty(kind))
    }

    /// A type, or else a constructor of values that is promoted without a tick.
    fn tycon(&mut self, path: Path<'a>, span: Span) -> Outcome<TyCon> {
        if let Path::Tuple(size) = path {
            return Ok(self.tuple(size));
        }
        match self.top.find_type(self.symbols, path) {
            Some(tycon) => {
                self.dependencies.types.push(tycon);
                self.mention(path, span, Meaning::Type(tycon));
                Ok(tycon)
            }
            None if self.top.find_value(self.symbols, path).is_some() => self.promote(path, span),
            None => self.top.ty(self.symbols, path, span),
        }
    }

    fn promote(&mut self, path: Path<'a>, span: Span) -> Outcome<TyCon> {
        let global = self.data_constructor(path, span)?;
        if let Some(&known) = self.symbols.promoted.get(&global) {
            return Ok(known);
        }
        let (owner, index) = self.symbols.owner(global);
        let symbol = &self.symbols[global];
        let (module, name, fixity) = (symbol.module, symbol.name, symbol.fixity);
        let tycon = (self.symbols).add_type(module, name, Flavour::Promoted(owner, index));
        self.symbols.tycons[tycon].fixity = fixity;
        self.symbols.promoted.insert(global, tycon);
        Ok(tycon)
    }

    /// The type of the tuples of one size, which gets its symbols when it is first mentioned.
    pub(super) fn tuple(&mut self, size: usize) -> TyCon {
        if let Some(&known) = self.symbols.tuples.get(&size) {
            return known;
        }
        let name = self.arena.alloc_str(&Path::Tuple(size).to_string());
        let name = Ident::at(name, Span::NONE);
        let tycon = self.symbols.add_type(Module::BASE, name, Flavour::Tuple);
        let constructor = ConstructorSymbol {
            global: (self.symbols).add_global(Module::BASE, name, Role::Constructor(tycon, 0)),
            labels: &[],
            strict: self.arena.alloc_slice_fill_copy(size, false),
            is_infix: false,
        };
        self.symbols.tycons[tycon].constructors.push(constructor);
        self.symbols.tuples.insert(size, tycon);
        tycon
    }
}

impl<'a> Operators<ast::Type<'a>> for Renamer<'_, 'a> {
    fn fixity(&mut self, operator: ast::Type<'a>) -> Outcome<(Fixity, Span)> {
        let fixity = match self.type_form(operator)? {
            TypeKind::Constructor(tycon) => self.symbols[tycon].fixity,
            _ => Fixity::DEFAULT,
        };
        Ok((fixity, operator.span))
    }

    fn binary(&mut self, operator: ast::Type<'a>, sides: [ast::Type<'a>; 2]) -> ast::Type<'a> {
        ast::Builder::at(self.arena, sides[0].span.to(sides[1].span)).apply_type(operator, &sides)
    }

    fn negate(&mut self, _: Span, _: ast::Type<'a>) -> ast::Type<'a> {
        unreachable!("a type has no prefix minus")
    }
}
