//! What machine numbers and large integers cost.

use std::fs;
use std::path::Path;

use object::{Object, ObjectSymbol};

use crate::project::{Project, succeed};

fn benchmark(name: &str) -> Project {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/machine");
    Project::core(&fs::read_to_string(folder.join(name).join("main.fz")).unwrap())
}

/// A program that takes a `size`.
fn sized(source: &str) -> Project {
    Project::core(&format!(
        "let size = #integer_to_int (#text_to_integer (#arg 0))\n{source}"
    ))
}

#[test]
fn a_loop_over_words_allocates_nothing() {
    let project = benchmark("splitmix");
    let [short, long] = [10, 1_000_000].map(|size| project.run(size).count("allocated_bytes"));
    assert!(short < 200 && long < 200, "{short} {long}");
}

#[test]
fn a_product_of_matrices_allocates_four_bytes_for_each_element_and_no_more() {
    let bytes = benchmark("matrices").run(100).count("allocated_bytes");
    assert!((120_000..120_300).contains(&bytes), "{bytes}");
}

#[test]
fn arrays_are_packed_to_the_width_of_their_elements() {
    for (ty, first, second, width) in [
        ("Bool", "false", "#eq size 0", 1),
        ("Int8", "-1#Int8", "#int_to_int8 size", 1),
        ("Word16", "1#Word16", "#int_to_word16 size", 2),
        (
            "Float32",
            "#float_to_float32 1.5",
            "#bits_to_float32 (#int_to_word32 size)",
            4,
        ),
        ("Word64", "1#Word64", "#int_to_word64 size", 8),
    ] {
        let run = sized(&format!(
            "let xs = #array_make [{ty}] size ({first})
             do #array_set [{ty}] xs 3 ({second})
             do #print_text (if #equal [{ty}] (#array_get [{ty}] xs 3) (#array_get [{ty}] xs (#sub size 1)) then \"same\" else \"differ\")"
        ))
        .run(100_000);
        assert_eq!(run.count("allocated_bytes") / 100_000, width, "{ty}");
    }
}

#[test]
fn small_integers_allocate_nothing() {
    let run = sized(
        "do join rec sum (i : Int) (total : Integer) : {} =
           if #eq i size then #print_text (#integer_to_text total)
           else jump sum (#add i 1) (#integer_add total (#integer_mul (#int_to_integer i) 3#Integer))
         in jump sum 0 0#Integer",
    )
    .run(1_000_000);
    assert_eq!(run.output, "1499998500000");
    assert!(run.count("allocated_bytes") < 200);
}

#[test]
fn the_library_of_large_integers_is_linked_only_when_used() {
    let has_library = |project: Project| {
        let bytes = fs::read(project.build(&["-g"])).unwrap();
        let file = object::File::parse(&*bytes).unwrap();
        file.symbols()
            .any(|symbol| symbol.name().unwrap().contains("dashu"))
    };
    assert!(has_library(sized("do #print_int size")));
    assert!(!has_library(Project::core(
        "do #print_text (#word64_to_text (#int_to_word64 (#arg_count {})))"
    )));
}

/// The lines of a stage of a Haskell program, which has `n`, that have a word.
fn lines_with(expression: &str, flags: &[&str], word: &str) -> usize {
    let source = format!(
        "import System.Environment\nimport System.Exit\n\
         main = getArgs >>= \\a -> let n = length a - 5 in if {expression} then exitFailure else return ()"
    );
    let project = Project::new("main.hs", &source);
    let text = succeed(project.sheer(&["build", "main.hs"]).args(flags));
    text.lines().filter(|line| line.contains(word)).count()
}

#[test]
fn to_round_down_by_a_power_of_two_is_one_shift_or_mask() {
    for bits in ["63", "64"] {
        let flags = ["--emit", "optimised", "--int-bits", bits];
        let count = |word| lines_with("n `div` 1024 == n `mod` 4096", &flags, word);
        assert_eq!(["div(", "rem(", "mod("].map(count), [0; 3], "{bits}");
        let operands = if bits == "63" {
            [", 10)", ", 4095)"]
        } else {
            [", 0xa)", ", 0xfff)"]
        };
        assert_eq!(operands.map(count), [1; 2], "{bits}");
    }
}

#[test]
fn to_round_down_by_another_constant_does_not_divide() {
    let flags = ["--emit", "clif"];
    let divisions = |expression| ["sdiv", "srem"].map(|word| lines_with(expression, &flags, word));
    assert_eq!(divisions("n `div` 1000 == n `mod` 7"), [0, 0]);
    assert_eq!(
        divisions("toInteger n `div` 1000 == toInteger n `mod` 8"),
        [0, 0]
    );
    assert_eq!(divisions("1000 `div` n == 7 `mod` n"), [1, 1]);
}

#[test]
fn a_loop_keeps_single_floats_in_their_registers() {
    let moves = |step: &str| {
        let expression = format!("until (> 1e9) (\\x -> {step}) (fromIntegral n :: Float) > 2e9");
        lines_with(&expression, &["--emit", "clif"], "bitcast.f32 v")
    };
    assert_eq!(moves("x * x + x"), moves("(x * x + x) * (x - x * x) / x"));
}
