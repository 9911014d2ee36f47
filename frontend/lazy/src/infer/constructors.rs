//! Constructor patterns, and the types, equations and dictionaries that they bring into scope.

use sheer_source::Span;

use super::pattern::{Bound, Checked};
use crate::checker::Checker;
use crate::entities::{Sort, TyCon};
use crate::syntax::ast::{Expr, Path};
use crate::typed::{Assumption, Deconstruction, Pattern, Proof, Term};
use crate::types::Ty;
use crate::{Outcome, count, error};

impl<'a> Checker<'a> {
    pub(super) fn constructor(
        &mut self,
        path: Path<'a>,
        fields: &[Expr<'a>],
        ty: Ty,
        span: Span,
        bound: &mut Bound<'a>,
    ) -> Checked<'a> {
        let (tycon, index, info) = self.lookup_constructor(path, span)?;
        if fields.len() != info.fields.len() {
            let (has, given) = (count(info.fields.len(), "field"), fields.len());
            return Err(error(
                format!("`{path}` has {has}, but this pattern gives it {given}"),
                span,
            ));
        }
        let arguments = self.unknowns_for(self.tycons[tycon].params);
        let actual = self.types.con(tycon, &arguments);
        self.at_type(ty, actual, span, |checker| {
            let (mut parts, types) = checker.learn(tycon, index, &arguments, span)?;
            parts.fields = checker.each_pattern(fields, &types, bound)?;
            match checker.tycons[tycon].sort {
                Sort::Newtype => checker.through(actual.into(), |checker, value| {
                    let value = checker.term(Term::Local(value));
                    Ok((checker.term(Term::Unwrap(value)), parts.fields[0]))
                }),
                _ => Ok(Pattern::Constructor(checker.arena.alloc(parts))),
            }
        })
    }

    /// Takes in the types, equations and dictionaries that a constructor holds, when its type
    /// has these arguments. This also gives the types of its fields.
    fn learn(
        &mut self,
        tycon: TyCon,
        index: usize,
        arguments: &[Ty],
        span: Span,
    ) -> Outcome<(Deconstruction<'a>, Vec<Ty>)> {
        let info = self.tycons[tycon].constructors[index];
        let hidden = self.rigid_for(&info.hidden(info.vars));
        let mut rigid = self.types.vars(&hidden).into_iter();
        let value = |place: &Option<usize>| place.map(|at| arguments[at]).or_else(|| rigid.next());
        let values: Vec<_> = info.places.iter().filter_map(value).collect();
        let mut assumptions = Vec::new();
        for place in info.refined() {
            self.assumption_count += 1;
            let assumption = Assumption(self.assumption_count);
            assumptions.push(assumption);
            let result = self
                .types
                .substitute(info.results[place], info.vars, &values);
            if let Err(clash) = self.assume(
                arguments[place],
                result,
                self.arena.alloc(Proof::Assumed(assumption)),
            ) {
                let found = self.types.substitute_all(info.results, info.vars, &values);
                let (ty, found) = (
                    self.types.con(tycon, arguments),
                    self.types.con(tycon, &found),
                );
                return Err(self.mismatch(span, ty, found, clash));
            }
        }
        let context = self.types.substitute_all(info.context, info.vars, &values);
        let dicts: Vec<_> = context.into_iter().map(|given| self.give(given)).collect();
        let parts = Deconstruction {
            tycon,
            index,
            hidden: self.slice(&hidden),
            assumptions: self.slice(&assumptions),
            dicts: self.slice(&dicts),
            fields: &[],
        };
        Ok((
            parts,
            self.types.substitute_all(info.fields, info.vars, &values),
        ))
    }
}
