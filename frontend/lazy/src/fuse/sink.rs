//! What a fused loop does with one element, and how it goes on.

use sheer_source::with_stack;

use super::Fusion;
use crate::typed::{Argument, Local, Pattern, Row, Term, TermRef};
use crate::types::Ty;

/// What to do with an element. Its functions are trivial terms.
#[derive(Clone, Copy)]
pub enum Sink<'a> {
    /// Puts it before the rest.
    Build,
    /// Applies a function to it and to the rest.
    Combine(TermRef<'a>),
    /// Applies a function to the accumulator and to it.
    Accumulate(TermRef<'a>),
    Count,
    Map(TermRef<'a>, &'a Sink<'a>),
    Filter(TermRef<'a>, &'a Sink<'a>),
    /// It is a list, with elements of that type.
    Flatten(Ty, &'a Sink<'a>),
    /// If it matches, the term is a list, with elements of that type.
    Each(Pattern<'a>, TermRef<'a>, Ty, &'a Sink<'a>),
}

impl Sink<'_> {
    /// Whether it holds none of the program's code, and so may be written more than once.
    pub fn is_small(mut self: &Self) -> bool {
        loop {
            self = match self {
                Sink::Map(_, inner) | Sink::Filter(_, inner) | Sink::Flatten(_, inner) => inner,
                Sink::Each(..) => return false,
                _ => return true,
            };
        }
    }
}

/// The fold as a whole.
#[derive(Clone, Copy)]
pub struct Fold<'a> {
    pub result: Ty,
    /// The value so far of a left fold.
    pub accumulator: Option<TermRef<'a>>,
    pub is_strict: bool,
}

impl<'a> Fold<'a> {
    pub fn left(result: Ty, start: TermRef<'a>, is_strict: bool) -> Self {
        Fold {
            result,
            accumulator: Some(start),
            is_strict,
        }
    }

    pub fn right(result: Ty) -> Self {
        Fold {
            result,
            accumulator: None,
            is_strict: false,
        }
    }
}

/// What comes after an element. It may be written any number of times.
#[derive(Clone, Copy)]
pub enum Next<'a> {
    /// The accumulator is the result.
    Result,
    /// A cheap term, which a left fold applies to its accumulator.
    Term(TermRef<'a>),
    /// If the test holds the first, and otherwise the second.
    Either(TermRef<'a>, &'a Next<'a>, TermRef<'a>),
}

/// Where the elements of one list go.
#[derive(Clone, Copy)]
pub struct Flow<'a> {
    pub element: Ty,
    pub sink: &'a Sink<'a>,
    pub fold: Fold<'a>,
    pub next: Next<'a>,
}

impl<'a> Fusion<'a> {
    /// Assumes that the accumulator is trivial.
    pub(super) fn resume(&mut self, next: Next<'a>, fold: Fold<'a>) -> TermRef<'a> {
        match (next, fold.accumulator) {
            (Next::Result, accumulator) => accumulator.expect("only a left fold has a result"),
            (Next::Term(term), None) => term,
            (Next::Term(term), Some(value)) if fold.is_strict => {
                self.terms.apply(term, &[Argument::Strict(value)])
            }
            (Next::Term(term), Some(value)) => self.terms.apply(term, &[Argument::Value(value)]),
            (Next::Either(test, &yes, no), _) => {
                let (yes, no) = (
                    with_stack(|| self.resume(yes, fold)),
                    self.resume(Next::Term(no), fold),
                );
                self.terms.conditional(test, yes, no)
            }
        }
    }

    pub(super) fn applied(&self, function: TermRef<'a>, values: &[TermRef<'a>]) -> TermRef<'a> {
        let arguments: Vec<_> = values.iter().map(|&value| Argument::Value(value)).collect();
        self.terms.apply(function, &arguments)
    }

    /// Gives one element to a sink.
    pub(super) fn emit(
        &mut self,
        element: TermRef<'a>,
        sink: &'a Sink<'a>,
        fold: Fold<'a>,
        next: Next<'a>,
    ) -> TermRef<'a> {
        self.sharing(|fusion| match *sink {
            Sink::Build => {
                let (ty, rest) = (
                    fusion.typed.types.argument(fold.result),
                    fusion.resume(next, fold),
                );
                fusion.terms.call("Cons", &[ty], &[element, rest])
            }
            Sink::Combine(function) => {
                let rest = fusion.resume(next, fold);
                fusion.applied(function, &[element, rest])
            }
            Sink::Accumulate(_) | Sink::Count => {
                let so_far = fold.accumulator.expect("it is a left fold");
                let updated = match *sink {
                    Sink::Accumulate(function) => fusion.applied(function, &[so_far, element]),
                    _ => fusion.terms.call("addInt", &[], &[so_far, &Term::Int(1)]),
                };
                fusion.with_accumulator(updated, fold, |fusion, fold| fusion.resume(next, fold))
            }
            Sink::Map(function, inner) => {
                fusion.emit(fusion.applied(function, &[element]), inner, fold, next)
            }
            Sink::Filter(test, inner) => {
                let element = fusion.share(element);
                let (yes, no) = (
                    fusion.emit(element, inner, fold, next),
                    fusion.resume(next, fold),
                );
                fusion
                    .terms
                    .conditional(fusion.applied(test, &[element]), yes, no)
            }
            Sink::Flatten(ty, inner) => fusion.feed(element, ty, inner, fold, next),
            Sink::Each(pattern, list, ty, inner) => {
                let (body, otherwise) = (
                    fusion.feed(list, ty, inner, fold, next),
                    fusion.resume(next, fold),
                );
                let patterns = fusion.terms.slice(&[pattern]);
                fusion.terms.matching(
                    &[element],
                    &[Row { patterns, body }],
                    otherwise,
                    fold.result,
                )
            }
        })
    }

    /// Names a new value of the accumulator, which a strict fold evaluates.
    pub(super) fn with_accumulator(
        &mut self,
        value: TermRef<'a>,
        fold: Fold<'a>,
        inside: impl FnOnce(&mut Self, Fold<'a>) -> TermRef<'a>,
    ) -> TermRef<'a> {
        let (local, variable) = self.variable("accumulator", fold.result);
        let body = inside(
            self,
            Fold {
                accumulator: Some(variable),
                ..fold
            },
        );
        match fold.is_strict {
            true => self.terms.strict_let(local, value, body),
            false => self.terms.term(Term::Let(local, value, body)),
        }
    }

    pub(super) fn variable(&mut self, name: &'a str, ty: Ty) -> (Local, TermRef<'a>) {
        let local = self.typed.fresh_local(name, ty);
        (local, self.terms.term(Term::Local(local)))
    }
}
