//! The operations. None of them checks its operands: erasure puts a test before each that needs one.

use super::kernel::KernelId;
use super::{Atom, CType, Family, Local, MachineOp, Narrow, Rep, Service, Shape, Shapes};

/// What may be done with an operation, from the most freedom to the least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Effect {
    /// It may be shared, dropped or run early.
    None,
    /// It may be shared, dropped or run late, but needs the tests and calls before it.
    Guarded,
    /// It makes an object that can be told from any other. It may be dropped or run late.
    Creates,
    /// It reads mutable state. It may be dropped.
    Reads,
    /// It must run where it stands.
    Writes,
}

/// An operation on two integers.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[allow(missing_docs, reason = "each is the Core primitive of that name")]
pub enum Arithmetic {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    FloorDiv,
    Mod,
    And,
    Or,
    Xor,
    Shl,
    Shr,
}

impl Arithmetic {
    /// Whether its second operand must not be zero.
    pub fn divides(self) -> bool {
        matches!(self, Self::Div | Self::Rem | Self::FloorDiv | Self::Mod)
    }

    /// Its result on two constants, unless it divides by zero.
    pub fn fold(self, a: i64, b: i64) -> Option<i64> {
        let wide = match self {
            Self::Add => a + b,
            Self::Sub => a - b,
            Self::Mul => a.wrapping_mul(b),
            Self::Div => a.checked_div(b)?,
            Self::Rem => a.checked_rem(b)?,
            Self::FloorDiv => (a - Self::Mod.fold(a, b)?) / b,
            Self::Mod => (a.checked_rem(b)? + b) % b,
            Self::And => a & b,
            Self::Or => a | b,
            Self::Xor => a ^ b,
            Self::Shl => a.wrapping_shl(b as u32),
            Self::Shr => a.wrapping_shr(b as u32),
        };
        Some(wide << 1 >> 1)
    }

    /// Its result, if the second operand alone says what that is.
    pub fn identity(self, a: Atom, b: i64) -> Option<Atom> {
        use Arithmetic::*;
        match (self, b) {
            (Add | Sub | Or | Xor | Shl | Shr, 0) | (Mul | Div | FloorDiv, 1) | (And, -1) => {
                Some(a)
            }
            (Mul | And, 0) | (Rem | Mod, 1 | -1) => Some(Atom::Int(0)),
            _ => None,
        }
    }
}

/// A comparison, which gives 0 or 1.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Comparison {
    /// The same word: equal integers, or one object.
    Same,
    /// Less, as signed integers.
    Less,
    /// Less or equal, as signed integers.
    AtMost,
    /// Less, as unsigned integers: a bounds check in one test.
    Below,
    /// Equal floats.
    FloatEqual,
    /// Less, as floats.
    FloatLess,
    /// Less or equal, as floats.
    FloatAtMost,
}

impl Comparison {
    /// Its result on two constants, if it is one of integers.
    pub fn fold(self, a: i64, b: i64) -> Option<bool> {
        match self {
            Self::Same => Some(a == b),
            Self::Less => Some(a < b),
            Self::AtMost => Some(a <= b),
            Self::Below => Some((a as u64) < b as u64),
            Self::FloatEqual | Self::FloatLess | Self::FloatAtMost => None,
        }
    }
}

/// An operation that gives a raw float from one or two.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[allow(missing_docs, reason = "each is the IEEE operation of that name")]
pub enum FloatOp {
    Add,
    Sub,
    Mul,
    Div,
    Neg,
    Abs,
    Sqrt,
    Floor,
    Ceil,
    Trunc,
    Nearest,
    Copysign,
}

/// An operation on integers of any size, each of which is a word if it fits one. It is done in line
/// if the operands and the result are words, and otherwise by the runtime.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
#[allow(missing_docs, reason = "each is the Core primitive of that name")]
pub enum IntegerOp {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    FloorDiv,
    Mod,
    And,
    Or,
    Xor,
    Eq,
    Lt,
    Le,
    ToInt,
}

impl IntegerOp {
    /// Whether its result may be a new object.
    pub fn allocates(self) -> bool {
        !matches!(self, Self::Eq | Self::Lt | Self::Le | Self::ToInt)
    }
}

/// What an indexed object holds.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Element {
    /// The words of an array.
    Word,
    /// The raw floats of an array.
    Float,
    /// The raw bits of an array.
    Bits,
    /// The integers of an array, each in as few bytes as its type needs.
    Packed(Narrow),
    /// The mutable contents of bytes.
    Byte,
    /// The same, several at a time from any offset: as an integer, or else as raw bits.
    Unaligned(Option<Narrow>),
    /// The immutable contents of text.
    Char,
}

impl Element {
    /// What one is when it has been read.
    pub fn rep(self) -> Rep {
        match self {
            Element::Word => Rep::Any,
            Element::Float => Rep::Float,
            Element::Bits | Element::Unaligned(None) => Rep::Bits,
            _ => Rep::Int,
        }
    }

    /// Its type, if it is narrower in memory than in a register.
    pub fn narrow(self) -> Option<Narrow> {
        match self {
            Element::Word | Element::Float | Element::Bits => None,
            Element::Packed(narrow) => Some(narrow),
            Element::Unaligned(narrow) => narrow,
            Element::Byte | Element::Char => Some(Narrow::U8),
        }
    }

