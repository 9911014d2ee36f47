//! The first pass towards System F: let-expansion, as in the paper's Fig. 16.
//!
//! Afterwards a term that opens or witnesses an outer variable is in tail position or is the whole
//! right side of a `let`. It is an `open [a]` or a branching form, whose operand defines nothing,
//! or a `witness` or an `exists`. Unlike the paper's rules, these keep the order of evaluation.
//!
//! ```text
//! f (g x) (open [a] p)    ⟶    let y = f (g x) in let z = open [a] p in y z
//! ```

use sheer_core::{Part, Program, Term, TermKind, Typing};
use sheer_source::with_stack;

use super::defining::Defining;
use super::no_system_f;
use crate::Outcome;
use crate::inspect::{children, only_collects, subterms};
use crate::rewrite::{inline_join, overwrite, relocate};

pub fn flatten(program: &mut Program) -> Outcome<()> {
    // A join point would need a parameter for each type that is opened on the way to it.
    let defining = Defining::of(program);
    for term in subterms(program, program.body).into_iter().rev() {
        if defining.contains(term) {
            inline_join(program, term)?;
        }
    }
    let (body, defining) = (program.body, Defining::of(program));
    let typing = Typing::of(program)?;
    Hoister {
        program,
        defining,
        typing,
    }
    .block(body)
}

struct Hoister<'a> {
    program: &'a mut Program,
    defining: Defining,
    typing: Typing,
}

/// Binding forms, outermost first, each still to be given its body.
pub type Prefixes = Vec<Term>;

/// Makes `body` the body of the last of `prefixes`, and so on outwards.
pub fn enclose(program: &mut Program, prefixes: Prefixes, body: Term) -> Term {
    prefixes.into_iter().rfold(body, |inner, prefix| {
        let mut form = program[prefix].clone();
        if let Some(body) = body_of(&mut form) {
            *body = inner;
        }
        program.term(form, program.span(prefix))
    })
}

pub fn body_of(form: &mut TermKind) -> Option<&mut Term> {
    use TermKind::{Axiom, Let, LetRec, New, Unpack};
    match form {
        Let { body, .. }
        | LetRec { body, .. }
        | Unpack { body, .. }
        | New { body, .. }
        | Axiom { body, .. } => Some(body),
        _ => None,
    }
}

