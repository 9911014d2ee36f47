//! The patterns that reveal types, or say that types are equal.
//!
//! What such a pattern learns holds for the rest of its row, and in the row's guard and body.

use sheer_patterns::Form;
use sheer_source::{Diagnostic, Span};

use crate::ast::{Pattern, PatternKind};
use crate::elaborate::Elaborator;
use crate::matching::{Rows, Site, Test};
use crate::types::{Binder, Case, Origin, Projection, Shape, Type, TypeVariable, find_case};

impl<'a> Elaborator<'a> {
    /// Whether `pattern` tests for a constructor that is not plain, or unwraps under a test.
    pub fn refines(&mut self, pattern: Pattern<'a>) -> bool {
        let mut paths = Vec::new();
        pattern.walk(|part| {
            if let PatternKind::Constructor(path, _) = part.kind {
                paths.push(path);
            }
        });
        paths.into_iter().any(|path| {
            let (name, field) = self.constructor_field(path);
            find_case(field.ty.cases(), name).is_some_and(|case| !case.is_plain())
        })
    }

    /// The types of the fields of `case`, in a context that now knows what the case says.
    pub fn enter_case(
        &mut self,
        rows: &mut Rows<'a>,
        case: &Case<'a>,
        site: &mut Site<'a>,
        span: Span,
    ) -> Vec<Type<'a>> {
        let payload = self
            .types
            .open_case(case, site.arguments, rows.level, Origin::Hidden(span));
        if case.is_plain() {
            return payload.fields;
        }
        for (variable, index) in payload.hidden.iter().zip(1..) {
            let number = if case.hidden > 1 {
                format!("{index}")
            } else {
                String::new()
            };
            variable.name.set(
                self.types
                    .arena
                    .alloc_str(&format!("{}.a{number}", case.name)),
            );
        }
        self.reveal(rows, payload.hidden);
        let mut sides = payload.equalities.iter();
        rows.is_vague |= sides.any(|&(left, _)| !self.types.unknowns(left).is_empty());
        match self.subtyping().refine(&payload) {
            Some((refinement, axioms)) => {
                (site.refinement, self.context.axioms) = (refinement, axioms)
            }
            None => {
                let [ty] = self.show([site.matched]);
                self.report(
                    Diagnostic::error(format!("no `{}` has the type `{ty}`", case.name)).at(span),
                );
            }
        }
        payload.fields
    }

    /// `wrap P : T` or `@T P`, where `site` has the type `T` and `P` is to match `contents`.
    pub fn contents_pattern(
        &mut self,
        rows: &mut Rows<'a>,
        inner: Pattern<'a>,
        contents: Type<'a>,
        site: &mut Site<'a>,
        span: Span,
    ) -> Form<Test<'a>> {
        self.expect_pattern(site.own, site.matched, span);
        let (hidden, contents) = match contents.shape {
            Shape::Bind(Binder::Exists, ..) => {
                self.types.open(contents, rows.level, Origin::Hidden(span))
            }
            _ => (&[][..], contents),
        };
        for root in self.types.roots(hidden, contents) {
            let label = root
                .path
                .unwrap_or_default()
                .iter()
                .rev()
                .find_map(Projection::label);
            root.variable.name.set(label.unwrap_or("t"));
        }
        self.reveal(rows, hidden);
        site.refinement.hidden = hidden;
        Form::Test(Test::Contents, vec![self.pattern(rows, inner, contents)])
    }

    fn reveal(&mut self, rows: &mut Rows<'a>, hidden: &[TypeVariable<'a>]) {
        (rows.refines, self.context.level) = (true, rows.level);
        rows.hidden.extend(hidden);
        self.declare_parameters(hidden);
    }

    /// Requires `ty` not to mention the types `hidden`, which the pattern at `span` reveals.
    pub fn keep_hidden(&mut self, hidden: &[TypeVariable<'a>], ty: Type<'a>, span: Span) {
        let Some(oldest) = hidden.first() else {
            return;
        };
        self.types.lower(ty, oldest.level.get().saturating_sub(1));
        let mentioned = self.types.free_variables(ty, oldest.number);
        if let Some(&variable) = mentioned.iter().find(|it| hidden.contains(it)) {
            let variable = self.types.variable(variable);
            let [name, ty] = self.show([variable, ty]);
            let error = Diagnostic::error(format!(
                "`{name}` would be used outside the scope in which it is known"
            ));
            let error = error
                .with_label(span, "this pattern reveals it")
                .with_note(format!("what comes of it has type `{ty}`"));
            self.report(
                error.with_hint("use the value in the one arm of a `match`, or wrap it again"),
            );
        }
    }
}
