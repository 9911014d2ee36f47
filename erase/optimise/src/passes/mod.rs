//! The passes, a file or a folder each. A new one is also listed, and given its turn, in `lib.rs`.

pub mod arity;
pub mod backpatching;
pub mod common_functions;
pub mod contify;
pub mod full_laziness;
pub mod fusion;
pub mod layout;
pub mod loops;
pub mod modulo_cons;
pub mod monomorphise;
pub mod poly_equal;
pub mod redundant_tests;
pub mod register_promotion;
pub mod scalar_replacement;
pub mod simplify;
pub mod sink;
pub mod specialise_groups;
pub mod static_arguments;
pub mod thunks;
pub mod unroll;
pub mod useless_parameters;
pub mod worker_wrapper;
