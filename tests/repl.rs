//! `sheer repl`, with its phrases in a pipe.

use std::fs;
use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::process::CommandExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};

/// After this many seconds a prompt is ended, and so is the wait for it.
const PATIENCE: u32 = 120;

/// Starts a prompt in `folder` on `input`. Its output and errors share one pipe.
fn start(folder: &Path, arguments: &[&str], input: &str) -> (Child, impl BufRead + use<>) {
    let (reader, writer) = std::io::pipe().unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_sheer"));
    // SAFETY: both calls are safe between a fork and an exec.
    unsafe {
        command.pre_exec(|| {
            // A shell starts a job in the background with interrupts ignored.
            libc::signal(libc::SIGINT, libc::SIG_DFL);
            libc::alarm(PATIENCE);
            Ok(())
        })
    };
    let mut child = command
        .arg("repl")
        .args(arguments)
        .current_dir(folder)
        .env("SHEER_STACK_LIMIT", "1M")
        .stdin(Stdio::piped())
        .stdout(writer.try_clone().unwrap())
        .stderr(writer)
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    stdin.write_all(input.as_bytes()).unwrap();
    (child, BufReader::new(reader))
}

/// The rest of the output, and the status.
fn finish((mut child, mut output): (Child, impl Read)) -> (String, Option<i32>) {
    let mut text = String::new();
    output.read_to_string(&mut text).unwrap();
    (text, child.wait().unwrap().code())
}

