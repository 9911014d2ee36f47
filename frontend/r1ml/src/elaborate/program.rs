//! Files, imports and the library.
//!
//! The bindings of all files end up in one recursive scope, and a file's record is only a table
//! of their variables. So functions may call each other across a cycle of files, and exist from
//! the start as they do within one.

use bumpalo::Bump;
use rustc_hash::{FxHashMap, FxHashSet};
use sheer_core::eval::View;
use sheer_source::{Diagnostic, File, Sources, Span, with_stack};

use super::context::{Context, Frame, Hoist, HoistId, Names, Position};
use super::link::DeferredImport;
use super::scope::{ScopeId, ScopeKind};
use super::{Elaborator, Typed};
use crate::show::show_fields;
use crate::syntax::ast::Item;
use crate::syntax::{Dialect, parse, parse_phrase};
use crate::term::{Definition, Form, Term};
use crate::types::Types;
use crate::{Imports, Loader, library};

/// The files of the library that are among the sources, by path.
pub type LibraryFiles = FxHashMap<&'static str, File>;

#[derive(Default)]
pub struct Program<'a> {
    /// What is used of the library, each definition after those that it needs.
    pub library: Vec<Definition<'a>>,
    pub library_files: LibraryFiles,
    /// The files that were typed at a prompt.
    pub typed: FxHashMap<File, Dialect>,
    /// The environments in which files of R1ML and of 1ML start.
    preludes: [Option<&'a Frame<'a>>; 2],
    pub units: FxHashMap<File, Unit<'a>>,
    pub deferred: Vec<DeferredImport<'a>>,
}

#[derive(Default)]
pub struct Unit<'a> {
    /// The file as a record, once it is elaborated.
    value: Option<Typed<'a>>,
    scope: Option<ScopeId>,
    definitions: Vec<Definition<'a>>,
    /// The files that it imports, and where.
    imports: Vec<(Span, File)>,
}

fn dialect_of(name: &str) -> Dialect {
    if name.ends_with(".1ml") {
        Dialect::Sequential
    } else {
        Dialect::Recursive
    }
}

impl<'a> Elaborator<'a> {
    pub fn new(
        arena: &'a Bump,
        sources: &'a mut Sources,
        loader: &'a mut dyn Loader,
        library_files: LibraryFiles,
    ) -> Self {
        let mut types = Types::new(arena);
        let mut elaborator = Elaborator {
            list_constructors: types.error(),
            types,
            data: FxHashMap::default(),
            diagnostics: Vec::new(),
            error_count: 0,
            sources,
            loader,
            context: top_level(None, Dialect::Recursive),
            impurity: None,
            hoists: vec![Hoist::default()],
            scopes: Vec::new(),
            bindings: Vec::new(),
            selections: Vec::new(),
            guessed_records: FxHashSet::default(),
            recursions: Vec::new(),
            coercions: Default::default(),
            applications: Vec::new(),
            equal: FxHashSet::default(),
            convertible: FxHashSet::default(),
            unwrappings: 0,
            time: 0,
            shortcuts: Default::default(),
            annotations: FxHashMap::default(),
            program: Program {
                library_files,
                ..Program::default()
            },
        };
        elaborator.declare_builtins();
        let prelude = elaborator.library_scope("prelude.r1ml");
        elaborator.program.preludes[Dialect::Recursive as usize] = elaborator.view(prelude);
        elaborator
    }

