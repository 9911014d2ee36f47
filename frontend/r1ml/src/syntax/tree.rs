//! The surface syntax tree: a file as it was written.
//!
//! A node's span runs from its first token to its last, and parentheses are nodes of their own.
//! Spellings that mean the same, such as `0xFF` and `255` or `include` and `extends`, are told
//! apart by the text of the span.

#![allow(missing_docs, reason = "a form's parts are in the order written")]

use sheer_source::{Diagnostic, Span};

/// A parsed file, or a phrase typed at a prompt.
#[derive(Debug)]
pub struct Parsed<'a> {
    pub bindings: &'a [Binding<'a>],
    /// In the order written.
    pub comments: Vec<Comment>,
    /// The first lexical error, or else the first syntax error in each top-level binding.
    pub errors: Vec<Diagnostic>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CommentKind {
    /// `;; to the end of the line`
    Line,
    /// `(; in brackets ;)`
    Block,
    /// `;;;; to the end of the file`
    Rest,
}

/// A piece of syntax and where it was written.
#[derive(Clone, Copy, Debug)]
pub struct Node<Kind> {
    pub kind: Kind,
    pub span: Span,
}

pub type Comment = Node<CommentKind>;
pub type Expression<'a> = &'a Node<ExpressionKind<'a>>;
pub type TypeExpression<'a> = &'a Node<TypeKind<'a>>;
pub type Pattern<'a> = &'a Node<PatternKind<'a>>;
pub type Binding<'a> = Node<BindingKind<'a>>;
pub type Declaration<'a> = Node<DeclarationKind<'a>>;

/// An identifier, an operator or a field label. The label written `1` has the text `_1`.
#[derive(Clone, Copy, Debug)]
pub struct Name<'a> {
    pub text: &'a str,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Literal<'a> {
    Int(i64),
    Float(f64),
    Bool(bool),
    Char(u8),
    Text(&'a [u8]),
}

/// Whether evaluating something can have an effect or make a new type.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Effect {
    /// `=>`
    #[default]
    Pure,
    /// `->`
    Impure,
}

/// `: T`, or `:> T` if it `seals`.
#[derive(Clone, Copy, Debug)]
pub struct Annotation<'a> {
    pub seals: bool,
    pub ty: TypeExpression<'a>,
}

