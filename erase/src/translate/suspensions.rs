//! `delay` and `force`. A suspension holds its state and, by that state, its code, its value or the
//! exception that it raised. It lets go of its code while that runs.

use super::builder::Destination;
use super::{Eraser, Shared};
use crate::ir::{Atom, Comparison, Op, Rep, Service, Shape, Step, Var};
use sheer_core::Term;
use smallvec::smallvec;

const STATE: u32 = 0;
const CONTENTS: u32 = 1;

const DONE: i64 = 0;
const DELAYED: i64 = 1;
const RUNNING: i64 = 2;
const RAISED: i64 = 3;

impl Eraser<'_> {
    pub(super) fn delay(&mut self, body: Term) -> Atom {
        let unit = self.fresh(Rep::Any);
        let code = self.closure(vec![unit], |this| this.tail(body, Destination::Return));
        self.emit(
            Op::Construct(Shape::SUSPENSION),
            &[Atom::Int(DELAYED), code],
        )
    }

    pub(super) fn force(&mut self, suspension: Term) -> Atom {
        let suspension = self.value(suspension);
        let run = self.shared(Shared::Force, |this, name| {
            let param = this.fresh(Rep::Any);
            Step::Functions(vec![
                this.function(name, vec![param], |this| this.run(param)),
            ])
        });
        let state = self.emit(Op::Field(Shape::SUSPENSION, STATE), &[suspension]);
        let done = self.emit(Op::Compare(Comparison::Same), &[state, Atom::Int(DONE)]);
        self.merged(|this, destination| {
            this.unless(done, |this| {
                let value = this.call(run, smallvec![suspension]);
                this.deliver(value, destination);
            });
            let value = this.emit(Op::Field(Shape::SUSPENSION, CONTENTS), &[suspension]);
            this.deliver(value, destination);
        })
    }

    /// The body of the function that forces a suspension which has no value yet.
    fn run(&mut self, suspension: Var) {
        let suspension = Atom::Var(suspension);
        let state = self.emit(Op::Field(Shape::SUSPENSION, STATE), &[suspension]);
        let contents = self.emit(Op::Field(Shape::SUSPENSION, CONTENTS), &[suspension]);
        let labels = self.switch(state, [DELAYED, RUNNING, RAISED].into_iter(), false);

        self.builder.current = labels[0];
        let exception = self.fresh(Rep::Any);
        let handler = self.builder.block(vec![exception]);
        self.update(suspension, RUNNING, Atom::Unused);
        let value = self.catching(handler, |this| this.call(contents, smallvec![Atom::Int(0)]));
        self.update(suspension, DONE, value);
        self.deliver(value, Destination::Return);
        self.builder.current = handler;
        self.update(suspension, RAISED, exception.into());
        self.raise(exception.into());

        self.builder.current = labels[1];
        let message = self.text(b"<<loop>>");
        self.stop(Service::Error, message);

        self.builder.current = labels[2];
        self.raise(contents);
    }

    fn update(&mut self, suspension: Atom, state: i64, contents: Atom) {
        self.emit(
            Op::SetField(Shape::SUSPENSION, STATE),
            &[suspension, Atom::Int(state)],
        );
        self.emit(
            Op::SetField(Shape::SUSPENSION, CONTENTS),
            &[suspension, contents],
        );
    }
}
