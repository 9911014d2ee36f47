//! `Functor`, `Foldable` and `Traversable`, whose methods follow the types of the fields.

use sheer_source::with_stack;

use super::{Stock, underivable};
use crate::declare::InstanceInfo;
use crate::resolved::{Binder, Builder, Clause, Expr};
use crate::symbols::{Flavour, Global, TyCon};
use crate::types::{Node, Quantifier, Ty, Types};
use crate::{Context, Outcome};

/// Whether a part of a type is given out or taken in. Each function's parameter turns it round.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Variance {
    Covariant,
    Contravariant,
}

impl Variance {
    fn opposite(self) -> Variance {
        match self {
            Variance::Covariant => Variance::Contravariant,
            Variance::Contravariant => Variance::Covariant,
        }
    }
}

/// `fmap`, `foldr` or `traverse`, as the class of the instance asks.
pub fn method<'a>(
    context: Context<'a>,
    types: &mut Types<'a>,
    instance: InstanceInfo<'a>,
    tycon: TyCon,
) -> Outcome<Expr<'a>> {
    let stock = Stock::of(context.symbols, instance.class).expect("it has been checked");
    let why = match stock {
        Stock::Functor => {
            "takes its last parameter as an input, or has it before a type's last argument"
        }
        _ => "has its last parameter in a function, or before a type's last argument",
    };
    let (build, mut clauses) = (context.builder(instance.span), Vec::new());
    for info in context.declarations[tycon].constructors {
        let function = build.fresh(" f");
        let mut visitor = Visitor {
            build,
            types,
            stock,
            element: *info.results.last().expect("a functor has a parameter"),
            function,
        };
        let mut clause = (visitor.constructor(info.global, info.fields, Variance::Covariant))
            .ok_or_else(|| {
                underivable(context.symbols, instance.class, tycon, why, instance.span)
            })?;
        // The method takes its function first, and its container last.
        let mut patterns = [clause.patterns, &[build.bind(function)]].concat();
        patterns.reverse();
        clause.patterns = build.slice(&patterns);
        clauses.push(clause);
    }
    Ok(build.function("a derived traversal", &clauses))
}

/// Writes what does to each part of a value that which `function` does to an `element`.
struct Visitor<'t, 'a> {
    build: Builder<'a, 'a>,
    types: &'t mut Types<'a>,
    stock: Stock,
    element: Ty,
    function: Binder<'a>,
}

impl<'a> Visitor<'_, 'a> {
    /// The clause that takes a value with this constructor, and then for a fold the rest.
    fn constructor(
        &mut self,
        constructor: Global,
        fields: &[Ty],
        variance: Variance,
    ) -> Option<Clause<'a>> {
        let (build, mut visits) = (self.build, Vec::new());
        let parts = build.several_fresh(" a", fields.len());
        for (&ty, &part) in fields.iter().zip(&parts) {
            visits.push(build.apply(self.visit(ty, variance)?, &[build.variable(part)]));
        }
        let mut patterns = vec![build.deconstruct(constructor, &build.bind_all(&parts))];
        let body = match self.stock {
            Stock::Functor => build.construct(constructor, &visits),
            Stock::Foldable => {
                let rest = build.fresh(" z");
                patterns.push(build.bind(rest));
                let before = |rest, visit| build.apply(visit, &[rest]);
                visits.into_iter().rfold(build.variable(rest), before)
            }
            _ => {
                let start = build.call("pure", &[build.global(constructor)]);
                (visits.into_iter()).fold(start, |done, visit| build.call("<*>", &[done, visit]))
            }
        };
        Some(build.clause(&patterns, body))
    }

    /// The function for a part of type `ty`, which works in reverse if that part is taken in.
    fn visit(&mut self, ty: Ty, variance: Variance) -> Option<Expr<'a>> {
        if ty == self.element {
            return (variance == Variance::Covariant).then(|| self.build.variable(self.function));
        }
        match self.types.mentions(ty, self.element) {
            true => with_stack(|| self.enter(ty, variance)),
            false => Some(self.skip()),
        }
    }

    fn skip(&self) -> Expr<'a> {
        let build = self.build;
        match self.stock {
            Stock::Functor => build.call("id", &[]),
            Stock::Foldable => {
                let params = build.several_fresh(" z", 2);
                build.lambda(&params, build.variable(params[1]))
            }
            _ => build.call("pure", &[]),
        }
    }

    fn enter(&mut self, ty: Ty, variance: Variance) -> Option<Expr<'a>> {
        let (build, is_functor) = (self.build, self.stock == Stock::Functor);
        if let Some((param, result)) = self.types.arrow(ty) {
            let (before, after) = (
                self.visit(param, variance.opposite())?,
                self.visit(result, variance)?,
            );
            let [g, x] = [" g", " x"].map(|name| build.fresh(name));
            let call = build.apply(
                build.variable(g),
                &[build.apply(before, &[build.variable(x)])],
            );
            return is_functor.then(|| build.lambda(&[g, x], build.apply(after, &[call])));
        }
        if self
            .types
            .head(ty)
            .is_some_and(|head| build.symbols[head].flavour == Flavour::Tuple)
        {
            let parts = self.types.spine(ty).1;
            let tuple = build.symbols.tuple_constructor(parts.len());
            return Some(build.function("lambda", &[self.constructor(tuple, &parts, variance)?]));
        }
        match self.types.node(ty) {
            Node::Apply(container, inside) if !self.types.mentions(container, self.element) => {
                let whole = build.call(
                    self.stock.principal_method(),
                    &[self.visit(inside, variance)?],
                );
                Some(match self.stock {
                    Stock::Foldable => build.call("flip", &[whole]),
                    _ => whole,
                })
            }
            Node::Quantified(scheme) if scheme.quantifier == Quantifier::Forall && is_functor => {
                self.visit(scheme.body, variance)
            }
            _ => None,
        }
    }
}
