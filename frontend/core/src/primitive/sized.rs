//! The integer types of a fixed width, and the operations that each of them has.

use std::ops::RangeInclusive;

use super::table::NAMED;
use super::{Operand, Primitive};
use crate::{Builtin, Purity};

/// A type of integers in two's complement. A `Word` has no sign.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "each is the type that it spells")]
pub enum Width {
    Int8,
    Int16,
    Int32,
    Int64,
    Word8,
    Word16,
    Word32,
    Word64,
}

impl Width {
    /// Every one, in the order of declaration.
    pub const ALL: [Width; 8] = {
        use Width::*;
        [Int8, Int16, Int32, Int64, Word8, Word16, Word32, Word64]
    };

    /// The type.
    pub const fn builtin(self) -> Builtin {
        use Builtin::*;
        [Int8, Int16, Int32, Int64, Word8, Word16, Word32, Word64][self as usize]
    }

    /// How many bits it has.
    pub const fn bits(self) -> u32 {
        8 << (self as u32 % 4)
    }

    /// Whether it has negative values.
    pub const fn is_signed(self) -> bool {
        (self as u32) < 4
    }

    /// Its values.
    pub fn range(self) -> RangeInclusive<i128> {
        let least = -(i128::from(self.is_signed()) << (self.bits() - 1));
        least..=least + (1 << self.bits()) - 1
    }

    /// The value that has the same low bits as `number`.
    pub fn wrap(self, number: i128) -> i128 {
        let least = *self.range().start();
        (number.wrapping_sub(least) & ((1 << self.bits()) - 1)) + least
    }
}

