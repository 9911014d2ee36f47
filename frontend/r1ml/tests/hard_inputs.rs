//! Large and deep programs. Work is measured by the memory that it takes, not by time.

mod support;

use sheer_r1ml::Options;

fn join(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

/// The bytes that the front end takes and the type nodes in its Core, and the messages.
fn work(source: &str) -> ([usize; 2], String) {
    let (compiled, messages) = support::compile(&[("main.r1ml", source)], Options::default());
    let types = compiled
        .program
        .map_or(0, |program| program.types.node_count());
    ([compiled.arena_bytes, types], messages)
}

#[track_caller]
fn is_near_linear(largest: usize, generate: impl Fn(usize) -> String) {
    let ((small, _), (large, messages)) = (work(&generate(largest / 10)), work(&generate(largest)));
    assert_eq!(messages, "");
    assert!(
        small
            .iter()
            .zip(large)
            .all(|(small, large)| large <= 15 * small),
        "{small:?} grew to {large:?}"
    );
}

#[test]
fn long_sequences() {
    is_near_linear(100_000, |n| {
        format!("xs = [{}]", join(n, ", ", |i| i.to_string()))
    });
    is_near_linear(100_000, |n| {
        format!(
            "x0 = 0;{}",
            join(n, "\n", |i| format!("x{} = x{i} + 1;", i + 1))
        )
    });
    is_near_linear(20_000, |n| {
        format!("y = let x = 0 in {} x", "let x = x + 1 in ".repeat(n))
    });
    is_near_linear(20_000, |n| {
        format!(
            "f n = {} 0",
            join(n, "\n", |i| format!("if n == {i} then {i} else"))
        )
    });
    is_near_linear(20_000, |n| {
        format!("x = {}1{}", "{a = (".repeat(n), ")}".repeat(n))
    });
}

#[test]
fn rings_of_functions_and_modules() {
    is_near_linear(10_000, |n| {
        join(n, "\n", |i| {
            format!(
                "f{i} n x = if n == 0 then x else f{} (n - 1) x;",
                (i + 1) % n
            )
        })
    });
    is_near_linear(3000, |n| {
        join(n, "\n", |i| {
            let next = format!("M{}.t", (i + 1) % n);
            format!("M{i} :> {{type t; f : t -> {next}}} = {{data t = A {next}; f (A x) = x}};")
        })
    });
}

#[test]
fn wide_modules_and_many_applications() {
    is_near_linear(5000, |n| {
        let declarations = join(n, "\n", |i| format!("type t{i}; v{i} : t{i};"));
        format!(
            "M :> {{{declarations}}} = {{{}}}",
            join(n, "\n", |i| format!("type t{i} = int; v{i} = {i};"))
        )
    });
    is_near_linear(3000, |n| {
        join(n, "\n", |i| {
            format!("S{i} = Set Int; s{i} = S{i}.add 1 S{i}.empty;")
        })
    });
}

#[test]
fn wide_matches() {
    let data = |n| format!("data t a = {}", join(n, " | ", |i| format!("C{i} a")));
    let arms = |n, module| {
        join(n, "\n", |i| {
            format!("| {module}C{i} x => {module}C{} (x + 1)", (i + 1) % n)
        })
    };
    is_near_linear(6000, |n| {
        format!("{}; f t = match t with {} end", data(n), arms(n, ""))
    });
    is_near_linear(6000, |n| {
        format!(
            "M :> {{{0}}} = {{{0}}}; f t = match t with {1} end",
            data(n),
            arms(n, "M.")
        )
    });
    is_near_linear(6000, |n| {
        format!(
            "f o = match o with {} | _ => 0 end",
            join(n, "\n", |i| format!("| Some k if k == {i} => k"))
        )
    });

    let (_, messages) = work(&format!(
        "{}; f t = match t with {} end",
        data(6000),
        arms(5999, "")
    ));
    assert!(
        messages.starts_with("warning: no pattern matches `C5999 _`"),
        "{messages}"
    );

    let row = |i| {
        format!(
            "| ({}) => {i}",
            join(64, ", ", |j| if j % 32 == i { "true" } else { "_" }.into())
        )
    };
    let ([bytes, _], messages) = work(&format!("f t = match t with {} end", join(32, "\n", row)));
    assert!(bytes < 1 << 20, "{bytes}");
    assert_eq!(
        messages
            .matches("warning: no pattern matches `(true, true, ")
            .count(),
        1,
        "{messages}"
    );
}

#[test]
fn types_that_double_thirty_times() {
    let functor = "F (X : {type t; v : t}) = {type t = (X.t, X.t); v = (X.v, X.v)};";
    let tower = |n| {
        format!(
            "{functor}\nM = {}{{type t = int; v = 1}}{};\n",
            "F (".repeat(n),
            ")".repeat(n)
        )
    };
    is_near_linear(30, |n| {
        tower(n) + "N :> {type t; v : t} = M; same = if true then [] else [M.v];"
    });
    let (_, messages) = work(&(tower(30) + "wrong = [M.v, 1]; worse = (M.v, 1).1.1 + 1;"));
    assert!(
        messages.contains("`M.t` is expected") && messages.len() < 800,
        "{messages}"
    );
}

#[test]
fn equal_signatures_thirty_deep() {
    is_near_linear(30, |n| {
        let level = |i| {
            let next = i + 1;
            format!(
                "type A{next} = {{type S = A{i}; f : A{i} -> A{i}}}; type B{next} = {{f : B{i} -> B{i}; type S = B{i}}};"
            )
        };
        format!(
            "type A0 = {{type t; x : t}}; type B0 = {{x : t; type t}}; {} F (X : A{n}) : B{n} = X",
            join(n, "\n", level)
        )
    });
}

#[test]
fn narrowing_thirty_deep() {
    let towers = |n, field| {
        let level = |i| {
            let next = i + 1;
            format!("type t{next} = {{a : t{i}; b : t{i}}}; type u{next} = {{a : u{i}; b : u{i}}};")
        };
        format!(
            "type t0 = {{x : {field}; y : int}}; type u0 = {{x : {field}}}; {}",
            join(n, "\n", level)
        )
    };
    is_near_linear(30, |n| {
        format!("{} f (x : t{n}) : u{n} = x", towers(n, "int"))
    });

    // The coercions mention `a`, which the comparison itself binds.
    let (_, messages) = work(&format!(
        "F (a : type) = {{{}}}; g (f : 'a => a -> (F a).t30) : ('a => a -> (F a).u30) = f",
        towers(30, "a")
    ));
    assert!(messages.contains("takes too much code"), "{messages}");
}

#[test]
fn a_program_pays_only_for_the_library_that_it_uses() {
    let (compiled, _) = support::compile(
        &[("main.r1ml", "do printLine (Int.toText 42)")],
        Options::default(),
    );
    assert!(compiled.arena_bytes < 300_000, "{}", compiled.arena_bytes);
    let core = sheer_core::print(&compiled.program.unwrap());
    assert_eq!(core.matches("fun ").count(), 1, "{core}");
}

#[test]
fn files_that_each_import_all_before_them() {
    let names: Vec<_> = (0..30).map(|i| format!("f{i}.r1ml")).collect();
    let imports = |count| join(count, "", |i| format!("F{i} = import \"f{i}.r1ml\";"));
    let texts: Vec<_> = (0..30).map(|i| imports(i) + "whole = ref 0").collect();
    let mut files = vec![("main.r1ml", "kept = [import \"f29.r1ml\"]")];
    files.extend(
        names
            .iter()
            .zip(&texts)
            .map(|(name, text)| (name.as_str(), text.as_str())),
    );
    let (compiled, messages) = support::compile(&files, Options::default());
    assert!(
        compiled.program.is_some() && compiled.arena_bytes < 4 << 20,
        "{messages}"
    );
}

#[test]
fn a_flood_of_errors_is_cut_short() {
    let (_, messages) = work(&join(5000, "\n", |i| format!("x{i} = y{i};")));
    assert_eq!(messages.matches("is not defined").count(), 100);
    assert!(messages.ends_with("error: there are more errors than these 100\n"));
}
