//! The syntax tree: Fig. 3 of the paper, and the few forms that make its examples run.
//!
//! The parser removes the sugar, except for quantifiers, which bind a name of their own.

use sheer_core::{Literal, Primitive};
use sheer_source::Span;

/// The label of the one type in the sum that encodes a type argument.
pub const TYPE_ARGUMENT: &str = "it";

#[derive(Clone, Copy)]
pub struct Word<'a> {
    pub text: &'a str,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Kind<'a> {
    Type,
    Arrow(&'a Kind<'a>, &'a Kind<'a>),
}

/// What the paper calls a constructor: a type of any kind.
pub struct Type<'a> {
    pub form: TypeForm<'a>,
    pub span: Span,
}

pub enum TypeForm<'a> {
    Name(Word<'a>),
    /// `A -> B`, `(x : A) -> B` or `forall a. B`
    Function(Parameter<'a>, &'a Type<'a>),
    Sum(&'a [Field<'a, Declaration<'a>>]),
    Lambda(Word<'a>, Kind<'a>, &'a Type<'a>),
    Apply(&'a Type<'a>, &'a Type<'a>),
    /// `V.b`
    Member(&'a Term<'a>, Word<'a>),
}

#[derive(Clone, Copy)]
pub enum Parameter<'a> {
    Value(Word<'a>, &'a Type<'a>),
    /// A parameter of type `{type it}`, whose member has this name.
    Type(Word<'a>, Kind<'a>),
}

/// `label as variable ...`. The label is seen from outside, and the variable by later fields.
#[derive(Clone, Copy)]
pub struct Field<'a, T> {
    pub label: Word<'a>,
    pub variable: Word<'a>,
    pub content: T,
}

#[derive(Clone, Copy)]
pub enum Declaration<'a> {
    Opaque(Kind<'a>),
    Transparent(Option<Kind<'a>>, &'a Type<'a>),
    Value(&'a Type<'a>),
}

#[derive(Clone, Copy)]
pub enum Binding<'a> {
    Type(Option<Kind<'a>>, &'a Type<'a>),
    Value(&'a Term<'a>),
}

pub struct Term<'a> {
    pub form: TermForm<'a>,
    pub span: Span,
}

pub enum TermForm<'a> {
    Variable(Word<'a>),
    Fun(Parameter<'a>, &'a Term<'a>),
    Apply(&'a Term<'a>, &'a Term<'a>),
    Coerce(&'a Term<'a>, &'a Type<'a>),
    Sum(&'a [Field<'a, Binding<'a>>]),
    Select(&'a Term<'a>, Word<'a>),
    Constant(Constant<'a>),
    Primitive(Primitive),
    If(&'a Term<'a>, &'a Term<'a>, &'a Term<'a>),
    Let(&'a [(Word<'a>, &'a Term<'a>)], &'a Term<'a>),
    /// `fix (f : A) => M`, where `M` is a `fun`.
    Fix(Word<'a>, &'a Type<'a>, &'a Term<'a>),
}

/// A literal that owns nothing, so that an arena can hold it.
#[derive(Clone, Copy)]
pub enum Constant<'a> {
    Int(i64),
    Float(u64),
    Bool(bool),
    Char(u8),
    Text(&'a [u8]),
}

impl Constant<'_> {
    pub fn literal(self) -> Literal {
        match self {
            Constant::Int(value) => Literal::Int(value),
            Constant::Float(bits) => Literal::Float(bits),
            Constant::Bool(value) => Literal::Bool(value),
            Constant::Char(byte) => Literal::Char(byte),
            Constant::Text(bytes) => Literal::Text(bytes.into()),
        }
    }
}

pub enum Item<'a> {
    Bind(Word<'a>, Binding<'a>),
    Import(Word<'a>, &'a Type<'a>),
}

impl<'a> Term<'a> {
    /// The first part that keeps this term from being one of the paper's values `V`.
    pub fn computation(&'a self) -> Option<&'a Term<'a>> {
        let mut pending = vec![self];
        while let Some(term) = pending.pop() {
            match term.form {
                TermForm::Variable(_)
                | TermForm::Fun(..)
                | TermForm::Constant(_)
                | TermForm::Primitive(_) => {}
                TermForm::Select(sum, _) => pending.push(sum),
                TermForm::Sum(fields) => {
                    for field in fields.iter().rev() {
                        if let Binding::Value(value) = field.content {
                            pending.push(value);
                        }
                    }
                }
                _ => return Some(term),
            }
        }
        None
    }
}
