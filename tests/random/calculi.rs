//! Progress and preservation, and agreement of stepping, the interpreter, both translations and
//! native code. [`Reduction::step`] fails if a term is stuck or has changed its type.

use std::collections::{BTreeSet, HashSet};

use sheer::Target;
use sheer::core::eval::Ending;
use sheer::core::{Checked, print};
use sheer::source::Diagnostic;
use sheer_fzip::{Progress, Reduction, Rule, to_f_zip, to_system_f};

use crate::compare::{Behaviour, Way, check, interpret, text};
use crate::differential::setting;
use crate::generate::{self, Forms};
use crate::machine::Machine;

const F_ZIP: Forms = Forms {
    scalars: false,
    numbers: false,
    loops: false,
    casts: false,
    state: false,
    exceptions: false,
    suspensions: false,
    definitions: true,
    ..Forms::ALL
};

/// Programs that end within `most_steps` of the interpreter, with their seeds.
fn programs(forms: Forms, count: u64, most_steps: u64) -> Vec<(u64, String, Behaviour)> {
    let short = |seed| {
        let text = generate::program(seed, forms, &HashSet::new()).text;
        let behaviour = (text.len() < 8 * most_steps as usize)
            .then(|| interpret(&check(&text), most_steps))??;
        (behaviour.status == 0).then_some((seed, text, behaviour))
    };
    let count = count * setting("RANDOM_PROGRAMS", 200) / 200;
    (setting("RANDOM_SEED", 0)..)
        .filter_map(short)
        .take(count as usize)
        .collect()
}

/// What stepping prints.
fn reduce(checked: &Checked, rules: &mut BTreeSet<Rule>) -> Result<String, Diagnostic> {
    let (mut reduction, mut output) = (Reduction::new(checked)?, Vec::new());
    loop {
        match reduction.step()? {
            Progress::Step(rule, printed) => {
                rules.insert(rule);
                output.extend(printed);
            }
            Progress::End(Ending::Exit(0)) => return Ok(text(&output)),
            Progress::End(other) => panic!("{other:?}"),
        }
    }
}

#[test]
fn f_zip_has_progress_and_preservation() {
    let mut rules = BTreeSet::new();
    for (seed, text, expected) in programs(F_ZIP, 100, 400) {
        let output = reduce(&check(&text), &mut rules);
        assert_eq!(output, Ok(expected.output), "seed {seed}: {text}");
    }
    let published = Rule::ALL
        .iter()
        .filter(|&&rule| rule <= Rule::EraseNuSigma3);
    let unused: Vec<_> = published.filter(|rule| !rules.contains(rule)).collect();
    assert!(unused.is_empty(), "no program used {unused:?}");
}

/// With FX's forms a program may be refused by name, since Core's projections do not reduce.
#[test]
fn casts_and_projections_have_progress_and_preservation() {
    let forms = Forms {
        scalars: true,
        casts: true,
        ..F_ZIP
    };
    let (programs, mut rules, mut refused) = (programs(forms, 100, 400), BTreeSet::new(), 0);
    for (seed, text, expected) in &programs {
        match reduce(&check(text), &mut rules) {
            Err(error) if error.title.starts_with("stepping does not cover") => {
                println!("seed {seed}: {} {:?}", error.title, error.notes);
                refused += 1;
            }
            output => assert_eq!(output.as_ref(), Ok(&expected.output), "seed {seed}: {text}"),
        }
    }
    assert!(refused * 4 < programs.len(), "{refused} are refused");
    for rule in [
        Rule::OpenPack,
        Rule::AppPull,
        Rule::CastTrans,
        Rule::EraseNuAxiom,
    ] {
        assert!(rules.contains(&rule), "no program used {rule}");
    }
}

fn has_any(checked: &Checked, words: &[&str]) -> bool {
    let text = print(checked.program());
    words.iter().any(|word| text.contains(word))
}

#[test]
fn translations_step_as_their_source_does() {
    for (seed, text, expected) in programs(F_ZIP, 30, 400) {
        let (open, closed) = (
            to_f_zip(&check(&text)).unwrap(),
            to_system_f(&check(&text)).unwrap(),
        );
        assert!(!has_any(&open, &["pack ["]), "seed {seed}");
        assert!(
            !has_any(&closed, &["new ", "open [", "witness ["]),
            "seed {seed}"
        );
        for translated in [open, closed] {
            let output = reduce(&translated, &mut BTreeSet::new());
            assert_eq!(output.as_ref(), Ok(&expected.output), "seed {seed}: {text}");
        }
    }
}

#[test]
fn translations_agree_with_the_interpreter_and_with_native_code() {
    let forms = Forms {
        definitions: true,
        ..Forms::ALL
    };
    let programs = programs(forms, 60, 20_000);
    let versions = |text: &str| {
        let source = check(text);
        let open = to_f_zip(&source)?;
        Ok::<_, Diagnostic>([to_system_f(&source)?, to_system_f(&open)?, open, source])
    };
    for (seed, text, expected) in &programs {
        for version in
            versions(text).unwrap_or_else(|error| panic!("seed {seed}: {error:?}\n{text}"))
        {
            assert_eq!(
                interpret(&version, u64::MAX).as_ref(),
                Some(expected),
                "seed {seed}"
            );
        }
    }
    let batch: String = programs
        .iter()
        .take(programs.len() / 10)
        .map(|program| &*program.1)
        .collect();
    let expected = interpret(&check(&batch), u64::MAX).expect("each of them ends");
    for machine in &Vec::from_iter(Target::ALL.into_iter().filter_map(Machine::find)) {
        for version in versions(&batch).unwrap() {
            let way = Way {
                machine,
                optimise: true,
            };
            assert_eq!(way.difference(&version, &expected, false), None);
        }
    }
}
