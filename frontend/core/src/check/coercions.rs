//! Coercions and casts.
//!
//! # Decomposition
//!
//! An equality may be taken apart only under a head that is injective: an arrow, a record, a
//! quantifier, a built-in type or a `data`. A variable is not. With the axiom `f ~ fun x => Int`,
//! `f Bool ~ f Text` holds, and `Bool ~ Text` must not follow.
//!
//! Any two applications at one matchable kind may be taken apart, as `types/matchable.rs` explains.

use rustc_hash::FxHashMap;
use sheer_source::{Diagnostic, Name, Span, with_stack};

use super::{Checker, Checking};
use crate::{Coercion, CoercionKind, Term, Type, TypeNode};

type Equality = (Type, Type);

/// What the parts of one coercion prove. They may be shared, and all have one scope.
type Proved = FxHashMap<Coercion, Equality>;

impl Checker {
    pub(super) fn cast(&mut self, value: Term, coercion: Coercion) -> Checking<Type> {
        let found = self.infer_tail(value)?;
        let (from, to) = self.prove(coercion, &mut Proved::default())?;
        self.same_type(value, from, found).map_err(|error| {
            let proof = self.show_equality((from, to));
            error.with_label(
                self.program.coercions[coercion].1,
                format!("this proves `{proof}`"),
            )
        })?;
        Ok(to)
    }

    pub(super) fn expect_proof(&mut self, coercion: Coercion, expected: Equality) -> Checking<()> {
        let found = self.prove(coercion, &mut Proved::default())?;
        if found == expected {
            return Ok(());
        }
        let (expected, found) = (self.show_equality(expected), self.show_equality(found));
        let title = format!("expected a proof of `{expected}`, but this proves `{found}`");
        Err(Diagnostic::error(title).at(self.program.coercions[coercion].1))
    }

    fn prove(&mut self, coercion: Coercion, proved: &mut Proved) -> Checking<Equality> {
        if let Some(&equality) = proved.get(&coercion) {
            return Ok(equality);
        }
        let (kind, span) = self.program.coercions[coercion].clone();
        let mut part = |checker: &mut Self, part: Coercion| match part < coercion {
            true => with_stack(|| checker.prove(part, proved)),
            false => Err(Diagnostic::error("this coercion was made before its parts").at(span)),
        };
        let equality = match kind {
            CoercionKind::Evidence(evidence) => self.use_evidence(evidence, span)?,
            CoercionKind::Reflexive(ty) => self.written(ty, span).map(|ty| (ty, ty))?,
            CoercionKind::Symmetric(proof) => {
                part(self, proof).map(|(left, right)| (right, left))?
            }
            CoercionKind::Transitive(first, second) => {
                let (first, second) = (part(self, first)?, part(self, second)?);
                self.chain(first, second, span)?
            }
            CoercionKind::Apply(function, arguments) => {
                let function = part(self, function)?;
                let arguments = arguments.into_iter().map(|argument| part(self, argument));
                let arguments: Checking<Vec<_>> = arguments.collect();
                self.congruence(function, arguments?, span)?
            }
            CoercionKind::Argument(proof, index) => {
                let equality = part(self, proof)?;
                let parts = self.argument(equality, index as usize);
                parts
                    .ok_or_else(|| self.indivisible(equality, &format!("argument {index}"), span))?
            }
            CoercionKind::Field(proof, label) => {
                let equality = part(self, proof)?;
                self.field(equality, label, span)?
            }
            CoercionKind::Instantiate(proof, ty) => {
                let (equality, ty) = (part(self, proof)?, self.written(ty, span)?);
                self.instance(equality, ty, span)?
            }
        };
        proved.insert(coercion, equality);
        Ok(equality)
    }

    fn chain(&self, first: Equality, second: Equality, span: Span) -> Checking<Equality> {
        if first.1 == second.0 {
            return Ok((first.0, second.1));
        }
        let error = self.mismatch(span, first.1, second.0);
        Err(error.with_note("the coercion after `;` must start where the one before it ends"))
    }

    fn congruence(
        &mut self,
        function: Equality,
        arguments: Vec<Equality>,
        span: Span,
    ) -> Checking<Equality> {
        let (lefts, rights): (Vec<_>, Vec<_>) = arguments.into_iter().unzip();
        let left = self.program.types.apply(function.0, &lefts);
        let right = self.program.types.apply(function.1, &rights);
        self.well_formed(left, span)?;
        self.well_formed(right, span)?;
        Ok((left, right))
    }

    /// See "Decomposition".
    fn argument(&self, (left, right): Equality, index: usize) -> Option<Equality> {
        let types = &self.program.types;
        if let TypeNode::Arrow(..) = types[left] {
            return types.paired_children(left, right)?.get(index).copied();
        }
        let ((head, lefts), (other_head, rights)) = (types.spine(left), types.spine(right));
        let is_injective = matches!(types[head], TypeNode::Builtin(_) | TypeNode::Data(_));
        let mut pairs = lefts.into_iter().zip(rights);
        pairs
            .nth(index)
            .filter(|_| is_injective && head == other_head)
    }

    /// A field of two records, or the `left` or `right` of two applications.
    fn field(&mut self, (left, right): Equality, label: Name, span: Span) -> Checking<Equality> {
        let (types, name) = (&self.program.types, &self.program.names[label]);
        let is_record = matches!(types[left], TypeNode::Record(_));
        if is_record || !matches!(name, "left" | "right") {
            let fields = types.field(left, label).zip(types.field(right, label));
            return fields
                .ok_or_else(|| self.indivisible((left, right), &format!("field `{name}`"), span));
        }
        let is_left = name == "left";
        match (self.program.unapply(left), self.program.unapply(right)) {
            (Some((f, a)), Some((g, b)))
                if self.program.types.kind_of(f) == self.program.types.kind_of(g) =>
            {
                Ok(if is_left { (f, g) } else { (a, b) })
            }
            _ => {
                let equality = self.show_equality((left, right));
                let note =
                    "both sides must apply types of one matchable kind, such as `Type ~> Type`";
                let title = format!("`{equality}` cannot be taken apart");
                Err(Diagnostic::error(title).at(span).with_note(note))
            }
        }
    }

    fn instance(&mut self, (left, right): Equality, ty: Type, span: Span) -> Checking<Equality> {
        use TypeNode::{Exists, Forall};
        match (&self.program.types[left], &self.program.types[right]) {
            (Forall(..), Forall(..)) | (Exists(..), Exists(..)) => Ok((
                self.instantiate(left, &[ty], span)?,
                self.instantiate(right, &[ty], span)?,
            )),
            _ => Err(self.indivisible((left, right), "quantifier", span)),
        }
    }

    fn indivisible(&self, equality: Equality, what: &str, span: Span) -> Diagnostic {
        let equality = self.show_equality(equality);
        Diagnostic::error(format!("`{equality}` has no {what} to take"))
            .at(span)
            .with_note(
                "both sides need the same head, and it must be built in or declared by `data`",
            )
    }

    fn show_equality(&self, (left, right): Equality) -> String {
        self.program.show_types([left, right]).join(" ~ ")
    }
}
