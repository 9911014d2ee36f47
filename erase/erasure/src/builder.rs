//! Appending statements and blocks to the function that is being made.

use super::Eraser;
use super::locals::Scope;
use super::suspensions::Suspensions;
use sheer_ir::{
    Atom, Atoms, Block, Call, Exit, Func, Function, FunctionKind, Label, Op, Rep, Service,
    Statement, Var, VarData,
};
use smallvec::smallvec;
use std::mem;

/// Where the value of a term goes.
#[derive(Clone, Copy, PartialEq)]
pub enum Destination {
    Return,
    Jump(Label),
}

pub struct Builder {
    function: Function,
    /// The block that statements are appended to.
    pub current: Label,
    /// The block of the innermost handler in this function.
    pub catch: Option<Label>,
    pub scope: Scope,
}

impl Builder {
    pub fn new(name: Var, kind: FunctionKind, params: Vec<Var>) -> Self {
        let function = Function::new(name, Block::new(params, Exit::Unreachable));
        Self {
            function: Function { kind, ..function },
            current: Label::ENTRY,
            catch: None,
            scope: Scope::default(),
        }
    }

    pub fn block(&mut self, params: Vec<Var>) -> Label {
        self.function
            .blocks
            .push(Block::new(params, Exit::Unreachable))
    }

    pub fn push(&mut self, statement: Statement) {
        self.function.blocks[self.current]
            .statements
            .push(statement);
    }

    pub fn finish(mut self) -> Function {
        let entry = &mut self.function.blocks[Label::ENTRY];
        entry.statements.splice(..0, self.scope.prologue);
        self.function.tidy();
        self.function
    }
}

impl Eraser<'_> {
    pub(super) fn fresh(&mut self, rep: Rep) -> Var {
        let (name, span) = (None, self.span);
        self.program.vars.push(VarData { name, span, rep })
    }

    pub(super) fn push(&mut self, statement: Statement) {
        self.announce_scope();
        self.builder.push(statement);
    }

    pub(super) fn emit(&mut self, op: Op, args: &[Atom]) -> Atom {
        let var = self.fresh(op.result(&self.program.shapes));
        self.push(Statement::Let(var, op, args.into()));
        var.into()
    }

    /// Ends the current block. What is emitted before another is entered cannot be reached.
    pub(super) fn end(&mut self, exit: Exit) {
        self.announce_scope();
        self.builder.function.blocks[self.builder.current].exit = exit;
        self.builder.current = self.builder.block(Vec::new());
    }

    pub(super) fn deliver(&mut self, value: Atom, destination: Destination) {
        self.end(match destination {
            Destination::Return => Exit::Return(smallvec![value]),
            Destination::Jump(label) => Exit::Jump(label, smallvec![value]),
        });
    }

    /// The value that `branches` deliver.
    pub(super) fn merged(&mut self, branches: impl FnOnce(&mut Self, Destination)) -> Atom {
        let result = self.fresh(Rep::Any);
        let label = self.builder.block(vec![result]);
        branches(self, Destination::Jump(label));
        self.builder.current = label;
        result.into()
    }

    /// Branches on a boolean. `no` must end its block, and emission goes on where it is true.
    pub(super) fn unless(&mut self, condition: Atom, no: impl FnOnce(&mut Self)) {
        let labels = [(); 2].map(|()| self.builder.block(Vec::new()));
        self.end(Exit::branch(condition, labels[0], labels[1]));
        self.builder.current = labels[1];
        no(self);
        self.builder.current = labels[0];
    }

    /// Records the calls that led here, if failures are to be traced.
    pub(super) fn trace(&mut self) {
        if self.program.traces {
            self.emit(Op::Runtime(Service::Trace), &[]);
        }
    }

    /// Keeps a failure in impure code ahead of the suspensions that would be forced after it.
    pub(super) fn sequence_point(&mut self) {
        let is_impure = self.builder.function.kind == FunctionKind::Impure;
        if is_impure && self.suspensions != Suspensions::Absent {
            self.emit(Op::SequencePoint, &[]);
        }
    }

    pub(super) fn raise(&mut self, exception: Atom) {
        self.sequence_point();
        if !exception.var().is_some_and(|var| self.caught.contains(var)) {
            self.trace();
        }
        self.end(match self.builder.catch {
            Some(handler) => Exit::Jump(handler, smallvec![exception]),
            None => Exit::Raise(exception),
        });
    }

    pub(super) fn call(&mut self, callee: Atom, args: Atoms) -> Atom {
        self.result(Call::new(callee, args, None, self.span), Rep::Any)
    }

    /// Makes a call or a force under the current handler, and goes on with its result.
    pub(super) fn result(&mut self, mut call: Call, rep: Rep) -> Atom {
        let result = self.fresh(rep);
        let next = self.builder.block(vec![result]);
        call.next = Some(next);
        call.handler = self.builder.catch.map(|catch| {
            let exception = self.fresh(Rep::Any);
            let pad = Block::new(
                vec![exception],
                Exit::Jump(catch, smallvec![exception.into()]),
            );
            self.builder.function.blocks.push(pad)
        });
        self.end(Exit::Call(call));
        self.builder.current = next;
        result.into()
    }

    /// Runs `body` with a handler, whose block takes the exception.
    pub(super) fn catching<R>(&mut self, handler: Label, body: impl FnOnce(&mut Self) -> R) -> R {
        let outer = self.builder.catch.replace(handler);
        let result = body(self);
        self.builder.catch = outer;
        result
    }

    /// Makes a function whose blocks `body` emits. The caller defines it.
    pub(super) fn function(
        &mut self,
        name: Var,
        kind: FunctionKind,
        params: Vec<Var>,
        body: impl FnOnce(&mut Self),
    ) -> Func {
        let outer = mem::replace(&mut self.builder, Builder::new(name, kind, params));
        body(self);
        let function = mem::replace(&mut self.builder, outer).finish();
        self.program.functions.push(function)
    }

    /// Makes and defines a function that is not recursive.
    pub(super) fn closure(&mut self, params: Vec<Var>, body: impl FnOnce(&mut Self)) -> Atom {
        let name = self.fresh(Rep::Pointer);
        let func = self.function(name, FunctionKind::Impure, params, body);
        self.push(Statement::Functions(vec![func]));
        name.into()
    }
}
