//! The variables that patterns bind and that types leave free.

use sheer_source::with_stack;

use super::ast::{Expr, ExprKind, Ident, Path, Type, TypeKind};
use super::fixity::Link;

/// Gives the labels of a constructor, which `C {..}` stands for.
pub type Labels<'l, 'a> = &'l dyn Fn(Path<'a>) -> &'a [Ident<'a>];

/// The variables that `pattern` binds, from left to right.
pub fn binders<'a>(pattern: Expr<'a>, labels: Labels<'_, 'a>) -> Vec<Ident<'a>> {
    let mut found = Vec::new();
    add_binders(pattern, labels, &mut found);
    found
}

fn add_binders<'a>(pattern: Expr<'a>, labels: Labels<'_, 'a>, found: &mut Vec<Ident<'a>>) {
    let add = |part, found: &mut _| with_stack(|| add_binders(part, labels, found));
    match *pattern.kind {
        ExprKind::Variable(Path::Plain(name)) => found.push(Ident::at(name, pattern.span)),
        ExprKind::Apply(_, parts) | ExprKind::List(parts) => {
            parts.iter().for_each(|&part| add(part, found));
        }
        ExprKind::Chain(links) => links.iter().for_each(|link| {
            if let Link::Operand(operand) = *link {
                add(operand, found);
            }
        }),
        ExprKind::Record(head, fields, has_rest) => {
            fields.iter().for_each(|field| add(field.value, found));
            if let (true, &ExprKind::Constructor(path)) = (has_rest, head.kind) {
                let names = labels(path).iter().map(|label| label.name);
                let omitted = names.filter(|&name| fields.iter().all(|f| f.label.name() != name));
                found.extend(omitted.map(|name| Ident::at(name, pattern.span)));
            }
        }
        ExprKind::As(name, inner) => {
            found.push(name);
            add(inner, found);
        }
        ExprKind::View(_, inner)
        | ExprKind::Parenthesised(inner)
        | ExprKind::Annotated(inner, _)
        | ExprKind::Lazy(inner)
        | ExprKind::Bang(inner) => add(inner, found),
        _ => {}
    }
}

/// The variables that are free in some types, each once, in the order of first mention.
pub fn type_variables<'a>(types: &[Type<'a>]) -> Vec<&'a str> {
    let mut free = Vec::new();
    (types.iter()).for_each(|&ty| add_type_variables(ty, &mut Vec::new(), &mut free));
    free
}

fn add_type_variables<'a>(ty: Type<'a>, bound: &mut Vec<&'a str>, free: &mut Vec<&'a str>) {
    with_stack(|| match *ty.kind {
        TypeKind::Variable(name) => {
            if !bound.contains(&name) && !free.contains(&name) {
                free.push(name);
            }
        }
        TypeKind::Apply(left, right) | TypeKind::Arrow(left, right) => {
            add_type_variables(left, bound, free);
            add_type_variables(right, bound, free);
        }
        TypeKind::Chain(links) => links.iter().for_each(|link| {
            if let Link::Operand(part) | Link::Operator(part) = *link {
                add_type_variables(part, bound, free);
            }
        }),
        TypeKind::Quantified(_, binders, context, body) => {
            let mark = bound.len();
            bound.extend(binders.iter().map(|binder| binder.name.name));
            for &part in context.iter().chain([&body]) {
                add_type_variables(part, bound, free);
            }
            bound.truncate(mark);
        }
        TypeKind::Kinded(inner, _) | TypeKind::Marked(_, inner) => {
            add_type_variables(inner, bound, free);
        }
        TypeKind::Constructor(_) | TypeKind::Promoted(_) | TypeKind::Wildcard => {}
    });
}
