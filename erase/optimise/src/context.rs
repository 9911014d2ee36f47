//! What passes share: the budget, and the analyses that still hold.

use crate::analysis::recursion::recursive_functions;
use crate::budget::Budget;
use cranelift_entity::{EntitySet, SecondaryMap};
use sheer_ir::analysis::{Callees, Census, free_vars_among};
use sheer_ir::{Func, Program, Var};
use std::rc::Rc;

/// Each analysis is of the program as the pass found it, so a pass asks before it changes anything.
#[derive(Default)]
pub struct Context {
    pub(crate) budget: Budget,
    /// The parameters that must stay lazy, and their functions recursive, since they may yet be fused.
    /// Fusion finds them, and they last until the simplifier renames everything.
    pub(crate) streams: EntitySet<Var>,
    /// The parameters of the loops that only finish what a kernel began.
    pub(crate) remainders: EntitySet<Var>,
    /// Whether it is known that no suspension has a wrapper.
    pub(crate) unwrapped: bool,
    functions: Option<Rc<[Func]>>,
    looping: Option<Rc<[Func]>>,
    callees: Option<Rc<Callees>>,
    census: Option<Rc<Census>>,
    recursive: Option<Rc<EntitySet<Var>>>,
    free: Option<Rc<SecondaryMap<Func, Vec<Var>>>>,
}

/// What a pass may change.
#[derive(Clone, Copy, PartialEq)]
pub enum Changes {
    /// The bodies of the functions that have loops, and no others.
    Loops,
    /// The bodies of functions, but not which functions there are or where they are defined.
    Bodies,
    Functions,
}

impl Context {
    /// Every function, each before those that it contains.
    pub(crate) fn functions(&mut self, program: &Program) -> Rc<[Func]> {
        (self
            .functions
            .get_or_insert_with(|| program.reachable().into()))
        .clone()
    }

    /// The functions that have loops, in the order of their indices.
    pub(crate) fn looping(&mut self, program: &Program) -> Rc<[Func]> {
        let functions = self.functions(program);
        let find = || {
            let mut looping = functions.to_vec();
            looping.retain(|&func| program.functions[func].has_loop());
            looping.sort_unstable();
            looping.into()
        };
        self.looping.get_or_insert_with(find).clone()
    }

    pub(crate) fn callees(&mut self, program: &Program) -> Rc<Callees> {
        let functions = self.functions(program);
        let find = || Callees::among(program, functions.to_vec()).into();
        self.callees.get_or_insert_with(find).clone()
    }

    /// It takes as long as finding the recursive functions, so another core does that meanwhile.
    pub(crate) fn census(&mut self, program: &Program) -> Rc<Census> {
        let functions = &*self.functions(program);
        let count = || Census::among(program, functions);
        if self.census.is_none() && self.recursive.is_none() {
            let (census, recursive) = rayon::join(count, || recursive_functions(program));
            (self.census, self.recursive) = (Some(census.into()), Some(recursive.into()));
        }
        self.census.get_or_insert_with(|| count().into()).clone()
    }

    /// The names of the functions and thunks in recursive groups.
    pub(crate) fn recursive(&mut self, program: &Program) -> Rc<EntitySet<Var>> {
        let find = || recursive_functions(program).into();
        self.recursive.get_or_insert_with(find).clone()
    }

    pub(crate) fn free_vars(&mut self, program: &Program) -> Rc<SecondaryMap<Func, Vec<Var>>> {
        let functions = self.functions(program);
        let find = || free_vars_among(program, &functions).into();
        self.free.get_or_insert_with(find).clone()
    }

    pub(crate) fn invalidate(&mut self, changes: Changes) {
        (self.callees, self.census, self.recursive, self.free) = Default::default();
        self.looping.take_if(|_| changes != Changes::Loops);
        self.functions.take_if(|_| changes == Changes::Functions);
    }
}
