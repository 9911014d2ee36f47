//! What is left of a program's abstraction after the optimiser, and why.

use cranelift_entity::SecondaryMap;
use sheer_ir::analysis::Callees;
use sheer_ir::{Atom, Call, Exit, Func, Op, Program, Service, Shape, ShapeKind, Statement, Var};
use sheer_source::Span;

/// A kind of cost.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub enum Cost {
    /// A function or a thunk is allocated with the values that it captures.
    Closure,
    /// A float, record, reference or constructor is allocated.
    Box,
    /// A call goes through a closure.
    IndirectCall,
}

/// One place in the optimised program that has a cost.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Debug)]
pub struct Survivor {
    /// The term that it comes from.
    pub span: Span,
    /// The object that is made, or the closure that is called.
    pub var: Var,
    /// What it costs.
    pub cost: Cost,
    /// What it is, and why it could not be removed, as a sentence.
    pub reason: String,
}

/// Lists the indirect calls, and those closures and objects that `is_allocated` at run time.
pub fn survivors(program: &Program, is_allocated: impl Fn(Var) -> bool) -> Vec<Survivor> {
    let mut reporter = Reporter {
        program,
        callees: Callees::of(program),
        origins: SecondaryMap::new(),
        fates: SecondaryMap::new(),
    };
    program
        .reachable()
        .into_iter()
        .for_each(|func| reporter.trace(func));
    let mut found = Vec::new();
    for &func in &reporter.callees.functions {
        let function = &program.functions[func];
        if is_allocated(function.name) {
            found.push(reporter.closure(func));
        }
        for statement in function.blocks.values().flat_map(|block| &block.statements) {
            if let Statement::Let(var, Op::Construct(shape), _) = *statement
                && is_allocated(var)
            {
                found.extend(reporter.object(var, shape));
            }
        }
        found.extend(function.calls().filter_map(|(_, call)| reporter.call(call)));
    }
    found
}

struct Reporter<'a> {
    program: &'a Program,
    callees: Callees,
    /// Where each variable's value comes from, as the end of a sentence.
    origins: SecondaryMap<Var, String>,
    /// The first use that needs each variable's value whole, likewise.
    fates: SecondaryMap<Var, Option<String>>,
}

