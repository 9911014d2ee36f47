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
    "take 2 #",
    "take 0 #",
    "takeWhile (< 3) #",
    "zipWith (-) # #",
    "zipWith3 (\\a _ c -> a * c) # # #",
    "[i * a | (i, a) <- @ (zip (@ [1 ..]) #)]",
    "[b | (_, b, _) <- @ (zip3 # # (@ (iterate (+ 1) undefined)))]",
    "map (fromInteger . fst) (@ (zip (@ [2 ..]) #))",
    "do { a <- #; @ (guard (a /= 2)); b <- #; @ (return (a + b)) }",
    "# >> #",
];
const SOURCES: &[&str] = &[
    "[1 .. 3]",
    "[4, 2 .. 0]",
    "[3 .. 2]",
    "[]",
    "[2]",
    "[1, undefined, 2]",
    "2 : 3 : undefined",
    "[1 .. undefined]",
    "[maxBound - 1 ..]",
    "replicate 2 3",
    "take 3 (@ (iterate (* 2) 1))",
    "map fromInteger (@ [2 .. 4])",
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
    let pipelines: Vec<_> = (0..300)
        .map(|_| expand(&mut random, CONSUMERS, 3))
        .collect();
    let rows: String = pipelines
        .iter()
        .enumerate()
        .map(|(i, text)| format!("  {i} -> {text}\n"))
        .collect();
    let program = format!(
        "import Control.Monad\nimport Data.List\nopaque xs = xs\nmain = readLn >>= \\i -> case i :: Int of\n{rows}"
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
    assert!((30..270).contains(&failures), "{failures} fail");
}

#[test]
fn a_pipeline_builds_no_list() {
    let conses = |body: &str| {
        let program = format!(
            "import Control.Monad\nf :: Int -> Int\nf n = {body}\nmain = f 9 `seq` return ()"
        );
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
    assert_eq!(
        conses("sum [i * x | (i, x) <- zip [1 ..] (take n (iterate (+ 3) 1))]"),
        0
    );
    assert_eq!(
        conses("length (takeWhile (< toInteger n) (map (^ 2) [1 ..]))"),
        0
    );
    assert_eq!(
        conses("sum (do { a <- [1 .. n]; b <- [a .. n]; guard (odd b); return (a * b) })"),
        0
    );
    assert_ne!(
        conses("sum xs + length xs where xs = [i | i <- [1 .. n]]"),
        0
    );
}
