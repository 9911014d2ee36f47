//! The code for a match that reveals types, or says that they are equal.
//!
//! What one part of a row learns is needed to test the next, so a decision tree cannot share tests
//! between rows. Each row is tested from left to right, and jumps to the next if it fails. But rows
//! that start with different constructors exclude each other, and share one switch:
//!
//! ```text
//! | Lit 0 => a | Lit n => b | Not e => c     becomes     join next = (case Lit n => b) in
//!                                                        case Lit n => if n == 0 then a else next | Not e => c
//! ```

use rustc_hash::FxHashMap;
use sheer_core::Builtin;
use sheer_patterns::{Form as Shape, Pattern};
use sheer_source::{Span, with_stack};

use super::{Match, Row, Rows, Site, Test};
use crate::subtyping::{Assumptions, Subtyping};
use crate::term::{Branch, Form, JoinPoint, OUT, Operation, Term, Typed, Variable, is_defined};
use crate::types::{self, Label, Type, Types};

struct Lowering<'a, 'm> {
    types: &'m mut Types<'a>,
    assumptions: Assumptions<'a>,
    rows: &'m Rows<'a>,
    result: Type<'a>,
    span: Span,
}

/// What follows a test in a row, if it holds and if it does not.
#[derive(Clone, Copy)]
struct Next<'a, 'm> {
    row: &'m Row<'a>,
    yes: Term<'a>,
    no: Term<'a>,
}

impl<'a> Match<'a, '_> {
    pub(super) fn lower_in_sequence(
        self,
        types: &mut Types<'a>,
        assumptions: Assumptions<'a>,
    ) -> Term<'a> {
        let Match {
            rows, result, span, ..
        } = self;
        let mut before = Vec::new();
        let scrutinee = types.share(self.scrutinee.term, &mut before);
        let mut term = types.raise(self.unmatched, result, span);
        let mut lowering = Lowering {
            types,
            assumptions,
            rows,
            result,
            span,
        };
        let mut joins = Vec::new();
        for group in lowering.groups().iter().rev() {
            let name = lowering.types.local(" otherwise", span).0;
            joins.push(JoinPoint {
                name,
                parameters: &[],
                body: term,
            });
            term = lowering.group(group, scrutinee, lowering.jump(name, &[]));
        }
        let term = types.term(span, Form::Join(types.slice(&joins), term, result));
        types.let_in(&before, term)
    }
}

impl<'a, 'm> Lowering<'a, 'm> {
    /// The rows, in groups that each need one look at the scrutinee.
    fn groups(&self) -> Vec<Vec<&'m Row<'a>>> {
        let head = |row: &Row| match self.rows.patterns[row.pattern] {
            Shape::Test(Test::Constructor(name, field), _) => Some((name, field.ty)),
            _ => None,
        };
        let same_family = |a: &Row, b: &Row| head(a).zip(head(b)).is_some_and(|(a, b)| a.1 == b.1);
        let mut groups = Vec::new();
        for run in self.rows.rows.chunk_by(same_family) {
            let (first, mut counts) = (groups.len(), FxHashMap::default());
            for row in run {
                let index = *counts
                    .entry(head(row))
                    .and_modify(|it| *it += 1)
                    .or_insert(first);
                groups.resize(groups.len().max(index + 1), Vec::new());
                groups[index].push(row);
            }
        }
        groups
    }

