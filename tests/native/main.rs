//! What the cases cannot show: the machine code, the collector's counts, and the command's failures.

mod abstraction;
mod collector;
mod failures;
#[path = "../support/machine.rs"]
mod machine;
mod laziness;
mod measure;
mod model;
mod passes;
mod project;
mod scale;
mod system;
