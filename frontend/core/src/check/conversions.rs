//! The erased forms that change a term's type without a coercion.

use rustc_hash::FxHashSet;
use sheer_source::{Diagnostic, Span};

use super::errors::require_pure;
use super::{Checker, Checking};
use crate::{Kind, Term, Type, TypeNode, Types};

impl Checker {
    /// Montagu and Rémy's rule COERCE: an annotation sees through the enclosing witnesses. It also
    /// converts between a dependent record type and what that says of one pure record.
    pub(super) fn annotate(&mut self, value: Term, ty: Type, span: Span) -> Checking<Type> {
        let ty = self.written_at(Kind::TYPE, ty, span)?;
        let (found, effect) = self.observe(|checker| checker.infer_tail(value))?;
        if found == ty {
            return Ok(ty);
        }
        let mut sides = [self.reveal(ty), self.reveal(found)];
        if sides[0] != sides[1] {
            for side in &mut sides {
                if let TypeNode::DependentRecord(fields) = self.program.types[*side] {
                    require_pure(
                        effect,
                        "a record that takes or loses a dependent type",
                        span,
                    )?;
                    let record = self.quote(value)?;
                    let fields = self.program.types.instantiate_term(fields, record);
                    *side = self.reveal(fields);
                }
            }
        }
        self.same_type(value, sides[0], sides[1]).map(|()| ty)
    }

    pub(super) fn roll(&mut self, value: Term, ty: Type, span: Span) -> Checking<Type> {
        let ty = self.written_at(Kind::TYPE, ty, span)?;
        let Some(unfolded) = self.unfold(ty) else {
            let ty = self.program.show_type(ty);
            let title = format!("`roll` needs a `rec` type or a `newtype`, not `{ty}`");
            return Err(Diagnostic::error(title).at(span));
        };
        self.expect(value, unfolded).map(|()| ty)
    }

    pub(super) fn unroll(&mut self, value: Term) -> Checking<Type> {
        let ty = self.infer(value)?;
        self.unfold(ty)
            .ok_or_else(|| self.wrong_shape(value, "a `rec` type or a `newtype`", ty))
    }

    fn unfold(&mut self, ty: Type) -> Option<Type> {
        let types = &mut self.program.types;
        let (head, arguments) = types.spine(ty);
        match types[head] {
            TypeNode::Data(data) => {
                Some(types.apply(self.families.representations[data]?, &arguments))
            }
            _ => types.unfold(ty),
        }
    }

    pub(super) fn weaken(&mut self, value: Term, ty: Type, span: Span) -> Checking<Type> {
        let ty = self.written_at(Kind::TYPE, ty, span)?;
        let found = self.infer(value)?;
        if !is_weakening(&self.program.types, found, ty) {
            let error = self.mismatch(span, ty, found);
            return Err(error.with_note("`weaken` can only forget that an arrow is pure"));
        }
        Ok(ty)
    }
}

/// Whether `to` is `from` with some promises of purity forgotten.
fn is_weakening(types: &Types, from: Type, to: Type) -> bool {
    use TypeNode::*;
    let (mut seen, mut pending) = (FxHashSet::default(), vec![(from, to)]);
    while let Some((from, to)) = pending.pop() {
        if from == to || !seen.insert((from, to)) {
            continue;
        }
        match (&types[from], &types[to]) {
            (&Arrow(had, param, result), &Arrow(has, new_param, new_result))
            | (
                &DependentArrow(had, param, crate::Scope(result)),
                &DependentArrow(has, new_param, crate::Scope(new_result)),
            ) if had <= has => pending.extend([(new_param, param), (result, new_result)]),
            (&Apply(Type::LAZY, inside), &Apply(Type::LAZY, new_inside)) => {
                pending.push((inside, new_inside))
            }
            (Record(_) | DependentRecord(_) | Forall(..) | Exists(..), _) => {
                match types.paired_children(from, to) {
                    Some(pairs) => pending.extend(pairs),
                    None => return false,
                }
            }
            _ => return false,
        }
    }
    true
}
