//! Calls. Constructors, primitives and intrinsics are written in place, with all their arguments.

use sheer_core::{self as core, CoercionKind, Family, Literal, TermKind};

use super::{Lowering, Mode, Slot};
use crate::symbols::{Flavour, Global, Role, TyCon};
use crate::typed::{Argument, Param, Spine, Term, TermRef};
use crate::types::Ty;

impl<'a> Lowering<'a> {
    pub(super) fn call(&mut self, term: TermRef<'a>, mode: Mode) -> core::Term {
        let spine = self.typed.spine(term);
        if let Some(string) = self.prepend_literal(&spine) {
            return self.term_in(string, mode);
        }
        let (function, taken) = match spine.global() {
            _ if let Some(item) = self.typed.item(spine.head) => {
                let slot @ (Slot::Evaluated(callee) | Slot::Suspended(callee)) = self.item(item);
                let function = self.read(slot);
                let value = self.applied(function, &spine.arguments, Mode::Evaluate);
                self.note_call(value, item, callee, &spine);
                return self.finish(value, mode);
            }
            Some(global) if let Role::Method(class, index) = self.cx.symbols[global].role => {
                let types = self.cx.declarations[class].params.len();
                (self.method(class, index, spine.dicts()[0]), types + 1)
            }
            Some(global) => return self.call_in_place(global, spine, mode),
            None => (self.value(spine.head), 0),
        };
        self.applied(function, &spine.arguments[taken..], mode)
    }

    fn call_in_place(&mut self, global: Global, mut spine: Spine<'a>, mode: Mode) -> core::Term {
        let arity = self
            .cx
            .symbols
            .inline_arity(global)
            .expect("it has no definition");
        let Some(rest) = spine.split_after(arity) else {
            let expanded = self.saturate(global, spine, arity);
            return self.term_in(expanded, mode);
        };
        if rest.is_empty() {
            return self.inline(global, &spine, mode);
        }
        let function = self.inline(global, &spine, Mode::Evaluate);
        self.applied(function, &rest, mode)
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
        match self.cx.symbols[global].role {
            Role::Primitive(operation) => self.operation(operation, spine, mode),
            Role::Intrinsic(intrinsic) => self.intrinsic(intrinsic, spine, mode),
            Role::Constructor(tycon, index) => self.construct(tycon, index, spine),
            _ => unreachable!("nothing else is written in place"),
        }
    }

    /// A partial application as a function, which shares the arguments that it has.
    fn saturate(&mut self, global: Global, mut spine: Spine<'a>, arity: usize) -> TermRef<'a> {
        let (mut ty, mut params, mut shared) =
            (self.typed.type_of_call(&spine), Vec::new(), Vec::new());
        for argument in &mut spine.arguments {
            if let Argument::Value(value) = *argument {
                let local = self.typed.fresh_local(" given", ty);
                shared.push((local, value));
                *argument = self.typed.passing(Param::Value(local));
            }
        }
        for _ in shared.len()..arity {
            let Some((param, result)) = self.typed.types.arrow(ty) else {
                unreachable!(
                    "`{}` takes {arity} values",
                    self.cx.symbols[global].name.name
                );
            };
            let param = Param::Value(self.typed.fresh_local(" x", param));
            spine.arguments.push(self.typed.passing(param));
            params.push(param);
            ty = result;
        }
        let function = self
            .terms
            .lambdas(&params, self.terms.apply(spine.head, &spine.arguments));
        shared.into_iter().rfold(function, |body, (local, value)| {
            self.terms.term(Term::Let(local, value, body))
        })
    }

    fn construct(&mut self, tycon: TyCon, index: usize, spine: &Spine<'a>) -> core::Term {
        if tycon == TyCon::BOOL {
            return self.make(TermKind::Literal(Literal::Bool(index == 1)));
        }
        if let Flavour::Newtype = self.cx.symbols[tycon].flavour {
            let ty = self.typed.type_of_call(spine);
            let (value, ty) = (self.value(spine.values()[0]), self.ty(ty));
            return self.make(TermKind::Roll { value, ty });
        }
        let field = |(value, &is_strict)| match is_strict {
            true => Argument::Strict(value),
            false => Argument::Value(value),
        };
        let strict = self.cx.declarations[tycon].constructors[index].strict;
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
        let info = self.cx.declarations[tycon].constructors[index];
        let results = self
            .typed
            .types
            .substitute_all(info.results, info.vars, given);
        let types = self.each_type(&[results, info.existentials(given)].concat());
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
