//! `let rec`.
//!
//! The functions of a group exist from the start, so nobody can tell if each is defined only when
//! the first value that can reach it is evaluated. By then most of the values that it mentions are
//! ready. One that is not gets a knot: a cell that is filled later, and tested at each read.
//!
//! ```text
//! let rec f = fun x => k + g x        k = 5; knot = new Knot(0, _)
//!     and k = 5                       define f, g      (g reads the knot)
//!     and t = f 1                     t = f(1); set Knot(knot, t)
//!     and g = fun x => t
//! ```

use super::{Eraser, Meaning};
use cranelift_entity::SecondaryMap;
use sheer_core::{self as core, Binding, BuiltinTag, Term, TermKind};
use sheer_ir::{Atom, Op, Shape, Statement};
use std::mem;

/// For each variable of a `let rec`, the places in its group of those that its right side mentions.
pub struct Mentions(SecondaryMap<core::Var, Vec<usize>>);

impl Mentions {
    pub fn of(program: &core::Program) -> Self {
        let mut mentions: SecondaryMap<core::Var, Vec<usize>> = SecondaryMap::new();
        let mut places: SecondaryMap<core::Var, Option<(Term, usize)>> = SecondaryMap::new();
        let mut inside: SecondaryMap<Term, Option<core::Var>> = SecondaryMap::new();
        // Each term to visit, with the group that it is a direct part of, and the binding if any.
        let mut pending = vec![(program.body, None)];
        while let Some((term, part)) = pending.pop() {
            if let Some((group, binding)) = part {
                inside[group] = binding;
            }
            match &program[term] {
                TermKind::Var(var) => {
                    if let Some((group, place)) = places[*var]
                        && let Some(binding) = inside[group]
                    {
                        mentions[binding].push(place);
                    }
                }
                TermKind::LetRec { bindings, body } => {
                    pending.push((*body, Some((term, None))));
                    for (place, binding) in bindings.iter().enumerate() {
                        places[binding.var] = Some((term, place));
                        pending.push((binding.value, Some((term, Some(binding.var)))));
                    }
                }
                other => other.for_each_child(|child| pending.push((child, None))),
            }
        }
        Self(mentions)
    }
}

/// What to do before one value of a group is evaluated, or after the last.
#[derive(Default)]
struct Stage {
    knots: Vec<usize>,
    functions: Vec<usize>,
    value: Option<usize>,
}

impl Eraser<'_> {
    pub(super) fn recursive_group(&mut self, bindings: &[Binding]) {
        for stage in self.schedule(bindings) {
            for place in stage.knots {
                let knot = self.emit(Op::Construct(Shape::KNOT), &[Atom::Int(0), Atom::Unused]);
                self.bind(bindings[place].var, knot);
                self.meanings[bindings[place].var] = Meaning::Knot(knot);
            }
            self.define(
                stage
                    .functions
                    .iter()
                    .map(|&place| bindings[place])
                    .collect(),
            );
            if let Some(Binding { var, value, .. }) = stage.value.map(|place| bindings[place]) {
                let value = self.value(value);
                if let Meaning::Knot(knot) = self.meanings[var] {
                    self.emit(Op::SetField(Shape::KNOT, 1), &[knot, value]);
                    self.emit(Op::SetField(Shape::KNOT, 0), &[knot, Atom::Int(1)]);
                }
                self.bind(var, value);
                self.name(var, sheer_ir::Binder::Body);
            }
        }
    }

    fn schedule(&self, bindings: &[Binding]) -> Vec<Stage> {
        let form = |binding: &Binding| &self.core[self.core.skip_erased(binding.value)];
        let is_inert = |binding| matches!(form(binding), TermKind::Fun { .. } | TermKind::Delay(_));
        // Nothing runs until the first right side of another form, so nobody can tell if the thunks
        // before it exist from the start too.
        let inert = bindings.iter().take_while(|binding| is_inert(binding));
        let inert = inert.count();
        let is_function =
            |place: usize| place < inert || matches!(form(&bindings[place]), TermKind::Fun { .. });
        let mut available = vec![false; bindings.len()];
        let mut stages = Vec::new();
        for value in (0..bindings.len()).filter(|&place| !is_function(place)) {
            let mut stage = Stage::default();
            let mut pending = self.mentions.0[bindings[value].var].clone();
            while let Some(place) = pending.pop() {
                match (
                    mem::replace(&mut available[place], true),
                    is_function(place),
                ) {
                    (true, _) => {}
                    (false, false) => stage.knots.push(place),
                    (false, true) => {
                        stage.functions.push(place);
                        pending.extend(&self.mentions.0[bindings[place].var]);
                    }
                }
            }
            available[value] = true;
            stages.push(Stage {
                value: Some(value),
                ..stage
            });
        }
        let functions = (0..bindings.len())
            .filter(|&place| !available[place])
            .collect();
        stages.push(Stage {
            functions,
            ..Stage::default()
        });
        stages
    }

    fn define(&mut self, functions: Vec<Binding>) {
        let mut names = Vec::new();
        for binding in &functions {
            let name = self.function_name(binding.value);
            self.bind(binding.var, name.into());
            if self.arities[name] == 0 {
                self.meanings[binding.var] = Meaning::Thunk(name.into());
            }
            names.push(name);
        }
        let group = names.into_iter().zip(functions);
        let group: Vec<_> = group
            .map(|(name, binding)| self.lambda(name, binding.value))
            .collect();
        if !group.is_empty() {
            self.push(Statement::Functions(group));
        }
    }

    pub(super) fn read_knot(&mut self, knot: Atom) -> Atom {
        let ready = self.emit(Op::Field(Shape::KNOT, 0), &[knot]);
        self.require(ready, BuiltinTag::Undefined);
        self.emit(Op::Field(Shape::KNOT, 1), &[knot])
    }
}
