//! Facts about a program that several passes, or the code generator, need.

mod callees;
mod census;
mod components;
mod constructions;
mod dominators;
mod free;
mod loops;
mod selectors;

/// The fewest functions that are worth handing to another core.
pub const BATCH: usize = 512;

pub use callees::Callees;
pub use census::Census;
pub use components::{Partition, strongly_connected};
pub use constructions::{Construction, Constructions};
pub use dominators::Dominators;
pub use free::{components, free_vars, free_vars_among, mentions};
pub use loops::Loops;
pub use selectors::Selector;
