//! Recognising a producer: the web of thunks, functions and cells that the spine of a list comes from.
//!
//! A variable belongs to it if every use goes into this spine, and at most one of them runs. A function
//! from outside always may, since it is copied. Whatever else the spine comes to is an unknown list.

use super::{Facts, MAX_COPIED};
use crate::analysis::occurrences::Location;
use crate::analysis::streams::Link;
use crate::rewrite::total_size;
use rustc_hash::{FxHashMap, FxHashSet};
use sheer_ir::{Atom, Call, Exit, Func, Function, Label, MAX_ARITY, Program, Sharing, Var};

/// The most variables in a web, and the most that may be found not to belong.
const MAX_WEB: usize = 64;
const MAX_STRANGERS: usize = 8;

#[derive(Default)]
pub struct Producer {
    /// The thunks and functions whose results are the list, each after one that refers to it.
    pub members: Vec<Func>,
    /// Those of them that are not defined in others.
    pub roots: Vec<Func>,
    /// The variables that are bound to its cells, each with the index of its link.
    pub cells: FxHashMap<Var, usize>,
    /// The parameters of its members that are the rest of the list.
    pub params: Vec<Var>,
    /// Whether some member leads back to itself.
    pub recurs: bool,
    /// Whether it may go on with an unknown list.
    pub is_open: bool,
    /// The size of the roots whose originals stay.
    pub copied: usize,
}

/// A variable that seems to belong.
struct Candidate {
    /// Where it is bound, unless it is the name of a function.
    binder: Option<Location>,
    uses: Vec<Location>,
}

struct Search<'a> {
    facts: &'a Facts<'a>,
    program: &'a Program,
    site: Location,
    links: &'a [Link],
    strangers: &'a FxHashSet<Var>,
    candidates: Vec<(Var, Candidate)>,
    /// The tail calls from members to members.
    calls: Vec<(Location, Func)>,
    /// The members that are being searched.
    path: Vec<Func>,
    found: Producer,
}

impl Producer {
    /// The producer of `list`, which the call at `site` is given.
    pub(super) fn of(
        facts: &Facts,
        program: &Program,
        site: Location,
        list: Atom,
        links: &[Link],
    ) -> Option<Self> {
        let mut strangers = FxHashSet::default();
        while strangers.len() <= MAX_STRANGERS && !strangers.contains(&list.var()?) {
            let mut search = Search {
                facts,
                program,
                site,
                links,
                strangers: &strangers,
                candidates: Vec::new(),
                calls: Vec::new(),
                path: Vec::new(),
                found: Self::default(),
            };
            search.list(list, site)?;
            match search.stranger() {
                Some(var) => strangers.insert(var),
                None => return Some(search.found).filter(|found| !found.cells.is_empty()),
            };
        }
        None
    }
}

/// Whether a function only fails.
pub fn never_returns(function: &Function) -> bool {
    let returns =
        |exit: &Exit| matches!(exit, Exit::Return(_) | Exit::Call(Call { next: None, .. }));
    !function.blocks.values().any(|block| returns(&block.exit))
}

