//! The index of a program, for an editor. It is made from the elaborator's notes, once every type is
//! known.

mod completion;
mod description;
mod entities;
mod names;
mod outline;
mod repair;

use bumpalo::Bump;
use sheer_index::{Index, Kind, Query};
use sheer_source::{File, Sources, Span};

use crate::Loader;
use crate::ast::{ItemKind, Name};
use crate::elaborate::Elaborated;
use crate::elaborate::notes::{self, Depth, Mention, Notes, Target};
use crate::load::{Files, LibraryFiles};
use crate::symbols::{BindingId, Context, Frame, Names, Role, ScopeId, ScopeKind, State};
use crate::syntax::is_capitalised;
use crate::types::{Binder, Label, Shape, Type};
pub use repair::completable;

/// Indexes `root` and the files that it imports, whatever errors they have.
pub fn index(sources: &mut Sources, root: File, loader: &mut dyn Loader, query: Query) -> Index {
    let (start, mut library) = (sources[root].span(0..0).start, LibraryFiles::default());
    let mut study = |depth, read: &mut dyn FnMut(&mut Facts)| {
        let arena = Bump::new();
        let files = Files::new(&arena, sources, loader, &mut library);
        let (program, notes) = notes::take(&arena, files, root, depth);
        read(&mut Facts {
            program,
            notes,
            root,
        });
    };
    let mut index = Index::default();
    if let Query::Complete(offset) = query {
        study(Depth::Prelude, &mut |facts| {
            index.completions = facts.completions(start + offset as u32);
        });
        return index;
    }
    study(Depth::Sites, &mut |facts| {
        (index.occurrences, index.outline) = (facts.occurrences(), facts.outline());
    });
    if let Query::Describe(offset) = query
        && let Some(occurrence) = index.occurrences.at(start + offset as u32)
    {
        study(Depth::Types, &mut |facts| {
            index.description = facts.describe(&index.occurrences, occurrence);
        });
    }
    index
}

/// What one run of the elaborator has found.
struct Facts<'a> {
    program: Elaborated<'a>,
    notes: Notes<'a>,
    root: File,
}

/// A name that a binding or a declaration introduces.
#[derive(Clone, Copy)]
struct Definition<'a> {
    name: Name<'a>,
    label: Label<'a>,
    binding: BindingId,
    scope: ScopeId,
}

impl<'a> Facts<'a> {
    fn sources(&self) -> &Sources {
        self.program.files.sources()
    }

    /// Whether `span` is in a file of the program's own.
    fn is_own(&self, span: Span) -> bool {
        let file = self.sources().file_of(span);
        file.is_some_and(|file| !self.program.files.is_library(file))
    }

    /// Those of every scope, the library's files included.
    fn definitions(&self) -> Vec<Definition<'a>> {
        let (symbols, mut all) = (self.program.symbols(), Vec::new());
        for &scope in &self.notes.scopes {
            for &binding in &symbols[scope].bindings {
                let mut add = |name: Name<'a>, label: fn(&'a str) -> Label<'a>| {
                    let label = label(name.text);
                    all.push(Definition {
                        name,
                        label,
                        binding,
                        scope,
                    });
                };
                let name = symbols[binding].name;
                match (symbols[binding].item.kind, symbols[binding].role) {
                    (ItemKind::Data(data), Role::Constructors(_)) => {
                        let cases = data.constructors.iter();
                        cases.for_each(|case| add(case.name, Label::constructor));
                    }
                    (ItemKind::Exception(_), _) => add(name, Label::constructor),
                    _ if name.text == "_" => {}
                    _ => add(name, Label::value),
                }
            }
        }
        all
    }

    /// The context just after the bindings of `scope`.
    fn after(&self, scope: ScopeId) -> Context<'a> {
        let (outer, names) = (
            self.program.symbols()[scope].context,
            Names::Scope(scope, None),
        );
        let frame = Frame::new(self.program.types.arena, names, outer.environment);
        Context {
            environment: Some(frame),
            ..outer
        }
    }

    /// The type of a binding, unless it is one of the prelude's that has not been needed.
    fn type_of_binding(&self, id: BindingId) -> Option<Type<'a>> {
        let binding = &self.program.symbols()[id];
        (binding.state >= State::BodyKnown)
            .then_some(binding.ty)
            .or(binding.declared)
    }

    /// The label of a field that is mentioned, and the type of its record.
    fn selection(&mut self, mention: Mention<'a>) -> Option<(Label<'a>, Type<'a>)> {
        match mention.target {
            Target::Field(label, record) => Some((label, record)),
            Target::Member(label, member) if member.included.is_some() => {
                Some((label, self.type_of_binding(member.binding)?))
            }
            Target::Forward(module, path) => {
                let mut record = self.type_of_binding(module)?;
                for name in path {
                    record = (self.program.types)
                        .known_field(record, Label::value(name.text))?
                        .ty;
                }
                Some((Label::value(mention.name.text), record))
            }
            Target::Unbound | Target::Local(..) | Target::Member(..) => None,
        }
    }

    /// The label and the type of what is mentioned, and its kind if that type says no more.
    fn meaning(&mut self, mention: Mention<'a>) -> Option<(Label<'a>, Type<'a>, Kind)> {
        if let Some((label, record)) = self.selection(mention) {
            let field = self.program.types.known_field(record, label)?;
            return Some((label, field.ty, Kind::Field));
        }
        match mention.target {
            Target::Local(label, Span::NONE, ty) => Some((label, ty, Kind::Value)),
            Target::Local(label, _, ty) => Some((label, ty, Kind::Parameter)),
            Target::Member(label, member) => {
                let scope = self.program.symbols()[member.binding].scope;
                Some((
                    label,
                    self.type_of_binding(member.binding)?,
                    self.plain_kind(scope),
                ))
            }
            Target::Unbound | Target::Field(..) | Target::Forward(..) => None,
        }
    }

    fn plain_kind(&self, scope: ScopeId) -> Kind {
        match self.program.symbols()[scope].kind {
            ScopeKind::Record | ScopeKind::Signature => Kind::Field,
            _ => Kind::Value,
        }
    }

    fn kind_of_definition(&mut self, definition: Definition<'a>) -> Kind {
        let ty = self.program.symbols()[definition.binding].ty;
        self.kind(definition.label, ty, self.plain_kind(definition.scope))
    }

    /// Everything is a value here, so its type says what it is, with some help from its spelling.
    fn kind(&mut self, label: Label<'a>, ty: Type<'a>, plain: Kind) -> Kind {
        let (mut result, mut is_function) = (self.program.types.resolve(ty), false);
        while let Shape::Bind(Binder::Implicit | Binder::Functor, _, inner)
        | Shape::Bounded(_, inner)
        | Shape::Arrow(_, _, inner) = result.shape
        {
            is_function |= matches!(result.shape, Shape::Arrow(..));
            result = self.program.types.resolve(inner);
        }
        match result.shape {
            _ if label.is_constructor => Kind::Constructor,
            Shape::Singleton(_) if plain == Kind::Parameter => Kind::TypeVariable,
            Shape::Singleton(_) if is_capitalised(label.text) => Kind::Interface,
            Shape::Singleton(_) => Kind::Type,
            _ if is_capitalised(label.text) => Kind::Module,
            _ if is_function && plain != Kind::Parameter => Kind::Function,
            _ => plain,
        }
    }
}
