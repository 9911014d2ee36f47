//! Elaborated terms: Core, but over semantic types whose unknowns may still be unsolved.
//!
//! Unlike in Core, a term may be shared and a variable may have several binders, and recursive
//! scopes are not yet put in order. `emit` mends all three.

use std::cell::Cell;

use sheer_core::{BuiltinTag, Primitive};
use sheer_source::Span;

use crate::syntax::ast::Literal;
use crate::types::{Case, Effect, Identity, Label, Level, Type, TypeVariable, Types};

pub type Term<'a> = &'a TermNode<'a>;
/// A term variable or a join point, with its name.
pub type Variable<'a> = Identity<'a, &'a str>;

pub struct TermNode<'a> {
    /// A reference to a binding is completed when the binding's type is known.
    pub form: Cell<Form<'a>>,
    pub span: Span,
}

#[derive(Clone, Copy)]
pub enum Form<'a> {
    Variable(Variable<'a>),
    Literal(Literal<'a>),
    Tag(BuiltinTag),
    /// A term that may be copied or dropped, because it only reads variables.
    Path(Term<'a>),
    /// An operation and the arguments that it has so far.
    Operation(&'a Partial<'a>),
    Record(&'a [(Label<'a>, Term<'a>)]),
    /// A record whose fields are paths, sorted by label. Selecting from it takes no code.
    Module(&'a [(Label<'a>, Term<'a>)]),
    Select(Term<'a>, Label<'a>),
    /// The elements of a list, the rest of it if that is not empty, and its type.
    List(&'a [Term<'a>], Option<Term<'a>>, Type<'a>),
    Lambda(Variable<'a>, Type<'a>, Effect, Term<'a>),
    Apply(Term<'a>, Term<'a>),
    TypeLambda(&'a [TypeVariable<'a>], Term<'a>),
    TypeApply(Term<'a>, &'a [Type<'a>]),
    /// Variables bound one after another.
    Let(&'a [(Variable<'a>, Term<'a>)], Term<'a>),
    /// Definitions that all see each other.
    Block(&'a Block<'a>),
    If(Term<'a>, Term<'a>, Term<'a>),
    Case(Term<'a>, &'a [Branch<'a>], Option<Term<'a>>),
    Switch(Term<'a>, &'a [(Literal<'a>, Term<'a>)], Term<'a>),
    IfTag {
        exception: Term<'a>,
        tag: Term<'a>,
        payload: Variable<'a>,
        yes: Term<'a>,
        no: Term<'a>,
    },
    Try(Term<'a>, Variable<'a>, Term<'a>),
    /// Join points, each of which sees those before it, and the type of the whole.
    Join(&'a [JoinPoint<'a>], Term<'a>, Type<'a>),
    Jump(Variable<'a>, &'a [Term<'a>]),
    /// Declares the abstract types that a function's body makes.
    New(&'a [TypeVariable<'a>], Term<'a>),
    Axioms(&'a [Axiom<'a>], Term<'a>),
    /// Defines the variables as the types that a package hides; its contents have the type given.
    Open(&'a [TypeVariable<'a>], Term<'a>, Type<'a>),
    Pack(&'a [Type<'a>], Term<'a>, Type<'a>),
    Unpack(&'a [TypeVariable<'a>], Variable<'a>, Term<'a>, Term<'a>),
    /// A change of type that only forgets purity and uses the axioms settled by `time`.
    Convert {
        term: Term<'a>,
        from: Type<'a>,
        to: Type<'a>,
        axioms: Option<&'a Axioms<'a>>,
        time: u32,
    },
    Roll(Term<'a>, Type<'a>),
    Unroll(Term<'a>),
    /// The value of the constructors of a `data` definition, at this type.
    Conversions(Type<'a>),
}

#[derive(Clone, Copy)]
pub enum Operation<'a> {
    /// A curried primitive.
    Primitive(Primitive),
    /// A primitive that takes its operands as a tuple.
    Tupled(Primitive),
    Negate,
    /// `==` if true, and `<>` if false.
    Equal(bool),
    /// A constructor of a data type whose definition is known.
    Construct(&'a str),
    /// A constructor of an abstract type: the value of its field, and that field's type.
    Inject(&'a str, Term<'a>, Type<'a>),
    /// An exception's constructor, with its tag and its payload's type.
    Exception(Term<'a>, Type<'a>),
}

#[derive(Clone, Copy)]
pub struct Partial<'a> {
    pub operation: Operation<'a>,
    pub types: &'a [Type<'a>],
    pub arguments: &'a [Term<'a>],
    /// How many more arguments it takes.
    pub missing: usize,
    /// The type of the operation applied this far.
    pub ty: Type<'a>,
}

#[derive(Clone, Copy)]
pub struct Branch<'a> {
    pub constructor: &'a str,
    pub fields: &'a [Variable<'a>],
    pub body: Term<'a>,
}

#[derive(Clone, Copy)]
pub struct JoinPoint<'a> {
    pub name: Variable<'a>,
    pub parameters: &'a [(Variable<'a>, Type<'a>)],
    pub body: Term<'a>,
}

pub struct Block<'a> {
    pub definitions: &'a [Definition<'a>],
    pub body: Term<'a>,
    /// The definitions that are needed, in groups, in the order of evaluation.
    pub groups: Cell<&'a [Group<'a>]>,
}

#[derive(Clone, Copy)]
pub struct Group<'a> {
    pub members: &'a [Definition<'a>],
    pub recursive: bool,
}

#[derive(Clone, Copy)]
pub struct Definition<'a> {
    pub variable: Variable<'a>,
    pub ty: Type<'a>,
    pub term: Term<'a>,
    pub span: Span,
    /// It has no effect and waits for nothing that has, as a type or a part of the library. So it
    /// may be evaluated out of turn, or not at all.
    pub optional: bool,
}

