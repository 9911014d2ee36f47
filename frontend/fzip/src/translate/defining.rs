//! Which terms are the paper's `Q`: those that open or witness a variable bound outside them.

use rustc_hash::{FxHashMap, FxHashSet};
use sheer_core::{Program, Term, TermKind, TypeVar};

use crate::inspect::{children, subterms};

pub struct Defining {
    terms: FxHashSet<Term>,
    /// The variables that `open [a]` or `witness` defines. The others have axioms.
    pub witnessed: FxHashSet<TypeVar>,
}

/// The variables that this very term opens or witnesses.
fn own(program: &Program, term: Term) -> &[TypeVar] {
    match &program[term] {
        TermKind::Open { vars, .. } => vars,
        TermKind::Witness { external, .. } => std::slice::from_ref(external),
        _ => &[],
    }
}

impl Defining {
    pub fn of(program: &Program) -> Defining {
        let (terms, mut binders) = (subterms(program, program.body), FxHashMap::default());
        for (place, &term) in terms.iter().enumerate() {
            if let TermKind::New { vars, .. } | TermKind::Exists { vars, .. } = &program[term] {
                binders.extend(vars.iter().map(|&var| (var, place)));
            }
        }
        // For each such term, the place of the outermost binder of what it defines.
        let mut outermost: FxHashMap<Term, usize> = FxHashMap::default();
        for (place, &term) in terms.iter().enumerate().rev() {
            let inner = children(program, term)
                .into_iter()
                .filter_map(|child| outermost.get(&child));
            let binder = own(program, term)
                .iter()
                .map(|var| &binders[var])
                .chain(inner)
                .min();
            if let Some(&binder) = binder.filter(|&&binder| binder < place) {
                outermost.insert(term, binder);
            }
        }
        Defining {
            terms: outermost.into_keys().collect(),
            witnessed: terms
                .iter()
                .flat_map(|&term| own(program, term))
                .copied()
                .collect(),
        }
    }

    pub fn contains(&self, term: Term) -> bool {
        self.terms.contains(&term)
    }
}
