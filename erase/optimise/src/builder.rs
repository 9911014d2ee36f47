//! Writing a new function.

use sheer_ir::Var;
use sheer_ir::{
    Atom, Atoms, Block, Call, Exit, Func, Function, Label, Op, Program, Rep, Statement,
};

/// Appends to one block at a time. All that it makes has the place in the source of the function.
pub struct Builder {
    function: Function,
    pub current: Label,
}

impl Builder {
    pub fn new(name: Var, params: &[Var], results: &[Rep]) -> Self {
        let function = Function {
            results: results.to_vec(),
            ..Function::new(name, Block::new(params.to_vec(), Exit::Unreachable))
        };
        Self {
            function,
            current: Label::ENTRY,
        }
    }

    pub fn var(&self, program: &mut Program, rep: Rep) -> Var {
        program.var_for(self.function.name, rep)
    }

    pub fn block(&mut self, params: &[Var]) -> Label {
        (self.function.blocks).push(Block::new(params.to_vec(), Exit::Unreachable))
    }

    pub fn emit(&mut self, program: &mut Program, op: Op, args: &[Atom]) -> Atom {
        let var = self.var(program, op.result(&program.shapes));
        let statements = &mut self.function.blocks[self.current].statements;
        statements.push(Statement::Let(var, op, args.into()));
        var.into()
    }

    pub fn end(&mut self, exit: Exit) {
        self.function.blocks[self.current].exit = exit;
    }

    /// Goes on only if `condition` holds, and otherwise returns `result`.
    pub fn return_unless(&mut self, condition: Atom, result: Atom) {
        let (yes, no) = (self.block(&[]), self.block(&[]));
        self.function.blocks[no].exit = Exit::Return([result][..].into());
        self.end(Exit::branch(condition, yes, no));
        self.current = yes;
    }

    /// Calls a function that gives one result.
    pub fn call(&mut self, program: &mut Program, callee: Var, args: Atoms, rep: Rep) -> Atom {
        let result = self.var(program, rep);
        let (next, span) = (self.block(&[result]), program.vars[result].span);
        self.end(Exit::Call(Call::new(callee.into(), args, Some(next), span)));
        self.current = next;
        result.into()
    }

    /// Starts a loop, and returns its head.
    pub fn repeat(&mut self, params: &[Var], start: &[Atom]) -> Label {
        let head = self.block(params);
        self.end(Exit::Jump(head, start.into()));
        self.current = head;
        head
    }

    pub fn finish(mut self, program: &mut Program) -> Func {
        self.function.tidy();
        program.functions.push(self.function)
    }
}
