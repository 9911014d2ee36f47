//! Recognises the calls that make a list in a way that fusion can take apart.

use super::Fusion;
use crate::typed::{Argument, Local, Spine, Term, TermRef};
use crate::types::Ty;

/// The longest list literal that is unrolled.
pub const LITERAL_LIMIT: usize = 8;

/// A call that makes a list. A type is that of the elements of the list beside it.
#[derive(Clone, Copy)]
pub enum Producer<'a> {
    /// From, then and to, on `Int` or `Char`.
    Range(TermRef<'a>, Option<TermRef<'a>>, TermRef<'a>),
    /// From and to.
    Integers(TermRef<'a>, Option<TermRef<'a>>),
    Iterate(TermRef<'a>, TermRef<'a>),
    Replicate(TermRef<'a>, TermRef<'a>),
    Map(TermRef<'a>, Ty, TermRef<'a>),
    Filter(TermRef<'a>, TermRef<'a>),
    ConcatMap(Option<TermRef<'a>>, Ty, TermRef<'a>),
    Append(TermRef<'a>, TermRef<'a>),
    Take(TermRef<'a>, TermRef<'a>),
    TakeWhile(TermRef<'a>, TermRef<'a>),
    Zip(TermRef<'a>, &'a [(TermRef<'a>, Ty)]),
    /// It is this simpler term.
    Simply(TermRef<'a>),
}

impl<'a> Fusion<'a> {
    pub(super) fn producer(&mut self, term: TermRef<'a>) -> Option<Producer<'a>> {
        let Term::Apply(..) = term else {
            return None;
        };
        let spine = self.typed.spine(term);
        self.producer_of(&spine)
    }

    pub(super) fn producer_of(&mut self, spine: &Spine<'a>) -> Option<Producer<'a>> {
        let (name, types, values) = (self.callee(spine)?, spine.types(), spine.values());
        Some(match (name, &values[..]) {
            ("intsFrom", &[from]) => Producer::Range(from, None, &Term::Int(sheer_core::INT_MAX)),
            ("intsFromTo" | "charsFromTo", &[from, to]) => Producer::Range(from, None, to),
            ("intsFromThenTo", &[from, then, to]) => Producer::Range(from, Some(then), to),
            ("integersFrom", &[from]) => Producer::Integers(from, None),
            ("integersFromTo", &[from, to]) => Producer::Integers(from, Some(to)),
            ("iterate", &[function, first]) => Producer::Iterate(function, first),
            ("replicate", &[count, value]) => Producer::Replicate(count, value),
            ("map", &[function, list]) => Producer::Map(function, types[0], list),
            ("filter", &[test, list]) => Producer::Filter(test, list),
            ("concatMap'List", &[function, list]) | ("bindList", &[list, function]) => {
                Producer::ConcatMap(Some(function), types[0], list)
            }
            ("concat'List", &[list]) => {
                Producer::ConcatMap(None, self.typed.types.list(types[0]), list)
            }
            ("++", &[left, right]) => Producer::Append(left, right),
            ("take", &[count, list]) => Producer::Take(count, list),
            ("takeWhile", &[test, list]) => Producer::TakeWhile(test, list),
            ("zipWith", &[function, _, _]) | ("zipWith3", &[function, _, _, _]) => {
                self.zip(function, &values[1..], &types)
            }
            ("zip", [_, _]) | ("zip3", [_, _, _]) => {
                let arguments: Vec<_> = types.iter().map(|&ty| Argument::Type(ty)).collect();
                let tuple = self.terms.tuple_constructor(values.len());
                self.zip(self.terms.apply(tuple, &arguments), &values, &types)
            }
            ("returnList", &[_]) => Producer::Simply(
                self.terms
                    .term(Term::List(types[0], self.terms.slice(&values))),
            ),
            ("thenList", &[first, rest]) => {
                let (test, empty) = (
                    self.guard(first)?,
                    self.terms.term(Term::List(types[1], &[])),
                );
                Producer::Simply(self.terms.conditional(test, rest, empty))
            }
            _ => return None,
        })
    }

    fn zip(&self, function: TermRef<'a>, lists: &[TermRef<'a>], types: &[Ty]) -> Producer<'a> {
        let typed: Vec<_> = lists.iter().copied().zip(types.iter().copied()).collect();
        Producer::Zip(function, self.terms.slice(&typed))
    }

    /// The `test` of `guard test`.
    fn guard(&mut self, action: TermRef<'a>) -> Option<TermRef<'a>> {
        let spine = self.typed.spine(action);
        match (self.callee(&spine)?, &spine.values()[..]) {
            ("guard'List", &[test]) => Some(test),
            _ => None,
        }
    }

    /// Whether a list that `producer` is asked to build would be built from another.
    pub(super) fn has_list_between(&mut self, producer: Producer<'a>) -> bool {
        match producer {
            // A chain of `++` on literals or on other `++` is as good as it stands.
            Producer::Map(.., list)
            | Producer::Filter(_, list)
            | Producer::ConcatMap(.., list)
            | Producer::Append(list, _) => {
                self.is_producer(list) && !matches!(self.producer(list), Some(Producer::Append(..)))
            }
            Producer::Take(_, list) | Producer::TakeWhile(_, list) => self.is_producer(list),
            Producer::Zip(_, lists) => lists.iter().any(|list| self.is_producer(list.0)),
            _ => false,
        }
    }

    /// The definition of a variable that is to be written at its one use.
    pub fn inlined(&mut self, local: Local) -> Option<TermRef<'a>> {
        let info = self.typed.tables.locals[local];
        let definition = info
            .definition
            .filter(|_| info.occurrences == 1 && !info.is_floated)?;
        (!matches!(definition, Term::Local(_)) && self.is_producer(definition))
            .then_some(definition)
    }

    pub(super) fn is_producer(&mut self, mut term: TermRef<'a>) -> bool {
        loop {
            term = match *term {
                Term::Generate(_) => return true,
                Term::List(_, elements) => return elements.len() <= LITERAL_LIMIT,
                Term::Local(local) => return self.inlined(local).is_some(),
                Term::Let(.., body) | Term::If(_, body, Term::List(_, []), _) => body,
                _ => return self.producer(term).is_some(),
            };
        }
    }
}
