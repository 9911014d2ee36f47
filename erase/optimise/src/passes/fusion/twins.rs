//! A consumer that returns a cell needs the real rest of the list, and not a function of its state.
//!
//! So each thunk and function inside the copy of the producer gets a *twin*, which is left as it was.
//! The twins take over where the consumer lets go, and may be fused in their turn.
//!
//! ```text
//! from'(i, n): define k(m): from'(i + 1, m)     step(n, x, k, rest): if x < n then k(n)
//!              define t: from(i + 1)                                 else return Cons(x, rest)
//!              step(n, i, k, t)
//! ```

use super::Facts;
use super::producer::Producer;
use crate::rewrite::{Renaming, copy, substitute, total_size};
use rustc_hash::FxHashMap;
use sheer_ir::{Atom, Func, Program, Statement, Var};

fn inner(producer: &Producer) -> impl Iterator<Item = Func> {
    let members = producer.members.iter().copied();
    members.filter(|member| !producer.roots.contains(member))
}

/// The size of the twins, unless they would need a cell or a parameter that fusion takes away.
pub fn size(facts: &Facts, program: &Program, producer: &Producer) -> Option<usize> {
    let is_only_returned = |(&cell, &link): (&Var, &usize)| {
        let rest = facts
            .constructions
            .get(cell.into())
            .and_then(|made| made.fields[link].var());
        !facts.census.is_captured(cell)
            && rest.is_none_or(|rest| !producer.cells.contains_key(&rest))
    };
    (producer.params.is_empty() && producer.cells.iter().all(is_only_returned))
        .then(|| inner(producer).map(|one| total_size(program, one)).sum())
}

/// Defines each twin beside its member in a fresh copy. Returns them by the names in that copy.
pub fn define(
    facts: &Facts,
    program: &mut Program,
    producer: &Producer,
    renaming: &Renaming,
) -> FxHashMap<Var, Atom> {
    let twin = |member| (member, copy(program, renaming.func(member)));
    let twins: Vec<(Func, Func)> = inner(producer).map(twin).collect();
    let name = |func: Func| program.functions[func].name;
    let names = twins
        .iter()
        .map(|&(member, twin)| (name(renaming.func(member)), name(twin).into()));
    let names = names.collect();
    for (member, twin) in twins {
        substitute(program, &program.nested_from(twin), &names);
        let (owner, label) = facts.occurrences.definitions[member];
        for statement in &mut program.functions[renaming.func(owner)].blocks[label].statements {
            if let Statement::Functions(group) = statement
                && group.contains(&renaming.func(member))
            {
                group.push(twin);
            }
        }
    }
    names
}
