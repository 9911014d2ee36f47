//! The analyses that only the optimiser needs. The rest are in [`sheer_ir::analysis`].

pub mod flow;
pub mod known_code;
pub mod occurrences;
pub mod ranges;
pub mod recursion;
pub mod streams;
pub mod survivors;
