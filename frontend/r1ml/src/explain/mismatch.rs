//! Says, in the user's own words, why two types do not match.

use sheer_source::{Diagnostic, Span};

use super::Explainer;
use crate::subtyping::{Mismatch, Reason, Subtyping};
use crate::types::{Binder, Label, Origin, Shape, Type};

/// How a message refers to a field.
pub fn field_name(label: Label) -> String {
    match label.text {
        text if label.is_position() => format!("component {}", &text[1..]),
        text if label.is_constructor => format!("constructor `{text}`"),
        text => format!("field `{text}`"),
    }
}

/// The parts of a message about a mismatch.
struct Words {
    /// The field that does not match, if the two types are records.
    place: Option<String>,
    verb: &'static str,
    /// The two types, or the two sides of that field.
    found: String,
    expected: String,
    /// All of the expected type.
    whole: String,
    /// The innermost parts that disagree.
    inner_found: String,
    inner_expected: String,
    /// What `expected` is defined as, if this is inside its seal.
    definition: Option<String>,
    /// How many parameters each side has, if they are types that differ in that.
    arities: Option<[usize; 2]>,
}

/// If a value of type `ty` is a type or a type constructor, how many parameters it has.
fn arity(mut ty: Type) -> Option<usize> {
    let mut count = 0;
    while let Shape::Bind(Binder::Functor, _, arrow) = ty.shape
        && let (domain, _, result) = arrow.arrow()
        && let Shape::Singleton(_) = domain.shape
    {
        (count, ty) = (count + 1, result);
    }
    matches!(ty.shape, Shape::Singleton(_)).then_some(count)
}

