//! The words for constraints that cannot be solved.

use sheer_source::Diagnostic;

use super::{Solver, Wanted};
use crate::declare::Instance;
use crate::error;
use crate::types::{Node, Ty};

impl<'a> Solver<'_, 'a> {
    pub(super) fn show(&mut self, ty: Ty) -> String {
        self.unifier.printer().show(ty)
    }

    pub fn no_instance(&mut self, wanted: &Wanted<'a>) -> Diagnostic {
        let last = self.unifier.types.spine(wanted.constraint).1.pop();
        let ty = last.unwrap_or(wanted.constraint);
        let (is_function, (head, _)) = (
            self.unifier.types.arrow(ty).is_some(),
            self.unifier.types.spine(ty),
        );
        let head = self.unifier.types.node(head);
        self.unifier.printer().report(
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
                    Node::Projection(..) => report.with_hint(
                        "a package can carry a constraint, as in `exists a. Show a /\\ a`",
                    ),
                    _ if is_function => report.with_hint("a function may lack an argument"),
                    _ => report,
                }
            },
        )
    }

    pub(super) fn ambiguous(&mut self, wanted: &Wanted<'a>) -> Diagnostic {
        self.unifier
            .printer()
            .report([wanted.constraint], |[constraint]| {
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
        let spans = instances.map(|instance| self.unifier.cx.declarations[instance].span);
        spans
            .into_iter()
            .fold(error(title, wanted.span), Diagnostic::at)
    }
}