impl Hoister<'_> {
    /// Flattens a term in place. Nothing leaves it.
    fn block(&mut self, term: Term) -> Outcome<()> {
        let mut prefixes = Vec::new();
        let last = with_stack(|| self.sequence(term, &mut prefixes))?;
        let last = relocate(self.program, last);
        let whole = enclose(self.program, prefixes, last);
        overwrite(self.program, term, whole);
        Ok(())
    }

    /// Moves the binding forms of a term to `prefixes`, and gives the rest.
    fn sequence(&mut self, mut term: Term, prefixes: &mut Prefixes) -> Outcome<Term> {
        while let Some(&mut body) = body_of(&mut self.program[term].clone()) {
            match self.program[term].clone() {
                TermKind::Let { value, .. }
                    if self.defining.contains(body) && self.may_be_early(value) =>
                {
                    self.hoist(value, prefixes)?
                }
                TermKind::Let { value, .. } => self.right_side(value, prefixes)?,
                TermKind::Unpack { package, .. } => self.operand(package, prefixes)?,
                TermKind::LetRec { bindings, .. } => {
                    let values: Vec<_> = bindings.iter().map(|binding| binding.value).collect();
                    self.closed(&values, "a `let rec`")?;
                }
                _ => {}
            }
            prefixes.push(term);
            term = body;
        }
        self.form(term, prefixes).map(|()| term)
    }

    fn form(&mut self, term: Term, prefixes: &mut Prefixes) -> Outcome<()> {
        use TermKind::*;
        let parts = children(self.program, term);
        let operands = match self.program[term] {
            _ if !self.defining.contains(term) => 0,
            Witness { .. } | Exists { .. } => 0,
            If { .. } | Match { .. } | Switch { .. } => 1,
            IfTag { .. } => 2,
            Try { .. } => return self.closed(&parts, "a `try`"),
            _ => parts.len(),
        };
        let (operands, blocks) = parts.split_at(operands);
        let last = operands
            .iter()
            .rposition(|&operand| self.defining.contains(operand));
        for (index, &operand) in operands.iter().enumerate() {
            match last {
                Some(last) if index < last => self.finish(operand, prefixes)?,
                _ => self.operand(operand, prefixes)?,
            }
        }
        blocks.iter().try_for_each(|&block| self.block(block))
    }

    /// Parts out of which no binding can move.
    fn closed(&mut self, parts: &[Term], what: &str) -> Outcome<()> {
        if let Some(&part) = parts.iter().find(|&&part| self.defining.contains(part)) {
            let why = format!("it defines a type inside {what}, for use outside");
            return Err(no_system_f(&why, self.program.span(part)));
        }
        parts.iter().try_for_each(|&part| self.block(part))
    }

    fn right_side(&mut self, value: Term, prefixes: &mut Prefixes) -> Outcome<()> {
        match self.defining.contains(value) {
            true => self.hoist(value, prefixes),
            false => self.block(value),
        }
    }

    /// Whether a term starts with bindings, and its result may have to be made polymorphic. That
    /// needs a pure term, so the bindings had better leave it.
    fn may_be_early(&self, term: Term) -> bool {
        let (ty, mut last) = (self.typing.type_of(term), term);
        while let Some(&mut body) = body_of(&mut self.program[last].clone()) {
            last = body;
        }
        let is_witnessed = |var| self.defining.witnessed.contains(var);
        last != term
            && self.typing.type_of(last) == ty
            && self.program.types.free_vars(ty).iter().any(is_witnessed)
    }

    fn hoist(&mut self, value: Term, prefixes: &mut Prefixes) -> Outcome<()> {
        let first = prefixes.len();
        let rest = with_stack(|| self.sequence(value, prefixes))?;
        if let Some(prefix) = prefixes[first..]
            .iter_mut()
            .find(|prefix| **prefix == value)
        {
            *prefix = relocate(self.program, value);
        }
        overwrite(self.program, value, rest);
        Ok(())
    }

    /// Leaves an operand that defines nothing.
    fn operand(&mut self, operand: Term, prefixes: &mut Prefixes) -> Outcome<()> {
        let defines = self.defining.contains(operand);
        self.right_side(operand, prefixes)?;
        if defines && self.still_defines(operand) {
            self.name(operand, prefixes);
        }
        Ok(())
    }

    /// Whether a flattened term has kept a definition.
    fn still_defines(&self, term: Term) -> bool {
        use TermKind::*;
        matches!(
            self.program[term],
            Open { .. }
                | Witness { .. }
                | Exists { .. }
                | If { .. }
                | Match { .. }
                | Switch { .. }
                | IfTag { .. }
        )
    }

    /// Leaves an operand that does nothing, since a later one will now run before it.
    fn finish(&mut self, operand: Term, prefixes: &mut Prefixes) -> Outcome<()> {
        match self.may_be_early(operand) {
            true => self.hoist(operand, prefixes)?,
            false => self.operand(operand, prefixes)?,
        }
        self.evaluate(operand, prefixes);
        Ok(())
    }

    fn evaluate(&mut self, term: Term, prefixes: &mut Prefixes) {
        use TermKind::*;
        let only_builds = match self.program[term] {
            Var(_) | Literal(_) | Primitive(_) | Tag(_) | Constructor { .. } | Fun { .. } => return,
            Record(_) | Select { .. } | TypeApply { .. } | Annotate { .. } => true,
            Apply { .. } => only_collects(self.program, term),
            _ => false,
        };
        if !only_builds {
            return self.name(term, prefixes);
        }
        self.program[term].clone().for_each_part(|part| {
            if let Part::Term(part) = part {
                with_stack(|| self.evaluate(*part, prefixes));
            }
        });
    }

    fn name(&mut self, term: Term, prefixes: &mut Prefixes) {
        let (var, value) = (self.program.fresh_var("y"), relocate(self.program, term));
        prefixes.push(
            self.program
                .let_in(var, value, term, self.program.span(term)),
        );
        self.program.replace(term, TermKind::Var(var));
    }
}
