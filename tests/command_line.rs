//! What the `sheer` command does with files, streams and wrong calls, before any native code.

use std::fs;
use std::io::Read;
use std::process::{Command, Stdio};

use tempfile::TempDir;

const HELLO: &[u8] = b"do #print_text \"hello\"\n";

fn folder(files: &[(&str, &[u8])]) -> TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (name, contents) in files {
        fs::write(folder.path().join(name), contents).unwrap();
    }
    folder
}

fn sheer(folder: &TempDir, words: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sheer"));
    command.current_dir(folder).args(words.split_whitespace());
    command
}

#[track_caller]
fn fails(command: &mut Command, status: i32, cause: &str) {
    let output = command.output().unwrap();
    let errors = String::from_utf8_lossy(&output.stderr);
    assert_eq!(output.status.code(), Some(status), "{errors}");
    assert!(errors.contains(cause), "{errors}");
}

#[track_caller]
fn prints(command: &mut Command, expected: &str) {
    let output = command.output().unwrap();
    assert!(
        output.status.success() && output.stderr.is_empty(),
        "{output:?}"
    );
    assert_eq!(String::from_utf8_lossy(&output.stdout), expected);
}

#[test]
fn files_are_joined_in_order_whatever_their_line_ends() {
    let folder = folder(&[
        (
            "first.fz",
            b"\xEF\xBB\xBF-- windows\r\nlet word =\r\n  \"joined\"",
        ),
        ("empty.fz", b""),
        ("second.fz", b"do #print_text word"),
    ]);
    prints(
        &mut sheer(&folder, "eval first.fz empty.fz second.fz"),
        "joined",
    );
    prints(&mut sheer(&folder, "check first.fz second.fz"), "");
    fails(
        &mut sheer(&folder, "check second.fz first.fz"),
        1,
        "second.fz:1:16",
    );
}

#[test]
fn unreadable_input_is_an_error() {
    let folder = folder(&[
        ("wide.fz", b"\xFF\xFEd\0o\0"),
        ("latin.fz", b"-- ok\n-- caf\xE9\n"),
        ("binary.fz", b"\x7FELF\x02\x01\x01\0\0\x90\xFF"),
        ("notes.txt", HELLO),
    ]);
    fs::create_dir(folder.path().join("folder.fz")).unwrap();
    std::os::unix::fs::symlink("/dev/zero", folder.path().join("endless.fz")).unwrap();
    for (file, cause) in [
        (
            "absent.fz",
            "cannot read absent.fz: No such file or directory\n",
        ),
        ("folder.fz", "cannot read folder.fz: Is a directory"),
        ("wide.fz", "UTF-16"),
        ("endless.fz", "larger than 64 MiB"),
        ("latin.fz", "latin.fz:2:7"),
        ("binary.fz", "not valid UTF-8"),
        ("notes.txt", "cannot tell the language of notes.txt"),
    ] {
        fails(sheer(&folder, "check").arg(file), 1, cause);
    }
}

#[test]
fn nesting_beyond_the_limit_is_refused_in_every_language() {
    for (file, start) in [
        ("a.fz", "do "),
        ("a.tsum", "do "),
        ("a.r1ml", "x = "),
        ("a.hs", "main = "),
    ] {
        let source = format!("{start}{}1{}", "(".repeat(400_000), ")".repeat(400_000));
        let folder = folder(&[(file, source.as_bytes())]);
        fails(
            sheer(&folder, "check").arg(file),
            1,
            "the limit is 350000 levels",
        );
    }
}

#[test]
fn a_wrong_call_has_status_two() {
    let folder = folder(&[("hello.fz", HELLO)]);
    fails(&mut sheer(&folder, "check"), 2, "<FILE>");
    fails(&mut sheer(&folder, "chek hello.fz"), 2, "check");
    fails(&mut sheer(&folder, "build hello.fz --emit cor"), 2, "core");
    fails(
        sheer(&folder, "eval hello.fz").env("SHEER_STACK_LIMIT", "lots"),
        2,
        "not a size",
    );
}

#[test]
fn output_is_written_whole_or_not_at_all() {
    let folder = folder(&[
        ("hello.fz", HELLO),
        ("bad.fz", b"do 1 2"),
        ("out.fz", b"earlier"),
    ]);
    let contents = |name| fs::read(folder.path().join(name)).unwrap();
    fails(
        &mut sheer(&folder, "build --emit core bad.fz -o out.fz"),
        1,
        "expected a function",
    );
    assert_eq!(contents("out.fz"), b"earlier");
    fails(
        &mut sheer(&folder, "build --emit core hello.fz -o no/out.fz"),
        1,
        "cannot write no/out.fz: No such file or directory\n",
    );
    fails(
        &mut sheer(&folder, "build --emit core hello.fz -o ./hello.fz"),
        1,
        "would replace",
    );
    prints(
        &mut sheer(&folder, "build --emit core hello.fz -o out.fz"),
        "",
    );
    assert_eq!(contents("out.fz"), HELLO);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
}

#[test]
fn a_closed_pipe_ends_it_quietly_and_a_full_disk_does_not() {
    let endless = b"let rec yes : {} -> {} = fun (_ : {}) => yes (#print_text \"y\\n\") do yes {}";
    let folder = folder(&[
        ("yes.fz", endless),
        ("long.fz", &HELLO.repeat(20_000)),
        ("hello.fz", HELLO),
    ]);
    for words in ["eval yes.fz", "build --emit core long.fz"] {
        let mut command = sheer(&folder, words);
        let mut child = command
            .stdout(Stdio::piped())
            .stderr(Stdio::piped())
            .spawn()
            .unwrap();
        child.stdout.take().unwrap().read_exact(&mut [0]).unwrap();
        let output = child.wait_with_output().unwrap();
        assert_eq!((output.status.code(), output.stderr), (Some(141), vec![]));
    }
    for (words, status) in [("eval hello.fz", 2), ("build --emit core hello.fz", 1)] {
        let full = fs::File::options().write(true).open("/dev/full").unwrap();
        fails(
            sheer(&folder, words).stdout(full),
            status,
            "No space left on device",
        );
    }
}
