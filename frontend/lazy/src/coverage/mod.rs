//! Warns of the values that a match misses, with an example, and of clauses that it never reaches.
//!
//! It runs once types are solved, on the decision trees of `sheer_patterns`. Those know nothing of
//! equalities or of what a view computes, so a case is called missing only if neither plays a part.
//! Nor do they know what other matches and guards have found, which `retests.rs` allows for.

mod retests;

use rustc_hash::FxHashSet;
use sheer_patterns::{Arm, Example, Form, Patterns, Plan, Siblings};
use sheer_source::{Diagnostic, with_stack};

use self::retests::Site;
use crate::resolved::Matches;
use crate::symbols::{Flavour, Symbols, TyCon};
use crate::syntax::ast::is_operator;
use crate::typed::{Argument, Local, Match, Pattern, Program, Term, TermRef, Written};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Test {
    /// Its fields are the patterns of a clause.
    Parameters,
    Constructor {
        tycon: TyCon,
        index: usize,
        siblings: usize,
    },
    Int(i64),
    Char(i64),
}

impl Test {
    fn constructor(symbols: &Symbols, tycon: TyCon, index: usize) -> Test {
        let siblings = symbols[tycon].constructors.len();
        Test::Constructor {
            tycon,
            index,
            siblings,
        }
    }
}

impl sheer_patterns::Test for Test {
    fn siblings(&self) -> Siblings {
        match *self {
            Test::Parameters => Siblings::Finite(1),
            Test::Constructor { siblings, .. } => Siblings::Finite(siblings),
            Test::Int(_) | Test::Char(_) => Siblings::Infinite,
        }
    }
}

/// The patterns of one match, as far as they are understood.
#[derive(Default)]
struct Matrix {
    patterns: Patterns<Test>,
    /// Whether the current row may fail for a reason that its pattern does not show.
    is_guarded: bool,
    /// Whether the rows may cover more than their patterns show.
    is_inexact: bool,
}

/// The warnings about every match that the program wrote, in the order of the source.
pub fn warnings(typed: &mut Program) -> Vec<Diagnostic> {
    Coverage { typed }.warnings()
}

struct Coverage<'c, 'a> {
    typed: &'c mut Program<'a>,
}

