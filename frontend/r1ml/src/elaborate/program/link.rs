//! Imports that are known by their signatures.
//!
//! `M : SIGNATURE = import "m.r1ml"` does not look at the file until every other is elaborated.
//! That is how a signature breaks a cycle, and how a file is checked against signatures alone.

use sheer_core::BuiltinTag;
use sheer_source::Span;

use crate::ast::Name;
use crate::elaborate::Elaborator;
use crate::symbols::Context;
use crate::term::{Form, Term, Typed};
use crate::types::{Shape, Type, TypeVariable};

/// An import that is known only by its signature so far.
#[derive(Clone, Copy)]
pub struct DeferredImport<'a> {
    pub path: &'a str,
    pub span: Span,
    pub variables: &'a [TypeVariable<'a>],
    /// The stand-in, whose paths are filled in at the end.
    stand_in: Typed<'a>,
}

impl<'a> Elaborator<'a> {
    /// A stand-in of type `signature` for the file at `path`.
    pub fn defer_import(
        &mut self,
        path: &'a str,
        variables: &'a [TypeVariable<'a>],
        signature: Type<'a>,
        span: Span,
    ) -> Term<'a> {
        let slot = || {
            self.types
                .term(span, Form::Path(self.types.unit_term(span)))
        };
        let term = match signature.shape {
            Shape::Record(fields) => {
                let fields = self
                    .types
                    .arena
                    .alloc_slice_fill_iter(fields.iter().map(|field| (field.label, slot())));
                self.types.term(span, Form::Module(fields))
            }
            _ => slot(),
        };
        self.program.deferred.push(DeferredImport {
            path,
            span,
            variables,
            stand_in: Typed {
                term,
                ty: signature,
            },
        });
        term
    }

    /// Checks each imported file against its signature, and fills in the stand-ins. All their
    /// axioms are in scope together, since each file of a cycle mentions the others' types.
    pub fn link(&mut self, deferred: &[DeferredImport<'a>], files: &[Option<Typed<'a>>]) {
        let settled: Vec<_> = deferred
            .iter()
            .zip(files)
            .map(|(import, file)| match file {
                Some(file) => {
                    self.settle_axioms(import.variables, file.ty, import.stand_in.ty, import.span)
                }
                None => Ok(()),
            })
            .collect();
        for ((import, file), settled) in deferred.iter().zip(files).zip(settled) {
            if let Some(file) = *file {
                let checked =
                    settled.and_then(|()| self.subtyping().coerce(file, import.stand_in.ty));
                if checked.is_err() {
                    let environment = self
                        .files
                        .sources()
                        .file_of(import.span)
                        .and_then(|importer| self.after_file(importer));
                    let context = Context {
                        environment,
                        ..self.context
                    };
                    self.within(context, |this| {
                        this.or_report(checked, file, import.stand_in.ty, import.span)
                    });
                    continue;
                }
            }
            self.fill(import.stand_in, *file, import.span);
        }
    }

    fn fill(&mut self, stand_in: Typed<'a>, file: Option<Typed<'a>>, span: Span) {
        match (stand_in.term.form.get(), stand_in.ty.shape) {
            (Form::Module(slots), Shape::Record(fields)) => {
                for (&(label, term), field) in slots.iter().zip(fields) {
                    let name = Name {
                        text: label.text,
                        span,
                    };
                    let part = file.map(|file| self.select(file, name, label));
                    self.fill(Typed { term, ty: field.ty }, part, span);
                }
            }
            (Form::Path(slot), _) => {
                let term = match file {
                    Some(value) => self.fit(value, stand_in.ty, span),
                    None => {
                        let exception = self.types.builtin_exception(BuiltinTag::Undefined, span);
                        self.types.raise(exception, stand_in.ty, span)
                    }
                };
                slot.form.set(term.form.get());
            }
            _ => {}
        }
    }
}
