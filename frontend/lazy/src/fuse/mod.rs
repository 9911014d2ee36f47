//! List fusion: a consumer that is applied to a producer becomes nested loops with no list between.
//!
//! ```text
//! sum (map f [a .. b])      go i total = let total' = total + f i in
//!                                        if i == b then total' else go (i + 1) total'
//! ```
//!
//! The producer is taken apart from the outside in. What is to be done with each element is a
//! [`Sink`], which grows on the way, and what comes after the element is a [`Next`]. A left fold
//! passes its accumulator along as an argument, and a right fold takes the `Next` as its lazy rest,
//! so every loop is first-order.
//!
//! Nothing is evaluated that was not, or more often: each function and each initial value is bound
//! outside the loops that use it, and a list is moved to its use only from a `let` that has one
//! use, outside any lambda. This file recognises the consumers and `producer.rs` the producers,
//! which `feed.rs` and `walk.rs` take apart.

mod feed;
mod loops;
mod producer;
mod sink;
mod walk;

use producer::Producer;
use sink::{Fold, Next, Sink};

use crate::checker::Checker;
use crate::entities::{Module, TyCon};
use crate::lower::{Resolver, Spine};
use crate::syntax::ast::Number;
use crate::typed::{Argument, Dict, Local, Term, TermRef};
use crate::types::Ty;

pub struct Fusion<'c, 'a> {
    checker: &'c mut Checker<'a>,
    resolver: &'c mut Resolver,
    /// What is to be bound around the term being written, outermost first.
    shared: Vec<(Local, TermRef<'a>)>,
}

impl<'c, 'a> Fusion<'c, 'a> {
    pub fn new(checker: &'c mut Checker<'a>, resolver: &'c mut Resolver) -> Self {
        let shared = Vec::new();
        Fusion {
            checker,
            resolver,
            shared,
        }
    }

