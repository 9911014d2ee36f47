//! Checks the invariants that [`super`] lists, and that raw values and words never mix.
//!
//! It does not check that an operand has the shape that its operation expects, nor that a word has
//! the representation written on it: those follow from the types, which are gone.

use super::{Atom, Call, Comparison, Exit, Func, Function, Label, MAX_ARITY};
use super::{Entity, IntegerOp, Op, Program, Rep, Statement, Var};
use crate::analysis::{Callees, Dominators};
use cranelift_entity::{EntitySet, SecondaryMap};
use sheer_source::with_stack;

/// Says what is wrong with a program, if anything.
pub fn verify(program: &Program) -> Result<(), String> {
    let mut verifier = Verifier {
        program,
        callees: Callees::of(program),
        bound: EntitySet::new(),
        visible: SecondaryMap::new(),
    };
    verifier.function(program.main)
}

type Outcome = Result<(), String>;

fn require(holds: bool, problem: impl FnOnce() -> String) -> Outcome {
    if holds { Ok(()) } else { Err(problem()) }
}

struct Verifier<'a> {
    program: &'a Program,
    callees: Callees,
    bound: EntitySet<Var>,
    visible: SecondaryMap<Var, bool>,
}

impl Verifier<'_> {
    fn function(&mut self, func: Func) -> Outcome {
        let program = self.program;
        let function = &program.functions[func];
        let within = |problem| format!("in {}: {problem}", program.show_var(function.name));
        graph(function).map_err(within)?;
        if function.is_thunk() {
            self.uniform(function)?;
        }
        let dominators = Dominators::of(function);
        let mut scopes: Vec<(Label, Vec<Var>)> = Vec::new();
        for label in dominators.preorder() {
            while scopes
                .last()
                .is_some_and(|scope| Some(scope.0) != dominators.parent(label))
            {
                self.hide(scopes.pop());
            }
            let bound = self.block(function, label);
            scopes.push((
                label,
                bound.map_err(|problem| within(format!("{label}: {problem}")))?,
            ));
        }
        self.hide(scopes);
        Ok(())
    }

    fn hide(&mut self, scopes: impl IntoIterator<Item = (Label, Vec<Var>)>) {
        for var in scopes.into_iter().flat_map(|scope| scope.1) {
            self.visible[var] = false;
        }
    }

    fn uniform(&self, function: &Function) -> Outcome {
        let params = self.reps(function.params());
        let words = !params
            .iter()
            .chain(&function.results)
            .any(|rep| rep.is_raw());
        let arities = if function.is_thunk() {
            0..=0
        } else {
            1..=MAX_ARITY
        };
        let counts = arities.contains(&params.len()) && function.results.len() == 1;
        require(words && counts, || {
            let name = self.program.show_var(function.name);
            format!("{name} is used as a value, but is not uniform")
        })
    }

    fn reps(&self, vars: &[Var]) -> Vec<Rep> {
        vars.iter().map(|&var| self.program.vars[var].rep).collect()
    }

    /// Checks a block, and returns the variables that it binds.
    fn block(&mut self, function: &Function, label: Label) -> Result<Vec<Var>, String> {
        let (program, block) = (self.program, &function.blocks[label]);
        let mut scope = Vec::new();
        self.bind(block.params.iter().copied(), &mut scope)?;
        for statement in &block.statements {
            match statement {
                Statement::Let(var, Op::Stub(_), args) => {
                    self.in_scope(args)?;
                    self.bind([*var], &mut scope)?;
                }
                Statement::Let(var, op, args) => {
                    self.operands(args, &operand_reps(program, *op, args.len()))?;
                    agree(&[program.vars[*var].rep], &[op.result(&program.shapes)])?;
                    self.bind([*var], &mut scope)?;
                }
                Statement::Functions(group) => {
                    let names = group.iter().map(|&func| program.functions[func].name);
                    self.bind(names, &mut scope)?;
                    with_stack(|| group.iter().try_for_each(|&func| self.function(func)))?;
                }
            }
        }
        self.exit(function, &block.exit)?;
        Ok(scope)
    }

    fn bind(&mut self, vars: impl IntoIterator<Item = Var>, scope: &mut Vec<Var>) -> Outcome {
        for var in vars {
            let twice = || format!("{} is bound twice", self.program.show_var(var));
            require(self.bound.insert(var), twice)?;
            self.visible[var] = true;
            scope.push(var);
        }
        Ok(())
    }

    fn in_scope(&self, atoms: &[Atom]) -> Outcome {
        let mut vars = atoms.iter().filter_map(|atom| atom.var());
        vars.try_for_each(|var| {
            let unbound = || format!("{} is not in scope", self.program.show_var(var));
            require(self.visible[var], unbound)
        })
    }

    /// Checks operands that are used as values.
    fn operands(&self, atoms: &[Atom], expected: &[Rep]) -> Outcome {
        self.in_scope(atoms)?;
        for func in atoms.iter().filter_map(|&atom| self.callees.named(atom)) {
            self.uniform(&self.program.functions[func])?;
        }
        let given: Vec<Rep> = atoms.iter().map(|&atom| self.program.rep(atom)).collect();
        agree(&given, expected)
    }

    fn exit(&self, function: &Function, exit: &Exit) -> Outcome {
        let params = |label: Label| self.reps(&function.blocks[label].params);
        match exit {
            Exit::Jump(label, args) => self.operands(args, &params(*label)),
            Exit::Switch(switch) => {
                let mut targets = exit.successors().into_iter();
                targets.try_for_each(|label| agree(&[], &params(label)))?;
                self.operands(&[switch.on], &[Rep::Int])
            }
            Exit::Call(call) => {
                if let Some(handler) = call.handler {
                    require(call.next.is_some(), || "a tail call has a handler".into())?;
                    agree(&[Rep::Any], &params(handler))?;
                }
                self.call(call, &call.next.map_or(function.results.clone(), params))
            }
            Exit::Return(results) => self.operands(results, &function.results),
            Exit::Raise(exception) => self.operands(&[*exception], &[Rep::Any]),
            Exit::Unreachable => Ok(()),
        }
    }

    fn call(&self, call: &Call, wanted: &[Rep]) -> Outcome {
        if let Some(callee) = self.callees.direct(call) {
            self.in_scope(&[call.callee])?;
            let callee = &self.program.functions[callee];
            self.operands(&call.args, &self.reps(callee.params()))?;
            return agree(&callee.results, wanted);
        }
        self.operands(&[call.callee], &[Rep::Any])?;
        let count = if call.forces {
            0
        } else {
            call.args.len().clamp(1, MAX_ARITY)
        };
        self.operands(&call.args, &vec![Rep::Any; count])?;
        agree(&[Rep::Any], wanted)
    }
}

