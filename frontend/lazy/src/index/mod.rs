//! The index of a program, for an editor.
//!
//! It is made by the stages that check a program, each told to go on after an error in a phrase. An
//! error that spoils a whole declaration, such as a second definition of a name, still stops a
//! stage. That declaration is then left out, and the stage runs again.

mod completion;
mod description;
mod hints;
mod names;
mod outline;

use std::path::Path;

use bumpalo::Bump;
use sheer_index::{Index, Query, encloses};
use sheer_source::{File, SourceFile, Sources, Span};

use crate::infer::Survey;
use crate::load::{self, Purpose, Unit};
use crate::rename::{self, Mentions};
use crate::syntax::ast::{self, Decl};
use crate::{Context, Dialect, Files, declare, resolved};

/// How many declarations may be left out before the rest is given up.
const MOST_ATTEMPTS: usize = 20;

/// Indexes the module at `path`, which is the first of the sources, and those that it imports.
pub fn index(
    files: &mut dyn Files,
    path: &Path,
    dialect: &Dialect,
    query: Query,
) -> (Sources, Index) {
    let (arena, mut sources) = (Bump::new(), Sources::new());
    let units = load::program(
        &arena,
        &mut sources,
        files,
        path,
        dialect,
        Purpose::Salvaging,
    );
    let index = units.map(|units| index_units(&arena, &sources, units, dialect, query));
    (sources, index.unwrap_or_default())
}

fn index_units<'a>(
    arena: &'a Bump,
    sources: &Sources,
    mut units: Vec<Unit<'a>>,
    dialect: &Dialect,
    query: Query,
) -> Index {
    let (root, mut index) = (&sources[File::from_u32(0)], Index::default());
    let main = units.last().expect("there is a main module");
    index.outline = outline::headings(sources, root, &main.syntax);
    let mut has_names = false;
    for _ in 0..MOST_ATTEMPTS {
        let mut mentions = Mentions::default();
        if let Query::Complete(offset) = query {
            mentions.cursor = Some(root.span(offset..offset).start);
        }
        let culprit = match rename::program(arena, &units, true, Some(&mut mentions)) {
            Err(errors) => errors.last().map_or(Span::NONE, |error| error.span()),
            Ok(program) => {
                let facts = Facts {
                    sources,
                    root,
                    units: &units,
                    program: &program,
                    mentions: &mentions,
                };
                if !std::mem::replace(&mut has_names, true) {
                    index.occurrences = facts.occurrences();
                }
                match facts.answer_with_types(arena, dialect, query, &mut index) {
                    Ok(()) => break,
                    Err(culprit) => culprit,
                }
            }
        };
        if !units
            .iter_mut()
            .any(|unit| discard(&mut unit.syntax, culprit))
        {
            break;
        }
    }
    index
}

/// What one attempt has found, without types.
#[derive(Clone, Copy)]
struct Facts<'a> {
    sources: &'a Sources,
    root: &'a SourceFile,
    units: &'a [Unit<'a>],
    program: &'a resolved::Program<'a>,
    mentions: &'a Mentions<'a>,
}

impl<'a> Facts<'a> {
    /// If a declaration is wrong, this answers without types, and says where.
    fn answer_with_types(
        self,
        arena: &'a Bump,
        dialect: &Dialect,
        query: Query,
        index: &mut Index,
    ) -> Result<(), Span> {
        let (declarations, types) = match declare::program(arena, self.sources, self.program) {
            Ok(declared) => declared,
            Err(error) => {
                self.answer(query, None, index);
                return Err(error.span());
            }
        };
        let cx = Context {
            arena,
            sources: self.sources,
            symbols: &self.program.symbols,
            declarations: &declarations,
            int_bits: dialect.int_bits,
        };
        self.answer(
            query,
            Some(&mut Survey::new(cx, types, self.program)),
            index,
        );
        Ok(())
    }

    /// An answer about a declaration that has since been left out stands.
    fn answer(self, query: Query, survey: Option<&mut Survey>, index: &mut Index) {
        match (query, survey) {
            (Query::Names, Some(survey)) => index.hints = self.hints(survey),
            (Query::Names, None) => {}
            (Query::Describe(offset), survey) => {
                let cursor = self.root.span(offset..offset).start;
                let description = self.describe(&index.occurrences, cursor, survey);
                index.description = description.or(index.description.take());
            }
            (Query::Complete(offset), survey) => {
                if index.completions.is_none() || self.mentions.surroundings.is_some() {
                    index.completions = Some(self.completions(offset, survey));
                }
            }
        }
    }

    fn is_in_root(self, span: Span) -> bool {
        encloses(self.root.span(0..self.root.text().len()), span)
    }
}

/// The top-level declaration in which `span` starts.
fn extent_of(module: &ast::Module, span: Span) -> Option<Span> {
    let extents = &module.salvage.as_ref()?.extents;
    let holds = |extent: &&Span| (extent.start..extent.end).contains(&span.start);
    extents.iter().find(holds).copied()
}

/// Leaves out the declaration at `culprit`, and says whether there was one.
fn discard(module: &mut ast::Module, culprit: Span) -> bool {
    let Some(extent) = extent_of(module, culprit) else {
        return false;
    };
    let stays = |span: Span| !encloses(extent, span);
    module.data.retain(|it| stays(it.head.name.span));
    module.synonyms.retain(|it| stays(it.0.name.span));
    module.kind_signatures.retain(|it| stays(it.0.span));
    module.classes.retain(|it| stays(it.head.name.span));
    module.instances.retain(|it| stays(it.head.span));
    module.foreigns.retain(|it| stays(it.name.span));
    module.pattern_synonyms.retain(|it| stays(it.name.span));
    (module.defaults).take_if(|listed| !listed.iter().all(|ty| stays(ty.span)));
    module.values.retain(|decl| match *decl {
        Decl::Signature(names, _) | Decl::Fixity(names, _) => stays(names[0].span),
        Decl::DefaultSignature(name, _) | Decl::Value(ast::Binding { name, .. }) => {
            stays(name.span)
        }
        Decl::Pattern(pattern, _) => stays(pattern.span),
    });
    if let Some(salvage) = &mut module.salvage {
        salvage.extents.retain(|&other| other != extent);
    }
    true
}
