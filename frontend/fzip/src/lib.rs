//! F-zip, Montagu and Rémy's calculus of open existential types, at work on Core.
//!
//! [`Reduction`] reduces a program step by step, as in their *A Logical Account of Type
//! Generativity*. [`to_f_zip`] and [`to_system_f`] are the translations of their *Towards a Simpler
//! Account of Modules and Generativity*. The compiler uses none of these, and the Core checker
//! checks all that they make. `docs/f-zip.md` describes them.

mod inspect;
mod rewrite;
mod step;
mod translate;

pub use step::{Progress, Reduction, Rule};
pub use translate::{to_f_zip, to_system_f};

type Outcome<T> = Result<T, sheer_source::Diagnostic>;
