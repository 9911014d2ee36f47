//! Each pass has a case of its own name in `tests/cases/optimiser`, which runs like any other. Here
//! its IR is compared with a snapshot, before and after the first run of the pass that changes it.

use std::path::Path;

use sheer_ir::verify;
use sheer_optimise::PASSES;

use crate::project::Project;

#[test]
fn each_pass_transforms_its_case() {
    for wanted in PASSES {
        let path = Path::new(env!("CARGO_MANIFEST_DIR"))
            .join(format!("tests/cases/optimiser/{}.fz", wanted.name));
        let source =
            std::fs::read_to_string(path).unwrap_or_else(|_| panic!("{} has no case", wanted.name));
        let mut program = sheer_erase::erase(&Project::core(&source).checked()).unwrap();
        let (mut before, mut change) = (program.to_string(), None);
        sheer_optimise::optimise(&mut program, |pass, program| {
            let after = program.to_string();
            if pass.name == wanted.name && after != before {
                change.get_or_insert(format!("{before}\n==== {} ====\n\n{after}", pass.name));
            }
            before = after;
        });
        insta::assert_snapshot!(
            wanted.name,
            change.unwrap_or_else(|| panic!("{} did nothing", wanted.name)),
            ""
        );
    }
}

#[test]
fn the_verifier_refuses_broken_programs() {
    use sheer_ir::{Atom, Block, Exit, Label, Statement};
    type Damage = fn(&mut Block);
    let damages: [(Damage, &str); 4] = [
        (|block| block.statements.reverse(), "is not in scope"),
        (
            |block| block.statements.push(block.statements[0].clone()),
            "is bound twice",
        ),
        (
            |block| block.exit = Exit::Jump(Label::ENTRY, Default::default()),
            "an edge goes to the entry",
        ),
        (
            |block| {
                if let Statement::Let(_, _, args) = &mut block.statements[1] {
                    args[0] = Atom::Float(0)
                }
            },
            "[Float] where",
        ),
    ];
    let program =
        sheer_erase::erase(&Project::core("do #print_int (#arg_count {})").checked()).unwrap();
    assert_eq!(verify(&program), Ok(()));
    for (damage, words) in damages {
        let mut program = program.clone();
        damage(&mut program.functions[program.main].blocks[Label::ENTRY]);
        assert!(verify(&program).unwrap_err().contains(words), "{words}");
    }
}
