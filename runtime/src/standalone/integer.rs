//! Integers of any size. `dashu-int` does the arithmetic, on digits that stay in the heap.
//!
//! One that fits a word is always a word, so equal integers have equal representations. Compiled
//! code has checked each divisor and each count.

use super::digits::{self, digits, is_negative, make};
use super::heap;
use super::memory::exhausted;
use super::text::new_text;
use super::value::{Object, Value};
use alloc::string::ToString;
use core::mem::ManuallyDrop;
use dashu_int::ops::{BitTest, DivRem, Gcd};
use dashu_int::{IBig, Sign, UBig};

/// The most bytes that a shift or a power may give, whatever the heap's limit is.
const LARGEST: usize = 1 << 33;

/// Lends an integer to `action`, which must not allocate in the heap.
#[inline]
fn with<R>(value: Value, action: impl FnOnce(&IBig) -> R) -> R {
    let number = value.object().map_or_else(
        || IBig::from(value.int()),
        |object| {
            let sign = Sign::from(is_negative(object));
            // SAFETY: the fields are digits whose last is not zero. Nothing moves them while `action`
            // runs, and the number that borrows them is neither changed nor dropped.
            unsafe { IBig::from_static_words(sign, digits(object)) }
        },
    );
    action(&ManuallyDrop::new(number))
}

/// # Safety
/// As for [`make`].
unsafe fn store(number: IBig) -> Value {
    if let Some(small) = i64::try_from(&number).ok().filter(|n| n << 1 >> 1 == *n) {
        return Value::from_int(small);
    }
    let (sign, digits) = number.as_sign_words();
    let fill = |fields: &mut [u64], []: [&[u64]; 0]| fields.copy_from_slice(digits);
    // SAFETY: the caller vouches for what a collection would move, and no number ends with a zero digit.
    unsafe { make(sign == Sign::Negative, digits.len(), [], fill) }
}

/// Defines functions that give the integer which an expression computes.
macro_rules! making {
    ($($symbol:ident($($param:ident: $ty:ty),+) = $number:expr;)+) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $symbol($($param: $ty),+) -> Value {
            let number = $number;
            // SAFETY: the number owns its digits, and the operands are not used again.
            unsafe { store(number) }
        }
    )+};
}

making! {
    sheer_integer_sub(a: Value, b: Value) = both(a, b, |a, b| a - b);
    sheer_integer_div(a: Value, b: Value) = both(a, b, |a, b| a / b);
    sheer_integer_rem(a: Value, b: Value) = both(a, b, |a, b| a % b);
    sheer_integer_floor_div(a: Value, b: Value) = both(a, b, floor_div);
    sheer_integer_mod(a: Value, b: Value) = both(a, b, modulus);
    sheer_integer_and(a: Value, b: Value) = both(a, b, |a, b| a & b);
    sheer_integer_or(a: Value, b: Value) = both(a, b, |a, b| a | b);
    sheer_integer_xor(a: Value, b: Value) = both(a, b, |a, b| a ^ b);
    sheer_integer_gcd(a: Value, b: Value) = both(a, b, gcd);
    sheer_integer_shl(a: Value, count: Value) = with(a, |a| shift_left(a, count.int() as usize));
    sheer_integer_shr(a: Value, count: Value) = with(a, |a| a >> count.int() as usize);
    sheer_integer_pow(a: Value, count: Value) = with(a, |a| power(a, count.int() as usize));
    sheer_signed_to_integer(n: i64) = IBig::from(n);
    sheer_unsigned_to_integer(n: u64) = IBig::from(n);
    sheer_float_to_integer(bits: u64) = truncate(f64::from_bits(bits));
    sheer_text_to_integer(text: Object) = parse(text.bytes());
}

#[unsafe(no_mangle)]
extern "C" fn sheer_integer_add(a: Value, b: Value) -> Value {
    // SAFETY: at most one of these allocates, and the operands are not used afterwards.
    unsafe { digits::sum(a, b).unwrap_or_else(|| store(both(a, b, |a, b| a + b))) }
}

