//! The translations between closed and open existentials: section 4 of Montagu and Rémy,
//! *Towards a Simpler Account of Modules and Generativity*.

mod close;
mod defining;
mod early;
mod hoist;
mod names;
mod open;
mod transparent;

use sheer_core::{Checked, Program, Typing, check};
use sheer_source::{Diagnostic, Span};

use crate::Outcome;
use crate::rewrite::with_fresh_binders;
pub(crate) use open::witnesses;

/// The program with `new`, `open [a]`, `exists` and `witness` for its `pack`s and `unpack`s.
/// Those in a term that a type projects from have to stay.
pub fn to_f_zip(checked: &Checked) -> Result<Checked, Diagnostic> {
    let mut program = with_fresh_binders(checked);
    let typing = Typing::of(&mut program)?;
    open::expand(&mut program, &typing);
    check(program).map_err(|refusal| untranslatable("F-zip", refusal))
}

/// The program with `pack` and `unpack` for its `open [a]`s, `witness`es and `exists`es, and with a
/// `new` only for what an `axiom` defines. Some programs that use a type before it is opened have
/// no such form, and are refused.
pub fn to_system_f(checked: &Checked) -> Result<Checked, Diagnostic> {
    let mut program = with_fresh_binders(checked);
    close_existentials(program.clone()).or_else(|_| {
        transparent::reveal_witnesses(&mut program)?;
        close_existentials(program)
    })
}

fn close_existentials(mut program: Program) -> Outcome<Checked> {
    let refused = |refusal| untranslatable("System F", refusal);
    hoist::flatten(&mut program)?;
    let typing = Typing::of(&mut program).map_err(refused)?;
    close::translate(&mut program, &typing)?;
    check(program).map_err(refused)
}

fn untranslatable(calculus: &str, refusal: Diagnostic) -> Diagnostic {
    Diagnostic::error(format!("the translation to {calculus} does not cover this"))
        .at(refusal.span())
        .with_note(format!(
            "the checker refuses what it makes: {}",
            refusal.title
        ))
}

fn no_system_f(why: &str, span: Span) -> Diagnostic {
    Diagnostic::error(format!("this has no translation to System F: {why}")).at(span)
}