    /// The whole program, in which each of `files` sees the names of those before it.
    pub fn program(&mut self, files: &[File], imports: Imports) -> Term<'a> {
        let mut environment = None;
        for &file in files {
            self.elaborate_file(file, environment);
            environment = self.after_file(file);
        }
        let body = self.linked(imports, |this| {
            let mut definitions = this.library_definitions();
            files
                .iter()
                .for_each(|&file| this.splice(file, &mut definitions));
            this.types
                .block(&definitions, this.types.unit_term(Span::NONE))
        });
        self.under_hoisted(body)
    }

    /// Links the imports that are known by their signatures, and puts `body` under their axioms.
    pub(super) fn linked(
        &mut self,
        imports: Imports,
        body: impl FnOnce(&mut Self) -> Term<'a>,
    ) -> Term<'a> {
        let mut imported = Vec::new();
        while let Some(&import) = self.program.deferred.get(imported.len()) {
            imported
                .push((imports == Imports::Read).then(|| self.import(import.path, import.span)));
        }
        let deferred = std::mem::take(&mut self.program.deferred);
        let variables: Vec<_> = deferred
            .iter()
            .flat_map(|import| import.variables)
            .copied()
            .collect();
        self.under_seal(&variables, Span::NONE, |this| {
            this.link(&deferred, &imported);
            body(this)
        })
    }

    pub(super) fn library_definitions(&self) -> Vec<Definition<'a>> {
        let optional = |&definition| Definition {
            optional: true,
            ..definition
        };
        self.program.library.iter().map(optional).collect()
    }

    /// Declares the abstract types of the top level.
    pub(super) fn under_hoisted(&self, body: Term<'a>) -> Term<'a> {
        self.types.term(
            Span::NONE,
            Form::New(self.types.slice(&self.hoists[0].variables), body),
        )
    }

    /// The declarations of a file that has been elaborated, with its values if `record` has them.
    pub fn signature(&mut self, file: File, record: Option<View>) -> Result<String, Diagnostic> {
        let Unit {
            value: Some(value),
            scope: Some(scope),
            ..
        } = self.program.units[&file]
        else {
            return Ok(String::new());
        };
        let dialect = self.dialect(file);
        let list = self.list_constructors;
        let values = record.map(|record| {
            show_fields(&mut self.types, &self.data, list, dialect, value.ty, record)
        });
        self.show_declarations(file, scope, value.ty, values.unwrap_or_default())
    }

    /// The environment at the end of a file that has been elaborated.
    pub(super) fn after_file(&self, file: File) -> Option<&'a Frame<'a>> {
        self.view(self.program.units[&file].scope?)
    }

    fn prelude(&mut self, dialect: Dialect) -> Option<&'a Frame<'a>> {
        if self.program.preludes[dialect as usize].is_none() {
            let context = top_level(
                self.program.preludes[Dialect::Recursive as usize],
                Dialect::Recursive,
            );
            let scope = self.within(context, |this| this.library_scope("1ml/prelude.r1ml"));
            // 1ML programs see nothing of the library that this prelude is written with.
            let frame = Frame::new(self.types.arena, Names::Scope(scope, None), None);
            self.program.preludes[dialect as usize] = Some(frame);
        }
        self.program.preludes[dialect as usize]
    }

    fn dialect(&self, file: File) -> Dialect {
        let typed = self.program.typed.get(&file).copied();
        typed.unwrap_or_else(|| dialect_of(self.sources[file].name()))
    }

    fn parse(&mut self, file: File) -> Option<&'a [Item<'a>]> {
        let source = &self.sources[file];
        let parsed = match self.program.typed.get(&file) {
            Some(&dialect) => parse_phrase(self.types.arena, source, dialect),
            None => parse(self.types.arena, source, self.dialect(file)),
        };
        parsed
            .map_err(|errors| errors.into_iter().for_each(|error| self.report(error)))
            .ok()
    }

    fn library_source(&mut self, path: &str) -> Result<File, Diagnostic> {
        let (path, text) = library::find(path)
            .ok_or_else(|| Diagnostic::error(format!("the library has no {path}")))?;
        if let Some(&file) = self.program.library_files.get(path) {
            return Ok(file);
        }
        let file = self
            .sources
            .add(&format!("<library>/{path}"), text.as_bytes())?;
        self.program.library_files.insert(path, file);
        Ok(file)
    }

    pub(super) fn is_library(&self, file: File) -> bool {
        self.program
            .library_files
            .values()
            .any(|&other| other == file)
    }

    fn library_scope(&mut self, path: &str) -> ScopeId {
        let file = self
            .library_source(path)
            .map_err(|error| self.report(error))
            .ok();
        let items = file.and_then(|file| self.parse(file));
        self.start_scope(ScopeKind::Library, items.unwrap_or_default())
    }

    pub(super) fn library_file(&mut self, path: &str, span: Span) -> Typed<'a> {
        let file = self.library_source(path);
        self.file_value(file, span)
    }

    pub(super) fn import(&mut self, path: &str, span: Span) -> Typed<'a> {
        let Some(importer) = self.sources.file_of(span) else {
            return self.erroneous(span);
        };
        if self.is_library(importer) {
            return self.library_file(path, span);
        }
        let file = self.loader.load(self.sources, importer, path);
        if let Ok(file) = file {
            self.program
                .units
                .entry(importer)
                .or_default()
                .imports
                .push((span, file));
        }
        self.file_value(file, span)
    }

    fn file_value(&mut self, file: Result<File, Diagnostic>, span: Span) -> Typed<'a> {
        let file = match file {
            Ok(file) => file,
            Err(error) => return self.fail(error.with_label(span, "it is imported here")),
        };
        self.elaborate_file(file, None);
        if let Some(value) = self.program.units[&file].value {
            return Typed {
                term: self.types.copy(value.term, span),
                ..value
            };
        }
        let title = format!(
            "{} is part of a cycle of imports, so it needs a signature",
            self.sources[file].name()
        );
        let hint = "import it at the top level of the file as `Name : SIGNATURE = import \"...\"`";
        self.fail(Diagnostic::error(title).at(span).with_hint(hint))
    }

    /// Elaborates `file` unless that has begun, in `environment` or else in its prelude.
    pub(super) fn elaborate_file(&mut self, file: File, environment: Option<&'a Frame<'a>>) {
        if self.program.units.contains_key(&file) {
            return;
        }
        self.program.units.insert(file, Unit::default());
        let end = self.sources[file].text().len();
        let (dialect, whole) = (self.dialect(file), self.sources[file].span(end..end));
        let context = top_level(environment.or_else(|| self.prelude(dialect)), dialect);
        let selections = self.selections.len();
        let scope = self.parse(file).map(|items| {
            self.within(context, |this| {
                this.observe(|this| this.elaborate_scope(ScopeKind::File, items, Vec::new()))
                    .0
            })
        });
        self.force_selections(selections);
        let unit = match scope {
            Some(scope) => self.finish_file(scope, whole),
            None => Unit {
                value: Some(self.erroneous(whole)),
                ..Unit::default()
            },
        };
        if self.is_library(file) {
            self.program.library.extend(&unit.definitions);
        }
        let entry = self.program.units.entry(file).or_default();
        *entry = Unit {
            imports: std::mem::take(&mut entry.imports),
            ..unit
        };
    }

    fn finish_file(&mut self, scope: ScopeId, span: Span) -> Unit<'a> {
        let Typed { term, ty } = self.exports(scope, span);
        let Form::Module(fields) = term.form.get() else {
            unreachable!("exports are a module")
        };
        let (variable, _) = self.types.local("file", span);
        let mut definitions = self.definitions(scope);
        definitions.push(Definition {
            variable,
            ty,
            term,
            span,
            optional: true,
        });
        let value = Typed {
            term: self.types.term(span, Form::File(fields, variable)),
            ty,
        };
        Unit {
            value: Some(value),
            scope: Some(scope),
            definitions,
            imports: Vec::new(),
        }
    }

    /// Appends the definitions of `file`, with those of each import where it is first written.
    pub(super) fn splice(&mut self, file: File, definitions: &mut Vec<Definition<'a>>) {
        let unit = self.program.units.entry(file).or_default();
        let (own, mut imports) = (
            std::mem::take(&mut unit.definitions),
            std::mem::take(&mut unit.imports),
        );
        imports.sort_by_key(|&(span, _)| std::cmp::Reverse(span));
        for definition in own {
            while let Some((_, import)) =
                imports.pop_if(|(span, _)| span.start < definition.span.end)
            {
                with_stack(|| self.splice(import, definitions));
            }
            definitions.push(definition);
        }
    }
}

fn top_level<'a>(environment: Option<&'a Frame<'a>>, dialect: Dialect) -> Context<'a> {
    Context {
        environment,
        level: 0,
        hoist: HoistId(0),
        axioms: None,
        parameters: &[],
        delay: 0,
        position: Position::Term,
        dialect,
    }
}
