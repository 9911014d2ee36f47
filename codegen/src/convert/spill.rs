//! Spilling the long live ranges of a huge function to an array.
//!
//! A function that makes thousands of values and uses them all at its end, as a long list literal
//! does, would have stack maps that grow with the square of its length.
//!
//! ```text
//! call g(1) -> b1(x); ...                   spilled = make_words(n, _); call g(1) -> b1(x)
//! b9000: new Cons(x, rest)                  b1: set_word(spilled, 0, x); ...
//!                                           b9000: y = get_word(spilled, 0); new Cons(y, rest)
//! ```

use super::Output;
use crate::flat::{Function, Instruction};
use rustc_hash::FxHashMap;
use sheer_ir::{Atom, Element, Label, Op, Rep, Var};
use std::mem;

/// A function is left alone unless the lifetimes of its variables, in statements, add up to more.
const MAX_TOTAL: usize = 1 << 20;
/// A variable that lives longer is spilled.
const MAX_LIFETIME: usize = 200;

pub fn spill_long_live_ranges(output: &mut Output) {
    for func in output.program.functions.keys() {
        let lifetimes = lifetimes(&output.program.functions[func]);
        if lifetimes
            .iter()
            .map(|(_, statements)| statements)
            .sum::<usize>()
            > MAX_TOTAL
        {
            let long = lifetimes
                .into_iter()
                .filter(|&(_, statements)| statements > MAX_LIFETIME);
            let mut function = output.program.functions[func].take();
            Spiller::new(output, long.map(|(var, _)| var)).rewrite(&mut function);
            output.program.functions[func] = function;
        }
    }
}

/// Each variable, and how many statements stand between its binding and its last use.
fn lifetimes(function: &Function) -> Vec<(Var, usize)> {
    let (mut births, mut lifetimes, mut now) = (FxHashMap::default(), Vec::new(), 0);
    let mut statement = |bound: &mut dyn Iterator<Item = Var>,
                         used: &mut dyn Iterator<Item = Atom>| {
        now += 1;
        for var in bound {
            births.insert(var, (lifetimes.len(), now));
            lifetimes.push((var, 0));
        }
        for &(index, birth) in used.filter_map(|atom| births.get(&atom.var()?)) {
            lifetimes[index].1 = now - birth;
        }
    };
    for block in function.blocks.values() {
        statement(&mut block.params.iter().copied(), &mut None.into_iter());
        for instruction in &block.statements {
            statement(
                &mut instruction.results(),
                &mut instruction.operands().into_iter(),
            );
        }
        statement(&mut None.into_iter(), &mut block.exit.operands());
    }
    lifetimes
}

struct Spiller<'a> {
    output: &'a mut Output,
    /// The arrays of words, of floats and of raw bits, with their lengths.
    arrays: [(Element, Var, i64); 3],
    places: FxHashMap<Var, (Element, [Atom; 2])>,
    statements: Vec<Instruction>,
}

impl<'a> Spiller<'a> {
    fn new(output: &'a mut Output, vars: impl Iterator<Item = Var>) -> Self {
        let mut arrays = [Element::Word, Element::Float, Element::Bits]
            .map(|element| (element, output.fresh("spilled", Rep::Pointer), 0));
        let place = |var: Var| {
            let rep = output.program.source.vars[var].rep;
            let raw = arrays.iter().position(|array| array.0.rep() == rep);
            let (element, array, length) = &mut arrays[raw.unwrap_or(0)];
            *length += 1;
            (var, (*element, [Atom::Var(*array), Atom::Int(*length - 1)]))
        };
        let places = vars.map(place).collect();
        Self {
            output,
            arrays,
            places,
            statements: Vec::new(),
        }
    }

    fn rewrite(mut self, function: &mut Function) {
        for (label, block) in &mut function.blocks {
            for (element, array, length) in
                self.arrays.into_iter().filter(|_| label == Label::ENTRY)
            {
                self.statements.push(Instruction::Compute(
                    array,
                    Op::MakeArray(element),
                    [Atom::Int(length), element.rep().filler()].into(),
                ));
            }
            block.params.iter().for_each(|&param| self.store(param));
            for mut statement in mem::take(&mut block.statements) {
                let mut bound: Vec<Var> = statement.results().collect();
                bound.sort_unstable();
                statement.for_each_operand_mut(|atom| self.load(atom, &bound));
                self.statements.push(statement);
                bound.into_iter().for_each(|var| self.store(var));
            }
            block
                .exit
                .operands_mut()
                .for_each(|atom| self.load(atom, &[]));
            block.statements = mem::take(&mut self.statements);
        }
    }

    fn store(&mut self, var: Var) {
        if let Some(&(element, [array, index])) = self.places.get(&var) {
            let (nothing, args) = (self.output.fresh("_", Rep::Int), [array, index, var.into()]);
            self.statements.push(Instruction::Compute(
                nothing,
                Op::Set(element),
                args[..].into(),
            ));
        }
    }

    /// Objects that are made together may hold each other, before any of them is stored.
    fn load(&mut self, atom: &mut Atom, being_bound: &[Var]) {
        if let Some(var) = atom
            .var()
            .filter(|var| being_bound.binary_search(var).is_err())
            && let Some(&(element, args)) = self.places.get(&var)
        {
            let copy = self.output.program.source.var_like(var);
            self.statements
                .push(Instruction::Compute(copy, Op::Get(element), args.into()));
            *atom = copy.into();
        }
    }
}
