//! Full laziness: a costly call that does not depend on the function around it is suspended outside
//! that function, and made once.
//!
//! ```text
//! map (\x -> x / total xs) xs        let shared = total xs in map (\x -> x / shared) xs
//! ```
//!
//! Lowering says which calls are worth keeping (`sharing.rs`). This pass over the finished Core finds
//! what each depends on. A call is costly if it reaches a recursive function. One that stays may yet
//! turn out to be a constant, and `constants.rs` says which of those the optimiser may keep.

use cranelift_entity::{EntitySet, SecondaryMap};
use rustc_hash::FxHashMap;
use sheer_core::{Binding, Part, Program, Purity, Sharing, Term, TermKind, TypeVar, Var};
use sheer_source::with_stack;

use super::{constants, wholes};

/// What the result of a call is.
#[derive(Clone, Copy)]
pub enum Call {
    /// A number or the like, which keeps nothing alive.
    Scalar,
    /// Something else that is worth keeping.
    Value,
    /// A list from that function, which is better fused with its consumer unless the call is recursive.
    Stream { callee: Var, maker: Maker },
    /// It has none.
    Failure,
}

/// Whose function makes a list.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Maker {
    Program,
    Library,
    /// One of the library's, which puts something before its last argument.
    Append,
}

pub fn share(program: &mut Program, calls: &FxHashMap<Term, Call>) {
    let mut analysis = Analysis {
        program,
        calls,
        levels: vec![None],
        var_levels: SecondaryMap::new(),
        type_levels: SecondaryMap::new(),
        costly: EntitySet::new(),
        being_defined: EntitySet::new(),
        laborious: EntitySet::new(),
        floats: Vec::new(),
        staying: Vec::new(),
    };
    analysis.term(program.body, program.body);
    let (floats, staying) = (analysis.floats, analysis.staying);
    let chosen = constants::chosen(program);
    for call in staying {
        if chosen.contains(call) || matches!(calls[&call], Call::Scalar) {
            program.share(call, Sharing::Always);
        }
    }
    let wholes = wholes::find(program, calls, &chosen);
    for Float { call, site } in floats {
        let (span, var) = (program.span(call), program.fresh_var("shared"));
        let (moved, shared) = (program[call].clone(), program.var(var, span));
        let moved = program.term(moved, span);
        let value = program.term(TermKind::Delay(moved), span);
        program.replace(call, TermKind::Force(shared));
        let body = program.term(program[site].clone(), program.span(site));
        program.share(body, program.sharing(site));
        program.replace(site, TermKind::Let { var, value, body });
    }
    wholes
        .iter()
        .for_each(|whole| wholes::enclose(program, whole));
}

/// A call, and the term around which it is to be bound.
struct Float {
    call: Term,
    site: Term,
}

/// What a term needs.
#[derive(Clone, Copy, Default)]
struct Needs {
    /// A bit for each level that binds one of its free variables. The last stands for all the deeper.
    levels: u64,
    is_costly: bool,
}

const DEEPEST: usize = u64::BITS as usize - 1;

impl std::ops::BitOrAssign for Needs {
    fn bitor_assign(&mut self, other: Needs) {
        self.levels |= other.levels;
        self.is_costly |= other.is_costly;
    }
}

struct Analysis<'p> {
    program: &'p Program,
    calls: &'p FxHashMap<Term, Call>,
    /// The functions, recursive groups and calls around this term. A function has the site where
    /// what leaves it is bound.
    levels: Vec<Option<Term>>,
    var_levels: SecondaryMap<Var, usize>,
    type_levels: SecondaryMap<TypeVar, usize>,
    costly: EntitySet<Var>,
    being_defined: EntitySet<Var>,
    /// The recursive functions that make a costly call for something other than a list.
    laborious: EntitySet<Var>,
    floats: Vec<Float>,
    /// The costly calls that depend on the function around them.
    staying: Vec<Term>,
}

