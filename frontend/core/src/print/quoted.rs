//! Terms inside types. They have no annotations, and are kept on one line.

use std::iter::repeat_n;

use super::{Doc, Level, Printer};
use crate::{Form, Kind, Pattern, Purity, Type};

impl<'a> Printer<'a> {
    pub(super) fn quoted(&mut self, form: &Form, parts: &[Type]) -> (Doc<'a>, Level) {
        let atom = match form {
            Form::Literal(literal) => self.literal(literal),
            Form::Primitive(primitive) => self.text("#") + primitive.name(),
            Form::Tag(tag) => self.text("#") + tag.name(),
            Form::Constructor(data, label) => self.data_constructor(*data, *label),
            Form::Record(labels) => {
                let fields = labels.iter().zip(parts);
                let fields =
                    fields.map(|(&label, &value)| self.label(label) + " = " + self.loose(value));
                let fields = fields.collect();
                self.list("", fields, "").braces()
            }
            Form::Select(label) => self.ty(parts[0], Level::Atom) + "." + self.label(*label),
            Form::Inject(label) => {
                let doc = self.text("inject ")
                    + self.type_arguments(parts)
                    + " "
                    + self.constructor_label(*label);
                return (doc, Level::Application);
            }
            Form::Apply => {
                let doc = self.ty(parts[0], Level::Application) + " " + self.argument(parts[1]);
                return (doc, Level::Application);
            }
            _ => return (self.quoted_keyword(form, parts), Level::Loose),
        };
        (atom, Level::Atom)
    }

    fn quoted_keyword(&mut self, form: &Form, parts: &[Type]) -> Doc<'a> {
        match form {
            Form::Fun(purity) => {
                let keyword = if *purity == Purity::Pure {
                    "pure fun "
                } else {
                    "fun "
                };
                self.text(keyword) + self.enter_values(1) + " => " + self.loose(parts[0])
            }
            Form::TypeFun(kind) => {
                self.text("fun ") + self.enter_hidden(&[*kind]) + " => " + self.loose(parts[0])
            }
            Form::Unpack(hidden) => {
                let keyword = if hidden.is_empty() { "let" } else { "unpack" };
                let value = self.loose(parts[0]);
                let head = [
                    self.text(keyword),
                    self.enter_hidden(hidden),
                    self.enter_values(1),
                ];
                self.words(head) + " = " + value + " in " + self.loose(parts[1])
            }
            &Form::LetRec(count) => {
                let names: Vec<_> = (0..count).map(|_| self.enter_values(1)).collect();
                let (mut doc, mut keyword) = (self.text(""), "let rec ");
                for (name, &value) in names.into_iter().zip(parts) {
                    doc += self.text(keyword) + name + " = " + self.loose(value);
                    keyword = " and ";
                }
                doc + if count > 0 { " in " } else { "" } + self.loose(parts[count as usize])
            }
            Form::If => {
                self.text("if ")
                    + self.loose(parts[0])
                    + " then "
                    + self.loose(parts[1])
                    + " else "
                    + self.loose(parts[2])
            }
            Form::Match(patterns) => self.quoted_match(parts, |printer, index| {
                Some(printer.pattern(patterns.get(index)?))
            }),
            Form::Switch(literals) => self.quoted_match(parts, |printer, index| {
                Some(printer.literal(literals.get(index)?))
            }),
            Form::Join(types, params) => {
                let depth = self.depth;
                let head = [
                    self.text("join"),
                    self.bound(depth),
                    self.enter_hidden(types),
                    self.enter_values(*params),
                ];
                let definition = self.words(head) + " = " + self.loose(parts[0]);
                self.depth = depth + 1;
                definition + " in " + self.loose(parts[1])
            }
            Form::Jump => {
                let parts: Vec<_> = parts.iter().map(|&part| self.argument(part)).collect();
                self.text("jump ") + self.words(parts)
            }
            Form::Pack => self.text("pack ") + self.argument(parts[0]) + " " + self.loose(parts[1]),
            Form::Open => self.text("open ") + self.loose(parts[0]),
            Form::Delay => self.text("delay ") + self.loose(parts[0]),
            Form::Force => self.text("force ") + self.loose(parts[0]),
            _ => unreachable!("`quoted` prints the forms without a keyword"),
        }
    }

    fn quoted_match(
        &mut self,
        parts: &[Type],
        pattern: impl Fn(&mut Self, usize) -> Option<Doc<'a>>,
    ) -> Doc<'a> {
        let depth = self.depth;
        let mut doc = self.text("match ") + self.loose(parts[0]) + " with";
        for (index, &body) in parts[1..].iter().enumerate() {
            let pattern = pattern(self, index).unwrap_or_else(|| self.text("_"));
            doc += self.text(" | ") + pattern + " => " + self.loose(body);
            self.depth = depth;
        }
        doc + " end"
    }

    fn pattern(&mut self, pattern: &Pattern) -> Doc<'a> {
        let parts = [
            self.constructor_label(pattern.label),
            self.enter_hidden(&pattern.hidden),
            self.enter_values(pattern.fields),
        ];
        self.words(parts)
    }

    fn enter_values(&mut self, count: u32) -> Doc<'a> {
        self.enter(repeat_n(Kind::TERM, count as usize))
    }

    /// A term as an atom, or a type in brackets.
    fn argument(&mut self, part: Type) -> Doc<'a> {
        match self.program.types.kind_of(part) {
            Some(Kind::TERM) => self.ty(part, Level::Atom),
            _ => self.type_arguments(&[part]),
        }
    }

    pub(super) fn loose(&mut self, part: Type) -> Doc<'a> {
        self.ty(part, Level::Loose)
    }
}
