//! The values of `Integer` literals.

use std::fmt;
use std::str::FromStr;
use std::sync::Arc;

use dashu_int::IBig;

use crate::{INT_MAX, INT_MIN};

/// An integer of any size. It is read from, and shown as, decimal digits.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Integer(pub(crate) Arc<IBig>);

impl Integer {
    /// The same number as an `Int`, if it is one.
    pub fn to_int(&self) -> Option<i64> {
        to_int(&self.0)
    }
}

pub(crate) fn to_int(number: &IBig) -> Option<i64> {
    let small = i64::try_from(number).ok();
    small.filter(|small| (INT_MIN..=INT_MAX).contains(small))
}

impl From<i128> for Integer {
    fn from(number: i128) -> Integer {
        Integer(Arc::new(number.into()))
    }
}

impl FromStr for Integer {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Integer, &'static str> {
        let digits = text.strip_prefix('-').unwrap_or(text);
        let is_plain = digits.bytes().all(|byte| byte.is_ascii_digit());
        let number = text.parse().ok().filter(|_| is_plain);
        number.map(Arc::new).map(Integer).ok_or("not an integer")
    }
}

impl fmt::Display for Integer {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}