    fn group(&mut self, group: &[&'m Row<'a>], scrutinee: Term<'a>, no: Term<'a>) -> Term<'a> {
        let arm = |&row: &&'m Row<'a>| {
            let yes = row.guard.map_or(row.body, |guard| {
                self.types.term(row.span, Form::If(guard, row.body, no))
            });
            (row.pattern, Next { row, yes, no })
        };
        match &group.iter().map(arm).collect::<Vec<_>>()[..] {
            &[(pattern, next)] => self.test(pattern, scrutinee, next),
            arms => self.switch(arms, scrutinee),
        }
    }

    fn site(&self, pattern: Pattern) -> Site<'a> {
        self.rows.sites[pattern].expect("a pattern that looks at its value has been typed")
    }

    fn convert(
        &mut self,
        value: Term<'a>,
        Site {
            matched,
            own,
            axioms,
            ..
        }: Site<'a>,
    ) -> Term<'a> {
        Subtyping::new(
            self.types,
            Assumptions {
                axioms,
                ..self.assumptions
            },
        )
        .convert(value, matched, own)
    }

    fn jump(&self, point: Variable<'a>, parameters: &[(Variable<'a>, Type<'a>)]) -> Term<'a> {
        let arguments = parameters
            .iter()
            .map(|it| self.types.term(self.span, Form::Variable(it.0)));
        self.types.term(
            self.span,
            Form::Jump(point, self.types.arena.alloc_slice_fill_iter(arguments)),
        )
    }

    /// Tests `value`, which may be copied.
    fn test(&mut self, pattern: Pattern, value: Term<'a>, next: Next<'a, 'm>) -> Term<'a> {
        let form = &self.rows.patterns[pattern];
        match *form {
            Shape::Any => return next.yes,
            Shape::Test(Test::Constructor(..), _) => return self.switch(&[(pattern, next)], value),
            _ => {}
        }
        let (site, span) = (self.site(pattern), self.span);
        let value = self.convert(value, site);
        let form = with_stack(|| match *form {
            Shape::Bind(index) => Form::Let(
                self.types
                    .slice(&[(next.row.binders[index].variable, value)]),
                next.yes,
            ),
            Shape::Both(left, right) => {
                Form::Let(&[], self.all(vec![(left, value), (right, value)], next))
            }
            Shape::Or(ref alternatives) => self.any(alternatives, value, next),
            Shape::Test(Test::Literal(literal), _) => {
                let pair = [value, self.types.term(span, Form::Literal(literal))];
                let (pair, boolean) = (
                    self.types.tuple_term(&pair, span),
                    self.types.builtin(Builtin::Bool),
                );
                let equal =
                    self.types
                        .call(Operation::Equal(true), &[site.own], &[pair], boolean, span);
                Form::If(equal, next.yes, next.no)
            }
            Shape::Test(Test::Record(labels), ref parts) => Form::Let(
                &[],
                self.fields(
                    Typed {
                        term: value,
                        ty: site.own,
                    },
                    labels,
                    parts,
                    next,
                ),
            ),
            Shape::Test(Test::Exception(_, tag), ref parts) => {
                let (payload, term) = self.types.local(" payload", span);
                let labels: Vec<_> = (0..parts.len())
                    .map(|index| self.types.tuple_label(index))
                    .collect();
                let yes = match parts[..] {
                    [only] => self.test(only, term, next),
                    _ => self.fields(Typed { term, ty: site.own }, &labels, parts, next),
                };
                Form::IfTag {
                    exception: value,
                    tag: tag.term,
                    payload,
                    yes,
                    no: next.no,
                }
            }
            Shape::Test(Test::Contents, ref parts) => {
                let (variable, contents) = self.types.local(" contents", span);
                let inner = self.test(parts[0], contents, next);
                match (site.own.shape, site.refinement.hidden) {
                    (types::Shape::Wrap(_), []) => {
                        Form::Let(self.types.slice(&[(variable, value)]), inner)
                    }
                    (types::Shape::Wrap(_), hidden) => Form::Unpack(hidden, variable, value, inner),
                    _ => Form::Let(
                        self.types
                            .slice(&[(variable, self.types.term(span, Form::Unroll(value)))]),
                        inner,
                    ),
                }
            }
            Shape::Any | Shape::Test(Test::Constructor(..), _) => {
                unreachable!("they are done above")
            }
        });
        self.types.term(span, form)
    }

    fn fields(
        &mut self,
        record: Typed<'a>,
        labels: &[Label<'a>],
        parts: &[Pattern],
        next: Next<'a, 'm>,
    ) -> Term<'a> {
        let field = |(&part, &label)| (part, self.types.access(record, label, self.span));
        self.all(parts.iter().zip(labels).map(field).collect(), next)
    }

    /// Tests each value, in the order in which the patterns were typed.
    fn all(&mut self, mut parts: Vec<(Pattern, Term<'a>)>, next: Next<'a, 'm>) -> Term<'a> {
        parts.sort_by_key(|part| cranelift_entity::EntityRef::index(part.0));
        (parts.into_iter()).rfold(next.yes, |yes, (pattern, value)| {
            self.test(pattern, value, Next { yes, ..next })
        })
    }

    fn any(&mut self, alternatives: &[Pattern], value: Term<'a>, next: Next<'a, 'm>) -> Form<'a> {
        let (&first, others) = alternatives.split_first().expect("there is an alternative");
        if others.is_empty() {
            return Form::Let(&[], self.test(first, value, next));
        }
        let bound = self
            .bound_by(first)
            .into_iter()
            .map(|index| next.row.binders[index]);
        let parameters: Vec<_> = bound.map(|binder| (binder.variable, binder.ty)).collect();
        let name = self.types.local(" arm", self.span).0;
        let mut joins = vec![JoinPoint {
            name,
            parameters: self.types.slice(&parameters),
            body: next.yes,
        }];
        let mut next = Next {
            yes: self.jump(name, &parameters),
            ..next
        };
        for &alternative in others.iter().rev() {
            let name = self.types.local(" otherwise", self.span).0;
            joins.push(JoinPoint {
                name,
                parameters: &[],
                body: self.test(alternative, value, next),
            });
            next.no = self.jump(name, &[]);
        }
        Form::Join(
            self.types.slice(&joins),
            self.test(first, value, next),
            self.result,
        )
    }

    fn bound_by(&self, pattern: Pattern) -> Vec<usize> {
        let (mut pending, mut bound) = (vec![pattern], Vec::new());
        while let Some(pattern) = pending.pop() {
            match self.rows.patterns[pattern] {
                Shape::Any => {}
                Shape::Bind(index) => bound.push(index),
                Shape::Test(_, ref parts) => pending.extend(parts),
                Shape::Both(left, right) => pending.extend([left, right]),
                Shape::Or(ref alternatives) => pending.push(alternatives[0]),
            }
        }
        bound
    }

    /// Chooses among patterns with different constructors of one type.
    fn switch(&mut self, arms: &[(Pattern, Next<'a, 'm>)], value: Term<'a>) -> Term<'a> {
        let (span, mut branches, mut view) = (self.span, Vec::new(), None);
        for &(pattern, next) in arms {
            let Shape::Test(Test::Constructor(constructor, field), ref parts) =
                self.rows.patterns[pattern]
            else {
                unreachable!("the caller has found a constructor")
            };
            let (fields, values): (Vec<_>, Vec<_>) = parts
                .iter()
                .map(|_| self.types.local(" field", span))
                .unzip();
            let body = with_stack(|| self.all(parts.iter().copied().zip(values).collect(), next));
            let (site, fields) = (self.site(pattern), self.types.slice(&fields));
            branches.push(Branch {
                constructor,
                refinement: site.refinement,
                fields,
                body,
            });
            view.get_or_insert((field, site, next.no));
        }
        let (field, site, no) = view.expect("there is an arm");
        let value = self.convert(value, site);
        let scrutinee = match is_defined(field.ty.under_implicit().1) {
            true => self.types.term(span, Form::Unroll(value)),
            false => self
                .types
                .conversion(field.term, site.arguments, OUT, value),
        };
        let default = (branches.len() < field.ty.cases().len()).then_some(no);
        self.types.term(
            span,
            Form::Case(scrutinee, self.types.slice(&branches), default),
        )
    }
}
