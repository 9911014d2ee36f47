//! Calling C, and being called by it.
//!
//! A library is a coroutine. Its top level runs at the first call from C, puts each exported function
//! in a cell, and ends in a loop: wait for a call, convert the arguments, run the function under a
//! handler, and answer. So no exception reaches C, and the collector never meets a frame of C's.

use super::Eraser;
use sheer_core::{CType, Foreign};
use sheer_ir::{Atom, Atoms, Comparison, Exit, Label, Op, Rep, Service, Shape, Statement, Var};
use sheer_source::Diagnostic;
use smallvec::smallvec;
use std::sync::Arc;

const ZERO: Atom = Atom::Int(0);

impl Eraser<'_> {
    /// A `#foreign` applied to all its arguments.
    pub(super) fn foreign(&mut self, foreign: &Arc<Foreign>, given: &[Atom]) -> Atom {
        let index = self.declare(foreign);
        if foreign.exported {
            let cell = self.export_cell(index);
            self.emit(Op::SetField(Shape::KNOT, 1), &[cell.into(), given[0]]);
            self.emit(Op::SetField(Shape::KNOT, 0), &[cell.into(), Atom::Int(1)]);
            return ZERO;
        }
        let params = foreign.params.iter().zip(given);
        let args: Atoms = params.map(|(&ty, &value)| self.for_c(ty, value)).collect();
        let gives_float = matches!(foreign.result, CType::Single | CType::Double);
        let result = self.emit(Op::Foreign { index, gives_float }, &args);
        self.of_c(foreign.result, result)
    }

    fn declare(&mut self, foreign: &Arc<Foreign>) -> u32 {
        let declared = &mut self.program.foreign;
        let index = declared
            .iter()
            .position(|other| other == foreign)
            .unwrap_or_else(|| {
                let clashes = |other: &Arc<Foreign>| {
                    other.name == foreign.name && (other.exported || foreign.exported)
                };
                if declared.iter().any(clashes) {
                    let title = format!(
                        "`{}` is exported, and is also declared in another way",
                        foreign.name
                    );
                    self.error = Some(Diagnostic::error(title).at(self.span));
                }
                declared.push(foreign.clone());
                declared.len() - 1
            });
        index as u32
    }

    fn export_cell(&mut self, index: u32) -> Var {
        if let Some(&(_, cell)) = self.exports.iter().find(|export| export.0 == index) {
            return cell;
        }
        let cell = self.fresh(Rep::Object(Shape::KNOT));
        self.prelude.push(Statement::Let(
            cell,
            Op::Construct(Shape::KNOT),
            smallvec![ZERO, Atom::Unused],
        ));
        self.exports.push((index, cell));
        cell
    }

    fn for_c(&mut self, ty: CType, value: Atom) -> Atom {
        match ty {
            CType::Single | CType::Double => self.emit(Op::Field(Shape::FLOAT, 0), &[value]),
            CType::String => {
                let end = self.text(b"\0");
                self.emit(Op::Runtime(Service::TextAppend), &[value, end])
            }
            _ => value,
        }
    }

    fn of_c(&mut self, ty: CType, value: Atom) -> Atom {
        match ty {
            CType::Void => ZERO,
            CType::Single | CType::Double => self.emit(Op::Construct(Shape::FLOAT), &[value]),
            CType::String => self.emit(Op::Runtime(Service::TextFromC), &[value]),
            _ => value,
        }
    }

    /// Ends the top level with the loop that answers calls, if the program exports anything.
    pub(super) fn serve_exports(&mut self) {
        if self.exports.is_empty() {
            return;
        }
        let (head, exports) = (self.builder.block(Vec::new()), self.exports.clone());
        self.end(Exit::Jump(head, Atoms::new()));
        self.builder.current = head;
        let wanted = self.emit(Op::Runtime(Service::NextCall), &[]);
        let labels = self.switch(wanted, exports.iter().map(|export| export.0.into()), false);
        let exception = self.fresh(Rep::Any);
        let handler = self.builder.block(vec![exception]);
        for (label, (index, cell)) in labels.into_iter().zip(exports) {
            self.builder.current = label;
            let foreign = self.program.foreign[index as usize].clone();
            self.catching(handler, |this| this.answer(&foreign, cell, head));
        }
        self.builder.current = handler;
        self.emit(Op::Runtime(Service::AnswerException), &[exception.into()]);
        self.end(Exit::Jump(head, Atoms::new()));
    }

    fn answer(&mut self, foreign: &Foreign, cell: Var, head: Label) {
        let function = self.read_knot(cell.into());
        let (mut args, mut buffers) = (Atoms::new(), Vec::new());
        let mut params = foreign.params.iter().zip(0..);
        while let Some((&ty, index)) = params.next() {
            let value = self.c_argument(ty, index);
            args.push(match (ty, (ty == CType::Buffer).then(|| params.next())) {
                (_, Some(Some((&length, index)))) => {
                    let length = self.c_argument(length, index);
                    self.require_order(Comparison::AtMost, ZERO, length);
                    let bytes = self.emit(Op::Runtime(Service::BytesFromC), &[value, length]);
                    buffers.push([bytes, value]);
                    bytes
                }
                _ => self.of_c(ty, value),
            });
        }
        let result = self.call(
            function,
            if args.is_empty() {
                smallvec![ZERO]
            } else {
                args
            },
        );
        for buffer in buffers {
            self.emit(Op::Runtime(Service::BytesToC), &buffer);
        }
        let (service, result) = match foreign.result {
            CType::String => (Service::AnswerText, result),
            ty @ (CType::Single | CType::Double) => (Service::AnswerFloat, self.for_c(ty, result)),
            _ => (Service::Answer, result),
        };
        self.emit(Op::Runtime(service), &[result]);
        self.end(Exit::Jump(head, Atoms::new()));
    }

    fn c_argument(&mut self, ty: CType, index: i64) -> Atom {
        let service = match ty {
            CType::Single | CType::Double => Service::CallFloat,
            _ => Service::CallWord,
        };
        self.emit(Op::Runtime(service), &[Atom::Int(index)])
    }
}
