//! Typing of the patterns that test a value.

pub mod destructure;
pub mod matching;
pub mod refinement;

use sheer_core::Builtin;
use sheer_patterns::Form as PatternForm;
use sheer_source::{Diagnostic, Span, with_stack};

use super::Elaborator;
use crate::ast::{Expression, ExpressionKind, Name, Pattern, PatternKind};
use crate::matching::{RowVariable, Rows, Site, Test};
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
        let mut site = self.site(ty);
        let form = with_stack(|| match pattern.kind {
            PatternKind::Wildcard => PatternForm::Any,
            PatternKind::Variable(text) => {
                self.pattern_variable(rows, Name { text, span }, &mut site)
            }
            PatternKind::Literal(literal) => {
                site.own = self.types.literal(literal, span).ty;
                self.expect_pattern(site.own, ty, span);
                PatternForm::Test(Test::Literal(literal), Vec::new())
            }
            PatternKind::Constructor(path, arguments) => {
                self.constructor_pattern(rows, path, arguments, &mut site, span)
            }
            PatternKind::Record(fields) => self.record_pattern(rows, fields, &mut site, span),
            PatternKind::List(elements) => self.list_pattern(rows, elements, None, &mut site, span),
            PatternKind::Cons(first, rest) => {
                self.list_pattern(rows, &[first], Some(rest), &mut site, span)
            }
            PatternKind::Or(alternatives) => self.alternatives(rows, alternatives, ty, span),
            PatternKind::As(left, right) => {
                PatternForm::Both(self.pattern(rows, left, ty), self.pattern(rows, right, ty))
            }
            PatternKind::Annotate(inner, annotation) => {
                site.own = self.closed_type(annotation);
                self.expect_pattern(site.own, ty, span);
                PatternForm::Or(vec![self.pattern(rows, inner, site.own)])
            }
            PatternKind::Wrap(inner, annotation) | PatternKind::Roll(inner, annotation) => {
                let contents;
                (site.own, contents) = match pattern.kind {
                    PatternKind::Wrap(..) => self.wrapped_type(annotation),
                    _ => self.recursive_type(annotation),
                };
                self.contents_pattern(rows, inner, contents, &mut site, span)
            }
        });
        rows.add(form, site)
    }

    fn site(&self, matched: Type<'a>) -> Site<'a> {
        Site {
            matched,
            own: matched,
            axioms: self.context.axioms,
            arguments: &[],
            refinement: Default::default(),
        }
    }

    fn pattern_variable(
        &mut self,
        rows: &mut Rows<'a>,
        name: Name<'a>,
        site: &mut Site<'a>,
    ) -> PatternForm<Test<'a>> {
        let ty = site.matched;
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
            site.own = rows.binders[index].ty;
            self.expect_pattern(site.own, ty, name.span);
        }
        PatternForm::Bind(index)
    }

    fn alternatives(
        &mut self,
        rows: &mut Rows<'a>,
        alternatives: &[Pattern<'a>],
        ty: Type<'a>,
        span: Span,
    ) -> PatternForm<Test<'a>> {
        let (outside, revealed, binders) =
            (rows.bound.len(), rows.hidden.len(), rows.binders.len());
        let mut first: Option<Vec<Name>> = None;
        let mut typed = Vec::new();
        for alternative in alternatives {
            // What one alternative says of types does not hold after them all.
            typed.push(self.scoped(|this| this.pattern(rows, alternative, ty)));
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
        let hidden = rows.hidden.split_off(revealed);
        (rows.binders[binders..].iter())
            .for_each(|binder| self.keep_hidden(&hidden, binder.ty, span));
        PatternForm::Or(typed)
    }

    fn record_pattern(
        &mut self,
        rows: &mut Rows<'a>,
        fields: &[(Name<'a>, Pattern<'a>)],
        site: &mut Site<'a>,
        span: Span,
    ) -> PatternForm<Test<'a>> {
        let column = rows.columns[&span];
        site.own = match self.has_distinct_labels(fields) {
            true => self.matched_record(fields, column, site.matched, span),
            false => self.types.error(),
        };
        let mut parts = vec![rows.patterns.add(PatternForm::Any); column.len()];
        for &(name, part) in fields {
            let label = Label::value(name.text);
            self.note_field(name, label, site.own);
            let ty = site.own.known_field(label).unwrap_or(self.types.error());
            parts[column.partition_point(|&other| other < label)] = self.pattern(rows, part, ty);
        }
        PatternForm::Test(Test::Record(column), parts)
    }

    /// `ty` as a record that has `fields`. Other patterns for the same value ask for the rest of `column`.
    fn matched_record(
        &mut self,
        fields: &[(Name<'a>, Pattern<'a>)],
        column: &[Label<'a>],
        ty: Type<'a>,
        span: Span,
    ) -> Type<'a> {
        let record = self.expose(ty);
        let labels = || fields.iter().map(|(name, _)| Label::value(name.text));
        let missing = fields
            .iter()
            .find(|(name, _)| record.known_field(Label::value(name.text)).is_none());
        let is_tuple = fields.first().is_none_or(|field| field.0.text == "_1");
        match (record.shape, missing) {
            (Shape::Record(own), None) if !is_tuple || own.len() == fields.len() => record,
            (Shape::Unknown(unknown), _) if !is_tuple => {
                self.require(unknown, column.iter().copied());
                self.types.resolve(record)
            }
            (_, None) if !is_tuple => record,
            (shape, Some(&(name, _)))
                if !is_tuple && (matches!(shape, Shape::Record(_)) || record.bound().is_some()) =>
            {
                let term = self.types.unit_term(Span::NONE);
                self.select(Typed { term, ty }, name, Label::value(name.text))
                    .ty
            }
            _ => {
                let parts: Vec<_> = labels().map(|label| (label, self.unknown())).collect();
                let own = self.types.record(parts);
                self.expect_pattern(own, ty, span);
                own
            }
        }
    }

    fn list_pattern(
        &mut self,
        rows: &mut Rows<'a>,
        elements: &[Pattern<'a>],
        rest: Option<Pattern<'a>>,
        site: &mut Site<'a>,
        span: Span,
    ) -> PatternForm<Test<'a>> {
        let element = self.unknown();
        site.own = self.types.list_type(element);
        self.expect_pattern(site.own, site.matched, span);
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
                self.pattern(rows, rest, site.own),
                rows.patterns.add(PatternForm::Any),
            ),
            None => PatternForm::Test(Test::Constructor(NIL, field), Vec::new()),
        };
        elements.into_iter().rfold(last, |rest, first| {
            PatternForm::Test(
                Test::Constructor(CONS, field),
                vec![first, rows.add(rest, self.site(site.own))],
            )
        })
    }

    fn constructor_pattern(
        &mut self,
        rows: &mut Rows<'a>,
        path: Expression<'a>,
        arguments: &[Pattern<'a>],
        site: &mut Site<'a>,
        span: Span,
    ) -> PatternForm<Test<'a>> {
        let (name, field) = self.constructor_field(path);
        let error = self.types.error();
        let (test, mut fields) = match field.ty.shape {
            Shape::Exception(fields) => {
                let written = self.types.arena.alloc_str(&self.dotted(path));
                site.own = self.types.builtin(Builtin::Exn);
                self.expect_pattern(site.own, site.matched, span);
                (Test::Exception(written, field), fields.to_vec())
            }
            _ if let Some(case) = find_case(field.ty.cases(), name) => {
                (site.own, site.arguments) = self.subtyping().data_instance(field.ty);
                self.expect_pattern(site.own, site.matched, span);
                (
                    Test::Constructor(name, field),
                    self.enter_case(rows, case, site, span),
                )
            }
            _ => {
                site.own = error;
                (Test::Contents, vec![error; arguments.len()])
            }
        };
        rows.broken |= site.own.is_error();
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

    /// The text of `path`, whatever its layout. Two tests for an exception are one if this is the same.
    fn dotted(&self, path: Expression<'a>) -> String {
        match path.kind {
            ExpressionKind::Select(module, name) => {
                with_stack(|| self.dotted(module)) + "." + name.text
            }
            _ => self.files.sources().text(path.span).into(),
        }
    }

    /// The name of the constructor that `path` leads to, and the value of its field.
    pub fn constructor_field(&mut self, path: Expression<'a>) -> (&'a str, Typed<'a>) {
        match path.kind {
            ExpressionKind::Select(module, name) => {
                let module = self.infer_module(module);
                let field = self.select(module, name, Label::constructor(name.text));
                if !matches!(self.types.resolve(field.ty).shape, Shape::Unknown(_)) {
                    return (name.text, field);
                }
                let title = format!(
                    "the constructor `{}` is taken from a module whose type is not known",
                    name.text
                );
                let error = Diagnostic::error(title).at(path.span);
                (
                    name.text,
                    self.fail(error.with_hint("give the module a signature")),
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
