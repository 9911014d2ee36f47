//! Diagnostics and tokens in every language, positions, and a client or a compiler that goes wrong.

use std::io::BufReader;
use std::path::Path;

use serde_json::{Value, json};

use crate::client::{Client, assert_refused, checked_in, list};

#[test]
fn every_language_has_diagnostics_from_unsaved_text() {
    let mut client = Client::new(&[]);
    for (name, right, wrong) in [
        ("a.r1ml", "x = 1;\ny = x;", "x = 1;\ny = z;"),
        ("a.1ml", "x = 1;\ny = x;", "x = 1;\ny = z;"),
        ("a.hs", "x = 1\nmain = print x", "x = 1\nmain = print z"),
        ("a.fz", "let x = 1\nlet y = x", "let x = 1\nlet y = z"),
        ("a.tsum", "let x = 1\nlet y = x", "let x = 1\nlet y = z"),
    ] {
        let errors = client.edit(name, wrong);
        assert!(
            errors.len() == 1 && errors[0].starts_with("2: ") && errors[0].contains("`z`"),
            "{errors:?}"
        );
        assert_eq!(client.edit(name, right), [""; 0]);
    }
}

#[test]
fn every_language_has_tokens_even_after_an_error() {
    let mut client = Client::new(&[]);
    for (name, text, tokens) in [
        (
            "a.r1ml",
            "(; a\nb ;) f x = Some (x + 1); data t = T; ¤ \"s\"",
            "(; a/comment b ;)/comment f/function x/parameter Some/enumMember x/parameter +/operator \
             1/number data/keyword t/type T/enumMember \"s\"/string",
        ),
        (
            "a.hs",
            "import Data.List as L\nf :: Ord a => [a] -> [a] -- c\nf xs = L.sort xs\ng = 'ab",
            "import/keyword Data/namespace List/namespace as/keyword L/namespace f/function Ord/interface \
             a/typeParameter a/typeParameter a/typeParameter -- c/comment f/function xs/parameter \
             L/namespace sort/function xs/parameter g/variable b/variable",
        ),
        (
            "a.fz",
            "let x = ¤ #add 1 -- c",
            "let/keyword x/variable #add/macro 1/number -- c/comment",
        ),
        (
            "a.tsum",
            "fix pack Int \"s\"",
            "fix/keyword pack/variable Int/type \"s\"/string",
        ),
    ] {
        client.edit(name, text);
        assert_eq!(client.tokens(name), tokens);
    }
}

#[test]
fn an_unsaved_import_is_seen_by_its_importers_in_any_language() {
    let mut client = Client::new(&[
        (
            "main.r1ml",
            "A = import \"a.r1ml\";\nP = import \"P.hs\";\nx = A.n + P.n;",
        ),
        ("a.r1ml", "n = 1;"),
        ("P.hs", "module P where\nn :: Int\nn = 1"),
    ]);
    assert!(client.open("main.r1ml").is_empty());
    for (name, changed) in [
        ("a.r1ml", "m = 1;"),
        ("P.hs", "module P where\nm :: Int\nm = 1"),
    ] {
        assert!(client.edit(name, changed).is_empty());
        assert!(client.next_diagnostics("main.r1ml")[0].contains("has no field `n`"));
        client.close(name);
        assert!(client.next_diagnostics("main.r1ml").is_empty());
    }
}

#[test]
fn an_error_in_a_closed_import_is_shown_there_until_it_is_mended() {
    let mut client = Client::new(&[
        ("main.r1ml", "A = import \"a.r1ml\";"),
        ("a.r1ml", "\nn = m;"),
    ]);
    client.open("main.r1ml");
    if client.diagnostics("a.r1ml").is_empty() {
        client.next_diagnostics("a.r1ml");
    }
    assert_eq!(client.diagnostics("a.r1ml"), ["2: `m` is not defined"]);
    std::fs::write(client.path("a.r1ml"), "n = 1;").unwrap();
    client.notify("workspace/didChangeWatchedFiles", json!({"changes": []}));
    assert!(client.next_diagnostics("a.r1ml").is_empty());
}

