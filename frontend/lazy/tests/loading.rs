//! Programs of several files: modules, literate files and the preprocessor.

mod support;

use sheer_core::eval::{self, Limits, MemoryHost};
use sheer_lazy::Extent;

fn compile(files: &[(&str, &str)]) -> Result<support::Accepted, String> {
    let files: Vec<_> = files
        .iter()
        .map(|file| (file.0, file.1.as_bytes()))
        .collect();
    support::compile_files(&files, Extent::Reached)
}

#[track_caller]
fn prints(files: &[(&str, &str)], expected: &str) {
    let accepted = compile(files).unwrap_or_else(|messages| panic!("{messages}"));
    let mut host = MemoryHost::default();
    eval::run(&accepted.checked, &mut host, Limits::default());
    assert_eq!(String::from_utf8_lossy(&host.output).trim_end(), expected);
}

#[track_caller]
fn refuses(files: &[(&str, &str)], words: &[&str]) {
    let messages = compile(files).err().expect("it is refused");
    assert!(words.iter().all(|one| messages.contains(one)), "{messages}");
}

#[test]
fn a_module_shows_only_what_it_exports() {
    let a = (
        "A.hs",
        "module A (T (Open), make) where\ndata T = Open | Shut deriving Show\nmake = Shut",
    );
    let b = ("B.hs", "module B (T (..), module A) where\nimport A");
    prints(
        &[("M.hs", "import B\nmain = print (Open, make)"), a, b],
        "(Open,Shut)",
    );
    refuses(
        &[("M.hs", "import B\nmain = print Shut"), a, b],
        &["`Shut` is not in scope"],
    );
    let qualified = ("B.hs", "module B (module A) where\nimport qualified A");
    refuses(
        &[("M.hs", "import B\nmain = print make"), a, qualified],
        &["`make` is not in scope"],
    );
    let clash = (
        "B.hs",
        "module B (module B, module A) where\nimport A\nmake = ()",
    );
    refuses(
        &[("M.hs", "import B\nmain = return ()"), a, clash],
        &["exported as `make`", "B.hs:1"],
    );
}

#[test]
fn two_modules_may_define_one_name() {
    let module = |name: &str| {
        format!(
            "module {name} where\ndata T = T Int deriving Show\n(x, _) = (T {}, ())",
            name.len()
        )
    };
    let (a, bb) = (module("A"), module("Bb"));
    let files = |main| [("M.hs", main), ("A.hs", &*a), ("Bb.hs", &*bb)];
    prints(
        &files("import A\nimport Bb\nmain = print (A.x, Bb.x)"),
        "(T 1,T 2)",
    );
    refuses(
        &files("import A\nimport Bb\nmain = print x"),
        &["`A.x` or `Bb.x`"],
    );
}

#[test]
fn an_instance_is_seen_only_through_imports() {
    let orphan = |name| {
        format!(
            "module {name} where\ninstance Show (a -> b) where show _ = \"{name}\"\nof{name} = show not"
        )
    };
    let (a, b) = (orphan("A"), orphan("B"));
    let files = |main| {
        [
            ("M.hs", main),
            ("A.hs", &*a),
            ("B.hs", &*b),
            ("C.hs", "module C where\nc = show not"),
        ]
    };
    prints(
        &files("import A\nimport B\nmain = putStr (ofA ++ ofB)"),
        "AB",
    );
    refuses(
        &files("import A\nimport B\nmain = print not"),
        &["two instances fit"],
    );
    refuses(
        &files("import A\nimport C\nmain = print c"),
        &["there is no instance", "C.hs:2"],
    );
}

#[test]
fn what_the_library_gains_gives_way_to_a_program() {
    let own = "import Control.Applicative\ninstance Alternative IO where { empty = error \"\"; a <|> _ = a <* putStr \"!\" }";
    prints(
        &[("M.hs", &format!("{own}\nmain = putStr \"a\" <|> empty"))],
        "a!",
    );
    prints(
        &[(
            "M.hs",
            "import Data.Set\nmain = print (take 1 \"ab\", size empty)",
        )],
        "(\"a\",0)",
    );
    let main = ("M.hs", "import Numeric\nmain = putStr (showHex 255 \"\")");
    prints(&[main, ("Numeric.hs", "main = return ()")], "ff");
    prints(
        &[
            main,
            ("Numeric.hs", "module Numeric where\nshowHex _ _ = \"own\""),
        ],
        "own",
    );
}

