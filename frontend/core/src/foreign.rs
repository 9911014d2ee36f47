//! Declarations of C functions, such as `double hypot(double x, double y)`.
//!
//! The declaration alone decides the function's type in Core. Nothing checks it against the C code,
//! so a program that has one is outside the promise of safety.

use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

use crate::{Operand, Type, Types};

/// A C function that the program calls or, if it is `exported`, defines.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Foreign {
    /// Whether the declaration starts with `export`.
    pub exported: bool,
    /// Whether it starts with `pure`, which makes a direct application pure.
    pub is_pure: bool,
    /// The function's symbol.
    pub name: String,
    /// Its parameters. In an export, each [`CType::Buffer`] is followed by its length.
    pub params: Vec<CType>,
    /// Its result.
    pub result: CType,
    /// The declaration, in the words that C takes.
    prototype: String,
}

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
}

impl Foreign {
    /// The most parameters that a function may have.
    pub const MAX_PARAMS: usize = 32;

    /// The declaration without `export`, as a header would have it.
    pub fn prototype(&self) -> &str {
        &self.prototype
    }

    /// How many arguments its `#foreign` takes.
    pub fn arity(&self) -> usize {
        if self.exported {
            1
        } else {
            self.params.len().max(1)
        }
    }

    /// The parameters in Core, of which there is at least one.
    pub fn operands(&self) -> Vec<Operand> {
        let is_length =
            |index: usize| self.exported && index > 0 && self.params[index - 1] == CType::Buffer;
        let params = self
            .params
            .iter()
            .enumerate()
            .filter(|param| !is_length(param.0));
        let operands: Vec<Operand> = params.map(|param| param.1.operand()).collect();
        if operands.is_empty() {
            vec![Operand::Unit]
        } else {
            operands
        }
    }
}

impl CType {
    /// Its type in Core.
    pub fn operand(self) -> Operand {
        match self {
            CType::Void => Operand::Unit,
            CType::Bool => Operand::Bool,
            CType::Integer { .. } => Operand::Int,
            CType::Single | CType::Double => Operand::Float,
            CType::String => Operand::Text,
            CType::Buffer => Operand::Bytes,
        }
    }

    fn of(words: &[&str], is_result: bool) -> Result<CType, String> {
        let integer = |bits, signed| CType::Integer { bits, signed };
        let mut pointee = words.iter().take_while(|&&word| word != "*");
        let is_constant = pointee.any(|&word| word == "const");
        let mut base = words.to_vec();
        base.retain(|word| !["const", "restrict", "extern"].contains(word));
        // `short unsigned int` is `unsigned short`.
        base.sort_by_key(|word| !["signed", "unsigned"].contains(word));
        if base.iter().any(|word| ["short", "long"].contains(word)) {
            base.retain(|word| !["signed", "int"].contains(word));
        }
        Ok(match base[..] {
            ["char", "*"] if is_constant || is_result => CType::String,
            ["char" | "uint8_t", "*"] | ["unsigned", "char", "*"] if !is_result => CType::Buffer,
            [_, .., "*"] => integer(64, true),
            ["void"] if is_result => CType::Void,
            ["bool" | "_Bool"] => CType::Bool,
            ["float"] => CType::Single,
            ["double"] => CType::Double,
            ["signed", "char"] | ["int8_t"] => integer(8, true),
            ["char" | "uint8_t"] | ["unsigned", "char"] => integer(8, false),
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
            _ => {
                return Err(format!(
                    "`{}` is not a C type that can be passed: use an integer type, `bool`, `float`, `double` or a pointer",
                    words.join(" ")
                ));
            }
        })
    }
}

/// The names and stars of a type.
fn words(text: &str) -> Result<Vec<&str>, String> {
    let pieces = text
        .split_inclusive('*')
        .flat_map(|piece| match piece.strip_suffix('*') {
            Some(before) => [before, "*"],
            None => [piece, ""],
        });
    let words: Vec<&str> = pieces.flat_map(str::split_whitespace).collect();
    match words.iter().find(|&&word| word != "*" && !is_name(word)) {
        Some(&"...") => Err("a function with `...` cannot be called: wrap it in C".into()),
        Some(word) => Err(format!("`{}` is not a name in C", word.escape_debug())),
        None => Ok(words),
    }
}

fn is_name(word: &str) -> bool {
    let is_part = |byte: u8| byte.is_ascii_alphanumeric() || byte == b'_';
    word.bytes().all(is_part) && word.starts_with(|first: char| !first.is_ascii_digit())
}

