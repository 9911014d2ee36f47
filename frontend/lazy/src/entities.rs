//! What the top levels of the program and of the library declare.

use std::rc::Rc;

use cranelift_entity::entity_impl;
use rustc_hash::FxHashMap;
use sheer_core::Primitive;
use sheer_source::Span;

use crate::syntax::ast::{self, Binding, Decl, Ident};
use crate::syntax::fixity::Fixity;
use crate::typed::{Dict, Group, Local, TermRef};
use crate::types::{Kind, Ty, TyVar};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Module(u32);
entity_impl!(Module, "module");

impl Module {
    /// The module that defines the Prelude and most of the library.
    pub const BASE: Module = Module(0);
}

/// A top-level value, constructor or method.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Global(u32);
entity_impl!(Global, "global");

/// A named type, or a class.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct TyCon(u32);
entity_impl!(TyCon, "tycon");

macro_rules! built_in {
    ($($index:literal $constant:ident $name:literal $arity:literal)*) => {
        impl TyCon {
            $(pub const $constant: TyCon = TyCon($index);)*
            /// The name and the arity of each type that the compiler knows.
            pub const BUILT_IN: &[(&str, usize)] = &[$(($name, $arity)),*];
        }
    };
}

built_in! {
    0 TYPE "Type" 0
    1 CONSTRAINT "Constraint" 0
    2 ARROW "->" 2
    3 INT "Int" 0
    4 CHAR "Char" 0
    5 DOUBLE "Double" 0
    6 IO "IO" 1
    7 TEXT "Text" 0
    8 BYTE "Byte" 0
    9 BYTES "Bytes" 0
    10 REF "Ref" 1
    11 BOOL "Bool" 0
    12 LIST "List" 1
    13 INTEGER "Integer" 0
    14 FLOAT "Float" 0
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Instance(u32);
entity_impl!(Instance, "instance");

#[derive(Clone, Default)]
pub struct Names<'a> {
    pub values: FxHashMap<&'a str, Global>,
    pub types: FxHashMap<&'a str, TyCon>,
}

pub struct Imported<'a> {
    pub alias: &'a str,
    pub is_qualified: bool,
    pub names: Rc<Names<'a>>,
}

#[derive(Default)]
pub struct ModuleInfo<'a> {
    pub name: &'a str,
    pub is_library: bool,
    pub extensions: Vec<&'a str>,
    pub defined: Names<'a>,
    pub imports: Vec<Imported<'a>>,
    pub exports: Rc<Names<'a>>,
}

pub struct GlobalInfo<'a> {
    pub name: Ident<'a>,
    pub module: Module,
    pub fixity: Fixity,
    pub definition: Definition<'a>,
    pub signature: Option<ast::Type<'a>>,
    /// Its type, once that has been asked for or inferred.
    pub ty: Option<Ty>,
    /// Its group, while that is being inferred.
    pub group: Option<Group>,
    /// Its right side, once that has been inferred.
    pub term: Option<TermRef<'a>>,
}

#[derive(Clone, Copy)]
pub enum Definition<'a> {
    Value(Binding<'a>),
    /// The function that selects a field.
    Selector(TyCon),
    Constructor(TyCon, usize),
    Method(TyCon, usize),
    /// A method of one instance, as a function of the dictionaries of the instance's context.
    Implementation(Instance, usize),
    /// One of Core's. It evaluates all its arguments.
    Primitive(Primitive),
    Intrinsic(Intrinsic),
}

/// The library's functions that are written straight into Core wherever they are called.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Intrinsic {
    Seq,
    And,
    Or,
    Apply,
    ApplyStrictly,
    Compose,
    /// The identity, between two types that Core does not tell apart.
    Convert,
    /// The place of a value's constructor in its declaration.
    ConstructorIndex,
    /// The one cell for input that has been read and not yet taken.
    UnreadInput,
    ReturnIo,
    BindIo,
    ThenIo,
}

impl Intrinsic {
    pub fn from_name(name: &str) -> Option<Intrinsic> {
        Some(match name {
            "seq" => Intrinsic::Seq,
            "&&" => Intrinsic::And,
            "||" => Intrinsic::Or,
            "$" => Intrinsic::Apply,
            "$!" => Intrinsic::ApplyStrictly,
            "." => Intrinsic::Compose,
            "convert" => Intrinsic::Convert,
            "constructor_index" => Intrinsic::ConstructorIndex,
            "unread_input" => Intrinsic::UnreadInput,
            "return" => Intrinsic::ReturnIo,
            ">>=" => Intrinsic::BindIo,
            ">>" => Intrinsic::ThenIo,
            _ => return None,
        })
    }

