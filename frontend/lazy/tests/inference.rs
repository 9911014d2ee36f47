//! Which hidden types are the same, and how the limits of inference are reported.

mod support;

use sheer_lazy::Extent;

const SAFES: &str = "
data Safe k = Safe { key :: k, unlock :: k -> String }
data N = Z | S N
data E = forall a. Show a => E a
class C a where flag :: Bool
instance C Int where flag = True
instance C Char where flag = False
safe :: a -> exists k. Safe k
safe _ = Safe 'k' (: [])
ranked :: (forall b. b -> b) -> Bool
ranked f = f True
";

/// Opens the safe of one expression with the key of another.
fn mix(one: &str, other: &str) -> String {
    format!("{SAFES}main = putStr (unlock (safe ({one})) (key (safe ({other}))))")
}

#[track_caller]
fn refuses(program: &str, words: &str) {
    let Err(messages) = support::compile(program, Extent::Reached) else {
        panic!("accepted:\n{program}");
    };
    assert!(messages.contains(words), "{messages}");
}

#[test]
fn the_names_of_binders_do_not_matter() {
    for template in [
        "ranked (\\$ -> $)",
        "let same $ = $ in same True",
        "case E () of E $ -> show $",
        "\\$ -> unlock (safe (not $)) (key (safe (not $)))",
    ] {
        support::accept(&mix(
            &template.replace('$', "x"),
            &template.replace('$', "y"),
        ));
    }
}

#[test]
fn a_type_matters_under_any_binder() {
    for template in [
        "flag @$",
        "ranked id && flag @$",
        "let same x = x in same (flag @$)",
        "case E () of E _ -> flag @$",
    ] {
        let [one, other] = ["Int", "Char"].map(|ty| template.replace('$', ty));
        refuses(&mix(&one, &other), "is not the type hidden in");
    }
    let pair =
        |body| format!("let {{ f :: forall a b. (C a, C b) => Bool; f = {body} }} in f @Int @Char");
    refuses(
        &mix(&pair("flag @a"), &pair("flag @b")),
        "is not the type hidden in",
    );
}

#[test]
fn it_matters_which_part_of_a_value_is_named() {
    refuses(
        &mix("\\x@(S _) -> x", "\\(S x) -> x"),
        "is not the type hidden in",
    );
}

#[test]
fn packages_that_read_alike_are_told_apart() {
    let shadowed = "f b = let k = key (safe (not b)) in \\b -> unlock (safe (not b)) k";
    refuses(
        &format!("{SAFES}{shadowed}\nmain = return ()"),
        "the type found depends on this `b`",
    );
}

#[test]
fn packages_at_different_types_are_told_apart() {
    let program = "
with :: a -> exists k. (Safe k, a)
with x = (safe x, x)
main = case (with undefined, with undefined) of ((s, 'c'), (t, True)) -> putStr (unlock s (key t))";
    refuses(
        &format!("{SAFES}{program}"),
        "one is used at `Bool`, and the other at `Char`",
    );
}

#[test]
fn a_let_is_unfolded_at_its_types() {
    support::accept(&mix("let none = [] in 'a' : none", "'a' : []"));
    let flagged = |ty| format!("let {{ f :: forall a. C a => Bool; f = flag @a }} in f @{ty}");
    support::accept(&mix(&flagged("Int"), "flag @Int"));
    refuses(
        &mix(&flagged("Char"), "flag @Int"),
        "is not the type hidden in",
    );
}

#[test]
fn a_match_does_not_split_a_hidden_type_whose_package_mentions_the_index() {
    let program = "
data T a where { TI :: T Int }
with :: a -> exists k. (Safe k, a)
with x = (safe x, x)
f :: T a -> a -> String
f t x = let k = key (fst (with x)) in case t of TI -> unlock (fst (with x)) k ++ show (snd (with x) + 1)
main = putStr (f TI 1)";
    assert_eq!(support::output(&format!("{SAFES}{program}")), "k2");
}

#[test]
fn a_dependency_that_is_broken_is_named() {
    let program = "
class Collection c e | c -> e where add :: e -> c -> c
instance Collection [a] a where add = (:)
main = putStr (add True \"\")";
    refuses(program, "needs them to be the same");
}

#[test]
fn no_functor_is_derived_over_an_input() {
    let program = "newtype Test a = Test (a -> Bool) deriving Functor\nmain = return ()";
    refuses(program, "takes its last parameter as an input");
}
