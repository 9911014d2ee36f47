//! Laying a large program out in memory in the order in which passes read it.
//!
//! The simplifier builds functions on demand and among its own temporaries, so their blocks end up
//! scattered. Once they outgrow the cache, each pass would wait for every one.

use rayon::prelude::*;
use sheer_ir::{Function, Program};
use std::mem;

/// About as many functions as the cache holds.
const CACHED: usize = 16_384;

/// Moves the functions, and changes nothing else.
pub fn restore(program: &mut Program) {
    if program.functions.len() <= CACHED {
        return;
    }
    let order = program.reachable();
    let in_order = order.par_iter().with_min_len(CACHED / 4);
    let mut bodies: Vec<Function> = in_order
        .map(|&func| program.functions[func].clone())
        .collect();
    for (&func, body) in order.iter().zip(&mut bodies) {
        mem::swap(&mut program.functions[func], body);
    }
    rayon::spawn(move || drop(bodies));
}
