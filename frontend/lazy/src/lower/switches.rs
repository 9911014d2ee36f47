//! The one test for a block of rows that all start with a literal, or all with a constructor.

use rustc_hash::FxHashMap;
use sheer_core::{self as core, Arm, Literal, TermKind};

use super::patterns::{Goal, Row};
use super::{Lowering, Slot};
use crate::symbols::TyCon;
use crate::typed::{Deconstruction, Pattern};
use crate::types::TyVar;

impl<'a> Lowering<'a> {
    pub(super) fn literals(
        &mut self,
        goal: Goal,
        subject: Slot,
        subjects: Vec<Slot>,
        heads: &[Pattern<'a>],
        rows: Vec<Row<'a>>,
    ) -> core::Term {
        let key = |head: &Pattern| match *head {
            Pattern::Literal(value, ..) => value,
            _ => unreachable!("the block is of literals"),
        };
        let case = |(value, rows)| (Literal::Int(value), self.rows(goal, subjects.clone(), rows));
        let cases = grouped(heads.iter().map(key).zip(rows))
            .into_iter()
            .map(case)
            .collect();
        let (scrutinee, default) = (self.read(subject), self.fall_through());
        self.make(TermKind::Switch {
            scrutinee,
            cases,
            default,
        })
    }

    pub(super) fn constructors(
        &mut self,
        goal: Goal,
        tycon: TyCon,
        subject: Slot,
        subjects: Vec<Slot>,
        heads: &[Pattern<'a>],
        rows: Vec<Row<'a>>,
    ) -> core::Term {
        let keyed = heads.iter().zip(rows).map(|(head, row)| match *head {
            Pattern::Constructor(parts) => (parts.index, (parts, row)),
            _ => unreachable!("the block is of constructors"),
        });
        let (scrutinee, groups) = (self.read(subject), grouped(keyed));
        let is_complete = groups.len() == self.cx.declarations[tycon].constructors.len();
        let mut arms = Vec::new();
        for (index, rows) in groups {
            let mut arm = self.arm(tycon, index, scrutinee);
            let (subjects, rows) = self.enter_arm(&arm, subjects.clone(), rows);
            arm.body = self.rows(goal, subjects, rows);
            arms.push((index, arm));
        }
        let default = (!is_complete).then(|| self.fall_through());
        if tycon == TyCon::BOOL {
            let branch = |index| {
                arms.iter()
                    .find(|arm| arm.0 == index)
                    .map(|arm| arm.1.body)
                    .or(default)
            };
            let [no, yes] =
                [0, 1].map(|index| branch(index).expect("it has an arm, or the default"));
            return self.make(TermKind::If {
                condition: scrutinee,
                yes,
                no,
            });
        }
        let arms = arms.into_iter().map(|arm| arm.1).collect();
        self.make(TermKind::Match {
            scrutinee,
            arms,
            default,
        })
    }

    /// An arm with a new name for each thing that a constructor holds.
    pub(super) fn arm(&mut self, tycon: TyCon, index: usize, body: core::Term) -> Arm {
        let info = self.cx.declarations[tycon].constructors[index];
        let hidden = |var: TyVar| {
            let kind = self.kind(self.typed.types[var].kind);
            self.program
                .fresh_type_var(self.typed.types[var].name, kind)
        };
        Arm {
            hidden: info
                .existentials(info.vars)
                .into_iter()
                .map(hidden)
                .collect(),
            label: self.constructor_label(tycon, index),
            evidence: info
                .refined()
                .map(|_| self.program.fresh_evidence("c"))
                .collect(),
            fields: (0..info.context.len() + info.fields.len())
                .map(|_| self.fresh("field"))
                .collect(),
            body,
            span: self.span,
        }
    }

    /// Gives each row the arm's names for what its constructor holds, and its fields to match.
    fn enter_arm(
        &mut self,
        arm: &Arm,
        mut subjects: Vec<Slot>,
        rows: Vec<(&'a Deconstruction<'a>, Row<'a>)>,
    ) -> (Vec<Slot>, Vec<Row<'a>>) {
        let info = self.cx.declarations[rows[0].0.tycon].constructors[rows[0].0.index];
        let (dicts, fields) = arm.fields.split_at(info.context.len());
        subjects.extend(
            fields
                .iter()
                .zip(info.strict)
                .rev()
                .map(|(&var, &is_strict)| match is_strict {
                    true => Slot::Evaluated(var),
                    false => Slot::Suspended(var),
                }),
        );
        let enter = |(parts, mut row): (&Deconstruction<'a>, Row<'a>)| {
            self.types
                .vars
                .extend(parts.skolems.iter().zip(&arm.hidden));
            self.assumptions
                .extend(parts.assumptions.iter().zip(&arm.evidence));
            for (&local, &var) in parts.dicts.iter().zip(dicts) {
                self.slots[local] = Some(Slot::Evaluated(var));
            }
            row.patterns.extend(parts.fields.iter().rev());
            row
        };
        (subjects, rows.into_iter().map(enter).collect())
    }
}

/// The items with each key, in the order in which the keys first come.
fn grouped<K: Copy + Eq + std::hash::Hash, T>(
    items: impl Iterator<Item = (K, T)>,
) -> Vec<(K, Vec<T>)> {
    let (mut groups, mut places) = (Vec::<(K, Vec<T>)>::new(), FxHashMap::default());
    for (key, item) in items {
        let place = *places.entry(key).or_insert(groups.len());
        if place == groups.len() {
            groups.push((key, Vec::new()));
        }
        groups[place].1.push(item);
    }
    groups
}
