//! Coercions. A shared one is written out at each use.

use sheer_source::with_stack;

use super::{Doc, Level, Printer, fit};
use crate::{Coercion, CoercionKind};

impl<'a> Printer<'a> {
    pub(super) fn coercion(&mut self, coercion: Coercion, wanted: Level) -> Doc<'a> {
        use Level::{Application, Atom, Loose};
        let (doc, level) = with_stack(|| match self.program[coercion] {
            CoercionKind::Evidence(evidence) => (self.evidence(evidence), Atom),
            CoercionKind::Reflexive(ty) => (self.type_arguments(&[ty]), Atom),
            CoercionKind::Symmetric(proof) => {
                (self.text("sym ") + self.coercion(proof, Atom), Application)
            }
            CoercionKind::Transitive(first, second) => (
                self.coercion(first, Loose) + " ; " + self.coercion(second, Application),
                Loose,
            ),
            CoercionKind::Apply(function, ref arguments) => {
                let parts = [&function].into_iter().chain(arguments);
                let parts: Vec<_> = parts.map(|&part| self.coercion(part, Atom)).collect();
                (self.words(parts), Application)
            }
            CoercionKind::Argument(proof, index) => {
                (self.coercion(proof, Atom) + format!(".{index}"), Atom)
            }
            CoercionKind::Field(proof, label) => {
                (self.coercion(proof, Atom) + "." + self.label(label), Atom)
            }
            CoercionKind::Instantiate(proof, ty) => (
                self.coercion(proof, Atom) + " @ " + self.ty(ty, Atom),
                Application,
            ),
        });
        fit(doc, level, wanted)
    }
}
