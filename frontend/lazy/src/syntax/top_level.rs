//! The part of the syntax tree that only the top level of a module has.

use bumpalo::Bump;
use sheer_source::{Diagnostic, Span};

use super::ast::{Binder, Decl, Ident, Path, Type};

/// The left side of a `data`, `newtype`, `type` or `class`.
#[derive(Clone, Copy, Debug)]
pub struct Head<'a> {
    pub name: Ident<'a>,
    pub params: &'a [Binder<'a>],
}

#[derive(Clone, Copy, Debug)]
pub struct Data<'a> {
    /// It is checked, and then has no effect.
    pub context: &'a [Type<'a>],
    pub head: Head<'a>,
    /// The `K` of `data T a :: K where`.
    pub kind: Option<Type<'a>>,
    pub is_newtype: bool,
    pub constructors: &'a [Constructor<'a>],
    pub deriving: &'a [Deriving<'a>],
}

#[derive(Clone, Copy, Debug)]
pub struct Deriving<'a> {
    pub strategy: Strategy<Type<'a>>,
    /// With all its arguments but the last.
    pub class: Type<'a>,
}

/// How an instance is derived.
#[derive(Clone, Copy, Debug)]
pub enum Strategy<T> {
    /// The class and the type decide.
    Unnamed,
    Stock,
    Newtype,
    Anyclass,
    Via(T),
}

impl<T> Strategy<T> {
    pub fn try_map<U, E>(self, change: impl FnOnce(T) -> Result<U, E>) -> Result<Strategy<U>, E> {
        Ok(match self {
            Strategy::Unnamed => Strategy::Unnamed,
            Strategy::Stock => Strategy::Stock,
            Strategy::Newtype => Strategy::Newtype,
            Strategy::Anyclass => Strategy::Anyclass,
            Strategy::Via(ty) => Strategy::Via(change(ty)?),
        })
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Constructor<'a> {
    pub name: Ident<'a>,
    pub binders: &'a [Binder<'a>],
    pub context: &'a [Type<'a>],
    pub fields: &'a [Type<'a>],
    /// One for each field of a record, and otherwise none.
    pub labels: &'a [Ident<'a>],
    /// What it builds, if it is declared in the style of a GADT.
    pub result: Option<Type<'a>>,
    pub is_infix: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Class<'a> {
    pub superclasses: &'a [Type<'a>],
    pub head: Head<'a>,
    /// `| a b -> c`, as its two sides.
    pub dependencies: &'a [[&'a [Ident<'a>]; 2]],
    pub body: &'a [Decl<'a>],
}

#[derive(Clone, Copy, Debug)]
pub struct Instance<'a> {
    /// With its context.
    pub head: Type<'a>,
    pub body: InstanceBody<'a>,
}

#[derive(Clone, Copy, Debug)]
pub enum InstanceBody<'a> {
    Written(&'a [Decl<'a>]),
    Derived(Strategy<Type<'a>>),
}

/// `foreign import ccall "entity" name :: type`
#[derive(Clone, Copy, Debug)]
pub struct Foreign<'a> {
    /// Whether it says `prim` for `ccall`, as only the library may.
    pub is_primitive: bool,
    pub entity: Entity<'a>,
    pub name: Ident<'a>,
    pub ty: Type<'a>,
}

/// What a foreign import names.
#[derive(Clone, Copy, Debug)]
pub struct Entity<'a> {
    pub text: &'a str,
    /// Whether it promises not to call back.
    pub is_unsafe: bool,
}

/// Its builder and its matcher are among the module's values.
#[derive(Clone, Copy, Debug)]
pub struct PatternSynonym<'a> {
    pub name: Ident<'a>,
    pub arity: usize,
    pub is_bidirectional: bool,
}

pub fn matcher_name<'a>(arena: &'a Bump, synonym: &str) -> &'a str {
    arena.alloc_str(&format!(" match{synonym}"))
}

/// An entry of an import or export list.
#[derive(Clone, Copy, Debug)]
pub enum Item<'a> {
    Value(Path<'a>, Span),
    /// With the constructors, fields or methods listed, or `None` for `(..)`.
    Type(Path<'a>, Span, Option<&'a [Ident<'a>]>),
    Module(Ident<'a>),
}

#[derive(Clone, Copy, Debug)]
pub struct Import<'a> {
    pub module: Ident<'a>,
    pub is_qualified: bool,
    pub alias: &'a str,
    pub is_hiding: bool,
    pub items: Option<&'a [Item<'a>]>,
}

#[derive(Debug, Default)]
pub struct Module<'a> {
    pub name: Option<Ident<'a>>,
    pub extensions: Vec<Ident<'a>>,
    pub exports: Option<&'a [Item<'a>]>,
    pub imports: Vec<Import<'a>>,
    pub data: Vec<Data<'a>>,
    pub synonyms: Vec<(Head<'a>, Type<'a>)>,
    pub kind_signatures: Vec<(Ident<'a>, Type<'a>)>,
    pub classes: Vec<Class<'a>>,
    pub instances: Vec<Instance<'a>>,
    pub defaults: Option<&'a [Type<'a>]>,
    pub foreigns: Vec<Foreign<'a>>,
    pub pattern_synonyms: Vec<PatternSynonym<'a>>,
    pub values: Vec<Decl<'a>>,
    /// If it is there before the module is parsed, errors do not stop that or any later stage.
    pub salvage: Option<Salvage<'a>>,
}

/// What an editor needs of a module beside its tree.
#[derive(Debug, Default)]
pub struct Salvage<'a> {
    /// The first syntax error in each top-level declaration.
    pub errors: Vec<Diagnostic>,
    /// The whole of each top-level declaration, in order.
    pub extents: Vec<Span>,
    /// The name in each later clause of a function, and where the first clause has it.
    pub repeats: Vec<(Ident<'a>, Span)>,
}

impl Module<'_> {
    /// A module with nothing in it yet.
    pub fn new(is_salvaged: bool) -> Self {
        Module {
            salvage: is_salvaged.then(Salvage::default),
            ..Module::default()
        }
    }

    pub fn syntax_errors(&self) -> &[Diagnostic] {
        self.salvage.as_ref().map_or(&[], |salvage| &salvage.errors)
    }

    pub fn has_extension(&self, name: &str) -> bool {
        self.extensions.iter().any(|one| one.name == name)
    }
}
