//! The life of a definition: it is extruded towards its binder, and erased when it meets a `new`.
//!
//! ```text
//! new b in let x = (witness [b] (a = Int) in v) in M       EXTRUDE
//! new b in witness [b] (a = Int) in let x = v in M         ...
//! new b in witness [b] (a = Int) in v'                     ERASE-NU-SIGMA1, 2 and 3
//! v'[a/b][Int/a]
//! ```
//!
//! The paper lets definitions move at any time. Here one moves only as far as the next redex needs.

use sheer_core::{CoercionKind, Part, Term, TermKind, Type, TypeVar};

use super::{Reduction, Rule, Stepping, not_covered};
use crate::inspect::mentions;
use crate::rewrite::{Substitution, overwrite};

/// A `witness` or an `axiom` at the head of a result.
#[derive(Clone, Copy)]
pub struct Definition {
    term: Term,
    external: TypeVar,
    /// An axiom has none.
    internal: Option<TypeVar>,
    ty: Type,
    body: Term,
}

impl Reduction {
    /// The definitions with which a term starts, outermost first.
    pub(super) fn definitions(&self, term: Term) -> Vec<Definition> {
        let definition = |term: Term| {
            let (external, internal, ty, body) = match self.program[term] {
                TermKind::Witness {
                    external,
                    internal,
                    ty,
                    body,
                } => (external, Some(internal), ty, body),
                TermKind::Axiom { var, ty, body, .. } => (var, None, ty, body),
                _ => return None,
            };
            Some(Definition {
                term,
                external,
                internal,
                ty,
                body,
            })
        };
        std::iter::successors(definition(term), |outer| definition(outer.body)).collect()
    }

    /// Rule EXTRUDE: the definition `inner`, a child of `outer`, takes its place.
    pub(super) fn extrude(&mut self, outer: Term, inner: Term) -> Rule {
        let body = self.program[inner]
            .erased()
            .expect("a definition is erased");
        let (context, definition) = (
            self.with_child(outer, inner, body),
            self.with_child(inner, body, inner),
        );
        self.program.replace(outer, definition);
        self.program.replace(inner, context);
        Rule::Extrude
    }

    fn with_child(&self, term: Term, old: Term, new: Term) -> TermKind {
        let mut form = self.program[term].clone();
        form.for_each_part(|part| match part {
            Part::Term(child) if *child == old => *child = new,
            _ => {}
        });
        form
    }

    /// Replaces some variables in the right side of a definition. Tells whether it had any.
    fn redefine(&mut self, definition: Definition, vars: &[TypeVar], by: Type) -> bool {
        let pairs: Vec<_> = vars.iter().map(|&var| (var, by)).collect();
        let changed = self.program.types.substitute(definition.ty, &pairs);
        let mut form = self.program[definition.term].clone();
        if let TermKind::Witness { ty, .. } | TermKind::Axiom { ty, .. } = &mut form {
            *ty = changed;
        }
        self.program.replace(definition.term, form);
        changed != definition.ty
    }

    /// One step towards having `inner` outside `outer`.
    fn commute(&mut self, outer: Definition, inner: Definition) -> Rule {
        let names = outer.internal.as_slice();
        if inner.internal.is_none() {
            let external = self.program.types.var(outer.external);
            self.redefine(inner, names, external);
        } else if self.redefine(inner, names, outer.ty) {
            return Rule::SigmaSigma;
        }
        self.extrude(outer.term, inner.term)
    }

    /// The definitions under a `new` or an `exists`, or else a step that brings its own nearer.
    fn own_definition_first(&mut self, binder: Term) -> Result<Vec<Definition>, Rule> {
        let (TermKind::New { vars, body } | TermKind::Exists { vars, body }) =
            &self.program[binder]
        else {
            unreachable!("only these bind a variable that is defined");
        };
        let definitions = self.definitions(*body);
        match definitions
            .iter()
            .position(|definition| definition.external == vars[0])
        {
            Some(place @ 1..) => Err(self.commute(definitions[place - 1], definitions[place])),
            _ => Ok(definitions),
        }
    }

    /// `new b in w`
    pub(super) fn erase(&mut self, new: Term) -> Stepping<Rule> {
        let definitions = match self.own_definition_first(new) {
            Ok(definitions) => definitions,
            Err(rule) => return Ok(rule),
        };
        let own = definitions[0];
        let Some(internal) = own.internal else {
            return self.erase_axiom(new, &definitions);
        };
        let used = mentions(&self.program, own.body).type_vars;
        let (rule, from, to) = if used.contains(&own.external) {
            (
                Rule::EraseNuSigma1,
                own.external,
                self.program.types.var(internal),
            )
        } else if used.contains(&internal) {
            (Rule::EraseNuSigma2, internal, own.ty)
        } else {
            overwrite(&mut self.program, new, own.body);
            return Ok(Rule::EraseNuSigma3);
        };
        Substitution::of_types([(from, to)]).apply(&mut self.program, own.body)?;
        Ok(rule)
    }

    fn erase_axiom(&mut self, new: Term, definitions: &[Definition]) -> Stepping<Rule> {
        let (own, span) = (definitions[0], self.span(new));
        let TermKind::Axiom { evidence, .. } = self.program[own.term] else {
            unreachable!("a definition without an internal name is an axiom");
        };
        let used = mentions(&self.program, own.body);
        let is_used = used.type_vars.contains(&own.external) || used.evidence.contains(&evidence);
        if is_used && self.is_cyclic(definitions) {
            return Err(not_covered(
                "a value that outlives the `new` of its recursive axiom",
                span,
            )
            .into());
        }
        let mut substitution = Substitution::of_types([(own.external, own.ty)]);
        let reflexive = self.program.coercion(CoercionKind::Reflexive(own.ty), span);
        substitution.proofs.insert(evidence, reflexive);
        substitution.apply(&mut self.program, own.body)?;
        overwrite(&mut self.program, new, own.body);
        Ok(Rule::EraseNuAxiom)
    }

    /// Whether the first definition mentions itself, perhaps through the witnesses after it.
    fn is_cyclic(&self, definitions: &[Definition]) -> bool {
        let mut witnesses: Vec<_> = definitions
            .iter()
            .filter(|one| one.internal.is_some())
            .collect();
        let mut pending = self.program.types.free_vars(definitions[0].ty);
        while let Some(var) = pending.pop() {
            if var == definitions[0].external {
                return true;
            }
            for reached in
                witnesses.extract_if(.., |one| one.external == var || one.internal == Some(var))
            {
                pending.extend(self.program.types.free_vars(reached.ty));
            }
        }
        false
    }

    /// `exists b => w` is a value once the only definition left inside is that of `b`.
    pub(super) fn clear_package(&mut self, exists: Term) -> Stepping<Rule> {
        let (own, other) = match self.own_definition_first(exists) {
            Ok(definitions) => (definitions[0], definitions[1]),
            Err(rule) => return Ok(rule),
        };
        let names: Vec<_> = own.internal.into_iter().chain([own.external]).collect();
        if names
            .iter()
            .any(|&name| self.program.types.mentions(other.ty, name))
        {
            if own.internal.and(other.internal).is_none() {
                let what = "an axiom that ties a package's hidden type to one outside it";
                return Err(not_covered(what, self.span(exists)).into());
            }
            self.redefine(other, &names, own.ty);
            return Ok(Rule::SigmaSigma);
        }
        self.extrude(own.term, other.term);
        Ok(self.extrude(exists, own.term))
    }
}
