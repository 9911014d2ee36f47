//! Unification, up to the equations that matches have given.
//!
//! An unknown may stand for a type with quantifiers, if one is met as a part of another type. No
//! quantifier is ever guessed. `application.rs` orders the work so that they are met in time.

use rustc_hash::FxHashSet;
use sheer_source::{Span, with_stack};

use crate::Outcome;
use crate::checker::Checker;
use crate::typed::{Cast, Local, Package, Term, TermRef};
use crate::types::{Level, Meta, Node, Scheme, Ty};

/// Why two types are not the same.
#[derive(Clone, Copy)]
pub enum Clash {
    Different(Ty, Ty),
    Infinite,
    Kind(Ty, Ty),
    /// A rigid variable would leave its scope.
    Escape(Ty),
    /// A projection would leave the scope of a variable that it mentions.
    Pinned(Package, Option<Local>),
}

pub type Unified = Result<(), Clash>;

/// One run of unification.
#[derive(Default)]
pub struct Run {
    needs_cast: bool,
    /// Where it is asked for, if it may put off a choice.
    span: Option<Span>,
    steps: usize,
    /// The pairs that have been met, once the run is long enough to be worth remembering.
    met: FxHashSet<(Ty, Ty)>,
}

impl<'a> Checker<'a> {
    /// Makes `found` the type `expected`. If that takes an equation, this is the cast.
    pub fn unify(&mut self, found: Ty, expected: Ty, span: Span) -> Outcome<Option<&'a Cast<'a>>> {
        let mut run = Run {
            span: Some(span),
            ..Run::default()
        };
        match self.unify_in(&mut run, found, expected) {
            Ok(()) => Ok(run.needs_cast.then(|| self.cast(found, expected))),
            Err(clash) => Err(self.mismatch(span, expected, found, clash)),
        }
    }

    pub fn cast(&self, from: Ty, to: Ty) -> &'a Cast<'a> {
        let equations = self.here.facts.equations;
        self.arena.alloc(Cast {
            from,
            to,
            equations,
        })
    }

    pub fn casting(&self, term: TermRef<'a>, cast: Option<&'a Cast<'a>>) -> TermRef<'a> {
        cast.map_or(term, |cast| self.term(Term::Cast(term, cast)))
    }

    /// `term`, of type `found`, at the type `expected`.
    pub fn coerce(
        &mut self,
        term: TermRef<'a>,
        found: Ty,
        expected: Ty,
        span: Span,
    ) -> Outcome<TermRef<'a>> {
        let cast = self.unify(found, expected, span)?;
        Ok(self.casting(term, cast))
    }

    /// Takes up the unifications put off since `mark`, but for those of unknowns outside `level`.
    pub(super) fn resume_postponed(&mut self, mark: usize, level: Level) -> Outcome<()> {
        for one in self.postponed.split_off(mark) {
            if self.types.is_unknown(one.unknown) && self.leaf_level(one.unknown) < level {
                self.postponed.push(one);
                continue;
            }
            let outer = std::mem::replace(&mut self.here.facts, one.facts);
            let result = self.unify_in(&mut Run::default(), one.ty, one.unknown);
            self.here.facts = outer;
            result.map_err(|clash| self.mismatch(one.span, one.unknown, one.ty, clash))?;
        }
        Ok(())
    }

    /// Unifies without the equations, and so with no need of a cast.
    pub fn unify_exactly(&mut self, left: Ty, right: Ty) -> Unified {
        let equations = std::mem::take(&mut self.here.facts.equations);
        let result = self.unify_in(&mut Run::default(), left, right);
        self.here.facts.equations = equations;
        result
    }

