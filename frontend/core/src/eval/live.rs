//! The roots of a collection: what each pending term has yet to read.
//!
//! This makes the machine safe for space. A closure holds only its free variables, and a frame
//! keeps alive only those that the rest of its term mentions. Its other slots may dangle.

use rustc_hash::{FxHashMap, FxHashSet};

use super::heap::Value;
use super::machine::{Machine, Pending};
use super::plan::{Access, Note};
use crate::{Term, TermKind};

impl Machine<'_> {
    /// Collects, and tells how many terms it had to look at.
    pub fn collect(&mut self) -> usize {
        let (mut known, mut looked_at) = (FxHashMap::default(), 0);
        let (mut roots, mut shells) = (Vec::new(), Vec::new());
        // Between the rounds of a loop, the frame is that of the last pending term.
        if self
            .stack
            .last()
            .is_none_or(|last| last.frame != self.frame)
        {
            roots.push(Value::Frame(self.frame));
        }
        for &Pending {
            term,
            frame,
            progress,
        } in &self.stack
        {
            let progress = match self.program[term] {
                TermKind::Try { .. } | TermKind::Delay(_) => 0,
                _ => progress as usize,
            };
            let places = known
                .entry((term, progress))
                .or_insert_with(|| self.still_read(term, progress, &mut looked_at));
            roots.extend(places.iter().map(|&place| self.fetch(frame, place)));
            shells.push(frame);
            if places
                .iter()
                .any(|place| matches!(place, Access::Captured(_)))
            {
                shells.push(self.heap.slots(frame)[0].object());
            }
        }
        let values = self.operands.iter().chain(&self.constants).copied();
        self.heap.collect(roots.into_iter().chain(values), &shells);
        looked_at
    }

    /// The places that `term` may read once its part number `progress` has its value.
    fn still_read(&self, term: Term, progress: usize, looked_at: &mut usize) -> Vec<Access> {
        let (mut places, mut joins) = (FxHashSet::default(), FxHashSet::default());
        let mut pending = self.later_parts(term, progress);
        if let TermKind::LetRec { bindings, .. } = &self.program[term] {
            places.extend(
                bindings[progress..]
                    .iter()
                    .map(|binding| Access::Local(self.plan.slots[binding.var])),
            );
        }
        while let Some(term) = pending.pop() {
            *looked_at += 1;
            match (self.plan.notes[term], &self.program[term]) {
                (Note::Var(place), _) => _ = places.insert(place),
                (Note::Frame(number), _) => {
                    places.extend(&self.plan.frames[number as usize].captures)
                }
                (_, TermKind::Join { scope, .. } | TermKind::Loop { scope, .. }) => {
                    pending.push(*scope)
                }
                (
                    _,
                    TermKind::Jump {
                        point, arguments, ..
                    },
                ) => {
                    pending.extend(arguments);
                    pending.extend(joins.insert(point).then(|| self.join(*point).body));
                }
                (_, form) => form.for_each_child(|child| pending.push(child)),
            }
        }
        places.into_iter().collect()
    }

    fn later_parts(&self, term: Term, progress: usize) -> Vec<Term> {
        let mut parts = Vec::new();
        match (self.plan.notes[term], &self.program[term]) {
            (_, TermKind::Loop { definition, .. }) => return vec![definition.body],
            (_, TermKind::Primitive(_)) => return parts,
            (Note::Operation(number), TermKind::Apply { .. }) => {
                parts.extend(&self.plan.operations[number as usize].operands);
            }
            (_, form) => form.for_each_child(|child| parts.push(child)),
        }
        if let TermKind::Jump { point, .. } = self.program[term] {
            parts.push(self.join(point).body);
        }
        parts.split_off(progress + 1)
    }
}