/// Inside a sealed expression, an abstract type equals its implementation.
#[derive(Clone)]
pub struct Axiom<'a> {
    pub variable: TypeVariable<'a>,
    pub implementation: Cell<Option<Type<'a>>>,
    /// How many axioms had been settled once this one was.
    pub time: Cell<u32>,
}

/// The axioms in scope.
pub struct Axioms<'a> {
    /// Those of the innermost seal, oldest variable first.
    pub axioms: &'a [Axiom<'a>],
    pub level: Level,
    pub outer: Option<&'a Axioms<'a>>,
}

impl<'a> Axioms<'a> {
    /// The axiom for `variable`, and the level of its seal.
    pub fn find(&'a self, variable: TypeVariable<'a>) -> Option<(&'a Axiom<'a>, Level)> {
        std::iter::successors(Some(self), |seal| seal.outer).find_map(|seal| {
            let number = |axiom: &Axiom| axiom.variable.number;
            let index = seal
                .axioms
                .binary_search_by_key(&variable.number, number)
                .ok()?;
            Some((&seal.axioms[index], seal.level))
        })
    }
}

/// A `data` definition. Its parameters start with the type variables in whose scope it stands.
#[derive(Clone, Copy)]
pub struct DataDefinition<'a> {
    pub parameters: &'a [TypeVariable<'a>],
    pub cases: &'a [Case<'a>],
}

/// The constructors of the built-in lists.
pub const NIL: &str = "Nil";
pub const CONS: &str = "Cons";

/// The fields of [`Form::Conversions`]: from the variant into the data type, and back out.
pub const INTO: &str = "into";
pub const OUT: &str = "out";