impl<'a> Coverage<'_, 'a> {
    fn warnings(&mut self) -> Vec<Diagnostic> {
        let (matches, mut warnings) = (std::mem::take(&mut self.typed.written), Vec::new());
        let decided = retests::find(self.typed, &matches);
        for written in &matches {
            let (hopeful, is_inexact) = self.plan(written.typed, &decided);
            if let Some(example) = hopeful.missing()
                && !is_inexact
                && !decided.contains(&Site::Clauses(written.typed.span))
                && !self.involves_equalities(&example)
            {
                warnings.push(self.missing(written, &example));
            }
            let (plan, _) = self.plan(written.typed, &FxHashSet::default());
            for (arm, clause) in written.syntax.clauses.iter().enumerate() {
                if plan.uses(arm) == 0 {
                    let warning = Diagnostic::warning("this clause is never reached");
                    warnings.push(warning.with_label(clause.span, "those above it match first"));
                }
            }
        }
        warnings.sort_by_key(Diagnostic::span);
        warnings.dedup();
        warnings
    }

    /// The guards that are `trusted` are taken to succeed.
    fn plan(&mut self, matching: &Match<'a>, trusted: &FxHashSet<Site>) -> (Plan<Test>, bool) {
        let (mut matrix, mut arms) = (Matrix::default(), Vec::new());
        matrix.is_inexact = matching.rows.is_empty();
        for row in matching.rows {
            matrix.is_guarded = self.may_fall_through(row.body, trusted);
            let pattern = self.with_fields(&mut matrix, Test::Parameters, row.patterns);
            let guarded = matrix.is_guarded;
            arms.push(Arm { pattern, guarded });
        }
        (matrix.patterns.compile(&arms), matrix.is_inexact)
    }

    fn may_fall_through(&mut self, mut body: TermRef<'a>, trusted: &FxHashSet<Site>) -> bool {
        let truths = ["otherwise", "True"].map(|name| self.typed.cx.symbols.library(name));
        let is_true = |term: TermRef| matches!(term, Term::Global(one) if truths.contains(one));
        loop {
            let is_trusted = trusted.contains(&Site::Guard(body.span()));
            body = match *body {
                Term::If(guard, rest, Term::FallThrough, _) if is_trusted || is_true(guard) => rest,
                Term::Match(guard) if is_trusted => guard.rows[0].body,
                Term::If(_, _, Term::FallThrough, _) => return true,
                Term::Match(guards) if matches!(guards.otherwise, Term::FallThrough) => {
                    return with_stack(|| self.plan(guards, trusted).0.missing().is_some());
                }
                Term::Let(.., rest)
                | Term::LetRec(_, rest)
                | Term::Seq(_, rest)
                | Term::Scoped(_, rest) => rest,
                _ => return false,
            };
        }
    }

    fn with_fields(
        &mut self,
        matrix: &mut Matrix,
        test: Test,
        fields: &[Pattern<'a>],
    ) -> sheer_patterns::Pattern {
        let field = |&field: &Pattern<'a>| with_stack(|| self.describe(matrix, field));
        let fields = fields.iter().map(field).collect();
        matrix.patterns.add(Form::Test(test, fields))
    }

    fn describe(
        &mut self,
        matrix: &mut Matrix,
        mut pattern: Pattern<'a>,
    ) -> sheer_patterns::Pattern {
        loop {
            pattern = match pattern {
                Pattern::Any => return matrix.patterns.add(Form::Any),
                Pattern::Bind(local, Pattern::View(Term::Unwrap(_), field)) => {
                    let test = self.newtype_of(local);
                    return self.with_fields(matrix, test, &[**field]);
                }
                Pattern::Bind(_, &inner) | Pattern::Force(&inner) => inner,
                Pattern::Constructor(parts) => {
                    let test = Test::constructor(self.typed.cx.symbols, parts.tycon, parts.index);
                    return self.with_fields(matrix, test, parts.fields);
                }
                Pattern::Literal(value, ty, _) => match self.typed.types.head(ty) {
                    Some(TyCon::INT) => return self.with_fields(matrix, Test::Int(value), &[]),
                    Some(TyCon::CHAR) => return self.with_fields(matrix, Test::Char(value), &[]),
                    _ => {
                        matrix.is_guarded = true;
                        Pattern::Any
                    }
                },
                Pattern::View(view, &inner) if only_converts(view) => inner,
                Pattern::View(..) => {
                    (matrix.is_guarded, matrix.is_inexact) = (true, true);
                    Pattern::Any
                }
            };
        }
    }

    fn newtype_of(&mut self, local: Local) -> Test {
        let tycon = self.typed.types.head(self.typed.tables.locals[local].ty);
        Test::constructor(
            self.typed.cx.symbols,
            tycon.expect("it was matched as a newtype"),
            0,
        )
    }

    /// Whether the example has a constructor of a GADT, which its type may rule out.
    fn involves_equalities(&self, example: &Example<Test>) -> bool {
        let (test, fields) = outermost(example);
        if let Some(Test::Constructor { tycon, .. }) = test {
            let mut constructors = self.typed.cx.declarations[tycon].constructors.iter();
            if constructors.any(|info| info.refined().next().is_some()) {
                return true;
            }
        }
        with_stack(|| fields.iter().any(|field| self.involves_equalities(field)))
    }

    fn missing(&self, written: &Written<'a>, example: &Example<Test>) -> Diagnostic {
        let Matches { clauses, what, .. } = written.syntax;
        let (_, parameters) = outermost(example);
        let is_nested = what != "case";
        let shown: Vec<_> = (parameters.iter())
            .map(|parameter| self.example(parameter, is_nested))
            .collect();
        let title = match shown.join(" ") {
            shown if shown.is_empty() => "every guard here may be false".into(),
            shown => format!("no pattern matches `{shown}`"),
        };
        let warning = Diagnostic::warning(title).at(written.typed.span);
        let mut bodies = clauses.iter().flat_map(|clause| clause.bodies);
        match !parameters.is_empty() && bodies.any(|body| !body.guards.is_empty()) {
            true => warning.with_note("a clause is not counted if all its guards may be false"),
            false => warning,
        }
    }

    /// A pattern for the example, in parentheses if it needs them as an argument and `is_nested`.
    fn example(&self, example: &Example<Test>, is_nested: bool) -> String {
        let (Some(test), fields) = outermost(example) else {
            return "_".into();
        };
        let field = |index, is_nested| {
            with_stack(|| self.example(fields.get(index).unwrap_or(&Example::Any), is_nested))
        };
        let compound = match test {
            Test::Parameters => unreachable!("it is only at the root"),
            Test::Int(value) if value >= 0 => return value.to_string(),
            Test::Int(value) => value.to_string(),
            Test::Char(code) => return show_char(code as u32),
            Test::Constructor { tycon, index, .. } => {
                let info = self.typed.cx.declarations[tycon].constructors[index];
                let (name, places) = (
                    self.typed.cx.symbols[info.global].name.name,
                    0..info.fields.len(),
                );
                match (self.typed.cx.symbols[tycon].flavour, places.len()) {
                    (Flavour::Tuple, _) => {
                        let parts: Vec<_> = places.map(|at| field(at, false)).collect();
                        return format!("({})", parts.join(", "));
                    }
                    (_, 0) if tycon == TyCon::LIST => return "[]".into(),
                    (_, 0) => return name.into(),
                    _ if tycon == TyCon::LIST => {
                        format!("{} : {}", field(0, true), field(1, false))
                    }
                    (_, 2) if is_operator(name) => {
                        format!("{} {name} {}", field(0, true), field(1, true))
                    }
                    _ => places.fold(name.into(), |text, at| {
                        format!("{text} {}", field(at, true))
                    }),
                }
            }
        };
        match is_nested {
            true => format!("({compound})"),
            false => compound,
        }
    }
}

