//! The features for R1ML and 1ML.

use crate::client::{Client, assert_has, assert_refused};

const LIBRARY: &str = "\
type STACK = {
  type t a;
  ;; No elements.
  empty 'a : t a;
  push 'a : a -> t a -> t a;
};
Stack :> STACK = {
  type t a = list a;
  empty = [];
  ;; Puts `x`
  ;; on top.
  push x s = x :: s;
};
data shape = Circle int | Square int;
type point = {x : int; y : int};
origin = {x = 0; y = 0};
make x y : point = {x; y};
sum {x; y} = x + y;
A = {size = 1}; B = {size = 2};
area s = match s with | Circle r | Square r => r * r end;
scale k n = let m = 2 in n * k;
";

const MAIN: &str = "\
L = import \"lib/library.r1ml\";
include L;
s = L.Stack.push 1 Stack.empty;
n = sum origin + A.size + B.size + area (Circle 2);
xs = List.map (fun p => p.x) [origin, make 1 2];
";

const LIB: &str = "lib/library.r1ml";

fn program() -> Client {
    Client::new(&[(LIB, LIBRARY), ("main.r1ml", MAIN)])
}

#[test]
fn hover_gives_the_type_in_the_names_in_scope_and_the_comment() {
    let mut client = program();
    let hidden = "`Stack.t` is hidden by the seal of `Stack`, at [library.r1ml:7]";
    assert_eq!(
        client.hover("main.r1ml", "§push"),
        [
            "push 'a : a -> Stack.t a -> Stack.t a",
            "Puts `x`\non top.",
            hidden
        ]
    );
    assert_eq!(client.hover("main.r1ml", "§empty")[1], "No elements.");
    assert_eq!(client.hover("main.r1ml", "§origin"), ["origin : point"]);
    assert_eq!(client.hover("main.r1ml", "fun §p"), ["p : point"]);
    assert_eq!(
        client.hover("main.r1ml", "§Circle"),
        ["data shape = Circle int | Square int"]
    );
    assert!(client.hover("main.r1ml", "L.§Stack")[0].starts_with("Stack : {\n  type t a;\n"));
}

#[test]
fn definitions_are_found_through_includes_signatures_and_inference() {
    let mut client = program();
    let mut at = |place| client.definition("main.r1ml", place);
    assert_eq!(at("§push"), "lib/library.r1ml:12:3");
    assert_eq!(at("§sum"), "lib/library.r1ml:18:1");
    assert_eq!(at("B.§size"), "lib/library.r1ml:19:22");
    assert_eq!(at("p.§x"), "lib/library.r1ml:16:11");
    assert_eq!(at("\"li§b/"), "lib/library.r1ml:1:1");
    let library = at("List.§map");
    let [path, line, _] = library.split(':').collect::<Vec<_>>()[..] else {
        panic!("{library}");
    };
    let text = std::fs::read_to_string(path).unwrap();
    assert!(
        text.lines()
            .nth(line.parse::<usize>().unwrap() - 1)
            .unwrap()
            .starts_with("map ")
    );
    assert_eq!(
        client.locations("declaration", "main.r1ml", "§push"),
        ["lib/library.r1ml:5:3"]
    );
    assert_eq!(
        client.locations("implementation", LIB, "§push"),
        ["lib/library.r1ml:12:3"]
    );
}

#[test]
fn references_reach_importers_that_are_not_open() {
    let places = [
        "lib/library.r1ml:14:14",
        "lib/library.r1ml:20:25",
        "main.r1ml:4:42",
    ];
    assert_eq!(program().locations("references", LIB, "§Circle"), places);
}

#[test]
fn renaming_follows_signatures_and_leaves_namesakes() {
    let mut client = program();
    let mut rename = |place, new| client.rename(LIB, place, new).unwrap();
    assert_eq!(
        rename("§push x", "add"),
        [
            "add 'a : a -> t a -> t a;",
            "add x s = x :: s;",
            "s = L.Stack.add 1 Stack.empty;"
        ]
    );
    assert_eq!(
        rename("§size", "n"),
        [
            "A = {n = 1}; B = {size = 2};",
            "n = sum origin + A.n + B.size + area (Circle 2);"
        ]
    );
    assert_eq!(
        rename("Square §r", "q"),
        ["area s = match s with | Circle q | Square q => q * q end;"]
    );
}

