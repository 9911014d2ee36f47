//! What each name that the program writes has been resolved to. It is noted only for an editor.

mod top_level;

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use sheer_index::{Kind, Role, touches};
use sheer_source::Span;

use super::Renamer;
use super::definitions::{Definition, RightSide};
use super::scope::TopLevel;
use crate::symbols::{Global, Module, Names, Symbols, TyCon, Variable};
use crate::syntax::ast::{self, Decl, Field, Ident, Path};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Local(Variable),
    TypeVariable(Variable),
    Global(Global),
    Type(TyCon),
    Module(Module),
}

#[derive(Clone, Copy)]
pub struct Mention<'a> {
    pub name: Ident<'a>,
    pub meaning: Meaning,
    pub role: Role,
}

#[derive(Default)]
pub struct Mentions<'a> {
    /// Some are in sugar, whose span does not spell the name.
    pub all: Vec<Mention<'a>>,
    /// Where each variable is bound. An implicit type variable is bound by its first mention.
    pub binders: FxHashMap<Variable, (Span, Kind)>,
    /// The `x` of each `C {x}`.
    pub puns: FxHashSet<Span>,
    /// The type of each `C {..}`, by the offset at which it starts.
    pub wildcards: FxHashMap<u32, TyCon>,
    /// The place whose surroundings are wanted.
    pub cursor: Option<u32>,
    pub surroundings: Option<Surroundings<'a>>,
    /// What each unit that is imported offers, by its place.
    pub exports: FxHashMap<usize, Rc<Names<'a>>>,
    /// The scope of the last module.
    pub top: Option<TopLevel<'a>>,
}

/// What is particular to the place of a name, beside the scope of its module.
pub struct Surroundings<'a> {
    pub is_type: bool,
    pub locals: Vec<(&'a str, Meaning)>,
}

impl<'a> Mentions<'a> {
    fn add(&mut self, name: Ident<'a>, meaning: Meaning, role: Role) {
        self.all.push(Mention {
            name,
            meaning,
            role,
        });
    }
}

impl<'a> Symbols<'a> {
    /// The constructor, field or method of `tycon` that has this name.
    pub fn member(&self, tycon: TyCon, name: &str) -> Option<Global> {
        let constructors = self[tycon].constructors.iter().map(|one| one.global);
        let mut members = constructors.chain(self[tycon].functions.iter().copied());
        members.find(|&global| self[global].name.name == name)
    }
}

impl<'a> Renamer<'_, 'a> {
    pub(super) fn mention(&mut self, path: Path<'a>, span: Span, meaning: Meaning) {
        if let (Some(mentions), Path::Plain(name) | Path::Qualified(_, name)) =
            (&mut self.mentions, path)
        {
            mentions.add(Ident { name, span }, meaning, Role::Use);
            if let Meaning::TypeVariable(variable) = meaning {
                let binder =
                    (mentions.binders.entry(variable)).or_insert((span, Kind::TypeVariable));
                binder.0 = binder.0.min(span);
            }
        }
    }

    pub(super) fn mention_binder(&mut self, name: Ident<'a>, variable: Variable, kind: Kind) {
        if let Some(mentions) = &mut self.mentions {
            let meaning = match kind {
                Kind::TypeVariable => Meaning::TypeVariable(variable),
                _ => Meaning::Local(variable),
            };
            mentions.add(name, meaning, Role::Definition);
            mentions.binders.insert(variable, (name.span, kind));
        }
    }

    /// The names that a block has just brought into scope, with their signatures and fixities.
    pub(super) fn mention_block(&mut self, definitions: &[Definition<'a>], decls: &[Decl<'a>]) {
        let Some(mentions) = &mut self.mentions else {
            return;
        };
        let signatures = ast::signatures(decls).map(|one| (one.0, Role::Declaration));
        for (name, role) in signatures.chain(ast::fixities(decls).map(|one| (one.0, Role::Use))) {
            if let Some(local) = self.values.get(name.name) {
                mentions.add(name, Meaning::Local(local.variable), role);
            }
        }
        for definition in definitions {
            let kind = match definition.right_side {
                RightSide::Function(_) => Kind::Function,
                _ => Kind::Value,
            };
            if let Some(local) = self.values.get(definition.name.name) {
                self.mention_binder(definition.name, local.variable, kind);
            }
        }
    }

    /// The labels of a construction, an update or a pattern that starts at `head`.
    pub(super) fn mention_fields(
        &mut self,
        tycon: TyCon,
        head: Span,
        fields: &[Field<'a>],
        has_rest: bool,
    ) {
        let Some(mentions) = &mut self.mentions else {
            return;
        };
        mentions
            .wildcards
            .extend(has_rest.then_some((head.start, tycon)));
        for field in fields {
            let name = Ident::at(field.label.name(), field.span);
            if let Some(selector) = self.symbols.member(tycon, name.name) {
                mentions.add(name, Meaning::Global(selector), Role::Use);
            }
            mentions
                .puns
                .extend((field.value.span == field.span).then_some(field.span));
        }
    }

    /// Notes the variables in scope if the cursor is in `expr`. The innermost such comes last.
    pub(super) fn look_around(&mut self, expr: ast::Expr<'a>) {
        let locals = self.values.entries();
        let locals = locals.map(|(name, local)| (name, Meaning::Local(local.variable)));
        look_around(&mut self.mentions, expr.span, false, locals);
    }

    pub(super) fn look_around_type(&mut self, ty: ast::Type<'a>) {
        let locals = self.type_variables.entries();
        let locals = locals.map(|(name, binder)| (name, Meaning::TypeVariable(binder.variable)));
        look_around(&mut self.mentions, ty.span, true, locals);
    }
}

fn look_around<'a>(
    mentions: &mut Option<&mut Mentions<'a>>,
    span: Span,
    is_type: bool,
    locals: impl Iterator<Item = (&'a str, Meaning)>,
) {
    if let Some(mentions) = mentions
        && mentions.cursor.is_some_and(|cursor| touches(span, cursor))
    {
        let locals = locals.collect();
        mentions.surroundings = Some(Surroundings { is_type, locals });
    }
}
