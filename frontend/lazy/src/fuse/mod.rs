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
//! use, outside any lambda. `consumer.rs` recognises the consumers and `producer.rs` the producers,
//! which `feed.rs` and `walk.rs` take apart.
//!
//! The stage is optional: `lower` takes its input as well as its output.

mod consumer;
mod feed;
mod loops;
mod producer;
mod sink;
mod walk;

use sheer_source::with_stack;

use crate::Context;
use crate::typed::{
    Argument, Deconstruction, Definition, Local, Loop, Packing, Pattern, Program, Row, Term,
    TermRef, Terms,
};

struct Fusion<'a> {
    cx: Context<'a>,
    terms: Terms<'a>,
    typed: Program<'a>,
    /// What is to be bound around the term being written, outermost first.
    shared: Vec<(Local, TermRef<'a>)>,
}

pub fn program(typed: Program<'_>) -> Program<'_> {
    let mut fusion = Fusion {
        cx: typed.cx,
        terms: typed.terms,
        typed,
        shared: Vec::new(),
    };
    let mut definitions = fusion.typed.definitions.clone();
    for Definition { term, .. } in definitions.values_mut() {
        *term = fusion.term(term);
    }
    let main = fusion.term(fusion.typed.main);
    fusion.tables();
    Program {
        main,
        definitions,
        ..fusion.typed
    }
}

impl<'a> Fusion<'a> {
    /// Packages and floated variables are lowered from the tables, and not where they stand.
    fn tables(&mut self) {
        for package in self.typed.tables.packages.keys() {
            let term = self.term(self.typed.tables.packages[package].term);
            self.typed.tables.packages[package].term = term;
        }
        for local in self.typed.tables.locals.keys() {
            let info = self.typed.tables.locals[local];
            match (info.definition, info.recursion) {
                _ if !info.is_floated => {}
                (Some(term), _) => {
                    self.typed.tables.locals[local].definition = Some(self.term(term))
                }
                (_, group) if group[0].0 == local => {
                    let fused = self.bindings(group);
                    for &(member, _) in group {
                        self.typed.tables.locals[member].recursion = fused;
                    }
                }
                _ => {}
            }
        }
    }

    fn term(&mut self, term: TermRef<'a>) -> TermRef<'a> {
        with_stack(|| match *term {
            Term::Local(local) if let Some(list) = self.inlined(local) => self.term(list),
            Term::Let(local, _, body) if self.inlined(local).is_some() => self.term(body),
            Term::Apply(..) => self.call(term),
            Term::Generate(generator) => {
                let loops = self.build(term, generator.to);
                self.term(loops)
            }
            _ => self.children(term),
        })
    }

    fn call(&mut self, term: TermRef<'a>) -> TermRef<'a> {
        let mut spine = self.typed.spine(term);
        if let Some(loops) = self.rewrite(&spine) {
            return self.term(loops);
        }
        for argument in &mut spine.arguments {
            if let Argument::Value(value) | Argument::Strict(value) = argument {
                *value = self.term(value);
            }
        }
        let head = self.term(spine.head);
        self.terms.apply_at(head, &spine.arguments, term.span())
    }

    fn children(&mut self, term: TermRef<'a>) -> TermRef<'a> {
        let Terms { arena, .. } = self.terms;
        let is_floated = |local| self.typed.tables.locals[local].is_floated;
        self.terms.term(match *term {
            Term::Let(local, _, body) | Term::LetRec(&[(local, _), ..], body)
                if is_floated(local) =>
            {
                return self.term(body);
            }
            Term::Let(local, value, body) => Term::Let(local, self.term(value), self.term(body)),
            Term::LetRec(group, body) => Term::LetRec(self.bindings(group), self.term(body)),
            Term::Lambda(param, body) => Term::Lambda(param, self.term(body)),
            Term::Seq(first, second) => Term::Seq(self.term(first), self.term(second)),
            Term::If(test, yes, no, span) => {
                Term::If(self.term(test), self.term(yes), self.term(no), span)
            }
            Term::Match(&(mut matching)) => {
                let row = |row: &Row<'a>| Row {
                    patterns: self.patterns(row.patterns),
                    body: self.term(row.body),
                };
                matching.rows = arena.alloc_slice_fill_iter(matching.rows.iter().map(row));
                matching.scrutinees = self.each(matching.scrutinees);
                matching.otherwise = self.term(matching.otherwise);
                Term::Match(arena.alloc(matching))
            }
            Term::List(element, elements) => Term::List(element, self.each(elements)),
            Term::Pack(packing) => {
                let value = self.term(packing.value);
                Term::Pack(arena.alloc(Packing { value, ..*packing }))
            }
            Term::Cast(inner, cast) => Term::Cast(self.term(inner), cast),
            Term::Unwrap(inner) => Term::Unwrap(self.term(inner)),
            Term::Scoped(scope, body) => Term::Scoped(scope, self.term(body)),
            Term::Loop(function, scope) => {
                let body = self.term(function.body);
                Term::Loop(arena.alloc(Loop { body, ..*function }), self.term(scope))
            }
            _ => return term,
        })
    }

    fn each(&mut self, terms: &[TermRef<'a>]) -> &'a [TermRef<'a>] {
        (self.cx.arena).alloc_slice_fill_iter(terms.iter().map(|term| self.term(term)))
    }

    fn bindings(&mut self, group: &[(Local, TermRef<'a>)]) -> &'a [(Local, TermRef<'a>)] {
        let arena = self.cx.arena;
        arena.alloc_slice_fill_iter(group.iter().map(|&(local, term)| (local, self.term(term))))
    }

    fn patterns(&mut self, patterns: &[Pattern<'a>]) -> &'a [Pattern<'a>] {
        (self.cx.arena).alloc_slice_fill_iter(patterns.iter().map(|one| *self.pattern(one)))
    }

    fn pattern(&mut self, pattern: &Pattern<'a>) -> &'a Pattern<'a> {
        self.cx.arena.alloc(with_stack(|| match *pattern {
            Pattern::Bind(local, inner) => Pattern::Bind(local, self.pattern(inner)),
            Pattern::Force(inner) => Pattern::Force(self.pattern(inner)),
            Pattern::View(term, inner) => Pattern::View(self.term(term), self.pattern(inner)),
            Pattern::Constructor(&parts) => {
                let fields = self.patterns(parts.fields);
                Pattern::Constructor(self.cx.arena.alloc(Deconstruction { fields, ..parts }))
            }
            Pattern::Any | Pattern::Literal(..) => *pattern,
        }))
    }
}
