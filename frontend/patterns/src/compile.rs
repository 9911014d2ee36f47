//! Builds the decision graph, in which equal subproblems share one step.

use cranelift_entity::PrimaryMap;
use rustc_hash::{FxHashMap, FxHashSet};
use sheer_source::with_stack;

use crate::plan::{Case, Decision, Place, Plan, Step};
use crate::{Arm, Form, Pattern, Patterns, Siblings, Test};

/// What is left to ask before an arm is chosen.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Row {
    arm: usize,
    /// Tests and or-patterns, from left to right.
    questions: Vec<(Place, Pattern)>,
    bindings: Vec<(usize, Place)>,
}

/// What a step takes from the budget, beside one for each row that it considers.
const STEP_COST: usize = 32;

/// The tree has outgrown its budget.
struct TooLarge;

struct Compiler<'p, T> {
    patterns: &'p Patterns<T>,
    arms: &'p [Arm],
    steps: PrimaryMap<Step, Decision<T>>,
    fields: FxHashMap<(Place, &'p T), Vec<Place>>,
    place_count: u32,
    solved: FxHashMap<Vec<Row>, Step>,
    /// Where to go when no row matches.
    failure: Step,
    budget: usize,
}

/// The plan, unless it would be far larger than the patterns.
pub(crate) fn compile<T: Test>(patterns: &Patterns<T>, arms: &[Arm]) -> Option<Plan<T>> {
    let mut compiler = Compiler::new(patterns, arms);
    let rows = (0..arms.len()).map(|arm| compiler.row(arm)).collect();
    let start = compiler.solve(rows).ok()?;
    Some(Plan::new(compiler.steps, start, arms.len(), true))
}

impl<'p, T: Test> Compiler<'p, T> {
    fn new(patterns: &'p Patterns<T>, arms: &'p [Arm]) -> Self {
        let mut steps = PrimaryMap::new();
        let failure = steps.push(Decision::Fail);
        let (fields, solved) = Default::default();
        Compiler {
            patterns,
            arms,
            steps,
            fields,
            place_count: 1,
            solved,
            failure,
            budget: STEP_COST * (4096 + 8 * patterns.forms.len()),
        }
    }

