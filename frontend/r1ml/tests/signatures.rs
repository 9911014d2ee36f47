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
fn the_signature_of_every_case_and_example_reads_back() {
    let root = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let folders = [
        "tests/cases/r1ml",
        "tests/cases/modules",
        "tests/cases/regressions",
        "tests/cases/optimiser",
        "examples",
    ];
    let paths = folders
        .iter()
        .flat_map(|it| root.join(it).read_dir().unwrap())
        .map(|it| it.unwrap().path());
    let (mut count, mut failures) = (0, Vec::new());
    for path in paths.filter(|path| path.extension().is_some_and(|it| it == "r1ml")) {
        let source = std::fs::read_to_string(&path).unwrap();
        let options = Options {
            signature: true,
            ..Options::default()
        };
        let (compiled, warnings) = support::compile(&[("m.r1ml", &source)], options);
        let is_outdated = |messages: &str| messages.contains("older rules");
        if compiled.program.is_some() {
            let importer = format!("M : {{\n{}}} = import \"m.r1ml\"", compiled.signature);
            let (compiled, messages) = support::compile(
                &[("main.r1ml", &importer), ("m.r1ml", &source)],
                Options::default(),
            );
            failures.extend(
                (compiled.program.is_none() || is_outdated(&messages) != is_outdated(&warnings))
                    .then(|| format!("{}\n{messages}", path.display())),
            );
            count += 1;
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    assert!(count > 45, "only {count} programs were read");
}

#[test]
fn an_overridden_data_type() {
    has_signature(
        "M = {data t = A | B}; include M; data t = C;",
        "M : {\n  data t = A | B;\n};\ndata t = C;\ninclude {data t = A | B} where (type t = M.t);",
    );
    has_signature(
        "M = {data t a = A (t a) | B : t int}; include M; t = 1",
        "M : {\n  data t a = A (t a) | B : t int;\n};\nt : int;\ninclude {data t a = A (M.t a) | B : t int} where (type t a = M.t a);",
    );
}

#[test]
fn values() {
    has_signature(
        "compose f g x = f (g x)",
        "compose 'a 'b 'c : (a -> b) -> (c -> a) -> c -> b;",
    );
    has_signature(
        "(+++) (a, b) = [a + b]; name r = r.name",
        "(+++) : (int, int) -> list int;\nname 'a '(r with {name : a}) : r -> a;",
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

#[test]
fn the_types_of_an_applied_functor() {
    has_signature(
        "F (X : {type t}) = {data l = N | C X.t l}; A = F Int",
        "F : (X : {type t}) => {\n  data l = N | C X.t l;\n};\nA = F Int;",
    );
    has_signature(
        "G :> (X : {type t}) => {type u} = fun (X : {type t}) => {type u = X.t}; f (x : (G Int).u) = x",
        "G : (X : {type t}) => {type u};\nf : (G Int).u -> (G Int).u;",
    );
    has_signature(
        "Use (F : (X : {type t}) => {type t}) (Y : {type t}) = {S = F Y}",
        "Use : (F : (X : {type t}) => {type t}) => (Y : {type t}) => {S : {type t = (F Y).t}};",
    );
}

#[test]
fn arguments_that_have_no_name() {
    has_signature(
        "type t = int; compare (a : t) b = a - b; S = Set {t; compare}",
        "type t = int;\ncompare : int -> int -> int;\nS = Set {t; compare};",
    );
    has_signature(
        "type t = int; compare (a : t) b = a - b; none = (Set {t; compare}).empty",
        "type t = int;\ncompare : int -> int -> int;\nnone : (Set {t; compare}).t;",
    );
    has_signature(
        "none () = let K = Int in (Set K).empty",
        "none : () -> (Set Int).t;",
    );
    has_signature(
        "M = let S = Set {type t = (); compare a b = 0} in {type t = S.t; none = S.empty}",
        "M : {\n  type t;\n  none : t;\n};",
    );
}

#[test]
fn no_name_is_captured() {
    has_signature(
        "data u = U; M = {data u = V; w = U}",
        "data u = U;\nM : {\n  local u' = u in\n    data u = V;\n    w : u';\n  end;\n};",
    );
    has_signature(
        "data list = Empty; ones = [1]",
        "local list' = list in\n  data list = Empty;\n  ones : list' int;\nend;",
    );
    has_signature(
        "data a = A; pair x = (x, A)",
        "data a = A;\npair 'b : b -> (b, a);",
    );
}

#[test]
fn a_type_that_doubles_thirty_times_is_not_printed() {
    let double = |i| format!("x{} = (x{i}, x{i});", i + 1);
    let source = format!("x0 = 0; {}", (0..30).map(double).collect::<String>());
    let options = Options {
        signature: true,
        ..Options::default()
    };
    let (_, messages) = support::compile(&[("m.r1ml", &source)], options);
    assert!(messages.contains("is too large to print"), "{messages}");
}