impl<'a> Form<'a> {
    /// If this form does nothing at run time, the one term inside it.
    pub fn erased(self) -> Option<Term<'a>> {
        use Form::*;
        match self {
            Path(inner) | TypeLambda(_, inner) | TypeApply(inner, _) | New(_, inner) => Some(inner),
            Axioms(_, inner) | Pack(_, inner, _) | Roll(inner, _) | Unroll(inner) => Some(inner),
            Convert { term, .. } => Some(term),
            _ => None,
        }
    }

    /// Calls `visit` on each term directly inside this one, saying whether it might not be run.
    pub fn for_each_child(self, mut visit: impl FnMut(Term<'a>, bool)) {
        use Form::*;
        let (mut always, mut sometimes) = (Vec::new(), Vec::new());
        match self {
            Record(fields) | Module(fields) => always.extend(fields.iter().map(|field| field.1)),
            Operation(partial) => {
                if let self::Operation::Inject(_, term, _) | self::Operation::Exception(term, _) =
                    partial.operation
                {
                    visit(term, partial.missing > 0);
                }
                return partial
                    .arguments
                    .iter()
                    .for_each(|argument| visit(argument, false));
            }
            Select(inner, _) | Open(_, inner, _) => return visit(inner, false),
            List(elements, rest, _) => always.extend(elements.iter().copied().chain(rest)),
            Lambda(.., body) => sometimes.push(body),
            Apply(first, second) | Unpack(_, _, first, second) => always.extend([first, second]),
            Let(bindings, body) => {
                always.extend(bindings.iter().map(|binding| binding.1).chain([body]))
            }
            Block(block) => {
                always.extend(block.definitions.iter().map(|d| d.term).chain([block.body]))
            }
            If(condition, yes, no) => (always, sometimes) = (vec![condition], vec![yes, no]),
            IfTag {
                exception,
                tag,
                yes,
                no,
                ..
            } => (always, sometimes) = (vec![exception, tag], vec![yes, no]),
            Case(scrutinee, branches, default) => {
                always.push(scrutinee);
                sometimes.extend(branches.iter().map(|branch| branch.body).chain(default));
            }
            Switch(scrutinee, cases, default) => {
                always.push(scrutinee);
                sometimes.extend(cases.iter().map(|case| case.1).chain([default]));
            }
            // The handler may be there for the very purpose of catching `Undefined`.
            Try(body, _, handler) => sometimes.extend([body, handler]),
            Join(points, scope, _) => {
                (always, sometimes) = (vec![scope], points.iter().map(|p| p.body).collect())
            }
            Jump(_, arguments) => always.extend(arguments),
            _ => always.extend(self.erased()),
        }
        always.into_iter().for_each(|child| visit(child, false));
        sometimes.into_iter().for_each(|child| visit(child, true));
    }
}

impl<'a> TermNode<'a> {
    /// Whether this term may be copied or dropped.
    pub fn is_path(&self) -> bool {
        match self.form.get() {
            Form::Variable(_) | Form::Literal(_) | Form::Tag(_) | Form::Path(_) => true,
            Form::Module(_) | Form::Record([]) => true,
            Form::Operation(partial) => partial.arguments.is_empty(),
            _ => false,
        }
    }

    /// What is left once the forms that do nothing at run time are dropped from around it.
    pub fn skip_erased(mut self: &'a Self) -> Term<'a> {
        while let Some(inner) = self.form.get().erased() {
            self = inner;
        }
        self
    }

    /// How many arguments this term takes before it does anything.
    pub fn arity(&'a self) -> usize {
        let body = |term: &Term<'a>| match term.skip_erased().form.get() {
            Form::Lambda(.., body) => Some(body),
            _ => None,
        };
        std::iter::successors(Some(self), body).count() - 1
    }
}

/// Making terms. These live with the types because they share their arena.
impl<'a> Types<'a> {
    pub fn term(&self, span: Span, form: Form<'a>) -> Term<'a> {
        self.arena.alloc(TermNode {
            form: Cell::new(form),
            span,
        })
    }

    pub fn unit_term(&self, span: Span) -> Term<'a> {
        self.term(span, Form::Record(&[]))
    }

    /// A fresh variable, and a term that reads it.
    pub fn local(&self, name: &'a str, span: Span) -> (Variable<'a>, Term<'a>) {
        let variable = Identity(&*self.arena.alloc(name));
        (variable, self.term(span, Form::Variable(variable)))
    }

