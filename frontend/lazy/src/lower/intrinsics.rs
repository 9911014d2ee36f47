//! Primitives, intrinsics and actions.

use sheer_core::{self as core, Arm, BuiltinTag, Operand, Primitive, Purity, TermKind, Type};

use super::{Key, Lowering, Mode, Slot};
use crate::library::UNICODE;
use crate::symbols::{Flavour, Intrinsic, TyCon};
use crate::typed::{Argument, Param, Spine, Term, TermRef};
use crate::types::Ty;

impl<'a> Lowering<'a> {
    /// Does with a value what `mode` asks.
    pub(super) fn finish(&mut self, value: core::Term, mode: Mode) -> core::Term {
        if mode == Mode::Evaluate {
            return value;
        }
        let (function, argument) = (
            self.make(TermKind::Unroll(value)),
            self.program.unit(self.span),
        );
        self.make(TermKind::Apply { function, argument })
    }

    /// The action of type `ty` that performs `body`.
    pub(super) fn action(
        &mut self,
        ty: Ty,
        body: impl FnOnce(&mut Self) -> core::Term,
    ) -> core::Term {
        let (param, body) = (self.fresh("_"), body(self));
        let value = self
            .program
            .fun(Purity::Impure, param, Type::UNIT, body, self.span);
        let ty = self.ty(ty);
        self.make(TermKind::Roll { value, ty })
    }

    /// A call that is an action, which `body` performs.
    fn effect(
        &mut self,
        spine: &Spine<'a>,
        mode: Mode,
        body: impl FnOnce(&mut Self) -> core::Term,
    ) -> core::Term {
        if mode == Mode::Perform {
            return body(self);
        }
        let ty = self.typed.type_of_call(spine);
        self.action(ty, body)
    }

    pub(super) fn primitive(
        &mut self,
        primitive: Primitive,
        spine: &Spine<'a>,
        mode: Mode,
    ) -> core::Term {
        let call = |lowering: &mut Self| {
            let (types, mut values) = (
                lowering.each_type(&spine.types()),
                spine.values().into_iter(),
            );
            let operand = |_| match values.next() {
                Some(value) => lowering.value(value),
                None => lowering.program.unit(lowering.span),
            };
            let operands: Vec<_> = primitive.params().iter().map(operand).collect();
            lowering
                .program
                .call(primitive, &types, &operands, lowering.span)
        };
        if primitive.purity() == Purity::Pure {
            let value = call(self);
            return self.finish(value, mode);
        }
        self.effect(spine, mode, |lowering| {
            let (var, value) = (lowering.fresh("result"), call(lowering));
            let result = match primitive.result() {
                Operand::Unit => lowering.unit(),
                _ => lowering.var(var),
            };
            let body = lowering.make(TermKind::Delay(result));
            lowering.make(TermKind::Let { var, value, body })
        })
    }

    pub(super) fn unread_input(&mut self) -> (Type, core::Term) {
        let empty = self.program.text(b"", self.span);
        let cell = self
            .program
            .call(Primitive::RefNew, &[Type::TEXT], &[empty], self.span);
        (self.program.types.apply(Type::REF, &[Type::TEXT]), cell)
    }

    fn unit(&mut self) -> core::Term {
        let unit = self.terms.tuple_constructor(0);
        self.value(unit)
    }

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
            Intrinsic::Convert => *values[0],
            Intrinsic::ApplyStrictly => {
                let local = self.typed.fresh_local("argument", spine.types()[0]);
                let argument = self.terms.term(Term::Local(local));
                let call = self.terms.apply(values[0], &[Argument::Value(argument)]);
                *self.terms.strict_let(local, values[1], call)
            }
            Intrinsic::ConstructorIndex => {
                return self.constructor_index(spine.types()[0], values[0]);
            }
            Intrinsic::UnreadInput => {
                let cell = self.top_level(Key::UnreadInput, "unread");
                return self.var(cell);
            }
            Intrinsic::ReturnIo => {
                return self.effect(spine, mode, |lowering| lowering.suspended(values[0]));
            }
            Intrinsic::BindIo => {
                return self.effect(spine, mode, |lowering| {
                    lowering.bind(values[0], values[1], spine.types()[0])
                });
            }
            Intrinsic::ThenIo => {
                return self.effect(spine, mode, |lowering| {
                    let (var, value) = (
                        lowering.fresh("_"),
                        lowering.term_in(values[0], Mode::Perform),
                    );
                    let body = lowering.term_in(values[1], Mode::Perform);
                    lowering.make(TermKind::Let { var, value, body })
                });
            }
            Intrinsic::Try => {
                return self.effect(spine, mode, |lowering| {
                    lowering.handle(values[0], values[1])
                });
            }
            Intrinsic::IfTag => return self.if_tag(spine, mode),
            Intrinsic::IoTag => return self.make(TermKind::Tag(BuiltinTag::Io)),
            Intrinsic::Unicode(table) => Term::Text(UNICODE[table].1),
            Intrinsic::Apply | Intrinsic::Compose => unreachable!("a spine looks through them"),
        };
        self.term_in(self.terms.term(term), mode)
    }

    /// Performs `first`, whose result has the type `ty`, and then what `next` makes of that.
    fn bind(&mut self, first: TermRef<'a>, next: TermRef<'a>, ty: Ty) -> core::Term {
        let (result, rest) = match *next {
            Term::Lambda(Param::Value(result), rest) => (result, rest),
            _ => {
                let result = self.typed.fresh_local("result", ty);
                let argument = self.typed.passing(Param::Value(result));
                (result, self.terms.apply(next, &[argument]))
            }
        };
        let (value, var) = (
            self.term_in(first, Mode::Perform),
            self.declare(result, Slot::Suspended),
        );
        let body = self.term_in(rest, Mode::Perform);
        self.make(TermKind::Let { var, value, body })
    }

    fn constructor_index(&mut self, ty: Ty, value: TermRef<'a>) -> core::Term {
        let tycon = self
            .typed
            .types
            .head(ty)
            .expect("only derived code asks, of a data type");
        let (scrutinee, zero) = (self.value(value), self.program.int(0, self.span));
        let info = &self.cx.symbols[tycon];
        if tycon == TyCon::BOOL {
            let yes = self.program.int(1, self.span);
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
            body: self.program.int(index as i64, self.span),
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
