//! Large programs compile to the right code, with work that follows their size.

use std::process::Command;

use sheer::Target;

use crate::project::{Project, succeed};

fn join(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

/// All the IR that the optimiser's passes read, and the bytes of the executable.
fn work(source: &str, expected: usize) -> [usize; 2] {
    let project = Project::r1ml(&format!(
        "zero = List.length Sys.args;\n{source}\ndo print (Int.toText result)"
    ));
    let (mut program, mut read) = (sheer_erase::erase(&project.checked()).unwrap(), 0);
    sheer_optimise::optimise(&mut program, |_, program| read += program.size());
    let executable = project.build(&[]);
    assert_eq!(
        succeed(&mut Command::new(&executable)),
        expected.to_string()
    );
    [read, executable.metadata().unwrap().len() as usize]
}

/// `SCALE=10` runs each at the size of the report against another compiler that it comes from.
fn is_near_linear(size: usize, generate: impl Fn(usize) -> (String, usize)) {
    let size = size * std::env::var("SCALE").map_or(1, |scale| scale.parse().unwrap());
    let [small, large] = [size / 10, size]
        .map(&generate)
        .map(|(source, expected)| work(&source, expected));
    assert!(
        large[0] <= 15 * small[0] && large[1] <= 15 * small[1],
        "{small:?} grew to {large:?}"
    );
}

#[test]
fn a_long_list_literal() {
    for start in ["0", "zero"] {
        is_near_linear(10_000, |n| {
            let list = join(n, ", ", |i| format!("{start} + {i}"));
            (
                format!("result = List.foldLeft (fun a b => a + b) 0 [{list}];"),
                n * (n - 1) / 2,
            )
        });
    }
}

#[test]
fn a_long_list_of_calls_in_a_function() {
    is_near_linear(10_000, |n| {
        let list = join(n, ", ", |i| {
            format!(
                "(Int.toText (x + {}), Float.sqrt (Float.fromInt x))",
                i % 10
            )
        });
        let make = format!(
            "make (x : int) : list (text, float) = if x > 0 then List.rev (make (x - 1)) else [{list}];"
        );
        let sum = "List.foldLeft (fun a (b, c) => a + Text.length b + Float.toInt c) 0";
        (format!("{make} result = {sum} (make zero);"), n)
    });
}

#[test]
fn many_bindings_in_a_row() {
    is_near_linear(10_000, |n| {
        let bindings = join(n, "\n", |i| format!("x{} = x{i} * (zero + 1) + 1;", i + 1));
        (format!("x0 = zero; {bindings} result = x{n};"), n)
    });
}

#[test]
fn a_ring_of_functions() {
    is_near_linear(1000, |n| {
        let function = |i| {
            format!(
                "f{i} (n : int) : int = if n == 0 then {i} else 1 + f{} (n - 1);",
                (i + 1) % n
            )
        };
        (
            format!("{} result = f0 (zero + {n} + 1);", join(n, "\n", function)),
            n + 2,
        )
    });
}

/// Passing nested pairs as their fields takes a round for each level.
#[test]
fn code_that_is_slow_to_settle_does_not_have_the_rest_revisited() {
    let count = 100;
    let modules = join(count, "\n", |i| {
        let arms = join(20, " ", |j| {
            format!("if n == {j} then f{i} (n - 1) * {j} + {i} else")
        });
        format!("f{i} (n : int) : int = if n < 0 then 1 else {arms} 0;")
    });
    let calls = join(count, " + ", |i| format!("f{i} zero"));
    let [shallow, deep] = [1, 8].map(|depth| {
        let nest = |core: &str| format!("{}{core}{}", "(".repeat(depth), ", 1)".repeat(depth));
        let pattern = format!("{}n{}", "(".repeat(depth), ", _)".repeat(depth));
        let (start, next) = (nest("zero"), nest("n + 1"));
        let slow = format!("slow {pattern} = if n > 5 then 0 else 1 + slow {next};");
        let source = format!("{modules}\n{slow}\nresult = slow {start} + {calls};");
        work(&source, 6 + count * (count - 1) / 2)[0]
    });
    assert!(10 * deep < 13 * shallow, "{shallow} grew to {deep}");
}

#[test]
fn the_code_is_the_same_on_any_number_of_cores() {
    let functions = join(1500, "\n", |i| {
        format!(
            "f{i} (n : int) : list (int -> int) = if n < 0 then [] else (fun x => x + n * {i}) :: f{i} (n - 1);"
        )
    });
    let lists = join(1500, ", ", |i| format!("f{i}"));
    let project = Project::r1ml(&format!(
        "{functions}\ndo List.iter (fun f => List.iter (fun g => print (Int.toText (g 1))) (f 1)) [{lists}]"
    ));
    let [one, four] = ["1", "4"].map(|cores| {
        let mut command = project.sheer(&["build", "--emit", "closures"]);
        succeed(
            command
                .args(project.files())
                .env("RAYON_NUM_THREADS", cores),
        )
    });
    assert!(one.len() > 100_000 && one == four);
}

#[test]
fn a_type_with_many_constructors() {
    is_near_linear(600, |n| {
        let data = join(n, " | ", |i| format!("C{i} int"));
        let arms = join(n, "\n", |i| {
            format!(
                "| C{i} x => if x == {n} then {i} else run (C{} (x + 1))",
                (i + 1) % n
            )
        });
        (
            format!(
                "data t = {data}; run (t : t) : int = match t with {arms} end; result = run (C3 zero);"
            ),
            3,
        )
    });
}

#[test]
fn a_tower_of_functors_that_each_double_a_function() {
    let functor =
        "F (X : {f : int -> int}) = {f (n : int) = if n > 0 then X.f (n - 1) + 1 else X.f n + 2};";
    let tower = |n| {
        format!(
            "{functor} M = {}{{f (n : int) = n}}{}; result = M.f zero;",
            "F (".repeat(n),
            ")".repeat(n)
        )
    };
    let [low, high] = [15, 30].map(|n| work(&tower(n), 2 * n));
    assert!(high[1] < 2 * low[1], "{low:?} grew to {high:?}");
}

#[test]
fn a_match_on_sixty_four_booleans_is_small() {
    let row = |i| {
        format!(
            "| ({}) => {i}",
            join(64, ", ", |j| if j % 32 == i { "true" } else { "_" }.into())
        )
    };
    let flags = join(64, ", ", |j| {
        format!("List.length Sys.args + 9 < {}", j % 32)
    });
    let source = format!(
        "do print (Int.toText (match ({flags}) with {} | _ => -1 end))",
        join(32, "\n", row)
    );
    let project = Project::r1ml(&source);
    assert!(project.code(Target::X86_64Linux, "-O0").len() < 20_000);
    assert_eq!(succeed(&mut Command::new(project.build(&[]))), "10");
}

#[test]
fn five_thousand_values_are_live_across_a_call() {
    let values = join(5000, "\n", |i| {
        format!("let x{i} = #int_to_text (#add n {i}) in")
    });
    let sum = join(5000, "\n", |i| {
        format!("let total = #add total (#float_to_int (#text_to_float x{i})) in")
    });
    let project = Project::core(&format!(
        "let rec f : Int -> Int = fun (n : Int) => if #eq n 0 then 0 else\n{values}
         let total = f (#sub n 1) in\n{sum} total
         do #print_int (f (#add (#arg_count {{}}) 20))"
    ));
    for level in ["-O0", "-O1"] {
        project.on_each_target(&[level], |command| {
            assert_eq!(
                succeed(command.env("SHEER_GC_VERIFY", "1")),
                (20 * 12_497_500 + 5000 * 210).to_string()
            );
        });
    }
}

#[test]
fn a_branch_reaches_over_a_megabyte_of_code() {
    let step = "let n = #add n (#text_length (#int_to_text (#rem n 10))) in\n";
    let project = Project::core(&format!(
        "let rec f : Int -> Int = fun (n : Int) => if #gt n 20000 then n else\n{} f n
         do #print_int (f (#arg_count {{}}))",
        step.repeat(14_000)
    ));
    assert!(project.code(Target::Aarch64Linux, "-O0").len() > 1 << 20);
    project.on_each_target(&["-O0"], |command| assert_eq!(succeed(command), "28000"));
}