    fn form(&self, pattern: Pattern) -> &'p Form<T> {
        &self.patterns.forms[pattern]
    }

    fn row(&self, arm: usize) -> Row {
        let mut row = Row {
            arm,
            questions: Vec::new(),
            bindings: Vec::new(),
        };
        self.ask(&mut row, Place::SCRUTINEE, self.arms[arm].pattern);
        row
    }

    fn ask(&self, row: &mut Row, place: Place, pattern: Pattern) {
        match *self.form(pattern) {
            Form::Any => {}
            Form::Bind(variable) => row.bindings.push((variable, place)),
            Form::Both(left, right) => with_stack(|| {
                self.ask(row, place, left);
                self.ask(row, place, right);
            }),
            Form::Test(..) | Form::Or(_) => row.questions.push((place, pattern)),
        }
    }

    /// `row` with its question at `index` replaced by those about `parts`.
    fn refine(&self, row: &Row, index: usize, places: &[Place], parts: &[Pattern]) -> Row {
        let questions = row.questions[..index].to_vec();
        let mut refined = Row {
            arm: row.arm,
            questions,
            bindings: row.bindings.clone(),
        };
        for (&place, &part) in places.iter().zip(parts) {
            self.ask(&mut refined, place, part);
        }
        refined.questions.extend(&row.questions[index + 1..]);
        refined
    }

    fn solve(&mut self, mut rows: Vec<Row>) -> Result<Step, TooLarge> {
        let certain = |row: &Row| row.questions.is_empty() && !self.arms[row.arm].guarded;
        if let Some(last) = rows.iter().position(certain) {
            rows.truncate(last + 1);
        }
        if rows.is_empty() {
            return Ok(self.failure);
        }
        if let Some(&step) = self.solved.get(&rows) {
            return Ok(step);
        }
        self.budget = self
            .budget
            .checked_sub(STEP_COST + rows.len())
            .ok_or(TooLarge)?;
        let step = with_stack(|| match rows[0].questions.first() {
            None => self.choose(&rows),
            Some(&(place, _)) => self.examine(place, &rows),
        })?;
        self.solved.insert(rows, step);
        Ok(step)
    }

    /// The first row has matched, and perhaps more after it whose guards are tried in turn.
    fn choose(&mut self, rows: &[Row]) -> Result<Step, TooLarge> {
        let count = rows
            .iter()
            .take_while(|row| row.questions.is_empty())
            .count();
        let mut tried = FxHashSet::default();
        let matched: Vec<_> = rows[..count]
            .iter()
            .filter(|row| tried.insert(row.arm))
            .collect();
        let others = rows[count..].iter().filter(|row| !tried.contains(&row.arm));
        let last = self.solve(others.cloned().collect())?;
        Ok(matched.into_iter().rfold(last, |next, row| {
            let (arm, bindings) = (row.arm, row.bindings.clone());
            let declined = self.arms[arm].guarded.then_some(next);
            self.steps.push(Decision::Choose {
                arm,
                bindings,
                declined,
            })
        }))
    }

    fn examine(&mut self, place: Place, rows: &[Row]) -> Result<Step, TooLarge> {
        let mut expanded = Vec::with_capacity(rows.len());
        for row in rows {
            self.expand(place, row.clone(), &mut expanded);
        }
        match expanded[0]
            .questions
            .first()
            .map(|&(at, pattern)| (at, self.form(pattern)))
        {
            Some((at, Form::Test(test, _))) if at == place => {
                self.switch(place, test.siblings(), &expanded)
            }
            _ => self.solve(expanded),
        }
    }

    /// Splits `row` into one row for each alternative that it allows at `place`.
    fn expand(&self, place: Place, row: Row, rows: &mut Vec<Row>) {
        for (index, &(at, pattern)) in row.questions.iter().enumerate() {
            if let (true, Form::Or(alternatives)) = (at == place, self.form(pattern)) {
                for &alternative in alternatives {
                    let refined = self.refine(&row, index, &[place], &[alternative]);
                    with_stack(|| self.expand(place, refined, rows));
                }
                return;
            }
        }
        rows.push(row);
    }

    /// The first test that `row` puts to `place`: its index, itself and its subpatterns.
    fn test_at(&self, row: &Row, place: Place) -> Option<(usize, &'p T, &'p [Pattern])> {
        let index = row
            .questions
            .iter()
            .position(|question| question.0 == place)?;
        match self.form(row.questions[index].1) {
            Form::Test(test, parts) => Some((index, test, parts)),
            _ => None,
        }
    }

    fn field_places(&mut self, place: Place, test: &'p T, arity: usize) -> Vec<Place> {
        let count = &mut self.place_count;
        let fresh = || {
            let first = *count;
            *count += arity as u32;
            (first..*count).map(Place::from_u32).collect()
        };
        self.fields
            .entry((place, test))
            .or_insert_with(fresh)
            .clone()
    }

    fn switch(&mut self, place: Place, siblings: Siblings, rows: &[Row]) -> Result<Step, TooLarge> {
        let overlapping = siblings == Siblings::Overlapping;
        let mut positions = FxHashMap::default();
        let mut branches: Vec<(&T, Vec<Place>, Vec<Row>)> = Vec::new();
        let mut others: Vec<Row> = Vec::new();
        for row in rows {
            // Overlapping tests are put one at a time, and say nothing about each other.
            let answered = |test| !overlapping || branches.first().is_none_or(|b| b.0 == test);
            match self
                .test_at(row, place)
                .filter(|&(_, test, _)| answered(test))
            {
                Some((index, test, parts)) => {
                    let position = *positions.entry(test).or_insert(branches.len());
                    if position == branches.len() {
                        let fields = self.field_places(place, test, parts.len());
                        branches.push((test, fields, others.clone()));
                    }
                    let (_, fields, rows) = &mut branches[position];
                    rows.push(self.refine(row, index, fields, parts));
                }
                None => {
                    branches
                        .iter_mut()
                        .for_each(|branch| branch.2.push(row.clone()));
                    others.push(row.clone());
                }
            }
        }
        let complete = siblings == Siblings::Finite(branches.len());
        let mut cases = Vec::with_capacity(branches.len());
        for (test, fields, rows) in branches {
            cases.push(Case {
                test: test.clone(),
                fields,
                next: self.solve(rows)?,
            });
        }
        let default = if complete {
            None
        } else {
            Some(self.solve(others)?)
        };
        Ok(self.steps.push(Decision::Switch {
            place,
            cases,
            default,
        }))
    }
}
