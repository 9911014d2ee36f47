//! Evaluating a term that a type depends on.
//!
//! In `open (make 2)`, a step of `make 2` changes the type `[| make 2 |]`. FX's rule CS-OPENCONG
//! mends that with a coercion that says "this steps to that". Core has none, since its checker
//! would have to evaluate. So the term is first given a name, wherever a type or a term has it, and
//! all its occurrences then take their steps at once. It is pure and was about to run anyway.
//!
//! ```text
//! (open make 2).read (open make 2).zero    ⟶    let shared = make 2 in (open shared).read (open shared).zero
//! ```

use std::mem::discriminant;

use sheer_core::{Part, Quoted, Term, TermKind};
use sheer_source::{Diagnostic, Span};

use super::context::Focus;
use super::{Reduction, Rule, Stepping, not_covered};
use crate::Outcome;
use crate::inspect::{children, mentions};
use crate::rewrite::{Substitution, map_types, overwrite, relocate};

impl Reduction {
    /// The place on the path of the innermost projected term that the next step would change.
    pub(super) fn projected_around(&self, focus: &Focus) -> Option<usize> {
        use TermKind::{Annotate, Cast, Select, StrongOpen, Unroll};
        // Projected terms are compared up to these steps.
        if let Select { .. } | StrongOpen(_) | Unroll(_) | Annotate { .. } | Cast { .. } =
            self.program[focus.redex()]
        {
            return None;
        }
        let projected = focus
            .path
            .iter()
            .rposition(|&term| self.typing.is_projected(term))?;
        let is_bare = |&term: &Term| !matches!(self.program[term], Annotate { .. } | Cast { .. });
        Some(projected + focus.path[projected..].iter().position(is_bare)?)
    }

    /// Binds the last term of `path` as far out as it can go. Gives the term that is changed.
    pub(super) fn name_projected(&mut self, path: &[Term]) -> Outcome<(Term, Stepping<Rule>)> {
        let (projected, place) = (path[path.len() - 1], self.outermost_scope(path));
        let (scope, span) = (path[place], self.span(projected));
        let is_named =
            matches!(self.program[scope], TermKind::Let { .. }) && place + 2 == path.len();
        if is_named || scope == projected {
            return Err(not_covered(
                "a projection from a term that uses a local type",
                span,
            ));
        }
        let quoted = self.program.quote(projected).expect("the program checks");
        let value = Substitution::default().copy(&mut self.program, projected)?;
        let var = self.program.fresh_var("shared");
        let name = self.program.types.value(var);
        let (form, mut pending) = (discriminant(&self.program[projected]), vec![scope]);
        while let Some(term) = pending.pop() {
            if discriminant(&self.program[term]) == form && self.is_same(term, projected, quoted) {
                self.program.replace(term, TermKind::Var(var));
            }
            map_types(&mut self.program, term, &mut |program, ty| {
                program.types.replace_term(ty, quoted, name)
            });
            pending.extend(children(&self.program, term));
        }
        let body = relocate(&mut self.program, scope);
        let named = self.program.let_in(var, value, body, span);
        overwrite(&mut self.program, scope, named);
        Ok((scope, Ok(Rule::OpenCong)))
    }

    fn is_same(&mut self, term: Term, projected: Term, quoted: Quoted) -> bool {
        self.typing.type_of(term) == self.typing.type_of(projected)
            && self.program.quote(term) == Ok(quoted)
    }

    /// The first place on `path` that is inside all that the last term needs.
    fn outermost_scope(&self, path: &[Term]) -> usize {
        let (around, used) = (
            &path[..path.len() - 1],
            mentions(&self.program, path[path.len() - 1]),
        );
        let is_needed = |&term: &Term| {
            let mut is_needed = false;
            self.program[term].clone().for_each_part(|part| match part {
                Part::BindsTypeVar(var) | Part::Defines(var) => {
                    is_needed |= used.type_vars.contains(var)
                }
                Part::BindsEvidence(name) => is_needed |= used.evidence.contains(name),
                _ => {}
            });
            is_needed
        };
        around
            .iter()
            .rposition(is_needed)
            .map_or(0, |binder| binder + 1)
    }
}

pub fn unquotable(span: Span) -> Diagnostic {
    not_covered("a projection from a value that holds this form", span)
        .with_note("a type may hold no `new`, `exists`, `open [a]`, `witness` or `axiom`")
}

/// A program with projections no longer checks.
pub fn changed_type(refusal: Diagnostic) -> Diagnostic {
    not_covered(
        "this change to a term that a type projects from",
        refusal.span(),
    )
    .with_note(format!("after it, the checker says: {}", refusal.title))
}
