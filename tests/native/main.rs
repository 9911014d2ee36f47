//! What the cases cannot show: the machine code, the collector's counts, and the command's failures.

mod abstraction;
mod collector;
mod failures;
mod laziness;
#[path = "../support/machine.rs"]
mod machine;
mod measure;
mod model;
mod passes;
mod project;
mod scale;
mod system;
