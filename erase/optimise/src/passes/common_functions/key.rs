//! A group of functions up to the names of what it binds.

use rustc_hash::FxHashMap;
use sheer_ir::{Atom, Exit, Func, FunctionKind, Label, Op, Program, Rep, Statement, Var};
use sheer_source::{Span, with_stack};
use std::mem::{Discriminant, discriminant};

#[derive(PartialEq, Eq, Hash)]
enum Token {
    Function(FunctionKind),
    Place(Span),
    Binder(Rep),
    Result(Rep),
    Bound(usize),
    Operand(Atom),
    Operation(Op),
    Target(Label),
    Case(i64),
    Form(Form),
}

#[derive(PartialEq, Eq, Hash)]
enum Form {
    Define,
    End,
    Force,
    Exit(Discriminant<Exit>),
}

/// Equal for two groups that are copies of the same source, and do the same.
#[derive(PartialEq, Eq, Hash)]
pub struct Key(Vec<Token>);

impl Key {
    /// The key of a group, in which each free variable stands for its replacement if it has one.
    pub fn of(program: &Program, group: &[Func], replacements: &FxHashMap<Var, Atom>) -> Self {
        let origin = |&func: &Func| Token::Place(program.vars[program.functions[func].name].span);
        let mut writer = Writer {
            program,
            replacements,
            bound: FxHashMap::default(),
            tokens: group.iter().map(origin).collect(),
        };
        writer.group(group);
        Self(writer.tokens)
    }

    pub fn free_vars(&self) -> impl Iterator<Item = Var> {
        self.0.iter().filter_map(|token| match token {
            Token::Operand(atom) => atom.var(),
            _ => None,
        })
    }
}

struct Writer<'a> {
    program: &'a Program,
    replacements: &'a FxHashMap<Var, Atom>,
    bound: FxHashMap<Var, usize>,
    tokens: Vec<Token>,
}

impl Writer<'_> {
    fn group(&mut self, group: &[Func]) {
        let functions = group.iter().map(|&func| &self.program.functions[func]);
        let functions: Vec<_> = functions.collect();
        functions
            .iter()
            .for_each(|function| self.bind(function.name));
        for function in functions {
            self.tokens.push(Token::Function(function.kind));
            self.tokens
                .extend(function.results.iter().copied().map(Token::Result));
            for block in function.blocks.values() {
                block.params.iter().for_each(|&param| self.bind(param));
                block
                    .statements
                    .iter()
                    .for_each(|next| self.statement(next));
                self.exit(&block.exit);
            }
            self.tokens.push(Token::Form(Form::End));
        }
    }

    fn statement(&mut self, statement: &Statement) {
        match statement {
            Statement::Let(var, op, args) => {
                self.tokens.push(Token::Operation(*op));
                self.place(self.program.vars[*var].span);
                args.iter().for_each(|&arg| self.operand(arg));
                self.bind(*var);
            }
            Statement::Functions(group) => {
                self.tokens.push(Token::Form(Form::Define));
                with_stack(|| self.group(group));
            }
        }
    }

    fn exit(&mut self, exit: &Exit) {
        self.tokens.push(Token::Form(match exit.forced() {
            Some(_) => Form::Force,
            None => Form::Exit(discriminant(exit)),
        }));
        match exit {
            Exit::Switch(switch) => {
                (self.tokens).extend(switch.cases.iter().map(|case| Token::Case(case.0)))
            }
            Exit::Call(call) => self.place(call.span),
            _ => {}
        }
        exit.operands().for_each(|operand| self.operand(operand));
        self.tokens
            .extend(exit.successors().into_iter().map(Token::Target));
    }

    fn place(&mut self, span: Span) {
        self.tokens
            .extend(self.program.traces.then_some(Token::Place(span)));
    }

    fn bind(&mut self, var: Var) {
        self.bound.insert(var, self.bound.len());
        self.tokens.push(Token::Binder(self.program.vars[var].rep));
    }

    fn operand(&mut self, atom: Atom) {
        self.tokens
            .push(match atom.var().and_then(|var| self.bound.get(&var)) {
                Some(&index) => Token::Bound(index),
                None => Token::Operand(crate::rewrite::resolve(self.replacements, atom)),
            });
    }
}