    pub fn let_in(&self, bindings: &[(Variable<'a>, Term<'a>)], body: Term<'a>) -> Term<'a> {
        match bindings {
            [] => body,
            _ => self.term(body.span, Form::Let(self.slice(bindings), body)),
        }
    }

    /// A path to the value of `term`, which is added to `bindings` unless it is one already.
    pub fn share(&self, term: Term<'a>, bindings: &mut Vec<(Variable<'a>, Term<'a>)>) -> Term<'a> {
        if term.is_path() {
            return term;
        }
        let (variable, path) = self.local("value", term.span);
        bindings.push((variable, term));
        path
    }

    pub fn block(&self, definitions: &[Definition<'a>], body: Term<'a>) -> Term<'a> {
        let block = Block {
            definitions: self.slice(definitions),
            body,
            groups: Cell::new(&[]),
        };
        self.term(body.span, Form::Block(self.arena.alloc(block)))
    }

    pub fn select(&self, record: Term<'a>, label: Label<'a>, span: Span) -> Term<'a> {
        if let Form::Module(fields) = record.form.get()
            && let Ok(index) = fields.binary_search_by_key(&label, |field| field.0)
        {
            return self.copy(fields[index].1, span);
        }
        self.term(span, Form::Select(record, label))
    }

    /// Another occurrence of a path.
    pub fn copy(&self, path: Term<'a>, span: Span) -> Term<'a> {
        self.term(span, path.form.get())
    }

    /// An operation of type `ty` that has none of its `arity` arguments yet.
    pub fn operation(
        &self,
        operation: Operation<'a>,
        arity: usize,
        ty: Type<'a>,
        span: Span,
    ) -> Term<'a> {
        let partial = Partial {
            operation,
            types: &[],
            arguments: &[],
            missing: arity,
            ty,
        };
        self.term(span, Form::Operation(self.arena.alloc(partial)))
    }

    /// A primitive with all its arguments, whose result has type `ty`.
    pub fn call(
        &self,
        operation: Operation<'a>,
        types: &[Type<'a>],
        arguments: &[Term<'a>],
        ty: Type<'a>,
        span: Span,
    ) -> Term<'a> {
        let (types, arguments) = (self.slice(types), self.slice(arguments));
        let partial = Partial {
            operation,
            types,
            arguments,
            missing: 0,
            ty,
        };
        self.term(span, Form::Operation(self.arena.alloc(partial)))
    }

    /// `function argument`, whose type is `ty`.
    pub fn application(
        &self,
        function: Term<'a>,
        argument: Term<'a>,
        ty: Type<'a>,
        span: Span,
    ) -> Term<'a> {
        match function.form.get() {
            Form::Operation(&partial) if partial.missing > 0 => {
                let arguments = self.slice(&[partial.arguments, &[argument]].concat());
                let partial = Partial {
                    arguments,
                    missing: partial.missing - 1,
                    ty,
                    ..partial
                };
                self.term(span, Form::Operation(self.arena.alloc(partial)))
            }
            _ => self.term(span, Form::Apply(function, argument)),
        }
    }

    /// `function [types]`, whose type is `ty`.
    pub fn type_application(
        &self,
        function: Term<'a>,
        types: &'a [Type<'a>],
        ty: Type<'a>,
    ) -> Term<'a> {
        match function.form.get() {
            _ if types.is_empty() => function,
            Form::Operation(&partial)
                if partial.arguments.is_empty() && partial.types.is_empty() =>
            {
                let partial = Partial {
                    types,
                    ty,
                    ..partial
                };
                self.term(function.span, Form::Operation(self.arena.alloc(partial)))
            }
            _ => self.term(function.span, Form::TypeApply(function, types)),
        }
    }

    /// Applies one of a data type's `conversions`, at `types`, to `value`.
    pub fn conversion(
        &self,
        conversions: Term<'a>,
        types: &'a [Type<'a>],
        which: &'a str,
        value: Term<'a>,
    ) -> Term<'a> {
        let instance = match types {
            [] => conversions,
            _ => self.term(value.span, Form::TypeApply(conversions, types)),
        };
        self.term(
            value.span,
            Form::Apply(
                self.select(instance, Label::value(which), value.span),
                value,
            ),
        )
    }

    pub fn type_lambda(&self, variables: &'a [TypeVariable<'a>], body: Term<'a>) -> Term<'a> {
        match variables {
            [] => body,
            _ => self.term(body.span, Form::TypeLambda(variables, body)),
        }
    }
}
