//! Printed signatures, and checking against a signature alone.

mod support;

use sheer_r1ml::{Imports, Options};

/// Checks that `source` has the signature `expected`, and that it matches that text as a signature.
#[track_caller]
fn has_signature(source: &str, expected: &str) {
    let options = Options {
        signature: true,
        ..Options::default()
    };
    let (compiled, messages) = support::compile(&[("m.r1ml", source)], options);
    assert_eq!(
        (messages.as_str(), compiled.signature.trim_end()),
        ("", expected)
    );
    let importer = format!("M : {{{expected}}} = import \"m.r1ml\"");
    let (_, messages) = support::compile(
        &[("main.r1ml", &importer), ("m.r1ml", source)],
        Options::default(),
    );
    assert_eq!(messages, "");
}

#[test]
fn values() {
    has_signature(
        "compose f g x = f (g x)",
        "compose 'a 'b 'c : (a -> b) -> (c -> a) -> c -> b;",
    );
    has_signature(
        "(+++) (a, b) = [a + b]; name r = r.name",
        "(+++) : (int, int) -> list int;\nname 'a : {name : a} -> a;",
    );
    has_signature(
        "both (f : 'x => x -> x) = (f 1, f ())",
        "both : ('x => x -> x) -> (int, ());",
    );
    has_signature("cell = ref []", "cell : ref (list _);");
}

#[test]
fn types_keep_their_names() {
    has_signature(
        "type point = {x : int; y : int}; origin = {x = 0; y = 0}; type pair a = (a, a)",
        "type point = {x : int; y : int};\norigin : point;\ntype pair a = (a, a);",
    );
    has_signature(
        "data tree a = Node (forest a) | Leaf a; type forest a = list (tree a); exception Empty (opt text) int",
        "data tree a = Node (list (tree a)) | Leaf a;\ntype forest a = list (tree a);\nexception Empty (opt text) int;",
    );
    has_signature(
        "Id :> {type t; first : t} = {type t = int; first = 1}; ids = [Id.first]; s = (Set Text).empty",
        "Id : {\n  type t;\n  first : t;\n};\nids : list Id.t;\ns : (Set Text).t;",
    );
}

#[test]
fn functors() {
    has_signature(
        "least (O : ORD) (xs : list O.t) = List.sort O.compare xs",
        "least : (O : ORD) -> list O.t -> list O.t;",
    );
    has_signature(
        "Make () :> {type t} = {type t = int}",
        "Make : () -> {type t};",
    );
    has_signature(
        "none (E : ORD) = (Set E).empty",
        "none : (E : ORD) -> (Set E).t;",
    );
    has_signature(
        "Box (X : {type t}) = {data t = Box X.t}; nest (Y : {type t}) (y : Y.t) = (Box {type t = (Box Y).t}).Box ((Box Y).Box y)",
        "Box : (X : {type t}) => {\n  data t = Box X.t;\n};\nnest : (Y : {type t}) -> Y.t -> (Box (Box Y)).t;",
    );
}

#[test]
fn modules_that_have_names_are_not_spelled_out() {
    has_signature(
        "Ints = Set Int; none = (Set Int).empty",
        "Ints = Set Int;\nnone : Ints.t;",
    );
    let files = [
        (
            "main.r1ml",
            "Outer = import \"outer.r1ml\"; Id = import \"id.r1ml\"; first = Outer.Id.First",
        ),
        ("outer.r1ml", "Id = import \"id.r1ml\""),
        ("id.r1ml", "data t = First"),
    ];
    let (compiled, _) = support::compile(
        &files,
        Options {
            signature: true,
            ..Options::default()
        },
    );
    assert_eq!(
        compiled.signature,
        "Outer = import \"outer.r1ml\";\nId = import \"id.r1ml\";\nfirst : Id.t;\n"
    );
}

#[test]
fn an_import_can_be_trusted_instead_of_read() {
    let check = |source, imports| {
        support::compile(
            &[("main.r1ml", source)],
            Options {
                imports,
                ..Options::default()
            },
        )
        .1
    };
    let good =
        "M : {type t; zero : t; show : t -> text} = import \"m.r1ml\"; do print (M.show M.zero)";
    assert_eq!(check(good, Imports::Trust), "");
    assert!(check(good, Imports::Read).starts_with("error: there is no m.r1ml"));
    let bad = "M : {type t; zero : t} = import \"m.r1ml\"; do print M.zero";
    assert!(
        check(bad, Imports::Trust)
            .starts_with("error: this has type `M.t`, but `text` is expected")
    );
}
