//! Takes a producer apart, down to the ranges and the lists that it starts from.

use sheer_source::with_stack;

use super::Fusion;
use super::producer::{LITERAL_LIMIT, Producer};
use super::sink::{Flow, Fold, Next, Sink};
use crate::typed::{Match, Param, Pattern, Row, Term, TermRef};
use crate::types::Ty;

impl<'a> Fusion<'a> {
    /// Gives each element of `list` to `sink`, and then goes on with `next`.
    pub(super) fn feed(
        &mut self,
        list: TermRef<'a>,
        element: Ty,
        sink: &'a Sink<'a>,
        fold: Fold<'a>,
        next: Next<'a>,
    ) -> TermRef<'a> {
        let flow = Flow {
            element,
            sink,
            fold,
            next,
        };
        match fold.accumulator {
            Some(start) if !self.is_trivial(start) => {
                self.with_accumulator(start, fold, |fusion, fold| {
                    fusion.flow(list, Flow { fold, ..flow })
                })
            }
            _ => self.flow(list, flow),
        }
    }

    fn flow(&mut self, list: TermRef<'a>, flow: Flow<'a>) -> TermRef<'a> {
        self.sharing(|fusion| {
            let rebuilt = match *list {
                Term::Local(local) if let Some(definition) = fusion.inlined(local) => {
                    return fusion.flow(definition, flow);
                }
                Term::List(_, elements) if elements.len() <= room(flow.sink) => {
                    return fusion.unroll(elements, flow);
                }
                Term::Generate(generator) => {
                    let sink =
                        Sink::Each(generator.pattern, generator.body, generator.to, flow.sink);
                    return fusion.upstream(generator.source, generator.from, sink, flow);
                }
                Term::Let(local, value, body) => Term::Let(local, value, fusion.flow(body, flow)),
                Term::LetRec(bindings, body) => Term::LetRec(bindings, fusion.flow(body, flow)),
                Term::Scoped(scope, body) => Term::Scoped(scope, fusion.flow(body, flow)),
                Term::Seq(first, body) => Term::Seq(first, fusion.flow(body, flow)),
                Term::FallThrough => Term::FallThrough,
                Term::Fail(_, message, span) => Term::Fail(flow.fold.result, message, span),
                Term::If(test, yes, no, span) if flow.sink.is_small() || paths(list) <= 1 => {
                    Term::If(test, fusion.flow(yes, flow), fusion.flow(no, flow), span)
                }
                Term::Match(matching) if flow.sink.is_small() || paths(list) <= 1 => {
                    return fusion.through(matching, flow);
                }
                _ => match fusion.producer(list) {
                    Some(producer) => return fusion.produce(producer, list, flow),
                    None => return fusion.traverse(list, flow),
                },
            };
            fusion.terms.term(rebuilt)
        })
    }

    fn upstream(
        &mut self,
        list: TermRef<'a>,
        element: Ty,
        sink: Sink<'a>,
        flow: Flow<'a>,
    ) -> TermRef<'a> {
        let sink = self.cx.arena.alloc(sink);
        self.flow(
            list,
            Flow {
                element,
                sink,
                ..flow
            },
        )
    }

    fn through(&mut self, matching: &Match<'a>, flow: Flow<'a>) -> TermRef<'a> {
        let row = |row: &Row<'a>| Row {
            body: self.flow(row.body, flow),
            ..*row
        };
        let rows: Vec<_> = matching.rows.iter().map(row).collect();
        let otherwise = self.flow(matching.otherwise, flow);
        self.terms
            .matching(matching.scrutinees, &rows, otherwise, flow.fold.result)
    }

    fn produce(
        &mut self,
        producer: Producer<'a>,
        whole: TermRef<'a>,
        flow: Flow<'a>,
    ) -> TermRef<'a> {
        let flatten = Sink::Flatten(flow.element, flow.sink);
        let (list, element, sink) = match producer {
            Producer::Range(from, then, to) => {
                return self
                    .with_short_next(flow, |fusion, flow| fusion.range(from, then, to, flow));
            }
            Producer::Append(left, right) if flow.sink.is_small() => {
                return self.sequence(
                    flow,
                    |f, flow| f.flow(left, flow),
                    |f, flow| f.flow(right, flow),
                );
            }
            Producer::Append(..) => return self.traverse(whole, flow),
            Producer::Simply(list) => return self.flow(list, flow),
            Producer::Integers(..)
            | Producer::Iterate(..)
            | Producer::Replicate(..)
            | Producer::Take(..)
            | Producer::TakeWhile(..)
            | Producer::Zip(..) => return self.walk(whole, flow),
            Producer::Map(function, from, list) => {
                (list, from, Sink::Map(self.share(function), flow.sink))
            }
            Producer::Filter(test, list) => (
                list,
                flow.element,
                Sink::Filter(self.share(test), flow.sink),
            ),
            Producer::ConcatMap(None, from, list) => (list, from, flatten),
            Producer::ConcatMap(Some(&Term::Lambda(Param::Value(param), body)), from, list) => (
                list,
                from,
                Sink::Each(
                    Pattern::Bind(param, &Pattern::Any),
                    body,
                    flow.element,
                    flow.sink,
                ),
            ),
            Producer::ConcatMap(Some(function), from, list) => (
                list,
                from,
                Sink::Map(self.share(function), self.cx.arena.alloc(flatten)),
            ),
        };
        self.upstream(list, element, sink, flow)
    }

    fn unroll(&mut self, elements: &'a [TermRef<'a>], flow: Flow<'a>) -> TermRef<'a> {
        let emit = |fusion: &mut Self, flow: Flow<'a>| {
            fusion.emit(elements[0], flow.sink, flow.fold, flow.next)
        };
        match elements {
            [] => self.resume(flow.next, flow.fold),
            [_] => emit(self, flow),
            [_, rest @ ..] => self.sequence(flow, emit, |fusion, flow| fusion.unroll(rest, flow)),
        }
    }

    /// One part of a list and then another.
    fn sequence(
        &mut self,
        flow: Flow<'a>,
        first: impl FnOnce(&mut Self, Flow<'a>) -> TermRef<'a>,
        second: impl FnOnce(&mut Self, Flow<'a>) -> TermRef<'a>,
    ) -> TermRef<'a> {
        if flow.fold.accumulator.is_none() {
            let rest = second(self, flow);
            let (local, variable) = self.variable("rest", flow.fold.result);
            let body = first(
                self,
                Flow {
                    next: Next::Term(variable),
                    ..flow
                },
            );
            return self.terms.term(Term::Let(local, rest, body));
        }
        self.local_loop(
            &[],
            flow.fold,
            |fusion, _, fold| second(fusion, Flow { fold, ..flow }),
            |fusion, rest| {
                first(
                    fusion,
                    Flow {
                        next: Next::Term(rest),
                        ..flow
                    },
                )
            },
        )
    }
}

/// How long a list literal may be, if it is to be unrolled into a sink.
fn room(sink: &Sink) -> usize {
    if sink.is_small() { LITERAL_LIMIT } else { 1 }
}

/// How many branches of a list may give elements.
fn paths(list: TermRef) -> usize {
    with_stack(|| match *list {
        Term::List(_, []) | Term::FallThrough | Term::Fail(..) => 0,
        Term::Let(.., body)
        | Term::LetRec(_, body)
        | Term::Scoped(_, body)
        | Term::Seq(_, body) => paths(body),
        Term::If(_, yes, no, _) => paths(yes) + paths(no),
        Term::Match(matching) => {
            matching
                .rows
                .iter()
                .map(|row| paths(row.body))
                .sum::<usize>()
                + paths(matching.otherwise)
        }
        _ => 1,
    })
}
