//! Typing of the patterns that test a value.

pub mod destructure;
pub mod matching;

use sheer_core::Builtin;
use sheer_patterns::Form as PatternForm;
use sheer_source::{Diagnostic, Span, with_stack};

use super::Elaborator;
use crate::ast::{Expression, ExpressionKind, Name, Pattern, PatternKind};
use crate::matching::{RowVariable, Rows, Test};
use crate::term::{CONS, NIL, Typed};
use crate::types::{Label, Shape, Type, find_case};

fn repetition(mut names: Vec<Name>) -> Option<(Name, Name)> {
    names.sort_by_key(|name| name.text);
    names
        .windows(2)
        .find(|pair| pair[0].text == pair[1].text)
        .map(|pair| (pair[0], pair[1]))
}

impl<'a> Elaborator<'a> {
    pub fn pattern(
        &mut self,
        rows: &mut Rows<'a>,
        pattern: Pattern<'a>,
        ty: Type<'a>,
    ) -> sheer_patterns::Pattern {
        let span = pattern.span;
        rows.broken |= self.types.resolve(ty).summary.erroneous;
        let form = with_stack(|| match pattern.kind {
            PatternKind::Wildcard => PatternForm::Any,
            PatternKind::Variable(text) => self.pattern_variable(rows, Name { text, span }, ty),
            PatternKind::Literal(literal) => {
                let own = self.types.literal(literal, span).ty;
                self.expect_pattern(own, ty, span);
                PatternForm::Test(Test::Literal(literal), Vec::new())
            }
            PatternKind::Constructor(path, arguments) => {
                self.constructor_pattern(rows, path, arguments, ty, span)
            }
            PatternKind::Record(fields) => self.record_pattern(rows, fields, ty, span),
            PatternKind::List(elements) => self.list_pattern(rows, elements, None, ty, span),
            PatternKind::Cons(first, rest) => {
                self.list_pattern(rows, &[first], Some(rest), ty, span)
            }
            PatternKind::Or(alternatives) => self.alternatives(rows, alternatives, ty),
            PatternKind::As(left, right) => {
                PatternForm::Both(self.pattern(rows, left, ty), self.pattern(rows, right, ty))
            }
            PatternKind::Annotate(inner, annotation) => {
                let own = self.closed_type(annotation);
                self.expect_pattern(own, ty, span);
                PatternForm::Or(vec![self.pattern(rows, inner, own)])
            }
            PatternKind::Wrap(inner, _) | PatternKind::Roll(inner, _) => {
                let error = Diagnostic::error(
                    "this pattern can stand in a parameter or a binding, but not in a match",
                );
                let ty = self
                    .fail(
                        error
                            .at(span)
                            .with_hint("name the value here, and take it apart with `let`"),
                    )
                    .ty;
                PatternForm::Or(vec![self.pattern(rows, inner, ty)])
            }
        });
        rows.patterns.add(form)
    }

