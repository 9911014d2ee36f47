//! Type inference, after Eisenberg, Duboc, Weirich and Lee, *Type Inference for First-Class
//! Existential Types*. Each part has its own state, and calls only those below it.
//!
//! | Part | Does |
//! |---|---|
//! | `reach` | finds what `main` may reach, so that no more of the library is inferred |
//! | `driver` | takes the top-level bindings and instances one at a time, and gathers the errors |
//! | `rules` | the typing rules, which turn a resolved tree into a typed one |
//! | `solve` | solves wanted class constraints from givens and instances |
//! | `unify` | makes types equal, up to given equations and the sameness of packages |

mod driver;
mod reach;
mod rules;
mod scopes;
mod solve;
mod unify;

use sheer_source::Diagnostic;

use self::driver::Driver;
pub use self::driver::Survey;
pub use self::rules::Crossing;
use crate::symbols::Global;
use crate::types::Types;
use crate::{Context, Extent, resolved, typed};

/// Checks every module that is not the library's, or gives the errors in the order of the source.
pub fn program<'a>(
    cx: Context<'a>,
    types: Types<'a>,
    program: &resolved::Program<'a>,
    roots: &[Global],
    extent: Extent,
) -> Result<typed::Program<'a>, Vec<Diagnostic>> {
    let mut driver = Driver::new(cx, types, program);
    let main = driver.check_program(program).map_err(|mut errors| {
        errors.sort_by_key(|error| (error.span() == sheer_source::Span::NONE, error.span()));
        errors.dedup();
        errors
    })?;
    reach::close(driver, main, roots, extent).map_err(|error| vec![error])
}
