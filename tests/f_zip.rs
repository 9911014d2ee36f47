//! Stepping and the two translations, on the cases. `tests/random` has them on generated programs.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use sheer::core::eval::{self, Limits, MemoryHost};
use sheer::core::{Checked, TermKind, Typing, check, parse, print};
use sheer::source::{Diagnostic, Sources};
use sheer_fzip::{Progress, Reduction, Rule, to_f_zip, to_system_f};

/// The cases that have rules for all their forms, and end within a few thousand steps.
const STEPPED: &[&str] = &[
    "core/casts-in-motion.fz",
    "core/counter.fz",
    "core/dependent-fields.fz",
    "core/generative-functor.fz",
    "core/generativity-paper.fz",
    "core/higher-kinded.fz",
    "core/open-before-jump.fz",
    "core/open-existentials.fz",
    "core/open-outlives-let.fz",
    "core/recursive-types.fz",
    "core/shapes.fz",
    "core/type-references.fz",
    "core/witness-double-vision.fz",
    "translucent/functors.tsum",
    "translucent/lattice.tsum",
    "translucent/sharing.tsum",
    "translucent/sums.tsum",
];

fn cases() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases")
}

fn load(path: &Path) -> Checked {
    let mut frontend = sheer::Frontend::default();
    let checked = frontend.check(&[path.to_owned()]);
    checked.unwrap_or_else(|_| panic!("{:?}", frontend.diagnostics))
}

#[track_caller]
fn read(text: &str) -> Checked {
    let mut sources = Sources::new();
    let file = sources.add("test.fz", text.as_bytes()).unwrap();
    let checked = parse(&sources, &[file]).and_then(check);
    checked.unwrap_or_else(|error| panic!("{}", error.render(&sources)))
}

/// Each step's rule, and all that is printed.
fn reduce(checked: &Checked) -> Result<(Vec<Rule>, String), Diagnostic> {
    let (mut reduction, mut rules, mut output) = (Reduction::new(checked)?, Vec::new(), Vec::new());
    while let Progress::Step(rule, printed) = reduction.step()? {
        rules.push(rule);
        output.extend(printed);
    }
    Ok((rules, String::from_utf8(output).unwrap()))
}

#[test]
fn the_cases_step_to_their_output_and_use_every_rule() {
    let mut unused = BTreeSet::from_iter(Rule::ALL);
    for path in STEPPED.iter().map(|name| cases().join(name)) {
        let (rules, output) =
            reduce(&load(&path)).unwrap_or_else(|error| panic!("{path:?}: {error:?}"));
        assert_eq!(
            output,
            fs::read_to_string(path.with_extension("out")).unwrap()
        );
        unused.retain(|rule| !rules.contains(rule));
    }
    assert!(unused.is_empty(), "{unused:?}");
}

/// Montagu and Rémy's Fig. 7. The last step drops the value of the `do`.
#[test]
fn a_witness_is_extruded_before_its_value_is_substituted() {
    use Rule::*;
    let figure = "do exists b => let x = witness [b] (a = Int) in (1 : a) in {l = x, r = (fun (y : b) => y) x}";
    let (rules, _) = reduce(&read(figure)).unwrap();
    assert_eq!(rules, [Extrude, RedexLet, RedexApp, RedexLet, RedexLet]);
}

#[test]
fn a_form_without_rules_is_refused_by_name() {
    for (text, name) in [
        ("do try 1 with _ => 2", "`try`"),
        ("do delay 1", "`delay`"),
        ("do fun (x : Lazy Int) => force x", "`force`"),
        ("do #ref_new [Int] 1", "`#ref_new`"),
        ("do #read_line {}", "`#read_line`"),
        ("do #Div", "`#Div`"),
        ("do weaken 1 as Int", "`weaken`"),
        ("let rec x : Int = 1", "`let rec` of anything but functions"),
        (
            "new a axiom c : a ~ Int do match cast inject [<A Int>] A 1 by [fun x => <A x>] (sym c) with | A _ => 1 end",
            "a cast at a variant type",
        ),
        (
            "let p = exists (a = Int) => 1 do open p",
            "a term that a type projects from",
        ),
        (
            "do new a in axiom c : a ~ {it : a} in fun (_ : {}) => fun [t] => let f = fun (x : a) => x in 1",
            "recursive axiom",
        ),
    ] {
        let title = reduce(&read(text)).expect_err(text).title;
        assert!(
            title.starts_with("stepping does not cover") && title.contains(name),
            "{title}"
        );
    }
}

/// What a program prints and how it ends, within a budget.
fn behaviour(checked: &Checked) -> Option<(Vec<u8>, String)> {
    let mut host = MemoryHost::default();
    let outcome = eval::run_for(checked, &mut host, Limits::default(), 200_000);
    (outcome.steps.total <= 200_000).then(|| (host.output, format!("{:?}", outcome.ending)))
}

