//! Kernels: counted loops over vectors of 128 bits.
//!
//! A kernel is one operation on ordinary operands, so no other pass sees a vector, and none is live at
//! a safepoint. Its first operand is how many iterations it does: a positive multiple of its batch.
//! Each lane stands for one iteration. A lane of eight bytes holds a number as a register does, and a
//! narrower one the low bits of an integer.

use super::{Arithmetic, Comparison, FloatOp, Rep};
use cranelift_entity::{PrimaryMap, entity_impl};
use std::fmt::{self, Display, Formatter};

/// One of a program's kernels.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct KernelId(u32);
entity_impl!(KernelId, "kernel");

/// A value in a kernel.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Vector(u32);
entity_impl!(Vector, "x");

/// The elements at `start + offset + iteration`. The array and the start are indices of operands.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "the formula names them")]
pub struct Elements {
    pub array: usize,
    pub start: usize,
    pub offset: i32,
}

/// An operation on each lane.
#[derive(Clone, Copy, Debug)]
#[allow(missing_docs, reason = "each variant says what its fields are")]
pub enum VectorOp {
    /// The operand with this index.
    Splat(usize),
    /// `start + step * iteration`, for the operands with these indices.
    Ramp {
        start: usize,
        step: usize,
    },
    Load(Elements),
    Store(Elements, Vector),
    /// A sum, a difference, a product of 16 or 32 bits, or a logical operation.
    Int(Arithmetic, Vector, Vector),
    ShiftLeft(Vector, u8),
    /// It shifts in zeros.
    ShiftRight(Vector, u8),
    /// On floats as wide as the lanes. An operation with one operand has it twice.
    Float(FloatOp, Vector, Vector),
    /// A mask: all ones or all zeros.
    Compare {
        comparison: Comparison,
        is_signed: bool,
        operands: [Vector; 2],
    },
    /// By a mask, the second or the third.
    Select(Vector, Vector, Vector),
}

/// An associative and commutative operation on integers.
#[derive(Clone, Copy, PartialEq, Debug)]
#[allow(missing_docs, reason = "the names say it")]
pub enum Reduction {
    Arithmetic(Arithmetic),
    Minimum,
    Maximum,
}

impl Reduction {
    /// The total of nothing.
    pub fn identity(self) -> i64 {
        match self {
            Reduction::Arithmetic(Arithmetic::And) => -1,
            Reduction::Arithmetic(_) => 0,
            Reduction::Minimum => i64::MAX >> 1,
            Reduction::Maximum => i64::MIN >> 1,
        }
    }
}

/// What a kernel gives: the total of a vector over all iterations. Narrow lanes can only be added.
#[derive(Clone, Copy, Debug)]
pub struct Total {
    /// How it is totalled.
    pub reduction: Reduction,
    /// What is totalled.
    pub vector: Vector,
    /// Whether narrow lanes have a sign.
    pub is_signed: bool,
}

/// A kernel.
#[derive(Clone, Debug)]
pub struct Kernel {
    /// The size of a lane.
    pub lane_bytes: u32,
    /// What it takes.
    pub operands: Vec<Rep>,
    /// Its body, in order.
    pub vectors: PrimaryMap<Vector, VectorOp>,
    /// Without one it gives zero.
    pub total: Option<Total>,
}

impl Kernel {
    /// The size of a vector.
    pub const VECTOR_BYTES: u32 = 16;
    /// How many times the body runs for each test of the counter.
    pub const UNROLLED: u32 = 2;

    /// One that does nothing.
    pub fn new(lane_bytes: u32) -> Self {
        Self {
            lane_bytes,
            operands: Vec::new(),
            vectors: PrimaryMap::new(),
            total: None,
        }
    }

    /// How many iterations one run of the body does.
    pub fn lanes(&self) -> u32 {
        Self::VECTOR_BYTES / self.lane_bytes
    }

    /// How many it does for each test of the counter.
    pub fn batch(&self) -> u32 {
        Self::UNROLLED * self.lanes()
    }
}

impl Display for Kernel {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        writeln!(f, "{} lanes", self.lanes())?;
        for (vector, op) in &self.vectors {
            writeln!(f, "    {vector} = {op:?}")?;
        }
        (self.total.iter()).try_for_each(|total| writeln!(f, "    {total:?}"))
    }
}
