//! The parameters through which a function walks a lazy list, or any type that is shaped like one.

use cranelift_entity::{EntitySet, SecondaryMap};
use rustc_hash::FxHashMap;
use sheer_ir::analysis::Callees;
use sheer_ir::{Atom, Exit, Func, Op, Program, Rep, Shape, Statement, Var, table_for};
use smallvec::SmallVec;

/// The most parameters that a value is followed through.
const MAX_FOLLOWED: usize = 16;

/// The field that holds the rest of a stream.
pub type Link = (Shape, u32);

#[derive(Clone, Copy, Default)]
enum Role {
    #[default]
    Other,
    Parameter,
    /// The value of a parameter.
    Cell(Var),
    /// A field of that.
    Part(Var, Link),
}

pub struct Streams {
    /// The parameters that are forced, and then given one field of their own value, with that field.
    walked: FxHashMap<Var, (Func, SmallVec<[Link; 1]>)>,
    /// The parameters that each parameter, or part of one, is passed to.
    receivers: FxHashMap<Var, SmallVec<[Var; 2]>>,
}

impl Streams {
    pub fn of(program: &Program, callees: &Callees) -> Self {
        let mut streams = Self {
            walked: FxHashMap::default(),
            receivers: FxHashMap::default(),
        };
        let (mut roles, mut parts) = (table_for(&program.vars), Vec::new());
        for &func in &callees.functions {
            let function = &program.functions[func];
            let is_lazy = |param: &&Var| program.vars[**param].rep == Rep::Any;
            (function.params().iter().filter(is_lazy))
                .for_each(|&var| roles[var] = Role::Parameter);
            for block in function.blocks.values() {
                for statement in &block.statements {
                    if let Statement::Let(var, Op::Field(shape, index), args) = statement
                        && let Role::Cell(param) = role(&roles, args[0])
                    {
                        roles[*var] = Role::Part(param, (*shape, *index));
                        parts.push((func, *var));
                    }
                }
                if let Some((Atom::Var(word), Some(next))) = block.exit.forced()
                    && function.params().contains(&word)
                {
                    roles[function.blocks[next].params[0]] = Role::Cell(word);
                }
                streams.note_arguments(program, callees, &roles, &block.exit);
            }
        }
        for (func, part) in parts {
            if let Role::Part(param, link) = roles[part]
                && program.functions[func].params().contains(&param)
                && streams.reached_from(part).contains(&param)
                && let (_, links) = streams
                    .walked
                    .entry(param)
                    .or_insert((func, SmallVec::new()))
                && !links.contains(&link)
            {
                links.push(link);
            }
        }
        let branches =
            |links: &[Link]| (links.iter()).any(|a| links.iter().any(|b| a.0 == b.0 && a.1 != b.1));
        streams.walked.retain(|_, (_, links)| !branches(links));
        streams
    }

    /// A call of a function whose arity has been raised will become one of the copy.
    fn note_arguments(
        &mut self,
        program: &Program,
        callees: &Callees,
        roles: &SecondaryMap<Var, Role>,
        exit: &Exit,
    ) {
        let Exit::Call(call) = exit else { return };
        let Some(callee) = callees.named(call.callee) else {
            return;
        };
        let raised = (program.functions[callee].applied).and_then(|var| callees.named(var.into()));
        for callee in [callee].into_iter().chain(raised) {
            for (&arg, &param) in call.args.iter().zip(program.functions[callee].params()) {
                if let (Atom::Var(var), Role::Parameter | Role::Part(..)) = (arg, role(roles, arg))
                {
                    self.receivers.entry(var).or_default().push(param);
                }
            }
        }
    }

    /// A variable, and the parameters that its value is passed on to.
    fn reached_from(&self, var: Var) -> SmallVec<[Var; MAX_FOLLOWED]> {
        let (mut reached, mut next) = (SmallVec::from_elem(var, 1), 0);
        while let Some(var) = reached.get(next) {
            for &param in self.receivers.get(var).into_iter().flatten() {
                if reached.len() < MAX_FOLLOWED && !reached.contains(&param) {
                    reached.push(param);
                }
            }
            next += 1;
        }
        reached
    }

    /// The parameters that are walked.
    pub fn parameters(&self) -> EntitySet<Var> {
        let mut parameters = EntitySet::new();
        parameters.extend(self.walked.keys().copied());
        parameters
    }

    /// The function that walks a parameter, and the fields that it follows.
    pub fn walker(&self, param: Var) -> Option<(Func, &[Link])> {
        (self.walked.get(&param)).map(|(func, links)| (*func, &links[..]))
    }

    /// The one parameter that another is passed to.
    pub fn sole_receiver(&self, param: Var) -> Option<Var> {
        match self.receivers.get(&param)?[..] {
            [only] => Some(only),
            _ => None,
        }
    }
}

fn role(roles: &SecondaryMap<Var, Role>, atom: Atom) -> Role {
    atom.var().map_or(Role::Other, |var| roles[var])
}