fn agree(given: &[Rep], expected: &[Rep]) -> Outcome {
    let sort = |rep: &Rep| rep.box_shape();
    let same = given.iter().map(sort).eq(expected.iter().map(sort));
    require(same, || format!("{given:?} where {expected:?} is expected"))
}

fn operand_reps(program: &Program, op: Op, given: usize) -> Vec<Rep> {
    use super::FloatOp::{Add, Copysign, Div, Mul, Sub};
    use Comparison::{FloatAtMost, FloatEqual, FloatLess};
    let (word, float) = (Rep::Any, Rep::Float);
    match op {
        Op::Construct(shape) => program.shapes[shape]
            .fields
            .iter()
            .map(|field| field.rep)
            .collect(),
        Op::SetField(shape, index) => vec![word, program.shapes[shape].fields[index as usize].rep],
        Op::Foreign { index, .. } => {
            let foreign = &program.foreign[index as usize];
            let address = (foreign.entity == Entity::Pointer).then_some(word);
            let params = foreign.params.iter().map(|&ty| Rep::of_c(ty));
            address.into_iter().chain(params).collect()
        }
        Op::Name(_) => vec![word; given.min(1)],
        Op::SequencePoint | Op::Address(_) | Op::Scope(_) | Op::Stub(_) => vec![],
        Op::IsObject => vec![word],
        Op::Select(rep) => vec![word, rep, rep],
        Op::Kernel(kernel) => program.kernels[kernel].operands.clone(),
        Op::MakeArray(element) => vec![word, element.rep()],
        Op::Set(element) => vec![word, word, element.rep()],
        Op::Copy(_) => vec![word; 5],
        Op::Float(Add | Sub | Mul | Div | Copysign) => vec![float; 2],
        Op::Compare(FloatEqual | FloatLess | FloatAtMost) => vec![float; 2],
        Op::Float(_) | Op::FloatToInt => vec![float],
        Op::Machine(op) => op.signature().0.into(),
        Op::Runtime(service) => service.params().into(),
        Op::Integer(IntegerOp::ToInt) => vec![word],
        Op::Get(_) | Op::Int(_) | Op::Integer(_) | Op::Compare(_) => vec![word; 2],
        Op::Field(..) | Op::Tag(_) | Op::Length(_) | Op::IntToFloat => vec![word],
    }
}

fn graph(function: &Function) -> Outcome {
    let predecessors = function.predecessors();
    require(predecessors[Label::ENTRY].is_empty(), || {
        "an edge goes to the entry".into()
    })?;
    for label in function.blocks.keys().skip(1) {
        let sources = &predecessors[label];
        let entered = sources.first().is_some_and(|&first| first < label);
        require(entered, || {
            format!("{label} comes before all its predecessors")
        })?;
        let jumps = |&source: &Label| matches!(function.blocks[source].exit, Exit::Jump(..));
        let shared = || format!("{label} has several predecessors, and not all of them jump");
        require(sources.len() == 1 || sources.iter().all(jumps), shared)?;
    }
    let dominators = Dominators::of(function);
    for label in function.blocks.keys() {
        let mut back = predecessors[label]
            .iter()
            .filter(|&&source| source >= label);
        let reducible = back.all(|&source| dominators.dominates(label, source));
        require(reducible, || {
            format!("the loop at {label} has a second entry")
        })?;
    }
    Ok(())
}
