//! The loops that keep a place in several lists at once, or a count beside a list.
//!
//! A [`Sink`](super::sink::Sink) has no state, so `zip` and `take` pull their elements instead.
//! Each list adds its place to the loop's parameters, and its tests to the loop's body:
//!
//! ```text
//! sum (take n (iterate f x))      go count x total =
//!                                   if count > 0 then go (count - 1) (f x) (total + x) else total
//! ```
//!
//! The parameters are lazy and the tests are in the order of the functions that they replace, so
//! `take 0` and a `zip` whose first list has ended look at nothing more.

use sheer_source::with_stack;

use super::Fusion;
use super::producer::Producer;
use super::sink::{Flow, Next};
use crate::symbols::TyCon;
use crate::typed::{Local, Param, Pattern, Row, Term, TermRef};
use crate::types::Ty;

#[derive(Default)]
struct Walk<'a> {
    params: Vec<Param>,
    /// The arguments for the first element, and for the one after this.
    first: Vec<TermRef<'a>>,
    following: Vec<TermRef<'a>>,
    steps: Vec<LoopStep<'a>>,
}

/// What the loop does before it has an element. It ends at the first test that fails.
#[derive(Clone, Copy)]
enum LoopStep<'a> {
    Test(TermRef<'a>),
    Match(TermRef<'a>, Pattern<'a>),
    Name(Local, TermRef<'a>),
    Evaluate(Local, TermRef<'a>),
}

impl<'a> Walk<'a> {
    fn keep(&mut self, param: Local, first: TermRef<'a>, following: TermRef<'a>) {
        self.params.push(Param::Value(param));
        self.first.push(first);
        self.following.push(following);
    }
}

impl<'a> Fusion<'a> {
    pub(super) fn walk(&mut self, list: TermRef<'a>, flow: Flow<'a>) -> TermRef<'a> {
        let mut walk = Walk::default();
        let element = self.pull(list, flow.element, &mut walk);
        let body = |fusion: &mut Self, go, fold| {
            let next = Next::Term(fusion.applied(go, &walk.following));
            let body = fusion.emit(element, flow.sink, fold, next);
            let done = fusion.resume(flow.next, fold);
            let inside = |body, &step| fusion.after(step, body, fold.result);
            let row = Row {
                patterns: &[],
                body: walk.steps.iter().rfold(body, inside),
            };
            fusion.terms.matching(&[], &[row], done, fold.result)
        };
        let start = |fusion: &mut Self, go| {
            fusion.resume(Next::Term(fusion.applied(go, &walk.first)), flow.fold)
        };
        self.local_loop(&walk.params, flow.fold, body, start)
    }

    fn after(&self, step: LoopStep<'a>, body: TermRef<'a>, result: Ty) -> TermRef<'a> {
        match step {
            LoopStep::Test(test) => self.terms.conditional(test, body, &Term::FallThrough),
            LoopStep::Match(value, pattern) => {
                let patterns = self.terms.slice(&[pattern]);
                self.terms.matching(
                    &[value],
                    &[Row { patterns, body }],
                    &Term::FallThrough,
                    result,
                )
            }
            LoopStep::Name(local, value) => self.terms.term(Term::Let(local, value, body)),
            LoopStep::Evaluate(local, value) => self.terms.strict_let(local, value, body),
        }
    }

    /// Adds `list` to the walk, and gives its current element.
    fn pull(&mut self, list: TermRef<'a>, element: Ty, walk: &mut Walk<'a>) -> TermRef<'a> {
        if let Term::Local(local) = *list
            && let Some(definition) = self.inlined(local)
        {
            return with_stack(|| self.pull(definition, element, walk));
        }
        with_stack(|| match self.producer(list) {
            Some(Producer::Range(from, None, to)) => self.count_up(from, to, walk),
            Some(Producer::Integers(from, to)) => self.count_integers(from, to, walk),
            Some(Producer::Iterate(function, first)) => {
                let (param, current) = self.variable("x", element);
                let function = self.share(function);
                walk.keep(param, first, self.applied(function, &[current]));
                current
            }
            Some(Producer::Replicate(count, value)) => {
                self.count_down(count, walk);
                self.share(value)
            }
            Some(Producer::Take(count, list)) => {
                self.count_down(count, walk);
                self.pull(list, element, walk)
            }
            Some(Producer::TakeWhile(test, list)) => {
                let (test, value) = (self.share(test), self.pull(list, element, walk));
                let (local, current) = self.variable("element", element);
                let holds = self.applied(test, &[current]);
                walk.steps
                    .extend([LoopStep::Name(local, value), LoopStep::Test(holds)]);
                current
            }
            Some(Producer::Map(function, from, list)) => {
                self.combine(function, &[(list, from)], walk)
            }
            Some(Producer::Zip(function, lists)) => self.combine(function, lists, walk),
            _ => {
                let ty = self.typed.types.list(element);
                let (param, cell) = self.variable("list", ty);
                let (pattern, first, rest) = self.cell(element);
                walk.steps.push(LoopStep::Match(cell, pattern));
                walk.keep(param, list, rest);
                first
            }
        })
    }

    fn combine(
        &mut self,
        function: TermRef<'a>,
        lists: &[(TermRef<'a>, Ty)],
        walk: &mut Walk<'a>,
    ) -> TermRef<'a> {
        let function = self.share(function);
        let pull = |&(list, element): &(TermRef<'a>, Ty)| self.pull(list, element, walk);
        let elements: Vec<_> = lists.iter().map(pull).collect();
        self.applied(function, &elements)
    }

    fn count_down(&mut self, count: TermRef<'a>, walk: &mut Walk<'a>) {
        let (param, left) = self.variable_of("count", TyCon::INT);
        let left = self.evaluated(left, TyCon::INT, walk);
        let [is_left, fewer] = [("gtInt", &Term::Int(0)), ("subInt", &Term::Int(1))]
            .map(|(function, number)| self.terms.call(function, &[], &[left, number]));
        walk.steps.push(LoopStep::Test(is_left));
        let fewer = self.evaluated(fewer, TyCon::INT, walk);
        walk.keep(param, count, fewer);
    }

    /// A flag says whether there is more, since the number beyond the last may not be an `Int`.
    fn count_up(&mut self, from: TermRef<'a>, to: TermRef<'a>, walk: &mut Walk<'a>) -> TermRef<'a> {
        let (from, to) = (self.share(from), self.share(to));
        let (flag, is_more) = self.variable_of("more", TyCon::BOOL);
        let (position, i) = self.variable_of("i", TyCon::INT);
        walk.steps.push(LoopStep::Test(is_more));
        let i = self.evaluated(i, TyCon::INT, walk);
        let is_more = self.terms.call("neInt", &[], &[i, to]);
        let is_more = self.evaluated(is_more, TyCon::BOOL, walk);
        walk.keep(flag, self.terms.call("leInt", &[], &[from, to]), is_more);
        let following = self.terms.call("addInt", &[], &[i, &Term::Int(1)]);
        let following = self.evaluated(following, TyCon::INT, walk);
        walk.keep(position, from, following);
        i
    }

    fn count_integers(
        &mut self,
        from: TermRef<'a>,
        to: Option<TermRef<'a>>,
        walk: &mut Walk<'a>,
    ) -> TermRef<'a> {
        let (position, i) = self.variable_of("i", TyCon::INTEGER);
        let i = self.evaluated(i, TyCon::INTEGER, walk);
        if let Some(to) = to {
            let to = self.share(to);
            let is_inside = self.terms.call("isAtMost", &[], &[i, to]);
            walk.steps.push(LoopStep::Test(is_inside));
        }
        let following = self.terms.call("successor", &[], &[i]);
        let following = self.evaluated(following, TyCon::INTEGER, walk);
        walk.keep(position, from, following);
        i
    }

    fn evaluated(&mut self, value: TermRef<'a>, tycon: TyCon, walk: &mut Walk<'a>) -> TermRef<'a> {
        let (local, variable) = self.variable_of("value", tycon);
        walk.steps.push(LoopStep::Evaluate(local, value));
        variable
    }

    fn variable_of(&mut self, name: &'a str, tycon: TyCon) -> (Local, TermRef<'a>) {
        let ty = self.typed.types.con(tycon, &[]);
        self.variable(name, ty)
    }
}
