//! Making a translucent sum: rules TSUM, BIND-T and BIND-V.

use rustc_hash::FxHashMap;
use sheer_core::Term;
use sheer_source::{Name, Span};

use super::recovery::already_reported;
use super::scope::Meaning;
use super::{Elaborator, Locals, Value};
use crate::Checking;
use crate::syntax::{self, Binding, Word};
use crate::types::{Field, Through, Type, Variable};

/// The fields of a sum, as far as they have been evaluated.
#[derive(Default)]
pub struct Contents {
    pub fields: Vec<(Name, Field)>,
    pub values: Vec<(Name, Term)>,
    /// The field that each of the sum's own variables becomes.
    pub binds: FxHashMap<Type, Through>,
}

impl<'a> Elaborator<'a> {
    pub(super) fn sum(
        &mut self,
        fields: &'a [syntax::Field<'a, Binding<'a>>],
        span: Span,
    ) -> Checking<Value> {
        let (mut locals, mut contents) = (self.locals(), Contents::default());
        let mut is_whole = true;
        for field in fields {
            let first = self.types.next_variable();
            let meaning = self.binding(field.variable, field.content, &mut locals);
            let Some(meaning) = self.recover_binding(field.variable, field.content.into(), meaning)
            else {
                is_whole = false;
                continue;
            };
            let label = self.name(field.label.text);
            self.add_field(&mut contents, label, meaning, first, field.label.span)?;
        }
        if !is_whole {
            return Err(already_reported());
        }
        let ty = self.types.close_sum(contents.fields, &contents.binds)?;
        let record = self.package(ty, &[], contents.values, span)?;
        Ok(Value::Computed(self.bind_locals(locals, record), ty))
    }

    /// Evaluates a binding and brings its name into scope.
    pub(super) fn binding(
        &mut self,
        name: Word<'a>,
        binding: Binding<'a>,
        locals: &mut Locals,
    ) -> Checking<Meaning> {
        let meaning = match binding {
            Binding::Type(kind, ty) => {
                let (ty, kind) = self.definition(kind, ty)?;
                Meaning::Type(ty, kind)
            }
            Binding::Value(value) => {
                let value = self.infer(value)?;
                Meaning::Value(self.path_to(value, name.text, name.span, locals))
            }
        };
        self.scope.bind(name.text, meaning);
        Ok(meaning)
    }

    /// A variable made for this field, `first` or later, keeps its declared type, and later fields
    /// may depend on it. Any other path is an alias, and its type says so.
    pub(super) fn add_field(
        &mut self,
        contents: &mut Contents,
        label: Name,
        meaning: Meaning,
        first: Variable,
        span: Span,
    ) -> Checking<()> {
        let path = match meaning {
            Meaning::Type(ty, kind) => {
                contents.fields.push((label, Field::Transparent(kind, ty)));
                return Ok(());
            }
            Meaning::Value(path) => path,
        };
        let (value, ty) = if self.types.root(path) >= first {
            contents.binds.insert(path.0, Through::Value(label));
            (self.path_term(path, span), self.types.type_of(path))
        } else {
            self.exact(Value::Path(path), span)?
        };
        contents.fields.push((label, Field::Value(ty)));
        contents.values.push((label, value));
        Ok(())
    }
}
