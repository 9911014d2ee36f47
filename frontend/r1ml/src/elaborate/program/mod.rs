//! Files, imports and the library.
//!
//! The bindings of all files end up in one recursive scope, and a file's record is only a table
//! of their variables. So functions may call each other across a cycle of files, and exist from
//! the start as they do within one.

pub mod builtins;
pub mod link;
pub mod phrase;
mod units;

use bumpalo::Bump;
use rustc_hash::FxHashMap;
use sheer_source::{Diagnostic, File, Span, with_stack};

use super::Elaborator;
use super::bindings::Progress;
use super::context::Hoist;
use crate::Imports;
use crate::diagnostics::Diagnostics;
use crate::explain::Provenance;
use crate::load::Files;
use crate::symbols::{Context, Frame, HoistId, Names, Position, ScopeId, ScopeKind, Symbols};
use crate::syntax::{Dialect, Edition};
use crate::term::{Definition, Form, Term, Typed};
use crate::types::Types;
use link::DeferredImport;

#[derive(Default)]
pub struct Program<'a> {
    /// What is used of the library, each definition after those that it needs.
    pub library: Vec<Definition<'a>>,
    /// The environments in which files of R1ML and of 1ML start.
    preludes: [Option<&'a Frame<'a>>; 2],
    pub units: FxHashMap<File, Unit<'a>>,
    pub deferred: Vec<DeferredImport<'a>>,
    /// The units in other languages.
    pub foreign: units::Units<'a>,
}

/// A compilation unit: what has been made of one file.
#[derive(Default)]
pub struct Unit<'a> {
    /// The file as a record, once it is elaborated.
    pub value: Option<Typed<'a>>,
    pub scope: Option<ScopeId>,
    definitions: Vec<Definition<'a>>,
    /// The files that it imports, and where.
    imports: Vec<(Span, File)>,
}

impl<'a> Elaborator<'a> {
    pub fn new(arena: &'a Bump, files: Files<'a>) -> Self {
        let mut elaborator = Elaborator {
            types: Types::new(arena),
            data: FxHashMap::default(),
            files,
            diagnostics: Diagnostics::default(),
            symbols: Symbols::default(),
            provenance: Provenance::default(),
            context: top_level(None, Dialect::Recursive),
            impurity: None,
            hoists: vec![Hoist::default()],
            progress: Progress::default(),
            postponed: Vec::new(),
            printers: Default::default(),
            lints: Default::default(),
            discarded: Vec::new(),
            recursions: Vec::new(),
            program: Program::default(),
            notes: None,
        };
        elaborator.declare_builtins();
        let prelude = elaborator.library_scope("prelude.r1ml");
        elaborator.program.preludes[Dialect::Recursive as usize] = elaborator.view(prelude);
        elaborator
    }

    /// The whole program, in which each of `files` sees the names of those before it.
    /// If it `is_imported`, it ends with the record of the last.
    pub fn program(&mut self, files: &[File], imports: Imports, is_imported: bool) -> Term<'a> {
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
            let last = files.last().filter(|_| is_imported);
            let exported = last.and_then(|file| this.program.units[file].value);
            this.program.foreign.linkage.exported = exported.map(|record| record.ty);
            let result = exported.map_or(this.types.unit_term(Span::NONE), |record| record.term);
            this.types.block(&definitions, result)
        });
        self.under_hoisted(body)
    }

    /// Links the imports that are known by their signatures, and puts `body` under their axioms.
    pub fn linked(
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

    pub fn library_context(&self) -> Context<'a> {
        top_level(
            self.program.preludes[Dialect::Recursive as usize],
            Dialect::Recursive,
        )
    }

    /// What is used of the library, with the printers. Every file must have been elaborated.
    pub fn library_definitions(&mut self) -> Vec<Definition<'a>> {
        self.write_printers();
        let optional = |&definition| Definition {
            optional: true,
            ..definition
        };
        self.program.library.iter().map(optional).collect()
    }

    /// Declares the abstract types of the top level.
    pub fn under_hoisted(&self, body: Term<'a>) -> Term<'a> {
        self.types.term(
            Span::NONE,
            Form::New(self.types.slice(&self.hoists[0].variables), body),
        )
    }

    /// The environment at the end of a file that has been elaborated.
    pub fn after_file(&self, file: File) -> Option<&'a Frame<'a>> {
        self.view(self.program.units[&file].scope?)
    }

    fn prelude(&mut self, dialect: Dialect) -> Option<&'a Frame<'a>> {
        if self.program.preludes[dialect as usize].is_none() {
            let scope = self.within(self.library_context(), |this| {
                this.library_scope("1ml/prelude.r1ml")
            });
            // 1ML programs see nothing of the library that this prelude is written with.
            let frame = Frame::new(self.types.arena, Names::Scope(scope, None), None);
            self.program.preludes[dialect as usize] = Some(frame);
        }
        self.program.preludes[dialect as usize]
    }

    fn library_scope(&mut self, path: &str) -> ScopeId {
        let file = self
            .files
            .library(path)
            .map_err(|error| self.report(error))
            .ok();
        let items = file.and_then(|file| self.files.items(file, &mut self.diagnostics));
        self.start_scope(ScopeKind::Library, items.unwrap_or_default())
    }

    pub fn library_file(&mut self, path: &str, span: Span) -> Typed<'a> {
        let file = self.files.library(path);
        self.file_value(file, span)
    }

    pub fn import(&mut self, path: &str, span: Span) -> Typed<'a> {
        let Some(importer) = self.files.sources().file_of(span) else {
            return self.erroneous(span);
        };
        if let Some(module) = self.import_unit(importer, path, span) {
            return module;
        }
        let file = self.files.import(importer, path);
        if let Ok(file) = file
            && !self.files.is_library(importer)
        {
            let unit = self.program.units.entry(importer).or_default();
            unit.imports.push((span, file));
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
            self.files.sources()[file].name()
        );
        let hint = "import it at the top level of the file as `Name : SIGNATURE = import \"...\"`";
        self.fail(Diagnostic::error(title).at(span).with_hint(hint))
    }

    /// Elaborates `file` unless that has begun, in `environment` or else in its prelude.
    pub fn elaborate_file(&mut self, file: File, environment: Option<&'a Frame<'a>>) {
        if self.program.units.contains_key(&file) {
            return;
        }
        self.program.units.insert(file, Unit::default());
        let end = self.files.sources()[file].text().len();
        let (dialect, whole) = (
            self.files.dialect(file),
            self.files.sources()[file].span(end..end),
        );
        let context = Context {
            edition: self.files.edition(file),
            ..top_level(environment.or_else(|| self.prelude(dialect)), dialect)
        };
        let backlog = self.backlog();
        let scope = self.files.items(file, &mut self.diagnostics).map(|items| {
            self.within(context, |this| {
                this.observe(|this| this.elaborate_scope(ScopeKind::File, items))
                    .0
            })
        });
        self.within(context, |this| this.clear_backlog(backlog));
        let unit = match scope {
            Some(scope) => self.finish_file(scope, whole),
            None => Unit {
                value: Some(self.erroneous(whole)),
                ..Unit::default()
            },
        };
        if self.files.is_library(file) {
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
        let mut definitions = self.symbols.definitions(scope);
        definitions.push(Definition {
            variable,
            ty,
            term,
            span,
            optional: true,
            movable: false,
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
    pub fn splice(&mut self, file: File, definitions: &mut Vec<Definition<'a>>) {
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
        edition: Edition::Current,
        dialect,
    }
}
