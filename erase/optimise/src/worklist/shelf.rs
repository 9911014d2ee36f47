//! Setting a function aside, with all inside it, and putting it back.
//!
//! Its stub names itself and what the body takes from outside, as values. So no pass moves, inlines or
//! evaluates it, nor changes its signature or that of any function which it calls. And whatever becomes
//! of those variables meanwhile, the stub's operands say what stands for them.
//!
//! ```text
//! f: b0(x): define t; call g(t, n) -> b1 ...          f: b0(x): _ = stub 7(f, g, n); return (_)
//! ```

use cranelift_entity::{EntityRef, PrimaryMap};
use rustc_hash::FxHashMap;
use sheer_ir::analysis::free_vars_among;
use sheer_ir::{
    Atom, Block, Exit, Func, Function, Op, Program, Rep, Statement, Var, VarData, atoms,
};
use std::rc::Rc;

#[derive(Default)]
pub struct Shelf {
    bodies: Vec<Body>,
}

/// What a stub stands for.
struct Body {
    /// The function and those inside it, in the order of [`Program::nested_from`].
    functions: Vec<Function>,
    /// What was known of the variables then.
    vars: Rc<PrimaryMap<Var, VarData>>,
    /// The operands of its stub then.
    inputs: Vec<Var>,
}

impl Shelf {
    pub fn is_empty(&self) -> bool {
        self.bodies.is_empty()
    }

    /// Leaves stubs for some functions, none of which is inside another.
    pub fn set_aside(&mut self, program: &mut Program, outermost: &[Func]) {
        let nests: Vec<_> = outermost
            .iter()
            .map(|&func| program.nested_from(func))
            .collect();
        let mut free = free_vars_among(program, &nests.concat());
        let vars = Rc::new(program.vars.clone());
        for (&func, nest) in outermost.iter().zip(nests) {
            let name = program.functions[func].name;
            let mut inputs = std::mem::take(&mut free[func]);
            inputs.push(name);
            let functions: Vec<_> = (nest.into_iter())
                .map(|inner| program.functions[inner].take())
                .collect();
            let fillers = functions[0].results.iter().map(|rep| rep.filler());
            let mut stub = Block::new(
                functions[0].params().into(),
                Exit::Return(fillers.collect()),
            );
            let (var, op) = (
                program.var_for(name, Rep::Int),
                Op::Stub(self.bodies.len() as u32),
            );
            stub.statements
                .push(Statement::Let(var, op, atoms(&inputs)));
            program.functions[func].blocks.push(stub);
            self.bodies.push(Body {
                functions,
                vars: vars.clone(),
                inputs,
            });
        }
    }

    /// Puts back those of some functions that are stubs, with any stubs inside them. The shelf keeps
    /// its own copy, since a pass may have copied a stub with the function around it.
    pub fn put_back(&self, program: &mut Program, functions: &[Func]) {
        let mut pending = functions.to_vec();
        while let Some(func) = pending.pop() {
            if let Some((number, operands)) = program.functions[func].stub() {
                let (body, first) = (&self.bodies[number as usize], program.functions.len());
                let inputs = body.inputs.iter().copied().zip(operands.iter().copied());
                body.copy_to(program, func, inputs.collect());
                pending.extend((first..program.functions.len()).map(Func::new));
            }
        }
    }
}

impl Body {
    /// Makes a copy the body of `func`, given what stands for each input.
    fn copy_to(&self, program: &mut Program, func: Func, mut values: FxHashMap<Var, Atom>) {
        let mut renew = |values: &mut FxHashMap<Var, Atom>, var: Var| {
            let new = program.vars.push(self.vars[var]);
            values.insert(var, new.into());
            new
        };
        let mut functions = self.functions.clone();
        for inner in &mut functions[1..] {
            inner.name = renew(&mut values, inner.name);
        }
        let mut children = (program.functions.len()..).map(Func::new);
        for function in &mut functions {
            function.applied = (function.applied).and_then(|var| values.get(&var)?.var());
            for block in function.blocks.values_mut() {
                block.rebind(|var| renew(&mut values, var));
                block.substitute(|var| Some(values[&var]));
                for statement in &mut block.statements {
                    if let Statement::Functions(group) = statement {
                        *group = children.by_ref().take(group.len()).collect();
                    }
                }
            }
        }
        let mut functions = functions.into_iter();
        program.functions[func].blocks = functions.next().expect("it has a function").blocks;
        functions.for_each(|inner| _ = program.functions.push(inner));
    }
}
