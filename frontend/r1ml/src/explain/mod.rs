//! Puts errors and signatures into the user's own words.
//!
//! An [`Explainer`] reads what is known at one place in the program. It decides nothing and
//! reports nothing: it only gives text.

mod description;
mod mismatch;
mod names;
mod naming;
mod notes;
mod provenance;
mod signature;

use crate::load::Files;
use crate::symbols::{Context, Symbols};
use crate::types::{TypeVariable, Types};
pub use provenance::Provenance;

pub struct Explainer<'a, 'e> {
    pub types: &'e mut Types<'a>,
    pub symbols: &'e Symbols<'a>,
    pub files: &'e Files<'a>,
    pub provenance: &'e Provenance<'a>,
    /// The place, whose names the text uses.
    pub context: Context<'a>,
    /// The type variables of the enclosing functions whose types recursive calls have assumed.
    pub recursion_parameters: Vec<TypeVariable<'a>>,
    /// Whether the text will be dropped, so that no time should go into naming types.
    pub is_terse: bool,
}