#[test]
fn missing_modules_and_cycles_are_named() {
    let main = ("src/M.hs", "import A.B\nmain = return ()");
    refuses(
        &[main],
        &["cannot find the module `A.B`", "src/A/B.hs or src/A/B.lhs"],
    );
    refuses(
        &[main, ("src/A/B.hs", "module B where")],
        &["holds the module `B`, not `A.B`"],
    );
    let cycle = [
        main,
        ("src/A/B.hs", "module A.B where\nimport C"),
        ("src/C.hs", "module C where\nimport A.B"),
    ];
    refuses(&cycle, &["`A.B` imports `C` imports `A.B`", "src/C.hs:2"]);
}

#[test]
fn errors_point_at_the_lines_that_were_written() {
    let header = (
        "defs.h",
        "#define BAD(x) \\\n  (x + True)\nalso :: Int\nalso = 'c'\n",
    );
    refuses(
        &[("M.hs", "#include \"defs.h\"\nmain = print also"), header],
        &["defs.h:4:8"],
    );
    let main = "prose\n\n#if 0\n> gone\n#endif\n#define ONE 'c'\n\n> main = print (not ONE)";
    refuses(&[("M.lhs", main)], &["M.lhs:8:21"]);
    refuses(
        &[("M.lhs", "> main = return ()\nprose")],
        &["next to a line of prose", "M.lhs:2"],
    );
    refuses(
        &[("M.lhs", "\\begin{code}\nmain = return ()")],
        &["has no `\\end{code}`"],
    );
}

#[test]
fn macros_expand_as_in_traditional_mode() {
    let main = "{-# LANGUAGE CPP #-}
#define NAME(n) name/**/n
#define QUOTE(x) \"x\"
#define again again + 1
#if (1 << 3) == 010 && (0 ? 1 / 0 : MIN_VERSION_base(4,9,0)) && !defined UNSET
NAME(1) = QUOTE(a b) ++ \"again\"
#elif 1 / 0
#error not this
#endif
main = print (name1, let again' = 2 in again', (\\(~_) -> 0) NAME(
  1))";
    refuses(&[("M.hs", main)], &["M.hs:10"]);
    prints(
        &[("M.hs", &main.replace("NAME(\n  1)", "NAME(1)"))],
        "(\"a bagain\",2,0)",
    );
    prints(
        &[("M.hs", "{-\n#include <vector>\n-}\nmain = print 1")],
        "1",
    );
}

#[test]
fn bad_directives_are_refused() {
    let doubling: String = (0..40)
        .map(|n| format!("#define M{} M{n} M{n}\n", n + 1))
        .collect();
    for (text, words) in [
        ("#if 1", "has no `#endif`"),
        ("#if 1\n#else\n#else\n#endif", "has no `#if`"),
        ("#if 1 +\n#endif", "ends too soon"),
        ("#if 1 % 0\n#endif", "divides by zero"),
        ("#include \"M.hs\"", "included without end"),
        ("#include <absent.h>", "cannot find absent.h"),
        ("#define F(a, b) a\nx = F(1)", "takes 2 arguments"),
        ("#error too old", "too old"),
        (&format!("{doubling}x = M40"), "too large"),
    ] {
        refuses(&[("M.hs", text)], &[words]);
    }
}

#[test]
fn files_read_alike_however_they_are_saved() {
    let text = "Prose.\n\n#define N \\\n 1\n\n> main = do\n>\tprint N\n>       print 2\n";
    for saved in [
        text.to_owned(),
        text.replace('\n', "\r\n"),
        format!("\u{FEFF}{text}"),
    ] {
        prints(&[("M.lhs", &saved)], "1\n2");
    }
    let latin = |text| support::compile_files(&[("M.hs", text)], Extent::Reached).err();
    assert_eq!(latin(b"-- caf\xE9\nmain = print 1"), None);
    assert!(
        latin(b"main = putStr \"caf\xE9\"")
            .is_some_and(|message| message.contains("not valid UTF-8"))
    );
}
