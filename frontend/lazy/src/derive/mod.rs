//! Writes the methods of derived instances, and field selectors, as resolved trees.
//!
//! Inference asks for one method at a time, when the program reaches it, and checks it like any
//! other. `declare/deriving.rs` has decided that the instance may be derived, and its context.

mod coercion;
mod functor;
mod stock;
mod text;

use sheer_source::{Diagnostic, Span};

pub use self::coercion::coerced_method;
use crate::declare::Instance;
use crate::resolved::{Binder, Builder, Expr, Pattern};
use crate::symbols::{ConstructorSymbol, Module, Symbols, TyCon};
use crate::syntax::ast::Ident;
use crate::types::Types;
use crate::{Context, Outcome, error};

/// The classes that can be derived for any data type.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stock {
    Eq,
    Ord,
    Show,
    Read,
    Enum,
    Bounded,
    Ix,
    Functor,
    Foldable,
    Traversable,
}

impl Stock {
    /// Each with its name, and a method that visits every field.
    pub const ALL: [(&str, Stock, &str); 10] = [
        ("Eq", Stock::Eq, "=="),
        ("Ord", Stock::Ord, "compare"),
        ("Show", Stock::Show, "showsPrec"),
        ("Read", Stock::Read, "readsPrec"),
        ("Enum", Stock::Enum, "fromEnum"),
        ("Bounded", Stock::Bounded, "minBound"),
        ("Ix", Stock::Ix, "range"),
        ("Functor", Stock::Functor, "fmap"),
        ("Foldable", Stock::Foldable, "foldr"),
        ("Traversable", Stock::Traversable, "traverse"),
    ];

    pub fn of(symbols: &Symbols, class: TyCon) -> Option<Stock> {
        let symbol = &symbols[class];
        let named = Stock::ALL.iter().find(|one| one.0 == symbol.name.name)?;
        (symbol.module == Module::BASE).then_some(named.1)
    }

    /// Whether its instances are of a type without its last argument.
    pub fn is_functorial(self) -> bool {
        matches!(self, Stock::Functor | Stock::Foldable | Stock::Traversable)
    }

    pub fn principal_method(self) -> &'static str {
        Stock::ALL[self as usize].2
    }
}

/// The method `name` of a derived instance, unless the default of its class will do.
pub fn method<'a>(
    context: Context<'a>,
    types: &mut Types<'a>,
    instance: Instance,
    name: &str,
) -> Outcome<Option<Expr<'a>>> {
    let info = context.declarations[instance];
    let ty = types.argument(info.head);
    let tycon = types
        .head(ty)
        .expect("a derived instance is of a data type");
    let deriver = Deriver {
        build: context.builder(info.span),
        tycon,
        constructors: &context.symbols[tycon].constructors,
    };
    Ok(Some(match name {
        "==" => deriver.comparison("==", "&&"),
        "compare" => deriver.comparison("compare", "thenCompare"),
        "readsPrec" => deriver.reads_prec(),
        _ if deriver.constructors.is_empty() => return Ok(None),
        "showsPrec" => deriver.shows_prec(),
        "fromEnum" | "toEnum" | "succ" | "pred" | "enumFrom" | "enumFromThen" => {
            deriver.enumeration(name)
        }
        "minBound" | "maxBound" => deriver.bound(name),
        "range" | "unsafeIndex" | "inRange" => deriver.indexing(name),
        "fmap" | "foldr" | "traverse" => functor::method(context, types, info, tycon)?,
        _ => return Ok(None),
    }))
}

/// The function that selects the field `label` of `tycon`.
pub fn selector<'a>(context: Context<'a>, tycon: TyCon, label: Ident<'a>) -> Expr<'a> {
    let build = context.builder(label.span);
    let clause = |constructor: &ConstructorSymbol<'a>| {
        let (field, mut parts) = (
            build.fresh(" field"),
            vec![build.wildcard(); constructor.arity()],
        );
        parts[constructor.field_of(label.name)?] = build.bind(field);
        let pattern = build.deconstruct(constructor.global, &parts);
        Some(build.clause(&[pattern], build.variable(field)))
    };
    let clauses: Vec<_> = context.symbols[tycon]
        .constructors
        .iter()
        .filter_map(clause)
        .collect();
    let what = format!("record selector {}", label.name);
    build.function(context.arena.alloc_str(&what), &clauses)
}

pub fn underivable(
    symbols: &Symbols,
    class: TyCon,
    tycon: TyCon,
    why: &str,
    span: Span,
) -> Diagnostic {
    let (class, name) = (symbols[class].name.name, symbols[tycon].name.name);
    error(
        format!("`{class}` cannot be derived, because `{name}` {why}"),
        span,
    )
}

/// Writes the methods that depend only on the shapes of the constructors.
#[derive(Clone, Copy)]
struct Deriver<'a> {
    build: Builder<'a, 'a>,
    tycon: TyCon,
    constructors: &'a [ConstructorSymbol<'a>],
}

impl<'a> Deriver<'a> {
    /// A pattern for a constructor, and the variables for its fields.
    fn open(self, constructor: &ConstructorSymbol) -> (Pattern<'a>, Vec<Binder<'a>>) {
        let fields = self.build.several_fresh(" a", constructor.arity());
        let parts = self.build.bind_all(&fields);
        (self.build.deconstruct(constructor.global, &parts), fields)
    }

    /// `\x1 ... xN -> body [x1, ..., xN]`
    fn lambda<const N: usize>(self, body: impl FnOnce([Expr<'a>; N]) -> Expr<'a>) -> Expr<'a> {
        let params = [(); N].map(|()| self.build.fresh(" x"));
        let body = body(params.map(|param| self.build.variable(param)));
        self.build.lambda(&params, body)
    }
}
