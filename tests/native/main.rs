//! What the cases cannot show: the machine code, the collector's counts, and the command's failures.

mod abstraction;
mod build_systems;
mod callbacks;
mod cliffs;
mod collector;
mod debugging;
mod failures;
mod foreign;
mod fusion;
mod generated;
mod haskell;
mod laziness;
mod libraries;
#[path = "../support/machine.rs"]
mod machine;
mod measure;
mod model;
mod numbers;
mod passes;
mod project;
mod runtime_build;
mod scale;
mod streams;
mod system;
#[path = "../support/template.rs"]
mod template;
mod toolchain;
mod units;
