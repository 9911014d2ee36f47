//! The words of type errors.

use sheer_source::{Diagnostic, Span};

use super::Wanted;
use super::sameness::Difference;
use super::unify::Clash;
use crate::checker::Checker;
use crate::entities::Instance;
use crate::syntax::build::is_invented;
use crate::typed::{Local, Package};
use crate::types::{Kind, Node, Ty};
use crate::{count, error};

impl<'a> Checker<'a> {
    /// Shows some types together, and says what each projection in them is.
    fn shown<const N: usize>(
        &mut self,
        types: [Ty; N],
        report: impl FnOnce([String; N]) -> Diagnostic,
    ) -> Diagnostic {
        let mut printer = self.printer();
        let texts = types.map(|ty| printer.show(ty));
        let packages = printer.packages;
        let explain = |report: Diagnostic, package: Package| {
            let text = self.excerpt(self.packages[package].span);
            let note = format!("⌊{text}⌋ is the type hidden in `{text}`");
            if report.notes.contains(&note) {
                report
            } else {
                report.with_note(note)
            }
        };
        packages.into_iter().fold(report(texts), explain)
    }

    fn hidden_in(&self, package: Package) -> String {
        format!(
            "the type hidden in `{}`",
            self.excerpt(self.packages[package].span)
        )
    }

    pub(super) fn mismatch(
        &mut self,
        span: Span,
        expected: Ty,
        found: Ty,
        clash: Clash,
    ) -> Diagnostic {
        let (left, right) = match clash {
            Clash::Different(left, right) | Clash::Kind(left, right) => (left, right),
            Clash::Infinite => (found, expected),
            Clash::Escape(_) | Clash::Pinned(..) => return self.escape(span, clash),
        };
        let nodes = [left, right].map(|ty| self.types.node(ty));
        let is_call = self.types.arrow(found).is_some()
            && self.types.head(expected).is_some()
            && self.types.arrow(expected).is_none();
        let report = self.shown(
            [expected, found, left, right],
            |[expected, found, left, right]| {
                let report = error(
                    format!("expected `{expected}`, but this is `{found}`"),
                    span,
                );
                match (clash, nodes) {
                    (Clash::Infinite, _) => report.with_note("one would have to contain itself"),
                    (Clash::Kind(..), _) => {
                        report.with_note(format!("`{left}` and `{right}` have different kinds"))
                    }
                    (_, [Node::Var(_), _]) => report.with_note(rigid(&left)),
                    (_, [_, Node::Var(_)]) => report.with_note(rigid(&right)),
                    _ if is_call => report.with_hint("it may lack an argument"),
                    _ => report,
                }
            },
        );
        let report = self.with_unusable_equation(report, [left, right]);
        match nodes {
            [Node::Hidden(one, _), Node::Hidden(other, _)] if one != other => {
                self.different_packages(span, [one, other], report.title)
            }
            _ => report,
        }
    }

    /// Says so if a match has shown something about these types that could not be used.
    fn with_unusable_equation(&mut self, report: Diagnostic, types: [Ty; 2]) -> Diagnostic {
        let (leaves, mut unusable) = (self.types.leaves(&types), self.here.facts.unusable);
        let is_relevant = |sides: &[Ty; 2]| {
            let mentioned = self.types.leaves(sides);
            mentioned.iter().any(|leaf| leaves.contains(leaf))
        };
        let Some(sides) = unusable.find(is_relevant) else {
            return report;
        };
        let [left, right] = sides.map(|ty| self.show(ty));
        report.with_note(format!(
            "a match shows that `{left}` is `{right}`, \
             but equations on an applied type variable are not supported"
        ))
    }

