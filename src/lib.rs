//! Sheer: a native compiler for calculi with existential types.
