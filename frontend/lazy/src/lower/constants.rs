//! Which terms are one of a few constants, and use the variables around them only to choose.
//!
//! ```text
//! board "empty" = blank           play (board input)
//! board _       = opening
//! ```
//!
//! GHC inlines `board`, and keeps `play blank` and `play opening` for good. To keep any other
//! structure could take space that GHC does not, since the optimiser finds more constants than it.

use cranelift_entity::{EntitySet, SecondaryMap};
use sheer_core::{Program, Term, TermKind, Type, Var};
use sheer_source::with_stack;

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Origin {
    Constant,
    Chosen,
    #[default]
    Varying,
}

pub fn chosen(program: &Program) -> EntitySet<Term> {
    let mut analysis = Analysis {
        program,
        origins: SecondaryMap::new(),
        choosers: EntitySet::new(),
        chosen: EntitySet::new(),
    };
    let mut term = program.body;
    loop {
        term = match &program[term] {
            &TermKind::Let { var, value, body } => {
                analysis.bind(var, value);
                analysis.origins[var] = Origin::Constant;
                body
            }
            TermKind::LetRec { bindings, body } => {
                (bindings.iter()).for_each(|one| analysis.origins[one.var] = Origin::Constant);
                bindings.iter().for_each(|one| _ = analysis.term(one.value));
                *body
            }
            _ => break,
        };
    }
    analysis.term(term);
    analysis.chosen
}

struct Analysis<'p> {
    program: &'p Program,
    origins: SecondaryMap<Var, Origin>,
    /// The functions whose results hold nothing of their arguments.
    choosers: EntitySet<Var>,
    chosen: EntitySet<Term>,
}

impl Analysis<'_> {
    fn bind(&mut self, var: Var, value: Term) {
        self.origins[var] = self.term(value);
        let value = &self.program[self.program.skip_erased(value)];
        if self.origins[var] != Origin::Varying && matches!(value, TermKind::Fun { .. }) {
            self.choosers.insert(var);
        }
    }

    fn term(&mut self, term: Term) -> Origin {
        let program = self.program;
        let origin = with_stack(|| match program[term] {
            TermKind::Var(var) => self.origins[var],
            // A parameter that is not suspended is a dictionary, which a type decides.
            TermKind::Fun {
                param, ty, body, ..
            } if program.types.spine(ty).0 != Type::LAZY => {
                self.origins[param] = Origin::Constant;
                self.term(body)
            }
            TermKind::Let { var, value, body } => {
                self.bind(var, value);
                self.term(body)
            }
            TermKind::If {
                condition: scrutinee,
                ..
            }
            | TermKind::Match { scrutinee, .. }
            | TermKind::Switch { scrutinee, .. } => {
                self.parts(term, Some(scrutinee)).max(Origin::Chosen)
            }
            TermKind::Apply { function, argument } if self.is_chooser(function) => {
                self.parts(term, Some(argument)).max(Origin::Chosen)
            }
            _ => self.parts(term, None),
        });
        if origin == Origin::Chosen {
            self.chosen.insert(term);
        }
        origin
    }

    fn parts(&mut self, term: Term, ignored: Option<Term>) -> Origin {
        let mut origin = Origin::Constant;
        self.program[term].for_each_child(|child| {
            let part = self.term(child);
            if Some(child) != ignored {
                origin = origin.max(part);
            }
        });
        origin
    }

    fn is_chooser(&self, mut function: Term) -> bool {
        loop {
            match self.program[self.program.skip_erased(function)] {
                TermKind::Apply { function: head, .. } => function = head,
                TermKind::Var(var) => return self.choosers.contains(var),
                _ => return false,
            }
        }
    }
}
