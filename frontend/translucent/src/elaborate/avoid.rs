//! Leaving the scope of a variable that the type mentions.
//!
//! Rules APP and EXT-V need a type that does not depend on the argument, or on the rest of the
//! sum, and the paper leaves it to subsumption to find one. There may be no best one. So an
//! annotation is obeyed where there is one. Otherwise this forgets each equation that mentions the
//! variable, after using it to rename what it can, and never drops a value:
//!
//! ```text
//! {type u = x.u, type t = {a : x.t}, f : x.u -> Int}    ≤    {type u, type t, f : u -> Int}
//! ```

use std::ops::Range;

use rustc_hash::{FxHashMap, FxHashSet};
use sheer_source::{Diagnostic, Span, with_stack};

use super::{Elaborator, Locals, Value};
use crate::Checking;
use crate::types::{Field, Node, Path, Through, Type, Variable};

/// The phrase that binds the variables.
#[derive(Clone, Copy)]
pub enum Phrase {
    Application,
    Selection,
    Let,
}

/// The equations that one sum, with the sums inside it, has to give up.
#[derive(Default)]
struct Forgotten {
    members: FxHashSet<Type>,
    /// For the right side of each, the member that now stands for it.
    names: FxHashMap<Type, Type>,
}

impl Elaborator<'_> {
    /// Ends the scope of `locals`, whose result is `value`.
    pub(super) fn leave(
        &mut self,
        phrase: Phrase,
        locals: Locals,
        value: Value,
        goal: Option<Type>,
        span: Span,
    ) -> Checking<Value> {
        let ty = match goal {
            Some(goal) => goal,
            None if locals.bindings.is_empty() => return Ok(value),
            None => self.outer_type(phrase, &locals, value, span)?,
        };
        let body = self.subsume(value, ty, span)?;
        Ok(Value::Computed(self.bind_locals(locals, body), ty))
    }

    fn outer_type(
        &mut self,
        phrase: Phrase,
        locals: &Locals,
        value: Value,
        span: Span,
    ) -> Checking<Type> {
        let variables = locals.first..self.types.next_variable();
        let ty = match value {
            Value::Path(path) if variables.contains(&self.types.root(path)) => self.type_of(value),
            _ => self.principal_type(value)?,
        };
        let avoided = self.avoid(ty, &variables)?;
        match self.types.mention(avoided, &variables) {
            Some(culprit) => Err(self.dependent(phrase, locals, culprit, ty, span)),
            None => Ok(avoided),
        }
    }

    /// A supertype of `ty` that mentions `variables` as little as it can.
    fn avoid(&mut self, ty: Type, variables: &Range<Variable>) -> Checking<Type> {
        if self.types.mention(ty, variables).is_none() {
            return Ok(ty);
        }
        self.types.spend()?;
        with_stack(|| match self.types[ty] {
            Node::Function(parameter, result) => {
                let (parameter, _) = self.declare("x", parameter);
                let result = self.types.open(result, parameter.0)?;
                let result = self.avoid(result, variables)?;
                self.types.function(parameter, result)
            }
            Node::Sum(_) => {
                let (sum, _) = self.declare("self", ty);
                let forgotten = self.forget(sum, variables)?;
                self.avoid_in_fields(sum, &forgotten, variables)
            }
            _ => Ok(ty),
        })
    }

    fn forget(&mut self, sum: Path, variables: &Range<Variable>) -> Checking<Forgotten> {
        let (mut equations, mut pending) = (Vec::new(), vec![sum]);
        while let Some(sum) = pending.pop() {
            self.types.spend()?;
            for (label, field) in self.types.fields_at(sum)? {
                match field {
                    Field::Transparent(_, ty) => {
                        equations.push((self.types.intern(Node::Abstract(sum, label)), ty));
                    }
                    Field::Value(ty) if self.is_worth_entering(ty, variables) => {
                        pending.push(self.types.descend(sum, label)?);
                    }
                    _ => {}
                }
            }
        }
        // A type is made after its parts, so this names the parts first.
        equations.sort_by_key(|equation| equation.1.as_u32());
        let mut forgotten = Forgotten::default();
        for (member, ty) in equations {
            let renamed = self.types.replace(ty, &forgotten.names)?;
            if self.types.mention(renamed, variables).is_some() {
                forgotten.members.insert(member);
                forgotten.names.insert(ty, member);
            }
        }
        Ok(forgotten)
    }

    fn is_worth_entering(&self, ty: Type, variables: &Range<Variable>) -> bool {
        self.types.has_members(ty) && self.types.mention(ty, variables).is_some()
    }

    fn avoid_in_fields(
        &mut self,
        sum: Path,
        forgotten: &Forgotten,
        variables: &Range<Variable>,
    ) -> Checking<Type> {
        let mut fields = self.types.fields_at(sum)?;
        let mut has_failed = false;
        for (label, field) in &mut fields {
            let member = self.types.intern(Node::Abstract(sum, *label));
            *field = match *field {
                _ if has_failed => break,
                Field::Transparent(kind, _) if forgotten.members.contains(&member) => {
                    Field::Opaque(kind)
                }
                Field::Value(ty) if self.is_worth_entering(ty, variables) => {
                    let inner = self.types.descend(sum, *label)?;
                    Field::Value(with_stack(|| {
                        self.avoid_in_fields(inner, forgotten, variables)
                    })?)
                }
                Field::Value(ty) => {
                    let ty = self.types.replace(ty, &forgotten.names)?;
                    Field::Value(self.avoid(ty, variables)?)
                }
                _ => field.try_map(|ty| self.types.replace(ty, &forgotten.names))?,
            };
            has_failed = (field.ty()).is_some_and(|ty| self.types.mention(ty, variables).is_some());
        }
        let binds = FxHashMap::from_iter([(sum.0, Through::Itself)]);
        self.types.close_sum(fields, &binds)
    }

    fn dependent(
        &self,
        phrase: Phrase,
        locals: &Locals,
        culprit: Variable,
        ty: Type,
        span: Span,
    ) -> Diagnostic {
        let mut show = self.show();
        let (name, ty) = (show.variable(culprit), show.ty(ty));
        let local = locals
            .bindings
            .iter()
            .find(|local| local.variable == culprit);
        let source = local.map_or(span, |local| local.span);
        let not_a_value = format!("this is not a value; call its result `{name}`");
        let (title, label) = match phrase {
            Phrase::Application => ("the type of this call depends on its argument", not_a_value),
            Phrase::Selection => (
                "the type of this field depends on the rest of its sum",
                not_a_value,
            ),
            Phrase::Let => (
                "the type of this `let` depends on its variable",
                format!("`{name}` exists only inside the `let`"),
            ),
        };
        let error = Diagnostic::error(title)
            .with_label(source, label)
            .with_note(format!(
                "the type is `{ty}`, and forgetting equations does not free it of `{name}`"
            ));
        error.with_hint(match phrase {
            Phrase::Let => "give the result a type of its own, as in `(let ... in ... : T)`",
            _ => "bind that to a variable first, or annotate the whole with a type that does not need it",
        })
    }
}
