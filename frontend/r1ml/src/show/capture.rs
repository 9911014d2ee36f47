//! Keeps a signature's own names from hiding the types that it mentions.
//!
//! A declaration is visible in its whole signature, so in `{data u = V; w : u}` there is no way to
//! mean an outer `u`. It gets a second name, from a binding that the declarations do not reach:
//!
//! ```text
//! {local u' = u in data u = V; w : u' end}
//! ```

use super::Printer;
use super::names::{Key, Segment, is_application, standalone};
use crate::syntax::is_capitalised;
use crate::types::{Label, Type};

/// A record whose declarations are being printed.
pub struct Enclosing<'a> {
    record: Type<'a>,
    /// The length of its path.
    depth: usize,
    /// The field being printed, unless its declaration sees itself.
    pub blind: Option<&'a str>,
    /// The outer names that it hides, each with its second name.
    renamed: Vec<(&'a str, String)>,
}

impl<'a> Enclosing<'a> {
    fn declares(&self, name: &'a str) -> Option<Type<'a>> {
        self.record
            .field(Label::value(name))
            .filter(|_| self.blind != Some(name))
    }

    /// A value does not hide a type, but does hide a module.
    fn hides(&self, name: &'a str) -> Option<Type<'a>> {
        self.declares(name)
            .filter(|ty| ty.summary.holds_types || is_capitalised(name))
    }
}

impl<'a> Printer<'a, '_> {
    /// Runs `print` for the declarations of `record`, and puts any second names around them.
    pub(super) fn enclosing(&mut self, record: Type<'a>, print: impl FnOnce(&mut Self)) {
        let Some(indent) = self.indent else {
            return print(self);
        };
        let start = self.text.len();
        self.records.push(Enclosing {
            record,
            depth: self.here.len(),
            blind: None,
            renamed: Vec::new(),
        });
        print(self);
        let Some(record) = self
            .records
            .pop()
            .filter(|record| !record.renamed.is_empty())
        else {
            return;
        };
        let binding = |(name, second): &(&str, String)| format!("{second} = {}", standalone(name));
        let bindings = record
            .renamed
            .iter()
            .map(binding)
            .collect::<Vec<_>>()
            .join("; ");
        let declarations = self.text.split_off(start).replace('\n', "\n  ");
        let margin = " ".repeat(indent);
        self.text += &format!("\n{margin}local {bindings} in{declarations}\n{margin}end;");
    }

    /// How to write `name` here, if it is bound at `depth`, or else outside the file.
    pub(super) fn unhidden(&mut self, name: &'a str, depth: Option<usize>) -> String {
        let first = self
            .records
            .partition_point(|record| Some(record.depth) <= depth);
        let (outer, inner) = self.records.split_at(first);
        let meant = match outer.last() {
            Some(home) if Some(home.depth) == depth => home.record.field(Label::value(name)),
            _ => self.outside.get(name).copied().filter(|_| depth.is_none()),
        };
        let innermost = inner.iter().rev().find_map(|record| record.hides(name));
        let outermost = inner
            .iter()
            .position(|record| record.declares(name).is_some());
        match outermost {
            Some(index) if innermost.is_some() && innermost != meant => {
                self.second_name(first + index, name)
            }
            _ => standalone(name),
        }
    }

    fn second_name(&mut self, record: usize, name: &'a str) -> String {
        let renamed = &self.records[record].renamed;
        if let Some((_, second)) = renamed.iter().find(|(hidden, _)| *hidden == name) {
            return second.clone();
        }
        let is_taken = |second: &'a str| {
            self.records.iter().any(|record| {
                record.declares(second).is_some()
                    || record.renamed.iter().any(|(_, other)| other == second)
            })
        };
        let mut second = format!("{name}'");
        while is_taken(self.types.arena.alloc_str(&second)) {
            second.push('\'');
        }
        self.records[record].renamed.push((name, second.clone()));
        second
    }

    /// Whether a parameter called `name` would hide a type or a module of the signature.
    pub(super) fn would_hide(&self, name: &'a str) -> bool {
        self.records
            .iter()
            .any(|record| record.hides(name).is_some())
    }

    /// Whether a name in `application`, which is written for the top of the file, is hidden here.
    pub(super) fn is_captured(&self, application: &'a str) -> bool {
        let words: Vec<_> = application
            .split([' ', '(', ')', '{', '}', ';', ','])
            .collect();
        let used = words.windows(2).filter(|pair| pair[1] != "=");
        let mut heads = used.filter_map(|pair| pair[0].split('.').next());
        let inner = self.records.get(1..).unwrap_or_default();
        heads.any(|head| inner.iter().any(|record| record.declares(head).is_some()))
    }

    /// Marks all the names known so far as coming from outside the file.
    pub(super) fn enter_file(&mut self) {
        // The text of an application may mention the very abbreviation that it would define.
        self.names
            .retain(|key, path| matches!(key, Key::Constructor(..)) || !is_application(path));
        let functors = self.results.values_mut().map(|result| &mut result.functor);
        let modules = self.modules.iter_mut().map(|(path, _)| path);
        for path in self.names.values_mut().chain(functors).chain(modules) {
            if !is_application(path) {
                path.insert(0, Segment::Outside);
            }
        }
    }
}
