//! The commonest operations on large integers, written straight into the heap.
//!
//! They take one pass over the digits, where `dashu-int` would copy an operand and we its result.
//! Each must know the length of its result first, and declines where the top digits leave it open.

use super::heap::allocate;
use super::value::{Object, Value};
use crate::abi::{Header, Kind, Number};
use core::slice;

/// The magnitude of a large integer, from its lowest digit to its highest, which is not zero.
///
/// # Safety
/// The heap must not be collected while the digits are in use.
pub unsafe fn digits<'a>(number: Object) -> &'a [u64] {
    // SAFETY: each field is a digit, and the caller keeps them in place.
    unsafe { slice::from_raw_parts(number.contents(), number.header().fields()) }
}

pub fn is_negative(number: Object) -> bool {
    number.header().tag() == Number::Negative as u16
}

/// A large integer whose `length` digits `fill` writes, given those of the `operands`.
///
/// # Safety
/// As for [`allocate`], and `fill` must make the highest digit other than zero.
pub unsafe fn make<const N: usize>(
    is_negative: bool,
    length: usize,
    operands: [Object; N],
    fill: impl FnOnce(&mut [u64], [&[u64]; N]),
) -> Value {
    let tag = if is_negative {
        Number::Negative
    } else {
        Number::Positive
    };
    let mut roots = operands.map(Value::from);
    // SAFETY: the operands are roots, which are read again after the one allocation. The new object
    // has a field for each digit, and overlaps none of them.
    unsafe {
        let object = allocate(Header::new(Kind::Number, tag as u16, 0, length), &mut roots);
        let operands = roots.map(|root| digits(root.object().expect("it is large")));
        fill(
            slice::from_raw_parts_mut(object.contents(), length),
            operands,
        );
        object.into()
    }
}

/// Whether a result needs one more digit, if its top part is from `least` to `least + doubt`.
fn grows(least: u128, doubt: u64) -> Option<bool> {
    let overflows = |top: u128| top > u64::MAX.into();
    Some(overflows(least)).filter(|&it| it == overflows(least + u128::from(doubt)))
}

/// The product of a large integer and a small one.
///
/// # Safety
/// As for [`allocate`].
pub unsafe fn scaled(large: Value, small: Value) -> Option<Value> {
    let (large, None, 1..) = (large.object()?, small.object(), small.int().unsigned_abs()) else {
        return None;
    };
    let factor = small.int().unsigned_abs();
    // SAFETY: nothing is allocated before the last use of the digits.
    let [_, .., top] = *(unsafe { digits(large) }) else {
        return None;
    };
    let length =
        large.header().fields() + usize::from(grows(u128::from(top) * u128::from(factor), factor)?);
    let fill = |product: &mut [u64], [digits]: [&[u64]; 1]| {
        let mut carry = 0;
        for (result, &digit) in product.iter_mut().zip(digits) {
            (*result, carry) = digit.carrying_mul(factor, carry);
        }
        product[digits.len()..].fill(carry);
    };
    // SAFETY: the caller vouches for the allocation, and `grows` for the highest digit.
    Some(unsafe {
        make(
            is_negative(large) != (small.int() < 0),
            length,
            [large],
            fill,
        )
    })
}

/// The sum of two large integers of one sign.
///
/// # Safety
/// As for [`allocate`].
pub unsafe fn sum(a: Value, b: Value) -> Option<Value> {
    let mut operands = [a.object()?, b.object()?];
    operands.sort_unstable_by_key(|operand| operand.header().fields());
    // SAFETY: nothing is allocated before the last use of the digits.
    let [short, long] = operands.map(|operand| unsafe { digits(operand) });
    let [negative, other] = operands.map(is_negative);
    let top = |digits: &[u64]| u128::from(digits.get(long.len() - 1).copied().unwrap_or(0));
    let length =
        long.len() + usize::from(grows(top(short) + top(long), 1).filter(|_| negative == other)?);
    let fill = |sum: &mut [u64], [short, long]: [&[u64]; 2]| {
        let mut carry = false;
        for ((result, &x), &y) in sum.iter_mut().zip(short).zip(long) {
            (*result, carry) = x.carrying_add(y, carry);
        }
        for (result, &y) in sum.iter_mut().zip(long).skip(short.len()) {
            (*result, carry) = y.overflowing_add(carry.into());
        }
        sum[long.len()..].fill(carry.into());
    };
    // SAFETY: the caller vouches for the allocation, and `grows` for the highest digit.
    Some(unsafe { make(negative, length, operands, fill) })
}
