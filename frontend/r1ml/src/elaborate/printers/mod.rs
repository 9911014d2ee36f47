//! Writes the function that shows the values of a type, once inference has found every type.
//!
//! A printer turns a value into a document, which the library's `show.r1ml` lays out.

mod data;
mod declared;
mod values;

use rustc_hash::FxHashMap;
use sheer_core::Builtin;
use sheer_source::Span;

use super::Elaborator;
use crate::ast::Literal;
use crate::symbols::Context;
use crate::term::{Definition, Form, Term, Typed, Variable};
use crate::types::{Effect, Level, Type, in_written_order};

const LIBRARY: &str = "show.r1ml";
/// A level at which every type variable is in scope.
const INNERMOST: Level = Level::MAX / 2;

#[derive(Clone, Copy)]
pub enum Subject<'a> {
    Value(Type<'a>),
    /// The payload of the exception with this name and these fields.
    Exception(&'a str, &'a [Type<'a>]),
}

/// A place for a function from the subject to text.
#[derive(Clone, Copy)]
struct Slot<'a> {
    subject: Subject<'a>,
    domain: Type<'a>,
    /// What surrounds it.
    context: Context<'a>,
    term: Term<'a>,
}

/// The printers that a program needs.
#[derive(Default)]
pub struct Printers<'a> {
    slots: Vec<Slot<'a>>,
    /// Those of the data types that are in scope everywhere.
    shared: FxHashMap<Type<'a>, Variable<'a>>,
    declarations: Option<declared::Declarations<'a>>,
}

/// The printers that are in scope at one place.
#[derive(Clone, Default)]
struct Available<'a> {
    known: FxHashMap<Type<'a>, Typed<'a>>,
    bindings: Vec<(Variable<'a>, Term<'a>)>,
}

/// Writes the printers for one slot.
struct Writer<'a, 'e> {
    elaborator: &'e mut Elaborator<'a>,
    document: Type<'a>,
    span: Span,
    /// What surrounds the slot.
    context: Context<'a>,
    /// Whether they may read a module that is written after it.
    may_look_ahead: bool,
    /// Those of the data types that cannot be shared.
    local: FxHashMap<Type<'a>, Variable<'a>>,
    definitions: Vec<Definition<'a>>,
    /// A type variable whose values cannot be shown.
    opaque: Option<&'a str>,
}

