//! Writing the pieces of a consumer, and the copy of a producer that calls them.

use super::consumer::Consumer;
use super::producer::{Producer, never_returns};
use super::{Facts, twins};
use crate::rewrite::{Renaming, copy_renaming, substitute};
use rustc_hash::FxHashMap;
use sheer_ir::{Atom, Atoms, Block, Call, Exit, Func, Function, FunctionKind, Label, Op, Program};
use sheer_ir::{Rep, Shape, Statement, Var, atoms};
use sheer_source::Span;

/// A part of the consumer that goes on from the force. It takes the state first.
#[derive(Clone, Copy, PartialEq)]
enum Piece {
    /// For a cell, of which it takes the fields, with a function of the state for the rest. If the
    /// consumer may return the cell, the real rest comes last, and this is the index of its field.
    Cell(Shape, usize),
    /// For a constructor without fields.
    End(i64),
    /// For any list, which it takes, and goes on with as the original would.
    Unknown,
}

struct Fuser<'a> {
    program: &'a mut Program,
    facts: &'a Facts<'a>,
    consumer: &'a Consumer,
    producer: &'a Producer,
    /// The arguments of the call that is being replaced.
    args: &'a [Atom],
    span: Span,
    /// The consumer up to the force, where it calls the function that stands for the list.
    prelude: Var,
    pieces: Vec<(Piece, Func)>,
    /// The variables of the producer's copy.
    renaming: Renaming,
    twins: FxHashMap<Var, Atom>,
}

/// The groups to define before a call of the consumer, and the call that then replaces it.
pub(super) fn fuse(
    program: &mut Program,
    facts: &Facts,
    consumer: &Consumer,
    producer: &Producer,
    call: Call,
) -> (Vec<Vec<Func>>, Call) {
    let original = &program.functions[consumer.func];
    let (name, params) = (original.name, original.params().to_vec());
    let mut fuser = Fuser {
        prelude: program.var_like(name),
        program,
        facts,
        consumer,
        producer,
        args: &call.args,
        span: call.span,
        pieces: Vec::new(),
        renaming: Renaming::default(),
        twins: FxHashMap::default(),
    };
    let (prelude, roots) = (fuser.write_prelude(), fuser.write_producer());
    let (mut args, mut closures) = (call.args.clone(), Vec::new());
    for (_, list) in (params.iter().zip(&mut args)).filter(|pair| *pair.0 == consumer.list) {
        *list = fuser.closure(*list, &mut closures);
    }
    let call = Call {
        callee: fuser.prelude.into(),
        args: fuser.varying(&args),
        ..call.clone()
    };
    let pieces = fuser.pieces.iter().map(|&(_, piece)| vec![piece]);
    let closures = closures.into_iter().map(|closure| vec![closure]);
    let groups = [vec![prelude]].into_iter().chain(pieces).chain([roots]);
    let groups = groups.chain(closures).filter(|group| !group.is_empty());
    (groups.collect(), call)
}

