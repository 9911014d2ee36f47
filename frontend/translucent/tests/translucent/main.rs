//! Tests of the library. Whole programs are in the workspace's `tests/cases/translucent`.

mod large;
mod linking;
mod random;

use sheer_core::Checked;
use sheer_core::eval::{self, Ending, Limits, MemoryHost};
use sheer_source::Sources;
use sheer_translucent::{Options, compile};

/// The checked Core of some files, or the message that refuses them.
#[track_caller]
fn load(texts: &[&str], options: Options) -> Result<Checked, String> {
    let mut sources = Sources::new();
    let add = |text: &&str| sources.add("test.tsum", text.as_bytes()).unwrap();
    let files: Vec<_> = texts.iter().map(add).collect();
    let program = compile(&sources, &files, options).map_err(|error| error.render(&sources))?;
    match sheer_core::check(program) {
        Ok(checked) => Ok(checked),
        Err(error) => panic!("invalid Core: {}\n{texts:?}", error.render(&sources)),
    }
}

#[track_caller]
fn output(texts: &[&str]) -> String {
    let checked = load(texts, Options::default()).unwrap_or_else(|message| panic!("{message}"));
    let mut host = MemoryHost::default();
    let ending = eval::run(&checked, &mut host, Limits::default()).ending;
    assert!(matches!(ending, Ending::Exit(0)), "{ending:?}");
    String::from_utf8(host.output).unwrap()
}

#[track_caller]
fn is_refused(texts: &[&str], cause: &str) {
    let message = load(texts, Options::default()).expect_err("it was accepted");
    assert!(message.contains(cause), "{message}");
}

#[test]
fn slips_are_named() {
    for (text, cause) in [
        ("let m = {a = 1, type a = Int}", "`a` appears twice"),
        ("let m = {type t}", "expected `=`"),
        ("let x = 1 in x", "put `do` before it"),
        ("let rec x : Int = 1", "only a `fun` can be recursive"),
        ("do #prnt_int 1", "did you mean `print_int`"),
        ("let m = {type t = Int} do m.t", "that field is a type"),
        ("let m = {x = 1} type T = m.x", "that field is a value"),
        ("let m = {count = 1} do m.cuont", "did you mean `count`"),
        ("type T = Int do T", "`T` is a type"),
        ("type T = Int Int", "`Int` takes no argument"),
        ("do fun (x : Ref) => x", "has kind `Type -> Type`"),
        ("do 1 2", "expected a function"),
        ("type T = {x : t, type t}", "no type named `t`"),
    ] {
        is_refused(&[text], cause);
    }
}

#[test]
fn any_line_ends_and_any_text_will_do() {
    let text = "\u{FEFF}-- é\r\nlet open =\t\"né\"\r\ndo #print_text open";
    assert_eq!(output(&[text, ""]), "né");
}
