//! The abstract syntax that is elaborated: what `desugar` leaves of the surface tree.

use sheer_source::Span;

pub use crate::syntax::tree::{Effect, Literal, Name, Node};

pub type Expression<'a> = &'a Node<ExpressionKind<'a>>;
pub type TypeExpression<'a> = &'a Node<TypeKind<'a>>;
pub type Pattern<'a> = &'a Node<PatternKind<'a>>;
pub type Item<'a> = Node<ItemKind<'a>>;

/// What an annotation does with the types that it leaves abstract.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sealing {
    /// `E : T` keeps them as `E` defines them.
    Transparent,
    /// They become new types.
    Opaque,
    /// They become new types, and the result is impure even if there are none: 1ML's `:>`.
    Generative,
}

#[derive(Clone, Copy, Debug)]
pub enum ExpressionKind<'a> {
    Variable(&'a str),
    Literal(Literal<'a>),
    Primitive(&'a str),
    /// The function of the library that a form of syntax stands for. No name can hide it.
    Helper(&'a str),
    /// A form that depends on the type of its first operand.
    Overloaded(Overload, &'a [Expression<'a>]),
    /// The text that a hole is filled with.
    Hole(Expression<'a>),
    /// `{E with a.b = E}`
    Update(Expression<'a>, &'a [Assignment<'a>]),
    Type(TypeExpression<'a>),
    Structure(&'a [Item<'a>]),
    Tuple(&'a [Expression<'a>]),
    List(&'a [Expression<'a>]),
    Cons(Expression<'a>, Expression<'a>),
    Select(Expression<'a>, Name<'a>),
    Function(Function<'a>),
    Apply(Expression<'a>, Expression<'a>),
    /// `argument |> function`
    Pipe(Expression<'a>, Expression<'a>),
    If(Expression<'a>, Expression<'a>, Option<Expression<'a>>),
    Annotate(Expression<'a>, TypeExpression<'a>, Sealing),
    Wrap(Expression<'a>, TypeExpression<'a>),
    Unwrap(Expression<'a>, TypeExpression<'a>),
    Roll(Expression<'a>, TypeExpression<'a>),
    Unroll(Expression<'a>, TypeExpression<'a>),
    /// `rec P => E`
    Recursive(Pattern<'a>, Expression<'a>),
    Let(&'a [Item<'a>], Expression<'a>),
    /// Expressions evaluated for their effects, and then the one that gives the value.
    Sequence(&'a [Expression<'a>], Expression<'a>),
    Match(Expression<'a>, &'a [Arm<'a>]),
    Try(Expression<'a>, &'a [Arm<'a>]),
    Raise(Expression<'a>),
    Import(&'a str),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Overload {
    /// `container.[index]`
    Get,
    /// `container.[index] := element`
    Set,
    /// `for`, given a container and a function of an element.
    Each,
    /// `<` or its like, by the primitive that does it for `int`s.
    Compare(sheer_core::Primitive),
}

#[derive(Clone, Copy, Debug)]
pub struct Assignment<'a> {
    pub path: &'a [Name<'a>],
    pub value: Expression<'a>,
}

/// `fun P1 ... Pn => E`, with at least one parameter. A result annotation is part of the body.
#[derive(Clone, Copy, Debug)]
pub struct Function<'a> {
    pub parameters: &'a [Parameter<'a>],
    pub body: Expression<'a>,
}

#[derive(Clone, Copy, Debug)]
pub enum Parameter<'a> {
    Explicit(Pattern<'a>),
    /// `'a`, or `'(a with T)`
    Implicit(Name<'a>, Option<TypeExpression<'a>>),
}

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
    Primitive(&'a str),
    /// `type`
    Type,
    /// `_`
    Hole,
    Signature(&'a [Item<'a>]),
    Tuple(&'a [TypeExpression<'a>]),
    Function(Parameter<'a>, Effect, TypeExpression<'a>),
    Wrap(TypeExpression<'a>),
    /// `(= E)`
    Singleton(Expression<'a>),
    /// `T where (path : T)`
    Refine(TypeExpression<'a>, &'a [Name<'a>], TypeExpression<'a>),
}

#[derive(Clone, Copy, Debug)]
pub enum PatternKind<'a> {
    Wildcard,
    Variable(&'a str),
    Literal(Literal<'a>),
    /// A constructor or an exception, perhaps qualified, and its arguments.
    Constructor(Expression<'a>, &'a [Pattern<'a>]),
    /// A record or a tuple.
    Record(&'a [(Name<'a>, Pattern<'a>)]),
    List(&'a [Pattern<'a>]),
    Cons(Pattern<'a>, Pattern<'a>),
    Or(&'a [Pattern<'a>]),
    As(Pattern<'a>, Pattern<'a>),
    Annotate(Pattern<'a>, TypeExpression<'a>),
    Wrap(Pattern<'a>, TypeExpression<'a>),
    Roll(Pattern<'a>, TypeExpression<'a>),
}

/// A binding in a file, a record or a `let`, or a declaration in a signature.
#[derive(Clone, Copy, Debug)]
pub enum ItemKind<'a> {
    /// `x = E`
    Bind(Name<'a>, Expression<'a>),
    /// `type t a = T`; the expression is the function or the type that this abbreviates.
    Alias(Name<'a>, Expression<'a>),
    /// `x : T = E` and `x :> T = E` in R1ML, where `T` is known before `E` is looked at.
    Seal(Name<'a>, TypeExpression<'a>, Expression<'a>),
    /// `P = E`
    Destructure(Pattern<'a>, Expression<'a>),
    Do(Expression<'a>),
    Include(Expression<'a>),
    /// `x : T`
    Declare(Name<'a>, TypeExpression<'a>),
    /// `include T`
    Extend(TypeExpression<'a>),
    Data(Data<'a>),
    Exception(Constructor<'a>),
}

/// `data t a = C1 T | C2`
#[derive(Clone, Copy, Debug)]
pub struct Data<'a> {
    pub name: Name<'a>,
    pub parameters: &'a [Parameter<'a>],
    pub constructors: &'a [Constructor<'a>],
}

#[derive(Clone, Copy, Debug)]
pub struct Constructor<'a> {
    pub name: Name<'a>,
    /// Its own type variables, which are implicit.
    pub parameters: &'a [Parameter<'a>],
    pub fields: &'a [TypeExpression<'a>],
    /// The instance of the data type that it builds, if that is written.
    pub result: Option<TypeExpression<'a>>,
}

impl<'a> Item<'a> {
    /// The names that it binds itself, constructors aside.
    pub fn names(&self) -> Vec<Name<'a>> {
        use ItemKind::*;
        match self.kind {
            Bind(name, _) | Alias(name, _) | Seal(name, ..) | Declare(name, _) => vec![name],
            Data(data) => vec![data.name],
            Destructure(pattern, _) => pattern.variables(),
            Do(_) | Include(_) | Extend(_) | Exception(_) => Vec::new(),
        }
    }
}

impl<'a> Node<ExpressionKind<'a>> {
    /// What gives its value, once its `let`s and the steps of its sequences are done.
    pub fn tail(mut self: &'a Self) -> Expression<'a> {
        while let ExpressionKind::Let(_, last) | ExpressionKind::Sequence(_, last) = self.kind {
            self = last;
        }
        self
    }

    /// The names of its fields, constructors aside, if it is a record that writes them all out.
    pub fn written_fields(&'a self) -> Option<Vec<Name<'a>>> {
        let ExpressionKind::Structure(items) = self.tail().kind else {
            return None;
        };
        let names = |item: &Item<'a>| match item.kind {
            ItemKind::Include(inner) => sheer_source::with_stack(|| inner.written_fields()),
            _ => Some(item.names()),
        };
        Some(
            items
                .iter()
                .map(names)
                .collect::<Option<Vec<_>>>()?
                .concat(),
        )
    }
}

impl<'a> Node<PatternKind<'a>> {
    /// Calls `visit` on this pattern and every pattern inside it, left to right. Of the
    /// alternatives of an or-pattern, which all bind the same names, only the first is visited.
    pub fn walk(&'a self, mut visit: impl FnMut(Pattern<'a>)) {
        use PatternKind::*;
        let mut pending = vec![self];
        while let Some(pattern) = pending.pop() {
            visit(pattern);
            match pattern.kind {
                Wildcard | Variable(_) | Literal(_) => {}
                Constructor(_, parts) | List(parts) => pending.extend(parts.iter().rev()),
                Record(fields) => pending.extend(fields.iter().rev().map(|field| field.1)),
                Or(alternatives) => pending.extend(alternatives.first()),
                Cons(left, right) | As(left, right) => pending.extend([right, left]),
                Annotate(inner, _) | Wrap(inner, _) | Roll(inner, _) => pending.push(inner),
            }
        }
    }

    /// The variables that this pattern binds.
    pub fn variables(&'a self) -> Vec<Name<'a>> {
        let mut names = Vec::new();
        self.walk(|&Node { kind, span }| {
            if let PatternKind::Variable(text) = kind {
                names.push(Name { text, span });
            }
        });
        names
    }

    /// Whether some part of this pattern satisfies `test`.
    pub fn any(&'a self, test: impl Fn(&PatternKind<'a>) -> bool) -> bool {
        let mut found = false;
        self.walk(|part| found |= test(&part.kind));
        found
    }

    /// Whether some part of this pattern is given a type.
    pub fn has_annotation(&'a self) -> bool {
        use PatternKind::*;
        self.any(|kind| matches!(kind, Annotate(..) | Wrap(..) | Roll(..)))
    }

    /// Whether matching this pattern takes a test, and not only projections.
    pub fn tests(&'a self) -> bool {
        use PatternKind::*;
        self.any(|kind| {
            matches!(
                kind,
                Literal(_) | Constructor(..) | List(_) | Cons(..) | Or(_)
            )
        })
    }
}

/// The label of a tuple's field, counting from 0.
pub fn tuple_label(arena: &bumpalo::Bump, index: usize) -> &str {
    match ["_1", "_2", "_3", "_4"].get(index) {
        Some(label) => label,
        None => arena.alloc_str(&format!("_{}", index + 1)),
    }
}

/// The function of a curried application, and each argument with the span of the call up to it.
pub fn spine(mut expression: Expression<'_>) -> (Expression<'_>, Vec<(Expression<'_>, Span)>) {
    let mut arguments = Vec::new();
    while let ExpressionKind::Apply(function, argument) = expression.kind {
        arguments.push((argument, expression.span));
        expression = function;
    }
    arguments.reverse();
    (expression, arguments)
}
