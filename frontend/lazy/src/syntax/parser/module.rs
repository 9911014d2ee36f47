//! A module's pragmas, header, imports and top-level declarations.

use sheer_source::Cursor;

use super::declaration::Piece;
use super::{Parser, is_constructor};
use crate::syntax::ast::{Ident, Import, Item, Module};
use crate::syntax::token::Token;
use crate::{Outcome, unsupported};

/// The extensions that would change what a program means, or how it is read, and what each brings.
/// Any other is accepted, and syntax outside the subset is refused where it is used.
const REFUSED_EXTENSIONS: &[(&str, &str)] = &[
    ("ApplicativeDo", "applicative `do` blocks"),
    ("Arrows", "arrow commands"),
    ("CPP", "preprocessor directives"),
    ("DuplicateRecordFields", "duplicate record fields"),
    ("ExtendedDefaultRules", "extended default rules"),
    ("ImplicitParams", "implicit parameters"),
    ("LexicalNegation", "lexical negations"),
    ("LinearTypes", "linear types"),
    ("MagicHash", "unboxed types"),
    ("MonadComprehensions", "monad comprehensions"),
    ("NPlusKPatterns", "n+k patterns"),
    ("NegativeLiterals", "negative literals"),
    ("OverloadedLabels", "overloaded labels"),
    ("OverloadedLists", "overloaded lists"),
    ("OverloadedRecordDot", "record dots"),
    ("OverloadedStrings", "overloaded strings"),
    ("PatternSynonyms", "pattern synonyms"),
    ("QualifiedDo", "qualified `do` blocks"),
    ("QuantifiedConstraints", "quantified constraints"),
    ("QuasiQuotes", "quasi-quotations"),
    ("RebindableSyntax", "rebindable notations"),
    ("RecursiveDo", "recursive `do` blocks"),
    ("Strict", "modules that are strict by default"),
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
        if self.accept("module") {
            module.name = Some(self.module_name()?);
            module.exports = self.item_list()?;
            self.expect("where")?;
        }
        let pieces = self.block(|parser| parser.top_level(module))?;
        if self.current().token != Token::End {
            return Err(self.unexpected("the end of the declaration"));
        }
        let values = self.gather(pieces.into_iter().flatten().collect())?;
        module.values.extend(values);
        Ok(())
    }

    fn top_level(&mut self, module: &mut Module<'a>) -> Outcome<Option<Piece<'a>>> {
        match () {
            () if self.accept("import") => module.imports.push(self.import()?),
            () if self.accept("data") => module.data.push(self.data(false)?),
            () if self.accept("newtype") => module.data.push(self.data(true)?),
            () if self.accept("type") => self.synonym(module)?,
            () if self.accept("class") => module.classes.push(self.class()?),
            () if self.accept("instance") => module.instances.push(self.instance(false)?),
            () if self.accept("foreign") => module.primitives.push(self.primitive()?),
            () if self.accept("deriving") => {
                self.strategy()?;
                self.expect("instance")?;
                module.instances.push(self.instance(true)?);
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
        let is_qualified = self.accept("qualified");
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

    fn item(&mut self) -> Outcome<Item<'a>> {
        if self.accept("module") {
            return self.module_name().map(Item::Module);
        }
        let is_type = self.accept("type");
        let (path, span) = self.path()?;
        if !is_type && !is_constructor(path) {
            return Ok(Item::Value(path, span));
        }
        let members = match self.accept("(") {
            false => Some(Vec::new()),
            true if self.accept("..") => self.expect(")").map(|()| None)?,
            true => Some(self.listed(")", Self::ident)?),
        };
        let members = members.map(|members| self.slice(&members));
        Ok(Item::Type(path, span, members))
    }
}
