//! What the declarations of a block define, with pattern bindings split into variables.
//!
//! ```text
//! (x, y) = e          whole = e                             x = case whole of (x, _) -> x
//! Just (x, y) = e     whole = case e of Just (x, y) -> (x, y)          and the same for x and y
//! ```
//!
//! So each variable is a plain selection, which the collector can shorten.

use bumpalo::Bump;
use rustc_hash::FxHashMap;

use super::pattern::strictened;
use super::{lacks_binding, misplaced_default, require_distinct};
use crate::syntax::ast::{self, Decl, Ident, Path};
use crate::syntax::free::{self, Labels};
use crate::{Outcome, error};

/// One variable that a block defines.
#[derive(Clone, Copy)]
pub struct Definition<'a> {
    pub name: Ident<'a>,
    pub signature: Option<ast::Type<'a>>,
    pub is_forced: bool,
    pub right_side: RightSide<'a>,
}

#[derive(Clone, Copy)]
pub enum RightSide<'a> {
    Function(ast::Expr<'a>),
    Value(ast::Expr<'a>),
    /// The tuple of these variables, which the pattern binds when it matches the value.
    Match(ast::Expr<'a>, ast::Expr<'a>, &'a [Ident<'a>]),
    /// That component of a tuple of that size, which is named for the pattern that it comes from.
    Select(Ident<'a>, usize, usize),
}

/// What the declarations of a block define, in order, each with its signature. Under `Strict`, a
/// binding is forced unless it says otherwise. In a `module` that is being salvaged, a signature
/// defines its name until the binding is written.
pub fn definitions<'a>(
    arena: &'a Bump,
    module: &ast::Module<'a>,
    decls: &[Decl<'a>],
    labels: Labels<'_, 'a>,
    is_strict: bool,
) -> Outcome<Vec<Definition<'a>>> {
    let mut all = Vec::new();
    for decl in decls {
        match *decl {
            Decl::Value(binding) if binding.is_function => {
                all.push(define(binding.name, RightSide::Function(binding.value)));
            }
            Decl::Value(binding) => all.push(Definition {
                is_forced: is_strict,
                ..define(binding.name, RightSide::Value(binding.value))
            }),
            Decl::Pattern(pattern, value) => {
                let name = ast::invent(arena, "whole", all.len());
                let pattern = strictened(arena, pattern, is_strict);
                all.extend(split(arena, name, pattern, value, labels));
            }
            Decl::DefaultSignature(name, _) => return Err(misplaced_default(name)),
            Decl::Signature(..) | Decl::Fixity(..) => {}
        }
    }
    require_distinct(all.iter().map(|one| one.name))?;
    let mut places: FxHashMap<_, usize> = all.iter().map(|one| one.name.name).zip(0..).collect();
    for (name, ty) in ast::signatures(decls) {
        if module.salvage.is_some() && *places.entry(name.name).or_insert(all.len()) == all.len() {
            let value = ast::Builder::at(arena, name.span).call("undefined", &[]);
            all.push(define(name, RightSide::Function(value)));
        }
        let &place = (places.get(name.name)).ok_or_else(|| lacks_binding("signature", name))?;
        if let Some(earlier) = all[place].signature.replace(ty) {
            let title = format!("`{}` has two signatures", name.name);
            return Err(error(title, name.span).at(earlier.span));
        }
    }
    Ok(all)
}

fn define<'a>(name: Ident<'a>, right_side: RightSide<'a>) -> Definition<'a> {
    Definition {
        name,
        signature: None,
        is_forced: false,
        right_side,
    }
}

/// The `name` is for the whole value.
fn split<'a>(
    arena: &'a Bump,
    name: &'a str,
    pattern: ast::Expr<'a>,
    value: ast::Expr<'a>,
    labels: Labels<'_, 'a>,
) -> Vec<Definition<'a>> {
    let mut pattern = pattern.bare();
    let is_forced = matches!(pattern.kind, ast::ExprKind::Bang(_));
    while let ast::ExprKind::Bang(inner) | ast::ExprKind::Lazy(inner) = *pattern.kind {
        pattern = inner.bare();
    }
    let whole = |name, right_side| Definition {
        is_forced,
        ..define(Ident::at(name, pattern.span), right_side)
    };
    if let ast::ExprKind::Variable(Path::Plain(name)) = *pattern.kind {
        return vec![whole(name, RightSide::Value(value))];
    }
    let (right_side, parts) = match tuple_of_variables(pattern) {
        Some(parts) => (RightSide::Value(value), parts),
        None => {
            let binders = &*arena.alloc_slice_copy(&free::binders(pattern, labels));
            let mut parts: Vec<_> = binders.iter().copied().map(Some).collect();
            parts.resize(boxed_size(binders.len()), None);
            (RightSide::Match(pattern, value, binders), parts)
        }
    };

    let whole = whole(name, right_side);
    let select = |(index, part): (usize, &Option<Ident<'a>>)| {
        let right_side = RightSide::Select(whole.name, index, parts.len());
        Some(define((*part)?, right_side))
    };
    let selections = parts.iter().enumerate().filter_map(select);
    [whole].into_iter().chain(selections).collect()
}

/// With a spare component, even one variable is boxed, so that matching does not force it.
pub fn boxed_size(variables: usize) -> usize {
    if variables == 1 { 2 } else { variables }
}

/// The components of a tuple pattern, if each is a variable or a wildcard.
fn tuple_of_variables(pattern: ast::Expr<'_>) -> Option<Vec<Option<Ident<'_>>>> {
    use ast::ExprKind::{Apply, Constructor, Variable, Wildcard};
    let Apply(head, parts) = *pattern.kind else {
        return None;
    };
    let names = parts.iter().map(|part| match *part.kind {
        Variable(Path::Plain(name)) => Some(Some(Ident::at(name, part.span))),
        Wildcard => Some(None),
        _ => None,
    });
    matches!(*head.kind, Constructor(Path::Tuple(size)) if size == parts.len())
        .then(|| names.collect())?
}
