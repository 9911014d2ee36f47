//! Warns of the values that a match misses, with an example, and of the arms that it never reaches.

use sheer_patterns::{Example, Plan};
use sheer_source::{Diagnostic, Sources, Span, escape, with_stack};

use super::{Row, Rows, Test};
use crate::ast::Literal;
use crate::subtyping::{Assumptions, Subtyping};
use crate::term::{CONS, NIL};
use crate::types::{Label, Origin, Shape, Type, Types, find_case, in_written_order};

fn show_constructor(name: &str, parts: &[String], is_list: bool) -> String {
    match (name, parts) {
        (NIL, []) if is_list => "[]".into(),
        (CONS, [first, rest]) if is_list => format!("{first} :: {rest}"),
        _ => parts
            .iter()
            .fold(name.into(), |text, part| format!("{text} {part}")),
    }
}

fn show_literal(literal: Literal) -> String {
    match literal {
        Literal::Int(value) => value.to_string(),
        Literal::Float(value) => format!("{value:?}"),
        Literal::Bool(value) => value.to_string(),
        Literal::Char(byte) => escape(&[byte], '\''),
        Literal::Text(bytes) => escape(bytes, '"'),
    }
}

pub struct Coverage<'a, 'c> {
    pub types: &'c mut Types<'a>,
    pub assumptions: Assumptions<'a>,
}

impl<'a> Coverage<'a, '_> {
    pub(super) fn subtyping(&mut self) -> Subtyping<'a, '_> {
        Subtyping::new(self.types, self.assumptions)
    }

    /// The warning for a match at `span` that misses some value of type `ty`.
    pub fn missing(
        &mut self,
        plan: &Plan<Test<'a>>,
        rows: &Rows<'a>,
        ty: Type<'a>,
        span: Span,
    ) -> Option<Diagnostic> {
        let example = match rows.refines {
            true => self.possible_gap(rows, ty)?,
            false => plan.missing()?,
        };
        let example = self.example(&example, ty, false);
        let warning = Diagnostic::warning(format!("no pattern matches `{example}`"))
            .with_label(span, "this raises `Match` on such a value");
        let note = "an arm with a guard is not counted, since the guard may be false";
        Some(match rows.rows.iter().any(|row| row.guard.is_some()) {
            true => warning.with_note(note),
            false => warning,
        })
    }

    /// A warning for each row that is never chosen.
    pub fn redundant(
        plan: &Plan<Test<'a>>,
        rows: &[Row<'a>],
        sources: &Sources,
    ) -> Vec<Diagnostic> {
        let unused = (0..rows.len()).filter(|&arm| plan.uses(arm) == 0);
        let warn = |span| {
            let label = format!("the arms above it already match `{}`", sources.text(span));
            Diagnostic::warning("this arm is never reached").with_label(span, label)
        };
        unused.map(|arm| warn(rows[arm].span)).collect()
    }

    /// A value of type `ty` as a pattern, in parentheses if it has spaces and is `nested`.
    fn example(&mut self, example: &Example<Test<'a>>, ty: Type<'a>, nested: bool) -> String {
        let enclose = |text: String| {
            if nested && text.contains(' ') {
                format!("({text})")
            } else {
                text
            }
        };
        let ty = self.subtyping().expose(ty);
        with_stack(|| match example {
            Example::Any => "_".into(),
            Example::Passing(Test::Literal(literal), _) => enclose(show_literal(*literal)),
            Example::Passing(Test::Record(labels), parts) => self.record_example(labels, parts, ty),
            Example::Passing(Test::Contents, parts) => {
                let contents = match ty.shape {
                    Shape::Wrap(contents) => self.types.open(contents, 0, Origin::Parameter).1,
                    _ => ty,
                };
                format!("(wrap {} : _)", self.example(&parts[0], contents, true))
            }
            Example::Passing(
                Test::Constructor(name, field) | Test::Exception(name, field),
                parts,
            ) => {
                let (own, types) = self.subtyping().data_instance(field.ty);
                let _ = self.subtyping().unify(own, ty);
                let level = self.assumptions.level;
                let open = |case| {
                    self.types
                        .open_case(case, types, level, Origin::Parameter)
                        .fields
                };
                let fields = find_case(field.ty.cases(), name)
                    .map(open)
                    .unwrap_or_default();
                let is_list = field.ty == self.types.list_constructors;
                let parts: Vec<_> = parts
                    .iter()
                    .enumerate()
                    .map(|(index, part)| {
                        let ty = fields.get(index).copied().unwrap_or(own);
                        self.example(part, ty, !is_list || index == 0)
                    })
                    .collect();
                enclose(show_constructor(name, &parts, is_list))
            }
            Example::Failing(tests) => enclose(self.other_example(tests)),
        })
    }

    fn record_example(
        &mut self,
        labels: &[Label<'a>],
        parts: &[Example<Test<'a>>],
        ty: Type<'a>,
    ) -> String {
        let Shape::Record(fields) = ty.bound().unwrap_or(ty).shape else {
            return "_".into();
        };
        let is_tuple = crate::types::is_tuple(fields);
        let mut shown = Vec::new();
        for field in in_written_order(fields) {
            let part = labels
                .binary_search(&field.label)
                .map_or(&Example::Any, |index| &parts[index]);
            let part = self.example(part, field.ty, false);
            if is_tuple {
                shown.push(part);
            } else if part != "_" {
                shown.push(format!("{} = {part}", field.label.text));
            }
        }
        if is_tuple {
            format!("({})", shown.join(", "))
        } else {
            format!("{{{}}}", shown.join("; "))
        }
    }

    /// A value that passes none of `tests`.
    fn other_example(&self, tests: &[Test<'a>]) -> String {
        let tested: rustc_hash::FxHashSet<_> = tests.iter().collect();
        let untested = |literal: &Literal<'a>| !tested.contains(&Test::Literal(*literal));
        let literal = match tests[0] {
            Test::Constructor(_, field) => {
                let absent = field
                    .ty
                    .cases()
                    .iter()
                    .filter(|case| !tested.contains(&Test::Constructor(case.name, field)));
                return absent
                    .min_by_key(|case| case.position)
                    .map_or("_".into(), |case| {
                        show_constructor(
                            case.name,
                            &vec!["_".into(); case.fields.len()],
                            field.ty == self.types.list_constructors,
                        )
                    });
            }
            Test::Literal(Literal::Bool(value)) => Some(Literal::Bool(!value)),
            Test::Literal(Literal::Int(_)) => (0..).map(Literal::Int).find(untested),
            Test::Literal(Literal::Float(_)) => {
                (0..).map(|n: i32| Literal::Float(n.into())).find(untested)
            }
            Test::Literal(Literal::Char(_)) => (b'a'..=u8::MAX)
                .chain(0..b'a')
                .map(Literal::Char)
                .find(untested),
            Test::Literal(Literal::Text(_)) => (0..)
                .map(|length| Literal::Text(self.types.arena.alloc_slice_fill_copy(length, b'a')))
                .find(untested),
            Test::Record(_) | Test::Contents | Test::Exception(..) => None,
        };
        literal.map_or("_".into(), show_literal)
    }
}
