//! Files, bindings and declarations.

use super::gaps::Gap;
use super::layout::{Print, Separator};
use super::{Doc, INDENT, Printer};
use crate::syntax::tree::{
    Binding, BindingKind, Constructor, Data, Declaration, DeclarationKind, Expression,
    ExpressionKind,
};

impl<'a> Printer<'a> {
    pub(super) fn file(&mut self, bindings: &'a [Binding<'a>]) -> Doc<'a> {
        let mut document = self.gap(Gap::Hard);
        for binding in bindings {
            document += self.binding(binding) + self.separator(";") + self.gap(Gap::Hard);
        }
        document
    }

    pub(super) fn binding(&mut self, binding: &'a Binding<'a>) -> Doc<'a> {
        self.nested(binding.span, |this| match binding.kind {
            BindingKind::Pun(name) => this.words(name.span),
            BindingKind::Value {
                name,
                parameters,
                annotation,
                body,
            } => {
                let mut heading = this.heading(name, parameters);
                if let Some(annotation) = annotation {
                    heading += this.annotation(annotation.ty, 2 * INDENT);
                }
                heading + this.sign() + this.body(body)
            }
            BindingKind::Type(name, parameters, ty) => {
                this.keyword() + this.heading(name, parameters) + this.sign() + this.type_body(ty)
            }
            BindingKind::Destructure(pattern, value) => {
                this.pattern(pattern) + this.sign() + this.body(value)
            }
            BindingKind::Do(value) | BindingKind::Include(value) => {
                this.token() + this.operand(value)
            }
            BindingKind::Local(hidden, shown) => this.local(hidden, shown, Self::binding),
            BindingKind::Data(data) => this.data(data),
            BindingKind::Exception(constructor) => this.keyword() + this.constructor(constructor),
            BindingKind::Evaluate(value, _) => this.expression(value),
            BindingKind::Error => this.verbatim(binding.span),
        })
    }

    pub(super) fn declaration(&mut self, declaration: &'a Declaration<'a>) -> Doc<'a> {
        self.nested(declaration.span, |this| match &declaration.kind {
            DeclarationKind::Named(name, specification) => this.specification(*name, specification),
            DeclarationKind::Include(signature) => this.keyword() + this.ty(signature),
            DeclarationKind::Local(hidden, shown) => this.local(hidden, shown, Self::declaration),
            DeclarationKind::Data(data) => this.data(*data),
            DeclarationKind::Exception(constructor) => {
                this.keyword() + this.constructor(*constructor)
            }
            DeclarationKind::Error => this.verbatim(declaration.span),
        })
    }

    /// What follows `do` or `include`. A call or a loop starts on that line, however long it is.
    fn operand(&mut self, value: Expression<'a>) -> Doc<'a> {
        use ExpressionKind::{Apply, For, While};
        let hugs = matches!(value.kind, Apply(..) | For(..) | While(..)) || self.hugs(value);
        self.after_sign(hugs, |this| this.expression(value))
    }

    fn local<T>(
        &mut self,
        hidden: &'a [Binding<'a>],
        shown: &'a [T],
        print: Print<'a, &'a T>,
    ) -> Doc<'a> {
        let first =
            self.token() + self.block(hidden, Separator::SEMICOLON, Gap::Line, Self::binding);
        let second = self.token() + self.block(shown, Separator::SEMICOLON, Gap::Line, print);
        (first + second + self.token()).group()
    }

    fn data(&mut self, data: Data<'a>) -> Doc<'a> {
        let heading = self.keyword() + self.heading(data.name, data.parameters) + self.sign();
        if let &[only] = data.constructors {
            self.skip("|");
            let hugs = matches!(only.fields, [field] if Self::type_hugs(field));
            return heading + self.after_sign(hugs, |this| this.constructor(only));
        }
        // The cases of an enumeration fill their lines, and keep the author's rows.
        let is_enumeration =
            (data.constructors.iter()).all(|it| it.fields.is_empty() && it.signature.is_none());
        let mut cases = self.nil();
        for (index, &constructor) in data.constructors.iter().enumerate() {
            cases += self.as_written();
            cases += match index {
                0 => {
                    self.skip("|");
                    self.line() + self.text("| ").flat_alt(self.nil())
                }
                _ if is_enumeration => {
                    (self.as_written() + self.gap(Gap::Paragraph) + self.bar()).group()
                }
                _ => self.gap(Gap::Paragraph) + self.bar(),
            };
            cases += self.constructor(constructor).nest(INDENT);
        }
        heading + cases.nest(INDENT).group()
    }

    fn constructor(&mut self, constructor: Constructor<'a>) -> Doc<'a> {
        let mut document = self.heading(constructor.name, constructor.parameters);
        for field in constructor.fields {
            document += self.type_body(field);
        }
        match constructor.signature {
            Some(signature) => document + self.sign() + self.type_body(signature),
            None => document,
        }
    }
}
