//! The text of the derived methods that depend only on the shapes of the constructors.

use crate::syntax::ast::{is_operator, prefix};

/// What the text needs to know of a constructor.
pub struct Case<'a> {
    pub index: usize,
    pub name: &'a str,
    pub arity: usize,
    pub labels: Vec<&'a str>,
    /// Its precedence, if it is declared infix.
    pub infix: Option<u8>,
    pub is_tuple: bool,
}

impl Case<'_> {
    /// The constructor applied to something for each field.
    fn with(&self, field: impl Fn(usize) -> String) -> String {
        format!("(C{} {})", self.index, self.each(" ", field))
    }

    pub fn pattern(&self, prefix: &str) -> String {
        self.with(|i| format!("{prefix}{i}"))
    }

    fn each(&self, separator: &str, field: impl Fn(usize) -> String) -> String {
        (0..self.arity)
            .map(field)
            .collect::<Vec<_>>()
            .join(separator)
    }
}

pub fn comparison(cases: &[Case], compare: &str, combine: &str) -> Vec<String> {
    let clause = |case: &Case| {
        let fields = case.each(&format!(" {combine} "), |i| {
            format!("(a{i} {compare} b{i})")
        });
        format!(
            "{} {compare} {} = {fields}",
            case.pattern("a"),
            case.pattern("b")
        )
    };
    let with_fields = cases.iter().filter(|case| case.arity > 0);
    let rest = format!("a {compare} b = constructorIndex a {compare} constructorIndex b");
    with_fields.map(clause).chain([rest]).collect()
}

fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\"))
}

/// One step in showing or reading a constructor.
enum Piece {
    Text(String),
    /// A field, and the precedence of its context.
    Field(usize, u8),
}

/// How a constructor is written, and the greatest precedence at which it needs no parentheses.
fn notation(case: &Case) -> (Vec<Piece>, u8) {
    let listed = |open: String, before: &dyn Fn(usize) -> String, close: &str| {
        let field = |i| [Piece::Text(before(i)), Piece::Field(i, 0)];
        let fields = (0..case.arity).flat_map(field);
        let (open, close) = (Piece::Text(open), Piece::Text(close.into()));
        [open].into_iter().chain(fields).chain([close]).collect()
    };
    let comma = |i: usize, comma: &'static str| if i == 0 { "" } else { comma };
    if case.is_tuple {
        return (listed("(".into(), &|i| comma(i, ",").into(), ")"), 11);
    }
    if !case.labels.is_empty() {
        let label = |i| format!("{}{} = ", comma(i, ", "), prefix(case.labels[i]));
        return (listed(format!("{} {{", prefix(case.name)), &label, "}"), 10);
    }
    if let Some(precedence) = case.infix {
        let quote = if is_operator(case.name) { "" } else { "`" };
        let operator = Piece::Text(format!(" {quote}{}{quote} ", case.name));
        let [left, right] = [0, 1].map(|i| Piece::Field(i, precedence + 1));
        return (vec![left, operator, right], precedence);
    }
    let fields = (0..case.arity).flat_map(|i| [Piece::Text(" ".into()), Piece::Field(i, 11)]);
    let pieces = [Piece::Text(prefix(case.name))].into_iter().chain(fields);
    (pieces.collect(), if case.arity == 0 { 11 } else { 10 })
}

pub fn show(case: &Case) -> String {
    let (pieces, precedence) = notation(case);
    let shown = |rest: &str| {
        pieces
            .iter()
            .rfold(rest.to_owned(), |rest, piece| match piece {
                Piece::Text(text) if text.is_empty() => rest,
                Piece::Text(text) => format!("({} ++ {rest})", quoted(text)),
                Piece::Field(i, precedence) => format!("(showsPrec {precedence} a{i} {rest})"),
            })
    };
    let body = match precedence {
        11 => shown("s"),
        _ => format!("showParen (d > {precedence}) (\\t -> {}) s", shown("t")),
    };
    format!("showsPrec d {} s = {body}", case.pattern("a"))
}