#[derive(Clone, Copy, Debug)]
pub enum ExpressionKind<'a> {
    Variable(&'a str),
    Literal(Literal<'a>),
    /// `_`
    Hole,
    /// `primitive "name"`
    Primitive(&'a str),
    /// `import "path"`
    Import(&'a str),
    /// `type T`
    Type(TypeExpression<'a>),
    /// A type that is applied, selected from or passed inside another, where it needs no `type`.
    BareType(TypeExpression<'a>),
    Parenthesised(Expression<'a>),
    Tuple(&'a [Expression<'a>]),
    List(&'a [Expression<'a>]),
    /// `{B; B}`
    Structure(&'a [Binding<'a>]),
    /// `{E with a.b = E; c}`
    Update(Expression<'a>, &'a [Assignment<'a>]),
    /// `"text \{E} text"`
    Interpolated(&'a [Segment<'a>]),
    /// `E.[E]`
    Index(Expression<'a>, Expression<'a>),
    /// `while E do E; E end`
    While(Expression<'a>, &'a [Expression<'a>]),
    /// `for P in E do E; E end`
    For(Pattern<'a>, Iterated<'a>, &'a [Expression<'a>]),
    /// `(E; E)`
    Sequence(&'a [Expression<'a>]),
    /// `(.label)`
    Selector(Name<'a>),
    /// `E.label`
    Select(Expression<'a>, Name<'a>),
    /// `@T E`
    Roll(TypeExpression<'a>, Expression<'a>),
    /// `E.@T`
    Unroll(Expression<'a>, TypeExpression<'a>),
    Apply(Expression<'a>, Expression<'a>),
    /// An operator, `raise` or `do`, and its operand.
    Prefix(Name<'a>, Expression<'a>),
    /// An operator, `and` or `or`, between its operands.
    Infix(Expression<'a>, Name<'a>, Expression<'a>),
    /// `fun P P => E`
    Function(&'a [Parameter<'a>], Expression<'a>),
    /// `let B; B in E`
    Let(&'a [Binding<'a>], Expression<'a>),
    /// `rec P => E`
    Recursive(Pattern<'a>, Expression<'a>),
    If(Expression<'a>, Expression<'a>, Option<Expression<'a>>),
    Annotate(Expression<'a>, Annotation<'a>),
    /// `wrap E : T`
    Wrap(Expression<'a>, TypeExpression<'a>),
    /// `unwrap E : T`
    Unwrap(Expression<'a>, TypeExpression<'a>),
    Match(Expression<'a>, &'a [Arm<'a>]),
    Try(Expression<'a>, &'a [Arm<'a>]),
}

#[derive(Clone, Copy, Debug)]
pub enum Parameter<'a> {
    Explicit(Pattern<'a>),
    /// `'a`, `'(a : type)` or `'(type a)`, with the span of it all.
    Implicit(Name<'a>, Span),
    /// `'(r with T)`, with the span of it all.
    Bounded(Name<'a>, TypeExpression<'a>, Span),
}

/// `a.b = E`, or `a.b` alone for `a.b = b`.
#[derive(Clone, Copy, Debug)]
pub struct Assignment<'a> {
    pub path: &'a [Name<'a>],
    pub value: Option<Expression<'a>>,
}

/// A part of a text that has holes.
#[derive(Clone, Copy, Debug)]
pub enum Segment<'a> {
    Text(&'a [u8]),
    Hole(Expression<'a>),
}

/// What a `for` goes through.
#[derive(Clone, Copy, Debug)]
pub enum Iterated<'a> {
    Elements(Expression<'a>),
    /// Two limits, with `..`, `..<` or `downto` between them.
    Range(Expression<'a>, Name<'a>, Expression<'a>),
}

/// `| P if E => E`
#[derive(Clone, Copy, Debug)]
pub struct Arm<'a> {
    pub pattern: Pattern<'a>,
    pub guard: Option<Expression<'a>>,
    pub body: Expression<'a>,
}

#[derive(Clone, Copy, Debug)]
pub enum TypeKind<'a> {
    /// An expression whose value is a type.
    Path(Expression<'a>),
    /// `primitive "name"`
    Primitive(&'a str),
    /// `type`
    Type,
    /// `_`
    Hole,
    Parenthesised(TypeExpression<'a>),
    Tuple(&'a [TypeExpression<'a>]),
    /// `{D; D}`
    Signature(&'a [Declaration<'a>]),
    /// `(= E)`
    Singleton(Expression<'a>),
    /// `T -> T` or `T => T`
    Arrow(TypeExpression<'a>, Effect, TypeExpression<'a>),
    /// `(x : T) -> T`, `(x : T) => T` or `'a => T`
    Dependent(Parameter<'a>, Effect, TypeExpression<'a>),
    /// `wrap T`
    Wrap(TypeExpression<'a>),
    /// `rec P => T`
    Recursive(Pattern<'a>, TypeExpression<'a>),
    /// `let B; B in T`
    Let(&'a [Binding<'a>], TypeExpression<'a>),
    /// `T where (M.t a = T)`
    Refine(TypeExpression<'a>, &'a [Name<'a>], &'a Specification<'a>),
}

/// What a declaration or a `where` says of a name.
#[derive(Clone, Copy, Debug)]
pub struct Specification<'a> {
    pub parameters: &'a [Parameter<'a>],
    pub bound: Bound<'a>,
}

#[derive(Clone, Copy, Debug)]
pub enum Bound<'a> {
    /// `type t`
    AnyType,
    /// `type t = T`
    IsType(TypeExpression<'a>),
    /// `x = E`
    Is(Expression<'a>),
    /// `x : T`
    Has(TypeExpression<'a>),
}

#[derive(Clone, Copy, Debug)]
pub enum PatternKind<'a> {
    Wildcard,
    Variable(&'a str),
    Literal(Literal<'a>),
    /// `'a' .. 'z'`
    Range(u8, u8),
    /// `type t a`
    Type(Name<'a>, &'a [Parameter<'a>]),
    /// A constructor or an exception, perhaps qualified, and its arguments.
    Constructor(Expression<'a>, &'a [Pattern<'a>]),
    Parenthesised(Pattern<'a>),
    Tuple(&'a [Pattern<'a>]),
    Record(&'a [FieldPattern<'a>]),
    List(&'a [Pattern<'a>]),
    Cons(Pattern<'a>, Pattern<'a>),
    Or(&'a [Pattern<'a>]),
    As(Pattern<'a>, Pattern<'a>),
    Annotate(Pattern<'a>, TypeExpression<'a>),
    /// `wrap P : T`
    Wrap(Pattern<'a>, TypeExpression<'a>),
    /// `@T P`
    Roll(TypeExpression<'a>, Pattern<'a>),
}

#[derive(Clone, Copy, Debug)]
pub enum FieldPattern<'a> {
    /// `type t a`
    Type(Name<'a>, &'a [Parameter<'a>]),
    /// `x : T = P`, or less.
    Value(Name<'a>, Option<TypeExpression<'a>>, Option<Pattern<'a>>),
}

/// An item of a file, a record or a `let`.
#[derive(Clone, Copy, Debug)]
pub enum BindingKind<'a> {
    /// `x`, for `x = x`.
    Pun(Name<'a>),
    /// `f P P : T = E`
    Value {
        name: Name<'a>,
        parameters: &'a [Parameter<'a>],
        annotation: Option<Annotation<'a>>,
        body: Expression<'a>,
    },
    /// `type t a = T`
    Type(Name<'a>, &'a [Parameter<'a>], TypeExpression<'a>),
    /// `P = E`
    Destructure(Pattern<'a>, Expression<'a>),
    Do(Expression<'a>),
    Include(Expression<'a>),
    /// `local B in B end`
    Local(&'a [Binding<'a>], &'a [Binding<'a>]),
    Data(Data<'a>),
    Exception(Constructor<'a>),
    /// An expression that stands alone at a prompt, and whether the name `it` is among its tokens.
    Evaluate(Expression<'a>, bool),
    /// Text that does not parse.
    Error,
}

/// An item of a signature.
#[derive(Clone, Copy, Debug)]
pub enum DeclarationKind<'a> {
    Named(Name<'a>, Specification<'a>),
    Include(TypeExpression<'a>),
    /// `local B in D end`
    Local(&'a [Binding<'a>], &'a [Declaration<'a>]),
    Data(Data<'a>),
    Exception(Constructor<'a>),
    /// Text that does not parse.
    Error,
}

/// `data t a = C1 T | C2`
#[derive(Clone, Copy, Debug)]
pub struct Data<'a> {
    pub name: Name<'a>,
    pub parameters: &'a [Parameter<'a>],
    pub constructors: &'a [Constructor<'a>],
}

/// `C 'a T T`, or with a signature in place of the fields, `C 'a : T -> T -> t a`.
#[derive(Clone, Copy, Debug)]
pub struct Constructor<'a> {
    pub name: Name<'a>,
    pub parameters: &'a [Parameter<'a>],
    pub fields: &'a [TypeExpression<'a>],
    pub signature: Option<TypeExpression<'a>>,
}
