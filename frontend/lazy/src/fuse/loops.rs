//! The loops over ranges and over lists that exist.

use super::Fusion;
use super::sink::{Flow, Fold, Next, Sink};
use crate::symbols::TyCon;
use crate::typed::{Argument, Deconstruction, Loop, Param, Pattern, Row, Term, TermRef};
use crate::types::Ty;

impl<'a> Fusion<'a> {
    /// A function of the `position`, and of the accumulator, if there is one.
    pub(super) fn local_loop(
        &mut self,
        position: &[Param],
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
        let mut params = position.to_vec();
        params.extend(fold.accumulator.and(Some(accumulator)));
        let definition = Loop {
            name,
            params: self.terms.slice(&params),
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
        self.terms
            .term(Term::Loop(self.cx.arena.alloc(definition), scope))
    }

    fn at(&self, function: TermRef<'a>, position: TermRef<'a>) -> TermRef<'a> {
        self.terms.apply(function, &[Argument::Strict(position)])
    }

    /// The pattern `first : rest`, and its two variables.
    pub(super) fn cell(&mut self, element: Ty) -> (Pattern<'a>, TermRef<'a>, TermRef<'a>) {
        let list = self.typed.types.list(element);
        let (first, rest) = (
            self.variable("element", element),
            self.variable("rest", list),
        );
        let fields = [first, rest].map(|(local, _)| Pattern::Bind(local, &Pattern::Any));
        let parts = self.cx.arena.alloc(Deconstruction {
            tycon: TyCon::LIST,
            index: 1,
            skolems: &[],
            assumptions: &[],
            dicts: &[],
            fields: self.terms.slice(&fields),
        });
        (Pattern::Constructor(parts), first.1, rest.1)
    }

    /// The loop over a list that exists.
    pub(super) fn traverse(&mut self, list: TermRef<'a>, flow: Flow<'a>) -> TermRef<'a> {
        match (flow.sink, flow.next) {
            (Sink::Build, Next::Term(Term::List(_, []))) => return list,
            (Sink::Build, next) => {
                let rest = self.resume(next, flow.fold);
                return self.terms.call("++", &[flow.element], &[list, rest]);
            }
            _ => {}
        }
        let ty = self.typed.types.list(flow.element);
        let (cell, (cons, first, rest)) = (self.variable("list", ty), self.cell(flow.element));
        let body = |fusion: &mut Self, go, fold| {
            let body = fusion.emit(first, flow.sink, fold, Next::Term(fusion.at(go, rest)));
            let (patterns, done) = (fusion.terms.slice(&[cons]), fusion.resume(flow.next, fold));
            fusion
                .terms
                .matching(&[cell.1], &[Row { patterns, body }], done, fold.result)
        };
        let start =
            |fusion: &mut Self, go| fusion.resume(Next::Term(fusion.at(go, list)), flow.fold);
        self.local_loop(&[Param::Strict(cell.0)], flow.fold, body, start)
    }

    /// Each range adds a test to what comes next, so in a deep nest that is made a function.
    pub(super) fn with_short_next(
        &mut self,
        flow: Flow<'a>,
        inside: impl FnOnce(&mut Self, Flow<'a>) -> TermRef<'a>,
    ) -> TermRef<'a> {
        let Next::Either(_, Next::Either(..), _) = flow.next else {
            return inside(self, flow);
        };
        let int = self.typed.types.con(TyCon::INT, &[]);
        let (unused, _) = self.variable("_", int);
        self.local_loop(
            &[Param::Strict(unused)],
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
    pub(super) fn range(
        &mut self,
        from: TermRef<'a>,
        then: Option<TermRef<'a>>,
        to: TermRef<'a>,
        flow: Flow<'a>,
    ) -> TermRef<'a> {
        let (int, mut strict) = (self.typed.types.con(TyCon::INT, &[]), Vec::new());
        let mut evaluated = |fusion: &mut Self, name, value| {
            let (local, variable) = fusion.variable(name, int);
            strict.push((local, value));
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
                self.terms.call("gtInt", &[], &[from, to]),
            ),
            Some(then) => (
                evaluated(self, "step", self.terms.call("subInt", &[], &[then, from])),
                evaluated(
                    self,
                    "last",
                    self.terms.call("lastInRange", &[], &[from, then, to]),
                ),
                self.terms.call("isEmptyRange", &[], &[from, then, to]),
            ),
        };
        let (position, i) = self.variable("i", int);
        let body = |fusion: &mut Self, go, fold| {
            let [is_last, following] = [("eqInt", last), ("addInt", step)]
                .map(|(f, n)| fusion.terms.call(f, &[], &[i, n]));
            let next = Next::Either(
                is_last,
                fusion.cx.arena.alloc(flow.next),
                fusion.at(go, following),
            );
            fusion.emit(i, flow.sink, fold, next)
        };
        let start = |fusion: &mut Self, go| {
            let next = Next::Either(
                is_empty,
                fusion.cx.arena.alloc(flow.next),
                fusion.at(go, from),
            );
            fusion.resume(next, flow.fold)
        };
        let body = self.local_loop(&[Param::Strict(position)], flow.fold, body, start);
        strict.into_iter().rfold(body, |body, (local, value)| {
            self.terms.strict_let(local, value, body)
        })
    }
}