    fn pattern_variable(
        &mut self,
        rows: &mut Rows<'a>,
        name: Name<'a>,
        ty: Type<'a>,
    ) -> PatternForm<Test<'a>> {
        let repeated = rows.bound.iter().any(|other| other.text == name.text);
        rows.bound.push(name);
        let Some(index) = rows
            .binders
            .iter()
            .position(|binder| binder.name.text == name.text)
        else {
            rows.binders.push(RowVariable {
                name,
                variable: self.types.local(name.text, name.span).0,
                ty,
            });
            return PatternForm::Bind(rows.binders.len() - 1);
        };
        self.note_alternative(name, rows.binders[index].name, ty);
        if !repeated {
            self.expect_pattern(rows.binders[index].ty, ty, name.span);
        }
        PatternForm::Bind(index)
    }

    fn alternatives(
        &mut self,
        rows: &mut Rows<'a>,
        alternatives: &[Pattern<'a>],
        ty: Type<'a>,
    ) -> PatternForm<Test<'a>> {
        let outside = rows.bound.len();
        let mut first: Option<Vec<Name>> = None;
        let mut typed = Vec::new();
        for alternative in alternatives {
            typed.push(self.pattern(rows, alternative, ty));
            let own = rows.bound.split_off(outside);
            let Some(first) = &first else {
                first = Some(own);
                continue;
            };
            self.report_repeated(&own);
            let lacks =
                |names: &[Name], name: &Name| names.iter().all(|other| other.text != name.text);
            if let Some(name) = first
                .iter()
                .find(|name| lacks(&own, name))
                .or(own.iter().find(|name| lacks(first, name)))
            {
                let title = format!(
                    "`{}` must be bound by every alternative or by none",
                    name.text
                );
                self.report(Diagnostic::error(title).at(name.span));
            }
        }
        rows.bound.extend(first.unwrap_or_default());
        PatternForm::Or(typed)
    }

    fn record_pattern(
        &mut self,
        rows: &mut Rows<'a>,
        fields: &[(Name<'a>, Pattern<'a>)],
        ty: Type<'a>,
        span: Span,
    ) -> PatternForm<Test<'a>> {
        let mut record = self.expose(ty);
        let has = |(name, _): &(Name<'a>, _)| record.field(Label::value(name.text)).is_some();
        let is_tuple = fields.first().is_none_or(|field| field.0.text == "_1");
        let fits =
            matches!(record.shape, Shape::Record(own) if !is_tuple || own.len() == fields.len());
        if !self.has_distinct_labels(fields) {
            record = self.types.error();
        } else if let (false, true, Some(&(name, _))) =
            (is_tuple, fits, fields.iter().find(|field| !has(field)))
        {
            record = self
                .select(
                    Typed {
                        term: self.types.unit_term(Span::NONE),
                        ty,
                    },
                    name,
                    Label::value(name.text),
                )
                .ty;
        } else if !fits || !fields.iter().all(has) {
            let column = rows
                .columns
                .get(&span)
                .filter(|_| matches!(record.shape, Shape::Unknown(_)));
            let own: Vec<_> = fields.iter().map(|(name, _)| name.text).collect();
            let labels = column.copied().unwrap_or(&own).iter();
            let parts: Vec<_> = labels
                .map(|label| (Label::value(label), self.unknown()))
                .collect();
            record = self.types.record(parts);
            self.provenance.note_guess(record);
            self.expect_pattern(record, ty, span);
        }
        let own = if let Shape::Record(own) = record.shape {
            own
        } else {
            &[]
        };
        let mut parts = vec![rows.patterns.add(PatternForm::Any); own.len()];
        for &(name, part) in fields {
            self.note_field(name, Label::value(name.text), record);
            match own.binary_search_by_key(&Label::value(name.text), |field| field.label) {
                Ok(index) => parts[index] = self.pattern(rows, part, own[index].ty),
                Err(_) => drop(self.pattern(rows, part, record)),
            }
        }
        PatternForm::Test(Test::Record, parts)
    }

    fn list_pattern(
        &mut self,
        rows: &mut Rows<'a>,
        elements: &[Pattern<'a>],
        rest: Option<Pattern<'a>>,
        ty: Type<'a>,
        span: Span,
    ) -> PatternForm<Test<'a>> {
        let element = self.unknown();
        let list = self.types.list_type(element);
        self.expect_pattern(list, ty, span);
        let field = Typed {
            term: self.types.unit_term(span),
            ty: self.types.list_constructors,
        };
        let elements: Vec<_> = elements
            .iter()
            .map(|part| self.pattern(rows, part, element))
            .collect();
        let last = match rest {
            Some(rest) => PatternForm::Both(
                self.pattern(rows, rest, list),
                rows.patterns.add(PatternForm::Any),
            ),
            None => PatternForm::Test(Test::Constructor(NIL, field), Vec::new()),
        };
        elements.into_iter().rfold(last, |rest, first| {
            PatternForm::Test(
                Test::Constructor(CONS, field),
                vec![first, rows.patterns.add(rest)],
            )
        })
    }

    fn constructor_pattern(
        &mut self,
        rows: &mut Rows<'a>,
        path: Expression<'a>,
        arguments: &[Pattern<'a>],
        ty: Type<'a>,
        span: Span,
    ) -> PatternForm<Test<'a>> {
        let (name, field) = self.constructor_field(path);
        let error = self.types.error();
        let (test, own, mut fields) = match field.ty.shape {
            Shape::Exception(fields) => {
                let written = self
                    .types
                    .arena
                    .alloc_str(self.files.sources().text(path.span));
                (
                    Test::Exception(written, field),
                    self.types.builtin(Builtin::Exn),
                    fields.to_vec(),
                )
            }
            _ if let Some(case) = find_case(field.ty.cases(), name) => {
                let (own, types) = self.subtyping().data_instance(field.ty);
                let fields = case
                    .fields
                    .iter()
                    .map(|&part| self.types.instantiate(part, types));
                (Test::Constructor(name, field), own, fields.collect())
            }
            _ => (Test::Record, error, vec![error; arguments.len()]),
        };
        rows.broken |= own.is_error();
        self.expect_pattern(own, ty, span);
        if fields.len() != arguments.len() {
            let plural = if fields.len() == 1 { "" } else { "s" };
            let title = format!(
                "`{name}` has {} field{plural}, but this pattern gives {}",
                fields.len(),
                arguments.len()
            );
            self.report(Diagnostic::error(title).at(span));
            fields = vec![error; arguments.len()];
        }
        PatternForm::Test(
            test,
            arguments
                .iter()
                .zip(fields)
                .map(|(part, ty)| self.pattern(rows, part, ty))
                .collect(),
        )
    }

    /// The name of the constructor that `path` leads to, and the value of its field.
    fn constructor_field(&mut self, path: Expression<'a>) -> (&'a str, Typed<'a>) {
        match path.kind {
            ExpressionKind::Select(module, name) => {
                let module = self.infer_module(module);
                (
                    name.text,
                    self.select(module, name, Label::constructor(name.text)),
                )
            }
            ExpressionKind::Variable(text) => {
                self.note_variable(path, Label::constructor);
                let found = self.candidates(&[Label::constructor(text)]).next();
                if found.is_none() && self.include_ahead() {
                    return self.constructor_field(path);
                }
                (
                    text,
                    match found {
                        Some(found) => self.read(found, path.span),
                        None => self.report_unbound(
                            Name {
                                text,
                                span: path.span,
                            },
                            true,
                        ),
                    },
                )
            }
            _ => (
                "",
                self.fail(Diagnostic::error("this is not a constructor").at(path.span)),
            ),
        }
    }

    pub fn report_repeated(&mut self, names: &[Name<'a>]) {
        if let Some((first, second)) = repetition(names.to_vec()) {
            let error =
                Diagnostic::error(format!("`{}` is bound twice in this pattern", first.text));
            self.report(
                error
                    .at(second.span)
                    .with_label(first.span, "it is first bound here"),
            );
        }
    }

    pub fn has_distinct_labels(&mut self, fields: &[(Name<'a>, Pattern<'a>)]) -> bool {
        let repeated = repetition(fields.iter().map(|field| field.0).collect());
        if let Some((_, second)) = repeated {
            self.report(
                Diagnostic::error(format!("the field `{}` is matched twice", second.text))
                    .at(second.span),
            );
        }
        repeated.is_none()
    }
}