    pub fn arity(self) -> usize {
        match self {
            Intrinsic::Convert | Intrinsic::ConstructorIndex | Intrinsic::ReturnIo => 1,
            Intrinsic::UnreadInput => 0,
            Intrinsic::Compose => 3,
            _ => 2,
        }
    }
}

pub struct TyConInfo<'a> {
    pub name: Ident<'a>,
    pub module: Module,
    pub fixity: Fixity,
    pub kind: Kind,
    pub params: &'a [TyVar],
    pub sort: Sort<'a>,
    /// Those of a data type.
    pub constructors: Vec<ConstructorInfo<'a>>,
    /// Those of a class, over its parameter.
    pub superclasses: &'a [Ty],
    pub methods: Vec<MethodInfo<'a>>,
}

#[derive(Clone, Copy)]
pub enum Sort<'a> {
    /// A data type, or a built-in type.
    Data,
    Newtype,
    Tuple,
    /// A constructor of values, as a type.
    Promoted,
    Class,
    Synonym(Expansion<'a>),
}

#[derive(Clone, Copy)]
pub enum Expansion<'a> {
    Written(ast::Type<'a>),
    InProgress,
    Known(Ty),
}

/// A constructor, whose type is `forall vars. context => fields -> T results`.
#[derive(Clone, Copy)]
pub struct ConstructorInfo<'a> {
    pub global: Global,
    /// Absent for a tuple.
    pub syntax: Option<&'a ast::Constructor<'a>>,
    pub vars: &'a [TyVar],
    pub context: &'a [Ty],
    pub fields: &'a [Ty],
    pub strict: &'a [bool],
    pub results: &'a [Ty],
    /// For each of `vars`, which of `results` it first is, unless the constructor hides it.
    pub places: &'a [Option<usize>],
}

impl<'a> ConstructorInfo<'a> {
    pub fn labels(&self) -> &'a [Ident<'a>] {
        self.syntax.map_or(&[], |syntax| syntax.labels)
    }

    pub fn field_of(&self, label: &str) -> Option<usize> {
        self.labels().iter().position(|one| one.name == label)
    }

    /// The places among `results` that are not a fresh variable, and so stand for an equality.
    pub fn refined(&self) -> impl Iterator<Item = usize> + use<'a> {
        let places = self.places;
        (0..self.results.len()).filter(move |&place| !places.contains(&Some(place)))
    }

    /// Those of `items`, which go with `vars`, that the constructor hides.
    pub fn hidden<T: Copy>(&self, items: &[T]) -> Vec<T> {
        let pairs = items.iter().zip(self.places);
        let hidden = pairs.filter(|(_, place)| place.is_none());
        hidden.map(|(&item, _)| item).collect()
    }

    /// Whether Haskell 98 could have declared it.
    pub fn is_plain(&self) -> bool {
        let hides = self.places.contains(&None);
        !hides && self.context.is_empty() && self.refined().next().is_none()
    }
}

#[derive(Clone, Copy)]
pub struct MethodInfo<'a> {
    pub global: Global,
    /// Over the parameter of its class.
    pub ty: Ty,
    pub default: Option<Binding<'a>>,
}

/// `instance forall vars. context => class ty`
pub struct InstanceInfo<'a> {
    pub class: TyCon,
    pub vars: &'a [TyVar],
    pub context: &'a [Ty],
    pub ty: Ty,
    pub span: Span,
    /// Where the names in its body are looked up.
    pub module: Module,
    /// Absent until the methods of a derived instance are needed.
    pub body: Option<&'a [Decl<'a>]>,
    /// Whether it is derived, and nothing but its methods can show that it may be.
    pub needs_check: bool,
    /// The methods that have been needed, by their place in the class.
    pub implementations: FxHashMap<usize, Global>,
    /// Once needed: a dictionary for each of `context`, and from them one for each superclass.
    pub superclasses: Option<(&'a [Local], &'a [Dict])>,
}
