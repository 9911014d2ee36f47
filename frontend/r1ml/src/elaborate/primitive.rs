//! The built-in names, and `primitive "name"`.

use sheer_core::{Builtin, BuiltinTag, Foreign, Operand, Primitive, Purity};
use sheer_source::{Diagnostic, Span};

use super::context::Names;
use super::{Elaborator, Typed};
use crate::syntax::ast::{Literal, Name};
use crate::term::{Form, Operation};
use crate::types::{Binder, Effect, Kind, Label, Origin, Shape, Type};

/// The primitives of 1ML that are Core's own. Each takes a tuple, and counts as impure.
const PUBLISHED: &[(&str, Primitive)] = &[
    ("Int.+", Primitive::Add),
    ("Int.-", Primitive::Sub),
    ("Int.*", Primitive::Mul),
    ("Int./", Primitive::Div),
    ("Int.%", Primitive::Rem),
    ("Int.<", Primitive::Lt),
    ("Int.>", Primitive::Gt),
    ("Int.<=", Primitive::Le),
    ("Int.>=", Primitive::Ge),
    ("Int.print", Primitive::PrintInt),
    ("Char.toInt", Primitive::CharToInt),
    ("Char.fromInt", Primitive::IntToChar),
    ("Text.++", Primitive::TextAppend),
    ("Text.length", Primitive::TextLength),
    ("Text.sub", Primitive::TextGet),
    ("Text.fromChar", Primitive::CharToText),
    ("Text.print", Primitive::PrintText),
];

/// The other primitives of 1ML, and their names in the library's `1ml/primitives.r1ml`.
const DERIVED: &[(&str, &str)] = &[
    ("==", "equal"),
    ("<>", "unequal"),
    ("true", "yes"),
    ("false", "no"),
    ("Char.print", "printChar"),
    ("Text.<", "less"),
    ("Text.>", "greater"),
    ("Text.<=", "atMost"),
    ("Text.>=", "atLeast"),
];

impl<'a> Elaborator<'a> {
    /// Brings into scope what the library cannot define itself.
    pub(super) fn declare_builtins(&mut self) {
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
            let value = self.literal(Literal::Bool(value), Span::NONE);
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

    /// 1ML's primitives have their published names. R1ML also has Core's: `"add"` is curried, and
    /// `"(add)"` takes a pair, as an operator does. Any other name with parentheses declares a C function.
    pub(super) fn primitive(&mut self, name: &'a str, span: Span) -> Typed<'a> {
        if let Some(&(_, primitive)) = PUBLISHED.iter().find(|entry| entry.0 == name) {
            return self.core_primitive(
                Operation::Tupled(primitive),
                primitive,
                Purity::Impure,
                span,
            );
        }
        if let Some(&(_, text)) = DERIVED.iter().find(|entry| entry.0 == name) {
            let library = self.library_file("1ml/primitives.r1ml", span);
            return self.select(library, Name { text, span }, Label::value(text));
        }
        let tupled = name
            .strip_prefix('(')
            .and_then(|name| name.strip_suffix(')'));
        let (operation, primitive) = match (name, Primitive::from_name(tupled.unwrap_or(name))) {
            _ if !self.context.is_recursive() => return self.report_primitive(name, span),
            ("negate", _) => {
                let int = self.types.builtin(Builtin::Int);
                let ty = self.types.arrow(int, Effect::Pure, int);
                return Typed {
                    term: self.types.operation(Operation::Negate, 1, ty, span),
                    ty,
                };
            }
            ("fail", _) => (Operation::Fail, Primitive::Error),
            _ if tupled.is_none() && name.contains('(') => return self.foreign(name, span),
            ("(equal)" | "(unequal)", _) => (Operation::Equal(name == "(equal)"), Primitive::Equal),
            (_, None | Some(Primitive::Exception | Primitive::Exn)) => {
                return self.report_primitive(name, span);
            }
            (_, Some(primitive)) if tupled.is_some() => (Operation::Tupled(primitive), primitive),
            (_, Some(primitive)) => (Operation::Primitive(primitive), primitive),
        };
        let purity = if name == "fail" {
            Purity::Impure
        } else {
            primitive.purity()
        };
        self.core_primitive(operation, primitive, purity, span)
    }

    fn foreign(&mut self, declaration: &'a str, span: Span) -> Typed<'a> {
        let foreign = match declaration.parse::<Foreign>() {
            Ok(foreign) => foreign,
            Err(title) => return self.fail(Diagnostic::error(title).at(span)),
        };
        let unit = self.types.unit();
        let operands = foreign.operands().into_iter();
        let domains: Vec<_> = operands
            .map(|operand| self.operand(operand, unit))
            .collect();
        let result = self.operand(foreign.result.operand(), unit);
        let ty = if foreign.exported {
            let impure = |result, &domain| self.types.arrow(domain, Effect::Impure, result);
            let function = domains.iter().rfold(result, impure);
            self.types.arrow(function, Effect::Impure, unit)
        } else {
            self.types.curried(&domains, Effect::Impure, result)
        };
        let term = self
            .types
            .operation(Operation::Foreign(declaration), foreign.arity(), ty, span);
        Typed { term, ty }
    }

    fn report_primitive(&mut self, name: &str, span: Span) -> Typed<'a> {
        let known = PUBLISHED
            .iter()
            .map(|entry| entry.0)
            .chain(DERIVED.iter().map(|entry| entry.0));
        self.fail(
            Diagnostic::error(format!("there is no primitive {name:?}"))
                .at(span)
                .with_near_miss(name, known),
        )
    }

    fn core_primitive(
        &mut self,
        operation: Operation<'a>,
        primitive: Primitive,
        purity: Purity,
        span: Span,
    ) -> Typed<'a> {
        let variable = self.types.fresh("a", Kind::default(), 0, Origin::Parameter);
        let element = self.types.variable(variable);
        let mut domains: Vec<_> = primitive
            .params()
            .iter()
            .map(|&operand| self.operand(operand, element))
            .collect();
        if !matches!(operation, Operation::Primitive(_)) {
            domains = vec![self.types.payload(&domains)];
        }
        let result = self.operand(primitive.result(), element);
        let effect = if purity == Purity::Pure {
            Effect::Pure
        } else {
            Effect::Impure
        };
        let mut ty = self.types.curried(&domains, effect, result);
        if primitive.is_polymorphic() {
            ty = self.types.close(Binder::Implicit, &[variable], ty);
        }
        Typed {
            term: self.types.operation(operation, domains.len(), ty, span),
            ty,
        }
    }

    fn operand(&mut self, operand: Operand, element: Type<'a>) -> Type<'a> {
        let builtin = match operand.builtin() {
            Some(builtin) => self.types.builtin(builtin),
            None if operand == Operand::A => return element,
            None => return self.types.unit(),
        };
        self.types.apply(builtin, &[element])
    }
}