    /// How many bytes one place is from the next.
    pub fn stride(self) -> u32 {
        match self {
            Element::Word | Element::Float | Element::Bits => 8,
            Element::Packed(narrow) => narrow.bits() / 8,
            Element::Byte | Element::Unaligned(_) | Element::Char => 1,
        }
    }
}

/// An operation.
#[derive(Clone, Copy, PartialEq, Eq, Hash, Debug)]
pub enum Op {
    /// Makes an object from its fields.
    Construct(Shape),
    /// Reads a field of an object.
    Field(Shape, u32),
    /// Writes a field of an object.
    SetField(Shape, u32),
    /// The index of a value's constructor.
    Tag(Family),
    /// Whether a value is an object, and not an integer.
    IsObject,
    /// Makes an array from a length and an element.
    MakeArray(Element),
    /// The length of an array, or of text or bytes.
    Length(Element),
    /// Reads an element, given the object and an index.
    Get(Element),
    /// Writes an element, given the object, an index and the element.
    Set(Element),
    /// Copies to an object and an index, from an object and an index, so many elements.
    Copy(Element),
    /// Computes with integers of any size.
    Integer(IntegerOp),
    /// Computes with integers of a fixed width, or with single floats.
    Machine(MachineOp),
    /// Computes with integers.
    Int(Arithmetic),
    /// Computes with raw floats.
    Float(FloatOp),
    /// Compares.
    Compare(Comparison),
    /// By a boolean, the second operand or the third. Both are integers, or both raw.
    Select(Rep),
    /// Runs a loop over vectors.
    Kernel(KernelId),
    /// The raw float nearest to an integer.
    IntToFloat,
    /// Truncates a raw float, and saturates.
    FloatToInt,
    /// Does nothing, but counts as an effect. It marks a failure in impure code, before which no
    /// suspension may be evaluated that the program had not yet asked for.
    SequencePoint,
    /// Calls the runtime.
    Runtime(Service),
    /// Calls C, with numbers, bytes, and text that ends with a zero. A pointer's address comes first.
    Foreign {
        /// Which of the program's declarations it has.
        index: u32,
        /// What it gives.
        result: CType,
        /// Whether C may call back, and so run any function that the runtime has been given.
        reenters: bool,
    },
    /// The address of what a declaration names. That of a callback is its entry point.
    Address(u32),
    /// Brings a variable of the source into scope, with its value unless that is not to be kept.
    Name(Local),
    /// Says which variable of the source is the innermost in scope.
    Scope(Option<Local>),
    /// Stands for the body of its function, which the optimiser has set aside under this number and
    /// will put back. It is given the function itself, and what the body takes from outside.
    Stub(u32),
}

impl Op {
    /// What may be done with it.
    #[inline]
    pub fn effect(self, shapes: &Shapes) -> Effect {
        match self {
            Op::Construct(shape) if shapes[shape].has_identity() => Effect::Creates,
            Op::Field(shape, index) if shapes[shape].fields[index as usize].mutable => {
                Effect::Reads
            }
            Op::Field(..) | Op::Tag(_) | Op::Length(_) | Op::Get(Element::Char) => Effect::Guarded,
            Op::Int(op) if op.divides() => Effect::Guarded,
            Op::MakeArray(_) => Effect::Creates,
            Op::Get(_) => Effect::Reads,
            Op::SetField(..) | Op::Set(_) | Op::Foreign { .. } => Effect::Writes,
            Op::Copy(_) | Op::Kernel(_) | Op::SequencePoint => Effect::Writes,
            Op::Name(_) | Op::Scope(_) | Op::Stub(_) => Effect::Writes,
            Op::Address(_) => Effect::None,
            Op::Integer(_) => Effect::Guarded,
            Op::Machine(op) => op.effect(),
            Op::Runtime(service) => service.effect(),
            Op::Construct(_) | Op::Int(_) | Op::Float(_) | Op::Compare(_) => Effect::None,
            Op::IsObject | Op::Select(_) | Op::IntToFloat | Op::FloatToInt => Effect::None,
        }
    }

    /// What its result holds, whatever the operands are.
    pub fn result(self, shapes: &Shapes) -> Rep {
        match self {
            Op::Construct(shape) => Rep::Object(shape),
            Op::Field(shape, index) => shapes[shape].fields[index as usize].rep,
            Op::MakeArray(_) => Rep::Pointer,
            Op::Get(element) => element.rep(),
            Op::Integer(op) if op.allocates() => Rep::Value,
            Op::Machine(op) => op.signature().1,
            Op::Select(rep) => rep,
            Op::Integer(_) | Op::Copy(_) | Op::Kernel(_) | Op::Stub(_) => Rep::Int,
            Op::Float(_) | Op::IntToFloat => Rep::Float,
            Op::Runtime(service) => service.result(),
            Op::Foreign { result, .. } => Rep::of_c(result),
            Op::Address(_) | Op::Name(_) | Op::Scope(_) | Op::SequencePoint => Rep::Int,
            Op::SetField(..) | Op::Set(_) | Op::Tag(_) | Op::Length(_) => Rep::Int,
            Op::IsObject | Op::Int(_) | Op::Compare(_) | Op::FloatToInt => Rep::Int,
        }
    }
}
