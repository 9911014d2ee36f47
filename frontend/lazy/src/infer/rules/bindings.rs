//! `let` and `where`. Each group of a block is in the scope of those before it.

use sheer_source::with_stack;

use super::{Checker, Elaborated, Member};
use crate::Outcome;
use crate::resolved::{Binder, BindingGroup, Block};
use crate::typed::{Local, Term, TermRef};

impl<'a> Checker<'a> {
    /// Rule LET.
    pub(super) fn block(
        &mut self,
        block: Block<'a>,
        body: impl FnOnce(&mut Self) -> Elaborated<'a>,
    ) -> Elaborated<'a> {
        let mut entered = Vec::new();
        for group in block.groups {
            let (outside, bindings) = (self.enter(), self.group(group)?);
            for &(local, term) in bindings {
                match group.is_recursive {
                    true => self.tables.locals[local].recursion = bindings,
                    false => self.tables.locals[local].definition = Some(term),
                }
            }
            entered.push((outside, bindings, group.is_recursive));
        }
        let mut term = with_stack(|| body(self))?;
        for &variable in block.forced.iter().rev() {
            let value = self.use_variable(variable).0;
            term = self.terms.term(Term::Seq(value, term));
        }
        for (outside, bindings, is_recursive) in entered.into_iter().rev() {
            let body = self.close(outside, term);
            term = self.terms.term(match is_recursive {
                true => Term::LetRec(bindings, body),
                false => Term::Let(bindings[0].0, bindings[0].1, body),
            });
        }
        Ok(term)
    }

    /// Binds the variables of one group. Their types belong outside the scope that binds them.
    fn group(&mut self, group: &BindingGroup<'a>) -> Outcome<&'a [(Local, TermRef<'a>)]> {
        let mut typed: Vec<(Local, TermRef<'a>)> = Vec::new();
        for &(variable, binding) in group.bindings {
            let ty = match binding.signature {
                Some(signature) => self.kinds().signature(signature)?,
                None => self.fresh_meta(),
            };
            let name = binding.name;
            typed.push((
                self.bind_local(Binder { variable, name }, ty),
                &Term::FallThrough,
            ));
        }
        for places in group.unsigned {
            let member = |&at: &usize| (Member::Local(typed[at].0), group.bindings[at].1);
            let members: Vec<_> = places.iter().map(member).collect();
            let terms = self.infer_group(&members, self.level() - 1)?;
            places
                .iter()
                .zip(terms)
                .for_each(|(&at, term)| typed[at].1 = term);
        }
        for ((local, term), (_, binding)) in typed.iter_mut().zip(group.bindings) {
            if let Some(signature) = binding.signature {
                let ty = self.tables.locals[*local].ty;
                *term = self.check_signed(binding.value, ty, signature.scoped())?;
            }
        }
        Ok(self.terms.slice(&typed))
    }
}
