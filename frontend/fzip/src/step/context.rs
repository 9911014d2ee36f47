//! Values, results and evaluation contexts: Montagu and Rémy's Figs. 3 and 6.
//!
//! A *result* is a value under some definitions, each a `witness` or an `axiom`. It cannot be
//! substituted, since that would repeat them. Where the paper leaves the order of evaluation open,
//! it is Core's: from left to right, and also under `fun [a]`.

use sheer_core::{Term, TermKind};
use sheer_source::with_stack;

use super::Reduction;
use crate::inspect::{children, only_collects};

/// The next redex.
pub struct Focus {
    /// The terms from the whole program down to it.
    pub path: Vec<Term>,
    /// The first of its operands that is not a value, which is then a result.
    pub result: Option<Term>,
}

impl Focus {
    pub fn redex(&self) -> Term {
        self.path[self.path.len() - 1]
    }
}

enum Status {
    Value,
    Result,
    Reducible,
}

impl Reduction {
    pub(super) fn focus(&self) -> Option<Focus> {
        let mut focus = Focus {
            path: Vec::new(),
            result: None,
        };
        matches!(
            self.search(self.program.body, &mut focus),
            Status::Reducible
        )
        .then_some(focus)
    }

    fn search(&self, term: Term, focus: &mut Focus) -> Status {
        focus.path.push(term);
        let mut result = None;
        for operand in self.operands(term) {
            match with_stack(|| self.search(operand, focus)) {
                Status::Value => continue,
                Status::Result => result = Some(operand),
                Status::Reducible => return Status::Reducible,
            }
            break;
        }
        let status = match (&self.program[term], result) {
            (TermKind::Witness { .. } | TermKind::Axiom { .. }, _) => Status::Result,
            (TermKind::Exists { .. }, Some(body)) if self.definitions(body).len() == 1 => {
                Status::Value
            }
            (_, None) if self.is_value(term) => Status::Value,
            _ => {
                focus.result = result;
                return Status::Reducible;
            }
        };
        focus.path.pop();
        status
    }

    /// The subterms that are evaluated before a term itself.
    fn operands(&self, term: Term) -> Vec<Term> {
        use TermKind::*;
        let mut operands = children(&self.program, term);
        match self.program[term] {
            Fun { .. } | LetRec { .. } | Join { .. } => operands.clear(),
            Let { .. } | Unpack { .. } | If { .. } | Match { .. } | Switch { .. } => {
                operands.truncate(1)
            }
            _ => {}
        }
        operands
    }

    /// Whether a term whose operands are values is one too.
    fn is_value(&self, term: Term) -> bool {
        use TermKind::*;
        match self.program[term] {
            Literal(_) | Primitive(_) | Constructor { .. } | Record(_) => true,
            Fun { .. } | TypeFun { .. } | Pack { .. } | Roll { .. } => true,
            Apply { .. } | TypeApply { .. } => only_collects(&self.program, term),
            Annotate { .. } | Cast { .. } => self.simplification(term).is_none(),
            _ => false,
        }
    }
}
