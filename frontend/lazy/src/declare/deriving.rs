//! Which instances can be derived, and with what contexts (Haskell 2010, chapter 11).

use rustc_hash::FxHashSet;
use sheer_source::Span;

use super::{Declarer, Instance, InstanceInfo, Lookup};
use crate::derive::{Stock, underivable};
use crate::resolved::{Data, Type, TypeKind};
use crate::symbols::{Flavour, Module, TyCon};
use crate::types::{Kind, Node, Ty};
use crate::{Outcome, error, unsupported};

/// How many constraints one derived context may pass through before it is taken to be endless.
const REDUCTION_LIMIT: usize = 100_000;

impl<'a> Declarer<'a> {
    /// The contexts are the least that satisfy every field, and are found by iteration.
    pub(super) fn deriving_clauses(&mut self, module: Module, all: &[Data<'a>]) -> Outcome<()> {
        let mut derived = Vec::new();
        for data in all {
            for &class in data.deriving {
                derived.push(self.derived_instance(module, data.head.tycon, class)?);
            }
        }
        loop {
            let mut has_grown = false;
            for (instance, needs) in &derived {
                let context = self.reduce(*instance, needs)?;
                has_grown |= context.len() > self.table[*instance].context.len();
                self.table.instances.all[*instance].context = self.slice(&context);
            }
            if !has_grown {
                return Ok(());
            }
        }
    }

    /// The instance, as yet without a context, and the constraints that its fields need.
    fn derived_instance(
        &mut self,
        module: Module,
        tycon: TyCon,
        written: Type<'a>,
    ) -> Outcome<(Instance, Vec<Ty>)> {
        let (TypeKind::Constructor(class), span) = (*written.kind, written.span) else {
            return Err(error("expected the name of a class", written.span));
        };
        let (stock, mut vars) = (self.stock(class, tycon, span)?, self.table[tycon].params);
        let refuse = |why| underivable(self.symbols, class, tycon, why, span);
        if stock.is_functorial() {
            vars = match vars.split_last() {
                Some((&last, rest))
                    if self.types.kinds.unify(self.types[last].kind, Kind::TYPE) =>
                {
                    rest
                }
                _ => return Err(refuse("has no last parameter of kind `Type`")),
            };
        }
        if !self.table[tycon]
            .constructors
            .iter()
            .all(|one| one.is_vanilla())
        {
            let refusal = refuse("has a constructor that hides or refines a type");
            return Err(refusal.with_hint("write a `deriving instance` declaration"));
        }
        let params = self.types.vars(vars);
        let ty = self.types.con(tycon, &params);
        let head = self.types.con(class, &[ty]);
        let instance = self.add_instance(InstanceInfo {
            class,
            vars,
            binders: &[],
            context: &[],
            head,
            span,
            module,
            methods: None,
            needs_check: stock.is_functorial(),
        })?;
        self.require_derivable(instance)?;
        let needed = self.constrained_types(tycon, stock).into_iter();
        Ok((
            instance,
            needed.map(|ty| self.types.con(class, &[ty])).collect(),
        ))
    }

    fn stock(&self, class: TyCon, tycon: TyCon, span: Span) -> Outcome<Stock> {
        Stock::of(self.symbols, class).ok_or_else(|| {
            let refusal = match self.symbols[tycon].flavour {
                Flavour::Newtype => {
                    unsupported("instances derived from a newtype's contents", span)
                }
                _ => error(
                    format!("`{}` cannot be derived", self.symbols[class].name.name),
                    span,
                ),
            };
            let names = Stock::ALL.map(|stock| stock.0).join(", ");
            refusal.with_note(format!("these classes can be derived: {names}"))
        })
    }

    pub(super) fn require_derivable(&mut self, instance: Instance) -> Outcome<()> {
        let InstanceInfo {
            class, head, span, ..
        } = self.table[instance];
        let ty = self.types.argument(head);
        let Some(tycon) = self.types.head(ty) else {
            let title = "only the instance of a data type can be derived";
            return Err(error(title, span));
        };
        let constructors = &self.symbols[tycon].constructors;
        let is_enumeration =
            !constructors.is_empty() && constructors.iter().all(|one| one.arity() == 0);
        let why = match self.stock(class, tycon, span)? {
            _ if self.symbols[tycon].name.span == Span::NONE && constructors.is_empty() => {
                "is built in"
            }
            Stock::Enum if !is_enumeration => "is not an enumeration",
            Stock::Bounded | Stock::Ix if !is_enumeration && constructors.len() != 1 => {
                "is not an enumeration, and has not just one constructor"
            }
            _ => return Ok(()),
        };
        Err(underivable(self.symbols, class, tycon, why, span))
    }

    /// The types that must be in a class for `tycon` to derive it.
    fn constrained_types(&mut self, tycon: TyCon, stock: Stock) -> Vec<Ty> {
        let (params, mut types) = (self.types.vars(self.table[tycon].params), Vec::new());
        for info in self.table[tycon].constructors {
            let values: Vec<_> = info
                .universals
                .iter()
                .flatten()
                .map(|&at| params[at])
                .collect();
            types.extend(self.types.substitute_all(info.fields, info.vars, &values));
        }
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
        let (mut context, mut seen) = (self.table[instance].context.to_vec(), FxHashSet::default());
        let mut pending: Vec<_> = needs.iter().rev().copied().collect();
        while let Some(constraint) = pending.pop() {
            if !seen.insert(constraint) || context.contains(&constraint) {
                continue;
            }
            let ty = self.types.argument(constraint);
            match self.table.instances.lookup(&mut self.types, constraint) {
                _ if matches!(self.types.node(ty), Node::Var(_)) => context.push(constraint),
                Lookup::Found(found, values) if seen.len() < REDUCTION_LIMIT => {
                    let info = &self.table[found];
                    pending.extend(self.types.substitute_all(info.context, info.vars, &values));
                }
                _ => {
                    let InstanceInfo { class, span, .. } = self.table[instance];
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
