//! Comprehensions, each generator of which becomes one local function, so that no list is appended.
//! This is the scheme TQ of Wadler, in Peyton Jones, "The Implementation of Functional Programming
//! Languages".
//!
//! ```text
//! [e | p <- xs] ++ rest        let go (p : more) = e : go more
//!                                  go (_ : more) = go more
//!                                  go []         = rest
//!                              in go xs
//! ```

use sheer_source::with_stack;

use super::Lowering;
use crate::symbols::TyCon;
use crate::typed::{Argument, Deconstruction, Generator, Param, Pattern, Row, Term, TermRef};
use crate::types::Ty;

impl<'a> Lowering<'a> {
    pub(super) fn comprehension(&mut self, generator: &Generator<'a>) -> TermRef<'a> {
        self.generate_onto(generator, self.terms.term(Term::List(generator.to, &[])))
    }

    /// `list ++ rest`. The rest is a call on a variable, or the empty list, so it may be repeated.
    fn onto(&mut self, list: TermRef<'a>, element: Ty, rest: TermRef<'a>) -> TermRef<'a> {
        let terms = self.terms;
        let mut onto = |list| with_stack(|| self.onto(list, element, rest));
        terms.term(match *list {
            Term::List(_, []) => return rest,
            Term::List(_, &[only]) => return terms.call("Cons", &[element], &[only, rest]),
            Term::Generate(generator) => return self.generate_onto(generator, rest),
            Term::If(test, yes, no, span) => Term::If(test, onto(yes), onto(no), span),
            Term::Let(local, value, body) => Term::Let(local, value, onto(body)),
            Term::LetRec(bindings, body) => Term::LetRec(bindings, onto(body)),
            Term::Scoped(scope, body) => Term::Scoped(scope, onto(body)),
            Term::Seq(first, body) => Term::Seq(first, onto(body)),
            _ => return terms.call("++", &[element], &[list, rest]),
        })
    }

    fn generate_onto(&mut self, generator: &Generator<'a>, rest: TermRef<'a>) -> TermRef<'a> {
        let (terms, types) = (self.terms, &mut self.typed.types);
        let (from, to) = (types.list(generator.from), types.list(generator.to));
        let function = types.function(&[from], to);
        let locals = [
            ("go", function),
            (" list", from),
            (" element", generator.from),
            (" more", from),
        ];
        let [go, list, element, more] = locals.map(|(name, ty)| self.typed.fresh_local(name, ty));
        let go_to = |list| terms.apply(terms.local(go), &[Argument::Value(list)]);
        let choice = |local, pattern, body, otherwise| {
            let patterns = terms.slice(&[pattern]);
            terms.matching(
                &[terms.local(local)],
                &[Row { patterns, body }],
                otherwise,
                to,
            )
        };
        let next = go_to(terms.local(more));
        let body = self.onto(generator.body, generator.to, next);
        let cell = Pattern::Constructor(terms.arena.alloc(Deconstruction {
            tycon: TyCon::LIST,
            index: 1,
            skolems: &[],
            assumptions: &[],
            dicts: &[],
            fields: terms.slice(&[element, more].map(|local| Pattern::Bind(local, &Pattern::Any))),
        }));
        let walk = choice(
            list,
            cell,
            choice(element, generator.pattern, body, next),
            rest,
        );
        let definition = (go, terms.lambdas(&[Param::Value(list)], walk));
        terms.term(Term::LetRec(
            terms.slice(&[definition]),
            go_to(generator.source),
        ))
    }
}
