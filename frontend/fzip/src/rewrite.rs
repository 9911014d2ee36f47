//! Substitution in terms, and copying.
//!
//! Core's terms form a tree and its variables have one binder each. So a substitution works in
//! place, and what it puts in is a copy with fresh binders, which cannot be captured.

use rustc_hash::FxHashMap;
use sheer_core::{
    Checked, Coercion, CoercionKind, Evidence, JoinPoint, Kind, Part, Program, Term, TermKind,
    Type, TypeNode, TypeVar, Var,
};
use sheer_source::{Diagnostic, Span, with_stack};

use crate::Outcome;
use crate::inspect::subterms;

/// How many terms one substitution may copy.
const MOST_COPIED: isize = 1 << 20;

#[derive(Default)]
pub struct Substitution {
    pub types: FxHashMap<TypeVar, Type>,
    pub values: FxHashMap<Var, Term>,
    pub proofs: FxHashMap<Evidence, Coercion>,
    points: FxHashMap<JoinPoint, JoinPoint>,
    copied: isize,
    /// A value that a type needed, and that no type may contain.
    unquotable: Option<Term>,
}

impl Substitution {
    pub fn of_types(pairs: impl IntoIterator<Item = (TypeVar, Type)>) -> Substitution {
        Substitution {
            types: pairs.into_iter().collect(),
            ..Substitution::default()
        }
    }

    pub fn of_values(pairs: impl IntoIterator<Item = (Var, Term)>) -> Substitution {
        Substitution {
            values: pairs.into_iter().collect(),
            ..Substitution::default()
        }
    }

    /// Changes `term` in place.
    pub fn apply(mut self, program: &mut Program, term: Term) -> Outcome<Term> {
        for term in subterms(program, term) {
            let mut kind = program[term].clone();
            if let Some(value) = self.value(program, &kind) {
                kind = program[value].clone();
            } else {
                kind.for_each_part(|part| self.change(program, part));
            }
            program.replace(term, kind);
        }
        self.verdict(program, term)
    }

    /// A changed copy of `term`.
    pub fn copy(mut self, program: &mut Program, term: Term) -> Outcome<Term> {
        let copy = self.duplicate(program, term);
        self.verdict(program, copy)
    }

    fn verdict(self, program: &Program, term: Term) -> Outcome<Term> {
        if self.copied > MOST_COPIED {
            let title = format!("the program has grown by more than {MOST_COPIED} terms at once");
            return Err(Diagnostic::error(title).at(program.span(term)));
        }
        match self.unquotable {
            Some(part) => Err(crate::step::unquotable(program.span(part))),
            None => Ok(term),
        }
    }

    /// A copy of what replaces a term of this form, if it is one of the variables.
    fn value(&mut self, program: &mut Program, kind: &TermKind) -> Option<Term> {
        let TermKind::Var(var) = kind else {
            return None;
        };
        let mut plain = Substitution {
            copied: self.copied,
            ..Substitution::default()
        };
        let copy = plain.duplicate(program, *self.values.get(var)?);
        self.copied = plain.copied;
        Some(copy)
    }

    fn duplicate(&mut self, program: &mut Program, term: Term) -> Term {
        self.copied += 1;
        if self.copied > MOST_COPIED {
            return term;
        }
        let mut kind = program[term].clone();
        if let Some(value) = self.value(program, &kind) {
            return value;
        }
        // A type variable or an equality may have another binder after this one.
        let (mut types, mut proofs) = (Vec::new(), Vec::new());
        kind.for_each_part(|part| match part {
            Part::Term(term) => *term = with_stack(|| self.duplicate(program, *term)),
            Part::BindsTypeVar(var) => types.push(self.rename_type_var(program, var)),
            Part::BindsEvidence(name) => proofs.push(self.rename_evidence(program, name)),
            Part::BindsVar(var) => {
                let spelling = program.var_name(*var).to_owned();
                let fresh = program.fresh_var(&spelling);
                self.values.insert(*var, program.var(fresh, Span::NONE));
                *var = fresh;
            }
            Part::BindsJoinPoint(point) => {
                let spelling = program.join_point_name(*point).to_owned();
                let fresh = program.fresh_join_point(&spelling);
                self.points.insert(*point, fresh);
                *point = fresh;
            }
            other => self.change(program, other),
        });
        for (var, hidden) in types.into_iter().rev() {
            self.types.extend(hidden.map(|hidden| (var, hidden)));
        }
        for (name, hidden) in proofs.into_iter().rev() {
            self.proofs.extend(hidden.map(|hidden| (name, hidden)));
        }
        program.term(kind, program.span(term))
    }

    fn rename_type_var(
        &mut self,
        program: &mut Program,
        var: &mut TypeVar,
    ) -> (TypeVar, Option<Type>) {
        let (old, types) = (*var, &mut program.types);
        *var = types.fresh_var(types.var_name(old), types.var_kind(old));
        (old, self.types.insert(old, types.var(*var)))
    }

    fn rename_evidence(
        &mut self,
        program: &mut Program,
        name: &mut Evidence,
    ) -> (Evidence, Option<Coercion>) {
        let old = *name;
        let spelling = program.evidence_name(old).to_owned();
        *name = program.fresh_evidence(&spelling);
        let proof = program.coercion(CoercionKind::Evidence(*name), Span::NONE);
        (old, self.proofs.insert(old, proof))
    }

