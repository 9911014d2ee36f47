//! The names of the rules.

use std::fmt;

macro_rules! rules {
    ($($(#[$doc:meta])* $rule:ident $name:literal)*) => {
        /// A rule of reduction. It is displayed by its name, which for a published rule is its
        /// authors'.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Rule {
            $($(#[$doc])* $rule,)*
        }

        impl Rule {
            /// Every rule.
            pub const ALL: &[Rule] = &[$(Rule::$rule),*];
        }

        impl fmt::Display for Rule {
            fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
                formatter.pad(match self { $(Rule::$rule => $name,)* })
            }
        }
    };
}

rules! {
    // Montagu and Rémy, Fig. 6.
    /// `let x = v in M`
    RedexLet "REDEX-LET"
    /// `(fun (x : T) => M) v`
    RedexApp "REDEX-APP"
    /// `(fun [a] => v) [T]`
    RedexInst "REDEX-INST"
    /// `{l = v, ...}.l`
    RedexProj "REDEX-PROJ"
    /// `open [b] exists a => w`
    RedexOpen "REDEX-OPEN"
    /// A `witness` or an `axiom` moves out of its context.
    Extrude "EXTRUDE"
    /// A `witness` stops depending on the one around it.
    SigmaSigma "SIGMA-SIGMA"
    /// `(u : A -> B) v`
    CoerceApp "COERCE-APP"
    /// `(u : forall a. T) [U]`
    CoerceInst "COERCE-INST"
    /// `(u : {...}).l`
    CoerceProj "COERCE-PROJ"
    /// `open [a] (u : T)`, or a strong `open`
    CoerceOpen "COERCE-OPEN"
    /// `((u : A) : B)`
    CoerceCoerce "COERCE-COERCE"
    /// Under `new b in witness [b] (a = T)`, `a` replaces `b`.
    EraseNuSigma1 "ERASE-NU-SIGMA1"
    /// Then `T` replaces `a`.
    EraseNuSigma2 "ERASE-NU-SIGMA2"
    /// Then both forms go.
    EraseNuSigma3 "ERASE-NU-SIGMA3"

    // Eisenberg, Duboc, Weirich and Lee, appendix C.
    /// `open pack [T] v as U`
    OpenPack "CS-OPENPACK"
    /// A cast moves out of an `open`.
    OpenPull "CS-OPENPULL"
    /// A projected term is named, so that it can be evaluated.
    OpenCong "CS-OPENCONG"
    /// A cast moves out of an application.
    AppPull "CS-APPPULL"
    /// A cast moves out of a type application.
    TypeAppPull "CS-TAPPPULL"
    /// Two casts become one.
    CastTrans "CS-CASTTRANS"

    // The rest of Core.
    /// A `pack` under `open [a]` becomes the `witness` that it abbreviates.
    SugarPack "SUGAR-PACK"
    /// An `unpack` becomes the `new` and `open [a]` that it abbreviates.
    SugarUnpack "SUGAR-UNPACK"
    /// `unpack [a] x = pack [T] v as U in M`
    RedexUnpack "REDEX-UNPACK"
    /// `let rec` unfolds once.
    RedexRec "REDEX-REC"
    /// `if` takes a branch.
    RedexIf "REDEX-IF"
    /// `match` takes an arm.
    RedexMatch "REDEX-MATCH"
    /// A join point's body replaces each jump to it.
    RedexJoin "REDEX-JOIN"
    /// `unroll roll v as T`
    RedexUnroll "REDEX-UNROLL"
    /// A primitive has all its arguments.
    RedexPrimitive "REDEX-PRIMITIVE"
    /// An annotation moves into the constructor that a `match` needs.
    CoerceMatch "COERCE-MATCH"
    /// An annotation moves out of an `unroll`.
    CoerceUnroll "COERCE-UNROLL"
    /// An annotation that changes nothing goes, under a cast.
    CoerceRefl "COERCE-REFL"
    /// A cast moves out of a selection.
    CastProj "CAST-PROJ"
    /// A cast moves into the constructor that a `match` needs.
    CastMatch "CAST-MATCH"
    /// A cast moves out of an `unroll`.
    CastUnroll "CAST-UNROLL"
    /// A cast that changes nothing goes.
    CastRefl "CAST-REFL"
    /// Under `new a in axiom c : a ~ T`, `T` replaces `a`, and both forms go.
    EraseNuAxiom "ERASE-NU-AXIOM"
}
