//! Separate compilation, as in the paper's section 1.1.

use sheer_translucent::Options;

use crate::{is_refused, load, output};

const INTERFACE: &str = "type COUNTER = {type t, zero : t, next : t -> t, show : t -> Text}\n";
const BINARY: &str = "let Counter = {type t = Int, zero = 0, next = #add 1, show = #int_to_text}\n";
const TALLY: &str = "let Counter = {type t = Text, zero = \"\", next = #text_append \"|\", show = #text_append \"\"}\n";
const IMPORT: &str = "import Counter : COUNTER\n";
const BODY: &str = "let two = Counter.next (Counter.next Counter.zero)
                    do #print_text (Counter.show two)\n";

fn alone() -> Options {
    Options {
        alone: true,
        ..Options::default()
    }
}

#[test]
fn a_client_is_checked_alone_and_linked_with_either_implementation() {
    let client = [IMPORT, BODY].concat();
    load(&[INTERFACE, &client], alone()).unwrap();
    for (implementation, expected) in [(BINARY, "2"), (TALLY, "||")] {
        assert_eq!(output(&[INTERFACE, implementation, &client]), expected);
        assert_eq!(output(&[&[implementation, BODY].concat()]), expected);
    }
}

#[test]
fn a_client_sees_only_the_interface() {
    let client = [IMPORT, "do #print_int Counter.zero"].concat();
    let cause = "expected `Int`, but found `Counter.t`";
    is_refused(&[INTERFACE, BINARY, &client], cause);
    let message = load(&[INTERFACE, &client], alone()).unwrap_err();
    assert!(message.contains(cause), "{message}");
}

#[test]
fn an_implementation_must_match() {
    let lacking = "let Counter = {type t = Int, zero = 0, show = #int_to_text}";
    is_refused(&[INTERFACE, lacking, IMPORT], "the value `next` is missing");
}

#[test]
fn two_clients_of_one_module_agree_on_its_types() {
    let sealed = [BINARY, "let Counter = (Counter : COUNTER)"].concat();
    let maker = [
        IMPORT,
        "let Same = Counter let one = Same.next Counter.zero",
    ]
    .concat();
    let user = [
        IMPORT,
        "type T = Counter.t let show = fun (n : T) => Counter.show n",
    ]
    .concat();
    let main = [
        IMPORT,
        "import one : Counter.t import show : Counter.t -> Text",
    ]
    .concat()
        + " do #print_text (show one)";
    assert_eq!(output(&[INTERFACE, &sealed, &maker, &user, &main]), "1");
    let open = "do #print_int (one : T)";
    assert_eq!(output(&[INTERFACE, BINARY, &maker, &user, open]), "1");
}

#[test]
fn a_client_exports_abstract_types_of_its_own() {
    let client = "import Counter : COUNTER
                  let Own = (Counter : COUNTER) do {}
                  let zero = Own.zero let show = Own.show let Own = 5";
    let main = "do #print_text (show zero) do #print_int Own";
    assert_eq!(output(&[INTERFACE, BINARY, client, main]), "05");
    is_refused(
        &[INTERFACE, BINARY, client, "do #print_int zero"],
        "found `Own",
    );
}