    fn change(&mut self, program: &mut Program, part: Part) {
        match part {
            Part::Type(ty) => *ty = self.ty(program, *ty),
            Part::Coercion(coercion) => {
                let proofs = std::mem::take(&mut self.proofs);
                let mut change = |program: &mut Program, ty| self.ty(program, ty);
                *coercion = map_coercion(program, *coercion, &proofs, &mut change);
                self.proofs = proofs;
            }
            Part::Target(point) => *point = *self.points.get(point).unwrap_or(point),
            Part::Defines(var) => {
                if let Some(&TypeNode::Var(other)) =
                    self.types.get(var).map(|&ty| &program.types[ty])
                {
                    *var = other;
                }
            }
            _ => {}
        }
    }

    fn ty(&mut self, program: &mut Program, ty: Type) -> Type {
        let values = program.types.free_values(ty);
        let mut ty = substitute(program, ty, |var| self.types.get(&var).copied());
        for var in values {
            match self.values.get(&var).map(|&value| program.quote(value)) {
                Some(Ok(value)) => ty = program.types.substitute_term(ty, var, value),
                Some(Err(part)) => self.unquotable = Some(part),
                None => {}
            }
        }
        ty
    }
}

/// The program with one binder for each type variable and equality, so that scopes may grow.
pub fn with_fresh_binders(checked: &Checked) -> Program {
    let mut program = checked.program().clone();
    let mut unlimited = Substitution {
        copied: isize::MIN,
        ..Substitution::default()
    };
    program.body = unlimited.duplicate(&mut program, checked.program().body);
    program
}

/// `ty` with each variable for which `meaning` has a type replaced by that.
pub fn substitute(
    program: &mut Program,
    ty: Type,
    meaning: impl Fn(TypeVar) -> Option<Type>,
) -> Type {
    let vars = program.types.free_vars(ty).into_iter();
    let pairs: Vec<_> = vars.filter_map(|var| Some((var, meaning(var)?))).collect();
    program.types.substitute(ty, &pairs)
}

/// A coercion with `proofs` for some equalities, and each type changed. It keeps its sharing.
pub fn map_coercion(
    program: &mut Program,
    coercion: Coercion,
    proofs: &FxHashMap<Evidence, Coercion>,
    change: &mut dyn FnMut(&mut Program, Type) -> Type,
) -> Coercion {
    let (mut parts, mut pending) = (std::collections::BTreeMap::new(), vec![coercion]);
    while let Some(part) = pending.pop() {
        if parts.insert(part, part).is_none() {
            program[part].clone().for_each_part(|inner| {
                if let Part::Coercion(inner) = inner {
                    pending.push(*inner);
                }
            });
        }
    }
    // A coercion is made after its parts.
    for old in parts.keys().copied().collect::<Vec<_>>() {
        let (mut kind, mut is_changed) = (program[old].clone(), false);
        kind.for_each_part(|part| match part {
            Part::Type(ty) => is_changed |= std::mem::replace(ty, change(program, *ty)) != *ty,
            Part::Coercion(inner) => is_changed |= std::mem::replace(inner, parts[inner]) != *inner,
            _ => {}
        });
        let new = match kind {
            CoercionKind::Evidence(name) => *proofs.get(&name).unwrap_or(&old),
            _ if is_changed => program.coercion(kind, Span::NONE),
            _ => old,
        };
        parts.insert(old, new);
    }
    parts[&coercion]
}

/// Changes every type in the form of one term, its coercions included.
pub fn map_types(
    program: &mut Program,
    term: Term,
    change: &mut dyn FnMut(&mut Program, Type) -> Type,
) {
    let mut kind = program[term].clone();
    kind.for_each_part(|part| match part {
        Part::Type(ty) => *ty = change(program, *ty),
        Part::Coercion(proof) => {
            *proof = map_coercion(program, *proof, &FxHashMap::default(), change)
        }
        _ => {}
    });
    program.replace(term, kind);
}

/// Puts `replacement`, which nothing else may use, in the place of `term`.
pub fn overwrite(program: &mut Program, term: Term, replacement: Term) {
    program.replace(term, program[replacement].clone());
}

/// Frees the place of `term`, by moving it to a new one.
pub fn relocate(program: &mut Program, term: Term) -> Term {
    program.term(program[term].clone(), program.span(term))
}

/// Some type of a kind.
pub fn any_type(program: &mut Program, kind: Kind) -> Type {
    program.types.arbitrary(kind, program.names.intern("a"))
}

/// Replaces a `join` by its scope, with a copy of the join point's body for each jump.
pub fn inline_join(program: &mut Program, term: Term) -> Outcome<()> {
    let TermKind::Join { definition, scope } = program[term].clone() else {
        return Ok(());
    };
    for jump in subterms(program, scope) {
        if let TermKind::Jump {
            point,
            types,
            arguments,
        } = program[jump].clone()
            && point == definition.point
        {
            let span = program.span(jump);
            let mut substitution =
                Substitution::of_types(definition.type_params.iter().copied().zip(types));
            let mut bindings = Vec::new();
            for (&(param, _), argument) in definition.params.iter().zip(arguments) {
                let spelling = program.var_name(param).to_owned();
                let var = program.fresh_var(&spelling);
                substitution.values.insert(param, program.var(var, span));
                bindings.push((var, argument));
            }
            let body = substitution.copy(program, definition.body)?;
            let body = (bindings.into_iter()).rfold(body, |body, (var, value)| {
                program.let_in(var, value, body, span)
            });
            overwrite(program, jump, body);
        }
    }
    overwrite(program, term, scope);
    Ok(())
}
