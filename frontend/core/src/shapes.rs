//! Paths and shapes: section 5 of Montagu and Rémy, *Towards a Simpler Account of Modules and
//! Generativity*. They exist only in the concrete syntax, and are gone when parsing ends.
//!
//! A shape is a type with holes. By the paper's section 5.2, a quantifier over a shape is one plain
//! quantifier for each hole, and its variable stands for the type around them:
//!
//! ```text
//! forall (p in [a b] {l : a, r : b}). p -> p.l      is      forall a b. {l : a, r : b} -> a
//! ```
//!
//! # Marks
//!
//! In `f [T]`, only the type of `f` says whether `T` is one argument or must be fitted to a shape.
//! So the parser *marks* such a quantifier, by applying a special variable to its shape and to it.
//! A first run of the checker then spells out each type argument (`check/shapes.rs`), and the marks
//! are dropped. The run that counts sees plain Core.

use rustc_hash::{FxHashMap, FxHashSet};
use sheer_source::{Diagnostic, Span};

use crate::{Kind, Part, Program, Type, TypeNode, TypeVar, Types};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Quantifier {
    Forall,
    Exists,
}

/// A shape in canonical form: each hole occurs in the pattern, and they come in the pattern's order.
#[derive(Clone)]
pub struct Shape {
    pub holes: Vec<TypeVar>,
    pub pattern: Type,
}

/// A shape as a closed type, `forall holes. Lazy pattern`. Equivalent shapes have equal bounds.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Bound(pub Type);

/// What an annotation that the parser made stands for.
pub enum Sugar {
    /// Marks the quantifier with which the term's type starts.
    Mark(Quantifier, Bound),
    /// Takes that mark off a package.
    Unmark(Bound),
    /// Applies the term to types, any of which may have to fit a shape.
    Instantiate(Vec<Type>),
}

impl Shape {
    pub fn new(types: &Types, holes: &[TypeVar], pattern: Type) -> Shape {
        let declared: FxHashSet<_> = holes.iter().collect();
        let holes = types.free_vars(pattern).into_iter().rev();
        Shape {
            holes: holes.filter(|var| declared.contains(var)).collect(),
            pattern,
        }
    }

    /// Its bound, unless every type has this shape.
    pub fn bound(&self, types: &mut Types) -> Option<Bound> {
        let is_top = matches!(types[self.pattern], TypeNode::Var(var) if self.holes == [var]);
        (!is_top).then(|| self.closed(types))
    }

    pub fn closed(&self, types: &mut Types) -> Bound {
        let inside = types.apply(Type::LAZY, &[self.pattern]);
        Bound(types.forall(&self.holes, inside))
    }
}

impl Program {
    /// The shape of a bound, with fresh holes.
    pub(crate) fn shape(&mut self, Bound(bound): Bound) -> Shape {
        let kinds: Vec<_> = self.types.binders(bound).map(|binder| binder.0).collect();
        let holes: Vec<_> = kinds
            .into_iter()
            .map(|kind| self.fresh_type_var("hole", kind))
            .collect();
        let arguments = self.types.vars(&holes);
        let inside = self
            .types
            .instantiate(bound, &arguments)
            .expect("the kinds are its own");
        let pattern = self.types.spine(inside).1[0];
        Shape { holes, pattern }
    }

    /// The paper's `ty ∈ shape` (Fig. 21). Gives what stands in each hole.
    pub(crate) fn fit(
        &mut self,
        ty: Type,
        bound: Bound,
        span: Span,
    ) -> Result<Vec<Type>, Diagnostic> {
        let Shape { holes, pattern } = self.shape(bound);
        let (mut found, mut seen) = (FxHashMap::default(), FxHashSet::default());
        let (types, mut pending) = (&self.types, vec![(pattern, ty)]);
        while let Some((part, actual)) = pending.pop() {
            let fits = match types[part] {
                TypeNode::Var(var) if holes.contains(&var) => {
                    types.loose(actual) == 0
                        && types.kind_of(actual) == types.kind_of(part)
                        && *found.entry(var).or_insert(actual) == actual
                }
                _ if !seen.insert((part, actual)) => true,
                _ => types
                    .paired_children(part, actual)
                    .map(|pairs| pending.extend(pairs))
                    .is_some(),
            };
            if !fits {
                let (ty, shape) = (self.show_type(ty), self.show_shape(bound));
                return Err(
                    Diagnostic::error(format!("`{ty}` does not have the shape `{shape}`")).at(span),
                );
            }
        }
        let filling = |hole| found.get(hole).copied().unwrap_or(Type::UNIT);
        Ok(holes.iter().map(filling).collect())
    }

    /// `quantified`, which starts with one quantifier for each hole of `bound`, with its mark.
    pub(crate) fn mark(&mut self, quantifier: Quantifier, bound: Bound, quantified: Type) -> Type {
        if self.marks.is_empty() {
            let kind = self.types.kind_arrow(Kind::TYPE, Kind::TYPE);
            let kind = self.types.kind_arrow(Kind::TYPE, kind);
            self.marks = ["forall", "exists"]
                .map(|name| self.fresh_type_var(name, kind))
                .into();
        }
        let mark = self.types.var(self.marks[quantifier as usize]);
        self.types.apply(mark, &[bound.0, quantified])
    }

    /// The parts of a marked type.
    pub(crate) fn unmark(&self, quantifier: Quantifier, ty: Type) -> Option<(Bound, Type)> {
        let mark = TypeNode::Var(*self.marks.get(quantifier as usize)?);
        match self.types.spine(ty) {
            (head, arguments) if self.types[head] == mark && arguments.len() == 2 => {
                Some((Bound(arguments[0]), arguments[1]))
            }
            _ => None,
        }
    }

    /// Takes every mark out of the program.
    pub(crate) fn drop_marks(&mut self) {
        let pairs = self.unmarking();
        self.marks.clear();
        let types = &mut self.types;
        let mut done = FxHashMap::default();
        let mut change = |ty: &mut Type| {
            *ty = *done
                .entry(*ty)
                .or_insert_with(|| types.substitute(*ty, &pairs))
        };
        let mut visit = |part: Part| {
            if let Part::Type(ty) = part {
                change(ty);
            }
        };
        self.terms
            .values_mut()
            .for_each(|term| term.0.for_each_part(&mut visit));
        self.coercions
            .values_mut()
            .for_each(|proof| proof.0.for_each_part(&mut visit));
        for data in self.data.values_mut() {
            data.representation.iter_mut().for_each(&mut change);
            for constructor in &mut data.constructors {
                let sides = constructor
                    .equalities
                    .iter_mut()
                    .flat_map(|(left, right)| [left, right]);
                sides.chain(&mut constructor.fields).for_each(&mut change);
            }
        }
    }

    /// What a type will be once the marks are dropped.
    pub(crate) fn without_marks(&mut self, ty: Type) -> Type {
        if self.marks.is_empty() {
            return ty;
        }
        let pairs = self.unmarking();
        self.types.substitute(ty, &pairs)
    }

    /// Each mark, with the function that keeps only the quantified type.
    fn unmarking(&mut self) -> Vec<(TypeVar, Type)> {
        let [bound, quantified] =
            ["bound", "quantified"].map(|name| self.fresh_type_var(name, Kind::TYPE));
        let second = self.types.var(quantified);
        let second = self.types.lambda(&[bound, quantified], second);
        self.marks.iter().map(|&mark| (mark, second)).collect()
    }
}
