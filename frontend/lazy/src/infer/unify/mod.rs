//! Unification, up to the equations that matches have given.
//!
//! A meta may stand for a type with quantifiers, if one is met as a part of another type. No
//! quantifier is ever guessed. `rules/application.rs` orders the work so that they are met in time.

mod equations;
mod floating;
mod packages;
mod report;
mod sameness;

use rustc_hash::FxHashSet;
use sheer_source::{Span, with_stack};

use self::equations::Postponed;
use self::floating::Float;
use super::scopes::{Givens, Scopes};
use crate::symbols::TyCon;
use crate::typed::{Cast, Local, Tables};
use crate::types::{Kind, Level, Meta, Node, Package, Scheme, Ty, Types};
use crate::{Context, Outcome};

/// Unifies at one point of a program. It sees types and typed terms, and no syntax.
pub struct Unifier<'u, 'a> {
    pub cx: Context<'a>,
    pub types: &'u mut Types<'a>,
    pub tables: &'u mut Tables<'a>,
    pub scopes: &'u mut Scopes,
    pub deferred: &'u mut Deferred<'a>,
    pub level: Level,
    pub givens: Givens<'a>,
}

/// What unification must come back to when more is known.
#[derive(Default)]
pub struct Deferred<'a> {
    pub postponed: Vec<Postponed<'a>>,
    floated: Vec<Float<'a>>,
}

/// Why two types are not the same.
#[derive(Clone, Copy)]
pub enum Mismatch {
    Different(Ty, Ty),
    Infinite,
    Kind(Ty, Ty),
    /// A skolem would leave its scope.
    Escape(Ty),
    /// A projection would leave the scope of a variable that it mentions.
    Pinned(Package, Option<Local>),
}

pub type Unified = Result<(), Mismatch>;

/// One run of unification.
#[derive(Default)]
struct Run {
    needs_cast: bool,
    /// Where it is asked for, if it may put off a choice.
    span: Option<Span>,
    steps: usize,
    /// The pairs that have been met, once the run is long enough to be worth remembering.
    met: FxHashSet<(Ty, Ty)>,
}