#[unsafe(no_mangle)]
extern "C" fn sheer_integer_mul(a: Value, b: Value) -> Value {
    // SAFETY: at most one of these allocates, and the operands are not used afterwards.
    unsafe {
        let scaled = digits::scaled(a, b).or_else(|| digits::scaled(b, a));
        scaled.unwrap_or_else(|| store(both(a, b, |a, b| a * b)))
    }
}

#[inline]
fn both<R>(a: Value, b: Value, action: impl FnOnce(&IBig, &IBig) -> R) -> R {
    with(a, |a| with(b, |b| action(a, b)))
}

fn floor_div(a: &IBig, b: &IBig) -> IBig {
    if a.sign() == b.sign() {
        return a / b;
    }
    let (quotient, remainder) = a.div_rem(b);
    quotient - u8::from(!remainder.is_zero())
}

fn modulus(a: &IBig, b: &IBig) -> IBig {
    match a % b {
        remainder if remainder.is_zero() || remainder.sign() == b.sign() => remainder,
        remainder => remainder + b,
    }
}

fn gcd(a: &IBig, b: &IBig) -> IBig {
    match a.is_zero() && b.is_zero() {
        true => IBig::ZERO,
        false => a.gcd(b).into(),
    }
}

fn require_bits(bits: usize) {
    heap::require_room(bits / 8);
    if bits / 8 > LARGEST {
        exhausted(bits / 8);
    }
}

fn shift_left(a: &IBig, count: usize) -> IBig {
    require_bits(if a.is_zero() { 0 } else { count });
    a << count
}

fn power(a: &IBig, exponent: usize) -> IBig {
    require_bits(bits(a).saturating_sub(1).saturating_mul(exponent));
    a.pow(exponent)
}

fn bits(a: &IBig) -> usize {
    let digits = a.as_sign_words().1;
    (digits.last()).map_or(0, |&top| {
        64 * (digits.len() - 1) + UBig::from(top).bit_len()
    })
}

fn truncate(x: f64) -> IBig {
    let (fraction, exponent) = libm::frexp(x);
    match exponent {
        _ if !x.is_finite() => IBig::ZERO,
        ..=63 => IBig::from(x as i64),
        _ => IBig::from(libm::scalbn(fraction, 63) as i64) << (exponent - 63) as usize,
    }
}

fn parse(text: &[u8]) -> IBig {
    let number = core::str::from_utf8(text)
        .ok()
        .and_then(|it| it.parse().ok());
    number.expect("the text has been checked")
}

#[unsafe(no_mangle)]
extern "C" fn sheer_text_is_integer(text: Object) -> Value {
    let digits = text.bytes().strip_prefix(b"-").unwrap_or(text.bytes());
    (!digits.is_empty() && digits.iter().all(u8::is_ascii_digit)).into()
}

#[unsafe(no_mangle)]
extern "C" fn sheer_integer_compare(a: Value, b: Value) -> Value {
    Value::from_int(both(a, b, IBig::cmp) as i64)
}

#[unsafe(no_mangle)]
extern "C" fn sheer_integer_bits(a: Value) -> Value {
    Value::from_int(with(a, bits) as i64)
}

#[unsafe(no_mangle)]
extern "C" fn sheer_integer_popcount(a: Value) -> Value {
    let ones = |digit: &u64| i64::from(digit.count_ones());
    Value::from_int(with(a, |a| a.as_sign_words().1.iter().map(ones).sum()))
}

#[unsafe(no_mangle)]
extern "C" fn sheer_integer_to_bits(a: Value) -> u64 {
    with(a, |a| match a.as_sign_words() {
        (_, []) => 0,
        (Sign::Positive, [low, ..]) => *low,
        (Sign::Negative, [low, ..]) => low.wrapping_neg(),
    })
}

#[unsafe(no_mangle)]
extern "C" fn sheer_integer_to_float(a: Value) -> f64 {
    with(a, |a| a.to_f64().value())
}

#[unsafe(no_mangle)]
extern "C" fn sheer_integer_to_text(a: Value) -> Object {
    let digits = with(a, IBig::to_string);
    // SAFETY: the bytes lie outside the heap, and no object is used afterwards.
    unsafe { new_text(digits.as_bytes()) }
}
