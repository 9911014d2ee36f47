//! The top level of the resolved tree.

use sheer_source::Diagnostic;

use super::{Binding, Expr, Signature, Type, TypeBinder};
use crate::symbols::{self, Global, Symbols, TyCon};
use crate::syntax::ast::{Entity, Ident, Strategy};

pub struct Program<'a> {
    pub symbols: Symbols<'a>,
    /// Each comes after those that it imports, so the base is first and the main module last.
    pub modules: Vec<Module<'a>>,
    /// What the main module calls `main`.
    pub main: Option<Global>,
    /// What it exports instead, if another language imports it.
    pub exports: Option<symbols::Names<'a>>,
    /// The errors in right sides, each of which a failure has replaced so that checking can go on.
    pub errors: Vec<Diagnostic>,
}

pub struct Module<'a> {
    pub id: symbols::Module,
    /// With the tuples that this module is the first to mention.
    pub data: Vec<Data<'a>>,
    /// Each comes after those that it mentions.
    pub synonyms: Vec<(Head<'a>, Type<'a>)>,
    pub classes: Vec<Class<'a>>,
    pub instances: Vec<Instance<'a>>,
    /// The constructors that this module is the first to use as types.
    pub promoted: Vec<TyCon>,
    pub defaults: Option<&'a [Type<'a>]>,
    /// Whether a class that cannot be derived gets an instance with no methods.
    pub derives_any_class: bool,
    /// Primitives and C functions. The second have the text that names them.
    pub foreigns: Vec<(Global, Signature<'a>, Option<Entity<'a>>)>,
    /// In the order of the source.
    pub values: Vec<(Global, Binding<'a>)>,
    /// The places of the values without signatures, as strongly connected components in order.
    pub unsigned: Vec<Vec<usize>>,
}

/// The left side of a `data`, `newtype`, `type` or `class`.
#[derive(Clone, Copy)]
pub struct Head<'a> {
    pub tycon: TyCon,
    pub name: Ident<'a>,
    pub params: &'a [TypeBinder<'a>],
    /// The `K` of `data T a :: K`.
    pub result_kind: Option<Type<'a>>,
    /// The `K` of `type T :: K`.
    pub kind_signature: Option<Type<'a>>,
}

#[derive(Clone, Copy)]
pub struct Data<'a> {
    pub context: &'a [Type<'a>],
    pub head: Head<'a>,
    pub constructors: &'a [Constructor<'a>],
    pub deriving: &'a [Deriving<'a>],
}

#[derive(Clone, Copy)]
pub struct Deriving<'a> {
    pub strategy: Strategy<Type<'a>>,
    /// The variables that it mentions beside the parameters of its type.
    pub binders: &'a [TypeBinder<'a>],
    pub class: Type<'a>,
}

#[derive(Clone, Copy)]
pub struct Constructor<'a> {
    /// Its own variables, written or not.
    pub binders: &'a [TypeBinder<'a>],
    pub context: &'a [Type<'a>],
    pub fields: &'a [Type<'a>],
    /// What it builds, if it is declared in the style of a GADT.
    pub result: Option<Type<'a>>,
}

#[derive(Clone, Copy)]
pub struct Class<'a> {
    pub head: Head<'a>,
    pub superclasses: &'a [Type<'a>],
    pub dependencies: &'a [Dependency<'a>],
    pub methods: &'a [Method<'a>],
}

/// A functional dependency, between parameters of a class by their places.
#[derive(Clone, Copy)]
pub struct Dependency<'a> {
    pub determining: &'a [usize],
    pub determined: &'a [usize],
}

#[derive(Clone, Copy)]
pub struct Method<'a> {
    pub global: Global,
    pub signature: Signature<'a>,
    pub default: Option<Expr<'a>>,
    pub default_signature: Option<Signature<'a>>,
}

impl<'a> Method<'a> {
    /// The type variables that its default sees, beside those of its class.
    pub fn scoped(self) -> &'a [TypeBinder<'a>] {
        self.default_signature.unwrap_or(self.signature).scoped()
    }
}

#[derive(Clone, Copy)]
pub struct Instance<'a> {
    /// Its variables, written or not.
    pub binders: &'a [TypeBinder<'a>],
    pub context: &'a [Type<'a>],
    pub head: Type<'a>,
    pub body: InstanceBody<'a>,
}

#[derive(Clone, Copy)]
pub enum InstanceBody<'a> {
    Written(&'a [Binding<'a>]),
    Derived(Strategy<Type<'a>>),
}
