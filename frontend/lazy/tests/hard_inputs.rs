//! Large, deep and oddly encoded programs. Work is measured by the memory that it takes.

mod support;

use sheer_lazy::Extent;
use support::{accept, compile, output};

fn each(count: usize, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect()
}

/// Compares the front end's bytes and the size of the Core, at a tenth of `size` and at all of it.
#[track_caller]
fn scales(size: usize, program: impl Fn(usize) -> String) {
    let [small, large] = [size / 10, size].map(|size| {
        let accepted = accept(&program(size));
        let core = accepted.checked.program();
        [
            accepted.arena_bytes,
            core.types.node_count(),
            core.body.as_u32() as usize,
        ]
    });
    let is_near = small
        .iter()
        .zip(large)
        .all(|(small, large)| large <= 15 * small);
    assert!(is_near, "{small:?} grew to {large:?}");
}

#[test]
fn long_literals() {
    scales(100_000, |n| {
        format!(
            "main = print (length [{}0 :: Int])",
            each(n, |i| format!("{i}, "))
        )
    });
    scales(100_000, |n| format!("main = putStr \"{}\"", "é".repeat(n)));
    scales(20_000, |n| {
        format!("main = putStr ({}[])", "'c' : ".repeat(n))
    });
    scales(20_000, |n| {
        format!("main = print ({}0 :: Int)", "1 + ".repeat(n))
    });
}

#[test]
fn many_bindings() {
    let chain = |n, indent: &str| each(n, |i| format!("{indent}x{} = not x{i}\n", i + 1));
    scales(100_000, |n| {
        format!("x0 = True\n{}main = print x{n}", chain(n, ""))
    });
    scales(20_000, |n| {
        format!("main = print x{n} where\n x0 = True\n{}", chain(n, " "))
    });
    scales(20_000, |n| {
        format!(
            "main = do\n let x0 = True\n{} print x{n}",
            chain(n, " let ")
        )
    });
    scales(20_000, |n| {
        format!(
            "main = do\n{} return ()",
            " line <- getLine\n putStr line\n".repeat(n)
        )
    });
}

#[test]
fn a_ring_of_functions() {
    let function = |i, n| {
        format!(
            "f{i} k = if k == 0 then {i} else f{} (k - 1)\n",
            (i + 1) % n
        )
    };
    let main = "main = print (f0 (7 :: Int) :: Int)";
    scales(10_000, |n| {
        each(n, |i| format!("f{i} :: Int -> Int\n") + &function(i, n)) + main
    });
    scales(10_000, |n| each(n, |i| function(i, n)) + main);
}

#[test]
fn deep_nesting() {
    scales(20_000, |n| {
        format!("main = print {}True{}", "(not ".repeat(n), ")".repeat(n))
    });
    scales(20_000, |n| {
        format!("main = print ({}0)", "if False then 1 else ".repeat(n))
    });
    scales(10_000, |n| {
        format!(
            "f :: Int -> Int\nf n\n{}main = print (f 1)",
            each(n, |i| format!(" | n == {i} = {i}\n"))
        )
    });
    scales(2_000, |n| {
        format!(
            "main = print (sum ({}[1 .. 9 :: Int]))",
            "filter odd $ map succ $ ".repeat(n)
        )
    });
    scales(200, |n| {
        format!(
            "main = print (sum [1 :: Int | {}True])",
            "x <- [1 .. 2 :: Int], x > 1, ".repeat(n)
        )
    });
}

#[test]
fn wide_matches() {
    scales(6_000, |n| {
        let (cases, rows) = (
            each(n, |i| format!(" | C{i}")),
            each(n, |i| format!("f C{i} = {i}\n")),
        );
        let derived = "deriving (Eq, Ord, Show, Enum, Bounded)";
        format!(
            "data T = C{cases} {derived}\nf :: T -> Int\n{rows}main = print (f maxBound, [C ..], C < C0)"
        )
    });
    let row = |i| {
        format!(
            "f{} = {i}\n",
            each(64, |j| if j / 2 == i {
                " True".into()
            } else {
                " _".into()
            })
        )
    };
    let program = format!(
        "{}main = print (f{} True True :: Int)",
        each(32, row),
        " False".repeat(62)
    );
    assert_eq!(output(&program), "31\n");
    let accepted = accept(&program);
    assert!(accepted.checked.program().body.as_u32() < 10_000);
    assert_eq!(accepted.warnings.len(), 1);
}

#[test]
fn one_missing_case_among_thousands() {
    let (cases, rows) = (
        each(6_000, |i| format!(" | C{i}")),
        each(6_000, |i| format!("f C{i} = ()\n")),
    );
    let program = format!("data T = C{cases}\n{rows}main = print (f C0)");
    assert_eq!(accept(&program).warnings, ["2: no pattern matches `C`"]);
}

#[test]
fn types_that_double_thirty_times() {
    let pairs = each(30, |i| format!("x{} = (x{i}, x{i})\n", i + 1));
    let synonyms = each(30, |i| format!("type T{} a = (T{i} a, T{i} a)\n", i + 1));
    let program = format!("type T0 a = [a]\n{synonyms}x0 = \"\"\n{pairs}y :: T30 Char\ny = x30\n");
    assert_eq!(
        output(&format!("{program}main = y `seq` putStr \"ok\"")),
        "ok"
    );
    let squarings = each(30, |i| format!("f{} = f{i} . f{i}\n", i + 1));
    for (text, cause) in [
        (format!("{program}main = putStr y"), "expected `String`"),
        (format!("{program}main = print y"), "too many instances"),
        (format!("x0 = []\n{pairs}main = return ()"), "is too large"),
        (
            format!("f0 x = (x, x)\n{squarings}main = return ()"),
            "is too large",
        ),
    ] {
        let message = compile(&text, Extent::Reached).err().unwrap();
        assert!(
            message.contains(cause) && message.len() < 4_000,
            "{message}"
        );
    }
}

#[test]
fn hidden_types_that_double_thirty_times() {
    let lets = each(30, |i| format!(" v{} = both v{i} v{i}\n", i + 1));
    let program = format!(
        "data Box a = Box a\nboth :: Box a -> Box a -> exists b. Box b\nboth (Box x) (Box y) = Box (x, y)\n\
         main = v30 `seq` putStr \"ok\" where\n v0 = Box 'c'\n{lets}"
    );
    assert_eq!(output(&program), "ok");
}

#[test]
fn encodings() {
    let plain =
        "main = do\n\tputStr \"λ\" -- é\n        putStr größe {- 漢 -}\n  where größe = \"ß\"";
    for text in [
        plain.into(),
        plain.replace('\n', "\r\n"),
        format!("\u{FEFF}{plain}\n"),
    ] {
        assert_eq!(output(&text), "λß");
    }
}
