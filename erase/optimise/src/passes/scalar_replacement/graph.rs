//! How objects flow between the parameters and results that could be opened, and how each is used.

use super::choose::Slot;
use cranelift_entity::SecondaryMap;
use sheer_ir::analysis::{Callees, Census, Constructions};
use sheer_ir::{
    Atom, Block, Call, Effect, Exit, Func, Label, Op, Program, Shape, Statement, Var, table_for,
};

/// What sort of place a node is.
#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    BlockParam,
    Param(Func),
    /// A variable that is bound nowhere, and stands for a result of a function.
    Result(Func),
    /// The parameter that takes a result. It is opened exactly when that result is.
    Receiver,
}

/// A value that reaches a node.
#[derive(Clone, Copy)]
pub struct Source {
    pub value: Atom,
    /// It comes straight from a call, so no field can be read on the way.
    pub returned: bool,
    /// It is made just to be passed here.
    pub sole: bool,
}

pub struct Node {
    pub var: Var,
    pub role: Role,
    pub sources: Vec<Source>,
    pub targets: Vec<usize>,
    pub reads: Vec<Slot>,
    /// The shape that it must have, because its own block reads a field.
    pub certain: Option<Shape>,
    /// It is used whole.
    pub escapes: bool,
}

pub struct Graph {
    pub nodes: Vec<Node>,
    indices: SecondaryMap<Var, Option<u32>>,
    /// The variables that stand for the results of each function that is only called directly.
    pub results: SecondaryMap<Func, Vec<Var>>,
}

impl Graph {
    pub fn of(
        program: &mut Program,
        callees: &Callees,
        census: &Census,
        constructions: &Constructions,
    ) -> Self {
        let mut graph = Self {
            nodes: Vec::new(),
            indices: table_for(&program.vars),
            results: table_for(&program.functions),
        };
        for &func in callees
            .functions
            .iter()
            .filter(|&&func| !callees.escapes(func))
        {
            let (name, reps) = (
                program.functions[func].name,
                program.functions[func].results.clone(),
            );
            graph.results[func] = reps
                .into_iter()
                .map(|rep| program.var_for(name, rep))
                .collect();
            graph.add(program, &graph.results[func].clone(), Role::Result(func));
            graph.add(program, program.functions[func].params(), Role::Param(func));
        }
        for &func in &callees.functions {
            let blocks = &program.functions[func].blocks;
            for block in blocks.values() {
                match &block.exit {
                    Exit::Jump(target, _) => {
                        graph.add(program, &blocks[*target].params, Role::BlockParam)
                    }
                    Exit::Call(
                        call @ Call {
                            next: Some(next), ..
                        },
                    ) if callees.private(call).is_some() => {
                        graph.add(program, &blocks[*next].params, Role::Receiver);
                    }
                    _ => {}
                }
            }
        }
        let mut scan = Scan {
            graph,
            program,
            callees,
            constructions,
            census,
        };
        for &func in &callees.functions {
            for (label, block) in &program.functions[func].blocks {
                scan.statements(block);
                scan.exit((func, label), &block.exit);
            }
        }
        scan.graph
    }

    fn add(&mut self, program: &Program, vars: &[Var], role: Role) {
        for &var in vars {
            if self.indices[var].is_none() && !program.vars[var].rep.is_raw() {
                self.indices[var] = Some(self.nodes.len() as u32);
                let (sources, targets, reads) = Default::default();
                self.nodes.push(Node {
                    var,
                    role,
                    sources,
                    targets,
                    reads,
                    certain: None,
                    escapes: false,
                });
            }
        }
    }

    pub fn index(&self, atom: Atom) -> Option<usize> {
        self.indices[atom.var()?].map(|index| index as usize)
    }

    fn node(&mut self, atom: Atom) -> Option<&mut Node> {
        self.index(atom).map(|index| &mut self.nodes[index])
    }

    fn escape(&mut self, atoms: impl IntoIterator<Item = Atom>) {
        for atom in atoms {
            self.node(atom)
                .into_iter()
                .for_each(|node| node.escapes = true);
        }
    }

    fn connect(&mut self, source: Source, to: Var) {
        let Some(target) = self.index(to.into()) else {
            return;
        };
        self.nodes[target].sources.push(source);
        self.node(source.value)
            .into_iter()
            .for_each(|node| node.targets.push(target));
    }
}

struct Scan<'a> {
    graph: Graph,
    program: &'a Program,
    callees: &'a Callees,
    constructions: &'a Constructions,
    census: &'a Census,
}

impl Scan<'_> {
    fn statements(&mut self, block: &Block) {
        for statement in &block.statements {
            let Statement::Let(_, op, args) = statement else {
                continue;
            };
            let slot = match *op {
                Op::Field(shape, index) if op.effect(&self.program.shapes) == Effect::Guarded => {
                    Slot::Field(shape, index)
                }
                Op::Tag(_) => Slot::Tag,
                _ => {
                    self.graph.escape(args.iter().copied());
                    continue;
                }
            };
            if let Some(node) = self.graph.node(args[0]) {
                node.reads.push(slot);
                if let Slot::Field(shape, _) = slot
                    && block.params.contains(&node.var)
                {
                    node.certain = Some(shape);
                }
            }
        }
    }

    fn exit(&mut self, place: (Func, Label), exit: &Exit) {
        let (func, program) = (place.0, self.program);
        let blocks = &program.functions[func].blocks;
        let own_results = self.graph.results[func].clone();
        match exit {
            Exit::Jump(target, args) => self.pass(place, args, &blocks[*target].params),
            Exit::Return(results) if !self.callees.escapes(func) => {
                self.pass(place, results, &own_results)
            }
            Exit::Call(call) => {
                let receivers = call.next.map_or(&own_results, |next| &blocks[next].params);
                // The function's own name stands in for results that nothing is known of.
                let mut results = vec![Atom::Var(program.functions[func].name); receivers.len()];
                if let Some(callee) = self.callees.private(call) {
                    self.pass(place, &call.args, program.functions[callee].params());
                    results = sheer_ir::atoms(&self.graph.results[callee]).into_vec();
                } else {
                    self.graph.escape(exit.operands());
                }
                self.graph
                    .escape(results.iter().skip(receivers.len()).copied());
                for (value, &receiver) in results.into_iter().zip(receivers) {
                    self.graph.connect(
                        Source {
                            value,
                            returned: true,
                            sole: false,
                        },
                        receiver,
                    );
                }
            }
            _ => self.graph.escape(exit.operands()),
        }
    }

    fn pass(&mut self, place: (Func, Label), args: &[Atom], receivers: &[Var]) {
        for (&value, &receiver) in args.iter().zip(receivers) {
            let made_here = self
                .constructions
                .get(value)
                .is_some_and(|made| made.place == place);
            let sole = made_here && value.var().is_some_and(|var| self.census.count(var) == 1);
            self.graph.connect(
                Source {
                    value,
                    returned: false,
                    sole,
                },
                receiver,
            );
        }
    }
}
