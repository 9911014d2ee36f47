//! The surface tree keeps what tools need: comments, parentheses, and the parts around an error.

use sheer_r1ml::syntax::tree::{Binding, BindingKind, CommentKind, ExpressionKind, Parsed};
use sheer_r1ml::syntax::{Arena, Dialect, parse};
use sheer_source::Sources;

fn with_tree(text: &str, test: impl FnOnce(&Parsed, &Sources)) {
    let (mut sources, arena) = (Sources::new(), Arena::new());
    let file = sources.add("test.r1ml", text.as_bytes()).unwrap();
    test(&parse(&arena, &sources[file], Dialect::Recursive), &sources);
}

/// The names bound, with those of each structure or `let` in braces, and each error node's text.
fn outline(bindings: &[Binding], sources: &Sources) -> String {
    let show = |binding: &Binding| match binding.kind {
        BindingKind::Value { name, body, .. } => match body.kind {
            ExpressionKind::Structure(inner) | ExpressionKind::Let(inner, _) => {
                format!("{}{{{}}}", name.text, outline(inner, sources))
            }
            _ => name.text.into(),
        },
        BindingKind::Error => format!("<{}>", sources.text(binding.span)),
        _ => "other".into(),
    };
    bindings.iter().map(show).collect::<Vec<_>>().join(" ")
}

#[test]
fn an_error_spoils_only_the_innermost_binding() {
    for (text, expected) in [
        ("a = 1;\nb = ;\nc = 3", "a <b = ;> c"),
        ("M = {a = 1; b = 2 +; c = 3};\nd = 4", "M{a <b = 2 +> c} d"),
        (
            "M = {N = {a = (1; ,; 2); b = 2}; c = 3}",
            "M{N{<a = (1; ,; 2)> b} c}",
        ),
        ("x = let a = if; b = 2 in b;\ny = 1", "x{<a = if> b} y"),
        ("M = {a = 1; b = List.", "M{a <b = List.>}"),
        ("M = {a = \u{e9}; b = 2};\nc = 3", "M{<a = \u{e9}> b} c"),
        ("a = 1; (; open", "a <(; open>"),
    ] {
        with_tree(text, |parsed, sources| {
            assert_eq!(outline(parsed.bindings, sources), expected);
            assert_eq!(parsed.errors.len(), 1, "{text}");
        });
    }
}

#[test]
fn comments_are_kept_in_order() {
    let text = ";; one\na = (; two (; nested ;) ;) \";; no\";\n;;;; three\nb";
    with_tree(text, |parsed, sources| {
        let comments = parsed.comments.iter();
        let found: Vec<_> = comments
            .map(|it| (it.kind, sources.text(it.span)))
            .collect();
        let expected = [
            (CommentKind::Line, ";; one"),
            (CommentKind::Block, "(; two (; nested ;) ;)"),
            (CommentKind::Rest, ";;;; three\nb"),
        ];
        assert_eq!(found, expected);
    });
}

#[test]
fn sugar_and_parentheses_stay_as_written() {
    with_tree("f x = (x) and y", |parsed, sources| {
        let BindingKind::Value {
            parameters: [_],
            body,
            ..
        } = parsed.bindings[0].kind
        else {
            panic!("{parsed:?}")
        };
        let ExpressionKind::Infix(left, operator, _) = body.kind else {
            panic!("{body:?}")
        };
        assert!(matches!(left.kind, ExpressionKind::Parenthesised(_)));
        assert_eq!((sources.text(left.span), operator.text), ("(x)", "and"));
    });
}

#[test]
fn recovery_from_deep_nesting_ends() {
    for opener in ["{a = ", "let a = ", "(type t ", "({a = "] {
        let text = format!("f = fun {}", opener.repeat(50_000));
        with_tree(&text, |parsed, _| assert_eq!(parsed.errors.len(), 1));
        with_tree(&text.replacen("fun", "", 1), |parsed, _| {
            assert_eq!(parsed.errors.len(), 1)
        });
    }
}
