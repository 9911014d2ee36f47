//! Which programs have rules, and the form in which the rules take them.

use sheer_core::{Operand, Primitive, Program, Purity, Term, TermKind};

use super::not_covered;
use crate::Outcome;
use crate::inspect::{defined, subterms};

/// Refuses the first form that needs a store, a handler or the outside world.
pub fn require(program: &Program) -> Outcome<()> {
    for term in subterms(program, program.body) {
        let (what, place) = match program[term] {
            TermKind::Try { .. } => ("`try`".to_owned(), term),
            TermKind::IfTag { .. } => ("`if ... is`".to_owned(), term),
            TermKind::Tag(tag) => (format!("the exception `#{}`", tag.name()), term),
            TermKind::Foreign(_) => ("`#foreign`".to_owned(), term),
            TermKind::Delay(_) => ("`delay`".to_owned(), term),
            TermKind::Force(_) => ("`force`".to_owned(), term),
            TermKind::Loop { .. } => ("`join rec`".to_owned(), term),
            TermKind::Action { .. } => ("`#action`".to_owned(), term),
            TermKind::Weaken { .. } => ("`weaken`".to_owned(), term),
            TermKind::Primitive(primitive) if !is_covered(primitive) => {
                (format!("the primitive `#{}`", primitive.name()), term)
            }
            TermKind::LetRec { ref bindings, .. } => {
                let mut values = bindings.iter().map(|binding| binding.value);
                match values.find(|&value| !is_function(program, value)) {
                    Some(value) => ("a `let rec` of anything but functions".to_owned(), value),
                    None => continue,
                }
            }
            _ => continue,
        };
        return Err(not_covered(&what, program.span(place)));
    }
    Ok(())
}

fn is_covered(primitive: Primitive) -> bool {
    use Operand::{Bool, Char, Float, Int, Integer, Text};
    use Primitive::{ArgCount, Flush, PrintInt, PrintText};
    let is_base = |operand: Operand| {
        matches!(operand, Int | Float | Bool | Char | Text | Integer) || operand.width().is_some()
    };
    let is_arithmetic = primitive.purity() == Purity::Pure && primitive.operands().all(is_base);
    is_arithmetic || matches!(primitive, PrintInt | PrintText | Flush | ArgCount)
}

fn is_function(program: &Program, value: Term) -> bool {
    matches!(program[program.skip_erased(value)], TermKind::Fun { .. })
        && defined(program, value).is_empty()
}

/// Gives each binder and each type argument a form of its own, as in the papers.
pub fn split_lists(program: &mut Program) {
    let mut pending = subterms(program, program.body);
    while let Some(term) = pending.pop() {
        pending.extend(split(program, term));
    }
}

/// Makes `term` one form around another that has the rest of its list, and gives the inner one.
fn split(program: &mut Program, term: Term) -> Option<Term> {
    use TermKind::*;
    let (mut outer, mut inner) = (program[term].clone(), program[term].clone());
    match (&mut outer, &mut inner) {
        (TypeFun { vars: first, .. }, TypeFun { vars: rest, .. })
        | (New { vars: first, .. }, New { vars: rest, .. })
        | (Exists { vars: first, .. }, Exists { vars: rest, .. })
            if first.len() != 1 =>
        {
            first.truncate(1);
            rest.drain(..first.len());
        }
        (Open { vars: last, .. }, Open { vars: rest, .. }) if last.len() != 1 => {
            *last = Vec::from_iter(rest.pop());
        }
        (
            TypeApply {
                arguments: last, ..
            },
            TypeApply {
                arguments: rest, ..
            },
        ) if last.len() != 1 => {
            *last = Vec::from_iter(rest.pop());
        }
        (
            Pack {
                witnesses: first, ..
            },
            Pack {
                witnesses: rest,
                ty,
                ..
            },
        ) if first.len() != 1 => {
            first.truncate(1);
            rest.drain(..first.len());
            *ty = program.types.instantiate(*ty, first)?;
        }
        _ => return None,
    }
    if has_empty_list(&outer) {
        program.replace(term, program[outer.erased()?].clone());
        return Some(term);
    }
    let inner = program.term(inner, program.span(term));
    outer.for_each_part(|part| {
        if let sheer_core::Part::Term(child) = part {
            *child = inner;
        }
    });
    program.replace(term, outer);
    Some(inner)
}

fn has_empty_list(kind: &TermKind) -> bool {
    use TermKind::*;
    match kind {
        TypeFun { vars, .. } | New { vars, .. } | Exists { vars, .. } | Open { vars, .. } => {
            vars.is_empty()
        }
        TypeApply {
            arguments: types, ..
        }
        | Pack {
            witnesses: types, ..
        } => types.is_empty(),
        _ => false,
    }
}
