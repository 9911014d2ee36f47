//! A fallback on the way to System F: giving up abstraction.
//!
//! A variable with just one `witness` has the same definition on every run. If that definition makes
//! sense where the variable is bound, it can replace the variable everywhere. This helps where no
//! package could be made: in a `let rec`, in a `try`, or after an impure early use.

use rustc_hash::FxHashMap;
use sheer_core::{Part, Program, Term, TermKind, Type, TypeVar, Typing};

use super::names::Names;
use crate::Outcome;
use crate::inspect::subterms;
use crate::rewrite::{map_types, overwrite, substitute};

pub fn reveal_witnesses(program: &mut Program) -> Outcome<()> {
    let (typing, terms) = (Typing::of(program)?, subterms(program, program.body));
    let names = Names {
        equations: equations(program, &terms),
        ..Names::default()
    };
    let is_revealed = |var: &TypeVar| names.equations.contains_key(var);
    for term in terms.into_iter().rev() {
        map_types(program, term, &mut |program, ty| names.expand(program, ty));
        let span = program.span(term);
        let replacement = match program[term].clone() {
            TermKind::Witness { external, body, .. } if is_revealed(&external) => body,
            TermKind::New { mut vars, body } => {
                vars.retain(|var| !is_revealed(var));
                program.new_in(&vars, body, span)
            }
            TermKind::Exists { vars, body } if vars.iter().any(is_revealed) => {
                let ty = names.expand(program, typing.type_of(term));
                let witnesses = program.types.vars(&vars).into_iter();
                let witnesses: Vec<_> = witnesses.map(|ty| names.expand(program, ty)).collect();
                let package = program.pack(&witnesses, body, ty, span);
                let rest: Vec<_> = vars.into_iter().filter(|var| !is_revealed(var)).collect();
                program.new_in(&rest, package, span)
            }
            _ => continue,
        };
        overwrite(program, term, replacement);
    }
    Ok(())
}

/// The definition of each variable that can be replaced, and of its internal name.
fn equations(program: &mut Program, terms: &[Term]) -> FxHashMap<TypeVar, Type> {
    let mut places: FxHashMap<TypeVar, usize> = FxHashMap::default();
    let (mut definitions, mut externals) = (FxHashMap::<_, usize>::default(), FxHashMap::default());
    let mut place = 0;
    for (index, &term) in terms.iter().enumerate() {
        let is_new = |term: Term| matches!(program[term], TermKind::New { .. });
        // The variables of a run of `new`s may be defined in terms of each other.
        place += usize::from(index == 0 || !(is_new(term) && is_new(terms[index - 1])));
        program[term].clone().for_each_part(|part| match part {
            Part::BindsTypeVar(var) => _ = places.insert(*var, place),
            Part::Defines(var) => *definitions.entry(*var).or_default() += 1,
            _ => {}
        });
        if let TermKind::Witness {
            external, internal, ..
        } = program[term]
        {
            externals.insert(internal, program.types.var(external));
        }
    }
    let mut equations = FxHashMap::default();
    for &term in terms {
        if let TermKind::Witness {
            external,
            internal,
            ty,
            ..
        } = program[term]
        {
            let ty = substitute(program, ty, |var| externals.get(&var).copied());
            let is_in_scope = program.types.free_values(ty).is_empty()
                && program
                    .types
                    .free_vars(ty)
                    .iter()
                    .all(|var| places[var] <= places[&external]);
            if definitions[&external] == 1 && is_in_scope {
                equations.extend([(external, ty), (internal, ty)]);
            }
        }
    }
    equations
}