/// Whether some form passes `test`, outside the terms that types project from.
fn has_form(checked: &Checked, test: fn(&TermKind) -> bool) -> bool {
    let mut program = checked.program().clone();
    let (typing, mut pending) = (Typing::of(&mut program).unwrap(), vec![program.body]);
    while let Some(term) = pending.pop() {
        if test(&program[term]) && !typing.is_projected(term) {
            return true;
        } else if !typing.is_projected(term) {
            program[term].for_each_child(|child| pending.push(child));
        }
    }
    false
}

fn is_open(form: &TermKind) -> bool {
    matches!(
        form,
        TermKind::Open { .. } | TermKind::Witness { .. } | TermKind::Exists { .. }
    )
}

fn is_closed(form: &TermKind) -> bool {
    matches!(form, TermKind::Pack { .. } | TermKind::Unpack { .. })
}

/// Both translations, read back from their text, are in their calculus and behave as the source.
#[track_caller]
fn translates(source: &Checked, name: &str) {
    let expected = behaviour(source);
    for (translated, is_foreign) in [
        (to_system_f(source), is_open as fn(&_) -> _),
        (to_f_zip(source), is_closed),
    ] {
        let translated = translated.unwrap_or_else(|error| panic!("{name}: {error:?}"));
        let translated = read(&print(translated.program()));
        assert!(!has_form(&translated, is_foreign), "{name}");
        if let (Some(expected), Some(actual)) = (&expected, behaviour(&translated)) {
            assert_eq!(&actual, expected, "{name}");
        }
    }
}

#[test]
fn the_cases_translate_both_ways() {
    let mut translated = 0;
    for folder in ["core", "translucent", "r1ml"] {
        for path in fs::read_dir(cases().join(folder))
            .unwrap()
            .map(|entry| entry.unwrap().path())
        {
            if sheer::Language::of(&path).is_some() && path.with_extension("out").exists() {
                translates(&load(&path), &path.to_string_lossy());
                translated += 1;
            }
        }
    }
    assert!(translated > 50, "{translated}");
}

const PACKAGE: &str = "type P = exists a. {it : a, out : a -> {}}
    let p = pack [Int] {it = 1, out = #print_int} as P\n";

#[test]
fn a_translation_keeps_the_type_of_its_term() {
    for term in [
        "p",
        "unpack [a] m = p in pack [{v : a}] {it = {v = m.it}} as exists b. {it : b}",
        "exists a b => {l = open [a] p, r = witness [b] (c = a -> Int) in (fun (_ : a) => 1 : c)}",
        "fun [t] (x : t) => exists a => if true then open [a] p else witness [a] (b = t) in {it = (x : b), out = fun (_ : b) => {}}",
        "pack [P, Int] {it = 1, out = #print_int} as exists a. a",
    ] {
        // A parsed program drops its value, so the term is made the whole body.
        let mut program = read(&format!("{PACKAGE} do {term}")).program().clone();
        let TermKind::Let { body: last, .. } = program[program.body] else {
            unreachable!()
        };
        let TermKind::Let { value, .. } = program[last] else {
            unreachable!()
        };
        program.replace(last, program[value].clone());
        let source = check(program).unwrap();
        let types = [
            to_system_f(&source).unwrap(),
            to_f_zip(&source).unwrap(),
            source,
        ]
        .map(|checked| {
            let mut program = checked.program().clone();
            Typing::of(&mut program).unwrap().type_of(program.body)
        });
        assert_eq!(types, [types[2]; 3], "{term}");
    }
}

#[test]
fn definitions_in_awkward_places_translate() {
    for text in [
        // The order of effects survives the hoisting of an operand.
        "do new a in (let _ = #print_int 0 in fun (m : {it : a, out : a -> {}}) => m.out m.it) (let _ = #print_int 2 in open [a] p)",
        // A cell cannot be polymorphic, but this witness is known from the start.
        "new a let cell = #ref_new [Array a] (#array_empty [a] {})
         do witness [a] (b = Int) in #ref_set [Array a] cell (#array_make [a] 3 (0 : b))
         do #print_int (#array_length [a] (#ref_get [Array a] cell))",
        "new a let rec m : {it : a, out : a -> {}} = witness [a] (b = Int) in {it = (1 : b), out = (#print_int : b -> {})}
         do m.out m.it",
        "do new a in try witness [a] (b = Int) in #print_int ((1 : b) : Int) with _ => {}",
        // An effect before the opening, whose type does not mention the variable.
        "new a do #print_int (#array_length [a] (#array_empty [a] {})) let m = open [a] p do m.out m.it",
        // A witness that is made of a later type.
        "new a b let x = witness [a] (c = b -> b) in {wrap = fun (f : b -> b) => (f : c)}
         let m = open [b] p do x.wrap (fun (y : b) => y)",
    ] {
        translates(&read(&format!("{PACKAGE}{text}")), text);
    }
}

#[test]
fn an_impure_use_of_a_type_that_is_yet_to_be_opened_has_no_translation() {
    let text = "new a let cell = #ref_new [Array a] (#array_empty [a] {}) let m = open [a] p";
    let error = to_system_f(&read(&format!("{PACKAGE}{text}"))).unwrap_err();
    assert!(
        error.title.contains("mentions `a` before `a` is defined"),
        "{error:?}"
    );
}
