//! Which instances can be derived, and by which strategy.

use sheer_source::Span;

use super::{Body, Declarer, Instance, InstanceInfo};
use crate::derive::{Stock, underivable};
use crate::resolved::{Deriving, Module, Type};
use crate::symbols::{Flavour, TyCon};
use crate::syntax::ast::Strategy;
use crate::types::{Kind, KindNode, Ty, TyVar};
use crate::{Outcome, error};

impl<'a> Declarer<'a> {
    pub(super) fn deriving_clauses(&mut self, module: &Module<'a>) -> Outcome<()> {
        let mut derived = Vec::new();
        for data in &module.data {
            for &clause in data.deriving {
                derived.push(self.derived_instance(module, data.head.tycon, clause)?);
            }
        }
        self.infer_contexts(&derived)
    }

    /// The instance, as yet without a context.
    fn derived_instance(
        &mut self,
        module: &Module<'a>,
        tycon: TyCon,
        clause: Deriving<'a>,
    ) -> Outcome<Instance> {
        let (kind, span) = (self.types.kinds.fresh_meta(), clause.class.span);
        let class_kind = self.types.kinds.function(&[kind], Kind::CONSTRAINT);
        let own = self.kinds().bind(clause.binders)?;
        let partial = self.kinds().check(clause.class, class_kind)?;
        let Some(class) = self
            .types
            .head(partial)
            .filter(|&one| one != TyCon::CONJUNCTION)
        else {
            return Err(error("expected the name of a class", span));
        };
        let refuse = |why| underivable(self.symbols, class, tycon, why, span);
        let Some(params) = self.params_at_kind(tycon, kind) else {
            return Err(refuse("has no last parameter of kind `Type`"));
        };
        let arguments = self.types.vars(params);
        let ty = self.types.con(tycon, &arguments);
        let head = self.types.apply(partial, &[ty]);
        let body = self.derived_body(module, clause.strategy, head, span)?;
        let is_stock = matches!(body, Body::Stock);
        if is_stock
            && !self.table[tycon]
                .constructors
                .iter()
                .all(|one| one.is_vanilla())
        {
            let refusal = refuse("has a constructor that hides or refines a type");
            return Err(refusal.with_hint("write a `deriving instance` declaration"));
        }
        self.add_instance(InstanceInfo {
            class,
            vars: self.slice(&[params, &own].concat()),
            binders: &[],
            context: &[],
            head,
            span,
            module: module.id,
            body,
            needs_check: is_stock && params.len() < self.table[tycon].params.len(),
        })
    }

    /// The parameters that `tycon` must be given to have that kind.
    fn params_at_kind(&mut self, tycon: TyCon, mut kind: Kind) -> Option<&'a [TyVar]> {
        let (params, mut missing) = (self.table[tycon].params, Vec::new());
        while let KindNode::Arrow(param, rest) = self.types.kinds.node(kind) {
            missing.push(param);
            kind = rest;
        }
        let (given, rest) = params.split_at(params.len().checked_sub(missing.len())?);
        let fits =
            |(&param, kind): (&TyVar, Kind)| self.types.kinds.unify(self.types[param].kind, kind);
        rest.iter().zip(missing).all(fits).then_some(given)
    }

    /// Where the methods of the derived instance for `head` come from.
    pub(super) fn derived_body(
        &mut self,
        module: &Module<'a>,
        strategy: Strategy<Type<'a>>,
        head: Ty,
        span: Span,
    ) -> Outcome<Body<'a>> {
        let (class, arguments) = self.types.split_constraint(head);
        let (Some(&ty), Some(tycon)) = (arguments.last(), self.types.last_head(head)) else {
            return Err(error(
                "only the instance of a data type can be derived",
                span,
            ));
        };
        let (stock, is_newtype) = (
            Stock::of(self.symbols, class),
            self.symbols[tycon].flavour == Flavour::Newtype,
        );
        let strategy = match (strategy, stock) {
            _ if class == self.symbols.library_type("Typeable") => Strategy::Anyclass,
            (Strategy::Unnamed, None) if module.derives_any_class => Strategy::Anyclass,
            (Strategy::Unnamed, None | Some(Stock::Enum)) if is_newtype => Strategy::Newtype,
            _ => strategy,
        };
        let why = match (strategy, stock) {
            (Strategy::Anyclass, _) => return Ok(Body::Written(&[])),
            (Strategy::Via(via), _) => {
                let kind = self.types.kind_of(ty);
                return self.kinds().check(via, kind).map(Body::Coerced);
            }
            (Strategy::Newtype, _) => match self.table.unwrapped(self.symbols, &mut self.types, ty)
            {
                Some(representation) => return Ok(Body::Coerced(representation)),
                None if is_newtype => "holds a type that does not end in its last parameters",
                None => "is not a newtype",
            },
            (_, Some(stock)) => match self.obstacle(stock, tycon) {
                Some(why) => why,
                None => return Ok(Body::Stock),
            },
            (_, None) => {
                let title = format!("`{}` cannot be derived", self.symbols[class].name.name);
                let names = Stock::ALL.map(|stock| stock.0).join(", ");
                return Err(
                    error(title, span).with_note(format!("these classes can be derived: {names}"))
                );
            }
        };
        Err(underivable(self.symbols, class, tycon, why, span))
    }

    fn obstacle(&self, stock: Stock, tycon: TyCon) -> Option<&'static str> {
        let constructors = &self.symbols[tycon].constructors;
        let is_enumeration =
            !constructors.is_empty() && constructors.iter().all(|one| one.arity() == 0);
        match stock {
            _ if self.symbols[tycon].name.span == Span::NONE && constructors.is_empty() => {
                Some("is built in")
            }
            Stock::Enum if !is_enumeration => Some("is not an enumeration"),
            Stock::Bounded | Stock::Ix if !is_enumeration && constructors.len() != 1 => {
                Some("is not an enumeration, and has not just one constructor")
            }
            _ => None,
        }
    }
}