impl Reporter<'_> {
    fn trace(&mut self, func: Func) {
        let function = &self.program.functions[func];
        let own = self.name(function.name, "an anonymous function");
        for &param in function.params() {
            let name = self.name(param, "a parameter");
            self.origins[param] = format!("is {name} of {own}, which was not specialised on it");
        }
        for block in function.blocks.values() {
            for statement in &block.statements {
                if let Statement::Let(var, op, args) = statement {
                    self.trace_operation(*var, *op, args);
                }
            }
            let (fate, values, receivers) = match &block.exit {
                Exit::Jump(target, args) => (
                    "meets other values after a branch or in a loop".into(),
                    &args[..],
                    Some((*target, "is chosen by a branch or a loop".into())),
                ),
                Exit::Call(call) if call.forces => {
                    let origin = call
                        .next
                        .map(|next| (next, "is the value of a suspension".into()));
                    (
                        "is forced in several places".into(),
                        std::slice::from_ref(&call.callee),
                        origin,
                    )
                }
                Exit::Call(call) => {
                    let callee = self.callee(call);
                    let origin = call
                        .next
                        .map(|next| (next, format!("is returned by {callee}")));
                    (format!("is passed to {callee}"), &call.args[..], origin)
                }
                Exit::Return(results) => (format!("is returned from {own}"), &results[..], None),
                _ => continue,
            };
            self.meet(values, &fate);
            if let Some((label, origin)) = receivers {
                function.blocks[label]
                    .params
                    .iter()
                    .for_each(|&param| self.origins[param].clone_from(&origin));
            }
        }
    }

    fn trace_operation(&mut self, var: Var, op: Op, args: &[Atom]) {
        match op {
            Op::Field(shape, _) => {
                self.origins[var] = format!("is read from {}", self.describe(shape))
            }
            Op::Get(_) => self.origins[var] = "is read from an array".into(),
            Op::Construct(shape) => {
                self.meet(args, &format!("is stored in {}", self.describe(shape)))
            }
            Op::SetField(shape, _) => self.meet(
                &args[1..],
                &format!("is stored in {}", self.describe(shape)),
            ),
            Op::MakeArray(_) | Op::Set(_) => self.meet(&args[1..], "is stored in an array"),
            Op::Runtime(Service::Equal) => self.meet(args, "is compared by structure"),
            _ => {}
        }
    }

    fn meet(&mut self, values: &[Atom], fate: &str) {
        for var in values.iter().filter_map(|value| value.var()) {
            self.fates[var].get_or_insert_with(|| fate.into());
        }
    }

    fn fate(&self, var: Var) -> &str {
        self.fates[var]
            .as_deref()
            .unwrap_or("is captured by a function")
    }

    fn name(&self, var: Var, otherwise: &str) -> String {
        let name = self.program.vars[var].name;
        name.map_or(otherwise.into(), |name| {
            format!("`{}`", &self.program.names[name])
        })
    }

    fn callee(&self, call: &Call) -> String {
        match self.callees.direct(call) {
            Some(func) => self.name(self.program.functions[func].name, "an anonymous function"),
            None => "an unknown function".into(),
        }
    }

    fn describe(&self, shape: Shape) -> String {
        let data = &self.program.shapes[shape];
        let name = &self.program.names[data.name];
        match data.kind {
            _ if shape == Shape::KNOT => "a recursive binding that may be read early".into(),
            ShapeKind::Record => format!("a record {name}"),
            ShapeKind::Constructor(..) => format!("a `{name}`"),
            ShapeKind::Box if shape == Shape::FLOAT => "a float".into(),
            ShapeKind::Box => "an integer of 64 bits".into(),
            ShapeKind::Ref => "a reference".into(),
            ShapeKind::Tag | ShapeKind::Exception => "an exception".into(),
            ShapeKind::Suspension => "a suspension".into(),
        }
    }

    fn closure(&self, func: Func) -> Survivor {
        let var = self.program.functions[func].name;
        let why = match self.callees.escapes(func) {
            true if self.program.functions[func].is_thunk() => {
                format!("may not be needed, and {}", self.fate(var))
            }
            true => format!("has free variables and {}", self.fate(var)),
            false => "has too many free variables to take as parameters".into(),
        };
        let anonymous = match self.program.functions[func].is_thunk() {
            true => "a suspension",
            false => "an anonymous function",
        };
        let reason = format!("{} {why}", self.name(var, anonymous));
        Survivor {
            span: self.program.vars[var].span,
            var,
            cost: Cost::Closure,
            reason,
        }
    }

    /// An exception is left out: it is the price of failing, and not of abstraction.
    fn object(&self, var: Var, shape: Shape) -> Option<Survivor> {
        let reason = format!("{} {}", self.describe(shape), self.fate(var));
        let survivor = Survivor {
            span: self.program.vars[var].span,
            var,
            cost: Cost::Box,
            reason,
        };
        (shape != Shape::EXCEPTION && shape != Shape::TAG).then_some(survivor)
    }

    fn call(&self, call: &Call) -> Option<Survivor> {
        let callee = call
            .callee
            .var()
            .filter(|_| !call.forces && self.callees.direct(call).is_none())?;
        let why = match self.callees.named(call.callee) {
            Some(_) => "is not given exactly its arguments",
            None if self.origins[callee].is_empty() => "is not known here",
            None => &self.origins[callee],
        };
        let reason = format!("the function {why}");
        Some(Survivor {
            span: call.span,
            var: callee,
            cost: Cost::IndirectCall,
            reason,
        })
    }
}
