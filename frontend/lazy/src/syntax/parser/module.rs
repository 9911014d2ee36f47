//! A module's pragmas, header, imports and top-level declarations.

use sheer_source::Cursor;

use super::declaration::Piece;
use super::{Parser, is_constructor, spells};
use crate::syntax::ast::{Entity, Foreign, Ident, Import, Item, Literal, Module};
use crate::syntax::token::Token;
use crate::{Outcome, unsupported};

/// The extensions that would change what a program means, or how it is read, and what each brings.
/// Any other is accepted, and syntax outside the subset is refused where it is used.
const REFUSED_EXTENSIONS: &[(&str, &str)] = &[
    ("ApplicativeDo", "applicative `do` blocks"),
    ("Arrows", "arrow commands"),
    ("DuplicateRecordFields", "duplicate record fields"),
    ("ExtendedDefaultRules", "extended default rules"),
    ("ImplicitParams", "implicit parameters"),
    ("LexicalNegation", "lexical negations"),
    ("LinearTypes", "linear types"),
    ("MonadComprehensions", "monad comprehensions"),
    ("NegativeLiterals", "negative literals"),
    ("OverloadedLabels", "overloaded labels"),
    ("OverloadedLists", "overloaded lists"),
    ("OverloadedRecordDot", "record dots"),
    ("QualifiedDo", "qualified `do` blocks"),
    ("QuantifiedConstraints", "quantified constraints"),
    ("QuasiQuotes", "quasi-quotations"),
    ("RebindableSyntax", "rebindable notations"),
    ("RecursiveDo", "recursive `do` blocks"),
    ("TemplateHaskell", "Template Haskell splices"),
    ("TransformListComp", "transforming comprehensions"),
    ("UnboxedSums", "unboxed sums"),
    ("UnboxedTuples", "unboxed tuples"),
];

pub(super) fn check_extensions(extensions: &[Ident]) -> Outcome<()> {
    for extension in extensions {
        let mut refused = REFUSED_EXTENSIONS.iter();
        if let Some((name, what)) = refused.find(|refused| refused.0 == extension.name) {
            let note = format!("the extension `{name}` asks for them");
            return Err(unsupported(what, extension.span).with_note(note));
        }
    }
    Ok(())
}

impl<'a> Parser<'a, '_> {
    pub(super) fn module(&mut self, module: &mut Module<'a>) -> Outcome<()> {
        if let Err(error) = self.header(module) {
            self.survive(error)?;
            self.skip_header();
        }
        let mut pieces = Vec::new();
        loop {
            let column = self.current().column;
            let block = self.block(|parser| {
                pieces.extend(parser.declaration(|parser| parser.top_level(module))?);
                Ok(())
            });
            self.survive(match block {
                Ok(_) if self.current().token == Token::End => break,
                Ok(_) => self.unexpected("the end of the declaration"),
                Err(error) => error,
            })?;
            self.skip_item(self.position(), column);
        }
        let values = self.gather(pieces)?;
        module.values.extend(values);
        (self.expand_synonyms(module)).or_else(|error| self.survive(error))
    }

    fn header(&mut self, module: &mut Module<'a>) -> Outcome<()> {
        if self.accept("module") {
            module.name = Some(self.module_name()?);
            module.exports = self.item_list()?;
            self.expect("where")?;
        }
        Ok(())
    }

    fn top_level(&mut self, module: &mut Module<'a>) -> Outcome<Option<Piece<'a>>> {
        match () {
            () if self.accept("import") => module.imports.push(self.import()?),
            () if self.accept("data") => module.data.push(self.data(false)?),
            () if self.accept("newtype") => module.data.push(self.data(true)?),
            () if self.accept("type") => self.synonym(module)?,
            () if self.accept("class") => module.classes.push(self.class()?),
            () if self.accept("instance") => module.instances.push(self.instance(None)?),
            () if self.accept("foreign") => module.foreigns.push(self.foreign()?),
            () if self.starts_synonym() => self.pattern_synonym(module)?,
            () if self.accept("deriving") => {
                let strategy = self.strategy()?;
                self.expect("instance")?;
                module.instances.push(self.instance(Some(strategy))?);
            }
            () if self.accept("default") => {
                let listed = self.required_type_atom()?;
                module.defaults = Some(self.context(listed));
            }
            () => return self.piece().map(Some),
        }
        Ok(None)
    }

    fn module_name(&mut self) -> Outcome<Ident<'a>> {
        let Token::Constructor(path) = self.peek() else {
            return Err(self.unexpected("the name of a module"));
        };
        Ok(Ident {
            name: self.arena.alloc_str(&path.to_string()),
            span: self.advance().span,
        })
    }

    fn import(&mut self) -> Outcome<Import<'a>> {
        self.accept("safe");
        let is_qualified = self.accept("qualified");
        if let Token::Literal(_package) = self.peek() {
            self.advance();
        }
        let module = self.module_name()?;
        Ok(Import {
            module,
            is_qualified: is_qualified || self.accept("qualified"),
            alias: match self.accept("as") {
                true => self.module_name()?.name,
                false => module.name,
            },
            is_hiding: self.accept("hiding"),
            items: self.item_list()?,
        })
    }

    fn item_list(&mut self) -> Outcome<Option<&'a [Item<'a>]>> {
        if !self.accept("(") {
            return Ok(None);
        }
        let items = self.listed(")", |parser| match parser.is(",") || parser.is(")") {
            true => Ok(None),
            false => parser.item().map(Some),
        })?;
        let items: Vec<_> = items.into_iter().flatten().collect();
        Ok(Some(self.slice(&items)))
    }

    fn foreign(&mut self) -> Outcome<Foreign<'a>> {
        if !self.accept("import") {
            return Err(unsupported("foreign exports", self.here()));
        }
        let is_primitive = self.accept("prim");
        if !is_primitive && !["ccall", "capi"].iter().any(|one| self.accept(one)) {
            return Err(unsupported(
                "calling conventions other than `ccall`",
                self.here(),
            ));
        }
        let has_safety = !spells(self.peek_at(1), "::");
        let mut safeties = ["safe", "unsafe", "interruptible"].into_iter();
        let is_unsafe = safeties.find(|one| has_safety && self.accept(one)) == Some("unsafe");
        let mut entity = String::new();
        if let Token::Literal(Literal::String(codes)) = self.peek() {
            self.advance();
            entity.extend(codes.iter().copied().filter_map(char::from_u32));
        }
        let text = self.arena.alloc_str(&entity);
        let (entity, name) = (Entity { text, is_unsafe }, self.ident()?);
        self.expect("::")?;
        Ok(Foreign {
            is_primitive,
            entity,
            name,
            ty: self.ty()?,
        })
    }

    fn item(&mut self) -> Outcome<Item<'a>> {
        if self.accept("module") {
            return self.module_name().map(Item::Module);
        }
        if self.starts_synonym() {
            self.advance();
            return self.path().map(|(path, span)| Item::Value(path, span));
        }
        let is_type = self.accept("type");
        let (path, span) = self.path()?;
        if !is_type && !is_constructor(path) {
            return Ok(Item::Value(path, span));
        }
        let members = match self.accept("(") {
            false => Some(Vec::new()),
            true => {
                let listed = self.listed(")", |parser| match parser.accept("..") {
                    true => Ok(None),
                    false => parser
                        .path()
                        .map(|(path, span)| Some(Ident::at(path.name(), span))),
                })?;
                listed.into_iter().collect()
            }
        };
        let members = members.map(|members| self.slice(&members));
        Ok(Item::Type(path, span, members))
    }
}
