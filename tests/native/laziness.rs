//! Lazy programs keep only what they still need.

use std::process::Command;

use crate::project::{Project, Run};

const STREAMS: &str = "
data Stream = End | More (Lazy Int) (Lazy Stream)
type Halves = {front : Lazy Stream, back : Lazy Stream}
let size = #float_to_int (#text_to_float (#arg 0))
let rec from : Int ~> Stream = pure fun (n : Int) =>
  if #gt n size then End else More (delay n) (delay from (#add n 1))
let rec sum : Int -> Stream -> Int = fun (total : Int) (s : Stream) =>
  match s with | End => total | More x rest => sum (#add total (force x)) (force rest) end
";

/// The program sums the numbers up to its size, and keeps next to nothing alive or promoted.
fn assert_streams(source: &str) {
    let project = Project::core(&format!("{STREAMS}{source}"));
    for level in ["-O0", "-O1"] {
        let run = Run::of(Command::new(project.build(&[level])).arg("10000000"));
        assert_eq!(run.output, "50000005000000");
        assert!(run.count("max_live_bytes") < 100_000, "at {level}");
        assert!(
            run.count("promoted_bytes") < run.count("allocated_bytes") / 8,
            "at {level}"
        );
        project.on_each_target(&[level], |command| {
            command.arg("300").env("SHEER_GC_STRESS", "1");
            assert_eq!(Run::of(command.env("SHEER_GC_VERIFY", "1")).output, "45150");
        });
    }
}

#[test]
fn both_halves_of_a_span_are_consumed_in_bounded_space() {
    assert_streams(
        "let rec span : Stream ~> Halves = pure fun (s : Stream) =>
           match s with
           | More x rest =>
             if #gt (force x) (#div size 2) then {front = delay End, back = delay s} else
             let halves = delay span (force rest) in
             {front = delay More x (delay force (force halves).front), back = delay force (force halves).back}
           | End => {front = delay End, back = delay End}
           end
         let halves = delay span (from 1)
         let back = delay force (force halves).back
         do #print_int (#add (sum 0 (force (force halves).front)) (sum 0 (force back)))",
    );
}

#[test]
fn a_running_thunk_lets_go_of_what_it_captured() {
    assert_streams(
        "let rec last : Int ~> Stream ~> Int = pure fun (n : Int) (s : Stream) =>
           match s with | End => n | More x rest => last (#add n (force x)) (force rest) end
         let numbers = delay from 1
         let kept = #array_make [{it : Lazy Int}] 1 {it = delay last 0 (force numbers)}
         do #print_int (force (#array_get [{it : Lazy Int}] kept 0).it)",
    );
}

#[test]
fn a_top_level_list_is_not_kept_for_a_function_that_has_run() {
    assert_streams(
        "let numbers = delay from 1
         let rec total : Int -> Int = fun (n : Int) => if #eq n 0 then sum 0 (force numbers) else #add 0 (total (#sub n 1))
         let chosen = if #eq size 0 then fun (n : Int) => n else total
         do #print_int (chosen 3)",
    );
}

#[test]
fn a_stream_that_has_stalled_becomes_young_again() {
    // A few elements take several collections, in which the rest of the stream grows old.
    let project = Project::core(&format!(
        "{STREAMS}
         let rec slowly : Int -> Stream -> Int = fun (total : Int) (s : Stream) =>
           match s with
           | End => total
           | More x rest =>
             let pause = if #eq (#rem (force x) 2000000) 1 then sum 0 (from (#sub size 1000000)) else 0 in
             slowly (#add total (#rem pause 1)) (force rest)
           end
         let rec table : Int ~> Stream ~> Stream = pure fun (n : Int) (s : Stream) =>
           if #eq n 0 then s else table (#sub n 1) (More (delay n) (delay s))
         let kept = table 100000 End
         do #print_int (slowly 0 (from 1))
         do #print_int (sum 0 kept)"
    ));
    let run = Run::of(Command::new(project.build(&["-O0"])).arg("10000000"));
    assert_eq!(run.output, "05000050000");
    assert!(run.count("major_collections") > 2);
    assert!(run.count("promoted_bytes") < run.count("allocated_bytes") / 8);
}

#[test]
fn taking_two_of_a_filtered_vector_allocates_the_same_at_any_length() {
    let example = include_str!("../../examples/vectors.hs");
    let (functions, _) = example.split_once("main ::").unwrap();
    let main = "main = do
  [size] <- getArgs
  print (take 2 (toList (filterVec even (fromList [1 .. read size :: Int]))))";
    let program = format!("import System.Environment\n{functions}{main}");
    let project = Project::new("main.hs", &program);
    // Written with as many digits, so that reading them costs the same.
    let allocated = |size| {
        let run = Run::of(Command::new(project.build(&[])).arg(size));
        (run.count("allocated_bytes"), run.output)
    };
    let short = allocated("000000010");
    assert_eq!(short.1, "[2,4]\n");
    assert_eq!(allocated("999999999"), short);
    assert_ne!(allocated("000000001").0, short.0);
}

#[test]
fn a_loop_in_a_state_monad_allocates_nothing() {
    let program = "
import Control.Monad
import System.Environment
newtype State s a = State { run :: s -> (a, s) }
instance Functor (State s) where fmap = liftM
instance Applicative (State s) where { pure a = State (\\s -> (a, s)); (<*>) = ap }
instance Monad (State s) where m >>= k = State (\\s -> case run m s of (a, t) -> run (k a) t)
count :: Int -> State Int ()
count 0 = return ()
count n = State (\\ !s -> ((), s + n)) >> count (n - 1)
main = getArgs >>= \\[n] -> print (snd (run (count (read n)) 0))";
    let project = Project::new("main.hs", program);
    let run = Run::of(Command::new(project.build(&[])).arg("1000000"));
    assert_eq!(run.output, "500000500000\n");
    assert!(run.count("allocated_bytes") < 100_000);
}

#[test]
fn the_rest_of_a_text_does_not_keep_the_word_before_it() {
    let program = "
import Data.List
long c = replicate 2000000 c
main = print (map length (words (long 'a')), map length (lines (long 'b')), \"cc\" `isSuffixOf` long 'c')";
    let project = Project::new("main.hs", program);
    let run = Run::of(&mut Command::new(project.build(&[])));
    assert_eq!(run.output, "([2000000],[2000000],True)\n");
    assert!(run.count("max_live_bytes") < 1_000_000);
}

#[test]
fn a_program_that_catches_wraps_no_suspension() {
    let source = "import Control.Exception\n\
        main = try (evaluate (head [])) >>= either (\\e -> print (e :: SomeException)) putStrLn";
    let checked = Project::new("main.hs", source).checked();
    assert!(!checked.may_inspect_suspensions() && !checked.may_nest_suspensions());
}
