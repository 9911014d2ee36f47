//! Pattern synonyms, after Pickering, Érdi, Peyton Jones and Eisenberg. Each becomes two functions:
//!
//! ```text
//! pattern P :: a -> b -> T          P :: a -> b -> T       matcher :: T -> Maybe (a, b)
//! pattern P x y = pat               P x y = pat            matcher = \case { pat -> Just (x, y); _ -> Nothing }
//! ```

use sheer_source::Cursor;

use super::{Parser, is_constructor, unqualified};
use crate::syntax::ast::{
    Binding, Builder, Clause, Decl, Expr, ExprKind, Ident, Module, Path, PatternSynonym, Type,
    TypeKind, matcher_name,
};
use crate::syntax::fixity::Link;
use crate::syntax::token::Token;
use crate::{Outcome, error, unsupported};

impl<'a> Parser<'a, '_> {
    pub(super) fn starts_synonym(&self) -> bool {
        let is_name = matches!(
            self.peek_at(1),
            Token::Variable(_) | Token::Constructor(_) | Token::Reserved("(")
        );
        self.has_pattern_synonyms && self.is("pattern") && is_name
    }

    pub(super) fn pattern_synonym(&mut self, module: &mut Module<'a>) -> Outcome<()> {
        self.advance();
        let left = self.chain()?;
        let (name, params) = self.synonym_head(left)?;
        if params.is_empty() && (self.is(",") || self.is("::")) {
            let mut names = vec![name];
            while self.accept(",") {
                names.push(self.ident()?);
            }
            self.expect("::")?;
            module
                .values
                .push(Decl::Signature(self.slice(&names), self.ty()?));
            return Ok(());
        }
        let is_implicit = self.accept("=");
        if !is_implicit {
            self.expect("<-")?;
        }
        let (pattern, build) = (self.expr()?, self.builder(left.span));
        let clauses = match self.accept("where") {
            true => self.block(|parser| parser.builder_clause(name))?,
            false if is_implicit => vec![build.clause(&params, pattern)],
            false => Vec::new(),
        };
        module.pattern_synonyms.push(PatternSynonym {
            name,
            arity: params.len(),
            is_bidirectional: !clauses.is_empty(),
        });
        let builder = match clauses.first() {
            None => build.call("undefined", &[]),
            Some(_) if params.is_empty() => {
                build.expr(ExprKind::Case(None, build.written(name.name, &clauses)))
            }
            Some(_) => self.function(name, &clauses)?.value,
        };
        let matcher_name = Ident::at(matcher_name(self.arena, name.name), name.span);
        for (name, value) in [
            (name, builder),
            (matcher_name, matcher(build, pattern, &params)),
        ] {
            module.values.push(Decl::Value(Binding {
                name,
                value,
                is_function: true,
            }));
        }
        Ok(())
    }

    fn builder_clause(&mut self, name: Ident<'a>) -> Outcome<Clause<'a>> {
        let left = self.chain()?;
        let (again, patterns) = self.synonym_head(left)?;
        self.note_repeat(again, name);
        self.clause(left.span, &patterns, "=")
    }

    fn synonym_head(&self, left: Expr<'a>) -> Outcome<(Ident<'a>, Vec<Expr<'a>>)> {
        let (head, params) = match *left.kind {
            ExprKind::Apply(head, params) => (head, params.to_vec()),
            ExprKind::Chain(
                &[
                    Link::Operand(left),
                    Link::Operator(head),
                    Link::Operand(right),
                ],
            ) => (head, vec![left, right]),
            ExprKind::Record(..) => return Err(unsupported("record pattern synonyms", left.span)),
            _ => (left, Vec::new()),
        };
        match *head.kind {
            ExprKind::Constructor(path) if is_constructor(path) => {
                Ok((unqualified(path, head.span)?, params))
            }
            _ => Err(error("expected the name of a pattern", head.span)),
        }
    }

    /// Gives each matcher the signature that follows from its synonym's.
    pub(super) fn expand_synonyms(&self, module: &mut Module<'a>) -> Outcome<()> {
        for PatternSynonym { name, arity, .. } in &module.pattern_synonyms {
            let signature =
                crate::syntax::ast::signatures(&module.values).find(|one| one.0.name == name.name);
            if let Some((_, ty)) = signature {
                let name = Ident::at(matcher_name(self.arena, name.name), name.span);
                let ty = matcher_type(Builder::at(self.arena, ty.span), ty, *arity)?;
                module.values.push(Decl::Signature(self.slice(&[name]), ty));
            }
        }
        Ok(())
    }
}

fn matcher<'a>(build: Builder<'a>, pattern: Expr<'a>, params: &[Expr<'a>]) -> Expr<'a> {
    let [just, nothing] =
        ["Just", "Nothing"].map(|name| build.expr(ExprKind::Constructor(Path::Library(name))));
    let fields = match *params {
        [only] => only,
        _ => build.tuple(params),
    };
    let clauses = [
        build.clause(&[pattern], build.apply(just, &[fields])),
        build.clause(&[build.expr(ExprKind::Wildcard)], nothing),
    ];
    let mut matches = build.written("a pattern synonym", &clauses);
    matches.is_written = false;
    build.expr(ExprKind::Function(matches))
}

fn matcher_type<'a>(build: Builder<'a>, mut ty: Type<'a>, arity: usize) -> Outcome<Type<'a>> {
    if let TypeKind::Quantified(quantifier, binders, context, body) = *ty.kind {
        let body = sheer_source::with_stack(|| matcher_type(build, body, arity))?;
        return Ok(build.ty(TypeKind::Quantified(quantifier, binders, context, body)));
    }
    let mut fields = Vec::new();
    while fields.len() < arity {
        let TypeKind::Arrow(field, rest) = *ty.kind else {
            return Err(error(
                "this type has too few arrows for its pattern",
                build.span,
            ));
        };
        fields.push(field);
        ty = rest;
    }
    let named = |path| build.ty(TypeKind::Constructor(path));
    let fields = match fields[..] {
        [only] => only,
        _ => build.apply_type(named(Path::Tuple(arity)), &fields),
    };
    let result = build.apply_type(named(Path::Library("Maybe")), &[fields]);
    Ok(build.ty(TypeKind::Arrow(ty, result)))
}
