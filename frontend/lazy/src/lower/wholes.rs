//! The largest terms that are made from a shared structure and constants alone.
//!
//! ```text
//! report input = "Moves: " ++ concatMap describe (play (board input))
//! ```
//!
//! GHC moves all that is strict in a choice into its branches, where it is a constant. It keeps the
//! result of that, unless it is fused away, and none of the lists on the way. Here that is the call of
//! `concatMap`. Such a term gets a function around it, by which the optimiser knows it.

use cranelift_entity::EntitySet;
use rustc_hash::FxHashMap;
use sheer_core::{Program, Purity, Sharing, Term, TermKind, Type, Var};
use sheer_source::with_stack;

use super::full_laziness::{Call, Maker};

/// `chosen` are the terms that are one of a few constants.
pub fn find(
    program: &Program,
    calls: &FxHashMap<Term, Call>,
    chosen: &EntitySet<Term>,
) -> EntitySet<Term> {
    let mut analysis = Analysis {
        program,
        calls,
        chosen,
        locals: FxHashMap::default(),
        wholes: EntitySet::new(),
    };
    analysis.term(program.body);
    analysis.wholes
}

/// Makes a term `#shared_whole (pure fun (_ : {}) => term) {}`, unless it has been floated.
pub fn enclose(program: &mut Program, term: Term) {
    if matches!(program[term], TermKind::Force(_)) {
        return;
    }
    let span = program.span(term);
    let function = TermKind::Fun {
        purity: Purity::Pure,
        param: program.fresh_temporary("_"),
        ty: Type::UNIT,
        body: program.term(program[term].clone(), span),
    };
    let (function, argument) = (program.term(function, span), program.unit(span));
    program.replace(term, TermKind::Apply { function, argument });
    program.share(term, Sharing::Whole);
}

/// What a term is made from.
#[derive(Default)]
struct Inputs {
    /// Whether it may be strict in a shared structure.
    is_derived: bool,
    /// The wholes in it that it may be strict in, and those that it is not.
    strict: Vec<Term>,
    lazy: Vec<Term>,
}

impl Inputs {
    fn add(&mut self, other: &mut Inputs) {
        self.is_derived |= other.is_derived;
        self.strict.append(&mut other.strict);
        self.lazy.append(&mut other.lazy);
    }

    fn delay(&mut self) {
        self.is_derived = false;
        self.lazy.append(&mut self.strict);
    }
}

struct Analysis<'p> {
    program: &'p Program,
    calls: &'p FxHashMap<Term, Call>,
    chosen: &'p EntitySet<Term>,
    locals: FxHashMap<Var, Inputs>,
    wholes: EntitySet<Term>,
}

impl Analysis<'_> {
    fn term(&mut self, term: Term) -> Inputs {
        let mut inputs = with_stack(|| self.parts(term));
        if !self.chosen.contains(term) {
            return Inputs::default();
        }
        let Some(call) = self.calls.get(&term) else {
            return inputs;
        };
        // A list that only goes into a constant of another kind is not worth its space.
        if !matches!(call, Call::Stream { .. }) {
            inputs.strict.append(&mut inputs.lazy);
        }
        (inputs.strict.drain(..)).for_each(|inner| _ = self.wholes.remove(inner));
        if inputs.is_derived {
            self.wholes.insert(term);
            inputs.strict.push(term);
        }
        inputs.is_derived |= self.program.sharing(term) == Sharing::Always;
        if matches!(call, Call::Scalar | Call::Failure) {
            return Inputs::default();
        }
        inputs
    }

    fn parts(&mut self, term: Term) -> Inputs {
        let mut inputs = Inputs::default();
        match self.program[term] {
            TermKind::Var(var) if let Some(local) = self.locals.get_mut(&var) => inputs.add(local),
            TermKind::Let { var, value, body } => {
                let local = self.term(value);
                if local.is_derived || !local.lazy.is_empty() {
                    self.locals.insert(var, local);
                }
                inputs = self.term(body);
            }
            TermKind::Apply { function, argument }
                if self.chosen.contains(term) && self.is_lazy(term) =>
            {
                inputs = self.term(argument);
                inputs.delay();
                inputs.add(&mut self.term(function));
            }
            ref kind => kind.for_each_child(|child| inputs.add(&mut self.term(child))),
        }
        inputs
    }

    /// Whether an application is known not to force its last argument.
    fn is_lazy(&self, mut term: Term) -> bool {
        if let Some(&Call::Stream { maker, .. }) = self.calls.get(&term) {
            return maker == Maker::Append;
        }
        while let TermKind::Apply { function, .. } = self.program[term] {
            term = self.program.skip_erased(function);
        }
        matches!(self.program[term], TermKind::Constructor { .. })
    }
}
