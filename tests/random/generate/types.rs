//! The types that random programs use.

use std::fmt::{self, Display, Formatter};

use super::Generator;
use super::numbers::NUMBERS;

/// What every random program starts with.
pub const DECLARATIONS: &str = "\
data List a = Nil | Cons a (List a)
data Tree a = Leaf | Node (Tree a) a (Tree a)
data Choice a b = Neither | First a | Unknown | Second b | Both a b
data Stream a = End | More (Lazy a) (Lazy (Stream a))
data Typed t = Whole (t ~ Int) Int | Real (t ~ Float) Float | Hidden [s] s (s ~> t)
newtype Wrapped a = a
";

#[derive(Clone, PartialEq, Debug)]
pub enum Type {
    Int,
    Bool,
    Float,
    Char,
    Text,
    /// One of [`NUMBERS`].
    Number(&'static str),
    /// A variable or a projection. Wherever one is in scope, so is a value of it.
    Abstract(String),
    /// The labels are `l0`, `l1` and so on.
    Record(Vec<Type>),
    /// A built-in or declared name, and its arguments.
    Applied(&'static str, Vec<Type>),
    /// `<A | B T | C T T>`
    Variant(Box<Type>),
    Arrow(Purity, Box<Type>, Box<Type>),
    /// Its body is a function from the variable.
    Forall(String, Box<Type>),
    /// `exists s.` around [`Type::module`].
    Package(Box<Type>),
}

#[derive(Clone, Copy, PartialEq, Debug)]
pub enum Purity {
    Pure,
    Impure,
}

impl Type {
    pub const UNIT: Type = Type::Record(Vec::new());

    pub fn of(name: &'static str, argument: &Type) -> Type {
        Type::Applied(name, vec![argument.clone()])
    }

    pub fn function(purity: Purity, params: &[Type], result: &Type) -> Type {
        params.iter().rfold(result.clone(), |result, param| {
            Type::Arrow(purity, param.clone().into(), result.into())
        })
    }

    /// A module with a `state`, a way to advance it, and a way to `read` it.
    pub fn module(state: &Type, read: &Type) -> Type {
        let from_state = |to| Type::function(Purity::Pure, std::slice::from_ref(state), to);
        Type::Record(vec![state.clone(), from_state(state), from_state(read)])
    }

    /// How to name each constructor in a term and in a pattern, and its fields.
    pub fn constructors(&self) -> Vec<(String, &'static str, Vec<Type>)> {
        let (this, lazy) = (|| self.clone(), |ty| Type::of("Lazy", ty));
        let cases = match self {
            Type::Applied("List", a) => vec![("Nil", vec![]), ("Cons", vec![a[0].clone(), this()])],
            Type::Applied("Tree", a) => vec![
                ("Leaf", vec![]),
                ("Node", vec![this(), a[0].clone(), this()]),
            ],
            Type::Applied("Stream", a) => {
                vec![("End", vec![]), ("More", vec![lazy(&a[0]), lazy(self)])]
            }
            Type::Applied("Choice", a) => vec![
                ("Neither", vec![]),
                ("First", a[..1].to_vec()),
                ("Unknown", vec![]),
                ("Second", a[1..].to_vec()),
                ("Both", a.clone()),
            ],
            Type::Variant(a) => vec![
                ("A", vec![]),
                ("B", vec![*a.clone()]),
                ("C", vec![*a.clone(); 2]),
            ],
            _ => Vec::new(),
        };
        let term = |label| match self {
            Type::Applied(_, arguments) => format!("{label} [{}]", joined(arguments, ", ")),
            _ => format!("inject [{self}] {label}"),
        };
        let cases = cases.into_iter();
        cases
            .map(|(label, fields)| (term(label), label, fields))
            .collect()
    }

    pub fn substitute(&self, var: &str, by: &Type) -> Type {
        let one = |ty: &Type| Box::new(ty.substitute(var, by));
        let all = |types: &[Type]| types.iter().map(|ty| *one(ty)).collect();
        match self {
            Type::Abstract(name) if name == var => by.clone(),
            Type::Record(fields) => Type::Record(all(fields)),
            Type::Applied(name, arguments) => Type::Applied(name, all(arguments)),
            Type::Variant(ty) => Type::Variant(one(ty)),
            Type::Arrow(purity, param, result) => Type::Arrow(*purity, one(param), one(result)),
            Type::Forall(name, body) if name != var => Type::Forall(name.clone(), one(body)),
            Type::Package(read) => Type::Package(one(read)),
            _ => self.clone(),
        }
    }
}

impl Display for Type {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Type::Abstract(name) => f.write_str(name),
            Type::Number(name) => f.write_str(name),
            Type::Record(fields) => {
                let fields = fields.iter().enumerate();
                let fields = fields.map(|(index, ty)| format!("l{index} : {ty}"));
                write!(f, "{{{}}}", joined(fields, ", "))
            }
            Type::Applied(name, arguments) => write!(f, "({name} {})", joined(arguments, " ")),
            Type::Variant(ty) => write!(f, "<A | B {ty} | C {ty} {ty}>"),
            Type::Arrow(Purity::Pure, param, result) => write!(f, "({param} ~> {result})"),
            Type::Arrow(Purity::Impure, param, result) => write!(f, "({param} -> {result})"),
            Type::Forall(name, body) => write!(f, "(forall {name}. {body})"),
            Type::Package(read) => {
                let module = Type::module(&Type::Abstract("s".into()), read);
                write!(f, "(exists s. {module})")
            }
            scalar => write!(f, "{scalar:?}"),
        }
    }
}

