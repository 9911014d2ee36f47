//! Being called by C, through an export or a callback.
//!
//! The runtime is given a closure, which it calls with nothing. The closure fetches C's arguments,
//! runs the program's function under a handler, and leaves an answer. So no exception reaches C,
//! and the optimiser sees an ordinary call.
//!
//! ```text
//! #foreign "export int f(int)" g       define h; export(f, h)
//!                                      h: x = call_word(0); call g(x) -> b1(y) catch b2(e)
//!                                      b1: answer(y)     b2: answer_exception(e)
//! ```

use super::Eraser;
use super::builder::Destination;
use super::primitives::ZERO;
use sheer_core::{CType, Foreign};
use sheer_ir::{Atom, Atoms, Comparison, Op, Rep, Service};

impl Eraser<'_> {
    /// Offers `function` to C under the declaration with this index. A callback gives its address.
    pub(super) fn export(&mut self, foreign: &Foreign, index: u32, function: Atom) -> Atom {
        let nothing = self.fresh(Rep::Any);
        let closure = self.closure(vec![nothing], |this| {
            let exception = this.fresh(Rep::Any);
            let handler = this.builder.block(vec![exception]);
            this.catching(handler, |this| this.answer(foreign, function));
            this.deliver(ZERO, Destination::Return);
            this.builder.current = handler;
            this.emit(Op::Runtime(Service::AnswerException), &[exception.into()]);
            if this.program.has_printers {
                this.describe_answer(exception.into());
            }
            this.deliver(ZERO, Destination::Return);
        });
        if foreign.defines_symbol() {
            let index = Atom::Int(index.into());
            self.emit(Op::Runtime(Service::Export), &[index, closure]);
            return ZERO;
        }
        let entry = self.emit(Op::Address(index), &[]);
        self.emit(Op::Runtime(Service::Callback), &[entry, closure])
    }

    /// Replaces the runtime's description of an exception by its printer's, unless that raises.
    fn describe_answer(&mut self, exception: Atom) {
        let raised = self.fresh(Rep::Any);
        let handler = self.builder.block(vec![raised]);
        self.catching(handler, |this| {
            let text = this.exception_text(exception);
            this.emit(Op::Runtime(Service::AnswerText), &[text]);
        });
        self.deliver(ZERO, Destination::Return);
        self.builder.current = handler;
    }

    fn answer(&mut self, foreign: &Foreign, function: Atom) {
        let (mut args, mut buffers) = (Atoms::new(), Vec::new());
        let mut params = foreign.params.iter().zip(0..);
        while let Some((&ty, index)) = params.next() {
            let value = self.c_argument(ty, index);
            args.push(match (ty == CType::Buffer).then(|| params.next()) {
                Some(Some((&length, index))) => {
                    let length = self.c_argument(length, index);
                    self.require_order(Comparison::AtMost, ZERO, length);
                    let bytes = self.emit(Op::Runtime(self.border.bytes_maker()), &[length]);
                    self.emit(Op::Runtime(Service::BytesFromC), &[bytes, value]);
                    buffers.push([bytes, value]);
                    bytes
                }
                _ => self.of_c(foreign, ty, value),
            });
        }
        args.resize(args.len().max(1), ZERO);
        let result = self.call(function, args);
        for buffer in buffers {
            self.emit(Op::Runtime(Service::BytesToC), &buffer);
        }
        let service = match (foreign.result, Rep::of_c(foreign.result)) {
            (CType::Void, _) => return,
            (CType::String, _) => Service::AnswerText,
            (_, Rep::Float) => Service::AnswerFloat,
            (_, Rep::Bits) => Service::AnswerBits,
            _ => Service::Answer,
        };
        let result = self.unboxed(foreign.result, result);
        self.emit(Op::Runtime(service), &[result]);
    }

    fn c_argument(&mut self, ty: CType, index: i64) -> Atom {
        let service = match Rep::of_c(ty) {
            Rep::Float => Service::CallFloat,
            Rep::Bits => Service::CallBits,
            _ => Service::CallWord,
        };
        self.emit(Op::Runtime(service), &[Atom::Int(index)])
    }
}
