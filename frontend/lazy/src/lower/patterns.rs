//! Compiles matches by the mixture rule of Augustsson and Wadler.
//!
//! The rows are cut into blocks whose first patterns are of one sort. A block is one test, and what
//! it does not match jumps to the next block. So values are forced from top to bottom and left to
//! right, and each row is written once, inside every constructor whose equalities and dictionaries
//! it uses. A decision tree would have to pass those to a join point, which Core cannot do.

use rustc_hash::FxHashMap;
use sheer_core::{self as core, Arm, Join, Literal, TermKind};
use sheer_source::with_stack;

use super::{Lowering, Mode, Place};
use crate::entities::TyCon;
use crate::typed::{Deconstruction, Match, Pattern, Term, TermRef};
use crate::types::{Ty, TyVar};

/// A row, with the patterns that are left, the first last.
struct Row<'a> {
    patterns: Vec<Pattern<'a>>,
    body: TermRef<'a>,
}

/// What every row gives.
#[derive(Clone, Copy)]
struct Goal {
    ty: Ty,
    mode: Mode,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Sort {
    Any,
    Constructor,
    Literal,
    /// It is a block on its own.
    Single,
}

impl<'a> Lowering<'_, 'a> {
    pub(super) fn matching(&mut self, matching: &Match<'a>, mode: Mode) -> core::Term {
        let (goal, mut bindings, mut subjects) = (
            Goal {
                ty: matching.ty,
                mode,
            },
            Vec::new(),
            Vec::new(),
        );
        for (column, &scrutinee) in matching.scrutinees.iter().enumerate() {
            let first = matching
                .rows
                .first()
                .map_or(Pattern::Force(&Pattern::Any), |row| row.patterns[column]);
            let is_forced = column == 0 && self.forces(first);
            subjects.push(self.subject(scrutinee, is_forced, &mut bindings));
        }
        subjects.reverse();
        let row = |row: &crate::typed::Row<'a>| Row {
            patterns: row.patterns.iter().rev().copied().collect(),
            body: row.body,
        };
        let rows = matching.rows.iter().map(row).collect();
        let body = self.or_else(
            goal,
            |l| l.rows(goal, subjects, rows),
            |l| l.term_in(matching.otherwise, mode),
        );
        self.under(bindings, body)
    }

    pub(super) fn under(
        &mut self,
        bindings: Vec<(core::Var, core::Term)>,
        body: core::Term,
    ) -> core::Term {
        bindings.into_iter().rfold(body, |body, (var, value)| {
            self.make(TermKind::Let { var, value, body })
        })
    }

    /// A place for a term that is to be matched.
    fn subject(
        &mut self,
        term: TermRef<'a>,
        is_forced: bool,
        bindings: &mut Vec<(core::Var, core::Term)>,
    ) -> Place {
        if let (Term::Local(local), false) = (*term, is_forced)
            && self.fusion().inlined(local).is_none()
        {
            return self.place(local);
        }
        let var = self.fresh("value");
        bindings.push((
            var,
            if is_forced {
                self.value(term)
            } else {
                self.suspended(term)
            },
        ));
        if is_forced {
            Place::Evaluated(var)
        } else {
            Place::Suspended(var)
        }
    }

    /// `first`, which goes on with `second` wherever it declines.
    fn or_else(
        &mut self,
        goal: Goal,
        first: impl FnOnce(&mut Self) -> core::Term,
        second: impl FnOnce(&mut Self) -> core::Term,
    ) -> core::Term {
        let point = self.program.fresh_join_point("next");
        self.exits.push((point, Vec::new()));
        let scope = with_stack(|| first(self));
        let (_, jumps) = self.exits.pop().expect("it was pushed above");
        if jumps.is_empty() {
            return scope;
        }
        let body = with_stack(|| second(self));
        let kind = self.program[body].clone();
        if let (TermKind::Jump { .. }, Some((_, outer))) = (&kind, self.exits.last_mut()) {
            // It only declines in turn, so its jump, the newest, gives way to these.
            outer.pop();
            outer.extend(&jumps);
        }
        if jumps.len() == 1 || matches!(kind, TermKind::Jump { .. }) {
            jumps
                .into_iter()
                .for_each(|jump| self.program.replace(jump, kind.clone()));
            return scope;
        }
        let definition = Box::new(Join {
            point,
            type_params: Vec::new(),
            params: Vec::new(),
            result: self.result_type(goal.ty, goal.mode),
            body,
        });
        self.make(TermKind::Join { definition, scope })
    }

    pub(super) fn decline(&mut self) -> core::Term {
        let (point, jumps) = self.exits.last_mut().expect("only a row declines");
        let (point, (types, arguments)) = (*point, Default::default());
        let jump = self.program.term(
            TermKind::Jump {
                point,
                types,
                arguments,
            },
            self.span,
        );
        jumps.push(jump);
        jump
    }

    /// A pattern without its variables, and with a literal's general test if that is needed.
    fn shape(&mut self, mut pattern: Pattern<'a>, subject: Option<Place>) -> (Sort, Pattern<'a>) {
        loop {
            pattern = match pattern {
                Pattern::Bind(local, inner) => {
                    self.places[local] = subject;
                    *inner
                }
                Pattern::Literal(_, ty, general) => match self.checker.types.head(ty) {
                    Some(TyCon::INT | TyCon::CHAR) => return (Sort::Literal, pattern),
                    _ => *general,
                },
                Pattern::Any => return (Sort::Any, pattern),
                Pattern::Constructor(_) => return (Sort::Constructor, pattern),
                Pattern::Force(_) | Pattern::View(..) => return (Sort::Single, pattern),
            };
        }
    }

    fn forces(&mut self, pattern: Pattern<'a>) -> bool {
        !matches!(
            self.shape(pattern, None).1,
            Pattern::Any | Pattern::View(..)
        )
    }

    /// Matches the `subjects`, of which the first is last, or declines.
    fn rows(&mut self, goal: Goal, mut subjects: Vec<Place>, mut rows: Vec<Row<'a>>) -> core::Term {
        let mut bindings = Vec::new();
        if let (Some(subject @ &mut Place::Suspended(_)), Some(first)) =
            (subjects.last_mut(), rows.first())
            && self.forces(first.patterns[first.patterns.len() - 1])
        {
            let var = self.fresh("value");
            bindings.push((var, self.read(*subject)));
            *subject = Place::Evaluated(var);
        }
        rows.reverse();
        let body = self.blocks(goal, subjects, rows);
        self.under(bindings, body)
    }

    /// The same, with the first row last.
    fn blocks(&mut self, goal: Goal, subjects: Vec<Place>, mut rest: Vec<Row<'a>>) -> core::Term {
        let (mut block, mut sort) = (Vec::new(), None);
        while let Some(row) = rest.last_mut() {
            let own = match row.patterns.last_mut() {
                Some(pattern) => {
                    let (own, shape) = self.shape(*pattern, subjects.last().copied());
                    if sort.is_none_or(|sort| sort == own) {
                        *pattern = shape;
                    }
                    own
                }
                None => Sort::Single,
            };
            if *sort.get_or_insert(own) != own {
                break;
            }
            block.extend(rest.pop());
            if own == Sort::Single {
                break;
            }
        }
        match (block.is_empty(), rest.is_empty()) {
            (true, _) => self.decline(),
            (_, true) => with_stack(|| self.block(goal, subjects, block)),
            _ => {
                let again = subjects.clone();
                self.or_else(
                    goal,
                    |l| l.block(goal, subjects, block),
                    |l| l.blocks(goal, again, rest),
                )
            }
        }
    }

    fn block(
        &mut self,
        goal: Goal,
        mut subjects: Vec<Place>,
        mut rows: Vec<Row<'a>>,
    ) -> core::Term {
        let Some(mut subject) = subjects.pop() else {
            return self.term_in(rows[0].body, goal.mode);
        };
        let heads: Vec<_> = rows
            .iter_mut()
            .filter_map(|row| row.patterns.pop())
            .collect();
        let mut bindings = Vec::new();
        match heads[0] {
            Pattern::Any => return self.rows(goal, subjects, rows),
            Pattern::Constructor(first) => {
                return self.constructors(goal, first.tycon, subject, subjects, &heads, rows);
            }
            Pattern::Literal(..) => return self.literals(goal, subject, subjects, &heads, rows),
            Pattern::Force(&inner) => {
                if let Place::Suspended(_) = subject {
                    let var = self.fresh("value");
                    bindings.push((var, self.read(subject)));
                    subject = Place::Evaluated(var);
                }
                rows[0].patterns.push(inner);
            }
            Pattern::View(term, &inner) => {
                let is_forced = self.forces(inner);
                subject = self.subject(term, is_forced, &mut bindings);
                rows[0].patterns.push(inner);
            }
            Pattern::Bind(..) => unreachable!("the variables have been taken off"),
        }
        subjects.push(subject);
        let body = self.rows(goal, subjects, rows);
        self.under(bindings, body)
    }

    fn literals(
        &mut self,
        goal: Goal,
        subject: Place,
        subjects: Vec<Place>,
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
        let (scrutinee, default) = (self.read(subject), self.decline());
        self.make(TermKind::Switch {
            scrutinee,
            cases,
            default,
        })
    }

    fn constructors(
        &mut self,
        goal: Goal,
        tycon: TyCon,
        subject: Place,
        subjects: Vec<Place>,
        heads: &[Pattern<'a>],
        rows: Vec<Row<'a>>,
    ) -> core::Term {
        let keyed = heads.iter().zip(rows).map(|(head, row)| match *head {
            Pattern::Constructor(parts) => (parts.index, (parts, row)),
            _ => unreachable!("the block is of constructors"),
        });
        let (scrutinee, groups) = (self.read(subject), grouped(keyed));
        let is_complete = groups.len() == self.checker.tycons[tycon].constructors.len();
        let mut arms = Vec::new();
        for (index, rows) in groups {
            let mut arm = self.arm(tycon, index, scrutinee);
            let (subjects, rows) = self.enter_arm(&arm, subjects.clone(), rows);
            arm.body = self.rows(goal, subjects, rows);
            arms.push((index, arm));
        }
        let default = (!is_complete).then(|| self.decline());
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
        let info = self.checker.tycons[tycon].constructors[index];
        let hidden = |var: TyVar| {
            let kind = self.kind(self.checker.types[var].kind);
            self.program
                .fresh_type_var(self.checker.types[var].name, kind)
        };
        Arm {
            hidden: info.hidden(info.vars).into_iter().map(hidden).collect(),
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
        mut subjects: Vec<Place>,
        rows: Vec<(&'a Deconstruction<'a>, Row<'a>)>,
    ) -> (Vec<Place>, Vec<Row<'a>>) {
        let info = self.checker.tycons[rows[0].0.tycon].constructors[rows[0].0.index];
        let (dicts, fields) = arm.fields.split_at(info.context.len());
        subjects.extend(
            fields
                .iter()
                .zip(info.strict)
                .rev()
                .map(|(&var, &is_strict)| match is_strict {
                    true => Place::Evaluated(var),
                    false => Place::Suspended(var),
                }),
        );
        let enter = |(parts, mut row): (&Deconstruction<'a>, Row<'a>)| {
            self.type_vars.extend(parts.hidden.iter().zip(&arm.hidden));
            self.assumptions
                .extend(parts.assumptions.iter().zip(&arm.evidence));
            for (&local, &var) in parts.dicts.iter().zip(dicts) {
                self.places[local] = Some(Place::Evaluated(var));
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
