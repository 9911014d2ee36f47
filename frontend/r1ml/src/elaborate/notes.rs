//! The notes that the elaborator takes for an editor, if it is asked to. `index` reads them.
//!
//! A rule that finds the meaning of a written name by `variable`, `select` or `declare_local` need do
//! nothing. Any other must call one of the methods here.

use bumpalo::Bump;
use sheer_source::{File, Span};

use super::{Elaborated, Elaborator};
use crate::Imports;
use crate::ast::{Expression, ExpressionKind, Name};
use crate::explain::Explainer;
use crate::load::Files;
use crate::symbols::{BindingId, Context, Found, Member, Names, ScopeId, ScopeKind, Symbols};
use crate::term::Typed;
use crate::types::{Label, Sites, Type};

#[derive(Default)]
pub struct Notes<'a> {
    /// Some are in sugar or in the library, and one name may be among them several times.
    pub mentions: Vec<Mention<'a>>,
    pub scopes: Vec<ScopeId>,
    /// The record type that each structure, signature and file has.
    pub exports: Vec<(ScopeId, Type<'a>)>,
}

#[derive(Clone, Copy)]
pub struct Mention<'a> {
    pub name: Name<'a>,
    pub target: Target<'a>,
    pub context: Context<'a>,
}

#[derive(Clone, Copy)]
pub enum Target<'a> {
    Unbound,
    /// A variable that a pattern binds at that span, or a built-in name.
    Local(Label<'a>, Span, Type<'a>),
    Member(Label<'a>, Member<'a>),
    /// A field of a record of that type, which may only be known later.
    Field(Label<'a>, Type<'a>),
    /// A field of the module that these names lead to, in a binding whose type is not yet known.
    Forward(BindingId, &'a [Name<'a>]),
}

/// How much to find out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Depth {
    /// The types, as an error would show them.
    Types,
    /// Also the types of all that the prelude defines, used or not.
    Prelude,
    /// The sites of fields, which keep types from being known by the names of equal ones.
    Sites,
}

/// Elaborates as much of the program that starts in `root` as parses.
pub fn take<'a>(
    arena: &'a Bump,
    mut files: Files<'a>,
    root: File,
    depth: Depth,
) -> (Elaborated<'a>, Notes<'a>) {
    files.is_salvaging = true;
    let mut elaborator = Elaborator::new(arena, files);
    elaborator.notes = Some(Notes::default());
    elaborator.types.sites = (depth == Depth::Sites).then(Sites::default);
    let term = elaborator.program(&[root], Imports::Read, false);
    let notes = elaborator.notes.take().unwrap_or_default();
    if depth == Depth::Prelude {
        elaborator.define_prelude(root);
    }
    (elaborator.finish(term), notes)
}

impl<'a> Elaborated<'a> {
    pub fn symbols(&self) -> &Symbols<'a> {
        &self.symbols
    }

    /// What words types with the names of `context`.
    pub fn explainer_at(&mut self, context: Context<'a>) -> Explainer<'a, '_> {
        Explainer {
            types: &mut self.types,
            symbols: &self.symbols,
            files: &self.files,
            provenance: &self.provenance,
            context,
            recursion_parameters: Vec::new(),
            is_terse: false,
        }
    }
}

impl<'a> Elaborator<'a> {
    fn define_prelude(&mut self, root: File) {
        let frames = std::iter::successors(self.after_file(root), |frame| frame.outer);
        for frame in frames {
            if let Names::Scope(scope, _) = frame.names
                && self.symbols[scope].kind == ScopeKind::Library
            {
                let bindings = self.symbols[scope].bindings.clone();
                bindings.into_iter().for_each(|id| self.define(id));
            }
        }
    }

    fn note(&mut self, name: Name<'a>, target: Target<'a>) {
        if let Some(notes) = &mut self.notes {
            let context = self.context;
            notes.mentions.push(Mention {
                name,
                target,
                context,
            });
        }
    }

    pub(super) fn note_name(&mut self, name: Name<'a>, found: Option<Found<'a>>) {
        let target = match found {
            Some(Found::Local(label, value)) => Target::Local(label, value.term.span, value.ty),
            Some(Found::Member(label, member)) => Target::Member(label, member),
            None => Target::Unbound,
        };
        self.note(name, target);
    }

    /// A `variable` that means the innermost name of its namespace.
    pub(super) fn note_variable(
        &mut self,
        variable: Expression<'a>,
        label: fn(&'a str) -> Label<'a>,
    ) {
        if let (Some(_), ExpressionKind::Variable(text)) = (&self.notes, variable.kind) {
            let (span, found) = (variable.span, self.candidates(&[label(text)]).next());
            self.note_name(Name { text, span }, found);
        }
    }

    /// The binder of a variable, which is where its term stands.
    pub(super) fn note_local(&mut self, text: &'a str, value: Typed<'a>) {
        let span = value.term.span;
        self.note_alternative(Name { text, span }, Name { text, span }, value.ty);
    }

    /// A variable that the `first` alternative of its pattern binds too.
    pub(super) fn note_alternative(&mut self, name: Name<'a>, first: Name<'a>, ty: Type<'a>) {
        self.note(name, Target::Local(Label::value(name.text), first.span, ty));
    }

    pub(super) fn note_field(&mut self, name: Name<'a>, label: Label<'a>, record: Type<'a>) {
        self.note(name, Target::Field(label, record));
    }

    /// `module.path`, where the signature of that `member` is still being elaborated.
    pub(super) fn note_forward(
        &mut self,
        module: Expression<'a>,
        member: Member<'a>,
        path: &[Name<'a>],
    ) {
        if self.notes.is_some() {
            self.note_variable(module, Label::value);
            for (index, &name) in path.iter().enumerate() {
                let before = self.types.slice(&path[..index]);
                self.note(name, Target::Forward(member.binding, before));
            }
        }
    }

    pub(super) fn note_scope(&mut self, scope: ScopeId) {
        if let Some(notes) = &mut self.notes {
            notes.scopes.push(scope);
        }
    }

    pub(super) fn note_exports(&mut self, scope: ScopeId, record: Type<'a>) {
        if let Some(notes) = &mut self.notes {
            notes.exports.push((scope, record));
        }
    }
}