/// Whether a view is its value under another type.
fn only_converts(view: TermRef) -> bool {
    let is_erased = |argument: &Argument| matches!(argument, Argument::Type(_) | Argument::Dict(_));
    match *view {
        Term::Local(_) | Term::Open(_) => true,
        Term::Cast(inner, _) => only_converts(inner),
        Term::Apply(inner, arguments, _) => arguments.iter().all(is_erased) && only_converts(inner),
        _ => false,
    }
}

/// A test that the example passes, and those of its fields that matter.
fn outermost(example: &Example<Test>) -> (Option<Test>, &[Example<Test>]) {
    match example {
        Example::Any => (None, &[]),
        Example::Passing(test, fields) => (Some(*test), fields),
        Example::Failing(tests) => (Some(untried(tests)), &[]),
    }
}

/// The first sibling of `tests` that is not among them.
fn untried(tests: &[Test]) -> Test {
    let sibling = |index: usize| match tests[0] {
        Test::Constructor {
            tycon, siblings, ..
        } => Test::Constructor {
            tycon,
            index,
            siblings,
        },
        Test::Char(_) => Test::Char(i64::from(b'a') + index as i64),
        _ => Test::Int(index as i64),
    };
    let tried: FxHashSet<_> = tests.iter().collect();
    let mut siblings = (0..=tests.len()).map(sibling);
    (siblings.find(|test| !tried.contains(test))).expect("there are more siblings than tests")
}

fn show_char(code: u32) -> String {
    match char::from_u32(code) {
        Some(letter @ ('\n' | '\t' | ' '..='~')) => format!("{letter:?}"),
        _ => format!("'\\{code}'"),
    }
}
