//! Sized and large integers, and single floats.
//!
//! No single float is a NaN, whose bits would depend on the processor, and no large integer is
//! multiplied by another that may itself have grown.

use super::Generator;
use super::types::Type::{self, Float, Int, Number};

pub const NUMBERS: &[&str] = &[
    "Int8", "Int16", "Int32", "Int64", "Word8", "Word16", "Word32", "Word64", "Int64", "Word64",
    "Integer", "Integer", "Integer", "Float32",
];
const SIZED: &[&str] = NUMBERS.split_at(10).0;

impl Generator<'_> {
    pub(super) fn number(&mut self, name: &'static str) -> String {
        match name {
            "Float32" => self.single(),
            _ if self.depth == 0 => self.whole_literal(name),
            "Integer" => self.large(),
            _ => self.sized(name),
        }
    }

    /// Mostly near a power of two. The optimiser does not know `zero`.
    fn whole_literal(&mut self, name: &str) -> String {
        let power = 1_i128 << self.pick(&[0, 0, 2, 7, 8, 15, 16, 31, 32, 62, 62, 63, 64, 126]);
        let number = self.pick(&[1, -1]) * power + self.rng.i128(-2..3);
        let prefix = name.to_lowercase();
        let mut widths = sheer::core::Width::ALL.into_iter();
        let width = widths.find(|width| width.builtin().name() == name);
        let literal = format!("{}#{name}", width.map_or(number, |it| it.wrap(number)));
        match self.rng.bool() {
            true => literal,
            false => format!("#{prefix}_add (#int_to_{prefix} zero) {literal}"),
        }
    }

    fn single(&mut self) -> String {
        let ty = Number("Float32");
        match (self.depth, self.pick(&["add", "sub", "mul", "div"])) {
            (0, _) => format!("#float_to_float32 (#int_to_float {})", self.term(&Int)),
            (_, "mul") => format!("#float32_mul {} (#float_to_float32 0.3)", self.term(&ty)),
            (_, "div") => format!("#float32_div {} (#float_to_float32 -7.0)", self.term(&ty)),
            (_, op) => self.primitive(&format!("float32_{op}"), &[ty.clone(), ty]),
        }
    }

    /// A divisor, which is zero only if the program can catch that.
    fn divisor(&mut self, name: &'static str) -> String {
        let term = self.term(&Number(name));
        match self.forms.exceptions && self.rng.bool() {
            true => term,
            false => format!("(#{}_or 1#{name} {term})", name.to_lowercase()),
        }
    }

    fn large(&mut self) -> String {
        let (ty, sized) = (Number("Integer"), self.pick(SIZED));
        let (op, second) = match self.rng.u8(..12) {
            0 => return self.primitive("int_to_integer", &[Int]),
            1 => return self.primitive("float_to_integer", &[Float]),
            2 => {
                return self.primitive(
                    &format!("{}_to_integer", sized.to_lowercase()),
                    &[Number(sized)],
                );
            }
            3 => (
                self.pick(&["shl", "shr"]),
                format!("(#and 127 {})", self.term(&Int)),
            ),
            4 | 5 => ("mul", format!("({})", self.whole_literal("Integer"))),
            6 | 7 => (
                self.pick(&["div", "rem", "floor_div", "mod"]),
                self.divisor("Integer"),
            ),
            _ => (
                self.pick(&["add", "add", "sub", "sub", "and", "or", "xor", "gcd"]),
                self.term(&ty),
            ),
        };
        format!("#integer_{op} {} {second}", self.term(&ty))
    }

    fn sized(&mut self, name: &'static str) -> String {
        let (ty, prefix) = (Number(name), name.to_lowercase());
        let (op, second) = match self.rng.u8(..10) {
            0 | 1 => {
                let sources = [
                    ("int", Int),
                    ("float", Float),
                    ("integer", Number("Integer")),
                    ("bits", Number("Word64")),
                ];
                let (from, source) = self.rng.choice(sources).expect("there are some");
                return self.primitive(&format!("{from}_to_{prefix}"), &[source]);
            }
            2 | 3 => (self.pick(&["shl", "shr", "rotl"]), self.term(&Int)),
            4 => (
                self.pick(&["div", "rem", "floor_div", "mod"]),
                self.divisor(name),
            ),
            _ => (
                self.pick(&["add", "sub", "mul", "mul_high", "and", "or", "xor"]),
                self.term(&ty),
            ),
        };
        format!("#{prefix}_{op} {} {second}", self.term(&ty))
    }

    /// An `Int` from one of these numbers.
    pub(super) fn measure_number(&mut self) -> String {
        let (name, op) = match self.one_in(3) {
            true => ("Integer", self.pick(&["to_int", "bits", "popcount"])),
            false => (
                self.pick(SIZED),
                self.pick(&["to_int", "popcount", "clz", "ctz"]),
            ),
        };
        self.primitive(&format!("{}_{op}", name.to_lowercase()), &[Number(name)])
    }

    pub(super) fn compare_numbers(&mut self) -> String {
        let ops = [
            "eq",
            "lt",
            "le",
            "add_overflows",
            "sub_overflows",
            "mul_overflows",
        ];
        let (name, op) = match self.one_in(3) {
            true => ("Integer", self.pick(&ops[..3])),
            false => (self.pick(SIZED), self.pick(&ops)),
        };
        let operands: [Type; 2] = [Number(name), Number(name)];
        self.primitive(&format!("{}_{op}", name.to_lowercase()), &operands)
    }

    /// Prints some operations on literals, where the folder and the machine code must agree.
    pub(super) fn sized_arithmetic(&mut self) -> String {
        let mut text = "\" \"".to_owned();
        for _ in 0..3 {
            let name = self.pick(NUMBERS);
            self.depth = 1;
            let shown = format!("#{}_to_text ({})", name.to_lowercase(), self.number(name));
            text = format!("(#text_append ({shown}) {text})");
        }
        format!("#print_text {text}")
    }
}