impl<'a> Explainer<'a, '_> {
    /// The error for a `subject` at `span` whose type is `found` and not `expected`.
    pub fn describe(
        &mut self,
        mismatch: &Mismatch<'a>,
        found: Type<'a>,
        expected: Type<'a>,
        subject: &str,
        span: Span,
    ) -> Diagnostic {
        if let Reason::Enormous = mismatch.reason {
            return Diagnostic::error("converting this to the expected type takes too much code")
                .at(span)
                .with_hint("make the two types equal, or convert their parts with functions");
        }
        let words = self.words(mismatch, found, expected);
        let Words {
            place,
            verb,
            found,
            expected,
            whole,
            ..
        } = &words;
        let holder = place
            .as_ref()
            .map_or(subject.into(), |place| format!("the {place}"));
        let at_end = !mismatch.nested && (place.is_some() || mismatch.path.is_empty());
        let title = match mismatch.reason {
            Reason::Missing(label) if at_end && !label.is_position() => {
                let asker = if expected.starts_with('{') {
                    "the expected type".into()
                } else {
                    format!("`{expected}`")
                };
                let error = Diagnostic::error(format!(
                    "{holder} has no {}, which {asker} asks for",
                    field_name(label)
                ));
                return self.explain_missing(error.at(span), mismatch, label);
            }
            Reason::Large if at_end && place.is_some() => {
                format!("{holder} is a large type, and an abstract type stands only for small ones")
            }
            Reason::Large if at_end => format!(
                "`{}` is a large type, and only a small one can stand here",
                words.inner_found
            ),
            _ if let Some([given, wanted]) = words.arities => {
                let plural = if given == 1 { "" } else { "s" };
                let title = format!(
                    "{holder} is a type with {given} parameter{plural}, but one with {wanted} is expected"
                );
                return Diagnostic::error(title).at(span);
            }
            Reason::Different if found == expected => {
                format!("{holder} {verb} `{found}`, but a different `{expected}` is expected")
            }
            _ => format!("{holder} {verb} `{found}`, but `{expected}` is expected"),
        };
        let label = if place.is_some() && !whole.contains('{') {
            format!("so this does not match `{whole}`")
        } else {
            String::new()
        };
        let mut error = Diagnostic::error(title).with_label(span, label);
        if let Some(definition) = &words.definition {
            error = error.with_note(format!("here `{expected}` is `{definition}`"));
        }
        self.explain(error, mismatch, &words)
    }

    fn words(&mut self, mismatch: &Mismatch<'a>, found: Type<'a>, expected: Type<'a>) -> Words {
        let field = mismatch
            .path
            .first()
            .filter(|_| mismatch.path.iter().all(|step| !step.0.is_position()));
        let labels: Vec<_> = mismatch.path.iter().rev().map(|step| step.0.text).collect();
        let place = field.map(|field| {
            field_name(Label {
                text: &labels.join("."),
                ..field.0
            })
        });
        let place = place.map(|place| {
            if mismatch.in_result {
                place + " of the functor's result"
            } else {
                place
            }
        });
        let (left, right) = field.map_or((found, expected), |&(_, left, right)| (left, right));
        let (left, right) = (self.types.resolve(left), self.types.resolve(right));
        let arities = arity(left)
            .zip(arity(right))
            .filter(|(given, wanted)| given != wanted);
        let (left, right, verb) = match (left.shape, right.shape) {
            (Shape::Singleton(left), Shape::Singleton(right)) => (left, right, "is"),
            _ if field.is_some_and(|field| field.0.is_constructor) => (left, right, "comes from"),
            _ => (left, right, "has type"),
        };
        let exact = matches!(mismatch.reason, Reason::Impure | Reason::Large);
        let annotations = [left, right, expected, mismatch.found, mismatch.expected]
            .map(|ty| (ty, self.annotation_text(ty)));
        let definition = Some(Subtyping::new(self.types, self.context.assumptions()).expose(right))
            .filter(|&ty| ty != self.types.resolve(right));
        let mut printer = self.printer();
        // To say that the field `T` is `T` would tell nothing.
        if let (Some(&(label, ..)), "is") = (field, verb) {
            printer.spell_out(left, label.text);
            printer.spell_out(right, label.text);
        }
        let [found, expected, whole, inner_found, inner_expected] =
            annotations.map(|(ty, text)| text.unwrap_or_else(|| printer.message(ty, exact)));
        Words {
            place,
            verb,
            found,
            expected,
            whole,
            inner_found,
            inner_expected,
            definition: definition.map(|ty| printer.message(ty, exact)),
            arities: arities.map(Into::into),
        }
    }

    fn explain(&mut self, error: Diagnostic, mismatch: &Mismatch<'a>, words: &Words) -> Diagnostic {
        let Words {
            inner_found: found,
            inner_expected: expected,
            ..
        } = words;
        match mismatch.reason {
            Reason::Different => {
                let is_new = |inner| ![&words.found, &words.expected].contains(&inner);
                let error = if is_new(found) && is_new(expected) {
                    error.with_note(format!("`{found}` and `{expected}` differ"))
                } else {
                    error
                };
                self.explain_difference(error, mismatch.found, mismatch.expected)
            }
            Reason::Missing(label) => {
                let error = error.with_note(format!("`{found}` has no {}", field_name(label)));
                self.explain_guess(error, mismatch.found)
            }
            Reason::Surplus(label) => {
                let note = format!(
                    "`{expected}` has no {}, and here the types must be equal",
                    field_name(label)
                );
                self.explain_guess(error.with_note(note), mismatch.expected)
            }
            Reason::Impure => error
                .with_note("`=>` asks for a pure function, which has no effect and seals nothing"),
            Reason::Large => self.explain_large(error, mismatch.found),
            Reason::Infinite => error.with_note(format!(
                "`{expected}` would have to be `{found}`, which contains it"
            )),
            Reason::Endless | Reason::Enormous => {
                error.with_note("comparing these wrapped types leads to ever more comparisons")
            }
            Reason::Unrooted => {
                error.with_note("the expected type hides a type that none of its fields declares")
            }
            Reason::Escape(variable) => {
                let escaping = self.types.variable(variable);
                let [name] = self.show([escaping]);
                let hint = match self.recursion_parameters.contains(&variable) {
                    _ if matches!(variable.origin, Origin::Hidden(_)) => {
                        "a type that a pattern reveals is known only in its arm"
                    }
                    true => "annotate all the parameters and the result of the recursive function",
                    false => {
                        "a type annotation may be missing, or a binding may not be polymorphic because it is impure"
                    }
                };
                error
                    .with_note(format!(
                        "`{name}` would be used outside the scope in which it is known"
                    ))
                    .with_hint(hint)
            }
        }
    }
}
