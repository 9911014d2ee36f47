//! A fused pipeline means what it did, also where parts of it are undefined, and builds no list.

use std::process::Command;

use fastrand::Rng;
use sheer::core::eval::{self, Ending, Limits, MemoryHost};

use crate::project::{Project, Run};

/// In each, `#` is a list.
const PRODUCERS: &[&str] = &[
    "map (+ 1) #",
    "map (12 `div`) #",
    "filter even #",
    "(filter (> 1) . map (* 2)) #",
    "# ++ #",
    "concatMap (\\n -> [n, 1]) #",
    "concatMap (\\n -> if odd n then # else []) #",
    "concat ([#, #])",
    "[a - b | a <- #, a /= 2, b <- #]",
    "[c | Just a <- (map (\\n -> if n == 1 then Nothing else Just n) #), let c = a * a]",
    "let once = # in map pred (once)",
    "take 2 #",
    "take 0 #",
    "takeWhile (< 3) #",
    "dropWhile (< 3) #",
    "dropWhile odd (map (12 `div`) #)",
    "zipWith (*) (filter odd #) (filter (> 1) #)",
    "zipWith (-) # #",
    "zipWith3 (\\a _ c -> a * c) # # #",
    "[i * a | (i, a) <- (zip ([1 ..]) #)]",
    "[b | (_, b, _) <- (zip3 # # ((iterate (+ 1) undefined)))]",
    "map (fromInteger . fst) ((zip ([2 ..]) #))",
    "do { a <- #; (guard (a /= 2)); b <- #; (return (a + b)) }",
    "# >> #",
    "let twice = # in twice ++ take 1 twice",
    "take 4 (cycle (1 : #))",
    "scanl (+) 0 #",
    "odds #",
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
    "take 3 ((iterate (* 2) 1))",
    "map fromInteger ([2 .. 4])",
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
    "print (maximum #, minimum #)",
    "print (last #)",
    "print (find even #)",
    "print (head (dropWhile (< 2) #))",
    "print (take 2 #)",
    "mapM_ print #",
];

fn expand(random: &mut Rng, choices: &[&str], depth: u32) -> String {
    let mut parts = choices[random.usize(..choices.len())].split('#');
    let first = parts.next().unwrap().to_owned();
    parts.fold(first, |text, part| {
        let is_source = depth == 0 || random.u8(..4) == 0;
        let choices = if is_source { SOURCES } else { PRODUCERS };
        let list = expand(random, choices, depth.saturating_sub(1));
        format!("{text}({list} :: [Int]){part}")
    })
}

#[test]
fn fused_pipelines_agree_with_the_interpreter() {
    let mut random = Rng::with_seed(0);
    let pipelines: Vec<_> = (0..150)
        .map(|_| expand(&mut random, CONSUMERS, 3))
        .collect();
    let rows = pipelines.iter().enumerate();
    let rows: Vec<_> = rows.map(|(i, text)| format!("  {i} -> {text}")).collect();
    let project = Project::new(
        "main.hs",
        &format!(
            "import Control.Monad\nimport Data.List\nimport System.Environment\n\
             odds xs = [x | x <- xs, odd (x :: Int)]\n\
             main = getArgs >>= \\[i] -> case read i :: Int of\n{}",
            rows.join("\n")
        ),
    );
    let (checked, executable, mut failures) = (project.checked(), project.build(&[]), 0);
    for (index, pipeline) in pipelines.iter().enumerate() {
        let mut host = MemoryHost {
            arguments: vec![index.to_string().into()],
            ..MemoryHost::default()
        };
        let outcome = eval::run(&checked, &mut host, Limits::default());
        let fails = matches!(outcome.ending, Ending::Failure(_));
        let found = Command::new(&executable).arg(index.to_string()).output();
        let found = found.unwrap();
        assert_eq!(
            (found.stdout, found.status.code()),
            (host.output, Some(if fails { 2 } else { 0 })),
            "{pipeline}"
        );
        failures += usize::from(fails);
    }
    assert!((15..135).contains(&failures), "{failures} fail");
}

/// Functions of the program's own, each of which is used more than once.
const HELPERS: &str = "
import Control.Monad
import Data.List
import System.Environment
data Seq a = Done | a :> Seq a
down :: Int -> Seq Int
down n = if n == 0 then Done else n :> down (n - 1)
size :: Seq a -> Int
size = go 0 where { go n Done = n; go n (_ :> rest) = go (n + 1) rest }
odds :: [Int] -> [Int]
odds = filter odd
squares :: Int -> [Int]
squares n = map (\\x -> x * x) [1 .. n]
total :: [Int] -> Int
total xs = sum (map (`mod` 7) xs)
";

/// Each takes about `n` steps.
const UNBUILT: &[&str] = &[
    "print (sum (map (* 2) (filter odd [1 .. n])))",
    "print (foldl (+) 0 . map fst $ pairs) where pairs = [(i, j) | i <- [1 .. n], j <- [i, i + 2 .. i + 4]]",
    "print (length (filter even ([1 .. n] ++ concatMap (\\i -> [i, i]) [2 .. n])))",
    "print (sum [i * x | (i, x) <- zip [1 ..] (take n (iterate (+ 3) 1))])",
    "print (sum (zipWith (*) (squares n) (map succ [1 .. n])))",
    "print (length (takeWhile (< n) (map (* 2) [1 ..])))",
    "print (sum (do { a <- [1 .. n]; b <- [a .. a + 3]; guard (odd b); return (a * b) }))",
    "print (maximum (map (`mod` 1001) [1 .. n]), minimum (odds (squares n)))",
    "print (last (squares n), find (> n * n `div` 2) (squares n))",
    "print (head (dropWhile (< n) (map (* 2) [1 ..])))",
    "print (sum (takeWhile (< n) (dropWhile (< 1000) (filter odd (iterate (+ 3) 1)))))",
    "print (sum (zipWith (*) (filter even [1 .. n]) (odds (squares n))))",
    "print (total (odds (squares n)))",
    "print (total (squares n) + total (odds [1 .. n]))",
    "print (size (down n) + size (down (n + 1)))",
    "print (all (> 0) (squares n), n * n `elem` squares n)",
    "forM_ [1 .. n] $ \\i -> forM_ [1 .. 3] $ \\j -> when (i * j == 3 * n) (print i)",
];

#[test]
fn a_pipeline_builds_no_list() {
    let bodies = [
        UNBUILT,
        &["print (sum xs + length xs) where xs = squares n"],
    ]
    .concat();
    let rows = bodies.iter().enumerate();
    let rows: Vec<_> = rows
        .map(|(i, body)| format!("run {i} n = {body}"))
        .collect();
    let source = format!(
        "{HELPERS}run :: Int -> Int -> IO ()\n{}\nmain = getArgs >>= \\[i, n] -> run (read i) $! read n",
        rows.join("\n")
    );
    let project = Project::new("main.hs", &source);
    let path = project.build(&[]);
    let builds_list = |&(index, _): &(usize, &str)| {
        let run = Run::of(Command::new(&path).args([&index.to_string(), "1000000"]));
        run.count("allocated_bytes") > 1_000_000
    };
    let built: Vec<_> = bodies.into_iter().enumerate().filter(builds_list).collect();
    assert!(
        matches!(built[..], [(last, _)] if last == UNBUILT.len()),
        "{built:#?}"
    );
}
