//! What a C type is to Sheer: by its own words, or as an annotation chooses.

use super::words::{QUALIFIERS, is_keyword, spell};
use crate::{Operand, Width};

/// What a C type is to Sheer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CType {
    /// No result.
    Void,
    /// `bool`
    Bool,
    /// An integer, or a pointer that is only passed along.
    Integer {
        /// 8, 16, 32 or 64.
        bits: u8,
        /// Whether it can be negative.
        signed: bool,
    },
    /// `float`
    Single,
    /// `double`
    Double,
    /// Text that ends with a zero byte.
    String,
    /// Bytes that may be changed.
    Buffer,
    /// A plain `char`, which is from 0 to 255 in Core and has the target's signedness in C.
    Char,
    /// An integer that is a number of this width in Core too.
    Sized(Width),
    /// A result that is a string, or else is null and raises `NotFound`.
    NullableString,
    /// A pointer to the function at this index of [`Foreign::pointers`](super::Foreign::pointers).
    Function(u8),
}

impl CType {
    /// A pointer that is only passed along.
    pub const ADDRESS: CType = CType::Integer {
        bits: 64,
        signed: true,
    };

    /// Its type in Core.
    pub fn operand(self) -> Operand {
        match self {
            CType::Void => Operand::Unit,
            CType::Bool => Operand::Bool,
            CType::Integer { .. } | CType::Char => Operand::Int,
            CType::Sized(width) => Operand::sized(width),
            CType::Single | CType::Double => Operand::Float,
            CType::String | CType::NullableString => Operand::Text,
            CType::Buffer => Operand::Bytes,
            CType::Function(_) => Operand::Function,
        }
    }

    /// The type with these words, or what `choice`, the name of a type of Core, makes of it.
    pub(super) fn of(
        words: &[&str],
        choice: Option<&str>,
        is_result: bool,
    ) -> Result<CType, String> {
        let natural = CType::natural(words, is_result);
        let Some(choice) = choice else { return natural };
        let is_pointer = words.contains(&"*");
        let bits = match natural {
            _ if is_pointer => Some(64),
            Ok(CType::Integer { bits, .. }) => Some(u32::from(bits)),
            Ok(CType::Char) => Some(8),
            _ => None,
        };
        let is_opaque = natural.is_err() && is_typedef(words);
        let mut widths = Width::ALL.into_iter();
        match (choice, widths.find(|it| it.builtin().name() == choice)) {
            (_, Some(width)) if is_opaque || bits == Some(width.bits()) => Ok(CType::Sized(width)),
            ("Int", _) if is_opaque || is_pointer => Ok(CType::ADDRESS),
            ("Int", _) if bits.is_some() => natural,
            ("Text", _) if is_pointer => Ok(CType::String),
            ("Bytes", _) if is_pointer && !is_result => Ok(CType::Buffer),
            _ if !is_opaque && natural.is_err() => natural,
            _ => Err(format!(
                "`{}` cannot cross as `{choice}`: a pointer can as `Int`, `Text` or, in a parameter, \
                 `Bytes`, and an integer as a number of its own width, such as `Word64`",
                spell(words)
            )),
        }
    }

    fn natural(words: &[&str], is_result: bool) -> Result<CType, String> {
        let integer = |bits, signed| CType::Integer { bits, signed };
        let mut pointee = words.iter().take_while(|&&word| word != "*");
        let is_constant = pointee.any(|&word| word == "const");
        let mut base = unqualified(words);
        // `short unsigned int` is `unsigned short`.
        base.sort_by_key(|word| !["signed", "unsigned"].contains(word));
        if base.iter().any(|word| ["short", "long"].contains(word)) {
            base.retain(|word| !["signed", "int"].contains(word));
        }
        Ok(match base[..] {
            ["char", "*"] if is_constant || is_result => CType::String,
            ["char" | "uint8_t", "*"] | ["unsigned", "char", "*"] if !is_result => CType::Buffer,
            [_, .., "*"] => CType::ADDRESS,
            ["void"] if is_result => CType::Void,
            ["bool" | "_Bool"] => CType::Bool,
            ["float"] => CType::Single,
            ["double"] => CType::Double,
            ["char"] => CType::Char,
            ["signed", "char"] | ["int8_t"] => integer(8, true),
            ["unsigned", "char"] | ["uint8_t"] => integer(8, false),
            ["short" | "int16_t"] => integer(16, true),
            ["unsigned", "short"] | ["uint16_t"] => integer(16, false),
            ["int" | "int32_t" | "signed"] | ["signed", "int"] => integer(32, true),
            ["unsigned" | "uint32_t"] | ["unsigned", "int"] => integer(32, false),
            ["long" | "int64_t" | "intptr_t" | "ptrdiff_t" | "ssize_t"] | ["long", "long"] => {
                integer(64, true)
            }
            ["uint64_t" | "uintptr_t" | "size_t"]
            | ["unsigned", "long"]
            | ["unsigned", "long", "long"] => integer(64, false),
            [] => return Err("a type is missing".into()),
            _ if is_typedef(words) => {
                return Err(format!(
                    "`{}` is not a C type that can be passed: if it is an integer, give its width, as in `as Int32`",
                    spell(words)
                ));
            }
            _ => {
                return Err(format!(
                    "`{}` is not a C type that can be passed: use an integer type, `bool`, `float`, `double` or a pointer",
                    spell(words)
                ));
            }
        })
    }
}

fn unqualified<'a>(words: &[&'a str]) -> Vec<&'a str> {
    let kept = words.iter().filter(|word| !QUALIFIERS.contains(word));
    kept.copied().collect()
}

/// Whether a type is a name, whose meaning only a header knows.
fn is_typedef(words: &[&str]) -> bool {
    matches!(unqualified(words)[..], [name] | ["enum", name] if name != "*" && !is_keyword(name))
}
