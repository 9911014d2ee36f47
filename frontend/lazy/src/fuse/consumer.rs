//! Recognises the calls that consume a list, and starts the loops for them.

use super::Fusion;
use super::producer::Producer;
use super::sink::{Fold, Next, Sink};
use crate::symbols::{Module, TyCon};
use crate::syntax::ast::Number;
use crate::typed::{Argument, Dict, Spine, Term, TermRef};
use crate::types::{Kind, Ty};

impl<'a> Fusion<'a> {
    /// The name of the library function that a spine calls.
    pub(super) fn callee(&self, spine: &Spine<'a>) -> Option<&'a str> {
        let info = &self.cx.symbols[spine.global()?];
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
        let list = self.typed.type_of_call(spine);
        let element = self.typed.types.argument(list);
        Some(self.build(self.terms.apply(spine.head, &spine.arguments), element))
    }

    /// The loops that build a producer's list.
    pub fn build(&mut self, list: TermRef<'a>, element: Ty) -> TermRef<'a> {
        let fold = Fold::right(self.typed.types.list(element));
        let empty = self.terms.term(Term::List(element, &[]));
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
        let [int, bool] = [TyCon::INT, TyCon::BOOL].map(|tycon| self.typed.types.con(tycon, &[]));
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
            fusion.feed(list, element, fusion.cx.arena.alloc(sink), fold, next)
        }))
    }

    fn method(&self, name: &str, ty: Ty, dict: Dict) -> TermRef<'a> {
        self.terms
            .apply(self.terms.call(name, &[ty], &[]), &[Argument::Dict(dict)])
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
        let fold = Fold::left(ty, self.terms.term(Term::Number(number, ty, dict)), true);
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
            self.cx.symbols.tuples[&0],
            self.terms.tuple_constructor(0),
        );
        let unit = self.typed.types.con(unit, &[]);
        let then = self.terms.apply(
            self.method(">>", monad, dict),
            &[types[2], unit].map(Argument::Type),
        );
        let done = self.terms.apply(
            self.method("return", monad, dict),
            &[Argument::Type(unit), Argument::Value(nothing)],
        );
        let sink = Sink::Map(
            self.share(function),
            self.cx.arena.alloc(Sink::Combine(then)),
        );
        (
            sink,
            Fold::right(self.typed.types.apply(monad, &[unit])),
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
        let mut sink = Sink::Combine(self.terms.call(operator, &[], &[]));
        if let [given, _] = spine.values()[..] {
            let mut test = self.share(given);
            if let [dict] = spine.dicts()[..] {
                test = self.terms.apply(
                    self.method("==", spine.types()[0], dict),
                    &[Argument::Value(test)],
                );
            }
            sink = Sink::Map(test, self.cx.arena.alloc(sink));
        }
        (
            sink,
            Fold::right(bool),
            Next::Term(self.terms.call(last, &[], &[])),
        )
    }

    /// What `write` gives, inside the bindings of all that it shares.
    pub(super) fn sharing(&mut self, write: impl FnOnce(&mut Self) -> TermRef<'a>) -> TermRef<'a> {
        let mark = self.shared.len();
        let body = sheer_source::with_stack(|| write(self));
        let bind = |body, (local, value)| self.terms.term(Term::Let(local, value, body));
        self.shared.drain(mark..).rfold(body, bind)
    }

    /// A term that stands for `term` and may be written any number of times.
    pub(super) fn share(&mut self, term: TermRef<'a>) -> TermRef<'a> {
        if self.is_trivial(term) {
            return term;
        }
        let ty = self.typed.types.fresh_meta("t", Kind::TYPE, 0);
        let local = self.typed.fresh_local("shared", ty);
        self.shared.push((local, term));
        self.terms.term(Term::Local(local))
    }

    pub(super) fn is_trivial(&mut self, term: TermRef<'a>) -> bool {
        match *term {
            Term::Local(local) => self.inlined(local).is_none(),
            Term::Global(_) | Term::Int(_) | Term::List(_, []) => true,
            Term::Apply(function @ (Term::Local(_) | Term::Global(_)), arguments, _) => {
                let is_erased = |argument: &Argument| matches!(argument, Argument::Type(_));
                let is_static =
                    |argument: &Argument| matches!(argument, Argument::Type(_) | Argument::Dict(_));
                self.is_trivial(function)
                    && (arguments.iter().all(is_erased)
                        || (arguments.iter().all(is_static) && self.typed.is_partial(term)))
            }
            _ => false,
        }
    }
}