/// Types the lines of `script` that start with `> `, and expects the others in reply. Of an error
/// or a warning, only the title and the place count.
fn converse_with(files: &[(&str, &str)], arguments: &[&str], script: &str) {
    let folder = tempfile::tempdir().unwrap();
    for (name, text) in files {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let lines = || script.trim().lines().map(str::trim);
    let input: Vec<_> = lines().filter_map(|line| line.strip_prefix("> ")).collect();
    let expected: Vec<_> = lines().filter(|line| !line.starts_with("> ")).collect();
    let (output, status) = finish(start(folder.path(), arguments, &input.join("\n")));
    let is_detail = |line: &str| {
        let line = line.trim_start_matches(|c: char| c.is_ascii_digit() || c == ' ');
        line.is_empty() || line.starts_with(['|', '='])
    };
    let shown = output.lines().filter(|line| !is_detail(line));
    let shown: Vec<_> = shown.map(str::trim).collect();
    assert_eq!((shown, status), (expected, Some(0)), "{output}");
}

fn converse(script: &str) {
    converse_with(&[], &[], script);
}

#[test]
fn values_are_shown_as_they_are_written() {
    converse(
        r#"
        > (1, -2.5, 'c', "é\n", true, ())
        it : (int, float, char, text, bool, ()) = (1, -2.5, 'c', "é\n", true, ());
        > data tree a = Leaf | Node (tree a) a (tree a)
        data tree a = Leaf | Node (tree a) a (tree a);
        > t = Node Leaf {y = [Some (-1), None]; x = ref 2} Leaf
        t : tree {y : list (opt int); x : ref int} = Node Leaf {y = [Some (-1), None]; x = ref 2} Leaf;
        > id x = x; none = []
        id 'a : a -> a = <fun>;
        none 'a : list a = [];
        > (id 1, id 'c' :: none)
        it : (int, list char) = (1, ['c']);
        > (Array.fromList [1, 2], Fail "no", Buffer.create ())
        it : (array int, exn, Buffer.t) = (Array.fromList [1, 2], Fail "no", <abstract>);
        > (Integer.pow (Integer.fromInt 10) 20, Some (Int8.fromInt 200))
        it : (Integer.t, opt Int8.t) = (100000000000000000000, Some (-56));
        "#,
    );
}

#[test]
fn exceptions_are_shown_by_the_types_of_their_fields() {
    converse(
        r#"
        > exception E (list int) bool
        exception E (list int) bool;
        > e = E [1, 2] true
        e : exn = E [1, 2] true;
        > exception Cause exn
        exception Cause exn;
        > (Some e, [Cause e, Div])
        it : (opt exn, list exn) = (Some (E [1, 2] true), [Cause (E [1, 2] true), Div]);
        > exception Loop (ref exn)
        exception Loop (ref exn);
        > knot = let r = ref Div in (r := Loop r; !r)
        knot : exn = Loop _;
        > e
        it : exn = E [1, 2] true;
        "#,
    );
}

#[test]
fn long_and_cyclic_values_are_cut_short() {
    let input = "data loop = Stop | Go (ref loop)\nr = ref Stop\ndo r := Go r\nr\n\
                 Array.make 100000 0";
    let (output, _) = finish(start(Path::new("."), &[], input));
    assert!(output.contains("= ref (Go (ref (Go "), "{output}");
    assert!(output.ends_with("0, 0, ...];\n") && output.len() < 1000);
}

#[test]
fn closures_keep_what_a_later_phrase_rebinds() {
    converse(
        "
        > x = 1
        x : int = 1;
        > f () = x
        f : () -> int = <fun>;
        > x = [x + 1]
        x : list int = [2];
        > (f (), x)
        it : (int, list int) = (1, [2]);
        > fun () => it.1
        it : () -> int = <fun>;
        > it ()
        it : int = 1;
        ",
    );
}

#[test]
fn state_survives_every_kind_of_failure() {
    converse(
        r#"
        > r = (printLine "once"; ref 0)
        once
        r : ref int = ref 0;
        > exception Late int
        exception Late int;
        > late n = (r := !r + n; raise Late n) + 1
        late : int -> int = <fun>;
        > r = late 5
        uncaught exception: Late 5
        > deep n = 1 + deep (n + 1); do deep 0
        stack overflow: the recursion needs more than 1048576 bytes (SHEER_STACK_LIMIT sets the limit)
        > y = (1,
        >   missing)
        error: `missing` is not defined
        --> <phrase 6>:2:3
        > 1 + )
        error: expected an expression, found `)`
        --> <phrase 7>:1:5
        > try late 2 with
        > (; a comment
        > that goes on ;) | Late n => n + !r end
        it : int = 9;
        > [1,
        error: expected an expression, found the end of the file
        --> <phrase 9>:1:4
        "#,
    );
}

#[test]
fn only_a_phrase_that_runs_settles_a_weak_type() {
    let input = "r = ref []\ndo r := ['c']; do nope\ndo r := [1]; do fail \"stop\"\nr";
    let (output, _) = finish(start(Path::new("."), &[], input));
    assert!(
        output.ends_with("it : ref (list int) = ref [1];\n"),
        "{output}"
    );
}

#[test]
fn input_is_read_once() {
    let input = "line = IO.readLine ()\nfirst\nline\nSys.exit 3\nline";
    let (output, status) = finish(start(Path::new("."), &[], input));
    assert_eq!((output.matches("first").count(), status), (2, Some(3)));
}

#[test]
fn files_and_imports_are_evaluated_once() {
    let counter = r#"do printLine "loaded"; type t = int; zero = 0; next n = n + 1; get n = n + 0"#;
    converse_with(
        &[
            ("counter.r1ml", counter),
            (
                "main.r1ml",
                r#"C : {type t; zero : t; next : t -> t; get : t -> int} = import "counter.r1ml""#,
            ),
        ],
        &["main.r1ml"],
        r#"
        loaded
        > one = C.next C.zero
        one : C.t = <abstract>;
        > (import "counter.r1ml").next (C.get one)
        it : int = 2;
        "#,
    );
}

#[test]
fn the_prompt_speaks_1ml() {
    converse_with(
        &[],
        &["--language", "1ml"],
        "
        > x = 1 + 2 * 3; x = cons x nil
        x : list int = cons 9 nil;
        > some true
        it : opt bool = some true;
        ",
    );
}

#[test]
fn an_interrupt_stops_only_the_phrase() {
    let input =
        "r = ref 0\nspin () : () = spin ()\ndo (r := 7; IO.printError \"go\\n\"; spin ())\n!r";
    let (child, mut output) = start(Path::new("."), &[], input);
    assert!(output.by_ref().lines().any(|line| line.unwrap() == "go"));
    // SAFETY: this only sends a signal, to a child that has not been waited for.
    assert_eq!(unsafe { libc::kill(child.id() as i32, libc::SIGINT) }, 0);
    assert_eq!(finish((child, output)).0, "interrupted\nit : int = 7;\n");
}
