//! What a Haskell program asks of the command line, of C, and of its streams.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::process::{Child, Command, Stdio};

use crate::machine::installed;
use crate::project::{Project, Run, errors, succeed};

fn haskell(source: &str) -> Project {
    Project::new("main.hs", source)
}

/// Starts a program with pipes at both ends. It is stopped if it waits for what never comes.
fn converse(project: &Project) -> Child {
    let mut command = Command::new("timeout");
    command.arg("60").arg(project.build(&[]));
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap()
}

#[test]
fn modules_and_headers_are_found_in_folders_and_listed_in_the_depfile() {
    let project = haskell("import Far.Away\nmain = putStr word");
    fs::create_dir_all(project.path("lib/Far")).unwrap();
    fs::write(project.path("lib/word.h"), "word = GREETING").unwrap();
    fs::write(
        project.path("lib/Far/Away.lhs"),
        "> module Far.Away where {\n#include \"word.h\"\n> }",
    )
    .unwrap();
    let flags = [
        "-ilib",
        "-XCPP",
        "-DGREETING=\"hello\"",
        "-L",
        "lib",
        "--depfile",
        "output.d",
    ];
    assert_eq!(succeed(&mut Command::new(project.build(&flags))), "hello");
    let rule = fs::read_to_string(project.path("output.d")).unwrap();
    assert_eq!(
        rule.lines().next(),
        Some("output: lib/Far/Away.lhs lib/word.h main.hs")
    );
}

#[test]
fn int_has_the_width_that_is_asked_for() {
    let project = haskell(
        "import Data.Array\nimport Data.Bits\nimport Data.List\nimport qualified Data.IntMap as IntMap
hash = foldl' (\\h c -> fromEnum c + h * 31) 0
name :: Int -> String
name 0x4000000000000000 = \"large\"
name _ = \"other\"
main = print (maxBound :: Int, hash (replicate 20 'x'), finiteBitSize (hash \"\"), name (minBound `div` (-2)),
              listArray (1, 2) \"ab\" ! hash \"\\2\", IntMap.keys (IntMap.fromList [(maxBound, ()), (-1, ())]))",
    );
    project.on_each_target(&["--int-bits", "64"], |command| {
        assert_eq!(
            succeed(command),
            "(9223372036854775807,3080184553640547840,64,\"large\",'b',[-1,9223372036854775807])\n"
        );
    });
    let narrow = succeed(&mut Command::new(project.build(&[])));
    assert_eq!(
        narrow,
        "(4611686018427387903,3080184553640547840,63,\"other\",'b',[-1,4611686018427387903])\n"
    );
}

#[test]
fn c_functions_are_called_purely_or_as_actions() {
    let project = haskell(
        "import Foreign\nimport Foreign.C
foreign import ccall unsafe \"math.h hypot\" hypot :: Double -> Double -> Double
foreign import ccall \"ldexpf\" scale :: CFloat -> CInt -> CFloat
foreign import ccall toupper :: Char -> Char
foreign import ccall strlen :: CString -> IO CSize
foreign import ccall \"frexp\" split :: CDouble -> Ptr CInt -> IO CDouble
main = do
  print (hypot 3 4, scale 1.5 (-1), map toupper \"ab\")
  withCString \"caf\\233\" (\\text -> (,) <$> strlen text <*> peekCString text) >>= print
  alloca (\\power -> (,) <$> split 0.125 power <*> peek power) >>= print",
    );
    if installed("cc") {
        let output = succeed(&mut Command::new(project.build(&[])));
        assert_eq!(output, "(5.0,0.75,\"AB\")\n(5,\"caf\\233\")\n(0.5,-2)\n");
    }
    let refused = haskell("foreign import ccall puts :: String -> IO ()\nmain = return ()");
    let output = refused.sheer(&["check", "main.hs"]).output().unwrap();
    assert!(errors(&output).contains("`String` cannot be passed to or from C"));
}

#[test]
fn a_long_file_streams_and_may_be_replaced_by_what_is_made_of_it() {
    let project = haskell(
        "import System.Environment
main = getArgs >>= \\[from, to] -> readFile from >>= writeFile to . unlines . map (drop 1) . lines",
    );
    let (program, text) = (
        project.build(&[]),
        "-\u{20AC} and \u{E9}\n".repeat(1_000_000),
    );
    fs::write(project.path("long"), &text).unwrap();
    std::os::unix::fs::symlink("long", project.path("alias")).unwrap();
    let copy = |to| {
        Run::of(
            Command::new(&program)
                .current_dir(project.path(""))
                .args(["long", to]),
        )
    };
    let live = copy("copy").count("max_live_bytes");
    assert!(live < 2_000_000, "{live} bytes are alive");
    copy("alias");
    for name in ["copy", "long"] {
        assert!(fs::read_to_string(project.path(name)).unwrap() == text.replace('-', ""));
    }
}

#[test]
fn a_line_goes_down_a_pipe_while_the_rest_of_its_list_is_still_being_made() {
    let project = haskell(
        "import System.IO
main = hSetBuffering stdout LineBuffering >> putStr (\"first\\n\" ++ show (length (iterate succ (0 :: Integer))))",
    );
    let mut child = converse(&project);
    let line = BufReader::new(child.stdout.take().unwrap()).lines().next();
    Command::new("kill")
        .arg(child.id().to_string())
        .status()
        .unwrap();
    child.wait().unwrap();
    assert_eq!(line.unwrap().unwrap(), "first");
}

#[test]
fn input_is_answered_as_it_arrives() {
    let project = haskell(
        "import System.IO
main = do
  mapM_ (`hSetBuffering` NoBuffering) [stdin, stdout]
  getChar >>= putChar . succ
  interact (map succ)",
    );
    let mut child = converse(&project);
    let (mut input, mut output) = (child.stdin.take().unwrap(), child.stdout.take().unwrap());
    for (sent, expected) in [("\u{E9}", "\u{EA}"), ("a", "b"), ("12", "23")] {
        input.write_all(sent.as_bytes()).unwrap();
        let mut answer = vec![0; expected.len()];
        output.read_exact(&mut answer).unwrap();
        assert_eq!(answer, expected.as_bytes());
    }
    drop(input);
    assert!(child.wait().unwrap().success());
}
