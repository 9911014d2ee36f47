//! The methods of derived instances, which are written as text and read like any others.
//!
//! The text sees the library's base, and calls the constructors `C0`, `C1` and so on.

use sheer_source::with_stack;

use crate::Outcome;
use crate::checker::Checker;
use crate::entities::{Imported, Instance, Module, ModuleInfo, Sort, TyCon};
use crate::syntax::ast::{self, Decl};
use crate::syntax::parse;
use crate::types::{Node, Ty};

/// What the text needs to know of a constructor.
struct Case<'a> {
    index: usize,
    name: &'a str,
    arity: usize,
    labels: Vec<&'a str>,
    /// Its precedence, if it is declared infix.
    infix: Option<u8>,
    is_tuple: bool,
}

impl Case<'_> {
    /// The constructor applied to something for each field.
    fn with(&self, field: impl Fn(usize) -> String) -> String {
        format!("(C{} {})", self.index, self.each(" ", field))
    }

    fn pattern(&self, prefix: &str) -> String {
        self.with(|i| format!("{prefix}{i}"))
    }

    fn each(&self, separator: &str, field: impl Fn(usize) -> String) -> String {
        (0..self.arity)
            .map(field)
            .collect::<Vec<_>>()
            .join(separator)
    }
}

impl<'a> Checker<'a> {
    /// The body of an instance, which for a derived one is made when it is first needed.
    pub fn instance_body(&mut self, instance: Instance) -> Outcome<&'a [Decl<'a>]> {
        if let Some(body) = self.instances[instance].body {
            return Ok(body);
        }
        let tycon = self.types.head(self.instances[instance].ty);
        let tycon = tycon.expect("a derived instance is of a data type");
        let text = self.methods_text(instance, tycon)?;
        let file = self.sources.add("<derived>", text.as_bytes())?;
        let mut syntax = ast::Module::default();
        parse(self.arena, &self.sources[file], &mut syntax)?;

        let mut module = ModuleInfo::default();
        module.imports.push(Imported {
            alias: "",
            is_qualified: false,
            names: self.modules[Module::BASE].exports.clone(),
        });
        for (index, info) in self.tycons[tycon].constructors.iter().enumerate() {
            let name = self.arena.alloc_str(&format!("C{index}"));
            module.defined.values.insert(name, info.global);
        }
        let body = self.slice(&syntax.values);
        self.instances[instance].module = self.modules.push(module);
        self.instances[instance].body = Some(body);
        Ok(body)
    }

    fn methods_text(&mut self, instance: Instance, tycon: TyCon) -> Outcome<String> {
        let info = &self.tycons[tycon];
        let case = |(index, one): (usize, &crate::entities::ConstructorInfo<'a>)| Case {
            index,
            name: self.globals[one.global].name.name,
            arity: one.fields.len(),
            labels: one.labels().iter().map(|label| label.name).collect(),
            infix: (one.syntax.filter(|syntax| syntax.is_infix))
                .map(|_| self.globals[one.global].fixity.precedence),
            is_tuple: matches!(info.sort, Sort::Tuple),
        };
        let cases: Vec<_> = info.constructors.iter().enumerate().map(case).collect();
        let lines = match self.tycons[self.instances[instance].class].name.name {
            "Eq" => comparison(&cases, "==", "&&"),
            "Ord" => comparison(&cases, "`compare`", "`thenCompare`"),
            "Show" => cases.iter().map(show).collect(),
            "Read" => read(&cases),
            "Enum" => enumeration(&cases, info.name.name),
            "Bounded" => bounded(&cases),
            "Ix" => indices(&cases),
            _ => self.container(instance, tycon, &cases)?,
        };
        Ok(lines.join("\n"))
    }

    fn container(
        &mut self,
        instance: Instance,
        tycon: TyCon,
        cases: &[Case],
    ) -> Outcome<Vec<String>> {
        let (class, span) = (
            self.instances[instance].class,
            self.instances[instance].span,
        );
        let method = match self.tycons[class].name.name {
            "Functor" => "fmap",
            "Foldable" => "foldr",
            _ => "traverse",
        };
        let mut lines = Vec::new();
        for (case, info) in cases.iter().zip(self.tycons[tycon].constructors.clone()) {
            let element = *info.results.last().expect("a container has a parameter");
            let visit = |&field: &Ty| self.visitor(method, field, element);
            let visitors: Option<Vec<_>> = info.fields.iter().map(visit).collect();
            let why = "uses its last parameter where no function can reach it";
            let visitors = visitors.ok_or_else(|| self.underivable(class, tycon, why, span))?;
            let clause = visit_fields(method, &format!("C{}", case.index), &visitors);
            lines.push(match method {
                "foldr" => format!("foldr f z {} = {clause}", case.pattern("a")),
                _ => format!("{method} f {} = {clause}", case.pattern("a")),
            });
        }
        Ok(lines)
    }

    /// The function that does to a `ty` what `f` does to an `element`.
    fn visitor(&mut self, method: &str, ty: Ty, element: Ty) -> Option<String> {
        if ty == element {
            return Some("f".into());
        }
        if !self.types.mentions(ty, element) {
            let leave = [
                ("fmap", "id"),
                ("foldr", "(\\_ z -> z)"),
                ("traverse", "pure"),
            ];
            return leave
                .iter()
                .find(|one| one.0 == method)
                .map(|one| one.1.into());
        }
        let head = self.types.head(ty).map(|head| self.tycons[head].sort);
        let visit = |checker: &mut Self, ty| with_stack(|| checker.visitor(method, ty, element));
        if let Some(Sort::Tuple) = head {
            let parts = self.types.spine(ty).1;
            let visitors = parts
                .iter()
                .map(|&part| visit(self, part))
                .collect::<Option<Vec<_>>>()?;
            let names: Vec<_> = (0..parts.len()).map(|i| format!("a{i}")).collect();
            let body = visit_fields(
                method,
                &ast::Path::Tuple(parts.len()).to_string(),
                &visitors,
            );
            let more = if method == "foldr" { "z" } else { "" };
            return Some(format!("(\\({}) {more} -> {body})", names.join(", ")));
        }
        match self.types.node(ty) {
            Node::Apply(container, inside) if !self.types.mentions(container, element) => {
                let inside = visit(self, inside)?;
                Some(match method {
                    "foldr" => format!("(flip (foldr {inside}))"),
                    _ => format!("({method} {inside})"),
                })
            }
            _ => None,
        }
    }
}

