//! The analyses that only the optimiser needs. The rest are in [`sheer_ir::analysis`].

pub mod flow;
pub mod recursion;
pub mod survivors;