#[test]
fn options_stand_for_the_flags_of_a_haskell_program() {
    let mut client = Client::uninitialised(&[("src/A.hs", "module A where\nn = SIZE")]);
    let options = json!({"folders": ["src"], "extensions": ["CPP"], "macros": ["SIZE=3"]});
    client.initialise(json!({"capabilities": {}, "initializationOptions": options}));
    assert!(
        client
            .edit("app/Main.hs", "import A\nmain = print n")
            .is_empty()
    );
    assert_eq!(client.definition("app/Main.hs", "print §n"), "src/A.hs:2:1");
}

#[test]
fn a_width_that_int_cannot_have_is_refused() {
    let mut client = Client::uninitialised(&[]);
    let params = |bits| json!({"capabilities": {}, "initializationOptions": {"intBits": bits}});
    let refusal = client.request("initialize", params(32)).unwrap_err();
    assert_eq!(refusal["message"], "`intBits` must be 63 or 64");
    client.initialise(params(63));
}

#[test]
fn typing_in_a_document_that_is_no_file_is_no_error() {
    let mut client = Client::new(&[]);
    let document = json!({"uri": "untitled:1", "languageId": "r1ml", "version": 1, "text": ""});
    client.notify("textDocument/didOpen", json!({"textDocument": document}));
    let change = json!({"textDocument": document, "contentChanges": [{"text": "x"}]});
    client.notify("textDocument/didChange", change);
    client.send(r#"{"jsonrpc": "2.0", "id": "last", "method": "shutdown"}"#);
    let next = client.wait_for(|it| it["method"] == "window/logMessage" || it["id"] == "last");
    assert_eq!(next["id"], "last");
}

#[test]
fn positions_follow_the_encoding_and_the_line_ends() {
    // Before `y`, a line has 11 other characters, and one of 4 bytes and one of 2.
    for (encoding, column) in [
        ("utf-8", 17),
        ("utf-16", 14),
        ("utf-32", 13),
        ("unknown", 14),
    ] {
        for (start, end) in [("", "\n"), ("", "\r\n"), ("", "\r"), ("\u{FEFF}", "\r\n")] {
            let mut client = Client::uninitialised(&[]);
            client.initialise(
                json!({"capabilities": {"general": {"positionEncodings": [encoding]}}}),
            );
            let (uri, text) = (
                client.uri("a.r1ml"),
                format!("{start}y = 1;{end}x = (\"😀é\",\t  y);{end}"),
            );
            assert!(client.edit("a.r1ml", &text).is_empty());
            let at = |line, character| json!({"line": line, "character": character});
            let params = json!({"textDocument": {"uri": uri}, "position": at(1, column)});
            let found = client
                .request("textDocument/documentHighlight", params)
                .unwrap();
            let mark = if start.is_empty() {
                0
            } else if encoding == "utf-8" {
                3
            } else {
                1
            };
            let range = json!({"start": at(1, column), "end": at(1, column + 1)});
            assert_eq!(
                (&found[0]["range"]["start"], &found[1]["range"]),
                (&at(0, mark), &range)
            );
            let changes = json!([{"range": range, "text": "z"}]);
            let document = json!({"uri": uri, "version": 99});
            client.notify(
                "textDocument/didChange",
                json!({"textDocument": document, "contentChanges": changes}),
            );
            let news = client.wait_for(|it| it["params"]["version"] == 99);
            assert_eq!(news["params"]["diagnostics"][0]["range"], range);
        }
    }
}

#[test]
fn a_malformed_message_gets_an_error_and_the_server_lives_on() {
    let code = |reply: Result<Value, Value>| reply.unwrap_err()["code"].clone();
    let mut client = Client::uninitialised(&[("a.r1ml", "x = 1;")]);
    assert_eq!(
        code(client.request("textDocument/hover", json!({}))),
        -32002
    );
    client.initialise(json!({"capabilities": {}}));
    for body in ["{not json", "[]", "{\"id\": 1}"] {
        client.send(body);
        assert_eq!(
            client.wait_for(|it| it.get("id") == Some(&Value::Null))["error"]["code"],
            -32700
        );
    }
    assert_eq!(code(client.request("no/such", json!({}))), -32601);
    assert_eq!(
        code(client.request("textDocument/hover", json!({"position": 3}))),
        -32602
    );
    client.notify("textDocument/didChange", json!({"textDocument": 1}));
    client.wait_for(|it| it["method"] == "window/logMessage");
    let far = |uri| json!({"textDocument": {"uri": uri}, "position": {"line": 4_000_000_000_u32, "character": 9}});
    assert_eq!(
        client.request("textDocument/hover", far(client.uri("a.r1ml"))),
        Ok(Value::Null)
    );
    assert_eq!(
        code(client.request("textDocument/hover", far(client.uri("none.r1ml")))),
        -32803
    );
    assert_eq!(client.hover("a.r1ml", "§x"), ["x : int"]);
    assert_eq!(client.request("shutdown", Value::Null), Ok(Value::Null));
    assert_eq!(code(client.request("shutdown", Value::Null)), -32600);
    client.notify("exit", Value::Null);
    assert!(client.server.as_mut().unwrap().wait().unwrap().success());
}

#[test]
fn a_panic_in_one_check_is_an_error_and_the_server_lives_on() {
    let ((input, requests), (replies, mut output)) =
        (std::io::pipe().unwrap(), std::io::pipe().unwrap());
    let read = |path: &Path| panic!("{} is cursed", path.file_name().unwrap().display());
    std::thread::spawn(move || sheer::serve(BufReader::new(input), &mut output, read));
    let mut client = Client::connect(&[], requests, replies);
    client.initialise(json!({"capabilities": {}}));
    assert_eq!(
        client.edit("a.r1ml", "B = import \"b.r1ml\";"),
        ["1: compiler bug: b.r1ml is cursed"]
    );
    assert_refused(
        client.ask("hover", "a.r1ml", "§B", json!({})),
        "compiler bug: b.r1ml is cursed",
    );
    assert!(client.edit("a.r1ml", "x = 1;").is_empty());
    assert_eq!(client.hover("a.r1ml", "§x"), ["x : int"]);
}

/// As a file is typed or damaged, no request may fail but with a reason of its own.
#[test]
fn half_written_programs_never_panic() {
    let (mut client, mut random) = (Client::new(&[]), fastrand::Rng::with_seed(18));
    let rounds = std::env::var("EDITS").map_or(12, |it| it.parse().unwrap());
    for path in [
        "examples/queues.r1ml",
        "examples/double-vision.r1ml",
        "examples/typed-terms.hs",
        "tests/cases/lazy/syntax.hs",
    ] {
        let (name, whole) = (path.rsplit('/').next().unwrap(), checked_in(path));
        for _ in 0..rounds {
            let start = whole.floor_char_boundary(random.usize(..whole.len()));
            let gap = [1, 8, 60, whole.len()][random.usize(..4)];
            let (before, after) = (
                &whole[..start],
                &whole[whole.floor_char_boundary(start + gap)..],
            );
            let errors = client.edit(name, &format!("{before}{after}"));
            assert!(
                !errors.concat().contains("compiler bug"),
                "{before}§{after}"
            );
            for method in ["semanticTokens/full", "completion", "hover"] {
                let reply = client.ask(method, name, &format!("{before}§"), json!({}));
                assert!(reply.is_ok(), "{reply:?} for {method} in {before}§{after}");
            }
            let symbols = client.ask("documentSymbol", name, "", json!({})).unwrap();
            assert!(
                list(&symbols).all(|it| it["name"] != ""),
                "{before}§{after}"
            );
        }
    }
}
