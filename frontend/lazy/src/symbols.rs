//! The symbol table: every top-level entity of the program, with what is known of it without types.

use std::cell::Cell;
use std::ops::Index;

use cranelift_entity::{EntitySet, PrimaryMap, entity_impl};
use rustc_hash::FxHashMap;

pub use crate::intrinsic::{Intrinsic, Operation};
use crate::syntax::ast::{Ident, is_invented};
use crate::syntax::fixity::Fixity;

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

/// A local variable or a type variable. No two binders of a program share one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Variable(u32);
entity_impl!(Variable, "variable");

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
    15 EQUAL "~" 2
    16 EXN "Exn" 0
    17 TAG "Tag" 1
    18 CONJUNCTION "&" 2
    19 ST "ST" 2
    20 REAL_WORLD "RealWorld" 0
    21 FROZEN "Frozen" 0
    22 ST_REF "STRef" 2
    23 SLOTS "Slots" 2
    24 PACKED "Packed" 2
    25 ROW "Row" 1
    26 WORD "Word" 0
    27 INT8 "Int8" 0
    28 INT16 "Int16" 0
    29 INT32 "Int32" 0
    30 INT64 "Int64" 0
    31 WORD8 "Word8" 0
    32 WORD16 "Word16" 0
    33 WORD32 "Word32" 0
    34 WORD64 "Word64" 0
}

#[derive(Default)]
pub struct Symbols<'a> {
    pub modules: PrimaryMap<Module, ModuleSymbol<'a>>,
    pub globals: PrimaryMap<Global, GlobalSymbol<'a>>,
    pub tycons: PrimaryMap<TyCon, TyConSymbol<'a>>,
    /// By their size. The base mentions those that later stages need.
    pub tuples: FxHashMap<usize, TyCon>,
    /// The type that each constructor is promoted to, if it is used as one.
    pub promoted: FxHashMap<Global, TyCon>,
    /// By their builders.
    pub pattern_synonyms: FxHashMap<Global, PatternSynonym>,
    variable_count: Cell<u32>,
}

#[derive(Clone, Copy)]
pub struct PatternSynonym {
    pub matcher: Global,
    pub arity: usize,
    pub is_bidirectional: bool,
}

/// The two namespaces.
#[derive(Clone, Default)]
pub struct Names<'a> {
    pub values: FxHashMap<&'a str, Global>,
    pub types: FxHashMap<&'a str, TyCon>,
}

pub struct ModuleSymbol<'a> {
    pub name: &'a str,
    pub is_library: bool,
    /// Whether calls may be moved out of its functions.
    pub is_fully_lazy: bool,
    pub defined: Names<'a>,
    /// The modules whose instances it sees: itself, and all that it imports, however indirectly.
    pub sees: EntitySet<Module>,
}

pub struct GlobalSymbol<'a> {
    pub name: Ident<'a>,
    pub module: Module,
    pub fixity: Fixity,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Value,
    /// The function that selects a field.
    Selector(TyCon),
    Constructor(TyCon, usize),
    Method(TyCon, usize),
    /// One of Core's.
    Primitive(Operation),
    Intrinsic(Intrinsic),
}

pub struct TyConSymbol<'a> {
    pub name: Ident<'a>,
    pub module: Module,
    pub fixity: Fixity,
    pub flavour: Flavour,
    pub constructors: Vec<ConstructorSymbol<'a>>,
    /// The selectors and pattern synonyms of a data type, or the methods of a class in their order.
    pub functions: Vec<Global>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Flavour {
    /// A data type, or a built-in type.
    Data,
    Newtype,
    Tuple,
    /// That constructor of that type, as a type.
    Promoted(TyCon, usize),
    Class,
    Synonym,
}

#[derive(Clone, Copy)]
pub struct ConstructorSymbol<'a> {
    pub global: Global,
    /// One for each field of a record, and otherwise none.
    pub labels: &'a [Ident<'a>],
    /// One for each field.
    pub strict: &'a [bool],
    pub is_infix: bool,
}

impl ConstructorSymbol<'_> {
    pub fn arity(&self) -> usize {
        self.strict.len()
    }

    pub fn field_of(&self, label: &str) -> Option<usize> {
        self.labels.iter().position(|one| one.name == label)
    }
}

impl<'a> Symbols<'a> {
    pub fn fresh_variable(&self) -> Variable {
        Variable(self.variable_count.replace(self.variable_count.get() + 1))
    }

    /// What the base calls `name`, which it is known to define.
    pub fn library(&self, name: &str) -> Global {
        self[Module::BASE].defined.values[name]
    }

    /// Those of `names` that another language is given, in the order of their definitions.
    pub fn crossing_values(&self, names: &Names<'a>) -> Vec<Global> {
        let crosses = |&global: &Global| {
            let GlobalSymbol { name, role, .. } = self[global];
            matches!(role, Role::Value | Role::Selector(_))
                && !is_invented(name.name)
                && !self.pattern_synonyms.contains_key(&global)
        };
        let mut values: Vec<_> = names.values.values().copied().filter(crosses).collect();
        values.sort_unstable();
        values
    }

    pub fn library_type(&self, name: &str) -> TyCon {
        self[Module::BASE].defined.types[name]
    }

    pub fn tuple_constructor(&self, size: usize) -> Global {
        self[self.tuples[&size]].constructors[0].global
    }

    /// The type that a constructor builds, and its place there.
    pub fn owner(&self, constructor: Global) -> (TyCon, usize) {
        match self[constructor].role {
            Role::Constructor(tycon, index) => (tycon, index),
            _ => unreachable!("it is a constructor"),
        }
    }

    pub fn constructor(&self, constructor: Global) -> ConstructorSymbol<'a> {
        let (tycon, index) = self.owner(constructor);
        self[tycon].constructors[index]
    }

    /// How many values `global` takes, if it has no definition and is written in place.
    pub fn inline_arity(&self, global: Global) -> Option<usize> {
        match self[global].role {
            Role::Constructor(..) => Some(self.constructor(global).arity()),
            Role::Primitive(operation) => Some(operation.arity()),
            Role::Intrinsic(intrinsic) => Some(intrinsic.arity()),
            Role::Value | Role::Selector(_) | Role::Method(..) => None,
        }
    }

    pub fn add_global(&mut self, module: Module, name: Ident<'a>, role: Role) -> Global {
        self.globals.push(GlobalSymbol {
            name,
            module,
            fixity: Fixity::DEFAULT,
            role,
        })
    }

    pub fn add_type(&mut self, module: Module, name: Ident<'a>, flavour: Flavour) -> TyCon {
        self.tycons.push(TyConSymbol {
            name,
            module,
            fixity: Fixity::DEFAULT,
            flavour,
            constructors: Vec::new(),
            functions: Vec::new(),
        })
    }
}

macro_rules! index {
    ($($table:ident: $key:ident => $symbol:ident)*) => {$(
        impl<'a> Index<$key> for Symbols<'a> {
            type Output = $symbol<'a>;

            fn index(&self, key: $key) -> &$symbol<'a> {
                &self.$table[key]
            }
        }
    )*};
}

index! {
    modules: Module => ModuleSymbol
    globals: Global => GlobalSymbol
    tycons: TyCon => TyConSymbol
}
