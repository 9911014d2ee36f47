//! What an editor shows of a name.

use sheer_source::Span;

use super::Explainer;
use crate::types::{Label, Origin, Type};

impl<'a> Explainer<'a, '_> {
    /// How a signature here would declare `label` to have the type `ty`.
    pub fn show_declaration(&mut self, label: Label<'a>, ty: Type<'a>) -> String {
        self.printer().declaration(label, ty)
    }

    /// Each of some types on one line.
    pub fn show_each(&mut self, types: &[Type<'a>]) -> Vec<String> {
        let mut printer = self.printer();
        types.iter().map(|&ty| printer.message(ty, false)).collect()
    }

    /// A sentence on each abstract type in `ty` that the program makes, and the phrase that does.
    pub fn hidden_types(&mut self, ty: Type<'a>) -> Vec<(String, Span)> {
        let (ty, mut hidden) = (self.types.settle(ty), Vec::new());
        for variable in self.types.free_variables(ty, 0) {
            let (how, span) = match variable.origin {
                Origin::Sealed(span) => ("hidden by the seal of", span),
                Origin::Applied(span) => ("made anew by the call", span),
                Origin::Hidden(span) => ("hidden in the value that matches", span),
                Origin::Unwrapped(span) => ("hidden in the package of", span),
                _ => continue,
            };
            let file = self.files.sources().file_of(span);
            if file.is_some_and(|file| !self.files.is_library(file)) {
                let ty = self.types.variable(variable);
                let [name] = self.show([ty]);
                let phrase = self.files.sources().text(span).lines().next();
                let phrase = phrase.unwrap_or_default();
                hidden.push((format!("`{name}` is {how} `{phrase}`"), span));
            }
        }
        hidden
    }
}
