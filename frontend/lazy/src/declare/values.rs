//! Pairs the bindings of a block with their signatures, and translates its pattern bindings.
//!
//! ```text
//! (x, y) = e          whole = e                             x = case whole of (x, _) -> x
//! Just (x, y) = e     whole = case e of Just (x, y) -> (x, y)          and the same for x and y
//! ```
//!
//! So each variable is a plain selection, which the collector can shorten.

use rustc_hash::FxHashMap;
use sheer_source::Diagnostic;

use super::require_distinct;
use crate::checker::Checker;
use crate::syntax::ast::{Binding, Decl, Expr, ExprKind, Ident, Path, Type};
use crate::syntax::fixity::Fixity;
use crate::syntax::free;
use crate::{Outcome, error};

#[derive(Default)]
pub struct Values<'a> {
    pub bindings: Vec<(Binding<'a>, Option<Type<'a>>)>,
    /// The variables that bang patterns evaluate before the body.
    pub forced: Vec<Ident<'a>>,
}

impl<'a> Values<'a> {
    fn bind(&mut self, name: Ident<'a>, value: Expr<'a>) {
        let binding = Binding {
            name,
            value,
            is_function: false,
        };
        self.bindings.push((binding, None));
    }
}

impl<'a> Checker<'a> {
    pub fn sort_values(&self, decls: &[Decl<'a>]) -> Outcome<Values<'a>> {
        let mut values = Values::default();
        for decl in decls {
            match *decl {
                Decl::Value(binding) => values.bindings.push((binding, None)),
                Decl::Pattern(pattern, value) => self.split_pattern(pattern, value, &mut values),
                Decl::Signature(..) | Decl::Fixity(..) => {}
            }
        }
        let names = || values.bindings.iter().map(|(binding, _)| binding.name);
        require_distinct(names())?;
        let places: FxHashMap<_, _> = names().map(|name| name.name).zip(0..).collect();
        for (name, ty) in decls.iter().flat_map(signatures) {
            let place: usize =
                *(places.get(name.name)).ok_or_else(|| lacks_binding("signature", name))?;
            if let Some(earlier) = values.bindings[place].1.replace(ty) {
                let title = format!("`{}` has two signatures", name.name);
                return Err(error(title, name.span).at(earlier.span));
            }
        }
        Ok(values)
    }

    fn split_pattern(&self, pattern: Expr<'a>, value: Expr<'a>, values: &mut Values<'a>) {
        let (mut pattern, build) = (pattern.bare(), self.build(pattern.span));
        let is_forced = matches!(pattern.kind, ExprKind::Bang(_));
        while let ExprKind::Bang(inner) | ExprKind::Lazy(inner) = *pattern.kind {
            pattern = inner.bare();
        }
        let (name, span) = match *pattern.kind {
            ExprKind::Variable(Path::Plain(name)) => (name, pattern.span),
            _ => (
                build.invent("whole", pattern.span.start as usize),
                pattern.span,
            ),
        };
        values
            .forced
            .extend(is_forced.then_some(Ident { name, span }));
        if let ExprKind::Variable(Path::Plain(_)) = pattern.kind {
            return values.bind(Ident { name, span }, value);
        }
        let binders = free::binders(pattern, &|constructor| self.labels_of(constructor));
        let select = |from, pattern, part| {
            build.case(
                "a pattern binding",
                Some(from),
                &[build.clause(&[pattern], part)],
            )
        };
        // With a spare component, even one variable is boxed, so that matching does not force it.
        let tuple = |part: fn(&'a str) -> ExprKind<'a>| {
            let parts = binders.iter().map(|binder| build.expr(part(binder.name)));
            let spare = (binders.len() == 1).then(|| build.tuple(&[]));
            build.tuple(&parts.chain(spare).collect::<Vec<_>>())
        };
        let (whole, shape) = match is_tuple_of_variables(pattern) {
            true => (value, pattern),
            false => (
                select(value, pattern, tuple(ExprKind::Unopened)),
                tuple(|name| ExprKind::Variable(Path::Plain(name))),
            ),
        };
        values.bind(Ident { name, span }, whole);
        for &binder in &binders {
            let part = build.expr(ExprKind::Unopened(binder.name));
            values.bind(binder, select(build.variable(name), shape, part));
        }
    }
}

fn is_tuple_of_variables(pattern: Expr) -> bool {
    let is_simple = |part: &Expr| matches!(part.kind, ExprKind::Variable(_) | ExprKind::Wildcard);
    matches!(*pattern.kind, ExprKind::Apply(head, parts)
        if matches!(head.kind, ExprKind::Constructor(Path::Tuple(_))) && parts.iter().all(is_simple))
}

pub fn signatures<'a>(decl: &Decl<'a>) -> Vec<(Ident<'a>, Type<'a>)> {
    match *decl {
        Decl::Signature(names, ty) => names.iter().map(|&name| (name, ty)).collect(),
        _ => Vec::new(),
    }
}

pub fn fixities<'a>(decl: &Decl<'a>) -> Vec<(Ident<'a>, Fixity)> {
    match *decl {
        Decl::Fixity(names, fixity) => names.iter().map(|&name| (name, fixity)).collect(),
        _ => Vec::new(),
    }
}

pub fn lacks_binding(what: &str, name: Ident) -> Diagnostic {
    let title = format!("the {what} for `{}` has no binding beside it", name.name);
    error(title, name.span)
}
