//! Programs that are long, deep, or exponential unless types are shared. The tests run on a small
//! stack, and count type nodes and printed bytes.

use sheer_core::eval::{self, Ending, Limits, MemoryHost};
use sheer_core::print;

use crate::{accepted, output, refusal, round_trip};

fn each(count: usize, piece: impl Fn(usize) -> String) -> String {
    (1..=count).map(piece).collect()
}

/// Checks, prints and runs a program at `size` and at a tenth of it. It must print its size.
#[track_caller]
fn scales(size: usize, source: impl Fn(usize) -> String) {
    let [small, large] = [size / 10, size].map(|size| {
        let checked = accepted(&source(size));
        assert_eq!(output(&checked), size.to_string());
        [
            checked.program().types.node_count(),
            print(checked.program()).len(),
        ]
    });
    assert!(large[0] <= 15 * small[0], "type nodes: {small:?} {large:?}");
    assert!(
        large[1] <= 15 * small[1],
        "printed bytes: {small:?} {large:?}"
    );
}

#[test]
fn bindings_in_a_row() {
    scales(100_000, |n| {
        let bindings = each(n, |i| format!("let x{i} = #add x{} one\n", i - 1));
        format!("let one = 1 let x0 = 0 {bindings} do #print_int x{n}")
    });
}

#[test]
fn a_long_list_literal() {
    scales(100_000, |n| {
        format!(
            "data List = Nil | Cons Int List
             let rec sum : List -> Int = fun (xs : List) =>
               match xs with | Nil => 0 | Cons x rest => #add x (sum rest) end
             do #print_int (sum ({}Nil{}))",
            "Cons 1 (".repeat(n),
            ")".repeat(n)
        )
    });
}

#[test]
fn a_ring_of_functions_that_open_each_other() {
    scales(10_000, |n| {
        let step = |i| {
            let next = format!("f{} (#add k 1)", i % n + 1);
            format!(
                "and f{i} : F = fun (k : Int) => exists a => open [a] if #eq k {n} then stop k else {next}\n"
            )
        };
        format!(
            "type P = exists a. Int type F = Int -> P
             let rec stop : F = fun (k : Int) => pack [Int] k as P {}
             unpack [a] k = f1 0 do #print_int k",
            each(n, step)
        )
    });
}

#[test]
fn a_chain_of_abstract_types() {
    scales(10_000, |n| {
        let names = each(n, |i| format!("a{i} "));
        let opened = each(n, |i| {
            format!("let m{i} = open [a{i}] make (#add m{}.n 1)\n", i - 1)
        });
        format!(
            "let make = fun (n : Int) => pack [Int] {{n = n, it = n}} as exists a. {{n : Int, it : a}}
             new {names} let m0 = {{n = 0}} {opened} do #print_int m{n}.n"
        )
    });
}

#[test]
fn witnesses_inside_each_other() {
    scales(10_000, |n| {
        let names = each(n, |i| format!("a{i} "));
        let witnesses = each(n, |i| {
            format!("witness [a{i}] (t = Int) in let x = ({i} : t) in\n")
        });
        format!("new {names} do {witnesses} #print_int (x : Int)")
    });
}

#[test]
fn one_package_that_hides_many_types() {
    scales(10_000, |n| {
        let (names, witnesses) = (each(n, |i| format!("a{i} ")), "Int, ".repeat(n));
        let (types, values) = (
            each(n, |i| format!("l{i} : a{i}, ")),
            each(n, |i| format!("l{i} = 0, ")),
        );
        let uses = each(n, |i| format!("do (m.l{i} : a{i})\n"));
        format!(
            "unpack [{names}] m = pack [{witnesses}] {{{values} n = {n}}} as exists {names}. {{{types} n : Int}}
             {uses} do #print_int m.n"
        )
    });
}

#[test]
fn many_constructors_and_branches() {
    scales(6_000, |n| {
        let constructors = each(n, |i| format!("| C{i} a "));
        let arms = each(n, |i| format!("| C{i} _ => {i}\n"));
        let tests = each(n, |i| format!("if #eq k {i} then C{i} [Int] k else\n"));
        format!(
            "data T a = {constructors} let k = {n}
             do #print_int (match {tests} C1 [Int] 0 with {arms} end)"
        )
    });
}

