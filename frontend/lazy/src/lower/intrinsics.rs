//! Intrinsics.

use sheer_core::{self as core, Arm, BuiltinTag, TermKind};

use super::{Lowering, Mode};
use crate::library::UNICODE;
use crate::symbols::{Flavour, Intrinsic, TyCon};
use crate::typed::{Argument, Spine, Term, TermRef};
use crate::types::Ty;

impl<'a> Lowering<'a> {
    pub(super) fn intrinsic(
        &mut self,
        intrinsic: Intrinsic,
        spine: &Spine<'a>,
        mode: Mode,
    ) -> core::Term {
        let values = spine.values();
        let term = match intrinsic {
            Intrinsic::Seq => Term::Seq(values[0], values[1]),
            Intrinsic::And => {
                *self
                    .terms
                    .conditional(values[0], values[1], self.terms.call("False", &[], &[]))
            }
            Intrinsic::Or => {
                *self
                    .terms
                    .conditional(values[0], self.terms.call("True", &[], &[]), values[1])
            }
            Intrinsic::Convert => return self.convert(spine),
            Intrinsic::ApplyStrictly => {
                let local = self.typed.fresh_local(" argument", spine.types()[0]);
                let argument = self.terms.term(Term::Local(local));
                let call = self.terms.apply(values[0], &[Argument::Value(argument)]);
                *self.terms.strict_let(local, values[1], call)
            }
            Intrinsic::ConstructorIndex => {
                return self.constructor_index(spine.types()[0], values[0]);
            }
            Intrinsic::Run => {
                let value = self.run(spine);
                return self.finish(value, mode);
            }
            Intrinsic::Return
            | Intrinsic::Bind
            | Intrinsic::Then
            | Intrinsic::Try
            | Intrinsic::Defer
            | Intrinsic::RunGlobally => {
                return self.effect(spine, mode, |lowering, mode| {
                    lowering.perform(intrinsic, spine, mode)
                });
            }
            Intrinsic::Once => unreachable!("only a top-level binding has it"),
            Intrinsic::IfTag => return self.if_tag(spine, mode),
            Intrinsic::IoTag => return self.make(TermKind::Tag(BuiltinTag::Io)),
            Intrinsic::Unicode(table) => Term::Text(UNICODE[table].1),
            Intrinsic::Apply | Intrinsic::Compose => unreachable!("a spine looks through them"),
        };
        self.term_in(self.terms.term(term), mode)
    }

    /// The intrinsics that are actions.
    fn perform(&mut self, intrinsic: Intrinsic, spine: &Spine<'a>, mode: Mode) -> core::Term {
        let (values, first) = (spine.values(), self.typed.parameter_types(spine)[0]);
        if intrinsic == Intrinsic::Return {
            return self.suspended(values[0]);
        }
        let result = self.typed.types.argument(first);
        match intrinsic {
            Intrinsic::Bind => self.bind(values[0], values[1], result, mode),
            Intrinsic::Then => self.then(values[0], values[1], mode),
            Intrinsic::Try => self.handle(values[0], values[1]),
            Intrinsic::Defer => self.defer(values[0], result),
            _ => self.run_globally(values[0], result),
        }
    }

    fn constructor_index(&mut self, ty: Ty, value: TermRef<'a>) -> core::Term {
        let tycon = self
            .typed
            .types
            .head(ty)
            .expect("only derived code asks, of a data type");
        let (scrutinee, zero) = (self.value(value), self.int(0));
        let info = &self.cx.symbols[tycon];
        if tycon == TyCon::BOOL {
            let yes = self.int(1);
            return self.make(TermKind::If {
                condition: scrutinee,
                yes,
                no: zero,
            });
        }
        if info.constructors.len() < 2 || info.flavour == Flavour::Newtype {
            let var = self.fresh("_");
            return self.program.let_in(var, scrutinee, zero, self.span);
        }
        let indices = 1..info.constructors.len();
        let arm = |index| Arm {
            body: self.int(index as i64),
            ..self.arm(tycon, index, zero)
        };
        let arms = indices.map(arm).collect();
        self.make(TermKind::Match {
            scrutinee,
            arms,
            default: Some(zero),
        })
    }
}
