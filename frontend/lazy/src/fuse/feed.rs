//! Takes a producer apart, and writes its loops.

use sheer_source::with_stack;

use super::sink::{Fold, Next, Sink};
use super::{Fusion, LITERAL_LIMIT, Producer};
use crate::entities::TyCon;
use crate::typed::{
    Argument, Deconstruction, Local, Loop, Match, Param, Pattern, Row, Term, TermRef,
};
use crate::types::Ty;

/// Where the elements of one list go.
#[derive(Clone, Copy)]
struct Flow<'a> {
    element: Ty,
    sink: &'a Sink<'a>,
    fold: Fold<'a>,
    next: Next<'a>,
}

impl<'a> Fusion<'_, 'a> {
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
                Term::Decline => Term::Decline,
                Term::Fail(_, message, span) => Term::Fail(flow.fold.result, message, span),
                Term::If(test, yes, no) if flow.sink.is_small() || paths(list) <= 1 => {
                    Term::If(test, fusion.flow(yes, flow), fusion.flow(no, flow))
                }
                Term::Match(matching) if flow.sink.is_small() || paths(list) <= 1 => {
                    return fusion.through(matching, flow);
                }
                _ => match fusion.producer(list) {
                    Some(producer) => return fusion.produce(producer, list, flow),
                    None => return fusion.traverse(list, flow),
                },
            };
            fusion.checker.term(rebuilt)
        })
    }

    fn upstream(
        &mut self,
        list: TermRef<'a>,
        element: Ty,
        sink: Sink<'a>,
        flow: Flow<'a>,
    ) -> TermRef<'a> {
        let sink = self.checker.arena.alloc(sink);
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
        self.checker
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
                Sink::Map(self.share(function), self.checker.arena.alloc(flatten)),
            ),
        };
        self.upstream(list, element, sink, flow)
    }

    fn unroll(&mut self, elements: &'a [TermRef<'a>], flow: Flow<'a>) -> TermRef<'a> {
        let pour = |fusion: &mut Self, flow: Flow<'a>| {
            fusion.pour(elements[0], flow.sink, flow.fold, flow.next)
        };
        match elements {
            [] => self.resume(flow.next, flow.fold),
            [_] => pour(self, flow),
            [_, rest @ ..] => self.sequence(flow, pour, |fusion, flow| fusion.unroll(rest, flow)),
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
            return self.checker.term(Term::Let(local, rest, body));
        }
        self.local_loop(
            None,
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

    /// A function of an evaluated `position`, if there is one, and of the accumulator, if there is one.
    fn local_loop(
        &mut self,
        position: Option<Local>,
        fold: Fold<'a>,
        body: impl FnOnce(&mut Self, TermRef<'a>, Fold<'a>) -> TermRef<'a>,
        scope: impl FnOnce(&mut Self, TermRef<'a>) -> TermRef<'a>,
    ) -> TermRef<'a> {
        let (name, function) = self.variable("go", fold.result);
        let (local, variable) = self.variable("accumulator", fold.result);
        let accumulator = if fold.is_strict {
            Param::Strict(local)
        } else {
            Param::Value(local)
        };
        let params = [
            position.map(Param::Strict),
            fold.accumulator.and(Some(accumulator)),
        ];
        let definition = Loop {
            name,
            params: self
                .checker
                .slice(&params.into_iter().flatten().collect::<Vec<_>>()),
            result: fold.result,
            body: body(
                self,
                function,
                Fold {
                    accumulator: fold.accumulator.and(Some(variable)),
                    ..fold
                },
            ),
        };
        let scope = scope(self, function);
        self.checker
            .term(Term::Loop(self.checker.arena.alloc(definition), scope))
    }

    fn at(&self, function: TermRef<'a>, position: TermRef<'a>) -> TermRef<'a> {
        self.checker.apply(function, &[Argument::Strict(position)])
    }

    /// The loop over a list that exists.
    fn traverse(&mut self, list: TermRef<'a>, flow: Flow<'a>) -> TermRef<'a> {
        match (flow.sink, flow.next) {
            (Sink::Build, Next::Term(Term::List(_, []))) => return list,
            (Sink::Build, next) => {
                let rest = self.resume(next, flow.fold);
                return self.checker.call("++", &[flow.element], &[list, rest]);
            }
            _ => {}
        }
        let ty = self.checker.types.list(flow.element);
        let [cell, first, rest] = [("list", ty), ("element", flow.element), ("rest", ty)]
            .map(|(name, ty)| self.variable(name, ty));
        let cons = Pattern::Constructor(
            self.checker.arena.alloc(Deconstruction {
                tycon: TyCon::LIST,
                index: 1,
                hidden: &[],
                assumptions: &[],
                dicts: &[],
                fields: self
                    .checker
                    .slice(&[first, rest].map(|(local, _)| Pattern::Bind(local, &Pattern::Any))),
            }),
        );
        let body = |fusion: &mut Self, go, fold| {
            let body = fusion.pour(first.1, flow.sink, fold, Next::Term(fusion.at(go, rest.1)));
            let (patterns, done) = (
                fusion.checker.slice(&[cons]),
                fusion.resume(flow.next, fold),
            );
            fusion
                .checker
                .matching(&[cell.1], &[Row { patterns, body }], done, fold.result)
        };
        let start =
            |fusion: &mut Self, go| fusion.resume(Next::Term(fusion.at(go, list)), flow.fold);
        self.local_loop(Some(cell.0), flow.fold, body, start)
    }

    /// Each range adds a test to what comes next, so in a deep nest that is made a function.
    fn with_short_next(
        &mut self,
        flow: Flow<'a>,
        inside: impl FnOnce(&mut Self, Flow<'a>) -> TermRef<'a>,
    ) -> TermRef<'a> {
        let Next::Either(_, Next::Either(..), _) = flow.next else {
            return inside(self, flow);
        };
        let int = self.checker.types.con(TyCon::INT, &[]);
        let (unused, _) = self.variable("_", int);
        self.local_loop(
            Some(unused),
            flow.fold,
            |fusion, _, fold| fusion.resume(flow.next, fold),
            |fusion, go| {
                inside(
                    fusion,
                    Flow {
                        next: Next::Term(fusion.at(go, &Term::Int(0))),
                        ..flow
                    },
                )
            },
        )
    }

    /// The loop tests for its last number, and not for one beyond, which might not be an `Int`.
    fn range(
        &mut self,
        from: TermRef<'a>,
        then: Option<TermRef<'a>>,
        to: TermRef<'a>,
        flow: Flow<'a>,
    ) -> TermRef<'a> {
        let (int, mut strict) = (self.checker.types.con(TyCon::INT, &[]), Vec::new());
        let mut evaluated = |fusion: &mut Self, name, value| {
            let (local, variable) = fusion.variable(name, int);
            strict.push((local, variable, value));
            variable
        };
        let (from, then) = (
            evaluated(self, "from", from),
            then.map(|then| evaluated(self, "then", then)),
        );
        let to = evaluated(self, "to", to);
        let (step, last, is_empty) = match then {
            None => (
                &Term::Int(1),
                to,
                self.checker.call("gtInt", &[], &[from, to]),
            ),
            Some(then) => (
                evaluated(
                    self,
                    "step",
                    self.checker.call("subInt", &[], &[then, from]),
                ),
                evaluated(
                    self,
                    "last",
                    self.checker.call("lastInRange", &[], &[from, then, to]),
                ),
                self.checker.call("isEmptyRange", &[], &[from, then, to]),
            ),
        };
        let (position, i) = self.variable("i", int);
        let body = |fusion: &mut Self, go, fold| {
            let [is_last, following] = [("eqInt", last), ("addInt", step)]
                .map(|(f, n)| fusion.checker.call(f, &[], &[i, n]));
            let next = Next::Either(
                is_last,
                fusion.checker.arena.alloc(flow.next),
                fusion.at(go, following),
            );
            fusion.pour(i, flow.sink, fold, next)
        };
        let start = |fusion: &mut Self, go| {
            let next = Next::Either(
                is_empty,
                fusion.checker.arena.alloc(flow.next),
                fusion.at(go, from),
            );
            fusion.resume(next, flow.fold)
        };
        let body = self.local_loop(Some(position), flow.fold, body, start);
        strict
            .into_iter()
            .rfold(body, |body, (local, variable, value)| {
                self.checker.term(Term::Let(
                    local,
                    value,
                    self.checker.term(Term::Seq(variable, body)),
                ))
            })
    }
}

/// How long a list literal may be, if it is to be unrolled into a sink.
fn room(sink: &Sink) -> usize {
    if sink.is_small() { LITERAL_LIMIT } else { 1 }
}

/// How many branches of a list may give elements.
fn paths(list: TermRef) -> usize {
    with_stack(|| match *list {
        Term::List(_, []) | Term::Decline | Term::Fail(..) => 0,
        Term::Let(.., body)
        | Term::LetRec(_, body)
        | Term::Scoped(_, body)
        | Term::Seq(_, body) => paths(body),
        Term::If(_, yes, no) => paths(yes) + paths(no),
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
