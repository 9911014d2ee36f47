//! The contexts of the instances that deriving clauses ask for (Haskell 2010, chapter 11).

use rustc_hash::FxHashSet;

use super::{Body, Declarations, Declarer, Instance, InstanceInfo, Lookup, Viewpoint};
use crate::derive::Stock;
use crate::symbols::{Flavour, TyCon};
use crate::types::{Node, Quantifier, Ty};
use crate::{Outcome, error};

/// How many constraints one derived context may pass through before it is taken to be endless.
const REDUCTION_LIMIT: usize = 100_000;

/// The same for the size of one constraint, which may grow without end under a variable.
const SIZE_LIMIT: usize = 16;

impl<'a> Declarer<'a> {
    /// The contexts are the least that satisfy every need, and are found by iteration.
    pub(super) fn infer_contexts(&mut self, derived: &[Instance]) -> Outcome<()> {
        let needs: Vec<_> = derived.iter().map(|&one| self.needs(one)).collect();
        loop {
            let mut has_grown = false;
            for (&instance, needs) in derived.iter().zip(&needs) {
                let context = self.reduce(instance, needs)?;
                has_grown |= context.len() > self.table[instance].context.len();
                self.table.instances.all[instance].context = self.slice(&context);
            }
            if !has_grown {
                return Ok(());
            }
        }
    }

    /// The constraints that the methods of a derived instance need.
    fn needs(&mut self, instance: Instance) -> Vec<Ty> {
        let InstanceInfo {
            class, head, body, ..
        } = self.table[instance];
        let Node::Apply(partial, ty) = self.types.node(head) else {
            unreachable!("a derived instance is of a type");
        };
        let members = match (body, Stock::of(self.symbols, class), self.types.head(ty)) {
            (Body::Coerced(representation), ..) => vec![representation],
            (Body::Stock, Some(stock), Some(tycon)) => self.constrained_types(tycon, stock),
            _ => return self.needs_of_defaults(head),
        };
        members
            .into_iter()
            .map(|one| self.types.apply(partial, &[one]))
            .collect()
    }

    /// The superclasses of a constraint, and what its default signatures ask of its arguments.
    fn needs_of_defaults(&mut self, head: Ty) -> Vec<Ty> {
        let (class, arguments) = self.types.split_constraint(head);
        let (info, mut needs) = (
            &self.table[class],
            self.table.superclasses_of(&mut self.types, head),
        );
        for ty in info.methods.iter().filter_map(|method| method.default_type) {
            let Some(scheme) = self.types.scheme(Quantifier::Forall, ty) else {
                continue;
            };
            let own = self.types.vars(scheme.vars);
            for &constraint in scheme.context {
                if !own.iter().any(|&var| self.types.mentions(constraint, var)) {
                    needs.push(self.types.substitute(constraint, info.params, &arguments));
                }
            }
        }
        needs
    }

    /// The types that must be in a class for `tycon` to derive it.
    fn constrained_types(&mut self, tycon: TyCon, stock: Stock) -> Vec<Ty> {
        let params = self.types.vars(self.table[tycon].params);
        let fields = |info| Declarations::fields_at(&mut self.types, info, &params);
        let types = self.table[tycon]
            .constructors
            .iter()
            .flat_map(fields)
            .collect();
        match stock.is_functorial() {
            true => self.containers(types, params[params.len() - 1]),
            false => types,
        }
    }

    /// The type constructors under which `element` stands in some types.
    fn containers(&mut self, mut pending: Vec<Ty>, element: Ty) -> Vec<Ty> {
        let mut found = Vec::new();
        let is_transparent =
            |head: TyCon| head == TyCon::ARROW || self.symbols[head].flavour == Flavour::Tuple;
        while let Some(ty) = pending.pop() {
            match self.types.node(ty) {
                Node::Quantified(scheme) => pending.push(scheme.body),
                _ if !self.types.mentions(ty, element) => {}
                _ if self.types.head(ty).is_some_and(is_transparent) => {
                    pending.extend(self.types.spine(ty).1);
                }
                Node::Apply(container, inside) => {
                    found.push(container);
                    pending.push(inside);
                }
                _ => {}
            }
        }
        found
    }

    /// What is left of `needs` once the instances, as they stand, have been applied.
    fn reduce(&mut self, instance: Instance, needs: &[Ty]) -> Outcome<Vec<Ty>> {
        let InstanceInfo {
            class,
            span,
            module,
            context,
            ..
        } = self.table[instance];
        let (mut context, mut seen) = (context.to_vec(), FxHashSet::default());
        let mut pending: Vec<_> = needs.iter().rev().copied().collect();
        let viewpoint = Viewpoint {
            symbols: self.symbols,
            module,
            level: 0,
        };
        while let Some(constraint) = pending.pop() {
            if !seen.insert(constraint) || context.contains(&constraint) {
                continue;
            }
            let (needed, arguments) = self.types.split_constraint(constraint);
            let head = arguments.last().map(|&ty| self.types.spine(ty).0);
            let is_of_variable = head.is_some_and(|ty| matches!(self.types.node(ty), Node::Var(_)))
                && self.types.size(constraint) < SIZE_LIMIT;
            match self
                .table
                .instances
                .lookup(&mut self.types, constraint, viewpoint)
            {
                _ if is_of_variable || needed == TyCon::EQUAL => context.push(constraint),
                _ if needed == self.symbols.library_type("Typeable") => {}
                Lookup::Found(found, values) if seen.len() < REDUCTION_LIMIT => {
                    let info = &self.table[found];
                    pending.extend(self.types.substitute_all(info.context, info.vars, &values));
                }
                _ => {
                    let (name, needed) = (
                        self.symbols[class].name.name,
                        self.printer().show(constraint),
                    );
                    let title = format!(
                        "deriving `{name}` needs an instance `{needed}`, and there is none"
                    );
                    return Err(error(title, span));
                }
            }
        }
        Ok(context)
    }
}
