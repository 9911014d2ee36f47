//! A fused pipeline means what it did, also where parts of it are undefined, and builds no list.

mod support;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};
use sheer_core::eval::{self, Ending, Limits, MemoryHost};

/// In each, `#` is a list, and `@` is a function that fusion may or may not see through.
const PRODUCERS: &[&str] = &[
    "map (+ 1) #",
    "map (12 `div`) #",
    "filter even #",
    "(filter (> 1) . map (* 2)) #",
    "# ++ #",
    "concatMap (\\n -> @ [n, 1]) #",
    "concatMap (\\n -> if odd n then # else []) #",
    "concat (@ [#, #])",
    "[a - b | a <- #, a /= 2, b <- #]",
    "[c | Just a <- @ (map (\\n -> if n == 1 then Nothing else Just n) #), let c = a * a]",
    "let once = # in map pred (@ once)",
];
const SOURCES: &[&str] = &[
    "[1 .. 3]",
    "[4, 2 .. 0]",
    "[3 .. 2]",
    "[]",
    "[2]",
    "[1, undefined, 2]",
    "2 : 3 : undefined",
];
const CONSUMERS: &[&str] = &[
    "print (sum #)",
    "print (product #)",
    "print (length #)",
    "print (foldl (\\_ n -> n) undefined #)",
    "print (foldl' (-) 0 #)",
    "print (foldr const 0 #)",
    "print (any (> 2) #, all even #)",
    "print (3 `elem` #)",
    "print (take 2 #)",
    "mapM_ print #",
];

fn expand(random: &mut TestRng, choices: &[&str], depth: u32) -> String {
    let mut parts = choices[random.random_range(0..choices.len())].split('#');
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |text, part| {
        let is_source = depth == 0 || random.random_ratio(1, 4);
        let list = expand(
            random,
            if is_source { SOURCES } else { PRODUCERS },
            depth.saturating_sub(1),
        );
        format!("{text}(@ ({list} :: [Int])){part}")
    })
}

#[test]
fn fused_and_unfused_pipelines_agree() {
    let mut random = TestRng::deterministic_rng(RngAlgorithm::ChaCha);
    let pipelines: Vec<_> = (0..200)
        .map(|_| expand(&mut random, CONSUMERS, 3))
        .collect();
    let rows: String = pipelines
        .iter()
        .enumerate()
        .map(|(i, text)| format!("  {i} -> {text}\n"))
        .collect();
    let program = format!(
        "import Data.List\nopaque xs = xs\nmain = readLn >>= \\i -> case i :: Int of\n{rows}"
    );
    let [fused, unfused] =
        ["", "opaque"].map(|barrier| support::accept(&program.replace('@', barrier)));
    let mut failures = 0;
    for (index, pipeline) in pipelines.iter().enumerate() {
        let [found, expected] = [&fused, &unfused].map(|accepted| {
            let mut host = MemoryHost {
                input: index.to_string().into_bytes().into(),
                ..MemoryHost::default()
            };
            let outcome = eval::run(&accepted.checked, &mut host, Limits::default());
            (
                String::from_utf8(host.output).unwrap(),
                matches!(outcome.ending, Ending::Failure(_)),
            )
        });
        assert_eq!(found, expected, "{pipeline}");
        failures += usize::from(found.1);
    }
    assert!((20..180).contains(&failures), "{failures} fail");
}

#[test]
fn a_pipeline_builds_no_list() {
    let conses = |body: &str| {
        let program = format!("f :: Int -> Int\nf n = {body}\nmain = f 9 `seq` return ()");
        let core = sheer_core::print(support::accept(&program).checked.program());
        let start = core.find("let f =").unwrap();
        core[start..].matches("Cons").count()
    };
    assert_eq!(conses("sum (map (* 2) (filter odd [1 .. n]))"), 0);
    assert_eq!(
        conses(
            "foldl (+) 0 . map fst $ pairs where pairs = [(i, j) | i <- [1 .. n], j <- [i, i + 2 .. n]]"
        ),
        0
    );
    assert_eq!(
        conses("length (filter even ([1 .. n] ++ concatMap (\\i -> [i, i]) [2 .. n]))"),
        0
    );
    assert_ne!(
        conses("sum xs + length xs where xs = [i | i <- [1 .. n]]"),
        0
    );
}