fn visit_fields(method: &str, constructor: &str, visitors: &[String]) -> String {
    let visits = visitors
        .iter()
        .enumerate()
        .map(|(i, visitor)| format!("{visitor} a{i}"));
    match method {
        "fmap" => visits.fold(constructor.into(), |text, visit| {
            format!("{text} ({visit})")
        }),
        "foldr" => visits.rfold("z".into(), |text, visit| format!("{visit} ({text})")),
        _ => visits.fold(format!("pure {constructor}"), |text, visit| {
            format!("{text} <*> {visit}")
        }),
    }
}

fn comparison(cases: &[Case], compare: &str, combine: &str) -> Vec<String> {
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

fn is_operator(name: &str) -> bool {
    !name.starts_with(|c: char| c.is_alphabetic() || c == '_')
}

/// A name as it is written before its arguments.
fn prefix(name: &str) -> String {
    match is_operator(name) {
        true => format!("({name})"),
        false => name.into(),
    }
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

fn show(case: &Case) -> String {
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

fn read(cases: &[Case]) -> Vec<String> {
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

fn enumeration(cases: &[Case], name: &str) -> Vec<String> {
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

fn bounded(cases: &[Case]) -> Vec<String> {
    let ends = [
        ("minBound", &cases[0]),
        ("maxBound", &cases[cases.len() - 1]),
    ];
    let bound = |(name, case): (&str, &Case)| format!("{name} = {}", case.with(|_| name.into()));
    ends.map(bound).into()
}

fn indices(cases: &[Case]) -> Vec<String> {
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
