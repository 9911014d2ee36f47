//! The words for types that do not unify.

use sheer_source::{Diagnostic, Span};

use super::sameness::Difference;
use super::{Mismatch, Unifier};
use crate::error;
use crate::syntax::ast::is_invented;
use crate::types::{Node, Package, Printer, Ty};

impl<'a> Unifier<'_, 'a> {
    pub fn printer(&mut self) -> Printer<'_, 'a> {
        self.cx.printer(self.types)
    }

    fn hidden_in(&mut self, package: Package) -> String {
        let span = self.types[package].span;
        format!("the type hidden in `{}`", self.printer().excerpt(span))
    }

    pub fn mismatch(
        &mut self,
        span: Span,
        expected: Ty,
        found: Ty,
        mismatch: Mismatch,
    ) -> Diagnostic {
        let (left, right) = match mismatch {
            Mismatch::Different(left, right) | Mismatch::Kind(left, right) => (left, right),
            Mismatch::Infinite => (found, expected),
            Mismatch::Escape(_) | Mismatch::Pinned(..) => return self.escape(span, mismatch),
        };
        let nodes = [left, right].map(|ty| self.types.node(ty));
        let is_call = self.types.arrow(found).is_some()
            && self.types.head(expected).is_some()
            && self.types.arrow(expected).is_none();
        let report = self.printer().report(
            [expected, found, left, right],
            |[expected, found, left, right]| {
                let report = error(
                    format!("expected `{expected}`, but this is `{found}`"),
                    span,
                );
                match (mismatch, nodes) {
                    (Mismatch::Infinite, _) => report.with_note("one would have to contain itself"),
                    (Mismatch::Kind(..), _) => {
                        report.with_note(format!("`{left}` and `{right}` have different kinds"))
                    }
                    (_, [Node::Var(_), _]) => report.with_note(about_skolem(&left)),
                    (_, [_, Node::Var(_)]) => report.with_note(about_skolem(&right)),
                    _ if is_call => report.with_hint("it may lack an argument"),
                    _ => report,
                }
            },
        );
        match nodes {
            [Node::Projection(one, _), Node::Projection(other, _)] if one != other => {
                self.different_packages(span, [one, other], report.title)
            }
            _ => report,
        }
    }

    /// The package that was found is not the one expected.
    fn different_packages(&mut self, span: Span, pair: [Package; 2], types: String) -> Diagnostic {
        let [found, expected] = pair.map(|package| self.hidden_in(package));
        let origin = self.types[pair[1]].span;
        let report =
            |title| error(title, span).with_label(origin, "the expected type comes from here");
        if found != expected {
            return report(format!("{found} is not {expected}"))
                .with_note(types)
                .with_note("two hidden types are the same only if the same expression hides them");
        }
        let text = self.printer().excerpt(origin);
        let report = report(format!(
            "{found} is not the type hidden in another `{text}`"
        ))
        .with_label(self.types[pair[0]].span, "the type found comes from here");
        match self.compare(pair, false) {
            Err(Difference::Variables(one, other))
                if let [one, other] = [one, other].map(|local| self.tables.locals[local])
                    && !is_invented(one.name) =>
            {
                report
                    .with_label(
                        one.span,
                        format!("the type found depends on this `{}`", one.name),
                    )
                    .with_label(
                        other.span,
                        format!("the expected type depends on this `{}`", other.name),
                    )
            }
            Err(Difference::Types(one, other)) => {
                let mut printer = self.printer();
                let [one, other] = [one, other].map(|ty| printer.show(ty));
                report.with_note(format!(
                    "one is used at `{one}`, and the other at `{other}`"
                ))
            }
            _ => report.with_note("they are written alike, but stand for different values"),
        }
    }

    pub fn escape(&mut self, span: Span, mismatch: Mismatch) -> Diagnostic {
        let hint = "give the result a type with `exists` in a signature";
        match mismatch {
            Mismatch::Pinned(package, local) => {
                let report = error(format!("{} would escape", self.hidden_in(package)), span);
                let note = match local.map(|local| self.tables.locals[local].name) {
                    Some(name) if !is_invented(name) => {
                        format!(
                            "it depends on `{name}`, and is needed where `{name}` is not in scope"
                        )
                    }
                    _ => "it depends on something that is not in scope where it is needed".into(),
                };
                report.with_note(note).with_hint(hint)
            }
            Mismatch::Escape(var) => self.printer().report([var], |[var]| {
                error(
                    format!("the type variable `{var}` would escape its scope"),
                    span,
                )
                .with_note(format!(
                    "a signature or a pattern binds `{var}`, and it is needed outside them"
                ))
            }),
            _ => unreachable!("nothing else escapes"),
        }
    }
}

fn about_skolem(name: &str) -> String {
    format!("`{name}` stands for any type, because a signature or a pattern binds it")
}