impl<'a> Elaborator<'a> {
    /// A function from the subject to text.
    pub fn printer_slot(&mut self, subject: Subject<'a>, span: Span) -> Typed<'a> {
        let domain = match subject {
            Subject::Value(ty) => ty,
            Subject::Exception(_, fields) => self.types.payload(fields),
        };
        let term = self
            .types
            .term(span, Form::Let(&[], self.types.unit_term(span)));
        self.printers.slots.push(Slot {
            subject,
            domain,
            context: self.context,
            term,
        });
        let text = self.types.builtin(Builtin::Text);
        let ty = self.types.arrow(domain, Effect::Impure, text);
        Typed { term, ty }
    }

    pub fn write_printers(&mut self) {
        while let Some(slot) = self.printers.slots.pop()
            && !self.diagnostics.has_errors()
        {
            let span = slot.term.span;
            let context = Context {
                level: INNERMOST,
                ..self.library_context()
            };
            let term = self.within(context, |this| {
                let document = this.library_value(LIBRARY, "doc", span);
                let mut writer = Writer {
                    document: this.denotation(document, span),
                    span,
                    elaborator: this,
                    context: slot.context,
                    may_look_ahead: matches!(slot.subject, Subject::Value(_)),
                    local: FxHashMap::default(),
                    definitions: Vec::new(),
                    opaque: None,
                };
                writer.slot(slot)
            });
            slot.term.form.set(Form::Let(&[], term));
        }
        self.printers.declarations = None;
    }
}

impl<'a> Writer<'a, '_> {
    fn slot(&mut self, slot: Slot<'a>) -> Term<'a> {
        let (subject, domain) = (slot.subject, slot.domain);
        let function = self.function(domain, Available::default(), |this, value, available| {
            let document = match subject {
                Subject::Value(_) => this.document(value, available),
                Subject::Exception(name, [_]) => this.application(name, &[value], available),
                Subject::Exception(name, _) => {
                    let fields = this.fields(value).into_iter().map(|field| field.1);
                    this.application(name, &fields.collect::<Vec<_>>(), available)
                }
            };
            this.call("render", &[document])
        });
        if let (Subject::Value(_), Some(name)) = (subject, self.opaque) {
            self.elaborator.lints.opaque_type(name, self.span);
        }
        self.elaborator
            .types
            .block(&self.definitions, function.term)
    }

    fn call(&mut self, helper: &'a str, arguments: &[Typed<'a>]) -> Typed<'a> {
        let function = self.elaborator.library_value(LIBRARY, helper, self.span);
        let apply = |function, &argument| {
            self.elaborator
                .apply_to_value(function, argument, self.span)
        };
        arguments.iter().fold(function, apply)
    }

    fn text(&mut self, text: &str) -> Typed<'a> {
        let types = &mut self.elaborator.types;
        types.literal(Literal::Text(types.slice(text.as_bytes())), self.span)
    }

    fn list(&mut self, documents: &[Typed<'a>]) -> Typed<'a> {
        let types = &mut self.elaborator.types;
        let terms: Vec<_> = documents.iter().map(|document| document.term).collect();
        let ty = types.list_type(self.document);
        let term = types.term(self.span, Form::List(types.slice(&terms), None, ty));
        Typed { term, ty }
    }

    /// `fun (value : domain) => body`, with the printers that the body adds to those `available`.
    fn function(
        &mut self,
        domain: Type<'a>,
        mut available: Available<'a>,
        body: impl FnOnce(&mut Self, Typed<'a>, &mut Available<'a>) -> Typed<'a>,
    ) -> Typed<'a> {
        let (parameter, term) = self.elaborator.types.local(" value", self.span);
        let body = body(self, Typed { term, ty: domain }, &mut available);
        let body = Typed {
            term: self.elaborator.types.let_in(&available.bindings, body.term),
            ..body
        };
        self.lambda(parameter, domain, Effect::Impure, body)
    }

    fn lambda(
        &mut self,
        parameter: Variable<'a>,
        domain: Type<'a>,
        effect: Effect,
        body: Typed<'a>,
    ) -> Typed<'a> {
        let types = &mut self.elaborator.types;
        Typed {
            term: types.term(
                self.span,
                Form::Lambda(parameter, domain, effect, body.term),
            ),
            ty: types.arrow(domain, effect, body.ty),
        }
    }

    fn document(&mut self, value: Typed<'a>, available: &mut Available<'a>) -> Typed<'a> {
        let printer = self.printer(value.ty, available);
        let term = self
            .elaborator
            .types
            .term(self.span, Form::Apply(printer.term, value.term));
        Typed {
            term,
            ty: self.document,
        }
    }

    fn application(
        &mut self,
        name: &str,
        fields: &[Typed<'a>],
        available: &mut Available<'a>,
    ) -> Typed<'a> {
        let documents: Vec<_> = fields
            .iter()
            .map(|&field| self.document(field, available))
            .collect();
        let arguments = [self.text(name), self.list(&documents)];
        self.call("apply", &arguments)
    }

    fn fields(&mut self, record: Typed<'a>) -> Vec<(&'a str, Typed<'a>)> {
        let fields = in_written_order(record.ty.fields()).into_iter();
        let select = |label| self.elaborator.types.select(record.term, label, self.span);
        fields
            .map(|field| {
                (
                    field.label.text,
                    Typed {
                        term: select(field.label),
                        ty: field.ty,
                    },
                )
            })
            .collect()
    }
}
