//! Malformed and ill-typed text gets a message that names the cause.

use crate::refusal;

const CASES: &[(&str, &str)] = &[
    ("do \"open", "this text does not end on its line"),
    ("do 'a", "this character does not end"),
    ("do 'é'", "exactly one byte"),
    ("do ''", "exactly one byte"),
    ("do \"\\q\"", "unknown escape"),
    ("let `\\xFF` = 1", "must be UTF-8"),
    ("do 1 + 2", "unexpected character '+'"),
    ("do \0", "unexpected character '\\0'"),
    ("do “a”", "unexpected character '“'"),
    ("do 4611686018427387904", "does not fit in an `Int`"),
    ("do -4611686018427387905", "does not fit in an `Int`"),
    ("do 1e999", "too large for a `Float`"),
    ("do #print_txt", "did you mean `print_text`?"),
    ("let length = 1 do lenght", "did you mean `length`?"),
    ("do fun (x : Txet) => x", "did you mean `Text`?"),
    ("data T = Cons do Cnos", "did you mean `Cons`?"),
    ("do {width = 1}.widht", "did you mean `width`?"),
    ("do", "expected a term, but found the end of the file"),
    ("do (1", "expected `)`"),
    ("do {a = 1 b = 2}", "no variable named `b`"),
    ("do {a = 1; b = 2}", "expected `,` or `}`"),
    ("let _ = 1 do _", "expected a term"),
    ("let x = 1 in x", "put `do` before it"),
    ("let end = 1", "found the keyword `end`"),
    ("let rec f = 1", "expected `:`"),
    ("let rec f : Int = 1 and", "expected a name"),
    ("let rec f : Int = 1 and f : Int = 2", "`f` appears twice"),
    ("do fun x => x", "a parameter such as `(x : Int)`"),
    ("do fun [] => 1", "expected a type variable"),
    ("do #raise []", "expected a type"),
    ("do pack 1 as Int", "expected `[`"),
    ("data t = A", "starts with a capital"),
    ("data T = a", "starts with a capital"),
    ("data T = A | A", "`A` appears twice"),
    ("data T type T = Int", "another type named `T`"),
    ("data Int", "another type named `Int`"),
    ("type T = T", "no type is named `T`"),
    ("type T = {a : Int, a : Int}", "`a` appears twice"),
    ("type T = Ref -> Int", "`Ref` has kind `Type -> Type`"),
    ("type T = Ref Int Int", "too many arguments"),
    ("type T (f : Int) = Int", "expected a kind"),
    ("type T = rec a b. a", "binds one variable"),
    (
        "type T = [| try 1 with _ => 2 |]",
        "cannot be part of a type",
    ),
    ("do Int.A", "not a data type"),
    ("do inject [Int] A", "`Int` has no constructors"),
    ("do inject [<A>] B", "has no constructor `B`"),
    ("do 1 2", "expected a function, but this has type `Int`"),
    ("do #ref_new 1", "give its type arguments first"),
    ("do #add [Int]", "expected a `forall` type"),
    ("do #ref_new [Int] [Int]", "too many types"),
    ("do #ref_new [Ref]", "`Ref` has kind `Type -> Type`"),
    ("data T a = A do A [Int, Int]", "`A` takes 1 type, not 2"),
    ("do 1 .l", "expected a record"),
    ("do force 1", "expected a suspension"),
    ("do unroll 1", "expected a `rec` type"),
    ("do roll 1 as Int", "`roll` needs a `rec` type"),
    ("do open 1", "expected a package"),
    ("do pack [Int] 1 as Int", "needs an `exists` type"),
    ("do pack [Text] 1 as exists a. a", "expected `Text`"),
    (
        "unpack [a b] x = pack [Int] 1 as exists a. a",
        "too many types",
    ),
    (
        "do fun (p : exists (f : Type -> Type). {}) => unpack [g] x = p in #flush [g]",
        "bind it as `(g : Type -> Type)`",
    ),
    ("do if 1 then 2 else 3", "expected `Bool`"),
    ("do if true then 2 else {}", "the type of the first"),
    ("do try 1 with _ => {}", "expected `Int`"),
    (
        "do if #exn [{}] #Div {} is 1 with _ then 1 else 2",
        "the tag of an exception",
    ),
    (
        "do match 1 with | _ => 1 end",
        "expected a data type or a variant",
    ),
    (
        "newtype N = Int do match roll 1 as N with | _ => 1 end",
        "expected a data type",
    ),
    ("do match 1 with | 1 => 1 end", "must end with `| _ =>`"),
    (
        "do match 1 with | 1 => 1 | 1 => 2 | _ => 3 end",
        "the same literal",
    ),
    ("do match 1 with | 'a' => 1 | _ => 3 end", "found `Char`"),
    (
        "do match \"\" with | \"\" => 1 | _ => 3 end",
        "an `Int` or a `Char`",
    ),
    (
        "data T = A do match A with | A => 1 | A => 2 end",
        "the same constructor",
    ),
    (
        "data T = A do match A with | A x => 1 end",
        "takes 0 fields, not 1",
    ),
    (
        "data T = A do match A with | A [t] => 1 end",
        "takes 0 hidden types",
    ),
    (
        "data T = A do match A with | A <c> => 1 end",
        "takes 0 coercions",
    ),
    (
        "do join j (x : Int) : Int = x in jump j",
        "takes 1 argument, not 0",
    ),
    (
        "do join j (x : Int) : Int = x in jump j {}",
        "expected `Int`",
    ),
    ("do join j : Int = {} in 1", "expected `Int`"),
    ("do cast 1 by [Int] [Int]", "`Int Int` is not well formed"),
    ("do cast 1 by [Int].l", "has no field `l`"),
    ("do cast 1 by [Int] @ Int", "has no quantifier"),
];

#[test]
fn each_mistake_is_named_and_located() {
    for (source, cause) in CASES {
        let message = refusal(source);
        assert!(message.contains(cause), "{source}\n{message}");
        assert!(message.contains("--> test.fz:1:"), "{source}\n{message}");
    }
}
