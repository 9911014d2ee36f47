//! The built-in names, and `primitive "name"`.

use sheer_core::{Builtin, BuiltinTag, Operand};
use sheer_source::Span;

use crate::ast::{Literal, Name};
use crate::elaborate::Elaborator;
use crate::primitives;
use crate::symbols::Names;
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

    /// `primitive "name"`
    pub fn primitive(&mut self, name: &'a str, span: Span) -> Typed<'a> {
        if let Some(text) = primitives::in_library(name) {
            let library = self.library_file("1ml/primitives.r1ml", span);
            return self.select(library, Name { text, span }, Label::value(text));
        }
        let found = primitives::find(&mut self.types, name, self.context.dialect, span);
        found.unwrap_or_else(|error| self.fail(error))
    }
}
