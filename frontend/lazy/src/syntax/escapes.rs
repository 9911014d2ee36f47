//! The escapes of character and string literals (Haskell 2010, section 2.6).

const CONTROL_NAMES: [&str; 33] = [
    "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR",
    "SO", "SI", "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC",
    "FS", "GS", "RS", "US", "SP",
];

/// Reads what follows a backslash: the code point, which `\&` and a gap lack, and its length.
pub fn escape(text: &str) -> Option<(Option<u32>, usize)> {
    let first = text.chars().next()?;
    let single = |code: u32| Some((Some(code), 1));
    match first {
        'a' => single(7),
        'b' => single(8),
        't' => single(9),
        'n' => single(10),
        'v' => single(11),
        'f' => single(12),
        'r' => single(13),
        '\\' | '"' | '\'' => single(first.into()),
        '&' => Some((None, 1)),
        '^' => match text.as_bytes().get(1)? {
            &letter @ b'@'..=b'_' => Some((Some(u32::from(letter - b'@')), 2)),
            _ => None,
        },
        'x' | 'X' => number(text, 1, 16),
        'o' | 'O' => number(text, 1, 8),
        '0'..='9' => number(text, 0, 10),
        _ if first.is_whitespace() => {
            let rest = text.trim_start().strip_prefix('\\')?;
            Some((None, text.len() - rest.len()))
        }
        _ => {
            // `SOH` comes before `SO`, so the longer name wins.
            let mut names = CONTROL_NAMES.into_iter().zip(0..).chain([("DEL", 127)]);
            let (name, code) = names.find(|(name, _)| text.starts_with(name))?;
            Some((Some(code), name.len()))
        }
    }
}

fn number(text: &str, start: usize, radix: u32) -> Option<(Option<u32>, usize)> {
    let digits = text[start..].chars().take_while(|c| c.is_digit(radix));
    let end = start + digits.count();
    let code = u32::from_str_radix(&text[start..end], radix).ok()?;
    (code <= char::MAX.into()).then_some((Some(code), end))
}