    /// The package that was found is not the one expected.
    fn different_packages(&mut self, span: Span, pair: [Package; 2], types: String) -> Diagnostic {
        let [found, expected] = pair.map(|package| self.hidden_in(package));
        let origin = self.packages[pair[1]].span;
        let report =
            |title| error(title, span).with_label(origin, "the expected type comes from here");
        if found != expected {
            return report(format!("{found} is not {expected}"))
                .with_note(types)
                .with_note("two hidden types are the same only if the same expression hides them");
        }
        let text = self.excerpt(origin);
        let report = report(format!(
            "{found} is not the type hidden in another `{text}`"
        ))
        .with_label(
            self.packages[pair[0]].span,
            "the type found comes from here",
        );
        match self.compare(pair, false) {
            Err(Difference::Variables(one, other))
                if let [one, other] = [one, other].map(|local| self.locals[local])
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

    pub(super) fn escape(&mut self, span: Span, clash: Clash) -> Diagnostic {
        let hint = "give the result a type with `exists` in a signature";
        match clash {
            Clash::Pinned(package, local) => {
                let report = error(format!("{} would escape", self.hidden_in(package)), span);
                let note = match local.map(|local| self.locals[local].name) {
                    Some(name) if !is_invented(name) => {
                        format!(
                            "it depends on `{name}`, and is needed where `{name}` is not in scope"
                        )
                    }
                    _ => "it depends on something that is not in scope where it is needed".into(),
                };
                report.with_note(note).with_hint(hint)
            }
            Clash::Escape(var) => self.shown([var], |[var]| {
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

    pub fn wrong_kind(&self, span: Span, expected: Kind, found: Kind) -> Diagnostic {
        let (expected, found, text) = (
            self.show_kind(expected),
            self.show_kind(found),
            self.excerpt(span),
        );
        let report = error(
            format!("`{text}` has the kind `{found}`, but `{expected}` is expected"),
            span,
        );
        match found.ends_with(&format!("-> {expected}")) {
            true => report.with_hint("it lacks an argument"),
            false => report,
        }
    }

    pub(super) fn not_a_function(
        &mut self,
        span: Span,
        ty: Ty,
        head: Ty,
        argument: Span,
    ) -> Diagnostic {
        let text = self.excerpt(span);
        self.shown([ty, head], |[ty, head]| {
            let report = error(format!("`{text}` is `{ty}`, which takes no argument"), span);
            let report = report.with_label(argument, "but it is given this one");
            if ty == head {
                report
            } else {
                report.with_note(format!("the function is `{head}`"))
            }
        })
    }

    pub(super) fn too_many_parameters(
        &mut self,
        span: Span,
        arity: usize,
        taken: &[Local],
        rest: Ty,
    ) -> Diagnostic {
        let params: Vec<_> = taken.iter().map(|&param| self.locals[param].ty).collect();
        let whole = self.types.function(&params, rest);
        let (has, room) = (count(arity, "parameter"), taken.len());
        self.shown([whole], |[whole]| match room {
            0 => error(format!("expected `{whole}`, but this is a function"), span),
            _ => error(
                format!("this function has {has}, but its type `{whole}` has {room}"),
                span,
            ),
        })
    }

    pub(super) fn no_instance(&mut self, wanted: &Wanted<'a>) -> Diagnostic {
        let ty = self.types.argument(wanted.constraint);
        let (is_function, (head, _)) = (self.types.arrow(ty).is_some(), self.types.spine(ty));
        let head = self.types.node(head);
        self.shown(
            [wanted.constraint, wanted.origin],
            |[constraint, origin]| {
                let mut report = error(format!("there is no instance `{constraint}`"), wanted.span);
                if origin != constraint {
                    report = report.with_note(format!("`{origin}` needs it"));
                }
                match head {
                    Node::Var(_) => report.with_hint(format!(
                        "add `{constraint}` to the context of the signature"
                    )),
                    Node::Hidden(..) => report.with_hint(
                        "a package can carry a constraint, as in `exists a. Show a /\\ a`",
                    ),
                    _ if is_function => report.with_hint("a function may lack an argument"),
                    _ => report,
                }
            },
        )
    }

    pub(super) fn ambiguous(&mut self, wanted: &Wanted<'a>) -> Diagnostic {
        self.shown([wanted.constraint], |[constraint]| {
            error(
                format!("the type in `{constraint}` is ambiguous"),
                wanted.span,
            )
            .with_hint("say which type is meant with an annotation")
        })
    }

    pub(super) fn overlap(&mut self, wanted: &Wanted<'a>, instances: [Instance; 2]) -> Diagnostic {
        let title = format!(
            "two instances fit `{}`, and neither is the more specific",
            self.show(wanted.constraint)
        );
        let spans = instances.map(|instance| self.instances[instance].span);
        spans
            .into_iter()
            .fold(error(title, wanted.span), Diagnostic::at)
    }

    /// An error in the text of a derived instance, moved to where the program asks for that.
    pub(super) fn in_derived_code(&self, mut report: Diagnostic, instance: Instance) -> Diagnostic {
        report.labels.clear();
        report.at(self.instances[instance].span)
    }
}

fn rigid(name: &str) -> String {
    format!("`{name}` stands for any type, because a signature or a pattern binds it")
}