pub fn read(cases: &[Case]) -> Vec<String> {
    let parser = |case: &Case| {
        let (pieces, precedence) = notation(case);
        let step = |(n, piece): (usize, &Piece)| match piece {
            Piece::Text(text) => format!("s{} <- expectTokens {} s{n}", n + 1, quoted(text)),
            Piece::Field(i, precedence) => {
                format!("(a{i}, s{}) <- readsPrec {precedence} s{n}", n + 1)
            }
        };
        let steps: Vec<_> = pieces.iter().enumerate().map(step).collect();
        let precedence = if case.labels.is_empty() {
            precedence
        } else {
            11
        };
        let (value, last, steps) = (case.pattern("a"), steps.len(), steps.join(", "));
        format!("readParen (d > {precedence}) (\\s0 -> [({value}, s{last}) | {steps}]) s ++ ")
    };
    vec![format!(
        "readsPrec d s = {}[]",
        cases.iter().map(parser).collect::<String>()
    )]
}

fn from_index(cases: &[Case], otherwise: &str) -> String {
    let arm = |case: &Case| format!("{0} -> C{0}; ", case.index);
    format!(
        "\\case {{ {}n -> {otherwise} }}",
        cases.iter().map(arm).collect::<String>()
    )
}

pub fn enumeration(cases: &[Case], name: &str) -> Vec<String> {
    let (last, name) = (cases.len() - 1, quoted(name));
    let to_enum = from_index(cases, &format!("badToEnum {name} n {last}"));
    let step = |method, end, sign| {
        let next = format!("toEnum (fromEnum a {sign} 1)");
        format!("{method} a = if fromEnum a == {end} then badStep {name} \"{method}\" else {next}")
    };
    vec![
        "fromEnum a = constructorIndex a".into(),
        format!("toEnum = {to_enum}"),
        step("succ", last, '+'),
        step("pred", 0, '-'),
        format!("enumFrom a = enumFromTo a C{last}"),
        format!(
            "enumFromThen a b = enumFromThenTo a b (if fromEnum b < fromEnum a then C0 else C{last})"
        ),
    ]
}

pub fn bounded(cases: &[Case]) -> Vec<String> {
    let ends = [
        ("minBound", &cases[0]),
        ("maxBound", &cases[cases.len() - 1]),
    ];
    let bound = |(name, case): (&str, &Case)| format!("{name} = {}", case.with(|_| name.into()));
    ends.map(bound).into()
}

pub fn indices(cases: &[Case]) -> Vec<String> {
    let [case @ Case { arity: 1.., .. }] = cases else {
        let ends = "(constructorIndex l, constructorIndex u)";
        return vec![
            format!(
                "range (l, u) = map ({}) (range {ends})",
                from_index(cases, "undefined")
            ),
            format!("unsafeIndex (l, u) i = unsafeIndex {ends} (constructorIndex i)"),
            format!("inRange (l, u) i = inRange {ends} (constructorIndex i)"),
        ];
    };
    let (ends, at) = (
        format!("({}, {})", case.pattern("l"), case.pattern("u")),
        case.pattern("i"),
    );
    let offset =
        |outer, n| format!("({outer} * rangeSize (l{n}, u{n}) + unsafeIndex (l{n}, u{n}) i{n})");
    vec![
        format!(
            "range {ends} = [{at} | {}]",
            case.each(", ", |n| format!("i{n} <- range (l{n}, u{n})"))
        ),
        format!(
            "unsafeIndex {ends} {at} = {}",
            (0..case.arity).fold("0".to_owned(), offset)
        ),
        format!(
            "inRange {ends} {at} = {}",
            case.each(" && ", |n| format!("inRange (l{n}, u{n}) i{n}"))
        ),
    ]
}
