//! Exceptions as text. A tag holds its name, and then its printer or 0.

use super::Eraser;
use super::builder::Destination;
use super::primitives::ZERO;
use sheer_core::{Checked, Primitive, TermKind};
use sheer_ir::{Atom, Op, Rep, Service, Shape};
use smallvec::smallvec;

/// Whether the program makes a tag with a printer.
pub fn has_printers(checked: &Checked) -> bool {
    let mut terms = checked.terms().map(|term| &checked.program()[term]);
    terms.any(|term| matches!(term, TermKind::Primitive(Primitive::ExceptionWith)))
}

impl Eraser<'_> {
    pub(super) fn exception_text(&mut self, exception: Atom) -> Atom {
        self.merged(|this, after| {
            let tag = this.emit(Op::Field(Shape::EXCEPTION, 0), &[exception]);
            let printer = this.emit(Op::Field(Shape::TAG, 1), &[tag]);
            let has_printer = this.differ(printer, ZERO);
            this.unless(has_printer, |this| {
                let text = this.emit(Op::Runtime(Service::ExnToText), &[exception]);
                this.deliver(text, after);
            });
            let payload = this.emit(Op::Field(Shape::EXCEPTION, 1), &[exception]);
            let text = this.call(printer, smallvec![payload]);
            this.deliver(text, after);
        })
    }

    /// Leaves the runtime a closure that reports an uncaught exception. A handler around the whole
    /// program would do as much, and would change how all of it is compiled.
    pub(super) fn leave_reporter(&mut self) {
        let nothing = self.fresh(Rep::Any);
        let reporter = self.closure(vec![nothing], |this| {
            let exception = this.emit(Op::Runtime(Service::TakePostponed), &[]);
            let text = this.exception_text(exception);
            this.emit(Op::Runtime(Service::Uncaught), &[text]);
            this.deliver(ZERO, Destination::Return);
        });
        self.emit(Op::Runtime(Service::OnUncaught), &[reporter]);
    }
}
