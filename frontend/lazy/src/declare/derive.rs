//! Which instances can be derived, and with what contexts (Haskell 2010, chapter 11).

use sheer_source::{Diagnostic, Span};

use super::classes::Search;
use crate::checker::Checker;
use crate::entities::{Instance, Module, Sort, TyCon};
use crate::syntax::ast::{Data, Type, TypeKind};
use crate::types::{Kind, Node, Ty};
use crate::{Outcome, error, unsupported};

const FIRST_ORDER: &[&str] = &["Eq", "Ord", "Show", "Read", "Enum", "Bounded", "Ix"];
const CONTAINERS: &[&str] = &["Functor", "Foldable", "Traversable"];

/// How many constraints one derived context may pass through before it is taken to be endless.
const REDUCTION_LIMIT: usize = 100_000;

impl<'a> Checker<'a> {
    /// The contexts are the least that satisfy every field, and are found by iteration.
    pub(super) fn derive_all(&mut self, all: &[(TyCon, &Data<'a>)]) -> Outcome<()> {
        let mut derived = Vec::new();
        for &(tycon, data) in all {
            for &class in data.deriving {
                let instance = self.declare_derived(tycon, class)?;
                derived.push((instance, self.needs(instance, tycon)));
            }
        }
        loop {
            let mut has_grown = false;
            for (instance, needs) in &derived {
                let context = self.reduce(*instance, needs)?;
                has_grown |= context.len() > self.instances[*instance].context.len();
                self.instances[*instance].context = self.slice(&context);
            }
            if !has_grown {
                return Ok(());
            }
        }
    }

    fn declare_derived(&mut self, tycon: TyCon, written: Type<'a>) -> Outcome<Instance> {
        let span = written.span;
        let TypeKind::Constructor(path) = *written.kind else {
            return Err(error("expected the name of a class", span));
        };
        let (class, mut vars) = (self.lookup_type(path, span)?, self.tycons[tycon].params);
        self.require_stock(class, tycon, span)?;
        if self.is_container(class) {
            match vars.split_last() {
                Some((&last, rest))
                    if self.types.kinds.unify(self.types[last].kind, Kind::TYPE) =>
                {
                    vars = rest;
                }
                _ => {
                    return Err(self.underivable(
                        class,
                        tycon,
                        "has no last parameter of kind `Type`",
                        span,
                    ));
                }
            }
        }
        if !self.tycons[tycon]
            .constructors
            .iter()
            .all(|one| one.is_plain())
        {
            let why = "has a constructor that hides or refines a type";
            let refusal = self.underivable(class, tycon, why, span);
            return Err(refusal.with_hint("write a `deriving instance` declaration"));
        }
        let params = self.types.vars(vars);
        let ty = self.types.con(tycon, &params);
        let instance = self.add_instance(class, vars, ty, span)?;
        self.instances[instance].needs_check = self.is_container(class);
        self.require_derivable(instance).map(|()| instance)
    }

    fn is_container(&self, class: TyCon) -> bool {
        CONTAINERS.contains(&self.tycons[class].name.name)
    }

    fn require_stock(&self, class: TyCon, tycon: TyCon, span: Span) -> Outcome<()> {
        let (info, stock) = (&self.tycons[class], [FIRST_ORDER, CONTAINERS].concat());
        if info.module == Module::BASE && stock.contains(&info.name.name) {
            return Ok(());
        }
        let refusal = match self.tycons[tycon].sort {
            Sort::Newtype => unsupported("instances derived from a newtype's contents", span),
            _ => error(format!("`{}` cannot be derived", info.name.name), span),
        };
        Err(refusal.with_note(format!(
            "these classes can be derived: {}",
            stock.join(", ")
        )))
    }

    pub(super) fn require_derivable(&mut self, instance: Instance) -> Outcome<()> {
        let info = &self.instances[instance];
        let (class, span) = (info.class, info.span);
        let Some(tycon) = self.types.head(info.ty) else {
            return Err(error(
                "only the instance of a data type can be derived",
                span,
            ));
        };
        self.require_stock(class, tycon, span)?;
        let constructors = &self.tycons[tycon].constructors;
        let is_enumeration =
            !constructors.is_empty() && constructors.iter().all(|one| one.fields.is_empty());
        let why = match self.tycons[class].name.name {
            _ if self.tycons[tycon].name.span == Span::NONE && constructors.is_empty() => {
                "is built in"
            }
            "Enum" if !is_enumeration => "is not an enumeration",
            "Bounded" | "Ix" if !is_enumeration && constructors.len() != 1 => {
                "is not an enumeration, and has not just one constructor"
            }
            _ => return Ok(()),
        };
        Err(self.underivable(class, tycon, why, span))
    }

    pub(super) fn underivable(
        &self,
        class: TyCon,
        tycon: TyCon,
        why: &str,
        span: Span,
    ) -> Diagnostic {
        let (class, name) = (self.tycons[class].name.name, self.tycons[tycon].name.name);
        error(
            format!("`{class}` cannot be derived, because `{name}` {why}"),
            span,
        )
    }

    /// The constraints that the fields of `tycon` put on a derived instance.
    fn needs(&mut self, instance: Instance, tycon: TyCon) -> Vec<Ty> {
        let (class, params) = (self.instances[instance].class, self.tycons[tycon].params);
        let (params, mut types) = (self.types.vars(params), Vec::new());
        for info in self.tycons[tycon].constructors.clone() {
            let values: Vec<_> = info.places.iter().flatten().map(|&at| params[at]).collect();
            types.extend(self.types.substitute_all(info.fields, info.vars, &values));
        }
        if self.is_container(class) {
            types = self.containers(types, params[params.len() - 1]);
        }
        types
            .iter()
            .map(|&ty| self.types.con(class, &[ty]))
            .collect()
    }

    /// The type constructors under which `element` stands in some types.
    fn containers(&mut self, mut pending: Vec<Ty>, element: Ty) -> Vec<Ty> {
        let mut found = Vec::new();
        while let Some(ty) = pending.pop() {
            if let Node::Quantified(scheme) = self.types.node(ty) {
                pending.push(scheme.body);
            } else if let (true, Node::Apply(container, inside)) =
                (self.types.mentions(ty, element), self.types.node(ty))
            {
                match self
                    .types
                    .head(ty)
                    .map(|head| (head, self.tycons[head].sort))
                {
                    Some((TyCon::ARROW, _) | (_, Sort::Tuple)) => {
                        pending.extend(self.types.spine(ty).1)
                    }
                    _ => {
                        found.push(container);
                        pending.push(inside);
                    }
                }
            }
        }
        found
    }

    /// What is left of `needs` once the instances, as they stand, have been applied.
    fn reduce(&mut self, instance: Instance, needs: &[Ty]) -> Outcome<Vec<Ty>> {
        let mut context = self.instances[instance].context.to_vec();
        let mut seen = rustc_hash::FxHashSet::default();
        let mut pending: Vec<_> = needs.iter().rev().copied().collect();
        while let Some(constraint) = pending.pop() {
            if !seen.insert(constraint) || context.contains(&constraint) {
                continue;
            }
            let (class, ty) = self.split_constraint(constraint);
            match self.search(class, ty) {
                _ if matches!(self.types.node(ty), Node::Var(_)) => context.push(constraint),
                Search::Found(found, values) if seen.len() < REDUCTION_LIMIT => {
                    let info = &self.instances[found];
                    pending.extend(self.types.substitute_all(info.context, info.vars, &values));
                }
                _ => {
                    let info = &self.instances[instance];
                    let (name, span) = (self.tycons[info.class].name.name, info.span);
                    let needed = self.show(constraint);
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
