//! Patterns in parameters and bindings.
//!
//! These may take apart large things: a polymorphic field stays polymorphic, and `wrap P : T`
//! makes types. The parts of them that need a test are left to `matching`.

use rustc_hash::FxHashSet;
use sheer_source::{Diagnostic, Span, with_stack};

use crate::ast::{Expression, Name, Pattern, PatternKind};
use crate::elaborate::Elaborator;
use crate::matching::Rows;
use crate::symbols::Prefer;
use crate::syntax::is_capitalised;
use crate::term::{Form, Term, Typed, Variable};
use crate::types::{Label, Shape, Type, TypeVariable};

/// One step in taking a value apart.
#[derive(Clone)]
pub enum Unpacking<'a> {
    Let(Variable<'a>, Term<'a>),
    /// A match with one arm, whose body is whatever follows.
    Match(Typed<'a>, Box<Rows<'a>>, Span),
}

fn is_tuple(fields: &[(Name, Pattern)]) -> bool {
    fields
        .iter()
        .all(|(name, pattern)| name.span == pattern.span && name.text.starts_with('_'))
}

impl<'a> Elaborator<'a> {
    /// The type that a pattern's shape and annotations spell, and the abstract types in it.
    pub fn abstract_pattern_type(
        &mut self,
        pattern: Pattern<'a>,
    ) -> (&'a [TypeVariable<'a>], Type<'a>) {
        if !pattern.has_annotation() && !matches!(pattern.kind, PatternKind::Record(_)) {
            return (&[], self.unknown());
        }
        let (variables, ty) = self.collect(|this| this.pattern_type(pattern));
        (self.types.in_root_order(&variables, ty), ty)
    }

    fn pattern_type(&mut self, pattern: Pattern<'a>) -> Type<'a> {
        match pattern.kind {
            PatternKind::Annotate(inner, annotation) => {
                let first = self.hoist().variables.len();
                let ty = self.open_type(annotation);
                if let (PatternKind::Variable(name), Some(made)) =
                    (inner.kind, self.hoist().variables.get(first))
                    && made.name.get().is_empty()
                {
                    made.name.set(name);
                }
                ty
            }
            PatternKind::Wrap(_, annotation) | PatternKind::Roll(_, annotation) => {
                self.open_type(annotation)
            }
            PatternKind::As(left, right) => {
                self.pattern_type(if left.has_annotation() { left } else { right })
            }
            PatternKind::Record(fields) if self.has_distinct_labels(fields) => {
                self.scoped(|this| {
                    let mut types = Vec::new();
                    for &(name, part) in fields {
                        let ty = this.pattern_type(part);
                        this.declare_local(
                            name.text,
                            Typed {
                                term: this.types.unit_term(name.span),
                                ty,
                            },
                        );
                        types.push((Label::value(name.text), ty));
                    }
                    let record = this.types.record(types);
                    match this.context.is_current()
                        && !is_tuple(fields)
                        && !pattern.has_annotation()
                    {
                        true => this.any_record_with(record),
                        false => record,
                    }
                })
            }
            _ => self.unknown(),
        }
    }

    fn any_record_with(&mut self, fields: Type<'a>) -> Type<'a> {
        let ty = self.unknown();
        if let Shape::Unknown(unknown) = ty.shape {
            self.types.bound_unknown(unknown, fields);
        }
        ty
    }

    /// `value` at the type that [`Self::abstract_pattern_type`] gives, if `pattern` has annotations.
    pub fn as_annotated(&mut self, pattern: Pattern<'a>, value: Typed<'a>) -> Typed<'a> {
        if !pattern.has_annotation() {
            return value;
        }
        let (variables, ty) = self.abstract_pattern_type(pattern);
        let (term, witnesses) = self.fit_abstract(value, variables, ty, pattern.span);
        Typed {
            term,
            ty: self.types.substitute(ty, variables, witnesses),
        }
    }

    /// Brings the variables of `pattern` into scope. `value` already fits its annotations.
    pub fn destructure_parameter(
        &mut self,
        pattern: Pattern<'a>,
        value: Typed<'a>,
        steps: &mut Vec<Unpacking<'a>>,
    ) {
        if self.context.is_recursive() && !pattern.tests() {
            self.report_repeated(&pattern.variables());
        }
        self.warn_of_constructor_names(pattern);
        self.destructure(pattern, value, true, steps);
    }

    /// Warns of `None` in `f (None, x) = ...`, which is a variable. One with an annotation, or that
    /// is named after its field, is taken to be meant so.
    fn warn_of_constructor_names(&mut self, pattern: Pattern<'a>) {
        if !self.context.is_recursive() {
            return;
        }
        let mut meant = FxHashSet::default();
        pattern.walk(|part| match part.kind {
            PatternKind::Annotate(inner, _) | PatternKind::Wrap(inner, _) => {
                meant.extend([inner.span])
            }
            PatternKind::Record(fields) if !is_tuple(fields) => {
                meant.extend(fields.iter().map(|(name, _)| name.span))
            }
            _ => {}
        });
        for Name { text, span } in pattern.variables() {
            if is_capitalised(text)
                && !meant.contains(&span)
                && self
                    .candidates(&[Label::constructor(text)])
                    .next()
                    .is_some()
            {
                let title = format!("`{text}` here is a new variable, not the constructor");
                let warning = Diagnostic::warning(title).with_label(span, "this matches anything");
                self.report(
                    warning
                        .with_hint("test for the constructor with `match`, or rename the variable"),
                );
            }
        }
    }

    fn destructure(
        &mut self,
        pattern: Pattern<'a>,
        value: Typed<'a>,
        fitted: bool,
        steps: &mut Vec<Unpacking<'a>>,
    ) {
        let span = pattern.span;
        let (inner, value) = match pattern.kind {
            PatternKind::Wildcard => {
                if !value.term.is_projection() {
                    self.name_value("_", value, span, steps);
                }
                return;
            }
            PatternKind::Variable(name) => {
                let value = self.name_value(name, value, span, steps);
                return self.declare_local(name, value);
            }
            PatternKind::Annotate(inner, _) if fitted => (inner, value),
            PatternKind::Annotate(inner, annotation) => {
                let signature = self.closed_type(annotation);
                (inner, self.ascribe(value, signature, span))
            }
            PatternKind::Wrap(inner, annotation) => {
                let (wrapped, ty) = self.wrapped_type(annotation);
                let term = self.fit(value, wrapped, span);
                (inner, self.unwrap(Typed { term, ty }, span))
            }
            PatternKind::Roll(inner, annotation) => {
                let (rolled, ty) = self.recursive_type(annotation);
                let term = self.fit(value, rolled, span);
                (
                    inner,
                    Typed {
                        term: self.types.term(span, Form::Unroll(term)),
                        ty,
                    },
                )
            }
            PatternKind::As(left, right) if !pattern.tests() => {
                let value = self.name_value(" whole", value, span, steps);
                self.destructure(left, value, false, steps);
                (right, value)
            }
            PatternKind::Record(fields) if !pattern.tests() => {
                return self.destructure_record(fields, value, fitted, span, steps);
            }
            _ => {
                let scrutinee = self.scrutinee(value);
                let mut rows = Rows::new(self.types.arena, vec![pattern], self.context.level);
                self.add_row(&mut rows, pattern, scrutinee.ty);
                return steps.push(Unpacking::Match(scrutinee, Box::new(rows), span));
            }
        };
        with_stack(|| self.destructure(inner, value, false, steps));
    }

    fn destructure_record(
        &mut self,
        fields: &[(Name<'a>, Pattern<'a>)],
        record: Typed<'a>,
        fitted: bool,
        span: Span,
        steps: &mut Vec<Unpacking<'a>>,
    ) {
        let mut record = self.name_value(" record", record, span, steps);
        if is_tuple(fields)
            && !matches!(
                self.subtyping().focus_type(record.ty).shape,
                Shape::Record(_)
            )
        {
            let parts = self.subtyping().unknowns(fields.len());
            let ty = self.types.tuple(parts);
            record = Typed {
                term: self.fit(record, ty, span),
                ty,
            };
            record = self.name_value(" tuple", record, span, steps);
        }
        if is_tuple(fields) {
            self.check_width("this pattern", fields.len(), record.ty, span);
        }
        for &(name, part) in fields {
            let field = self.select(record, name, Label::value(name.text));
            with_stack(|| self.destructure(part, field, fitted, steps));
        }
    }

    /// A variable that holds `value`, and is said to be bound at `span`.
    fn name_value(
        &mut self,
        name: &'a str,
        value: Typed<'a>,
        span: Span,
        steps: &mut Vec<Unpacking<'a>>,
    ) -> Typed<'a> {
        if let Form::Variable(_) = value.term.form.get() {
            return Typed {
                term: self.types.copy(value.term, span),
                ..value
            };
        }
        let (variable, term) = self.types.local(name, span);
        steps.push(Unpacking::Let(variable, value.term));
        Typed { term, ..value }
    }

    /// `body`, after `steps`.
    pub fn unpack_around(&mut self, steps: &[Unpacking<'a>], body: Typed<'a>) -> Term<'a> {
        steps.iter().rfold(body.term, |term, step| match step {
            Unpacking::Let(variable, value) => self.types.let_in(&[(*variable, value)], term),
            Unpacking::Match(scrutinee, rows, span) => {
                let mut rows = rows.clone();
                self.keep_hidden(&rows.hidden, body.ty, *span);
                rows.finish_row(None, term);
                self.decide(*scrutinee, &rows, body.ty, None, *span)
            }
        })
    }

    /// `P = E`, as the record of the variables of `P`.
    pub fn destructure_binding(
        &mut self,
        pattern: Pattern<'a>,
        value: Expression<'a>,
    ) -> Typed<'a> {
        let value = self.infer(value);
        let mut names = pattern.variables();
        if self.context.is_recursive() && !pattern.tests() {
            self.report_repeated(&names);
        }
        names.sort_by_key(|name| name.text);
        names.dedup_by_key(|name| name.text);
        self.warn_of_constructor_names(pattern);
        let mut steps = Vec::new();
        self.destructure(pattern, value, false, &mut steps);
        let labels = names.iter().map(|name| Label::value(name.text));
        let parts: Vec<_> = names
            .iter()
            .map(|&name| self.variable(name, Prefer::Module))
            .collect();
        let ty = self
            .types
            .record(labels.clone().zip(parts.iter().map(|part| part.ty)));
        let fields = self
            .types
            .arena
            .alloc_slice_fill_iter(labels.zip(parts.iter().map(|part| part.term)));
        let term = self.types.term(pattern.span, Form::Record(fields));
        Typed {
            term: self.unpack_around(&steps, Typed { term, ty }),
            ty,
        }
    }
}