    fn unify_in(&mut self, run: &mut Run, left: Ty, right: Ty) -> Unified {
        let (left, right) = (self.types.resolve(left), self.types.resolve(right));
        run.steps += 1;
        if left == right || (run.steps > 64 && !run.met.insert((left, right))) {
            return Ok(());
        }
        match (self.types.node(left), self.types.node(right)) {
            (Node::Meta(one), Node::Meta(other))
                if self.types[one].level < self.types[other].level =>
            {
                self.bind(run, other, right, left)
            }
            (Node::Meta(meta), _) => self.bind(run, meta, left, right),
            (_, Node::Meta(meta)) => self.bind(run, meta, right, left),
            (Node::Apply(f, a), Node::Apply(g, b)) => with_stack(|| {
                self.unify_in(run, f, g)?;
                self.unify_in(run, a, b)
            }),
            (Node::Quantified(one), Node::Quantified(other)) if is_alike(one, other) => {
                with_stack(|| self.unify_schemes(run, one, other))
            }
            (Node::Hidden(one, i), Node::Hidden(other, j)) if i == j && self.merge(one, other) => {
                Ok(())
            }
            _ => {
                let (left, right) = match (self.refinement(left), self.refinement(right)) {
                    (Some(equation), _) => (equation.ty, right),
                    (_, Some(equation)) => (left, equation.ty),
                    _ => return Err(Clash::Different(left, right)),
                };
                run.needs_cast = true;
                with_stack(|| self.unify_in(run, left, right))
            }
        }
    }

    fn unify_schemes(&mut self, run: &mut Run, one: &Scheme, other: &Scheme) -> Unified {
        let mut rigid = Vec::new();
        for (&var, &theirs) in one.vars.iter().zip(other.vars) {
            let info = self.types[var];
            if !self.types.kinds.unify(info.kind, self.types[theirs].kind) {
                return Err(Clash::Kind(self.types.var(var), self.types.var(theirs)));
            }
            rigid.push(self.types.fresh_var(info.name, info.kind, Level::MAX));
        }
        let rigid = self.types.vars(&rigid);
        let (context, body) = self.types.instantiate(one, &rigid);
        let (their_context, their_body) = self.types.instantiate(other, &rigid);
        let mut pairs = context
            .into_iter()
            .zip(their_context)
            .chain([(body, their_body)]);
        pairs.try_for_each(|(left, right)| self.unify_in(run, left, right))
    }

    /// Solves `meta`, which is the type `unknown`. Inside a match it takes the refined type.
    fn bind(&mut self, run: &mut Run, meta: Meta, unknown: Ty, ty: Ty) -> Unified {
        let level = self.types[meta].level;
        if let Some(equation) = self
            .refinement(ty)
            .filter(|equation| equation.level <= level)
        {
            run.needs_cast = true;
            return self.unify_in(run, unknown, equation.ty);
        }
        let leaves = self.types.leaves(&[ty]);
        if self.occurs(unknown, &leaves) {
            return Err(Clash::Infinite);
        }
        if let Some(span) = run.span
            && self.postpone(unknown, level, ty, span)
        {
            run.needs_cast = true;
            return Ok(());
        }
        let kind = self.kind_of(ty);
        if !self.types.kinds.unify(kind, self.types[meta].kind) {
            return Err(Clash::Kind(unknown, ty));
        }
        if let Err(escape) = (leaves.into_iter()).try_for_each(|leaf| self.lift(leaf, level)) {
            let (plain, ty) = (self.normalise(ty), self.types.zonk(ty));
            if self.here.facts.equations.is_empty()
                || self.types.leaves(&[plain]) == self.types.leaves(&[ty])
            {
                return Err(escape);
            }
            run.needs_cast = true;
            return self.unify_in(run, unknown, plain);
        }
        self.types.solve(meta, ty);
        Ok(())
    }

    /// Makes a leaf of a type fit to be mentioned at `level`.
    pub fn lift(&mut self, leaf: Ty, level: Level) -> Unified {
        match self.types.node(leaf) {
            Node::Meta(meta) => self.types[meta].level = self.types[meta].level.min(level),
            Node::Var(var) if self.types[var].level > level => return Err(Clash::Escape(leaf)),
            Node::Hidden(package, _) => self.hoist(package, level)?,
            _ => {}
        }
        Ok(())
    }

    /// The two sides of a function type, which an unknown is made into.
    pub fn split_arrow(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        if let Some(sides) = self.types.arrow(ty) {
            return Some(sides);
        }
        let (param, result) = (self.unknown(), self.unknown());
        let arrow = self.types.function(&[param], result);
        self.unify_exactly(arrow, ty).ok().map(|()| (param, result))
    }
}

fn is_alike(one: &Scheme, other: &Scheme) -> bool {
    let shape = |scheme: &Scheme| (scheme.quantifier, scheme.vars.len(), scheme.context.len());
    shape(one) == shape(other)
}
