//! Calls. Constructors, primitives and intrinsics are written in place, with all their arguments.

use sheer_core::{self as core, CoercionKind, Family, Literal, TermKind};

use super::{Lowering, Mode, Spine};
use crate::entities::{Definition, Global, Sort, TyCon};
use crate::typed::{Argument, Param, Term, TermRef};
use crate::types::Ty;

impl<'a> Lowering<'_, 'a> {
    pub(super) fn call(&mut self, term: TermRef<'a>, mode: Mode) -> core::Term {
        let mut spine = self.resolver.spine(self.checker, term);
        if let Some(fused) = self
            .fusion()
            .rewrite(&spine)
            .or_else(|| self.prepend_literal(&spine))
        {
            return self.term_in(fused, mode);
        }
        let Some(global) = spine.global() else {
            let function = self.value(spine.head);
            return self.applied(function, &spine.arguments, mode);
        };
        if let Some(arity) = self.checker.inline_arity(global) {
            let Some(rest) = spine.split_after(arity) else {
                let expanded = self.saturate(global, spine, arity);
                return self.term_in(expanded, mode);
            };
            if rest.is_empty() {
                return self.inline(global, &spine, mode);
            }
            let function = self.inline(global, &spine, Mode::Evaluate);
            return self.applied(function, &rest, mode);
        }
        let (function, arguments) = match (
            self.checker.globals[global].definition,
            &spine.arguments[..],
        ) {
            (Definition::Method(class, index), [_, Argument::Dict(dict), rest @ ..]) => {
                (self.method(class, index, *dict), rest)
            }
            (_, arguments) => {
                let place = self.global(global);
                (self.read(place), arguments)
            }
        };
        self.applied(function, arguments, mode)
    }

    pub(super) fn applied(
        &mut self,
        mut function: core::Term,
        arguments: &[Argument<'a>],
        mode: Mode,
    ) -> core::Term {
        let mut types = Vec::new();
        for &argument in arguments {
            let argument = match argument {
                Argument::Type(ty) => {
                    types.push(self.ty(ty));
                    continue;
                }
                Argument::Dict(dict) => self.dictionary_argument(dict),
                Argument::Value(value) => self.suspended(value),
                Argument::Strict(value) => self.value(value),
            };
            function = self
                .program
                .type_apply(function, &std::mem::take(&mut types), self.span);
            function = self.make(TermKind::Apply { function, argument });
        }
        let value = self.program.type_apply(function, &types, self.span);
        self.finish(value, mode)
    }

    fn inline(&mut self, global: Global, spine: &Spine<'a>, mode: Mode) -> core::Term {
        match self.checker.globals[global].definition {
            Definition::Primitive(primitive) => self.primitive(primitive, spine, mode),
            Definition::Intrinsic(intrinsic) => self.intrinsic(intrinsic, spine, mode),
            Definition::Constructor(tycon, index) => self.construct(tycon, index, spine),
            _ => unreachable!("nothing else is written in place"),
        }
    }

    /// A partial application as a function, which shares the arguments that it has.
    fn saturate(&mut self, global: Global, mut spine: Spine<'a>, arity: usize) -> TermRef<'a> {
        let (mut ty, mut params, mut shared) = (
            self.resolver.type_of_call(self.checker, &spine),
            Vec::new(),
            Vec::new(),
        );
        let checker = &mut *self.checker;
        for argument in &mut spine.arguments {
            if let Argument::Value(value) = *argument {
                let local = checker.fresh_local("given", ty);
                shared.push((local, value));
                *argument = checker.passing(Param::Value(local));
            }
        }
        for _ in shared.len()..arity {
            let Some((param, result)) = checker.types.arrow(ty) else {
                unreachable!(
                    "`{}` takes {arity} values",
                    checker.globals[global].name.name
                );
            };
            let param = Param::Value(checker.fresh_local("x", param));
            spine.arguments.push(checker.passing(param));
            params.push(param);
            ty = result;
        }
        let function = checker.lambdas(&params, checker.apply(spine.head, &spine.arguments));
        shared.into_iter().rfold(function, |body, (local, value)| {
            checker.term(Term::Let(local, value, body))
        })
    }

    fn construct(&mut self, tycon: TyCon, index: usize, spine: &Spine<'a>) -> core::Term {
        if tycon == TyCon::BOOL {
            return self.make(TermKind::Literal(Literal::Bool(index == 1)));
        }
        if let Sort::Newtype = self.checker.tycons[tycon].sort {
            let ty = self.resolver.type_of_call(self.checker, spine);
            let (value, ty) = (self.value(spine.values()[0]), self.ty(ty));
            return self.make(TermKind::Roll { value, ty });
        }
        let field = |(value, &is_strict)| match is_strict {
            true => Argument::Strict(value),
            false => Argument::Value(value),
        };
        let strict = self.checker.tycons[tycon].constructors[index].strict;
        let fields = spine.values().into_iter().zip(strict).map(field);
        let arguments: Vec<_> = spine
            .dicts()
            .into_iter()
            .map(Argument::Dict)
            .chain(fields)
            .collect();
        let constructor = self.constructor(tycon, index, &spine.types());
        self.applied(constructor, &arguments, Mode::Evaluate)
    }

    /// A constructor at the types `given` for its variables, which make its equalities trivial.
    pub(super) fn constructor(&mut self, tycon: TyCon, index: usize, given: &[Ty]) -> core::Term {
        let info = self.checker.tycons[tycon].constructors[index];
        let results = self
            .checker
            .types
            .substitute_all(info.results, info.vars, given);
        let types = self.each_type(&[results, info.hidden(given)].concat());
        let reflexive = |at: usize| {
            self.program
                .coercion(CoercionKind::Reflexive(types[at]), self.span)
        };
        let evidence = info.refined().map(reflexive).collect();
        let (family, label) = (
            Family::Data(self.data(tycon)),
            self.constructor_label(tycon, index),
        );
        self.make(TermKind::Constructor {
            family,
            label,
            types,
            evidence,
        })
    }
}
