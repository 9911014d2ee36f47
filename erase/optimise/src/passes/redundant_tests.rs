//! Redundant tests: dropping the bounds checks, divisor checks and other comparisons whose outcome the
//! range analysis proves. A number that is not negative is also divided by a power of two with a shift.
//!
//! ```text
//! b1(i): less(i, n) -> b2                       b1(i): less(i, n) -> b2
//! b2: c = below(i, n); switch c [b3, b4]        b2: jump b3()
//! ```

use crate::Context;
use crate::analysis::ranges::Ranges;
use crate::passes::loops::Branch;
use rustc_hash::FxHashMap;
use sheer_ir::{
    Arithmetic, Atom, Atoms, Comparison, Exit, Function, Label, Op, Program, Statement,
};

const ZERO: Atom = Atom::Int(0);

enum Edit {
    /// The block always goes to this one.
    Decide(Label),
    /// One of its statements can be done by this operation and constant.
    Cheapen(usize, Arithmetic, i64),
}

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    let (recursive, mut changed) = (context.recursive(program), false);
    let looping = context.looping(program);
    let mut hot = context.functions(program).to_vec();
    hot.retain(|&func| recursive.contains(program.functions[func].name));
    for &func in looping.iter().chain(
        hot.iter()
            .filter(|func| looping.binary_search(func).is_err()),
    ) {
        let function = &mut program.functions[func];
        let edits = edits(function);
        for (label, edit) in &edits {
            let block = &mut function.blocks[*label];
            match *edit {
                Edit::Decide(arm) => block.exit = Exit::Jump(arm, Atoms::new()),
                Edit::Cheapen(index, cheaper, constant) => {
                    if let Statement::Let(_, op, args) = &mut block.statements[index] {
                        (*op, args[1]) = (Op::Int(cheaper), Atom::Int(constant));
                    }
                }
            }
        }
        if !edits.is_empty() {
            function.tidy();
            changed = true;
        }
    }
    changed
}

fn edits(function: &Function) -> Vec<(Label, Edit)> {
    let (mut ranges, mut edits) = (None, Vec::new());
    let mut proves = |low, high, slack, at| {
        (ranges.get_or_insert_with(|| Ranges::of(function))).proves(low, high, slack, at)
    };
    let mut comparisons = FxHashMap::default();
    for (label, block) in &function.blocks {
        for (index, statement) in block.statements.iter().enumerate() {
            let Statement::Let(var, op, args) = statement else {
                continue;
            };
            match (*op, &args[..]) {
                (Op::Compare(test), &[a, b]) => {
                    _ = comparisons.insert(Atom::Var(*var), (test, a, b))
                }
                (Op::Int(op @ (Arithmetic::Div | Arithmetic::Rem)), &[a, Atom::Int(b @ 2..)])
                    if b.count_ones() == 1 && proves(ZERO, a, 0, label) =>
                {
                    edits.push((
                        label,
                        match op {
                            Arithmetic::Div => {
                                Edit::Cheapen(index, Arithmetic::Shr, b.ilog2().into())
                            }
                            _ => Edit::Cheapen(index, Arithmetic::And, b - 1),
                        },
                    ));
                }
                _ => {}
            }
        }
        if let Some(branch) = Branch::of(&block.exit)
            && let (Some(&(test, a, b)), Some([yes, no])) =
                (comparisons.get(&branch.on), branch.arms())
        {
            let mut at_most = |low, high, slack| proves(low, high, slack, label);
            let arm = match test {
                Comparison::Below if at_most(a, b, -1) && at_most(ZERO, a, 0) => yes,
                Comparison::Less if at_most(a, b, -1) => yes,
                Comparison::Less if at_most(b, a, 0) => no,
                Comparison::AtMost if at_most(a, b, 0) => yes,
                Comparison::AtMost if at_most(b, a, -1) => no,
                Comparison::Same if b.var().is_none() && at_most(b, a, -1) => no,
                _ => continue,
            };
            edits.push((label, Edit::Decide(arm)));
        }
    }
    edits
}