#[test]
fn deep_nesting_of_every_sort() {
    let nest = |open: &str, inside: &str, close: &str| {
        open.repeat(20_000) + inside + &close.repeat(20_000)
    };
    for source in [
        format!("do {}", nest("(", "1", ")")),
        format!("do {}", nest("{l = ", "1", "}")),
        format!("do {}", nest("let x = ", "1", " in x")),
        format!("do {}", nest("fun (x : Int) => ", "1", "")),
        format!("do {}", nest("force delay ", "1", "")),
        format!("do {}{}", nest("{l = ", "1", "}"), ".l".repeat(20_000)),
        format!("do fun [a] (x : {}) => x", nest("Ref (", "a", ")")),
        format!("do fun (x : {}) => x", nest("Int -> ", "Int", "")),
        format!("do fun [(f : {})] => 1", nest("(", "Type", " -> Type)")),
        format!("do cast 1 by {}", nest("sym (", "[Int]", " ; [Int])")),
        format!(
            "let f = 1 do fun (x : [| {} |]) => x",
            nest("f (", "1", ")")
        ),
    ] {
        assert_eq!(output(&round_trip(&accepted(&source))), "");
    }
    assert!(refusal(&format!("do {}", "(".repeat(100_000))).contains("expected a term"));
}

/// A functor that doubles its argument's type, applied 60 deep under an abstract type.
fn doubling(last: &str) -> String {
    let types = each(60, |i| format!("type T{i} a = Two (T{} a)\n", i - 1));
    let values = each(60, |i| {
        format!("let x{i} = double [T{0} a] x{0} in\n", i - 1)
    });
    format!(
        "type Two a = {{l : a, r : a}} type T0 a = a {types}
         let double = fun [a] (x : a) => {{l = x, r = x}}
         let f = fun [a] (x0 : a) => {values} x60
         let g = pack [Int] f [Int] 1 as exists b. T60 b
         do {last}"
    )
}

#[test]
fn shared_types_stay_shared() {
    let checked = round_trip(&accepted(&doubling("weaken f as forall a. a -> T60 a")));
    assert!(checked.program().types.node_count() < 5_000);
    assert!(print(checked.program()).len() < 20_000);
    let message = refusal(&doubling("(f [Int] 1 : T60 Text)"));
    assert!(message.len() < 2_000, "{message}");
    assert!(
        message.contains("the first has `Text`, the second has `Int`"),
        "{message}"
    );
}

#[test]
fn long_values_are_compared_collected_and_dropped() {
    let checked = accepted(
        "data List = Nil | Snoc List Int
         let rec build : Int -> List -> List = fun (n : Int) (xs : List) =>
           if #eq n 0 then xs else build (#sub n 1) (Snoc xs n)
         do #print_text (if #equal [List] (build 200000 Nil) (build 200000 Nil) then \"same\" else \"\")",
    );
    assert_eq!(output(&checked), "same");
}

#[test]
fn the_heap_limit_counts_only_what_is_live() {
    let ending = |keep: &str| {
        let checked = accepted(&format!(
            "data Chain = End | Link (Ref Chain) Chain
             let rec go : Int -> Chain -> {{}} = fun (n : Int) (kept : Chain) =>
               if #eq n 0 then {{}} else
               let cell = #ref_new [Chain] End in
               let cycle = Link cell {keep} in
               let _ = #ref_set [Chain] cell cycle in go (#sub n 1) cycle
             do go 100000 End"
        ));
        let limits = Limits {
            stack: 4 << 10,
            heap: 1 << 20,
        };
        eval::run(&checked, &mut MemoryHost::default(), limits).ending
    };
    assert!(matches!(ending("End"), Ending::Exit(0)));
    assert!(matches!(ending("kept"), Ending::Failure(why) if why.starts_with(b"out of memory")));
}

#[test]
fn a_chain_of_lets_is_substituted_into_one_projection() {
    let nodes = |n: usize| {
        let lets = each(n, |i| {
            format!("let x{i} = #add x{} 1 in unpack [a] _ = make 0 in\n", i - 1)
        });
        let checked = accepted(&format!(
            "let make = pure fun (n : Int) => pack [Int] {{it = n, n = n}} as exists a. {{it : a, n : Int}}
             let m = let x0 = 0 in {lets} open make x{n}
             do #print_int m.n"
        ));
        assert_eq!(output(&checked), n.to_string());
        checked.program().types.node_count()
    };
    assert!(nodes(5_000) <= 15 * nodes(500));
}

