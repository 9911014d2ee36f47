//! What `-g` gives: breakpoints, backtraces, and the place of a failure.

use std::path::Path;
use std::process::Command;

use object::Object;

use crate::machine::installed;
use crate::project::{Project, errors, succeed};
use crate::toolchain::Toolchain;

const NESTED: &str = "\
data shape = Round | Square;
inner (n : int) : int =
  if n == 0 then
    fail \"bottom\"
  else if n == 1 then
    match (if n > 0 then Square else Round) with | Round => 0 end
  else 7 / (n - 2);
outer (n : int) (depth : int) : int =
  if depth == 0 then 1 + inner n
  else 2 * outer n (depth - 1);
guarded (n : int) : int =
  try outer n 1 with | NotFound => 0 end;
do print (Int.toText (guarded (List.length Sys.args)));
";

#[test]
fn a_failure_says_where_it_was_raised() {
    let project = Project::r1ml(NESTED);
    for level in ["-O0", "-O1"] {
        project.on_each_target(&["-g", level], |command| {
            for (exception, line) in [("Fail \"bottom\"", 4), ("Match", 6), ("Div", 7)] {
                let report = errors(&command.output().unwrap());
                let start =
                    format!("uncaught exception: {exception}\n  raised at main.r1ml:{line}\n");
                assert!(report.starts_with(&start), "{report}");
                let callers =
                    [9, 10, 12, 13].map(|line| format!("  called from main.r1ml:{line}\n"));
                assert!(
                    level == "-O1" || report.ends_with(&callers.concat()),
                    "{report}"
                );
                command.arg("more");
            }
        });
    }
}

/// What gdb prints when it is given these commands.
fn gdb(executable: &Path, commands: &[&str]) -> String {
    let mut gdb = Command::new("gdb");
    gdb.args(["-batch", "-nx"]).arg(executable);
    succeed(gdb.args(commands.iter().flat_map(|&command| ["-ex", command])))
}

#[test]
fn gdb_breaks_at_a_line_and_shows_the_calls() {
    if !installed("gdb") {
        return;
    }
    let project = Project::r1ml(NESTED);
    let commands = ["break main.r1ml:7", "run a b c", "backtrace"];
    let session = gdb(&project.build(&["-g", "-O0"]), &commands);
    assert!(session.contains("7\t  else 7 / (n - 2);"), "{session}");
    let frames = session.lines().filter(|line| line.starts_with('#'));
    let frames: Vec<_> = frames
        .filter_map(|line| {
            Some((
                line.split_once(" (")?.0,
                line.split_once(" at main.r1ml:")?.1,
            ))
        })
        .collect();
    let frames: Vec<_> = frames
        .iter()
        .map(|(before, line)| (before.rsplit(' ').next().unwrap(), *line))
        .collect();
    assert_eq!(
        frames,
        [
            ("inner", "7"),
            ("outer", "9"),
            ("outer", "10"),
            ("guarded", "12"),
            ("main", "13")
        ],
        "{session}"
    );
}

#[test]
fn a_lazy_program_has_the_lines_inside_its_definitions() {
    let source = "\
half :: Int -> Int
half n
  | even n = n `div` 2
  | otherwise =
      error \"odd\"
main = do
  print (half 2)
  print (half 3)
";
    let project = Project::new("main.hs", source);
    let report = errors(
        &Command::new(project.build(&["-g", "-O0"]))
            .output()
            .unwrap(),
    );
    assert!(
        report.contains(" main.hs:8\n") && !report.contains(" main.hs:6\n"),
        "{report}"
    );
}

/// At the bottom of a recursion, it collects and then goes through C and back to count its frames.
const DEEP: &str = "\
count () : int =
  primitive \"int count_frames(void)\" ();
bottom () : int =
  Array.length (Array.make 1000000 [size]) * 0 + primitive \"int through(int (*)(void))\" (fun () => 0 + count ());
down (n : int) : int = if n == 0 then bottom () else 1 * down (n - 1);
do print (Int.toText (down size));
";

#[test]
fn c_finds_every_frame_past_return_barriers_and_callbacks() {
    let project = Project::sized(DEEP).with("deep.c", include_str!("c/deep.c"));
    for toolchain in Toolchain::all() {
        let frames = |depth: &str| -> usize {
            let mut program = toolchain.program(&project, &["-O0", "deep.c"]);
            succeed(program.arg(depth)).parse().unwrap()
        };
        // A barrier stands at every 64th frame, and counts as one.
        assert_eq!(frames("300") - frames("0"), 300 + 4);
    }
}

#[test]
fn gdb_shows_every_frame_past_return_barriers_and_callbacks() {
    if !(installed("gdb") && installed("cc")) {
        return;
    }
    let project = Project::sized(DEEP).with("deep.c", include_str!("c/deep.c"));
    for flags in [&["-O0", "deep.c"][..], &["-O0", "deep.c", "-g"]] {
        let commands = ["break count_frames", "run 300", "backtrace"];
        let session = gdb(&project.build(flags), &commands);
        let count = |name: &str| session.matches(&format!(" in {name}")).count();
        let counts = [
            "down",
            "through ",
            "sheer_return_barrier",
            "sheer_raise",
            "??",
        ]
        .map(count);
        assert_eq!(counts, [300, 1, 4, 0, 0], "{session}");
        assert!(count("main") + count("sheer_main") > 0, "{session}");
    }
}

