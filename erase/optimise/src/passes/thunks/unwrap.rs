//! Unwrapping the suspensions that can be their own thunks or values.
//!
//! Erasure wraps every suspension of a program in which some may nest, or be compared. One needs that
//! only if it can be the value of another, or if the runtime looks at it. The classes of the flow
//! analysis get finer as polymorphic code is copied, so this runs in each round while any is left.
//!
//! ```text
//! define t; s = new Lazy(t); call f(s)            define t; call f(t)
//! f: b0(s): t = Lazy.0(s); tail force t           f: b0(s): tail force s
//! ```

use crate::Context;
use crate::analysis::flow::{Class, Flow};
use crate::rewrite::substitute;
use rustc_hash::{FxHashMap, FxHashSet};
use sheer_ir::{Atom, Func, Op, Program, Rep, Shape, Statement, Var};

pub fn run(program: &mut Program, context: &mut Context) -> bool {
    if !has_wrappers(program, context) {
        return false;
    }
    let functions = context.functions(program);
    let mut flow = Flow::while_raising(program, &context.callees(program));
    let forced = forced_words(program, &functions);
    let nested: FxHashSet<Class> = forced.into_iter().map(|word| flow.class(word)).collect();
    let mut replacements: FxHashMap<Var, Atom> = FxHashMap::default();
    for &func in functions.iter() {
        for block in program.functions[func].blocks.values_mut() {
            block.statements.retain(|statement| {
                let class = wrapper(statement).map(|(wrapper, _)| flow.class(wrapper));
                let goes = |&class: &Class| !nested.contains(&class) && !flow.is_inspected(class);
                if let (Statement::Let(var, _, args), Some(_)) = (statement, class.filter(goes)) {
                    replacements.insert(*var, args[0]);
                    return false;
                }
                true
            });
        }
    }
    substitute(program, &functions, &replacements);
    !replacements.is_empty()
}

/// Only erasure makes wrappers, so once none is left there is no need to look again.
pub fn has_wrappers(program: &Program, context: &mut Context) -> bool {
    if program.lazy && !context.unwrapped {
        let functions = context.functions(program);
        context.unwrapped = statements(program, &functions).all(|one| wrapper(one).is_none());
    }
    program.lazy && !context.unwrapped
}

/// The variables that are forced or may come to be, the thunks, and what has been taken for a value.
fn forced_words(program: &Program, functions: &[Func]) -> Vec<Var> {
    let contents = statements(program, functions).filter_map(|statement| wrapper(statement)?.1);
    let mut words: Vec<Var> = contents.collect();
    for function in functions.iter().map(|&func| &program.functions[func]) {
        words.extend(function.is_thunk().then_some(function.name));
        for block in function.blocks.values() {
            words.extend(block.exit.forced().and_then(|(word, _)| word.var()));
            words.extend(
                (block.params.iter()).filter(|&&param| program.vars[param].rep != Rep::Any),
            );
        }
    }
    words
}

fn statements<'a>(
    program: &'a Program,
    functions: &'a [Func],
) -> impl Iterator<Item = &'a Statement> {
    let blocks = functions.iter();
    let blocks = blocks.flat_map(|&func| program.functions[func].blocks.values());
    blocks.flat_map(|block| &block.statements)
}

/// The wrapper that a statement makes or opens, and the variable for its contents.
fn wrapper(statement: &Statement) -> Option<(Var, Option<Var>)> {
    match statement {
        Statement::Let(var, Op::Construct(Shape::SUSPENSION), args) => Some((*var, args[0].var())),
        Statement::Let(var, Op::Field(Shape::SUSPENSION, _), args) => {
            Some((args[0].var()?, Some(*var)))
        }
        _ => None,
    }
}
