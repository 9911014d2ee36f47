//! Finds the tests of a value that another test may already have decided.
//!
//! ```text
//! f m | Just v <- m = v | Nothing <- m = 0          the guards cover `m` between them
//! g [] = 0; g xs = case xs of y : _ -> y            `xs` is not empty
//! ```
//!
//! It does not work out what is known, only whether anything may be. So it errs towards silence.

use rustc_hash::{FxHashMap, FxHashSet};
use sheer_patterns::{Siblings, Test as _};
use sheer_source::{Span, with_stack};

use super::{Test, Written, only_converts};
use crate::checker::Checker;
use crate::entities::{Global, TyCon};
use crate::typed::{Argument, Deconstruction, Local, Match, Pattern, Term, TermRef};

/// What tests values: the clauses of a match together, or one guard.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Site<'a> {
    Clauses(*const Match<'a>),
    Guard(*const Term<'a>),
}

/// Where a value comes from. The calls of one function are not told apart.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Origin {
    Local(Local),
    Global(Global),
    /// A field of the value with that number.
    Field(usize, Test, usize),
    Unknown(usize),
}

/// The number of a value, and a test that a site makes of it.
type Trial<'a> = (usize, Site<'a>, Test);

struct Survey<'c, 'a> {
    checker: &'c Checker<'a>,
    numbers: FxHashMap<Origin, usize>,
    /// By the number of each value, the tests made of it in the matches of `around`.
    tests: FxHashMap<usize, Vec<(Site<'a>, Test)>>,
    /// The matches around the current one, and the tests that each makes.
    around: Vec<(Span, Vec<Trial<'a>>)>,
    decided: FxHashSet<Site<'a>>,
}

/// The sites that may fail less often than their patterns show. Inner matches must come first.
pub fn find<'a>(checker: &Checker<'a>, matches: &[Written<'a>]) -> FxHashSet<Site<'a>> {
    let mut survey = Survey {
        checker,
        numbers: FxHashMap::default(),
        tests: FxHashMap::default(),
        around: Vec::new(),
        decided: FxHashSet::default(),
    };
    matches.iter().rev().for_each(|one| survey.written(one));
    survey.decided
}

impl<'a> Survey<'_, 'a> {
    fn written(&mut self, written: &Written<'a>) {
        let is_over = |(span, _): &mut (Span, _)| span.to(written.span) != *span;
        while let Some((_, tests)) = self.around.pop_if(is_over) {
            for (value, ..) in tests {
                self.tests.entry(value).or_default().pop();
            }
        }
        self.around.push((written.span, Vec::new()));
        self.rows(Site::Clauses(written.typed), written.typed);
        let (_, own) = self.around.last().expect("it was pushed above");
        let mut seen = FxHashSet::default();
        for &(value, site, test) in own {
            if seen.insert((value, site)) && is_decided(site, test, &self.tests[&value]) {
                self.decided.insert(site);
            }
        }
    }

    fn rows(&mut self, site: Site<'a>, matching: &Match<'a>) {
        for row in matching.rows {
            for (&pattern, &scrutinee) in row.patterns.iter().zip(matching.scrutinees) {
                self.against(site, pattern, scrutinee);
            }
            with_stack(|| self.guards(row.body));
        }
    }

    fn guards(&mut self, mut body: TermRef<'a>) {
        loop {
            body = match *body {
                Term::If(condition, rest, Term::Decline) => {
                    if let Term::Local(_) = condition {
                        let value = self.value(condition);
                        self.note(value, Site::Guard(body), self.truth());
                    }
                    rest
                }
                Term::Match(guards) if matches!(guards.otherwise, Term::Decline) => {
                    return self.rows(Site::Guard(body), guards);
                }
                Term::Let(.., rest)
                | Term::LetRec(_, rest)
                | Term::Seq(_, rest)
                | Term::Scoped(_, rest) => rest,
                _ => return,
            };
        }
    }

    fn truth(&self) -> Test {
        let truth = self.checker.library("True");
        let constructors = &self.checker.tycons[TyCon::BOOL].constructors;
        let index = constructors.iter().position(|one| one.global == truth);
        (self.checker).constructor_test(TyCon::BOOL, index.expect("`True` is a `Bool`"))
    }

    /// A pattern against a term, which may be a call of the pattern's own constructor.
    fn against(&mut self, site: Site<'a>, pattern: Pattern<'a>, term: TermRef<'a>) {
        if let Pattern::Constructor(parts) = pattern
            && let Some(fields) = self.fields(term, parts)
        {
            if self.checker.tycons[parts.tycon].constructors.len() > 1 {
                self.decided.insert(site);
            }
            for (&pattern, field) in parts.fields.iter().zip(fields) {
                with_stack(|| self.against(site, pattern, field));
            }
        } else {
            let value = self.value(term);
            self.pattern(site, pattern, value);
        }
    }

    /// The arguments of `term`, if it calls that constructor.
    fn fields(&self, term: TermRef<'a>, parts: &Deconstruction) -> Option<Vec<TermRef<'a>>> {
        let constructor = self.checker.tycons[parts.tycon].constructors[parts.index].global;
        let value = |argument: &Argument<'a>| match *argument {
            Argument::Value(value) => Some(value),
            _ => None,
        };
        match *term {
            Term::Global(global) if global == constructor => Some(Vec::new()),
            Term::Apply(&Term::Global(global), arguments) if global == constructor => {
                Some(arguments.iter().filter_map(value).collect())
            }
            _ => None,
        }
    }

    fn pattern(&mut self, site: Site<'a>, pattern: Pattern<'a>, value: usize) {
        with_stack(|| match pattern {
            Pattern::Bind(local, &inner) => {
                self.numbers.insert(Origin::Local(local), value);
                self.pattern(site, inner, value);
            }
            Pattern::Force(&inner) | Pattern::View(Term::Unwrap(_), &inner) => {
                self.pattern(site, inner, value)
            }
            Pattern::View(view, &inner) if only_converts(view) => self.pattern(site, inner, value),
            Pattern::Constructor(parts) => {
                let test = self.checker.constructor_test(parts.tycon, parts.index);
                self.note(value, site, test);
                for (index, &field) in parts.fields.iter().enumerate() {
                    let part = self.number(Origin::Field(value, test, index));
                    self.pattern(site, field, part);
                }
            }
            Pattern::Literal(literal, ..) => self.note(value, site, Test::Int(literal)),
            Pattern::Any | Pattern::View(..) => {}
        })
    }

    fn note(&mut self, value: usize, site: Site<'a>, test: Test) {
        if !matches!(test.siblings(), Siblings::Finite(1)) {
            self.tests.entry(value).or_default().push((site, test));
            let (_, own) = self.around.last_mut().expect("a test is in a match");
            own.push((value, site, test));
        }
    }

    fn value(&mut self, mut term: TermRef<'a>) -> usize {
        loop {
            term = match *term {
                Term::Local(local) => match self.checker.locals[local].definition {
                    Some(alias @ Term::Local(_)) => alias,
                    _ => return self.number(Origin::Local(local)),
                },
                Term::Global(global) => return self.number(Origin::Global(global)),
                Term::Open(package) => self.checker.packages[package].term,
                Term::Apply(inner, _) | Term::Cast(inner, _) | Term::Recursive(_, inner) => inner,
                _ => return self.number(Origin::Unknown(self.numbers.len())),
            };
        }
    }

    fn number(&mut self, origin: Origin) -> usize {
        let next = self.numbers.len();
        *self.numbers.entry(origin).or_insert(next)
    }
}

/// Whether other sites bear on `test`, given `all` the tests of its value, the outermost first.
fn is_decided<'a>(site: Site<'a>, test: Test, all: &[(Site<'a>, Test)]) -> bool {
    if let Site::Clauses(_) = site {
        return all[0].0 != site;
    }
    let tried: FxHashSet<_> = all.iter().map(|one| one.1).collect();
    all.iter().any(|one| one.0 != site && one.1 == test)
        || matches!(test.siblings(), Siblings::Finite(count) if count == tried.len())
}