/// The thread's stack is mapped after the library's, and so lies below it.
#[test]
fn gdb_follows_a_library_back_to_the_thread_that_called_it() {
    let client = "#include <pthread.h>\n#include \"main.h\"\n\
        static void *worker(void *given) { twice(1); return given; }
        int main(void) { pthread_t it; twice(0); pthread_create(&it, 0, worker, 0); pthread_join(it, 0); }";
    let project =
        Project::r1ml("doubled (n : int) = 2 * n; do primitive \"export int twice(int)\" doubled;")
            .with("client.c", client);
    for toolchain in Toolchain::all().filter(|it| it.is_native() && installed("gdb")) {
        toolchain.library(&project, &["main.r1ml", "-g", "-O0"]);
        toolchain.client(&project, &["client.c", "libmain.a"]);
        let commands = ["break doubled if n == 1", "run", "backtrace"];
        let session = gdb(&project.path("client"), &commands);
        assert!(
            session.contains("doubled (n=1)") && session.contains(" in worker ("),
            "{session}"
        );
    }
}

#[test]
fn every_executable_has_a_build_id() {
    let ids = ["do #print_int 1", "do #print_int 2"].map(|source| {
        let bytes = std::fs::read(Project::core(source).build(&[])).unwrap();
        let id = object::File::parse(&*bytes).unwrap().build_id().unwrap();
        id.unwrap().to_vec()
    });
    assert_ne!(ids[0], ids[1]);
}

#[test]
fn a_stack_overflow_shows_the_innermost_calls() {
    let project = Project::sized(
        "ping (n : int) : int = (if size > 0 then Text.length (Int.toText n) else 0)
           + pong n;
         pong (n : int) : int = 2 * ping (n + 1);
         do ping 0;",
    );
    project.on_each_target(&["-g", "-O0"], |command| {
        // The second overflows inside the collector.
        for stress in ["0", "1"] {
            command.envs([("SHEER_STACK_LIMIT", "256K"), ("SHEER_GC_STRESS", stress)]);
            let output = command.arg("1").output().unwrap();
            let report = errors(&output);
            assert!(report.starts_with("stack overflow") && output.status.code() == Some(2));
            let count = |line| report.matches(&format!(" main.r1ml:{line}\n")).count();
            assert!(count(3) >= 3 && count(4) >= 3, "{report}");
            assert_eq!(report.lines().count(), 9, "{report}");
        }
    });
}

#[test]
fn gdb_shows_variables_by_their_names() {
    let project = Project::sized(
        "scale = size + 3;
         inner (n : int) (name : text) (x : float) (flag : bool) (letter : char) : int =
           let m = n * scale in
           let longer = name ++ \"-and-more\" in
           let hidden = (let n = 1000 in
             n + Array.length (Array.make 1000000 [m])) in
           let half = x /. 2.0 in
           hidden + m;
         outer (depth : int) : int = 1 + inner (-depth) (Int.toText 1234567) 2.5 true 'z';
         do print (Int.toText (outer 7));",
    );
    if !installed("gdb") {
        return;
    }
    let commands = [
        [
            "break inner",
            "break main.r1ml:7",
            "break main.r1ml:9",
            "run 0",
        ],
        ["continue", "print n", "print hidden", "continue"],
        ["info args", "info locals", "up", "print depth"],
    ];
    let session = gdb(&project.build(&["-g", "-O0"]), commands.as_flattened());
    for part in [
        "inner (n=-7, name=..., x=2.5, flag=true, letter=122 'z')",
        "$1 = 1000\n",
        "n = -7\nname = \"1234567\"\nx = 2.5\n",
        "half = 1.25\nhidden = 1001000\nlonger = \"1234567-and-more\"\nm = -21\nscale = 3\n",
        "$2 = 7\n",
    ] {
        assert!(session.contains(part), "{part}\n{session}");
    }
}

#[test]
fn gdb_shows_whether_a_lazy_variable_has_been_evaluated() {
    let source = "\
pick :: Int -> Double -> [Int] -> Int
pick count unused (first : rest)
  | count > 0 =
      count * length rest
pick _ _ _ = 0
main = print (pick (length \"abc\") (sqrt 2) [1, 2])
";
    if installed("gdb") {
        let project = Project::new("main.hs", source);
        let commands = ["break main.hs:4", "run", "info args"];
        let session = gdb(&project.build(&["-g", "-O0"]), &commands);
        let expected =
            "count = {evaluated = true, value = 3}\nunused = {evaluated = false, value = 0}\n";
        assert!(session.contains(expected), "{session}");
    }
}
