//! Everything that a term mentions, for passes that rename or substitute.

use crate::{
    Coercion, CoercionKind, Evidence, Family, JoinPoint, Term, TermKind, Type, TypeVar, Var,
};

/// One thing that a term or a coercion mentions, which may be changed.
#[derive(Debug)]
pub enum Part<'a> {
    /// The binder of a variable.
    BindsVar(&'a mut Var),
    /// The binder of a type variable.
    BindsTypeVar(&'a mut TypeVar),
    /// The binder of an equality.
    BindsEvidence(&'a mut Evidence),
    /// The binder of a join point.
    BindsJoinPoint(&'a mut JoinPoint),
    /// The variable that an `open [a]`, a `witness` or an `axiom` defines.
    Defines(&'a mut TypeVar),
    /// The target of a jump.
    Target(&'a mut JoinPoint),
    /// A type.
    Type(&'a mut Type),
    /// A coercion.
    Coercion(&'a mut Coercion),
    /// A subterm.
    Term(&'a mut Term),
}

impl TermKind {
    /// Visits the binders, then what else is not a term, and then the subterms in the order written.
    pub fn for_each_part(&mut self, mut visit: impl FnMut(Part)) {
        self.binders(&mut visit);
        self.annotations(&mut visit);
        self.subterms(&mut |term| visit(Part::Term(term)));
    }

    fn binders(&mut self, visit: &mut dyn FnMut(Part)) {
        use TermKind::*;
        match self {
            Fun { param: var, .. }
            | Let { var, .. }
            | Try { exception: var, .. }
            | IfTag { payload: var, .. } => visit(Part::BindsVar(var)),
            LetRec { bindings, .. } => bindings
                .iter_mut()
                .for_each(|b| visit(Part::BindsVar(&mut b.var))),
            Match { arms, .. } => {
                for arm in arms {
                    arm.hidden
                        .iter_mut()
                        .map(Part::BindsTypeVar)
                        .for_each(&mut *visit);
                    arm.evidence
                        .iter_mut()
                        .map(Part::BindsEvidence)
                        .for_each(&mut *visit);
                    arm.fields
                        .iter_mut()
                        .map(Part::BindsVar)
                        .for_each(&mut *visit);
                }
            }
            Join { definition, .. } | Loop { definition, .. } => {
                visit(Part::BindsJoinPoint(&mut definition.point));
                definition
                    .type_params
                    .iter_mut()
                    .map(Part::BindsTypeVar)
                    .for_each(&mut *visit);
                definition
                    .params
                    .iter_mut()
                    .for_each(|param| visit(Part::BindsVar(&mut param.0)));
            }
            Unpack { vars, var, .. } => {
                vars.iter_mut()
                    .map(Part::BindsTypeVar)
                    .for_each(&mut *visit);
                visit(Part::BindsVar(var));
            }
            TypeFun { vars, .. } | New { vars, .. } | Exists { vars, .. } => {
                vars.iter_mut().map(Part::BindsTypeVar).for_each(visit);
            }
            Witness { internal, .. } => visit(Part::BindsTypeVar(internal)),
            Axiom { evidence, .. } => visit(Part::BindsEvidence(evidence)),
            _ => {}
        }
    }

    fn annotations(&mut self, visit: &mut dyn FnMut(Part)) {
        use TermKind::*;
        match self {
            Constructor {
                family,
                types,
                evidence,
                ..
            } => {
                if let Family::Variant(ty) = family {
                    visit(Part::Type(ty));
                }
                types.iter_mut().map(Part::Type).for_each(&mut *visit);
                evidence.iter_mut().map(Part::Coercion).for_each(visit);
            }
            Action { region: ty, .. }
            | Fun { ty, .. }
            | Annotate { ty, .. }
            | Roll { ty, .. }
            | Weaken { ty, .. } => visit(Part::Type(ty)),
            LetRec { bindings, .. } => bindings
                .iter_mut()
                .for_each(|b| visit(Part::Type(&mut b.ty))),
            Join { definition, .. } | Loop { definition, .. } => {
                definition
                    .params
                    .iter_mut()
                    .for_each(|param| visit(Part::Type(&mut param.1)));
                visit(Part::Type(&mut definition.result));
            }
            Jump { point, types, .. } => {
                visit(Part::Target(point));
                types.iter_mut().map(Part::Type).for_each(visit);
            }
            TypeApply { arguments, .. } => arguments.iter_mut().map(Part::Type).for_each(visit),
            Pack { witnesses, ty, .. } => witnesses
                .iter_mut()
                .chain([ty])
                .map(Part::Type)
                .for_each(visit),
            Open { vars, .. } => vars.iter_mut().map(Part::Defines).for_each(visit),
            Witness {
                external: var, ty, ..
            }
            | Axiom { var, ty, .. } => {
                visit(Part::Defines(var));
                visit(Part::Type(ty));
            }
            Cast { coercion, .. } => visit(Part::Coercion(coercion)),
            _ => {}
        }
    }

    fn subterms(&mut self, visit: &mut dyn FnMut(&mut Term)) {
        use TermKind::*;
        match self {
            Var(_) | Literal(_) | Primitive(_) | Foreign(_) | Tag(_) | Constructor { .. } => {}
            Fun { body: only, .. }
            | Select { record: only, .. }
            | Action { body: only, .. }
            | Perform(only)
            | Delay(only)
            | Force(only)
            | TypeFun { body: only, .. }
            | TypeApply { function: only, .. }
            | Pack { value: only, .. }
            | New { body: only, .. }
            | Exists { body: only, .. }
            | Open { package: only, .. }
            | Witness { body: only, .. }
            | Axiom { body: only, .. }
            | StrongOpen(only)
            | Cast { value: only, .. }
            | Annotate { value: only, .. }
            | Roll { value: only, .. }
            | Unroll(only)
            | Weaken { value: only, .. } => visit(only),
            Apply {
                function: first,
                argument: second,
            }
            | Let {
                value: first,
                body: second,
                ..
            }
            | Unpack {
                package: first,
                body: second,
                ..
            }
            | Try {
                body: first,
                handler: second,
                ..
            } => [first, second].into_iter().for_each(visit),
            Record(fields) => fields.iter_mut().map(|field| &mut field.1).for_each(visit),
            LetRec { bindings, body } => bindings
                .iter_mut()
                .map(|b| &mut b.value)
                .chain([body])
                .for_each(visit),
            If { condition, yes, no } => [condition, yes, no].into_iter().for_each(visit),
            Match {
                scrutinee,
                arms,
                default,
            } => {
                visit(scrutinee);
                arms.iter_mut()
                    .map(|arm| &mut arm.body)
                    .chain(default)
                    .for_each(visit);
            }
            Switch {
                scrutinee,
                cases,
                default,
            } => {
                visit(scrutinee);
                cases
                    .iter_mut()
                    .map(|case| &mut case.1)
                    .chain([default])
                    .for_each(visit);
            }
            Join { definition, scope } | Loop { definition, scope } => {
                [&mut definition.body, scope].into_iter().for_each(visit)
            }
            Jump { arguments, .. } => arguments.iter_mut().for_each(visit),
            IfTag {
                exception,
                tag,
                yes,
                no,
                ..
            } => [exception, tag, yes, no].into_iter().for_each(visit),
        }
    }
}

impl CoercionKind {
    /// Visits the coercions and the types that this one is made of.
    pub fn for_each_part(&mut self, mut visit: impl FnMut(Part)) {
        use CoercionKind::*;
        match self {
            Evidence(_) => {}
            Reflexive(ty) => visit(Part::Type(ty)),
            Symmetric(only) | Argument(only, _) | Field(only, _) => visit(Part::Coercion(only)),
            Transitive(first, second) => [first, second]
                .map(Part::Coercion)
                .into_iter()
                .for_each(visit),
            Apply(function, arguments) => {
                [function]
                    .into_iter()
                    .chain(arguments)
                    .map(Part::Coercion)
                    .for_each(visit);
            }
            Instantiate(proof, ty) => [Part::Coercion(proof), Part::Type(ty)]
                .into_iter()
                .for_each(visit),
        }
    }
}