#[test]
fn renaming_half_of_a_pun_writes_it_out() {
    let mut client = program();
    let mut rename = |place, new| client.rename(LIB, place, new).unwrap();
    assert_eq!(rename("make §x", "a"), ["make a y : point = {x = a; y};"]);
    assert_eq!(rename("sum {§x", "a"), ["sum {x = a; y} = a + y;"]);
    let field = [
        "type point = {column : int; y : int};",
        "origin = {column = 0; y = 0};",
        "make x y : point = {column = x; y};",
        "sum {column = x; y} = x + y;",
        "xs = List.map (fun p => p.column) [origin, make 1 2];",
    ];
    assert_eq!(rename("{§x : int", "column"), field);
}

#[test]
fn rows_updates_loops_and_holes_are_indexed() {
    let text = "\
older p = {p with age = p.age + 1};
aged p age = {p with age};
ann = aged (older {name = \"Ann\"; age = 1}) 2;
do for year in 0 .. ann.age do print \"\\{year} of \\{ann.age}\" end;
";
    let mut client = Client::new(&[("a.r1ml", text)]);
    assert!(client.open("a.r1ml").is_empty());
    let renamed = text
        .replace("age ", "n ")
        .replace("p n =", "p age =")
        .replace(".age", ".n");
    let renamed = renamed.replace("with age}", "with n = age}");
    assert_eq!(
        client.rename("a.r1ml", "with §age", "n").unwrap(),
        Vec::from_iter(renamed.lines())
    );
    assert_eq!(
        client.rename("a.r1ml", "aged p §age", "n").unwrap(),
        ["aged p n = {p with age = n};"]
    );
    assert_eq!(client.hover("a.r1ml", "{§year}"), ["year : int"]);
    assert_eq!(client.definition("a.r1ml", "{§year}"), "a.r1ml:4:8");
    assert_has(
        &client.complete("a.r1ml", "do for item in [1] do\n  print (it§\nx = 1;"),
        "item : int",
    );
}

#[test]
fn an_inferred_field_is_renamed_in_the_records_that_importers_pass() {
    let main = "G = import \"get.r1ml\";\nn = G.get {a = 1};\nm = {a = 2};";
    let mut client = Client::new(&[("get.r1ml", "get r = r.a;"), ("main.r1ml", main)]);
    assert_eq!(
        client.rename("get.r1ml", "r.§a", "b").unwrap(),
        ["get r = r.b;", "n = G.get {b = 1};"]
    );
}

#[test]
fn a_renaming_that_would_change_the_program_is_refused() {
    let mut client = program();
    assert_refused(
        client.rename(LIB, "scale §k", "m"),
        "one would hide the other",
    );
    assert_refused(
        client.rename(LIB, "let §m", "n"),
        "one would hide the other",
    );
    assert_refused(client.rename(LIB, "§sum", "area"), "`area` is bound twice");
    assert_refused(client.rename(LIB, "§sum", "let"), "`let` is not a name");
    assert_refused(
        client.rename("main.r1ml", "§map", "each"),
        "is defined in the library",
    );
    client.edit("o.r1ml", "S = Set {type t = int; compare = Int.compare};");
    assert_refused(
        client.rename("o.r1ml", "§compare", "order"),
        "the name that the library has",
    );
    client.edit("o.r1ml", "f = 1;\ng = (f +;\n");
    assert_refused(client.rename("o.r1ml", "§f", "h"), "o.r1ml:2 may be a use");
}

#[test]
fn features_work_beside_a_syntax_error() {
    let mut client = program();
    let broken = MAIN.replace("s = L.", "bad = (1 + ;\ns = L.");
    assert_eq!(
        client.edit("main.r1ml", &broken),
        ["3: expected an expression, found `;`"]
    );
    assert_eq!(client.hover("main.r1ml", "§n = sum"), ["n : int"]);
    assert_eq!(
        client.definition("main.r1ml", "§area"),
        "lib/library.r1ml:20:1"
    );
    assert_eq!(
        client
            .rename("main.r1ml", "§area", "surface")
            .unwrap()
            .len(),
        2
    );
    assert_eq!(client.outline("main.r1ml"), "L, s, n, xs");
}

#[test]
fn completion_works_in_half_typed_code() {
    let mut client = program();
    let mut complete = |text| client.complete("new.r1ml", text);
    assert_eq!(
        complete("L = import \"lib/library.r1ml\";\nx = L.A.§\ny = 2;"),
        ["size : int"]
    );
    assert_eq!(
        complete("f (p : {a : int; b : text}) = let q = 1 in p.§"),
        ["a : int", "b : text"]
    );
    assert_has(
        &complete("f (n : int) = match g (List.§\nz = 1;"),
        "nth : 'a => list a -> int -> a",
    );
    let in_module = complete("M = {\n  f (abc : int) = a§\n  g = 2;\n};\nh other = 1;");
    assert_has(&in_module, "abc : int");
    assert_has(&in_module, "g : int");
    assert!(!in_module.iter().any(|it| it.starts_with("other")));
    let types = complete("v = 1;\nf (x : §) = 1;");
    assert!(types.contains(&"opt".into()) && !types.contains(&"v : int".into()));
    assert_has(&complete("f o = match o with | So§"), "Some");
    assert!(complete("x = \"List.§\";").is_empty() && complete(";; List.§").is_empty());
}

#[test]
fn the_outline_nests() {
    let outline = "STACK(t, empty, push), Stack(t, empty, push), shape(Circle, Square), point(x, y), \
                   origin, make, sum, A(size), B(size), area, scale";
    assert_eq!(program().outline(LIB), outline);
}

#[test]
fn each_hint_with_one_right_edit_is_a_quick_fix() {
    let mut client = program();
    for (wrong, right) in [
        ("x = List.lenght [];", "x = List.length [];"),
        ("x = true && false;", "x = true and false;"),
        ("f x = x mod 2;", "f x = x % 2;"),
        ("x = \"a\" ^ \"b\";", "x = \"a\" ++ \"b\";"),
        ("x = 1;\nprintLine \"a\";", "x = 1;\ndo printLine \"a\";"),
        ("x = 1\ny = 2;", "x = 1;\ny = 2;"),
        ("let x = 1;", "x = 1;"),
        ("f = fun x -> x;", "f = fun x => x;"),
        ("x = [1; 2];", "x = [1, 2];"),
        ("x = {a = 1, b = 2};", "x = {a = 1; b = 2};"),
        (
            "f x = if x = 1 then 2 else 3;",
            "f x = if x == 1 then 2 else 3;",
        ),
        ("type t = A | B;", "data t = A | B;"),
        ("f (x : Int) = x;", "f (x : Int.t) = x;"),
        (
            "M :> {size : int} = {sise = 1};",
            "M :> {size : int} = {size = 1};",
        ),
    ] {
        assert_eq!(client.fixes("new.r1ml", wrong), [right]);
    }
    assert!(client.fixes("new.r1ml", "x = 1 + \"a\";").is_empty());
}

#[test]
fn in_1ml_a_later_binding_shadows_an_earlier() {
    let mut client = Client::new(&[("a.1ml", "x = 1;\ny = x;\nx = \"a\";\nz = x;")]);
    assert_eq!(client.definition("a.1ml", "y = §x"), "a.1ml:1:1");
    assert_eq!(client.hover("a.1ml", "z = §x"), ["x : text"]);
    assert_eq!(
        client.rename("a.1ml", "z = §x", "w").unwrap(),
        ["w = \"a\";", "z = w;"]
    );
    let names = client.complete("a.1ml", "one = 1;\ntwo = §;\nthree = 3;");
    assert!(names.contains(&"one : int".into()) && !names.contains(&"three : int".into()));
}
