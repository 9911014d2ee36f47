//! Where types came from. Only messages read this.

use rustc_hash::{FxHashMap, FxHashSet};
use sheer_source::Span;

use crate::ast::{Expression, Name};
use crate::symbols::{BindingId, Context, Names, Symbols};
use crate::types::{Label, Shape, Type, is_tuple};

/// The most text that may stand for a type.
pub const LONGEST_NAME: usize = 60;

/// A pure application that yields types, and by whose text they can be named.
#[derive(Clone, Copy)]
pub struct Application<'a> {
    pub span: Span,
    pub ty: Type<'a>,
    /// Whether that text means the same at the top of its file.
    pub is_global: bool,
}

#[derive(Default)]
pub struct Provenance<'a> {
    pub(super) applications: Vec<Application<'a>>,
    /// Where the type of each sealed binding is written.
    pub(super) annotations: FxHashMap<Type<'a>, Span>,
    /// The binding that is being elaborated because its name is written, here, as a type.
    pub tried_as_type: Option<(BindingId, Name<'a>)>,
    /// The labels of each record type that was inferred from the fields used.
    guessed_records: FxHashSet<Vec<Label<'a>>>,
}

impl<'a> Provenance<'a> {
    /// Remembers that the pure application at `span` yields the module type `ty`.
    pub fn note_application(&mut self, span: Span, ty: Type<'a>) {
        self.applications.push(Application {
            span,
            ty,
            is_global: false,
        });
    }

    /// If `call` is the last application noted, records whether it is global.
    pub fn note_if_global(
        &mut self,
        call: Expression<'a>,
        symbols: &Symbols<'a>,
        context: Context<'a>,
    ) {
        if let Some(last) = self.applications.last_mut()
            && last.span == call.span
            && ((call.span.end - call.span.start) as usize) < LONGEST_NAME
        {
            let frame = context.frames().next().map(|frame| frame.names);
            let at_top = matches!(frame, Some(Names::Scope(scope, _)) if symbols.is_top(scope));
            last.is_global = at_top || symbols.is_global(call, context);
        }
    }

    pub fn note_annotation(&mut self, ty: Type<'a>, span: Span) {
        self.annotations.insert(ty, span);
    }

    /// Remembers that `record` has only the fields that inference saw used.
    pub fn note_guess(&mut self, record: Type<'a>) {
        self.guessed_records.extend(named_fields(record));
    }

    pub(super) fn is_guess(&self, record: Type<'a>) -> bool {
        named_fields(record).is_some_and(|labels| self.guessed_records.contains(&labels))
    }
}

/// The labels of `ty`, if it is a record and no tuple.
fn named_fields(ty: Type<'_>) -> Option<Vec<Label<'_>>> {
    match ty.shape {
        Shape::Record(fields) if !is_tuple(fields) => {
            Some(fields.iter().map(|field| field.label).collect())
        }
        _ => None,
    }
}
