//! Shows where existentials are packed and opened, which no syntax does.
//!
//! ```text
//! counter "down" = pack @Int ⟨Counter 0 pred negate⟩
//! named = let c :: Counter ⌊counter "tally"⌋ = open ⟨counter "tally"⟩ in toInt c (zero c)
//! ```

use sheer_index::{Hint, Kind, Role, spelling};
use sheer_source::Span;

use super::Facts;
use crate::infer::{Crossing, Survey};
use crate::rename::{Meaning, Mention};
use crate::types::Node;

impl<'a> Facts<'a> {
    pub(super) fn hints(self, survey: &mut Survey) -> Vec<Hint> {
        let mut crossings = survey.crossings().to_vec();
        crossings.retain(|&(span, _)| self.is_in_root(span) && span.start < span.end);
        // A value is opened before it is packed again, so of two at one place the later is outside.
        let crossings = crossings.into_iter().rev();
        let mut hints: Vec<_> = crossings.map(|it| crossing(survey, it.0, it.1)).collect();
        let binders = self
            .mentions
            .all
            .iter()
            .filter(|it| it.role == Role::Definition);
        hints.extend(binders.filter_map(|&binder| self.hidden_type(survey, binder)));
        hints.sort_by_key(|hint| (hint.span.start, std::cmp::Reverse(hint.span.end)));
        hints.dedup_by(|one, other| (one.span, &one.before) == (other.span, &other.before));
        hints
    }

    /// The type of a variable, if it mentions a type that some expression hides.
    fn hidden_type(self, survey: &mut Survey, binder: Mention) -> Option<Hint> {
        let Meaning::Local(variable) = binder.meaning else {
            return None;
        };
        let span = spelling(self.sources, binder.name.name, binder.name.span)?;
        let is_function = self.mentions.binders[&variable].1 == Kind::Function;
        let ty = survey
            .type_of_variable(variable)
            .filter(|_| self.is_in_root(span))?;
        let leaves = survey.types().leaf_nodes(&[ty]);
        if is_function || !leaves.iter().any(|it| matches!(it, Node::Projection(..))) {
            return None;
        }
        let mut printer = survey.printer();
        let after = format!(" :: {}", printer.show(ty));
        let notes: Vec<_> = printer.hidden().into_iter().map(|note| note.0).collect();
        Some(Hint {
            span: binder.name.span,
            before: String::new(),
            after,
            explanation: format!("{}.", notes.join(", and ")),
        })
    }
}

fn crossing(survey: &mut Survey, span: Span, crossing: Crossing) -> Hint {
    let (verb, explanation) = match crossing {
        Crossing::Open(ty, package) => {
            let contents = survey.types().contents(package).1;
            let mut printer = survey.printer();
            let (ty, contents) = (printer.show(ty), printer.show(contents));
            let explanation = format!("This has the type `{ty}`, and is opened as `{contents}`.");
            ("open".into(), explanation)
        }
        Crossing::Pack(ty, witnesses) => {
            let mut printer = survey.printer();
            let ty = printer.show(ty);
            let hidden: Vec<_> = witnesses
                .iter()
                .map(|&it| printer.show_argument(it))
                .collect();
            let arguments: String = hidden.iter().map(|one| format!(" @{one}")).collect();
            let hides = hidden.join("` and `");
            let explanation = format!("This is packed as `{ty}`, which hides `{hides}`.");
            (format!("pack{arguments}"), explanation)
        }
    };
    Hint {
        span,
        before: format!("{verb} ⟨"),
        after: "⟩".into(),
        explanation,
    }
}
