//! Getting a value of a type out of something that is in scope.

use super::Generator;
use super::types::{Purity, Type};

/// One way to take a value apart.
enum Use {
    Apply(Type),
    Instantiate(Type),
    Select(usize),
    Force,
    Unroll,
    Read(Type),
    Index(Type),
}

impl Generator<'_> {
    pub(super) fn variable(&mut self, ty: &Type) -> Option<String> {
        let mut values = self.shuffled_values().into_iter();
        values.find(|value| value.ty == *ty).map(|value| value.term)
    }

    pub(super) fn eliminate(&mut self, goal: &Type) -> Option<String> {
        let mut values = self.shuffled_values().into_iter();
        let (term, uses) =
            values.find_map(|value| Some((value.term, self.path(&value.ty, goal, 16)?)))?;
        Some(
            uses.iter()
                .rfold(term, |term, next| self.apply(&term, next)),
        )
    }

    /// At most `most` uses that lead from `ty` to `goal`, the last first.
    fn path(&self, ty: &Type, goal: &Type, most: u32) -> Option<Vec<Use>> {
        if ty == goal {
            return Some(Vec::new());
        }
        let through = |next: &Type, first: Use| {
            let mut uses = self.path(next, goal, most.checked_sub(1)?)?;
            uses.push(first);
            Some(uses)
        };
        match ty {
            Type::Arrow(purity, param, result) if self.may_call(*purity) => {
                through(result, Use::Apply(*param.clone()))
            }
            Type::Forall(name, body) => self.instances(goal).into_iter().find_map(|argument| {
                through(
                    &body.substitute(name, &argument),
                    Use::Instantiate(argument),
                )
            }),
            Type::Record(fields) => {
                let skip = self.rng.clone().usize(..=fields.len());
                let fields = fields.iter().enumerate();
                let mut rotated = fields.clone().skip(skip).chain(fields.take(skip));
                rotated.find_map(|(index, field)| through(field, Use::Select(index)))
            }
            Type::Applied(name, of) => match *name {
                "Lazy" => through(&of[0], Use::Force),
                "Wrapped" => through(&of[0], Use::Unroll),
                "Ref" if self.is_impure() => through(&of[0], Use::Read(of[0].clone())),
                "Array" if self.is_impure() => through(&of[0], Use::Index(of[0].clone())),
                _ => None,
            },
            _ => None,
        }
    }

    fn may_call(&self, purity: Purity) -> bool {
        self.depth > 0 && (purity == Purity::Pure || self.is_impure())
    }

    /// The types that are worth trying for a variable.
    fn instances(&self, goal: &Type) -> Vec<Type> {
        let mut types = vec![goal.clone()];
        if let Type::Applied(_, parts) | Type::Record(parts) = goal {
            types.extend(parts.first().cloned());
        }
        types.retain(|ty| !(self.forms.lazy && matches!(ty, Type::Applied("Lazy", _))));
        types
    }

    fn apply(&mut self, term: &str, next: &Use) -> String {
        match next {
            Use::Apply(ty) => format!("({term} {})", self.term(ty)),
            Use::Instantiate(ty) => format!("({term} [{ty}])"),
            Use::Select(index) => format!("{term}.l{index}"),
            Use::Force => format!("(force {term})"),
            Use::Unroll => format!("(unroll {term})"),
            Use::Read(ty) => format!("(#ref_get [{ty}] {term})"),
            Use::Index(ty) => format!("(#array_get [{ty}] {term} {})", self.index()),
        }
    }

    /// Every array has at least two elements.
    pub(super) fn index(&mut self) -> String {
        if self.depth == 0 {
            return self.pick(&["zero", "1"]).into();
        }
        let mask = if self.forms.exceptions && self.one_in(4) {
            3
        } else {
            1
        };
        format!("(#and {mask} {})", self.term(&Type::Int))
    }
}
