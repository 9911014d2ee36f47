//! Compiles matches by the mixture rule of Augustsson and Wadler.
//!
//! The rows are cut into blocks whose first patterns are of one sort. A block is one test, and what
//! it does not match jumps to the next block. So values are forced from top to bottom and left to
//! right, and each row is written once, inside every constructor whose equalities and dictionaries
//! it uses. A decision tree would have to pass those to a join point, which Core cannot do.

use sheer_core::{self as core, Join, TermKind};
use sheer_source::with_stack;

use super::{Lowering, Mode, Slot};
use crate::machine::Machine;
use crate::typed::{Match, Pattern, Term, TermRef};
use crate::types::Ty;

/// A row, with the patterns that are left, the first last.
pub struct Row<'a> {
    pub patterns: Vec<Pattern<'a>>,
    body: TermRef<'a>,
}

/// What every row gives.
#[derive(Clone, Copy)]
pub struct Goal {
    ty: Ty,
    mode: Mode,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Shape {
    Any,
    Constructor,
    Literal,
    /// It is a block on its own.
    Single,
}

impl<'a> Lowering<'a> {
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

    /// A slot for a term that is to be matched.
    fn subject(
        &mut self,
        term: TermRef<'a>,
        is_forced: bool,
        bindings: &mut Vec<(core::Var, core::Term)>,
    ) -> Slot {
        if let (Term::Local(local), false) = (*term, is_forced) {
            return self.slot(local);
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
            Slot::Evaluated(var)
        } else {
            Slot::Suspended(var)
        }
    }

    /// `first`, which goes on with `second` wherever it falls through.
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
            // It only falls through in turn, so its jump, the newest, gives way to these.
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

    pub(super) fn fall_through(&mut self) -> core::Term {
        let (point, jumps) = self.exits.last_mut().expect("only a row falls through");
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
    fn shape(&mut self, mut pattern: Pattern<'a>, subject: Option<Slot>) -> (Shape, Pattern<'a>) {
        loop {
            pattern = match pattern {
                Pattern::Bind(local, inner) => {
                    self.slots[local] = subject;
                    let name = self.typed.tables.locals[local].name;
                    if let Some(Slot::Evaluated(var) | Slot::Suspended(var)) = subject
                        && !name.starts_with(' ')
                    {
                        self.program.name_temporary(var, name);
                    }
                    *inner
                }
                Pattern::Literal(_, ty, general) => match self.machine(ty) {
                    Some(Machine::Tagged) => return (Shape::Literal, pattern),
                    _ => *general,
                },
                Pattern::Any => return (Shape::Any, pattern),
                Pattern::Constructor(_) => return (Shape::Constructor, pattern),
                Pattern::Force(_) | Pattern::View(..) => return (Shape::Single, pattern),
            };
        }
    }

    fn forces(&mut self, pattern: Pattern<'a>) -> bool {
        !matches!(
            self.shape(pattern, None).1,
            Pattern::Any | Pattern::View(..)
        )
    }

    /// Matches the `subjects`, of which the first is last, or falls through.
    pub(super) fn rows(
        &mut self,
        goal: Goal,
        mut subjects: Vec<Slot>,
        mut rows: Vec<Row<'a>>,
    ) -> core::Term {
        let mut bindings = Vec::new();
        if let (Some(subject @ &mut Slot::Suspended(_)), Some(first)) =
            (subjects.last_mut(), rows.first())
            && self.forces(first.patterns[first.patterns.len() - 1])
        {
            let var = self.fresh("value");
            bindings.push((var, self.read(*subject)));
            *subject = Slot::Evaluated(var);
        }
        rows.reverse();
        let body = self.blocks(goal, subjects, rows);
        self.under(bindings, body)
    }

    /// The same, with the first row last.
    fn blocks(&mut self, goal: Goal, subjects: Vec<Slot>, mut rest: Vec<Row<'a>>) -> core::Term {
        let (mut block, mut common) = (Vec::new(), None);
        while let Some(row) = rest.last_mut() {
            let own = match row.patterns.last_mut() {
                Some(pattern) => {
                    let (own, shape) = self.shape(*pattern, subjects.last().copied());
                    if common.is_none_or(|common| common == own) {
                        *pattern = shape;
                    }
                    own
                }
                None => Shape::Single,
            };
            if *common.get_or_insert(own) != own {
                break;
            }
            block.extend(rest.pop());
            if own == Shape::Single {
                break;
            }
        }
        match (block.is_empty(), rest.is_empty()) {
            (true, _) => self.fall_through(),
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

    fn block(&mut self, goal: Goal, mut subjects: Vec<Slot>, mut rows: Vec<Row<'a>>) -> core::Term {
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
                if let Slot::Suspended(_) = subject {
                    let var = self.fresh("value");
                    bindings.push((var, self.read(subject)));
                    subject = Slot::Evaluated(var);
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
}
