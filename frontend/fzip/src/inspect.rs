//! Questions about terms.

use rustc_hash::FxHashSet;
use sheer_core::{CoercionKind, Evidence, Part, Program, Term, TermKind, Type, TypeVar};

pub fn children(program: &Program, term: Term) -> Vec<Term> {
    let mut children = Vec::new();
    program[term].for_each_child(|child| children.push(child));
    children
}

/// `term` and every term inside it, each before its parts, in the order written.
pub fn subterms(program: &Program, term: Term) -> Vec<Term> {
    let (mut found, mut pending) = (Vec::new(), vec![term]);
    while let Some(term) = pending.pop() {
        found.push(term);
        pending.extend(children(program, term).into_iter().rev());
    }
    found
}

/// The type variables and equalities that a term uses, bound inside it or not.
#[derive(Default)]
pub struct Mentions {
    pub type_vars: FxHashSet<TypeVar>,
    pub evidence: FxHashSet<Evidence>,
}

pub fn mentions(program: &Program, term: Term) -> Mentions {
    let (mut found, mut coercions) = (Mentions::default(), Vec::new());
    let mut types = FxHashSet::default();
    let mut note = |part: Part, coercions: &mut Vec<_>| match part {
        Part::Type(ty) => _ = types.insert(*ty),
        Part::Coercion(coercion) => coercions.push(*coercion),
        _ => {}
    };
    for term in subterms(program, term) {
        (program[term].clone()).for_each_part(|part| note(part, &mut coercions));
    }
    let mut seen = FxHashSet::default();
    while let Some(coercion) = coercions.pop() {
        match program[coercion].clone() {
            _ if !seen.insert(coercion) => {}
            CoercionKind::Evidence(evidence) => _ = found.evidence.insert(evidence),
            mut other => other.for_each_part(|part| note(part, &mut coercions)),
        }
    }
    found.type_vars = (types.into_iter().flat_map(|ty| program.types.free_vars(ty))).collect();
    found
}

/// The variables that a term defines and does not bind, in the order of their first definitions.
pub fn defined(program: &Program, term: Term) -> Vec<TypeVar> {
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    for term in subterms(program, term) {
        program[term].clone().for_each_part(|part| match part {
            Part::BindsTypeVar(var) => _ = seen.insert(*var),
            Part::Defines(var) if seen.insert(*var) => found.push(*var),
            _ => {}
        });
    }
    found
}

/// A row of applications, taken apart.
pub struct Spine {
    pub head: Term,
    pub types: Vec<Type>,
    pub arguments: Vec<Term>,
}

pub fn spine(program: &Program, mut head: Term) -> Spine {
    let (mut types, mut arguments) = (Vec::new(), Vec::new());
    loop {
        head = match program[head] {
            TermKind::Apply { function, argument } => {
                arguments.push(argument);
                function
            }
            TermKind::TypeApply {
                function,
                arguments: ref given,
            } => {
                types.extend(given.iter().rev());
                function
            }
            _ => break,
        };
    }
    types.reverse();
    arguments.reverse();
    Spine {
        head,
        types,
        arguments,
    }
}

/// Whether `term` is a constructor, or a primitive that still lacks arguments. Applying those
/// does nothing but collect the arguments.
pub fn only_collects(program: &Program, term: Term) -> bool {
    let spine = spine(program, term);
    match program[spine.head] {
        TermKind::Constructor { .. } => true,
        TermKind::Primitive(primitive) => spine.arguments.len() < primitive.arity(),
        _ => false,
    }
}
