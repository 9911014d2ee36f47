//! The primitives, and the types that they take and give.

mod sized;
mod table;
mod tags;

use crate::Builtin;
pub use sized::{SizedOp, Width};
pub use table::Primitive;
pub use tags::BuiltinTag;

/// The type of a primitive's parameter or result. `A` is its last type parameter, and one that
/// mentions a region `s` takes that first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[allow(missing_docs, reason = "each is the type that it spells")]
pub enum Operand {
    Int,
    Float,
    Bool,
    Char,
    Text,
    Bytes,
    Exn,
    Unit,
    A,
    RefA,
    ArrayA,
    TagA,
    Integer,
    Float32,
    Int8,
    Int16,
    Int32,
    Int64,
    Word8,
    Word16,
    Word32,
    Word64,
    /// `Array Text`
    Texts,
    /// `LocalRef s A`
    LocalRefA,
    /// `LocalArray s A`
    LocalArrayA,
    /// `LocalArray Frozen A`
    FrozenArrayA,
    /// `Action s {}`, and so on for the next five.
    GivesUnit,
    GivesBool,
    GivesA,
    GivesLocalRefA,
    GivesLocalArrayA,
    GivesFrozenArrayA,
    /// `forall s. Action s (f s)`, where `f` is the primitive's type parameter.
    Computation,
    /// `f Frozen`
    Outcome,
    /// `Action {} A`
    GlobalActionA,
    /// `{} -> A`
    EffectA,
    /// `Lazy A`
    LazyA,
    /// A function that crosses to or from C, whose type [`crate::Foreign::ty`] gives.
    Function,
    /// `A -> Text`
    PrinterA,
}

impl Operand {
    /// The integers of a width.
    pub const fn sized(width: Width) -> Operand {
        use Operand::*;
        [Int8, Int16, Int32, Int64, Word8, Word16, Word32, Word64][width as usize]
    }

    /// Its width, if it is [`sized`](Self::sized).
    pub fn width(self) -> Option<Width> {
        (Width::ALL.into_iter()).find(|&width| Operand::sized(width) == self)
    }

    /// What performing it gives, if it is an action in the region `s`.
    pub fn performed(self) -> Option<Operand> {
        Some(match self {
            Operand::GivesUnit => Operand::Unit,
            Operand::GivesBool => Operand::Bool,
            Operand::GivesA => Operand::A,
            Operand::GivesLocalRefA => Operand::LocalRefA,
            Operand::GivesLocalArrayA => Operand::LocalArrayA,
            Operand::GivesFrozenArrayA => Operand::FrozenArrayA,
            _ => return None,
        })
    }

    /// The built-in type that it is, or that it applies to `A` alone, if there is one.
    pub fn builtin(self) -> Option<Builtin> {
        Some(match self {
            Operand::Int => Builtin::Int,
            Operand::Float => Builtin::Float,
            Operand::Bool => Builtin::Bool,
            Operand::Char => Builtin::Char,
            Operand::Text => Builtin::Text,
            Operand::Bytes => Builtin::Bytes,
            Operand::Exn => Builtin::Exn,
            Operand::RefA => Builtin::Ref,
            Operand::ArrayA => Builtin::Array,
            Operand::TagA => Builtin::Tag,
            Operand::Integer => Builtin::Integer,
            Operand::Float32 => Builtin::Float32,
            _ => self.width()?.builtin(),
        })
    }

    /// Whether it is `A`, `Unit`, or has a [`builtin`](Self::builtin).
    pub fn is_simple(self) -> bool {
        matches!(self, Operand::A | Operand::Unit) || self.builtin().is_some()
    }
}

impl Primitive {
    /// How many arguments it takes, types aside. Always at least one.
    pub fn arity(self) -> usize {
        self.params().len()
    }

    /// The types of its parameters, and then that of its result.
    pub fn operands(self) -> impl Iterator<Item = Operand> {
        self.params().iter().copied().chain([self.result()])
    }

    /// Whether it takes a type argument first.
    pub fn is_polymorphic(self) -> bool {
        use Operand::{A, ArrayA, LazyA, Outcome, RefA, TagA};
        let generic = |operand| matches!(operand, A | RefA | ArrayA | TagA | Outcome | LazyA);
        self.has_region() || self.operands().any(generic)
    }

    /// Whether it takes two type arguments, of which the first is a region.
    pub fn has_region(self) -> bool {
        use Operand::{LocalArrayA, LocalRefA};
        self.is_action() || (self.operands()).any(|it| matches!(it, LocalRefA | LocalArrayA))
    }

    /// Whether it gives an action, and so does nothing until that is performed.
    pub fn is_action(self) -> bool {
        self.result().performed().is_some()
    }

    /// The primitive that does the same to an ordinary `Ref` or `Array`, or else itself.
    pub fn unconfined(self) -> Primitive {
        use Primitive::*;
        match self {
            LocalNew => RefNew,
            LocalGet => RefGet,
            LocalSet => RefSet,
            LocalSame => RefSame,
            LocalArrayMake => ArrayMake,
            LocalArrayEmpty => ArrayEmpty,
            LocalArrayLength => ArrayLength,
            LocalArrayGet | FrozenGet => ArrayGet,
            LocalArraySet => ArraySet,
            LocalArrayCopy => ArrayCopy,
            LocalArrayFill => ArrayFill,
            other => other,
        }
    }
}
