//! `let` and `where`. A block is split into the smallest groups that depend on each other, each
//! in the scope of those before it.

use sheer_source::with_stack;

use super::expression::Elaborated;
use super::generalise::Binder;
use crate::checker::Checker;
use crate::declare::signatures::is_explicit;
use crate::declare::values::{fixities, lacks_binding};
use crate::syntax::ast::{Binding, Decl, Type};
use crate::typed::{Local, Term, TermRef};
use crate::{Outcome, graph};

type Signed<'a> = (Binding<'a>, Option<Type<'a>>);

impl<'a> Checker<'a> {
    /// Rule LET.
    pub(super) fn bindings(
        &mut self,
        decls: &[Decl<'a>],
        body: impl FnOnce(&mut Self) -> Elaborated<'a>,
    ) -> Elaborated<'a> {
        if decls.is_empty() {
            return body(self);
        }
        let values = self.sort_values(decls)?;
        let fixities: Vec<_> = decls.iter().flat_map(fixities).collect();
        let bindings: Vec<_> = values.bindings.iter().map(|signed| signed.0).collect();
        if let Some(stray) = fixities
            .iter()
            .find(|f| bindings.iter().all(|b| b.name.name != f.0.name))
        {
            return Err(lacks_binding("fixity declaration", stray.0));
        }
        let (uses, mut entered) = (self.uses(&bindings), Vec::new());
        for component in graph::components(&uses) {
            let members: Vec<_> = component
                .members
                .iter()
                .map(|&at| values.bindings[at])
                .collect();
            let outside = self.enter();
            let locals = self.bind_locals(&members)?;
            for (name, fixity) in &fixities {
                let own = locals
                    .iter()
                    .find(|&&local| self.locals[local].name == name.name);
                own.into_iter()
                    .for_each(|&local| self.locals[local].fixity = *fixity);
            }
            let terms = self.define_locals(&members, &locals)?;
            let group: Vec<_> = locals.into_iter().zip(terms).collect();
            let group = self.slice(&group);
            for &(local, term) in group {
                match component.is_recursive {
                    true => self.locals[local].recursion = group,
                    false => self.locals[local].definition = Some(term),
                }
            }
            entered.push((outside, group, component.is_recursive));
        }
        let forced = values
            .forced
            .iter()
            .filter_map(|name| self.values.get(name.name));
        let forced: Vec<_> = forced.collect();
        let mut term = with_stack(|| body(self))?;
        for local in forced.into_iter().rev() {
            let value = self.use_local(local).0;
            term = self.term(Term::Seq(value, term));
        }
        for (outside, group, is_recursive) in entered.into_iter().rev() {
            let body = self.close(outside, term);
            term = self.term(match is_recursive {
                true => Term::LetRec(group, body),
                false => Term::Let(group[0].0, group[0].1, body),
            });
        }
        Ok(term)
    }

    fn bind_locals(&mut self, members: &[Signed<'a>]) -> Outcome<Vec<Local>> {
        let bind = |&(binding, signature): &Signed<'a>| {
            let ty = match signature {
                Some(written) => self.signature_type(written)?,
                None => self.unknown(),
            };
            Ok(self.bind_local(binding.name, ty))
        };
        members.iter().map(bind).collect()
    }

    /// The right sides of one group. Their types belong outside the scope that binds them.
    fn define_locals(
        &mut self,
        members: &[Signed<'a>],
        locals: &[Local],
    ) -> Outcome<Vec<TermRef<'a>>> {
        let mut terms: Vec<TermRef<'a>> = vec![&Term::Decline; members.len()];
        let unsigned: Vec<_> = (0..members.len())
            .filter(|&at| members[at].1.is_none())
            .collect();
        let bindings: Vec<_> = unsigned.iter().map(|&at| members[at].0).collect();
        let uses = match bindings.len() {
            1 => vec![Vec::new()],
            _ => self.uses(&bindings),
        };
        for component in graph::components(&uses) {
            let places = component.members.iter().map(|&index| unsigned[index]);
            let group: Vec<_> = places
                .clone()
                .map(|at| (Binder::Local(locals[at]), members[at].0))
                .collect();
            let inferred = self.infer_group(&group, self.level() - 1)?;
            places.zip(inferred).for_each(|(at, term)| terms[at] = term);
        }
        for (at, &(binding, signature)) in members.iter().enumerate() {
            if let Some(written) = signature {
                let ty = self.locals[locals[at]].ty;
                terms[at] = self.check_signed(binding.value, ty, is_explicit(written))?;
            }
        }
        Ok(terms)
    }
}
