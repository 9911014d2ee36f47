//! The types of element that random loops work on, and the operations of each.

/// A type of elements. In each template, `@` and `$` are operands.
pub struct Kind {
    pub ty: &'static str,
    pub from_int: &'static str,
    pub to_int: &'static str,
    pub operations: &'static [&'static str],
    pub tests: &'static [&'static str],
}

macro_rules! sized {
    ($ty:literal, $t:literal) => {
        Kind {
            ty: $ty,
            from_int: concat!("#int_to_", $t, " @"),
            to_int: concat!("#", $t, "_to_int @"),
            operations: &[
                concat!("#", $t, "_add @ $"),
                concat!("#", $t, "_sub @ $"),
                concat!("#", $t, "_mul @ $"),
                concat!("#", $t, "_xor @ $"),
                concat!("#", $t, "_and @ $"),
                concat!("#", $t, "_shr @ 3"),
                concat!("#", $t, "_shl @ 2"),
            ],
            tests: &[
                concat!("#", $t, "_lt @ $"),
                concat!("#", $t, "_eq @ $"),
                concat!("#", $t, "_le @ $"),
            ],
        }
    };
}

const INT: Kind = Kind {
    ty: "Int",
    from_int: "@",
    to_int: "@",
    operations: &[
        "#add @ $",
        "#sub @ $",
        "#xor @ $",
        "#or @ $",
        "#shl @ 40",
        "#mul @ 10",
        "#div @ 4",
        "#rem @ 8",
    ],
    tests: &["#lt @ $", "#le @ $", "#eq @ $"],
};
const FLOAT: Kind = Kind {
    ty: "Float",
    from_int: "#int_to_float @",
    to_int: "#float_to_int (#fmul 64.0 @)",
    operations: &[
        "#fadd @ $",
        "#fsub @ $",
        "#fmul @ 0.5",
        "#fdiv @ 3.0",
        "#fabs @",
        "#fneg @",
    ],
    tests: &["#flt @ $", "#fle @ $", "#feq @ $"],
};
const CHAR: Kind = Kind {
    ty: "Char",
    from_int: "#int_to_char @",
    to_int: "#char_to_int @",
    operations: &[
        "#int_to_char (#add (#char_to_int @) (#char_to_int $))",
        "#int_to_char (#shr (#char_to_int @) 1)",
    ],
    tests: &[
        "#lt (#char_to_int @) (#char_to_int $)",
        "#eq (#char_to_int @) (#add zero 300)",
        "#le (#char_to_int @) (#add zero 99)",
    ],
};
const SINGLE: Kind = Kind {
    ty: "Float32",
    from_int: "#float_to_float32 (#int_to_float @)",
    to_int: "#float_to_int (#float32_to_float @)",
    operations: &["#float32_add @ $", "#float32_sub @ $"],
    tests: &["#flt (#float32_to_float @) (#float32_to_float $)"],
};
pub const KINDS: [&Kind; 12] = [
    &INT,
    &INT,
    &INT,
    &FLOAT,
    &FLOAT,
    &CHAR,
    &SINGLE,
    &sized!("Int8", "int8"),
    &sized!("Word16", "word16"),
    &sized!("Int16", "int16"),
    &sized!("Int32", "int32"),
    &sized!("Word64", "word64"),
];

pub fn apply(template: &str, a: &str, b: &str) -> String {
    format!("({})", template.replace('$', b).replace('@', a))
}