macro_rules! operations {
    ($(
        $(#[$doc:meta])* $variant:ident $before:literal $after:literal
        ($($param:ident),+) -> $result:ident;
    )*) => {
        /// What a [`Primitive::sized`] does.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum SizedOp {
            $($(#[$doc])* $variant,)*
        }

        impl SizedOp {
            /// Every one.
            pub const ALL: &[SizedOp] = &[$(SizedOp::$variant),*];

            pub(super) fn name(self, width: Width) -> &'static str {
                match self { $(SizedOp::$variant => names!($before $after)[width as usize],)* }
            }

            pub(super) fn signature(self, width: Width) -> (&'static [Operand], Operand) {
                match self {
                    $(SizedOp::$variant => (
                        &const { at_each_width([$($param),+]) }[width as usize],
                        at_width($result, width),
                    ),)*
                }
            }
        }
    };
}

macro_rules! names {
    ($before:literal $after:literal) => {
        names!($before $after: "int8" "int16" "int32" "int64" "word8" "word16" "word32" "word64")
    };
    ($before:literal $after:literal: $($width:literal)*) => {
        [$(concat!($before, $width, $after)),*]
    };
}

use Operand::{A as T, Bool, Bytes, Float, Int, Integer, Text, Unit, Word64};

operations! {
    /// Wrapping sum.
    Add "" "_add" (T, T) -> T;
    /// Wrapping difference.
    Sub "" "_sub" (T, T) -> T;
    /// Wrapping product.
    Mul "" "_mul" (T, T) -> T;
    /// The high half of the whole product.
    MulHigh "" "_mul_high" (T, T) -> T;
    /// Truncating quotient, which wraps; raises `Div` on 0.
    Div "" "_div" (T, T) -> T;
    /// Remainder with the dividend's sign; raises `Div` on 0.
    Rem "" "_rem" (T, T) -> T;
    /// Quotient rounded down, which wraps; raises `Div` on 0.
    FloorDiv "" "_floor_div" (T, T) -> T;
    /// Remainder with the divisor's sign; raises `Div` on 0.
    Mod "" "_mod" (T, T) -> T;
    /// Bitwise and.
    And "" "_and" (T, T) -> T;
    /// Bitwise or.
    Or "" "_or" (T, T) -> T;
    /// Bitwise exclusive or.
    Xor "" "_xor" (T, T) -> T;
    /// Left shift. This count and the next two are taken modulo the width.
    Shl "" "_shl" (T, Int) -> T;
    /// Right shift: arithmetic if the type is signed, and otherwise logical.
    Shr "" "_shr" (T, Int) -> T;
    /// Rotation to the left.
    Rotl "" "_rotl" (T, Int) -> T;
    /// Equal.
    Eq "" "_eq" (T, T) -> Bool;
    /// Less.
    Lt "" "_lt" (T, T) -> Bool;
    /// Less or equal.
    Le "" "_le" (T, T) -> Bool;
    /// Whether the sum wraps.
    AddOverflows "" "_add_overflows" (T, T) -> Bool;
    /// Whether the difference wraps.
    SubOverflows "" "_sub_overflows" (T, T) -> Bool;
    /// Whether the product wraps.
    MulOverflows "" "_mul_overflows" (T, T) -> Bool;
    /// How many bits are ones.
    Popcount "" "_popcount" (T) -> Int;
    /// How many zeros lead.
    Clz "" "_clz" (T) -> Int;
    /// How many zeros trail.
    Ctz "" "_ctz" (T) -> Int;
    /// Wraps.
    FromInt "int_to_" "" (Int) -> T;
    /// Wraps.
    ToInt "" "_to_int" (T) -> Int;
    /// The low bits.
    FromBits "bits_to_" "" (Word64) -> T;
    /// Extends the sign if the type is signed.
    ToBits "" "_to_bits" (T) -> Word64;
    /// Wraps.
    FromInteger "integer_to_" "" (Integer) -> T;
    /// The same number.
    ToInteger "" "_to_integer" (T) -> Integer;
    /// Truncates and saturates; NaN gives 0.
    FromFloat "float_to_" "" (Float) -> T;
    /// The nearest float.
    ToFloat "" "_to_float" (T) -> Float;
    /// Decimal digits.
    ToText "" "_to_text" (T) -> Text;
    /// Reads from any offset, low byte first; raises `Subscript`.
    Load "" "_load" (Bytes, Int) -> T;
    /// Writes likewise.
    Store "" "_store" (Bytes, Int, T) -> Unit;
}

impl SizedOp {
    pub(super) fn purity(self) -> Purity {
        match self {
            SizedOp::Load | SizedOp::Store => Purity::Impure,
            _ => Purity::Pure,
        }
    }
}

const fn at_width(operand: Operand, width: Width) -> Operand {
    match operand {
        T => Operand::sized(width),
        other => other,
    }
}

const fn at_each_width<const N: usize>(operands: [Operand; N]) -> [[Operand; N]; 8] {
    let (mut table, mut index) = ([operands; 8], 0);
    while index < 8 * N {
        table[index / N][index % N] = at_width(operands[index % N], Width::ALL[index / N]);
        index += 1;
    }
    table
}

impl Primitive {
    /// The primitive that does `op` at a width, such as `#word8_add`.
    pub const fn sized(width: Width, op: SizedOp) -> Primitive {
        Primitive::ALL[NAMED + op as usize * Width::ALL.len() + width as usize]
    }

    /// Its width and its operation, if it is [`sized`](Self::sized).
    #[inline]
    pub fn as_sized(self) -> Option<(Width, SizedOp)> {
        let (index, widths) = ((self as usize).checked_sub(NAMED)?, Width::ALL.len());
        Some((Width::ALL[index % widths], SizedOp::ALL[index / widths]))
    }

    pub(super) fn with_parts<R>(self, ask: impl FnOnce(SizedOp, Width) -> R) -> R {
        let (width, op) = self.as_sized().expect("the table has all the others");
        ask(op, width)
    }
}

#[test]
fn each_sized_primitive_is_named_after_its_parts() {
    for (width, &op) in (SizedOp::ALL.iter()).flat_map(|op| Width::ALL.map(|width| (width, op))) {
        let primitive = Primitive::sized(width, op);
        assert_eq!(format!("{primitive:?}"), format!("{width:?}{op:?}"));
        assert_eq!(primitive.as_sized(), Some((width, op)));
    }
}