pub fn joined<T: Display>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    let items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    items.join(separator)
}

impl Generator<'_> {
    /// A type for a variable, a parameter or a field.
    pub(super) fn any_type(&mut self, depth: u32) -> Type {
        let ty = self.value_type(depth);
        match self.forms.lazy && self.rng.bool() {
            true => Type::of("Lazy", &ty),
            false => ty,
        }
    }

    /// A type for a type variable. In a lazy language that is never a suspension.
    pub(super) fn value_type(&mut self, depth: u32) -> Type {
        let Some(depth) = depth.checked_sub(1) else {
            return self.simple_type();
        };
        let forms = self.forms;
        match self.rng.u8(..20) {
            0..3 => {
                let width = self.width(3, 18);
                Type::Record(self.types(width, if width > 3 { 0 } else { depth }))
            }
            3..6 => {
                let (purity, arity) = (self.purity(), self.width(3, 12));
                let params = self.types(arity, if arity > 1 { 0 } else { depth });
                Type::function(purity, &params, &self.value_type(depth))
            }
            6 if forms.data => Type::Variant(self.any_type(0).into()),
            7 if forms.data => {
                Type::Applied("Choice", vec![self.value_type(depth), self.value_type(0)])
            }
            8 if forms.existentials => Type::Package(self.value_type(depth).into()),
            9 => self.polymorphic_type(depth),
            10..17 => match self.type_name() {
                Some(name) => Type::of(name, &self.value_type(depth)),
                None => self.simple_type(),
            },
            _ => self.simple_type(),
        }
    }

    fn type_name(&mut self) -> Option<&'static str> {
        let forms = self.forms;
        let names = [
            ("List", forms.data),
            ("List", forms.data),
            ("Tree", forms.data),
            ("Wrapped", forms.data),
            ("Typed", forms.data && forms.casts),
            ("Stream", forms.data && forms.suspensions),
            ("Stream", forms.data && forms.lazy),
            ("Lazy", forms.suspensions && !forms.lazy),
            ("Ref", forms.state),
            ("Ref", forms.state),
            ("Array", forms.state),
        ];
        let allowed: Vec<_> = names.into_iter().filter(|name| name.1).collect();
        self.rng.choice(allowed).map(|name| name.0)
    }

    fn polymorphic_type(&mut self, depth: u32) -> Type {
        let name = self.fresh("t");
        let var = Type::Abstract(name.clone());
        self.abstracts.extend([var.clone(), var.clone()]);
        let (params, result) = ([var, self.any_type(depth + 1)], self.value_type(depth));
        self.abstracts.truncate(self.abstracts.len() - 2);
        Type::Forall(name, Type::function(self.purity(), &params, &result).into())
    }

    fn simple_type(&mut self) -> Type {
        let recent = self.abstracts.len().saturating_sub(3);
        let var = self.rng.choice(&self.abstracts[recent..]).cloned();
        match (self.rng.u8(..12), var) {
            (0..5, Some(var)) => var,
            (0 | 5, _) => Type::Bool,
            (1 | 6 | 7, _) if self.forms.scalars => Type::Float,
            (2 | 8, _) if self.forms.scalars => Type::Text,
            (3, _) if self.forms.scalars => Type::Char,
            (4 | 9, _) if self.forms.numbers => Type::Number(self.pick(NUMBERS)),
            _ => Type::Int,
        }
    }

    pub(super) fn types(&mut self, count: usize, depth: u32) -> Vec<Type> {
        (0..count).map(|_| self.any_type(depth)).collect()
    }

    /// From 1 to `usual`, and now and then up to `most`, which is more than fits in registers.
    pub(super) fn width(&mut self, usual: usize, most: usize) -> usize {
        let limit = if self.one_in(12) { most } else { usual };
        self.rng.usize(1..=limit)
    }

    pub(super) fn purity(&mut self) -> Purity {
        match self.one_in(if self.forms.lazy { 6 } else { 2 }) {
            true => Purity::Impure,
            false => Purity::Pure,
        }
    }
}
