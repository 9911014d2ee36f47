//! The built-in names, and `primitive "name"`.

use sheer_core::{Builtin, BuiltinTag, Operand};
use sheer_source::Span;

use crate::ast::{Literal, Name};
use crate::elaborate::Elaborator;
use crate::primitives;
use crate::symbols::{Names, Prefer};
use crate::term::{Form, Typed};
use crate::types::{Label, Shape};

impl<'a> Elaborator<'a> {
    /// Brings into scope what the library cannot define itself.
    pub fn declare_builtins(&mut self) {
        use Builtin::*;
        let mut constructors = vec![("list", self.define_list())];
        for (name, builtin) in [
            ("int", Int),
            ("float", Float),
            ("bool", Bool),
            ("char", Char),
            ("text", Text),
            ("exn", Exn),
            ("ref", Ref),
            ("array", Array),
        ] {
            constructors.push((name, self.types.builtin(builtin)));
        }
        for (name, constructor) in constructors {
            let value = self.type_function(constructor, Span::NONE);
            let term = self.types.term(Span::NONE, Form::Path(value.term));
            self.declare_local(name, Typed { term, ..value });
        }
        for (name, value) in [("true", true), ("false", false)] {
            let value = self.types.literal(Literal::Bool(value), Span::NONE);
            self.declare_local(name, value);
        }
        for tag in BuiltinTag::ALL {
            let text = self.types.builtin(Text);
            let fields = if tag.payload() == Operand::Text {
                self.types.slice(&[text])
            } else {
                &[]
            };
            let value = Typed {
                term: self.types.term(Span::NONE, Form::Tag(tag)),
                ty: self.types.make(Shape::Exception(fields)),
            };
            self.push_names(Names::Local(Label::constructor(tag.name()), value));
        }
    }

    /// The function that a form of syntax stands for.
    pub fn helper(&mut self, name: &'a str, span: Span) -> Typed<'a> {
        self.library_value("forms.r1ml", name, span)
    }

    pub fn library_value(&mut self, path: &str, text: &'a str, span: Span) -> Typed<'a> {
        let file = self.library_file(path, span);
        self.select(file, Name { text, span }, Label::value(text))
    }

    /// `module.text` as the prelude has it, whatever hides that here.
    pub fn library_member(&mut self, module: &'a str, text: &'a str, span: Span) -> Typed<'a> {
        let name = Name { text: module, span };
        let module = self.within(self.library_context(), |this| {
            this.variable(name, Prefer::Module)
        });
        self.select(module, Name { text, span }, Label::value(text))
    }

    pub fn is_library(&self, span: Span) -> bool {
        let file = self.files.sources().file_of(span);
        file.is_some_and(|file| self.files.is_library(file))
    }

    pub fn is_library_name(&self, span: Span, name: &str) -> bool {
        self.is_library(span) && self.files.sources().text(span) == name
    }

    /// `primitive "name"`
    pub fn primitive(&mut self, name: &'a str, span: Span) -> Typed<'a> {
        if let Some(text) = primitives::in_library(name) {
            return self.library_value("1ml/primitives.r1ml", text, span);
        }
        if name == "show" && self.is_library(span) {
            return primitives::show(&mut self.types, span);
        }
        let found = primitives::find(&mut self.types, name, self.context.dialect, span);
        found.unwrap_or_else(|error| self.fail(error))
    }
}
