//! Why the checker refuses a program: it is wrong, or only too big.

use sheer_source::{Diagnostic, Nesting};

/// The title of the error for types that outgrow their limits.
pub const TOO_LARGE: &str = "the types here grow too large";

/// What sort of fault a refused program has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum RefusalKind {
    /// It breaks a rule of Core. If a front end made it, that front end is at fault.
    IllFormed,
    /// It nests too deeply, or its types grow too large. A correct front end may cause that.
    BeyondLimits,
}

/// An error of the checker's, with its kind.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Refusal {
    /// What sort of fault it is.
    pub kind: RefusalKind,
    /// What to tell the user.
    pub diagnostic: Diagnostic,
}

/// Whether an error says only that a program is beyond Core's limits.
///
/// A bare [`Diagnostic`] can be known only by its title. Prefer the [`Refusal::kind`] that
/// [`check_or_classify`](crate::check_or_classify) gives.
pub fn is_beyond_limits(error: &Diagnostic) -> bool {
    [TOO_LARGE, Nesting::TOO_DEEP].contains(&error.title.as_str())
}
