//! Prints one name with its type, as a signature would declare it.

use super::Printer;
use crate::types::{Label, Type};

impl<'a> Printer<'a, '_> {
    pub fn declaration(&mut self, label: Label<'a>, ty: Type<'a>) -> String {
        let ty = self.types.settle(ty);
        let record = self.types.record([(label, ty)]);
        let fields = self.types.known_fields(record);
        self.indent = Some(0);
        self.declarations(fields);
        self.indent = None;
        let text = std::mem::take(&mut self.text);
        let lines = text.trim_start().trim_end_matches(';').lines();
        Vec::from_iter(lines.map(without_tautology)).join("\n")
    }
}

/// An abstract type that is in scope is known by its own name, and `type t = t` is just `type t`.
fn without_tautology(line: &str) -> String {
    let sides = line.trim_end_matches(';').split_once(" = ");
    match sides.filter(|(left, right)| left.trim_start().strip_prefix("type ") == Some(right)) {
        Some((_, right)) => line.replace(&format!(" = {right}"), ""),
        None => line.into(),
    }
}