    /// The name of the library function that a spine calls.
    fn callee(&self, spine: &Spine<'a>) -> Option<&'a str> {
        let info = &self.checker.globals[spine.global()?];
        (info.module == Module::BASE).then_some(info.name.name)
    }

    /// The loops for a call, if it consumes what a producer makes.
    pub fn rewrite(&mut self, spine: &Spine<'a>) -> Option<TermRef<'a>> {
        let name = self.callee(spine)?;
        let Some(producer) = self.producer_of(spine) else {
            return self.consume(name, spine);
        };
        if let Producer::Simply(list) = producer {
            return Some(list);
        }
        if !self.has_list_between(producer) {
            return None;
        }
        let list = self.resolver.type_of_call(self.checker, spine);
        let element = self.checker.types.argument(list);
        Some(self.build(self.checker.apply(spine.head, &spine.arguments), element))
    }

    /// The loops that build a producer's list.
    pub fn build(&mut self, list: TermRef<'a>, element: Ty) -> TermRef<'a> {
        let fold = Fold::right(self.checker.types.list(element));
        let empty = self.checker.term(Term::List(element, &[]));
        self.feed(list, element, &Sink::Build, fold, Next::Term(empty))
    }

    fn consume(&mut self, name: &str, spine: &Spine<'a>) -> Option<TermRef<'a>> {
        let (types, dicts, values) = (spine.types(), spine.dicts(), spine.values());
        let list = match (name, &values[..]) {
            ("foldlList" | "strictFoldlList" | "foldrList", &[_, _, list])
            | ("any'List" | "all'List" | "elemList" | "mapM_'List", &[_, list])
            | ("forM_'List", &[list, _])
            | ("sumList" | "productList" | "lengthList" | "and'List" | "or'List", &[list]) => list,
            _ => return None,
        };
        if !self.is_producer(list) {
            return None;
        }
        let [int, bool] = [TyCon::INT, TyCon::BOOL].map(|tycon| self.checker.types.con(tycon, &[]));
        let element = match name {
            "mapM_'List" | "forM_'List" => types[1],
            _ => types.first().copied().unwrap_or(bool),
        };
        Some(self.sharing(|fusion| {
            let (sink, fold, next) = match name {
                "foldlList" | "strictFoldlList" => {
                    let fold = Fold::left(types[1], values[1], name != "foldlList");
                    (
                        Sink::Accumulate(fusion.share(values[0])),
                        fold,
                        Next::Result,
                    )
                }
                "sumList" => fusion.arithmetic("+", "0", element, dicts[0]),
                "productList" => fusion.arithmetic("*", "1", element, dicts[0]),
                "lengthList" => (
                    Sink::Count,
                    Fold::left(int, &Term::Int(0), true),
                    Next::Result,
                ),
                "foldrList" => {
                    let sink = Sink::Combine(fusion.share(values[0]));
                    (
                        sink,
                        Fold::right(types[1]),
                        Next::Term(fusion.share(values[1])),
                    )
                }
                "mapM_'List" => fusion.actions(values[0], &types, dicts[0]),
                "forM_'List" => fusion.actions(values[1], &types, dicts[0]),
                _ => fusion.search(name, spine, bool),
            };
            fusion.feed(list, element, fusion.checker.arena.alloc(sink), fold, next)
        }))
    }

    fn method(&self, name: &str, ty: Ty, dict: Dict) -> TermRef<'a> {
        self.checker
            .apply(self.checker.call(name, &[ty], &[]), &[Argument::Dict(dict)])
    }

    fn arithmetic(
        &mut self,
        operator: &str,
        digits: &'a str,
        ty: Ty,
        dict: Dict,
    ) -> (Sink<'a>, Fold<'a>, Next<'a>) {
        let number = Number {
            digits,
            radix: 10,
            exponent: None,
        };
        let fold = Fold::left(ty, self.checker.term(Term::Number(number, ty, dict)), true);
        (
            Sink::Accumulate(self.method(operator, ty, dict)),
            fold,
            Next::Result,
        )
    }

    /// The types are those of the monad, of the elements, and of each action's result.
    fn actions(
        &mut self,
        function: TermRef<'a>,
        types: &[Ty],
        dict: Dict,
    ) -> (Sink<'a>, Fold<'a>, Next<'a>) {
        let (monad, unit, nothing) = (
            types[0],
            self.checker.tuple(0),
            self.checker.tuple_constructor(0),
        );
        let unit = self.checker.types.con(unit, &[]);
        let then = self.checker.apply(
            self.method(">>", monad, dict),
            &[types[2], unit].map(Argument::Type),
        );
        let done = self.checker.apply(
            self.method("return", monad, dict),
            &[Argument::Type(unit), Argument::Value(nothing)],
        );
        let sink = Sink::Map(
            self.share(function),
            self.checker.arena.alloc(Sink::Combine(then)),
        );
        (
            sink,
            Fold::right(self.checker.types.apply(monad, &[unit])),
            Next::Term(done),
        )
    }

    /// `and`, `or`, `all`, `any` and `elem`.
    fn search(
        &mut self,
        name: &str,
        spine: &Spine<'a>,
        bool: Ty,
    ) -> (Sink<'a>, Fold<'a>, Next<'a>) {
        let (operator, last) = match name {
            "and'List" | "all'List" => ("&&", "True"),
            _ => ("||", "False"),
        };
        let mut sink = Sink::Combine(self.checker.call(operator, &[], &[]));
        if let [given, _] = spine.values()[..] {
            let mut test = self.share(given);
            if let [dict] = spine.dicts()[..] {
                test = self.checker.apply(
                    self.method("==", spine.types()[0], dict),
                    &[Argument::Value(test)],
                );
            }
            sink = Sink::Map(test, self.checker.arena.alloc(sink));
        }
        (
            sink,
            Fold::right(bool),
            Next::Term(self.checker.call(last, &[], &[])),
        )
    }

    /// What `write` gives, inside the bindings of all that it shares.
    fn sharing(&mut self, write: impl FnOnce(&mut Self) -> TermRef<'a>) -> TermRef<'a> {
        let mark = self.shared.len();
        let body = sheer_source::with_stack(|| write(self));
        let bind = |body, (local, value)| self.checker.term(Term::Let(local, value, body));
        self.shared.drain(mark..).rfold(body, bind)
    }

    /// A term that stands for `term` and may be written any number of times.
    fn share(&mut self, term: TermRef<'a>) -> TermRef<'a> {
        if self.is_trivial(term) {
            return term;
        }
        let ty = self.checker.unknown();
        let local = self.checker.fresh_local("shared", ty);
        self.shared.push((local, term));
        self.checker.term(Term::Local(local))
    }

    fn is_trivial(&mut self, term: TermRef<'a>) -> bool {
        match *term {
            Term::Local(local) => self.inlined(local).is_none(),
            Term::Global(_) | Term::Int(_) | Term::List(_, []) => true,
            Term::Apply(function @ (Term::Local(_) | Term::Global(_)), arguments) => {
                let is_erased = |argument: &Argument| matches!(argument, Argument::Type(_));
                let is_static =
                    |argument: &Argument| matches!(argument, Argument::Type(_) | Argument::Dict(_));
                self.is_trivial(function)
                    && (arguments.iter().all(is_erased)
                        || (arguments.iter().all(is_static)
                            && self.resolver.is_partial(self.checker, term)))
            }
            _ => false,
        }
    }
}
