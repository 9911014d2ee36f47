//! The definitions of a file, with those of its modules, signatures and data types inside them.

use std::cmp::Reverse;

use sheer_index::{Heading, Kind, encloses};
use sheer_source::Span;

use super::{Definition, Facts};
use crate::ast::ItemKind;
use crate::symbols::ScopeKind;

/// A client may not read JSON that is nested much deeper.
const MOST_LEVELS: usize = 32;

impl<'a> Facts<'a> {
    pub(super) fn outline(&mut self) -> Vec<Heading> {
        let mut definitions = self.definitions();
        definitions.retain(|it| self.sources().file_of(it.name.span) == Some(self.root));
        definitions.sort_by_key(|&it| {
            let extent = self.extent(it);
            (extent.start, Reverse(extent.end), it.name.span)
        });
        definitions.dedup_by_key(|it| it.name.span);
        let (closed, mut outline) = (self.closed_items(), Vec::new());
        for definition in definitions {
            let (extent, span) = (self.extent(definition), definition.name.span);
            let after = closed.partition_point(|item| item.start < extent.start);
            if closed[..after]
                .last()
                .is_some_and(|&item| encloses(item, extent))
            {
                continue;
            }
            let heading = Heading {
                name: definition.name.text.into(),
                kind: self.kind_of_definition(definition),
                span,
                extent,
                children: Vec::new(),
            };
            insert(
                &mut outline,
                heading,
                self.program.symbols()[definition.scope].kind,
            );
        }
        outline
    }

    fn extent(&self, definition: Definition<'a>) -> Span {
        let binding = &self.program.symbols()[definition.binding];
        match binding.name.span == definition.name.span {
            true => binding.item.span,
            false => definition.name.span,
        }
    }

    /// The outermost items that have no name and lend none, such as `do E`, in order.
    fn closed_items(&self) -> Vec<Span> {
        let symbols = self.program.symbols();
        let bindings = self
            .notes
            .scopes
            .iter()
            .flat_map(|&scope| &symbols[scope].bindings);
        let closed = bindings
            .map(|&id| &symbols[id])
            .filter(|it| matches!(it.item.kind, ItemKind::Do(_)));
        let mut items: Vec<_> = closed.map(|it| it.item.span).collect();
        items.sort_unstable();
        items.dedup_by(|inner, outer| encloses(*outer, *inner));
        items
    }
}

/// Adds `heading`, which a scope of that kind has, under the innermost that holds it, if that shows such.
fn insert(mut siblings: &mut Vec<Heading>, heading: Heading, scope: ScopeKind) {
    let holds =
        |outer: &Heading| outer.extent != heading.extent && encloses(outer.extent, heading.extent);
    let (mut parent, mut depth) = (Kind::Module, 0);
    while let Some(last) = siblings
        .len()
        .checked_sub(1)
        .filter(|&last| holds(&siblings[last]))
    {
        (parent, depth) = (siblings[last].kind, depth + 1);
        siblings = &mut siblings[last].children;
    }
    let is_shown = match parent {
        Kind::Module => matches!(scope, ScopeKind::File | ScopeKind::Record),
        Kind::Interface | Kind::Type => {
            scope == ScopeKind::Signature || heading.kind == Kind::Constructor
        }
        _ => false,
    };
    if is_shown && depth < MOST_LEVELS {
        siblings.push(heading);
    }
}
