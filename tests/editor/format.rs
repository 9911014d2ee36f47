//! `sheer fmt`: its style, its command line, and the server's use of it.

use std::fs;
use std::io::Write;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::json;

use crate::client::{Client, apply, assert_refused, checked_in};

/// The status, the output and the errors of `sheer fmt` in `folder`.
fn fmt(folder: &Path, arguments: &[&str], input: &str) -> (i32, String, String) {
    let mut command = Command::new(env!("CARGO_BIN_EXE_sheer"));
    command.arg("fmt").args(arguments).current_dir(folder);
    command
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child
        .stdin
        .take()
        .unwrap()
        .write_all(input.as_bytes())
        .unwrap();
    let output = child.wait_with_output().unwrap();
    let [out, errors] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    (output.status.code().unwrap(), out, errors)
}

fn formatted(text: &str) -> String {
    let (status, output, errors) = fmt(Path::new("."), &["-"], text);
    assert_eq!((status, &*errors), (0, ""));
    output
}

#[test]
fn the_style_is_as_the_sample_shows() {
    assert_eq!(
        formatted(&checked_in("tests/editor/untidy.r1ml")),
        checked_in("tests/editor/tidy.r1ml")
    );
}

#[test]
fn the_library_and_the_examples_are_formatted() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let (status, _, errors) = fmt(root, &["--check", "examples", "frontend/r1ml/library"], "");
    assert_eq!(status, 0, "{errors}");
}

#[test]
fn a_file_keeps_its_line_ends_and_its_mark() {
    assert_eq!(
        formatted("\u{FEFF}x=1;\t;; a \r\n\r\ny=2"),
        "\u{FEFF}x = 1;  ;; a\r\n\r\ny = 2;\r\n"
    );
    assert_eq!(formatted(""), "");
    assert_eq!(formatted("\n\n;; only"), ";; only\n");
}

#[test]
fn a_folder_is_checked_and_then_formatted_but_for_what_does_not_parse() {
    let files = [
        ("a.r1ml", "x=1"),
        ("bad.r1ml", "x=(1"),
        ("good.r1ml", "x = 1;\n"),
        ("in/b.1ml", "match=1"),
        ("in/c.hs", "x=1"),
        (".hidden/d.r1ml", "x=1"),
    ];
    let project = Client::new(&files);
    let (folder, texts) = (project.folder.path(), || {
        files.map(|file| project.text(file.0))
    });
    fs::set_permissions(project.path("a.r1ml"), fs::Permissions::from_mode(0o666)).unwrap();
    let untouched = project.path("good.r1ml").metadata().unwrap().ino();
    let (status, _, errors) = fmt(folder, &["--check"], "");
    let named =
        ["a.r1ml is not", "b.1ml is not", "bad.r1ml:1:5", "good"].map(|it| errors.contains(it));
    assert_eq!((status, named), (1, [true, true, true, false]), "{errors}");
    assert_eq!(texts(), files.map(|file| file.1));

    assert_eq!(fmt(folder, &[], "").0, 1);
    assert_eq!(
        texts(),
        ["x = 1;\n", "x=(1", "x = 1;\n", "match = 1;\n", "x=1", "x=1"]
    );
    assert_eq!(
        project.path("a.r1ml").metadata().unwrap().mode() & 0o777,
        0o666
    );
    assert_eq!(
        project.path("good.r1ml").metadata().unwrap().ino(),
        untouched
    );
    assert_eq!(fmt(folder, &["--check", "a.r1ml", "in"], "").0, 0);
}

#[test]
fn what_cannot_be_formatted_is_named_and_left() {
    let project = Client::new(&[("a.hs", "x=1"), ("locked.r1ml", "x=1")]);
    fs::set_permissions(
        project.path("locked.r1ml"),
        fs::Permissions::from_mode(0o444),
    )
    .unwrap();
    let deep = format!("x = {}1{};", "(".repeat(5000), ")".repeat(5000));
    for (arguments, input, words) in [
        (&["a.hs"][..], "", "only .r1ml and .1ml files"),
        (
            &["--stdin-name", "a.hs", "-"],
            "main  = 1",
            "only .r1ml and .1ml files",
        ),
        (&["none.r1ml"], "", "cannot read none.r1ml"),
        (
            &["locked.r1ml"],
            "",
            "cannot write locked.r1ml: Permission denied",
        ),
        (&["-"], "match=1", "<stdin>:1:1"),
        (&["-"], &deep, "nested too deeply to be formatted"),
        (
            &["--check", "--stdin-name", "a.1ml", "-"],
            "match=1",
            "a.1ml is not formatted",
        ),
    ] {
        let (status, output, errors) = fmt(project.folder.path(), arguments, input);
        assert!(
            status == 1 && output.is_empty() && errors.contains(words),
            "{errors}"
        );
    }
    assert_eq!(project.text("locked.r1ml"), "x=1");
}

#[test]
fn a_write_that_fails_leaves_the_file_whole() {
    let text = "x=1;".repeat(2000);
    let project = Client::new(&[("a.r1ml", &text)]);
    let mut shell = Command::new("sh");
    shell.args([
        "-c",
        "trap '' XFSZ; ulimit -f 1; exec \"$0\" fmt",
        env!("CARGO_BIN_EXE_sheer"),
    ]);
    let output = shell.current_dir(project.folder.path()).output().unwrap();
    assert!(
        String::from_utf8_lossy(&output.stderr).contains("cannot write ./a.r1ml: File too large")
    );
    assert_eq!(project.text("a.r1ml"), text);
    assert_eq!(fs::read_dir(project.folder.path()).unwrap().count(), 1);
}

#[test]
fn long_rows_are_not_deep() {
    for (start, step, end) in [
        ("x = [", "1, ", "1];"),
        ("x = ", "a :: ", "[];"),
        ("x = ", "a + ", "1;"),
        ("x = f", " a", ";"),
        ("x = ", "let a = 1 in ", "a;"),
        ("x = ", "if a then 1 else ", "2;"),
        ("type t = ", "int -> ", "int;"),
    ] {
        let text = formatted(&format!("{start}{}{end}", step.repeat(5000)));
        assert!(
            text.lines()
                .all(|line| line.len() <= 100 && !line.starts_with("     ")),
            "{step}"
        );
    }
}

#[test]
fn the_server_formats_unsaved_text() {
    let (mut client, options) = (
        Client::new(&[]),
        json!({"options": {"tabSize": 8, "insertSpaces": false}}),
    );
    let text = "a = 1;\r\nb=\"😀\" ;\r\nc = 3;\r\n";
    client.edit("a.r1ml", text);
    let edits = client
        .ask("formatting", "a.r1ml", "", options.clone())
        .unwrap();
    assert_eq!(apply(text, &edits), "a = 1;\r\nb = \"😀\";\r\nc = 3;\r\n");
    assert_eq!(edits[0]["newText"], "b = \"😀\";\r\n");
    client.edit("a.r1ml", "a = (;");
    assert_refused(
        client.ask("formatting", "a.r1ml", "", options),
        "cannot be formatted",
    );
}

#[test]
fn a_file_keeps_its_owner() {
    let project = Client::uninitialised(&[("a.r1ml", "x=1")]);
    let path = project.path("a.r1ml");
    // Only the superuser can make it another's.
    _ = chown(&path, Some(1234), Some(5678));
    let owner = || path.metadata().map(|it| (it.uid(), it.gid())).unwrap();
    let before = owner();
    assert_eq!(fmt(project.folder.path(), &["a.r1ml"], "").0, 0);
    assert_eq!(
        (project.text("a.r1ml"), owner()),
        ("x = 1;\n".into(), before)
    );
}
