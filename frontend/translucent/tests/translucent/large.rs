//! Programs that are long, deep, endless, or exponential unless types are shared.

use sheer_translucent::Options;

use crate::{is_refused, load, output};

fn each(count: usize, piece: impl Fn(usize) -> String) -> String {
    (1..=count).map(piece).collect()
}

#[test]
fn long_programs_make_types_in_proportion() {
    let modules = |n| {
        let chain = each(n, |i| format!("let m{i} = next m{}\n", i - 1));
        let text = format!(
            "type S = {{type t, x : t, n : Int}}
             let next = fun (m : S) => ({{type t = m.t, x = m.x, n = #add m.n 1}} : S)
             let m0 = {{type t = Int, x = 0, n = 0}} {chain} do #print_int m{n}.n"
        );
        assert_eq!(output(&[&text]), n.to_string());
        let checked = load(&[&text], Options::default()).unwrap();
        checked.program().types.node_count()
    };
    assert!(modules(5_000) <= 15 * modules(500));
}

#[test]
fn deep_nesting_of_every_sort() {
    let nest = |open: &str, inside: &str, close: &str| {
        open.repeat(10_000) + inside + &close.repeat(10_000)
    };
    for text in [
        format!("do {}", nest("(", "1", ")")),
        format!("do {}{}", nest("{l = ", "1", "}"), ".l".repeat(10_000)),
        format!("do {}", nest("let x = ", "1", " in x")),
        format!("do {}", nest("fun (x : Int) => ", "1", "")),
        format!("do {}", nest("if true then 1 else ", "1", "")),
        format!("do fun [a] (x : {}) => x", nest("Ref (", "a", ")")),
        format!("do fun [(f : {})] => 1", nest("(", "Type", " -> Type)")),
    ] {
        assert_eq!(output(&[&text]), "");
    }
    is_refused(&[&format!("do {}", "(".repeat(100_000))], "expected a term");
}

#[test]
fn a_functor_that_doubles_its_type_is_applied_thirty_deep() {
    let tower = each(30, |i| format!("let m{i} = Double m{}\n", i - 1));
    let text = format!(
        "type S = {{type t, x : t}}
         let Double = fun (X : S) => {{type t = {{l : X.t, r : X.t}}, x = {{l = X.x, r = X.x}}}}
         let tower = fun (m0 : S) => {} m30
         do #print_int (tower {{type t = Int, x = 7}}).x{}",
        tower.replace('\n', " in\n"),
        ".l".repeat(30)
    );
    assert_eq!(output(&[&text]), "7");
    let message = load(&[&text, "do #print_int tower"], Options::default()).unwrap_err();
    assert!(message.len() < 2_000, "{message}");
}

#[test]
fn equal_signatures_nested_thirty_deep_are_compared_at_once() {
    let nested = |name| {
        each(30, |i| {
            format!("type {name}{i} = {{l : {name}{0}, r : {name}{0}}}\n", i - 1)
        })
    };
    let types = format!(
        "type A0 = {{type t}} type B0 = A0 {} {}",
        nested("A"),
        nested("B")
    );
    assert_eq!(output(&[&types, "do fun (x : A30) => (x : B30)"]), "");
    // Its exact type has an equation for each of a billion types.
    is_refused(&[&types, "do fun (x : A30) => x"], "grow too large");
}

#[test]
fn a_tower_of_type_functions_is_refused() {
    let tower = each(40, |i| format!("type T{i} a = T{0} (T{0} a)\n", i - 1));
    is_refused(&["type T0 a = Ref a", &tower], "grow too large");
}

#[test]
fn the_subtyping_limit_can_be_raised() {
    let wide = |extra: &str| each(12_000, |i| format!("l{i} : {{a : Int{extra}}}, "));
    let text = format!(
        "do fun (x : {{{}}}) => (x : {{{}}})",
        wide(", b : Int"),
        wide("")
    );
    is_refused(&[&text], "no answer after 10000 comparisons");
    let options = Options {
        subtyping_limit: 20_000,
        ..Options::default()
    };
    load(&[&text], options).unwrap();
}
