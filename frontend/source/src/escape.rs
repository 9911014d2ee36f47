//! Backslash escapes in text and character literals.

use std::fmt::Write;
use std::ops::Range;

use crate::{Diagnostic, Span};

/// An escape that means nothing.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct BadEscape {
    /// Where it is in the text given to [`unescape`].
    pub range: Range<usize>,
}

impl BadEscape {
    /// The error to show, given the span of the whole literal with its opening quote.
    pub fn diagnostic(&self, literal: Span) -> Diagnostic {
        let start = literal.start + 1 + self.range.start as u32;
        let end = literal.start + 1 + self.range.end as u32;
        Diagnostic::error("unknown escape")
            .at(Span { start, end })
            .with_note(r#"the escapes are \n \t \r \0 \\ \' \" \` \xFF and \u{10FFFF}"#)
    }
}

/// The bytes that the inside of a literal stands for.
///
/// The escapes are `\n \t \r \0`, a backslash or a quote after a backslash, `\xFF` for a byte,
/// and `\u{1F600}` for a character in UTF-8.
pub fn unescape(inside: &str) -> Result<Vec<u8>, BadEscape> {
    let mut bytes = Vec::with_capacity(inside.len());
    let mut rest = inside;
    while let Some((plain, escaped)) = rest.split_once('\\') {
        bytes.extend_from_slice(plain.as_bytes());
        rest = decode(escaped, &mut bytes).ok_or_else(|| {
            let after = inside.len() - escaped.len();
            let range = after - 1..after + escaped.ceil_char_boundary(1);
            BadEscape { range }
        })?;
    }
    bytes.extend_from_slice(rest.as_bytes());
    Ok(bytes)
}

/// Decodes what follows a backslash, and returns the text after it.
fn decode<'a>(text: &'a str, bytes: &mut Vec<u8>) -> Option<&'a str> {
    let (letter, rest) = text.split_at_checked(1)?;
    let (byte, rest) = match letter {
        "n" => (b'\n', rest),
        "t" => (b'\t', rest),
        "r" => (b'\r', rest),
        "0" => (0, rest),
        "\\" | "'" | "\"" | "`" => (letter.as_bytes()[0], rest),
        "x" => (hexadecimal(rest.get(..2)?)? as u8, &rest[2..]),
        "u" => {
            let (digits, rest) = rest.strip_prefix('{')?.split_once('}')?;
            let character = char::from_u32(hexadecimal(digits)?)?;
            bytes.extend_from_slice(character.encode_utf8(&mut [0; 4]).as_bytes());
            return Some(rest);
        }
        _ => return None,
    };
    bytes.push(byte);
    Some(rest)
}

fn hexadecimal(digits: &str) -> Option<u32> {
    let signed = digits.starts_with('+');
    u32::from_str_radix(digits, 16).ok().filter(|_| !signed)
}

/// The literal, between two `quote`s, whose inside [`unescape`] turns back into `bytes`.
pub fn escape(bytes: &[u8], quote: char) -> String {
    let mut text = String::from(quote);
    let by_number = |text: &mut String, bytes: &[u8]| {
        for byte in bytes {
            let _ = write!(text, "\\x{byte:02X}");
        }
    };
    for chunk in bytes.utf8_chunks() {
        for c in chunk.valid().chars() {
            match c {
                '\n' => text.push_str("\\n"),
                '\t' => text.push_str("\\t"),
                '\r' => text.push_str("\\r"),
                _ if c == '\\' || c == quote => text.extend(['\\', c]),
                _ if c.is_control() => by_number(&mut text, c.encode_utf8(&mut [0; 4]).as_bytes()),
                _ => text.push(c),
            }
        }
        by_number(&mut text, chunk.invalid());
    }
    text.push(quote);
    text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_survives() {
        let bytes: Vec<u8> = (0..=255).chain("é\u{85}".bytes()).collect();
        let literal = escape(&bytes, '"');
        assert_eq!(unescape(&literal[1..literal.len() - 1]), Ok(bytes));
        assert_eq!(unescape(r"\u{e9}\0"), Ok("é\0".into()));
    }

    #[test]
    fn bad_escapes_are_located() {
        for bad in [r"ab\q", r"ab\x1", r"ab\x+1", r"ab\u{D800}", r"ab\u{"] {
            assert_eq!(unescape(bad), Err(BadEscape { range: 2..4 }), "{bad}");
        }
        assert_eq!(unescape("\\é"), Err(BadEscape { range: 0..3 }));
        assert_eq!(unescape("\\"), Err(BadEscape { range: 0..1 }));
    }
}