/// A parameter, which may have a name.
fn parameter(words: &[&str]) -> Result<CType, String> {
    const KEYWORDS: [&str; 6] = ["char", "short", "int", "long", "double", "float"];
    CType::of(words, false).or_else(|error| match words {
        [ty @ .., name] if !ty.is_empty() && !KEYWORDS.contains(name) => CType::of(ty, false),
        _ => Err(error),
    })
}

impl FromStr for Foreign {
    type Err = String;

    fn from_str(text: &str) -> Result<Foreign, String> {
        let text = text.trim().trim_end_matches(';');
        let parts = text.strip_suffix(')').and_then(|text| text.split_once('('));
        let (head, params) = parts.ok_or("a C declaration looks like `int abs(int)`")?;
        let head = words(head)?;
        let exported = head.first() == Some(&"export");
        let is_pure = head.first() == Some(&"pure");
        let head = &head[usize::from(exported || is_pure)..];
        let named = head.split_last().filter(|(name, _)| is_name(name));
        let (&name, result) = named.ok_or("the function has no name")?;
        let params: Vec<Vec<&str>> = match params.trim() {
            "" | "void" => Vec::new(),
            params => params.split(',').map(words).collect::<Result<_, _>>()?,
        };
        let spelled: Vec<String> = params.iter().map(|words| words.join(" ")).collect();
        let spelled = if params.is_empty() {
            "void".into()
        } else {
            spelled.join(", ")
        };
        let foreign = Foreign {
            exported,
            is_pure,
            name: name.into(),
            params: params
                .iter()
                .map(|words| parameter(words))
                .collect::<Result<_, _>>()?,
            result: CType::of(result, true)?,
            prototype: format!("{}({spelled})", head.join(" ")).replace("* ", "*"),
        };
        foreign.validate().map(|()| foreign)
    }
}

impl Foreign {
    fn validate(&self) -> Result<(), String> {
        let lacks_length = |index: usize| {
            self.params[index] == CType::Buffer
                && !matches!(self.params.get(index + 1), Some(CType::Integer { .. }))
        };
        if self.name.starts_with("sheer_") || self.name == "main" {
            Err(format!("the name `{}` belongs to the runtime", self.name))
        } else if self.params.len() > Foreign::MAX_PARAMS {
            Err(format!(
                "a C function may have at most {} parameters",
                Foreign::MAX_PARAMS
            ))
        } else if self.exported && (0..self.params.len()).any(lacks_length) {
            Err("in an export, a pointer to bytes must be followed by their count".into())
        } else {
            Ok(())
        }
    }
}

impl Display for Foreign {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let word = match (self.exported, self.is_pure) {
            (true, _) => "export ",
            (_, true) => "pure ",
            _ => "",
        };
        write!(f, "{word}{}", self.prototype)
    }
}

impl Types {
    /// The type of `#foreign`: the function itself, or what takes the function to export.
    pub(crate) fn foreign(&mut self, foreign: &Foreign) -> Type {
        let operands = foreign.operands().into_iter();
        let params: Vec<Type> = operands.map(|operand| self.operand(operand)).collect();
        let result = self.operand(foreign.result.operand());
        let function = self.function(&params, result);
        if foreign.exported {
            self.function(&[function], Type::UNIT)
        } else {
            function
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_declaration_reads_back_as_it_prints() {
        let foreign: Foreign =
            "export  const char*show(unsigned char * data,size_t n, FILE*, unsigned);"
                .parse()
                .unwrap();
        let printed = "export const char *show(unsigned char *data, size_t n, FILE *, unsigned)";
        assert_eq!(foreign.to_string(), printed);
        assert_eq!(
            foreign.operands(),
            [Operand::Bytes, Operand::Int, Operand::Int]
        );
        assert_eq!(printed.parse(), Ok(foreign));
    }

    #[test]
    fn a_type_may_be_spelled_in_any_of_its_ways() {
        let types = |text: &str| {
            text.parse::<Foreign>()
                .map(|one| (one.params, one.result))
                .unwrap()
        };
        assert_eq!(
            types(
                "extern long unsigned f(char const *s, char *const b, signed short int, ptrdiff_t)"
            ),
            types("size_t f(const char *, char *, int16_t, long long int)")
        );
    }

    #[test]
    fn what_cannot_be_passed_is_named() {
        for (text, cause) in [
            ("abs", "looks like"),
            ("abs(int)", "type is missing"),
            ("int printf(const char *, ...)", "`...`"),
            ("int f(long double)", "`long double`"),
            ("int f(struct point p)", "`struct point`"),
            ("int f(int); int g(int)", "not a name"),
            ("int *(int)", "no name"),
            ("void sheer_exit(int)", "runtime"),
            ("export void f(char *)", "their count"),
        ] {
            let error = text.parse::<Foreign>().unwrap_err();
            assert!(error.contains(cause), "{text}: {error}");
        }
    }
}
