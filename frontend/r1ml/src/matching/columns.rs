//! The fields that a match asks of each record in its value.
//!
//! In `| {kind = 0; w} => ... | {kind = 1; h} => ...` neither pattern names all three fields. If the
//! type of the value is not known, the first pattern must stand for them both.

use std::hash::Hash;

use rustc_hash::{FxHashMap, FxHashSet};
use sheer_source::Span;

use crate::ast::{ExpressionKind, Pattern, PatternKind};

/// For the record pattern at each span, the labels of all the patterns for the same part of the value.
pub type Columns<'a> = FxHashMap<Span, &'a [&'a str]>;

/// A step from a value to a part of it.
#[derive(PartialEq, Eq, Hash)]
enum Part<'a> {
    Field(&'a str),
    Argument(&'a str, usize),
    Element,
}

pub fn columns<'a>(arena: &'a bumpalo::Bump, patterns: Vec<Pattern<'a>>) -> Columns<'a> {
    let mut columns = Columns::default();
    let mut pending = vec![patterns];
    while let Some(column) = pending.pop() {
        let (records, parts) = split(column);
        let mut seen = FxHashSet::default();
        let mut labels: Vec<_> = records
            .iter()
            .flat_map(|record| named_labels(record))
            .collect();
        labels.retain(|&label| seen.insert(label));
        let labels = &*arena.alloc_slice_copy(&labels);
        let named = records
            .iter()
            .filter(|record| named_labels(record).next().is_some());
        columns.extend(named.map(|record| (record.span, labels)));
        pending.extend(parts.into_values());
    }
    columns
}

fn named_labels<'a>(record: Pattern<'a>) -> impl Iterator<Item = &'a str> {
    let fields = match record.kind {
        PatternKind::Record(fields @ [(first, _), ..]) if first.text != "_1" => fields,
        _ => &[],
    };
    fields.iter().map(|(name, _)| name.text)
}

/// The record patterns in a column, in the order written, and the column of each part.
fn split<'a>(
    mut column: Vec<Pattern<'a>>,
) -> (Vec<Pattern<'a>>, FxHashMap<Part<'a>, Vec<Pattern<'a>>>) {
    use PatternKind::*;
    let mut records = Vec::new();
    let mut parts: FxHashMap<_, Vec<_>> = FxHashMap::default();
    let mut add = |part, pattern| parts.entry(part).or_default().push(pattern);
    column.reverse();
    while let Some(pattern) = column.pop() {
        match pattern.kind {
            Wildcard | Variable(_) | Literal(_) | Wrap(..) | Roll(..) => {}
            Or(alternatives) => column.extend(alternatives.iter().rev()),
            As(left, right) => column.extend([right, left]),
            Annotate(inner, _) => column.push(inner),
            List(elements) => elements
                .iter()
                .for_each(|element| add(Part::Element, *element)),
            Cons(first, rest) => {
                add(Part::Element, first);
                column.push(rest);
            }
            Record(fields) => {
                records.push(pattern);
                fields
                    .iter()
                    .for_each(|&(name, field)| add(Part::Field(name.text), field));
            }
            Constructor(path, arguments) => {
                let name = match path.kind {
                    ExpressionKind::Variable(text) => text,
                    ExpressionKind::Select(_, name) => name.text,
                    _ => continue,
                };
                for (index, &argument) in arguments.iter().enumerate() {
                    add(Part::Argument(name, index), argument);
                }
            }
        }
    }
    (records, parts)
}
