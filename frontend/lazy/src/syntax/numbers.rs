//! Numeric literals (Haskell 2010, section 2.5), with the underscores of `NumericUnderscores`.

use bumpalo::Bump;

use super::ast::Number;

/// The literal that `text` starts with, unless its exponent is too large, and its length.
pub fn number<'a>(arena: &'a Bump, text: &str) -> (Option<Number<'a>>, usize) {
    let marked = |(marks, radix): ([&str; 2], u32)| {
        let rest = marks.iter().find_map(|mark| text.strip_prefix(mark))?;
        Some((radix, digits(rest.trim_start_matches('_'), radix)?))
    };
    let radices = [(["0x", "0X"], 16), (["0o", "0O"], 8), (["0b", "0B"], 2)];
    let decimal = || (10, digits(text, 10).expect("it starts with a digit"));
    let (radix, (mut all, mut rest)) = radices.into_iter().find_map(marked).unwrap_or_else(decimal);
    let mut exponent = None;
    if radix == 10
        && let Some((fraction, after)) = rest.strip_prefix('.').and_then(|rest| digits(rest, 10))
    {
        (exponent, rest) = (Some(-(fraction.len() as i64)), after);
        all += &fraction;
    }
    if radix == 10
        && let Some(signed) = rest.trim_start_matches('_').strip_prefix(['e', 'E'])
        && let Some((power, after)) = digits(signed.strip_prefix(['+', '-']).unwrap_or(signed), 10)
    {
        let Ok(power) = power.parse::<i32>() else {
            return (None, text.len() - after.len());
        };
        let power = if signed.starts_with('-') {
            -power
        } else {
            power
        };
        (exponent, rest) = (Some(exponent.unwrap_or(0) + i64::from(power)), after);
    }
    let digits = arena.alloc_str(&all);
    (
        Some(Number {
            digits,
            radix,
            exponent,
        }),
        text.len() - rest.len(),
    )
}

/// One digit or more, with any underscores between them, and the text after them.
fn digits(text: &str, radix: u32) -> Option<(String, &str)> {
    let run = text
        .split(|c: char| !c.is_digit(radix) && c != '_')
        .next()?;
    let run = run.trim_end_matches('_');
    (run.starts_with(|c: char| c.is_digit(radix)))
        .then(|| (run.replace('_', ""), &text[run.len()..]))
}