impl Analysis<'_> {
    fn level(&self) -> usize {
        DEEPEST.min(self.levels.len() - 1)
    }

    fn deeper(&mut self, exit: Option<Term>, walk: impl FnOnce(&mut Self) -> Needs) -> Needs {
        self.levels.push(exit);
        let mut needs = walk(self);
        self.levels.pop();
        needs.levels &= u64::MAX >> (DEEPEST - self.level());
        needs
    }

    /// `site` is the largest term around `term` with no binder or branch between them.
    fn term(&mut self, term: Term, site: Term) -> Needs {
        with_stack(|| match (self.calls.get(&term), &self.program[term]) {
            _ if self.is_function(term) => self.deeper(Some(site), |this| this.function(term)),
            (_, TermKind::LetRec { bindings, body }) => self.group(bindings, *body, site),
            (Some(Call::Failure), _) => Needs {
                is_costly: false,
                ..self.parts(term, site)
            },
            (Some(&Call::Stream { callee, maker }), _) if !self.being_defined.contains(callee) => {
                // GHC keeps any list that a program's own recursion makes. If its cells are cheap,
                // it is better fused.
                if maker == Maker::Program && self.laborious.contains(callee) {
                    self.staying.push(term);
                }
                self.parts(term, site)
            }
            (Some(_), _) => self.call(term, site),
            (None, _) => self.parts(term, site),
        })
    }

    fn call(&mut self, call: Term, site: Term) -> Needs {
        let earlier = self.floats.len();
        let needs = self.deeper(None, |this| this.parts(call, site));
        let needed = needs.levels.checked_ilog2().unwrap_or(0) as usize;
        if needs.is_costly
            && self.level() < DEEPEST
            && let Some(&site) = self.levels[needed + 1..].iter().flatten().next()
        {
            // Only its result is kept, and not those of the calls in it.
            self.floats.truncate(earlier);
            self.floats.push(Float { call, site });
        } else if needs.is_costly && needed > 0 && !matches!(self.calls[&call], Call::Stream { .. })
        {
            self.staying.push(call);
        }
        needs
    }

    fn is_function(&self, term: Term) -> bool {
        match self.program[term] {
            TermKind::TypeFun { body, .. } => self.is_function(body),
            TermKind::Fun { purity, .. } => purity == Purity::Pure,
            _ => false,
        }
    }

    /// Nothing is bound between one parameter and the next.
    fn function(&mut self, mut term: Term) -> Needs {
        let mut needs = Needs::default();
        while self.is_function(term)
            && let TermKind::TypeFun { body, .. } | TermKind::Fun { body, .. } = self.program[term]
        {
            needs |= self.annotations(term).0;
            term = body;
        }
        needs |= self.term(term, term);
        needs
    }

    fn group(&mut self, bindings: &[Binding], body: Term, site: Term) -> Needs {
        let mut needs = Needs::default();
        for &Binding { var, value, .. } in bindings {
            self.var_levels[var] = DEEPEST.min(self.level() + 1);
            self.being_defined.insert(var);
            if self.is_function(value) {
                self.costly.insert(var);
            }
        }
        for &Binding { var, ty, value } in bindings {
            let earlier = self.staying.len();
            needs.levels |= self.type_needs(ty);
            needs |= match self.is_function(value) {
                true => self.deeper(Some(site), |this| this.function(value)),
                false => self.deeper(None, |this| this.term(value, value)),
            };
            if self.is_function(value) && self.staying.len() > earlier {
                self.laborious.insert(var);
            }
        }
        for binding in bindings {
            self.var_levels[binding.var] = self.level();
            self.being_defined.remove(binding.var);
        }
        needs |= self.term(body, body);
        needs
    }

    fn parts(&mut self, term: Term, site: Term) -> Needs {
        let (program, (mut needs, binds)) = (self.program, self.annotations(term));
        match program[term] {
            TermKind::Var(var) => {
                needs.levels |= 1 << self.var_levels[var];
                needs.is_costly = self.costly.contains(var);
            }
            TermKind::Let { var, value, body } => {
                let bound = self.term(value, site);
                if bound.is_costly && self.is_function(value) {
                    self.costly.insert(var);
                }
                needs |= bound;
                needs |= self.term(body, body);
            }
            TermKind::Delay(value) if self.is_function(value) => needs |= self.term(value, site),
            ref kind => {
                let is_straight = matches!(kind, TermKind::Apply { .. }) || kind.erased().is_some();
                kind.for_each_child(|child| {
                    needs |= self.term(child, if is_straight && !binds { site } else { child });
                });
            }
        }
        needs
    }

    /// What a term needs beside its subterms, and whether it binds anything.
    fn annotations(&mut self, term: Term) -> (Needs, bool) {
        let (mut needs, mut binds, level) = (Needs::default(), false, self.level());
        self.program[term].clone().for_each_part(|part| match part {
            Part::BindsVar(&mut var) => (self.var_levels[var], binds) = (level, true),
            Part::BindsTypeVar(&mut var) => (self.type_levels[var], binds) = (level, true),
            Part::BindsEvidence(_) => binds = true,
            Part::Type(&mut ty) => needs.levels |= self.type_needs(ty),
            Part::Coercion(_) | Part::Defines(_) => needs.levels = u64::MAX,
            Part::BindsJoinPoint(_) | Part::Target(_) | Part::Term(_) => {}
        });
        (needs, binds)
    }

    fn type_needs(&self, ty: sheer_core::Type) -> u64 {
        let types = &self.program.types;
        if !types.free_values(ty).is_empty() {
            return u64::MAX;
        }
        let level = |var| 1 << self.type_levels[var];
        (types.free_vars(ty).into_iter()).fold(0, |levels, var| levels | level(var))
    }
}
