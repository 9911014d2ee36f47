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

use super::{Test, only_converts};
use crate::symbols::{Global, TyCon};
use crate::typed::{
    Argument, Deconstruction, Local, Match, Pattern, Program, Term, TermRef, Written,
};

/// What tests values: the clauses of a match together, or one guard, by where it is written.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Site {
    Clauses(Span),
    Guard(Span),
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
type Trial = (usize, Site, Test);

struct Survey<'c, 'a> {
    typed: &'c Program<'a>,
    numbers: FxHashMap<Origin, usize>,
    /// By the number of each value, the tests made of it in the matches of `around`.
    tests: FxHashMap<usize, Vec<(Site, Test)>>,
    /// The matches around the current one, and the tests that each makes.
    around: Vec<(Span, Vec<Trial>)>,
    decided: FxHashSet<Site>,
}

/// The sites that may fail less often than their patterns show. Inner matches must come first.
pub fn find<'a>(typed: &Program<'a>, matches: &[Written<'a>]) -> FxHashSet<Site> {
    let mut survey = Survey {
        typed,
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
        let is_over = |(span, _): &mut (Span, _)| span.to(written.typed.span) != *span;
        while let Some((_, tests)) = self.around.pop_if(is_over) {
            for (value, ..) in tests {
                self.tests.entry(value).or_default().pop();
            }
        }
        self.around.push((written.typed.span, Vec::new()));
        self.rows(Site::Clauses(written.typed.span), written.typed);
        let (_, own) = self.around.last().expect("it was pushed above");
        let mut seen = FxHashSet::default();
        for &(value, site, test) in own {
            if seen.insert((value, site)) && is_decided(site, test, &self.tests[&value]) {
                self.decided.insert(site);
            }
        }
    }

    fn rows(&mut self, site: Site, matching: &Match<'a>) {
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
                Term::If(condition, rest, Term::FallThrough, _) => {
                    if let Term::Local(_) = condition {
                        let value = self.value(condition);
                        self.note(value, Site::Guard(body.span()), self.truth());
                    }
                    rest
                }
                Term::Match(guards) if matches!(guards.otherwise, Term::FallThrough) => {
                    return self.rows(Site::Guard(body.span()), guards);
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
        let symbols = self.typed.cx.symbols;
        Test::constructor(
            symbols,
            TyCon::BOOL,
            symbols.owner(symbols.library("True")).1,
        )
    }

    /// A pattern against a term, which may be a call of the pattern's own constructor.
    fn against(&mut self, site: Site, pattern: Pattern<'a>, term: TermRef<'a>) {
        if let Pattern::Constructor(parts) = pattern
            && let Some(fields) = self.fields(term, parts)
        {
            if self.typed.cx.symbols[parts.tycon].constructors.len() > 1 {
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
        let constructor = self.typed.cx.symbols[parts.tycon].constructors[parts.index].global;
        let value = |argument: &Argument<'a>| match *argument {
            Argument::Value(value) => Some(value),
            _ => None,
        };
        match *term {
            Term::Global(global) if global == constructor => Some(Vec::new()),
            Term::Apply(&Term::Global(global), arguments, _) if global == constructor => {
                Some(arguments.iter().filter_map(value).collect())
            }
            _ => None,
        }
    }

    fn pattern(&mut self, site: Site, pattern: Pattern<'a>, value: usize) {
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
                let test = Test::constructor(self.typed.cx.symbols, parts.tycon, parts.index);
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

    fn note(&mut self, value: usize, site: Site, test: Test) {
        if !matches!(test.siblings(), Siblings::Finite(1)) {
            self.tests.entry(value).or_default().push((site, test));
            let (_, own) = self.around.last_mut().expect("a test is in a match");
            own.push((value, site, test));
        }
    }

    fn value(&mut self, mut term: TermRef<'a>) -> usize {
        loop {
            term = match *term {
                Term::Local(local) => match self.typed.tables.locals[local].definition {
                    Some(alias @ Term::Local(_)) => alias,
                    _ => return self.number(Origin::Local(local)),
                },
                Term::Global(global) => return self.number(Origin::Global(global)),
                Term::Open(package) => self.typed.tables.packages[package].term,
                Term::Apply(inner, ..) | Term::Cast(inner, _) | Term::Recursive(_, inner) => inner,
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
fn is_decided(site: Site, test: Test, all: &[(Site, Test)]) -> bool {
    if let Site::Clauses(_) = site {
        return all[0].0 != site;
    }
    let tried: FxHashSet<_> = all.iter().map(|one| one.1).collect();
    all.iter().any(|one| one.0 != site && one.1 == test)
        || matches!(test.siblings(), Siblings::Finite(count) if count == tried.len())
}
