//! The fields that a match asks of each record in its value.
//!
//! In `| {kind = 0; w} => ... | {kind = 1; h} => ...` neither pattern names all three fields. But
//! the two must be one test, so each is taken to have them all.

use std::hash::Hash;

use rustc_hash::FxHashMap;
use sheer_source::Span;

use crate::ast::{ExpressionKind, Pattern, PatternKind};
use crate::types::Label;

/// For the record pattern at each span, the sorted labels of all the patterns for the same part of the value.
pub type Columns<'a> = FxHashMap<Span, &'a [Label<'a>]>;

/// A step from a value to a part of it.
#[derive(PartialEq, Eq, Hash)]
enum Part<'a> {
    Field(&'a str),
    Argument(&'a str, usize),
    Element,
    Contents,
}

pub fn columns<'a>(arena: &'a bumpalo::Bump, patterns: Vec<Pattern<'a>>) -> Columns<'a> {
    let mut columns = Columns::default();
    let mut pending = vec![patterns];
    while let Some(column) = pending.pop() {
        let (records, parts) = split(column);
        let mut labels: Vec<_> = records.iter().flat_map(|record| labels(record)).collect();
        labels.sort_unstable();
        labels.dedup();
        let labels = &*arena.alloc_slice_copy(&labels);
        columns.extend(records.iter().map(|record| (record.span, labels)));
        pending.extend(parts.into_values());
    }
    columns
}

fn labels<'a>(record: Pattern<'a>) -> impl Iterator<Item = Label<'a>> {
    let fields = match record.kind {
        PatternKind::Record(fields) => fields,
        _ => &[],
    };
    fields.iter().map(|(name, _)| Label::value(name.text))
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
            Wildcard | Variable(_) | Literal(_) => {}
            Wrap(inner, _) | Roll(inner, _) => add(Part::Contents, inner),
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
