//! The built-in types.

macro_rules! builtins {
    ($($variant:ident $arity:literal)*) => {
        /// A built-in type or type constructor.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[allow(missing_docs, reason = "each is the type that it spells")]
        pub enum Builtin {
            $($variant,)*
        }

        impl Builtin {
            /// Every built-in type, in the order of declaration.
            pub const EVERY: &[Builtin] = &[$(Builtin::$variant),*];

            /// Its name.
            pub fn name(self) -> &'static str {
                match self { $(Builtin::$variant => stringify!($variant),)* }
            }

            /// How many types it takes.
            pub fn arity(self) -> usize {
                match self { $(Builtin::$variant => $arity,)* }
            }
        }
    };
}

builtins! {
    Int 0 Float 0 Bool 0 Char 0 Text 0 Bytes 0 Exn 0 Ref 1 Array 1 Lazy 1 Tag 1
    Integer 0 Float32 0 Int8 0 Int16 0 Int32 0 Int64 0 Word8 0 Word16 0 Word32 0 Word64 0
    Action 2 LocalRef 2 LocalArray 2 Frozen 0
}

impl Builtin {
    /// All those whose names are reserved. A program may give the name of any other to a type of
    /// its own.
    pub const ALL: [Builtin; 11] = *Builtin::EVERY.first_chunk().unwrap();

    /// The built-in type with that name.
    pub fn from_name(name: &str) -> Option<Builtin> {
        Builtin::EVERY.iter().copied().find(|it| it.name() == name)
    }
}
