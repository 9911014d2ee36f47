//! The phrases of a prompt, each of which is a program of its own.
//!
//! Every definition at the top level has a slot in a store. A phrase reads those that it needs of
//! the earlier ones, and writes its own once they are all evaluated:
//!
//! ```text
//! y = x + 1     becomes     fun store => let x = store[0] in let y = x + 1 in store[1] := y
//! ```
//!
//! The library has no state, so each phrase has its own copy of what it uses.

use rustc_hash::FxHashSet;
use sheer_core::{Builtin, Primitive};
use sheer_source::{File, Span};

use crate::Imports;
use crate::ast::Literal;
use crate::elaborate::Elaborator;
use crate::syntax::{Dialect, Edition};
use crate::term::{Axiom, Definition, Form, Operation, Term};
use crate::types::{Binder, Effect, Head, Kind, Origin, Shape, Type};

/// A file, or what was typed at the prompt.
#[derive(Clone, Copy)]
pub struct Phrase {
    pub file: File,
    /// The dialect of what was typed. A file's name tells its own.
    pub typed: Option<Dialect>,
    pub edition: Edition,
    /// It stopped before its end, and so binds nothing. What it did to types still holds: it may
    /// have put an `int` in a reference to a list of anything.
    pub stopped: bool,
}

/// What the phrases so far have defined.
#[derive(Default)]
struct Store<'a> {
    definitions: Vec<Definition<'a>>,
    /// Those of imports with signatures, whose fields are copied to wherever they are used.
    axioms: Vec<&'a [Axiom<'a>]>,
}

impl<'a> Elaborator<'a> {
    /// The program for `last`, and how many slots it needs. The last slot is for its record.
    pub fn phrase(&mut self, earlier: &[Phrase], last: Phrase) -> (Term<'a>, usize) {
        let (mut store, mut environment) = (Store::default(), None);
        let mut known = 0;
        for (index, phrase) in earlier.iter().chain([&last]).enumerate() {
            if index == earlier.len() {
                // The earlier warnings have been given.
                self.diagnostics.take();

                (self.lints, self.discarded) = Default::default();
            }
            known = store.definitions.len();
            let loaded = (phrase.stopped).then(|| self.program.units.keys().copied().collect());
            if let Some(dialect) = phrase.typed {
                self.files.mark_typed(phrase.file, dialect);
            }
            self.files.edition = phrase.edition;
            self.elaborate_file(phrase.file, environment);
            self.link_phrase(phrase.file, &mut store);
            match loaded {
                None => environment = self.after_file(phrase.file),
                Some(loaded) => {
                    store.definitions.truncate(known);
                    self.forget_files_but(loaded);
                }
            }
        }
        (self.against_store(&store, known), store.definitions.len())
    }

    fn link_phrase(&mut self, file: File, store: &mut Store<'a>) {
        let sealed = self.linked(Imports::Read, |this| this.types.unit_term(Span::NONE));
        if let Form::Axioms(axioms @ [_, ..], _) = sealed.form.get() {
            store.axioms.push(axioms);
        }
        self.splice(file, &mut store.definitions);
    }

    fn forget_files_but(&mut self, kept: FxHashSet<File>) {
        let is_kept = |file: &File| kept.contains(file) || self.files.is_library(*file);
        self.program.units.retain(|file, _| is_kept(file));
    }

    /// A function of the store that reads the first `known` definitions and writes the others.
    fn against_store(&mut self, store: &Store<'a>, known: usize) -> Term<'a> {
        let (parameter, term) = self.types.local("store", Span::NONE);
        let ty = self.store_type();
        let (mut definitions, mut writes) = (self.library_definitions(), Vec::new());
        for (slot, mut definition) in store.definitions.iter().copied().enumerate() {
            if slot < known {
                definition.term = self.access(term, slot, definition.ty, None);
                definition.optional = true;
            } else {
                let value = Form::Variable(definition.variable);
                let value = Some(self.types.term(definition.span, value));
                let write = self.access(term, slot, definition.ty, value);
                writes.push((self.types.local("written", Span::NONE).0, write));
            }
            definitions.push(definition);
        }
        let writes = self.types.let_in(&writes, self.types.unit_term(Span::NONE));
        let block = self.types.block(&definitions, writes);
        let body = (store.axioms.iter()).rfold(block, |body, axioms| {
            self.types.term(Span::NONE, Form::Axioms(axioms, body))
        });
        let function = Form::Lambda(parameter, ty, Effect::Impure, self.under_hoisted(body));
        self.types.term(Span::NONE, function)
    }

    /// `'a => array a`.
    fn store_type(&mut self) -> Type<'a> {
        let origin = Origin::Builtin(Builtin::Array);
        let array = self
            .types
            .fresh("array", self.types.simple_kind(1), 0, origin);
        let element = self.types.fresh("a", Kind::default(), 0, Origin::Parameter);
        let arguments = self.types.variables(&[element]);
        let body = self.types.make(Shape::Apply(Head::Free(array), arguments));
        self.types.close(Binder::Implicit, &[element], body)
    }

    /// Writes `value` to a slot of type `ty`, or without one reads the slot.
    fn access(
        &mut self,
        store: Term<'a>,
        slot: usize,
        ty: Type<'a>,
        value: Option<Term<'a>>,
    ) -> Term<'a> {
        // Only a small type may instantiate a primitive, and in Core `wrap T` is `T`.
        let ty = self.types.make(Shape::Wrap(ty));
        let (primitive, result) = match value {
            Some(_) => (Primitive::ArraySet, self.types.unit()),
            None => (Primitive::ArrayGet, ty),
        };
        let (types, at) = (self.types.slice(&[ty]), Span::NONE);
        let array = self.types.term(at, Form::TypeApply(store, types));
        let index = self
            .types
            .term(at, Form::Literal(Literal::Int(slot as i64)));
        let arguments: Vec<_> = [array, index].into_iter().chain(value).collect();
        let operation = Operation::Primitive(primitive);
        self.types.call(operation, types, &arguments, result, at)
    }
}