impl Fuser<'_> {
    fn varying<T: Copy, C: FromIterator<T>>(&self, items: &[T]) -> C {
        let pairs = items.iter().zip(&self.consumer.fixed);
        pairs.filter(|pair| !pair.1).map(|pair| *pair.0).collect()
    }

    /// A copy of the consumer, with the arguments that never change in the place of their parameters.
    fn copy_consumer(&mut self) -> (Func, Renaming) {
        let mut renaming = Renaming::default();
        let copy = copy_renaming(self.program, self.consumer.func, &mut renaming);
        let params = self.program.functions[copy].params().iter().copied();
        let pairs = params
            .zip(self.args.iter().copied())
            .zip(&self.consumer.fixed);
        let fixed = pairs.filter(|pair| *pair.1).map(|pair| pair.0).collect();
        substitute(self.program, &self.program.nested_from(copy), &fixed);
        (copy, renaming)
    }

    /// The state in a copy of the consumer. A function of the state needs some parameter.
    fn state(&mut self, renaming: &Renaming) -> Vec<Var> {
        match &self.consumer.state[..] {
            [] => self.new_state(),
            state => state.iter().map(|&var| renaming.var(var)).collect(),
        }
    }

    fn new_state(&mut self) -> Vec<Var> {
        match &self.consumer.state[..] {
            [] => vec![self.program.var_for(self.prelude, Rep::Int)],
            state => state
                .iter()
                .map(|&var| self.program.var_like(var))
                .collect(),
        }
    }

    fn write_prelude(&mut self) -> Func {
        let (copy, renaming) = self.copy_consumer();
        self.resume_in_prelude(copy, &renaming);
        let state = match &self.consumer.state[..] {
            [] => [Atom::Int(0)][..].into(),
            _ => atoms(&self.state(&renaming)),
        };
        let params = self.varying(self.program.functions[copy].params());
        let list = renaming.var(self.consumer.list).into();
        let function = &mut self.program.functions[copy];
        function.name = self.prelude;
        function.blocks[Label::ENTRY].params = params;
        function.blocks[self.consumer.force].exit = Exit::tail_call(list, state, self.span);
        function.tidy();
        copy
    }

    /// A tail call of a piece.
    fn enter(&mut self, piece: Piece, state: &[Var], args: &[Atom]) -> Exit {
        let known = self.pieces.iter().find(|known| known.0 == piece);
        let func = match known {
            Some(&(_, func)) => func,
            None => self.write_piece(piece),
        };
        let args = atoms(state).into_iter().chain(args.iter().copied());
        let name = self.program.functions[func].name;
        Exit::tail_call(name.into(), args.collect(), self.span)
    }

    fn write_piece(&mut self, piece: Piece) -> Func {
        let (copy, renaming) = self.copy_consumer();
        let (resume, list) = (self.consumer.resume, renaming.var(self.consumer.list));
        let mut entry = Block::new(self.state(&renaming), Exit::Unreachable);
        entry.exit = match piece {
            Piece::Cell(shape, link) => {
                let fields = self.program.shapes[shape].fields.clone().into_iter();
                let fields = fields.map(|field| self.program.var_for(list, field.rep));
                let fields: Vec<Var> = fields.collect();
                let cell = self.program.var_for(list, Rep::Object(shape));
                let construction = Statement::Let(cell, Op::Construct(shape), atoms(&fields));
                entry.statements.push(construction);
                entry.params.extend(&fields);
                if !self.consumer.returns.is_empty() {
                    entry
                        .params
                        .push(self.return_cells(copy, shape, fields, link));
                }
                self.resume_in_prelude(copy, &renaming);
                Exit::Jump(resume, atoms(&[cell]))
            }
            Piece::End(index) => Exit::Jump(resume, [Atom::Int(index)][..].into()),
            Piece::Unknown => {
                entry.params.push(list);
                Exit::Call(Call::force(list.into(), Some(resume), self.span))
            }
        };
        self.program.functions[copy].blocks[Label::ENTRY] = entry;
        self.program.functions[copy].tidy();
        self.pieces.push((piece, copy));
        copy
    }

    /// Makes a copy of the consumer return a cell with the real rest, for which it gives a variable.
    fn return_cells(&mut self, copy: Func, shape: Shape, mut fields: Vec<Var>, link: usize) -> Var {
        fields[link] = self.program.var_like(fields[link]);
        for &label in &self.consumer.returns {
            let cell = self.program.var_for(fields[link], Rep::Object(shape));
            let block = &mut self.program.functions[copy].blocks[label];
            (block.statements).push(Statement::Let(cell, Op::Construct(shape), atoms(&fields)));
            block.exit = Exit::Return(atoms(&[cell]));
        }
        fields[link]
    }

    /// Sends the calls on the rest of the list, in a copy of the consumer, to the prelude.
    fn resume_in_prelude(&mut self, copy: Func, renaming: &Renaming) {
        let rests = self.consumer.rests.iter().map(|&rest| renaming.var(rest));
        let rests: Vec<Var> = rests.collect();
        for inner in self.program.nested_from(copy) {
            let mut function = self.program.functions[inner].take();
            let original = &self.program.functions[self.consumer.func];
            for call in function.calls_mut() {
                if self.consumer.goes_on(original, call, &rests) {
                    (call.callee, call.args) = (self.prelude.into(), self.varying(&call.args));
                }
            }
            self.program.functions[inner] = function;
        }
    }

    /// Returns the copies of the roots.
    fn write_producer(&mut self) -> Vec<Func> {
        let roots = self.producer.roots.iter().rev();
        let copies = roots.map(|&root| copy_renaming(self.program, root, &mut self.renaming));
        let copies = copies.collect();
        if !self.consumer.returns.is_empty() {
            self.twins = twins::define(self.facts, self.program, self.producer, &self.renaming);
        }
        for &member in &self.producer.members {
            self.convert(member);
        }
        copies
    }

    /// Makes the copy of a member a function of the state too. What it does is read off the original.
    fn convert(&mut self, member: Func) {
        let (copy, state) = (self.renaming.func(member), self.new_state());
        let mut function = self.program.functions[copy].take();
        let cells = self
            .producer
            .cells
            .keys()
            .map(|&cell| self.renaming.var(cell));
        let cells: Vec<Var> = cells.collect();
        for label in function.blocks.keys() {
            let mut closures = Vec::new();
            match self.program.functions[member].blocks[label].exit.clone() {
                Exit::Return(results) => {
                    function.blocks[label].exit = self.go_on(results[0], &state, &mut closures)
                }
                Exit::Call(call) if call.next.is_some() => {}
                Exit::Call(call) if call.forces => {
                    function.blocks[label].exit = self.go_on(call.callee, &state, &mut closures)
                }
                Exit::Call(call) => match self.facts.callees.direct(&call) {
                    Some(callee) if self.producer.members.contains(&callee) => {
                        function.blocks[label].exit = self.pass(callee, call, &state, &mut closures)
                    }
                    Some(callee) if never_returns(&self.program.functions[callee]) => {}
                    _ => {
                        let list = self.program.var_for(function.name, Rep::Any);
                        let exit = self.enter(Piece::Unknown, &state, &[list.into()]);
                        function.continue_call(label, Block::new(vec![list], exit));
                    }
                },
                _ => {}
            }
            let statements = &mut function.blocks[label].statements;
            statements.retain(|one| !matches!(one, Statement::Let(var, ..) if cells.contains(var)));
            statements.extend(
                closures
                    .into_iter()
                    .map(|one| Statement::Functions(vec![one])),
            );
        }
        function.blocks[Label::ENTRY].params.extend(state);
        function.tidy();
        self.program.vars[function.name].rep = Rep::Pointer;
        self.program.functions[copy] = self.like_consumer(function);
    }

    fn like_consumer(&self, function: Function) -> Function {
        let consumer = &self.program.functions[self.consumer.func];
        let kind = match (function.kind, consumer.kind) {
            (FunctionKind::Impure, _) | (_, FunctionKind::Impure) => FunctionKind::Impure,
            _ => FunctionKind::Pure,
        };
        Function {
            kind,
            results: consumer.results.clone(),
            ..function
        }
    }

    /// The tail call that replaces one of a member. From here on, operands are those of the original.
    fn pass(&mut self, callee: Func, call: Call, state: &[Var], closures: &mut Vec<Func>) -> Exit {
        let params = self.program.functions[callee].params().to_vec();
        let argument = |(param, &arg): (&Var, &Atom)| match self.producer.params.contains(param) {
            true => self.closure(arg, closures),
            false => self.renaming.atom(arg),
        };
        let args = params.iter().zip(&call.args).map(argument);
        let args = args.chain(atoms(state)).collect();
        Exit::tail_call(self.name(callee).into(), args, call.span)
    }

    /// The exit that gives `list` to the consumer. It may need some new `closures`.
    fn go_on(&mut self, list: Atom, state: &[Var], closures: &mut Vec<Func>) -> Exit {
        if let Some(closure) = self.converted(list) {
            return Exit::tail_call(closure, atoms(state), self.span);
        }
        let link = list.var().and_then(|var| self.producer.cells.get(&var));
        match (list, link.zip(self.facts.constructions.get(list))) {
            (Atom::Int(index), _) => self.enter(Piece::End(index), state, &[]),
            (_, Some((&link, cell))) => {
                let fields = cell.fields.iter().map(|&field| self.renaming.atom(field));
                let mut fields: Atoms = fields.collect();
                if !self.consumer.returns.is_empty() {
                    let twin = fields[link].var().and_then(|rest| self.twins.get(&rest));
                    fields.push(twin.copied().unwrap_or(fields[link]));
                }
                fields[link] = self.closure(cell.fields[link], closures);
                self.enter(Piece::Cell(cell.shape, link), state, &fields)
            }
            _ => self.enter(Piece::Unknown, state, &[self.renaming.atom(list)]),
        }
    }

    /// The function of the state that stands for a list.
    fn closure(&mut self, list: Atom, closures: &mut Vec<Func>) -> Atom {
        self.converted(list).unwrap_or_else(|| {
            let (name, state) = (self.program.var_like(self.prelude), self.new_state());
            let exit = self.go_on(list, &state, closures);
            let function = self.like_consumer(Function {
                kind: FunctionKind::Pure,
                ..Function::new(name, Block::new(state, exit))
            });
            closures.push(self.program.functions.push(function));
            name.into()
        })
    }

    /// What a thunk or a parameter of the producer has become.
    fn converted(&self, list: Atom) -> Option<Atom> {
        match self.facts.callees.thunk(list) {
            Some(thunk) if self.producer.members.contains(&thunk) => Some(self.name(thunk).into()),
            _ if self.producer.params.contains(&list.var()?) => Some(self.renaming.atom(list)),
            _ => None,
        }
    }

    fn name(&self, member: Func) -> Var {
        self.program.functions[self.renaming.func(member)].name
    }
}
