//! Small-step reduction of typed terms.
//!
//! Each step splits the program into an evaluation context and a redex, rewrites the redex in
//! place, and has the Core checker check the whole program again. So progress and preservation
//! are tested at every step of every run.

mod context;
mod conversions;
mod coverage;
mod extrusion;
mod projections;
mod redexes;
mod rule;

use sheer_core::eval::{Ending, MemoryHost};
use sheer_core::{Checked, Program, Term, TermKind, Typing};
use sheer_source::{Diagnostic, Span};

use crate::Outcome;
use crate::inspect::subterms;
use crate::rewrite::with_fresh_binders;
use context::Focus;
pub use projections::unquotable;
pub use rule::Rule;

/// A program on its way to a result.
pub struct Reduction {
    program: Program,
    typing: Typing,
    host: MemoryHost,
}

/// What came of trying one more step.
#[derive(Debug)]
pub enum Progress {
    /// The program took a step by this rule, and printed these bytes.
    Step(Rule, Vec<u8>),
    /// The program is a result, or has failed as it does in the interpreter.
    End(Ending),
}

/// Why a redex was not contracted.
enum Stop {
    Refused(Diagnostic),
    Failed(Ending),
}

type Stepping<T> = Result<T, Stop>;

impl From<Diagnostic> for Stop {
    fn from(error: Diagnostic) -> Stop {
        Stop::Refused(error)
    }
}

impl Reduction {
    /// Starts on a program, unless it has a form for which there are no rules.
    pub fn new(checked: &Checked) -> Result<Reduction, Diagnostic> {
        coverage::require(checked.program())?;
        let mut program = with_fresh_binders(checked);
        coverage::split_lists(&mut program);
        Ok(Reduction {
            typing: Typing::of(&mut program).map_err(projections::changed_type)?,
            program,
            host: MemoryHost::default(),
        })
    }

    /// The program as it is now.
    pub fn program(&self) -> &Program {
        &self.program
    }

    /// Takes one step. After an error or the end, there are no more to take.
    pub fn step(&mut self) -> Result<Progress, Diagnostic> {
        let Some(focus) = self.focus() else {
            return Ok(Progress::End(Ending::Exit(0)));
        };
        let (redex, stepped) = match self.projected_around(&focus) {
            Some(place) => self.name_projected(&focus.path[..=place])?,
            None => (focus.redex(), self.contract(&focus)),
        };
        let rule = match stepped {
            Ok(rule) => rule,
            Err(Stop::Failed(ending)) => return Ok(Progress::End(ending)),
            Err(Stop::Refused(error)) => return Err(error),
        };
        self.check_again(redex, rule)?;
        Ok(Progress::Step(rule, std::mem::take(&mut self.host.output)))
    }

    fn contract(&mut self, focus: &Focus) -> Stepping<Rule> {
        match (&self.program[focus.redex()], focus.result) {
            (TermKind::New { .. }, _) => self.erase(focus.redex()),
            (TermKind::Exists { .. }, _) => self.clear_package(focus.redex()),
            (_, Some(result)) => Ok(self.extrude(focus.redex(), result)),
            (_, None) => self.redex(focus.redex()),
        }
    }

    /// Subject reduction: the program checks, and what replaced the redex has the redex's type.
    fn check_again(&mut self, redex: Term, rule: Rule) -> Outcome<()> {
        let before = self.typing.type_of(redex);
        let refusal = match Typing::of(&mut self.program) {
            Ok(typing) if typing.type_of(redex) == before => {
                self.typing = typing;
                return Ok(());
            }
            Ok(typing) => {
                let [before, after] = self.program.show_types([before, typing.type_of(redex)]);
                Diagnostic::error(format!("`{before}` has become `{after}`"))
            }
            Err(refusal) => refusal,
        };
        let terms = subterms(&self.program, self.program.body);
        if terms.into_iter().any(|term| self.typing.is_projected(term)) {
            return Err(projections::changed_type(refusal));
        }
        let title = format!(
            "compiler bug: the rule {rule} broke the program: {}",
            refusal.title
        );
        Err(Diagnostic { title, ..refusal })
    }

    fn span(&self, term: Term) -> Span {
        self.program.span(term)
    }
}

/// Refuses, by name, something for which there is no rule.
fn not_covered(what: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("stepping does not cover {what}"))
        .at(span)
        .with_hint("`sheer eval` runs every program")
}
