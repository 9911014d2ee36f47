//! The subterms of a term.

use crate::{Term, TermKind};

impl TermKind {
    /// Visits the direct subterms, in the order written.
    pub fn for_each_child(&self, mut visit: impl FnMut(Term)) {
        let mut all = |terms: &[Term]| terms.iter().copied().for_each(&mut visit);
        match self {
            TermKind::Fun { body: only, .. }
            | TermKind::Select { record: only, .. }
            | TermKind::Action { body: only, .. }
            | TermKind::Perform(only)
            | TermKind::Delay(only)
            | TermKind::Force(only) => all(&[*only]),
            TermKind::Apply { function, argument } => all(&[*function, *argument]),
            TermKind::Record(fields) => fields.iter().for_each(|field| all(&[field.1])),
            TermKind::Let { value, body, .. } => all(&[*value, *body]),
            TermKind::Unpack { package, body, .. } => all(&[*package, *body]),
            TermKind::LetRec { bindings, body } => {
                bindings.iter().for_each(|binding| all(&[binding.value]));
                all(&[*body]);
            }
            TermKind::If { condition, yes, no } => all(&[*condition, *yes, *no]),
            TermKind::Match {
                scrutinee,
                arms,
                default,
            } => {
                all(&[*scrutinee]);
                arms.iter().for_each(|arm| all(&[arm.body]));
                all(default.as_slice());
            }
            TermKind::Switch {
                scrutinee,
                cases,
                default,
            } => {
                all(&[*scrutinee]);
                cases.iter().for_each(|case| all(&[case.1]));
                all(&[*default]);
            }
            TermKind::Join { definition, scope } | TermKind::Loop { definition, scope } => {
                all(&[definition.body, *scope])
            }
            TermKind::Jump { arguments, .. } => all(arguments),
            TermKind::Try { body, handler, .. } => all(&[*body, *handler]),
            TermKind::IfTag {
                exception,
                tag,
                yes,
                no,
                ..
            } => all(&[*exception, *tag, *yes, *no]),
            erased_or_leaf => all(erased_or_leaf.erased().as_slice()),
        }
    }
}