#[test]
fn an_impure_let_may_drop_out_of_a_projection() {
    let program = |field: &str| {
        format!(
            "let make = fun (_ : {{}}) => pack [Int] 1 as exists a. a
             let p = make {{}}
             do let impure = make {{}} in let both = {{p = p, impure = impure}} in open both.{field}"
        )
    };
    accepted(&program("p"));
    assert!(refusal(&program("impure")).contains("mentions `impure`"));
}

#[test]
fn towers_of_type_functions_are_refused() {
    let doubling = each(40, |i| format!("type T{i} a = T{0} (T{0} a)\n", i - 1));
    let values = each(40, |i| {
        format!(
            "let f{i} = fun [(g : Type -> Type)] => f{} [fun a => g (g a)]\n",
            i - 1
        )
    });
    for source in [
        format!("type T0 a = Ref a {doubling}"),
        format!("type T0 a = forall b. {{l : a, r : a, it : b}} {doubling}"),
        format!("let f0 = fun [(g : Type -> Type)] (x : g Int) => x {values}"),
    ] {
        let message = refusal(&source);
        assert!(
            message.contains("grow too large") && message.contains("test.fz:"),
            "{message}"
        );
    }
}

#[test]
fn absurd_nesting_is_refused() {
    for source in [
        format!("do {}", "(".repeat(400_000)),
        format!("do {{}}{}", ".l".repeat(400_000)),
    ] {
        assert!(refusal(&source).contains("nested too deeply"));
    }
}

#[test]
fn a_refusal_says_whether_the_program_is_wrong_or_only_too_big() {
    use sheer_core::{Program, RefusalKind, check_or_classify, is_beyond_limits};
    use sheer_source::Span;

    for (depth, kind) in [
        (1, RefusalKind::IllFormed),
        (400_000, RefusalKind::BeyondLimits),
    ] {
        let mut program = Program::new();
        let label = program.names.intern("l");
        program.body = program.int(0, Span::NONE);
        for _ in 0..depth {
            program.body = program.select(program.body, label, Span::NONE);
        }
        let refusal = check_or_classify(program).err().unwrap();
        assert_eq!(refusal.kind, kind);
        assert_eq!(is_beyond_limits(&refusal.diagnostic), depth > 1);
    }
}

/// Each program would keep about 10 MB alive if a closure or a frame held all that is in scope.
#[test]
fn the_interpreter_is_safe_for_space() {
    let declarations = "
        data Stream = More Int (Lazy Stream)
        let rec from : Int ~> Stream = pure fun (n : Int) => More n (delay from (#add n 1))
        let rec nth : Int ~> Stream ~> Int = pure fun (n : Int) (s : Stream) =>
          match s with | More x rest => if #eq n 0 then x else nth (#sub n 1) (force rest) end";
    for program in [
        "let rec keep : Int -> ({} -> Int) -> Int = fun (n : Int) (sum : {} -> Int) =>
           if #eq n 0 then 0 else
           let big = #bytes_make 100000 in
           let size = #bytes_length big in
           keep (#sub n 1) (fun (_ : {}) => #add size (sum {}))
         do keep 100 (fun (_ : {}) => 0)",
        "let s = from 0 do #print_int (nth 50000 s)",
        "do let s = from 0 in #print_int (force delay #add 1 (nth 50000 s))",
        "do let s = from 0 in #print_int (if true then #add 1 (nth 50000 s) else nth 0 s)",
        "do let s = from 0 in let late = fun (n : Int) => #add n (nth 50000 s) in late 1",
    ] {
        let limits = Limits {
            stack: 4 << 10,
            heap: 1 << 20,
        };
        let checked = accepted(&format!("{declarations}\n{program}"));
        let ending = eval::run(&checked, &mut MemoryHost::default(), limits).ending;
        assert!(matches!(ending, Ending::Exit(0)), "{program}");
    }
}