/// A method that searches gives nothing if the search must be given up.
impl Search<'_> {
    fn stranger(&self) -> Option<Var> {
        let shared = self.candidates.iter().find(|one| !self.belongs(one));
        let irregular = || (self.found.roots.iter()).find(|&&root| !self.is_regular(root));
        let name = |&root: &Func| self.program.functions[root].name;
        shared.map(|one| one.0).or_else(|| irregular().map(name))
    }

    /// Whether a root recurs only to make the rest of the list. To copy any other would unroll it.
    fn is_regular(&self, root: Func) -> bool {
        let Facts { occurrences, .. } = self.facts;
        let is_sibling = |func: Func| occurrences.groups[func] == occurrences.groups[root];
        self.program.nested_from(root).into_iter().all(|inner| {
            let mut blocks = self.program.functions[inner].blocks.iter();
            blocks.all(|(label, block)| {
                let named = (block.uses()).filter_map(|var| self.facts.callees.named(var.into()));
                let mut siblings = named.filter(|&func| is_sibling(func));
                siblings.all(|func| self.calls.contains(&((inner, label), func)))
            })
        })
    }

    fn belongs(&self, (var, candidate): &(Var, Candidate)) -> bool {
        let (Facts { callees, .. }, uses) = (self.facts, &candidate.uses);
        let once =
            |binder| (self.facts.occurrences).at_most_once(self.program, callees, binder, uses);
        uses.len() == self.facts.census.count(*var) as usize && candidate.binder.is_none_or(once)
    }

    /// Notes a use of a variable, and says whether it is the first.
    fn mention(&mut self, var: Var, binder: Option<Location>, at: Location) -> bool {
        let known = self.candidates.iter_mut().find(|one| one.0 == var);
        let is_new = known.map(|(_, known)| known.uses.push(at)).is_none();
        if is_new {
            let uses = vec![at];
            self.candidates.push((var, Candidate { binder, uses }));
        }
        is_new
    }

    /// An operand is the rest of the list.
    fn list(&mut self, atom: Atom, at: Location) -> Option<()> {
        let Facts { occurrences, .. } = self.facts;
        let Some(var) = atom.var().filter(|var| !self.strangers.contains(var)) else {
            self.found.is_open |= !matches!(atom, Atom::Int(_));
            return Some(());
        };
        if self.candidates.len() > MAX_WEB {
            return None;
        } else if let Some(thunk) = self.facts.callees.thunk(atom) {
            self.mention(var, Some(occurrences.definitions[thunk]), at);
            self.member(thunk)?;
        } else if let Some(cell) = self.facts.constructions.get(atom)
            && let Some(&(_, link)) = self.links.iter().find(|link| link.0 == cell.shape)
        {
            if self.mention(var, Some(cell.place), at) {
                self.found.cells.insert(var, link as usize);
                self.list(cell.fields[link as usize], cell.place)?;
            }
        } else if let Some(&owner) = (self.found.members.iter())
            .find(|&&member| self.program.functions[member].params().contains(&var))
        {
            if self.mention(var, Some((owner, Label::ENTRY)), at) {
                self.found.params.push(var);
                let calls = self.calls.clone().into_iter();
                for (call, _) in calls.filter(|call| call.1 == owner) {
                    self.argument(call, owner, var)?;
                }
            }
        } else {
            self.found.is_open = true;
        }
        Some(())
    }

    /// What the call at `at` passes for a parameter is the rest of the list.
    fn argument(&mut self, at: Location, callee: Func, param: Var) -> Option<()> {
        let functions = &self.program.functions;
        let args = functions[at.0].blocks[at.1].exit.operands().skip(1);
        let mut pairs = functions[callee].params().iter().zip(args);
        self.list(pairs.find(|pair| *pair.0 == param)?.1, at)
    }

    fn is_root(&self, func: Func) -> bool {
        !(self.found.members).contains(&self.facts.occurrences.definitions[func].0)
    }

    fn member(&mut self, func: Func) -> Option<()> {
        if self.found.members.contains(&func) {
            self.found.recurs |= self.path.contains(&func);
            return Some(());
        }
        let is_absent = self.program.functions[func].stub().is_some();
        if is_absent || self.facts.stale.contains(func) || self.encloses_site(func) {
            return None;
        }
        if self.is_root(func) {
            self.found.roots.push(func);
        }
        self.found.members.push(func);
        self.path.push(func);
        for (label, block) in &self.program.functions[func].blocks {
            match &block.exit {
                Exit::Return(results) => self.list(results[0], (func, label))?,
                Exit::Call(call) if call.next.is_some() => {}
                // Its list may yet be made once and for all.
                Exit::Call(call) if call.shared == Sharing::Always => return None,
                Exit::Call(call) if call.forces => self.list(call.callee, (func, label))?,
                Exit::Call(call) => self.tail_call(call, (func, label))?,
                _ => {}
            }
        }
        self.path.pop();
        Some(())
    }

    fn encloses_site(&self, func: Func) -> bool {
        (self.facts.occurrences.enclosing(self.site.0)).any(|outer| outer == func)
    }

    fn tail_call(&mut self, call: &Call, at: Location) -> Option<()> {
        let callee = self.facts.callees.direct(call);
        if callee.is_some_and(|callee| never_returns(&self.program.functions[callee])) {
            return Some(());
        }
        let Some(callee) = callee.filter(|&callee| self.admits(callee, call)) else {
            self.found.is_open = true;
            return Some(());
        };
        let function = &self.program.functions[callee];
        if !self.is_root(callee) {
            self.mention(function.name, None, at);
        }
        let mut known = self.found.params.clone();
        known.retain(|param| function.params().contains(param));
        self.calls.push((at, callee));
        for param in known {
            self.argument(at, callee, param)?;
        }
        self.member(callee)
    }

    /// A literal text is better left to the one function that unpacks them all.
    fn admits(&mut self, callee: Func, call: &Call) -> bool {
        if self.found.members.contains(&callee) {
            return true;
        }
        if self
            .strangers
            .contains(&self.program.functions[callee].name)
            || call.args.len() > MAX_ARITY / 2
            || call.args.iter().any(|arg| matches!(arg, Atom::Text(_)))
            || self.encloses_site(callee)
        {
            return false;
        }
        let size = match self.is_root(callee) {
            true => total_size(self.program, callee),
            false => 0,
        };
        let fits = self.found.copied + size <= MAX_COPIED;
        self.found.copied += if fits { size } else { 0 };
        fits
    }
}