impl<'a> Unifier<'_, 'a> {
    /// Makes `found` the type `expected`. If that takes an equation, this is the cast.
    pub fn unify(&mut self, found: Ty, expected: Ty, span: Span) -> Outcome<Option<&'a Cast<'a>>> {
        let mut run = Run {
            span: Some(span),
            ..Run::default()
        };
        match self.unify_in(&mut run, found, expected) {
            Ok(()) => Ok(run
                .needs_cast
                .then(|| self.givens.cast(self.cx.arena, found, expected))),
            Err(mismatch) => Err(self.mismatch(span, expected, found, mismatch)),
        }
    }

    /// Takes up the unifications put off since `mark`, but for those of metas outside `level`.
    pub fn resume_postponed(&mut self, mark: usize, level: Level) -> Outcome<()> {
        for one in self.deferred.postponed.split_off(mark) {
            if self.types.is_meta(one.meta) && self.leaf_level(one.meta) < level {
                self.deferred.postponed.push(one);
                continue;
            }
            let outer = std::mem::replace(&mut self.givens, one.givens);
            let result = self.unify_in(&mut Run::default(), one.ty, one.meta);
            self.givens = outer;
            result.map_err(|mismatch| self.mismatch(one.span, one.meta, one.ty, mismatch))?;
        }
        Ok(())
    }

    /// Unifies with the equations, and puts nothing off.
    pub fn equate(&mut self, left: Ty, right: Ty) -> Unified {
        self.unify_in(&mut Run::default(), left, right)
    }

    /// Unifies without the equations, and so with no need of a cast.
    pub fn unify_exactly(&mut self, left: Ty, right: Ty) -> Unified {
        let equations = std::mem::take(&mut self.givens.equations);
        let result = self.unify_in(&mut Run::default(), left, right);
        self.givens.equations = equations;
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
            (Node::Quantified(one), Node::Quantified(other)) if one.is_like(other) => {
                with_stack(|| self.unify_schemes(run, one, other))
            }
            (Node::Projection(one, i), Node::Projection(other, j))
                if i == j && self.merge(one, other) =>
            {
                Ok(())
            }
            _ => {
                let (left, right) = match (self.refinement(left), self.refinement(right)) {
                    (Some(equation), _) => (equation.ty, right),
                    (_, Some(equation)) => (left, equation.ty),
                    _ => return Err(Mismatch::Different(left, right)),
                };
                run.needs_cast = true;
                with_stack(|| self.unify_in(run, left, right))
            }
        }
    }

    fn unify_schemes(&mut self, run: &mut Run, one: &Scheme, other: &Scheme) -> Unified {
        let mut skolem = Vec::new();
        for (&var, &theirs) in one.vars.iter().zip(other.vars) {
            let info = self.types[var];
            if !self.types.kinds.unify(info.kind, self.types[theirs].kind) {
                return Err(Mismatch::Kind(self.types.var(var), self.types.var(theirs)));
            }
            skolem.push(self.types.fresh_var(info.name, info.kind, Level::MAX));
        }
        let skolem = self.types.vars(&skolem);
        let (context, body) = self.types.instantiate(one, &skolem);
        let (their_context, their_body) = self.types.instantiate(other, &skolem);
        let mut pairs = context
            .into_iter()
            .zip(their_context)
            .chain([(body, their_body)]);
        pairs.try_for_each(|(left, right)| self.unify_in(run, left, right))
    }

    /// Solves `meta`, which as a type is `itself`. Inside a match it takes the refined type.
    fn bind(&mut self, run: &mut Run, meta: Meta, itself: Ty, ty: Ty) -> Unified {
        let level = self.types[meta].level;
        if let Some(equation) = self
            .refinement(ty)
            .filter(|equation| equation.level <= level)
        {
            run.needs_cast = true;
            return self.unify_in(run, itself, equation.ty);
        }
        let leaves = self.types.leaves(&[ty]);
        if self.occurs(itself, &leaves) {
            return Err(Mismatch::Infinite);
        }
        if let Some(span) = run.span
            && self.postpone(itself, level, ty, span)
        {
            run.needs_cast = true;
            return Ok(());
        }
        let kind = self.types.kind_of(ty);
        if !self.types.kinds.unify(kind, self.types[meta].kind) {
            return Err(Mismatch::Kind(itself, ty));
        }
        if let Err(escape) = (leaves.into_iter()).try_for_each(|leaf| self.lift(leaf, level)) {
            let (plain, ty) = (self.normalise(ty), self.types.zonk(ty));
            if self.givens.equations.is_empty()
                || self.types.leaves(&[plain]) == self.types.leaves(&[ty])
            {
                return Err(escape);
            }
            run.needs_cast = true;
            return self.unify_in(run, itself, plain);
        }
        self.types.solve(meta, ty);
        Ok(())
    }

    /// Makes a leaf of a type fit to be mentioned at `level`.
    fn lift(&mut self, leaf: Ty, level: Level) -> Unified {
        match self.types.node(leaf) {
            Node::Meta(meta) => self.types[meta].level = self.types[meta].level.min(level),
            Node::Var(var) if self.types[var].level > level => return Err(Mismatch::Escape(leaf)),
            Node::Projection(package, _) => self.float_package(package, level)?,
            _ => {}
        }
        Ok(())
    }

    /// The two sides of a function type, which a meta is made into.
    pub fn split_arrow(&mut self, ty: Ty) -> Option<(Ty, Ty)> {
        if let Some(sides) = self.types.arrow(ty) {
            return Some(sides);
        }
        let [param, result] = [(); 2].map(|()| self.types.fresh_meta("t", Kind::TYPE, self.level));
        let arrow = self.types.con(TyCon::ARROW, &[param, result]);
        self.unify_exactly(arrow, ty).ok().map(|()| (param, result))
    }
}
