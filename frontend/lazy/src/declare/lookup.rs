//! What a top-level name means in the current module. Its own definitions hide what it imports.

use rustc_hash::FxHashMap;
use sheer_source::{Diagnostic, Span};

use crate::checker::Checker;
use crate::entities::{ConstructorInfo, Definition, Global, Module, Names, TyCon};
use crate::syntax::ast::Path;
use crate::syntax::build::is_invented;
use crate::{Outcome, error, library};

/// Picks the values or the types out of a table.
type Space<'a, T> = for<'n> fn(&'n Names<'a>) -> &'n FxHashMap<&'a str, T>;

enum Failure<'a> {
    Absent,
    Ambiguous(&'a str, &'a str),
}

impl<'a> Checker<'a> {
    fn find<T: Copy + Eq>(&self, path: Path<'a>, space: Space<'a, T>) -> Result<T, Failure<'a>> {
        let (module, qualifier) = match path {
            Path::Library(_) => (Module::BASE, None),
            Path::Qualified(qualifier, _) => (self.here.module, Some(qualifier)),
            _ => (self.here.module, None),
        };
        let info = &self.modules[module];
        if qualifier.is_none_or(|qualifier| qualifier == info.name)
            && let Some(&own) = space(&info.defined).get(path.name())
        {
            return Ok(own);
        }
        let mut found = (info.imports.iter())
            .filter(|import| qualifier.map_or(!import.is_qualified, |one| one == import.alias))
            .filter_map(|import| Some((*space(&import.names).get(path.name())?, import.alias)));
        let first = found.next().ok_or(Failure::Absent)?;
        match found.find(|other| other.0 != first.0) {
            Some(other) => Err(Failure::Ambiguous(first.1, other.1)),
            None => Ok(first.0),
        }
    }

    pub fn find_global(&self, path: Path<'a>) -> Option<Global> {
        self.find(path, |names| &names.values).ok()
    }

    pub fn find_type(&self, path: Path<'a>) -> Option<TyCon> {
        self.find(path, |names| &names.types).ok()
    }

    pub fn lookup_global(&mut self, path: Path<'a>, span: Span) -> Outcome<Global> {
        match path {
            Path::Exact(global) => Ok(global),
            Path::Tuple(size) => {
                let tuple = self.tuple(size);
                Ok(self.tycons[tuple].constructors[0].global)
            }
            _ => self.lookup(path, span, |names| &names.values),
        }
    }

    pub fn lookup_type(&mut self, path: Path<'a>, span: Span) -> Outcome<TyCon> {
        match path {
            Path::Tuple(size) => Ok(self.tuple(size)),
            _ => self.lookup(path, span, |names| &names.types),
        }
    }

    fn lookup<T: Copy + Eq>(&self, path: Path<'a>, span: Span, space: Space<'a, T>) -> Outcome<T> {
        self.find(path, space).map_err(|failure| match failure {
            Failure::Absent => self.not_in_scope(path, span, space),
            Failure::Ambiguous(first, second) => {
                let name = path.name();
                error(format!("`{path}` is ambiguous"), span)
                    .with_note(format!("it could be `{first}.{name}` or `{second}.{name}`"))
            }
        })
    }

    fn not_in_scope<T>(&self, path: Path<'a>, span: Span, space: Space<'a, T>) -> Diagnostic {
        let absent = error(format!("`{path}` is not in scope"), span);
        let info = &self.modules[self.here.module];
        if let Path::Qualified(qualifier, _) = path {
            if info.imports.iter().all(|import| import.alias != qualifier) {
                return absent.with_note(format!("no module is imported as `{qualifier}`"));
            }
        } else if let Some(module) = library::exporter(path.name()) {
            return absent.with_hint(format!("import it from `{module}`"));
        }
        let imported = info.imports.iter().map(|import| &*import.names);
        let tables = imported.chain([&info.defined]).map(space);
        let known = tables.flat_map(|table| table.keys().copied());
        let known = known
            .chain(self.values.names())
            .filter(|name| !is_invented(name));
        absent.with_near_miss(path.name(), known)
    }

    /// The type of a constructor, its place there, and the rest of what is known of it.
    pub fn lookup_constructor(
        &mut self,
        path: Path<'a>,
        span: Span,
    ) -> Outcome<(TyCon, usize, ConstructorInfo<'a>)> {
        let global = self.lookup_global(path, span)?;
        match self.globals[global].definition {
            Definition::Constructor(tycon, index) => {
                Ok((tycon, index, self.tycons[tycon].constructors[index]))
            }
            _ => Err(error(format!("`{path}` is not a constructor"), span)),
        }
    }

    pub fn labels_of(&self, constructor: Path<'a>) -> Vec<&'a str> {
        match self
            .find_global(constructor)
            .map(|g| self.globals[g].definition)
        {
            Some(Definition::Constructor(tycon, index)) => {
                let labels = self.tycons[tycon].constructors[index].labels();
                labels.iter().map(|label| label.name).collect()
            }
            _ => Vec::new(),
        }
    }
}
